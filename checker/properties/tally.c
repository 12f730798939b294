#include "checker/properties/tally.h"

static PropertyCount count_of(const Property *property, const PropertyTally *tally,
                              CaseResult *result) {
    return (PropertyCount){
        .name = arena_format(&result->arena, "%s", property->name),
        .kind = property_kind_name(property->kind),
        .statement = arena_format(&result->arena, "%s", property->statement),
        .place = case_result_place(result, property->source, property->at),
        .checks = tally->checks,
        .violations = tally->violations,
    };
}

static const char *why_untested(const Property *property, const PropertyTally *tally,
                                Arena *arena) {
    if (property->kind == PROPERTY_SETTLED && tally->checks == 0) {
        return arena_format(arena, REASON_NEVER_SETTLED "'%s' was not really tested",
                            property->name);
    }
    if (property->kind == PROPERTY_REACHABLE && tally->checks && tally->reached == 0) {
        return arena_format(arena, REASON_NEVER_REACHED "'%s'", property->name);
    }
    return NULL;
}

void properties_report(const Properties *properties, const PropertyTally *tallies,
                       CaseResult *result) {
    for (size_t i = 0; i < properties->warnings.count; i++) {
        vec_push(&result->warnings, properties->warnings.items[i]);
    }
    for (size_t i = 0; i < properties->count; i++) {
        const Property *property = &properties->items[i];
        if (property->allowed) {
            continue;
        }
        vec_push(&result->properties, count_of(property, &tallies[i], result));
        const char *why = why_untested(property, &tallies[i], &result->arena);
        if (why && result->verdict == VERDICT_PASS) {
            case_result_inconclusive(result, why);
        }
    }
}
