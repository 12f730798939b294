/* Witnesses for docs/findings.md that no scenario can give, because they concern configurations.
 * Each runs under both readings. */
#include "checker/chain/chain.h"
#include "encdec/invariant.h"
#include "encdec/progress.h"
#include "encdec/relation.h"
#include "tests/support/inputs.h"

static const char SCENARIO[] =
    "{'engines': 2, 'reading': '%s', 'addresses': {'a': 1, 'b': 2}, 'blocks': [["
    "{'from': 'a', 'call': 'send', 'args': [1]}, {'from': 'b', 'call': 'send', 'args': [2]},"
    "{'from': 'a', 'call': 'idle'}]], 'source': 'contract Witness { int @global total; "
    "function send(int n) @address { relay @ global add(n); } "
    "function add(int m) @global { total := total + m; } "
    "function idle() @address { skip } }'}";

enum { A_SENDS, B_SENDS, A_IDLES };

static Bench bench;
static Tally tally;
static Case *subject;
static Chain *chain;
static Lockstep *lockstep;
static Encoded encoded;
static Decoded decoded;
static Comparison how;

static void start(Reading reading) {
    const char *name = reading == READING_LITERAL ? "literal" : "repaired";
    subject = bench_load(&bench, "witness.json", arena_format(&bench.arena, SCENARIO, name));
    tally = (Tally){0};
    chain = chain_create(subject, &(ChainOptions){.depth = DEPTH_FULL, .tally = &tally});
    lockstep = chain->lockstep;
    encoded = encoded_for(2);
    decoded = decoded_for(2);
    how.extent = EXTENT_WHOLE;
}

static void finish(void) {
    encoded_free(&encoded);
    decoded_free(&decoded);
    chain_destroy(chain);
    bench_free(&bench);
}

static const Tx *call(int which) {
    const Call *listed = &subject->actions.items[0].calls.items[which];
    return tx_make(lockstep->pool, listed->function, listed->from, listed->arguments);
}

static Program program(const Tx *tx) {
    return program_of(&bench.arena, &tx, tx != NULL);
}

static void load(const Tx *global, const Tx *first, const Tx *second) {
    lockstep_load(lockstep, (Program[]){program(global), program(first), program(second)}, NULL);
}

static const Txs *global_mempool(void) {
    return &lockstep->compositional->mempools[GLOBAL]->txs;
}

/* Runs a's send, and returns the add(1) that it leaves in the global mempool. */
static const Tx *send_relay(void) {
    load(NULL, call(A_SENDS), NULL);
    ck_assert(lockstep_step(lockstep, 1));
    ck_assert_uint_eq(global_mempool()->count, 1);
    return global_mempool()->items[0];
}

/* What was so after the last statement of a transaction, with its frame still on the stack. */
typedef struct {
    bool well_formed, decodable, at_boundary;
} Inside;

static void look_inside(void *self, const Stmt *statement) {
    (void)statement;
    const CompositionalConfig *config = lockstep->compositional;
    *(Inside *)self = (Inside){wf_compositional(config, &how), dec(config, &decoded, &how),
                               at_boundary_compositional(config, &how)};
}

static Inside step_and_look(Component component) {
    Inside inside = {.at_boundary = true};
    Observer observer = {.self = &inside, .after = look_inside};
    lockstep->options.observer = &observer;
    ck_assert(lockstep_step(lockstep, component));
    lockstep->options.observer = NULL;
    return inside;
}

START_TEST(wrap_g_misses_a_mixed_block) {
    start(_i);
    load(send_relay(), call(A_IDLES), NULL);
    ck_assert(enc(lockstep->original, &encoded, &how));
    ck_assert_uint_eq(program_length(&encoded.config.global.program), 1);
    ck_assert_uint_eq(program_length(&encoded.config.engines[0].program), 1);
    ck_assert(lockstep_step(lockstep, GLOBAL));
    ck_assert_uint_gt(tally.checks[THEOREM_CODE_GLOBAL], 0);
}
END_TEST

START_TEST(wrap_g_ends_with_the_last_global_transaction) {
    start(_i);
    load(send_relay(), NULL, NULL);
    ck_assert(lockstep_step(lockstep, GLOBAL));
    ck_assert(related_at_boundary(lockstep->original, lockstep->compositional, &encoded, &how));
    ck_assert_uint_eq(program_length(&encoded.config.global.program), 0);
}
END_TEST

START_TEST(no_system_step_reaches_the_inside_of_a_transaction) {
    start(_i);
    load(NULL, call(A_IDLES), NULL);
    Inside inside = step_and_look(1);
    ck_assert(inside.well_formed && inside.decodable && !inside.at_boundary);
    ck_assert(at_boundary_compositional(lockstep->compositional, &how));
    ck_assert_uint_gt(tally.checks[THEOREM_CODE_LOCAL], 0);
}
END_TEST

