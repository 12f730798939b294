/* Calls inside a transaction. The eight rules share these premises:
 *   Lambda_body(idf) = Block    Lambda_paraname(idf) = (id_1, ..., id_t)
 *   Lambda_paratype(idf) = (T_1, ..., T_t)    M' = addtop(M, top(M))
 *   (sigma', T_1 id_1 = exp_1; ...; T_t id_t = exp_t; Type ret; Block) -> (sigma'', .)
 *   M''' = removetop(M'')
 * One repair evaluates each exp_l first, in the caller's frame. Another adds an empty frame.
 * A key scope takes the address rules. A function with no scope has its caller's. */
#include <string.h>

#include "compositional/component.h"

bool component_add_frame(Running *run, const Function *function, Scope scope, const Word *key,
                         Position at) {
    if (!succeeds(run, meter_enter(&run->meter, function->nesting), at)) {
        return false;
    }
    stack_push(run->stack, function, scope, key ? *key : word_of(0));
    if (run->has_slots) {
        run->slots = stack_extend(run->stack, function->slot_count);
    }
    return true;
}

/* `Type ret; Block` */
bool component_run_body(Running *run, const Function *function) {
    for (size_t i = 0; i < function->results.count; i++) {
        if (!component_initialise(run, function->results.items[i])) {
            return false;
        }
    }
    return component_execute(run, function->body) != FLOW_FAULT;
}

/* [N_top(M)(ret)] = v */
static bool yield_results(Running *run, const Function *function) {
    for (size_t i = 0; i < function->results.count; i++) {
        const Binding *result = find_temporary(run, function->results.items[i], function->at);
        if (!result) {
            return false;
        }
        push_operand(run, &result->value);
    }
    return true;
}

/* addtop(M, top(M)), once an empty frame has been added. */
OUT_OF_LINE static void copy_callers_frame(Stack *stack) {
    const Frame *top = stack_top(stack);
    size_t count = top->first - top[-1].first;
    Binding *copy = stack_extend(stack, count);
    memcpy(copy, copy - count, count * sizeof *copy);
}

/* T_l id_l = v_l, for the operands from `first` on. */
static inline bool bind_operands(Running *run, const Function *function, size_t first) {
    for (size_t i = 0; i < function->parameters.count; i++) {
        if (!component_bind(run, function->parameters.items[i], operand_at(run, first + i))) {
            return false;
        }
    }
    drop_operands_from(run, first);
    return true;
}

/* With the repair caller-arguments: each exp_l is evaluated before there is a new frame. */
static bool enter_after_arguments(Running *run, const Expr *call, Scope scope, const Word *key) {
    size_t first = operand_count(run);
    if (!component_yield_each(run, call->call.arguments) ||
        !component_add_frame(run, call->call.function, scope, key, call->at)) {
        return false;
    }
    if (!has_repair(run, REPAIR_EMPTY_FRAMES)) {
        copy_callers_frame(run->stack);
    }
    return bind_operands(run, call->call.function, first);
}

/* With the repair empty-frames alone: the copy serves the arguments, and then goes. */
static bool bind_in_emptied_frame(Running *run, const Expr *call) {
    size_t first = operand_count(run);
    if (!component_yield_each(run, call->call.arguments)) {
        return false;
    }
    run->stack->bindings.count = stack_top(run->stack)->first;
    return bind_operands(run, call->call.function, first);
}

/* As printed: T_1 id_1 = exp_1; ...; T_t id_t = exp_t, in the copy. */
static bool bind_in_copied_frame(Running *run, const Expr *call) {
    Locals parameters = call->call.function->parameters;
    for (size_t i = 0; i < parameters.count; i++) {
        Place place;
        Word value;
        if (!component_declare_place(run, parameters.items[i], &place)) {
            return false;
        }
        open_phrase(run->environment, (Phrase){PHRASE_BINDING, .local = parameters.items[i]});
        bool bound = component_evaluate(run, call->call.arguments.items[i], &value) &&
                     assign_temporary(run, &place, &value);
        if (!close_phrase(run->environment, bound, &value, 1)) {
            return false;
        }
    }
    return true;
}

OUT_OF_LINE static bool enter_before_arguments(Running *run, const Expr *call, Scope scope,
                                               const Word *key) {
    if (!component_add_frame(run, call->call.function, scope, key, call->at)) {
        return false;
    }
    copy_callers_frame(run->stack);
    return has_repair(run, REPAIR_EMPTY_FRAMES) ? bind_in_emptied_frame(run, call)
                                                : bind_in_copied_frame(run, call);
}

static bool run_in(Running *run, const Expr *call, Scope scope, const Word *key) {
    bool entered = has_repair(run, REPAIR_CALLER_ARGUMENTS)
                       ? enter_after_arguments(run, call, scope, key)
                       : enter_before_arguments(run, call, scope, key);
    return entered && component_run_body(run, call->call.function);
}

static bool run_at_address(Running *run, const Expr *call) {
    Frame caller = *stack_top(run->stack);
    return run_in(run, call, caller.scope, &caller.key);
}

static bool run_at_engine(Running *run, const Expr *call) {
    return run_in(run, call, (Scope){SCOPE_ENGINE, 0}, NULL);
}

static bool run_globally(Running *run, const Expr *call) {
    return run_in(run, call, (Scope){SCOPE_GLOBAL, 0}, NULL);
}

static bool remove_frame(Running *run, const Expr *call, Rule rule) {
    stack_pop(run->stack);
    if (run->has_slots) {
        run->slots = &run->stack->bindings.items[stack_top(run->stack)->first];
    }
    meter_leave(&run->meter, call->call.function->nesting);
    return conclude(run, rule);
}

