/* Dispatches on a statement's kind, and checks blocks and control flow. */
#include "lang/check/statement.h"

#include "lang/check/expression.h"
#include "lang/check/names.h"
#include "lang/check/nodes.h"
#include "lang/check/recovery.h"

static const Stmt *check_block(Compiler *compiler, const SynStmt *syntax) {
    const Stmt **items = arena_allocate(compiler->arena, syntax->block.count, sizeof *items);
    OuterBlock outer = names_open_block(compiler);
    for (size_t i = 0; i < syntax->block.count; i++) {
        items[i] = check_statement(compiler, syntax->block.items[i]);
        if (!items[i]) {
            return NULL;
        }
    }
    names_close_block(compiler, outer);
    return node_block(compiler, syntax->at, items, syntax->block.count);
}

static const Stmt *check_unchecked(Compiler *compiler, const SynStmt *syntax) {
    if (compiler->context.unchecked) {
        compiler_fail(compiler, syntax->at, "'unchecked' blocks cannot be nested");
        return NULL;
    }
    compiler->context.unchecked = true;
    const Stmt *block = check_block(compiler, syntax);
    compiler->context.unchecked = false;
    return block;
}

static const Stmt *check_expression_statement(Compiler *compiler, const SynStmt *syntax) {
    const SynExpr *expression = syntax->expression;
    const Stmt *guard = NULL;
    if (check_guard(compiler, expression, &guard)) {
        return guard;
    }
    if (expression->kind == SYN_ASSIGN && expression->binary.op == TOKEN_ASSIGN &&
        expression->binary.left->kind == SYN_TUPLE) {
        return check_tuple_assignment(compiler, syntax->at, expression);
    }
    Operand operand = check_operand(compiler, expression);
    const Expr *value = operand_settle(compiler, &operand);
    return value ? node_evaluate(compiler, syntax->at, value) : NULL;
}

static const Stmt *check_if(Compiler *compiler, const SynStmt *syntax) {
    Stmt *statement = node_statement(compiler, STMT_IF, syntax->at);
    statement->choice.branch = node_branch(compiler, syntax->at);
    statement->choice.condition = check_as_value(compiler, syntax->choice.condition, type_bool());
    if (!statement->choice.condition) {
        return NULL;
    }
    statement->choice.then = check_statement(compiler, syntax->choice.then);
    if (!statement->choice.then || !syntax->choice.otherwise) {
        return statement->choice.then ? statement : NULL;
    }
    statement->choice.otherwise = check_statement(compiler, syntax->choice.otherwise);
    return statement->choice.otherwise ? statement : NULL;
}

static bool fill_loop(Compiler *compiler, const SynStmt *syntax, Loop *loop) {
    loop->body_first = syntax->loop.body_first;
    if (syntax->loop.condition) {
        loop->branch = node_branch(compiler, syntax->at);
        loop->condition = check_as_value(compiler, syntax->loop.condition, type_bool());
        if (!loop->condition) {
            return false;
        }
    }
    if (syntax->loop.step) {
        loop->step = check_statement(compiler, syntax->loop.step);
        if (!loop->step) {
            return false;
        }
    }
    bool in_loop = compiler->context.in_loop;
    compiler->context.in_loop = true;
    loop->body = check_statement(compiler, syntax->loop.body);
    compiler->context.in_loop = in_loop;
    return loop->body != NULL;
}

static const Stmt *check_loop(Compiler *compiler, const SynStmt *syntax) {
    OuterBlock outer = names_open_block(compiler);
    const Stmt *start = syntax->loop.start ? check_statement(compiler, syntax->loop.start) : NULL;
    Stmt *loop = node_statement(compiler, STMT_LOOP, syntax->at);
    if ((syntax->loop.start && !start) || !fill_loop(compiler, syntax, &loop->loop)) {
        return NULL;
    }
    names_close_block(compiler, outer);
    return start ? node_pair(compiler, syntax->at, start, loop) : loop;
}

static const Stmt *check_jump(Compiler *compiler, const SynStmt *syntax, StmtKind kind) {
    if (!compiler->context.in_loop) {
        compiler_fail(compiler, syntax->at, "'%s' must be inside a loop",
                      kind == STMT_BREAK ? "break" : "continue");
        return NULL;
    }
    return node_statement(compiler, kind, syntax->at);
}

static const Stmt *check_placeholder(Compiler *compiler, const SynStmt *syntax) {
    Wrapping *wrapping = compiler->context.wrapping;
    if (!wrapping || compiler->context.unchecked) {
        compiler_fail(compiler, syntax->at, "'_' cannot be inside %s",
                      wrapping ? "an 'unchecked' block" : "a relay's body");
        return NULL;
    }
    /* The statement is shared, but whatever walks or runs the tree meets it each time. */
    if (wrapping->placeholders++ > 0 &&
        !compiler_spend(compiler, wrapping->inner_nodes, syntax->at)) {
        return NULL;
    }
    wrapping->deepest = compiler->depth > wrapping->deepest ? compiler->depth : wrapping->deepest;
    return wrapping->inner;
}

static const Stmt *check_by_kind(Compiler *compiler, const SynStmt *syntax) {
    switch (syntax->kind) {
    case SYN_SKIP:
        break;
    case SYN_BLOCK:
        return check_block(compiler, syntax);
    case SYN_UNCHECKED:
        return check_unchecked(compiler, syntax);
    case SYN_DECLARE:
        return check_declaration(compiler, syntax);
    case SYN_EXPRESSION:
        return check_expression_statement(compiler, syntax);
    case SYN_IF:
        return check_if(compiler, syntax);
    case SYN_LOOP:
        return check_loop(compiler, syntax);
    case SYN_BREAK:
        return check_jump(compiler, syntax, STMT_BREAK);
    case SYN_CONTINUE:
        return check_jump(compiler, syntax, STMT_CONTINUE);
    case SYN_RETURN:
        return check_return(compiler, syntax);
    case SYN_PLACEHOLDER:
        return check_placeholder(compiler, syntax);
    case SYN_EMIT:
        return check_emit(compiler, syntax);
    case SYN_REVERT:
        return check_revert(compiler, syntax);
    case SYN_RELAY:
        return check_relay(compiler, syntax);
    }
    return node_statement(compiler, STMT_SKIP, syntax->at);
}

const Stmt *check_statement(Compiler *compiler, const SynStmt *syntax) {
    if (!compiler_descend(compiler, syntax->at)) {
        return NULL;
    }
    OuterBlock outer = {compiler->newest, compiler->block_start};
    const Stmt *statement = check_by_kind(compiler, syntax);
    if (!statement) {
        names_close_block(compiler, outer);
        statement = recover_statement(compiler, syntax)
                        ? node_statement(compiler, STMT_SKIP, syntax->at)
                        : NULL;
    }
    compiler_ascend(compiler);
    return statement;
}
