/* A witness keeps the calls that its trail runs, in their blocks, and drops the rest. */
#include "checker/explore/witness.h"

#include "checker/explore/itinerary.h"
#include "checker/explore/simplify.h"
#include "lang/base/limits.h"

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

typedef VEC(Action) Actions;

static void add_empty_blocks(Actions *actions, uint64_t blocks) {
    if (blocks == 1) {
        vec_push(actions, (Action){.kind = ACTION_BLOCK});
        return;
    }
    for (uint64_t part = 0; blocks > 0; blocks -= part) {
        part = blocks < MAX_WAIT ? blocks : MAX_WAIT;
        vec_push(actions, (Action){.kind = ACTION_WAIT, .blocks = part});
    }
}

/* Lists the calls of the block that begins at `next`, and returns where the one after it begins. */
static size_t list_block(const Plan *plan, const Itinerary *itinerary, size_t next, Cursor *cursors,
                         Calls *out) {
    uint64_t height = itinerary->items[next].height;
    out->count = 0;
    for (; next < itinerary->count && itinerary->items[next].height == height; next++) {
        Choice choice = itinerary->items[next].move.choice;
        if (choice.place == NEXT_CALL) {
            vec_push(out, next_call(plan, choice.component, &cursors[choice.component]));
        }
    }
    return next;
}

static void list_actions(Arena *arena, const Search *search, const Sighting *sighting,
                         const Itinerary *itinerary, Actions *out) {
    unsigned engines = search->space.engines;
    Cursor *cursors = allocate(engines + 1, sizeof *cursors);
    Calls calls = {0};
    uint64_t listed = 0;
    uint64_t height = 0;
    for (size_t next = 0; next < itinerary->count;) {
        height = itinerary->items[next].height;
        next = list_block(&search->space.plan, itinerary, next, cursors, &calls);
        if (next == itinerary->count && sighting->whole_block) {
            list_whole_block(sighting->whole_block, engines, &calls);
        }
        if (calls.count > 0) {
            add_empty_blocks(out, height - listed - 1);
            vec_push(out, block_of(arena, &calls, claim_is_expectation(sighting->claim)));
            listed = height;
        }
    }
    /* Settling runs the last relays, unless they take so long that it would give up. */
    if (height - listed > MAX_SETTLING_BLOCKS) {
        add_empty_blocks(out, height - listed);
    }
    vec_free(&calls);
    free(cursors);
}

/* For a whole run. Two of them can share these, though a settling takes longer in one. */
static void copy_actions(Arena *arena, const Search *search, const Sighting *sighting,
                         Actions *out) {
    Calls calls = {0};
    for (size_t i = 0; i < search->subject->actions.count; i++) {
        const Action *action = &search->subject->actions.items[i];
        if (action->kind == ACTION_BLOCK) {
            for (calls.count = 0; calls.count < action->calls.count;) {
                const Call *call = &action->calls.items[calls.count];
                vec_push(&calls, call);
            }
            vec_push(out, block_of(arena, &calls, claim_is_expectation(sighting->claim)));
        } else if (action->kind == ACTION_WAIT || action->kind == ACTION_SETTLE) {
            vec_push(out, *action);
        }
    }
    vec_free(&calls);
}

static void set_actions(Arena *arena, const Search *search, const Sighting *sighting,
                        const Itinerary *itinerary, Case *witness) {
    Actions actions = {0};
    if (sighting->at_the_end) {
        copy_actions(arena, search, sighting, &actions);
    } else {
        list_actions(arena, search, sighting, itinerary, &actions);
    }
    witness->actions.items = arena_copy(arena, actions.items, actions.count, sizeof(Action));
    witness->actions.count = actions.count;
    vec_free(&actions);
}

static Case outline(const Search *search, const Sighting *sighting) {
    Case witness = *search->subject;
    witness.kind = CASE_SCENARIO;
    witness.schedule = (Schedule){0};
    witness.other_schedule = NULL;
    witness.expect.violates.count = 0;
    if (!claim_is_expectation(sighting->claim) || !sighting->at_the_end) {
        witness.expect = (Expectation){0};
    }
    return witness;
}

Case witness_of(Arena *arena, const Search *search, const Sighting *sighting) {
    const Space *space = &search->space;
    Case witness = outline(search, sighting);
    if (sighting->by_default) {
        return witness;
    }
    Itinerary itinerary = itinerary_of(search, &sighting->trail, &sighting->loop);
    set_actions(arena, search, sighting, &itinerary, &witness);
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
    Goal goal = {sighting->claim.name, sighting->claim.site,
                 sighting->at_the_end ? UINT64_MAX : sighting->trail.count, space->freedom};
    simplify_schedule(arena, &witness, &witness.schedule, goal);
    if (other) {
        simplify_schedule(arena, &witness, other, goal);
    }
    return witness;
}
