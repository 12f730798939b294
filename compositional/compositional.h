/* The compositional semantics, as the system rules offer it. */
#ifndef COMPOSITIONAL_COMPOSITIONAL_H
#define COMPOSITIONAL_COMPOSITIONAL_H

#include "compositional/configuration.h"

/* The rules, by their index in Environment.fired. The paper's come first. */
enum { PAPER_RULE_COUNT = 54 };
size_t compositional_rule_count(void);
const char *compositional_rule_name(size_t rule);

/* Declares the state variables (SVDa, SVDs, SVDg) in a configuration that is otherwise empty. */
CompositionalConfig *compositional_deploy(const Environment *environment);
void compositional_destroy(CompositionalConfig *config);

/* Whether G or G1 (for GLOBAL), or L or L1 (for an engine), has a transaction to take. */
bool compositional_enabled(const CompositionalConfig *config, Component component);

/* What a component's transaction gave. The caller owns it, and may use it again. */
typedef struct {
    Outcome outcome;
    Label label; /* grows while the transaction runs; empty after a fault */
} Transition;

/* G, G1, L or L1: runs an enabled transaction. It leaves its program only when it has ended.
 * False if the premise mu fails. */
bool compositional_step(CompositionalConfig *config, const Environment *environment,
                        Component component, Transition *transition);

/* Para, from its first two premises: two engines have each stepped and given these labels, which
 * have not been received. It counts itself in `counted`. False if another premise fails. */
bool compositional_para(CompositionalConfig *config, const Environment *environment,
                        const Component engines[2], const Label *const labels[2],
                        const Environment *counted);

/* RELAYo, and the union of labels that SEQ and Para take. Both follow the reading. */
void compositional_receive(CompositionalConfig *config, const Environment *environment,
                           const Label *label);
void compositional_unite(const Environment *environment, Label *into, const Label *other);

/* The derivation of =>gl* for one block, built as its steps are taken. Start from a zeroed one. */
typedef struct {
    bool local_phase;
} Derivation;

/* Gs or Ls, just after that step; the first local step closes the global chain with Ga.
 * False if a premise fails. */
bool compositional_derive(Derivation *derivation, const CompositionalConfig *config,
                          const Environment *environment, Component component);

/* Ga if it is still open, La and GL. False if a premise fails. */
bool compositional_conclude(Derivation *derivation, const CompositionalConfig *config,
                            const Environment *environment);

#endif
