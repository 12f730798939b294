#include "checker/lockstep/violation.h"

#include <string.h>

#include "checker/state/print.h"

/* A difference as "SUBJECT is LEFT ... but RIGHT ...". */
typedef struct {
    Text subject, values[2];
} Contrast;

static void contrast_cells(const Lockstep *lockstep, const Difference *difference, Contrast *out) {
    const AddressBook *book = lockstep->options.addresses;
    const Word *values = difference->store.values;
    if (word_equal(values[0], values[1])) {
        text_add(&out->subject, cell_variable(lockstep->pool, difference->store.cell)->name);
        text_add(&out->values[0], "declared or not");
        text_add(&out->values[1], "the opposite");
        return;
    }
    const Type *type = print_cell(book, lockstep->pool, difference->store.cell, &out->subject);
    print_word(book, type, values[0], &out->values[0]);
    print_word(book, type, values[1], &out->values[1]);
}

static void print_frames(const AddressBook *book, const Stack *stack, Text *out) {
    for (size_t i = 0; i < stack->frames.count; i++) {
        const Frame *frame = &stack->frames.items[i];
        text_format(out, "%s%s @", i ? " > " : "", frame->function->name);
        scope_print(frame->scope, out);
        if (scope_is_keyed(frame->scope)) {
            text_add(out, " ");
            print_word(book, scope_key_type(frame->scope), frame->key, out);
        }
    }
    if (stack_is_empty(stack)) {
        text_add(out, "empty");
    }
}

static void print_binding(const AddressBook *book, const Stack *stack, size_t index, Text *out) {
    const Binding *binding = index < stack->bindings.count ? &stack->bindings.items[index] : NULL;
    if (!binding || !binding->local) {
        text_add(out, "undeclared");
        return;
    }
    const Type *type = binding->local->shape.type;
    text_format(out, "%s = ", binding->local->name ? binding->local->name : "(unnamed)");
    if (type_is_value(type)) {
        print_word(book, type, binding->value, out);
    } else {
        text_format(out, "reference %llu", (unsigned long long)binding->value.limb[0]);
    }
}

static void print_memory(const Stack *stack, size_t index, Text *out) {
    if (index < stack->memory.words.count) {
        word_print(type_uint(256), stack->memory.words.items[index], out);
    } else {
        text_add(out, "unallocated");
    }
}

/* Whether the two values differ. If not, they are cleared for the next try. */
static bool stands_out(Contrast *contrast) {
    Text *values = contrast->values;
    if (strcmp(text_string(&values[0]), text_string(&values[1])) != 0) {
        return true;
    }
    text_clear(&values[0]);
    text_clear(&values[1]);
    return false;
}

static size_t larger(size_t a, size_t b) {
    return a > b ? a : b;
}

static void contrast_stacks(const AddressBook *book, const Stack *a, const Stack *b,
                            Contrast *out) {
    print_frames(book, a, &out->values[0]);
    print_frames(book, b, &out->values[1]);
    if (stands_out(out)) {
        text_add(&out->subject, "the stack");
        return;
    }
    for (size_t i = 0; i < larger(a->bindings.count, b->bindings.count); i++) {
        print_binding(book, a, i, &out->values[0]);
        print_binding(book, b, i, &out->values[1]);
        if (stands_out(out)) {
            text_format(&out->subject, "temporary %zu of the stack", i + 1);
            return;
        }
    }
    for (size_t i = 1; i < larger(a->memory.words.count, b->memory.words.count); i++) {
        print_memory(a, i, &out->values[0]);
        print_memory(b, i, &out->values[1]);
        if (stands_out(out)) {
            text_format(&out->subject, "word %zu of memory", i);
            return;
        }
    }
    text_add(&out->subject, "the stack");
    text_format(&out->values[0], "laid out with %zu temporaries", a->bindings.count);
    text_format(&out->values[1], "differently, with %zu", b->bindings.count);
}

static void contrast_parts(const Lockstep *lockstep, const Difference *difference, Contrast *out) {
    const AddressBook *book = lockstep->options.addresses;
    switch (difference->part) {
    case PART_STORE:
    case PART_GLOBALS:
        contrast_cells(lockstep, difference, out);
        break;
    case PART_STACK:
        contrast_stacks(book, difference->stacks[0], difference->stacks[1], out);
        break;
    case PART_MEMPOOL:
        print_tx(book, difference->mempool.tx, &out->subject);
        for (size_t side = 0; side < 2; side++) {
            size_t count = difference->mempool.counts[side];
            text_format(&out->values[side], "%s%zu time%s", side ? "" : "in the mempool ", count,
                        count == 1 ? "" : "s");
        }
        break;
    case PART_PROGRAM:
        text_format(&out->subject, "transaction %zu of the program", difference->program.index + 1);
        for (size_t side = 0; side < 2; side++) {
            if (difference->program.txs[side]) {
                print_tx(book, difference->program.txs[side], &out->values[side]);
            } else {
                text_add(&out->values[side], "missing");
            }
        }
        break;
    case PART_MISPLACED:
        print_tx(book, difference->misplaced, &out->subject);
        break;
    }
}

static void print_side(const Difference *difference, size_t side, const char *name, Text *out) {
    if (difference->owners[0] == difference->owners[1]) {
        text_add(out, name);
    } else if (difference->owners[side] == GLOBAL) {
        text_add(out, "in the global component");
    } else {
        text_format(out, "in engine %u", difference->owners[side]);
    }
}

void describe_difference(const Lockstep *lockstep, const Difference *difference, Sides sides,
                         Text *out) {
    Contrast contrast = {0};
    contrast_parts(lockstep, difference, &contrast);
    if (difference->owners[0] == difference->owners[1]) {
        print_component(difference->owners[0], out);
        text_add(out, ": ");
    }
    text_format(out, "%s is ", text_string(&contrast.subject));
    if (difference->part == PART_MISPLACED) {
        text_add(out, "out of place");
    } else {
        text_format(out, "%s ", text_string(&contrast.values[0]));
        print_side(difference, 0, sides.left, out);
        text_format(out, ", but %s ", text_string(&contrast.values[1]));
        print_side(difference, 1, sides.right, out);
    }
    text_free(&contrast.subject);
    text_free(&contrast.values[0]);
    text_free(&contrast.values[1]);
}

bool violate(Lockstep *lockstep, Theorem theorem, const char *format, ...) {
    for (size_t i = 0; i < lockstep->violations.count; i++) {
        if (lockstep->violations.items[i].theorem == theorem) {
            return false;
        }
    }
    Violation violation = {.theorem = theorem};
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&violation.message, format, arguments);
    va_end(arguments);
    vec_push(&lockstep->violations, violation);
    lockstep->options.tally->violations[theorem]++;
    return false;
}

bool violate_by(Lockstep *lockstep, Theorem theorem, const char *claim, const Comparison *how,
                Sides sides) {
    Text difference = {0};
    describe_difference(lockstep, &how->difference, sides, &difference);
    violate(lockstep, theorem, "%s: %s", claim, text_string(&difference));
    text_free(&difference);
    return false;
}
