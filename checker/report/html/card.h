/* What a diagram says about one step, as lines of a fixed width. */
#ifndef CHECKER_REPORT_HTML_CARD_H
#define CHECKER_REPORT_HTML_CARD_H

#include "checker/report/members.h"

typedef struct {
    const char *style; /* a class of style.css */
    const char *text;
    bool continues; /* the line before it */
} CardLine;

typedef LIST(CardLine) Card;

/* The arena owns it. `culprit` says that the violation showed after this step. */
Card card_for(Arena *arena, const cJSON *step, bool culprit, unsigned columns);

#endif
