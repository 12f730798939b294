/* Checks the heads of functions, events and errors. */
#include "lang/check/declarations.h"
#include "lang/check/names.h"
#include "lang/check/nodes.h"
#include "lang/check/types.h"

enum { MOST_TOPICS = 4 };

bool admit_in_interface(Compiler *compiler, const Type *type, Position at) {
    return !type_is_recursive(type) ||
           compiler_fail(compiler, at,
                         "%s is recursive, so it cannot pass in or out of the contract",
                         words_for_type(compiler, type));
}

/* Without an owner they are an event's or an error's. */
bool declare_parameters(Compiler *compiler, Function *owner, SynVariables variables, Locals *out) {
    const Local **locals = arena_allocate(compiler->arena, variables.count, sizeof *locals);
    *out = (Locals){locals, variables.count};
    for (size_t i = 0; i < variables.count; i++) {
        const SynVariable *variable = &variables.items[i];
        Shape shape;
        if (!compiler_admits_arity(compiler, i + 1, variable->id.at) ||
            !(owner ? resolve_shape : resolve_copied_shape)(compiler, variable, &shape)) {
            return false;
        }
        locals[i] = node_local(compiler, owner, variable->id, shape);
    }
    return true;
}

static bool admit_public(Compiler *compiler, const Function *function, Locals locals) {
    for (size_t i = 0; i < locals.count; i++) {
        const Local *local = locals.items[i];
        if (local->shape.location == LOCATION_STORAGE) {
            return compiler_fail(compiler, local->at,
                                 "users can call '%s', so it cannot take or return storage; make "
                                 "the function internal",
                                 function->name);
        }
        if (local->shape.location == LOCATION_CALLDATA && function->kind == FUNCTION_DEPLOYMENT) {
            return compiler_fail(compiler, local->at,
                                 "a constructor's parameter cannot be calldata");
        }
        if (!admit_in_interface(compiler, local->shape.type, local->at)) {
            return false;
        }
    }
    return true;
}

static const char *why_not_for_users(const SynDeclaration *syntax) {
    if (syntax->kind == SYN_CONSTRUCTOR) {
        return "it runs only at deployment";
    }
    if (!syntax->in_contract) {
        return "it is outside the contract";
    }
    if (syntax->visibility == VISIBILITY_INTERNAL) {
        return "it is internal";
    }
    return syntax->visibility == VISIBILITY_PRIVATE ? "it is private" : NULL;
}

static bool admit_constructor(Compiler *compiler, const SynDeclaration *syntax) {
    return (syntax->callable.mutability == MUTABILITY_ANY && syntax->callable.results.count == 0 &&
            syntax->visibility <= VISIBILITY_PUBLIC) ||
           compiler_fail(
               compiler, syntax->id.at,
               "a constructor has no results, and cannot be view, pure, internal or private");
}

static bool declare_function(Compiler *compiler, Symbol *symbol) {
    const SynDeclaration *syntax = symbol->syntax;
    bool deploys = syntax->kind == SYN_CONSTRUCTOR;
    Function *function = node_function(
        compiler, deploys ? FUNCTION_DEPLOYMENT : FUNCTION_DECLARED, syntax->id.name->text,
        deploys ? (Scope){SCOPE_GLOBAL, 0} : syntax->scope, syntax->id.at);
    function->end = syntax->end;
    function->read_only = syntax->callable.mutability != MUTABILITY_ANY;
    function->payable = syntax->callable.payable;
    function->not_for_users = why_not_for_users(syntax);
    symbol->function = function;
    if (deploys) {
        compiler->contract->constructor = function;
    }
    if (function->payable && function->not_for_users && !deploys) {
        return compiler_fail(compiler, syntax->id.at,
                             "'%s' cannot be payable, since %s; it can read msg.value as it is",
                             function->name, function->not_for_users);
    }
    if ((deploys && !admit_constructor(compiler, syntax)) ||
        !declare_parameters(compiler, function, syntax->callable.parameters,
                            &function->parameters) ||
        !declare_parameters(compiler, function, syntax->callable.results, &function->results)) {
        return false;
    }
    symbol->parameters = function->parameters;
    for (size_t i = 0; i < function->results.count; i++) {
        compiler->has_unset_pointers |= shape_is_pointer(function->results.items[i]->shape);
    }
    return (function->not_for_users && !deploys) ||
           (admit_public(compiler, function, function->parameters) &&
            admit_public(compiler, function, function->results));
}

static bool admit_signal_parameter(Compiler *compiler, SynVariables written, size_t index,
                                   const Local *local) {
    const SynVariable *parameter = &written.items[index];
    if (parameter->location != LOCATION_NONE) {
        return compiler_fail(compiler, local->at,
                             "a parameter of an event or an error takes no data location");
    }
    for (size_t i = 0; parameter->id.name && i < index; i++) {
        if (written.items[i].id.name == parameter->id.name) {
            return compiler_fail(compiler, local->at, "'%s' is already declared", local->name);
        }
    }
    return admit_in_interface(compiler, local->shape.type, local->at);
}

static bool declare_signal(Compiler *compiler, Symbol *symbol) {
    const SynCallable *callable = &symbol->syntax->callable;
    if (!declare_parameters(compiler, NULL, callable->parameters, &symbol->parameters)) {
        return false;
    }
    size_t indexed = 0;
    for (size_t i = 0; i < callable->parameters.count; i++) {
        indexed += callable->parameters.items[i].indexed;
        if (indexed > (callable->anonymous ? MOST_TOPICS : MOST_TOPICS - 1)) {
            return compiler_fail(
                compiler, callable->parameters.items[i].id.at,
                "an event has at most 3 indexed parameters, or 4 if it is anonymous");
        }
        if (!admit_signal_parameter(compiler, callable->parameters, i,
                                    symbol->parameters.items[i])) {
            return false;
        }
    }
    if (symbol->syntax->kind == SYN_EVENT) {
        Event *event = arena_new(compiler->arena, Event);
        *event = (Event){symbol->syntax->id.name->text, symbol->parameters,
                         (unsigned)compiler->events.count};
        symbol->event = event;
        vec_push(&compiler->events, event);
    }
    return true;
}

/* Memory and calldata do not tell two overloads apart. */
static bool same_parameters(Locals a, Locals b) {
    bool same = a.count == b.count;
    for (size_t i = 0; same && i < a.count; i++) {
        Shape left = a.items[i]->shape;
        Shape right = b.items[i]->shape;
        same = type_equal(left.type, right.type) &&
               (left.location == LOCATION_STORAGE) == (right.location == LOCATION_STORAGE);
    }
    return same;
}

static bool admit_overload(Compiler *compiler, const Symbol *symbol) {
    Identifier id = symbol->syntax->id;
    for (const Symbol *earlier = names_symbol(compiler, id.name); earlier != symbol;
         earlier = earlier->overload) {
        if (!earlier->failed && same_parameters(earlier->parameters, symbol->parameters)) {
            return compiler_fail(
                compiler, id.at, "'%s' is already declared with these parameter types, on line %u",
                id.name->text, source_locate(compiler->source, earlier->syntax->id.at).line);
        }
    }
    return true;
}

bool declare_callable(Compiler *compiler, Symbol *symbol) {
    SynDeclarationKind kind = symbol->syntax->kind;
    if (kind == SYN_MODIFIER) {
        return true; /* each use declares its own parameters */
    }
    bool is_signal = kind == SYN_EVENT || kind == SYN_ERROR;
    return (is_signal ? declare_signal(compiler, symbol) : declare_function(compiler, symbol)) &&
           admit_overload(compiler, symbol);
}
