/* Makes terms, and evaluates those that are numbers. */
#include "checker/input/script/terms.h"

#include <inttypes.h>
#include <string.h>

#include "checker/input/literals.h"
#include "checker/input/number.h"
#include "lang/base/limits.h"

Term *term_of_kind(Lexer *lexer, TermKind kind, Position at) {
    Term *term = arena_new(lexer->arena, Term);
    term->kind = kind;
    term->at = at;
    return term;
}

Term *term_of_word(Lexer *lexer, Position at, Word word) {
    Term *term = term_of_kind(lexer, TERM_NUMBER, at);
    term->number.magnitude = word;
    return term;
}

Term *term_of_pair(Lexer *lexer, TermKind kind, Position at, const Term *left, const Term *right) {
    if (!left || !right) {
        return NULL;
    }
    Term *term = term_of_kind(lexer, kind, at);
    term->pair.left = left;
    term->pair.right = right;
    term->depth = 1 + (left->depth > right->depth ? left->depth : right->depth);
    if (term->depth > MAX_NESTING) {
        lexer_fail(lexer, at, "nesting is deeper than the limit of %d", MAX_NESTING);
        return NULL;
    }
    return term;
}

static const char *without_underscores(Lexer *lexer, Lexeme lexeme) {
    char *digits = arena_allocate(lexer->arena, lexeme.end - lexeme.at + 1, 1);
    char *out = digits;
    for (Position at = lexeme.at; at < lexeme.end; at++) {
        if (lexer->source->text[at] != '_') {
            *out++ = lexer->source->text[at];
        }
    }
    return digits;
}

Term *parse_number(Lexer *lexer) {
    Term *term = term_of_kind(lexer, TERM_NUMBER, lexer->next.at);
    term->number.negative = accept_text(lexer, "-");
    if (lexer->next.kind != LEXEME_NUMBER) {
        lexer_unexpected(lexer, "a number");
        return NULL;
    }
    const char *digits = without_underscores(lexer, lexer->next);
    term->text = has_hex_prefix(digits) && !term->number.negative ? digits : NULL;
    lexer_advance(lexer);
    mpz_t number;
    mpz_init(number);
    const char *problem = has_hex_prefix(digits)
                              ? number_from_digits(digits, strlen(digits), number)
                              : number_from_scientific(digits, strlen(digits), number);
    if (!problem && !word_from_mpz(type_uint(256), number, &term->number.magnitude)) {
        problem = "is too large for any integer type";
    }
    mpz_clear(number);
    if (problem && term->text &&
        strspn(digits + 2, "0123456789abcdefABCDEF") == strlen(digits + 2)) {
        term->kind = TERM_STRING; /* it can still be bytes */
    } else if (problem) {
        lexer_fail(lexer, term->at, "%.80s %s", digits, problem);
        return NULL;
    }
    return term;
}

bool at_constant(const Lexer *lexer) {
    return lexer->next.kind == LEXEME_NUMBER || lexer->next.kind == LEXEME_STRING ||
           at_text(lexer, "-") || at_text(lexer, "true") || at_text(lexer, "false");
}

Term *parse_constant(Lexer *lexer) {
    Position at = lexer->next.at;
    if (lexer->next.kind == LEXEME_STRING) {
        Term *string = term_of_kind(lexer, TERM_STRING, at);
        string->text = take_string(lexer);
        return literal_is_utf8((Site){lexer->source, at, lexer->error}, string->text) ? string
                                                                                      : NULL;
    }
    if (lexer->next.kind != LEXEME_WORD) {
        return parse_number(lexer);
    }
    Term *truth = term_of_word(lexer, at, word_of(at_text(lexer, "true")));
    truth->is_bool = true;
    lexer_advance(lexer);
    return truth;
}

const Term *term_member(const Term *object, const char *key) {
    for (size_t i = 0; i < object->list.keys.count; i++) {
        if (strcmp(object->list.keys.items[i]->text, key) == 0) {
            return object->list.parts.items[i];
        }
    }
    return NULL;
}

bool drawer_spend(Drawer *drawer, const Term *term) {
    if (++drawer->drawn - drawer->call_start > MAX_MEMORY_WORDS) {
        return lexer_fail(drawer->lexer, term->at,
                          "one transaction has more values than the limit of %d", MAX_MEMORY_WORDS);
    }
    return true;
}

