/* Checks names, members and indices. */
#include <string.h>

#include "lang/base/suggest.h"
#include "lang/check/expression.h"
#include "lang/check/foreign.h"
#include "lang/check/names.h"
#include "lang/check/nodes.h"
#include "lang/check/types.h"

static Operand check_state(Compiler *compiler, const Symbol *symbol, Position at) {
    Mutability needed = symbol->is_fixed_number ? MUTABILITY_PURE : MUTABILITY_VIEW;
    if (!compiler_needs(compiler, needed, at, "use a state variable")) {
        return (Operand){0};
    }
    return operand_of(node_state(compiler, at, symbol->variable));
}

static Operand check_path(Compiler *compiler, Path path) {
    Symbol *symbol = names_resolve(compiler, path);
    if (!symbol) {
        return (Operand){0};
    }
    Position at = path.last.at;
    const char *name = path.last.name->text;
    switch (symbol->syntax->kind) {
    case SYN_STATE:
    case SYN_IMMUTABLE:
        return check_state(compiler, symbol, at);
    case SYN_CONSTANT:
        return operand_of(resolve_constant(compiler, symbol, at));
    case SYN_FUNCTION:
        return operand_refused(compiler, at,
                               "the function '%s' is not called here, and function types are not "
                               "supported; call it, or pass an enum that says which to call",
                               name);
    default:
        return operand_refused(
            compiler, at,
            "'%s' is %s, and is not supported as a value; use a variable or a literal", name,
            words_for_declaration(symbol->syntax->kind));
    }
}

Operand check_name(Compiler *compiler, const SynExpr *syntax) {
    const Local *local = names_temporary(compiler, syntax->name);
    if (!local) {
        return check_path(compiler, (Path){.last = {syntax->name, syntax->at}});
    }
    if (!compiler_needs(compiler, MUTABILITY_PURE, syntax->at, "use a variable")) {
        return (Operand){0};
    }
    return operand_of(node_temporary(compiler, syntax->at, local));
}

static Operand refuse_member(Compiler *compiler, const SynExpr *syntax, const char *owner,
                             Suggestion *suggestion) {
    return operand_refused(compiler, syntax->at, "%s has no member '%s'%s", owner,
                           syntax->member.name->text, suggestion_hint(suggestion));
}

static Operand check_enum_member(Compiler *compiler, const SynExpr *syntax, const Type *type) {
    const char *name = syntax->member.name->text;
    for (size_t i = 0; i < type->members.count; i++) {
        if (type->members.items[i] == name) {
            return operand_of(node_constant(compiler, syntax->at, type, word_of(i)));
        }
    }
    Suggestion suggestion = suggestion_for(name);
    for (size_t i = 0; i < type->members.count; i++) {
        suggestion_offer(&suggestion, type->members.items[i]);
    }
    return refuse_member(compiler, syntax, type->name, &suggestion);
}

static bool may_read(Compiler *compiler, const Expr *base, Position at) {
    return base->shape.location != LOCATION_STORAGE ||
           compiler_needs(compiler, MUTABILITY_VIEW, at, "read storage");
}

static Operand check_field(Compiler *compiler, const SynExpr *syntax, const Expr *base) {
    const Type *type = base->shape.type;
    const char *name = syntax->member.name->text;
    for (unsigned i = 0; i < type->fields.count; i++) {
        if (type->fields.items[i].name == name) {
            return operand_of(may_read(compiler, base, syntax->at)
                                  ? node_member(compiler, syntax->at, base, i)
                                  : NULL);
        }
    }
    Suggestion suggestion = suggestion_for(name);
    for (size_t i = 0; i < type->fields.count; i++) {
        suggestion_offer(&suggestion, type->fields.items[i].name);
    }
    return refuse_member(compiler, syntax, type->name, &suggestion);
}

/* The length of a bytesN is known, but its operand still runs: (operand & 0) | N. */
static const Expr *fixed_bytes_length(Compiler *compiler, Position at, const Expr *base) {
    const Type *type = base->shape.type;
    const Type *byte = type_uint(8);
    const Expr *zero = node_binary(compiler, at, (Operation){OP_BIT_AND, true, type}, byte, base,
                                   node_constant(compiler, at, type, word_of(0)));
    return node_binary(compiler, at, (Operation){OP_BIT_OR, true, byte}, byte, zero,
                       node_constant(compiler, at, byte, word_of(type->bits / 8)));
}

static const Expr *length_of(Compiler *compiler, Position at, const Expr *base) {
    if (base->shape.type->kind == TYPE_FIXED_BYTES) {
        return fixed_bytes_length(compiler, at, base);
    }
    if (base->kind == EXPR_TEXT) {
        return node_constant(compiler, at, type_uint(256), word_of(base->text.size));
    }
    if (base->shape.type->kind != TYPE_FIXED_ARRAY && !may_read(compiler, base, at)) {
        return NULL;
    }
    return node_around(compiler, EXPR_LENGTH, at, value_shape(type_uint(256)), base);
}

static bool is_indexable(const Type *type) {
    return type_is_array(type) || type->kind == TYPE_BYTES || type->kind == TYPE_FIXED_BYTES;
}

