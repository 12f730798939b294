/* The closure rules, which make a block's steps one derivation of =>gl*. */
#include "compositional/system.h"

static bool conclude_if(bool premises, const Environment *environment, Rule rule,
                        PhraseKind about) {
    if (premises) {
        conclude_about(environment, (Phrase){.kind = about}, rule);
    }
    return premises;
}

/* Ga: the chain of global steps ends.
 *   mu(Gamma, Omega, gamma_G) */
static bool end_global_chain(Derivation *derivation, const CompositionalConfig *config,
                             const Environment *environment) {
    derivation->local_phase = true;
    return conclude_if(mu(config), environment, RULE_Ga, PHRASE_GLOBAL_END);
}

/* Gs: one more global step. No rule puts one after a local step.
 *   C =>g C'    C' =>g* C'' */
static bool extend_global_chain(const Derivation *derivation, const Environment *environment) {
    return conclude_if(!derivation->local_phase, environment, RULE_Gs, PHRASE_GLOBAL_CHAIN);
}

/* La: the chain of local steps ends.
 *   mu(Gamma, Omega, gamma_G) */
static bool end_local_chain(const CompositionalConfig *config, const Environment *environment) {
    return conclude_if(mu(config), environment, RULE_La, PHRASE_LOCAL_END);
}

/* Ls: one more local step, which L and L1 allow only once Prog_G is empty.
 *   C =>l C'    C' =>l* C'' */
static bool extend_local_chain(const CompositionalConfig *config, const Environment *environment) {
    return conclude_if(global_phase_is_over(config), environment, RULE_Ls, PHRASE_LOCAL_CHAIN);
}

bool compositional_derive(Derivation *derivation, const CompositionalConfig *config,
                          const Environment *environment, Component component) {
    if (component == GLOBAL) {
        return extend_global_chain(derivation, environment);
    }
    return (derivation->local_phase || end_global_chain(derivation, config, environment)) &&
           extend_local_chain(config, environment);
}

/* GL: a block.
 *   C =>g* C'    C' =>l* C'' */
bool compositional_conclude(Derivation *derivation, const CompositionalConfig *config,
                            const Environment *environment) {
    bool global_chain =
        derivation->local_phase || end_global_chain(derivation, config, environment);
    return conclude_if(global_chain && end_local_chain(config, environment), environment, RULE_GL,
                       PHRASE_BLOCK);
}
