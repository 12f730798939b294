/* The index of an address book: its entries sorted by number and by name. */
#include "checker/input/addresses.h"

#include <string.h>

typedef int Comparison(const void *, const void *);

typedef struct AddressIndex {
    const NamedAddress *items; /* what it was made for; a copied book may since have changed */
    size_t count;
    const NamedAddress **by_number, **by_name;
} AddressIndex;

static int compare_numbers(const void *a, const void *b) {
    return word_compare((*(const NamedAddress *const *)a)->address,
                        (*(const NamedAddress *const *)b)->address, false);
}

static int compare_names(const void *a, const void *b) {
    return strcmp((*(const NamedAddress *const *)a)->name, (*(const NamedAddress *const *)b)->name);
}

static const NamedAddress **sorted(Arena *arena, const NamedAddress *items, size_t count,
                                   Comparison *compare) {
    const NamedAddress **entries = arena_allocate(arena, count, sizeof *entries);
    for (size_t i = 0; i < count; i++) {
        entries[i] = &items[i];
    }
    qsort(entries, count, sizeof *entries, compare);
    return entries;
}

AddressBook address_book(Arena *arena, const NamedAddress *items, size_t count) {
    AddressIndex *index = arena_new(arena, AddressIndex);
    *index = (AddressIndex){items, count, sorted(arena, items, count, compare_numbers),
                            sorted(arena, items, count, compare_names)};
    return (AddressBook){items, count, index};
}

AddressBook address_book_spread(Arena *arena, size_t count, unsigned engines) {
    NamedAddress *items = arena_allocate(arena, count, sizeof *items);
    for (size_t i = 0; i < count; i++) {
        int letter = 'a' + (int)(i % 26);
        items[i].name = i < 26 ? arena_format(arena, "%c", letter)
                               : arena_format(arena, "%c%zu", letter, i / 26);
        items[i].address = address_on_engine((Component)(i % engines) + 1, engines, i / engines);
    }
    return address_book(arena, items, count);
}

static const NamedAddress *find(const AddressBook *book, const NamedAddress *wanted,
                                Comparison *compare) {
    const AddressIndex *index = book->index;
    if (index && index->items == book->items && index->count == book->count) {
        const NamedAddress **entries = compare == compare_names ? index->by_name : index->by_number;
        const NamedAddress **found = bsearch(&wanted, entries, book->count, sizeof wanted, compare);
        return found ? *found : NULL;
    }
    for (size_t i = 0; i < book->count; i++) {
        const NamedAddress *entry = &book->items[i];
        if (compare(&wanted, &entry) == 0) {
            return entry;
        }
    }
    return NULL;
}

const NamedAddress *address_with_number(const AddressBook *book, Word address) {
    return find(book, &(NamedAddress){.address = address}, compare_numbers);
}

const NamedAddress *address_with_name(const AddressBook *book, const char *name) {
    return find(book, &(NamedAddress){.name = name}, compare_names);
}
