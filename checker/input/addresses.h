/* Numbers a case's named addresses, and finds them by number and by name. */
#ifndef CHECKER_INPUT_ADDRESSES_H
#define CHECKER_INPUT_ADDRESSES_H

#include "checker/input/case.h"

/* A book of these items, with an index that the arena owns. */
AddressBook address_book(Arena *arena, const NamedAddress *items, size_t count);

/* `count` addresses named a, b, ..., z, a1, b1, ..., on engines 1, 2, ..., n, 1, 2, ... */
AddressBook address_book_spread(Arena *arena, size_t count, unsigned engines);

/* NULL if there is none. They search the whole book if it has no index. */
const NamedAddress *address_with_number(const AddressBook *book, Word address);
const NamedAddress *address_with_name(const AddressBook *book, const char *name);

/* The positive numbers that live on an engine, in ascending order from `rank` 0. */
static inline Word address_on_engine(Component engine, unsigned engines, uint64_t rank) {
    return word_of((engine == 1 ? engines : engine - 1) + rank * engines);
}

#endif
