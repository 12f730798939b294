/* Collects the constants of a contract and of its properties. */
#include "checker/fuzz/contracts/setting.h"
#include "checker/properties/term.h"

enum { MOST_TEXTS = 256, LONGEST_TEXT = 256 };

static void add_word(Constants *out, const Type *type, Word word) {
    if (type->kind == TYPE_ADDRESS) {
        vec_push(&out->addresses, word);
    } else if (type->kind == TYPE_FIXED_BYTES) {
        vec_push(&out->fixed_bytes, word);
    } else if (type_is_integer(type)) {
        vec_push(&out->numbers, word);
    }
}

static void add_text(Constants *out, Packed text) {
    bool wanted = out->texts.count < MOST_TEXTS && text.size <= LONGEST_TEXT;
    for (size_t i = 0; wanted && i < out->texts.count; i++) {
        wanted = !packed_equal(out->texts.items[i], text);
    }
    if (wanted) {
        vec_push(&out->texts, text);
    }
}

static void visit(Constants *out, const Expr *expression);

static void visit_all(Constants *out, const Expr *const *expressions, size_t count) {
    for (size_t i = 0; i < count; i++) {
        visit(out, expressions[i]);
    }
}

static void visit_two(Constants *out, const Expr *first, const Expr *second) {
    visit(out, first);
    visit(out, second);
}

static void visit(Constants *out, const Expr *expression) {
    if (!expression) {
        return;
    }
    switch (expression->kind) {
    case EXPR_CONSTANT:
        add_word(out, expression->shape.type, expression->constant);
        break;
    case EXPR_TEXT:
        add_text(out, expression->text);
        break;
    case EXPR_TEMPORARY:
    case EXPR_STATE:
    case EXPR_BUILTIN:
        break;
    case EXPR_MEMBER:
        visit(out, expression->member.base);
        break;
    case EXPR_INDEX:
        visit_two(out, expression->index.base, expression->index.index);
        break;
    case EXPR_LENGTH:
    case EXPR_CONVERT:
    case EXPR_COPY:
    case EXPR_NEW:
    case EXPR_DELETE:
    case EXPR_POP:
        visit(out, expression->operand);
        break;
    case EXPR_UNARY:
        visit(out, expression->unary.operand);
        break;
    case EXPR_BINARY:
        visit_two(out, expression->binary.left, expression->binary.right);
        break;
    case EXPR_MODULAR:
        visit_all(out, expression->modular.operands, COUNT_OF(expression->modular.operands));
        break;
    case EXPR_LOGICAL:
        visit_two(out, expression->logical.left, expression->logical.right);
        break;
    case EXPR_CONDITIONAL:
        visit(out, expression->conditional.condition);
        visit_two(out, expression->conditional.then, expression->conditional.otherwise);
        break;
    case EXPR_COMPOSE:
    case EXPR_CONCAT:
    case EXPR_TUPLE:
        visit_all(out, expression->parts.items, expression->parts.count);
        break;
    case EXPR_CALL:
        visit_all(out, expression->call.arguments.items, expression->call.arguments.count);
        break;
    case EXPR_ASSIGN:
        visit_two(out, expression->assign.value, expression->assign.place);
        break;
    case EXPR_UPDATE:
        visit_two(out, expression->update.value, expression->update.place);
        break;
    case EXPR_PUSH:
        visit_two(out, expression->push.array, expression->push.value);
        break;
    }
}

/* Only its own expressions: the contract lists nested statements too. */
static void visit_statement(Constants *out, const Stmt *statement) {
    switch (statement->kind) {
    case STMT_SKIP:
    case STMT_BLOCK:
    case STMT_BREAK:
    case STMT_CONTINUE:
    case STMT_BODY:
    case STMT_EMIT:
        break;
    case STMT_DECLARE:
        visit(out, statement->declare.value);
        break;
    case STMT_EXPRESSION:
    case STMT_RETURN:
        visit(out, statement->expression);
        break;
    case STMT_UNPACK:
        visit(out, statement->unpack.value);
        visit_all(out, statement->unpack.places.items, statement->unpack.places.count);
        break;
    case STMT_IF:
        visit(out, statement->choice.condition);
        break;
    case STMT_LOOP:
        visit(out, statement->loop.condition);
        break;
    case STMT_CHECK:
        visit(out, statement->check.condition);
        break;
    case STMT_RELAY:
        visit(out, statement->relay.target);
        visit_all(out, statement->relay.call.arguments.items,
                  statement->relay.call.arguments.count);
        break;
    }
}

void constants_collect(Constants *out, const Properties *properties) {
    const Contract *contract = properties->contract;
    for (size_t i = 0; i < contract->statements.count; i++) {
        visit_statement(out, contract->statements.items[i]);
    }
    for (size_t i = 0; i < contract->constants.count; i++) {
        add_word(out, contract->constants.items[i].type, contract->constants.items[i].value);
    }
    for (size_t i = 0; i < contract->variables.count; i++) {
        const Variable *variable = contract->variables.items[i];
        if (!word_is_zero(variable->initial)) {
            add_word(out, variable->type, variable->initial);
        }
    }
    for (size_t i = 0; i < properties->terms.count; i++) {
        const Term *term = properties->terms.items[i];
        if (term->kind == TERM_CONSTANT) {
            add_word(out, term->type, exact_wrapped(term->constant, term->type));
        } else if (term->kind == TERM_CONVERT && term->operands[0]->kind == TERM_CONSTANT) {
            add_word(out, term->type, exact_wrapped(term->operands[0]->constant, term->type));
        } else if (term->kind == TERM_TEXT) {
            add_text(out, term->text);
        }
    }
    words_make_set(&out->numbers);
    words_make_set(&out->addresses);
    words_make_set(&out->fixed_bytes);
}
