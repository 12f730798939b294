/* An owner's *share* of the pending relays: how many of them are for that owner, and the totals of
 * their arguments. A relay is for its target, or else for the first address that it carries. So an
 * invariant can say that a refund on its way is covered by what its owner has paid. */
#ifndef CHECKER_PROVE_INFERENCE_SHARES_H
#define CHECKER_PROVE_INFERENCE_SHARES_H

#include "checker/prove/encoding/vocabulary.h"

/* Whether some relay is for an owner that has variables. */
bool has_shares(const Vocabulary *vocabulary);

/* Adds ghosts, and appends their terms for the owner Vocabulary.item. Arguments of one name are
 * added up over all handlers, since a chain of relays passes an amount on. */
void list_shares(Vocabulary *vocabulary, Scope scope, SmtTerms *out);

#endif
