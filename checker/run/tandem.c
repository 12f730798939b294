#include "checker/run/tandem.h"

#include <string.h>

#include "checker/system/workers.h"

bool tandem_suits(const Case *subject) {
    enum { FEWEST_CALLS = 2000, FEWEST_CALLS_PER_ACTION = 100 };
    size_t calls = 0;
    for (size_t i = 0; i < subject->actions.count; i++) {
        const Action *action = &subject->actions.items[i];
        calls += action->kind == ACTION_BLOCK ? action->calls.count : 0;
    }
    return calls >= FEWEST_CALLS && calls >= FEWEST_CALLS_PER_ACTION * subject->actions.count &&
           subject->engines > 1 && subject->kind != CASE_BARE && !subject->full &&
           subject->schedule.count == 0 && !subject->other_schedule && !workers_memory_is_capped();
}

Tandem *tandem_create(const Case *subject, const atomic_bool *stop) {
    Tandem *tandem = allocate(1, sizeof *tandem);
    tandem->chain =
        chain_create(subject, &(ChainOptions){.sharing = {&tandem->taken, .pairs_only = true},
                                              .tally = &tandem->tally,
                                              .stop = stop});
    return tandem;
}

bool tandem_conclude(Tandem *tandem, Tally *first) {
    Tally *own = &tandem->tally;
    bool agreed = tandem->chain->status == CHAIN_RUNNING &&
                  memcmp(own->transactions, first->transactions, sizeof own->transactions) == 0;
    /* The first chain has counted every transaction. */
    memset(own->transactions, 0, sizeof own->transactions);
    tally_add(first, own);
    chain_destroy(tandem->chain);
    free(tandem);
    return agreed;
}
