/* The pool, stores, bags and programs against naive models, under seeded random operations. */
#include "lang/base/random.h"
#include "lang/store/bag.h"
#include "lang/store/probe.h"
#include "tests/support/suite.h"

enum { CELLS = 200, TXS = 60, LONGEST_BAG = 400, STEPS = 12000, INITIAL = 7 };

static const Variable PLAIN = {.name = "plain", .index = 0};
static const Variable KEYED = {
    .name = "keyed", .scope = {SCOPE_ADDRESS, 0}, .index = 1, .initial = {{INITIAL}}};
static const Variable *const VARIABLES[] = {&PLAIN, &KEYED};
static const Contract CONTRACT = {.variables = {VARIABLES, 2}};
static const Function FUNCTIONS[] = {{.scope = {SCOPE_GLOBAL, 0}, .index = 0},
                                     {.scope = {SCOPE_ADDRESS, 0}, .index = 1},
                                     {.scope = {SCOPE_KEY, 32}, .index = 2}};

#define expect(condition) ((condition) ? (void)0 : ck_abort_msg("%s", #condition))

/* Distinct for distinct numbers, and in turn small, negative and wide. */
static Word varied(uint64_t number) {
    const Word forms[] = {word_of(number), word_of_signed(-(int64_t)number), {{0, 0, number, 1}}};
    return forms[number % 3];
}

static const Tx *tx_numbered(Pool *pool, uint64_t number) {
    return tx_make(pool, &FUNCTIONS[number % 3], varied(number / 3), (Packed){0});
}

START_TEST(equal_names_are_equal_handles) {
    Pool *pool = pool_create(&CONTRACT);
    for (int pass = 0; pass < 2; pass++) {
        for (uint32_t i = 0; i < 20000; i++) {
            Cell parent = i % 2 ? cell_of_variable(&KEYED) : i + 2;
            Word step = varied((i + 1) / 2);
            expect(cell_find_child(pool, parent, &step) == (pass ? i + 3 : NO_CELL));
            Cell cell = cell_child(pool, parent, &step);
            expect(cell == i + 3 && cell_parent(pool, cell) == parent);
            expect(word_equal(cell_step(pool, cell), step) && cell_variable(pool, cell) == &KEYED);
            expect(cell_default(pool, cell).limb[0] == (parent == 2 ? INITIAL : 0));

            Packed text = {(const uint8_t *)&i, i ? sizeof i : 0};
            expect(pool_text_step(pool, text).limb[0] == i + 1);
            expect(packed_equal(pool_step_text(pool, word_of(i + 1)), text));

            const Tx *tx = tx_make(pool, &FUNCTIONS[i % 3], step, text);
            expect(tx->id == i && tx_with_id(pool, i) == tx && word_equal(tx_who(tx), step));
            expect(packed_equal(tx_arguments(tx), text));
            expect(word_equal(tx_sender(tx), i % 3 == 2 ? word_of(0) : step));
        }
    }
    ck_assert_uint_gt(pool_bytes(pool), 20000 * sizeof(Tx));
    pool_destroy(pool);
}
END_TEST

/* Around the bounds within which a hash alone identifies a cell. */
START_TEST(no_two_names_share_a_cell) {
    Pool *pool = pool_create(&CONTRACT);
    Cell newest = cell_of_variable(&KEYED);
    for (Cell parent = 1; parent < 300; parent++) {
        for (uint64_t i = 0; i < 1500; i++) {
            Word step = word_of(i % 50 + (i < 50 ? 0 : (uint64_t)32 << i / 50));
            expect(cell_child(pool, parent, &step) == ++newest);
        }
    }
    pool_destroy(pool);
}
END_TEST

typedef struct {
    Word values[CELLS];
    const Tx *txs[LONGEST_BAG];
    size_t count;
    size_t fewest; /* since the base */
} Model;

typedef struct {
    Journal journal;
    Store *store;
    Bag *bag;
    Model now, at_base;
} Side;

typedef struct {
    Random random;
    Pool *pool;
    Cell cells[CELLS]; /* ascending */
    Side sides[2];
} World;

static size_t count_in(const Model *model, const Tx *tx) {
    size_t count = 0;
    for (size_t i = 0; i < model->count; i++) {
        count += model->txs[i] == tx;
    }
    return count;
}

static void act(World *world, Side *side, Random random, bool filling) {
    Model *model = &side->now;
    if (random_percent(&random, 50)) {
        size_t i = random_below(&random, CELLS);
        model->values[i] = random_percent(&random, filling ? 20 : 90)
                               ? cell_default(world->pool, world->cells[i])
                               : varied(random_below(&random, 9));
        store_put(side->store, world->cells[i], &model->values[i]);
    } else if (random_percent(&random, filling ? 70 : 25) && model->count < LONGEST_BAG) {
        model->txs[model->count] = tx_numbered(world->pool, random_below(&random, TXS));
        bag_add(side->bag, model->txs[model->count++]);
    } else if (model->count) {
        expect(bag_remove_last(side->bag) == model->txs[--model->count]);
        model->fewest = model->count < model->fewest ? model->count : model->fewest;
    }
}

