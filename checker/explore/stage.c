/* Compares two states piece by piece, and writes the difference to both semantics. */
#include "checker/explore/stage.h"

enum { CACHED_DIFFERENCE_BITS = 9 };

typedef struct StoreDifference {
    Snapshot from, to;
    size_t count;
    Change changes[3];
} StoreDifference;

enum { PROGRAM_BYTES = 1 << 20 }; /* in an arena before the other takes over */

Stage stage_for(const Space *space, Lockstep *lockstep, const State *start) {
    Stage stage = {.space = space,
                   .lockstep = lockstep,
                   .shown = state_create(space),
                   .differences = allocate(1 << CACHED_DIFFERENCE_BITS, sizeof(StoreDifference)),
                   .programs = allocate(space->engines + 1, sizeof(Program))};
    state_copy(space, stage.shown, start);
    return stage;
}

void stage_free(Stage *stage) {
    free(stage->shown);
    free(stage->programs);
    free(stage->differences);
    arena_free(&stage->arenas[0]);
    arena_free(&stage->arenas[1]);
    vec_free(&stage->changes);
    vec_free(&stage->txs);
}

static void put_changes(Stage *stage, Component component, const Change *changes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        lockstep_put(stage->lockstep, component, changes[i].cell, &changes[i].now);
    }
}

/* An engine goes between the same two snapshots in many states of the others. */
static void show_store(Stage *stage, Component component, Snapshot from, Snapshot to) {
    uint32_t mixed = (from * 0x9e3779b1U + to) * 0x85ebca6bU;
    StoreDifference *known = &stage->differences[mixed >> (32 - CACHED_DIFFERENCE_BITS)];
    if (known->from == from && known->to == to) {
        put_changes(stage, component, known->changes, known->count);
        return;
    }
    Changes *changes = &stage->changes;
    changes->count = 0;
    snapshot_difference(&stage->space->snapshots, from, to, changes);
    put_changes(stage, component, changes->items, changes->count);
    if (changes->count > 0 && changes->count <= COUNT_OF(known->changes)) {
        *known = (StoreDifference){from, to, changes->count, {{0}}};
        memcpy(known->changes, changes->items, changes->count * sizeof(Change));
    }
}

static void list_relay(Stage *stage, Waiting relay) {
    vec_push(&stage->txs, tx_with_id(stage->space->pool, relay.tx));
}

static void show_mempool(Stage *stage, Component component, Id from, Id to) {
    Queue old = space_queue(stage->space, from);
    Queue now = space_queue(stage->space, to);
    size_t keep = 0;
    while (keep < old.count && keep < now.count && old.items[keep].tx == now.items[keep].tx) {
        keep++;
    }
    stage->txs.count = 0;
    for (size_t i = keep; i < now.count; i++) {
        list_relay(stage, now.items[i]);
    }
    lockstep_set_mempool(stage->lockstep, component, keep, stage->txs.items, stage->txs.count);
}

static void show_mempools(Stage *stage, const State *state) {
    const Space *space = stage->space;
    for (Component component = GLOBAL; component <= space->engines; component++) {
        Id from = stage->begun ? state_mempool(space, stage->shown, component) : NO_RELAYS;
        Id to = state_mempool(space, state, component);
        if (from != to || !stage->begun) {
            show_mempool(stage, component, from, to);
        }
    }
}

static Program program_for(Stage *stage, const State *state, Component component, uint32_t head) {
    Part part = state_part(stage->space, state, component);
    const Share *share = state_share(stage->space, state, component);
    size_t calls = share->calls.count - part.calls_run;
    if (part.due == NO_RELAYS) {
        return program_slice(&share->program, part.calls_run, calls);
    }
    Queue due = space_queue(stage->space, part.due);
    stage->txs.count = 0;
    list_relay(stage, due.items[head]);
    for (size_t i = 0; i < due.count; i++) {
        if (i != head) {
            list_relay(stage, due.items[i]);
        }
    }
    for (size_t i = part.calls_run; i < share->calls.count; i++) {
        vec_push(&stage->txs, program_at(&share->program, i));
    }
    return program_of(&stage->arenas[0], stage->txs.items, stage->txs.count);
}

static uint32_t head_of(const Choice heads[2], Component component) {
    return (heads[0].component == component ? heads[0].place : 0) +
           (heads[1].component == component ? heads[1].place : 0);
}

/* The lockstep still points into the full arena, so it is the other that is emptied. */
static bool change_arenas(Stage *stage) {
    if (stage->arenas[0].total < PROGRAM_BYTES) {
        return false;
    }
    arena_free(&stage->arenas[1]);
    stage->arenas[1] = stage->arenas[0];
    stage->arenas[0] = (Arena){0};
    return true;
}

static void show_parts(Stage *stage, const State *state, const Choice heads[2]) {
    const Space *space = stage->space;
    bool afresh = change_arenas(stage) || !stage->begun || state->moment != stage->shown->moment;
    components_clear(&stage->changed);
    for (Component component = GLOBAL; component <= space->engines; component++) {
        bool differs = state->parts[component] != stage->shown->parts[component];
        if (differs) {
            show_store(stage, component, state_part(space, stage->shown, component).store,
                       state_part(space, state, component).store);
        }
        uint32_t head = head_of(heads, component);
        if (afresh || differs || head != head_of(stage->heads, component)) {
            stage->programs[component] = program_for(stage, state, component, head);
            components_add(&stage->changed, component);
        }
    }
    lockstep_load(stage->lockstep, stage->programs, &stage->changed);
}

bool stage_show(Stage *stage, const State *state, const Choice *choices, size_t count) {
    Choice heads[2] = {0};
    for (size_t i = 0; i < count; i++) {
        if (choices[i].place != NEXT_CALL && choices[i].place != 0) {
            heads[i] = choices[i];
        }
    }
    if (stage->begun && memcmp(heads, stage->heads, sizeof heads) == 0 &&
        memcmp(state, stage->shown, stage->space->width * sizeof(uint32_t)) == 0) {
        return true;
    }
    bool new_block = !stage->begun || state->moment != stage->shown->moment;
    if (new_block) {
        lockstep_set_height(stage->lockstep, state_moment(stage->space, state).height);
    }
    if (!stage->begun || state->mempools != stage->shown->mempools) {
        show_mempools(stage, state);
    }
    show_parts(stage, state, heads);
    state_copy(stage->space, stage->shown, state);
    memcpy(stage->heads, heads, sizeof heads);
    stage->begun = true;
    return new_block ? lockstep_begin_block(stage->lockstep) : lockstep_same_steps(stage->lockstep);
}
