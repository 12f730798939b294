/* Parses the values and senders of a .prdts script. */
#include <inttypes.h>
#include <string.h>

#include "checker/input/script/prdts.h"
#include "lang/base/limits.h"

enum { MAX_KEYS = 1024, MAX_BIGINT = 23 /* whose 77 digits are the most that fit 256 bits */ };

/* From loosest to tightest. The toolchain gives each a level of its own, so there and here
 * a - b + c is a - (b + c). */
static const char OPERATORS[] = "-+/*";

bool prdts_count(Script *script, uint64_t most, const char *what, uint64_t *out) {
    Lexer *lexer = &script->lexer;
    return term_count(&script->drawer, parse_number(lexer), most, what, out) &&
           script_refuse_arithmetic(script, most, what);
}

static bool parse_one_sender(Script *script, Senders *out) {
    uint64_t index = 0;
    if (!prdts_count(script, UINT64_MAX, "an index", &index)) {
        return false;
    }
    bool are_engines = out->are_engines;
    uint64_t count = out->numbers.count;
    *out = senders_of(script, out->at, word_of(index));
    out->are_engines = are_engines;
    return index < count || lexer_fail(&script->lexer, out->at,
                                       "there is no %s %" PRIu64
                                       ": they are numbered from 0, and there are %" PRIu64,
                                       are_engines ? "shard" : "address", index, count);
}

/* ('#' 'g' | ('@' | '#') (number | 'all' | 'random'))? */
bool prdts_senders(Script *script, Senders *out) {
    Lexer *lexer = &script->lexer;
    *out = (Senders){.kind = SENDERS_NONE, .at = lexer->next.at, .numbers = script->users};
    if (accept_text(lexer, "#")) {
        if (accept_text(lexer, "g")) {
            return true;
        }
        out->are_engines = true;
        out->numbers = (Numbers){NULL, script->made->engines};
    } else if (!accept_text(lexer, "@")) {
        return true;
    }
    Lexer ahead = lexer_ahead(lexer);
    if (at_text(&ahead, ":ed25519")) {
        return lexer_fail(lexer, out->at, "an ed25519 address is not supported");
    }
    if (out->numbers.count == 0) {
        return lexer_fail(lexer, out->at,
                          "there are no addresses yet: allocate.address makes them");
    }
    if (lexer->next.kind == LEXEME_NUMBER) {
        return parse_one_sender(script, out);
    }
    size_t kind = 0;
    bool valid = take_choice(lexer, (const char *const[]){"all", "random", NULL},
                             "choice of senders", &kind);
    out->kind = (SendersKind)(SENDERS_ALL + kind);
    return valid;
}

static const Term *parse_arithmetic(Script *script, size_t level);

/* number | 'random' '(' arithmetic ',' arithmetic ')' | '(' arithmetic ')' */
static const Term *parse_operand(Script *script) {
    Lexer *lexer = &script->lexer;
    Position at = lexer->next.at;
    bool is_random = lexer->next.kind == LEXEME_WORD;
    if (!is_random && !at_text(lexer, "(")) {
        return parse_number(lexer);
    }
    if ((is_random && !take_keyword(lexer, "random")) || !expect_text(lexer, "(")) {
        return NULL;
    }
    const Term *term = script_nest(script) ? parse_arithmetic(script, 0) : NULL;
    if (term && is_random) {
        const Term *high = expect_text(lexer, ",") ? parse_arithmetic(script, 0) : NULL;
        term = term_of_pair(lexer, TERM_RANGE, at, term, high);
    }
    script->nesting--;
    return term && expect_text(lexer, ")") ? term : NULL;
}

static const Term *parse_arithmetic(Script *script, size_t level) {
    if (!OPERATORS[level]) {
        return parse_operand(script);
    }
    Lexer *lexer = &script->lexer;
    const char sign[] = {OPERATORS[level], '\0'};
    const Term *left = parse_arithmetic(script, level + 1);
    for (Position at = lexer->next.at; left && accept_text(lexer, sign); at = lexer->next.at) {
        const Term *right =
            script_has_room(script, at, 0) ? parse_arithmetic(script, level + 1) : NULL;
        Term *pair = term_of_pair(lexer, TERM_ARITHMETIC, at, left, right);
        if (pair) {
            pair->pair.operation = *sign;
        }
        left = pair;
    }
    return left;
}

static const Term *power_of_ten(Lexer *lexer, Position at, uint64_t exponent, unsigned less) {
    Term *term = term_of_kind(lexer, TERM_NUMBER, at);
    mpz_t number;
    mpz_init(number);
    mpz_ui_pow_ui(number, 10, exponent);
    mpz_sub_ui(number, number, less);
    word_from_mpz(type_uint(256), number, &term->number.magnitude);
    mpz_clear(number);
    return term;
}

/* 'bigint' '.' 'random' '(' n ')': the toolchain draws n * log2(10) decimal digits, rounded up. */
static const Term *parse_bigint(Script *script, Position at) {
    Lexer *lexer = &script->lexer;
    uint64_t size = 0;
    if (!expect_text(lexer, ".") || !expect_text(lexer, "random") || !expect_text(lexer, "(") ||
        !prdts_count(script, MAX_BIGINT, "to fit 256 bits, the size of a bigint", &size) ||
        !expect_text(lexer, ")")) {
        return NULL;
    }
    uint64_t digits = size ? (size * 3321928 + 999999) / 1000000 : 1;
    return term_of_pair(lexer, TERM_RANGE, at, power_of_ten(lexer, at, digits - 1, 0),
                        power_of_ten(lexer, at, digits, 1));
}

