/* Checks relays, and lifts their lambdas to functions. */
#include "lang/check/arguments.h"
#include "lang/check/expression.h"
#include "lang/check/names.h"
#include "lang/check/nodes.h"
#include "lang/check/statement.h"
#include "lang/check/types.h"

/* The scope that the relay reaches. A bare number is a key of the function's own width. */
static bool check_target(Compiler *compiler, const Operand *target, Scope of_function, Relay *relay,
                         Scope *scope) {
    if (relay->kind != RELAY_TO_KEY) {
        *scope = (Scope){relay->kind == RELAY_TO_ENGINES ? SCOPE_ENGINE : SCOPE_GLOBAL, 0};
        return true;
    }
    if (target->kind == OPERAND_NUMBER && of_function.kind == SCOPE_KEY) {
        *scope = of_function;
        relay->target =
            operand_convert(compiler, target, target_of(value_shape(scope_key_type(*scope))));
        return relay->target != NULL;
    }
    const Type *type = target->kind == OPERAND_VALUE ? target->value->shape.type : type_void();
    if (type->kind != TYPE_ADDRESS && type->kind != TYPE_UINT) {
        return compiler_fail(compiler, target->at,
                             "a relay's target must be global, engines, an address or a uintN key, "
                             "but this is %s%s",
                             words_for_operand(compiler, target),
                             target->kind == OPERAND_NUMBER
                                 ? "; give it a type, as in address(1) or uint32(1)"
                                 : "");
    }
    *scope =
        type->kind == TYPE_ADDRESS ? (Scope){SCOPE_ADDRESS, 0} : (Scope){SCOPE_KEY, type->bits};
    relay->target = target->value;
    return true;
}

static bool admit_relayed(Compiler *compiler, const Symbol *callee, Scope reached, Position at) {
    const Function *function = callee->function;
    Scope scope =
        function_is_global_transaction(function) ? (Scope){SCOPE_GLOBAL, 0} : function->scope;
    if (!callee->syntax->in_contract) {
        return compiler_fail(compiler, at, "'%s' is outside the contract, so it cannot be relayed",
                             function->name);
    }
    if (!scope_equal(scope, reached)) {
        return compiler_fail(
            compiler, at, "'%s' %s %s, but this relay's target is of scope %s", function->name,
            function->scope.kind == SCOPE_CALLER ? "has no scope, so as a transaction it is"
                                                 : "has the scope",
            words_for_scope(compiler, scope), words_for_scope(compiler, reached));
    }
    for (size_t i = 0; i < function->parameters.count; i++) {
        if (function->parameters.items[i]->shape.location == LOCATION_STORAGE) {
            return compiler_fail(compiler, at,
                                 "'%s' has a storage parameter, but a relay carries only copies",
                                 function->name);
        }
    }
    for (size_t i = 0; i < function->results.count; i++) {
        if (function->results.items[i]->shape.location == LOCATION_STORAGE) {
            return compiler_fail(compiler, at,
                                 "relaying '%s', which returns a storage pointer, is not "
                                 "supported; relay to a function that calls it",
                                 function->name);
        }
    }
    return true;
}

static bool check_named(Compiler *compiler, const SynUse *use, const Operand *target,
                        Relay *relay) {
    Position at = use->path.last.at;
    const Symbol *first = names_resolve_as(compiler, use->path, SYN_FUNCTION);
    const Symbol *callee = first ? check_arguments(compiler, first, at, &use->arguments,
                                                   PASS_BY_RELAY, &relay->call.arguments)
                                 : NULL;
    Scope reached = {0};
    if (!callee || !check_target(compiler, target, callee->function->scope, relay, &reached)) {
        return false;
    }
    relay->call.function = callee->function;
    return admit_relayed(compiler, callee, reached, at);
}

