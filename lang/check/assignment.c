/* Checks what writes to a place: assignments, increments and `delete`. */
#include "lang/check/expression.h"
#include "lang/check/names.h"
#include "lang/check/nodes.h"
#include "lang/check/types.h"

/* LOCATION_NONE for a temporary. */
static Location location_of_place(const Expr *place) {
    switch (place->kind) {
    case EXPR_STATE:
    case EXPR_PUSH:
        return LOCATION_STORAGE;
    case EXPR_MEMBER:
        return place->member.base->shape.location;
    case EXPR_INDEX:
        return place->index.base->shape.location;
    default:
        return LOCATION_NONE;
    }
}

bool place_is_in_storage(const Expr *place) {
    return location_of_place(place) == LOCATION_STORAGE;
}

/* `bytes(s)` and `uint(x)` may leave their operand's node, so the text decides too. */
static bool is_place(const SynExpr *syntax, const Expr *value) {
    switch (value->kind) {
    case EXPR_TEMPORARY:
    case EXPR_STATE:
    case EXPR_MEMBER:
    case EXPR_INDEX:
        return syntax->kind != SYN_CALL;
    case EXPR_PUSH:
        return !value->push.value && syntax->kind == SYN_CALL &&
               syntax->call.callee->kind == SYN_MEMBER;
    default:
        return false;
    }
}

static bool admit_named_place(Compiler *compiler, const SynExpr *syntax) {
    Path path;
    const Symbol *symbol =
        names_as_path(compiler, syntax, &path) ? names_resolve(compiler, path) : NULL;
    SynDeclarationKind kind = symbol ? symbol->syntax->kind : SYN_STATE;
    if (kind == SYN_CONSTANT) {
        return compiler_fail(compiler, syntax->at, "'%s' is a constant, and cannot be changed",
                             path.last.name->text);
    }
    if (kind == SYN_IMMUTABLE &&
        (!compiler->context.in_constructor || symbol->syntax->state.value)) {
        return compiler_fail(compiler, syntax->at,
                             "'%s' is immutable: it is set either where it is declared or in the "
                             "constructor's own body",
                             path.last.name->text);
    }
    return true;
}

static const Expr *check_place(Compiler *compiler, const SynExpr *syntax) {
    Operand operand = check_operand(compiler, syntax);
    if (operand.kind == OPERAND_FAILED || !admit_named_place(compiler, syntax)) {
        return NULL;
    }
    if (operand.kind != OPERAND_VALUE || !is_place(syntax, operand.value)) {
        bool is_length = operand.kind == OPERAND_VALUE && operand.value->kind == EXPR_LENGTH;
        compiler_fail(compiler, operand.at, "%s",
                      is_length ? "'length' is read-only; use push and pop"
                                : "this cannot be changed: it is not a variable, a member or an "
                                  "element of an array or a mapping");
        return NULL;
    }
    Location location = location_of_place(operand.value);
    if (location == LOCATION_CALLDATA) {
        compiler_fail(compiler, operand.at, "calldata is read-only; copy it to memory first");
        return NULL;
    }
    if (location == LOCATION_STORAGE &&
        !compiler_needs(compiler, MUTABILITY_ANY, operand.at, "change the state")) {
        return NULL;
    }
    static const Effect effects[] = {[LOCATION_NONE] = EFFECT_ON_TEMPORARY,
                                     [LOCATION_STORAGE] = EFFECT_ON_STORAGE,
                                     [LOCATION_MEMORY] = EFFECT_ON_MEMORY};
    compiler->effects |= effects[location];
    return operand.value;
}

bool assignment_target(Compiler *compiler, const Expr *place, Target *target) {
    *target = (Target){place->shape, place_is_in_storage(place)};
    return !target->is_cell || !type_holds_mapping(place->shape.type) ||
           compiler_fail(compiler, place->at, "%s is or holds a mapping, so it cannot be assigned",
                         words_for_type(compiler, place->shape.type));
}

static Operand update(Compiler *compiler, Position at, Update parts) {
    Expr *expression = node_expression(compiler, EXPR_UPDATE, at, parts.place->shape);
    expression->update = parts;
    return operand_of(expression);
}

static Operand check_update(Compiler *compiler, const SynExpr *syntax, const Expr *place,
                            const Operand *right) {
    Operand left = operand_of(place);
    Operation operation;
    const Expr *value = check_operation(compiler, syntax, &left, right, &operation);
    if (!value) {
        return (Operand){0};
    }
    if (!type_equal(operation.type, place->shape.type)) {
        return operand_refused(compiler, syntax->at,
                               "the result of %s= is %s, which does not fit %s without an explicit "
                               "conversion",
                               token_spelling(syntax->binary.op),
                               words_for_type(compiler, operation.type),
                               words_for_type(compiler, place->shape.type));
    }
    return update(compiler, syntax->at, (Update){value, place, operation, false});
}

