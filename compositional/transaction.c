/* A component takes the transaction at the head of its program. The six rules share these premises:
 *   top(M).scope = None    Lambda_body(idf) = Block    Lambda_paraname(idf) = (id_1, ..., id_t)
 *   Lambda_paratype(idf) = (T_1, ..., T_t)    M' = addtop(M, {})
 *   (sigma', T_1 id_1 = exp_1; ...; T_t id_t = exp_t; Type ret; Block) -> (sigma'', .)
 *   M''' = removetop(M'')
 * We add that the function is payable, or the transaction has no value. */
#include "compositional/component.h"

static bool bind_arguments(Running *run) {
    const Function *function = run->tx->function;
    Packed arguments = tx_arguments(run->tx);
    for (size_t i = 0; i < function->parameters.count; i++) {
        const Local *parameter = function->parameters.items[i];
        Word value;
        Fault fault = memory_unpack(&run->stack->memory, &run->meter, parameter->shape.type,
                                    &arguments, &value);
        if (!succeeds(run, fault, function->at) || !component_bind(run, parameter, &value)) {
            return false;
        }
    }
    return true;
}

static bool pack_results(Running *run) {
    const Function *function = run->tx->function;
    for (size_t i = 0; i < function->results.count; i++) {
        const Local *local = function->results.items[i];
        const Binding *result = find_temporary(run, local, function->at);
        if (!result) {
            return false;
        }
        Fault fault = memory_pack(&run->stack->memory, &run->meter, local->shape.type,
                                  result->value, &run->outcome->returned);
        if (!succeeds(run, fault, function->at)) {
            return false;
        }
    }
    return true;
}

static bool start_in(Running *run, Rule rule, Scope scope, const Word *key) {
    const Function *function = run->tx->function;
    if (tx_is_global(run->tx) != is_global(run)) {
        return stuck(run, rule, "Lambda_scope(idf): the transaction is for another component",
                     function->at);
    }
    if (!stack_is_empty(run->stack)) {
        return stuck(run, rule, "top(M).scope = None: the stack is not empty", function->at);
    }
    if (tx_has_unwanted_value(run->tx)) {
        return succeeds(run, FAULT_NOT_PAYABLE, function->at);
    }
    return component_add_frame(run, function, scope, key, function->at) && bind_arguments(run) &&
           component_run_body(run, function);
}

static bool start_at_address(Running *run, Rule rule) {
    Word sender = tx_who(run->tx);
    return start_in(run, rule, run->tx->function->scope, &sender);
}

static bool start_at_engine(Running *run, Rule rule) {
    return start_in(run, rule, (Scope){SCOPE_ENGINE, 0}, NULL);
}

static bool start_globally(Running *run, Rule rule) {
    return start_in(run, rule, (Scope){SCOPE_GLOBAL, 0}, NULL);
}

static bool remove_last_frame(const Running *run, Rule rule) {
    stack_pop(run->stack);
    return conclude(run, rule);
}

/* IFUNta: an address transaction.
 *   Lambda_scope(idf) = address    Lambda_rettype(idf) = None    (i, j) = get_sender_address()
 *   top(M_i').scope = (address, j) */
static bool invoke_address_transaction(Running *run) {
    return start_at_address(run, RULE_IFUNta) && remove_last_frame(run, RULE_IFUNta);
}

/* IFUNts: an engine transaction.
 *   Lambda_scope(idf) = engine    Lambda_rettype(idf) = None    top(M_i').scope = engine */
static bool invoke_engine_transaction(Running *run) {
    return start_at_engine(run, RULE_IFUNts) && remove_last_frame(run, RULE_IFUNts);
}

/* IFUNtg: a global transaction.
 *   Lambda_scope(idf) = global    Lambda_rettype(idf) = None    top(M_G').scope = global */
static bool invoke_global_transaction(Running *run) {
    return start_globally(run, RULE_IFUNtg) && remove_last_frame(run, RULE_IFUNtg);
}

/* EFUNta: an address transaction with a result.
 *   Lambda_scope(idf) = address    Lambda_rettype(idf) = Type    (i, j) = get_sender_address()
 *   top(M_i').scope = (address, j)    [N_top(M_i'')(ret)] = v */
static bool evaluate_address_transaction(Running *run) {
    return start_at_address(run, RULE_EFUNta) && pack_results(run) &&
           remove_last_frame(run, RULE_EFUNta);
}

