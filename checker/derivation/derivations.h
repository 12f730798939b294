/* The derivations of one run, gathered as it goes: of the declarations, of each transaction and of
 * each block. Together they have each rule as often as the run counts it. */
#ifndef CHECKER_DERIVATION_DERIVATIONS_H
#define CHECKER_DERIVATION_DERIVATIONS_H

#include <cJSON.h>

#include "checker/chain/chain.h"
#include "checker/derivation/block.h"
#include "checker/derivation/latex.h"

typedef struct {
    bool text, json, latex;
} DerivationForms;

typedef struct {
    Recorders recorders; /* for the chain to write */
    /* For the caller to show and empty: what belongs before the last transaction's story, and
     * after it. */
    Text before, after;
    cJSON *json;      /* an array, if it is wanted; the caller may take it */
    Latex latex;      /* whole, once they are finished */
    uint64_t unsaved; /* transactions and blocks that those two have no room for */

    DerivationForms forms;
    const AddressBook *book;
    BlockDerivation block;
    uint64_t reached; /* how many transactions have run */
    uint64_t saved;
} Derivations;

Derivations derivations_for(const Case *subject, DerivationForms forms);

/* From the chain's listener. */
void derivations_take(Derivations *derivations, const Transaction *transaction, const Pool *pool);

/* Takes what was recorded after the last transaction. The case must still exist. */
void derivations_finish(Derivations *derivations);

void derivations_free(Derivations *derivations);

#endif
