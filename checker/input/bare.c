/* Makes up a workload for a contract that comes without one. */
#include <string.h>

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
    PRIVILEGED_PERCENT = 40,
    MAX_LENGTH = 3,
    FIRST_NUMBER = 50, /* among a constructor's arguments */
    ENOUGH_PARTS = 64, /* of those; later arrays are empty */
};

typedef struct {
    Arena *arena;
    Case *made;
    Draw draw;
    VEC(const Function *) functions; /* those that a user may call */
    Words privileged;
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

static const Word *keep_value(Workload *workload, Word value) {
    return arena_copy(workload->arena, &value, 1, sizeof value);
}

/* A constructor that reverts ends the case, so its arguments are what most guards want: nothing
 * is zero or empty, addresses differ, and numbers rise. */
typedef struct {
    Workload *workload;
    uint64_t number;
    size_t addresses, parts;
} Plausible;

static Word plausible_word(Plausible *plausible, const Type *type) {
    const AddressBook *book = &plausible->workload->made->addresses;
    if (type->kind == TYPE_ADDRESS) {
        return book->items[plausible->addresses++ % book->count].address;
    }
    if (type_is_integer(type)) {
        return word_of(1 + plausible->number++ % INT8_MAX);
    }
    return type->kind == TYPE_FIXED_BYTES ? word_max(type)
                                          : draw_word(&plausible->workload->draw, type);
}

static void pack_plausible(Plausible *plausible, const Type *type) {
    Packer *out = &plausible->workload->packer;
    plausible->parts++;
    if (type_is_value(type)) {
        pack_word(out, plausible_word(plausible, type));
    } else if (type_is_text(type)) {
        pack_word(out, word_of(strlen("text")));
        pack_bytes(out, "text", strlen("text"));
    } else if (type->kind == TYPE_STRUCT) {
        for (size_t i = 0; i < type->fields.count; i++) {
            pack_plausible(plausible, type->fields.items[i].type);
        }
    } else {
        size_t length = type->array.length;
        if (type->kind == TYPE_DYNAMIC_ARRAY) {
            length = plausible->parts < ENOUGH_PARTS ? MAX_LENGTH : 0;
            pack_word(out, word_of(length));
        }
        for (size_t i = 0; i < length; i++) {
            pack_plausible(plausible, type->array.element);
        }
    }
}

/* Beside an array, a number is often a quorum or an index, so it starts at 1. */
static void draw_deployment(Workload *workload) {
    Call *call = &workload->made->deployment;
    call->function = workload->made->contract->constructor;
    call->from = workload->made->addresses.items[0].address;
    Locals parameters = call->function ? call->function->parameters : (Locals){0};
    Plausible plausible = {.workload = workload, .number = FIRST_NUMBER - 1};
    for (size_t i = 0; i < parameters.count; i++) {
        if (parameters.items[i]->shape.type->kind == TYPE_DYNAMIC_ARRAY) {
            plausible.number = 0;
        }
    }
    for (size_t i = 0; i < parameters.count; i++) {
        pack_plausible(&plausible, parameters.items[i]->shape.type);
    }
    call->arguments = keep_arguments(workload);
    if (call->function && call->function->payable) {
        call->value = keep_value(workload, plausible_word(&plausible, type_uint(256)));
    }
}

/* A function may admit only the deployer, a constant, or an owner that was never set. */
static void list_privileged(Workload *workload) {
    const Contract *contract = workload->made->contract;
    vec_push(&workload->privileged, workload->made->deployment.from);
    vec_push(&workload->privileged, word_of(0));
    for (size_t i = 0; i < contract->constants.count; i++) {
        if (contract->constants.items[i].type->kind == TYPE_ADDRESS) {
            vec_push(&workload->privileged, contract->constants.items[i].value);
        }
    }
}

static Word draw_sender(const Workload *workload, const Function *function) {
    Draw tame = workload->draw;
    tame.wild_percent = 0;
    if (function->scope.kind == SCOPE_KEY) {
        return draw_word(&tame, scope_key_type(function->scope));
    }
    const Words *privileged = &workload->privileged;
    return random_percent(tame.random, PRIVILEGED_PERCENT)
               ? privileged->items[random_below(tame.random, privileged->count)]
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
        if (function->payable) {
            call.value = keep_value(workload, draw_word(&workload->draw, type_uint(256)));
        }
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
    list_privileged(&workload);
    bool fits = draw_blocks(&workload);
    vec_free(&workload.functions);
    vec_free(&workload.privileged);
    vec_free(&workload.packer);
    return fits;
}

Case *bare_load(Arena *arena, const Source *source, const LoadOptions *options, Diagnostic *error) {
    Case *made = arena_new(arena, Case);
    made->kind = CASE_BARE;
    made->source = source;
    made->reading = options->has_reading ? options->reading : READING_REPAIRED;
    made->engines = options->engines ? options->engines : DEFAULT_ENGINES;
    if (options->contract) {
        diagnose_file(
            error, source->path,
            "--contract replaces the contract of a scenario or a script, and this is a contract");
        return NULL;
    }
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
