/* What stops this run would stop the search too, which includes it. */
#include "checker/explore/pilot.h"

#include "checker/run/play.h"
#include "lang/base/limits.h"

/* A component's relays are in its mempool, or due. */
static bool has_room(void *self, const Chain *chain, const Transaction *transaction) {
    (void)self;
    (void)transaction;
    return chain->outstanding <= (uint64_t)2 * MAX_EXPLORED_RELAYS * (chain->subject->engines + 1);
}

Pilot pilot_run(Arena *arena, const Case *subject, const atomic_bool *stop) {
    Tally tally = {0};
    Chain *chain = chain_create(
        subject, &(ChainOptions){.tally = &tally, .listener = {NULL, has_room}, .stop = stop});
    play_case(chain, &(Schedule){0}, NULL);
    Pilot pilot = {.unsettled = chain->status == CHAIN_UNSETTLED};
    if (chain->status == CHAIN_STOPPED) {
        pilot.obstacle =
            arena_format(arena, "one mempool would hold more than %d relays", MAX_EXPLORED_RELAYS);
    } else if (chain->status == CHAIN_LIMIT ||
               (pilot.unsettled && chain->height >= MAX_SETTLING_BLOCKS)) {
        pilot.obstacle = arena_format(arena, "%s", text_string(&chain->reason));
    }
    chain_destroy(chain);
    return pilot;
}
