/* A recorder's records, as trees of inferences. */
#ifndef CHECKER_DERIVATION_TREE_H
#define CHECKER_DERIVATION_TREE_H

#include "lang/recorder.h"

typedef enum {
    INFERENCE_WHOLE,  /* its rule concludes the phrase */
    INFERENCE_PART,   /* or a part: a block's first statements, a loop's pass, a write */
    INFERENCE_FAILED, /* no rule concludes the phrase; the premises are those that held */
    INFERENCE_SHOWN,  /* a step whose tree stands elsewhere */
    INFERENCE_CUT,    /* stands for the premises that were not kept */
} InferenceKind;

#define NO_RULE SIZE_MAX
#define UNNUMBERED UINT64_MAX

typedef struct Inference {
    InferenceKind kind;
    size_t rule; /* a failed `require` has one too */
    Phrase phrase;
    bool as_statement; /* an expression whose words are dropped */
    size_t ordinal;    /* how many statements of a block it covers, or which pass of a loop it is */
    uint64_t from, to; /* for a step or a chain: the configurations, by the transactions before */

    LIST(const Record) values;         /* with which the phrase closed */
    LIST(const Record *const) effects; /* the writes and relays of this rule itself */
    bool sends, changes, is_cut;       /* of the whole tree: a relay, another state, a cut */

    struct Inference *premises, *next;
} Inference;

/* Links a tree for each phrase that is not inside another, through `next`. The arena owns them, and
 * they point into the records. */
Inference *inferences_from(Arena *arena, const Recorder *recorder);

#endif
