/* A result as JSON. docs/reference/results.md describes it. */
#include <stdio.h>
#include <string.h>

#include "checker/result/json.h"
#include "checker/result/result.h"
#include "checker/system/workers.h"
#include "lang/base/limits.h"

static void add_host_line(cJSON *object, unsigned line) {
    if (line) {
        json_add_count(object, "host_line", line);
    }
}

static void add_place(cJSON *object, const char *name, Place place) {
    if (place.file) {
        cJSON *at = cJSON_AddObjectToObject(object, name);
        json_add_path(at, "file", place.file);
        json_add_count(at, "line", place.line);
        json_add_count(at, "column", place.column);
        add_host_line(at, place.host_line);
    }
}

static void add_name(cJSON *object, const char *member, const char *name) {
    if (name) {
        json_add_text(object, member, name);
    }
}

static cJSON *diagnostic_json(const Diagnostic *diagnostic) {
    cJSON *object = cJSON_CreateObject();
    json_add_path(object, "file", diagnostic->file);
    json_add_count(object, "line", diagnostic->line);
    json_add_count(object, "column", diagnostic->column);
    add_host_line(object, diagnostic->host_line);
    json_add_text(object, "message", diagnostic->message);
    return object;
}

static void add_errors(cJSON *object, const Diagnostic *first) {
    cJSON_AddItemToObject(object, "error", diagnostic_json(first));
    cJSON *all = cJSON_AddArrayToObject(object, "errors");
    for (const Diagnostic *error = first; error; error = error->next) {
        cJSON_AddItemToArray(all, diagnostic_json(error));
    }
}

static void add_transactions(cJSON *object, const Tally *tally) {
    cJSON *counts = cJSON_AddObjectToObject(object, "transactions");
    for (CountKind kind = 0; kind < COUNT_KINDS; kind++) {
        json_add_count(counts, count_name(kind), tally->transactions[kind]);
    }
}

/* A theorem's statement is the program's own, so only a contract's properties carry theirs. */
static void add_properties(cJSON *object, const CaseResult *results, size_t count, bool described) {
    PropertyRows rows = {0};
    property_rows(results, count, &rows);
    cJSON *list = cJSON_AddArrayToObject(object, "properties");
    for (size_t i = 0; i < rows.count; i++) {
        const PropertyCount *row = &rows.items[i];
        Theorem theorem = THEOREM_COUNT;
        cJSON *entry = cJSON_CreateObject();
        json_add_text(entry, "name", row->name);
        json_add_count(entry, "checks", row->checks);
        json_add_count(entry, "violations", row->violations);
        if (row->counts_reached) {
            json_add_count(entry, "reached", row->reached);
        }
        if (theorem_named(row->name, &theorem)) {
            json_add_count(entry, "nontrivial", row->nontrivial);
        } else if (described) {
            json_add_text(entry, "kind", row->kind);
            json_add_text(entry, "statement", row->statement);
            add_name(entry, "function", row->function);
            add_place(entry, "place", row->place);
        }
        cJSON_AddItemToArray(list, entry);
    }
    vec_free(&rows);
}

static void add_rules(cJSON *object, const Tally *tally) {
    cJSON *rules = cJSON_AddObjectToObject(object, "rules");
    cJSON *original = cJSON_AddObjectToObject(rules, "original");
    for (size_t rule = 0; rule < original_rule_count(); rule++) {
        json_add_count(original, original_rule_name(rule), tally->original[rule]);
    }
    cJSON *compositional = cJSON_AddObjectToObject(rules, "compositional");
    for (size_t rule = 0; rule < compositional_rule_count(); rule++) {
        json_add_count(compositional, compositional_rule_name(rule), tally->compositional[rule]);
    }
}

/* The object borrows the item, which it does not change. */
static void add_borrowed(cJSON *object, const char *name, const cJSON *item) {
    if (item) {
        cJSON_AddItemReferenceToObject(object, name, (cJSON *)item);
    }
}

static cJSON *finding_json(const Finding *finding) {
    cJSON *object = cJSON_CreateObject();
    json_add_text(object, "property", finding->property);
    json_add_text(object, "message", finding->message);
    add_place(object, "place", finding->place);
    add_name(object, "function", finding->function);
    add_name(object, "variable", finding->variable);
    json_add_count(object, "transaction", finding->transaction);
    cJSON_AddBoolToObject(object, "expected", finding->expected);
    add_name(object, "file", finding->file);
    add_name(object, "needs", finding->needs);
    if (finding->scenario && strlen(finding->scenario) <= MAX_EMBEDDED_BYTES) {
        json_add_text(object, "scenario", finding->scenario);
    }
    add_borrowed(object, "trace", finding->trace);
    add_borrowed(object, "other_trace", finding->other_trace);
    return object;
}

