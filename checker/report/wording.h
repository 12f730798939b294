/* The words that the formats share. They are plain text, and still to be escaped. */
#ifndef CHECKER_REPORT_WORDING_H
#define CHECKER_REPORT_WORDING_H

#include "checker/report/outline.h"

/* These three have nothing from outside in them. The first is such as "pass, with 2 warnings", and
 * the others are sentences. */
void describe_headline(const Outline *outline, Text *out);
void describe_verdict(const Outline *outline, Text *out);
void describe_theorems(const Outline *outline, Text *out); /* when none is violated */

/* Such as "solvent is violated", or "assertion is violated in withdraw". */
void describe_breach(const cJSON *finding, Text *out);

/* Such as "holds", "violated", "reached" or "not exercised". The verdict that it stands for is
 * VERDICT_ERROR if it stands for none. */
const char *claimed_status(const Claimed *claimed);
Verdict claimed_verdict(const Claimed *claimed);
Verdict proof_verdict(const cJSON *proof);

/* Such as "after withdraw: funds == old(funds) - amount". A built-in property has only its words.
 */
void describe_statement(const char *kind, const char *function, const char *statement, Text *out);
void describe_property(const cJSON *row_or_proof, Text *out);

/* The lines that say why it is unknown, or what it rests on; there may be none. */
void describe_grounds(const cJSON *proof, Text *out);

/* Such as "check a.json and 3 more". */
void describe_subjects(const Remark *remark, Text *out);

/* Why an entry does not pass, where its findings do not say; otherwise nothing. */
void describe_trouble(const cJSON *entry, Text *out);

/* `file:line:column`. */
void describe_place(const cJSON *place, Text *out);

/* The figures of an `explore`, such as "64 states, 144 transitions"; nothing for another run. */
void describe_search(const cJSON *run, Text *out);

/* A trace's steps in words, and a finding's message with its traces and what it needs. */
void describe_trace(const cJSON *trace, Text *out);
void describe_finding(const cJSON *finding, Text *out);

#endif
