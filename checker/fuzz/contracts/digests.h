/* Nobody can guess a preimage, but a run shows the *digest* of each one that it hashed. A sequence
 * gets through a commit and a reveal when the commit passes the digest that the reveal computes. */
#ifndef CHECKER_FUZZ_CONTRACTS_DIGESTS_H
#define CHECKER_FUZZ_CONTRACTS_DIGESTS_H

#include "checker/fuzz/contracts/maker.h"
#include "checker/fuzz/contracts/signals.h"

/* `computed` are those of the sequence's last run. One that no call passes becomes an argument,
 * perhaps of a new call. False if nothing changed. */
bool digests_pass_one(Maker *maker, const Digests *computed, Sequence *sequence);

/* After a change to a sequence whose run had `before`, its run had `after`. The first digest that
 * has changed, and that an argument passed, is brought up to date. False if there is none. */
bool digests_update(Arena *arena, const Digests *before, const Digests *after, Sequence *sequence);

#endif
