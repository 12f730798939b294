/* Making, reading and writing objects in every runner's memory. */
#include "original/objects.h"

static Fault follow(const Recipe *recipe, Memory *memory, Meter *meter, Word *out) {
    switch (recipe->kind) {
    case RECIPE_DEFAULT:
        return memory_default(memory, meter, recipe->type, out);
    case RECIPE_SEQUENCE:
        return memory_new(memory, meter, recipe->type, *recipe->length, out);
    case RECIPE_TEXT:
        return memory_text(memory, meter, recipe->text, out);
    case RECIPE_COMPOSE:
        return memory_compose(memory, meter, recipe->type, recipe->parts.words, out);
    case RECIPE_CONCAT:
        return memory_concat(memory, meter, recipe->parts.types, recipe->parts.words,
                             recipe->parts.count, out);
    case RECIPE_CLONE:
        return memory_clone(memory, meter, recipe->type, *recipe->original, out);
    case RECIPE_LOAD:
        return storage_to_memory(recipe->stored, memory, meter, out);
    case RECIPE_UNPACK:
        *recipe->packed.rest = recipe->packed.bytes;
        return memory_unpack(memory, meter, recipe->type, recipe->packed.rest, out);
    case RECIPE_ENCODE:
        return abi_encode(memory, meter, recipe->encoded.encoding, recipe->encoded.words, out);
    case RECIPE_DECODE:
        return abi_decode(memory, meter, recipe->type, *recipe->original, out);
    }
    __builtin_unreachable();
}

/* A runner after the first follows the recipe, and must come to the same words. */
static bool follow_alike(Run *run, const Recipe *recipe, Memory *memory, Meter uncharged,
                         Position at, const Word *first) {
    Word other[MAX_ARITY];
    bool decodes = recipe->kind == RECIPE_DECODE;
    size_t count = decodes ? type_value_count(recipe->type) : 1;
    bool agree = succeeds(run, follow(recipe, memory, &uncharged, other), at);
    for (size_t i = 0; agree && i < count; i++) {
        agree = runners_agree(run, decodes ? RULE_DECODE : RULE_NEW, &first[i], &other[i], at);
    }
    return agree;
}

bool original_make_object(Run *run, const Recipe *recipe, Position at, Word *out) {
    /* The work is charged once: the other runners spend a copy of the meter. */
    const Meter before = run->meter;
    if (!succeeds(run, follow(recipe, &run->runners[0].stack->memory, &run->meter, out), at)) {
        return false;
    }
    for (unsigned i = 1; i < run->runner_count; i++) {
        if (!follow_alike(run, recipe, &run->runners[i].stack->memory, before, at, out)) {
            return false;
        }
    }
    return true;
}

bool original_read_memory(Run *run, size_t offset, Position at, Word *out) {
    *out = *memory_at(leading_memory(run), offset);
    for (unsigned i = 1; i < run->runner_count; i++) {
        const Word *other = memory_at(&run->runners[i].stack->memory, offset);
        if (!runners_agree(run, RULE_READ_PART, out, other, at)) {
            return false;
        }
    }
    return true;
}

void original_write_memory(Run *run, size_t offset, const Word *value) {
    for (unsigned i = 0; i < run->runner_count; i++) {
        *memory_at(&run->runners[i].stack->memory, offset) = *value;
    }
}
