/* The names in one run: of storage cells and of transactions. Each is made once, so equal names
 * are equal handles, in both semantics. A pool holds no state, only grows, and serves one thread.
 *
 * A cell is a path. It starts at a variable, and each step is an owner (for a keyed variable), a
 * field number, an index or a mapping key. A cell holds a value type's word or a dynamic
 * sequence's length. */
#ifndef LANG_STORE_POOL_H
#define LANG_STORE_POOL_H

#include "lang/tree.h"

typedef struct Pool Pool;
typedef uint32_t Cell;
enum { NO_CELL = 0 };

Pool *pool_create(const Contract *contract);
void pool_destroy(Pool *pool);
size_t pool_bytes(const Pool *pool);

/* The Cell and the Tx.id that come next, and the step of the last text. */
typedef struct {
    size_t cells, texts, txs;
} PoolCounts;

PoolCounts pool_counts(const Pool *pool);

static inline Cell cell_of_variable(const Variable *variable) {
    return variable->index + 1;
}

Cell cell_child(Pool *pool, Cell parent, const Word *step);
Cell cell_find_child(const Pool *pool, Cell parent, const Word *step); /* or NO_CELL */

/* Hints to the processor's cache, in two stages some time apart. The second gives what is probably
 * the child, or NO_CELL. */
void cell_prefetch_child(const Pool *pool, Cell parent, const Word *step);
Cell cell_guess_child(const Pool *pool, Cell parent, const Word *step);

const Variable *cell_variable(const Pool *pool, Cell cell);
Cell cell_parent(const Pool *pool, Cell cell); /* NO_CELL for a variable */
Word cell_step(const Pool *pool, Cell cell);
Word cell_default(const Pool *pool, Cell cell);
bool pool_has_zero_defaults(const Pool *pool); /* whether that is zero for every cell */

/* The children named so far, in no useful order. Most stores hold nothing in most of them. */
Cell cell_first_child(const Pool *pool, Cell cell);
Cell cell_next_sibling(const Pool *pool, Cell cell);

/* A string or bytes as a mapping key: between its raw bytes and the step that stands for them. */
Word pool_text_step(Pool *pool, Packed text);
Packed pool_step_text(const Pool *pool, Word step);

/* A call of a function, as it stands in a program or a mempool. */
typedef struct {
    const Function *function;
    uint32_t id;         /* from 0, in order of making */
    uint32_t size;       /* of `bytes` */
    uint8_t sender_size; /* 0 unless a user sends it to run at another address */
    uint8_t value_size;  /* 0 unless a user sends a value with it */
    uint8_t bytes[];     /* packed: `who`, the arguments, and then any such sender and value */
} Tx;

/* `who` is the key j for a keyed function. For another it is the user, or zero in a relay. */
const Tx *tx_make(Pool *pool, const Function *function, Word who, Packed arguments);

/* A user's call, which may have a value. `sender` is `who`, unless an @address function runs at
 * another address than the sender's. */
const Tx *tx_make_from(Pool *pool, const Function *function, Word sender, Word who, Word value,
                       Packed arguments);
const Tx *tx_with_id(const Pool *pool, uint32_t id);

/* A hint to the processor's cache, some time before tx_make(). */
void tx_prefetch(const Pool *pool, const Function *function, Word who, Packed arguments);

static inline Word tx_who(const Tx *tx) {
    return unpack_word(&(Packed){tx->bytes, tx->size});
}

/* msg.sender: `who` unless another user sent it, and zero for a @uintN function. */
static inline Word tx_sender(const Tx *tx) {
    if (tx->sender_size) {
        size_t end = tx->size - tx->value_size;
        return unpack_word(&(Packed){tx->bytes + end - tx->sender_size, tx->sender_size});
    }
    return tx->function->scope.kind == SCOPE_KEY ? word_of(0) : tx_who(tx);
}

/* msg.value: zero in a relay. */
static inline Word tx_value(const Tx *tx) {
    return tx->value_size
               ? unpack_word(&(Packed){tx->bytes + tx->size - tx->value_size, tx->value_size})
               : word_of(0);
}

/* Whether it must revert, with FAULT_NOT_PAYABLE, before its function begins. */
static inline bool tx_has_unwanted_value(const Tx *tx) {
    return tx->value_size && !tx->function->payable;
}

static inline Packed tx_arguments(const Tx *tx) {
    size_t who = packed_word_size(tx->bytes[0]);
    return (Packed){tx->bytes + who, tx->size - who - tx->sender_size - tx->value_size};
}

static inline bool tx_is_global(const Tx *tx) {
    return function_is_global_transaction(tx->function);
}

#endif
