/* The theorems that need other runs than the one taken: commutativity, and the associativity of
 * reception. The other runs are real, in the compositional configuration, and are then undone. */
#include "checker/lockstep/violation.h"
#include "checker/lockstep/workings.h"
#include "encdec/invariant.h"

void compare_receptions(Lockstep *lockstep, const Label *first, const Label *second,
                        const Label *united) {
    Workings *workings = lockstep->workings;
    CompositionalConfig *config = lockstep->compositional;
    Mark start = journal_mark(config->journal);
    count_check(lockstep, THEOREM_RECEPTION);

    compositional_receive(config, &workings->rerun, first);
    compositional_receive(config, &workings->rerun, second);
    effect_capture(&workings->effects[0], config->journal, start);
    journal_rollback(config->journal, start);

    compositional_receive(config, &workings->rerun, united);
    effect_capture(&workings->effects[1], config->journal, start);
    journal_rollback(config->journal, start);

    Comparison how;
    if (!effects_equal(&workings->effects[0], &workings->effects[1], config, &how)) {
        violate_by(lockstep, THEOREM_RECEPTION, "the relays that arrive differ", &how,
                   (Sides){"when two labels come in turn", "when their union comes"});
    }
}

void check_reception(Lockstep *lockstep, const Label *first, const Label *second) {
    Workings *workings = lockstep->workings;
    workings->united.count = 0;
    compositional_unite(&workings->rerun, &workings->united, first);
    compositional_unite(&workings->rerun, &workings->united, second);
    compare_receptions(lockstep, first, second, &workings->united);
}

static void fail_by(const Lockstep *lockstep, Diamond *diamond, const Comparison *how,
                    Sides sides) {
    if (diamond->failure.count == 0) {
        describe_difference(lockstep, &how->difference, sides, &diamond->failure);
    }
}

/* Takes the effect of a run since the diamond's start, and undoes the run. */
static void retract(Lockstep *lockstep, Diamond *diamond, bool ran, const char *run, Effect *out) {
    CompositionalConfig *config = lockstep->compositional;
    Comparison how;
    if (!ran && diamond->failure.count == 0) {
        text_format(&diamond->failure, "a premise fails %s", run);
    }
    if (!at_boundary_compositional(config, &how)) {
        fail_by(lockstep, diamond, &how, (Sides){run, "by the theorem"});
        lockstep_empty_stacks(lockstep);
    }
    effect_capture(out, config->journal, diamond->start);
    journal_rollback(config->journal, diamond->start);
}

static bool run_in_turn(Lockstep *lockstep, Component first, Component second) {
    Workings *workings = lockstep->workings;
    CompositionalConfig *config = lockstep->compositional;
    return compositional_step(config, &workings->rerun, first, &workings->reruns[0]) &&
           compositional_enabled(config, second) &&
           compositional_step(config, &workings->rerun, second, &workings->reruns[1]);
}

static void open_diamond(Lockstep *lockstep, Diamond *diamond, Component first, Component second) {
    Workings *workings = lockstep->workings;
    CompositionalConfig *config = lockstep->compositional;
    lockstep_advance(lockstep);
    diamond->first = first;
    diamond->second = second;
    diamond->start = journal_mark(config->journal);
    text_clear(&diamond->failure);

    retract(lockstep, diamond, run_in_turn(lockstep, second, first), "in the other order",
            &diamond->reversed);
    bool ran = compositional_para(config, &workings->rerun, (Component[]){first, second},
                                  workings->reruns, lockstep->options.tally->compositional);
    retract(lockstep, diamond, ran, "by rule Para", &workings->effects[0]);
    Comparison how;
    if (!effects_equal(&diamond->reversed, &workings->effects[0], config, &how)) {
        fail_by(lockstep, diamond, &how, (Sides){"when they step in turn", "by rule Para"});
    }
    /* These two labels have not arrived yet, so they cannot just merge into their own relays. */
    check_reception(lockstep, &workings->reruns[0].label, &workings->reruns[1].label);
}

/* `direct` is the effect of the first step and then the second. */
static bool close_diamond(Lockstep *lockstep, Diamond *diamond, const Effect *direct) {
    Comparison how;
    count_check(lockstep, THEOREM_COMMUTATIVITY);
    if (!effects_equal(direct, &diamond->reversed, lockstep->compositional, &how)) {
        text_clear(&diamond->failure);
        fail_by(lockstep, diamond, &how, (Sides){"in that order", "in the other"});
    }
    return diamond->failure.count == 0 ||
           violate(lockstep, THEOREM_COMMUTATIVITY, "engine %u, then engine %u: %s", diamond->first,
                   diamond->second, text_string(&diamond->failure));
}

/* At most one is open between steps: that whose second step comes next. */
static Diamond *spare_diamond(Workings *workings) {
    return &workings->diamonds[workings->diamonds[0].steps_left ? 1 : 0];
}

bool lockstep_commute(Lockstep *lockstep, Component first, Component second) {
    Diamond *diamond = spare_diamond(lockstep->workings);
    Effect *direct = &lockstep->workings->effects[1];
    open_diamond(lockstep, diamond, first, second);
    retract(lockstep, diamond, run_in_turn(lockstep, first, second), "in that order", direct);
    return close_diamond(lockstep, diamond, direct);
}

bool lockstep_foresee(Lockstep *lockstep, Component first, Component second) {
    Workings *workings = lockstep->workings;
    Diamond *diamond = spare_diamond(workings);
    open_diamond(lockstep, diamond, first, second);
    diamond->steps_left = 2;
    workings->reception_checked = true;
    return lockstep_holds(lockstep);
}

void diamonds_after_step(Lockstep *lockstep) {
    Workings *workings = lockstep->workings;
    for (size_t i = 0; i < COUNT_OF(workings->diamonds); i++) {
        Diamond *diamond = &workings->diamonds[i];
        if (diamond->steps_left && --diamond->steps_left == 0) {
            effect_capture(&workings->effects[1], lockstep->compositional->journal, diamond->start);
            close_diamond(lockstep, diamond, &workings->effects[1]);
        }
    }
}
