/* Each candidate is replayed, and kept if it still fails in the same way, no later, and within the
 * order and delay that were searched. */
#include "checker/explore/simplify.h"

#include <string.h>

#include "checker/run/run.h"

enum { MOST_REPLAYS = 64 };

typedef struct {
    const Case *witness;
    Schedule *schedule;
    Goal goal;
    unsigned replays;
} Trial;

bool play_scheduled(Chain *chain, const Scheduler *scheduler) {
    for (size_t i = 0; i < chain->subject->actions.count; i++) {
        const Action *action = &chain->subject->actions.items[i];
        if (action->kind == ACTION_BLOCK) {
            chain_block(chain, action->calls.items, action->calls.count, scheduler);
        } else if (action->kind == ACTION_WAIT) {
            chain_wait(chain, action->blocks, scheduler);
        } else if (action->kind == ACTION_SETTLE) {
            chain_settle(chain, scheduler);
        }
    }
    return chain_settle(chain, scheduler);
}

Departure departure_of_run(const Case *witness, const Scheduler *scheduler) {
    Tally tally = {0};
    Chain *chain = chain_create(witness, &(ChainOptions){.tally = &tally});
    play_scheduled(chain, scheduler);
    Departure departure = chain->departure;
    chain_destroy(chain);
    return departure;
}

static bool still_fails(Trial *trial) {
    if (trial->replays++ >= MOST_REPLAYS) {
        return false;
    }
    CaseResult result = case_result_for("");
    run_case(trial->witness, &(RunOptions){0}, &result);
    bool fails = false;
    for (size_t i = 0; i < result.findings.count; i++) {
        const Finding *finding = &result.findings.items[i];
        fails |= strcmp(finding->property, trial->goal.property) == 0 &&
                 (trial->goal.site == NO_SITE || finding->site == trial->goal.site) &&
                 finding->transaction <= trial->goal.within;
    }
    case_result_free(&result);
    Scheduler scheduler = schedule_following(trial->schedule);
    return fails &&
           freedom_allows(trial->goal.freedom, departure_of_run(trial->witness, &scheduler));
}

/* Whether a list of the schedule could be cut to so many items. */
static bool try_cutting(Trial *trial, size_t *count, size_t fewer) {
    size_t before = *count;
    if (before == fewer) {
        return false;
    }
    *count = fewer;
    if (!still_fails(trial)) {
        *count = before;
    }
    return *count == fewer;
}

static void simplify_block(Trial *trial, Arena *arena, BlockSchedule *block) {
    Arrangement *arrangements = arena_copy(arena, block->arrangements.items,
                                           block->arrangements.count, sizeof *arrangements);
    block->arrangements.items = arrangements;
    if (!try_cutting(trial, &block->early.count, 0)) {
        while (block->early.count > 1 &&
               try_cutting(trial, &block->early.count, block->early.count - 1)) {
        }
    }
    try_cutting(trial, &block->turns.count, 0);
    for (size_t i = 0; i < block->arrangements.count; i++) {
        try_cutting(trial, &arrangements[i].hold.count, 0);
        try_cutting(trial, &arrangements[i].first.count, 0);
    }
    size_t kept = 0;
    for (size_t i = 0; i < block->arrangements.count; i++) {
        if (arrangements[i].first.count > 0 || arrangements[i].hold.count > 0) {
            arrangements[kept++] = arrangements[i];
        }
    }
    block->arrangements.count = kept;
}

void simplify_schedule(Arena *arena, const Case *witness, Schedule *schedule, Goal goal) {
    Trial trial = {witness, schedule, goal, 0};
    try_cutting(&trial, &schedule->count, 0);
    while (try_cutting(&trial, &schedule->count, schedule->count / 2)) {
    }
    BlockSchedule *blocks = arena_copy(arena, schedule->items, schedule->count, sizeof *blocks);
    schedule->items = blocks;
    for (size_t i = 0; i < schedule->count; i++) {
        simplify_block(&trial, arena, &blocks[i]);
    }
    size_t kept = 0;
    for (size_t i = 0; i < schedule->count; i++) {
        if (!block_schedule_is_default(&blocks[i])) {
            blocks[kept++] = blocks[i];
        }
    }
    schedule->count = kept;
}
