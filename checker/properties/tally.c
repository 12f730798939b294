#include "checker/properties/tally.h"

#include "checker/properties/term.h"

static PropertyCount count_of(const Property *property, const PropertyTally *tally,
                              CaseResult *result) {
    return (PropertyCount){
        .name = arena_format(&result->arena, "%s", property->name),
        .kind = property_kind_name(property->kind),
        .statement = arena_format(&result->arena, "%s", property->statement),
        .place = case_result_place(result, property->source, property->at),
        .checks = tally->checks,
        .violations = tally->violations,
        .function = property->kind == PROPERTY_AFTER
                        ? arena_format(&result->arena, "%s", property->functions.items[0]->name)
                        : NULL,
        .counts_reached = property->kind == PROPERTY_REACHABLE && tally->checks,
        .reached = tally->reached,
    };
}

static const char *why_untested(const Property *property, const PropertyTally *tally,
                                Arena *arena) {
    if (property->kind == PROPERTY_SETTLED && tally->checks == 0) {
        return arena_format(arena, REASON_NEVER_SETTLED "'%s' was not really tested",
                            property->name);
    }
    if (property->kind == PROPERTY_REACHABLE && tally->checks && !tally->reached &&
        !tally->violations) {
        return arena_format(arena, REASON_NEVER_REACHED "'%s'", property->name);
    }
    return NULL;
}

/* One inside another whose premise was never true had no chance, and needs no warning. */
static void warn_of_premises(const Property *property, const PropertyTally *tally,
                             CaseResult *result) {
    const Term *warned = NULL;
    for (size_t i = 0; i < property->implications.count; i++) {
        const Term *term = property->implications.items[i];
        if (tally->premises & term->premise ||
            (warned && term->start >= warned->operands[0]->end && term->end <= warned->end)) {
            continue;
        }
        warned = term;
        Text premise = {0};
        term_print(term->operands[0], &premise);
        Diagnostic warning;
        diagnose(&warning, term->source, term->operands[0]->start,
                 "the premise '%.300s' of '%s' was never true, so what it implies is untested",
                 text_string(&premise), property->name);
        vec_push(&result->warnings, warning);
        text_free(&premise);
    }
}

static void warn_of_idleness(const Property *property, const PropertyTally *tally,
                             CaseResult *result) {
    if (tally->checks && !tally->violations) {
        warn_of_premises(property, tally, result);
    } else if (!tally->checks && property_is_of_steps(property)) {
        Diagnostic warning;
        diagnose(&warning, property->source, property->at,
                 "'%s' was never judged, since no %s%s committed", property->name,
                 property->kind == PROPERTY_AFTER ? "call of or relay to " : "transaction",
                 property->kind == PROPERTY_AFTER ? property->functions.items[0]->name : "");
        vec_push(&result->warnings, warning);
    }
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
        warn_of_idleness(property, &tallies[i], result);
        const char *why = why_untested(property, &tallies[i], &result->arena);
        if (why && result->verdict == VERDICT_PASS) {
            case_result_inconclusive(result, why);
        }
    }
}
