/* `xtlcheck explore`: searches one scenario, writes the graphs asked for, and reports. */
#include "checker/explore/explore.h"

#include <inttypes.h>
#include <string.h>

#include "checker/cli/command.h"
#include "checker/input/json_layout.h"
#include "checker/input/save.h"
#include "checker/result/json.h"
#include "checker/system/files.h"
#include "lang/base/limits.h"

static void show_progress(void *self, Figures figures) {
    char total[40] = "";
    if (figures.max_states) {
        snprintf(total, sizeof total, " of at most %" PRIu64, figures.max_states);
    }
    progress(self,
             "%" PRIu64 "%s states (%" PRIu64 " to go), %" PRIu64 " transitions, %" PRIu64
             " pairs, %zu MB",
             figures.states, total, figures.states - figures.expanded, figures.transitions,
             figures.pairs, figures.bytes >> 20);
}

static void show_found(void *self, const char *property, Place place) {
    progress_end(self);
    note_found(self, property, place);
}

typedef enum { GRAPH_ORIGINAL, GRAPH_COMPOSITIONAL, GRAPH_DRAWING, GRAPH_KINDS } GraphKind;

static const char *const graph_files[GRAPH_KINDS] = {"original.aut", "compositional.aut",
                                                     "graph.dot"};

static bool draft_graph(const Options *options, const Search *search, GraphKind kind, Draft *draft,
                        Diagnostic *error) {
    Text path = {0};
    text_format(&path, "%s/%s", options_out(options), graph_files[kind]);
    bool opened = draft_open(draft, text_string(&path), error);
    text_free(&path);
    if (!opened) {
        return false;
    }
    if (kind == GRAPH_DRAWING) {
        search_write_dot(search, draft->stream);
    } else {
        search_write_aut(search,
                         kind == GRAPH_ORIGINAL ? SEMANTICS_ORIGINAL : SEMANTICS_COMPOSITIONAL,
                         draft->stream);
    }
    if (!draft_close(draft, error)) {
        draft_discard(draft);
        return false;
    }
    return true;
}

/* None replaces an earlier file until all are written, so the two semantics' files stay a pair. */
static void save_graphs(Invoked *invoked, const Search *search, CaseResult *result) {
    const Options *options = invoked->options;
    bool small = search_figures(search).states <= MAX_DRAWN_STATES;
    if (options->dot && !small) {
        note(invoked, "note: --dot draws at most %d states; try --reduce, --max-states or --aut\n",
             MAX_DRAWN_STATES);
    }
    bool drafted[GRAPH_KINDS] = {options->aut, options->aut, options->dot && small};
    Draft drafts[GRAPH_KINDS];
    Diagnostic error;
    bool written = true;
    for (GraphKind kind = 0; kind < GRAPH_KINDS; kind++) {
        if (drafted[kind]) {
            written = written && draft_graph(options, search, kind, &drafts[kind], &error);
            drafted[kind] = written;
        }
    }
    for (GraphKind kind = 0; kind < GRAPH_KINDS; kind++) {
        if (drafted[kind] && !written) {
            draft_discard(&drafts[kind]);
        } else if (drafted[kind]) {
            written = draft_publish(&drafts[kind], &error);
            if (written) {
                say(invoked, "wrote %s/%s%s\n", options_out(options), graph_files[kind],
                    search_is_complete(search) ? "" : " (only the part that was searched)");
            }
        }
    }
    if (!written) {
        case_result_error(result, &error);
    }
}

static const char *order_name(Order order) {
    return order == ORDER_FIFO ? "fifo" : "any";
}

static void add_figures(Invoked *invoked, const Search *search, CaseResult *result) {
    const Options *options = invoked->options;
    Figures figures = search_figures(search);
    const struct {
        const char *name;
        uint64_t count;
    } counts[] = {{"states", figures.states},
                  {"transitions", figures.transitions},
                  {"settled_states", figures.settled_states}};
    result->details = cJSON_CreateObject();
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        result_add_member(&invoked->result, counts[i].name, json_count(counts[i].count));
        json_add_count(result->details, counts[i].name, counts[i].count);
    }
    cJSON_AddBoolToObject(result->details, "complete", search_is_complete(search));
    json_add_text(result->details, "order", order_name(options->freedom.order));
    json_add_count(result->details, "delay", options->freedom.delay);
    cJSON_AddBoolToObject(result->details, "early", options->freedom.early);
    cJSON_AddBoolToObject(result->details, "reduce", options->reduce);
}

static const char *plural(uint64_t count) {
    return count == 1 ? "" : "s";
}

static void add_reduction(const Search *search, CaseResult *result, Text *out) {
    Figures figures = search_figures(search);
    cJSON *reduction = cJSON_AddObjectToObject(result->details, "reduction");
    json_add_count(reduction, "skipped", figures.skipped);
    json_add_count(reduction, "rounds", figures.rounds);
    cJSON *prevented = cJSON_AddObjectToObject(reduction, "prevented_by");
    text_format(out,
                "--reduce left out %" PRIu64 " of the %" PRIu64 " step%s enabled in those states\n",
                figures.skipped, figures.skipped + figures.transitions,
                plural(figures.skipped + figures.transitions));
    Obstacles obstacles = {0};
    search_obstacles(search, &obstacles);
    for (size_t i = 0; i < obstacles.count; i++) {
        const Obstacle *next = &obstacles.items[i];
        json_add_count(prevented, next->name, next->states);
        text_format(out, "  '%s' kept steps interleaved in %" PRIu64 " state%s\n", next->name,
                    next->states, plural(next->states));
    }
    vec_free(&obstacles);
}

