/* The theorems about where a step ends: each configuration's invariants, Enc and Dec, and R_T. */
#ifndef CHECKER_LOCKSTEP_CORRESPONDENCE_H
#define CHECKER_LOCKSTEP_CORRESPONDENCE_H

#include "checker/lockstep/lockstep.h"
#include "encdec/difference.h"

void check_correspondence(Lockstep *lockstep, Comparison *how);

#endif
