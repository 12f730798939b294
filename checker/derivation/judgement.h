/* What an inference concludes, in the paper's notation. */
#ifndef CHECKER_DERIVATION_JUDGEMENT_H
#define CHECKER_DERIVATION_JUDGEMENT_H

#include "checker/derivation/tree.h"
#include "checker/input/case.h"

typedef enum { SEMANTICS_COMPOSITIONAL, SEMANTICS_ORIGINAL, SEMANTICS_COUNT } Semantics;

const char *semantics_name(Semantics semantics);
const char *semantics_rule_name(Semantics semantics, size_t rule);

typedef enum { NOTATION_PLAIN, NOTATION_LATEX } Notation;

/* Some trees of one semantics that belong together, and all that is needed to show them. */
typedef struct {
    const char *title;
    Semantics semantics;
    const Inference *trees;       /* linked by `next` */
    LIST(const uint64_t) omitted; /* by rule: its counts that no tree shows */
    const AddressBook *book;
    /* If they are of a step. */
    const Pool *pool;
    Component component;
    const Outcome *outcome;
} Derived;

/* Cuts code that would crowd a judgement, between two characters. */
void shorten_code(Text *code);

/* In LaTeX it is for math mode. */
void judgement_print(const Derived *derived, const Inference *inference, Notation notation,
                     Text *out);

/* Its side conditions, in plain text: what the rule itself wrote, sent, or failed on. Nothing if it
 * has none. */
void judgement_print_effects(const Derived *derived, const Inference *inference, Text *out);

/* A write or a relay, and why the step failed. */
void derived_print_effect(const Derived *derived, const Record *effect, Text *out);
void derived_print_fault(const Derived *derived, Text *out);

/* Such as `cut, with 12 more rules: SEQl 2, ECONST 10`. Nothing if no rule is omitted. */
void derived_print_omitted(const Derived *derived, Text *out);

/* Any text, for LaTeX's typewriter type. */
void latex_escape(const char *text, Text *out);

#endif