/* EFUNts: an engine transaction with a result.
 *   Lambda_scope(idf) = engine    Lambda_rettype(idf) = Type    top(M_i').scope = engine
 *   [N_top(M_i'')(ret)] = v */
static bool evaluate_engine_transaction(Running *run) {
    return start_at_engine(run, RULE_EFUNts) && pack_results(run) &&
           remove_last_frame(run, RULE_EFUNts);
}

/* EFUNtg: a global transaction with a result.
 *   Lambda_scope(idf) = global    Lambda_rettype(idf) = Type    top(M_G').scope = global
 *   [N_top(M_G'')(ret)] = v */
static bool evaluate_global_transaction(Running *run) {
    return start_globally(run, RULE_EFUNtg) && pack_results(run) &&
           remove_last_frame(run, RULE_EFUNtg);
}

static bool run_transaction(Running *run) {
    const Function *function = run->tx->function;
    bool has_results = function->results.count > 0;
    if (is_global(run)) {
        return has_results ? evaluate_global_transaction(run) : invoke_global_transaction(run);
    }
    if (scope_is_keyed(function->scope)) {
        return has_results ? evaluate_address_transaction(run) : invoke_address_transaction(run);
    }
    return has_results ? evaluate_engine_transaction(run) : invoke_engine_transaction(run);
}

/* Rule G cannot fail once the component has stepped, so the component pays for it. */
static bool affords_levelling(Running *run, Mark start) {
    return !is_global(run) || succeeds(run, storage_charge_copies(run->globals, start, &run->meter),
                                       run->tx->function->at);
}

/* ABORTl and ABORTg: a transaction that reverts or is stuck ends with no effect.
 *   none of the six rules concludes    sigma' = sigma    omega = {} */
static void abort_transaction(const Running *run, Mark start) {
    if (RECORDS) {
        recorder_fail(run->environment->recorder);
    }
    journal_rollback(own_store(run)->journal, start);
    while (!stack_is_empty(run->stack)) {
        stack_pop(run->stack);
    }
    run->sent->count = 0;
    run->outcome->returned.count = run->outcome->events.count = 0;
    conclude(run, twin(run, RULE_ABORTl, RULE_ABORTg));
}

static void attempt_transaction(Running *run) {
    const Journal *journal = own_store(run)->journal;
    Mark start = journal_mark(journal);
    open_phrase(run->environment, (Phrase){PHRASE_ATTEMPT, .tx = run->tx});
    if (RECORDS) {
        recorder_open_transaction(run->environment->recorder, run->tx, journal);
    }
    bool concluded = run_transaction(run) && affords_levelling(run, start);
    if (!close_phrase(run->environment, concluded, NULL, 0)) {
        abort_transaction(run, start);
    }
    close_phrase(run->environment, true, NULL, 0);
}

/* SEQtl and SEQtg: the first transaction of a longer program.
 *   (sigma, Prog_1) ->t (sigma', .) */
static void take_head(const Running *run, Program *program) {
    program_pop(program, own_store(run)->journal);
    if (program_head(program)) {
        conclude(run, twin(run, RULE_SEQtl, RULE_SEQtg));
    }
}

/* Member by member: clearing the whole structure first costs as much as a short transaction. */
void component_step(Running *run, Program *program, const Environment *environment,
                    Scratch *scratch, Transition *transition) {
    transition_reset(transition);
    run->sent = &transition->label;
    run->relay_statements = 0;
    run->tx = program_head(program);
    run->environment = environment;
    run->fired = environment->fired;
    run->observer = environment->observer;
    run->reading = environment->reading;
    run->has_slots = reading_has_slots(run->reading);
    run->shows_comparisons = run->observer && run->observer->compare;
    run->global = is_global(run);
    run->slots = NULL;
    run->assertion = NULL;
    run->outcome = &transition->outcome;
    run->scratch = scratch;
    run->meter = (Meter){.passes = environment->passes_spent,
                         .mirrors = is_global(run) ? environment->engines - 1 : 0};
    run->recent_variable = NULL;
    run->recent_cell = NO_CELL;
    drop_operands_from(run, 0);

    open_phrase(environment, (Phrase){PHRASE_PROGRAM, .tx = run->tx});
    attempt_transaction(run);
    run->outcome->effort = meter_effort(&run->meter);
    compositional_label_index_free(&run->scratch->index);
    take_head(run, program);
    close_phrase(environment, true, NULL, 0);
}