static bool return_results(Running *run, const Expr *call, Rule rule) {
    return yield_results(run, call->call.function) && remove_frame(run, call, rule);
}

/* IFUNaa: an address function calls an address function.
 *   Lambda_scope(idf) = address    top(M_i).scope = (address, j)    Lambda_rettype(idf) = None
 *   top(M_i').scope = (address, j) */
static bool invoke_address_from_address(Running *run, const Expr *call) {
    return run_at_address(run, call) && remove_frame(run, call, RULE_IFUNaa);
}

/* IFUNas: an address function calls an engine function.
 *   Lambda_scope(idf) = engine    top(M_i).scope = (address, j)    Lambda_rettype(idf) = None
 *   top(M_i').scope = engine */
static bool invoke_engine_from_address(Running *run, const Expr *call) {
    return run_at_engine(run, call) && remove_frame(run, call, RULE_IFUNas);
}

/* IFUNss: an engine function calls an engine function.
 *   Lambda_scope(idf) = engine    top(M_i).scope = engine    Lambda_rettype(idf) = None
 *   top(M_i').scope = engine */
static bool invoke_engine_from_engine(Running *run, const Expr *call) {
    return run_at_engine(run, call) && remove_frame(run, call, RULE_IFUNss);
}

/* IFUNgg: a global function calls a global function.
 *   Lambda_scope(idf) = global    top(M_G).scope = global    Lambda_rettype(idf) = None
 *   top(M_G').scope = global */
static bool invoke_global_from_global(Running *run, const Expr *call) {
    return run_globally(run, call) && remove_frame(run, call, RULE_IFUNgg);
}

/* EFUNaa: an address function evaluates an address function.
 *   Lambda_scope(idf) = address    top(M_i).scope = (address, j)    Lambda_rettype(idf) = Type
 *   top(M_i').scope = (address, j)    [N_top(M_i'')(ret)] = v */
static bool evaluate_address_from_address(Running *run, const Expr *call) {
    return run_at_address(run, call) && return_results(run, call, RULE_EFUNaa);
}

/* EFUNas: an address function evaluates an engine function.
 *   Lambda_scope(idf) = engine    top(M_i).scope = (address, j)    Lambda_rettype(idf) = Type
 *   top(M_i').scope = engine    [N_top(M_i'')(ret)] = v */
static bool evaluate_engine_from_address(Running *run, const Expr *call) {
    return run_at_engine(run, call) && return_results(run, call, RULE_EFUNas);
}

/* EFUNss: an engine function evaluates an engine function.
 *   Lambda_scope(idf) = engine    top(M_i).scope = engine    Lambda_rettype(idf) = Type
 *   top(M_i').scope = engine    [N_top(M_i'')(ret)] = v */
static bool evaluate_engine_from_engine(Running *run, const Expr *call) {
    return run_at_engine(run, call) && return_results(run, call, RULE_EFUNss);
}

/* EFUNgg: a global function evaluates a global function.
 *   Lambda_scope(idf) = global    top(M_G).scope = global    Lambda_rettype(idf) = Type
 *   top(M_G').scope = global    [N_top(M_G'')(ret)] = v */
static bool evaluate_global_from_global(Running *run, const Expr *call) {
    return run_globally(run, call) && return_results(run, call, RULE_EFUNgg);
}

/* The IFUN rule and the EFUN rule for one pair of scopes. */
typedef struct {
    Rule invoking, evaluating;
    bool (*invoke)(Running *run, const Expr *call);
    bool (*evaluate)(Running *run, const Expr *call);
} CallRules;

static const CallRules ADDRESS_FROM_ADDRESS = {
    RULE_IFUNaa, RULE_EFUNaa, invoke_address_from_address, evaluate_address_from_address};
static const CallRules ENGINE_FROM_ADDRESS = {RULE_IFUNas, RULE_EFUNas, invoke_engine_from_address,
                                              evaluate_engine_from_address};
static const CallRules ENGINE_FROM_ENGINE = {RULE_IFUNss, RULE_EFUNss, invoke_engine_from_engine,
                                             evaluate_engine_from_engine};
static const CallRules GLOBAL_FROM_GLOBAL = {RULE_IFUNgg, RULE_EFUNgg, invoke_global_from_global,
                                             evaluate_global_from_global};

static const CallRules *closest_rules(Scope caller, Scope callee) {
    if (caller.kind == SCOPE_GLOBAL) {
        return &GLOBAL_FROM_GLOBAL;
    }
    if (caller.kind == SCOPE_ENGINE) {
        return &ENGINE_FROM_ENGINE;
    }
    return callee.kind == SCOPE_ENGINE ? &ENGINE_FROM_ADDRESS : &ADDRESS_FROM_ADDRESS;
}

/* The static checks ensure this, except for an argument that is evaluated in the callee's scope. */
static bool may_call(Scope caller, Scope callee) {
    return callee.kind == SCOPE_CALLER || scope_equal(caller, callee) ||
           (scope_is_keyed(caller) && callee.kind == SCOPE_ENGINE);
}

Rule component_call_rule(const Running *run, const Function *function) {
    return closest_rules(stack_top(run->stack)->scope, function->scope)->invoking;
}

bool component_call(Running *run, const Expr *call) {
    const Function *function = call->call.function;
    Scope caller = stack_top(run->stack)->scope;
    const CallRules *rules = closest_rules(caller, function->scope);
    bool has_results = function->results.count > 0;
    if (!may_call(caller, function->scope)) {
        return stuck(run, has_results ? rules->evaluating : rules->invoking,
                     "Lambda_scope(idf) = top(M).scope: this scope cannot call the function",
                     call->at);
    }
    return has_results ? rules->evaluate(run, call) : rules->invoke(run, call);
}
