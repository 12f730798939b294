/* Derivations as a LaTeX document, which needs the packages mathpartir, amssymb, graphicx and
 * geometry. */
#ifndef CHECKER_DERIVATION_LATEX_H
#define CHECKER_DERIVATION_LATEX_H

#include "checker/derivation/judgement.h"

/* A zeroed Latex has no text yet. */
typedef struct {
    Text text;
    unsigned named; /* subtrees so far */
} Latex;

void latex_begin(Latex *latex, const char *title);
void latex_add_heading(Latex *latex, const char *heading);
void latex_add(Latex *latex, const Derived *derived);
void latex_add_note(Latex *latex, const char *note);
void latex_end(Latex *latex);

#endif
