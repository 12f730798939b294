/* The value of an aggregate: from its ledger if it has one that serves, or else item by item. */
#include "checker/properties/ledger.h"

const Exact *item_contribution(Evaluator *evaluator, const Aggregate *aggregate, Item item) {
    evaluator->items[aggregate->id] = item;
    const Exact *value = evaluate_term(evaluator, aggregate->body);
    return value && aggregate->fold == FOLD_ALL ? &evaluator->truths[exact_is_zero(value)] : value;
}

static bool add_items(Evaluator *evaluator, const Aggregate *aggregate, Items items, Exact *sum) {
    exact_set_small(sum, 0);
    for (size_t i = 0; i < items.count; i++) {
        if (recount_is_spent(evaluator)) {
            return evaluation_fails(evaluator, aggregate->term, WHY_TOO_COSTLY);
        }
        const Exact *contribution = item_contribution(evaluator, aggregate, items.items[i]);
        if (!contribution) {
            vec_push(&evaluator->failed_at, (BoundItem){aggregate, items.items[i]});
            return false;
        }
        exact_add(sum, sum, contribution, false);
    }
    return true;
}

static bool add_up(Evaluator *evaluator, const Aggregate *aggregate, Exact *sum) {
    LedgerAnswer answer = evaluator->incremental && aggregate->kept
                              ? ledger_evaluate(evaluator, aggregate, sum)
                              : LEDGER_CANNOT_SAY;
    if (answer != LEDGER_CANNOT_SAY) {
        return answer == LEDGER_VALUE ||
               evaluation_fails(evaluator, aggregate->term, "an item has no value");
    }
    Items items = {0};
    recount_begin(evaluator);
    bool defined = aggregate_items(evaluator, aggregate, &items) &&
                   add_items(evaluator, aggregate, items, sum);
    recount_end(evaluator);
    vec_free(&items);
    return defined;
}

/* NULL if it has none. */
OUT_OF_LINE static const Exact *find_total(Evaluator *evaluator, const Aggregate *aggregate) {
    Total *total = &evaluator->totals[aggregate->id];
    /* A failure that stands for good is found again, since it leaves no record of its items. */
    bool known =
        total->failure.term ? total->turn == evaluator->turn : total->turn >= evaluator->turn;
    if (aggregate->term->outermost || !known) {
        total->failure =
            add_up(evaluator, aggregate, &total->sum) ? (Failure){0} : evaluator->failure;
        total->turn = evaluator->turn;
    } else if (total->failure.term) {
        evaluation_fails(evaluator, total->failure.term, total->failure.why);
    }
    return total->failure.term ? NULL : &total->sum;
}

const Exact *evaluate_aggregate(Evaluator *evaluator, const Aggregate *aggregate) {
    const Ledger *ledger =
        aggregate->steady && evaluator->incremental ? &evaluator->ledgers[aggregate->id] : NULL;
    const Exact *sum = ledger && !ledger->stale && !ledger->counts.undefined
                           ? &ledger->total
                           : find_total(evaluator, aggregate);
    if (sum && (aggregate->fold == FOLD_ALL || aggregate->fold == FOLD_ANY)) {
        return &evaluator->truths[exact_is_zero(sum) == (aggregate->fold == FOLD_ALL)];
    }
    return sum;
}
