/* Which steps are enabled, and which copy of the rules takes one. */
#include "original/transactions.h"

static bool global_heads_all_programs(const OriginalConfig *config) {
    const Tx *head = program_head(&config->engines[0].program);
    if (!head || !tx_is_global(head)) {
        return false;
    }
    for (unsigned i = 1; i < config->n; i++) {
        if (program_head(&config->engines[i].program) != head) {
            return false;
        }
    }
    return true;
}

bool original_enabled(const OriginalConfig *config, Component component) {
    if (component == GLOBAL) {
        return global_heads_all_programs(config);
    }
    const Tx *head = program_head(&config->engines[component - 1].program);
    return head && !tx_is_global(head);
}

void original_step(OriginalConfig *config, const Environment *environment, Component component,
                   Outcome *outcome) {
    if (environment->recorder) {
        original_take_recorded_step(config, environment, component, outcome);
    } else {
        original_take_step(config, environment, component, outcome);
    }
}
