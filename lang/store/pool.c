#include "lang/store/pool.h"

#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "lang/store/index.h"

enum { NEIGHBOUR_BITS = 2, EXACT_STEP_BITS = 23 };
static const uint32_t EXACT_HASH = 1U << 31;

typedef struct {
    uint64_t step; /* or, if it is wide, its place in Pool.wide_steps */
    Cell parent, first_child, next_sibling;
    unsigned variable : 31;
    unsigned wide : 1;
} Node;

/* A transaction names the same few cells in each semantics and in each re-run. */
enum { RECENT_BITS = 7 };

typedef struct {
    uint64_t step;
    Cell parent, cell;
} RecentChild;

struct Pool {
    const Contract *contract;
    bool zero_defaults;
    VEC(Node) nodes; /* by Cell */
    Words wide_steps;
    VEC(Packed) texts;
    VEC(const Tx *) txs;
    Index cell_index, text_index, tx_index;
    Arena arena; /* the texts and the transactions */
    RecentChild recent[1 << RECENT_BITS];
    Packer scratch; /* for a new transaction's `who` */
};

Pool *pool_create(const Contract *contract) {
    Pool *pool = allocate(1, sizeof *pool);
    pool->contract = contract;
    pool->zero_defaults = true;
    vec_reserve(&pool->nodes, contract->variables.count + 32);
    vec_push(&pool->nodes, (Node){0});
    for (size_t i = 0; i < contract->variables.count; i++) {
        vec_push(&pool->nodes, (Node){.variable = i & INT32_MAX});
        pool->zero_defaults &= word_is_zero(contract->variables.items[i]->initial);
    }
    return pool;
}

void pool_destroy(Pool *pool) {
    if (!pool) {
        return;
    }
    vec_free(&pool->nodes);
    vec_free(&pool->wide_steps);
    vec_free(&pool->texts);
    vec_free(&pool->txs);
    vec_free(&pool->scratch);
    index_free(&pool->cell_index);
    index_free(&pool->text_index);
    index_free(&pool->tx_index);
    arena_free(&pool->arena);
    free(pool);
}

size_t pool_bytes(const Pool *pool) {
    return pool->nodes.capacity * sizeof(Node) + pool->wide_steps.capacity * sizeof(Word) +
           pool->texts.capacity * sizeof(Packed) + pool->txs.capacity * sizeof(Tx *) +
           index_bytes(&pool->cell_index) + index_bytes(&pool->text_index) +
           index_bytes(&pool->tx_index) + pool->arena.total;
}

PoolCounts pool_counts(const Pool *pool) {
    return (PoolCounts){pool->nodes.count, pool->texts.count, pool->txs.count};
}

/* A permutation of the numbers below 2^29. */
static inline uint32_t permuted(uint32_t key) {
    const uint32_t mask = (EXACT_HASH >> NEIGHBOUR_BITS) - 1;
    key = key * 0x9e3779b1U & mask;
    key = (key ^ key >> 15) * 0x85ebca6bU & mask;
    return key ^ key >> 14;
}

/* A step's lowest bits are left unmixed, so a struct's fields and an array's neighbouring elements
 * share a cache line. A small step from an early cell, such as a numbered address's balance, has a
 * hash of its own, marked EXACT_HASH: finding it is one cache miss, with no node to compare. */
static inline uint32_t hash_of_cell(Cell parent, const Word *step) {
    uint64_t key = step->limb[0] >> NEIGHBOUR_BITS;
    uint32_t neighbour = (uint32_t)step->limb[0] % (1 << NEIGHBOUR_BITS);
    if (!word_is_small(*step)) {
        key = XXH3_64bits(step, sizeof *step);
    } else if (step->limb[0] < 1 << EXACT_STEP_BITS && parent < EXACT_HASH >> EXACT_STEP_BITS) {
        uint32_t group = permuted(parent << (EXACT_STEP_BITS - NEIGHBOUR_BITS) | (uint32_t)key);
        return EXACT_HASH | group << NEIGHBOUR_BITS | (neighbour ^ group >> 27);
    }
    uint64_t mixed = (key + ((uint64_t)parent << 32)) * GOLDEN_MULTIPLIER;
    mixed = (mixed ^ mixed >> 32) * GOLDEN_MULTIPLIER;
    return (uint32_t)(mixed >> 33) ^ neighbour;
}

