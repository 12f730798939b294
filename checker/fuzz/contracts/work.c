/* The weights of what a run does. They were fitted to contracts that each do much of one thing. */
#include "checker/fuzz/contracts/work.h"

#include "checker/properties/settlement.h"

enum {
    WORK_OF_RUN = 20,
    WORK_OF_TRANSACTION = 12,
    WORK_OF_BLOCK = 4,
    WORK_OF_DEPLOYING = 60, /* for each component */
    WORK_OF_LIMIT = 20000,
    WORK_OF_EIGHT_ENGINES = 8, /* that a transaction's checks look at */
    WORK_OF_FAR_WRITE = 12,    /* of so many that they miss the cache */

    /* What takes as long as one statement. */
    WORDS_IN_A_STATEMENT = 4,
    STEPS_IN_A_STATEMENT = 32,
    LATE_STEPS_IN_A_STATEMENT = 2,
    TERMS_IN_A_STATEMENT = 2,
    CELLS_IN_A_STATEMENT = 4,
    PROPERTIES_IN_A_STATEMENT = 16,
    VARIABLES_IN_A_STATEMENT = 32,

    /* So much is already in the work of a transaction or a run. */
    USUAL_STEPS = 512,
    USUAL_WRITES = 4096,
    USUAL_WORDS = 64,
    USUAL_TERMS = 128,
    USUAL_CELLS = 64,
};

static uint64_t beyond(uint64_t count, uint64_t usual) {
    return count > usual ? count - usual : 0;
}

static uint64_t work_of_engines(unsigned engines) {
    return (uint64_t)(engines / 8) * WORK_OF_EIGHT_ENGINES;
}

uint64_t work_of_transaction(const Chain *chain, const Signals *signals) {
    const Step *step = &chain->lockstep->step;
    const Outcome *outcome = step->outcome;
    Mark written = view_mark(&chain->lockstep->view) - step->before;
    uint64_t statements = outcome->effort / STEPS_IN_A_STATEMENT;
    statements = statements > signals->statements ? statements : signals->statements;
    uint64_t usual = WORK_OF_TRANSACTION + work_of_engines(step->engines_compared) + statements +
                     written + (step->tx->size + signals->memory) / WORDS_IN_A_STATEMENT;
    uint64_t unusual = beyond(outcome->effort, USUAL_STEPS) / LATE_STEPS_IN_A_STATEMENT +
                       beyond(written, USUAL_WRITES) * WORK_OF_FAR_WRITE +
                       beyond(outcome->returned.count, USUAL_WORDS) / WORDS_IN_A_STATEMENT;
    return usual + unusual + (fault_status(outcome->fault) == STATUS_LIMIT ? WORK_OF_LIMIT : 0);
}

uint64_t work_of_checks(uint64_t property_effort, size_t properties, uint64_t full_effort) {
    return beyond(property_effort, USUAL_TERMS) / TERMS_IN_A_STATEMENT +
           properties / PROPERTIES_IN_A_STATEMENT + full_effort / CELLS_IN_A_STATEMENT;
}

uint64_t work_of_run(const Chain *chain, uint64_t blocks) {
    return WORK_OF_RUN + work_of_engines(chain->subject->engines / 8) + WORK_OF_BLOCK * blocks;
}

uint64_t work_of_deploying(const Chain *chain) {
    return (chain->subject->engines + 1) *
           (WORK_OF_DEPLOYING + chain->subject->contract->variables.count);
}

uint64_t work_of_comparing(const Chain *chain) {
    const CompositionalConfig *config = chain->lockstep->compositional;
    uint64_t cells = 0;
    uint64_t variables = 0;
    for (Component i = 1; i <= config->n; i++) {
        const Engine *engine = &config->engines[i - 1];
        cells += engine->store->used + engine->globals->used;
        variables += engine->store->declared.count + engine->globals->declared.count;
    }
    return beyond(cells, USUAL_CELLS) / CELLS_IN_A_STATEMENT +
           beyond(variables, USUAL_CELLS) / VARIABLES_IN_A_STATEMENT;
}
