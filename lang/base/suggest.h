/* Finds the known name closest to a misspelt one. */
#ifndef LANG_BASE_SUGGEST_H
#define LANG_BASE_SUGGEST_H

#include <stddef.h>

typedef struct {
    const char *written;
    const char *best; /* NULL while nothing is close */
    size_t distance;
    char hint[160];
} Suggestion;

Suggestion suggestion_for(const char *written);
void suggestion_offer(Suggestion *suggestion, const char *known);
void suggestion_offer_all(Suggestion *suggestion, const char *const *known, size_t count);

/* "; did you mean 'name'?", or "" if nothing was close. */
const char *suggestion_hint(Suggestion *suggestion);

#endif
