/* Evaluation from scratch, and the record of the initial state. */
#include "checker/properties/evaluation.h"
#include "checker/properties/function_runner.h"
#include "lang/base/limits.h"

static Outstanding given_relays(void *source) {
    return ((const Evaluator *)source)->given;
}

static Store *copy_store(Evaluator *evaluator, const Store *store) {
    const Contract *contract = evaluator->properties->contract;
    Store *copy = store_create(evaluator->view.pool, &evaluator->first_journal);
    for (size_t i = 0; i < contract->variables.count; i++) {
        if (store_declares(store, contract->variables.items[i])) {
            store_declare(copy, contract->variables.items[i]);
        }
    }
    Changes contents = {0};
    store_contents(store, &contents);
    for (size_t i = 0; i < contents.count; i++) {
        store_put(copy, contents.items[i].cell, &contents.items[i].now);
        journal_forget(&evaluator->first_journal);
    }
    vec_free(&contents);
    return copy;
}

static bool reads_beginning(const Properties *properties) {
    for (size_t i = 0; i < properties->terms.count; i++) {
        if (properties->terms.items[i]->initial) {
            return true;
        }
    }
    return false;
}

/* An aggregate that nothing can change is evaluated here, once. */
static void record_beginning(Evaluator *evaluator) {
    const Properties *properties = evaluator->properties;
    const StateView *view = &evaluator->view;
    if (reads_beginning(properties)) {
        evaluator->first_stores = allocate(view->engines + 1, sizeof(Store *));
        for (Component i = 0; i <= view->engines; i++) {
            evaluator->first_stores[i] = copy_store(evaluator, view->stores[i]);
        }
        for (size_t i = 0; i < evaluator->given.count; i++) {
            vec_push(&evaluator->first_relays, evaluator->given.items[i]);
        }
    }
    for (size_t i = 0; i < properties->aggregates.count; i++) {
        const Aggregate *aggregate = properties->aggregates.items[i];
        if (!aggregate->term->outermost && !term_varies(aggregate->term)) {
            evaluate_aggregate(evaluator, aggregate);
            evaluator->totals[i].turn = UINT64_MAX;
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
        .registers = allocate(properties->terms.count, sizeof(Exact)),
        .texts = allocate(properties->terms.count, sizeof(Packer)),
        .items = allocate(properties->aggregates.count, sizeof(Item)),
        .totals = allocate(properties->aggregates.count, sizeof(Total)),
        .truths = {{.small = 0}, {.small = 1}},
    };
    for (size_t i = 0; i < properties->terms.count; i++) {
        exact_init(&evaluator->registers[i]);
    }
    for (size_t i = 0; i < properties->aggregates.count; i++) {
        exact_init(&evaluator->totals[i].sum);
    }
    evaluator_forget(evaluator, relays);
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
        exact_clear(&evaluator->totals[i].sum);
    }
    for (Component i = 0; evaluator->first_stores && i <= evaluator->view.engines; i++) {
        store_destroy(evaluator->first_stores[i]);
    }
    function_runner_destroy(evaluator->runner);
    journal_free(&evaluator->first_journal);
    vec_free(&evaluator->first_relays);
    vec_free(&evaluator->changes);
    vec_free(&evaluator->named);
    vec_free(&evaluator->failed_at);
    free((void *)evaluator->first_stores);
    free(evaluator->registers);
    free(evaluator->texts);
    free(evaluator->items);
    free(evaluator->totals);
    free(evaluator);
}

void evaluator_set_height(Evaluator *evaluator, uint64_t height) {
    evaluator->height = height;
}

void evaluator_set_step(Evaluator *evaluator, const Step *step, bool relayed, Word initiator) {
    evaluator->step = step;
    evaluator->relayed = relayed;
    evaluator->initiator = initiator;
    evaluator->changes.count = 0;
    store_changes(evaluator->view.stores[step->component], step->before, &evaluator->changes);
}

void evaluator_mark_premises(Evaluator *evaluator, PropertyTally *tallies) {
    evaluator->tallies = tallies;
}

void recount_begin(Evaluator *evaluator) {
    if (evaluator->recounts++ == 0) {
        evaluator->other_effort = evaluator->effort - evaluator->recounting;
    }
}

void recount_end(Evaluator *evaluator) {
    evaluator->recounts--;
    evaluator->recounting = evaluator->effort - evaluator->other_effort;
}

void evaluator_forget(Evaluator *evaluator, Outstanding relays) {
    evaluator->given = relays;
    evaluator->incremental = false;
    evaluator->allowance = evaluator->recounting + MAX_PROPERTY_EFFORT;
    evaluator->turn++;
}

Truth evaluator_judge(Evaluator *evaluator, const Property *property, Outstanding relays) {
    evaluator_forget(evaluator, relays);
    return evaluate_property(evaluator, property);
}
