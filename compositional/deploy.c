/* Making a configuration, with its state variables declared, and freeing it. A store gives the
 * last three premises of each rule: the type, the allocation and init(Type). */
#include "compositional/system.h"

/* SVDa: an engine declares an address variable, for every address j at once.
 *   N_{Psi_i,j}(id) = None    T_{Psi_i,j}'(id) = Type
 *   N_{Psi_i,j}'(id) = allocate_new(Type, Psi_i,j)    [N_{Psi_i,j}'(id)] = init(Type) */
static void declare_address_variable(Engine *engine, const Environment *environment,
                                     Phrase declaration) {
    store_declare(engine->store, declaration.variable);
    conclude_about(environment, declaration, RULE_SVDa);
}

/* SVDs: an engine declares an engine variable.
 *   N_{Psi_i,s}(id) = None    T_{Psi_i,s}'(id) = Type
 *   N_{Psi_i,s}'(id) = allocate_new(Type, Psi_i,s)    [N_{Psi_i,s}'(id)] = init(Type) */
static void declare_engine_variable(Engine *engine, const Environment *environment,
                                    Phrase declaration) {
    store_declare(engine->store, declaration.variable);
    conclude_about(environment, declaration, RULE_SVDs);
}

/* SVDg: the global component declares a global variable.
 *   N_G(id) = None    T_G'(id) = Type
 *   N_G'(id) = allocate_new(Type, G)    [N_G'(id)] = init(Type) */
static void declare_global_variable(GlobalComponent *global, const Environment *environment,
                                    Phrase declaration) {
    store_declare(global->globals, declaration.variable);
    conclude_about(environment, declaration, RULE_SVDg);
}

/* The paper has no system rule for this. Each G_i follows G, so that mu holds from the start. */
static void declare_everywhere(CompositionalConfig *config, const Environment *environment,
                               const Variable *variable) {
    Phrase declaration = {PHRASE_VARIABLE, GLOBAL, .variable = variable};
    if (variable->scope.kind == SCOPE_GLOBAL) {
        declare_global_variable(&config->global, environment, declaration);
    }
    for (unsigned i = 0; i < config->n; i++) {
        Engine *engine = &config->engines[i];
        declaration.component = i + 1;
        if (variable->scope.kind == SCOPE_GLOBAL) {
            store_declare(engine->globals, variable);
        } else if (variable->scope.kind == SCOPE_ENGINE) {
            declare_engine_variable(engine, environment, declaration);
        } else {
            declare_address_variable(engine, environment, declaration);
        }
    }
}

static CompositionalConfig *create_empty(Pool *pool, unsigned n) {
    System *system = allocate(1, sizeof *system);
    system->stacks = allocate(n + 1, sizeof *system->stacks);
    Journal *journal = &system->journal;

    CompositionalConfig *config = &system->config;
    config->n = n;
    config->journal = journal;
    config->global.globals = store_create(pool, journal);
    config->global.stack = &system->stacks[GLOBAL];
    config->engines = allocate(n, sizeof *config->engines);
    for (unsigned i = 0; i < n; i++) {
        config->engines[i].store = store_create(pool, journal);
        config->engines[i].stack = &system->stacks[i + 1];
        config->engines[i].globals = store_create(pool, journal);
    }
    config->mempools = allocate(n + 1, sizeof *config->mempools);
    for (Component component = GLOBAL; component <= n; component++) {
        config->mempools[component] = bag_create(journal);
    }
    return config;
}

CompositionalConfig *compositional_deploy(const Environment *environment) {
    CompositionalConfig *config = create_empty(environment->pool, environment->engines);
    const Contract *contract = environment->contract;
    for (size_t i = 0; i < contract->variables.count; i++) {
        declare_everywhere(config, environment, contract->variables.items[i]);
    }
    return config;
}

void compositional_destroy(CompositionalConfig *config) {
    if (!config) {
        return;
    }
    System *system = system_of(config);
    for (Component component = GLOBAL; component <= config->n; component++) {
        bag_destroy(config->mempools[component]);
        stack_free(&system->stacks[component]);
    }
    for (unsigned i = 0; i < config->n; i++) {
        store_destroy(config->engines[i].store);
        store_destroy(config->engines[i].globals);
    }
    store_destroy(config->global.globals);
    journal_free(&system->journal);
    vec_free(&system->scratch.operands);
    vec_free(&system->scratch.types);
    vec_free(&system->scratch.arguments);
    vec_free(&system->changes);
    vec_free(&system->united);
    free(system->stacks);
    free(config->engines);
    free((void *)config->mempools);
    free(system);
}
