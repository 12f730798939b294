/* What either interpreter is given to run a transaction, and what it reports. */
#ifndef LANG_STEP_H
#define LANG_STEP_H

#include "lang/reading.h"
#include "lang/store/pool.h"

/* Who takes a step or receives a relay: engines are 1 to n, as in the paper. */
typedef unsigned Component;
enum { GLOBAL = 0 };

/* Where an address or a key lives. */
static inline Component engine_of(Word key, unsigned engines) {
    return word_modulo(key, engines) + 1;
}

enum { GENESIS_TIMESTAMP = 1700000000 };

static inline Word block_timestamp(uint64_t height) {
    uint64_t seconds = height + GENESIS_TIMESTAMP;
    return (Word){{seconds, seconds < height, 0, 0}};
}

/* Watches a transaction from inside. Any callback may be NULL. */
typedef struct {
    void *self;
    void (*before)(void *self, const Stmt *statement);
    /* After every statement that does not fail, nested ones and blocks too, even if it ends in a
     * break, continue or return. Its frame is still on the stack. */
    void (*after)(void *self, const Stmt *statement);
    void (*branch)(void *self, unsigned branch, bool condition);
    void (*compare)(void *self, const Expr *comparison, const Word *left, const Word *right);
    void (*hash)(void *self, const Word *digest); /* only the compositional semantics calls it */
} Observer;

typedef struct {
    const Contract *contract;
    Pool *pool;
    Reading reading;
    unsigned engines;
    uint64_t block;
    uint64_t *fired;           /* a count for each of this interpreter's rules */
    const Observer *observer;  /* may be NULL */
    unsigned passes_spent;     /* where a count of passes starts: 0, but in a shrinker's trials */
    struct Recorder *recorder; /* NULL unless the derivation is wanted: see lang/recorder.h */
} Environment;

/* What a failed check saw, for people: an assert's operands, or all of a revert's arguments. */
typedef struct {
    const Check *check; /* NULL if nothing is kept */
    size_t count, size;
    struct {
        const char *name; /* of an operand */
        const Type *type;
    } values[2 * MOST_ASSERTED];
    uint8_t packed[1024];
} CheckValues;

/* The caller owns an Outcome and may use it again; a step overwrites all of it. */
typedef struct {
    Fault fault;
    Position at;         /* of the fault */
    const char *message; /* Check.message; or, if stuck, the premise that failed; or NULL */
    const char *rule;    /* if stuck, the rule that came closest */
    size_t effort;       /* meter_effort() */
    Packer returned;     /* the results; empty after a fault */
    Packer events;       /* as lang/events.h has them; likewise */
    CheckValues seen;    /* only the compositional semantics keeps these */
} Outcome;

static inline void outcome_free(Outcome *outcome) {
    vec_free(&outcome->returned);
    vec_free(&outcome->events);
}

#endif
