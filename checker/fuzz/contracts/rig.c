/* One chain, its monitor, and the running of a sequence. */
#include "checker/fuzz/contracts/rig.h"

#include <string.h>

#include "checker/fuzz/contracts/runaway.h"
#include "checker/fuzz/contracts/work.h"
#include "checker/run/play.h"
#include "lang/base/limits.h"

enum {
    RUN_TRANSACTIONS = 200000, /* past this a run counts as cut short by a limit */
    RUNS_IN_A_CASE = 16,       /* likewise past this share of a case's limits */
    RUN_WORK = 8000000,        /* past this its remaining calls are dropped */
    BRIEF_SETTLING = 64,       /* blocks */
    POOL_GROWTH = 1 << 20,     /* bytes, before the chain is made anew */
    LARGE_START = 1 << 20,     /* likewise */

    /* The verdict is then inconclusive at best, so such runs should soon use up the budget. */
    PENALTY_OF_LIMIT = 16,
};

/* Of two equally short ways to break it, the one nearer the default schedule says more. */
static void breach(Rig *rig, size_t target, size_t moves) {
    unsigned liberty = liberties_rank(rig->ordering.liberties);
    if (target == BUILT_IN_ORDER_DEPENDENCE && rig->kept_liberty > liberty) {
        liberty = rig->kept_liberty;
    }
    signals_claim(&rig->signals, (uint32_t)(FIRST_TARGET + target),
                  (uint32_t)((moves * LIBERTY_RANKS + liberty) << SCORE_MOVE_BITS | moves));
}

bool rig_broke(const Rig *rig, size_t target) {
    for (size_t i = 0; i < rig->signals.claims.count; i++) {
        if (rig->signals.claims.items[i].slot == FIRST_TARGET + target) {
            return true;
        }
    }
    return false;
}

/* False if a property has no value or takes too long, which ends a run here as it does in `run`. */
static bool check_properties(Rig *rig, const Chain *chain, const Transaction *transaction) {
    Monitor *monitor = rig->monitor;
    monitor_check(monitor, chain, transaction);
    for (size_t i = 0; i < monitor->violated.count; i++) {
        breach(rig, monitor->violated.items[i]->index, rig->reached);
    }
    if (monitor->undefined) {
        breach(rig, target_undefined(rig->setting), rig->reached);
    }
    return !monitor->undefined && !monitor->spent;
}

static void add_work(Rig *rig, uint32_t root, uint64_t work) {
    rig->move_work[root] += work;
    rig->work += work;
}

static void count_transaction(Rig *rig, const Transaction *transaction, uint32_t root) {
    const Step *step = transaction->step;
    const Function *function = step->tx->function;
    FunctionTotals *totals = &rig->totals.functions[function->index];
    (*(transaction->relay ? &totals->relays : &totals->calls))++;
    if (step->outcome->fault == FAULT_NONE) {
        totals->commits++;
        rig->totals.effective += transaction->call && !function->read_only;
    } else {
        function_totals_fail(totals, (Failures){step->outcome->at, step->outcome->fault, 1});
    }
    add_work(rig, root, work_of_transaction(rig->chain, &rig->signals));
}

static void count_checks(Rig *rig, const Transaction *transaction, uint32_t root) {
    int64_t credit = rig->chain->lockstep->full_credit;
    uint64_t effort = rig->monitor->evaluator->effort;
    int64_t compared = rig->full_credit + (transaction->call ? FULL_EFFORT_PER_CALL : 0) - credit;
    add_work(rig, root,
             work_of_checks(effort - rig->property_effort, rig->setting->properties->count,
                            (uint64_t)compared));
    rig->full_credit = credit;
    rig->property_effort = effort;
}

/* Calls that build on a growing state can each take longer than all before them. */
static bool is_overlong(const Rig *rig, const Transaction *transaction) {
    return transaction->call && rig->work > RUN_WORK && rig->called < rig->sequence->moves.count;
}

static bool on_transaction(void *self, const Chain *chain, const Transaction *transaction) {
    Rig *rig = self;
    if (!rig->sequence) {
        return !rig->monitor || chain->status != CHAIN_RUNNING ||
               check_properties(rig, chain, transaction);
    }
    uint32_t root = 0;
    if (transaction->call) {
        root = (uint32_t)(transaction->call - rig->calls);
        rig->reached = root < rig->reached ? rig->reached : root + 1;
        rig->called++;
        ordering_note_call(&rig->ordering, root);
    } else {
        root = ordering_note_relay(&rig->ordering, transaction->relay);
    }
    count_transaction(rig, transaction, root);
    if (chain->status != CHAIN_RUNNING ||
        fault_status(transaction->step->outcome->fault) == STATUS_LIMIT) {
        return true;
    }
    bool defined = check_properties(rig, chain, transaction);
    count_checks(rig, transaction, root);
    signals_note(&rig->signals, chain, transaction, root,
                 root == NO_MOVE ? NULL : rig->calls[root].function, rig->reached);
    bool overlong = is_overlong(rig, transaction);
    rig->totals.shortened += overlong;
    return defined && !overlong;
}

