/* Relay statements. They reach no mempool: each adds to the component's label. */
#include "compositional/component.h"
#include "lang/store/probe.h"

/* E[[(sigma, exp)]] ->tau (sigma, v), for the target or an argument; v goes on the operands.
 * The repair operand-effects lets the evaluation have effects. */
static bool yield_operand(Running *run, Rule rule, const Stmt *statement, const Expr *operand) {
    if (has_repair(run, REPAIR_OPERAND_EFFECTS) || !probe_is_needed(operand)) {
        return component_yield(run, operand);
    }
    if (!succeeds(run, meter_stack_work(&run->meter, probe_words(run->stack)), statement->at)) {
        return false;
    }
    size_t relays_before = run->relay_statements;
    Probe probe = probe_begin(own_store(run), run->stack);
    bool evaluated = component_yield(run, operand);
    bool unchanged = probe_end(&probe);
    if (!evaluated) {
        return false;
    }
    if (!unchanged) {
        return stuck(run, rule,
                     "E[[(sigma, exp)]] -> (sigma, v): the target or an argument changes the state",
                     statement->at);
    }
    return run->relay_statements == relays_before ||
           stuck(run, rule,
                 "E[[(sigma, exp)]] ->tau (sigma, v): the target or an argument sends a relay",
                 statement->at);
}

static bool pack_arguments(Running *run, const Stmt *statement, size_t first) {
    Locals parameters = statement->relay.call.function->parameters;
    Packer *packer = &run->scratch->arguments;
    packer->count = 0;
    for (size_t i = 0; i < parameters.count; i++) {
        Fault fault = memory_pack(&run->stack->memory, &run->meter, parameters.items[i]->shape.type,
                                  *operand_at(run, first + i), packer);
        if (!succeeds(run, fault, statement->at)) {
            return false;
        }
    }
    return true;
}

/* idf(v_1, ..., v_t), for the key `who`. NULL if a premise fails. */
static const Tx *make_relay(Running *run, Rule rule, const Stmt *statement, Word who) {
    const Invocation *call = &statement->relay.call;
    size_t first = operand_count(run);
    for (size_t i = 0; i < call->arguments.count; i++) {
        if (!yield_operand(run, rule, statement, call->arguments.items[i])) {
            return NULL;
        }
    }
    if (!pack_arguments(run, statement, first)) {
        return NULL;
    }
    drop_operands_from(run, first);
    return tx_make(run->environment->pool, call->function, who,
                   packer_view(&run->scratch->arguments));
}

static bool emit_to(Running *run, const Stmt *statement, Component to, const Tx *tx) {
    size_t mempools = to == GLOBAL ? run->environment->engines : 1;
    if (!succeeds(run, meter_writes(&run->meter, mempools), statement->at)) {
        return false;
    }
    if (RECORDS) {
        recorder_relay(run->environment->recorder, to, tx);
    }
    compositional_label_add(run->sent, &run->scratch->index, run->environment->reading,
                            (Sent){to, tx});
    return true;
}

static bool send_to_key(Running *run, Rule rule, const Stmt *statement) {
    size_t first = operand_count(run);
    if (!yield_operand(run, rule, statement, statement->relay.target)) {
        return false;
    }
    Word key = *operand_at(run, first);
    drop_operands_from(run, first);
    const Tx *tx = make_relay(run, rule, statement, key);
    return tx && emit_to(run, statement, engine_of(key, run->environment->engines), tx) &&
           conclude(run, rule);
}

static bool send_to_engines(Running *run, Rule rule, const Stmt *statement) {
    const Tx *tx = make_relay(run, rule, statement, word_of(0));
    if (!tx) {
        return false;
    }
    for (Component engine = 1; engine <= run->environment->engines; engine++) {
        if (!emit_to(run, statement, engine, tx)) {
            return false;
        }
    }
    return conclude(run, rule);
}

