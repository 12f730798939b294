/* One transaction on both sides, and the theorems about what a step may change. */
#include "checker/lockstep/correspondence.h"
#include "checker/lockstep/violation.h"
#include "checker/lockstep/workings.h"
#include "encdec/invariant.h"
#include "encdec/progress.h"

void step_begin(Lockstep *lockstep, Component component) {
    Workings *workings = lockstep->workings;
    const CompositionalConfig *config = lockstep->compositional;
    lockstep_advance(lockstep);
    workings->before = (Checkpoint){lockstep->original->journal->base, config->journal->base};
    workings->compositional_programs[GLOBAL] = config->global.program;
    for (Component i = 1; i <= config->n; i++) {
        workings->compositional_programs[i] = config->engines[i - 1].program;
    }
    Label spare = workings->previous_label;
    workings->previous_label = workings->transition.label;
    workings->transition.label = spare;
    workings->transition.label.count = 0;
    lockstep->step = (Step){.component = component,
                            .tx = program_head(program_of_component(config, component)),
                            .outcome = &workings->transition.outcome,
                            .original_outcome = &workings->outcome,
                            .label = &workings->transition.label,
                            .received = &workings->transition.label,
                            .before = workings->before.compositional};
}

void step_execute(Lockstep *lockstep) {
    Workings *workings = lockstep->workings;
    Component component = lockstep->step.component;
    workings->compositional.observer = lockstep->options.observer;
    original_step(lockstep->original, &workings->original, component, &workings->outcome);
    workings->premise_failed = !compositional_step(
        lockstep->compositional, &workings->compositional, component, &workings->transition);
}

static void check_empty_stacks(Lockstep *lockstep, Comparison *how) {
    Sides sides = {"in fact", "by the lemma"};
    count_check(lockstep, THEOREM_EMPTY_STACKS);
    if (!at_boundary_original(lockstep->original, how)) {
        violate_by(lockstep, THEOREM_EMPTY_STACKS, "the original semantics left a frame", how,
                   sides);
    } else if (!at_boundary_compositional(lockstep->compositional, how)) {
        violate_by(lockstep, THEOREM_EMPTY_STACKS, "the compositional semantics left a frame", how,
                   sides);
    }
}

static bool received_label(const Lockstep *lockstep, const Sent *label, size_t count,
                           Comparison *how) {
    const CompositionalConfig *config = lockstep->compositional;
    Mark since = lockstep->step.before;
    for (Component c = GLOBAL; c <= config->n; c++) {
        const Bag *bag = config->mempools[c];
        if ((count > 0 || bag->written > since) &&
            !mempool_grew_by(bag, since, label, count, c, lockstep->options.reading, c, how)) {
            return false;
        }
    }
    return true;
}

static bool original_untouched(const Lockstep *lockstep, Comparison *how) {
    const OriginalConfig *config = lockstep->original;
    Mark since = lockstep->workings->before.original;
    return same_global(config, since, how) &&
           store_unchanged(config->globals, since, PART_GLOBALS, GLOBAL, how) &&
           mem_diff(config, since, NULL, 0, lockstep->options.reading, how);
}

static bool compositional_untouched(const Lockstep *lockstep, Comparison *how) {
    const CompositionalConfig *config = lockstep->compositional;
    Mark since = lockstep->step.before;
    for (Component i = 1; i <= config->n; i++) {
        const Engine *engine = &config->engines[i - 1];
        if (!store_unchanged(engine->store, since, PART_STORE, i, how) ||
            !store_unchanged(engine->globals, since, PART_GLOBALS, i, how)) {
            return false;
        }
    }
    return store_unchanged(config->global.globals, since, PART_GLOBALS, GLOBAL, how) &&
           received_label(lockstep, NULL, 0, how);
}

static void check_atomicity(Lockstep *lockstep, Comparison *how) {
    bool original_failed = lockstep->workings->outcome.fault != FAULT_NONE;
    bool compositional_failed = lockstep->step.outcome->fault != FAULT_NONE;
    if (!original_failed && !compositional_failed) {
        return;
    }
    Sides sides = {"before", "after"};
    count_check(lockstep, THEOREM_ATOMICITY);
    if (original_failed && !original_untouched(lockstep, how)) {
        violate_by(lockstep, THEOREM_ATOMICITY,
                   "a failed transaction left a trace in the original semantics", how, sides);
    } else if (compositional_failed && !compositional_untouched(lockstep, how)) {
        violate_by(lockstep, THEOREM_ATOMICITY,
                   "a failed transaction left a trace in the compositional semantics", how, sides);
    }
}

static bool mempools_kept_all(const Lockstep *lockstep, Comparison *how) {
    Checkpoint before = lockstep->workings->before;
    Bag *const *mempools = lockstep->compositional->mempools;
    const OriginalEngine *engine = lockstep->original->engines;
    for (Component i = 1, n = lockstep->options.engines; i <= n; i++, engine++) {
        if (!mempool_kept_all(engine->mempool.local, before.original, i, how) ||
            !mempool_kept_all(engine->mempool.global, before.original, i, how) ||
            !mempool_kept_all(mempools[i], before.compositional, i, how)) {
            return false;
        }
    }
    return mempool_kept_all(mempools[GLOBAL], before.compositional, GLOBAL, how);
}