static void check_store(const World *world, const Side *side) {
    Changes changes = {0};
    Changes contents = {0};
    store_changes(side->store, side->journal.base, &changes);
    store_contents(side->store, &contents);
    size_t changed = 0;
    size_t held = 0;
    for (size_t i = 0; i < CELLS; i++) {
        Cell cell = world->cells[i];
        Word value = side->now.values[i];
        expect(word_equal(store_get(side->store, cell), value));
        if (!word_equal(value, side->at_base.values[i])) {
            expect(changed < changes.count);
            Change change = changes.items[changed++];
            expect(change.cell == cell && word_equal(change.now, value));
            expect(word_equal(change.old, side->at_base.values[i]));
        }
        if (!word_equal(value, cell_default(world->pool, cell))) {
            expect(held < contents.count && contents.items[held].cell == cell);
            expect(word_equal(contents.items[held++].now, value));
        }
    }
    expect(changed == changes.count && held == contents.count);
    vec_free(&changes);
    vec_free(&contents);
}

/* Whether `tx` is a right answer to: which transaction does `a` hold more often than `b`? */
static bool names_an_excess(const World *world, const Model *a, const Model *b, const Tx *tx) {
    bool any = false;
    for (uint32_t id = 0; id < TXS; id++) {
        any |= count_in(a, tx_with_id(world->pool, id)) > count_in(b, tx_with_id(world->pool, id));
    }
    return tx ? count_in(a, tx) > count_in(b, tx) : !any;
}

static void check_bag(World *world, Side *side) {
    const Tx *tx = tx_numbered(world->pool, random_below(&world->random, TXS));
    expect(bag_count_of(side->bag, tx) == count_in(&side->now, tx));
    expect(bag_contains(side->bag, tx) == (count_in(&side->now, tx) > 0));
    const Tx *lost = NULL;
    expect(bag_kept(side->bag, side->journal.base, &lost) == side->now.fewest);
    expect(names_an_excess(world, &side->at_base, &side->now, lost));
}

static void check_differences(const World *world, Extent extent) {
    const Side *a = &world->sides[0];
    const Side *b = &world->sides[1];
    size_t i = 0;
    while (i < CELLS && word_equal(a->now.values[i], b->now.values[i])) {
        i++;
    }
    expect(store_difference(a->store, b->store, extent) == (i < CELLS ? world->cells[i] : NO_CELL));
    const Tx *tx = bag_difference(a->bag, b->bag, extent);
    bool in_a = names_an_excess(world, &a->now, &b->now, tx);
    bool in_b = names_an_excess(world, &b->now, &a->now, tx);
    expect(tx ? in_a || in_b : in_a && in_b);
}

static void open_world(World *world) {
    world->pool = pool_create(&CONTRACT);
    for (uint64_t i = 0; i < TXS; i++) {
        tx_numbered(world->pool, i);
    }
    for (size_t i = 0, step = 0; i < CELLS; step++) {
        Cell cell = cell_child(world->pool, 1 + step % 2, &(Word){{step}});
        if (random_percent(&world->random, 30)) {
            world->cells[i++] = cell;
        }
    }
    for (Side *side = world->sides; side < world->sides + 2; side++) {
        side->store = store_create(world->pool, &side->journal);
        side->bag = bag_create(&side->journal);
        for (size_t i = 0; i < CELLS; i++) {
            side->now.values[i] = cell_default(world->pool, world->cells[i]);
        }
        side->at_base = side->now;
    }
}

static void end_round(Side *side, bool keep, bool forget) {
    if (keep) {
        side->now.fewest = side->now.count;
        side->at_base = side->now;
        Mark old_base = side->journal.base;
        side->journal.base = journal_mark(&side->journal);
        forget ? journal_forget(&side->journal) : journal_forget_before(&side->journal, old_base);
    } else {
        journal_rollback(&side->journal, side->journal.base);
        side->now = side->at_base;
    }
}

/* Two sides act alike, except in some rounds, which are then rolled back. */
START_TEST(containers_follow_their_models) {
    World world = {.random = random_stream(2, (uint64_t)_i)};
    open_world(&world);
    for (int step = 0; step < STEPS;) {
        bool apart = random_percent(&world.random, 30);
        for (uint64_t left = 1 + random_below(&world.random, 30); left > 0; left--, step++) {
            Random draws = {random_next(&world.random)};
            act(&world, &world.sides[0], draws, step / 1500 % 2 == 0);
            draws.state += apart && random_percent(&world.random, 20);
            act(&world, &world.sides[1], draws, step / 1500 % 2 == 0);
        }
        check_differences(&world, EXTENT_RECENT);
        check_differences(&world, EXTENT_WHOLE);
        for (Side *side = world.sides; side < world.sides + 2; side++) {
            check_store(&world, side);
            check_bag(&world, side);
            end_round(side, !apart, random_percent(&world.random, 50));
        }
    }
    for (Side *side = world.sides; side < world.sides + 2; side++) {
        store_destroy(side->store);
        bag_destroy(side->bag);
        journal_free(&side->journal);
    }
    pool_destroy(world.pool);
}
END_TEST

