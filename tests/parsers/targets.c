/* The libFuzzer targets. --parser=NAME picks one; campaign.sh lays out the folder that they run in.
 * Besides a sanitizer's report, these are faults: a refusal with no place or cause, a violated
 * theorem, and a saved case that does not load as the same case. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "checker/input/load.h"
#include "checker/input/save.h"
#include "checker/properties/monitor.h"
#include "checker/run/play.h"
#include "checker/run/story.h"
#include "checker/state/json.h"
#include "lang/base/limits.h"

/* What loads is run and saved only as far as keeps the search quick. */
enum { TRANSACTIONS = 12, PASSES = 64, ENGINES = 8, CALLS = 200 };

typedef Case *Loader(Arena *, const Source *, const LoadOptions *, Diagnostic *);

void out_of_memory(void) {
    abort();
}

static void require(bool holds, const char *claim, const char *detail) {
    if (!holds) {
        fprintf(stderr, "fault: %s: %s\n", claim, detail);
        abort();
    }
}

static void check_refusal(const Diagnostic *error) {
    Text shown = {0};
    diagnostic_render(error, "error", &shown);
    require(*error->file && error->line && error->column && *error->message,
            "a refusal lacks its place or cause", text_string(&shown));
    text_free(&shown);
}

static void check_properties(Monitor *monitor, const Chain *chain, const Transaction *transaction) {
    monitor_check(monitor, chain, transaction);
    for (size_t i = 0; i < monitor->violated.count; i++) {
        CaseResult result = case_result_for("input");
        Text message = {0};
        monitor_explain(monitor, chain, transaction, monitor->violated.items[i], &result, &message);
        text_free(&message);
        case_result_free(&result);
    }
    if (monitor->undefined) {
        Diagnostic error = {0};
        monitor_diagnose(monitor, &error);
        check_refusal(&error);
    }
}

static bool after_transaction(void *self, const Chain *chain, const Transaction *transaction) {
    Monitor *monitor = self;
    if (chain->status != CHAIN_RUNNING ||
        fault_status(transaction->step->outcome->fault) == STATUS_LIMIT) {
        return true;
    }
    cJSON_Delete(story_step(chain, transaction));
    check_properties(monitor, chain, transaction);
    return !monitor->undefined;
}

static void run_briefly(const Case *subject, const Properties *properties) {
    Tally tally = {0};
    Chain *chain =
        chain_create(subject, &(ChainOptions){.depth = case_depth(subject, DEPTH_TRANSACTIONS),
                                              .passes_spent = MAX_PASSES - PASSES,
                                              .tally = &tally,
                                              .budget = TRANSACTIONS});
    if (chain->status == CHAIN_RUNNING) {
        PropertyTally *tallies = allocate(properties->count, sizeof *tallies);
        Monitor *monitor = monitor_create(properties, chain, tallies);
        chain->options.listener = (Listener){monitor, after_transaction};
        check_properties(monitor, chain, NULL);
        if (!monitor->undefined) {
            play_case(chain, &subject->schedule, NULL);
            cJSON_Delete(state_to_json(&chain->lockstep->view, &subject->addresses));
        }
        monitor_destroy(monitor);
        free(tallies);
    }
    for (size_t i = 0; i < chain->lockstep->violations.count; i++) {
        require(false, "a theorem is violated",
                text_string(&chain->lockstep->violations.items[i].message));
    }
    chain_destroy(chain);
}

static void save_and_reload(Arena *arena, const Case *subject) {
    Text first = {0};
    Text second = {0};
    Diagnostic error = {0};
    scenario_write(subject, &first);
    const Source *saved = source_from_text(arena, "saved.json", first.items, first.count);
    const Case *again = scenario_load(arena, saved, &(LoadOptions){0}, &error);
    require(again, "the saved case is refused", error.message);
    scenario_write(again, &second);
    require(strcmp(text_string(&first), text_string(&second)) == 0, "it is saved differently",
            text_string(&second));
    text_free(&first);
    text_free(&second);
}

static bool is_small(const Case *subject) {
    size_t calls = subject->addresses.count + subject->state.count;
    for (size_t i = 0; i < subject->actions.count; i++) {
        const Action *action = &subject->actions.items[i];
        calls += action->kind == ACTION_BLOCK ? action->calls.count : 0;
    }
    return calls <= CALLS && subject->engines <= ENGINES;
}

/* A property file, for the one scenario that has a variable of every kind. */
static Case *properties_load(Arena *arena, const Source *source, const LoadOptions *options,
                             Diagnostic *error) {
    Case *subject = case_load(arena, "everything.json", options, error);
    require(subject, "everything.json is refused", error->message);
    subject->properties.items = arena_copy(arena, &source, 1, sizeof source);
    subject->properties.count = 1;
    return subject;
}

static const struct {
    const char *flag;
    Loader *load;
} PARSERS[] = {
    {"--parser=contract", bare_load},     {"--parser=properties", properties_load},
    {"--parser=scenario", scenario_load}, {"--parser=xtlts", xtlts_load},
    {"--parser=prdts", prdts_load},
};

static Loader *chosen; /* libFuzzer's entry point has no argument to carry it */

// NOLINTBEGIN(readability-identifier-naming,readability-non-const-parameter): libFuzzer's interface
int LLVMFuzzerInitialize(int *count, char ***arguments) {
    for (int i = 1; i < *count; i++) {
        for (size_t k = 0; k < COUNT_OF(PARSERS); k++) {
            chosen = strcmp((*arguments)[i], PARSERS[k].flag) == 0 ? PARSERS[k].load : chosen;
        }
    }
    require(chosen, "usage", "--parser=contract|properties|scenario|xtlts|prdts");
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    static const Definition DEFINITIONS[] = {{"count", "3"}};
    Arena arena = {0};
    Diagnostic error = {0};
    const Source *source = source_from_text(&arena, "input", (const char *)bytes, size);
    /* A contract has no other way to choose its reading. */
    LoadOptions options = {.seed = 1,
                           .has_reading = chosen == bare_load && size % 4 == 0,
                           .reading = READING_LITERAL,
                           .definitions = {DEFINITIONS, COUNT_OF(DEFINITIONS)}};
    const Case *subject = chosen(&arena, source, &options, &error);
    const Properties *properties = subject ? properties_compile(&arena, subject, &error) : NULL;
    if (!properties) {
        check_refusal(&error);
    } else if (is_small(subject)) {
        run_briefly(subject, properties);
        if (chosen != properties_load) {
            save_and_reload(&arena, subject);
        }
    }
    arena_free(&arena);
    return 0;
}
// NOLINTEND(readability-identifier-naming,readability-non-const-parameter)
