/* Warns where a function can revert after a write or a relay, since the simulator undoes neither.
 */
#include "checker/lint/effects.h"
#include "lang/check/walk.h"

typedef struct {
    Linter *linter;
    const Function *function;
    bool has_written; /* on some path to here */
    bool has_warned;
} Flow;

static void may_revert_at(Flow *flow, Position at) {
    if (flow->has_written && !flow->has_warned) {
        flow->has_warned = true;
        lint_report(flow->linter, LINT_WARNING, at,
                    "'%s' can revert here after a write or a relay, and the simulator undoes "
                    "neither; make every check before the first of them",
                    flow->function->name);
    }
}

static void follow_all(Flow *flow, Exprs expressions);

static void follow(Flow *flow, const Expr *expression) {
    if (expression) {
        const Expr *room[MOST_FIXED_OPERANDS];
        follow_all(flow, operands_of(expression, room));
        Effects own = effects_of_expression(flow->linter, expression);
        if (own.reverts) {
            may_revert_at(flow, expression->at);
        }
        flow->has_written |= effects_persist(&own);
    }
}

static void follow_all(Flow *flow, Exprs expressions) {
    for (size_t i = 0; i < expressions.count; i++) {
        follow(flow, expressions.items[i]);
    }
}

static void follow_statement(Flow *flow, const Stmt *statement);

/* A second pass is needed only if the first began clean, so nested loops do not multiply. */
static void follow_loop(Flow *flow, const Loop *loop) {
    for (bool again = true; again;) {
        bool before = flow->has_written;
        follow(flow, loop->condition);
        follow_statement(flow, loop->body);
        again = flow->has_written && !before;
        flow->has_written |= before;
    }
}

static void follow_choice(Flow *flow, const Stmt *statement) {
    follow(flow, statement->choice.condition);
    bool before = flow->has_written;
    follow_statement(flow, statement->choice.then);
    bool after_then = flow->has_written;
    flow->has_written = before;
    follow_statement(flow, statement->choice.otherwise);
    flow->has_written |= after_then;
}

static void follow_unpack(Flow *flow, const Unpack *unpack) {
    follow(flow, unpack->value);
    follow_all(flow, unpack->places);
    for (size_t i = 0; i < unpack->places.count; i++) {
        const Expr *place = unpack->places.items[i];
        if (place) {
            Effects own =
                effects_of_expression(flow->linter, &(Expr){EXPR_ASSIGN, .assign.place = place});
            flow->has_written |= effects_persist(&own);
        }
    }
}

static void follow_statement(Flow *flow, const Stmt *statement) {
    if (!statement || flow->has_warned) {
        return;
    }
    switch (statement->kind) {
    case STMT_SKIP:
    case STMT_BREAK:
    case STMT_CONTINUE:
        break;
    case STMT_BLOCK:
        for (size_t i = 0; i < statement->block.count; i++) {
            follow_statement(flow, statement->block.items[i]);
        }
        break;
    case STMT_BODY:
        follow_statement(flow, statement->body);
        break;
    case STMT_DECLARE:
        follow(flow, statement->declare.value);
        break;
    case STMT_EXPRESSION:
    case STMT_RETURN:
        follow(flow, statement->expression);
        flow->has_written &= statement->kind != STMT_RETURN;
        break;
    case STMT_UNPACK:
        follow_unpack(flow, &statement->unpack);
        break;
    case STMT_IF:
        follow_choice(flow, statement);
        break;
    case STMT_LOOP:
        follow_loop(flow, &statement->loop);
        break;
    case STMT_CHECK:
        follow(flow, statement->check.condition);
        may_revert_at(flow, statement->at);
        break;
    case STMT_EMIT:
        follow_all(flow, statement->arguments);
        break;
    case STMT_RELAY:
        follow(flow, statement->relay.target);
        follow_all(flow, statement->relay.call.arguments);
        flow->has_written = true;
        break;
    }
}

void lint_reverts(Linter *linter, const Function *function) {
    if (function->kind == FUNCTION_DECLARED || function->kind == FUNCTION_LAMBDA) {
        follow_statement(&(Flow){.linter = linter, .function = function}, function->body);
    }
}
