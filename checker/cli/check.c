/* `check` and `run`. */
#include <string.h>
#include <xxhash.h>

#include "checker/cli/derive.h"
#include "checker/cli/discover.h"
#include "checker/cli/terminal.h"
#include "checker/input/files.h"
#include "checker/run/counterexample.h"
#include "checker/run/run.h"
#include "checker/run/story.h"
#include "checker/system/paths.h"
#include "checker/system/workers.h"

/* A counterexample is in DIR/counterexamples, and DIR mostly where the command ran. */
static const Source *read_source_file(Arena *arena, const Case *subject) {
    Diagnostic unreadable;
    const Source *found = source_read(arena, subject->source_file, &unreadable);
    return found ? found
                 : source_read_beside(arena, subject->source, 0,
                                      arena_format(arena, "../../%s", subject->source_file),
                                      &unreadable);
}

static void note_if_outdated(Invoked *invoked, Arena *arena, const Case *subject) {
    const Source *saved = subject->contract->source;
    const Source *current =
        saved->host_line && subject->source_file ? read_source_file(arena, subject) : NULL;
    if (current && strcmp(current->text, saved->text) != 0) {
        const char *path = single_line(arena, current->path);
        note(invoked,
             "note: %s has changed since this case was saved, and the saved text was run; to "
             "replay against the file, add --contract %s\n",
             path, path);
    }
}

static void check_file(Invoked *invoked, RunOptions how, Derivations *derivations,
                       CaseResult *result) {
    const Options *options = invoked->options;
    Arena arena = {0};
    const Case *subject = command_load(options, &arena, result->name, result);
    how.stop = invoked->stop;
    how.log = note_script_line;
    how.fail_fast = options->fail_fast;
    if (subject && derivations) {
        *derivations = derivations_for(subject, derivation_forms(options));
        how.recorders = &derivations->recorders;
    }
    if (subject) {
        run_case(subject, &how, result);
        counterexamples_describe(result, subject);
    }
    if (subject && derivations) {
        conclude_derivations(invoked, subject, derivations, result);
    }
    if (subject && options->command == COMMAND_RUN) {
        note_if_outdated(invoked, &arena, subject);
    }
    if (subject && options->script && result->verdict != VERDICT_ERROR) {
        save_as_script(invoked, subject, *how.state, result);
    }
    if (options->strict) {
        case_result_be_strict(result);
    }
    arena_free(&arena);
}

typedef struct {
    Invoked *invoked;
    Founds own;           /* the shard's */
    const char **lines;   /* by case: what follows its verdict */
    atomic_size_t wanted; /* how many cases: under --fail-fast, up to the first that fails */
} Checking;

static const char *line_for(CaseResult *result) {
    const uint64_t *counts = result->tally.transactions;
    unsigned long long total = counts[COUNT_USER] + counts[COUNT_RELAYED];
    Arena *arena = &result->arena;
    const char *gap = strlen(verdict_name(result->verdict)) < strlen("error") ? "  " : " ";
    const char *name = single_line(arena, result->name);
    if (result->reason) {
        return arena_format(arena, "%s%s: %s\n", gap, name, single_line(arena, result->reason));
    }
    return result->verdict == VERDICT_ERROR ? arena_format(arena, "%s%s\n", gap, name)
                                            : arena_format(arena, "%s%s (%llu transaction%s)\n",
                                                           gap, name, total, total == 1 ? "" : "s");
}

/* The order of these lines depends on the threads, so only a terminal gets them. */
static void note_failure(Checking *checking, size_t item, const CaseResult *result) {
    Invoked *invoked = checking->invoked;
    for (size_t i = 0; invoked->terminal.progress && i < result->findings.count; i++) {
        if (!result->findings.items[i].expected) {
            note_found(invoked, result->findings.items[i].property,
                       result->findings.items[i].place);
        }
    }
    size_t wanted = checking->wanted;
    while (invoked->options->fail_fast && item < wanted &&
           !atomic_compare_exchange_weak(&checking->wanted, &wanted, item + 1)) {
    }
}

/* All that is done for one case is done here, so that little is left for one thread. */
static void check_one(void *self, size_t item, unsigned worker) {
    Checking *checking = self;
    Invoked *invoked = checking->invoked;
    const Found *found = &checking->own.items[item];
    CaseResult result = case_result_for(found->path);
    if (worker == 0) {
        progress(invoked, "case %zu of %zu: %s", item + 1, checking->own.count, result.name);
    }
    if (found->problem) {
        Diagnostic error;
        diagnose_file(&error, result.name, "%s", found->problem);
        case_result_error(&result, &error);
    }
    if (*invoked->stop) {
        case_result_inconclusive(&result, "interrupted");
    } else if (!found->problem && item < checking->wanted) {
        bool spare_core = 2 * checking->own.count <= invoked->options->jobs;
        check_file(invoked, (RunOptions){.spare_core = spare_core}, NULL, &result);
    }
    if (result.verdict == VERDICT_FAIL) {
        note_failure(checking, item, &result);
    }
    checking->lines[item] = line_for(&result);
    invoked->result.results.items[item] = result;
}

