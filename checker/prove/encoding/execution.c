#include "checker/prove/encoding/execution.h"

/* No loop sends 2^128 relays, so that many numbers are enough for those of its earlier passes. */
enum { RELAY_NUMBER_BITS = 128 };

static SmtTerm any_owner(Smt *smt, Scope scope) {
    return symbolic_variable(smt, "msg.scope", scope_key_type(scope));
}

Invoking invoking_call(Worlds *worlds, const Function *function, bool elsewhere) {
    const Vocabulary *vocabulary = worlds->vocabulary;
    Smt *smt = vocabulary->smt;
    Invoking call = {.function = function,
                     .sender = vocabulary->sender,
                     .initiator = vocabulary->sender,
                     .value = function->payable ? vocabulary->value : smt_int(smt, 0),
                     .arguments = vocabulary->signatures[function->index].arguments};
    if (function->scope.kind == SCOPE_KEY) {
        call.owner = any_owner(smt, function->scope);
        call.sender = smt_int(smt, 0);
    } else if (function->scope.kind == SCOPE_ADDRESS) {
        call.owner = elsewhere ? any_owner(smt, function->scope) : call.sender;
    }
    if (!function_is_global_transaction(function)) {
        call.engine = smt_select(smt, vocabulary->engine_of, call.owner ? call.owner : call.sender);
    }
    return call;
}

Invoking invoking_relay(Worlds *worlds, const Handler *handler) {
    const Vocabulary *vocabulary = worlds->vocabulary;
    Smt *smt = vocabulary->smt;
    const SmtTerm *slots = worlds->before->slots;
    Scope scope = handler->function->scope;
    SmtTerm zero = smt_int(smt, 0);
    SmtTerm number =
        smt_ranged_variable(smt, "relay", SMT_INT, zero, smt_power_of_two(smt, RELAY_NUMBER_BITS));
    SmtTerm *arguments = layout_zeros(smt, handler->parameters);
    for (size_t i = 0; i < handler->parameters->leaves.count; i++) {
        arguments[i] = smt_select(smt, slots[handler->arguments + i], number);
    }
    Invoking relay = {.function = handler->function,
                      .sender = zero,
                      .value = zero,
                      .initiator = smt_select(smt, slots[handler->initiator], number),
                      .relay = number,
                      .arguments = arguments};
    if (scope_is_keyed(scope)) {
        relay.owner = smt_select(smt, slots[handler->target], number);
        relay.engine = smt_select(smt, vocabulary->engine_of, relay.owner);
        relay.sender = scope.kind == SCOPE_ADDRESS ? relay.owner : zero;
    } else if (scope.kind == SCOPE_ENGINE) {
        relay.engine = variable_like(smt, vocabulary->engines, "engine");
        vec_push(&worlds->constraints, smt_at_most(smt, relay.engine, vocabulary->engines));
    }
    SmtTerm copies = smt_select(smt, slots[handler->copies], number);
    vec_push(&worlds->constraints, smt_less(smt, zero, copies));
    return relay;
}

/* Whose copy of a leaf it sees. NULL for a global leaf, and for one that it cannot see. */
static SmtTerm owner_of(const Execution *execution, size_t leaf) {
    Scope scope = leaf_variable(execution->vocabulary, leaf)->scope;
    if (scope.kind == SCOPE_ENGINE) {
        return execution->invoking.engine;
    }
    return scope_is_keyed(scope) && scope_equal(scope, execution->invoking.function->scope)
               ? execution->invoking.owner
               : NULL;
}

void execution_run(Execution *execution) {
    const Vocabulary *vocabulary = execution->vocabulary;
    Smt *smt = vocabulary->smt;
    SmtTerm *seen = layout_zeros(smt, vocabulary->layout);
    for (size_t i = 0; i < vocabulary->layout->leaves.count; i++) {
        SmtTerm owner = owner_of(execution, i);
        if (owner || leaf_variable(vocabulary, i)->scope.kind == SCOPE_GLOBAL) {
            seen[i] = owner ? smt_select(smt, execution->start[i], owner) : execution->start[i];
        }
    }
    execution->seen = seen;
    execution->first_new_term = smt_size(smt);
    execution->outcome =
        symbolic_evaluate(smt, &(SymbolicCall){.function = execution->invoking.function,
                                               .layout = vocabulary->layout,
                                               .state = seen,
                                               .arguments = execution->invoking.arguments,
                                               .sender = execution->invoking.sender,
                                               .value = execution->invoking.value,
                                               .scope = execution->invoking.owner,
                                               .height = execution->start[vocabulary->height],
                                               .shard_order = vocabulary->shard_order});
    execution->invoking.results = execution->outcome.results;
}

SmtTerm outcome_overflows(Smt *smt, const SymbolicOutcome *outcome) {
    SmtTerm overflows = smt_bool(smt, false);
    for (size_t i = 0; i < outcome->faults.count; i++) {
        if (outcome->faults.items[i].fault == FAULT_OVERFLOW) {
            overflows = smt_or(smt, overflows, outcome->faults.items[i].condition);
        }
    }
    return overflows;
}

SmtTerm execution_relay_number(const Execution *execution, size_t relay) {
    return smt_int(execution->vocabulary->smt, -1 - (int64_t)(execution->earlier_relays + relay));
}

