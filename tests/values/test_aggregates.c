/* Storage and memory where no EVM can answer: limits, metering and packed form. The oracle's
 * contracts cover what copies, `delete` and `pop` mean. */
#include "lang/store/storage.h"
#include "tests/support/suite.h"

#define PACKED(literal) ((Packed){(const uint8_t *)(literal), sizeof(literal) - 1})

static const Type SMALL = {.kind = TYPE_INT, .bits = 8};
static const Type BYTE = {.kind = TYPE_FIXED_BYTES, .bits = 8};
static const Type TEXT = {.kind = TYPE_STRING, .array = {&BYTE, 0}};
static const Type LIST_OF_SMALL = {.kind = TYPE_DYNAMIC_ARRAY, .array = {&SMALL, 0}};
static const Type BY_NUMBER = {.kind = TYPE_MAPPING, .mapping = {&SMALL, &LIST_OF_SMALL}};
static const Type BY_TEXT = {.kind = TYPE_MAPPING, .mapping = {&TEXT, &SMALL}};

/* struct Tree { string name; Tree[] children; } */
static const Type TREE;
static const Type TREES = {.kind = TYPE_DYNAMIC_ARRAY, .array = {&TREE, 0}};
static const Field TREE_FIELDS[] = {{"name", &TEXT}, {"children", &TREES}};
static const Type TREE = {.kind = TYPE_STRUCT, .name = "Tree", .fields = {TREE_FIELDS, 2}};

static const Variable FIRST = {.name = "first", .index = 0};
static const Variable SECOND = {.name = "second", .index = 1};
static const Variable *const VARIABLES[] = {&FIRST, &SECOND};
static const Contract CONTRACT = {.variables = {VARIABLES, 2}};

static struct {
    Pool *pool;
    Journal journal;
    Store *store;
    Memory memory;
    Meter meter;
    Packer packer;
} world;

static void open_world(void) {
    world.pool = pool_create(&CONTRACT);
    world.store = store_create(world.pool, &world.journal);
    world.meter = (Meter){0};
}

static void close_world(void) {
    store_destroy(world.store);
    pool_destroy(world.pool);
    journal_free(&world.journal);
    vec_free(&world.memory.words);
    vec_free(&world.packer);
}

static Stored variable(const Variable *which, const Type *type) {
    return (Stored){world.store, cell_of_variable(which), type};
}

static void set(Stored place, Packed value) {
    storage_unpack(place, &value);
    ck_assert_uint_eq(value.size, 0);
}

static bool holds(Stored place, Packed value) {
    world.packer.count = 0;
    return storage_pack(place, &world.packer) && packed_equal(packer_view(&world.packer), value);
}

START_TEST(a_value_survives_every_journey) {
    Packed tree = PACKED("\2ab\2\1c\0\0\1\1d\0");
    Packed in = tree;
    ck_assert(packed_equal(unpack_value(&in, &TREE), tree));
    in = tree;
    Word object;
    ck_assert_int_eq(memory_unpack(&world.memory, &world.meter, &TREE, &in, &object), FAULT_NONE);
    memory_clone(&world.memory, &world.meter, &TREE, object, &object);
    storage_from_memory(variable(&FIRST, &TREE), &world.memory, &world.meter, &TREE, object);
    set(variable(&SECOND, &TREE), PACKED("\4long\3\1x\1\1y\0\0\0\1z\0"));
    storage_from_storage(variable(&SECOND, &TREE), variable(&FIRST, &TREE), &world.meter);
    storage_to_memory(variable(&SECOND, &TREE), &world.memory, &world.meter, &object);
    memory_pack(&world.memory, &world.meter, &TREE, object, &world.packer);
    ck_assert(packed_equal(packer_view(&world.packer), tree));
    ck_assert(holds(variable(&SECOND, &TREE), tree));

    ck_assert(storage_holds_something(world.store, cell_of_variable(&SECOND)));
    storage_delete(variable(&SECOND, &TREE), &world.meter);
    ck_assert(!storage_holds_something(world.store, cell_of_variable(&SECOND)));
}
END_TEST

START_TEST(mappings_pack_in_order_without_defaults) {
    Stored numbers = variable(&FIRST, &BY_NUMBER);
    set(numbers, PACKED("\3\5\2\1\2\xe0\1\7\2\1\4"));
    set(numbers, PACKED("\2\2\0\5\1\3"));
    ck_assert(holds(numbers, PACKED("\2\xe0\1\7\5\1\3")));

    Cell emptied = storage_entry(numbers, NULL, word_of(2));
    store_put(world.store, cell_child(world.pool, emptied, &(Word){{0}}), &(Word){{9}});
    ck_assert(holds(numbers, PACKED("\2\xe0\1\7\5\1\3")));

    Stored texts = variable(&SECOND, &BY_TEXT);
    set(texts, PACKED("\4\1z\1\2xy\2\0\3\1x\4"));
    ck_assert(holds(texts, PACKED("\4\0\3\1x\4\2xy\2\1z\1")));
    Word key;
    memory_text(&world.memory, &world.meter, PACKED("xy"), &key);
    ck_assert_uint_eq(store_get(world.store, storage_entry(texts, &world.memory, key)).limb[0], 2);
}
END_TEST

