/* The result document of one command, and the files that go with it. A zeroed Result is empty. */
#ifndef CHECKER_RESULT_RESULT_H
#define CHECKER_RESULT_RESULT_H

#include <stdio.h>

#include "checker/result/case_result.h"

enum { RESULT_FORMAT = 1 };

typedef struct {
    unsigned index, count; /* the index is from 1; a count of 0 is no sharding */
} Shard;

/* Whether the item with this number, from 0, is the shard's. */
static inline bool shard_takes(Shard shard, uint64_t number) {
    return shard.count == 0 || number % shard.count == shard.index - 1;
}

/* How many of so many items are the shard's. */
static inline uint64_t shard_share(Shard shard, uint64_t total) {
    return shard.count ? total / shard.count + (shard.index <= total % shard.count) : total;
}

typedef struct {
    char *name; /* relative to --out */
    Text content;
    bool only_with_out; /* it is no reason to create the default folder */
} Attachment;

typedef struct {
    const char *command;
    uint64_t seed;
    uint64_t cases;
    Shard shard;
    uint64_t campaign; /* a hash of all that the shards of one campaign have in common */
    VEC(CaseResult) results;
    cJSON *members; /* more top-level members, such as `state`; may be NULL */
    VEC(Attachment) attachments;
} Result;

void result_free(Result *result);

Verdict result_verdict(const Result *result);
void result_total(const Result *result, Tally *out);

void result_add_member(Result *result, const char *name, cJSON *value);
void result_add_to_campaign(Result *result, const void *bytes, size_t size);
Text *result_attach(Result *result, const char *name, bool only_with_out); /* to be filled in */

/* Gives each counterexample a file of its own, and attaches it: counterexamples/PROPERTY.json, or
 * with the case's name in front. Call it once, before printing a finding. */
void result_name_counterexamples(Result *result, bool by_case);

/* The theorems that were on, then the other properties. Those of one name are added up. */
typedef VEC(PropertyCount) PropertyRows;
void property_rows(const CaseResult *results, size_t count, PropertyRows *out);

/* A JSON text, in pieces that follow each other. A zeroed Document is empty. */
typedef VEC(Text) Document;

/* Replaces the document's text. The cases are written on up to `jobs` threads. */
void result_write(const Result *result, unsigned jobs, Document *out);
void document_print(const Document *document, FILE *stream);
void document_free(Document *document);

#endif
