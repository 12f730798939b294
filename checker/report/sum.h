/* Adding results up. */
#ifndef CHECKER_REPORT_SUM_H
#define CHECKER_REPORT_SUM_H

#include "checker/report/members.h"

/* Either may be a document or an entry. */
void sum_transactions(cJSON *into, const cJSON *other);

/* The "properties" of these, by name: the theorems in their order, then the rest as they come. */
cJSON *sum_properties(const Documents *owners);

/* A new result with the documents' totals and these entries, which it takes over. */
cJSON *sum_documents(const char *command, const Documents *documents, cJSON *entries);

#endif
