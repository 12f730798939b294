/* Writes the function that reads a public variable or constant. */
#include "lang/check/declarations.h"
#include "lang/check/nodes.h"
#include "lang/check/types.h"

/* Takes a parameter for each mapping and array on the way to the value. */
static const Expr *select_element(Compiler *compiler, Function *getter, const Expr *value) {
    const Local *parameters[MAX_ARITY];
    size_t count = 0;
    for (const Type *type;
         (type = value->shape.type)->kind == TYPE_MAPPING || type_is_array(type);) {
        if (!compiler_admits_arity(compiler, count + 1, getter->at)) {
            return NULL;
        }
        const Type *key = type->kind == TYPE_MAPPING ? type->mapping.key : type_uint(256);
        const Local *parameter = node_local(compiler, getter, (Identifier){NULL, getter->at},
                                            shape_in(key, LOCATION_MEMORY));
        parameters[count++] = parameter;
        value = node_index(compiler, getter->at, value,
                           node_temporary(compiler, getter->at, parameter));
    }
    getter->parameters =
        (Locals){arena_copy(compiler->arena, parameters, count, sizeof *parameters), count};
    return value;
}

/* A struct is returned as its members, without its arrays and mappings. */
static bool select_results(Compiler *compiler, Position at, const Expr *value, const Expr **parts,
                           size_t *count) {
    const Type *type = value->shape.type;
    if (type->kind != TYPE_STRUCT) {
        parts[(*count)++] = value;
        return true;
    }
    for (unsigned i = 0; i < type->fields.count; i++) {
        const Type *member = type->fields.items[i].type;
        if (member->kind == TYPE_MAPPING || type_is_array(member)) {
            continue;
        }
        if (!compiler_admits_arity(compiler, *count + 1, at) ||
            !admit_in_memory(compiler, member, at) || !admit_in_interface(compiler, member, at)) {
            return false;
        }
        parts[(*count)++] = node_member(compiler, at, value, i);
    }
    return *count > 0 || compiler_fail(compiler, at,
                                       "this cannot be public: %s has only arrays and mappings, "
                                       "which a getter leaves out",
                                       type->name);
}

bool define_getter(Compiler *compiler, const Symbol *symbol) {
    Position at = symbol->syntax->id.at;
    bool is_constant = symbol->syntax->kind == SYN_CONSTANT;
    Function *getter =
        node_function(compiler, FUNCTION_GETTER, symbol->syntax->id.name->text,
                      is_constant ? (Scope){SCOPE_GLOBAL, 0} : symbol->variable->scope, at);
    getter->read_only = true;
    const Expr *value =
        select_element(compiler, getter,
                       is_constant ? symbol->constant : node_state(compiler, at, symbol->variable));
    const Expr *parts[MAX_ARITY];
    size_t count = 0;
    if (!value || !select_results(compiler, at, value, parts, &count) ||
        !compiler_spend(compiler, count * (2 * getter->parameters.count + 3), at)) {
        return false;
    }
    const Local **results = arena_allocate(compiler->arena, count, sizeof *results);
    const Expr **copies = arena_allocate(compiler->arena, count, sizeof *copies);
    for (size_t i = 0; i < count; i++) {
        Shape shape = shape_in(parts[i]->shape.type, LOCATION_MEMORY);
        results[i] = node_local(compiler, getter, (Identifier){NULL, at}, shape);
        copies[i] = node_copied(compiler, parts[i], shape);
    }
    getter->results = (Locals){results, count};
    Stmt *body = node_statement(compiler, STMT_RETURN, at);
    body->expression = count == 1 ? copies[0] : node_tuple(compiler, at, (Exprs){copies, count});
    getter->body = body;
    return true;
}