Operand check_assignment(Compiler *compiler, const SynExpr *syntax) {
    if (syntax->binary.left->kind == SYN_TUPLE && syntax->binary.op == TOKEN_ASSIGN) {
        return operand_refused(compiler, syntax->at,
                               "a tuple assignment is not supported inside an expression; make it "
                               "a statement of its own");
    }
    const Expr *place = check_place(compiler, syntax->binary.left);
    Operand right = place ? check_operand(compiler, syntax->binary.right) : (Operand){0};
    if (right.kind == OPERAND_FAILED) {
        return right;
    }
    if (syntax->binary.op != TOKEN_ASSIGN) {
        return check_update(compiler, syntax, place, &right);
    }
    Target target;
    const Expr *value = assignment_target(compiler, place, &target)
                            ? operand_convert(compiler, &right, target)
                            : NULL;
    return operand_of(value ? node_assign(compiler, syntax->at, place, value) : NULL);
}

Operand check_increment(Compiler *compiler, const SynExpr *syntax) {
    const Expr *place = check_place(compiler, syntax->unary.operand);
    if (!place) {
        return (Operand){0};
    }
    const Type *type = place->shape.type;
    if (!type_is_integer(type)) {
        return operand_refused(compiler, syntax->at, "the operator %s does not apply to %s",
                               token_spelling(syntax->unary.op), words_for_type(compiler, type));
    }
    BinaryOp op = syntax->unary.op == TOKEN_INCREMENT ? OP_ADD : OP_SUBTRACT;
    Operation operation = {op, !compiler->context.unchecked, type};
    const Expr *one = node_constant(compiler, syntax->at, type, word_of(1));
    return update(compiler, syntax->at, (Update){one, place, operation, syntax->unary.postfix});
}

Operand check_delete(Compiler *compiler, const SynExpr *syntax) {
    const Expr *place = check_place(compiler, syntax->unary.operand);
    if (!place) {
        return (Operand){0};
    }
    Location location = place->shape.location;
    if (place->shape.type->kind == TYPE_MAPPING) {
        return operand_refused(compiler, syntax->at, "'delete' does not apply to a whole mapping");
    }
    if (place->kind == EXPR_TEMPORARY && shape_is_pointer(place->shape)) {
        return operand_refused(compiler, syntax->at, "'delete' does not apply to a pointer to %s",
                               location == LOCATION_STORAGE ? "storage" : "calldata");
    }
    return operand_of(
        node_around(compiler, EXPR_DELETE, syntax->at, value_shape(type_void()), place));
}

/* Both sides of a tuple assignment, without the parentheses that they have in common. */
typedef struct {
    const SynExpr *places[MAX_ARITY], *values[MAX_ARITY];
    size_t count;
} Pairs;

static bool are_alike_tuples(const SynExpr *left, const SynExpr *right) {
    return left && right && left->kind == SYN_TUPLE && right->kind == SYN_TUPLE &&
           left->parts.count == right->parts.count;
}

static bool pair_up(Compiler *compiler, const SynExpr *left, const SynExpr *right, Pairs *pairs) {
    for (size_t i = 0; i < left->parts.count; i++) {
        const SynExpr *place = left->parts.items[i];
        const SynExpr *value = right->parts.items[i];
        if (are_alike_tuples(place, value)) {
            if (!compiler_spend(compiler, 1, place->at) ||
                !pair_up(compiler, place, value, pairs)) {
                return false;
            }
        } else if (compiler_admits_arity(compiler, pairs->count + 1, left->at)) {
            pairs->places[pairs->count] = place;
            pairs->values[pairs->count++] = value;
        } else {
            return false;
        }
    }
    return true;
}

static const Stmt *unpack_into(Compiler *compiler, Position at, SynExprs written,
                               const SynExpr *tuple) {
    if (written.count == 0) {
        compiler_fail(compiler, at, "an empty tuple cannot be assigned");
        return NULL;
    }
    if (!compiler_admits_arity(compiler, written.count, at)) {
        return NULL;
    }
    const Expr **places = arena_allocate(compiler->arena, written.count, sizeof *places);
    Target targets[MAX_ARITY] = {0};
    for (size_t i = 0; i < written.count; i++) {
        const SynExpr *part = written.items[i];
        if (part && part->kind == SYN_TUPLE) {
            compiler_fail(compiler, part->at,
                          "a nested tuple is not supported unless one is written on the right too; "
                          "assign the inner one first");
            return NULL;
        }
        places[i] = part ? check_place(compiler, part) : NULL;
        if (part && !(places[i] && assignment_target(compiler, places[i], &targets[i]))) {
            return NULL;
        }
    }
    Operand right = check_operand(compiler, tuple);
    const Expr *value = operand_convert_tuple(compiler, &right, targets, written.count);
    if (!value) {
        return NULL;
    }
    Stmt *statement = node_statement(compiler, STMT_UNPACK, at);
    statement->unpack = (Unpack){.value = value, .places = {places, written.count}};
    return statement;
}

const Stmt *check_tuple_assignment(Compiler *compiler, Position at, const SynExpr *syntax) {
    const SynExpr *left = syntax->binary.left;
    SynExpr right = *syntax->binary.right;
    if (!are_alike_tuples(left, &right)) {
        return unpack_into(compiler, at, left->parts, &right);
    }
    Pairs pairs = {0};
    if (!pair_up(compiler, left, &right, &pairs)) {
        return NULL;
    }
    right.parts = (SynExprs){pairs.values, pairs.count};
    return unpack_into(compiler, at, (SynExprs){pairs.places, pairs.count}, &right);
}
