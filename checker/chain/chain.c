#include "checker/chain/chain.h"

#include <string.h>

#include "checker/chain/assembly.h"
#include "checker/chain/delivery.h"
#include "checker/chain/early.h"
#include "checker/chain/halt.h"
#include "checker/chain/prefetch.h"
#include "checker/system/memory.h"

bool chain_halt(Chain *chain, ChainStatus status, Position at, const char *format, ...) {
    chain->status = status;
    chain->at = at;
    text_clear(&chain->reason);
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&chain->reason, format, arguments);
    va_end(arguments);
    return false;
}

static bool violated(Chain *chain) {
    chain->status = CHAIN_VIOLATED;
    return false;
}

/* The next transaction may double a table, and have millions of writes to undo and to tell, so
 * there must be room for that. This is asked seldom, since it takes time. */
static bool fits_in_memory(Chain *chain, Position at) {
    enum {
        EFFORT_BETWEEN_LOOKS = 1 << 18,
        BYTES_OF_ANY_MACHINE = 32 << 20,
        BYTES_OF_A_LARGE_STEP = 256 << 20
    };
    if (chain->effort - chain->assembly->effort_weighed < EFFORT_BETWEEN_LOOKS) {
        return true;
    }
    chain->assembly->effort_weighed = chain->effort;
    size_t held = lockstep_bytes(chain->lockstep);
    if (held >> 20 > MAX_RUN_MEBIBYTES) {
        return chain_halt(chain, CHAIN_LIMIT, at,
                          "the run's state and history take more than %d MiB, which is the limit",
                          MAX_RUN_MEBIBYTES);
    }
    return held < BYTES_OF_ANY_MACHINE ||
           (held < memory_of_machine() / 2 && memory_has_room(held + BYTES_OF_A_LARGE_STEP)) ||
           chain_halt(chain, CHAIN_LIMIT, at,
                      "the run's state and history take %zu MiB, which is the limit here: the "
                      "process may not have as much again",
                      held >> 20);
}

static bool may_go_on(Chain *chain) {
    const Step *step = &chain->lockstep->step;
    Position at = step->tx->function->at;
    if (fault_status(step->outcome->fault) == STATUS_LIMIT) {
        return chain_halt(chain, CHAIN_LIMIT, step->outcome->at, "%s",
                          fault_describe(step->outcome->fault));
    }
    if (chain->outstanding > MAX_PENDING_RELAYS) {
        return chain_halt(chain, CHAIN_LIMIT, at,
                          "more than %d relays are pending, which is the limit",
                          MAX_PENDING_RELAYS);
    }
    if (pool_bytes(chain->lockstep->pool) > MAX_POOL_BYTES) {
        return chain_halt(
            chain, CHAIN_LIMIT, at,
            "the run's cells and transactions take more than %d MiB, which is the limit",
            MAX_POOL_BYTES >> 20);
    }
    if (!fits_in_memory(chain, at)) {
        return false;
    }
    if (chain->credit < 0) {
        return chain_halt(chain, CHAIN_LIMIT, at, "the limit on the steps of %s was reached",
                          chain->subject->kind == CASE_BARE ? "a bare contract's workload"
                                                            : "a case's relays");
    }
    if (chain->lockstep->full_credit < 0) {
        return chain_halt(chain, CHAIN_LIMIT, at, REASON_FULL_EFFORT);
    }
    if (chain->options.budget && chain->transactions > chain->options.budget) {
        return chain_halt(chain, CHAIN_LIMIT, at, "the case runs more than %llu transactions",
                          (unsigned long long)chain->options.budget);
    }
    if (chain->options.stop && atomic_load_explicit(chain->options.stop, memory_order_relaxed)) {
        chain->status = CHAIN_INTERRUPTED;
        return false;
    }
    return true;
}

/* After any step: keeps the books, and tells the listener. A limit outranks its wish to stop. */
static bool conclude_step(Chain *chain, const Transaction *transaction, bool holds) {
    const Listener *listener = &chain->options.listener;
    if (holds) {
        assembly_post(chain, transaction);
    } else {
        violated(chain);
    }
    bool wanted =
        !listener->transaction || listener->transaction(listener->self, chain, transaction);
    if (!holds || !may_go_on(chain)) {
        return false;
    }
    if (!wanted) {
        chain->status = CHAIN_STOPPED;
    }
    return wanted;
}

/* A file's own calls bound their time, and earn some for their relays. Nobody asked for a bare
 * contract's calls, so they pay as relays do. */
static void charge(Chain *chain, const Transaction *transaction) {
    enum { EFFORT_OF_CHECKS = 16, EFFORT_OF_CHECKS_PER_ENGINE = 16 };
    size_t effort = transaction->step->outcome->effort + EFFORT_OF_CHECKS +
                    (size_t)EFFORT_OF_CHECKS_PER_ENGINE * transaction->step->engines_compared;
    chain->effort += effort;
    bool earns = transaction->call && chain->subject->kind != CASE_BARE;
    chain->credit += earns ? RELAY_EFFORT_PER_CALL : -(int64_t)effort;
    if (earns && !chain->options.calls_are_drawn) {
        lockstep_refund(chain->lockstep);
    }
}

