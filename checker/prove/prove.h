/* Proves a contract's properties for any number of engines, addresses and transactions, and for any
 * order and delay of relays. docs/internals/prover.md gives the method. */
#ifndef CHECKER_PROVE_PROVE_H
#define CHECKER_PROVE_PROVE_H

#include <stdatomic.h>

#include "checker/fuzz/contracts/senders.h"
#include "checker/result/result.h"

enum { DEFAULT_PROOF_BUDGET = 2, CASES_BEFORE_PROVING = 10000 };

typedef enum { PROOF_UNKNOWN, PROOF_PROVED, PROOF_REFUTED } ProofStatus;

typedef VEC(const char *) Lines;

/* Of a property, or of a built-in one at one place. */
typedef struct {
    const Property *property;
    Position site; /* or NO_SITE */
    ProofStatus status;
    const char *reason; /* why it is unknown; may have several lines */
    Lines assumes;      /* if it is proved */
    bool early;         /* likewise: it also holds if a relay may run in the block that sent it */
} Proof;

/* The written properties first, and then the built-in ones by place. A zeroed Proofs is empty. */
typedef struct {
    VEC(Proof) list;
    Arena arena;
} Proofs;

typedef struct {
    SenderRules senders;
    /* By Function.index: a search saw it commit without address zero's help. May be NULL. */
    const bool *committed;

    uint64_t budget; /* for one query, in millions of Z3's resource units; not 0 */
    const atomic_bool *stop;
    Result *queries; /* if not NULL, gets each query of an induction as an attachment */
} ProveOptions;

/* `searched` has what a search of the case has found. Its findings are the refutations, so they
 * must have been replayed. The proofs borrow the properties. */
void prove(const Case *subject, const Properties *properties, const CaseResult *searched,
           const ProveOptions *options, Proofs *out);
void proofs_free(Proofs *proofs);

const char *proof_status_name(ProofStatus status);
Place proof_place(const Proof *proof, const Contract *contract, CaseResult *result);
cJSON *proofs_json(const Proofs *proofs, const Contract *contract, CaseResult *result);

#endif
