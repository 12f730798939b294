/* The relay rules. There are no labels here: the statement itself writes into the mempools. */
#include "original/relays.h"

#include "original/expressions.h"
#include "original/objects.h"

/* E[[(sigma, exp)]] -tau-> (sigma, v): the evaluation sends nothing and changes nothing. */
OUT_OF_LINE static bool evaluate_silently(Run *run, const Stmt *statement, Rule rule,
                                          const Expr *expr, Word *out) {
    Scratch *scratch = run->scratch;
    size_t relays_before = run->relay_statements;
    size_t copied = probe_words(run->runners[0].stack);
    if (!succeeds(run, meter_stack_work(&run->meter, copied), statement->at)) {
        return false;
    }
    for (unsigned i = 0; i < run->runner_count; i++) {
        vec_push(&scratch->probes, probe_begin(writable_store(run), run->runners[i].stack));
    }
    bool evaluated = original_evaluate(run, expr, out);
    bool unchanged = true;
    for (unsigned i = 0; i < run->runner_count; i++) {
        unchanged = probe_end(&scratch->probes.items[--scratch->probes.count]) && unchanged;
    }
    if (!evaluated) {
        return false;
    }
    if (!unchanged) {
        return stuck(run, rule,
                     "E[[(sigma, exp)]] -> (sigma, v): a relay's target and arguments must leave "
                     "the state as it is",
                     statement->at);
    }
    if (run->relay_statements != relays_before) {
        return stuck(run, rule,
                     "E[[(sigma, exp)]] -tau-> (sigma, v): a relay's target and arguments must "
                     "send no relay",
                     statement->at);
    }
    return true;
}

IN_LINE bool evaluate_operand(Run *run, const Stmt *statement, Rule rule, const Expr *expr,
                              Word *out) {
    return !repaired(run, REPAIR_OPERAND_EFFECTS) && probe_is_needed(expr)
               ? evaluate_silently(run, statement, rule, expr, out)
               : evaluate_often_leaf(run, expr, out);
}

/* idf(v_1, ..., v_t), for `who`; or NULL. Packing makes the arguments deep copies. */
IN_LINE const Tx *make_relay(Run *run, const Stmt *statement, Rule rule, Word who) {
    const Invocation *call = &statement->relay.call;
    Scratch *scratch = run->scratch;
    Word values[MAX_ARITY];
    for (size_t i = 0; i < call->arguments.count; i++) {
        if (!evaluate_operand(run, statement, rule, call->arguments.items[i], &values[i])) {
            return NULL;
        }
    }
    scratch->arguments.count = 0;
    for (size_t i = 0; i < call->arguments.count; i++) {
        const Type *type = call->function->parameters.items[i]->shape.type;
        Fault fault =
            memory_pack(leading_memory(run), &run->meter, type, values[i], &scratch->arguments);
        if (!succeeds(run, fault, statement->at)) {
            return NULL;
        }
    }
    return tx_make(run->environment->pool, call->function, who, packer_view(&scratch->arguments));
}

static bool charge_delivery(Run *run, const Stmt *statement, unsigned mempools) {
    return succeeds(run, meter_writes(&run->meter, mempools), statement->at);
}

IN_LINE void record_relay(const Run *run, Component to, const Tx *tx) {
    if (RECORDING) {
        recorder_relay(run->recorder, to, tx);
    }
}

/* Omega' = Omega U {tx}: a union of sets as printed, and of multisets when repaired. */
IN_LINE void deliver(const Run *run, Bag *mempool, const Tx *tx) {
    if (repaired(run, REPAIR_MULTISETS) || !bag_contains(mempool, tx)) {
        bag_add(mempool, tx);
    }
}

/* RELa from an address or engine function, and RELag from a global one: a relay to one address.
 *   top(M_i).scope    Lambda_scope(idf) = address    E[[exp]] = (r, j)    E[[exp_l]] = v_l
 *   Omega_r' = Omega_r U {(address, j, idf(v_1, ..., v_t))} */
