/* Proofs as the result document has them. */
#include "checker/prove/prove.h"
#include "checker/result/json.h"
#include "lang/compile.h"

const char *proof_status_name(ProofStatus status) {
    static const char *const names[] = {
        [PROOF_UNKNOWN] = "unknown", [PROOF_PROVED] = "proved", [PROOF_REFUTED] = "refuted"};
    return names[status];
}

Place proof_place(const Proof *proof, const Contract *contract, CaseResult *result) {
    if (proof->site) {
        return case_result_place(result, contract->source, proof->site);
    }
    const Property *property = proof->property;
    return property->source ? case_result_place(result, property->source, property->at)
                            : (Place){0};
}

static void add_lines(cJSON *object, const char *name, const Lines *lines) {
    cJSON *list = cJSON_AddArrayToObject(object, name);
    for (size_t i = 0; i < lines->count; i++) {
        cJSON_AddItemToArray(list, cJSON_CreateString(lines->items[i]));
    }
}

static cJSON *proof_json(const Proof *proof, const Contract *contract, CaseResult *result) {
    cJSON *object = cJSON_CreateObject();
    json_add_text(object, "property", proof->property->name);
    json_add_text(object, "kind", property_kind_name(proof->property->kind));
    json_add_text(object, "statement", proof->property->statement);
    json_add_path(object, "file", result->name);
    Place place = proof_place(proof, contract, result);
    if (place.file) {
        cJSON *at = cJSON_AddObjectToObject(object, "place");
        json_add_path(at, "file", place.file);
        json_add_count(at, "line", place.line);
        json_add_count(at, "column", place.column);
        if (place.host_line) {
            json_add_count(at, "host_line", place.host_line);
        }
    } else {
        cJSON_AddNullToObject(object, "place");
    }
    const Function *function = proof->site ? contract_function_at(contract, proof->site) : NULL;
    if (function) {
        json_add_text(object, "function", function->name);
    }
    json_add_text(object, "status", proof_status_name(proof->status));
    add_lines(object, "assumes", &proof->assumes);
    if (proof->status == PROOF_UNKNOWN) {
        json_add_text(object, "reason", proof->reason);
    } else if (proof->status == PROOF_PROVED) {
        cJSON_AddBoolToObject(object, "early", proof->early);
    }
    return object;
}

cJSON *proofs_json(const Proofs *proofs, const Contract *contract, CaseResult *result) {
    cJSON *list = cJSON_CreateArray();
    for (size_t i = 0; i < proofs->list.count; i++) {
        cJSON_AddItemToArray(list, proof_json(&proofs->list.items[i], contract, result));
    }
    return list;
}

void proofs_free(Proofs *proofs) {
    for (size_t i = 0; i < proofs->list.count; i++) {
        vec_free(&proofs->list.items[i].assumes);
    }
    vec_free(&proofs->list);
    arena_free(&proofs->arena);
}
