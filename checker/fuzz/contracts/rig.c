/* One chain, its monitor, and the running of a sequence. */
#include "checker/fuzz/contracts/rig.h"

#include <string.h>

#include "checker/fuzz/contracts/runaway.h"
#include "checker/fuzz/contracts/work.h"
#include "checker/properties/exemptions.h"
#include "checker/run/ending.h"
#include "checker/run/play.h"
#include "lang/base/limits.h"

enum {
    RUN_TRANSACTIONS = 200000, /* past this a run counts as cut short by a limit */
    RUNS_IN_A_CASE = 16,       /* likewise past this share of a case's limits */
    RUN_WORK = 8000000,        /* past this its remaining calls are dropped */
    DEPLOYMENT_WORK = 4000000, /* the most that one is charged, so that the calls keep a budget */
    BRIEF_SETTLING = 64,       /* blocks */
    LONGEST_BUSY_GAP = 5000,   /* likewise: a longer one ends early if relays are still pending */
    POOL_GROWTH = 1 << 18,     /* bytes, before the chain is made anew */
    LARGE_START = 1 << 20,     /* likewise */

    /* The verdict is then inconclusive at best, so such runs should soon use up the budget. */
    PENALTY_OF_LIMIT = 16,
};

/* A way to break it without a stand-in says the most. Of two equally short ones, the one nearer the
 * default schedule says more. */
static void breach(Rig *rig, size_t target, size_t moves) {
    unsigned liberty = liberties_rank(rig->ordering.liberties);
    if (target_is_built_in(&rig->setting->targets, target, BUILT_IN_ORDER_DEPENDENCE) &&
        rig->kept_liberty > liberty) {
        liberty = rig->kept_liberty;
    }
    size_t length = rig->had_stand_in ? MAX_MOVES + 1 + moves : moves;
    signals_claim(&rig->signals, (uint32_t)(FIRST_TARGET + target),
                  (uint32_t)((length * LIBERTY_RANKS + liberty) << SCORE_MOVE_BITS | moves));
    if (!rig->ready) {
        vec_push(&rig->broken_at_start, target);
    }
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
        const Property *property = monitor->violated.items[i];
        bool has_site = transaction && property->kind == PROPERTY_BUILT_IN;
        breach(rig,
               target_at(&rig->setting->targets, property,
                         has_site ? transaction->step->outcome->at : NO_SITE),
               rig->reached);
    }
    if (monitor->undefined) {
        breach(rig, target_undefined(&rig->setting->targets), rig->reached);
    }
    return !monitor->undefined && !monitor->spent;
}

static void add_work(Rig *rig, uint32_t root, uint64_t work) {
    rig->move_work[root] += work;
    rig->work += work;
}

