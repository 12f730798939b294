/* Edits sequences, and turns them into cases and back. */
#include "checker/fuzz/contracts/sequence.h"

#include <string.h>

void sequence_copy(Sequence *into, const Sequence *from, size_t count) {
    vec_reserve(&into->moves, count);
    if (count) {
        memcpy(into->moves.items, from->moves.items, count * sizeof(Move));
    }
    into->moves.count = count;
    into->opening = from->opening;
    into->turns = from->turns;
    into->wishes = from->wishes;
}

void sequence_insert(Sequence *sequence, size_t place, Move move) {
    if (sequence->moves.count < MAX_MOVES) {
        vec_push(&sequence->moves, move);
        Move *at = &sequence->moves.items[place];
        memmove(at + 1, at, (sequence->moves.count - 1 - place) * sizeof move);
        *at = move;
    }
}

void sequence_remove(Sequence *sequence, size_t first, size_t count, bool keep_timing) {
    Move *moves = sequence->moves.items;
    size_t next = first + count;
    for (size_t i = first; keep_timing && next < sequence->moves.count && i < next; i++) {
        uint32_t gap = moves[next].gap + moves[i].gap;
        moves[next].gap = gap < GAP_SETTLE ? gap : GAP_SETTLE;
    }
    memmove(moves + first, moves + next, (sequence->moves.count - next) * sizeof(Move));
    sequence->moves.count -= count;
}

static uint32_t changed_fate(uint32_t fate, uint32_t keep, uint32_t add) {
    fate = (fate & keep) | add;
    return fate & FATE_FLAGS ? fate : 0;
}

void sequence_set_fates(Sequence *sequence, uint32_t keep, uint32_t add) {
    for (size_t i = 0; i < sequence->moves.count; i++) {
        sequence->moves.items[i].fate = changed_fate(sequence->moves.items[i].fate, keep, add);
    }
    sequence->opening = changed_fate(sequence->opening, keep, add);
    sequence->wishes = (Schedule){0};
}

static void *joined(Arena *arena, const void *first, size_t first_count, const void *second,
                    size_t second_count, size_t size) {
    char *items = arena_allocate(arena, first_count + second_count, size);
    if (first_count) {
        memcpy(items, first, first_count * size);
    }
    if (second_count) {
        memcpy(items + first_count * size, second, second_count * size);
    }
    return items;
}

Case sequence_as_case(Arena *arena, const Case *base, const Sequence *sequence, Schedule schedule) {
    Call *calls = arena_allocate(arena, sequence->moves.count, sizeof *calls);
    VEC(Action) blocks = {0};
    if (sequence->moves.count) {
        vec_push(&blocks, (Action){.kind = ACTION_BLOCK, .calls = {calls, 0}});
    }
    for (size_t i = 0; i < sequence->moves.count; i++) {
        calls[i] = sequence->moves.items[i].call;
        for (uint32_t added = 0; added < sequence->moves.items[i].gap; added++) {
            vec_push(&blocks, (Action){.kind = ACTION_BLOCK, .calls = {calls + i, 0}});
        }
        blocks.items[blocks.count - 1].calls.count++;
    }
    Case made = *base;
    made.actions.items = joined(arena, base->actions.items, base->actions.count, blocks.items,
                                blocks.count, sizeof(Action));
    made.actions.count += blocks.count;
    made.schedule.items = joined(arena, base->schedule.items, base->schedule.count, schedule.items,
                                 schedule.count, sizeof(BlockSchedule));
    made.schedule.count += schedule.count;
    vec_free(&blocks);
    return made;
}

bool sequence_from_case(const Case *subject, Sequence *out) {
    *out = (Sequence){.wishes = subject->schedule};
    uint32_t gap = 0;
    bool settle = false;
    for (size_t i = 0; i < subject->actions.count; i++) {
        const Action *action = &subject->actions.items[i];
        settle |= action->kind == ACTION_SETTLE;
        if (action->kind != ACTION_BLOCK) {
            continue;
        }
        if (gap > MAX_GAP || out->moves.count + action->calls.count > MAX_MOVES) {
            vec_free(&out->moves);
            return false;
        }
        for (size_t k = 0; k < action->calls.count; k++) {
            Move move = {.call = action->calls.items[k], .gap = settle ? GAP_SETTLE : gap};
            move.call.expected = NULL;
            vec_push(&out->moves, move);
            gap = 0;
            settle = false;
        }
        gap++;
    }
    return true;
}

Schedule schedule_copy(Arena *arena, Schedule schedule) {
    BlockSchedule *blocks = arena_copy(arena, schedule.items, schedule.count, sizeof *blocks);
    for (BlockSchedule *block = blocks; block < blocks + schedule.count; block++) {
        size_t count = block->arrangements.count;
        Arrangement *copies = arena_copy(arena, block->arrangements.items, count, sizeof *copies);
        for (Arrangement *copy = copies; copy < copies + count; copy++) {
            copy->first.items =
                arena_copy(arena, copy->first.items, copy->first.count, sizeof(uint32_t));
            copy->hold.items =
                arena_copy(arena, copy->hold.items, copy->hold.count, sizeof(uint32_t));
        }
        block->arrangements.items = copies;
        block->turns.items =
            arena_copy(arena, block->turns.items, block->turns.count, sizeof(Component));
    }
    return (Schedule){blocks, schedule.count};
}
