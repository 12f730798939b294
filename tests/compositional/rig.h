/* Runs a small contract on the compositional interpreter alone. Addresses and arguments are small
 * numbers; with two engines, even addresses live on engine 1 and odd ones on engine 2. */
#ifndef TESTS_COMPOSITIONAL_RIG_H
#define TESTS_COMPOSITIONAL_RIG_H

#include <string.h>

#include "compositional/compositional.h"
#include "lang/compile.h"
#include "lang/store/storage.h"
#include "tests/support/suite.h"

typedef struct {
    Arena arena;
    Environment environment;
    CompositionalConfig *config;
    Transition last;
} Rig;

typedef LIST(const int64_t) Numbers;

#define NUMBERS(...)                                                                               \
    ((Numbers){(const int64_t[]){__VA_ARGS__}, COUNT_OF(((const int64_t[]){__VA_ARGS__}))})
#define NO_NUMBERS ((Numbers){0})

static inline const Tx *rig_tx_of(Rig *rig, const Function *function, uint64_t who,
                                  Numbers arguments) {
    ck_assert_uint_eq(arguments.count, function->parameters.count);
    Packer packer = {0};
    for (size_t i = 0; i < arguments.count; i++) {
        pack_word(&packer, word_of_signed(arguments.items[i]));
    }
    const Tx *tx = tx_make(rig->environment.pool, function, word_of(who), packer_view(&packer));
    vec_free(&packer);
    return tx;
}

static inline const Tx *rig_tx(Rig *rig, const char *name, uint64_t who, Numbers arguments) {
    const Contract *contract = rig->environment.contract;
    for (size_t i = 0; i < contract->functions.count; i++) {
        if (strcmp(contract->functions.items[i]->name, name) == 0) {
            return rig_tx_of(rig, contract->functions.items[i], who, arguments);
        }
    }
    ck_abort_msg("no function %s", name);
    abort();
}

static inline Program *rig_program(const Rig *rig, Component component) {
    return component == GLOBAL ? &rig->config->global.program
                               : &rig->config->engines[component - 1].program;
}

static inline void rig_load(Rig *rig, Component component, const Tx *const *txs, size_t count) {
    program_load(rig_program(rig, component), rig->config->journal,
                 program_of(&rig->arena, txs, count));
}

static inline Fault rig_step(Rig *rig, Component component) {
    ck_assert(compositional_step(rig->config, &rig->environment, component, &rig->last));
    return rig->last.outcome.fault;
}

static inline Fault rig_run(Rig *rig, Component component, const Tx *tx) {
    rig_load(rig, component, &tx, 1);
    return rig_step(rig, component);
}

static inline Fault rig_call(Rig *rig, const char *name, uint64_t who, Numbers arguments) {
    const Tx *tx = rig_tx(rig, name, who, arguments);
    return rig_run(rig, tx_is_global(tx) ? GLOBAL : engine_of(word_of(who), rig->config->n), tx);
}

/* Moves the mempools into the programs, and runs them as one derivation. */
static inline void rig_run_block(Rig *rig) {
    for (Component component = GLOBAL; component <= rig->config->n; component++) {
        Bag *mempool = rig->config->mempools[component];
        rig_load(rig, component, mempool->txs.items, mempool->txs.count);
        while (mempool->txs.count > 0) {
            bag_remove_last(mempool);
        }
    }
    Derivation derivation = {0};
    for (Component component = GLOBAL; component <= rig->config->n; component++) {
        while (compositional_enabled(rig->config, component)) {
            rig_step(rig, component);
            ck_assert(compositional_derive(&derivation, rig->config, &rig->environment, component));
        }
    }
    ck_assert(compositional_conclude(&derivation, rig->config, &rig->environment));
}

/* `members` is the inside of a contract. */
static inline Rig *rig_open(const char *members, Reading reading, unsigned engines) {
    Rig *rig = allocate(1, sizeof *rig);
    const char *text = arena_format(&rig->arena, "contract Test {%s}", members);
    Diagnostic error;
    const Contract *contract =
        compile(&rig->arena, source_from_text(&rig->arena, "test.xtl", text, strlen(text)), &error);
    if (!contract || !contract_admits(contract, reading, engines, &error)) {
        ck_abort_msg("column %u: %s, in %.900s", error.column, error.message, text);
        abort();
    }
    uint64_t *fired = arena_allocate(&rig->arena, compositional_rule_count(), sizeof *fired);
    rig->environment =
        (Environment){contract, pool_create(contract), reading, engines, 1, fired, NULL};
    rig->config = compositional_deploy(&rig->environment);
    return rig;
}

static inline void transition_free(Transition *transition) {
    vec_free(&transition->label);
    outcome_free(&transition->outcome);
}

static inline void rig_close(Rig *rig) {
    transition_free(&rig->last);
    compositional_destroy(rig->config);
    pool_destroy(rig->environment.pool);
    arena_free(&rig->arena);
    free(rig);
}

static inline int64_t number_of(Word word) {
    int64_t number = (int64_t)word.limb[0];
    ck_assert(word_equal(word, word_of_signed(number)));
    return number;
}

/* `owner` is an address or a key, an engine from 1, or ignored, as the variable's scope asks. */
static inline Stored rig_variable(const Rig *rig, const char *name, uint64_t owner) {
    const Contract *contract = rig->environment.contract;
    for (size_t i = 0; i < contract->variables.count; i++) {
        const Variable *variable = contract->variables.items[i];
        if (strcmp(variable->name, name) != 0) {
            continue;
        }
        Word key = word_of(owner);
        Store *store = rig->config->global.globals;
        if (scope_is_keyed(variable->scope)) {
            store = rig->config->engines[engine_of(key, rig->config->n) - 1].store;
        } else if (variable->scope.kind == SCOPE_ENGINE) {
            store = rig->config->engines[owner - 1].store;
        }
        return (Stored){store, storage_variable(rig->environment.pool, variable, &key),
                        variable->type};
    }
    ck_abort_msg("no variable %s", name);
    abort();
}

static inline int64_t rig_value(const Rig *rig, const char *name, uint64_t owner) {
    Stored variable = rig_variable(rig, name, owner);
    return number_of(store_get(variable.store, variable.cell));
}

static inline int64_t rig_result(const Rig *rig) {
    Packed returned = packer_view(&rig->last.outcome.returned);
    ck_assert_uint_gt(returned.size, 0);
    return number_of(unpack_word(&returned));
}

static inline size_t rig_pending(const Rig *rig, Component component) {
    return rig->config->mempools[component]->txs.count;
}

static inline uint64_t rig_fired(const Rig *rig, const char *rule) {
    for (size_t i = 0; i < compositional_rule_count(); i++) {
        if (strcmp(compositional_rule_name(i), rule) == 0) {
            return rig->environment.fired[i];
        }
    }
    ck_abort_msg("no rule %s", rule);
    abort();
}

#endif
