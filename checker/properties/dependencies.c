/* What a property's truth depends on. */
#include "checker/properties/reader.h"

typedef struct {
    const Contract *contract;
    Property *property;
    bool *variables, *functions; /* by index */
    const Term *implications[MOST_IMPLICATIONS];
    size_t implication_count;
} Survey;

/* One that is translated twice, as for two overloads, is counted once. */
static void number_implication(Survey *survey, Term *term) {
    size_t number = 0;
    while (number < survey->implication_count && survey->implications[number]->at != term->at) {
        number++;
    }
    if (number < MOST_IMPLICATIONS) {
        survey->implications[number] = term;
        survey->implication_count += number == survey->implication_count;
        term->premise = (uint64_t)1 << number;
    }
}

/* Any variable of a keyed scope can bring an owner into an aggregate's range. */
static void note_range(Survey *survey, const Aggregate *aggregate) {
    const Contract *contract = survey->contract;
    if (aggregate->function) {
        survey->functions[aggregate->function->index] = true;
    } else if (scope_is_keyed(aggregate->scope)) {
        for (size_t i = 0; i < contract->variables.count; i++) {
            survey->variables[i] |=
                scope_equal(contract->variables.items[i]->scope, aggregate->scope);
        }
    }
}

static bool note_term(void *self, const Term *term) {
    Survey *survey = self;
    Property *property = survey->property;
    property->reads_initiator |= term->kind == TERM_INITIATOR;
    if (term->initial) {
        return true;
    }
    property->reads_height |=
        term->kind == TERM_HEIGHT || (term->kind == TERM_CALL && term->call->reads_height);
    if (term->kind == TERM_VARIABLE) {
        survey->variables[term->variable->index] = true;
    } else if (term->kind == TERM_AGGREGATE) {
        note_range(survey, term->aggregate);
    } else if (term->kind == TERM_IMPLIES && term_varies(term)) {
        number_implication(survey, (Term *)term);
    }
    return true;
}

void property_survey(Arena *arena, const Contract *contract, Property *property) {
    Survey survey = {contract, property, allocate(contract->variables.count, sizeof(bool)),
                     .functions = allocate(contract->functions.count, sizeof(bool))};
    term_walk(property->condition, note_term, &survey);
    VEC(const Variable *) variables = {0};
    FunctionVector pending = {0};
    for (size_t i = 0; i < contract->variables.count; i++) {
        if (survey.variables[i]) {
            vec_push(&variables, contract->variables.items[i]);
        }
    }
    for (size_t i = 0; i < contract->functions.count; i++) {
        if (survey.functions[i]) {
            vec_push(&pending, contract->functions.items[i]);
        }
    }
    vec_publish(arena, property->variables, variables);
    vec_publish(arena, property->pending, pending);
    property->implications.count = survey.implication_count;
    property->implications.items = arena_copy(arena, (const void *)survey.implications,
                                              survey.implication_count, sizeof(Term *));
    free(survey.variables);
    free(survey.functions);
}
