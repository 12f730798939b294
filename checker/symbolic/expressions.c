/* Expressions and assignments, in the order of evaluation that lang/tree.h gives. */
#include "checker/symbolic/evaluator.h"
#include "lang/step.h"

typedef struct {
    SymSlot *slot; /* of a temporary; or else */
    SymValue part; /* its targets */
    bool in_memory;
} Place;

static SymValue *new_values(SymEvaluator *ev, size_t count) {
    return arena_allocate(smt_arena(ev->smt), count, sizeof(SymValue));
}

const SymValue *sym_operands(SymEvaluator *ev, Exprs exprs) {
    SymValue *values = new_values(ev, exprs.count);
    for (size_t i = 0; i < exprs.count; i++) {
        values[i] = sym_value(ev, exprs.items[i]);
    }
    return values;
}

SmtTerm sym_condition(SymEvaluator *ev, const Expr *condition, unsigned branch) {
    return sym_decide(ev, sym_value(ev, condition).term, branch, condition->at);
}

static SymValue locate_index(SymEvaluator *ev, const Expr *expr) {
    SymValue base = sym_value(ev, expr->index.base);
    SymValue index = sym_value(ev, expr->index.index);
    if (base.type->kind == TYPE_MAPPING) {
        return sym_element(ev, base, sym_key(ev, index, base.type->mapping.key, expr->at),
                           expr->at);
    }
    sym_fail_if(ev, smt_at_most(ev->smt, sym_length(ev, base), index.term), FAULT_BAD_INDEX,
                expr->at);
    return sym_element(ev, base, index.term, expr->at);
}

static SymValue push(SymEvaluator *ev, const Expr *expr) {
    SymValue array = sym_value(ev, expr->push.array);
    SymValue value = expr->push.value ? sym_value(ev, expr->push.value) : (SymValue){0};
    SmtTerm length = sym_length(ev, array);
    sym_write_leaf(ev, array, smt_add(ev->smt, length, smt_int(ev->smt, 1)), expr->at);
    SymValue element = sym_element(ev, array, length, expr->at);
    if (value.type) {
        sym_copy(ev, element, value, expr->at);
    }
    return element;
}

static void pop(SymEvaluator *ev, const Expr *expr) {
    Smt *smt = ev->smt;
    SymValue array = sym_value(ev, expr->operand);
    SmtTerm length = sym_length(ev, array);
    sym_fail_if(ev, smt_equal(smt, length, smt_int(smt, 0)), FAULT_EMPTY_POP, expr->at);
    SmtTerm last = smt_add(smt, length, smt_int(smt, -1));
    sym_clear(ev, sym_element(ev, array, last, expr->at), expr->at);
    sym_write_leaf(ev, array, last, expr->at);
}

static Place locate(SymEvaluator *ev, const Expr *expr) {
    switch (expr->kind) {
    case EXPR_TEMPORARY:
        return (Place){.slot = &ev->frame->slots[expr->temporary->slot]};
    case EXPR_STATE:
        return (Place){.part = sym_reference(ev, &ev->state,
                                             &ev->state.layout->roots.items[expr->state->index])};
    case EXPR_MEMBER:
        return (Place){
            .part = sym_field(ev, sym_value(ev, expr->member.base), expr->member.field, expr->at),
            .in_memory = expr->member.base->shape.location != LOCATION_STORAGE};
    case EXPR_INDEX:
        return (Place){.part = locate_index(ev, expr),
                       .in_memory = expr->index.base->shape.location != LOCATION_STORAGE};
    default:
        return (Place){.part = push(ev, expr)};
    }
}

static SymValue read_place(SymEvaluator *ev, Place place) {
    return place.slot ? sym_read_slot(ev, place.slot) : sym_read(ev, place.part);
}

static void write_place(SymEvaluator *ev, Place place, SymValue value, Position at) {
    if (place.slot) {
        sym_write_slot(ev, place.slot, value);
    } else if (type_is_value(value.type)) {
        sym_write_leaf(ev, place.part, sym_coerce(ev, value, place.part.type), at);
    } else if (place.in_memory) {
        sym_write_alias(ev, place.part, value, at);
    } else {
        sym_copy(ev, place.part, value, at);
    }
}

static SymValue assign(SymEvaluator *ev, const Expr *expr) {
    SymValue value = sym_value(ev, expr->assign.value);
    Place place = locate(ev, expr->assign.place);
    write_place(ev, place, value, expr->at);
    return place.slot || place.in_memory || type_is_value(value.type) ? value : place.part;
}

static SymValue update(SymEvaluator *ev, const Expr *expr) {
    const Update *update = &expr->update;
    SymValue value = sym_value(ev, update->value);
    Place place = locate(ev, update->place);
    SymValue old = read_place(ev, place);
    value = sym_scalar(update->operation.type,
                       sym_operate(ev, &update->operation, old, value, expr->at));
    write_place(ev, place, value, expr->at);
    return update->yields_old ? old : value;
}

