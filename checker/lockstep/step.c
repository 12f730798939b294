/* One transaction on both sides, and the theorems about what a step may change. */
#include "checker/lockstep/correspondence.h"
#include "checker/lockstep/recorded_run.h"
#include "checker/lockstep/violation.h"
#include "checker/lockstep/workings.h"
#include "encdec/copy.h"
#include "encdec/invariant.h"
#include "encdec/progress.h"

static bool keeps_all_programs(const Lockstep *lockstep, Component active) {
    return active == GLOBAL || lockstep->options.depth != DEPTH_TRANSACTIONS;
}

void step_begin(Lockstep *lockstep, Component component) {
    Workings *workings = lockstep->workings;
    const CompositionalConfig *config = lockstep->compositional;
    lockstep_advance(lockstep);
    workings->before = (Checkpoint){lockstep->original->journal->base, config->journal->base};
    workings->undone = lockstep->original->journal->undone;
    workings->compositional_programs[component] = *program_of_component(config, component);
    for (Component c = GLOBAL; keeps_all_programs(lockstep, component) && c <= config->n; c++) {
        workings->compositional_programs[c] = *program_of_component(config, c);
    }
    if (lockstep->options.depth == DEPTH_FULL) {
        original_copy(&workings->original_copy, lockstep->original);
        compositional_copy(&workings->compositional_copy, config);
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
    count_check(lockstep, THEOREM_EMPTY_STACKS, true);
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
    Bag *const *then = lockstep->workings->compositional_then->mempools;
    Bag *const *now = lockstep->compositional->mempools;
    Arrivals sent = {label, count, reading_merges(lockstep->options.reading)};
    Engines engines = how->parts.mempools;
    for (Component c = first_component(engines); c <= lockstep->options.engines;
         c = next_engine(engines, c)) {
        if (!mempool_grew_by(then[c], now[c], lockstep->step.before, &sent, c, c, how)) {
            return false;
        }
    }
    return true;
}

static bool original_untouched(const Lockstep *lockstep, Comparison *how) {
    const OriginalConfig *then = lockstep->workings->original_then;
    const OriginalConfig *now = lockstep->original;
    Mark since = lockstep->workings->before.original;
    return same_global(then, now, since, how) &&
           store_unchanged(then->globals, now->globals, since, PART_GLOBALS, GLOBAL, how) &&
           mem_diff(then, now, since, &(Arrivals){0}, how);
}

/* Every Psi_i but one. */
static inline bool stores_untouched(const Lockstep *lockstep, Component spared, Comparison *how) {
    const Engine *then = lockstep->workings->compositional_then->engines;
    const Engine *now = lockstep->compositional->engines;
    Engines engines = how->parts.stores;
    for (Component i = next_engine(engines, GLOBAL); i <= lockstep->options.engines;
         i = next_engine(engines, i)) {
        if (i != spared && !store_unchanged(then[i - 1].store, now[i - 1].store,
                                            lockstep->step.before, PART_STORE, i, how)) {
            return false;
        }
    }
    return true;
}

/* G, and every G_i but one. */
static bool globals_untouched(const Lockstep *lockstep, Component spared, Comparison *how) {
    const CompositionalConfig *then = lockstep->workings->compositional_then;
    const CompositionalConfig *now = lockstep->compositional;
    Mark since = lockstep->step.before;
    for (Component i = 1; i <= now->n; i++) {
        if (i != spared &&
            !store_unchanged(then->engines[i - 1].globals, now->engines[i - 1].globals, since,
                             PART_GLOBALS, i, how)) {
            return false;
        }
    }
    return store_unchanged(then->global.globals, now->global.globals, since, PART_GLOBALS, GLOBAL,
                           how);
}

static bool compositional_untouched(const Lockstep *lockstep, Comparison *how) {
    return stores_untouched(lockstep, GLOBAL, how) &&
           (how->parts.skips_globals || globals_untouched(lockstep, GLOBAL, how)) &&
           received_label(lockstep, NULL, 0, how);
}

static void check_atomicity(Lockstep *lockstep, Comparison *how) {
    bool original_failed = lockstep->workings->outcome.fault != FAULT_NONE;
    bool compositional_failed = lockstep->step.outcome->fault != FAULT_NONE;
    if (!original_failed && !compositional_failed) {
        return;
    }
    Sides sides = {"before", "after"};
    count_check(lockstep, THEOREM_ATOMICITY,
                lockstep->original->journal->undone > lockstep->workings->undone);
    if (original_failed && !original_untouched(lockstep, how)) {
        violate_by(lockstep, THEOREM_ATOMICITY,
                   "a failed transaction left a trace in the original semantics", how, sides);
    } else if (compositional_failed && !compositional_untouched(lockstep, how)) {
        violate_by(lockstep, THEOREM_ATOMICITY,
                   "a failed transaction left a trace in the compositional semantics", how, sides);
    }
}

static bool mempools_kept_all(const Lockstep *lockstep, Comparison *how) {
    const Workings *workings = lockstep->workings;
    Bag *const *then = workings->compositional_then->mempools;
    Bag *const *now = lockstep->compositional->mempools;
    Engines engines = how->parts.mempools;
    for (Component c = first_component(engines); c <= lockstep->options.engines;
         c = next_engine(engines, c)) {
        if (!mempool_kept_all(then[c], now[c], workings->before.compositional, c, how)) {
            return false;
        }
        if (c == GLOBAL) {
            continue;
        }
        const OriginalMempool *old = &workings->original_then->engines[c - 1].mempool;
        const OriginalMempool *mempool = &lockstep->original->engines[c - 1].mempool;
        if (!mempool_kept_all(old->local, mempool->local, workings->before.original, c, how) ||
            !mempool_kept_all(old->global, mempool->global, workings->before.original, c, how)) {
            return false;
        }
    }
    return true;
}

static bool joined_other_relays(const Lockstep *lockstep, Engines engines) {
    Mark since = lockstep->step.before;
    for (Component c = first_component(engines); c <= lockstep->options.engines;
         c = next_engine(engines, c)) {
        const Bag *mempool = lockstep->compositional->mempools[c];
        if (mempool->written > since && bag_kept(mempool, since, NULL) > 0) {
            return true;
        }
    }
    return false;
}

static void check_monotonic(Lockstep *lockstep, Comparison *how) {
    count_check(lockstep, THEOREM_MONOTONIC, joined_other_relays(lockstep, how->parts.mempools));
    if (!mempools_kept_all(lockstep, how)) {
        violate_by(lockstep, THEOREM_MONOTONIC, "a relay was lost", how,
                   (Sides){"before", "after"});
    }
}

static bool lost_its_head(const Program *before, const Program *now, Component c, Comparison *how) {
    Program rest = program_slice(before, 1, program_length(before) - 1);
    return programs_equal(&rest, now, (Owners){c, c}, how);
}

/* A program that a step should leave alone is not always copied beforehand. */
static const Program *program_before(const Lockstep *lockstep, Component c) {
    Component active = lockstep->step.component;
    if (c == active || keeps_all_programs(lockstep, active)) {
        return &lockstep->workings->compositional_programs[c];
    }
    const Journal *journal = lockstep->compositional->journal;
    const Program *program = program_of_component(lockstep->compositional, c);
    for (Mark mark = lockstep->step.before + 1; mark <= journal_mark(journal); mark++) {
        const Entry *entry = journal_entry_before(journal, mark);
        if (entry->container == program) {
            return &entry->program;
        }
    }
    return program;
}

/* The component that stepped has lost the head of its program, and every other has its own. */
static bool programs_as_due(const Lockstep *lockstep, Comparison *how) {
    Engines engines = how->parts.programs;
    for (Component c = first_component(engines); c <= lockstep->options.engines;
         c = next_engine(engines, c)) {
        const Program *before = program_before(lockstep, c);
        const Program *now = program_of_component(lockstep->compositional, c);
        if (c == lockstep->step.component ? !lost_its_head(before, now, c, how)
                                          : !programs_equal(before, now, (Owners){c, c}, how)) {
            return false;
        }
    }
    return true;
}

static bool other_stacks_unused(const Lockstep *lockstep, Comparison *how) {
    const CompositionalConfig *config = lockstep->compositional;
    for (Component c = GLOBAL; c <= config->n; c++) {
        const Stack *stack = c == GLOBAL ? config->global.stack : config->engines[c - 1].stack;
        if (c != lockstep->step.component && !stack_unused(stack, c, how)) {
            return false;
        }
    }
    return true;
}

static bool others_untouched(const Lockstep *lockstep, Comparison *how) {
    Component active = lockstep->step.component;
    return programs_as_due(lockstep, how) && stores_untouched(lockstep, active, how) &&
           (how->parts.skips_stacks || other_stacks_unused(lockstep, how)) &&
           (how->parts.skips_globals || active == GLOBAL ||
            globals_untouched(lockstep, active, how));
}

/* Locality of a local step, and isolation of a global one. */
static void check_reach(Lockstep *lockstep, Comparison *how) {
    const Step *step = &lockstep->step;
    Theorem theorem = step->component == GLOBAL ? THEOREM_ISOLATION : THEOREM_LOCALITY;
    count_check(lockstep, theorem, step_acted(lockstep));
    if (!others_untouched(lockstep, how)) {
        violate_by(lockstep, theorem, "the step changed what it may not", how, DUE_AND_FOUND);
    } else if (!received_label(lockstep, step->label->items, step->label->count, how)) {
        violate_by(lockstep, theorem, "the mempools did not grow by exactly the label", how,
                   DUE_AND_FOUND);
    }
}

static void note_received(Lockstep *lockstep) {
    const Journal *journal = lockstep->compositional->journal;
    Label *received = &lockstep->workings->received;
    received->count = 0;
    for (Mark mark = lockstep->step.before + 1; mark <= journal_mark(journal); mark++) {
        const Entry *entry = journal_entry_before(journal, mark);
        if (entry->kind == ENTRY_ADD) {
            vec_push(received, (Sent){((const Bag *)entry->container)->owner, entry->tx});
        }
    }
    lockstep->step.received = received;
}

__attribute__((flatten)) bool step_judge(Lockstep *lockstep) {
    Workings *workings = lockstep->workings;
    Step *step = &lockstep->step;
    Comparison how;
    compare_touched(lockstep, step->component, step->label, &how);
    step->engines_compared =
        touched_engines(&workings->touched, &how.parts, lockstep->options.engines);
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
    Comparison how;
    compare_touched(lockstep, lockstep->step.component, lockstep->step.label, &how);
    lockstep->step.engines_compared =
        touched_engines(&workings->touched, &how.parts, lockstep->options.engines);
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
        return step_judge(lockstep);
    }
    RecordedRun *recorded = lockstep->workings->recorded;
    if (recorded) {
        recorded_run_take(recorded, lockstep);
    }
    step_execute_by_statement(lockstep);
    return step_judge(lockstep) && (!recorded || recorded_run_judge(recorded, lockstep));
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
