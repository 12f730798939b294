/* Between a schedule and the flat list of detours that the shrinker cuts down. */
#include "checker/fuzz/programs/sketch.h"

typedef VEC(Detour) Detours;

static void record_block(Detours *detours, const BlockSchedule *block) {
    for (size_t i = 0; i < block->arrangements.count; i++) {
        const Arrangement *arrangement = &block->arrangements.items[i];
        for (size_t j = 0; j < arrangement->first.count; j++) {
            vec_push(detours, (Detour){block->block, DETOUR_FIRST, arrangement->component,
                                       arrangement->first.items[j]});
        }
        for (size_t j = 0; j < arrangement->hold.count; j++) {
            vec_push(detours, (Detour){block->block, DETOUR_HOLD, arrangement->component,
                                       arrangement->hold.items[j]});
        }
    }
    for (size_t i = 0; i < block->turns.count; i++) {
        vec_push(detours, (Detour){block->block, DETOUR_TURN, block->turns.items[i], 0});
    }
}

void workload_record(Workload *workload, Arena *arena, Schedule schedule) {
    Detours detours = {0};
    for (size_t i = 0; i < schedule.count; i++) {
        record_block(&detours, &schedule.items[i]);
    }
    workload->detours.items = arena_copy(arena, detours.items, detours.count, sizeof(Detour));
    workload->detours.count = detours.count;
    vec_free(&detours);
}

/* The detours are in the order recorded, so each list of the schedule is a run of `numbers`. */
typedef struct {
    BlockSchedule *blocks;
    Arrangement *arrangements;
    uint32_t *numbers;
    Component *turns;
    size_t block_count;
} Grouping;

static void add_to_arrangement(Grouping *grouping, BlockSchedule *block, const Detour *detour) {
    if (block->arrangements.count == 0 ||
        grouping->arrangements[-1].component != detour->component) {
        *grouping->arrangements++ =
            (Arrangement){.component = detour->component, .first = {grouping->numbers, 0}};
        block->arrangements.count++;
    }
    Arrangement *arrangement = grouping->arrangements - 1;
    *grouping->numbers++ = detour->place;
    if (detour->kind == DETOUR_FIRST) {
        arrangement->first.count++;
    } else {
        arrangement->hold.count++;
    }
    arrangement->hold.items = arrangement->first.items + arrangement->first.count;
}

static void add_detour(Grouping *grouping, const Detour *detour) {
    if (grouping->block_count == 0 ||
        grouping->blocks[grouping->block_count - 1].block != detour->block) {
        grouping->blocks[grouping->block_count++] = (BlockSchedule){
            detour->block, {grouping->arrangements, 0}, .turns = {grouping->turns, 0}};
    }
    BlockSchedule *block = &grouping->blocks[grouping->block_count - 1];
    if (detour->kind == DETOUR_TURN) {
        *grouping->turns++ = detour->component;
        block->turns.count++;
    } else {
        add_to_arrangement(grouping, block, detour);
    }
}

Schedule workload_schedule(const Workload *workload, Arena *arena) {
    size_t count = workload->detours.count;
    Grouping grouping = {.blocks = arena_allocate(arena, count, sizeof(BlockSchedule)),
                         .arrangements = arena_allocate(arena, count, sizeof(Arrangement)),
                         .numbers = arena_allocate(arena, count, sizeof(uint32_t)),
                         .turns = arena_allocate(arena, count, sizeof(Component))};
    for (size_t i = 0; i < count; i++) {
        if (workload->detours.items[i].component <= workload->engines) {
            add_detour(&grouping, &workload->detours.items[i]);
        }
    }
    return (Schedule){grouping.blocks, grouping.block_count};
}
