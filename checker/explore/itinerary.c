/* A schedule names relays by their places in the chain's default order, so it is found by running
 * the chain and looking each move's relay up among those pending. */
#include "checker/explore/itinerary.h"

#include "checker/chain/early.h"
#include "checker/explore/simplify.h"
#include "lang/base/limits.h"

static void place_moves(const Trail *trail, uint64_t *height, Itinerary *out) {
    for (size_t i = 0; i < trail->count; i++) {
        *height += trail->items[i].before;
        vec_push(out, (Placed){trail->items[i], *height});
        *height += trail->items[i].after;
    }
}

Itinerary itinerary_of(const Search *search, const Trail *trail, const Trail *loop) {
    Itinerary itinerary = {0};
    uint64_t height = search->opening.blocks;
    place_moves(trail, &height, &itinerary);
    for (uint64_t end = height + MAX_SETTLING_BLOCKS; loop->count > 0 && height <= end;) {
        place_moves(loop, &height, &itinerary);
    }
    return itinerary;
}

typedef LIST(const Placed) Block;

typedef struct {
    Arena *arena;
    const Space *space;
    const Itinerary *itinerary;
    bool in_mid_block;
    size_t next; /* the first move of the coming block */
    VEC(BlockSchedule) blocks;
    BlockSchedule none;
    Block running;
    EarlyRun *early; /* room for those of the running block */
} Recorder;

/* The two come from different pools. */
static bool is_relay_of(const Space *space, const Move *move, const Pending *pending) {
    const Tx *tx = tx_with_id(space->pool, move->tx);
    return (!space->keeps_initiators ||
            word_equal(tx_sender(pending->origin), space_initiator(space, move->initiator))) &&
           tx->function == pending->tx->function && tx->size == pending->tx->size &&
           memcmp(tx->bytes, pending->tx->bytes, tx->size) == 0 &&
           (space->freedom.order == ORDER_ANY || pending->sender == move->sender);
}

/* Whether the component can run no more relays after these moves. */
static bool relays_are_over(Block block, Component component) {
    for (size_t i = 0; i < block.count; i++) {
        const Move *move = &block.items[i].move;
        if (move->choice.component == component ? move_is_call(move) : component == GLOBAL) {
            return true;
        }
    }
    return false;
}

/* Drops the last places as long as the default order would put them there anyway. */
static size_t needed_of(const uint32_t *first, size_t count, const bool *taken, size_t places,
                        bool rest_waits) {
    size_t least_later = 0;
    while (least_later < places && (rest_waits || taken[least_later])) {
        least_later++;
    }
    while (count > 0 && first[count - 1] < least_later) {
        least_later = first[--count];
    }
    return count;
}

static Arrangement arrange(Recorder *recorder, Block block, Component component,
                           const Pendings *pending, bool rest_waits) {
    uint32_t *first = arena_allocate(recorder->arena, pending->count, sizeof *first);
    bool *taken = allocate(pending->count, sizeof *taken);
    size_t count = 0;
    for (size_t i = 0; i < block.count; i++) {
        const Move *move = &block.items[i].move;
        if (move->choice.component != component || move_is_call(move) || move->early) {
            continue;
        }
        for (uint32_t place = 0; place < pending->count; place++) {
            if (!taken[place] && is_relay_of(recorder->space, move, &pending->items[place])) {
                taken[place] = true;
                first[count++] = place;
                break;
            }
        }
    }
    uint32_t *hold = first + count;
    size_t held = 0;
    for (uint32_t place = 0; place < pending->count && rest_waits; place++) {
        if (!taken[place]) {
            hold[held++] = place;
        }
    }
    count = needed_of(first, count, taken, pending->count, rest_waits);
    free(taken);
    return (Arrangement){component, {first, count}, {hold, held}};
}

static void add_turns(Arena *arena, Block block, BlockSchedule *schedule) {
    Component *turns = arena_allocate(arena, block.count, sizeof *turns);
    schedule->turns.items = turns;
    for (size_t i = 0; i < block.count; i++) {
        if (block.items[i].move.choice.component != GLOBAL && !block.items[i].move.early) {
            turns[schedule->turns.count++] = block.items[i].move.choice.component;
        }
    }
}

static const BlockSchedule *record(const void *fixed, void *self, const Chain *chain,
                                   size_t calls) {
    (void)fixed;
    (void)calls;
    Recorder *recorder = self;
    const Itinerary *itinerary = recorder->itinerary;
    recorder->running.count = 0;
    if (recorder->next == itinerary->count) {
        return &recorder->none;
    }
    Block block = {itinerary->items + recorder->next, 0};
    size_t early = 0;
    for (; recorder->next < itinerary->count &&
           itinerary->items[recorder->next].height == chain->height;
         recorder->next++) {
        early += block.items[block.count++].move.early;
    }
    bool last = recorder->next == itinerary->count;
    unsigned engines = recorder->space->engines;
    Arrangement *arrangements = arena_allocate(recorder->arena, engines + 1, sizeof *arrangements);
    for (Component component = GLOBAL; component <= engines; component++) {
        bool rest_waits =
            !last || relays_are_over(block, component) || block.items[block.count - 1].move.after;
        arrangements[component] =
            arrange(recorder, block, component, &chain->pending[component], rest_waits);
    }
    BlockSchedule schedule = {.block = chain->height, .arrangements = {arrangements, engines + 1}};
    recorder->running = block;
    schedule.early.items = recorder->early =
        arena_allocate(recorder->arena, early, sizeof(EarlyRun));
    if (early > 0 || (last && recorder->in_mid_block)) {
        add_turns(recorder->arena, block, &schedule);
    }
    vec_push(&recorder->blocks, schedule);
    return &recorder->blocks.items[recorder->blocks.count - 1];
}

static bool record_early(void *self, const Chain *chain, EarlyRun *run) {
    Recorder *recorder = self;
    if (run->after >= recorder->running.count || !recorder->running.items[run->after].move.early) {
        return false;
    }
    const Move *move = &recorder->running.items[run->after].move;
    for (run->from = GLOBAL; run->from <= recorder->space->engines; run->from++) {
        for (run->relay = 0; run->relay < early_sent_count(chain, run->from); run->relay++) {
            const Posted *posted = early_relay(chain, *run);
            if (posted && posted->to == move->choice.component &&
                is_relay_of(recorder->space, move, &posted->relay)) {
                BlockSchedule *schedule = &recorder->blocks.items[recorder->blocks.count - 1];
                recorder->early[schedule->early.count++] = *run;
                return true;
            }
        }
    }
    return false;
}

Schedule itinerary_schedule(Arena *arena, const Space *space, const Case *witness,
                            const Itinerary *itinerary, bool in_mid_block) {
    Recorder recorder = {
        .arena = arena, .space = space, .itinerary = itinerary, .in_mid_block = in_mid_block};
    departure_of_run(witness,
                     &(Scheduler){.self = &recorder, .next = record, .early = record_early});
    size_t count = recorder.blocks.count;
    Schedule schedule = {arena_copy(arena, recorder.blocks.items, count, sizeof(BlockSchedule)),
                         count};
    vec_free(&recorder.blocks);
    return schedule;
}
