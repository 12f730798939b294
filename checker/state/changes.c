#include "checker/state/changes.h"

#include "checker/state/path.h"
#include "checker/state/print.h"
#include "lang/base/table.h"

enum { LONGEST_TEXT_SHOWN = 256 };

/* Of what is stored there. Not recursive: a contract can nest a struct as deep as it likes. */
static const Type *type_at(const Pool *pool, Cell cell) {
    const Variable *variable = cell_variable(pool, cell);
    VEC(Cell) below = {0};
    for (; cell_parent(pool, cell) != NO_CELL; cell = cell_parent(pool, cell)) {
        vec_push(&below, cell);
    }
    below.count -= scope_is_keyed(variable->scope) && below.count;
    const Type *type = variable->type;
    while (below.count) {
        type = path_part_type(type, cell_step(pool, below.items[--below.count]));
    }
    vec_free(&below);
    return type;
}

/* The string or bytes whose length or byte the cell holds, or NO_CELL. */
static Cell text_holding(const Pool *pool, Cell cell) {
    const Type *type = type_at(pool, cell);
    if (type_is_text(type)) {
        return cell;
    }
    Cell parent = cell_parent(pool, cell);
    return type->kind == TYPE_FIXED_BYTES && parent != NO_CELL &&
                   type_is_text(type_at(pool, parent))
               ? parent
               : NO_CELL;
}

static int by_cell(const void *key, const void *change) {
    Cell left = *(const Cell *)key;
    Cell right = ((const Change *)change)->cell;
    return (left > right) - (left < right);
}

/* Before the changes, or after them if there are none. */
static Word value_before(const Store *store, const Changes *changes, Cell cell) {
    const Change *change =
        changes ? bsearch(&cell, changes->items, changes->count, sizeof *change, by_cell) : NULL;
    return change ? change->old : cell == NO_CELL ? word_of(0) : store_get(store, cell);
}

static void print_text_before(const Store *store, const Changes *changes, Cell text,
                              const Type *type, Text *out) {
    uint64_t length = value_before(store, changes, text).limb[0];
    uint64_t shown = length < LONGEST_TEXT_SHOWN ? length : LONGEST_TEXT_SHOWN;
    Packer packer = {0};
    pack_word(&packer, word_of(shown));
    for (uint64_t i = 0; i < shown; i++) {
        Word index = word_of(i);
        vec_push(&packer, word_first_byte(value_before(
                              store, changes, cell_find_child(store->pool, text, &index))));
    }
    Packed packed = packer_view(&packer);
    print_value(&(AddressBook){0}, type, &packed, out);
    if (shown < length) {
        text_format(out, "... (%llu bytes)", (unsigned long long)length);
    }
    vec_free(&packer);
}

static const char *take_text(Arena *arena, Text *text) {
    const char *kept = arena_text(arena, text->items, text->count);
    text_clear(text);
    return kept;
}

static ShownChange show(Arena *arena, const AddressBook *book, const Store *store,
                        const Changes *changes, const Change *change, Cell text) {
    Text words = {0};
    const Type *type = text ? print_place(book, store->pool, text, &words)
                            : print_cell(book, store->pool, change->cell, &words);
    const char *name = take_text(arena, &words);
    const char *values[2];
    for (size_t now = 0; now < 2; now++) {
        if (text) {
            print_text_before(store, now ? NULL : changes, text, type, &words);
        } else {
            print_word(book, type, now ? change->now : change->old, &words);
        }
        values[now] = take_text(arena, &words);
    }
    text_free(&words);
    return (ShownChange){name, values[0], values[1]};
}

typedef struct {
    Cell cell;
    UT_hash_handle hh;
} SeenText;

ShownChanges changes_show(const AddressBook *book, const Store *store, const Changes *changes,
                          size_t most) {
    ShownChanges shown = {0};
    shown.items = arena_allocate(&shown.arena, changes->count < most ? changes->count : most,
                                 sizeof *shown.items);
    SeenText *texts = NULL;
    for (size_t i = 0; i < changes->count; i++) {
        const Change *change = &changes->items[i];
        Cell text = text_holding(store->pool, change->cell);
        SeenText *seen = NULL;
        HASH_FIND(hh, texts, &text, sizeof text, seen);
        if (seen) {
            continue;
        }
        if (text) {
            seen = arena_new(&shown.arena, SeenText);
            seen->cell = text;
            HASH_ADD(hh, texts, cell, sizeof text, seen);
        }
        if (shown.count < most) {
            shown.items[shown.count++] = show(&shown.arena, book, store, changes, change, text);
        } else {
            shown.omitted++;
        }
    }
    HASH_CLEAR(hh, texts);
    return shown;
}
