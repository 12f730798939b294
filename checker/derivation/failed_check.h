/* Holds what a report would say of a failed check's values to a derivation of that failure. */
#ifndef CHECKER_DERIVATION_FAILED_CHECK_H
#define CHECKER_DERIVATION_FAILED_CHECK_H

#include "lang/recorder.h"

/* The recorder holds one step. True too where the records cannot tell: past a cut, and for an
 * argument in memory. */
bool check_values_are_derived(const CheckValues *seen, const Recorder *recorder);

#endif
