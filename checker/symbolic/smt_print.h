/* Terms as SMT-LIB 2 text that Z3 and cvc5 both read. A term that occurs twice is printed once.
 *
 * The *symbols* of a term are its variables and its outermost opaque terms. Its *facts* are the
 * ranges of those symbols and of the array elements that it selects, and what is known of its
 * opaque terms. They always hold, and the term means what it should only together with them. */
#ifndef CHECKER_SYMBOLIC_SMT_PRINT_H
#define CHECKER_SYMBOLIC_SMT_PRINT_H

#include "checker/symbolic/smt.h"
#include "lang/base/text.h"

/* These append, each once and in order of making, the terms that a solver sees in the roots and in
 * their facts, and those of them that are symbols. */
void smt_subterms(const SmtTerm *terms, size_t count, SmtTerms *out);
void smt_symbols(const SmtTerm *terms, size_t count, SmtTerms *out);
SmtTerm smt_facts(Smt *smt, const SmtTerm *terms, size_t count);

void smt_print_sort(SmtSort sort, Text *out);
void smt_print(SmtTerm term, Text *out);

/* Declares the symbols, and asserts the formula and the facts. The `shown` terms are declared for
 * too, so that get-value can ask for them. There is no set-logic and no check-sat. */
void smt_print_query(Smt *smt, SmtTerm formula, const SmtTerm *shown, size_t count, Text *out);

/* (assert (forall (symbols) (=> (and facts body) head))) */
void smt_print_clause(Smt *smt, SmtTerm body, SmtTerm head, Text *out);

#endif
