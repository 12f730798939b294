/* Checks require, assert, revert and emit. */
#include "lang/base/utf8.h"
#include "lang/check/arguments.h"
#include "lang/check/expression.h"
#include "lang/check/names.h"
#include "lang/check/nodes.h"
#include "lang/check/statement.h"

/* The text as one line of a report: shortened, and with no control characters. */
static const char *message_of(Compiler *compiler, const char *text, size_t size) {
    enum { LONGEST = 500 };
    size_t kept = size < LONGEST ? size : LONGEST;
    while (kept < size && kept > 0 && utf8_is_continuation(text[kept])) {
        kept--;
    }
    char *message = arena_text(compiler->arena, text, kept);
    for (size_t i = 0; i < kept; i++) {
        if ((unsigned char)message[i] < ' ' || message[i] == 0x7f) {
            message[i] = ' ';
        }
    }
    return message;
}

static const char *as_written(Compiler *compiler, Position start, Position end) {
    return message_of(compiler, compiler->source->text + start, end - start);
}

static bool check_error(Compiler *compiler, const SynUse *use, Check *check) {
    const Symbol *error = names_resolve_as(compiler, use->path, SYN_ERROR);
    check->message = as_written(compiler, use->path.last.at, use->end);
    check->error = use->path.last.name->text;
    return error && check_arguments(compiler, error, use->path.last.at, &use->arguments,
                                    PASS_DIRECTLY, &check->arguments);
}

static bool is_error_call(const Compiler *compiler, const SynExpr *syntax, SynUse *use) {
    if (syntax->kind != SYN_CALL || !names_as_path(compiler, syntax->call.callee, &use->path)) {
        return false;
    }
    use->arguments = syntax->call.arguments;
    use->end = syntax->end;
    const Symbol *symbol = names_symbol(compiler, use->path.last.name);
    return symbol && symbol->syntax->kind == SYN_ERROR;
}

static bool check_reason(Compiler *compiler, const SynExpr *syntax, Check *check) {
    SynUse error;
    if (check->condition && is_error_call(compiler, syntax, &error)) {
        return check_error(compiler, &error, check);
    }
    const Expr *reason = check_as(compiler, syntax, (Shape){type_string(), LOCATION_MEMORY});
    if (!reason) {
        return false;
    }
    if (reason->kind != EXPR_TEXT) {
        check->arguments = (Exprs){arena_copy(compiler->arena, &reason, 1, sizeof reason), 1};
    }
    bool is_plain = reason->kind == EXPR_TEXT && text_is_utf8(reason->text);
    check->message = is_plain
                         ? message_of(compiler, (const char *)reason->text.bytes, reason->text.size)
                         : as_written(compiler, syntax->start, syntax->end);
    return true;
}

/* With any sign, or any conversion as in address(0). */
static bool is_literal(const SynExpr *syntax) {
    if (syntax->kind == SYN_CALL && syntax->call.callee->kind == SYN_ELEMENTARY) {
        return syntax->call.arguments.values.count == 1 &&
               is_literal(syntax->call.arguments.values.items[0]);
    }
    bool negated = syntax->kind == SYN_UNARY && syntax->unary.op == TOKEN_MINUS;
    SynExprKind kind = (negated ? syntax->unary.operand : syntax)->kind;
    return kind == SYN_NUMBER || kind == SYN_BOOL || kind == SYN_TEXT;
}