static bool run_transaction(Chain *chain, Component component, const Pending *relay,
                            const Call *call) {
    Lockstep *lockstep = chain->lockstep;
    uint64_t *counts = chain->options.tally->transactions;
    Transaction transaction = {++chain->transactions, &lockstep->step, call, relay};
    if (relay) {
        chain->outstanding--;
        chain->assembly->relayed_since_user++;
        counts[COUNT_RELAYED]++;
    } else {
        chain->assembly->last_user_block = chain->height;
        chain->assembly->relayed_since_user = 0;
        counts[COUNT_USER]++;
        lockstep->full_credit += FULL_EFFORT_PER_CALL;
    }
    bool holds = lockstep_step(lockstep, component) &&
                 lockstep_derive(lockstep, &chain->assembly->derivation);
    Status status = fault_status(lockstep->step.outcome->fault);
    counts[COUNT_REVERTED] += status == STATUS_REVERT;
    counts[COUNT_STUCK] += status == STATUS_STUCK;
    charge(chain, &transaction);
    return conclude_step(chain, &transaction, holds);
}

static bool run_next(Chain *chain, Component component) {
    Lane *lane = &chain->assembly->lanes[component];
    size_t place = lane->done++;
    chain->assembly->left--;
    return place < lane->due.count
               ? run_transaction(chain, component, &lane->due.items[place], NULL)
               : run_transaction(chain, component, NULL,
                                 lane->calls.items[place - lane->due.count]);
}

/* Who says which relays run early in one block. */
typedef struct {
    const Scheduler *scheduler;
    const EarlyRun *next, *end; /* as the schedule lists them */
    uint64_t before;            /* how many transactions had run as the block began */
} EarlyRuns;

static bool may_run_early(const EarlyRuns *runs) {
    return runs->next != runs->end || (runs->scheduler && runs->scheduler->early);
}

static bool next_early(const Chain *chain, EarlyRuns *runs, EarlyRun *run) {
    *run = (EarlyRun){.after = (uint32_t)(chain->transactions - runs->before)};
    if (runs->scheduler->early) {
        return runs->scheduler->early(runs->scheduler->self, chain, run);
    }
    while (runs->next != runs->end && runs->next->after <= run->after) {
        if (early_relay(chain, *runs->next++)) {
            *run = runs->next[-1];
            return true;
        }
    }
    return false;
}

static bool run_early(Chain *chain, EarlyRuns *runs) {
    EarlyRun run;
    while (may_run_early(runs) && next_early(chain, runs, &run)) {
        Posted posted = *early_relay(chain, run);
        if (!early_admit(chain, run)) {
            return violated(chain);
        }
        if (!run_transaction(chain, posted.to, &posted.relay, NULL)) {
            return false;
        }
    }
    return true;
}

static bool has_the_pairs(Chain *chain) {
    enum { TRANSACTIONS_IN_A_STRETCH = 64 };
    Assembly *assembly = chain->assembly;
    atomic_uint_fast64_t *taken = chain->options.sharing.taken;
    uint64_t stretch = chain->transactions / TRANSACTIONS_IN_A_STRETCH + 1;
    if (taken && stretch != assembly->stretch) {
        /* If this fails, the other chain has been here, since both meet the same stretches. */
        uint_fast64_t previous = assembly->stretch;
        assembly->stretch_is_own = atomic_compare_exchange_strong(taken, &previous, stretch);
        assembly->stretch = stretch;
    }
    return !taken || assembly->stretch_is_own;
}

/* Pairs a turn with the next that is another engine's. A violation shows when the step is judged.
 */
static void check_commutativity(Chain *chain, size_t turn, size_t *partner, bool in_a_row) {
    const Component *turns = chain->assembly->turns.items;
    size_t count = chain->assembly->turns.count;
    while (*partner < count && (*partner <= turn || turns[*partner] == turns[turn])) {
        ++*partner;
    }
    if (*partner == count) {
        return;
    }
    if (!has_the_pairs(chain)) {
        lockstep_leave_pair(chain->lockstep);
    } else if (*partner == turn + 1 && in_a_row) {
        lockstep_foresee(chain->lockstep, turns[turn], turns[*partner]);
    } else {
        lockstep_commute(chain->lockstep, turns[turn], turns[*partner]);
    }
}

