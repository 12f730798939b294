/* The transaction rules: the steps of the whole system.
 *
 * IFUNtx and EFUNtx differ only in whether there are results, so each pair is one function. They
 * share these premises, after those about scope:
 *   the transaction has no value, or idf is payable
 *   Lambda_rettype(idf)    Lambda_body(idf) = Block    the parameters are T_l id_l
 *   M' = addtop(M, {}), with the function's scope and rt
 *   T_1 id_1 = v_1; ...; T_t id_t = v_t; Type ret; Block
 *   removetop    [N(ret)] = v */
#include "original/transactions.h"

#include <assert.h>

#include "original/calls.h"
#include "original/frames.h"
#include "original/objects.h"

/* An aggregate is unpacked into every runner's memory. */
OUT_OF_LINE static bool unpack_object(Run *run, const Type *type, Packed *rest, Word *out) {
    Recipe recipe = {.kind = RECIPE_UNPACK, .type = type, .packed = {*rest, rest}};
    return original_make_object(run, &recipe, run->tx->function->at, out);
}

IN_LINE bool bind_arguments(Run *run, const Function *function) {
    Packed rest = tx_arguments(run->tx);
    for (size_t i = 0; i < function->parameters.count; i++) {
        const Local *parameter = function->parameters.items[i];
        Word value;
        if (type_is_value(parameter->shape.type)) {
            value = unpack_word(&rest);
        } else if (!unpack_object(run, parameter->shape.type, &rest, &value)) {
            return false;
        }
        if (!original_bind(run, parameter, &value)) {
            return false;
        }
    }
    return true;
}

IN_LINE bool pack_results(Run *run, const Function *function) {
    for (size_t i = 0; i < function->results.count; i++) {
        const Local *result = function->results.items[i];
        Word value;
        if (!original_read_result(run, result, function->at, &value)) {
            return false;
        }
        Fault fault = memory_pack(leading_memory(run), &run->meter, result->shape.type, value,
                                  &run->outcome->returned);
        if (!succeeds(run, fault, function->at)) {
            return false;
        }
    }
    return true;
}

IN_LINE bool run_function(Run *run, Scope scope, Word key) {
    const Function *function = run->tx->function;
    if (tx_has_unwanted_value(run->tx)) {
        return succeeds(run, FAULT_NOT_PAYABLE, function->at);
    }
    if (!succeeds(run, meter_enter(&run->meter, function->nesting), function->at)) {
        return false;
    }
    original_push_fresh(run, function, scope, &key);
    if (!bind_arguments(run, function) || !original_run_body(run, function) ||
        !pack_results(run, function)) {
        return false;
    }
    original_pop(run);
    return true;
}

static bool returns_value(const Run *run) {
    return run->tx->function->results.count > 0;
}

/* IFUNta and EFUNta: engine i runs an address transaction.
 *   Lambda_scope(idf) = address    top(M_i).scope = None    (i, j) = get_sender_address() */
IN_LINE bool address_transaction(Run *run) {
    return run_function(run, run->tx->function->scope, tx_who(run->tx)) &&
           conclude(run, returns_value(run) ? RULE_EFUN_TA : RULE_IFUN_TA);
}

/* IFUNts and EFUNts: engine i runs an engine transaction.
 *   Lambda_scope(idf) = engine    top(M_i).scope = None */
IN_LINE bool engine_transaction(Run *run) {
    return run_function(run, (Scope){SCOPE_ENGINE, 0}, word_of(0)) &&
           conclude(run, returns_value(run) ? RULE_EFUN_TS : RULE_IFUN_TS);
}

/* IFUNtg and EFUNtg: all n engines run a global transaction together.
 *   Lambda_scope(idf) = global    top(M_i).scope = None, for every i */
IN_LINE bool global_transaction(Run *run, Mark start) {
    return run_function(run, (Scope){SCOPE_GLOBAL, 0}, word_of(0)) &&
           succeeds(run, storage_charge_copies(run->config->globals, start, &run->meter),
                    run->tx->function->at) &&
           conclude(run, returns_value(run) ? RULE_EFUN_TG : RULE_IFUN_TG);
}

/* Gives the point that ABORT would go back to. */
IN_LINE Mark begin_transaction(Run *run) {
    if (RECORDING) {
        recorder_open_transaction(run->recorder, run->tx, run->config->journal);
    }
    return journal_mark(run->config->journal);
}

/* ABORT: a transaction that reverts or is stuck leaves every store and mempool as it was. */
static void abort_transaction(Run *run, Mark start) {
    if (RECORDING) {
        recorder_fail(run->recorder);
    }
    journal_rollback(run->config->journal, start);
    for (unsigned i = 0; i < run->runner_count; i++) {
        Stack *stack = run->runners[i].stack;
        while (!stack_is_empty(stack)) {
            stack_pop(stack);
        }
    }
    run->scratch->operands.count = 0;
    run->outcome->returned.count = 0;
    run->outcome->events.count = 0;
    conclude(run, RULE_ABORT);
}

/* SEQtl: Prog_i = tx; Prog_i', where Prog_i' may be empty.
 *   tx is local    (C, tx) -> (C', .) */
static void local_step(Run *run) {
    Mark start = begin_transaction(run);
    bool keyed = scope_is_keyed(run->tx->function->scope);
    if (!close_phrase(run->recorder, keyed ? address_transaction(run) : engine_transaction(run))) {
        abort_transaction(run, start);
    }
    program_pop(&run->runners[0].program, run->config->journal);
    conclude(run, RULE_SEQ_TL);
}

/* SEQtg: Prog_i = tx; Prog_i', for every i.
 *   tx is global    (C, tx) -> (C', .) */
static void joint_step(Run *run) {
    Mark start = begin_transaction(run);
    if (!close_phrase(run->recorder, global_transaction(run, start))) {
        abort_transaction(run, start);
    }
    for (unsigned i = 0; i < run->config->n; i++) {
        program_pop(&run->config->engines[i].program, run->config->journal);
    }
    conclude(run, RULE_SEQ_TG);
}

/* Member by member, since an initialiser would clear the whole first. The first push sets `top`. */
IN_LINE void begin_run(Run *run, OriginalConfig *config, const Environment *environment,
                       Component component, Outcome *outcome) {
    run->config = config;
    run->joint = component == GLOBAL;
    run->runners = run->joint ? config->engines : &config->engines[component - 1];
    run->runner_count = run->joint ? config->n : 1;
    run->reading = environment->reading;
    run->listed = !reading_has_slots(run->reading);
    run->tx = program_head(&run->runners[0].program);
    run->environment = environment;
    run->fired = environment->fired;
    run->observer = environment->observer;
    run->recorder = RECORDING ? environment->recorder : NULL;
    run->meter = (Meter){.passes = environment->passes_spent, .mirrors = run->runner_count - 1};
    run->relay_statements = 0;
    run->scratch = &machine_of(config)->scratch;
    run->outcome = outcome;
}

void original_take_step(OriginalConfig *config, const Environment *environment, Component component,
                        Outcome *outcome) {
    outcome->fault = FAULT_NONE;
    outcome->at = 0;
    outcome->message = NULL;
    outcome->rule = NULL;
    outcome->returned.count = 0;
    outcome->events.count = 0;

    Run run;
    begin_run(&run, config, environment, component, outcome);
    assert(run.tx != NULL);
    open_phrase(run.recorder, (Phrase){PHRASE_STEP, component, .tx = run.tx});
    if (run.joint) {
        joint_step(&run);
    } else {
        local_step(&run);
    }
    close_phrase(run.recorder, true);
    outcome->effort = meter_effort(&run.meter);
}
