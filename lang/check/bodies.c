/* Checks the bodies of functions, and wraps modifiers around them.
 *
 * A modifier is checked anew for each use, since its scope and mutability are its function's. */
#include "lang/check/arguments.h"
#include "lang/check/declarations.h"
#include "lang/check/names.h"
#include "lang/check/nodes.h"
#include "lang/check/recovery.h"
#include "lang/check/statement.h"

static const Stmt *as_body(Compiler *compiler, const Stmt *inner) {
    Stmt *body = node_statement(compiler, STMT_BODY, inner->at);
    body->body = inner;
    return body;
}

/* A modifier sees its own parameters, and none of the function's. */
static const Stmt *check_modifier_body(Compiler *compiler, const Symbol *modifier,
                                       Wrapping *wrapping) {
    const SynDeclaration *syntax = modifier->syntax;
    Context outer = compiler->context;
    compiler->context.hidden = names_bound(compiler);
    compiler->context.in_constructor = false;
    compiler->context.wrapping = wrapping;
    OuterBlock block = names_open_block(compiler);
    const Stmt *body = names_bind_all(compiler, syntax->callable.parameters, modifier->parameters)
                           ? check_statement(compiler, syntax->callable.body)
                           : NULL;
    names_close_block(compiler, block);
    compiler->context = outer;
    if (body && wrapping->placeholders == 0) {
        compiler_fail(compiler, syntax->id.at, "the modifier '%s' has no '_;'",
                      syntax->id.name->text);
        return NULL;
    }
    return body;
}

static bool declare_modifier_parameters(Compiler *compiler, Symbol *modifier) {
    unsigned hidden = compiler->context.hidden;
    compiler->context.hidden = names_bound(compiler);
    modifier->visited = true;
    bool declared =
        declare_parameters(compiler, compiler->context.function,
                           modifier->syntax->callable.parameters, &modifier->parameters);
    compiler->context.hidden = hidden;
    return declared;
}

/* The arguments are evaluated each time the modifier is entered, after those outside it ran. */
static const Stmt *apply_modifier(Compiler *compiler, const SynUse *use, Wrapping *wrapping) {
    Position at = use->path.last.at;
    Symbol *modifier = names_resolve_as(compiler, use->path, SYN_MODIFIER);
    Exprs arguments;
    if (!modifier || !declare_modifier_parameters(compiler, modifier) ||
        !check_arguments(compiler, modifier, at, &use->arguments, PASS_DIRECTLY, &arguments)) {
        return NULL;
    }
    const Stmt *body = check_modifier_body(compiler, modifier, wrapping);
    if (!body || arguments.count == 0) {
        return body;
    }
    const Stmt **items = arena_allocate(compiler->arena, arguments.count + 1, sizeof *items);
    for (size_t i = 0; i < arguments.count; i++) {
        Stmt *binding = node_statement(compiler, STMT_DECLARE, at);
        binding->declare = (Declare){modifier->parameters.items[i], arguments.items[i]};
        items[i] = binding;
    }
    items[arguments.count] = body;
    return node_block(compiler, at, items, arguments.count + 1);
}

static const Stmt *check_wrapped_body(Compiler *compiler, const SynCallable *callable) {
    size_t nodes_before = compiler->nodes;
    unsigned depth = 0;
    /* First, since a misspelt `returns` reads as a modifier, and would fail the body instead. */
    for (size_t i = 0; i < callable->modifiers.count; i++) {
        if (!names_resolve_as(compiler, callable->modifiers.items[i].path, SYN_MODIFIER)) {
            return NULL;
        }
    }
    const Stmt *body = check_statement(compiler, callable->body);
    for (size_t i = callable->modifiers.count; body && i-- > 0;) {
        const SynUse *use = &callable->modifiers.items[i];
        Wrapping wrapping = {as_body(compiler, body), compiler->nodes - nodes_before, 0, 0};
        body = apply_modifier(compiler, use, &wrapping);
        depth += wrapping.deepest;
        if (body && depth > MAX_NESTING) {
            compiler_fail(compiler, use->path.last.at,
                          "these modifiers are nested too deeply: the limit is %d levels",
                          MAX_NESTING);
            return NULL;
        }
    }
    return body;
}

