/* The theorems that need other runs than the one taken: commutativity, and the associativity of
 * reception. The other runs are real, in the compositional configuration, and are then undone. */
#include "checker/lockstep/violation.h"
#include "checker/lockstep/workings.h"
#include "encdec/copy.h"
#include "encdec/equality.h"
#include "encdec/invariant.h"

__attribute__((noinline)) static bool
equals_copy(const CompositionalConfig *copy, const CompositionalConfig *config, Comparison *how) {
    *how = (Comparison){.extent = EXTENT_WHOLE};
    return compositional_configs_equal(copy, config, how);
}

/* Whether a run since the mark has ended where an earlier one did. Under DEPTH_FULL that is read
 * from a copy, and otherwise from the journal. */
static inline bool ends_alike(const Lockstep *lockstep, Effect *effect,
                              const CompositionalConfig *copy, Mark since, Comparison *how) {
    return lockstep->options.depth == DEPTH_FULL
               ? equals_copy(copy, lockstep->compositional, how)
               : effect_recurs(effect, lockstep->compositional, since, how);
}

static inline void note_end(const Lockstep *lockstep, Effect *effect, CompositionalConfig *copy,
                            Mark since) {
    if (lockstep->options.depth == DEPTH_FULL) {
        compositional_copy(copy, lockstep->compositional);
    } else {
        effect_capture(effect, lockstep->compositional->journal, since);
    }
}

void compare_receptions(Lockstep *lockstep, const Label *first, const Label *second,
                        const Label *united) {
    Workings *workings = lockstep->workings;
    CompositionalConfig *config = lockstep->compositional;
    Mark start = journal_mark(config->journal);
    count_check(lockstep, THEOREM_RECEPTION, first->count > 0 && second->count > 0);

    compositional_receive(config, &workings->rerun, first);
    compositional_receive(config, &workings->rerun, second);
    note_end(lockstep, &workings->received_in_turn, &workings->received_copy, start);
    journal_rollback(config->journal, start);

    compositional_receive(config, &workings->rerun, united);
    Comparison how;
    bool alike =
        ends_alike(lockstep, &workings->received_in_turn, &workings->received_copy, start, &how);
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
    if (!ran && diamond->failure.count == 0) {
        text_format(&diamond->failure, "a premise fails %s", run);
    }
    if (lockstep->workings->touched.stacks_in_use == 0) {
        return;
    }
    Comparison how = {0};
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

/* Takes the relays that have arrived since the mark out again, and notes them as an effect. */
static void withdraw_relays(Journal *journal, Mark since, Effect *arrivals) {
    vec_reserve(arrivals, 1);
    arrivals->count = 0;
    for (Mark mark = since + 1, end = journal_mark(journal); mark <= end; mark++) {
        const Entry *entry = journal_entry_before(journal, mark);
        if (entry->kind == ENTRY_ADD) {
            vec_push(arrivals, (Alteration){.site = site_of(entry), .after.tx = entry->tx});
            bag_remove_last(entry->container);
        }
    }
}

/* The other order has just run. Its two component steps are the premises of Para, so only their
 * reception is taken back. That both start from one configuration shows when the diamond closes:
 * there the first engine has stepped first. */
static bool para_reaches_the_same(Lockstep *lockstep, Diamond *diamond) {
    Workings *workings = lockstep->workings;
    CompositionalConfig *config = lockstep->compositional;
    withdraw_relays(config->journal, diamond->start, &workings->received_in_turn);
    Mark stepped = journal_mark(config->journal);
    const Label *labels[] = {&workings->reruns[1].label, &workings->reruns[0].label};
    Environment counted = workings->compositional;
    counted.fired = lockstep->options.tally->compositional;
    bool ran = compositional_para(config, &workings->rerun,
                                  (Component[]){diamond->first, diamond->second}, labels, &counted);
    require_ended(lockstep, diamond, ran, "by rule Para");
    Comparison how;
    if (ends_alike(lockstep, &workings->received_in_turn, &diamond->reached, stepped, &how)) {
        return true;
    }
    fail_by(lockstep, diamond, &how, (Sides){"when they step in turn", "by rule Para"});
    return false;
}

static void open_diamond(Lockstep *lockstep, Diamond *diamond, Component first, Component second) {
    Workings *workings = lockstep->workings;
    CompositionalConfig *config = lockstep->compositional;
    const Label *labels[] = {&workings->reruns[0].label, &workings->reruns[1].label};
    lockstep_advance(lockstep);
    diamond->first = first;
    diamond->second = second;
    diamond->start = journal_mark(config->journal);
    text_clear(&diamond->failure);

    require_ended(lockstep, diamond, run_in_turn(lockstep, second, first), "in the other order");
    note_end(lockstep, &diamond->reversed, &diamond->reached, diamond->start);
    diamond->both_act =
        (labels[0]->count || config->engines[second - 1].store->written > diamond->start) &&
        (labels[1]->count || config->engines[first - 1].store->written > diamond->start);
    bool alike = para_reaches_the_same(lockstep, diamond);
    journal_rollback(config->journal, diamond->start);

    /* That was a check of reception too: two labels in turn, against their union. If it failed,
     * this tells whether the fault lies there. */
    if (alike) {
        count_check(lockstep, THEOREM_RECEPTION, labels[0]->count > 0 && labels[1]->count > 0);
    } else {
        check_reception(lockstep, labels[0], labels[1]);
    }
}

/* After the first step and then the second. */
__attribute__((noinline)) static bool close_diamond(Lockstep *lockstep, Diamond *diamond) {
    Comparison how;
    count_check(lockstep, THEOREM_COMMUTATIVITY, diamond->both_act);
    if (!ends_alike(lockstep, &diamond->reversed, &diamond->reached, diamond->start, &how)) {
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

void lockstep_leave_pair(Lockstep *lockstep) {
    lockstep->workings->reception_checked = true;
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
