/* The search for one knob's value that gives one comparison its other answer. */
#ifndef CHECKER_FUZZ_CONTRACTS_LINE_SEARCH_H
#define CHECKER_FUZZ_CONTRACTS_LINE_SEARCH_H

#include "checker/fuzz/contracts/batch.h"

typedef enum {
    PROBE_FLIPPED,
    PROBE_MEASURED,
    PROBE_LOST,    /* the comparison was not reached, or the knob does not take the value */
    PROBE_STOPPED, /* no case is left */
} Probe;

/* A value of the knob, and how far the operands' difference then is from the one wanted. */
typedef struct {
    mpz_t at, miss;
} Point;

typedef struct {
    Worker *worker;
    const Sequence *original;
    Sighting sighting;
    size_t from_end, ordinal; /* which sighting it is, in any run */
    long wanted;              /* the nearest difference that flips it */
    bool is_about_height;
    Knob knob;
    bool everywhere; /* every knob with the same value moves too, so that they stay equal */
    Point first, older, newer, far; /* `far` has the opposite sign to `newer`, if bracketed */
    mpz_t next, scratch;
} LineSearch;

static inline bool is_final(Probe outcome) {
    return outcome == PROBE_FLIPPED || outcome == PROBE_STOPPED;
}

void line_search_measure(LineSearch *search, const Sighting *sighting, mpz_t miss);

/* After PROBE_FLIPPED, the worker's trial is the sequence that does it. */
Probe line_search_turn(LineSearch *search, Knob knob);

#endif
