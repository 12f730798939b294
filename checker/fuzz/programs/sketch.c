/* From a sketch to a case that can be run and saved. */
#include "checker/fuzz/programs/sketch.h"

#include <string.h>

#include "checker/input/addresses.h"
#include "checker/input/draw.h"
#include "lang/compile.h"

enum { LONGEST_ARRAY = 3, LONGEST_PLAIN_ARRAY = 2 };

typedef struct {
    const Workload *workload;
    Arena *arena;
    Case *subject;
    Packer arguments;
    Diagnostic *error;
} Realiser;

static Word plain_word(const AddressBook *book, const Type *type, uint32_t seed) {
    if (type->kind == TYPE_ADDRESS) {
        return book->items[seed % book->count].address;
    }
    if (type->kind == TYPE_FIXED_BYTES) {
        return (Word){{0, 0, 0, (uint64_t)seed << 56}};
    }
    return word_wrap(type, word_of(seed));
}

static void pack_plain(const AddressBook *book, const Type *type, uint32_t seed, Packer *out) {
    if (type_is_value(type)) {
        pack_word(out, plain_word(book, type, seed));
    } else if (type->kind == TYPE_STRING || type->kind == TYPE_BYTES) {
        pack_word(out, word_of(seed));
        pack_bytes(out, "abc", seed);
    } else if (type->kind == TYPE_STRUCT) {
        for (size_t i = 0; i < type->fields.count; i++) {
            pack_plain(book, type->fields.items[i].type, seed, out);
        }
    } else {
        size_t length = type->array.length;
        if (type->kind == TYPE_DYNAMIC_ARRAY) {
            length = seed < LONGEST_PLAIN_ARRAY ? seed : LONGEST_PLAIN_ARRAY;
            pack_word(out, word_of(length));
        }
        for (size_t i = 0; i < length; i++) {
            pack_plain(book, type->array.element, seed, out);
        }
    }
}

static void pack_seeded(Realiser *realiser, const Type *type, uint32_t seed) {
    const AddressBook *book = &realiser->subject->addresses;
    if (seed < PLAIN_SEEDS) {
        pack_plain(book, type, seed, &realiser->arguments);
        return;
    }
    Random random = {seed};
    Draw draw = {&random, book, realiser->workload->wild_percent, LONGEST_ARRAY};
    draw_value(&draw, type, &realiser->arguments);
}

static Packed pack_arguments(Realiser *realiser, const Request *request, const Function *function) {
    const Node *parameter = request->entry->parameters ? request->entry->parameters->child : NULL;
    size_t ordinal = 0;
    realiser->arguments.count = 0;
    for (size_t i = 0; i < function->parameters.count; i++, ordinal++) {
        for (; parameter && parameter->removed; parameter = parameter->sibling) {
            ordinal++;
        }
        parameter = parameter ? parameter->sibling : NULL;
        pack_seeded(realiser, function->parameters.items[i]->shape.type,
                    request->seeds[ordinal % MOST_PARAMETERS]);
    }
    size_t size = realiser->arguments.count;
    return (Packed){arena_copy(realiser->arena, realiser->arguments.items, size, 1), size};
}

/* Overloads share a name, so the entry's is the first from where it was printed. */
static const Function *find_function(const Contract *contract, const Callable *entry) {
    const Function *found = NULL;
    for (size_t i = 0; i < contract->functions.count && !entry->declaration->removed; i++) {
        const Function *function = contract->functions.items[i];
        if (function->at >= entry->declaration->at && strcmp(function->name, entry->name) == 0 &&
            (!found || function->at < found->at)) {
            found = function;
        }
    }
    return found;
}

static Word sender_of(const Realiser *realiser, const Request *request) {
    const AddressBook *book = &realiser->subject->addresses;
    return book->items[request->sender % book->count].address;
}

static const Word *value_of(const Realiser *realiser, const Request *request) {
    Word value = word_of(request->value);
    return request->value ? arena_copy(realiser->arena, &value, 1, sizeof value) : NULL;
}

static bool realise_call(Realiser *realiser, const Request *request, Call *out) {
    const Contract *contract = realiser->subject->contract;
    const Function *function = find_function(contract, request->entry);
    const char *objection = function ? function->not_for_users : "it is not there";
    if (!objection && !reading_lets_users_call_global(realiser->subject->reading) &&
        function_is_global_transaction(function)) {
        objection = "it is global";
    }
    if (objection) {
        return diagnose(realiser->error, contract->source, request->entry->declaration->at,
                        "a user cannot call '%s': %s", request->entry->name, objection);
    }
    *out = (Call){.function = function,
                  .from = sender_of(realiser, request),
                  .arguments = pack_arguments(realiser, request, function),
                  .value = value_of(realiser, request)};
    if (function->scope.kind == SCOPE_ADDRESS && request->away) {
        const AddressBook *book = &realiser->subject->addresses;
        out->runs_at = &book->items[(request->sender + request->away) % book->count].address;
    }
    if (function->scope.kind == SCOPE_KEY) {
        out->from = word_wrap(scope_key_type(function->scope), out->from);
    }
    return true;
}

static bool realise_actions(Realiser *realiser) {
    size_t count = realiser->workload->requests.count;
    Call *calls = arena_allocate(realiser->arena, count, sizeof *calls);
    Action *actions = arena_allocate(realiser->arena, 2 * count, sizeof *actions);
    size_t used = 0;
    for (size_t i = 0; i < count; i++) {
        const Request *request = &realiser->workload->requests.items[i];
        if (!realise_call(realiser, request, &calls[i])) {
            return false;
        }
        if (request->gap == GAP_SETTLE) {
            actions[used++] = (Action){.kind = ACTION_SETTLE};
        }
        if (i == 0 || request->gap != GAP_NONE) {
            actions[used++] = (Action){.kind = ACTION_BLOCK, .calls = {&calls[i], 0}};
        }
        actions[used - 1].calls.count++;
    }
    realiser->subject->actions.items = actions;
    realiser->subject->actions.count = used;
    return true;
}

static void realise_deployment(Realiser *realiser) {
    const Request *request = &realiser->workload->deployment;
    Call *call = &realiser->subject->deployment;
    call->function = realiser->subject->contract->constructor;
    call->from = sender_of(realiser, request);
    if (call->function) {
        call->arguments = pack_arguments(realiser, request, call->function);
        call->value = call->function->payable ? value_of(realiser, request) : NULL;
    }
}

bool sketch_realise(const Sketch *sketch, Arena *arena, Text *text, Case *out, Diagnostic *error) {
    const Workload *workload = &sketch->workload;
    text_clear(text);
    node_print(sketch->program, text);
    const Source *source = source_from_text(arena, "random.xtl", text->items, text->count);
    const Contract *contract = compile(arena, source, error);
    if (!contract || !contract_admits(contract, sketch->reading, workload->engines, error)) {
        return false;
    }
    *out = (Case){.kind = CASE_SCENARIO,
                  .source = source,
                  .contract = contract,
                  .reading = sketch->reading,
                  .engines = workload->engines,
                  .addresses = address_book_spread(arena, workload->addresses, workload->engines),
                  .schedule = workload_schedule(workload, arena)};
    Realiser realiser = {.workload = workload, .arena = arena, .subject = out, .error = error};
    realise_deployment(&realiser);
    bool accepted = realise_actions(&realiser);
    vec_free(&realiser.arguments);
    return accepted;
}
