/* Makes and runs one numbered case. */
#include "checker/fuzz/programs/specimen.h"

#include "checker/fuzz/programs/generate/generate.h"

/* More than a program with an endless loop makes in any other way. */
enum { ENDLESS_PASSES = 250 };

/* One case in so many has its derivations checked, which runs each transaction twice. */
enum { CASES_PER_DERIVED = 4 };

static unsigned draw_percent(Random *random) {
    static const unsigned percents[] = {0, 0, 25, 60};
    return percents[random_below(random, COUNT_OF(percents))];
}

static void begin_drawing(Specimen *specimen, Freedom freedom, Random random) {
    Drawing *drawing = &specimen->drawing;
    drawing->freedom = freedom;
    drawing->reorder_percent = draw_percent(&random);
    drawing->hold_percent = draw_percent(&random);
    drawing->turns_percent = draw_percent(&random);
    drawing->random = random;
    drawing->arena = &specimen->arena;
    drawing->drawn.count = 0;
}

/* A counterexample is replayed under the real bound. */
static void confirm_violation(Specimen *specimen, Depth depth) {
    Trial *trial = &specimen->trial;
    specimen_keep_schedule(specimen);
    trial->most_passes = 0;
    trial_run(trial, &specimen->sketch, depth, NULL, &(Tally){0});
    if (!trial->violated) {
        trial->status = CHAIN_LIMIT;
        text_clear(&trial->reason);
        text_format(&trial->reason,
                    "it violates a theorem if loops are bounded at %d passes, but not at %d",
                    ENDLESS_PASSES, MAX_PASSES);
    }
}

void specimen_run(Specimen *specimen, const Recipe *recipe, uint64_t number, Tally *tally) {
    Random random = random_stream(recipe->seed, number);
    arena_reset(&specimen->arena);
    specimen->sketch = generate_sketch(&specimen->arena, &random, recipe->reading, recipe->engines);
    begin_drawing(specimen, recipe->freedom, random);
    if (specimen->sketch.forbidden &&
        !trial_refuses_forbidden(&specimen->trial, &specimen->sketch)) {
        return;
    }
    Scheduler scheduler = schedule_drawing(&specimen->drawing);
    specimen->trial.checks_derivations = number % CASES_PER_DERIVED == 0;
    specimen->trial.most_passes = specimen->sketch.endless ? ENDLESS_PASSES : 0;
    trial_run(&specimen->trial, &specimen->sketch, recipe->depth, &scheduler, tally);
    if (specimen->sketch.endless && specimen->trial.violated) {
        confirm_violation(specimen, recipe->depth);
    }
}

void specimen_keep_schedule(Specimen *specimen) {
    workload_record(&specimen->sketch.workload, &specimen->arena,
                    drawing_schedule(&specimen->drawing));
}

void specimen_free(Specimen *specimen) {
    trial_free(&specimen->trial);
    vec_free(&specimen->drawing.drawn);
    arena_free(&specimen->arena);
}
