/* The system rules: the only ones that see more than one component. */
#include "compositional/system.h"

#include "compositional/component.h"

bool compositional_enabled(const CompositionalConfig *config, Component component) {
    if (component == GLOBAL) {
        return !global_phase_is_over(config);
    }
    return global_phase_is_over(config) && program_head(&config->engines[component - 1].program);
}

/* RELAYo: the mempools receive a label. It has no premise.
 *   Omega_iota' = Omega_iota U omega_iota, for every iota */
void compositional_receive(CompositionalConfig *config, const Environment *environment,
                           const Label *label) {
    bool as_sets = reading_merges(environment->reading);
    for (size_t i = 0; i < label->count; i++) {
        Bag *mempool = config->mempools[label->items[i].to];
        if (!as_sets || !bag_contains(mempool, label->items[i].tx)) {
            bag_add(mempool, label->items[i].tx);
        }
    }
    conclude_about(environment, (Phrase){.kind = PHRASE_RECEPTION}, RULE_RELAYo);
}

/* The Gamma' for which rho(Gamma, Gamma') and mu hold: each G_i takes what changed in G. */
static void bring_level(System *system, Mark since) {
    CompositionalConfig *config = &system->config;
    Changes *changes = &system->changes;
    changes->count = 0;
    store_changes(config->global.globals, since, changes);
    for (unsigned i = 0; i < config->n; i++) {
        for (size_t c = 0; c < changes->count; c++) {
            store_put(config->engines[i].globals, changes->items[c].cell, &changes->items[c].now);
        }
    }
}

/* The last premise of every rule here: mu, of the configuration reached. */
static bool conclude_level(const CompositionalConfig *config, const Environment *environment,
                           Rule rule) {
    if (!mu(config)) {
        return false;
    }
    environment->fired[rule]++;
    if (environment->recorder) {
        recorder_rule(environment->recorder, rule);
    }
    return true;
}

/* G: a global transaction that sends relays.
 *   gamma_G ->g,t ?omega gamma_G'    Omega -> !omega Omega'    rho(Gamma, Gamma')
 *   mu(Gamma, Omega, gamma_G)    mu(Gamma', Omega', gamma_G') */
static bool global_step_with_relays(CompositionalConfig *config, const Environment *environment,
                                    const Label *label, Mark start) {
    compositional_receive(config, environment, label);
    bring_level(system_of(config), start);
    return conclude_level(config, environment, RULE_G);
}

/* G1: a global transaction that sends none.
 *   gamma_G ->g,t tau gamma_G'    rho(Gamma, Gamma')
 *   mu(Gamma, Omega, gamma_G)    mu(Gamma', Omega, gamma_G') */
static bool silent_global_step(CompositionalConfig *config, const Environment *environment,
                               Mark start) {
    bring_level(system_of(config), start);
    return conclude_level(config, environment, RULE_G1);
}

/* L: a local transaction that sends relays.
 *   gamma_i ->l,t ?omega gamma_i'    Omega -> !omega Omega'    gamma_G = (sigma_G, .)
 *   mu(Gamma, Omega, gamma_G)    mu(Gamma', Omega', gamma_G) */
static bool local_step_with_relays(CompositionalConfig *config, const Environment *environment,
                                   const Label *label) {
    compositional_receive(config, environment, label);
    return conclude_level(config, environment, RULE_L);
}

/* L1: a local transaction that sends none.
 *   gamma_i ->l,t tau gamma_i'    gamma_G = (sigma_G, .)
 *   mu(Gamma, Omega, gamma_G)    mu(Gamma', Omega, gamma_G) */
static bool silent_local_step(const CompositionalConfig *config, const Environment *environment) {
    return conclude_level(config, environment, RULE_L1);
}

static bool apply_system_rule(CompositionalConfig *config, const Environment *environment,
                              Component component, Transition *transition) {
    Scratch *scratch = &system_of(config)->scratch;
    const Label *label = &transition->label;
    if (component == GLOBAL) {
        Mark start = journal_mark(config->journal);
        component_step_global(&config->global, environment, scratch, transition);
        return label->count > 0 ? global_step_with_relays(config, environment, label, start)
                                : silent_global_step(config, environment, start);
    }
    component_step_engine(&config->engines[component - 1], environment, scratch, transition);
    return label->count > 0 ? local_step_with_relays(config, environment, label)
                            : silent_local_step(config, environment);
}

bool compositional_step(CompositionalConfig *config, const Environment *environment,
                        Component component, Transition *transition) {
    if (!compositional_enabled(config, component) || !mu(config)) {
        transition_reset(transition);
        return false;
    }
    if (!environment->recorder) {
        return apply_system_rule(config, environment, component, transition);
    }
    recorder_open(environment->recorder, (Phrase){.kind = PHRASE_STEP, .component = component});
    bool concluded = apply_system_rule(config, environment, component, transition);
    recorder_close(environment->recorder, NULL, 0);
    return concluded;
}

/* Para: two engines step at once.
 *   gamma_i ->l,t ?omega^ gamma_i'    gamma_j ->l,t ?omega- gamma_j'    gamma_G = (sigma_G, .)
 *   omega = omega^ U omega-    Omega -> !omega Omega'
 *   mu(Gamma, Omega, gamma_G)    mu(Gamma', Omega', gamma_G) */
bool compositional_para(CompositionalConfig *config, const Environment *environment,
                        const Component engines[2], const Label *const labels[2],
                        const Environment *counted) {
    if (engines[0] == engines[1] || engines[0] == GLOBAL || engines[1] == GLOBAL ||
        !global_phase_is_over(config) || !mu(config)) {
        return false;
    }
    System *system = system_of(config);
    system->united.count = 0;
    for (size_t i = 0; i < 2; i++) {
        compositional_unite(environment, &system->united, labels[i]);
    }
    compositional_receive(config, environment, &system->united);
    if (!mu(config)) {
        return false;
    }
    conclude_about(counted, (Phrase){PHRASE_PAIR, engines[0], .other = engines[1]}, RULE_Para);
    return true;
}
