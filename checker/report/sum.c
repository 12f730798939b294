#include "checker/report/sum.h"

#include <string.h>

#include "checker/report/register.h"
#include "checker/result/result.h"

void sum_transactions(cJSON *into, const cJSON *other) {
    cJSON *counts = member_of(into, "transactions");
    counts = counts ? counts : cJSON_AddObjectToObject(into, "transactions");
    for (CountKind kind = 0; kind < COUNT_KINDS; kind++) {
        raise_count(counts, count_name(kind),
                    count_of(member_of(other, "transactions"), count_name(kind)));
    }
}

cJSON *sum_properties(const Documents *owners) {
    Register rows = {0};
    for (Theorem theorem = 0; theorem < THEOREM_COUNT; theorem++) {
        register_enter(&rows, theorem_name(theorem));
    }
    for (size_t i = 0; i < owners->count; i++) {
        const cJSON *property = NULL;
        cJSON_ArrayForEach (property, member_of(owners->items[i], "properties")) {
            Record *row = register_enter(&rows, text_of(property, "name"));
            if (row->item) {
                raise_count(row->item, "checks", count_of(property, "checks"));
                raise_count(row->item, "violations", count_of(property, "violations"));
                if (member_of(property, "reached")) {
                    raise_count(row->item, "reached", count_of(property, "reached"));
                }
                if (member_of(property, "nontrivial")) {
                    raise_count(row->item, "nontrivial", count_of(property, "nontrivial"));
                }
            } else {
                row->item = cJSON_Duplicate(property, true);
            }
        }
    }
    cJSON *list = cJSON_CreateArray();
    for (const Record *row = rows.first; row; row = row->hh.next) {
        if (row->item) {
            cJSON_AddItemToArray(list, row->item);
        }
    }
    register_free(&rows);
    return list;
}

static int by_name(const void *a, const void *b) {
    return strcmp(text_of(*(cJSON *const *)a, "name"), text_of(*(cJSON *const *)b, "name"));
}

/* Which property comes first depends on how the cases were sharded. Their names do not. */
static cJSON *sorted_after_theorems(cJSON *list) {
    Documents others = {0};
    for (cJSON *row = list->child, *next = NULL; row; row = next) {
        Theorem theorem = THEOREM_COUNT;
        next = row->next;
        if (!theorem_named(text_of(row, "name"), &theorem)) {
            vec_push(&others, cJSON_DetachItemViaPointer(list, row));
        }
    }
    if (others.count) {
        qsort(others.items, others.count, sizeof *others.items, by_name);
    }
    for (size_t i = 0; i < others.count; i++) {
        cJSON_AddItemToArray(list, others.items[i]);
    }
    vec_free(&others);
    return list;
}

/* Every rule that this program knows is listed, in its own order, whatever the results list. */
static void add_rules(cJSON *rules, const char *semantics, const Documents *documents,
                      const char *(*name_of)(size_t), size_t count) {
    Register fired = {0};
    for (size_t rule = 0; rule < count; rule++) {
        register_enter(&fired, name_of(rule));
    }
    for (size_t i = 0; i < documents->count; i++) {
        const cJSON *rule = NULL;
        cJSON_ArrayForEach (rule, member_of(member_of(documents->items[i], "rules"), semantics)) {
            Record *record = register_enter(&fired, rule->string);
            record->count = count_sum(record->count, count_in(rule));
        }
    }
    cJSON *table = cJSON_AddObjectToObject(rules, semantics);
    for (const Record *record = fired.first; record; record = record->hh.next) {
        json_add_count(table, record->name, record->count);
    }
    register_free(&fired);
}

static void add_count(cJSON *sum, const char *name, const Documents *documents) {
    for (size_t i = 0; i < documents->count; i++) {
        if (member_of(documents->items[i], name)) {
            raise_count(sum, name, count_of(documents->items[i], name));
        }
    }
}

static void add_verdict(cJSON *sum, const cJSON *entries) {
    Verdict verdict = entries->child ? VERDICT_PASS : VERDICT_INCONCLUSIVE;
    const cJSON *refused = NULL;
    for (const cJSON *entry = entries->child; entry; entry = entry->next) {
        verdict = verdict_worse(verdict, verdict_of(entry));
        refused = refused || !member_of(entry, "error") ? refused : entry;
    }
    set_verdict(sum, verdict);
    set_copy(sum, "error", member_of(refused, "error"));
    set_copy(sum, "errors", member_of(refused, "errors"));
}

static void add_counterexamples(cJSON *sum, const cJSON *entries) {
    cJSON *list = cJSON_AddArrayToObject(sum, "counterexamples");
    for (const cJSON *entry = entries->child; entry; entry = entry->next) {
        for (const cJSON *finding = first_of(entry, "findings"); finding; finding = finding->next) {
            if (member_of(finding, "file")) {
                cJSON *item = cJSON_CreateObject();
                set_copy(item, "property", member_of(finding, "property"));
                set_copy(item, "file", member_of(finding, "file"));
                cJSON_AddItemToArray(list, item);
            }
        }
    }
}

static void add_proofs(cJSON *sum, const cJSON *entries) {
    for (const cJSON *entry = entries->child; entry; entry = entry->next) {
        for (const cJSON *proof = first_of(entry, "proofs"); proof; proof = proof->next) {
            cJSON *copy = cJSON_Duplicate(proof, true);
            set_copy(copy, "file", member_of(entry, "name"));
            cJSON_AddItemToArray(list_in(sum, "proofs"), copy);
        }
    }
}

cJSON *sum_documents(const char *command, const Documents *documents, cJSON *entries) {
    cJSON *sum = cJSON_CreateObject();
    json_add_count(sum, "format", RESULT_FORMAT);
    json_add_text(sum, "command", command);
    add_verdict(sum, entries);
    set_copy(sum, "seed", member_of(documents->items[0], "seed"));
    add_count(sum, "cases", documents);
    for (size_t i = 0; i < documents->count; i++) {
        sum_transactions(sum, documents->items[i]);
    }
    cJSON_AddItemToObject(sum, "properties", sorted_after_theorems(sum_properties(documents)));
    cJSON *rules = cJSON_AddObjectToObject(sum, "rules");
    add_rules(rules, "original", documents, original_rule_name, original_rule_count());
    add_rules(rules, "compositional", documents, compositional_rule_name,
              compositional_rule_count());
    add_counterexamples(sum, entries);
    add_proofs(sum, entries);
    add_count(sum, "states", documents);
    add_count(sum, "transitions", documents);
    add_count(sum, "settled_states", documents);
    cJSON_AddItemToObject(sum, "results", entries);
    return sum;
}