static void count_built_in(Rig *rig, BuiltIn built_in, bool violated, size_t moves) {
    if (!rig->setting->properties->items[built_in].allowed) {
        rig->totals.properties[built_in].checks++;
        rig->totals.properties[built_in].violations += violated;
        if (violated) {
            breach(rig, built_in, moves);
        }
    }
}

static void judge_end(Rig *rig, size_t moves) {
    const Chain *chain = rig->chain;
    const Lockstep *lockstep = chain->lockstep;
    rig->settled = chain->status == CHAIN_RUNNING && chain->outstanding == 0;
    if (rig->settled || chain->status == CHAIN_UNSETTLED) {
        count_built_in(rig, BUILT_IN_RELAYS_SETTLE, !rig->settled, moves);
    }
    for (size_t i = 0; chain->status == CHAIN_VIOLATED && i < lockstep->violations.count; i++) {
        breach(rig, target_of_theorem(rig->setting, lockstep->violations.items[i].theorem), moves);
    }
}

static void reach_start(Rig *rig) {
    const Case *base = &rig->setting->base;
    rig->sequence = NULL;
    rig->monitor = NULL;
    rig->signals.lockstep = NULL;
    rig->reached = 0;
    signals_begin(&rig->signals);
    Chain *chain = rig->chain =
        chain_create(base, &(ChainOptions){.depth = case_depth(base, DEPTH_TRANSACTIONS),
                                           .calls_are_drawn = true,
                                           .tally = &rig->totals.tally,
                                           .observer = &rig->observer,
                                           .listener = {rig, on_transaction},
                                           .stop = rig->stop});
    if (chain->status == CHAIN_RUNNING) {
        rig->monitor = monitor_create(rig->setting->properties, chain, rig->totals.properties);
        if (!check_properties(rig, chain, NULL)) {
            chain->status = CHAIN_STOPPED;
        } else if (base->actions.count) {
            play_case(chain, &base->schedule, NULL);
        }
        monitor_halt(rig->monitor, chain);
    }
    if (chain->status != CHAIN_RUNNING) {
        judge_end(rig, 0);
        return;
    }
    rig->signals.lockstep = chain->lockstep;
    chain->credit = MAX_RELAY_EFFORT / RUNS_IN_A_CASE;
    chain_save(chain);
    monitor_save(rig->monitor);
    rig->monitor->evaluator->watcher = signals_watcher(&rig->signals);
    chain->options.budget = chain->transactions + RUN_TRANSACTIONS;
    rig->start = view_mark(&chain->lockstep->view);
    rig->start_bytes = pool_bytes(chain->lockstep->pool);
    rig->start_work = work_of_comparing(chain) / (rig_start_is_large(rig) ? LONGEST_BATCH : 1);
    rig->ready = true;
}

Rig *rig_create(const Setting *setting, const atomic_bool *stop) {
    Rig *rig = allocate(1, sizeof *rig);
    rig->setting = setting;
    rig->stop = stop;
    rig->totals = totals_for(setting->properties);
    signals_init(&rig->signals, &rig->totals.coverage, target_count(setting));
    rig->observer = signals_observer(&rig->signals, setting->constants.allocates);
    reach_start(rig);
    return rig;
}

static void drop_chain(Rig *rig) {
    monitor_destroy(rig->monitor);
    chain_destroy(rig->chain);
    rig->ready = false;
}

void rig_destroy(Rig *rig) {
    if (rig) {
        drop_chain(rig);
        totals_free(&rig->totals);
        signals_free(&rig->signals);
        ordering_free(&rig->ordering);
        settlement_free(&rig->settlements[0]);
        settlement_free(&rig->settlements[1]);
        free(rig);
    }
}

/* A pool only grows. The way to the starting point is not counted again. */
void rig_refresh(Rig *rig) {
    size_t growth = pool_bytes(rig->chain->lockstep->pool) - rig->start_bytes;
    if (!rig->ready || growth < POOL_GROWTH + 4 * rig->start_bytes) {
        return;
    }
    Totals counted = totals_for(rig->setting->properties);
    totals_move(&counted, &rig->totals);
    drop_chain(rig);
    reach_start(rig);
    totals_clear(&rig->totals);
    totals_move(&rig->totals, &counted);
    totals_free(&counted);
}

