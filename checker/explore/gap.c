/* Says what a search has left open, and how far it got. */
#include <inttypes.h>

#include "checker/explore/search.h"
#include "lang/base/limits.h"

static bool expects_counts(const Case *subject) {
    bool listed = false;
    for (CountKind kind = COUNT_USER; kind < COUNT_KINDS; kind++) {
        listed |= subject->expect.transactions[kind].listed;
    }
    return listed;
}

static bool reads_pending(const Properties *properties) {
    bool reads = false;
    for (size_t i = BUILT_IN_COUNT; i < properties->count; i++) {
        reads |=
            properties->items[i].kind != PROPERTY_SETTLED && properties->items[i].pending.count > 0;
    }
    return reads;
}

static bool missed_merges(const Search *search) {
    return search->space.merged_late && reads_pending(search->properties);
}

bool search_saw_every_state(const Search *search) {
    return search_is_complete(search) && !missed_merges(search);
}

/* Appends why a search that was not stopped still leaves something open, if it does. */
static void describe_doubt(const Search *search, Text *out) {
    const Expectation *expect = &search->subject->expect;
    if (search->abandoned) {
        text_format(out, "a run was not followed past %" PRIu32 " blocks of relays",
                    search->abandoned);
    } else if (search->cyclic && expects_counts(search->subject)) {
        text_add(out, "the expected transactions cannot be counted, as some runs never end");
    } else if (search->settled.count == 0 && expect->state.count > 0) {
        text_add(out, "the expected state was never compared, as no run settles");
    } else if (missed_merges(search)) {
        text_add(out, "under the literal reading a delayed relay absorbs an equal one, and "
                      "pending() was not evaluated at every point after that; try --delay 0");
    } else if (search->graph.edges.count == 0 && expect->state.count == 0) {
        text_add(out, "it runs no transaction and expects no state");
    }
}

static void describe_gap(const Search *search, Text *out) {
    switch (search->stop) {
    case STOP_NONE:
        describe_doubt(search, out);
        break;
    case STOP_THEOREM:
    case STOP_UNDEFINED:
    case STOP_FOUND:
        break;
    case STOP_MAX_STATES:
        text_add(out, search->pilot.obstacle ? search->pilot.obstacle : "--max-states was reached");
        break;
    case STOP_MEMORY:
        text_add(out, "memory ran out");
        break;
    case STOP_INTERRUPTED:
        text_add(out, "the search was interrupted");
        break;
    case STOP_CROWDED:
        text_format(out, "one mempool would hold more than %d relays", MAX_EXPLORED_RELAYS);
        break;
    case STOP_FULL_EFFORT:
        text_add(out, REASON_FULL_EFFORT);
        break;
    case STOP_TRANSACTION_LIMIT:
        text_format(out, "a transaction went past a limit (%s)", fault_describe(search->limit));
        break;
    }
}

void search_report_gap(const Search *search, CaseResult *result) {
    Text reason = {0};
    describe_gap(search, &reason);
    if (reason.count > 0 && !search_is_complete(search)) {
        Figures figures = search_figures(search);
        Trail trail = {0};
        graph_path(&search->graph, search->graph.parents.items, 0,
                   figures.expanded ? (Id)(figures.expanded - 1) : 0, &trail);
        text_format(&reason,
                    ": %" PRIu64 " states were found and %" PRIu64 " of them checked, to a depth "
                    "of %zu transactions",
                    figures.states, figures.expanded, trail.count);
        vec_free(&trail);
    }
    if (reason.count > 0) {
        case_result_inconclusive(result, text_string(&reason));
    }
    text_free(&reason);
}