static void check_monotonic(Lockstep *lockstep, Comparison *how) {
    count_check(lockstep, THEOREM_MONOTONIC);
    if (!mempools_kept_all(lockstep, how)) {
        violate_by(lockstep, THEOREM_MONOTONIC, "a relay was lost", how,
                   (Sides){"before", "after"});
    }
}

static bool lost_its_head(const Program *before, const Program *now, Component c, Comparison *how) {
    Program rest = program_slice(before, 1, program_length(before) - 1);
    return programs_equal(&rest, now, (Owners){c, c}, how);
}

/* The component that stepped has lost the head of its program, and every other has its own. */
static inline bool program_as_due(const Program *before, const Program *now, Component c,
                                  Component active, Comparison *how) {
    return c == active ? lost_its_head(before, now, c, how)
                       : programs_equal(before, now, (Owners){c, c}, how);
}

static bool others_untouched(const Lockstep *lockstep, Comparison *how) {
    const CompositionalConfig *config = lockstep->compositional;
    const Program *before = lockstep->workings->compositional_programs;
    Component active = lockstep->step.component;
    Mark since = lockstep->step.before;
    const Engine *engine = config->engines;
    for (Component i = 1, n = config->n; i <= n; i++, engine++) {
        if (!program_as_due(&before[i], &engine->program, i, active, how)) {
            return false;
        }
        if (i != active && !(store_unchanged(engine->store, since, PART_STORE, i, how) &&
                             stack_unused(engine->stack, i, how) &&
                             (active == GLOBAL ||
                              store_unchanged(engine->globals, since, PART_GLOBALS, i, how)))) {
            return false;
        }
    }
    return program_as_due(&before[GLOBAL], &config->global.program, GLOBAL, active, how) &&
           (active == GLOBAL ||
            (store_unchanged(config->global.globals, since, PART_GLOBALS, GLOBAL, how) &&
             stack_unused(config->global.stack, GLOBAL, how)));
}

/* Locality of a local step, and isolation of a global one. */
static void check_reach(Lockstep *lockstep, Comparison *how) {
    const Step *step = &lockstep->step;
    Theorem theorem = step->component == GLOBAL ? THEOREM_ISOLATION : THEOREM_LOCALITY;
    count_check(lockstep, theorem);
    if (!others_untouched(lockstep, how)) {
        violate_by(lockstep, theorem, "the step changed what it may not", how, DUE_AND_FOUND);
    } else if (!received_label(lockstep, step->label->items, step->label->count, how)) {
        violate_by(lockstep, theorem, "the mempools did not grow by exactly the label", how,
                   DUE_AND_FOUND);
    }
}

static void note_received(Lockstep *lockstep) {
    Label *received = &lockstep->workings->received;
    received->count = 0;
    for (Component c = GLOBAL; c <= lockstep->options.engines; c++) {
        const Bag *bag = lockstep->compositional->mempools[c];
        for (size_t i = bag_kept(bag, lockstep->step.before, NULL); i < bag->txs.count; i++) {
            vec_push(received, (Sent){c, bag->txs.items[i]});
        }
    }
    lockstep->step.received = received;
}

bool step_judge(Lockstep *lockstep) {
    Workings *workings = lockstep->workings;
    Comparison how;
    how.extent = workings->extent;
    check_empty_stacks(lockstep, &how);
    check_atomicity(lockstep, &how);
    check_monotonic(lockstep, &how);
    check_reach(lockstep, &how);
    check_correspondence(lockstep, &how);
    if (reading_merges(lockstep->options.reading)) {
        note_received(lockstep);
    }
    if (!workings->reception_checked) {
        check_reception(lockstep, &workings->previous_label, lockstep->step.label);
    }
    workings->reception_checked = false;
    diamonds_after_step(lockstep);
    return lockstep_holds(lockstep);
}

static bool step_for_pairs(Lockstep *lockstep) {
    Workings *workings = lockstep->workings;
    bool ran = compositional_step(lockstep->compositional, &workings->compositional,
                                  lockstep->step.component, &workings->transition);
    if (reading_merges(lockstep->options.reading)) {
        note_received(lockstep);
    }
    diamonds_after_step(lockstep);
    return ran ? lockstep_holds(lockstep)
               : violate(lockstep, THEOREM_WELL_FORMED, "a premise of the step fails");
}

bool lockstep_step(Lockstep *lockstep, Component component) {
    step_begin(lockstep, component);
    if (lockstep->options.pairs_only) {
        return step_for_pairs(lockstep);
    }
    if (lockstep->options.depth == DEPTH_TRANSACTIONS) {
        step_execute(lockstep);
    } else {
        step_execute_by_statement(lockstep);
    }
    return step_judge(lockstep);
}

bool lockstep_derive(Lockstep *lockstep, Derivation *derivation) {
    return compositional_derive(derivation, lockstep->compositional,
                                &lockstep->workings->compositional, lockstep->step.component) ||
           violate(lockstep, THEOREM_WELL_FORMED, "a premise of Ga, Gs or Ls fails after the step");
}

bool lockstep_conclude(Lockstep *lockstep, Derivation *derivation) {
    return compositional_conclude(derivation, lockstep->compositional,
                                  &lockstep->workings->compositional) ||
           violate(lockstep, THEOREM_WELL_FORMED,
                   "a premise of Ga, La or GL fails after the block");
}
