/* What is to be proved of a case, and who may send what. */
#ifndef CHECKER_PROVE_ENCODING_PROBLEM_H
#define CHECKER_PROVE_ENCODING_PROBLEM_H

#include "checker/fuzz/contracts/senders.h"
#include "checker/prove/encoding/footprint.h"
#include "checker/prove/encoding/formula.h"

/* A written property, or an `after` for one of its functions. */
typedef struct {
    const Property *property;
    const Function *function;
    Formula formula;
    SmtTerm holds; /* it has a value and is true, or it is not due; NULL if it is not modelled */
} Conjecture;

typedef struct {
    const Case *subject;
    const Properties *properties;
    Vocabulary *vocabulary;
    VEC(Conjecture) conjectures;
    Footprint *footprints; /* by Function.index */

    bool *is_called;      /* likewise: a user may call it */
    bool *runs_elsewhere; /* likewise: also at another address */
    bool
        *needs_no_stand_in; /* likewise: it is known that an ordinary sender can get it to commit */
    bool zero_sends, zero_deploys, excluded_senders_send;
} Problem;

void problem_init(Problem *problem, const Case *subject, const Properties *properties,
                  SenderRules rules, const bool *committed);
void problem_free(Problem *problem);

#endif