START_TEST(a_global_write_breaks_wf_until_rule_g) {
    start(_i);
    load(send_relay(), NULL, NULL);
    Inside inside = step_and_look(GLOBAL);
    ck_assert(!inside.well_formed && !inside.decodable && !inside.at_boundary);
    ck_assert(wf_compositional(lockstep->compositional, &how));
}
END_TEST

START_TEST(mem_diff_does_not_fix_the_label_of_a_set) {
    start(_i);
    Sent old = {GLOBAL, send_relay()};
    load(NULL, call(A_IDLES), NULL);
    Mark before = lockstep_checkpoint(lockstep).original;
    ck_assert(lockstep_step(lockstep, 1));
    ck_assert_uint_eq(lockstep->step.label->count, 0);
    ck_assert(mem_diff(lockstep->original, lockstep->original, before, &(Arrivals){0}, &how));
    ck_assert_int_eq(mem_diff(lockstep->original, lockstep->original, before,
                              &(Arrivals){&old, 1, reading_merges(_i)}, &how),
                     _i == READING_LITERAL);
}
END_TEST

static void assert_well_formed_but_not_encoded(Part part) {
    ck_assert(wf_original(lockstep->original, &how));
    ck_assert(!enc(lockstep->original, &encoded, &how));
    ck_assert_int_eq(how.difference.part, part);
}

START_TEST(wf_lets_global_mempools_differ) {
    start(_i);
    send_relay();
    ck_assert(enc(lockstep->original, &encoded, &how));
    bag_remove_last(lockstep->original->engines[1].mempool.global);
    assert_well_formed_but_not_encoded(PART_MEMPOOL);
}
END_TEST

START_TEST(wf_lets_stacks_differ) {
    start(_i);
    const Tx *add = send_relay();
    load(add, NULL, NULL);
    ck_assert(enc(lockstep->original, &encoded, &how));
    stack_push(lockstep->original->engines[0].stack, add->function, (Scope){SCOPE_GLOBAL, 0},
               word_of(0));
    assert_well_formed_but_not_encoded(PART_STACK);
}
END_TEST

START_TEST(wf_lets_an_engine_hold_a_global_transaction) {
    start(_i);
    const Tx *add = send_relay();
    CompositionalConfig *config = lockstep->compositional;
    program_load(&config->engines[0].program, config->journal, program(add));
    ck_assert(wf_compositional(config, &how));
    ck_assert(dec(config, &decoded, &how));
    ck_assert(!wf_original(&decoded.config, &how));
}
END_TEST

START_TEST(no_step_starts_the_second_block) {
    start(_i);
    send_relay();
    for (Component component = GLOBAL; component <= 2; component++) {
        ck_assert(!compositional_enabled(lockstep->compositional, component));
        ck_assert(!original_enabled(lockstep->original, component));
    }
}
END_TEST

START_TEST(queues_would_not_commute) {
    start(_i);
    load(NULL, call(A_SENDS), call(B_SENDS));
    ck_assert(lockstep_commute(lockstep, 1, 2));
    Checkpoint before = lockstep_checkpoint(lockstep);
    ck_assert(lockstep_step(lockstep, 1) && lockstep_step(lockstep, 2));
    const Tx *one_way[] = {global_mempool()->items[0], global_mempool()->items[1]};
    lockstep_restore(lockstep, before);
    ck_assert(lockstep_step(lockstep, 2) && lockstep_step(lockstep, 1));
    ck_assert_ptr_ne(global_mempool()->items[0], one_way[0]);
    ck_assert_ptr_null(txs_difference(one_way, 2, global_mempool()->items, 2));
}
END_TEST

START_TEST(a_step_that_writes_nothing_still_changes_one_engine) {
    start(_i);
    load(NULL, call(A_IDLES), call(B_SENDS));
    Mark before = lockstep_checkpoint(lockstep).compositional;
    ck_assert(lockstep_step(lockstep, 1));
    const Engine *engines = lockstep->compositional->engines;
    ck_assert(store_unchanged(engines[0].store, engines[0].store, before, PART_STORE, 1, &how));
    ck_assert_uint_eq(program_length(&engines[0].program), 0);
    ck_assert_uint_eq(program_length(&engines[1].program), 1);
}
END_TEST

SUITE(witnesses) {
    const TTest *all[] = {
        wrap_g_misses_a_mixed_block,
        wrap_g_ends_with_the_last_global_transaction,
        no_system_step_reaches_the_inside_of_a_transaction,
        a_global_write_breaks_wf_until_rule_g,
        mem_diff_does_not_fix_the_label_of_a_set,
        wf_lets_global_mempools_differ,
        wf_lets_stacks_differ,
        wf_lets_an_engine_hold_a_global_transaction,
        no_step_starts_the_second_block,
        queues_would_not_commute,
        a_step_that_writes_nothing_still_changes_one_engine,
    };
    tcase_add_checked_fixture(tests, NULL, finish);
    for (size_t i = 0; i < COUNT_OF(all); i++) {
        tcase_add_loop_test(tests, all[i], READING_REPAIRED, READING_LITERAL + 1);
    }
}
