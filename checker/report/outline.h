/* A merged document, arranged as its readers will ask about it. Every format is written from this.
 */
#ifndef CHECKER_REPORT_OUTLINE_H
#define CHECKER_REPORT_OUTLINE_H

#include "checker/report/members.h"
#include "checker/report/register.h"

typedef struct {
    uint64_t reached, total;
} Share;

/* One source, with the coverage of all the cases that ran it. */
typedef struct {
    size_t number; /* from 1 */
    const char *file;
    cJSON *contract; /* like an entry's */
    Share lines, branches;
} Covered;

typedef struct {
    const cJSON *entry;
    const char *label;      /* its command and name; no two are alike */
    const Covered *covered; /* or NULL */
} Subject;

typedef struct {
    const Subject *subject;
    const cJSON *finding;
    const cJSON *property; /* its row in the entry, or NULL */
} Witness;

/* A warning, a proof, or what a run held fixed. Subjects that say the very same share one. */
typedef struct {
    const cJSON *item;
    const Subject *subject; /* the first that says it */
    uint64_t others;
} Remark;

typedef VEC(Remark) Remarks;

/* A theorem, a built-in property, or a property of one file. */
typedef struct {
    const char *name, *kind, *statement;
    const char *function; /* of an `after` property; otherwise empty */
    const cJSON *place;   /* or NULL */
    uint64_t checks, violations, reached, nontrivial;
    bool counts_nontrivial; /* a result of an earlier release does not */
    size_t failure; /* the number, from 1, of its first witness that was not expected; or 0 */
} Claimed;

typedef struct {
    const char *title;
    const cJSON *first; /* it and the next, as many as `fired.total`, are rules with their counts */
    Share fired;
} RuleGroup;

enum { RULES_PRINTED, RULES_ADDED, RULES_ORIGINAL, RULE_GROUPS };

typedef struct {
    const cJSON *document;
    const char *version; /* the program's */
    Verdict verdict;
    size_t verdicts[VERDICT_INCONCLUSIVE + 1]; /* how many subjects have each */
    LIST(Subject) subjects;
    VEC(Witness) witnesses; /* those that were not expected come first */
    size_t failures;        /* how many those are */
    VEC(Claimed) theorems, properties;
    bool theorems_first; /* one is violated, or they are what was tested */
    Remarks warnings, proofs, held_fixed;
    VEC(Covered *) contracts;
    RuleGroup rules[RULE_GROUPS];
    Share lines, branches;
    Arena arena;
    Register labels;
} Outline;

/* The document must outlive it. */
void outline_build(Outline *outline, const cJSON *document, const char *version);
void outline_free(Outline *outline);

#endif
