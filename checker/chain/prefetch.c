#include "checker/chain/prefetch.h"

#include "lang/store/index.h"

/* Places in the program. The first two run at once, for commutativity. */
enum { STORES_AHEAD = 2, INDEX_AHEAD = 4, TX_AHEAD = 7 };
enum { SHORTEST_PROGRAM = 256, MOST_VARIABLES = 8 };

void prefetch_for(const Lockstep *lockstep, Component engine) {
    const Engine *own = &lockstep->compositional->engines[engine - 1];
    const Contract *contract = lockstep->options.contract;
    if (own->program.front.count < SHORTEST_PROGRAM) {
        return;
    }
    const ProgramItem *items = own->program.front.items;
    prefetch(items[TX_AHEAD].tx);
    prefetch((const char *)items[TX_AHEAD].tx + sizeof(Tx)); /* its owner may be on the next line */
    Word later = tx_who(items[INDEX_AHEAD].tx);
    Word sooner = tx_who(items[STORES_AHEAD].tx);
    for (size_t i = 0; i < contract->variables.count && i < MOST_VARIABLES; i++) {
        const Variable *variable = contract->variables.items[i];
        if (!scope_is_keyed(variable->scope)) {
            continue;
        }
        cell_prefetch_child(lockstep->pool, cell_of_variable(variable), &later);
        Cell cell = cell_guess_child(lockstep->pool, cell_of_variable(variable), &sooner);
        if (cell != NO_CELL) {
            store_prefetch(own->store, cell);
            store_prefetch(lockstep->original->engines[engine - 1].store, cell);
        }
    }
}
