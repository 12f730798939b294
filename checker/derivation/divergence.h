/* Where two derivations of one transaction part. The two semantics name and count their rules in
 * their own ways, so what is compared is what the rules concluded: the statements begun, the values
 * of expressions, the writes, the relays, and a failure. */
#ifndef CHECKER_DERIVATION_DIVERGENCE_H
#define CHECKER_DERIVATION_DIVERGENCE_H

#include "checker/lockstep/lockstep.h"
#include "lang/recorder.h"

enum { MAX_COMPARED_RECORDS = 1 << 20 }; /* of one transaction, in one semantics */

/* The recorders hold the lockstep's last step. */
bool derivations_part(const Recorders *recorders, const Lockstep *lockstep);

/* Adds lines that say where they part and what each has there, or that they do not. */
void divergence_describe(const Recorders *recorders, const Lockstep *lockstep, Text *out);

#endif
