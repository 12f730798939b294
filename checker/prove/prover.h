/* What the parts of prove() share. */
#ifndef CHECKER_PROVE_PROVER_H
#define CHECKER_PROVE_PROVER_H

#include "checker/prove/encoding/system.h"
#include "checker/prove/prove.h"
#include "checker/solver/solver.h"

enum { UNITS_IN_A_BUDGET = 1000000 };

/* Why something is not proved. */
typedef struct {
    const Clause *clause; /* NULL if nothing stands in its way */
    SmtTerm fails;
    SmtTerm formula; /* with all that was assumed: satisfiable, unless there was `trouble` */
    const char *trouble;
    bool is_unmodelled;
    const Function *other; /* as in Obligation */
} Blame;

/* The prover's side of a Proof. */
typedef struct {
    Blame blame;
    bool is_hopeless;     /* no invariant will help, and the proof has its reason */
    bool is_out_of_reach; /* no more inference is tried for it */
    bool is_set_aside;    /* while others are tried */
    bool needs_few_transactions;
} Attempt;

typedef struct {
    const ProveOptions *options;
    Problem problem;
    Smt *smt;
    Solver *solver;
    uint64_t overhead; /* of the queries so far, in resource units, beside what the solver counts */
    uint64_t allowance;  /* when the two together reach this, every answer is unknown */
    const char *trouble; /* why the last answer was unknown */
    size_t saved;
    bool has_bounded_transactions; /* in some induction, whose results later ones may rest on */
    Proofs *proofs;
    VEC(Attempt) attempts; /* one for each proof */
} Prover;

/* The index of a proof, which is added as unknown if there is none. */
size_t prover_entry(Prover *prover, const Property *property, Position site);
bool prover_is_open(const Prover *prover, size_t entry);

bool prover_seeks_invariants(const Prover *prover, size_t entry);

/* Lets the queries from now on take so many times the budget of one. */
void prover_allow(Prover *prover, unsigned budgets);
bool prover_is_spent(const Prover *prover);

Answer prover_check(Prover *prover, Query query, Model *model);

/* Whether a formula is satisfiable, and then the values of the `shown`. If `about` is not NULL, the
 * query is one that a proof may rest on. */
Answer prover_ask(Prover *prover, const Clause *about, SmtTerm formula, const SmtTerms *shown,
                  Model *model);

/* Appends the text of each term, for Query.values. */
void terms_as_text(Arena *arena, const SmtTerms *terms, Query *query);

#endif
