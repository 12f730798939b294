/* Asks Z3, which runs as a separate process and reads SMT-LIB. A Solver serves one thread at a
 * time.
 *
 * A budget is in Z3's resource units and not in seconds, so an answer is the same on any machine.
 * Whatever goes wrong, the answer is unknown. */
#ifndef CHECKER_SOLVER_SOLVER_H
#define CHECKER_SOLVER_SOLVER_H

#include <stdint.h>

#include "checker/solver/process.h"
#include "checker/solver/sexpr.h"

#define SOLVER_PROGRAM "z3"
#define SOLVER_MISSING "the solver Z3 is not installed: no z3 on PATH (Debian's package is z3)"

enum { IDLE_SECONDS = 5, BUSY_SECONDS = 15 }; /* the default Patience */

typedef struct Solver Solver;

typedef struct {
    const atomic_bool *stop; /* may be NULL */
    const char *program;     /* NULL for SOLVER_PROGRAM */
    Patience patience;       /* zero for the default */
} SolverOptions;

typedef enum { ANSWER_UNKNOWN, ANSWER_SAT, ANSWER_UNSAT } Answer;

typedef struct {
    const char *text; /* declarations and assertions */
    /* Without one, the solver starts afresh, and the answer depends on the query alone. Queries in
     * a row that have equal contexts share it and what was learnt from it, which is much faster. */
    const char *context;
    bool horn;       /* Horn clauses: sat means that the predicates have a solution */
    uint64_t budget; /* about a million units to a second */
    LIST(const char *const) values; /* expressions of sort Int or Bool to read from a model */
    const char *tactic;             /* for check-sat-using, or NULL */
} Query;

/* What comes with ANSWER_SAT. A zeroed Model is empty, and a query replaces its content. */
typedef struct {
    mpz_t *values; /* one for each of Query.values; a Bool is 0 or 1 */
    size_t count;
    const Sexpr *solution; /* of Horn clauses: a list of define-fun */
    Arena arena;
} Model;

void model_free(Model *model);

static inline bool model_is_true(const Model *model, size_t index) {
    return mpz_sgn(model->values[index]) != 0;
}

bool solver_installed(void);

/* The process starts with the first query. */
Solver *solver_create(const SolverOptions *options);
void solver_destroy(Solver *solver);

Answer solver_check(Solver *solver, const Query *query, Model *model); /* `model` may be NULL */

/* Why the last answer was unknown, such as "the solver ran out of its budget". */
const char *solver_trouble(const Solver *solver);

/* Whether a process has died or stalled, or given a reply that was not understood. */
bool solver_has_failed(const Solver *solver);

/* The resource units that all queries so far have taken. */
uint64_t solver_spent(const Solver *solver);

/* The query as a file that any SMT solver reads, with the answer that it should give. */
void query_write(const Query *query, Answer answer, Text *out);

#endif