static void add_file_to_campaign(Result *result, const char *path) {
    Arena arena = {0};
    Text relative = {0};
    Diagnostic unreadable;
    const Source *source = source_read(&arena, path, &unreadable);
    path_relative(path, &relative);
    result_add_to_campaign(result, relative.items, relative.count);
    result_add_to_campaign(result, source ? source->text : "", source ? source->length : 0);
    text_free(&relative);
    arena_free(&arena);
}

static uint64_t hash_source(const Source *source, uint64_t hash) {
    return XXH3_64bits_withSeed(source->text, source->length, hash);
}

typedef struct {
    const Options *options;
    const Founds *found;
    uint64_t *hashes;
} Survey;

/* A case also depends on the files that it names: its contract, properties and data. */
static void hash_named_files(void *self, size_t item, unsigned worker) {
    (void)worker;
    const Survey *survey = self;
    Arena arena = {0};
    Diagnostic refused;
    const Case *subject =
        case_load(&arena, survey->found->items[item].path, &survey->options->load, &refused);
    uint64_t hash = subject ? hash_source(subject->contract->source, 0) : 0;
    for (size_t i = 0; subject && i < subject->properties.count; i++) {
        hash = hash_source(subject->properties.items[i], hash);
    }
    for (size_t i = 0; subject && i < subject->actions.count; i++) {
        const Action *action = &subject->actions.items[i];
        for (size_t k = 0; action->kind == ACTION_BLOCK && k < action->calls.count; k++) {
            const Call *call = &action->calls.items[k];
            hash = XXH3_64bits_withSeed(&call->from, sizeof call->from, hash);
            hash = XXH3_64bits_withSeed(call->arguments.bytes, call->arguments.size, hash);
        }
    }
    survey->hashes[item] = hash;
    arena_free(&arena);
}

static void identify_campaign(const Options *options, const Founds *found, Result *result) {
    const LoadOptions *load = &options->load;
    uint64_t settings[] = {load->seed, load->engines, load->has_reading, load->reading,
                           options->full};
    result_add_to_campaign(result, settings, sizeof settings);
    for (size_t i = 0; i < load->definitions.count; i++) {
        const Definition *definition = &load->definitions.items[i];
        result_add_to_campaign(result, definition->name, strlen(definition->name));
        result_add_to_campaign(result, definition->value, strlen(definition->value));
    }
    for (size_t i = 0; i < options->properties.count; i++) {
        add_file_to_campaign(result, options->properties.items[i]);
    }
    for (size_t i = 0; i < found->count; i++) {
        add_file_to_campaign(result, found->items[i].path);
    }
    Survey survey = {options, found, allocate(found->count, sizeof(uint64_t))};
    workers_run(options->jobs, found->count, hash_named_files, &survey);
    result_add_to_campaign(result, survey.hashes, found->count * sizeof(uint64_t));
    free(survey.hashes);
}

/* The caller frees the array of lines. */
static const char **check_cases(Invoked *invoked) {
    const Options *options = invoked->options;
    Result *result = &invoked->result;
    Arena arena = {0};
    Founds found = {0};
    Checking checking = {.invoked = invoked};
    discover_cases(options, &arena, &found);
    for (size_t i = 0; i < found.count; i++) {
        if (shard_takes(options->shard, i)) {
            vec_push(&checking.own, found.items[i]);
        }
    }
    if (options->shard.count) {
        identify_campaign(options, &found, result);
    }
    vec_reserve(&result->results, checking.own.count);
    checking.lines = allocate(checking.own.count, sizeof *checking.lines);
    checking.wanted = checking.own.count;
    workers_run(options->jobs, checking.own.count, check_one, &checking);
    result->cases = result->results.count = checking.wanted;
    for (size_t i = result->results.count; i < checking.own.count; i++) {
        case_result_free(&result->results.items[i]);
    }
    vec_free(&checking.own);
    vec_free(&found);
    arena_free(&arena);
    return checking.lines;
}

/* Every other case counts the built-in properties at least. */
static bool passed_theorems_only(const CaseResult *result) {
    return result->verdict == VERDICT_PASS && result->properties.count == 0;
}

