#include "checker/chain/assembly.h"

#include <string.h>

enum { FATE_DEFAULT, FATE_FIRST, FATE_HELD };

Assembly *assembly_create(unsigned engines) {
    Assembly *assembly = allocate(1, sizeof *assembly);
    assembly->lanes = allocate(engines + 1, sizeof *assembly->lanes);
    assembly->programs = allocate(engines + 1, sizeof *assembly->programs);
    assembly->by_component = allocate(engines + 1, sizeof *assembly->by_component);
    return assembly;
}

void assembly_destroy(Assembly *assembly, unsigned engines) {
    for (Component c = GLOBAL; c <= engines; c++) {
        vec_free(&assembly->lanes[c].due);
        vec_free(&assembly->lanes[c].calls);
        vec_free(&assembly->lanes[c].posted);
    }
    free(assembly->lanes);
    free(assembly->programs);
    free(assembly->by_component);
    vec_free(&assembly->turns);
    vec_free(&assembly->txs);
    vec_free(&assembly->fates);
    vec_free(&assembly->places);
    vec_free(&assembly->seen);
    delivery_free(&assembly->delivery);
    arena_free(&assembly->arena);
    free(assembly);
}

static const Arrangement *arrangement_for(const BlockSchedule *schedule, Component c) {
    for (size_t i = 0; schedule && i < schedule->arrangements.count; i++) {
        if (schedule->arrangements.items[i].component == c) {
            return &schedule->arrangements.items[i];
        }
    }
    return NULL;
}

/* Fills `places` with those that run, in running order, and then those held. Returns how many run.
 */
static size_t order_places(Assembly *assembly, size_t count, const Arrangement *arrangement) {
    vec_reserve(&assembly->fates, count);
    uint8_t *fates = memset(assembly->fates.items, FATE_DEFAULT, count);
    assembly->places.count = 0;
    for (size_t i = 0; i < arrangement->first.count; i++) {
        uint32_t place = arrangement->first.items[i];
        if (place < count && fates[place] == FATE_DEFAULT) {
            fates[place] = FATE_FIRST;
            vec_push(&assembly->places, place);
        }
    }
    for (size_t i = 0; i < arrangement->hold.count; i++) {
        uint32_t place = arrangement->hold.items[i];
        if (place < count && fates[place] == FATE_DEFAULT) {
            fates[place] = FATE_HELD;
        }
    }
    for (uint32_t place = 0; place < count; place++) {
        if (fates[place] == FATE_DEFAULT) {
            vec_push(&assembly->places, place);
        }
    }
    size_t running = assembly->places.count;
    for (uint32_t place = 0; place < count; place++) {
        if (fates[place] == FATE_HELD) {
            vec_push(&assembly->places, place);
        }
    }
    return running;
}

static void note_departure(Chain *chain, const Pendings *pending, size_t running) {
    const uint32_t *places = chain->assembly->places.items;
    size_t *next_of_sender = chain->assembly->by_component;
    for (size_t i = 0; i < pending->count; i++) {
        next_of_sender[pending->items[i].sender] = 0;
    }
    Departure *departure = &chain->departure;
    for (size_t i = 0; i < pending->count; i++) {
        const Pending *relay = &pending->items[places[i]];
        departure->reordered |= i > 0 && i < running && places[i] < places[i - 1];
        departure->overtook |= places[i] < next_of_sender[relay->sender];
        next_of_sender[relay->sender] = places[i];
        if (i >= running && chain->height - relay->block > departure->longest_delay) {
            departure->longest_delay = (unsigned)(chain->height - relay->block);
        }
    }
}

static void take_arranged(Chain *chain, Pendings *pending, Pendings *due,
                          const Arrangement *arrangement) {
    Assembly *assembly = chain->assembly;
    size_t running = order_places(assembly, pending->count, arrangement);
    const uint32_t *places = assembly->places.items;
    note_departure(chain, pending, running);
    for (size_t i = 0; i < running; i++) {
        vec_push(due, pending->items[places[i]]);
    }
    for (size_t i = running; i < pending->count; i++) {
        pending->items[i - running] = pending->items[places[i]];
    }
    pending->count -= running;
}

static void list_relays(Txs *txs, const Pendings *relays) {
    txs->count = 0;
    for (size_t i = 0; i < relays->count; i++) {
        vec_push(txs, relays->items[i].tx);
    }
}

static bool take_due(Chain *chain, Component c, const BlockSchedule *schedule) {
    Assembly *assembly = chain->assembly;
    Pendings *pending = &chain->pending[c];
    Pendings *due = &assembly->lanes[c].due;
    if (!lockstep_compare_mempool(chain->lockstep, c)) {
        return false;
    }
    const Arrangement *arrangement = arrangement_for(schedule, c);
    if (arrangement) {
        take_arranged(chain, pending, due, arrangement);
    } else {
        Pendings none = *due;
        *due = *pending;
        *pending = none;
    }
    list_relays(&assembly->txs, pending);
    lockstep_set_mempool(chain->lockstep, c, 0, assembly->txs.items, assembly->txs.count);
    return true;
}

static Program program_for(Chain *chain, const Lane *lane) {
    enum { CALLS_AHEAD = 8 };
    Assembly *assembly = chain->assembly;
    list_relays(&assembly->txs, &lane->due);
    for (size_t i = 0; i < lane->calls.count; i++) {
        if (i + CALLS_AHEAD < lane->calls.count) {
            const Call *later = lane->calls.items[i + CALLS_AHEAD];
            tx_prefetch(chain->lockstep->pool, later->function, later->from, later->arguments);
        }
        vec_push(&assembly->txs, call_transaction(chain->lockstep->pool, lane->calls.items[i]));
    }
    return program_of(&assembly->arena, assembly->txs.items, assembly->txs.count);
}

