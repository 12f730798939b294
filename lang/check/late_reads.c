#include "lang/check/late_reads.h"

#include "lang/check/walk.h"

/* What a member, an element or an entry is part of; NULL for any other expression. */
static const Expr *whole_of(const Expr *part) {
    return part->kind == EXPR_MEMBER  ? part->member.base
           : part->kind == EXPR_INDEX ? part->index.base
           : part->kind == EXPR_PUSH  ? part->push.array
                                      : NULL;
}

static const Variable *holder_of(const Expr *place) {
    const Expr *whole = whole_of(place);
    return whole ? holder_of(whole) : place->kind == EXPR_STATE ? place->state : NULL;
}

/* Whether changing the storage at `stored` could change a part. */
static bool may_overlap(const Expr *stored, const LateReads *reads) {
    const Variable *holder = holder_of(stored);
    bool overlaps = false;
    for (size_t i = 0; i < reads->count; i++) {
        overlaps |= !holder || !reads->variables[i] || holder == reads->variables[i];
    }
    return overlaps;
}

static bool write_may_overlap(const Expr *place, const LateReads *reads) {
    const Expr *whole = whole_of(place);
    bool is_stored = whole ? whole->shape.location == LOCATION_STORAGE : place->kind == EXPR_STATE;
    return is_stored && may_overlap(place, reads);
}

/* The node itself, and not its operands. */
static bool node_may_change(const Expr *node, const LateReads *reads) {
    switch (node->kind) {
    case EXPR_CALL:
        return !node->call.function->read_only;
    case EXPR_ASSIGN:
        return write_may_overlap(node->assign.place, reads);
    case EXPR_UPDATE:
        return write_may_overlap(node->update.place, reads);
    case EXPR_DELETE:
        return write_may_overlap(node->operand, reads);
    case EXPR_PUSH:
        return may_overlap(node->push.array, reads);
    case EXPR_POP:
        return may_overlap(node->operand, reads);
    default:
        return false;
    }
}

static bool may_change(const Expr *expression, const LateReads *reads) {
    const Expr *room[MOST_FIXED_OPERANDS];
    Exprs operands = operands_of(expression, room);
    bool changes = node_may_change(expression, reads);
    for (size_t i = 0; !changes && i < operands.count; i++) {
        changes = may_change(operands.items[i], reads);
    }
    return changes;
}

Operand check_part_read_late(Compiler *compiler, const SynExpr *syntax, LateReads *earlier) {
    Operand part = check_operand(compiler, syntax);
    if (part.kind != OPERAND_VALUE) {
        return part;
    }
    if (earlier->count > 0 && may_change(part.value, earlier)) {
        return operand_refused(compiler, part.at,
                               "a part that may change an earlier one is not supported after a "
                               "part in storage; evaluate it first");
    }
    if (part.value->shape.location == LOCATION_STORAGE) {
        earlier->variables[earlier->count++] = holder_of(part.value);
    }
    return part;
}