static cJSON *case_json(const CaseResult *result) {
    cJSON *object = cJSON_CreateObject();
    json_add_path(object, "name", result->name);
    json_add_text(object, "verdict", verdict_name(result->verdict));
    if (result->verdict == VERDICT_ERROR) {
        add_errors(object, &result->error);
    }
    add_name(object, "reason", result->reason);
    json_add_text(object, "reading", reading_name(result->reading));
    const char *repairs[REPAIR_COUNT];
    size_t listed = reading_listed_repairs(result->reading, repairs);
    if (listed) {
        cJSON_AddItemToObject(object, "repairs", cJSON_CreateStringArray(repairs, (int)listed));
    }
    add_transactions(object, &result->tally);
    add_properties(object, result, 1, true);
    cJSON *findings = cJSON_AddArrayToObject(object, "findings");
    for (size_t i = 0; i < result->findings.count; i++) {
        cJSON_AddItemToArray(findings, finding_json(&result->findings.items[i]));
    }
    cJSON *warnings = cJSON_AddArrayToObject(object, "warnings");
    for (size_t i = 0; i < result->warnings.count; i++) {
        cJSON_AddItemToArray(warnings, diagnostic_json(&result->warnings.items[i]));
    }
    add_borrowed(object, "held_fixed", result->held_fixed);
    add_borrowed(object, "contract", result->contract);
    add_borrowed(object, "details", result->details);
    return object;
}

static void add_counterexamples(cJSON *document, const Result *result) {
    cJSON *list = cJSON_AddArrayToObject(document, "counterexamples");
    for (size_t i = 0; i < result->results.count; i++) {
        const CaseResult *owner = &result->results.items[i];
        for (size_t k = 0; k < owner->findings.count; k++) {
            const Finding *finding = &owner->findings.items[k];
            if (finding->file) {
                cJSON *entry = cJSON_CreateObject();
                json_add_text(entry, "property", finding->property);
                json_add_text(entry, "file", finding->file);
                cJSON_AddItemToArray(list, entry);
            }
        }
    }
}

static void add_first_error(cJSON *document, const Result *result) {
    for (size_t i = 0; i < result->results.count; i++) {
        if (result->results.items[i].verdict == VERDICT_ERROR) {
            add_errors(document, &result->results.items[i].error);
            return;
        }
    }
}

static void add_shard(cJSON *document, const Result *result) {
    if (result->shard.count == 0) {
        return;
    }
    char campaign[24];
    snprintf(campaign, sizeof campaign, "%016llx", (unsigned long long)result->campaign);
    cJSON *shard = cJSON_AddObjectToObject(document, "shard");
    json_add_count(shard, "index", result->shard.index);
    json_add_count(shard, "count", result->shard.count);
    json_add_text(shard, "campaign", campaign);
}

/* All but `results`. */
static cJSON *summary_json(const Result *result) {
    Tally total;
    result_total(result, &total);
    char seed[24];
    snprintf(seed, sizeof seed, "%llu", (unsigned long long)result->seed);

    cJSON *document = cJSON_CreateObject();
    json_add_count(document, "format", RESULT_FORMAT);
    json_add_text(document, "command", result->command);
    json_add_text(document, "verdict", verdict_name(result_verdict(result)));
    add_first_error(document, result);
    json_add_text(document, "seed", seed);
    json_add_count(document, "cases", result->cases);
    add_shard(document, result);
    add_transactions(document, &total);
    add_properties(document, result->results.items, result->results.count, false);
    add_rules(document, &total);
    add_counterexamples(document, result);
    const cJSON *member = NULL;
    cJSON_ArrayForEach (member, result->members) {
        add_borrowed(document, member->string, member);
    }
    return document;
}

enum { CASES_IN_A_PIECE = 8, CASE_INDENT = 4 };

typedef struct {
    const Result *result;
    Text *pieces;
} Writing;

static void write_cases(void *self, size_t item, unsigned worker) {
    (void)worker;
    const Writing *writing = self;
    Text piece = {0};
    size_t first = item * CASES_IN_A_PIECE;
    for (size_t i = first; i < first + CASES_IN_A_PIECE && i < writing->result->results.count;
         i++) {
        cJSON *entry = case_json(&writing->result->results.items[i]);
        text_format(&piece, "%s\n%*s", i ? "," : "", CASE_INDENT, "");
        json_write_nested(entry, CASE_INDENT, &piece);
        cJSON_Delete(entry);
    }
    writing->pieces[item] = piece;
}

void result_write(const Result *result, unsigned jobs, Document *out) {
    size_t pieces = (result->results.count + CASES_IN_A_PIECE - 1) / CASES_IN_A_PIECE;
    document_free(out);
    for (size_t i = 0; i < 1 + pieces + 1; i++) {
        vec_push(out, (Text){0});
    }
    cJSON *summary = summary_json(result);
    json_write_unclosed(summary, &out->items[0]);
    cJSON_Delete(summary);
    text_add(&out->items[0], ",\n  \"results\": [");
    workers_run(jobs, pieces, write_cases, &(Writing){result, &out->items[1]});
    text_add(&out->items[1 + pieces], pieces ? "\n  ]\n}\n" : "]\n}\n");
}

void document_print(const Document *document, FILE *stream) {
    for (size_t i = 0; i < document->count; i++) {
        fwrite(text_string(&document->items[i]), 1, document->items[i].count, stream);
    }
}

void document_free(Document *document) {
    for (size_t i = 0; i < document->count; i++) {
        text_free(&document->items[i]);
    }
    vec_free(document);
}
