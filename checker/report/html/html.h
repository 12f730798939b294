/* The larger pieces of index.html. */
#ifndef CHECKER_REPORT_HTML_HTML_H
#define CHECKER_REPORT_HTML_HTML_H

#include "checker/report/escape.h"
#include "checker/report/outline.h"

/* style.css, as a string. */
extern const char report_style[];

/* overview.c: the verdict, and then all that stands between it and a plain pass. */
void html_overview(const Outline *outline, Text *out);
void html_held_fixed(const Outline *outline, Text *out); /* unless the overview has said it */

/* claims.c: each is a section, or nothing. */
void html_proofs(const Outline *outline, Text *out);
void html_properties(const Outline *outline, Text *out);
void html_theorems(const Outline *outline, Text *out);

/* functions.c: a section, or nothing. */
void html_functions(const Outline *outline, Text *out);
const cJSON *first_function(const Subject *subject); /* of its table, or NULL */

/* The class of a badge follows its verdict. */
void html_badge(Verdict verdict, const char *words, Text *out);

/* A place, as a link to its line if the page has the source. */
void html_place(const cJSON *place, const Subject *subject, Text *out);

/* The finding with this number, from 1. */
void html_finding(const Witness *witness, uint64_t number, Text *out);

/* `culprit` is the transaction to mark, or NULL. */
void html_diagram(const cJSON *trace, const cJSON *culprit, Text *out);

void html_contract(const Covered *covered, bool open, Text *out);

/* The lines from `first` to `last` of a source, with one of them marked. */
void html_excerpt(const char *source, uint64_t first, uint64_t last, uint64_t marked, Text *out);

/* A bar, and "3 of 4". */
void html_share(Share share, const char *unit, Text *out);

#endif
