/* Finds operands whose order, which differs under solc, can change the result. */
#include "checker/lint/effects.h"
#include "lang/check/walk.h"

typedef struct {
    Linter *linter;
    size_t seen; /* how many of the nodes that the walk has still to visit */
} Ordering;

static Effects order_operands(Ordering *ordering, const Expr *expression) {
    const Expr *room[MOST_FIXED_OPERANDS];
    Exprs operands = operands_of(expression, room);
    Effects all = {0};
    ordering->seen++;
    for (size_t i = 0; i < operands.count; i++) {
        Effects next = order_operands(ordering, operands.items[i]);
        if (solc_reverses_operands(expression) && effects_interfere(&all, &next)) {
            lint_report(ordering->linter, LINT_CHANGES, expression->at,
                        "one of these operands changes what another reads, and solc evaluates them "
                        "from right to left: put each in a variable first");
        }
        effects_add(&all, &next);
    }
    Effects own = effects_of_expression(ordering->linter, expression);
    effects_add(&all, &own);
    return all;
}

static void order_expression(void *self, const Expr *expression) {
    Ordering *ordering = self;
    if (!ordering->seen) {
        order_operands(ordering, expression);
    }
    ordering->seen--;
}

static void order_statement(void *self, const Stmt *statement) {
    Ordering *ordering = self;
    Effects earlier = {0};
    for (size_t i = 0; statement->kind == STMT_EMIT && i < statement->arguments.count; i++) {
        Effects next = order_operands(ordering, statement->arguments.items[i]);
        if (event_has_index(ordering->linter, statement->event, i) &&
            effects_interfere(&earlier, &next)) {
            lint_report(ordering->linter, LINT_CHANGES, statement->at,
                        "one of these arguments changes what another reads, and solc evaluates the "
                        "indexed ones first, from right to left: put each in a variable first");
        }
        effects_add(&earlier, &next);
    }
}

void lint_evaluation_order(Linter *linter, const Function *function) {
    walk_tree(&(Visitor){&(Ordering){linter, 0}, order_statement, order_expression},
              function->body);
}
