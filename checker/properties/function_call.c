/* The value of a call of a `pure` or `view` function. */
#include "checker/properties/evaluation.h"
#include "checker/properties/function_runner.h"

enum { EFFORT_OF_CALLING = 16 };

static void tell_watcher(void *self, const Expr *comparison, const Word *left, const Word *right) {
    Evaluator *evaluator = self;
    const Operation *operation = &comparison->binary.operation;
    Term operand = {.type = operation->type};
    Term term = {.kind = TERM_BINARY,
                 .id = (unsigned)evaluator->properties->terms.count + comparison->at,
                 .type = type_bool(),
                 .operands = {&operand, &operand},
                 .op = operation->op};
    Word words[2] = {*left, *right};
    for (size_t i = 0; operation->type->kind == TYPE_FIXED_BYTES && i < COUNT_OF(words); i++) {
        words[i] = word_shift_right(words[i], 256 - operation->type->bits);
    }
    evaluator->watcher.compare(evaluator->watcher.self, &term, &words[0], &words[1]);
}

static bool pack_arguments(Evaluator *evaluator, const FunctionCall *call, Packer *out) {
    out->count = 0;
    for (size_t i = 0; i < call->arguments.count; i++) {
        const Term *argument = call->arguments.items[i];
        const Type *type = call->function->parameters.items[i]->shape.type;
        Word word;
        if (!type_is_value(type)) {
            if (!evaluate_packed(evaluator, argument, out)) {
                return false;
            }
        } else if (evaluate_word(evaluator, argument, type,
                                 "the argument is out of its parameter's range", &word)) {
            pack_word(out, word);
        } else {
            return false;
        }
    }
    return true;
}

/* The call as a transaction, and the component that runs it. Where the function needs a narrower
 * scope than its reads do, any owner that agrees with them serves. */
static const Tx *make_transaction(Evaluator *evaluator, const Term *term, Component *component) {
    const FunctionCall *call = term->call;
    const Function *entry = call->entry;
    Packer *arguments = &evaluator->texts[term->id];
    Word owner = word_of(1);
    if ((term->operands[0] && !evaluate_owner(evaluator, term, call->owner, &owner)) ||
        !pack_arguments(evaluator, call, arguments)) {
        return NULL;
    }
    if (call->reads_sender && !evaluator->step) {
        evaluation_fails(evaluator, term, WHY_NO_TRANSACTION);
        return NULL;
    }
    Word key = scope_is_keyed(call->owner) ? owner : word_of(owner.limb[0] - 1);
    Word sender = call->reads_sender ? tx_sender(evaluator->step->tx) : key;
    *component =
        entry->scope.kind == SCOPE_GLOBAL ? GLOBAL : engine_of(key, evaluator->view.engines);
    Pool *pool = evaluator->view.pool;
    if (scope_is_keyed(entry->scope) && call->reads_sender) {
        return tx_make_from(pool, entry, sender, key, word_of(0), packer_view(arguments));
    }
    return tx_make(pool, entry, scope_is_keyed(entry->scope) ? key : sender,
                   packer_view(arguments));
}

static bool is_read(const FunctionCall *call, const Variable *variable) {
    for (size_t i = 0; i < call->reads.count; i++) {
        const Term *place = call->reads.items[i];
        while (place->kind != TERM_VARIABLE) {
            place = place->operands[0];
        }
        if (place->variable == variable) {
            return true;
        }
    }
    return false;
}

/* Through the journal, which the caller rolls back. */
static void restore_old_values(Evaluator *evaluator, const FunctionCall *call) {
    for (size_t i = 0; i < evaluator->changes.count; i++) {
        const Change *change = &evaluator->changes.items[i];
        if (is_read(call, cell_variable(evaluator->view.pool, change->cell))) {
            store_put(evaluator->view.stores[evaluator->step->component], change->cell,
                      &change->old);
        }
    }
    evaluator->effort += evaluator->changes.count;
}

static const Outcome *run_transaction(Evaluator *evaluator, const Term *term, const Tx *tx,
                                      Component component) {
    evaluator->runner = evaluator->runner ? evaluator->runner : function_runner_create();
    When when = evaluation_when(evaluator, term->initial, term->old);
    Store **stores = when == WHEN_INITIAL ? evaluator->first_stores : evaluator->view.stores;
    Observer observer = {.self = evaluator, .compare = tell_watcher};
    Environment environment = {
        .contract = evaluator->properties->contract,
        .pool = evaluator->view.pool,
        .reading = READING_REPAIRED,
        .engines = evaluator->view.engines,
        .block = term->initial ? 0 : evaluator->height,
        .observer = evaluator_is_watched(evaluator, term) ? &observer : NULL,
    };
    Journal *journal = stores[GLOBAL]->journal;
    Mark start = journal_mark(journal);
    if (when == WHEN_BEFORE) {
        restore_old_values(evaluator, term->call);
    }
    const Outcome *outcome =
        function_runner_run(evaluator->runner, environment, stores[GLOBAL],
                            component == GLOBAL ? NULL : stores[component], tx);
    journal_rollback(journal, start);
    evaluator->effort += EFFORT_OF_CALLING + outcome->effort;
    return outcome;
}

bool evaluate_call(Evaluator *evaluator, const Term *term, Packed *result) {
    Component component = GLOBAL;
    const Tx *tx = make_transaction(evaluator, term, &component);
    if (!tx) {
        return false;
    }
    recount_begin(evaluator);
    const Outcome *outcome =
        recount_is_spent(evaluator) ? NULL : run_transaction(evaluator, term, tx, component);
    recount_end(evaluator);
    if (!outcome) {
        return evaluation_fails(evaluator, term, WHY_TOO_COSTLY);
    }
    if (outcome->fault != FAULT_NONE) {
        return evaluation_fails(evaluator, term, fault_describe(outcome->fault));
    }
    Packer *kept = &evaluator->texts[term->id];
    kept->count = 0;
    pack_bytes(kept, outcome->returned.items, outcome->returned.count);
    *result = packer_view(kept);
    return true;
}
