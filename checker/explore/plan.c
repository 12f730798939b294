/* Sorts each block's calls out by component. */
#include "checker/explore/plan.h"

#include "checker/chain/chain.h"

static Program program_of_calls(Arena *arena, Pool *pool, const Share *share) {
    const Tx **txs = allocate(share->calls.count, sizeof *txs);
    for (size_t i = 0; i < share->calls.count; i++) {
        txs[i] = call_transaction(pool, share->calls.items[i]);
    }
    Program program = program_of(arena, txs, share->calls.count);
    free((void *)txs);
    return program;
}

static Share *shares_of(Arena *arena, Pool *pool, const Action *block, unsigned engines) {
    Share *shares = arena_allocate(arena, engines + 1, sizeof *shares);
    Component *runners = allocate(block->calls.count, sizeof *runners);
    for (size_t i = 0; i < block->calls.count; i++) {
        runners[i] = call_component(&block->calls.items[i], engines);
        shares[runners[i]].calls.count++;
    }
    for (Component component = GLOBAL; component <= engines; component++) {
        Share *share = &shares[component];
        share->calls.items = arena_allocate(arena, share->calls.count, sizeof(Call *));
        share->calls.count = 0;
    }
    for (size_t i = 0; i < block->calls.count; i++) {
        Share *share = &shares[runners[i]];
        share->calls.items[share->calls.count++] = &block->calls.items[i];
    }
    for (Component component = GLOBAL; component <= engines; component++) {
        shares[component].program = program_of_calls(arena, pool, &shares[component]);
    }
    free(runners);
    return shares;
}

Plan plan_for(const Case *subject, Pool *pool) {
    Plan plan = {0};
    const Share *idle = arena_allocate(&plan.arena, subject->engines + 1, sizeof *idle);
    for (size_t i = 0; i < subject->actions.count; i++) {
        const Action *action = &subject->actions.items[i];
        if (action->kind == ACTION_BLOCK && action->calls.count > 0) {
            const Share *shares = shares_of(&plan.arena, pool, action, subject->engines);
            vec_push(&plan.phases,
                     (Phase){.blocks = 1, .calls = action->calls.count, .shares = shares});
        } else if (action->kind == ACTION_BLOCK) {
            vec_push(&plan.phases, (Phase){.blocks = 1, .shares = idle});
        } else if (action->kind == ACTION_WAIT && action->blocks > 0) {
            vec_push(&plan.phases, (Phase){.blocks = action->blocks, .shares = idle});
        } else if (action->kind == ACTION_SETTLE) {
            vec_push(&plan.phases, (Phase){.settles = true, .shares = idle});
        }
    }
    vec_push(&plan.phases, (Phase){.settles = true, .shares = idle});
    return plan;
}

void plan_free(Plan *plan) {
    arena_free(&plan->arena);
    vec_free(&plan->phases);
}
