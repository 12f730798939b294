#include "lang/check/declarations.h"

#include <string.h>

#include "lang/check/expression.h"
#include "lang/check/names.h"
#include "lang/check/recovery.h"
#include "lang/check/types.h"

static bool admit_placement(Compiler *compiler, const SynDeclaration *syntax) {
    SynDeclarationKind kind = syntax->kind;
    Position at = syntax->id.at;
    if (!syntax->in_contract) {
        if (kind == SYN_STATE || kind == SYN_IMMUTABLE || kind == SYN_CONSTRUCTOR ||
            kind == SYN_MODIFIER) {
            return compiler_fail(compiler, at, "%s must be inside the contract",
                                 words_for_declaration(kind));
        }
        if (syntax->visibility != VISIBILITY_UNSTATED || syntax->scope.kind != SCOPE_CALLER) {
            return compiler_fail(compiler, at,
                                 "%s outside the contract has no visibility and no scope",
                                 words_for_declaration(kind));
        }
    }
    if (kind != SYN_FUNCTION && syntax->visibility == VISIBILITY_EXTERNAL) {
        return compiler_fail(compiler, at, "%s cannot be external", words_for_declaration(kind));
    }
    bool is_local = syntax->scope.kind != SCOPE_CALLER && syntax->scope.kind != SCOPE_GLOBAL;
    if (is_local && (kind == SYN_IMMUTABLE || kind == SYN_CONSTRUCTOR)) {
        return compiler_fail(
            compiler, at, "%s of scope %s is not supported: it is always global; delete the scope",
            words_for_declaration(kind), words_for_scope(compiler, syntax->scope));
    }
    if ((kind == SYN_STRUCT || kind == SYN_ENUM) && strcmp(syntax->id.name->text, "skip") == 0) {
        return compiler_fail(
            compiler, at,
            "a type named 'skip' is not supported, since that is a statement; rename it");
    }
    if (kind == SYN_FUNCTION && syntax->in_contract &&
        syntax->id.name == compiler->file->contract.name) {
        return compiler_fail(compiler, at,
                             "a function cannot have the contract's name; write 'constructor'");
    }
    return true;
}

static bool declare_name(Compiler *compiler, Symbol *symbol) {
    if (!admit_placement(compiler, symbol->syntax) || !names_add_symbol(compiler, symbol)) {
        return false;
    }
    if (symbol->syntax->kind == SYN_ENUM) {
        return declare_enum(compiler, symbol);
    }
    return symbol->syntax->kind != SYN_STRUCT || declare_struct(compiler, symbol);
}

static bool is_number_arithmetic(const SynExpr *syntax) {
    if (syntax->kind == SYN_UNARY) {
        return is_number_arithmetic(syntax->unary.operand);
    }
    if (syntax->kind == SYN_BINARY) {
        return syntax->binary.op >= TOKEN_BAR && is_number_arithmetic(syntax->binary.left) &&
               is_number_arithmetic(syntax->binary.right);
    }
    return syntax->kind == SYN_NUMBER;
}

static bool declare_variable(Compiler *compiler, Symbol *symbol) {
    const SynDeclaration *syntax = symbol->syntax;
    const Type *type = resolve_type(compiler, syntax->state.type);
    if (!type) {
        return false;
    }
    if (syntax->kind == SYN_IMMUTABLE && !type_is_value(type)) {
        return compiler_fail(compiler, syntax->id.at,
                             "an immutable must be of a value type, not %s",
                             words_for_type(compiler, type));
    }
    symbol->is_fixed_number = syntax->kind == SYN_IMMUTABLE && syntax->state.value &&
                              is_number_arithmetic(syntax->state.value);
    symbol->variable = arena_new(compiler->arena, Variable);
    *symbol->variable = (Variable){
        .name = syntax->id.name->text,
        .type = type,
        .scope = syntax->scope.kind == SCOPE_CALLER ? (Scope){SCOPE_GLOBAL, 0} : syntax->scope,
        .at = syntax->id.at,
    };
    return true;
}