/* Someone who points at contracts alone may take the pass for one of their properties. */
static void say_if_theorems_only(Invoked *invoked) {
    const Result *result = &invoked->result;
    for (size_t i = 0; i < result->results.count; i++) {
        if (!passed_theorems_only(&result->results.items[i])) {
            return;
        }
    }
    if (result->results.count) {
        say(invoked, "a bare contract is held to the theorems only: to check its properties and "
                     "asserts, use xtlcheck fuzz FILE\n");
    }
}

static void say_case(Invoked *invoked, const CaseResult *result, const char *line) {
    say_in_colour(invoked, result->verdict, verdict_name(result->verdict));
    say_as_it_is(invoked, line);
    for (size_t i = 0; i < result->findings.count; i++) {
        if (!result->findings.items[i].expected) {
            say_finding(invoked, &result->findings.items[i]);
        }
    }
}

void command_check(Invoked *invoked) {
    Result *result = &invoked->result;
    const char **lines = check_cases(invoked);
    result_name_counterexamples(result, true);
    size_t verdicts[VERDICT_INCONCLUSIVE + 1] = {0};
    for (size_t i = 0; i < result->results.count; i++) {
        say_case(invoked, &result->results.items[i], lines[i]);
        verdicts[result->results.items[i].verdict]++;
    }
    free((void *)lines);
    say_totals(invoked);
    say(invoked, "%zu case%s: %zu pass, %zu fail, %zu refused, %zu inconclusive\n",
        result->results.count, result->results.count == 1 ? "" : "s", verdicts[VERDICT_PASS],
        verdicts[VERDICT_FAIL], verdicts[VERDICT_ERROR], verdicts[VERDICT_INCONCLUSIVE]);
    say_if_theorems_only(invoked);
    say_verdict(invoked);
}

typedef struct {
    Invoked *invoked;
    Narrator narrator;
    Text text;
    Derivations *derivations; /* NULL unless they are wanted */
} Telling;

static bool tell(void *self, const Chain *chain, const Transaction *transaction) {
    Telling *telling = self;
    Derivations *derivations = telling->derivations;
    if (derivations) {
        derivations_take(derivations, transaction, chain->lockstep->pool);
        say_derived(telling->invoked, &derivations->before);
    }
    if (!telling->invoked->options->json && !ferror(stdout)) {
        cJSON *step = story_step(chain, transaction);
        text_clear(&telling->text);
        story_tell(&telling->narrator, step, &telling->text);
        say(telling->invoked, "%s", text_string(&telling->text));
        cJSON_Delete(step);
    }
    if (derivations) {
        say_derived(telling->invoked, &derivations->after);
    }
    return true;
}

/* The story has gone on past the violation, so its end does not show where that was. */
static const char *with_its_moment(Arena *arena, const Finding *finding) {
    return finding->transaction
               ? arena_format(arena, "%s\nfirst seen after transaction #%llu", finding->message,
                              (unsigned long long)finding->transaction)
               : finding->message;
}

void command_run(Invoked *invoked) {
    Derivations derivations;
    bool derives = invoked->options->derive || invoked->options->latex;
    Telling telling = {.invoked = invoked, .derivations = derives ? &derivations : NULL};
    cJSON *state = NULL;
    CaseResult checked = case_result_for(invoked->options->paths.items[0]);
    check_file(invoked, (RunOptions){.listener = {&telling, tell}, .state = &state},
               telling.derivations, &checked);
    vec_push(&invoked->result.results, checked);
    CaseResult *kept = &invoked->result.results.items[0];
    invoked->result.cases = 1;
    result_name_counterexamples(&invoked->result, true);
    if (state) {
        text_clear(&telling.text);
        story_tell_state(state, &telling.text);
        say(invoked, "%sfinal state\n%s", telling.narrator.begun ? "\n" : "",
            telling.text.count ? text_string(&telling.text) : "  (empty)\n");
        result_add_member(&invoked->result, "state", state);
    }
    say(invoked, "%s", checked.findings.count ? "\n" : "");
    for (size_t i = 0; i < checked.findings.count; i++) {
        Finding shown = checked.findings.items[i];
        shown.trace = shown.other_trace ? shown.trace : NULL; /* it has just been told */
        if (!shown.other_trace && strcmp(shown.property, EXPECTATION) != 0) {
            shown.message = with_its_moment(&kept->arena, &shown);
        }
        say_finding(invoked, &shown);
    }
    say_totals(invoked);
    say_if_theorems_only(invoked);
    if (checked.verdict != VERDICT_ERROR) {
        say_verdict(invoked);
    }
    text_free(&telling.text);
}
