#include "checker/result/case_result.h"

#include <string.h>

const char *verdict_name(Verdict verdict) {
    static const char *const names[] = {"pass", "fail", "error", "inconclusive"};
    return names[verdict];
}

Verdict verdict_worse(Verdict a, Verdict b) {
    static const int ranks[] = {
        [VERDICT_PASS] = 0, [VERDICT_INCONCLUSIVE] = 1, [VERDICT_FAIL] = 2, [VERDICT_ERROR] = 3};
    return ranks[a] >= ranks[b] ? a : b;
}

static const char *keep(CaseResult *result, const char *text) {
    return arena_text(&result->arena, text, strlen(text));
}

CaseResult case_result_for(const char *name) {
    CaseResult result = {0};
    result.name = keep(&result, name);
    return result;
}

void case_result_free(CaseResult *result) {
    for (size_t i = 0; i < result->findings.count; i++) {
        cJSON_Delete(result->findings.items[i].trace);
        cJSON_Delete(result->findings.items[i].other_trace);
    }
    vec_free(&result->findings);
    vec_free(&result->properties);
    vec_free(&result->warnings);
    cJSON_Delete(result->contract);
    cJSON_Delete(result->held_fixed);
    cJSON_Delete(result->details);
    arena_free(&result->arena);
    *result = (CaseResult){0};
}

Place case_result_place(CaseResult *result, const Source *source, Position at) {
    if (!source) {
        return (Place){0};
    }
    LineColumn where = source_locate(source, at);
    return (Place){keep(result, source->path), where.line, where.column, source->host_line};
}

void case_result_error(CaseResult *result, const Diagnostic *error) {
    if (result->verdict != VERDICT_ERROR) {
        result->error = *error;
        for (Diagnostic *last = &result->error; last->next; last = last->next) {
            last->next = arena_copy(&result->arena, last->next, 1, sizeof *last);
        }
    }
    result->verdict = VERDICT_ERROR;
}

void case_result_inconclusive(CaseResult *result, const char *reason) {
    if (!result->reason) {
        result->reason = keep(result, reason);
    }
    result->verdict = verdict_worse(result->verdict, VERDICT_INCONCLUSIVE);
}

void case_result_be_strict(CaseResult *result) {
    if (result->verdict == VERDICT_PASS && result->warnings.count) {
        case_result_inconclusive(result, REASON_STRICT);
    }
}

Finding *case_result_fail(CaseResult *result, const char *property, const char *message,
                          Place place, uint64_t transaction) {
    place.file = place.file ? keep(result, place.file) : NULL;
    Finding finding = {.property = keep(result, property),
                       .message = keep(result, message),
                       .place = place,
                       .transaction = transaction};
    vec_push(&result->findings, finding);
    result->verdict = verdict_worse(result->verdict, VERDICT_FAIL);
    return &result->findings.items[result->findings.count - 1];
}