static void delete_place(SymEvaluator *ev, const Expr *expr) {
    Place place = locate(ev, expr->operand);
    if (place.slot || place.in_memory) {
        write_place(ev, place, sym_default(ev, expr->operand->shape.type), expr->at);
    } else {
        sym_clear(ev, place.part, expr->at);
    }
}

void sym_unpack(SymEvaluator *ev, const Stmt *statement) {
    const Unpack *unpack = &statement->unpack;
    const Expr *const *targets = unpack->places.items;
    const Shape *shapes = unpack->value->shape.type->components.items;
    size_t count = unpack->places.count;
    for (size_t i = 0; i < unpack->declared.count; i++) {
        const Local *local = unpack->declared.items[i];
        sym_declare(ev, local, sym_nothing(ev, local->shape.type));
    }
    Arena *arena = smt_arena(ev->smt);
    SymValue *values = arena_copy(arena, sym_values(ev, unpack->value), count, sizeof *values);
    Place *places = arena_allocate(arena, count, sizeof *places);
    for (size_t i = 0; i < count; i++) {
        if (targets[i] && shape_needs_copy(shapes[i], targets[i]->shape)) {
            values[i] = sym_copy_to_memory(ev, values[i], statement->at);
        }
    }
    for (size_t i = 0; i < count; i++) {
        places[i] = targets[i] ? locate(ev, targets[i]) : places[i];
    }
    for (size_t i = count; i-- > 0;) {
        if (targets[i]) {
            write_place(ev, places[i], values[i], statement->at);
        }
    }
}

static SymValue compose(SymEvaluator *ev, const Expr *expr) {
    const SymValue *parts = sym_operands(ev, expr->parts);
    SymValue whole = sym_default(ev, expr->shape.type);
    for (unsigned i = 0; i < expr->parts.count; i++) {
        SymValue part = whole.type->kind == TYPE_STRUCT
                            ? sym_field(ev, whole, i, expr->at)
                            : sym_element(ev, whole, smt_int(ev->smt, i), expr->at);
        write_place(ev, (Place){.part = part, .in_memory = true}, parts[i], expr->at);
    }
    return whole;
}

static SymValue new_sequence(SymEvaluator *ev, const Expr *expr) {
    SmtTerm length = sym_value(ev, expr->operand).term;
    sym_fail_if(ev, smt_at_most(ev->smt, smt_power_of_two(ev->smt, 64), length), FAULT_HUGE_ARRAY,
                expr->at);
    SymValue sequence = sym_default(ev, expr->shape.type);
    sym_write_leaf(ev, sequence, length, expr->at);
    return sequence;
}

static SmtTerm builtin(const SymEvaluator *ev, Builtin builtin) {
    switch (builtin) {
    case BUILTIN_SCOPE:
        return ev->call->scope;
    case BUILTIN_SENDER:
        return ev->call->sender;
    case BUILTIN_BLOCK_NUMBER:
        return ev->call->height;
    case BUILTIN_TIMESTAMP:
        return smt_add(ev->smt, ev->call->height, smt_int(ev->smt, GENESIS_TIMESTAMP));
    case BUILTIN_VALUE:
        return ev->value;
    case BUILTIN_SHARD_ORDER:
        return ev->call->shard_order;
    }
    __builtin_unreachable();
}

static SmtTerm binary(SymEvaluator *ev, const Expr *expr) {
    SymValue left = sym_value(ev, expr->binary.left);
    SymValue right = sym_value(ev, expr->binary.right);
    return sym_operate(ev, &expr->binary.operation, left, right, expr->at);
}

static SmtTerm modular(SymEvaluator *ev, const Expr *expr) {
    Smt *smt = ev->smt;
    const SymValue *operands = sym_operands(ev, (Exprs){expr->modular.operands, 3});
    SmtTerm modulus = operands[2].term;
    sym_fail_if(ev, smt_equal(smt, modulus, smt_int(smt, 0)), FAULT_DIVISION_BY_ZERO, expr->at);
    SmtTerm exact = expr->modular.op == OP_ADD
                        ? smt_add(smt, operands[0].term, operands[1].term)
                        : smt_multiply(smt, operands[0].term, operands[1].term);
    return smt_modulo(smt, exact, modulus);
}

/* No jump leaves an expression, so the guard after it is the one before. */
static const SymValue *values_if(SymEvaluator *ev, SmtTerm condition, const Expr *expr) {
    SmtTerm guard = ev->control.guard;
    ev->control.guard = smt_and(ev->smt, guard, condition);
    const SymValue *values = sym_values(ev, expr);
    ev->control.guard = guard;
    return values;
}

