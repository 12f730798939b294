#include "checker/run/workload.h"

#include "checker/properties/exemptions.h"

static bool may_send(const Properties *properties, Word sender) {
    return !word_is_zero(sender) && !sender_is_excluded(properties, sender);
}

static void restrict_block(Arena *arena, const Properties *properties, Word substitute,
                           Action *block) {
    Call *calls = arena_allocate(arena, block->calls.count, sizeof *calls);
    size_t kept = 0;
    for (size_t i = 0; i < block->calls.count; i++) {
        Call call = block->calls.items[i];
        if (call.function->scope.kind != SCOPE_KEY && !may_send(properties, call.from)) {
            call.from = substitute;
        }
        if (!function_is_excluded(properties, call.function)) {
            calls[kept++] = call;
        }
    }
    block->calls.items = calls;
    block->calls.count = kept;
}

void workload_restrict(Arena *arena, Case *bare) {
    Arena scratch = {0};
    Diagnostic malformed;
    const Properties *properties = properties_compile(&scratch, bare, &malformed);
    if (properties) {
        while (!may_send(properties, bare->deployment.from)) {
            bare->deployment.from.limb[0]++;
        }
        Action *blocks =
            arena_copy(arena, bare->actions.items, bare->actions.count, sizeof *blocks);
        for (size_t i = 0; i < bare->actions.count; i++) {
            restrict_block(arena, properties, bare->deployment.from, &blocks[i]);
        }
        bare->actions.items = blocks;
    }
    arena_free(&scratch);
}
