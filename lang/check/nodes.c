#include "lang/check/nodes.h"

Expr *node_expression(Compiler *compiler, ExprKind kind, Position at, Shape shape) {
    Expr *expression = arena_new(compiler->arena, Expr);
    expression->kind = kind;
    expression->at = at;
    expression->shape = shape;
    return expression;
}

const Expr *node_constant(Compiler *compiler, Position at, const Type *type, Word value) {
    Expr *expression = node_expression(compiler, EXPR_CONSTANT, at, value_shape(type));
    expression->constant = value;
    return expression;
}

const Expr *node_temporary(Compiler *compiler, Position at, const Local *local) {
    Expr *expression = node_expression(compiler, EXPR_TEMPORARY, at, local->shape);
    expression->temporary = local;
    return expression;
}

const Expr *node_state(Compiler *compiler, Position at, const Variable *variable) {
    Shape shape = shape_in(variable->type, LOCATION_STORAGE);
    Expr *expression = node_expression(compiler, EXPR_STATE, at, shape);
    expression->state = variable;
    return expression;
}

const Expr *node_member(Compiler *compiler, Position at, const Expr *base, unsigned field) {
    Shape shape = shape_in(base->shape.type->fields.items[field].type, base->shape.location);
    Expr *expression = node_expression(compiler, EXPR_MEMBER, at, shape);
    expression->member.base = base;
    expression->member.field = field;
    return expression;
}

const Expr *node_index(Compiler *compiler, Position at, const Expr *base, const Expr *index) {
    const Type *type = base->shape.type;
    const Type *element = type->kind == TYPE_MAPPING ? type->mapping.value : type->array.element;
    Expr *expression =
        node_expression(compiler, EXPR_INDEX, at, shape_in(element, base->shape.location));
    expression->index.base = base;
    expression->index.index = index;
    return expression;
}

const Expr *node_assign(Compiler *compiler, Position at, const Expr *place, const Expr *value) {
    Expr *expression = node_expression(compiler, EXPR_ASSIGN, at, place->shape);
    expression->assign = (Assign){.value = value, .place = place};
    return expression;
}

const Expr *node_tuple(Compiler *compiler, Position at, Exprs parts) {
    Shape components[MAX_ARITY];
    for (size_t i = 0; i < parts.count; i++) {
        components[i] = parts.items[i]->shape;
    }
    const Type *type = node_tuple_type(compiler, components, parts.count);
    Expr *expression = node_expression(compiler, EXPR_TUPLE, at, value_shape(type));
    expression->parts = parts;
    return expression;
}

const Expr *node_around(Compiler *compiler, ExprKind kind, Position at, Shape shape,
                        const Expr *operand) {
    Expr *expression = node_expression(compiler, kind, at, shape);
    expression->operand = operand;
    return expression;
}

const Expr *node_binary(Compiler *compiler, Position at, Operation operation, const Type *result,
                        const Expr *left, const Expr *right) {
    Word folded;
    if (left->kind == EXPR_CONSTANT && right->kind == EXPR_CONSTANT &&
        operate(&operation, &left->constant, &right->constant, &folded) == FAULT_NONE) {
        return node_constant(compiler, at, result, folded);
    }
    Expr *expression = node_expression(compiler, EXPR_BINARY, at, value_shape(result));
    expression->binary.left = left;
    expression->binary.right = right;
    expression->binary.operation = operation;
    return expression;
}

const Expr *node_retyped(Compiler *compiler, Position at, const Expr *expression,
                         const Type *type) {
    Expr *retyped = arena_copy(compiler->arena, expression, 1, sizeof *expression);
    retyped->at = at;
    retyped->shape.type = type;
    return retyped;
}

const Expr *node_copied(Compiler *compiler, const Expr *value, Shape to) {
    if (!shape_needs_copy(value->shape, to)) {
        return value;
    }
    return node_around(compiler, EXPR_COPY, value->at, shape_in(value->shape.type, LOCATION_MEMORY),
                       value);
}

Stmt *node_statement(Compiler *compiler, StmtKind kind, Position at) {
    Stmt *statement = arena_new(compiler->arena, Stmt);
    statement->kind = kind;
    statement->at = at;
    statement->id = (unsigned)compiler->statements.count;
    vec_push(&compiler->statements, statement);
    return statement;
}

const Stmt *node_evaluate(Compiler *compiler, Position at, const Expr *expression) {
    Stmt *statement = node_statement(compiler, STMT_EXPRESSION, at);
    statement->expression = expression;
    return statement;
}

const Stmt *node_block(Compiler *compiler, Position at, const Stmt *const *items, size_t count) {
    Stmt *block = node_statement(compiler, STMT_BLOCK, at);
    block->block.items = items;
    block->block.count = count;
    return block;
}

const Stmt *node_pair(Compiler *compiler, Position at, const Stmt *first, const Stmt *second) {
    const Stmt *items[] = {first, second};
    return node_block(compiler, at, arena_copy(compiler->arena, items, 2, sizeof *items), 2);
}

unsigned node_branch(Compiler *compiler, Position at) {
    vec_push(&compiler->branches, at);
    return (unsigned)compiler->branches.count - 1;
}

Function *node_function(Compiler *compiler, FunctionKind kind, const char *name, Scope scope,
                        Position at) {
    Function *function = arena_new(compiler->arena, Function);
    *function = (Function){.name = name, .kind = kind, .scope = scope, .at = at};
    function->index = (unsigned)compiler->functions.count;
    vec_push(&compiler->functions, function);
    return function;
}

const Local *node_local(Compiler *compiler, Function *owner, Identifier id, Shape shape) {
    Local *local = arena_new(compiler->arena, Local);
    local->name = id.name ? id.name->text : NULL;
    local->shape = shape;
    local->slot = owner ? owner->slot_count++ : 0;
    local->at = id.at;
    return local;
}

const Type *node_array_type(Compiler *compiler, const Type *element, size_t length) {
    Type *type = arena_new(compiler->arena, Type);
    type->kind = length > 0 ? TYPE_FIXED_ARRAY : TYPE_DYNAMIC_ARRAY;
    type->array.element = element;
    type->array.length = length;
    return type;
}

const Type *node_tuple_type(Compiler *compiler, const Shape *components, size_t count) {
    if (count == 0) {
        return type_void();
    }
    Type *type = arena_new(compiler->arena, Type);
    type->kind = TYPE_TUPLE;
    type->components.items = arena_copy(compiler->arena, components, count, sizeof *components);
    type->components.count = count;
    return type;
}
