/* What an interpreter did, kept so that its derivation can be shown. The interpreter opens a
 * phrase, works on it, names each rule as it counts it, and closes the phrase. A rule concludes a
 * judgement about the innermost open phrase. The phrases closed inside that one are its premises.
 *
 *     x := y + 1     open statement, open `x := y + 1`, open `y + 1`, open `y`, rule, close 4,
 *                    open `1`, rule, close 1, rule, close 5, rule, close 5, close
 *
 * Writes to storage are read from the journal, so no interpreter reports them. */
#ifndef LANG_RECORDER_H
#define LANG_RECORDER_H

#include "lang/step.h"
#include "lang/store/journal.h"

typedef enum {
    PHRASE_VARIABLE,    /* `component` declares `variable`, at deployment */
    PHRASE_STEP,        /* the system steps, as `component` takes a transaction */
    PHRASE_TRANSACTION, /* `tx` runs */
    PHRASE_STATEMENT,
    PHRASE_EXPRESSION,  /* is evaluated; it closes with the words that it yields */
    PHRASE_PLACE,       /* `expression` is located, to be written */
    PHRASE_DECLARATION, /* `local` joins the top frame */
    PHRASE_BINDING,     /* the parameter `local` takes its argument; it closes with that word */
    /* The compositional semantics alone has these. */
    PHRASE_PROGRAM,      /* a component takes `tx` off a longer program */
    PHRASE_ATTEMPT,      /* `tx` runs, or is aborted */
    PHRASE_RECEPTION,    /* the mempools receive a label */
    PHRASE_PAIR,         /* `component` and `other` step at once */
    PHRASE_GLOBAL_CHAIN, /* =>g* goes on with the last step */
    PHRASE_GLOBAL_END,   /* or ends */
    PHRASE_LOCAL_CHAIN,  /* likewise =>l* */
    PHRASE_LOCAL_END,
    PHRASE_BLOCK, /* =>gl* */
} PhraseKind;

typedef struct {
    PhraseKind kind;
    Component component;
    union {
        const Variable *variable;
        const Tx *tx;
        const Stmt *statement;
        const Expr *expression;
        const Local *local;
        Component other;
    };
} Phrase;

typedef enum {
    RECORD_OPEN,
    RECORD_RULE,
    RECORD_WRITE,
    RECORD_RELAY,
    RECORD_VALUE, /* one for each word, just before the close */
    RECORD_CLOSE,
    RECORD_FAIL, /* closes a phrase that has no derivation */
    RECORD_CUT,  /* from here on, only what concludes the open phrases is kept */
} RecordKind;

typedef struct {
    RecordKind kind;
    union {
        Phrase phrase;
        size_t rule; /* its index in Environment.fired */
        Word value;
        struct {
            Cell cell;
            Word value;
        } write;
        struct {
            Component to;
            const Tx *tx;
        } relay;
    };
} Record;

/* By rule. Those past its end are zero. */
typedef VEC(uint64_t) RuleCounts;

void rule_counts_add(RuleCounts *counts, size_t rule);

/* A zeroed one with a `limit` is empty. Its owner reads `records` and `omitted`. */
typedef struct Recorder {
    size_t limit; /* on the records of one transaction, before it is cut */
    VEC(Record) records;
    RuleCounts omitted; /* the rules that concluded and have no record */

    VEC(PhraseKind) open;
    const Journal *journal; /* while a transaction is open */
    Mark seen;
    size_t first;   /* that transaction's first record */
    size_t skipped; /* phrases that are open and have no record */
    bool cut;
} Recorder;

void recorder_open(Recorder *recorder, Phrase phrase);

/* Opens PHRASE_TRANSACTION. `journal` is the configuration's. */
void recorder_open_transaction(Recorder *recorder, const Tx *tx, const Journal *journal);

/* Once for each count in Environment.fired. */
void recorder_rule(Recorder *recorder, size_t rule);

/* Opens a phrase, names its one rule, and closes it. */
void recorder_axiom(Recorder *recorder, Phrase phrase, size_t rule);

/* Once for each receiver, whether or not the relay merges. A global relay has the one, GLOBAL. */
void recorder_relay(Recorder *recorder, Component to, const Tx *tx);

/* Only a phrase that succeeded is closed. */
void recorder_close(Recorder *recorder, const Word *values, size_t count);

/* Before a failed transaction is undone: ends it, if it is open, and every phrase inside it. */
void recorder_fail(Recorder *recorder);

/* Forgets the records. No phrase may be open. */
void recorder_clear(Recorder *recorder);
void recorder_free(Recorder *recorder);

/* One for each semantics. */
typedef struct Recorders {
    Recorder original, compositional;
} Recorders;

static inline Recorders recorders_for(size_t limit) {
    return (Recorders){{.limit = limit}, {.limit = limit}};
}

static inline void recorders_clear(Recorders *recorders) {
    recorder_clear(&recorders->original);
    recorder_clear(&recorders->compositional);
}

static inline void recorders_free(Recorders *recorders) {
    recorder_free(&recorders->original);
    recorder_free(&recorders->compositional);
}

#endif