static inline bool has_step(const Pool *pool, const Node *node, const Word *step) {
    if (node->wide) {
        return word_equal(pool->wide_steps.items[node->step], *step);
    }
    return node->step == step->limb[0] && word_is_small(*step);
}

static inline Cell find_child(const Pool *pool, Cell parent, const Word *step, uint32_t hash) {
    Candidates candidates = index_candidates(&pool->cell_index, hash);
    for (Cell cell; (cell = candidates_next(&candidates));) {
        const Node *node = &pool->nodes.items[cell];
        if (hash >= EXACT_HASH || (node->parent == parent && has_step(pool, node, step))) {
            return cell;
        }
    }
    return NO_CELL;
}

/* Ids are 32 bits wide. */
static uint32_t next_id(size_t count) {
    if (count >= UINT32_MAX) {
        out_of_memory();
    }
    return (uint32_t)count;
}

__attribute__((noinline)) static Cell add_child(Pool *pool, Cell parent, Word step, uint32_t hash) {
    Cell cell = next_id(pool->nodes.count);
    Node *above = &pool->nodes.items[parent];
    Node node = {.step = step.limb[0],
                 .parent = parent,
                 .next_sibling = above->first_child,
                 .variable = above->variable};
    above->first_child = cell;
    if (!word_is_small(step)) {
        node.wide = true;
        node.step = pool->wide_steps.count;
        vec_push(&pool->wide_steps, step);
    }
    vec_push(&pool->nodes, node);
    index_add(&pool->cell_index, hash, cell);
    return cell;
}

__attribute__((noinline)) static Cell name_child(Pool *pool, Cell parent, const Word *step,
                                                 RecentChild *recent) {
    uint32_t hash = hash_of_cell(parent, step);
    Cell cell = find_child(pool, parent, step, hash);
    cell = cell ? cell : add_child(pool, parent, *step, hash);
    if (word_is_small(*step)) {
        *recent = (RecentChild){step->limb[0], parent, cell};
    }
    return cell;
}

Cell cell_child(Pool *pool, Cell parent, const Word *step) {
    uint64_t mixed = (step->limb[0] + ((uint64_t)parent << 32)) * GOLDEN_MULTIPLIER;
    RecentChild *recent = &pool->recent[mixed >> (64 - RECENT_BITS)];
    if (recent->step == step->limb[0] && recent->parent == parent && word_is_small(*step)) {
        return recent->cell;
    }
    return name_child(pool, parent, step, recent);
}

Cell cell_find_child(const Pool *pool, Cell parent, const Word *step) {
    if (pool->nodes.items[parent].first_child == NO_CELL) {
        return NO_CELL;
    }
    return find_child(pool, parent, step, hash_of_cell(parent, step));
}

void cell_prefetch_child(const Pool *pool, Cell parent, const Word *step) {
    index_prefetch(&pool->cell_index, hash_of_cell(parent, step));
}

Cell cell_guess_child(const Pool *pool, Cell parent, const Word *step) {
    Candidates candidates = index_candidates(&pool->cell_index, hash_of_cell(parent, step));
    Cell cell = candidates_next(&candidates);
    prefetch(&pool->nodes.items[cell]);
    return cell;
}

const Variable *cell_variable(const Pool *pool, Cell cell) {
    return pool->contract->variables.items[pool->nodes.items[cell].variable];
}

Cell cell_parent(const Pool *pool, Cell cell) {
    return pool->nodes.items[cell].parent;
}

Word cell_step(const Pool *pool, Cell cell) {
    const Node *node = &pool->nodes.items[cell];
    return node->wide ? pool->wide_steps.items[node->step] : word_of(node->step);
}

Word cell_default(const Pool *pool, Cell cell) {
    if (pool->zero_defaults) {
        return word_of(0);
    }
    Cell parent = cell_parent(pool, cell);
    bool below_variable = parent != NO_CELL && parent <= pool->contract->variables.count;
    return below_variable ? cell_variable(pool, cell)->initial : word_of(0);
}

bool pool_has_zero_defaults(const Pool *pool) {
    return pool->zero_defaults;
}

Cell cell_first_child(const Pool *pool, Cell cell) {
    return pool->nodes.items[cell].first_child;
}

Cell cell_next_sibling(const Pool *pool, Cell cell) {
    return pool->nodes.items[cell].next_sibling;
}