/* Two spare limbs make the bias of the remainder too small to matter. */
static void draw_below(Random *random, const mpz_t bound, mpz_t out) {
    if (mpz_fits_ulong_p(bound)) {
        mpz_set_ui(out, random_below(random, mpz_get_ui(bound)));
        return;
    }
    mpz_set_ui(out, 0);
    for (size_t i = 0; i < mpz_size(bound) + 2; i++) {
        mpz_mul_2exp(out, out, 64);
        mpz_add_ui(out, out, random_next(random));
    }
    mpz_mod(out, out, bound);
}

static bool draw_between(Drawer *drawer, const Term *term, mpz_t low, mpz_t high) {
    if (mpz_cmp(low, high) > 0) {
        return lexer_fail(drawer->lexer, term->at,
                          "the lower bound of a random number is above its upper bound");
    }
    mpz_t offset;
    mpz_init(offset);
    mpz_sub(high, high, low);
    mpz_add_ui(high, high, 1);
    draw_below(&drawer->random, high, offset);
    mpz_add(low, low, offset);
    mpz_clear(offset);
    return true;
}

static bool calculate(Drawer *drawer, const Term *term, mpz_t left, const mpz_t right) {
    char operation = term->pair.operation;
    if (operation == '+') {
        mpz_add(left, left, right);
    } else if (operation == '-') {
        mpz_sub(left, left, right);
    } else if (operation == '*') {
        mpz_mul(left, left, right);
    } else if (mpz_sgn(right) == 0) {
        return lexer_fail(drawer->lexer, term->at, "division by zero");
    } else {
        mpz_tdiv_q(left, left, right);
    }
    return mpz_sizeinbase(left, 2) <= MAX_CONSTANT_BITS ||
           lexer_fail(drawer->lexer, term->at, "this number is larger than the limit of %d bits",
                      MAX_CONSTANT_BITS);
}

static bool evaluate_pair(Drawer *drawer, const Term *term, mpz_t out) {
    mpz_t right;
    mpz_init(right);
    bool valid = term_evaluate(drawer, term->pair.left, out) &&
                 term_evaluate(drawer, term->pair.right, right) &&
                 (term->kind == TERM_RANGE ? draw_between(drawer, term, out, right)
                                           : calculate(drawer, term, out, right));
    mpz_clear(right);
    return valid;
}

static bool set_word(Word word, mpz_t out) {
    word_to_mpz(type_uint(256), word, out);
    return true;
}

bool term_evaluate(Drawer *drawer, const Term *term, mpz_t out) {
    if (!drawer_spend(drawer, term)) {
        return false;
    }
    switch (term->kind) {
    case TERM_NUMBER:
        set_word(term->number.magnitude, out);
        if (term->number.negative) {
            mpz_neg(out, out);
        }
        return true;
    case TERM_RANGE:
    case TERM_ARITHMETIC:
        return evaluate_pair(drawer, term, out);
    case TERM_PICK:
        return set_word(
            numbers_at(term->numbers, random_below(&drawer->random, term->numbers.count)), out);
    case TERM_CURRENT:
        return set_word(*term->current, out);
    case TERM_STRING: {
        const char *problem = number_from_digits(term->text, strlen(term->text), out);
        return !problem || lexer_fail(drawer->lexer, term->at, "'%.80s' %s", term->text, problem);
    }
    case TERM_LIST:
    case TERM_OBJECT:
        break;
    }
    return lexer_fail(drawer->lexer, term->at, "expected a number, not a list of values");
}

bool term_count(Drawer *drawer, const Term *term, uint64_t most, const char *what, uint64_t *out) {
    if (!term) {
        return false;
    }
    mpz_t number;
    mpz_init(number);
    drawer->call_start = drawer->drawn;
    bool valid = term_evaluate(drawer, term, number);
    if (valid && (term->is_bool || mpz_sgn(number) < 0 || mpz_cmp_ui(number, most) > 0)) {
        valid = lexer_fail(drawer->lexer, term->at,
                           "%s must be a number from 0 to the limit of %" PRIu64, what, most);
    }
    *out = mpz_get_ui(number);
    mpz_clear(number);
    return valid;
}
