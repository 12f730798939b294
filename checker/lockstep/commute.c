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
    effect_capture(&workings->received_in_turn, config->journal, start);
    journal_rollback(config->journal, start);

    compositional_receive(config, &workings->rerun, united);
    Comparison how;
    bool alike = effect_recurs(&workings->received_in_turn, config, start, &how);
    journal_rollback(config->journal, start);
    if (!alike) {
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

/* Any run but the one taken must have its premises, and end at a boundary. */
static void require_ended(Lockstep *lockstep, Diamond *diamond, bool ran, const char *run) {
    Comparison how;
    if (!ran && diamond->failure.count == 0) {
        text_format(&diamond->failure, "a premise fails %s", run);
    }
    if (!at_boundary_compositional(lockstep->compositional, &how)) {
        fail_by(lockstep, diamond, &how, (Sides){run, "by the theorem"});
        lockstep_empty_stacks(lockstep);
    }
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

    require_ended(lockstep, diamond, run_in_turn(lockstep, second, first), "in the other order");
    effect_capture(&diamond->reversed, config->journal, diamond->start);
    journal_rollback(config->journal, diamond->start);

    bool ran = compositional_para(config, &workings->rerun, (Component[]){first, second},
                                  workings->reruns, lockstep->options.tally->compositional);
    require_ended(lockstep, diamond, ran, "by rule Para");
    Comparison how;
    if (!effect_recurs(&diamond->reversed, config, diamond->start, &how)) {
        fail_by(lockstep, diamond, &how, (Sides){"when they step in turn", "by rule Para"});
    }
    journal_rollback(config->journal, diamond->start);
    /* These two labels have not arrived yet, so they cannot just merge into their own relays. */
    check_reception(lockstep, &workings->reruns[0].label, &workings->reruns[1].label);
}

/* After the first step and then the second. */
static bool close_diamond(Lockstep *lockstep, Diamond *diamond) {
    Comparison how;
    count_check(lockstep, THEOREM_COMMUTATIVITY);
    if (!effect_recurs(&diamond->reversed, lockstep->compositional, diamond->start, &how)) {
        text_clear(&diamond->failure);
        fail_by(lockstep, diamond, &how, (Sides){"in the other order", "in that one"});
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
    open_diamond(lockstep, diamond, first, second);
    require_ended(lockstep, diamond, run_in_turn(lockstep, first, second), "in that order");
    bool met = close_diamond(lockstep, diamond);
    journal_rollback(lockstep->compositional->journal, diamond->start);
    return met;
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
            close_diamond(lockstep, diamond);
        }
    }
}
