/* Solidity's structs, arrays and mappings, laid over a store's cells. A reference to storage is a
 * cell, and like Solidity's it stays usable after its element is popped. */
#ifndef LANG_STORE_STORAGE_H
#define LANG_STORE_STORAGE_H

#include "lang/store/store.h"
#include "lang/value/memory.h"

static inline Word storage_reference(Cell cell) {
    return word_of(cell);
}

static inline Cell storage_cell(Word reference) {
    return (Cell)reference.limb[0];
}

/* A cell of a store, with the type of what it holds. */
typedef struct {
    Store *store;
    Cell cell;
    const Type *type;
} Stored;

/* The cell of a variable. The owner is ignored unless the variable is keyed. */
Cell storage_variable(Pool *pool, const Variable *variable, const Word *owner);
Cell storage_field(Pool *pool, Cell structure, unsigned field);
Word storage_length(Stored sequence);
Fault storage_element(Stored sequence, Word index, Cell *out);

/* A mapping's entry. `memory` is read only if the key is a string or bytes. */
Cell storage_entry(Stored mapping, const Memory *memory, Word key);

/* Grows a dynamic sequence by one element, and leaves that element's cells as they are. */
Fault storage_push(Stored sequence, Meter *meter, Cell *element);
Fault storage_pop(Stored sequence, Meter *meter);

/* `delete`, of any type: every part becomes zero, and mappings stay. */
Fault storage_delete(Stored place, Meter *meter);

/* Deep copies of reference types. A source in memory or storage may be of a narrower type, such
 * as uint8[2] for uint256[]; what the place held beyond it is cleared. Like Solidity's, a
 * copy within storage is made part by part, in place, even where the two overlap. */
Fault storage_to_memory(Stored from, Memory *memory, Meter *meter, Word *out);
Fault storage_from_memory(Stored place, const Memory *memory, Meter *meter, const Type *type,
                          Word reference) __attribute__((nonnull));
Fault storage_from_storage(Stored place, Stored from, Meter *meter);

/* For reading and setting state from outside a transaction: any type, mappings too.
 * Unpacking advances `in`, and leaves the mapping entries that it does not list.
 * Packing is false if the value is deeper than MAX_NESTING: what lies below is then left empty. */
bool storage_pack(Stored from, Packer *out);
void storage_unpack(Stored place, Packed *in);

/* From `root` on, each named cell at or below it comes once. NO_CELL after the last. */
Cell storage_next_below(const Pool *pool, Cell root, Cell at);

/* Whether any cell at or below this one does not hold its default. */
bool storage_holds_something(const Store *store, Cell cell);

/* Before storage_entry(), which reads the whole of a string or bytes key. */
Fault storage_charge_key(Stored mapping, const Memory *memory, Word key, Meter *meter);

/* As a global transaction commits: what it changed in G is written again in each copy. */
Fault storage_charge_copies(const Store *globals, Mark since, Meter *meter);

#endif