static bool send_to_global(Running *run, Rule rule, const Stmt *statement) {
    const Tx *tx = make_relay(run, rule, statement, word_of(0));
    return tx && emit_to(run, statement, GLOBAL, tx) && conclude(run, rule);
}

/* RELAYal: an engine relays to an address.
 *   top(M_i).scope != global    Lambda_scope(idf) = address    E[[exp]] = (r, j)
 *   E[[exp_l]] = v_l    omega_r = {(address, j, idf(v_1, ..., v_t))} */
static bool relay_address_from_local(Running *run, const Stmt *statement) {
    return send_to_key(run, RULE_RELAYal, statement);
}

/* RELAYag: the global component relays to an address.
 *   top(M_G).scope = global    Lambda_scope(idf) = address    E[[exp]] = (r, j)
 *   E[[exp_l]] = v_l    omega_r = {(address, j, idf(v_1, ..., v_t))} */
static bool relay_address_from_global(Running *run, const Stmt *statement) {
    return send_to_key(run, RULE_RELAYag, statement);
}

/* RELAYsl: an engine relays to every engine.
 *   top(M_i).scope != global    Lambda_scope(idf) = engine    E[[exp_l]] = v_l
 *   omega_i = {(engine, idf(v_1, ..., v_t))}, 1 <= i <= n */
static bool relay_engines_from_local(Running *run, const Stmt *statement) {
    return send_to_engines(run, RULE_RELAYsl, statement);
}

/* RELAYsg: the global component relays to every engine.
 *   top(M_G).scope = global    Lambda_scope(idf) = engine    E[[exp_l]] = v_l
 *   omega_i = {(engine, idf(v_1, ..., v_t))}, 1 <= i <= n */
static bool relay_engines_from_global(Running *run, const Stmt *statement) {
    return send_to_engines(run, RULE_RELAYsg, statement);
}

/* RELAYgl1: an address function relays to the global component.
 *   Lambda_scope(idf) = global    top(M_i).scope = (address, j)    E[[exp_l]] = v_l
 *   omega_G = {(global, idf(v_1, ..., v_t))} */
static bool relay_global_from_address(Running *run, const Stmt *statement) {
    return send_to_global(run, RULE_RELAYgl1, statement);
}

/* RELAYgl2: an engine function relays to the global component.
 *   Lambda_scope(idf) = global    top(M_i).scope = engine    E[[exp_l]] = v_l
 *   omega_G = {(global, idf(v_1, ..., v_t))} */
static bool relay_global_from_engine(Running *run, const Stmt *statement) {
    return send_to_global(run, RULE_RELAYgl2, statement);
}

/* RELAYgg: the global component relays to itself. It is the repair global-relay.
 *   Lambda_scope(idf) = global    top(M_G).scope = global    E[[exp_l]] = v_l
 *   omega_G = {(global, idf(v_1, ..., v_t))} */
static bool relay_global_from_global(Running *run, const Stmt *statement) {
    if (!has_repair(run, REPAIR_GLOBAL_RELAY)) {
        return stuck(run, RULE_RELAYgl2,
                     "top(M_i).scope = engine: no rule lets a global function relay @ global",
                     statement->at);
    }
    return send_to_global(run, RULE_RELAYgg, statement);
}

bool component_relay(Running *run, const Stmt *statement) {
    run->relay_statements++;
    switch (statement->relay.kind) {
    case RELAY_TO_KEY:
        return is_global(run) ? relay_address_from_global(run, statement)
                              : relay_address_from_local(run, statement);
    case RELAY_TO_ENGINES:
        return is_global(run) ? relay_engines_from_global(run, statement)
                              : relay_engines_from_local(run, statement);
    case RELAY_TO_GLOBAL:
        break;
    }
    if (is_global(run)) {
        return relay_global_from_global(run, statement);
    }
    return stack_top(run->stack)->scope.kind == SCOPE_ENGINE
               ? relay_global_from_engine(run, statement)
               : relay_global_from_address(run, statement);
}
