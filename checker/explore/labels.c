/* A label is the component, the transaction and its outcome, then every changed value and every
 * relay received, by component. */
#include "checker/explore/labels.h"

#include "checker/state/print.h"

Labels labels_for(Budget *budget) {
    Labels labels = {.texts = interner_for(budget, 0)};
    intern(&labels.texts, &(uint32_t){0}, 1);
    return labels;
}

void labels_free(Labels *labels) {
    interner_free(&labels->texts);
    vec_free(&labels->of_edges);
    text_free(&labels->text);
    vec_free(&labels->changes);
}

/* One component, as one semantics has it. */
typedef struct {
    const Program *program;
    const Store *store;
    const Bag *mempool;
} Holdings;

static Holdings holdings_of(const Lockstep *lockstep, Semantics semantics, Component component) {
    if (semantics == SEMANTICS_ORIGINAL) {
        const OriginalConfig *config = lockstep->original;
        const OriginalEngine *engine = &config->engines[component == GLOBAL ? 0 : component - 1];
        return component == GLOBAL
                   ? (Holdings){&engine->program, config->globals, engine->mempool.global}
                   : (Holdings){&engine->program, engine->store, engine->mempool.local};
    }
    const CompositionalConfig *config = lockstep->compositional;
    if (component == GLOBAL) {
        return (Holdings){&config->global.program, config->global.globals,
                          config->mempools[GLOBAL]};
    }
    const Engine *engine = &config->engines[component - 1];
    return (Holdings){&engine->program, engine->store, config->mempools[component]};
}

void labels_begin(Labels *labels, const Lockstep *lockstep, Checkpoint before, Choice choice) {
    labels->choice = choice;
    labels->before = before;
    for (Semantics semantics = 0; semantics < SEMANTICS_COUNT; semantics++) {
        labels->txs[semantics] =
            program_head(holdings_of(lockstep, semantics, choice.component).program);
    }
}

static void add_transaction(Labels *labels, const AddressBook *book, const Tx *tx,
                            const Outcome *outcome) {
    Text *text = &labels->text;
    print_component(labels->choice.component, text);
    text_add(text, labels->choice.place == NEXT_CALL ? ": call " : ": relay ");
    print_tx(book, tx, text);
    text_format(text, " -> %s", status_name(fault_status(outcome->fault)));
    if (outcome->fault != FAULT_NONE) {
        text_format(text, " (%s)", fault_describe(outcome->fault));
    } else if (outcome->returned.count > 0) {
        text_add(text, " (");
        print_values(book, tx->function->results, packer_view(&outcome->returned), text);
        text_add(text, ")");
    }
}

static void add_writes(Labels *labels, const Lockstep *lockstep, Component component,
                       const Store *store, Mark since) {
    const AddressBook *book = lockstep->options.addresses;
    Text *text = &labels->text;
    labels->changes.count = 0;
    store_changes(store, since, &labels->changes);
    for (size_t i = 0; i < labels->changes.count; i++) {
        const Change *change = &labels->changes.items[i];
        text_format(text, "%c", LABEL_BREAK);
        if (component != labels->choice.component) {
            print_component(component, text);
            text_add(text, ": ");
        }
        const Type *type = print_cell(book, lockstep->pool, change->cell, text);
        text_add(text, " := ");
        print_word(book, type, change->now, text);
    }
}

static void add_relays(Labels *labels, const Lockstep *lockstep, Component component,
                       const Bag *mempool, Mark since) {
    Text *text = &labels->text;
    for (size_t i = bag_kept(mempool, since, NULL); i < mempool->txs.count; i++) {
        text_format(text, "%c", LABEL_BREAK);
        print_component(component, text);
        text_add(text, " gets ");
        print_tx(lockstep->options.addresses, mempool->txs.items[i], text);
    }
}

static Id label_of(Labels *labels, const Lockstep *lockstep, Semantics semantics) {
    bool original = semantics == SEMANTICS_ORIGINAL;
    Text *text = &labels->text;
    text_clear(text);
    add_transaction(labels, lockstep->options.addresses, labels->txs[semantics],
                    original ? lockstep->step.original_outcome : lockstep->step.outcome);
    Mark since = original ? labels->before.original : labels->before.compositional;
    for (Component c = GLOBAL; c <= lockstep->options.engines; c++) {
        add_writes(labels, lockstep, c, holdings_of(lockstep, semantics, c).store, since);
    }
    for (Component c = GLOBAL; c <= lockstep->options.engines; c++) {
        add_relays(labels, lockstep, c, holdings_of(lockstep, semantics, c).mempool, since);
    }
    static const char padding[sizeof(uint32_t)] = {0};
    text_append(text, padding, sizeof padding - text->count % sizeof padding);
    return intern(&labels->texts, text->items, text->count / sizeof padding);
}

StepLabels labels_end(Labels *labels, const Lockstep *lockstep) {
    StepLabels step;
    for (Semantics semantics = 0; semantics < SEMANTICS_COUNT; semantics++) {
        step.of[semantics] = label_of(labels, lockstep, semantics);
    }
    return step;
}
