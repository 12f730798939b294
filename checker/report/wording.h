/* The words that the formats share. They are plain text, and still to be escaped. */
#ifndef CHECKER_REPORT_WORDING_H
#define CHECKER_REPORT_WORDING_H

#include "checker/report/outline.h"

/* One sentence on the verdict, with nothing from outside in it. */
void describe_verdict(const Outline *outline, Text *out);

/* Such as "solvent is violated". */
void describe_breach(const cJSON *finding, Text *out);

/* "holds", "violated", "violated, as expected" or "not exercised". */
const char *claimed_status(const Claimed *claimed);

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