static Context context_of(const SynDeclaration *syntax, Function *function) {
    return (Context){
        .function = function,
        .host = syntax->id.name,
        .mutability = syntax->callable.mutability,
        .in_contract = syntax->in_contract,
        .in_constructor = syntax->kind == SYN_CONSTRUCTOR,
        .refuses_value =
            !function->payable && syntax->in_contract && syntax->visibility < VISIBILITY_INTERNAL,
    };
}

static bool define_function(Compiler *compiler, const Symbol *symbol) {
    const SynDeclaration *syntax = symbol->syntax;
    Function *function = symbol->function;
    compiler->context = context_of(syntax, function);
    OuterBlock block = names_open_block(compiler);
    if (names_bind_all(compiler, syntax->callable.parameters, function->parameters) &&
        names_bind_all(compiler, syntax->callable.results, function->results)) {
        function->body = check_wrapped_body(compiler, &syntax->callable);
    }
    names_close_block(compiler, block);
    return function->body != NULL;
}

/* The body of a function or a modifier whose head has an error, for what is not supported in it. */
static bool search_body(Compiler *compiler, const SynDeclaration *syntax) {
    Function stand_in = {.name = syntax->id.name->text, .scope = syntax->scope, .payable = true};
    compiler->context = context_of(syntax, &stand_in);
    compiler->context.mutability = MUTABILITY_ANY;
    OuterBlock block = names_open_block(compiler);
    bind_leniently(compiler, syntax->callable.parameters);
    bind_leniently(compiler, syntax->callable.results);
    bool goes_on = check_statement(compiler, syntax->callable.body) != NULL;
    names_close_block(compiler, block);
    compiler->context = (Context){0};
    return goes_on;
}

/* It must still be correct, but nothing of it stays in the contract. */
static bool check_unused_modifier(Compiler *compiler, Symbol *modifier) {
    Contract contract = *compiler->contract;
    size_t functions = compiler->functions.count;
    size_t statements = compiler->statements.count;
    size_t branches = compiler->branches.count;
    const Name *name = modifier->syntax->id.name;
    Function stand_in = {.name = name->text, .scope.kind = SCOPE_CALLER};
    compiler->context = (Context){
        .function = &stand_in, .host = name, .mutability = MUTABILITY_ANY, .in_contract = true};
    Wrapping wrapping = {.inner = node_statement(compiler, STMT_SKIP, 0)};
    bool correct = declare_modifier_parameters(compiler, modifier) &&
                   check_modifier_body(compiler, modifier, &wrapping);
    compiler->context = (Context){0};
    *compiler->contract = contract;
    compiler->functions.count = functions;
    compiler->statements.count = statements;
    compiler->branches.count = branches;
    return correct;
}

static bool define_body(Compiler *compiler, Symbol *symbol) {
    bool is_modifier = symbol->syntax->kind == SYN_MODIFIER;
    if (symbol->failed) {
        return search_body(compiler, symbol->syntax);
    }
    return (is_modifier ? check_unused_modifier(compiler, symbol)
                        : define_function(compiler, symbol)) ||
           (recover(compiler) && search_body(compiler, symbol->syntax));
}

/* After an error, a modifier that has been used may not have been checked. */
bool define_functions(Compiler *compiler) {
    Symbol *end = compiler->symbols + compiler->file->declarations.count;
    bool goes_on = true;
    for (Symbol *symbol = compiler->symbols; goes_on && symbol < end; symbol++) {
        SynDeclarationKind kind = symbol->syntax->kind;
        if (kind == SYN_FUNCTION || kind == SYN_CONSTRUCTOR) {
            goes_on = define_body(compiler, symbol);
        } else if (symbol->syntax->visibility == VISIBILITY_PUBLIC && !symbol->failed) {
            goes_on = define_getter(compiler, symbol) || recover(compiler);
        }
    }
    for (Symbol *symbol = compiler->symbols; goes_on && symbol < end; symbol++) {
        if (symbol->syntax->kind == SYN_MODIFIER && (!symbol->visited || compiler->errors.count)) {
            goes_on = define_body(compiler, symbol);
        }
    }
    return goes_on;
}
