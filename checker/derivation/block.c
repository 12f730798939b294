#include "checker/derivation/block.h"

enum { LONGEST_CHAIN = 12 };

static Inference *keep(BlockDerivation *block, Inference inference) {
    Inference *kept = arena_new(&block->arena, Inference);
    *kept = inference;
    kept->premises = kept->next = NULL;
    return kept;
}

/* The rest of a chain is the last premise of the link before. */
static void append(StepChain *chain, Inference *link) {
    if (chain->last) {
        Inference **end = &chain->last->premises;
        while (*end) {
            end = &(*end)->next;
        }
        *end = link;
    } else {
        chain->first = link;
    }
}

/* Every link leads to where its chain now ends. */
static void lead_to(const StepChain *chain, uint64_t reached) {
    for (Inference *link = chain->first; link;
         link = link->premises ? link->premises->next : NULL) {
        link->to = reached;
    }
}

static void extend(BlockDerivation *block, StepChain *chain, const Inference *inference,
                   uint64_t reached) {
    if (++chain->length > LONGEST_CHAIN) {
        if (chain->length == LONGEST_CHAIN + 1) {
            append(chain, keep(block, (Inference){.kind = INFERENCE_CUT, .rule = NO_RULE}));
        }
        rule_counts_add(&block->omitted, inference->rule);
        return;
    }
    Inference *link = keep(block, *inference);
    link->from = reached - 1;
    Phrase step = {.kind = PHRASE_STEP, .component = chain == &block->global ? GLOBAL : 1};
    link->premises = keep(
        block, (Inference){INFERENCE_SHOWN, NO_RULE, step, .from = reached - 1, .to = reached});
    append(chain, link);
    chain->last = link;
}

static void end(BlockDerivation *block, StepChain *chain, const Inference *inference,
                uint64_t reached) {
    Inference *link = keep(block, *inference);
    link->from = link->to = reached;
    append(chain, link);
}

void block_derivation_add(BlockDerivation *block, const Inference *inference, uint64_t reached) {
    PhraseKind kind = inference->phrase.kind;
    StepChain *chain =
        kind == PHRASE_GLOBAL_CHAIN || kind == PHRASE_GLOBAL_END ? &block->global : &block->local;
    if (kind == PHRASE_BLOCK) {
        block->whole = keep(block, *inference);
        block->whole->to = reached;
        return;
    }
    if (kind == PHRASE_GLOBAL_CHAIN || kind == PHRASE_LOCAL_CHAIN) {
        extend(block, chain, inference, reached);
    } else {
        /* Ga comes only after the first local step, if there is one. */
        reached = kind == PHRASE_GLOBAL_END ? block->start + chain->length : reached;
        end(block, chain, inference, reached);
    }
    lead_to(chain, reached);
}

const Inference *block_derivation_trees(BlockDerivation *block) {
    Inference *chains = block->global.first;
    if (chains) {
        chains->next = block->local.first;
    }
    if (!block->whole) {
        return chains;
    }
    block->whole->from = block->start;
    block->whole->premises = chains;
    return block->whole;
}

void block_derivation_restart(BlockDerivation *block, uint64_t start) {
    vec_free(&block->omitted);
    arena_free(&block->arena);
    *block = (BlockDerivation){.start = start};
}