static void count_transaction(Rig *rig, const Chain *chain, const Transaction *transaction,
                              uint32_t root) {
    const Step *step = transaction->step;
    const Function *function = step->tx->function;
    FunctionTotals *totals = &rig->totals.functions[function->index];
    (*(transaction->relay ? &totals->relays : &totals->calls))++;
    if (step->outcome->fault == FAULT_NONE) {
        totals->commits++;
        totals->unaided_commits += transaction->call && !rig->had_stand_in;
        rig->totals.effective += transaction->call && !function->read_only;
    } else {
        function_totals_fail(totals,
                             (Failures){step->outcome->at, step->outcome->fault,
                                        transaction->relay != NULL, step->outcome->message, 1});
    }
    add_work(rig, root, work_of_transaction(chain, &rig->signals));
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

/* A deployment, or a call of the scenario that leads to the starting point. */
static bool on_the_way(Rig *rig, const Chain *chain, const Transaction *transaction) {
    if (rig->setting->draws_deployments) {
        count_transaction(rig, chain, transaction, DEPLOYMENT);
        if (chain->status == CHAIN_RUNNING) {
            signals_note(&rig->signals, chain, transaction, DEPLOYMENT, NULL, 0);
        }
    }
    return !rig->monitor || chain->status != CHAIN_RUNNING ||
           check_properties(rig, chain, transaction);
}

static uint32_t move_of(const Rig *rig, const Transaction *transaction) {
    if (rig->sequence) {
        return transaction->call ? (uint32_t)(transaction->call - rig->calls) : NO_MOVE;
    }
    return transaction->step->tx->function == rig->base.deployment.function ? DEPLOYMENT : NO_MOVE;
}

static bool on_transaction(void *self, const Chain *chain, const Transaction *transaction) {
    Rig *rig = self;
    if (rig->recording) {
        recording_add(rig->recording, chain, transaction, move_of(rig, transaction));
    }
    if (!rig->sequence) {
        return on_the_way(rig, chain, transaction);
    }
    uint32_t root = 0;
    if (transaction->call) {
        root = move_of(rig, transaction);
        rig->reached = root < rig->reached ? rig->reached : root + 1;
        rig->called++;
        rig->heights[root] = chain->height;
        ordering_note_call(&rig->ordering, root);
    } else {
        root = ordering_note_relay(&rig->ordering, transaction->relay);
    }
    count_transaction(rig, chain, transaction, root);
    rig->totals.settlings += chain->outstanding == 0;
    if (chain->status != CHAIN_RUNNING ||
        fault_status(transaction->step->outcome->fault) == STATUS_LIMIT) {
        return true;
    }
    bool defined = check_properties(rig, chain, transaction);
    count_checks(rig, transaction, root);
    signals_note(&rig->signals, chain, transaction, root,
                 root == DEPLOYMENT ? NULL : rig->calls[root].function, rig->reached);
    bool overlong = is_overlong(rig, transaction);
    rig->totals.shortened += overlong;
    return defined && !overlong;
}

/* Whether it is checked at all. */
static bool count_built_in(Rig *rig, BuiltIn built_in, bool violated) {
    if (rig->setting->properties->items[built_in].allowed) {
        return false;
    }
    rig->totals.properties[built_in].checks++;
    rig->totals.properties[built_in].violations += violated;
    return true;
}

static void breach_at(Rig *rig, BuiltIn built_in, Position site, size_t moves) {
    breach(rig, target_at(&rig->setting->targets, &rig->setting->properties->items[built_in], site),
           moves);
}

static void judge_end(Rig *rig, size_t moves) {
    const Chain *chain = rig->chain;
    const Lockstep *lockstep = chain->lockstep;
    rig->settled = chain->status == CHAIN_RUNNING && chain->outstanding == 0;
    if ((rig->settled || chain->status == CHAIN_UNSETTLED) &&
        count_built_in(rig, BUILT_IN_RELAYS_SETTLE, !rig->settled) && !rig->settled) {
        breach(rig, BUILT_IN_RELAYS_SETTLE, moves);
    }
    if (deployment_fails_assertion(chain, rig->setting->properties)) {
        count_built_in(rig, BUILT_IN_ASSERTION, true);
        breach_at(rig, BUILT_IN_ASSERTION, chain->at, 0);
    }
    for (size_t i = 0; chain->status == CHAIN_VIOLATED && i < lockstep->violations.count; i++) {
        breach(rig,
               target_of_theorem(&rig->setting->targets, lockstep->violations.items[i].theorem),
               moves);
    }
}

static void begin_run(Rig *rig) {
    signals_begin(&rig->signals);
    rig->ordering.liberties = (Liberties){0};
    rig->reached = rig->called = 0;
    rig->work = rig->move_work[DEPLOYMENT] = 0;
    rig->had_stand_in = rig->limited = false;
}

static void reach_start(Rig *rig) {
    const Case *base = &rig->base;
    rig->broken_at_start.count = 0;
    rig->sequence = NULL;
    rig->monitor = NULL;
    rig->signals.lockstep = NULL;
    Chain *chain = rig->chain =
        chain_create(base, &(ChainOptions){.depth = case_depth(base, DEPTH_TRANSACTIONS),
                                           .calls_are_drawn = true,
                                           .tally = &rig->totals.tally,
                                           .observer = &rig->observer,
                                           .listener = {rig, on_transaction},
                                           .stop = rig->stop});
    if (chain->status == CHAIN_RUNNING) {
        rig->monitor = monitor_create(rig->setting->properties, chain, rig->totals.properties);
        rig->monitor->evaluator->watcher = signals_watcher(&rig->signals);
        bool defined = check_properties(rig, chain, NULL);
        signals_note_start(&rig->signals);
        if (!defined) {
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
    signals_init(&rig->signals, &rig->totals.coverage, target_count(&setting->targets));
    rig->observer = signals_observer(&rig->signals, setting->constants.allocates);
    rig->base = setting->base;
    begin_run(rig);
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
        vec_free(&rig->differing);
        vec_free(&rig->broken_at_start);
        vec_free(&rig->deployed_with);
        free(rig);
    }
}

static void start_again_uncounted(Rig *rig) {
    Totals counted = totals_for(rig->setting->properties);
    totals_move(&counted, &rig->totals);
    drop_chain(rig);
    begin_run(rig);
    reach_start(rig);
    totals_clear(&rig->totals);
    totals_move(&rig->totals, &counted);
    totals_free(&counted);
}

/* A pool only grows. */
void rig_refresh(Rig *rig) {
    size_t growth = pool_bytes(rig->chain->lockstep->pool) - rig->start_bytes;
    if (rig->ready && growth >= POOL_GROWTH + 4 * rig->start_bytes) {
        start_again_uncounted(rig);
    }
}

static bool is_deployed_with(const Rig *rig, const Call *deployment) {
    const Call *own = &rig->base.deployment;
    return word_equal(own->from, deployment->from) &&
           word_equal(call_value(own), call_value(deployment)) &&
           packed_equal(own->arguments, deployment->arguments);
}

void rig_reset_deployment(Rig *rig) {
    if (!is_deployed_with(rig, &rig->setting->base.deployment)) {
        rig->base.deployment = rig->setting->base.deployment;
        start_again_uncounted(rig);
    }
}

bool rig_start_is_large(const Rig *rig) {
    return rig->start_bytes > LARGE_START;
}

static uint64_t settle_briefly(Chain *chain, const Scheduler *scheduler, uint64_t most) {
    uint64_t blocks = 0;
    while (chain->outstanding && blocks < most && chain_block(chain, NULL, 0, scheduler)) {
        blocks++;
    }
    return blocks;
}

/* Returns how many empty blocks have passed, which may be fewer than were wanted. Room is left for
 * every short gap, so that a sequence which has run takes the same blocks again. */
static uint64_t pass_time(Chain *chain, const Scheduler *scheduler, uint64_t wanted) {
    uint64_t latest = MAX_TOTAL_WAIT - (uint64_t)(MAX_MOVES + 1) * (LONGEST_BUSY_GAP + 1);
    uint64_t room = LONGEST_BUSY_GAP + (chain->height < latest ? latest - chain->height : 0);
    wanted = wanted < room ? wanted : room;
    uint64_t passed = wanted > LONGEST_BUSY_GAP
                          ? settle_briefly(chain, scheduler, 4 * (uint64_t)BRIEF_SETTLING)
                          : 0;
    if (passed && chain->outstanding) {
        return passed;
    }
    chain_wait(chain, wanted - passed, scheduler);
    return wanted;
}

static void run_blocks(Rig *rig, Sequence *sequence, const Scheduler *scheduler) {
    Move *moves = sequence->moves.items;
    for (size_t first = 0, end = 0; first < sequence->moves.count; first = end) {
        uint64_t own = first > 0;
        uint64_t *gap = &moves[first].gap;
        if (*gap > own) {
            *gap = own + (*gap == GAP_SETTLE ? settle_briefly(rig->chain, scheduler, BRIEF_SETTLING)
                                             : pass_time(rig->chain, scheduler, *gap - own));
        }
        do {
            rig->calls[end] = move_call(&moves[end]);
            rig->had_stand_in |= move_is_stand_in(&rig->setting->senders, &moves[end]);
        } while (++end < sequence->moves.count && moves[end].gap == 0);
        chain_block(rig->chain, rig->calls + first, end - first, scheduler);
    }
}

static void count_work(Rig *rig, const Sequence *sequence) {
    rig->work += work_of_run(rig->chain, rig->ordering.blocks) + (rig->ready ? rig->start_work : 0);
    for (size_t place = 0; place < sequence_call_count(sequence); place++) {
        size_t move = sequence_call_number(sequence, place);
        const Function *function = sequence_move(sequence, move)->call.function;
        Effort effort = effort_of_move(sequence, move, rig->move_work[move]);
        effort_add(&rig->totals.functions[function->index].effort, effort);
        if (rig->efforts) {
            effort_add(&rig->efforts[function->index], effort);
        }
    }
    rig->totals.work += rig->work * (rig->limited ? PENALTY_OF_LIMIT : 1);
    rig->totals.cases++;
    rig->totals.deployed += rig->ready;
    rig->totals.limited += rig->limited;
}

/* Brings the chain to the start of a sequence with this deployment, if it can be deployed. */
static void return_to_start(Rig *rig, const Call *deployment) {
    Call *own = &rig->base.deployment;
    if (!deployment->function ||
        (rig->ready && !rig->recording && is_deployed_with(rig, deployment))) {
        chain_rewind(rig->chain);
        monitor_rewind(rig->monitor);
        for (size_t i = 0; deployment->function && i < rig->broken_at_start.count; i++) {
            breach(rig, rig->broken_at_start.items[i], 0);
        }
        return;
    }
    drop_chain(rig);
    rig->deployed_with.count = 0;
    pack_bytes(&rig->deployed_with, deployment->arguments.bytes, deployment->arguments.size);
    rig->deployed_value = call_value(deployment);
    own->value = deployment->value ? &rig->deployed_value : NULL;
    own->from = deployment->from;
    own->arguments = packer_view(&rig->deployed_with);
    reach_start(rig);
    rig->move_work[DEPLOYMENT] = rig->work < DEPLOYMENT_WORK ? rig->work : DEPLOYMENT_WORK;
    rig->work = rig->move_work[DEPLOYMENT] + work_of_deploying(rig->chain);
}

static void run_moves(Rig *rig, Sequence *sequence, bool whole) {
    Chain *chain = rig->chain;
    rig->property_effort = rig->monitor->evaluator->effort;
    rig->full_credit = chain->lockstep->full_credit = MAX_FULL_EFFORT / RUNS_IN_A_CASE;
    rig->monitor->allowance =
        rig->monitor->evaluator->recounting + MAX_PROPERTY_EFFORT / RUNS_IN_A_CASE;
    rig->sequence = sequence;
    Scheduler scheduler = ordering_scheduler(&rig->ordering);
    run_blocks(rig, sequence, &scheduler);
    if (rig->patient) {
        chain_settle(chain, &scheduler);
    } else {
        settle_briefly(chain, &scheduler, BRIEF_SETTLING);
    }
    monitor_halt(rig->monitor, chain);
    if (whole) {
        chain_finish(chain);
    }
    rig->limited = chain->status == CHAIN_LIMIT;
    judge_end(rig, sequence->moves.count);
}

void rig_run(Rig *rig, Sequence *sequence, bool whole) {
    begin_run(rig);
    if (!rig_can_run(rig)) {
        return;
    }
    senders_conform(&rig->setting->senders, rig->stand_ins, sequence);
    memset(rig->move_work, 0, sequence->moves.count * sizeof(uint64_t));
    return_to_start(rig, &sequence->deployment.call);
    ordering_begin(&rig->ordering, rig->chain, sequence, rig->setting->freedom);
    if (rig->ready) {
        run_moves(rig, sequence, whole);
    } else {
        sequence->moves.count = 0;
    }
    count_work(rig, sequence);
}

bool rig_may_depend_on_order(const Rig *rig) {
    return rig->settled && rig->ordering.liberties.had_choice && !rig->ordering.liberties.held &&
           !rig->ordering.liberties.early &&
           !rig->setting->properties->items[BUILT_IN_ORDER_DEPENDENCE].allowed;
}

void rig_keep_settlement(Rig *rig) {
    rig->kept_liberty = liberties_rank(rig->ordering.liberties);
    rig->kept_height = rig->ordering.last_call_height;
    settlement_take(&rig->settlements[0], &rig->chain->lockstep->view, rig->start);
}

/* Another order may keep relays pending for longer, and so cut a long gap short. */
void rig_compare_settlements(Rig *rig) {
    if (!rig->settled || rig->ordering.last_call_height != rig->kept_height) {
        return;
    }
    Variables *differing = &rig->differing;
    settlement_take(&rig->settlements[1], &rig->chain->lockstep->view, rig->start);
    settlements_compare(&rig->settlements[0], &rig->settlements[1], rig->chain->lockstep->pool,
                        rig->setting->properties, differing);
    count_built_in(rig, BUILT_IN_ORDER_DEPENDENCE, differing->count > 0);
    for (size_t i = 0; i < differing->count; i++) {
        breach_at(rig, BUILT_IN_ORDER_DEPENDENCE, differing->items[i]->at,
                  rig->sequence->moves.count);
    }
}
