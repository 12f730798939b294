#include "lang/check/recovery.h"

#include "lang/check/expression.h"
#include "lang/check/names.h"
#include "lang/check/nodes.h"
#include "lang/check/statement.h"
#include "lang/check/types.h"

enum { MOST_RECOVERIES = 20 * MAX_ERRORS };

static bool may_go_on(const Compiler *compiler) {
    return compiler->recoveries < MOST_RECOVERIES && compiler->errors.count < MAX_ERRORS &&
           !compiler->met_limit;
}

bool recover(Compiler *compiler) {
    if (compiler->errors.count == 0 || strstr(compiler->error->message, "not supported")) {
        diagnostics_add_error(&compiler->errors, compiler->error);
    }
    compiler->recoveries++;
    return may_go_on(compiler);
}

void bind_leniently(Compiler *compiler, SynVariables variables) {
    for (size_t i = 0; i < variables.count && may_go_on(compiler); i++) {
        const SynVariable *variable = &variables.items[i];
        Shape shape;
        if (variable->type && resolve_copied_shape(compiler, variable, &shape)) {
            names_bind(compiler, variable->id.name,
                       node_local(compiler, NULL, variable->id, shape));
        } else if (variable->type) {
            recover(compiler);
        }
    }
}

static void search_inside(Compiler *compiler, const SynExpr *syntax);

/* A tuple may be allowed only where it stands, so it is not checked by itself. */
static void search(Compiler *compiler, const SynExpr *syntax) {
    if (syntax && may_go_on(compiler) &&
        (syntax->kind == SYN_TUPLE || syntax->kind == SYN_TYPES ||
         (check_operand(compiler, syntax).kind == OPERAND_FAILED && recover(compiler)))) {
        search_inside(compiler, syntax);
    }
}

static void search_each(Compiler *compiler, SynExprs list) {
    for (size_t i = 0; i < list.count; i++) {
        search(compiler, list.items[i]);
    }
}

/* `payable(x).transfer` is refused whatever is wrong with x. */
static void search_member_of_payable(Compiler *compiler, const SynExpr *syntax) {
    const SynExpr *base = syntax->member.base;
    const SynExpr *callee = base->kind == SYN_CALL ? base->call.callee : NULL;
    if (callee && callee->kind == SYN_ELEMENTARY &&
        callee->type->elementary == type_payable_address() && may_go_on(compiler)) {
        Operand address =
            operand_of(node_constant(compiler, base->at, type_payable_address(), word_of(0)));
        check_member_of(compiler, syntax, &address);
        recover(compiler);
    }
}

static void search_types(Compiler *compiler, const SynExpr *syntax) {
    for (size_t i = 0; i < syntax->types.count && may_go_on(compiler); i++) {
        if (!resolve_type(compiler, syntax->types.items[i])) {
            recover(compiler);
        }
    }
}

/* A callee or a base, such as `abi` or `list.push`, need not be a value. It is the first thing that
 * the whole checks, so only its own parts are left. */
static void search_inside(Compiler *compiler, const SynExpr *syntax) {
    switch (syntax->kind) {
    case SYN_NUMBER:
    case SYN_BOOL:
    case SYN_TEXT:
    case SYN_NAME:
    case SYN_ELEMENTARY:
    case SYN_TYPE_INFO:
    case SYN_NEW:
        break;
    case SYN_TYPES:
        search_types(compiler, syntax);
        break;
    case SYN_MEMBER:
        search_inside(compiler, syntax->member.base);
        search_member_of_payable(compiler, syntax);
        break;
    case SYN_INDEX:
        search_inside(compiler, syntax->index.base);
        search(compiler, syntax->index.index);
        break;
    case SYN_CALL:
        search_inside(compiler, syntax->call.callee);
        search_each(compiler, syntax->call.arguments.values);
        break;
    case SYN_UNARY:
        search(compiler, syntax->unary.operand);
        break;
    case SYN_BINARY:
    case SYN_ASSIGN:
        search(compiler, syntax->binary.left);
        search(compiler, syntax->binary.right);
        break;
    case SYN_CONDITIONAL:
        search(compiler, syntax->conditional.condition);
        search(compiler, syntax->conditional.then);
        search(compiler, syntax->conditional.otherwise);
        break;
    case SYN_TUPLE:
    case SYN_ARRAY:
        search_each(compiler, syntax->parts);
        break;
    }
}

bool recover_expression(Compiler *compiler, const SynExpr *syntax) {
    if (recover(compiler) && syntax) {
        search_inside(compiler, syntax);
    }
    return may_go_on(compiler);
}

static void search_statement(Compiler *compiler, const SynStmt *syntax) {
    if (syntax && may_go_on(compiler)) {
        check_statement(compiler, syntax);
    }
}

static void search_relay(Compiler *compiler, const SynRelay *relay) {
    OuterBlock outer = names_open_block(compiler);
    search(compiler, relay->target);
    search_each(compiler, relay->call.arguments.values);
    for (size_t i = 0; i < relay->captures.count; i++) {
        search(compiler, relay->captures.items[i].value);
    }
    bind_leniently(compiler, relay->captures);
    search_statement(compiler, relay->body);
    names_close_block(compiler, outer);
}

static void search_loop(Compiler *compiler, const SynStmt *loop) {
    OuterBlock outer = names_open_block(compiler);
    search_statement(compiler, loop->loop.start);
    search(compiler, loop->loop.condition);
    search_statement(compiler, loop->loop.step);
    search_statement(compiler, loop->loop.body);
    names_close_block(compiler, outer);
}

bool recover_statement(Compiler *compiler, const SynStmt *syntax) {
    if (!recover(compiler)) {
        return false;
    }
    switch (syntax->kind) {
    case SYN_SKIP:
    case SYN_BLOCK:
    case SYN_BREAK:
    case SYN_CONTINUE:
    case SYN_PLACEHOLDER:
        break;
    case SYN_UNCHECKED:
        for (size_t i = 0; i < syntax->block.count; i++) {
            search_statement(compiler, syntax->block.items[i]);
        }
        break;
    case SYN_DECLARE:
        search(compiler, syntax->declare.value);
        bind_leniently(compiler, syntax->declare.variables);
        break;
    case SYN_EXPRESSION:
    case SYN_RETURN:
        if (syntax->expression) {
            search_inside(compiler, syntax->expression);
        }
        break;
    case SYN_IF:
        search(compiler, syntax->choice.condition);
        search_statement(compiler, syntax->choice.then);
        search_statement(compiler, syntax->choice.otherwise);
        break;
    case SYN_LOOP:
        search_loop(compiler, syntax);
        break;
    case SYN_EMIT:
    case SYN_REVERT:
        search_each(compiler, syntax->use->arguments.values);
        break;
    case SYN_RELAY:
        search_relay(compiler, syntax->relay);
        break;
    }
    return may_go_on(compiler);
}