static bool declare_rest(Compiler *compiler, Symbol *symbol) {
    compiler->context = (Context){.in_contract = symbol->syntax->in_contract};
    switch (symbol->syntax->kind) {
    case SYN_STATE:
    case SYN_IMMUTABLE:
        return declare_variable(compiler, symbol);
    case SYN_CONSTANT:
        return resolve_constant(compiler, symbol, symbol->syntax->id.at) != NULL;
    case SYN_FUNCTION:
    case SYN_CONSTRUCTOR:
    case SYN_MODIFIER:
    case SYN_EVENT:
    case SYN_ERROR:
        return declare_callable(compiler, symbol);
    case SYN_STRUCT:
    case SYN_ENUM:
        break;
    }
    return true;
}

/* What the contract hides of the file is left out, so that names stay unique. */
static void publish(Compiler *compiler, size_t count) {
    Contract *contract = compiler->contract;
    const Variable **variables = arena_allocate(compiler->arena, count, sizeof *variables);
    const Type **types = arena_allocate(compiler->arena, count, sizeof *types);
    NamedConstant *constants = arena_allocate(compiler->arena, count, sizeof *constants);
    compiler->context = (Context){.in_contract = true};
    for (const Symbol *symbol = compiler->symbols; symbol < compiler->symbols + count; symbol++) {
        const Name *name = symbol->syntax->id.name;
        SynDeclarationKind kind = symbol->syntax->kind;
        if (names_symbol(compiler, name) != symbol) {
            continue;
        }
        if (kind == SYN_STATE || kind == SYN_IMMUTABLE) {
            symbol->variable->index = (unsigned)contract->variables.count;
            variables[contract->variables.count++] = symbol->variable;
        } else if (kind == SYN_STRUCT || kind == SYN_ENUM) {
            types[contract->types.count++] = symbol->type;
        } else if (kind == SYN_CONSTANT && symbol->constant->kind == EXPR_CONSTANT) {
            constants[contract->constants.count++] = (NamedConstant){
                name->text, symbol->constant->shape.type, symbol->constant->constant};
        }
    }
    contract->variables.items = variables;
    contract->types.items = types;
    contract->constants.items = constants;
}

static bool declare_each(Compiler *compiler, bool (*declare)(Compiler *, Symbol *)) {
    for (size_t i = 0; i < compiler->file->declarations.count; i++) {
        Symbol *symbol = &compiler->symbols[i];
        if (!symbol->failed && !declare(compiler, symbol)) {
            symbol->failed = true;
            const SynExpr *value =
                symbol->syntax->kind == SYN_CONSTANT ? symbol->syntax->state.value : NULL;
            if (!recover_expression(compiler, value)) {
                return false;
            }
        }
    }
    return true;
}

/* They may hold each other, so after an error in one, none is complete. */
static bool abandon_structs(Compiler *compiler) {
    for (size_t i = 0; i < compiler->file->declarations.count; i++) {
        compiler->symbols[i].failed |= compiler->symbols[i].syntax->kind == SYN_STRUCT;
    }
    return recover(compiler);
}

bool declare_all(Compiler *compiler) {
    size_t count = compiler->file->declarations.count;
    compiler->symbols = arena_allocate(compiler->arena, count, sizeof(Symbol));
    compiler->meanings =
        arena_allocate(compiler->arena, compiler->file->name_count, sizeof(Meaning));
    for (size_t i = 0; i < count; i++) {
        compiler->symbols[i].syntax = &compiler->file->declarations.items[i];
    }
    if (!declare_each(compiler, declare_name)) {
        return false;
    }
    if (!define_structs(compiler) && !abandon_structs(compiler)) {
        return false;
    }
    if (!declare_each(compiler, declare_rest)) {
        return false;
    }
    if (compiler->errors.count == 0) {
        publish(compiler, count);
    }
    return true;
}
