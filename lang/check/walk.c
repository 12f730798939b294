#include "lang/check/walk.h"

static Exprs listed(const Expr **room, const Expr *first, const Expr *second, const Expr *third) {
    room[0] = first;
    room[1] = second;
    room[2] = third;
    return (Exprs){room, 1U + (second != NULL) + (third != NULL)};
}

Exprs operands_of(const Expr *expression, const Expr *room[MOST_FIXED_OPERANDS]) {
    switch (expression->kind) {
    case EXPR_CONSTANT:
    case EXPR_TEXT:
    case EXPR_TEMPORARY:
    case EXPR_STATE:
    case EXPR_BUILTIN:
        break;
    case EXPR_LENGTH:
    case EXPR_CONVERT:
    case EXPR_COPY:
    case EXPR_DECODE:
    case EXPR_NEW:
    case EXPR_DELETE:
    case EXPR_POP:
        return (Exprs){&expression->operand, 1};
    case EXPR_COMPOSE:
    case EXPR_CONCAT:
    case EXPR_TUPLE:
        return expression->parts;
    case EXPR_ENCODE:
    case EXPR_HASH:
        return expression->encode.parts;
    case EXPR_CALL:
        return expression->call.arguments;
    case EXPR_MODULAR:
        return (Exprs){expression->modular.operands, 3};
    case EXPR_MEMBER:
        return (Exprs){&expression->member.base, 1};
    case EXPR_UNARY:
        return (Exprs){&expression->unary.operand, 1};
    case EXPR_INDEX:
        return listed(room, expression->index.base, expression->index.index, NULL);
    case EXPR_BINARY:
        return listed(room, expression->binary.left, expression->binary.right, NULL);
    case EXPR_LOGICAL:
        return listed(room, expression->logical.left, expression->logical.right, NULL);
    case EXPR_CONDITIONAL:
        return listed(room, expression->conditional.condition, expression->conditional.then,
                      expression->conditional.otherwise);
    case EXPR_ASSIGN:
        return listed(room, expression->assign.value, expression->assign.place, NULL);
    case EXPR_UPDATE:
        return listed(room, expression->update.value, expression->update.place, NULL);
    case EXPR_PUSH:
        return listed(room, expression->push.array, expression->push.value, NULL);
    }
    return (Exprs){0};
}

typedef struct {
    const Visitor *visitor;
    unsigned deepest;
} Walk;

static void walk_all(Walk *walk, Exprs expressions, unsigned depth);

/* These take NULL too. */

static void walk_expression(Walk *walk, const Expr *expression, unsigned depth) {
    if (expression) {
        const Expr *room[MOST_FIXED_OPERANDS];
        walk->deepest = depth > walk->deepest ? depth : walk->deepest;
        walk->visitor->expression(walk->visitor->self, expression);
        walk_all(walk, operands_of(expression, room), depth + 1);
    }
}

static void walk_all(Walk *walk, Exprs expressions, unsigned depth) {
    for (size_t i = 0; i < expressions.count; i++) {
        walk_expression(walk, expressions.items[i], depth);
    }
}

static void walk_statement(Walk *walk, const Stmt *statement, unsigned depth) {
    if (!statement) {
        return;
    }
    walk->deepest = depth > walk->deepest ? depth : walk->deepest;
    walk->visitor->statement(walk->visitor->self, statement);
    depth++;
    switch (statement->kind) {
    case STMT_SKIP:
    case STMT_BREAK:
    case STMT_CONTINUE:
        break;
    case STMT_BLOCK:
        for (size_t i = 0; i < statement->block.count; i++) {
            walk_statement(walk, statement->block.items[i], depth);
        }
        break;
    case STMT_DECLARE:
        walk_expression(walk, statement->declare.value, depth);
        break;
    case STMT_EXPRESSION:
    case STMT_RETURN:
        walk_expression(walk, statement->expression, depth);
        break;
    case STMT_UNPACK:
        walk_expression(walk, statement->unpack.value, depth);
        walk_all(walk, statement->unpack.places, depth);
        break;
    case STMT_IF:
        walk_expression(walk, statement->choice.condition, depth);
        walk_statement(walk, statement->choice.then, depth);
        walk_statement(walk, statement->choice.otherwise, depth);
        break;
    case STMT_LOOP:
        walk_expression(walk, statement->loop.condition, depth);
        walk_statement(walk, statement->loop.body, depth);
        walk_statement(walk, statement->loop.step, depth);
        break;
    case STMT_BODY:
        walk_statement(walk, statement->body, depth);
        break;
    case STMT_CHECK:
        walk_expression(walk, statement->check.condition, depth);
        walk_all(walk, statement->check.arguments, depth);
        break;
    case STMT_EMIT:
        walk_all(walk, statement->arguments, depth);
        break;
    case STMT_RELAY:
        walk_expression(walk, statement->relay.target, depth);
        walk_all(walk, statement->relay.call.arguments, depth);
        break;
    }
}

unsigned walk_tree(const Visitor *visitor, const Stmt *root) {
    Walk walk = {visitor, 0};
    walk_statement(&walk, root, 1);
    return walk.deepest;
}
