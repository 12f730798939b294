/* A witness keeps the calls that its trail runs, in their blocks, and drops the rest. */
#include "checker/explore/witness.h"

#include "checker/explore/itinerary.h"
#include "checker/explore/simplify.h"

typedef VEC(const Call *) Calls;

/* How many calls of a component have been used, as a phase and a place in it. */
typedef struct {
    size_t phase, used;
} Cursor;

static const Call *next_call(const Plan *plan, Component component, Cursor *cursor) {
    while (cursor->used == plan->phases.items[cursor->phase].shares[component].calls.count) {
        *cursor = (Cursor){cursor->phase + 1, 0};
    }
    return plan->phases.items[cursor->phase].shares[component].calls.items[cursor->used++];
}

/* The calls of one block lie in one array. */
static int as_listed(const void *a, const void *b) {
    const Call *first = *(const Call *const *)a;
    const Call *second = *(const Call *const *)b;
    return (first > second) - (first < second);
}

static Action block_of(Arena *arena, Calls *calls, bool with_expectations) {
    Call *copies = arena_allocate(arena, calls->count, sizeof *copies);
    if (calls->count > 0) {
        qsort((void *)calls->items, calls->count, sizeof *calls->items, as_listed);
    }
    for (size_t i = 0; i < calls->count; i++) {
        copies[i] = *calls->items[i];
        copies[i].expected = with_expectations ? copies[i].expected : NULL;
    }
    return (Action){.kind = ACTION_BLOCK, .calls = {copies, calls->count}};
}

static void list_whole_block(const Phase *phase, unsigned engines, Calls *out) {
    out->count = 0;
    for (Component component = GLOBAL; component <= engines; component++) {
        for (size_t i = 0; i < phase->shares[component].calls.count; i++) {
            vec_push(out, phase->shares[component].calls.items[i]);
        }
    }
}

static void set_blocks(Arena *arena, const Search *search, const Sighting *sighting,
                       const Itinerary *itinerary, Case *witness) {
    size_t heights = itinerary->count ? itinerary->items[itinerary->count - 1].height : 0;
    Action *blocks = arena_allocate(arena, heights, sizeof *blocks);
    Cursor *cursors = allocate(witness->engines + 1, sizeof *cursors);
    Calls calls = {0};
    witness->actions.items = blocks;
    witness->actions.count = 0;
    for (size_t height = 1, next = 0; height <= heights; height++) {
        calls.count = 0;
        for (; next < itinerary->count && itinerary->items[next].height == height; next++) {
            Choice choice = itinerary->items[next].move.choice;
            if (choice.place == NEXT_CALL) {
                vec_push(&calls, next_call(&search->space.plan, choice.component,
                                           &cursors[choice.component]));
            }
        }
        if (height == heights && sighting->whole_block) {
            list_whole_block(sighting->whole_block, witness->engines, &calls);
        }
        blocks[height - 1] = block_of(arena, &calls, sighting == &search->expectation);
        witness->actions.count = calls.count > 0 ? height : witness->actions.count;
    }
    vec_free(&calls);
    free(cursors);
}

static Case outline(const Search *search, const Sighting *sighting) {
    Case witness = *search->subject;
    witness.kind = CASE_SCENARIO;
    witness.schedule = (Schedule){0};
    witness.other_schedule = NULL;
    witness.expect.violates.count = 0;
    if (sighting != &search->expectation || !sighting->at_the_end) {
        witness.expect = (Expectation){0};
    }
    return witness;
}

Case witness_of(Arena *arena, const Search *search, const Sighting *sighting,
                const char *property) {
    const Space *space = &search->space;
    Case witness = outline(search, sighting);
    if (sighting->by_default) {
        return witness;
    }
    Itinerary itinerary = itinerary_of(search, &sighting->trail, &sighting->loop);
    set_blocks(arena, search, sighting, &itinerary, &witness);
    witness.schedule =
        itinerary_schedule(arena, space, &witness, &itinerary, !sighting->at_the_end);
    vec_free(&itinerary);

    Schedule *other = NULL;
    if (sighting->other.count > 0) {
        itinerary = itinerary_of(search, &sighting->other, &sighting->loop);
        other = arena_new(arena, Schedule);
        *other = itinerary_schedule(arena, space, &witness, &itinerary, false);
        witness.other_schedule = other;
        vec_free(&itinerary);
    }
    Goal goal = {property, sighting->at_the_end ? UINT64_MAX : sighting->trail.count,
                 space->freedom};
    simplify_schedule(arena, &witness, &witness.schedule, goal);
    if (other) {
        simplify_schedule(arena, &witness, other, goal);
    }
    return witness;
}