static const Term *parse_address(Script *script, bool *uses_all) {
    Lexer ahead = lexer_ahead(&script->lexer);
    bool is_all = at_text(&ahead, "all");
    Senders senders;
    if (!prdts_senders(script, &senders)) {
        return NULL;
    }
    Term *term = term_of_kind(&script->lexer, is_all ? TERM_CURRENT : TERM_PICK, senders.at);
    if (is_all) {
        term->current = &script->each;
        *uses_all = true;
    } else {
        term->numbers = senders.numbers;
    }
    return term;
}

/* '$' (address | bigint | arithmetic) '$' */
static const Term *parse_computed(Script *script, bool *uses_all) {
    Lexer *lexer = &script->lexer;
    Position at = lexer->next.at;
    lexer_advance(lexer);
    const Term *term = NULL;
    Lexer ahead = lexer_ahead(lexer);
    if (at_text(lexer, "@")) {
        term = parse_address(script, uses_all);
    } else if (at_text(lexer, "bigint") ||
               (lexer->next.kind == LEXEME_WORD && at_text(&ahead, "."))) {
        term = expect_text(lexer, "bigint") ? parse_bigint(script, at) : NULL;
    } else {
        term = parse_arithmetic(script, 0);
    }
    return term && expect_text(lexer, "$") ? term : NULL;
}

/* A string that is one `$...$` stands for its value. One that only looks so, such as "$5 or 6$",
 * is a string. */
static const Term *parse_string(Script *script, bool *uses_all) {
    Lexer *lexer = &script->lexer;
    Lexer outer = *lexer;
    Lexeme string = lexer->next;
    const char *text = lexer->source->text;
    if (string.end - string.at < 5 || text[string.at + 1] != '$' || text[string.end - 2] != '$') {
        return parse_constant(lexer);
    }
    lexer->comments = NULL;
    lexer_start(lexer, string.at + 1, string.end - 1);
    const Term *term = parse_computed(script, uses_all);
    bool is_whole = term && (lexer->next.kind == LEXEME_END || lexer_unexpected(lexer, "'\"'"));
    *lexer = outer;
    const Term *plain = parse_constant(lexer);
    if (is_whole) {
        return term;
    }
    return plain && !strpbrk(plain->text, "@(") ? plain : NULL;
}

/* A name is a variable, or else an enum's member. */
static const Term *parse_name(Script *script) {
    Term *term = term_of_kind(&script->lexer, TERM_STRING, script->lexer.next.at);
    term->text = take_word(&script->lexer, "a value");
    if (!term->text) {
        return NULL;
    }
    term->is_name = true;
    const Binding *binding = script_find(script, term->text);
    if (binding && binding->constant) {
        Position at = term->at;
        *term = *binding->constant;
        term->at = at;
    }
    return term;
}

typedef VEC(const Term *) TermStack;

static Terms keep_terms(Script *script, TermStack *stack) {
    Terms kept = {arena_copy(script->lexer.arena, stack->items, stack->count, sizeof(Term *)),
                  stack->count};
    vec_free(stack);
    return kept;
}

/* (name | string) ':' */
static bool parse_key(Script *script, TermStack *keys) {
    Lexer *lexer = &script->lexer;
    Term *key = term_of_kind(lexer, TERM_STRING, lexer->next.at);
    key->text = lexer->next.kind == LEXEME_STRING ? take_string(lexer) : take_word(lexer, "a key");
    if (!key->text) {
        return false;
    }
    for (size_t i = 0; i < keys->count; i++) {
        if (strcmp(keys->items[i]->text, key->text) == 0) {
            return lexer_fail(lexer, key->at, "duplicate key '%.80s'", key->text);
        }
    }
    vec_push(keys, key);
    return keys->count <= MAX_KEYS
               ? expect_text(lexer, ":")
               : lexer_fail(lexer, key->at, "an object has more keys than the limit of %d",
                            MAX_KEYS);
}

static const Term *parse_value(Script *script, bool *uses_all);

/* '{' (key value (',' key value)*)? '}' | '[' (value (',' value)*)? ']' */
static const Term *parse_container(Script *script, bool is_object, bool *uses_all) {
    Lexer *lexer = &script->lexer;
    Term *container = term_of_kind(lexer, is_object ? TERM_OBJECT : TERM_LIST, lexer->next.at);
    TermStack parts = {0};
    TermStack keys = {0};
    bool valid = expect_text(lexer, is_object ? "{" : "[");
    while (valid && !accept_text(lexer, is_object ? "}" : "]")) {
        valid = (parts.count == 0 || accept_text(lexer, ",") ||
                 lexer_unexpected(lexer, is_object ? "',' or '}'" : "',' or ']'")) &&
                (!is_object || parse_key(script, &keys));
        const Term *part = valid ? parse_value(script, uses_all) : NULL;
        vec_push(&parts, part);
        valid = part != NULL;
    }
    container->list.parts = keep_terms(script, &parts);
    container->list.keys = keep_terms(script, &keys);
    return valid ? container : NULL;
}

static const Term *parse_value(Script *script, bool *uses_all) {
    Lexer *lexer = &script->lexer;
    if (!script_nest(script)) {
        return NULL;
    }
    const Term *term = NULL;
    if (at_text(lexer, "{") || at_text(lexer, "[")) {
        term = parse_container(script, at_text(lexer, "{"), uses_all);
    } else if (at_text(lexer, "$")) {
        term = parse_computed(script, uses_all);
    } else if (lexer->next.kind == LEXEME_STRING) {
        term = parse_string(script, uses_all);
    } else {
        term = at_constant(lexer) ? parse_constant(lexer) : parse_name(script);
    }
    script->nesting--;
    return term;
}

const Term *prdts_object(Script *script, bool *uses_all) {
    return parse_container(script, true, uses_all);
}
