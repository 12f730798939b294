/* Evaluation from scratch, and the record of the initial state. */
#include "checker/properties/evaluation.h"
#include "checker/state/items.h"

static Outstanding given_relays(void *source) {
    return ((const Evaluator *)source)->given;
}

static bool reads_beginning(const Properties *properties) {
    for (size_t i = 0; i < properties->terms.count; i++) {
        if (properties->terms.items[i]->kind == TERM_VARIABLE &&
            properties->terms.items[i]->initial) {
            return true;
        }
    }
    return false;
}

/* The ledgers of initial aggregates are made here, once, and never go stale. */
static void record_beginning(Evaluator *evaluator) {
    const Properties *properties = evaluator->properties;
    const StateView *view = &evaluator->view;
    if (reads_beginning(properties)) {
        for (Component i = 0; i <= view->engines; i++) {
            store_contents(view->stores[i], &evaluator->beginning[i]);
        }
    }
    for (size_t i = 0; i < properties->aggregates.count; i++) {
        const Aggregate *aggregate = properties->aggregates.items[i];
        if (aggregate->remembers) {
            state_owners(view, aggregate->scope, &evaluator->founders[i]);
        }
        if (aggregate->initial) {
            evaluate_aggregate(evaluator, aggregate);
        }
    }
}

Evaluator *evaluator_create(const Properties *properties, const StateView *view,
                            const AddressBook *book, Outstanding relays) {
    Evaluator *evaluator = allocate(1, sizeof *evaluator);
    *evaluator = (Evaluator){
        .properties = properties,
        .view = *view,
        .book = book,
        .relays = given_relays,
        .relay_source = evaluator,
        .given = relays,
        .registers = allocate(properties->terms.count, sizeof(Exact)),
        .texts = allocate(properties->terms.count, sizeof(Packer)),
        .ledgers = ledgers_create(properties, view->engines),
        .truths = {{.small = 0}, {.small = 1}},
        .beginning = allocate(view->engines + 1, sizeof(Changes)),
        .founders = allocate(properties->aggregates.count, sizeof(Words)),
    };
    for (size_t i = 0; i < properties->terms.count; i++) {
        exact_init(&evaluator->registers[i]);
    }
    record_beginning(evaluator);
    return evaluator;
}

void evaluator_destroy(Evaluator *evaluator) {
    if (!evaluator) {
        return;
    }
    for (size_t i = 0; i < evaluator->properties->terms.count; i++) {
        exact_clear(&evaluator->registers[i]);
        vec_free(&evaluator->texts[i]);
    }
    for (size_t i = 0; i < evaluator->properties->aggregates.count; i++) {
        vec_free(&evaluator->founders[i]);
    }
    for (Component i = 0; i <= evaluator->view.engines; i++) {
        vec_free(&evaluator->beginning[i]);
    }
    ledgers_destroy(evaluator, evaluator->ledgers);
    vec_free(&evaluator->named);
    free(evaluator->registers);
    free(evaluator->texts);
    free(evaluator->beginning);
    free(evaluator->founders);
    free(evaluator);
}

void evaluator_set_height(Evaluator *evaluator, uint64_t height) {
    evaluator->height = height;
}

void evaluator_set_step(Evaluator *evaluator, const Step *step, bool relayed, Word initiator) {
    evaluator->step = step;
    evaluator->relayed = relayed;
    evaluator->initiator = initiator;
}

void evaluator_mark_premises(Evaluator *evaluator, PropertyTally *tallies) {
    evaluator->tallies = tallies;
}

void evaluator_forget(Evaluator *evaluator, Outstanding relays) {
    evaluator->given = relays;
    for (size_t i = 0; i < evaluator->properties->aggregates.count; i++) {
        evaluator->ledgers[i].stale = !evaluator->properties->aggregates.items[i]->initial;
    }
}

Truth evaluator_judge(Evaluator *evaluator, const Property *property, Outstanding relays) {
    evaluator_forget(evaluator, relays);
    return evaluate_property(evaluator, property);
}