/* The schedule's turns, and then round after round of the engines that still have work. */
static void plan_turns(Assembly *assembly, unsigned engines, const BlockSchedule *schedule) {
    size_t *left = assembly->by_component;
    assembly->turns.count = assembly->places.count = 0;
    for (Component i = components_from(&assembly->busy, 1); i != NO_COMPONENT;
         i = components_from(&assembly->busy, i + 1)) {
        left[i] = program_length(&assembly->programs[i]);
        vec_push(&assembly->places, i);
    }
    for (size_t k = 0; schedule && k < schedule->turns.count; k++) {
        Component i = schedule->turns.items[k];
        if (i != GLOBAL && i <= engines && components_have(&assembly->busy, i) && left[i] > 0) {
            left[i]--;
            vec_push(&assembly->turns, i);
        }
    }
    while (assembly->places.count > 0) {
        size_t busy = 0;
        for (size_t k = 0; k < assembly->places.count; k++) {
            Component i = assembly->places.items[k];
            if (left[i] > 0) {
                left[i]--;
                vec_push(&assembly->turns, i);
                assembly->places.items[busy++] = i;
            }
        }
        assembly->places.count = busy;
    }
}

static void empty_lanes(Assembly *assembly) {
    for (Component c = components_from(&assembly->busy, GLOBAL); c != NO_COMPONENT;
         c = components_from(&assembly->busy, c + 1)) {
        Lane *lane = &assembly->lanes[c];
        lane->due.count = lane->calls.count = lane->done = 0;
        assembly->programs[c] = (Program){0};
    }
    components_clear(&assembly->busy);
    arena_reset(&assembly->arena);
}

static bool fill_lanes(Chain *chain, const Call *calls, size_t count,
                       const BlockSchedule *schedule) {
    Assembly *assembly = chain->assembly;
    for (Component c = components_from(&chain->receivers, GLOBAL); c != NO_COMPONENT;
         c = components_from(&chain->receivers, c + 1)) {
        components_add(&assembly->busy, c);
    }
    components_clear(&chain->receivers);
    bool holds = true;
    for (Component c = components_from(&assembly->busy, GLOBAL); c != NO_COMPONENT;
         c = components_from(&assembly->busy, c + 1)) {
        holds = holds && (!chain->pending[c].count || take_due(chain, c, schedule));
        if (chain->pending[c].count) {
            components_add(&chain->receivers, c);
        }
    }
    for (size_t i = 0; i < count; i++) {
        Component c = call_component(&calls[i], chain->subject->engines);
        vec_push(&assembly->lanes[c].calls, &calls[i]);
        components_add(&assembly->busy, c);
    }
    return holds;
}

bool assemble_block(Chain *chain, const Call *calls, size_t count, const BlockSchedule *schedule) {
    Assembly *assembly = chain->assembly;
    empty_lanes(assembly);
    if (!fill_lanes(chain, calls, count, schedule)) {
        return false;
    }
    for (Component c = components_from(&assembly->busy, GLOBAL); c != NO_COMPONENT;
         c = components_from(&assembly->busy, c + 1)) {
        assembly->programs[c] = program_for(chain, &assembly->lanes[c]);
    }
    plan_turns(assembly, chain->subject->engines, schedule);
    assembly->left = lane_left(&assembly->lanes[GLOBAL]) + assembly->turns.count;
    assembly->derivation = (Derivation){0};
    lockstep_load(chain->lockstep, assembly->programs, &assembly->busy);
    return lockstep_begin_block(chain->lockstep);
}

void assembly_post(Chain *chain, const Transaction *cause) {
    const Step *step = &chain->lockstep->step;
    Lane *lane = &chain->assembly->lanes[step->component];
    for (size_t i = 0; i < step->label->count; i++) {
        const Sent *sent = &step->label->items[i];
        Pending relay = {sent->tx,        cause->number, chain->height,
                         step->component, (uint32_t)i,   transaction_origin(cause)};
        vec_push(&lane->posted, (Posted){.relay = relay, .to = sent->to});
    }
    chain->outstanding += step->received->count;
}

/* Keeps the first in the default order, so that which survives does not depend on the turns. */
static void merge_equal_relays(Assembly *assembly, Pendings *pending) {
    size_t kept = 0;
    assembly->stamp++;
    for (size_t i = 0; i < pending->count; i++) {
        uint32_t id = pending->items[i].tx->id;
        while (assembly->seen.count <= id) {
            vec_push(&assembly->seen, 0);
        }
        if (assembly->seen.items[id] != assembly->stamp) {
            assembly->seen.items[id] = assembly->stamp;
            pending->items[kept++] = pending->items[i];
        }
    }
    pending->count = kept;
}

void assembly_deliver(Chain *chain) {
    Assembly *assembly = chain->assembly;
    for (Component sender = components_from(&assembly->busy, GLOBAL); sender != NO_COMPONENT;
         sender = components_from(&assembly->busy, sender + 1)) {
        Lane *lane = &assembly->lanes[sender];
        for (size_t i = 0; i < lane->posted.count; i++) {
            const Posted *posted = &lane->posted.items[i];
            if (!posted->ran) {
                vec_push(&chain->pending[posted->to], posted->relay);
                components_add(&chain->receivers, posted->to);
            }
        }
        lane->posted.count = 0;
    }
    if (!reading_merges(chain->subject->reading)) {
        return;
    }
    for (Component c = components_from(&chain->receivers, GLOBAL); c != NO_COMPONENT;
         c = components_from(&chain->receivers, c + 1)) {
        merge_equal_relays(assembly, &chain->pending[c]);
    }
}
