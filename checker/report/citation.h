/* Where the paper states each theorem. docs/paper/semantics.md has the same titles, which a test
 * checks. */
#ifndef CHECKER_REPORT_CITATION_H
#define CHECKER_REPORT_CITATION_H

#define ABOUT_TITLES                                                                               \
    "The titles in italics are those of \"From Monolithic to Compositional: A Compositional "      \
    "Operational Semantics for Crystality\", by Xu, Wang and Sun. The table of theorems in "       \
    "xtlcheck's docs/paper/semantics.md says when each is checked."

/* Such as "Theorem: Locality". NULL if no theorem has this name. */
const char *title_in_paper(const char *name);

#endif
