/* The numbers in a sequence that can be turned one by one, for mutation, solving and shrinking. */
#ifndef CHECKER_FUZZ_CONTRACTS_KNOBS_H
#define CHECKER_FUZZ_CONTRACTS_KNOBS_H

#include "checker/fuzz/contracts/sequence.h"

typedef enum {
    KNOB_WORD,   /* an argument of value type, or such a part of one */
    KNOB_BYTE,   /* of a string or bytes */
    KNOB_LENGTH, /* of a dynamic sequence */
    KNOB_VALUE,  /* msg.value, of a payable function */
    KNOB_SENDER, /* or the key, for a @uintN function */
    KNOB_SCOPE,  /* the address that the call runs at */
    KNOB_GAP,
    KNOB_REPEAT, /* how many times in a row the move is made; it starts at 1 */
} KnobKind;

typedef struct {
    KnobKind kind;
    uint32_t move;       /* or DEPLOYMENT */
    uint32_t start, end; /* in the move's arguments */
    const Type *type;    /* of its value */
    const Type *whole;   /* whose length it is */
    Word value;
} Knob;

typedef VEC(Knob) Knobs;

/* In elements. The second is past what 16 bits can count. */
enum { LONGEST_USUAL_ARGUMENT = 1024, LONGEST_ARGUMENT = UINT16_MAX + 2 };

enum { MOST_ARGUMENT_BYTES = 1 << 19 }; /* no change makes a call's longer than this */

/* Appends a payable move's value, and those in its arguments, in the order of their bytes. */
void knobs_of_arguments(const Sequence *sequence, size_t move, Knobs *out);
Knob knob_of_sender(const Sequence *sequence, size_t move);
Knob knob_of_scope(const Sequence *sequence, size_t move);
Knob knob_of_timing(const Sequence *sequence, size_t move, KnobKind kind); /* a gap or a repeat */

bool knob_takes(const Knob *knob, Word value);

/* The knob takes the value. The arena owns the new arguments, and the move's later knobs are out of
 * date. A longer sequence repeats its last element. */
void knob_set(Arena *arena, Sequence *sequence, const Knob *knob, Word value);

/* Sets every word and sender of the knob's kind of type that has its value, and takes this one. */
void knob_set_everywhere(Arena *arena, Sequence *sequence, const Knob *knob, Word value);

/* Of a KNOB_LENGTH. The second makes every element a copy of the first. */
void knob_drop_element(Arena *arena, Sequence *sequence, const Knob *knob, size_t index);
void knob_repeat_first(Arena *arena, Sequence *sequence, const Knob *knob);

/* Whether it is a whole value of its type, which other calls may pass too. */
static inline bool knob_is_word(const Knob *knob) {
    return knob->kind == KNOB_WORD || knob->kind == KNOB_VALUE || knob->kind == KNOB_SENDER ||
           knob->kind == KNOB_SCOPE;
}

static inline bool knob_is_amount(const Knob *knob) {
    return knob->kind == KNOB_VALUE || (knob->kind == KNOB_WORD && type_is_integer(knob->type));
}

static inline bool word_fits(const Type *type, Word word) {
    return word_equal(word_wrap(type, word), word);
}

/* Modulo 2^256. */
Word word_plus(Word a, Word b);
Word word_minus(Word a, Word b);

#endif