SmtTerm execution_sends(const Execution *execution, size_t relay) {
    Smt *smt = execution->vocabulary->smt;
    const SymbolicOutcome *outcome = &execution->outcome;
    SmtTerm lasts = outcome->commits;
    for (size_t i = 0; i < outcome->loops.count; i++) {
        const SymbolicLoop *loop = &outcome->loops.items[i];
        if (relay >= loop->relays.first && relay < loop->relays.end) {
            lasts = smt_or(smt, lasts, loop->repeats);
        }
    }
    return smt_and(smt, lasts, outcome->relays.items[relay].guard);
}

static const Handler *handler_of(const Execution *execution, size_t relay) {
    const Stmt *statement = execution->outcome.relays.items[relay].statement;
    return vocabulary_handler(execution->vocabulary, statement->relay.call.function);
}

static void add_relay(const Execution *execution, size_t index, SmtTerm *slots) {
    const Vocabulary *vocabulary = execution->vocabulary;
    Smt *smt = vocabulary->smt;
    const SymbolicRelay *relay = &execution->outcome.relays.items[index];
    const Handler *handler = handler_of(execution, index);
    SmtTerm number = execution_relay_number(execution, index);
    RelayKind kind = relay->statement->relay.kind;
    SmtTerm copies = kind == RELAY_TO_ENGINES ? vocabulary->engines : smt_int(smt, 1);
    copies = execution->on_every_engine ? smt_multiply(smt, copies, vocabulary->engines) : copies;
    copies = smt_ite(smt, relay->guard, copies, smt_int(smt, 0));
    SmtTerm target = kind == RELAY_TO_KEY ? relay->target : smt_int(smt, 0);
    slots[handler->copies] = smt_store(smt, slots[handler->copies], number, copies);
    slots[handler->target] = smt_store(smt, slots[handler->target], number, target);
    slots[handler->initiator] =
        smt_store(smt, slots[handler->initiator], number, execution->invoking.initiator);
    for (size_t i = 0; i < handler->parameters->leaves.count; i++) {
        SmtTerm *slot = &slots[handler->arguments + i];
        *slot = smt_store(smt, *slot, number, relay->arguments[i]);
    }
}

/* The earlier passes may have sent any relays to the functions that the loop relays to. */
static void add_earlier_passes(const Execution *execution, const Worlds *worlds, size_t index,
                               SmtTerm *slots) {
    const Vocabulary *vocabulary = execution->vocabulary;
    Smt *smt = vocabulary->smt;
    const SymbolicLoop *loop = &execution->outcome.loops.items[index];
    SmtTerm width = smt_power_of_two(smt, RELAY_NUMBER_BITS);
    int64_t place = -2 - (int64_t)(execution->earlier_loops + index);
    SmtTerm first = smt_multiply(smt, width, smt_int(smt, place));
    SmtTerm end = smt_add(smt, first, width);
    SmtTerm number = smt_variable(smt, "relay", SMT_INT);
    SmtTerm inside = smt_and(smt, smt_at_most(smt, first, number), smt_less(smt, number, end));
    inside = smt_and(smt, inside, loop->reached);
    for (size_t h = 0; h < vocabulary->handlers.count; h++) {
        const Handler *handler = &vocabulary->handlers.items[h];
        bool is_sent = false;
        for (size_t i = loop->relays.first; i < loop->relays.end; i++) {
            is_sent |= handler_of(execution, i) == handler;
        }
        if (is_sent) {
            SmtTerm any = smt_select(smt, worlds->messages->slots[handler->copies], number);
            SmtTerm others = smt_select(smt, slots[handler->copies], number);
            slots[handler->copies] = smt_lambda(smt, number, smt_ite(smt, inside, any, others));
        }
    }
}

SmtTerm *execution_slots(const Execution *execution, const Worlds *worlds, const SmtTerm *seen,
                         size_t relays, size_t loops) {
    const Vocabulary *vocabulary = execution->vocabulary;
    Smt *smt = vocabulary->smt;
    SmtTerm *slots = slots_copy(vocabulary, execution->start);
    for (size_t i = 0; i < vocabulary->layout->leaves.count; i++) {
        SmtTerm owner = owner_of(execution, i);
        if (seen[i] == execution->seen[i]) {
            continue;
        }
        if (owner && execution->on_every_engine) {
            slots[i] = smt_lambda(smt, smt_variable(smt, "engine", SMT_INT), seen[i]);
        } else if (owner || leaf_variable(vocabulary, i)->scope.kind == SCOPE_GLOBAL) {
            slots[i] = owner ? smt_store(smt, slots[i], owner, seen[i]) : seen[i];
        }
    }
    for (size_t i = 0; i < loops; i++) {
        add_earlier_passes(execution, worlds, i, slots);
    }
    for (size_t i = 0; i < relays; i++) {
        add_relay(execution, i, slots);
    }
    return slots;
}

SmtTerm *execution_end(const Execution *execution, const Worlds *worlds) {
    const SymbolicOutcome *outcome = &execution->outcome;
    return execution_slots(execution, worlds, outcome->state, outcome->relays.count,
                           outcome->loops.count);
}
