#include "lang/check/types.h"

#include "lang/check/expression.h"
#include "lang/check/names.h"
#include "lang/check/nodes.h"

static const Type *resolve_named(Compiler *compiler, Path path) {
    const Symbol *symbol = names_resolve(compiler, path);
    if (!symbol) {
        return NULL;
    }
    SynDeclarationKind kind = symbol->syntax->kind;
    if (kind != SYN_STRUCT && kind != SYN_ENUM) {
        compiler_fail(compiler, path.last.at, "'%s' is %s, not a type", path.last.name->text,
                      words_for_declaration(kind));
        return NULL;
    }
    return symbol->type;
}

/* 0 if it is refused. */
static size_t resolve_length(Compiler *compiler, const SynExpr *syntax) {
    Context outer = compiler->context;
    compiler->context.function = NULL;
    compiler->context.unchecked = false;
    Operand operand = check_operand(compiler, syntax);
    compiler->context = outer;
    const Expr *length = operand_settle(compiler, &operand);
    if (!length) {
        return 0;
    }
    if (length->kind != EXPR_CONSTANT || !type_is_integer(length->shape.type) ||
        word_compare(length->constant, word_of(0), length->shape.type->kind == TYPE_INT) <= 0) {
        compiler_fail(compiler, operand.at, "an array's length must be a positive constant");
        return 0;
    }
    if (!word_is_small(length->constant) || length->constant.limb[0] > MAX_FIXED_CELLS) {
        compiler_fail(compiler, operand.at, "this array is too large: the limit is %d elements",
                      MAX_FIXED_CELLS);
        return 0;
    }
    return length->constant.limb[0];
}

static const Type *resolve_array(Compiler *compiler, const SynType *syntax) {
    const Type *element = resolve_unmeasured_type(compiler, syntax->array.element);
    if (!element) {
        return NULL;
    }
    size_t length = syntax->array.length ? resolve_length(compiler, syntax->array.length) : 0;
    return syntax->array.length && length == 0 ? NULL : node_array_type(compiler, element, length);
}

static const Type *resolve_mapping(Compiler *compiler, const SynType *syntax) {
    const Type *key = resolve_unmeasured_type(compiler, syntax->mapping.key);
    if (!key) {
        return NULL;
    }
    if (!type_is_value(key) && !type_is_text(key)) {
        compiler_fail(compiler, syntax->mapping.key->at,
                      "a mapping's key must be a value type, string or bytes, not %s",
                      words_for_type(compiler, key));
        return NULL;
    }
    if (key == type_payable_address()) {
        compiler_fail(compiler, syntax->mapping.key->at,
                      "a mapping's key cannot be payable; write 'address'");
        return NULL;
    }
    Type *type = arena_new(compiler->arena, Type);
    type->kind = TYPE_MAPPING;
    type->mapping.key = key;
    type->mapping.value = resolve_unmeasured_type(compiler, syntax->mapping.value);
    return type->mapping.value ? type : NULL;
}

const Type *resolve_unmeasured_type(Compiler *compiler, const SynType *syntax) {
    if (!compiler_descend(compiler, syntax->at)) {
        return NULL;
    }
    const Type *type = NULL;
    switch (syntax->kind) {
    case SYN_TYPE_ELEMENTARY:
        type = syntax->elementary;
        break;
    case SYN_TYPE_NAMED:
        type = resolve_named(compiler, syntax->named);
        break;
    case SYN_TYPE_ARRAY:
        type = resolve_array(compiler, syntax);
        break;
    case SYN_TYPE_MAPPING:
        type = resolve_mapping(compiler, syntax);
        break;
    }
    compiler_ascend(compiler);
    return type;
}

const Type *resolve_type(Compiler *compiler, const SynType *syntax) {
    const Type *type = resolve_unmeasured_type(compiler, syntax);
    return type && admit_size(compiler, type, syntax->at) ? type : NULL;
}

bool admit_in_memory(Compiler *compiler, const Type *type, Position at) {
    return !type_holds_mapping(type) ||
           compiler_fail(compiler, at, "%s is or holds a mapping, so it can live only in storage",
                         words_for_type(compiler, type));
}

static bool locate(Compiler *compiler, const SynVariable *variable, Location unstated, Shape *out) {
    Position at = variable->type->at;
    const Type *type = resolve_type(compiler, variable->type);
    if (!type) {
        return false;
    }
    *out = shape_in(type, variable->location == LOCATION_NONE ? unstated : variable->location);
    if (type_is_value(type)) {
        return variable->location == LOCATION_NONE ||
               compiler_fail(compiler, at, "%s is a value type, and takes no data location",
                             words_for_type(compiler, type));
    }
    if (out->location == LOCATION_NONE) {
        return compiler_fail(compiler, at, "%s needs a data location: memory, calldata or storage",
                             words_for_type(compiler, type));
    }
    return out->location == LOCATION_STORAGE || admit_in_memory(compiler, type, at);
}

bool resolve_shape(Compiler *compiler, const SynVariable *variable, Shape *out) {
    return locate(compiler, variable, LOCATION_NONE, out);
}

bool resolve_copied_shape(Compiler *compiler, const SynVariable *variable, Shape *out) {
    return locate(compiler, variable, LOCATION_MEMORY, out);
}
