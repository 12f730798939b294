/* A scenario's `expect.violates`: the properties whose violation is the expected result. */
#ifndef CHECKER_RUN_VIOLATES_H
#define CHECKER_RUN_VIOLATES_H

#include "checker/properties/property.h"

bool violates_lists(const Case *subject, const Property *property);

/* False, with `error` set, if it names neither a property nor a theorem. */
bool violates_is_valid(const Case *subject, const Properties *properties, Diagnostic *error);

#endif
