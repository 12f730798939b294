/* Runs small contracts on the original interpreter alone. Key k lives on engine k mod n + 1. */
#ifndef TESTS_ORIGINAL_RIG_H
#define TESTS_ORIGINAL_RIG_H

#include <string.h>

#include "lang/compile.h"
#include "lang/recorder.h"
#include "lang/store/storage.h"
#include "original/original.h"
#include "tests/support/suite.h"

typedef struct {
    Arena arena;
    Environment environment;
    OriginalConfig *config;
    Outcome outcome;
} Rig;

/* Integers, as the arguments or the results of a call. */
typedef LIST(const int64_t) Numbers;

#define NUMBERS(...)                                                                               \
    ((Numbers){(const int64_t[]){__VA_ARGS__}, COUNT_OF(((const int64_t[]){__VA_ARGS__}))})
#define NO_NUMBERS ((Numbers){NULL, 0})

/* `members` is what stands between the contract's braces. */
static inline Rig *rig_open_recorded(const char *members, Reading reading, unsigned engines,
                                     Recorder *recorder) {
    Rig *rig = allocate(1, sizeof *rig);
    const char *text = arena_format(&rig->arena, "contract C { %s }", members);
    const Source *source = source_from_text(&rig->arena, "test.xtl", text, strlen(text));
    Diagnostic error;
    const Contract *contract = compile(&rig->arena, source, &error);
    ck_assert_msg(contract != NULL, "%s, at column %u of: %.800s", error.message, error.column,
                  text);
    rig->environment = (Environment){
        .contract = contract,
        .pool = pool_create(contract),
        .reading = reading,
        .engines = engines,
        .fired = arena_allocate(&rig->arena, original_rule_count(), sizeof(uint64_t)),
        .recorder = recorder,
    };
    rig->config = original_deploy(&rig->environment);
    return rig;
}

static inline Rig *rig_open(const char *members, Reading reading, unsigned engines) {
    return rig_open_recorded(members, reading, engines, NULL);
}

static inline void rig_close(Rig *rig) {
    original_destroy(rig->config);
    pool_destroy(rig->environment.pool);
    outcome_free(&rig->outcome);
    arena_free(&rig->arena);
    free(rig);
}

static inline OriginalEngine *rig_engine(const Rig *rig, Component i) {
    return &rig->config->engines[i - 1];
}

static inline const Tx *rig_tx(Rig *rig, const char *name, uint64_t who, Numbers arguments) {
    const Contract *contract = rig->environment.contract;
    size_t index = 0;
    while (index < contract->functions.count &&
           strcmp(contract->functions.items[index]->name, name) != 0) {
        index++;
    }
    ck_assert_msg(index < contract->functions.count, "no function %s", name);
    Packer packer = {0};
    for (size_t i = 0; i < arguments.count; i++) {
        pack_word(&packer, word_of_signed(arguments.items[i]));
    }
    const Tx *tx = tx_make(rig->environment.pool, contract->functions.items[index], word_of(who),
                           packer_view(&packer));
    vec_free(&packer);
    return tx;
}

static inline void rig_load(Rig *rig, Component i, const Tx *const *txs, size_t count) {
    program_load(&rig_engine(rig, i)->program, rig->config->journal,
                 program_of(&rig->arena, txs, count));
}

/* Runs a transaction as the whole program of its engine, or of all. However it ends, it must be
 * consumed and leave the stacks empty. */
static inline Fault rig_run(Rig *rig, Component component, const Tx *tx) {
    for (Component i = 1; i <= rig->config->n; i++) {
        if (component == GLOBAL || component == i) {
            rig_load(rig, i, &tx, 1);
        }
    }
    ck_assert(original_enabled(rig->config, component));
    original_step(rig->config, &rig->environment, component, &rig->outcome);
    for (Component i = 1; i <= rig->config->n; i++) {
        const OriginalEngine *engine = rig_engine(rig, i);
        ck_assert_uint_eq(program_length(&engine->program), 0);
        ck_assert(stack_is_empty(engine->stack));
        ck_assert_uint_eq(engine->stack->bindings.count + engine->stack->memory.words.count, 0);
    }
    return rig->outcome.fault;
}

