#include "checker/chain/schedule.h"

static int by_block(const void *height, const void *block) {
    uint64_t left = *(const uint64_t *)height;
    uint64_t right = ((const BlockSchedule *)block)->block;
    return (left > right) - (left < right);
}

static const BlockSchedule *follow(const void *fixed, void *self, const Chain *chain,
                                   size_t calls) {
    (void)self;
    (void)calls;
    const Schedule *schedule = fixed;
    return schedule->count == 0 ? NULL
                                : bsearch(&chain->height, schedule->items, schedule->count,
                                          sizeof *schedule->items, by_block);
}

Scheduler schedule_following(const Schedule *schedule) {
    return (Scheduler){.fixed = schedule, .next = follow};
}

/* Splits the places between `run` and `hold`, each in rising order. Returns how many are held. */
static size_t draw_holds(Drawing *drawing, const Chain *chain, const Pendings *pending,
                         uint32_t *run, uint32_t *hold) {
    bool blocked[MAX_ENGINES + 1];
    for (Component c = GLOBAL; c <= chain->subject->engines; c++) {
        blocked[c] = false;
    }
    size_t held = 0;
    for (uint32_t place = 0; place < pending->count; place++) {
        const Pending *relay = &pending->items[place];
        if (blocked[relay->sender] || (chain->height - relay->block <= drawing->freedom.delay &&
                                       random_percent(&drawing->random, drawing->hold_percent))) {
            blocked[relay->sender] = drawing->freedom.order == ORDER_FIFO;
            hold[held++] = place;
        } else {
            run[place - held] = place;
        }
    }
    return held;
}

/* Each sender keeps the turns that the shuffle gave it, and fills them in its own order. */
static void restore_fifo(const Chain *chain, const Pendings *pending, const uint32_t *sorted,
                         uint32_t *shuffled, size_t count) {
    uint32_t next[MAX_ENGINES + 1];
    for (Component c = GLOBAL; c <= chain->subject->engines; c++) {
        next[c] = 0;
    }
    for (size_t i = 0; i < count; i++) {
        Component sender = pending->items[shuffled[i]].sender;
        while (pending->items[sorted[next[sender]]].sender != sender) {
            next[sender]++;
        }
        shuffled[i] = sorted[next[sender]++];
    }
}

/* Leaves out the rising tail, which is the default. */
static void draw_order(Drawing *drawing, const Chain *chain, const Pendings *pending,
                       const uint32_t *run, size_t count, Arrangement *out) {
    uint32_t *order = arena_copy(drawing->arena, run, count, sizeof *run);
    for (size_t i = count - 1; i > 0; i--) {
        size_t other = random_below(&drawing->random, i + 1);
        uint32_t place = order[i];
        order[i] = order[other];
        order[other] = place;
    }
    if (drawing->freedom.order == ORDER_FIFO) {
        restore_fifo(chain, pending, run, order, count);
    }
    size_t listed = count - 1;
    while (listed > 0 && order[listed - 1] < order[listed]) {
        listed--;
    }
    out->first.items = order;
    out->first.count = listed;
}

static bool draw_arrangement(Drawing *drawing, const Chain *chain, Component c, Arrangement *out) {
    const Pendings *pending = &chain->pending[c];
    if (pending->count == 0) {
        return false;
    }
    uint32_t *run = arena_allocate(drawing->arena, 2 * pending->count, sizeof *run);
    uint32_t *hold = run + pending->count;
    size_t held = draw_holds(drawing, chain, pending, run, hold);
    *out = (Arrangement){.component = c, .hold = {hold, held}};
    if (pending->count - held > 1 && random_percent(&drawing->random, drawing->reorder_percent)) {
        draw_order(drawing, chain, pending, run, pending->count - held, out);
    }
    return out->first.count || out->hold.count;
}

static void draw_turns(Drawing *drawing, const Chain *chain, size_t calls, BlockSchedule *out) {
    unsigned engines = chain->subject->engines;
    size_t count = calls + chain->outstanding - chain->pending[GLOBAL].count;
    if (engines < 2 || count < 2 || !random_percent(&drawing->random, drawing->turns_percent)) {
        return;
    }
    Component *turns = arena_allocate(drawing->arena, count, sizeof *turns);
    for (size_t i = 0; i < count; i++) {
        turns[i] = 1 + (Component)random_below(&drawing->random, engines);
    }
    out->turns.items = turns;
    out->turns.count = count;
}

static const BlockSchedule *draw(const void *fixed, void *self, const Chain *chain, size_t calls) {
    (void)fixed;
    Drawing *drawing = self;
    unsigned engines = chain->subject->engines;
    BlockSchedule block = {.block = chain->height};
    Arrangement *arrangements = NULL;
    for (Component c = GLOBAL; c <= engines; c++) {
        Arrangement arrangement;
        if (draw_arrangement(drawing, chain, c, &arrangement)) {
            if (!arrangements) {
                arrangements =
                    arena_allocate(drawing->arena, engines + 1 - c, sizeof *arrangements);
            }
            arrangements[block.arrangements.count++] = arrangement;
        }
    }
    block.arrangements.items = arrangements;
    draw_turns(drawing, chain, calls, &block);
    if (block.arrangements.count == 0 && block.turns.count == 0) {
        return NULL;
    }
    vec_push(&drawing->drawn, block);
    return &drawing->drawn.items[drawing->drawn.count - 1];
}

Scheduler schedule_drawing(Drawing *drawing) {
    return (Scheduler){.self = drawing, .next = draw, .freedom = &drawing->freedom};
}
