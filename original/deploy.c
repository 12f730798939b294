/* Deployment: a new configuration, and the rules that declare state variables in it.
 *
 * A store gives init(Type) for every cell that was never written, so a declaration has only the
 * name to record, however many addresses there are. */
#include "lang/recorder.h"
#include "original/machine.h"
#include "original/original.h"
#include "original/rules.h"

/* SDa: engine i declares an address variable, for each of its addresses j.
 *   N_{Psi_i,j}(id) = None    T'(id) = Type    N'(id) = allocate_new    [N'(id)] = init(Type) */
static Rule declare_address_variable(OriginalConfig *config, Component i,
                                     const Variable *variable) {
    store_declare(config->engines[i - 1].store, variable);
    return RULE_SD_A;
}

/* SDs: engine i declares an engine variable.
 *   N_{Psi_i,s}(id) = None    T'(id) = Type    N'(id) = allocate_new    [N'(id)] = init(Type) */
static Rule declare_engine_variable(OriginalConfig *config, Component i, const Variable *variable) {
    store_declare(config->engines[i - 1].store, variable);
    return RULE_SD_S;
}

/* SDg: the engines jointly declare a global variable, once.
 *   N_G(id) = None    T'(id) = Type    N'(id) = allocate_new    [N'(id)] = init(Type) */
static Rule declare_global_variable(OriginalConfig *config, const Variable *variable) {
    store_declare(config->globals, variable);
    return RULE_SD_G;
}

static void count_declaration(const Environment *environment, Component component,
                              const Variable *variable, Rule rule) {
    environment->fired[rule]++;
    Recorder *recorder = environment->recorder;
    if (recorder) {
        recorder_open(recorder, (Phrase){PHRASE_VARIABLE, component, .variable = variable});
        recorder_rule(recorder, rule);
        recorder_close(recorder, NULL, 0);
    }
}

static void declare_variable(OriginalConfig *config, const Environment *environment,
                             const Variable *variable) {
    if (variable->scope.kind == SCOPE_GLOBAL) {
        count_declaration(environment, GLOBAL, variable, declare_global_variable(config, variable));
        return;
    }
    for (Component i = 1; i <= config->n; i++) {
        Rule rule = scope_is_keyed(variable->scope) ? declare_address_variable(config, i, variable)
                                                    : declare_engine_variable(config, i, variable);
        count_declaration(environment, i, variable, rule);
    }
}

OriginalConfig *original_deploy(const Environment *environment) {
    Machine *machine = allocate(1, sizeof *machine);
    OriginalConfig *config = &machine->config;
    config->n = environment->engines;
    config->journal = &machine->journal;
    config->globals = store_create(environment->pool, config->journal);
    config->engines = allocate(config->n, sizeof *config->engines);
    for (unsigned i = 0; i < config->n; i++) {
        OriginalEngine *engine = &config->engines[i];
        engine->store = store_create(environment->pool, config->journal);
        engine->stack = allocate(1, sizeof *engine->stack);
        engine->mempool.local = bag_create(config->journal);
        engine->mempool.global = bag_create(config->journal);
    }

    const Contract *contract = environment->contract;
    for (size_t i = 0; i < contract->variables.count; i++) {
        declare_variable(config, environment, contract->variables.items[i]);
    }
    return config;
}

void original_destroy(OriginalConfig *config) {
    if (!config) {
        return;
    }
    for (unsigned i = 0; i < config->n; i++) {
        OriginalEngine *engine = &config->engines[i];
        store_destroy(engine->store);
        stack_free(engine->stack);
        free(engine->stack);
        bag_destroy(engine->mempool.local);
        bag_destroy(engine->mempool.global);
    }
    free(config->engines);
    store_destroy(config->globals);

    Machine *machine = machine_of(config);
    journal_free(&machine->journal);
    vec_free(&machine->scratch.operands);
    vec_free(&machine->scratch.probes);
    vec_free(&machine->scratch.types);
    vec_free(&machine->scratch.arguments);
    free(machine);
}
