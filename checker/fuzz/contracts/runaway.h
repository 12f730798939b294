/* Learns which argument makes a call run away, as the bound of a loop does, so that the search
 * does not pay for a million passes again and again. */
#ifndef CHECKER_FUZZ_CONTRACTS_RUNAWAY_H
#define CHECKER_FUZZ_CONTRACTS_RUNAWAY_H

#include "checker/fuzz/contracts/maker.h"

/* Of a move that cost this much. If it ran away, the bystanders are the set of its knobs, by place,
 * that were too small to be the cause. */
Effort effort_of_move(const Sequence *sequence, size_t move, uint64_t work);

/* Whether some move is large in every knob that was large in all runaways of its function. */
bool runaway_is_likely(Maker *maker, const Sequence *sequence);

/* Makes one such knob of each such move small. */
void runaway_avoid(Maker *maker, Sequence *sequence);

#endif