/* The captured value, and the shape of the parameter that receives it. */
static const Expr *check_capture(Compiler *compiler, const SynVariable *capture, Shape *shape) {
    if (capture->location == LOCATION_STORAGE) {
        compiler_fail(compiler, capture->id.at, "a capture is a copy, so it cannot be in storage");
        return NULL;
    }
    if (capture->type) {
        return resolve_copied_shape(compiler, capture, shape)
                   ? check_as(compiler, capture->value, shape_in(shape->type, LOCATION_MEMORY))
                   : NULL;
    }
    Operand operand = check_operand(compiler, capture->value);
    const Expr *value = operand_settle(compiler, &operand);
    if (value && value->shape.type->kind == TYPE_TUPLE) {
        compiler_fail(compiler, operand.at, "a capture is one value, but this is %s",
                      words_for_operand(compiler, &operand));
        return NULL;
    }
    if (!value || !admit_in_memory(compiler, value->shape.type, operand.at)) {
        return NULL;
    }
    *shape = shape_in(value->shape.type, LOCATION_MEMORY);
    return node_copied(compiler, value, *shape);
}

static bool check_captures(Compiler *compiler, SynVariables captures, Function *lambda,
                           Relay *relay) {
    const Expr **values = arena_allocate(compiler->arena, captures.count, sizeof *values);
    const Local **parameters = arena_allocate(compiler->arena, captures.count, sizeof *parameters);
    for (size_t i = 0; i < captures.count; i++) {
        Shape shape;
        values[i] = check_capture(compiler, &captures.items[i], &shape);
        if (!values[i]) {
            return false;
        }
        parameters[i] = node_local(compiler, lambda, captures.items[i].id, shape);
    }
    lambda->parameters = (Locals){parameters, captures.count};
    relay->call = (Invocation){lambda, {values, captures.count}};
    return true;
}

static bool check_lambda_body(Compiler *compiler, const SynRelay *syntax, Function *lambda) {
    Context outer = compiler->context;
    compiler->context = (Context){
        .function = lambda,
        .host = outer.host,
        .mutability = MUTABILITY_ANY,
        .in_contract = true,
        .in_lambda = true,
        .unchecked = outer.unchecked,
        .hidden = names_bound(compiler),
    };
    OuterBlock block = names_open_block(compiler);
    if (names_bind_all(compiler, syntax->captures, lambda->parameters)) {
        lambda->body = check_statement(compiler, syntax->body);
    }
    names_close_block(compiler, block);
    compiler->context = outer;
    return lambda->body != NULL;
}

static bool check_lambda(Compiler *compiler, const SynStmt *syntax, const Operand *target,
                         Relay *relay) {
    Scope scope = {0};
    if (!check_target(compiler, target, scope, relay, &scope) ||
        !compiler_admits_arity(compiler, syntax->relay->captures.count, syntax->at)) {
        return false;
    }
    const Name *host = compiler->context.host;
    const char *name = arena_format(compiler->arena, "%.200s#%u", host->text,
                                    ++compiler->meanings[host->id].lambdas);
    Function *lambda = node_function(compiler, FUNCTION_LAMBDA, name, scope, syntax->at);
    lambda->end = syntax->relay->end;
    lambda->not_for_users = "it is the body of a relay";
    return check_captures(compiler, syntax->relay->captures, lambda, relay) &&
           check_lambda_body(compiler, syntax->relay, lambda);
}

const Stmt *check_relay(Compiler *compiler, const SynStmt *syntax) {
    const SynRelay *written = syntax->relay;
    if (!compiler->context.in_contract) {
        compiler_fail(
            compiler, syntax->at,
            "a relay outside the contract is not supported; move the function into the contract");
        return NULL;
    }
    if (!compiler_needs(compiler, MUTABILITY_ANY, syntax->at, "send a relay")) {
        return NULL;
    }
    Stmt *statement = node_statement(compiler, STMT_RELAY, syntax->at);
    Relay *relay = &statement->relay;
    Operand target = {0};
    relay->kind = written->to_engines ? RELAY_TO_ENGINES : RELAY_TO_GLOBAL;
    if (written->target) {
        relay->kind = RELAY_TO_KEY;
        target = check_operand(compiler, written->target);
        if (target.kind == OPERAND_FAILED) {
            return NULL;
        }
    }
    bool checked = written->body ? check_lambda(compiler, syntax, &target, relay)
                                 : check_named(compiler, &written->call, &target, relay);
    return checked ? statement : NULL;
}