START_TEST(no_difference_escapes_a_comparison) {
    Pool *pool = pool_create(&CONTRACT);
    Journal journal = {0};
    Store *a = store_create(pool, &journal);
    Store *b = store_create(pool, &journal);
    store_declare(b, &KEYED);
    ck_assert_uint_eq(store_difference(a, b, EXTENT_WHOLE), cell_of_variable(&KEYED));

    store_put(a, 1, &(Word){{1}});
    store_put(b, 1, &(Word){{1}});
    journal.base = journal_mark(&journal);
    journal_rollback(&journal, 0);
    store_put(a, 1, &(Word){{2}});
    ck_assert_uint_eq(store_difference(a, b, EXTENT_RECENT), 1);
    store_destroy(a);
    store_destroy(b);
    journal_free(&journal);
    pool_destroy(pool);
}
END_TEST

static void check_program(const Program *program, const Tx *const *txs, size_t count) {
    expect(program_length(program) == count && program_at(program, count) == NULL);
    expect(program_head(program) == (count ? txs[0] : NULL));
    size_t globals = 0;
    size_t locals = 0;
    for (size_t i = 0; i < count; i++) {
        expect(program_at(program, i) == txs[i]);
        globals += globals == i && tx_is_global(txs[i]);
        locals = tx_is_global(txs[i]) ? 0 : locals + 1;
    }
    expect(program_leading_globals(program) == globals);
    expect(program_trailing_locals(program) == locals);
}

START_TEST(programs_are_sequences) {
    Pool *pool = pool_create(&CONTRACT);
    Random random = {3};
    Arena arena = {0};
    Journal journal = {0};
    for (int round = 0; round < 5000; round++) {
        const Tx *txs[8];
        size_t count = random_below(&random, COUNT_OF(txs) + 1);
        for (size_t i = 0; i < COUNT_OF(txs); i++) {
            txs[i] = tx_numbered(pool, random_below(&random, 2));
        }
        size_t cut = random_below(&random, count + 1);
        Program first = program_of(&arena, txs, cut);
        Program second = program_of(&arena, txs + cut, count - cut);
        Program whole = {0};
        expect(program_join(&first, &second, &whole));
        check_program(&whole, txs, count);

        cut = random_below(&random, count + 1);
        first = program_slice(&whole, 0, cut);
        second = program_slice(&whole, cut, count - cut);
        check_program(&first, txs, cut);
        check_program(&second, txs + cut, count - cut);
        size_t index = 0;
        expect(program_equal(&first, &whole, &index) ? cut == count : index == cut);
        expect(program_join(&first, &second, &first) && program_equal(&first, &whole, &index));

        for (size_t i = 1; i <= cut; i++) {
            program_pop(&whole, &journal);
            check_program(&whole, txs + i, count - i);
        }
        journal_rollback(&journal, 0);
        check_program(&whole, txs, count);
        if (cut < count) {
            txs[cut] = tx_numbered(pool, 2);
            second = program_of(&arena, txs, count);
            expect(!program_equal(&whole, &second, &index) && index == cut);
        }
    }
    journal_free(&journal);
    arena_free(&arena);
    pool_destroy(pool);
}
END_TEST

START_TEST(a_probe_sees_only_lasting_changes) {
    enum { NOTHING, WRITE_AND_RESTORE, NEW_OBJECT, WRITE, TEMPORARY, MEMORY };
    Pool *pool = pool_create(&CONTRACT);
    Journal journal = {0};
    Store *store = store_create(pool, &journal);
    Stack stack = {0};
    Word text;
    stack_push(&stack, &FUNCTIONS[0], (Scope){0}, word_of(0));
    *stack_extend(&stack, 2) = (Binding){&(Local){0}, word_of(1)};
    memory_new(&stack.memory, &(Meter){0}, type_bytes(), word_of(1), &text);

    Probe probe = probe_begin(store, &stack);
    store_put(store, 1, &(Word){{_i == WRITE || _i == WRITE_AND_RESTORE}});
    store_put(store, 1, &(Word){{_i == WRITE}});
    stack.bindings.items[0].value.limb[0] += _i == TEMPORARY;
    *memory_at(&stack.memory, text.limb[0] + 1) = word_of_byte(_i == MEMORY);
    if (_i == NEW_OBJECT) {
        memory_new(&stack.memory, &(Meter){0}, type_bytes(), word_of(100), &text);
    }
    ck_assert_int_eq(probe_end(&probe), _i < WRITE);
    stack_free(&stack);
    store_destroy(store);
    journal_free(&journal);
    pool_destroy(pool);
}
END_TEST

SUITE(containers) {
    tcase_add_test(tests, equal_names_are_equal_handles);
    tcase_add_test(tests, no_two_names_share_a_cell);
    tcase_add_loop_test(tests, containers_follow_their_models, 0, 4);
    tcase_add_test(tests, no_difference_escapes_a_comparison);
    tcase_add_test(tests, programs_are_sequences);
    tcase_add_loop_test(tests, a_probe_sees_only_lasting_changes, 0, 6);
}
