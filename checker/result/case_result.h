/* What was learnt about one case, or by one campaign. It owns all that it points to, so it outlives
 * the case. Start one with case_result_for(). */
#ifndef CHECKER_RESULT_CASE_RESULT_H
#define CHECKER_RESULT_CASE_RESULT_H

#include <cJSON.h>

#include "checker/lockstep/lockstep.h"

/* Each is its exit code. */
typedef enum { VERDICT_PASS, VERDICT_FAIL, VERDICT_ERROR, VERDICT_INCONCLUSIVE } Verdict;

const char *verdict_name(Verdict verdict);

/* Error outranks fail, which outranks inconclusive, which outranks pass. */
Verdict verdict_worse(Verdict a, Verdict b);

typedef struct {
    const char *file; /* NULL if there is no place */
    unsigned line, column;
    unsigned host_line; /* as in Source */
} Place;

/* A property of the contract, or a built-in one. The theorems are in the Tally. */
typedef struct {
    const char *name;
    const char *kind;      /* its keyword, such as "always", or "built-in" */
    const char *statement; /* as written, or in words */
    Place place;
    uint64_t checks, violations;
    const char *function; /* that an `after` property is about; otherwise NULL */
    bool counts_reached;  /* a `reachable` property, under a command that judges it */
    uint64_t reached;     /* the states in which it was true */
    uint64_t nontrivial;  /* of a theorem's checks, as in Tally */
} PropertyCount;

/* A site tells apart the findings of one built-in property. It is the place in the contract where
 * a transaction failed, or the declaration of a variable that depends on the order. */
enum { NO_SITE = 0 };

/* The first violation of a theorem, or of a property at one site; or one unmet expectation. */
typedef struct {
    const char *property; /* EXPECTATION for the last */
    const char *message;  /* with the values that break it; may have several lines */
    Place place;          /* of the property, the failing statement or the expectation */
    uint64_t transaction; /* the number of the last one run when it showed; 0 at the start */
    bool expected;        /* by `expect.violates`: it does not fail the case */
    Position site;
    const char *function, *variable; /* the one that holds the site, or that it declares; or NULL */
    /* Set by counterexample_add(), and otherwise NULL. */
    const char *scenario;       /* the text of the file that replays it */
    const char *file;           /* relative to --out, once named */
    cJSON *trace, *other_trace; /* arrays of story steps; the second under the second schedule */
    const char *needs;          /* what it needs of the schedule, in words */
} Finding;

#define EXPECTATION "expect"

/* The reasons of a campaign that tested nothing. `report` knows a shard that was merely too small
 * by these words, also in stored results, so they must stay as they are. */
#define REASON_EMPTY_SHARD "the shard has no case"
#define REASON_NO_CASE_RUN "no case was run"
#define REASON_NO_TRANSACTION_COMMITTED "no transaction committed"
#define REASON_NO_CALL_COMMITTED "no call committed, so nothing was really tested"

#define REASON_STRICT "it has warnings, and --strict was given"

typedef struct {
    Arena arena;
    const char *name; /* the case's path, or what the campaign is */
    Verdict verdict;
    const char *reason; /* why it is inconclusive */
    Diagnostic error;   /* for VERDICT_ERROR, with any others behind it */
    Diagnostics warnings;
    const char *toolchain_note; /* if the toolchain gives its contract another meaning */
    Reading reading;
    Depth depth;
    Tally tally;
    VEC(PropertyCount) properties;
    VEC(Finding) findings;
    cJSON *contract;   /* from coverage_json(), or NULL */
    cJSON *held_fixed; /* from held_fixed_record(), or NULL */
    cJSON *details;    /* an object of a command's own figures, or NULL */
} CaseResult;

CaseResult case_result_for(const char *name);
void case_result_free(CaseResult *result);

Place case_result_place(CaseResult *result, const Source *source, Position at);

/* Each makes the verdict no better than its name says, and copies its text. The finding is valid
 * until the next is added. */
void case_result_error(CaseResult *result, const Diagnostic *error);
void case_result_inconclusive(CaseResult *result, const char *reason);
void case_result_be_strict(CaseResult *result); /* a pass with a warning becomes inconclusive */
Finding *case_result_fail(CaseResult *result, const char *property, const char *message,
                          Place place, uint64_t transaction);

#endif
