/* What a script writes for a value. A term is drawn anew for each transaction, and gets its meaning
 * from the type that it is packed as. */
#ifndef CHECKER_INPUT_SCRIPT_TERMS_H
#define CHECKER_INPUT_SCRIPT_TERMS_H

#include "checker/input/script/lexer.h"
#include "lang/base/random.h"
#include "lang/value/packed.h"

typedef struct Term Term;
typedef LIST(const Term *const) Terms;

/* A list of numbers. */
typedef struct {
    const Word *items; /* NULL for 0, 1, 2, ... */
    uint64_t count;
} Numbers;

static inline Word numbers_at(Numbers numbers, uint64_t index) {
    return numbers.items ? numbers.items[index] : word_of(index);
}

typedef enum {
    TERM_NUMBER,
    TERM_RANGE,      /* a random number from `left` to `right`, both included */
    TERM_ARITHMETIC, /* `left`, `operation`, `right` */
    TERM_PICK,       /* a random one of `numbers` */
    TERM_CURRENT,    /* whatever `current` holds at the time */
    TERM_STRING,
    TERM_LIST,   /* `parts` by position */
    TERM_OBJECT, /* `parts` by `keys`, which are strings */
} TermKind;

struct Term {
    TermKind kind;
    Position at;
    bool is_bool;     /* its number stands for false or true */
    bool is_name;     /* a string without quotes, which only an enum takes */
    bool is_repeated; /* it was followed by `[repeat]` */
    unsigned depth;   /* of its tree */
    uint64_t repeat;
    const char *text; /* of a string, or of a number in hexadecimal */
    union {
        struct {
            Word magnitude;
            bool negative;
        } number;
        struct {
            const Term *left, *right;
            char operation;
        } pair;
        Numbers numbers;
        const Word *current;
        struct {
            Terms parts, keys;
        } list;
    };
};

static inline bool term_is_number(const Term *term) {
    return term->kind <= TERM_CURRENT;
}

/* The lexer's arena owns terms. Those that can fail return NULL, with the lexer's error set. */
Term *term_of_kind(Lexer *lexer, TermKind kind, Position at);
Term *term_of_word(Lexer *lexer, Position at, Word word);
Term *term_of_pair(Lexer *lexer, TermKind kind, Position at, const Term *left, const Term *right);

Term *parse_number(Lexer *lexer);   /* with an optional minus sign */
Term *parse_constant(Lexer *lexer); /* a number, a string, true or false */
bool at_constant(const Lexer *lexer);

/* Draws terms. Each function returns false with the lexer's error set. */
typedef struct {
    Lexer *lexer;
    struct Script *script; /* whose variables a misspelt name is compared with */
    Random random;
    Packer packed;
    uint64_t drawn;      /* values, in the whole script */
    uint64_t call_start; /* `drawn` when the values of this call began */
} Drawer;

bool term_evaluate(Drawer *drawer, const Term *term, mpz_t out);
bool term_count(Drawer *drawer, const Term *term, uint64_t most, const char *what, uint64_t *out);
bool term_word(Drawer *drawer, const Term *term, const Type *type, Word *out);
bool term_pack(Drawer *drawer, const Term *term, const Type *type); /* appends to `packed` */

/* Counts one value against the limits. */
bool drawer_spend(Drawer *drawer, const Term *term);

/* The part of an object that has this key, or NULL. */
const Term *term_member(const Term *object, const char *key);

#endif
