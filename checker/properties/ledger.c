/* The running totals of aggregates, and the ranges of their inputs. */
#include "checker/input/addresses.h"
#include "checker/properties/evaluation.h"
#include "checker/state/items.h"

enum { EFFORT_OF_LISTING = 8 }; /* one item */

/* An input that reads an engine variable has a value for each engine. */
static size_t input_width(const Term *input, unsigned engines) {
    return input->depends & ON_ENGINE ? engines : 1;
}

static size_t input_count(const Aggregate *aggregate, unsigned engines) {
    return aggregate->inputs.count * engines;
}

Ledger *ledgers_create(const Properties *properties, unsigned engines) {
    Ledger *ledgers = allocate(properties->aggregates.count, sizeof *ledgers);
    for (size_t i = 0; i < properties->aggregates.count; i++) {
        size_t count = input_count(properties->aggregates.items[i], engines);
        ledgers[i].stale = true;
        exact_init(&ledgers[i].total);
        ledgers[i].inputs = allocate(count, sizeof(Input));
        for (Input *input = ledgers[i].inputs; input < ledgers[i].inputs + count; input++) {
            exact_init(&input->value);
            exact_init(&input->low.at);
            exact_init(&input->high.at);
        }
    }
    return ledgers;
}

void ledgers_destroy(const Evaluator *evaluator, Ledger *ledgers) {
    const Properties *properties = evaluator->properties;
    for (size_t i = 0; i < properties->aggregates.count; i++) {
        size_t count = input_count(properties->aggregates.items[i], evaluator->view.engines);
        for (Input *input = ledgers[i].inputs; input < ledgers[i].inputs + count; input++) {
            exact_clear(&input->value);
            exact_clear(&input->low.at);
            exact_clear(&input->high.at);
        }
        exact_clear(&ledgers[i].total);
        free(ledgers[i].inputs);
    }
    free(ledgers);
}

static void bound_set(Bound *bound, bool set, bool strict, const Exact *at) {
    bound->set = set;
    bound->strict = strict;
    exact_set(&bound->at, at);
}

void ledgers_copy(const Evaluator *evaluator, Ledger *into, const Ledger *from) {
    const Properties *properties = evaluator->properties;
    for (size_t i = 0; i < properties->aggregates.count; i++) {
        into[i].stale = from[i].stale;
        into[i].undefined = from[i].undefined;
        into[i].failure = from[i].failure;
        exact_set(&into[i].total, &from[i].total);
        size_t count = input_count(properties->aggregates.items[i], evaluator->view.engines);
        for (size_t j = 0; j < count; j++) {
            Input *copy = &into[i].inputs[j];
            const Input *input = &from[i].inputs[j];
            exact_set(&copy->value, &input->value);
            copy->failure = input->failure;
            copy->pinned = input->pinned;
            bound_set(&copy->low, input->low.set, input->low.strict, &input->low.at);
            bound_set(&copy->high, input->high.set, input->high.strict, &input->high.at);
        }
    }
}

Input *input_of(const Evaluator *evaluator, const Term *input) {
    size_t engine = input->depends & ON_ENGINE ? evaluator->item.engine - 1 : 0;
    Ledger *ledger = &evaluator->ledgers[evaluator->item.aggregate->id];
    return &ledger->inputs[(size_t)input->number * evaluator->view.engines + engine];
}

/* `side` is 1 for a lower bound and -1 for an upper one. */
static bool bound_admits(const Bound *bound, int side, const Exact *value) {
    if (!bound->set) {
        return true;
    }
    int order = exact_compare(value, &bound->at);
    return order == 0 ? !bound->strict : (order > 0) == (side > 0);
}

void input_narrow(Input *input, BinaryOp op, int order, const Exact *other) {
    /* Whether the answer is the same at `other` itself as just above it, or just below. */
    bool goes_with_above = op == OP_GREATER_EQUAL || op == OP_LESS;
    bool goes_with_below = op == OP_LESS_EQUAL || op == OP_GREATER;
    if ((order > 0 || (order == 0 && !goes_with_below)) && bound_admits(&input->low, 1, other)) {
        bound_set(&input->low, true, order != 0 && !goes_with_above, other);
    }
    if ((order < 0 || (order == 0 && !goes_with_above)) && bound_admits(&input->high, -1, other)) {
        bound_set(&input->high, true, order != 0 && !goes_with_below, other);
    }
}

/* Whether no contribution depends on the difference between an input's value and this one. */
static bool input_tolerates(const Input *input, const Exact *value) {
    if (!value || input->failure.term) {
        return !value && input->failure.term;
    }
    if (input->pinned) {
        return exact_compare(value, &input->value) == 0;
    }
    return bound_admits(&input->low, 1, value) && bound_admits(&input->high, -1, value);
}

void ledger_review(Evaluator *evaluator, const Aggregate *aggregate) {
    Ledger *ledger = &evaluator->ledgers[aggregate->id];
    unsigned engines = evaluator->view.engines;
    Item around = evaluator->item;
    for (size_t i = 0; i < aggregate->inputs.count; i++) {
        const Term *term = aggregate->inputs.items[i];
        for (Component engine = 1; engine <= input_width(term, engines); engine++) {
            evaluator->item = (Item){.engine = engine};
            const Exact *value = evaluate_term(evaluator, term);
            Input *input = &ledger->inputs[i * engines + engine - 1];
            ledger->stale = ledger->stale || !input_tolerates(input, value);
            input->failure = value ? (Failure){0} : evaluator->failure;
            if (value) {
                exact_set(&input->value, value);
            }
        }
    }
    evaluator->item = around;
}