static inline Fault rig_send(Rig *rig, const char *name, uint64_t who, Numbers arguments) {
    const Tx *tx = rig_tx(rig, name, who, arguments);
    return rig_run(rig, tx_is_global(tx) ? GLOBAL : engine_of(word_of(who), rig->config->n), tx);
}

/* Runs the relays now pending, the global ones first, and says how many there were. */
static inline size_t rig_next_block(Rig *rig) {
    typedef struct {
        Component component;
        const Tx *tx;
    } Due;
    VEC(Due) due = {0};
    for (Component i = GLOBAL; i <= rig->config->n; i++) {
        const Bag *bag =
            i == GLOBAL ? rig_engine(rig, 1)->mempool.global : rig_engine(rig, i)->mempool.local;
        for (size_t k = 0; k < bag->txs.count; k++) {
            vec_push(&due, (Due){i, bag->txs.items[k]});
        }
    }
    for (Component i = 1; i <= rig->config->n; i++) {
        const OriginalMempool *mempool = &rig_engine(rig, i)->mempool;
        while (mempool->local->txs.count) {
            bag_remove_last(mempool->local);
        }
        while (mempool->global->txs.count) {
            bag_remove_last(mempool->global);
        }
    }
    size_t count = due.count;
    for (size_t i = 0; i < count; i++) {
        rig_run(rig, due.items[i].component, due.items[i].tx);
    }
    vec_free(&due);
    return count;
}

/* A variable of value type. `owner` is a key, an engine, or ignored for a global variable. */
static inline int64_t rig_get(const Rig *rig, const char *name, uint64_t owner) {
    const Contract *contract = rig->environment.contract;
    size_t index = 0;
    while (index < contract->variables.count &&
           strcmp(contract->variables.items[index]->name, name) != 0) {
        index++;
    }
    ck_assert_msg(index < contract->variables.count, "no variable %s", name);
    const Variable *variable = contract->variables.items[index];
    Word key = word_of(owner);
    const Store *store = rig->config->globals;
    if (scope_is_keyed(variable->scope)) {
        store = rig_engine(rig, engine_of(key, rig->config->n))->store;
    } else if (variable->scope.kind == SCOPE_ENGINE) {
        store = rig_engine(rig, (Component)owner)->store;
    }
    return (int64_t)store_get(store, storage_variable(rig->environment.pool, variable, &key))
        .limb[0];
}

static inline uint64_t rig_fired(const Rig *rig, const char *rule) {
    size_t index = 0;
    while (index < original_rule_count() && strcmp(original_rule_name(index), rule) != 0) {
        index++;
    }
    ck_assert_msg(index < original_rule_count(), "no rule %s", rule);
    return rig->environment.fired[index];
}

static inline void rig_assert_returned(const Rig *rig, Numbers expected) {
    ck_assert_msg(rig->outcome.fault == FAULT_NONE, "%s", fault_describe(rig->outcome.fault));
    Packed rest = packer_view(&rig->outcome.returned);
    for (size_t i = 0; i < expected.count; i++) {
        ck_assert_uint_gt(rest.size, 0);
        Word word = unpack_word(&rest);
        ck_assert_int_eq((int64_t)word.limb[0], expected.items[i]);
        ck_assert(word_equal(word, word_of_signed(expected.items[i])));
    }
    ck_assert_uint_eq(rest.size, 0);
}

/* The source from the place of the last fault onwards. */
static inline const char *rig_fault_text(const Rig *rig) {
    return rig->environment.contract->source->text + rig->outcome.at;
}

static inline bool rig_stacks_equal(const Stack *a, const Stack *b) {
    size_t words = a->memory.words.count;
    bool equal = a->frames.count == b->frames.count && a->bindings.count == b->bindings.count &&
                 words == b->memory.words.count;
    for (size_t i = 0; equal && i < a->bindings.count; i++) {
        const Binding *x = &a->bindings.items[i];
        const Binding *y = &b->bindings.items[i];
        equal = x->local == y->local && (!x->local || word_equal(x->value, y->value));
    }
    for (size_t i = 0; equal && i < words; i++) {
        equal = word_equal(a->memory.words.items[i], b->memory.words.items[i]);
    }
    return equal;
}

#endif
