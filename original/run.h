/* One transaction in progress, which is what every rule is given: the whole configuration, and
 * which of its engines are running the code.
 *
 * A local transaction has one runner. A global one has all n: each keeps its own frames, bindings
 * and memory, a read has the premise that they all find the same word, and what is not theirs
 * alone (G, the mempools, the meter) changes once.
 *
 * A function that returns bool returns false once the transaction has failed. The outcome then
 * says why, and the callers only unwind: ABORT clears up. */
#ifndef ORIGINAL_RUN_H
#define ORIGINAL_RUN_H

#include "original/machine.h"
#include "original/original.h"
#include "original/recording.h"
#include "original/rules.h"

/* Keeps a function's locals out of the dispatcher that calls it, which every node pays for. */
#define OUT_OF_LINE __attribute__((noinline))

/* For what takes fewer instructions than a call of it would. */
#define IN_LINE static inline __attribute__((always_inline))

/* top(M_i) on the first runner. Frames move, so every push and pop sets this anew. */
typedef struct {
    const Frame *frame;
    Binding *slots;          /* its bindings; not for listed frames, where they grow */
    const Variable *located; /* the last keyed variable found for its key, or NULL */
    Cell cell;               /* of that variable */
} Top;

typedef struct {
    OriginalConfig *config;
    OriginalEngine *runners;
    unsigned runner_count;
    bool joint;  /* the scope is global, in every frame */
    bool listed; /* frames list their bindings in order of declaration, and have no slots */
    Reading reading;
    const Tx *tx;
    const Environment *environment;
    uint64_t *fired;          /* the environment's */
    const Observer *observer; /* likewise */
    Recorder *recorder;       /* likewise */
    Top top;
    Meter meter;
    size_t relay_statements; /* executed so far, whether or not a mempool grew */
    Scratch *scratch;
    Outcome *outcome;
} Run;

static inline bool repaired(const Run *run, Repair repair) {
    return reading_has(run->reading, repair);
}

/* Counts a rule whose premises have all held. True, to end a chain of premises. */
static inline bool conclude(Run *run, Rule rule) {
    run->fired[rule]++;
    if (RECORDING) {
        recorder_rule(run->recorder, rule);
    }
    return true;
}

/* Whether an operation of lang/ went well. If not, the transaction fails here. */
static inline bool succeeds(Run *run, Fault fault, Position at) {
    if (fault == FAULT_NONE) {
        return true;
    }
    run->outcome->fault = fault;
    run->outcome->at = at;
    return false;
}

__attribute__((cold)) void original_blame(Outcome *outcome, Rule rule, const char *premise,
                                          Position at);

/* No rule applies: `rule` came closest, but needs `premise`. */
static inline bool stuck(Run *run, Rule rule, const char *premise, Position at) {
    original_blame(run->outcome, rule, premise, at);
    return false;
}

/* The premise of every joint read: another runner found what the first did. */
static inline bool runners_agree(Run *run, Rule rule, const Word *first, const Word *other,
                                 Position at) {
    return word_equal(*first, *other) ||
           stuck(run, rule, "every engine's stack must hold the same value", at);
}

/* top(M_i), for its function, scope and key, which are pushed alike on every runner. */
static inline const Frame *top_frame(const Run *run) {
    return run->top.frame;
}

/* Psi_i, in a local transaction. */
static inline Store *engine_store(const Run *run) {
    return run->runners[0].store;
}

/* The one store that the transaction may change. */
static inline Store *writable_store(const Run *run) {
    return run->joint ? run->config->globals : engine_store(run);
}

#endif
