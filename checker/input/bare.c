/* Makes up a workload for a contract that comes without one. */
#include "checker/input/addresses.h"
#include "checker/input/draw.h"
#include "checker/input/functions.h"
#include "checker/input/load.h"
#include "lang/base/limits.h"
#include "lang/compile.h"

enum {
    DEFAULT_ENGINES = 2,
    MIN_ADDRESSES = 4,
    MAX_ADDRESSES = 16,
    BLOCKS = 8,             /* each calls every function... */
    CALLS_PER_BLOCK = 8,    /* ...as often as it takes to make about this many calls */
    ENOUGH_CALLS = 4096,    /* no further block starts after this many */
    ENOUGH_BYTES = 8 << 20, /* or after this much in arguments */
    WILD_PERCENT = 10,      /* in the second half of the blocks */
    MAX_LENGTH = 3,
};

typedef struct {
    Arena *arena;
    Case *made;
    Draw draw;
    VEC(const Function *) functions; /* those that a user may call */
    Packer packer;
    size_t calls, bytes;
} Workload;

static Packed keep_arguments(Workload *workload) {
    Packer *packer = &workload->packer;
    Packed kept = {arena_copy(workload->arena, packer->items, packer->count, 1), packer->count};
    workload->bytes += packer->count;
    packer->count = 0;
    return kept;
}

/* A constructor that reverts ends the case, so its numbers are positive and rise from one
 * parameter to the next, as most guards want. */
static void draw_deployment(Workload *workload) {
    Call *call = &workload->made->deployment;
    call->function = workload->made->contract->constructor;
    call->from = workload->made->addresses.items[0].address;
    for (size_t i = 0; call->function && i < call->function->parameters.count; i++) {
        const Type *type = call->function->parameters.items[i]->shape.type;
        if (type_is_integer(type)) {
            pack_word(&workload->packer,
                      word_of(10 + 3 * i + random_below(workload->draw.random, 3)));
        } else {
            draw_value(&workload->draw, type, &workload->packer);
        }
    }
    call->arguments = keep_arguments(workload);
}

/* The deployer is likelier than the others, since it may be the only one allowed. */
static Word draw_sender(const Workload *workload, const Function *function) {
    Draw tame = workload->draw;
    tame.wild_percent = 0;
    if (function->scope.kind == SCOPE_KEY) {
        return draw_word(&tame, scope_key_type(function->scope));
    }
    return random_percent(tame.random, 25) ? workload->made->deployment.from
                                           : draw_word(&tame, type_address());
}

static bool draw_block(Workload *workload, Action *out) {
    size_t kinds = workload->functions.count;
    size_t count = kinds * ((CALLS_PER_BLOCK + kinds - 1) / kinds);
    Call *calls = arena_allocate(workload->arena, count, sizeof *calls);
    for (size_t i = 0; i < count && workload->bytes <= MAX_CASE_BYTES; i++) {
        const Function *function = workload->functions.items[i % kinds];
        Call call = {function, draw_sender(workload, function), .at = function->at};
        draw_arguments(&workload->draw, function, &workload->packer);
        call.arguments = keep_arguments(workload);
        size_t place = random_below(workload->draw.random, i + 1);
        calls[i] = calls[place];
        calls[place] = call;
    }
    workload->calls += count;
    *out = (Action){.kind = ACTION_BLOCK, .calls = {calls, count}};
    return workload->bytes <= MAX_CASE_BYTES;
}

static bool draw_blocks(Workload *workload) {
    Action *actions = arena_allocate(workload->arena, BLOCKS, sizeof *actions);
    workload->made->actions.items = actions;
    for (size_t i = 0; workload->functions.count && i < BLOCKS; i++) {
        if (i > 0 && (workload->calls >= ENOUGH_CALLS || workload->bytes >= ENOUGH_BYTES)) {
            break;
        }
        workload->draw.wild_percent = i < BLOCKS / 2 ? 0 : WILD_PERCENT;
        workload->made->actions.count++;
        if (!draw_block(workload, &actions[i])) {
            return false;
        }
    }
    return true;
}

static bool draw_workload(Arena *arena, Case *made, uint64_t seed) {
    Random random = random_stream(seed, 0);
    Workload workload = {arena, made, .draw = {&random, &made->addresses, 0, MAX_LENGTH}};
    for (size_t i = 0; i < made->contract->functions.count; i++) {
        const Function *function = made->contract->functions.items[i];
        if (!function_refusal(function, made->reading)) {
            vec_push(&workload.functions, function);
        }
    }
    draw_deployment(&workload);
    bool fits = draw_blocks(&workload);
    vec_free(&workload.functions);
    vec_free(&workload.packer);
    return fits;
}

Case *bare_load(Arena *arena, const Source *source, const LoadOptions *options, Diagnostic *error) {
    Case *made = arena_new(arena, Case);
    made->kind = CASE_BARE;
    made->source = source;
    made->reading = options->has_reading ? options->reading : READING_REPAIRED;
    made->engines = options->engines ? options->engines : DEFAULT_ENGINES;
    made->contract = compile(arena, source, error);
    if (!made->contract || !contract_admits(made->contract, made->reading, made->engines, error)) {
        return NULL;
    }
    size_t addresses = made->engines < MIN_ADDRESSES ? MIN_ADDRESSES : made->engines;
    made->addresses = address_book_spread(
        arena, addresses > MAX_ADDRESSES ? MAX_ADDRESSES : addresses, made->engines);
    if (!draw_workload(arena, made, options->seed)) {
        diagnose(error, source, 0, "one call of each function takes more than the limit of %d MiB",
                 MAX_CASE_BYTES >> 20);
        return NULL;
    }
    return made;
}