static bool relay_to_address(Run *run, const Stmt *statement) {
    Rule rule = run->joint ? RULE_REL_AG : RULE_REL_A;
    Word target;
    if (!evaluate_operand(run, statement, rule, statement->relay.target, &target)) {
        return false;
    }
    const Tx *tx = make_relay(run, statement, rule, target);
    if (!tx || !charge_delivery(run, statement, 1)) {
        return false;
    }
    Component receiver = engine_of(target, run->config->n);
    record_relay(run, receiver, tx);
    deliver(run, run->config->engines[receiver - 1].mempool.local, tx);
    return conclude(run, rule);
}

/* RELs from an address or engine function, and RELsg from a global one: a relay to every engine.
 *   top(M_i).scope    Lambda_scope(idf) = engine    E[[exp_l]] = v_l
 *   Omega_r' = Omega_r U {(engine, idf(v_1, ..., v_t))}, 1 <= r <= n */
OUT_OF_LINE static bool relay_to_engines(Run *run, const Stmt *statement) {
    Rule rule = run->joint ? RULE_REL_SG : RULE_REL_S;
    const Tx *tx = make_relay(run, statement, rule, word_of(0));
    if (!tx || !charge_delivery(run, statement, run->config->n)) {
        return false;
    }
    for (unsigned r = 0; r < run->config->n; r++) {
        record_relay(run, r + 1, tx);
        deliver(run, run->config->engines[r].mempool.local, tx);
    }
    return conclude(run, rule);
}

/*   E[[exp_l]] = v_l    Omega_r' = Omega_r U {(global, idf(v_1, ..., v_t))}, 1 <= r <= n */
OUT_OF_LINE static bool broadcast_global_relay(Run *run, const Stmt *statement, Rule rule) {
    const Tx *tx = make_relay(run, statement, rule, word_of(0));
    if (!tx || !charge_delivery(run, statement, run->config->n)) {
        return false;
    }
    record_relay(run, GLOBAL, tx);
    for (unsigned r = 0; r < run->config->n; r++) {
        deliver(run, run->config->engines[r].mempool.global, tx);
    }
    return conclude(run, rule);
}

/* RELg1: an address function sends a global relay, into all n mempools.
 *   Lambda_scope(idf) = global    top(M_i).scope = (address, j) */
static bool relay_to_global_from_address(Run *run, const Stmt *statement) {
    return broadcast_global_relay(run, statement, RULE_REL_G1);
}

/* RELg2: an engine function does.
 *   Lambda_scope(idf) = global    top(M_i).scope = engine */
static bool relay_to_global_from_engine(Run *run, const Stmt *statement) {
    return broadcast_global_relay(run, statement, RULE_REL_G2);
}

/* RELgg: a global function does, once for all its runners. The printed rules have no such case.
 *   Lambda_scope(idf) = global    top(M_i).scope = global, for every i */
static bool relay_to_global_from_global(Run *run, const Stmt *statement) {
    if (!repaired(run, REPAIR_GLOBAL_RELAY)) {
        return stuck(run, RULE_REL_G1,
                     "top(M).scope = (address, j): no rule lets a global function relay to global",
                     statement->at);
    }
    return broadcast_global_relay(run, statement, RULE_REL_GG);
}

static bool apply_relay_rule(Run *run, const Stmt *statement) {
    switch (statement->relay.kind) {
    case RELAY_TO_KEY:
        return relay_to_address(run, statement);
    case RELAY_TO_ENGINES:
        return relay_to_engines(run, statement);
    case RELAY_TO_GLOBAL:
        if (run->joint) {
            return relay_to_global_from_global(run, statement);
        }
        return scope_is_keyed(top_frame(run)->scope) ? relay_to_global_from_address(run, statement)
                                                     : relay_to_global_from_engine(run, statement);
    }
    __builtin_unreachable();
}

Flow original_execute_relay(Run *run, const Stmt *statement) {
    run->relay_statements++;
    return next_if(apply_relay_rule(run, statement));
}
