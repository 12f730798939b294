#include "checker/report/citation.h"

#include "checker/lockstep/theorem.h"

static const char *const titles[THEOREM_COUNT] = {
    [THEOREM_BISIMULATION] = "Theorem: Transaction-level bisimulation",
    [THEOREM_INVERSE] = "Lemma: Mutual inverse properties of Enc and Dec",
    [THEOREM_WELL_FORMED] = ("Lemmas: Well-formedness preserved by Enc and Dec; Well-formedness of "
                             "reachable configurations, in each semantics"),
    [THEOREM_LOCALITY] = "Theorem: Locality",
    [THEOREM_ISOLATION] = "Theorem: Global isolation",
    [THEOREM_COMMUTATIVITY] = "Theorem: Strong commutativity of independent local steps",
    [THEOREM_ATOMICITY] = "Claimed in the section Semantic Rules of Transactions",
    [THEOREM_MONOTONIC] = "Theorem: Mempool monotonicity",
    [THEOREM_RECEPTION] = "Theorem: Associativity of mempool reception",
    [THEOREM_MEMPOOL_AGREEMENT] = "Lemma: Agreement of global transactions in mempools",
    [THEOREM_PROGRAM_SPLIT] =
        "The untitled lemma after the definition Global prefix and local suffix",
    [THEOREM_EMPTY_STACKS] = "Lemma: Empty-stack invariant at transaction boundaries",
    [THEOREM_CODE_LOCAL] = "Theorem: Local code-level bisimulation",
    [THEOREM_CODE_GLOBAL] = "Theorem: Global code-level bisimulation",
    [THEOREM_STACK_AGREEMENT] =
        ("Lemmas: Agreement of local stacks during global execution; Empty local stacks during the "
         "global phase; Empty global stack during the local phase"),
};

const char *title_in_paper(const char *name) {
    Theorem theorem = THEOREM_COUNT;
    if (!theorem_named(name, &theorem)) {
        return NULL;
    }
    return titles[theorem] ? titles[theorem] : "Not stated";
}