bool chain_block(Chain *chain, const Call *calls, size_t count, const Scheduler *scheduler) {
    if (chain->status != CHAIN_RUNNING) {
        return false;
    }
    Assembly *assembly = chain->assembly;
    lockstep_set_height(chain->lockstep, ++chain->height);
    const BlockSchedule *schedule =
        scheduler ? scheduler->next(scheduler->fixed, scheduler->self, chain, count) : NULL;
    delivery_note_mempools(chain);
    if (!assemble_block(chain, calls, count, schedule) ||
        !delivery_check_block(chain, count, scheduler, schedule)) {
        return violated(chain);
    }
    EarlyRuns early = {.scheduler = scheduler, .before = chain->transactions};
    if (schedule && schedule->early.count) {
        early.next = schedule->early.items;
        early.end = early.next + schedule->early.count;
    }
    while (lane_left(&assembly->lanes[GLOBAL])) {
        if (!run_next(chain, GLOBAL) || !run_early(chain, &early)) {
            return false;
        }
    }
    size_t partner = 0;
    for (size_t turn = 0; turn < assembly->turns.count; turn++) {
        prefetch_for(chain->lockstep, assembly->turns.items[turn]);
        check_commutativity(chain, turn, &partner, !may_run_early(&early));
        if (!run_next(chain, assembly->turns.items[turn]) || !run_early(chain, &early)) {
            return false;
        }
    }
    assembly_deliver(chain);
    return lockstep_conclude(chain->lockstep, &assembly->derivation) || violated(chain);
}

bool chain_wait(Chain *chain, uint64_t blocks, const Scheduler *scheduler) {
    while (blocks && chain->outstanding && chain_block(chain, NULL, 0, scheduler)) {
        blocks--;
    }
    if (chain->status != CHAIN_RUNNING) {
        return false;
    }
    chain->height += blocks;
    return true;
}

static bool run_alone(Chain *chain, const Function *function, Component component,
                      Packed arguments) {
    Lockstep *lockstep = chain->lockstep;
    Assembly *assembly = chain->assembly;
    Call call = chain->subject->deployment;
    call.function = function;
    call.arguments = arguments;
    const Tx *tx = call_transaction(lockstep->pool, &call);
    components_add(&assembly->busy, component);
    assembly->programs[component] = program_of(&assembly->arena, &tx, 1);
    lockstep_load(lockstep, assembly->programs, NULL);
    assembly->programs[component] = (Program){0};
    if (!lockstep_begin_block(lockstep)) {
        return violated(chain);
    }
    Transaction transaction = {.step = &lockstep->step};
    if (!conclude_step(chain, &transaction, lockstep_step(lockstep, component))) {
        return false;
    }
    const Outcome *outcome = lockstep->step.outcome;
    return outcome->fault == FAULT_NONE ||
           chain_halt(chain, CHAIN_UNDEPLOYED, outcome->at,
                      "the contract cannot be deployed: %s%s%s", fault_describe(outcome->fault),
                      outcome->message ? ": " : "", outcome->message ? outcome->message : "");
}

static bool deploy(Chain *chain) {
    const Case *subject = chain->subject;
    const Contract *contract = subject->contract;
    const Call *construction = &subject->deployment;
    if (!lockstep_holds(chain->lockstep)) {
        return violated(chain);
    }
    if (contract->global_initialiser &&
        !run_alone(chain, contract->global_initialiser, GLOBAL, (Packed){0})) {
        return false;
    }
    for (Component i = 1; contract->engine_initialiser && i <= subject->engines; i++) {
        if (!run_alone(chain, contract->engine_initialiser, i, (Packed){0})) {
            return false;
        }
    }
    Call call = {.function = contract->constructor, .from = construction->from};
    return !call.function ||
           run_alone(chain, call.function, call_component(&call, subject->engines),
                     construction->arguments);
}

Chain *chain_create(const Case *subject, const ChainOptions *options) {
    Chain *chain = allocate(1, sizeof *chain);
    chain->subject = subject;
    chain->options = *options;
    chain->credit = MAX_RELAY_EFFORT;
    chain->pending = allocate(subject->engines + 1, sizeof *chain->pending);
    chain->assembly = assembly_create(subject->engines);
    chain->lockstep =
        lockstep_create(&(LockstepOptions){.contract = subject->contract,
                                           .addresses = &subject->addresses,
                                           .reading = subject->reading,
                                           .engines = subject->engines,
                                           .depth = options->depth,
                                           .checks_derivations = options->checks_derivations,
                                           .pairs_only = options->sharing.pairs_only,
                                           .passes_spent = options->passes_spent,
                                           .tally = options->tally,
                                           .recorders = options->recorders,
                                           .observer = options->observer});
    Tally before = *options->tally;
    if (deploy(chain)) {
        assembly_deliver(chain);
        lockstep_set_state(chain->lockstep, subject->state);
    }
    if (chain->status != CHAIN_VIOLATED) {
        memcpy(options->tally->checks, before.checks, sizeof before.checks);
        memcpy(options->tally->nontrivial, before.nontrivial, sizeof before.nontrivial);
    }
    return chain;
}

void chain_destroy(Chain *chain) {
    unsigned engines = chain->subject->engines;
    snapshot_drop(&chain->assembly->saved, chain);
    assembly_destroy(chain->assembly, engines);
    for (Component c = GLOBAL; c <= engines; c++) {
        vec_free(&chain->pending[c]);
    }
    free(chain->pending);
    lockstep_destroy(chain->lockstep);
    text_free(&chain->reason);
    free(chain);
}

bool chain_finish(Chain *chain) {
    return (chain->status != CHAIN_VIOLATED && lockstep_compare_whole(chain->lockstep) &&
            (chain->status != CHAIN_RUNNING || delivery_check_rest(chain))) ||
           violated(chain);
}
