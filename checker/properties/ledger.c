#include "checker/properties/ledger.h"

static size_t input_count(const Aggregate *aggregate, unsigned engines) {
    return aggregate->inputs.count * (aggregate->inputs_by_engine ? engines : 1);
}

Ledger *ledgers_create(const Properties *properties, unsigned engines) {
    Ledger *ledgers = allocate(properties->aggregates.count, sizeof *ledgers);
    for (size_t i = 0; i < properties->aggregates.count; i++) {
        ledgers[i].stale = ledgers[i].all_written = true;
        exact_init(&ledgers[i].total);
        ledgers[i].inputs = inputs_create(input_count(properties->aggregates.items[i], engines));
    }
    return ledgers;
}

void ledgers_destroy(const Evaluator *evaluator, Ledger *ledgers) {
    const Properties *properties = evaluator->properties;
    for (size_t i = 0; i < properties->aggregates.count; i++) {
        inputs_destroy(ledgers[i].inputs,
                       input_count(properties->aggregates.items[i], evaluator->view.engines));
        exact_clear(&ledgers[i].total);
        vec_free(&ledgers[i].written);
        vec_free(&ledgers[i].touched);
        vec_free(&ledgers[i].unsteady);
    }
    free(ledgers);
}

static void counts_copy(const Aggregate *aggregate, ItemCounts *into, const ItemCounts *from) {
    into->undefined = from->undefined;
    for (uint64_t bits = aggregate->premises; bits; bits &= bits - 1) {
        into->premises[__builtin_ctzll(bits)] = from->premises[__builtin_ctzll(bits)];
    }
}

void ledgers_copy(const Evaluator *evaluator, Ledger *into, const Ledger *from) {
    const Properties *properties = evaluator->properties;
    for (size_t i = 0; i < properties->aggregates.count; i++) {
        into[i].stale = from[i].stale;
        into[i].all_written = from[i].all_written || from[i].written.count;
        into[i].written.count = 0;
        counts_copy(properties->aggregates.items[i], &into[i].counts, &from[i].counts);
        exact_set(&into[i].total, &from[i].total);
        inputs_copy(into[i].inputs, from[i].inputs,
                    input_count(properties->aggregates.items[i], evaluator->view.engines));
    }
}

/* A total that contributions are added to, or taken out of. */
typedef struct {
    Exact *total;
    ItemCounts *counts;
} Account;

static Account account_of(Ledger *ledger) {
    return (Account){&ledger->total, &ledger->counts};
}

/* What is taken out was seen before, and old(x) is not x for an item that is about to be corrected.
 * Comparisons of either kind would mislead a fuzzer. */
static void enter_mode(Evaluator *evaluator, const Aggregate *aggregate, EvaluationMode mode,
                       bool adding) {
    evaluator->mode = mode;
    evaluator->muted = !adding                                       ? MUTE_ALL
                       : mode != AS_WRITTEN && aggregate->two_states ? ON_OLD
                                                                     : 0;
}

static void leave_mode(Evaluator *evaluator) {
    evaluator->mode = AS_WRITTEN;
    evaluator->muted = 0;
}

static void post(Evaluator *evaluator, const Aggregate *aggregate, Item item, Account account,
                 bool adding) {
    uint64_t around = evaluator->premises;
    evaluator->premises = 0;
    const Exact *contribution = item_contribution(evaluator, aggregate, item);
    if (contribution) {
        exact_add(account.total, account.total, contribution, !adding);
    } else {
        account.counts->undefined += adding ? 1 : -1;
    }
    for (uint64_t bits = evaluator->premises & aggregate->premises; bits; bits &= bits - 1) {
        account.counts->premises[__builtin_ctzll(bits)] += adding ? 1 : -1;
    }
    evaluator->premises = around;
}

static void post_keys(Evaluator *evaluator, const Aggregate *aggregate, const Words *keys,
                      Account account, EvaluationMode mode, bool adding) {
    enter_mode(evaluator, aggregate, mode, adding);
    for (size_t i = 0; i < keys->count; i++) {
        if (aggregate_has(evaluator, aggregate, keys->items[i])) {
            post(evaluator, aggregate, (Item){.key = keys->items[i]}, account, adding);
        }
    }
    leave_mode(evaluator);
}

static void post_relay(Evaluator *evaluator, const Aggregate *aggregate, const Tx *relay,
                       Account account, bool adding) {
    if (relay->function == aggregate->function) {
        enter_mode(evaluator, aggregate, AS_STEADY_NOW, adding);
        post(evaluator, aggregate, (Item){tx_who(relay), relay}, account, adding);
        leave_mode(evaluator);
    }
}

/* The relay that the transaction ran and those that it sent: forwards in time, or back. */
static void post_relays(Evaluator *evaluator, const Aggregate *aggregate, Account account,
                        bool forwards) {
    const Step *step = evaluator->step;
    if (evaluator->relayed) {
        post_relay(evaluator, aggregate, step->tx, account, !forwards);
    }
    for (size_t i = 0; i < step->received->count; i++) {
        post_relay(evaluator, aggregate, step->received->items[i].tx, account, forwards);
    }
}

