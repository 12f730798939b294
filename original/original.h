/* The original, monolithic semantics. Every rule sees the whole configuration. */
#ifndef ORIGINAL_ORIGINAL_H
#define ORIGINAL_ORIGINAL_H

#include "lang/step.h"
#include "original/configuration.h"

/* The rules, by their index in Environment.fired. */
size_t original_rule_count(void);
const char *original_rule_name(size_t rule);

/* Declares the state variables (SDa, SDs, SDg) in a configuration that is otherwise empty. */
OriginalConfig *original_deploy(const Environment *environment);
void original_destroy(OriginalConfig *config);

/* Whether a transaction rule applies: for GLOBAL the joint one, and otherwise that engine's. */
bool original_enabled(const OriginalConfig *config, Component component);

/* Runs an enabled transaction. It leaves its program, or programs, only when it has ended. After
 * a fault, nothing else has changed. */
void original_step(OriginalConfig *config, const Environment *environment, Component component,
                   Outcome *outcome);

#endif