START_TEST(huge_arrays_fail_at_once) {
    const Word lengths[] = {word_of(1ULL << 40), word_of(UINT64_MAX), {{0, 1}}};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        ck_assert_int_eq(memory_new(&world.memory, &world.meter, &TREES, lengths[i], &(Word){{0}}),
                         i < 2 ? FAULT_MEMORY_LIMIT : FAULT_HUGE_ARRAY);
    }
    ck_assert_uint_eq(world.memory.words.capacity, 0);
}
END_TEST

/* A tree whose children are `width` references to `child`, or to itself if that is zero. */
static Word tree_of(size_t width, Word child) {
    Word tree;
    Word children;
    memory_default(&world.memory, &world.meter, &TREE, &tree);
    memory_allocate(&world.memory, &world.meter, &TREES, width, &children);
    *memory_at(&world.memory, memory_field(tree, 1)) = children;
    for (size_t i = 0; i < width; i++) {
        *memory_at(&world.memory, memory_parts(&TREES, children) + i) =
            word_is_zero(child) ? tree : child;
    }
    return tree;
}

START_TEST(cycles_end_in_a_limit) {
    Word cycle = tree_of(1, word_of(0));
    Stored place = variable(&FIRST, &TREE);
    Word copy;
    const Fault faults[] = {
        memory_clone(&world.memory, &world.meter, &TREE, cycle, &copy),
        memory_pack(&world.memory, &world.meter, &TREE, cycle, &world.packer),
        storage_from_memory(place, &world.memory, &world.meter, &TREE, cycle),
    };
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        ck_assert_int_eq(faults[i], FAULT_NESTING_LIMIT);
    }
}
END_TEST

START_TEST(shared_parts_cannot_explode) {
    Word tree = tree_of(0, word_of(0));
    for (int level = 0; level < 60; level++) {
        tree = tree_of(2, tree);
    }
    ck_assert_int_eq(memory_pack(&world.memory, &world.meter, &TREE, tree, &world.packer),
                     FAULT_MEMORY_LIMIT);
}
END_TEST

START_TEST(deep_storage_ends_in_a_limit) {
    Stored root = variable(&FIRST, &TREE);
    Cell deepest = root.cell;
    for (int level = 0; level < MAX_NESTING; level++) {
        Stored children = {world.store, storage_field(world.pool, deepest, 1), &TREES};
        storage_push(children, &world.meter, &deepest);
    }
    ck_assert(!storage_pack(root, &world.packer));
    ck_assert_int_eq(storage_to_memory(root, &world.memory, &world.meter, &(Word){{0}}),
                     FAULT_NESTING_LIMIT);
    ck_assert_int_eq(storage_from_storage(variable(&SECOND, &TREE), root, &world.meter),
                     FAULT_NESTING_LIMIT);
    ck_assert_int_eq(storage_delete(root, &world.meter), FAULT_NESTING_LIMIT);
}
END_TEST

/* The two semantics share a pool, and only the second to run finds the cells named. */
START_TEST(spending_ignores_what_is_named) {
    static const Type row = {.kind = TYPE_FIXED_ARRAY, .array = {&SMALL, 5}};
    static const Type grid = {.kind = TYPE_FIXED_ARRAY, .array = {&row, 4}};
    Meter meters[2] = {{0}};
    for (int i = 0; i < 2; i++) {
        storage_delete(variable(&FIRST, &grid), &meters[i]);
        storage_to_memory(variable(&FIRST, &grid), &world.memory, &meters[i], &(Word){{0}});
        storage_from_storage(variable(&FIRST, &grid), variable(&SECOND, &grid), &meters[i]);
    }
    ck_assert_uint_ge(meters[0].work, 60);
    ck_assert_uint_eq(meters[0].work, meters[1].work);
    ck_assert_uint_eq(meters[0].writes, meters[1].writes);
}
END_TEST

SUITE(aggregates) {
    tcase_add_checked_fixture(tests, open_world, close_world);
    tcase_add_test(tests, a_value_survives_every_journey);
    tcase_add_test(tests, mappings_pack_in_order_without_defaults);
    tcase_add_test(tests, huge_arrays_fail_at_once);
    tcase_add_test(tests, cycles_end_in_a_limit);
    tcase_add_test(tests, shared_parts_cannot_explode);
    tcase_add_test(tests, deep_storage_ends_in_a_limit);
    tcase_add_test(tests, spending_ignores_what_is_named);
}
