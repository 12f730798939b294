/* Edits sequences, and turns them into cases and back. */
#include "checker/fuzz/contracts/sequence.h"

#include <string.h>

#include "lang/base/limits.h"

void sequence_copy(Sequence *into, const Sequence *from, size_t count) {
    vec_reserve(&into->moves, count);
    if (count) {
        memcpy(into->moves.items, from->moves.items, count * sizeof(Move));
    }
    into->moves.count = count;
    into->deployment = from->deployment;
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

static uint64_t gaps_added(uint64_t a, uint64_t b) {
    if (a == GAP_SETTLE || b == GAP_SETTLE) {
        return GAP_SETTLE;
    }
    return a < MAX_WAIT && b < MAX_WAIT - a ? a + b : MAX_WAIT;
}

void sequence_remove(Sequence *sequence, size_t first, size_t count, bool keep_timing) {
    Move *moves = sequence->moves.items;
    size_t next = first + count;
    for (size_t i = first; keep_timing && next < sequence->moves.count && i < next; i++) {
        moves[next].gap = gaps_added(moves[next].gap, moves[i].gap);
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
    sequence->deployment.fate = changed_fate(sequence->deployment.fate, keep, add);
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
    for (size_t i = 0; i < sequence->moves.count; i++) {
        const Move *move = &sequence->moves.items[i];
        calls[i] = move_call(move);
        if (calls[i].runs_at) {
            calls[i].runs_at = arena_copy(arena, &move->scope, 1, sizeof move->scope);
        }
        uint64_t empty = i > 0 && move->gap ? move->gap - 1 : move->gap;
        if (empty) {
            vec_push(&blocks, empty == 1 ? (Action){.kind = ACTION_BLOCK}
                                         : (Action){ACTION_WAIT, .blocks = empty});
        }
        if (i == 0 || move->gap) {
            vec_push(&blocks, (Action){.kind = ACTION_BLOCK, .calls = {calls + i, 0}});
        }
        blocks.items[blocks.count - 1].calls.count++;
    }
    Case made = *base;
    if (sequence->deployment.call.function) {
        made.deployment = sequence->deployment.call;
    }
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
    uint64_t gap = 0;
    for (size_t i = 0; i < subject->actions.count; i++) {
        const Action *action = &subject->actions.items[i];
        if (action->kind == ACTION_SETTLE || action->kind == ACTION_WAIT) {
            gap = gaps_added(gap, action->kind == ACTION_WAIT ? action->blocks : GAP_SETTLE);
        }
        if (action->kind != ACTION_BLOCK) {
            continue;
        }
        if (out->moves.count + action->calls.count > MAX_MOVES) {
            vec_free(&out->moves);
            return false;
        }
        for (size_t k = 0; k < action->calls.count; k++) {
            const Call *call = &action->calls.items[k];
            Move move = {*call, gap, .elsewhere = call->runs_at != NULL, .scope = call_scope(call)};
            move.call.expected = NULL;
            vec_push(&out->moves, move);
            gap = 0;
        }
        gap = gaps_added(gap, 1);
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
        block->early.items =
            arena_copy(arena, block->early.items, block->early.count, sizeof(EarlyRun));
    }
    return (Schedule){blocks, schedule.count};
}