static void add_difference(const Search *search, CaseResult *result, Text *out) {
    Text difference = {0};
    search_settled_difference(search, &difference);
    json_add_text(result->details, "settled_difference", text_string(&difference));
    text_add(out, "two of the settled states differ:\n");
    for (const char *line = text_string(&difference); *line;) {
        size_t length = strcspn(line, "\n");
        text_format(out, "  %.*s\n", (int)length, line);
        line += length + (line[length] == '\n');
    }
    text_free(&difference);
}

/* To the result, and in words. */
static void describe_search(Invoked *invoked, const Search *search, CaseResult *result, Text *out) {
    const Options *options = invoked->options;
    Figures figures = search_figures(search);
    add_figures(invoked, search, result);
    text_format(out,
                "%s: %" PRIu64 " state%s, %" PRIu64 " transition%s, %" PRIu64 " settled state%s "
                "(--order %s --delay %u%s%s)%s\n",
                result->name, figures.states, plural(figures.states), figures.transitions,
                plural(figures.transitions), figures.settled_states, plural(figures.settled_states),
                order_name(options->freedom.order), options->freedom.delay,
                options->freedom.early ? " --early" : "", options->reduce ? " --reduce" : "",
                search_is_complete(search) ? "" : ", so far");
    if (options->reduce) {
        add_reduction(search, result, out);
        text_add(out, options->freedom.early ? "  --early keeps all steps interleaved\n" : "");
    }
    if (figures.settled_states >= 2) {
        add_difference(search, result, out);
    }
}

/* The search is NULL if the contract was not deployed. */
static void say_result(Invoked *invoked, const Search *search, CaseResult *result) {
    result_name_counterexamples(&invoked->result, false);
    for (size_t i = 0; i < result->findings.count; i++) {
        say_finding(invoked, &result->findings.items[i]);
    }
    Text figures = {0};
    if (search) {
        describe_search(invoked, search, result, &figures);
    }
    if (result->tally.checks[THEOREM_BISIMULATION] > 0) {
        say_totals_with(invoked, text_string(&figures));
    } else {
        say(invoked, "%s", text_string(&figures));
    }
    text_free(&figures);
    if (search) {
        save_graphs(invoked, search, result);
    }
    if (result->verdict != VERDICT_ERROR) {
        say_verdict(invoked);
    }
}

/* With the first few calls of the workload that `check` would give it. */
static void note_first_scenario(Invoked *invoked, const Case *bare, const char *path) {
    enum { MOST_CALLS = 4 };
    Action block = bare->actions.items[0];
    block.calls.count = block.calls.count < MOST_CALLS ? block.calls.count : MOST_CALLS;
    Case example = *bare;
    example.actions.items = &block;
    example.actions.count = 1;
    example.properties.count = 0;
    Text text = {0};
    scenario_write(&example, &text);
    const char *scenario = text_string(&text);
    const char *folder_end = strrchr(path, '/');
    cJSON *file = cJSON_CreateString(folder_end ? folder_end + 1 : path);
    Text name = {0};
    json_lay_out(file, 0, 0, &name);
    note(invoked,
         "\nTo start from, save this beside the contract, and explore that:\n%.*s\n  \"contract\": "
         "%s\n}\n",
         (int)(strstr(scenario, "\n  \"source\": ") - scenario), scenario, text_string(&name));
    cJSON_Delete(file);
    text_free(&name);
    text_free(&text);
}

static void refuse_bare_contract(Invoked *invoked, const Case *subject, CaseResult *result) {
    Diagnostic error;
    diagnose_file(&error, result->name,
                  "explore needs a scenario that lists the transactions; for a contract alone, "
                  "use fuzz");
    case_result_error(result, &error);
    note_diagnostics(invoked);
    if (subject->actions.count > 0) {
        note_first_scenario(invoked, subject, result->name);
    }
}

static void explore_case(Invoked *invoked, const Case *subject, CaseResult *result) {
    const Options *options = invoked->options;
    ExploreOptions settings = {.freedom = options->freedom,
                               .reduce = options->reduce,
                               .fail_fast = options->fail_fast,
                               .labels = options->aut || options->dot,
                               .jobs = options->jobs,
                               .max_states = options->max_states,
                               .stop = invoked->stop,
                               .self = invoked,
                               .progress = show_progress,
                               .found = show_found};
    Search *search = explore(subject, &settings, result);
    progress_end(invoked);
    if (result->verdict != VERDICT_ERROR) {
        say_result(invoked, search, result);
    }
    search_destroy(search);
}

void command_explore(Invoked *invoked) {
    const char *path = invoked->options->paths.items[0];
    vec_push(&invoked->result.results, case_result_for(path));
    CaseResult *result = &invoked->result.results.items[0];
    Arena arena = {0};
    const Case *subject = command_load(invoked->options, &arena, path, result);
    if (subject) {
        invoked->result.cases = 1;
        (subject->kind == CASE_BARE ? refuse_bare_contract : explore_case)(invoked, subject,
                                                                           result);
    }
    arena_free(&arena);
}
