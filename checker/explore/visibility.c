/* A local property hides nothing from a search that keeps the order of each owner's steps. One made
 * of quantities sees only the steps that change one. Any other sees all that touch what it reads.
 */
#include "checker/explore/visibility.h"

#include "checker/properties/evaluation.h"

bool exposure_unite(Exposure *into, Exposure more) {
    bool grew = (more.always && !into->always) || (more.settled && !into->settled) ||
                (more.judge && !into->judge) || more.affects_steps > into->affects_steps ||
                more.measured > into->measured || more.by_owner > into->by_owner;
    into->always = into->always ? into->always : more.always;
    into->settled = into->settled ? into->settled : more.settled;
    into->judge = into->judge ? into->judge : more.judge;
    into->affects_steps |= more.affects_steps;
    into->measured |= more.measured;
    into->by_owner |= more.by_owner;
    return grew;
}

static Exposure exposure_to(Visibility *visibility, const Property *property, Reading reading) {
    if (property->kind == PROPERTY_SETTLED) {
        visibility->settled = visibility->settled ? visibility->settled : property;
        return (Exposure){.settled = property};
    }
    /* Whether a relay merges, and so what it adds to pending(), depends on the other engines. */
    bool merges = reading_merges(reading) && property->pending.count > 0;
    bool of_steps = property_is_of_steps(property);
    if (!merges && property_is_local(property)) {
        return (Exposure){.by_owner = true};
    }
    bool linear = false;
    if (!merges && !of_steps && property_quantities(property, &visibility->quantities, &linear)) {
        return (Exposure){.measured = true, .by_owner = !linear};
    }
    return (Exposure){.always = property, .affects_steps = of_steps};
}

Visibility visibility_for(const Properties *properties, Reading reading) {
    const Contract *contract = properties->contract;
    Visibility visibility = {.properties = properties,
                             .variables = allocate(contract->variables.count, sizeof(Exposure)),
                             .relays = allocate(contract->functions.count, sizeof(Exposure)),
                             .judged = allocate(properties->count, sizeof(Exposure))};
    for (size_t i = BUILT_IN_COUNT; i < properties->count; i++) {
        const Property *property = &properties->items[i];
        Exposure exposure = exposure_to(&visibility, property, reading);
        for (size_t j = 0; j < property->variables.count; j++) {
            exposure_unite(&visibility.variables[property->variables.items[j]->index], exposure);
        }
        for (size_t j = 0; j < property->pending.count; j++) {
            exposure_unite(&visibility.relays[property->pending.items[j]->index], exposure);
        }
        visibility.judged[i] = (Exposure){.judge = exposure.always, .by_owner = exposure.by_owner};
    }
    visibility.before = allocate(visibility.quantities.count + 1, sizeof(Measurement));
    for (size_t i = 0; i <= visibility.quantities.count; i++) {
        exact_init(&visibility.before[i].value);
    }
    return visibility;
}

void visibility_free(Visibility *visibility) {
    for (size_t i = 0; i <= visibility->quantities.count; i++) {
        exact_clear(&visibility->before[i].value);
    }
    free(visibility->before);
    free(visibility->variables);
    free(visibility->relays);
    free(visibility->judged);
    vec_free(&visibility->quantities);
}

static void measure(Evaluator *evaluator, const Quantity *quantity, Measurement *out) {
    const Exact *value = evaluate_term(evaluator, quantity->left);
    if (value) {
        exact_set(&out->value, value);
    }
    if (value && quantity->right && (value = evaluate_term(evaluator, quantity->right))) {
        exact_add(&out->value, &out->value, value, true);
    }
    out->defined = value != NULL;
}

void visibility_measure(Visibility *visibility, Evaluator *evaluator, Outstanding relays) {
    evaluator_forget(evaluator, relays);
    for (size_t i = 0; i < visibility->quantities.count; i++) {
        measure(evaluator, &visibility->quantities.items[i], &visibility->before[i]);
    }
}

static const Property *first_changed(Visibility *visibility, Evaluator *evaluator,
                                     Outstanding relays) {
    Measurement *after = &visibility->before[visibility->quantities.count];
    evaluator_forget(evaluator, relays);
    for (size_t i = 0; i < visibility->quantities.count; i++) {
        const Measurement *before = &visibility->before[i];
        measure(evaluator, &visibility->quantities.items[i], after);
        if (!before->defined || !after->defined ||
            exact_compare(&before->value, &after->value) != 0) {
            return visibility->quantities.items[i].property;
        }
    }
    return NULL;
}

Exposure visibility_of_step(Visibility *visibility, Evaluator *evaluator, const Lockstep *lockstep,
                            bool relayed, Outstanding relays) {
    const Step *step = &lockstep->step;
    const Properties *properties = visibility->properties;
    Exposure exposure = {.settled = step->label->count > 0 ? visibility->settled : NULL};
    Writes writes = store_writes(lockstep->view.stores[step->component], step->before);
    for (const Entry *entry; (entry = writes_next(&writes));) {
        exposure_unite(&exposure,
                       visibility->variables[cell_variable(lockstep->pool, entry->cell)->index]);
    }
    for (size_t i = 0; i < step->label->count; i++) {
        exposure_unite(&exposure, visibility->relays[step->label->items[i].tx->function->index]);
    }
    if (relayed) {
        exposure_unite(&exposure, visibility->relays[step->tx->function->index]);
    }
    if (exposure.measured && !exposure.always) {
        exposure.always = first_changed(visibility, evaluator, relays);
    }
    for (size_t i = BUILT_IN_COUNT; i < properties->count; i++) {
        if (property_judges(&properties->items[i], step->tx->function, step->outcome)) {
            exposure_unite(&exposure, visibility->judged[i]);
        }
    }
    return exposure;
}
