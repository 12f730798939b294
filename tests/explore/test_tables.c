/* The tables that keep states: exact, canonical, and sharing what they can. */
#include <string.h>
#include <xxhash.h>

#include "checker/explore/snapshot.h"
#include "lang/base/random.h"
#include "lang/compile.h"
#include "tests/support/suite.h"

enum { KEYS = 300000, CELLS = 4096 };

static int ascending(const void *a, const void *b) {
    return (*(const uint32_t *)a > *(const uint32_t *)b) -
           (*(const uint32_t *)a < *(const uint32_t *)b);
}

START_TEST(keys_with_one_hash_stay_apart) {
    Budget budget = {.limit = SIZE_MAX};
    Interner interner = interner_for(&budget, 2);
    uint32_t *hashes = allocate(KEYS, sizeof *hashes);
    for (int pass = 0; pass < 2; pass++) {
        for (uint32_t i = 0; i < KEYS; i++) {
            const uint32_t key[2] = {i, 7};
            hashes[i] = (uint32_t)XXH3_64bits(key, sizeof key);
            if (intern(&interner, key, 2) != i) {
                ck_abort_msg("key %u has another's number", i);
            }
        }
    }
    qsort(hashes, KEYS, sizeof *hashes, ascending);
    unsigned collisions = 0;
    for (size_t i = 1; i < KEYS; i++) {
        collisions += hashes[i] == hashes[i - 1];
    }
    ck_assert_uint_gt(collisions, 0);
    free(hashes);
    interner_free(&interner);
}
END_TEST

typedef struct {
    Arena arena;
    Pool *pool;
    Journal journal;
    Store *store;
    Cell cells[CELLS];
    Budget budget;
    Snapshots snapshots;
    Changes changes;
} Bench;

static void bench_start(Bench *bench) {
    const char *text = "contract Cells { mapping(uint => uint) cells; }";
    Diagnostic error;
    const Contract *contract = compile(
        &bench->arena, source_from_text(&bench->arena, "cells.xtl", text, strlen(text)), &error);
    ck_assert_ptr_nonnull(contract);
    bench->pool = pool_create(contract);
    bench->store = store_create(bench->pool, &bench->journal);
    for (size_t i = 0; i < CELLS; i++) {
        Word key = word_of(i);
        bench->cells[i] =
            cell_child(bench->pool, cell_of_variable(contract->variables.items[0]), &key);
    }
    bench->budget.limit = SIZE_MAX;
    bench->snapshots = snapshots_for(&bench->budget, bench->pool);
}

static void bench_free(Bench *bench) {
    vec_free(&bench->changes);
    snapshots_free(&bench->snapshots);
    store_destroy(bench->store);
    journal_free(&bench->journal);
    pool_destroy(bench->pool);
    arena_free(&bench->arena);
}

static Snapshot from_scratch(Bench *bench) {
    bench->changes.count = 0;
    store_contents(bench->store, &bench->changes);
    return snapshot_changed(&bench->snapshots, ALL_DEFAULTS, &bench->changes);
}

START_TEST(a_snapshot_depends_on_the_contents_alone) {
    Bench bench = {0};
    bench_start(&bench);
    Random random = {1};
    Snapshot snapshot = ALL_DEFAULTS;
    Changes written = {0};
    for (int round = 0; round < 3000; round++) {
        Mark before = journal_mark(&bench.journal);
        for (uint64_t writes = random_below(&random, 6); writes > 0; writes--) {
            Word value = {{random_below(&random, 2), 0, 0, random_below(&random, 2)}};
            store_put(bench.store,
                      bench.cells[random_below(&random, round < 1500 ? 2 : 9) * (1 + round / 300)],
                      &value);
        }
        written.count = 0;
        store_changes(bench.store, before, &written);
        Snapshot next = snapshot_written(&bench.snapshots, snapshot, bench.store, before);
        bool same = next == from_scratch(&bench);
        bench.changes.count = 0;
        snapshot_difference(&bench.snapshots, snapshot, next, &bench.changes);
        same = same && bench.changes.count == written.count;
        for (size_t i = 0; same && i < written.count; i++) {
            const Change *found = &bench.changes.items[i];
            same = found->cell == written.items[i].cell &&
                   word_equal(found->old, written.items[i].old) &&
                   word_equal(found->now, written.items[i].now);
        }
        if (!same) {
            ck_abort_msg("round %d went wrong", round);
        }
        snapshot = next;
    }
    vec_free(&written);
    bench_free(&bench);
}
END_TEST

START_TEST(one_write_to_a_large_store_adds_one_path) {
    Bench bench = {0};
    bench_start(&bench);
    for (size_t i = 0; i < CELLS; i++) {
        store_put(bench.store, bench.cells[i], &(Word){{1}});
    }
    Snapshot before = from_scratch(&bench);
    Id branches = bench.snapshots.branches.count;
    store_put(bench.store, bench.cells[1234], &(Word){{2}});
    ck_assert_uint_ne(from_scratch(&bench), before);
    ck_assert_uint_le(bench.snapshots.branches.count - branches, 13);
    bench_free(&bench);
}
END_TEST

SUITE(explore_tables) {
    tcase_add_test(tests, keys_with_one_hash_stay_apart);
    tcase_add_test(tests, a_snapshot_depends_on_the_contents_alone);
    tcase_add_test(tests, one_write_to_a_large_store_adds_one_path);
}
