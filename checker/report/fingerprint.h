/* Names a place in a contract by its code, so that the name outlives edits elsewhere. */
#ifndef CHECKER_REPORT_FINGERPRINT_H
#define CHECKER_REPORT_FINGERPRINT_H

#include "lang/base/source.h"
#include "lang/base/text.h"

/* Appends the head of the function that holds the place, the code from there to the end of its
 * statement, and how often that code stands earlier in the function. Spacing and comments do not
 * count. For a place that starts no token, such as one in a comment, it is the rest of the line. */
void fingerprint_code(const char *source, LineColumn place, Text *out);

#endif