bool rig_start_is_large(const Rig *rig) {
    return rig->start_bytes > LARGE_START;
}

static uint32_t settle_briefly(Chain *chain, const Scheduler *scheduler) {
    uint32_t blocks = 0;
    while (chain->outstanding && blocks < BRIEF_SETTLING &&
           chain_block(chain, NULL, 0, scheduler)) {
        blocks++;
    }
    return blocks;
}

static void run_blocks(Rig *rig, Sequence *sequence, const Scheduler *scheduler) {
    Move *moves = sequence->moves.items;
    for (size_t first = 0, end = 0; first < sequence->moves.count; first = end) {
        uint32_t own = first > 0;
        if (moves[first].gap == GAP_SETTLE) {
            moves[first].gap = own + settle_briefly(rig->chain, scheduler);
        } else {
            for (uint32_t block = own; block < moves[first].gap; block++) {
                chain_block(rig->chain, NULL, 0, scheduler);
            }
        }
        do {
            rig->calls[end] = moves[end].call;
        } while (++end < sequence->moves.count && moves[end].gap == 0);
        chain_block(rig->chain, rig->calls + first, end - first, scheduler);
    }
}

static void count_work(Rig *rig, const Sequence *sequence, uint64_t blocks) {
    rig->work += work_of_run(rig->chain, blocks) + rig->start_work;
    for (size_t i = 0; i < sequence->moves.count; i++) {
        FunctionTotals *totals =
            &rig->totals.functions[sequence->moves.items[i].call.function->index];
        totals->work += rig->move_work[i];
        totals->bystanders |= runaway_bystanders(sequence, i, rig->move_work[i]);
    }
    rig->totals.work += rig->work * (rig->chain->status == CHAIN_LIMIT ? PENALTY_OF_LIMIT : 1);
    rig->totals.cases++;
    rig->totals.limited += rig->chain->status == CHAIN_LIMIT;
}

void rig_run(Rig *rig, Sequence *sequence, bool whole) {
    Chain *chain = rig->chain;
    signals_begin(&rig->signals);
    if (!rig->ready) {
        return;
    }
    chain_rewind(chain);
    monitor_rewind(rig->monitor);
    rig->property_effort = rig->monitor->evaluator->effort;
    rig->full_credit = chain->lockstep->full_credit = MAX_FULL_EFFORT / RUNS_IN_A_CASE;
    rig->monitor->allowance =
        rig->monitor->evaluator->recounting + MAX_PROPERTY_EFFORT / RUNS_IN_A_CASE;
    ordering_begin(&rig->ordering, chain, sequence, rig->setting->freedom);
    rig->sequence = sequence;
    rig->reached = rig->called = 0;
    rig->work = 0;
    memset(rig->move_work, 0, sequence->moves.count * sizeof(uint64_t));
    rig->move_work[NO_MOVE] = 0;
    uint64_t height = chain->height;
    Scheduler scheduler = ordering_scheduler(&rig->ordering);
    run_blocks(rig, sequence, &scheduler);
    if (rig->patient) {
        chain_settle(chain, &scheduler);
    } else {
        settle_briefly(chain, &scheduler);
    }
    monitor_halt(rig->monitor, chain);
    if (whole) {
        chain_finish(chain);
    }
    judge_end(rig, sequence->moves.count);
    count_work(rig, sequence, chain->height - height);
}

bool rig_may_depend_on_order(const Rig *rig) {
    return rig->settled && rig->ordering.liberties.had_choice && !rig->ordering.liberties.held &&
           !rig->setting->properties->items[BUILT_IN_ORDER_DEPENDENCE].allowed;
}

void rig_keep_settlement(Rig *rig) {
    rig->kept_liberty = liberties_rank(rig->ordering.liberties);
    settlement_take(&rig->settlements[0], &rig->chain->lockstep->view, rig->start);
}

void rig_compare_settlements(Rig *rig) {
    if (rig->settled) {
        settlement_take(&rig->settlements[1], &rig->chain->lockstep->view, rig->start);
        Variables differing = {0};
        settlements_compare(&rig->settlements[0], &rig->settlements[1], rig->chain->lockstep->pool,
                            &differing);
        count_built_in(rig, BUILT_IN_ORDER_DEPENDENCE, differing.count > 0,
                       rig->sequence->moves.count);
        vec_free(&differing);
    }
}