Operand check_member_of(Compiler *compiler, const SynExpr *syntax, const Operand *base) {
    const char *name = syntax->member.name->text;
    const Type *type = base->kind == OPERAND_VALUE ? base->value->shape.type : type_void();
    if (base->kind == OPERAND_FAILED) {
        return *base;
    }
    if (type->kind == TYPE_STRUCT) {
        return check_field(compiler, syntax, base->value);
    }
    if (is_indexable(type) && strcmp(name, "length") == 0) {
        return operand_of(length_of(compiler, syntax->at, base->value));
    }
    if (type->kind == TYPE_ADDRESS) {
        const Foreign *foreign =
            foreign_named(arena_format(compiler->arena, "address.%.80s", name));
        return operand_refused(
            compiler, syntax->at, "'.%s' of an address (for %s) is not supported; %s", name,
            foreign ? foreign->feature : "external calls",
            foreign ? foreign->advice : "relay to the address, as in relay@a f(x)");
    }
    if (type->kind == TYPE_STRING) {
        return operand_refused(compiler, syntax->at,
                               "a string has no member '%s'; bytes(s) has "
                               "length, push and pop",
                               name);
    }
    if (strcmp(name, "push") == 0 || strcmp(name, "pop") == 0) {
        return operand_refused(
            compiler, syntax->at,
            "'%s' must be called, on a dynamic array or bytes in storage; this is %s", name,
            words_for_operand(compiler, base));
    }
    Suggestion suggestion = suggestion_for(name);
    if (is_indexable(type)) {
        suggestion_offer(&suggestion, "length");
        suggestion_offer(&suggestion, "push");
        suggestion_offer(&suggestion, "pop");
    }
    return refuse_member(compiler, syntax, words_for_operand(compiler, base), &suggestion);
}

Operand check_member(Compiler *compiler, const SynExpr *syntax) {
    Operand operand;
    Path path;
    if (check_builtin_member(compiler, syntax, &operand)) {
        return operand;
    }
    if (names_as_path(compiler, syntax, &path)) {
        return check_path(compiler, path);
    }
    if (names_as_path(compiler, syntax->member.base, &path)) {
        const Symbol *symbol = names_resolve(compiler, path);
        if (!symbol) {
            return (Operand){0};
        }
        if (symbol->syntax->kind == SYN_ENUM) {
            return check_enum_member(compiler, syntax, symbol->type);
        }
        SynDeclarationKind kind = symbol->syntax->kind;
        if ((kind == SYN_FUNCTION || kind == SYN_EVENT || kind == SYN_ERROR) &&
            strcmp(syntax->member.name->text, "selector") == 0) {
            return operand_refused(compiler, syntax->at,
                                   "'.selector' is not supported; hash the signature, as in %s",
                                   kind == SYN_EVENT ? "keccak256(\"E(uint256)\")"
                                                     : "bytes4(keccak256(\"f(uint256)\"))");
        }
    }
    operand = check_operand(compiler, syntax->member.base);
    return check_member_of(compiler, syntax, &operand);
}

static const Expr *check_position(Compiler *compiler, const SynExpr *syntax, const Type *type) {
    Operand operand = check_operand(compiler, syntax);
    const Expr *index = operand_convert(compiler, &operand, target_of(value_shape(type_uint(256))));
    bool is_fixed = type->kind == TYPE_FIXED_ARRAY || type->kind == TYPE_FIXED_BYTES;
    if (!index || !is_fixed || operand.kind != OPERAND_NUMBER) {
        return index;
    }
    size_t length = type->kind == TYPE_FIXED_ARRAY ? type->array.length : type->bits / 8;
    if (word_compare(index->constant, word_of(length), false) >= 0) {
        compiler_fail(compiler, operand.at, "this index is out of bounds for %s",
                      words_for_type(compiler, type));
        return NULL;
    }
    return index;
}

Operand check_index(Compiler *compiler, const SynExpr *syntax) {
    Operand operand = check_operand(compiler, syntax->index.base);
    if (operand.kind == OPERAND_FAILED) {
        return operand;
    }
    const Type *type = operand.kind == OPERAND_VALUE ? operand.value->shape.type : type_void();
    if (!is_indexable(type) && type->kind != TYPE_MAPPING) {
        return operand_refused(compiler, syntax->at, "%s cannot be indexed%s",
                               words_for_operand(compiler, &operand),
                               type->kind == TYPE_STRING ? "; write bytes(s)[i]" : "");
    }
    const Expr *base = operand.value;
    const Expr *index =
        type->kind == TYPE_MAPPING
            ? check_as(compiler, syntax->index.index, shape_in(type->mapping.key, LOCATION_MEMORY))
            : check_position(compiler, syntax->index.index, type);
    if (!index || !may_read(compiler, base, syntax->at)) {
        return (Operand){0};
    }
    if (type->kind == TYPE_FIXED_BYTES) {
        return operand_of(node_binary(compiler, syntax->at, (Operation){OP_BYTE_AT, true, type},
                                      type_fixed_bytes(1), base, index));
    }
    return operand_of(node_index(compiler, syntax->at, base, index));
}
