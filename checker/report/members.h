/* Reads and adds up the members of a result that shape.h has vouched for. A member that is absent
 * reads as empty, or as zero. */
#ifndef CHECKER_REPORT_MEMBERS_H
#define CHECKER_REPORT_MEMBERS_H

#include "checker/result/case_result.h"
#include "checker/result/json.h"

cJSON *member_of(const cJSON *object, const char *name);
cJSON *first_of(const cJSON *object, const char *list); /* or NULL */
const char *text_of(const cJSON *object, const char *name);

/* A case's reading, such as `literal with multisets, discard`. */
void add_reading_of(const cJSON *entry, Text *out);
bool has_text(const cJSON *object, const char *name, const char *text);
uint64_t count_in(const cJSON *item);
uint64_t count_of(const cJSON *object, const char *name);
Verdict verdict_of(const cJSON *object);
bool is_expected(const cJSON *finding);

/* An object's `place`, or NULL. A proof may have a null there. */
const cJSON *place_of(const cJSON *object);

/* The entry's row for a property, or NULL. */
const cJSON *property_in(const cJSON *entry, const char *name);

/* Whether it is one of the findings that a property has for each place where a transaction fails.
 */
bool is_of_failing_place(const cJSON *finding);

/* User and relayed together. */
uint64_t transactions_of(const cJSON *object);

/* These add the member if it is absent. A copy of NULL is no change. */
void set_member(cJSON *object, const char *name, cJSON *value);
void set_copy(cJSON *object, const char *name, const cJSON *value);
void set_verdict(cJSON *object, Verdict verdict);
void withhold_pass(cJSON *entry, const char *reason); /* a pass becomes inconclusive */
cJSON *list_in(cJSON *object, const char *name);
void raise_count(cJSON *object, const char *name, uint64_t amount);

/* A sum stops at the largest count, so that violations never wrap round to none. */
static inline uint64_t count_sum(uint64_t a, uint64_t b) {
    return a + b < a ? UINT64_MAX : a + b;
}

static inline const char *plural_of(uint64_t count) {
    return count == 1 ? "" : "s";
}

typedef VEC(cJSON *) Documents;

#endif