/* Those under !, &&, || and ?:, from left to right. */
static void list_asserted(Compiler *compiler, const SynExpr *syntax, Asserted *out, size_t *count) {
    TokenKind op = syntax->kind == SYN_BINARY ? syntax->binary.op : TOKEN_END;
    if (syntax->kind == SYN_UNARY && syntax->unary.op == TOKEN_NOT) {
        list_asserted(compiler, syntax->unary.operand, out, count);
    } else if (syntax->kind == SYN_CONDITIONAL) {
        list_asserted(compiler, syntax->conditional.condition, out, count);
        list_asserted(compiler, syntax->conditional.then, out, count);
        list_asserted(compiler, syntax->conditional.otherwise, out, count);
    } else if (op == TOKEN_AND || op == TOKEN_OR) {
        list_asserted(compiler, syntax->binary.left, out, count);
        list_asserted(compiler, syntax->binary.right, out, count);
    } else if (op >= TOKEN_EQUAL && op <= TOKEN_GREATER_EQUAL && *count < MOST_ASSERTED) {
        const SynExpr *operands[] = {syntax->binary.left, syntax->binary.right};
        out[*count].at = syntax->at;
        for (size_t i = 0; i < COUNT_OF(operands); i++) {
            out[*count].operands[i] =
                is_literal(operands[i])
                    ? NULL
                    : as_written(compiler, operands[i]->start, operands[i]->end);
        }
        ++*count;
    }
}

static void describe_assertion(Compiler *compiler, const SynExpr *condition, Check *check) {
    Asserted asserted[MOST_ASSERTED];
    list_asserted(compiler, condition, asserted, &check->asserted.count);
    check->asserted.items =
        arena_copy(compiler->arena, asserted, check->asserted.count, sizeof *asserted);
    check->message = as_written(compiler, condition->start, condition->end);
}

static const Stmt *check_guard_as(Compiler *compiler, const SynExpr *syntax, Fault fault) {
    SynExprs arguments = syntax->call.arguments.values;
    size_t conditions = fault != FAULT_REVERT;
    size_t reasons = fault != FAULT_ASSERT;
    if (!admit_plain_arguments(compiler, syntax, syntax->call.callee->name->text, conditions,
                               conditions + reasons)) {
        return NULL;
    }
    Stmt *statement = node_statement(compiler, STMT_CHECK, syntax->at);
    Check *check = &statement->check;
    check->fault = fault;
    if (conditions > 0) {
        check->branch = node_branch(compiler, syntax->at);
        check->condition = check_as_value(compiler, arguments.items[0], type_bool());
        if (!check->condition) {
            return NULL;
        }
    }
    if (fault == FAULT_ASSERT) {
        describe_assertion(compiler, arguments.items[0], check);
    }
    bool has_reason = arguments.count > conditions;
    return !has_reason || check_reason(compiler, arguments.items[conditions], check) ? statement
                                                                                     : NULL;
}

bool check_guard(Compiler *compiler, const SynExpr *syntax, const Stmt **out) {
    static const struct {
        const char *name;
        Fault fault;
    } guards[] = {{"require", FAULT_REQUIRE}, {"assert", FAULT_ASSERT}, {"revert", FAULT_REVERT}};
    for (size_t i = 0; syntax->kind == SYN_CALL && i < COUNT_OF(guards); i++) {
        if (names_is_builtin(compiler, syntax->call.callee, guards[i].name)) {
            *out = check_guard_as(compiler, syntax, guards[i].fault);
            return true;
        }
    }
    return false;
}

const Stmt *check_revert(Compiler *compiler, const SynStmt *syntax) {
    Stmt *statement = node_statement(compiler, STMT_CHECK, syntax->at);
    statement->check.fault = FAULT_REVERT;
    return check_error(compiler, syntax->use, &statement->check) ? statement : NULL;
}

const Stmt *check_emit(Compiler *compiler, const SynStmt *syntax) {
    const SynUse *use = syntax->use;
    const Symbol *event = names_resolve_as(compiler, use->path, SYN_EVENT);
    Stmt *statement = node_statement(compiler, STMT_EMIT, syntax->at);
    if (!event || !compiler_needs(compiler, MUTABILITY_ANY, syntax->at, "emit an event")) {
        return NULL;
    }
    const Symbol *chosen = check_arguments(compiler, event, use->path.last.at, &use->arguments,
                                           PASS_DIRECTLY, &statement->arguments);
    statement->event = chosen ? chosen->event : NULL;
    return chosen ? statement : NULL;
}
