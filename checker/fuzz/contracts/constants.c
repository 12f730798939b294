/* Collects the constants of a contract and of its properties. */
#include "checker/fuzz/contracts/setting.h"
#include "checker/properties/term.h"
#include "lang/check/walk.h"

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

static void pass_over(void *self, const Stmt *statement) {
    (void)self;
    (void)statement;
}

static void note_counter(Constants *out, const Expr *expression) {
    const Type *type = expression->shape.type;
    bool computes = expression->kind == EXPR_UPDATE || expression->kind == EXPR_BINARY ||
                    expression->kind == EXPR_CONVERT;
    if (expression->kind == EXPR_UPDATE) {
        type = expression->update.operation.type;
    }
    if (computes && type_is_integer(type) && type->bits / 8 <= COUNT_OF(out->counts_with)) {
        out->counts_with[type->bits / 8 - 1][type->kind == TYPE_INT] = true;
    }
}

static void visit(void *self, const Expr *expression) {
    note_counter(self, expression);
    if (expression->kind == EXPR_CONSTANT) {
        add_word(self, expression->shape.type, expression->constant);
    } else if (expression->kind == EXPR_TEXT) {
        add_text(self, expression->text);
    } else if (expression->kind == EXPR_DECODE) {
        vec_push(&((Constants *)self)->decoded, expression->shape.type);
    } else if (expression->kind == EXPR_NEW) {
        ((Constants *)self)->allocates = true;
    }
}

void constants_collect(Constants *out, const Properties *properties) {
    const Contract *contract = properties->contract;
    for (size_t i = 0; i < contract->functions.count; i++) {
        walk_tree(&(Visitor){out, pass_over, visit}, contract->functions.items[i]->body);
    }
    for (size_t i = 0; i < contract->folded_hashes.count; i++) {
        Stmt preimage = {STMT_EXPRESSION, .expression = contract->folded_hashes.items[i]};
        walk_tree(&(Visitor){out, pass_over, visit}, &preimage);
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