static int by_number(const void *a, const void *b) {
    return word_compare(*(const Word *)a, *(const Word *)b, false);
}

static void remove_repeats(Words *keys) {
    if (keys->count < 2) {
        return;
    }
    qsort(keys->items, keys->count, sizeof(Word), by_number);
    size_t kept = 1;
    for (size_t i = 1; i < keys->count; i++) {
        if (!word_equal(keys->items[i], keys->items[kept - 1])) {
            keys->items[kept++] = keys->items[i];
        }
    }
    keys->count = kept;
}

void ledger_follow(Evaluator *evaluator, const Aggregate *aggregate) {
    Ledger *ledger = &evaluator->ledgers[aggregate->id];
    ledger->stale |= ledger->all_touched;
    if (ledger->stale) {
        return;
    }
    if (aggregate->function) {
        post_relays(evaluator, aggregate, account_of(ledger), true);
    } else if (ledger->touched.count) {
        remove_repeats(&ledger->touched);
        post_keys(evaluator, aggregate, &ledger->touched, account_of(ledger), AS_STEADY_BEFORE,
                  false);
        post_keys(evaluator, aggregate, &ledger->touched, account_of(ledger), AS_STEADY_NOW, true);
    }
}

void ledger_add_change(Evaluator *evaluator, const Aggregate *aggregate, const Change *change) {
    Exact *total = &evaluator->ledgers[aggregate->id].total;
    Exact *value = &evaluator->registers[aggregate->body->id];
    exact_from_word(value, aggregate->body->type, change->old);
    exact_add(total, total, value, true);
    exact_from_word(value, aggregate->body->type, change->now);
    exact_add(total, total, value, false);
}

static void add_up(Evaluator *evaluator, const Aggregate *aggregate) {
    Ledger *ledger = &evaluator->ledgers[aggregate->id];
    inputs_release(ledger->inputs, input_count(aggregate, evaluator->view.engines));
    ledger->counts = (ItemCounts){0};
    exact_set_small(&ledger->total, 0);
    Items items = {0};
    recount_begin(evaluator);
    enter_mode(evaluator, aggregate, AS_STEADY_NOW, true);
    bool listed = aggregate_items(evaluator, aggregate, &items);
    for (size_t i = 0; i < items.count && !recount_is_spent(evaluator); i++) {
        post(evaluator, aggregate, items.items[i], account_of(ledger), true);
    }
    ledger->stale = !listed || recount_is_spent(evaluator);
    leave_mode(evaluator);
    recount_end(evaluator);
    vec_free(&items);
}

bool ledger_refresh(Evaluator *evaluator, const Aggregate *aggregate) {
    Ledger *ledger = &evaluator->ledgers[aggregate->id];
    bool tolerated = aggregate->inputs.count == 0 || inputs_review(evaluator, aggregate);
    if (ledger->stale || !tolerated) {
        add_up(evaluator, aggregate);
    }
    return !ledger->stale;
}

/* False if a selector has no value, which may concern any item. */
static bool list_unsteady(Evaluator *evaluator, const Aggregate *aggregate, Ledger *ledger) {
    Words *keys = &ledger->unsteady;
    keys->count = 0;
    for (size_t i = 0; aggregate->two_states && i < ledger->touched.count; i++) {
        vec_push(keys, ledger->touched.items[i]);
    }
    for (size_t i = 0; i < aggregate->selectors.count; i++) {
        const Exact *selected = evaluate_term(evaluator, aggregate->selectors.items[i]);
        Word key;
        if (!selected) {
            return false;
        }
        if (exact_to_word(selected, aggregate_key_type(aggregate), &key)) {
            vec_push(keys, key);
        }
    }
    remove_repeats(keys);
    return true;
}

LedgerAnswer ledger_evaluate(Evaluator *evaluator, const Aggregate *aggregate, Exact *out) {
    Ledger *ledger = &evaluator->ledgers[aggregate->id];
    if ((aggregate->two_states && ledger->all_touched) ||
        !list_unsteady(evaluator, aggregate, ledger) || !ledger_refresh(evaluator, aggregate)) {
        return LEDGER_CANNOT_SAY;
    }
    ItemCounts counts;
    counts_copy(aggregate, &counts, &ledger->counts);
    Account account = {out, &counts};
    exact_set(out, &ledger->total);
    if (aggregate->function && aggregate->old && evaluator->step) {
        post_relays(evaluator, aggregate, account, false);
    }
    if (ledger->unsteady.count) {
        post_keys(evaluator, aggregate, &ledger->unsteady, account, AS_STEADY_NOW, false);
        post_keys(evaluator, aggregate, &ledger->unsteady, account, AS_WRITTEN, true);
    }
    for (uint64_t bits = aggregate->premises; bits; bits &= bits - 1) {
        evaluator->premises |= counts.premises[__builtin_ctzll(bits)] ? bits & -bits : 0;
    }
    return counts.undefined ? LEDGER_NO_VALUE : LEDGER_VALUE;
}
