/* The derivation of =>gl* for one block. Its rules are recorded one at a time, between the steps.
 */
#ifndef CHECKER_DERIVATION_BLOCK_H
#define CHECKER_DERIVATION_BLOCK_H

#include "checker/derivation/tree.h"

/* =>g* or =>l*. */
typedef struct {
    Inference *first, *last;
    size_t length;
} StepChain;

/* A zeroed one is empty. */
typedef struct {
    uint64_t start; /* the number of the configuration in which the block begins */
    StepChain global, local;
    Inference *whole; /* once GL has concluded */
    RuleCounts omitted;
    Arena arena;
} BlockDerivation;

static inline bool is_about_block(Phrase phrase) {
    return phrase.kind >= PHRASE_GLOBAL_CHAIN;
}

/* Takes such an inference. `reached` numbers the configuration in which it was made. */
void block_derivation_add(BlockDerivation *block, const Inference *inference, uint64_t reached);

/* Its tree, or the chains of a block that did not end. NULL if it is empty. Call it once. */
const Inference *block_derivation_trees(BlockDerivation *block);

/* Frees it, and leaves it empty. */
void block_derivation_restart(BlockDerivation *block, uint64_t start);

#endif
