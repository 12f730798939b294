/* The warnings that need no run: less is checked than the author seems to think. */
#ifndef CHECKER_PROPERTIES_STATIC_WARNINGS_H
#define CHECKER_PROPERTIES_STATIC_WARNINGS_H

#include "checker/properties/property.h"

/* unmarked.c: comments, of the contract or the script, that are directives but for their `//@`. */
void warn_of_unmarked_properties(const Case *subject, Diagnostics *out);

/* empty_checks.c: pending() of what is never relayed, an engine variable that is judged only where
 * there is an owner, and a case with nothing to check. */
void warn_of_empty_checks(const Case *subject, const Properties *properties, Diagnostics *out);

#endif