Item item_of_owner(const Evaluator *evaluator, const Aggregate *aggregate, Word owner) {
    Component engine = scope_is_keyed(aggregate->scope) ? engine_of(owner, evaluator->view.engines)
                                                        : (Component)owner.limb[0];
    return (Item){aggregate, owner, engine, NULL};
}

Item item_of_relay(const Aggregate *aggregate, const Tx *relay) {
    return (Item){aggregate, tx_who(relay), GLOBAL, relay};
}

static int by_number(const void *a, const void *b) {
    return word_compare(*(const Word *)a, *(const Word *)b, false);
}

bool item_is_permanent(const Evaluator *evaluator, const Item *item) {
    Scope scope = item->aggregate->scope;
    const Words *founders = &evaluator->founders[item->aggregate->id];
    return !scope_is_keyed(scope) ||
           (scope.kind == SCOPE_ADDRESS && address_with_number(evaluator->book, item->owner)) ||
           (founders->count &&
            bsearch(&item->owner, founders->items, founders->count, sizeof(Word), by_number));
}

/* Both are in order, and so is the result. */
static void merge_keys(Words *keys, const Words *more) {
    size_t own = keys->count;
    size_t other = more->count;
    vec_reserve(keys, own + other);
    keys->count = own + other;
    while (other > 0) {
        bool own_is_last = own > 0 && by_number(&keys->items[own - 1], &more->items[other - 1]) > 0;
        size_t place = own + other - 1;
        keys->items[place] = own_is_last ? keys->items[--own] : more->items[--other];
    }
}

static const Words *named_in_order(Evaluator *evaluator) {
    Words *named = &evaluator->named;
    if (named->count < evaluator->book->count) {
        for (size_t i = 0; i < evaluator->book->count; i++) {
            vec_push(named, evaluator->book->items[i].address);
        }
        qsort(named->items, named->count, sizeof(Word), by_number);
    }
    return named;
}

static void list_keys(Evaluator *evaluator, const Aggregate *aggregate, Words *out) {
    state_owners(&evaluator->view, aggregate->scope, out);
    merge_keys(out, &evaluator->founders[aggregate->id]);
    if (aggregate->scope.kind == SCOPE_ADDRESS) {
        merge_keys(out, named_in_order(evaluator));
    }
}

void aggregate_items(Evaluator *evaluator, const Aggregate *aggregate, Items *out) {
    if (aggregate->function) {
        Outstanding relays = evaluator->relays(evaluator->relay_source);
        evaluator->effort += relays.count;
        for (size_t i = 0; i < relays.count; i++) {
            if (relays.items[i]->function == aggregate->function) {
                vec_push(out, item_of_relay(aggregate, relays.items[i]));
            }
        }
    } else if (scope_is_keyed(aggregate->scope)) {
        Words keys = {0};
        list_keys(evaluator, aggregate, &keys);
        for (size_t i = 0; i < keys.count; i++) {
            if (i == 0 || !word_equal(keys.items[i - 1], keys.items[i])) {
                vec_push(out, item_of_owner(evaluator, aggregate, keys.items[i]));
            }
        }
        vec_free(&keys);
    } else {
        for (Component engine = 1; engine <= evaluator->view.engines; engine++) {
            vec_push(out, item_of_owner(evaluator, aggregate, word_of(engine)));
        }
    }
}

const Exact *item_contribution(Evaluator *evaluator, const Item *item) {
    Item around = evaluator->item;
    evaluator->item = *item;
    const Exact *value = evaluate_term(evaluator, item->aggregate->body);
    evaluator->item = around;
    return value && item->aggregate->fold == FOLD_ALL ? &evaluator->truths[exact_is_zero(value)]
                                                      : value;
}

void ledger_post(Ledger *ledger, const Exact *contribution, bool adding) {
    if (contribution) {
        exact_add(&ledger->total, &ledger->total, contribution, !adding);
    } else {
        ledger->undefined += adding ? 1 : -1;
    }
}

static void add_up(Evaluator *evaluator, const Aggregate *aggregate) {
    Ledger *ledger = &evaluator->ledgers[aggregate->id];
    ledger_review(evaluator, aggregate);
    for (size_t i = 0; i < input_count(aggregate, evaluator->view.engines); i++) {
        Input *input = &ledger->inputs[i];
        input->pinned = input->low.set = input->high.set = false;
    }
    ledger->stale = false;
    ledger->undefined = 0;
    exact_set_small(&ledger->total, 0);
    Items items = {0};
    aggregate_items(evaluator, aggregate, &items);
    evaluator->effort += items.count * EFFORT_OF_LISTING;
    for (size_t i = 0; i < items.count; i++) {
        const Exact *contribution = item_contribution(evaluator, &items.items[i]);
        if (!contribution && ledger->undefined == 0) {
            ledger->failure = evaluator->failure;
        }
        ledger_post(ledger, contribution, true);
    }
    vec_free(&items);
}

const Exact *evaluate_aggregate(Evaluator *evaluator, const Aggregate *aggregate) {
    Ledger *ledger = &evaluator->ledgers[aggregate->id];
    if (ledger->stale) {
        uint64_t other_effort = evaluator->effort - evaluator->recounting;
        add_up(evaluator, aggregate);
        evaluator->recounting = evaluator->effort - other_effort;
    }
    if (ledger->undefined) {
        evaluator->failure = ledger->failure;
        evaluator->failure.term = ledger->failure.term ? ledger->failure.term : aggregate->body;
        return NULL;
    }
    if (aggregate->fold == FOLD_ALL || aggregate->fold == FOLD_ANY) {
        return &evaluator->truths[exact_is_zero(&ledger->total) == (aggregate->fold == FOLD_ALL)];
    }
    return &ledger->total;
}