Word pool_text_step(Pool *pool, Packed text) {
    uint32_t hash = text.size ? (uint32_t)XXH3_64bits(text.bytes, text.size) : 0;
    Candidates candidates = index_candidates(&pool->text_index, hash);
    for (uint32_t id; (id = candidates_next(&candidates));) {
        if (packed_equal(pool->texts.items[id - 1], text)) {
            return word_of(id);
        }
    }
    Packed copy = {arena_copy(&pool->arena, text.bytes, text.size, 1), text.size};
    vec_push(&pool->texts, copy);
    index_add(&pool->text_index, hash, next_id(pool->texts.count));
    return word_of(pool->texts.count);
}

Packed pool_step_text(const Pool *pool, Word step) {
    return pool->texts.items[step.limb[0] - 1];
}

static uint32_t hash_of_tx(const Function *function, Word who, Packed arguments) {
    uint64_t key = word_is_small(who) ? who.limb[0] : XXH3_64bits(&who, sizeof who);
    uint64_t seed = (key + ((uint64_t)function->index << 40)) * GOLDEN_MULTIPLIER;
    return (uint32_t)XXH3_64bits_withSeed(arguments.bytes, arguments.size, seed);
}

__attribute__((noinline)) static Tx *add_tx(Pool *pool, const Function *function, Word who,
                                            Packed arguments, uint32_t hash) {
    Packer *head = &pool->scratch;
    head->count = 0;
    pack_word(head, who);
    size_t size = head->count + arguments.size;
    Tx *tx = arena_allocate(&pool->arena, 1, offsetof(Tx, bytes) + size);
    tx->function = function;
    tx->id = next_id(pool->txs.count);
    tx->size = next_id(size);
    tx->sender_size = tx->value_size = 0;
    memcpy(tx->bytes, head->items, head->count);
    if (arguments.size) {
        memcpy(tx->bytes + head->count, arguments.bytes, arguments.size);
    }
    vec_push(&pool->txs, tx);
    index_add(&pool->tx_index, hash, tx->id + 1);
    return tx;
}

static bool is_call_of(const Tx *tx, const Function *function, Word who, Packed arguments) {
    Packed bytes = {tx->bytes, tx->size};
    return tx->function == function && word_equal(unpack_word(&bytes), who) &&
           packed_equal(bytes, arguments);
}

static inline const Tx *find_tx(const Pool *pool, const Function *function, Word who,
                                Packed arguments, size_t value_size, uint32_t hash) {
    Candidates candidates = index_candidates(&pool->tx_index, hash);
    for (uint32_t id; (id = candidates_next(&candidates));) {
        const Tx *tx = tx_with_id(pool, id - 1);
        if (is_call_of(tx, function, who, arguments) && tx->value_size == value_size) {
            return tx;
        }
    }
    return NULL;
}

const Tx *tx_make(Pool *pool, const Function *function, Word who, Packed arguments) {
    uint32_t hash = hash_of_tx(function, who, arguments);
    const Tx *known = find_tx(pool, function, who, arguments, 0, hash);
    return known ? known : add_tx(pool, function, who, arguments, hash);
}

/* The function says where its arguments end, so the bytes and the size of the value tell a call. */
const Tx *tx_make_from(Pool *pool, const Function *function, Word sender, Word who, Word value,
                       Packed arguments) {
    Packer tail = {0};
    pack_bytes(&tail, arguments.bytes, arguments.size);
    if (!word_equal(sender, who)) {
        pack_word(&tail, sender);
    }
    size_t sender_end = tail.count;
    if (!word_is_zero(value)) {
        pack_word(&tail, value);
    }
    size_t value_size = tail.count - sender_end;
    uint32_t hash = hash_of_tx(function, who, packer_view(&tail));
    const Tx *tx = find_tx(pool, function, who, packer_view(&tail), value_size, hash);
    if (!tx) {
        Tx *made = add_tx(pool, function, who, packer_view(&tail), hash);
        made->sender_size = (uint8_t)(sender_end - arguments.size);
        made->value_size = (uint8_t)value_size;
        tx = made;
    }
    vec_free(&tail);
    return tx;
}

void tx_prefetch(const Pool *pool, const Function *function, Word who, Packed arguments) {
    index_prefetch(&pool->tx_index, hash_of_tx(function, who, arguments));
}

const Tx *tx_with_id(const Pool *pool, uint32_t id) {
    return pool->txs.items[id];
}
