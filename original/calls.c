/* The call rules. IFxy and EFxy differ only in whether there are results to declare and read, so
 * each pair is one function. They share these premises, after the two about scope:
 *   Lambda_rettype(idf)    Lambda_body(idf) = Block    the parameters are T_l id_l
 *   M' = addtop(M, ...), with the callee's scope and rt
 *   T_1 id_1 = exp_1; ...; T_t id_t = exp_t; Type ret; Block
 *   removetop    [N(ret)] = v */
#include "original/calls.h"

#include "original/expressions.h"
#include "original/frames.h"

IN_LINE bool charge_call(Run *run, const Expr *call) {
    return succeeds(run, meter_enter(&run->meter, call->call.function->nesting), call->at);
}

/* The arguments are the last operands. */
IN_LINE bool bind_operands(Run *run, const Locals *parameters) {
    const Word *values = take_operands(run, parameters->count);
    for (size_t i = 0; i < parameters->count; i++) {
        if (!original_bind(run, parameters->items[i], &values[i])) {
            return false;
        }
    }
    return true;
}

/* T_l id_l = exp_l; */
static bool bind_in_callee(Run *run, const Expr *call, size_t l) {
    const Local *parameter = call->call.function->parameters.items[l];
    if (!original_declare(run, parameter)) {
        return false;
    }
    Word value;
    open_phrase(run->recorder, (Phrase){PHRASE_BINDING, .local = parameter});
    bool bound = original_evaluate(run, call->call.arguments.items[l], &value) &&
                 original_assign_temporary(run, parameter, &value, call->at);
    return close_with(run->recorder, bound, &value, 1);
}

/* As printed: the arguments are evaluated in a copy of the caller's frame, with the callee's scope.
 * Where frames start empty, the copy is cleared once they all have been. */
OUT_OF_LINE static bool enter_before_arguments(Run *run, const Expr *call, Scope scope,
                                               const Word *key) {
    const Function *function = call->call.function;
    if (!charge_call(run, call)) {
        return false;
    }
    original_push_copy(run, function, scope, key);
    if (repaired(run, REPAIR_EMPTY_FRAMES)) {
        if (!original_push_operands(run, &call->call.arguments)) {
            return false;
        }
        keep_bindings(run, top_frame(run)->first);
        return bind_operands(run, &function->parameters);
    }
    for (size_t i = 0; i < function->parameters.count; i++) {
        if (!bind_in_callee(run, call, i)) {
            return false;
        }
    }
    return true;
}

/* Repaired: the arguments are evaluated in the caller's frame, and then the callee's is pushed. */
static bool enter_after_arguments(Run *run, const Expr *call, Scope scope, const Word *key) {
    const Function *function = call->call.function;
    if (!original_push_operands(run, &call->call.arguments) || !charge_call(run, call)) {
        return false;
    }
    if (repaired(run, REPAIR_EMPTY_FRAMES)) {
        original_push_fresh(run, function, scope, key);
    } else {
        original_push_copy(run, function, scope, key);
    }
    return bind_operands(run, &function->parameters);
}

/* The key is a copy, since frames move. */
static bool invoke(Run *run, const Expr *call, Scope scope, Word key, Word *out) {
    const Function *function = call->call.function;
    bool entered = repaired(run, REPAIR_CALLER_ARGUMENTS)
                       ? enter_after_arguments(run, call, scope, &key)
                       : enter_before_arguments(run, call, scope, &key);
    if (!entered || !original_run_body(run, function)) {
        return false;
    }
    for (size_t i = 0; i < function->results.count; i++) {
        if (!original_read_result(run, function->results.items[i], call->at, &out[i])) {
            return false;
        }
    }
    original_pop(run);
    meter_leave(&run->meter, function->nesting);
    return true;
}

static bool has_results(const Expr *call) {
    return call->call.function->results.count > 0;
}

/* IFaa and EFaa: an address function calls an address function, for the same j.
 *   Lambda_scope(idf) = address    top(M_i).scope = (address, j) */
static bool call_address_from_address(Run *run, const Expr *call, Scope callee, Word *out) {
    Rule rule = has_results(call) ? RULE_EF_AA : RULE_IF_AA;
    const Frame *caller = top_frame(run);
    if (!scope_equal(caller->scope, callee)) {
        return stuck(run, rule,
                     "top(M).scope = (address, j): only an address function can call one",
                     call->at);
    }
    return invoke(run, call, callee, caller->key, out) && conclude(run, rule);
}

/* IFas and EFas: an address function calls an engine function, which has no j.
 *   Lambda_scope(idf) = engine    top(M_i).scope = (address, j) */
static bool call_engine_from_address(Run *run, const Expr *call, Scope callee, Word *out) {
    Rule rule = has_results(call) ? RULE_EF_AS : RULE_IF_AS;
    return invoke(run, call, callee, word_of(0), out) && conclude(run, rule);
}

/* IFss and EFss: an engine function calls an engine function.
 *   Lambda_scope(idf) = engine    top(M_i).scope = engine */
static bool call_engine_from_engine(Run *run, const Expr *call, Scope callee, Word *out) {
    Rule rule = has_results(call) ? RULE_EF_SS : RULE_IF_SS;
    if (run->joint) {
        return stuck(run, rule, "top(M).scope = engine: a global function has no engine", call->at);
    }
    return invoke(run, call, callee, word_of(0), out) && conclude(run, rule);
}

/* IFgg and EFgg: a global function calls a global function, on all n stacks.
 *   Lambda_scope(idf) = global    top(M_i).scope = global, for every i */
static bool call_global_from_global(Run *run, const Expr *call, Scope callee, Word *out) {
    Rule rule = has_results(call) ? RULE_EF_GG : RULE_IF_GG;
    if (!run->joint) {
        return stuck(run, rule, "top(M).scope = global: only a global function can call one",
                     call->at);
    }
    return invoke(run, call, callee, word_of(0), out) && conclude(run, rule);
}

/* Lambda_scope(idf): a function that names no scope has its caller's. */
static Scope callee_scope(const Run *run, const Expr *call) {
    Scope declared = call->call.function->scope;
    return declared.kind == SCOPE_CALLER ? top_frame(run)->scope : declared;
}

bool original_evaluate_call(Run *run, const Expr *call, Word *out) {
    Scope callee = callee_scope(run, call);
    if (scope_is_keyed(callee)) {
        return call_address_from_address(run, call, callee, out);
    }
    if (callee.kind == SCOPE_GLOBAL) {
        return call_global_from_global(run, call, callee, out);
    }
    if (scope_is_keyed(top_frame(run)->scope)) {
        return call_engine_from_address(run, call, callee, out);
    }
    return call_engine_from_engine(run, call, callee, out);
}

static Rule closest_statement_rule(const Run *run, const Expr *call) {
    Scope callee = callee_scope(run, call);
    if (scope_is_keyed(callee)) {
        return RULE_IF_AA;
    }
    if (callee.kind == SCOPE_GLOBAL) {
        return RULE_IF_GG;
    }
    return scope_is_keyed(top_frame(run)->scope) ? RULE_IF_AS : RULE_IF_SS;
}

Flow original_execute_call(Run *run, const Expr *call) {
    if (has_results(call) && !repaired(run, REPAIR_DISCARD)) {
        stuck(run, closest_statement_rule(run, call),
              "rettype(idf) = None: a call statement cannot drop a returned value", call->at);
        return FLOW_FAILED;
    }
    return next_if(original_discard(run, call) && (!has_results(call) || conclude(run, RULE_DROP)));
}
