/* Shrinks a failing case once for all its theorems, and then further for each. */
#include "checker/fuzz/programs/findings.h"

#include <string.h>

#include "checker/fuzz/programs/shrink/shrink.h"
#include "checker/run/counterexample.h"

/* No loop that ends has as many, but a faulty interpreter may loop until the bound. */
enum { HASTY_PASSES = 3000 };

typedef struct {
    Trial *trial;
    Theorems wanted;
    Depth depth;
} Failure;

static Judgement judge_failure(void *self, const Sketch *candidate) {
    const Failure *failure = self;
    Tally tally = {0};
    trial_run(failure->trial, candidate, failure->depth, NULL, &tally);
    Judgement judgement = {.fails = (failure->trial->violated & failure->wanted) == failure->wanted,
                           .transactions = failure->trial->transactions};
    for (size_t i = 0; i < MAX_RULES; i++) {
        judgement.effort += tally.original[i] + tally.compositional[i];
    }
    return judgement;
}

static bool fails_at_full_length(Failure *failure, const Sketch *sketch) {
    failure->trial->most_passes = 0;
    return judge_failure(failure, sketch).fails;
}

/* Hasty trials lead the way, if the failure shows in them and what they find is real. */
static void shrink_failure(Specimen *specimen, Failure *failure, NodeEdits *edits,
                           const atomic_bool *stop) {
    Sketch *sketch = &specimen->sketch;
    Judge judge = {failure, judge_failure, stop};
    size_t earlier_edits = edits->count;
    Workload earlier_workload = sketch->workload;
    failure->trial->most_passes = HASTY_PASSES;
    if (shrink(sketch, &specimen->arena, judge, edits) && fails_at_full_length(failure, sketch)) {
        return;
    }
    shrink_undo(edits, earlier_edits);
    sketch->workload = earlier_workload;
    failure->trial->most_passes = 0;
    shrink(sketch, &specimen->arena, judge, edits);
}

/* `run` looks at transactions alone, or at everything: it needs the first of these that shows the
 * failure. Otherwise the depth stays the campaign's. */
static void choose_depth(Failure *failure, const Sketch *sketch) {
    static const Depth depths[] = {DEPTH_TRANSACTIONS, DEPTH_FULL};
    for (size_t i = 0; i < COUNT_OF(depths); i++) {
        Failure replay = {failure->trial, failure->wanted, depths[i]};
        if (judge_failure(&replay, sketch).fails) {
            *failure = replay;
            return;
        }
    }
}

/* A replay should show the theorem alone, and pass once the fault is repaired. Then it runs further
 * than any trial did, so what might happen is allowed. */
static void allow_built_ins(Trial *trial) {
    const char *program = text_string(&trial->source);
    const char *text = arena_format(&trial->arena, "%s%s",
                                    strstr(program, "assert") ? "//@ allow assertion;\n" : "",
                                    strstr(program, "relay") ? "//@ allow relay-reverts;\n" : "");
    if (*text) {
        const Source *source = source_from_text(&trial->arena, "allowed", text, strlen(text));
        trial->subject.properties.items = arena_copy(&trial->arena, &source, 1, sizeof source);
        trial->subject.properties.count = 1;
    }
}

static void add_finding(CaseResult *result, Specimen *specimen, Failure failure, Theorem theorem) {
    Trial *trial = &specimen->trial;
    judge_failure(&failure, &specimen->sketch);
    trial->subject.full = failure.depth != DEPTH_TRANSACTIONS;
    allow_built_ins(trial);
    counterexample_add(result, &trial->subject, theorem_name(theorem),
                       text_string(&trial->messages[theorem]));
}

void findings_add(CaseResult *result, const Recipe *recipe, uint64_t number,
                  const atomic_bool *stop) {
    Specimen specimen = {0};
    Tally uncounted = {0};
    specimen_run(&specimen, recipe, number, &uncounted);
    specimen_keep_schedule(&specimen);
    Sketch *sketch = &specimen.sketch;
    Failure all = {&specimen.trial, specimen.trial.violated, recipe->depth};
    NodeEdits edits = {0};
    shrink_failure(&specimen, &all, &edits, stop);

    size_t common_edits = edits.count;
    Workload common_workload = sketch->workload;
    for (Theorem theorem = 0; theorem < THEOREM_COUNT; theorem++) {
        Failure one = {all.trial, all.wanted & only_theorem(theorem), all.depth};
        if (one.wanted) {
            choose_depth(&one, sketch);
            shrink_failure(&specimen, &one, &edits, stop);
            add_finding(result, &specimen, one, theorem);
            shrink_undo(&edits, common_edits);
            sketch->workload = common_workload;
        }
    }
    vec_free(&edits);
    specimen_free(&specimen);
}