static SmtTerm logical(SymEvaluator *ev, const Expr *expr) {
    Smt *smt = ev->smt;
    SmtTerm left = sym_condition(ev, expr->logical.left, expr->logical.branch);
    if (expr->logical.is_and) {
        return smt_and(smt, left, values_if(ev, left, expr->logical.right)->term);
    }
    return smt_or(smt, left, values_if(ev, smt_not(smt, left), expr->logical.right)->term);
}

static const SymValue *conditional(SymEvaluator *ev, const Expr *expr) {
    const Type *type = expr->shape.type;
    SmtTerm condition = sym_condition(ev, expr->conditional.condition, expr->conditional.branch);
    const SymValue *then = values_if(ev, condition, expr->conditional.then);
    const SymValue *otherwise =
        values_if(ev, smt_not(ev->smt, condition), expr->conditional.otherwise);
    SymValue *values = new_values(ev, type_value_count(type));
    for (size_t i = 0; i < type_value_count(type); i++) {
        values[i] = sym_choose(ev, type_of_value(type, i), condition, then[i], otherwise[i]);
    }
    return values;
}

static SmtTerm conversion(SymEvaluator *ev, const Expr *expr) {
    SymValue operand = sym_value(ev, expr->operand);
    return type_is_value(operand.type) ? sym_convert(ev, operand, expr->shape.type, expr->at)
                                       : sym_leading_bytes(ev, operand, expr->shape.type);
}

static SymValue evaluate(SymEvaluator *ev, const Expr *expr) {
    const Type *type = expr->shape.type;
    switch (expr->kind) {
    case EXPR_CONSTANT:
        return sym_scalar(type, symbolic_constant(ev->smt, type, expr->constant));
    case EXPR_TEXT:
        return sym_text(ev, expr);
    case EXPR_TEMPORARY:
    case EXPR_STATE:
    case EXPR_MEMBER:
    case EXPR_INDEX:
    case EXPR_PUSH:
        return read_place(ev, locate(ev, expr));
    case EXPR_LENGTH:
        return sym_scalar(type, sym_length(ev, sym_value(ev, expr->operand)));
    case EXPR_BUILTIN:
        return sym_scalar(type, builtin(ev, expr->builtin));
    case EXPR_UNARY:
        return sym_scalar(type, sym_operate_unary(ev, expr, sym_value(ev, expr->unary.operand)));
    case EXPR_BINARY:
        return sym_scalar(type, binary(ev, expr));
    case EXPR_MODULAR:
        return sym_scalar(type, modular(ev, expr));
    case EXPR_LOGICAL:
        return sym_scalar(type, logical(ev, expr));
    case EXPR_CONVERT:
        return sym_scalar(type, conversion(ev, expr));
    case EXPR_COPY:
        return sym_copy_to_memory(ev, sym_value(ev, expr->operand), expr->at);
    case EXPR_COMPOSE:
        return compose(ev, expr);
    case EXPR_CONCAT:
        return sym_concat(ev, expr, sym_operands(ev, expr->parts));
    case EXPR_ENCODE:
        return sym_encode(ev, expr);
    case EXPR_HASH:
        return sym_scalar(type, sym_hash(ev, expr));
    case EXPR_NEW:
        return new_sequence(ev, expr);
    case EXPR_ASSIGN:
        return assign(ev, expr);
    case EXPR_UPDATE:
        return update(ev, expr);
    case EXPR_DELETE:
        delete_place(ev, expr);
        break;
    case EXPR_POP:
        pop(ev, expr);
        break;
    case EXPR_CONDITIONAL:
    case EXPR_TUPLE:
    case EXPR_DECODE:
    case EXPR_CALL:
        return type->kind == TYPE_TUPLE ? (sym_values(ev, expr), sym_nothing(ev, type))
                                        : *sym_values(ev, expr);
    }
    return sym_nothing(ev, type);
}

SymValue sym_value(SymEvaluator *ev, const Expr *expr) {
    const Type *type = expr->shape.type;
    SymValue value = sym_is_dead(ev) ? sym_nothing(ev, type) : evaluate(ev, expr);
    if (!sym_may_go_on(ev, value.term, expr->at) || type->kind == TYPE_TUPLE) {
        return sym_nothing(ev, type);
    }
    value.term = sym_coerce(ev, value, type);
    value.type = type;
    return value;
}

const SymValue *sym_values(SymEvaluator *ev, const Expr *expr) {
    switch (expr->kind) {
    case EXPR_CONDITIONAL:
        return conditional(ev, expr);
    case EXPR_TUPLE:
        return sym_operands(ev, expr->parts);
    case EXPR_DECODE:
        return sym_decode(ev, expr);
    case EXPR_CALL:
        return sym_invoke(ev, expr->call.function, sym_operands(ev, expr->call.arguments),
                          expr->at);
    default:
        return sym_operands(ev, (Exprs){&expr, 1});
    }
}
