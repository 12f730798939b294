/* Block assembly, schedules and settling. */
#include <string.h>

#include "checker/chain/schedule.h"
#include "checker/input/load.h"
#include "checker/run/play.h"
#include "checker/run/tandem.h"
#include "checker/state/print.h"
#include "tests/support/suite.h"

static Arena arena;
static Tally tally;
static Text seen;

static void finish(void) {
    arena_free(&arena);
    text_free(&seen);
}

static void note_bag(const Chain *chain, const Bag *bag) {
    for (size_t i = 0; i < bag->txs.count; i++) {
        print_tx(&chain->subject->addresses, bag->txs.items[i], &seen);
    }
}

/* Omega_1 | Omega_2 | Omega_G, and then the original's Omega_1 | Omega_2. */
static bool note_mempools(void *self, const Chain *chain, const Transaction *transaction) {
    (void)self;
    for (Component c = 1; c <= 3; c++) {
        note_bag(chain, chain->lockstep->compositional->mempools[c % 3]);
        text_add(&seen, c < 3 ? "|" : "\n");
    }
    for (size_t i = 0; i < 2; i++) {
        note_bag(chain, chain->lockstep->original->engines[i].mempool.local);
        note_bag(chain, chain->lockstep->original->engines[i].mempool.global);
        text_add(&seen, i == 0 ? "|" : "\n");
    }
    return transaction->number < 2;
}

START_TEST(the_bank_has_the_papers_intermediate_mempools) {
    Diagnostic error;
    const Case *bank = case_load(&arena, "corpus/bank/bank.json", &(LoadOptions){0}, &error);
    ck_assert_msg(bank != NULL, "%s", error.message);
    Chain *chain =
        chain_create(bank, &(ChainOptions){.tally = &tally, .listener = {NULL, note_mempools}});
    play_case(chain, &bank->schedule, NULL);
    ck_assert_str_eq(
        text_string(&seen),
        "|(address, b, credit(3))|(global, record(3))\n"
        "(global, record(3))|(address, b, credit(3))(global, record(3))\n"
        "(address, d, credit(2))|(address, b, credit(3))|(global, record(3))(global, record(2))\n"
        "(address, d, credit(2))(global, record(3))(global, record(2))|"
        "(address, b, credit(3))(global, record(3))(global, record(2))\n");
    chain_destroy(chain);
}
END_TEST

static const Case *case_of(const char *members, const char *blocks) {
    const char *text = arena_format(&arena,
                                    "{\"format\": 1, \"engines\": 2, \"addresses\": {\"a\": 1, "
                                    "\"b\": 2}, \"source\": \"contract C { %s }\", \"blocks\": %s}",
                                    members, blocks);
    Diagnostic error;
    const Case *loaded = scenario_load(
        &arena, source_from_text(&arena, "c.json", text, strlen(text)), &(LoadOptions){0}, &error);
    ck_assert_msg(loaded != NULL, "%s", error.message);
    return loaded;
}

static bool note_relay(void *self, const Chain *chain, const Transaction *transaction) {
    (void)self;
    if (transaction->relay) {
        Packed arguments = tx_arguments(transaction->step->tx);
        text_format(&seen, "%d@%d ", (int)unpack_word(&arguments).limb[0], (int)chain->height);
    }
    return true;
}

/* Engine 2 sends 3 before engine 1 sends 2, but the default order goes by sender. */
static Chain *race(void) {
    const Case *subject = case_of(
        "function send(uint n) @address { relay@global mark(n); } function mark(uint n) @global {}",
        "[[{\"from\": \"b\", \"call\": \"send\", \"args\": [3]}, {\"from\": \"a\", \"call\": "
        "\"send\", \"args\": [1]},"
        "{\"from\": \"a\", \"call\": \"send\", \"args\": [2]}]]");
    return chain_create(subject, &(ChainOptions){.tally = &tally, .listener = {NULL, note_relay}});
}

static const struct {
    uint32_t first[3], hold[1];
    size_t firsts, holds;
    const char *order;
    Departure departure;
} arranged[] = {
    {{0}, {0}, 0, 0, "1@2 2@2 3@2 ", {false, false, false, 0}},
    {{2}, {0}, 1, 0, "3@2 1@2 2@2 ", {true, false, false, 0}},
    {{1, 1, 9}, {0}, 3, 0, "2@2 1@2 3@2 ", {true, true, false, 0}},
    {{0}, {1}, 0, 1, "1@2 3@2 2@3 ", {false, false, false, 1}},
    {{0}, {0}, 0, 1, "2@2 3@2 1@3 ", {false, true, false, 1}},
};

/* The chain's own list of the three relays is damaged between two blocks. */
START_TEST(block_assembly_is_checked) {
    static const char *const complaints[] = {
        "a mempool of 3 relays has become one of 0",
        "runs 4 of a component's relays",
        "mark(3)) has left the mempool",
        "runs out of the default order",
        "3 relays have been sent and not run, but 0 are waiting",
        "--delay and --early do not allow"};
    Chain *chain = race();
    const Action *sends = &chain->subject->actions.items[0];
    ck_assert(chain_block(chain, sends->calls.items, sends->calls.count, NULL));
    Pendings *pending = &chain->pending[GLOBAL];
    Pending first = pending->items[0];
    Arrangement hold = {GLOBAL, .hold = {(uint32_t[]){2}, 1}};
    Schedule late = {&(BlockSchedule){.block = 2, .arrangements = {&hold, 1}}, _i == 5};
    Scheduler scheduler = schedule_following(&late);
    scheduler.freedom = &(Freedom){ORDER_ANY, 0, false};
    switch (_i) {
    case 0:
        pending->count--;
        break;
    case 1:
        vec_push(pending, first);
        break;
    case 2:
        pending->items[2].tx = first.tx;
        break;
    case 3:
        pending->items[0] = pending->items[1];
        pending->items[1] = first;
        break;
    case 4:
        components_clear(&chain->receivers);
        break;
    default:
        break;
    }
    ck_assert(!chain_block(chain, NULL, 0, &scheduler));
    const Violation *violation = &chain->lockstep->violations.items[0];
    ck_assert_int_eq(violation->theorem, THEOREM_ASSEMBLY);
    assert_contains(text_string(&violation->message), complaints[_i]);
    chain_destroy(chain);
}
END_TEST

START_TEST(a_schedule_reorders_and_delays) {
    Chain *chain = race();
    Arrangement arrangement = {
        GLOBAL, {arranged[_i].first, arranged[_i].firsts}, {arranged[_i].hold, arranged[_i].holds}};
    BlockSchedule block = {.block = 2, .arrangements = {&arrangement, 1}};
    play_case(chain, &(Schedule){&block, 1}, NULL);
    ck_assert_int_eq(chain->status, CHAIN_RUNNING);
    ck_assert_str_eq(text_string(&seen), arranged[_i].order);
    ck_assert_int_eq(chain->departure.reordered, arranged[_i].departure.reordered);
    ck_assert_int_eq(chain->departure.overtook, arranged[_i].departure.overtook);
    ck_assert_uint_eq(chain->departure.longest_delay, arranged[_i].departure.longest_delay);
    chain_destroy(chain);
}
END_TEST

/* With a delay, each order is cut into two blocks in four ways. */
static const struct {
    Freedom freedom;
    size_t schedules;
} freedoms[] = {
    {{ORDER_ANY, 0}, 6}, {{ORDER_FIFO, 0}, 3}, {{ORDER_ANY, 1}, 24}, {{ORDER_FIFO, 1}, 12}};

START_TEST(drawing_reaches_exactly_the_allowed_schedules_and_they_replay) {
    Chain *chain = race();
    const Action *block = &chain->subject->actions.items[0];
    Drawing drawing = {{7}, freedoms[_i].freedom, 80, 40, 50, &arena};
    Scheduler scheduler = schedule_drawing(&drawing);
    Text distinct = {0};
    size_t count = 0;
    chain_save(chain);
    for (int round = 0; round < 1000; round++) {
        drawing.drawn.count = seen.count = 0;
        chain_rewind(chain);
        chain_block(chain, block->calls.items, block->calls.count, &scheduler);
        ck_assert(chain_settle(chain, &scheduler) &&
                  freedom_allows(drawing.freedom, chain->departure));
        const char *drawn = arena_format(&arena, "%s", text_string(&seen));
        Schedule schedule = drawing_schedule(&drawing);
        seen.count = 0;
        chain_rewind(chain);
        play_case(chain, &schedule, NULL);
        ck_assert_str_eq(text_string(&seen), drawn);
        if (!strstr(text_string(&distinct), drawn)) {
            text_format(&distinct, "%s\n", drawn);
            count++;
        }
    }
    ck_assert_uint_eq(count, freedoms[_i].schedules);
    text_free(&distinct);
    vec_free(&drawing.drawn);
    chain_destroy(chain);
}
END_TEST

static const struct {
    const char *body;
    ChainStatus status;
    uint64_t height;
} loops[] = {
    {"n = 1 - n; relay@global again();", CHAIN_UNSETTLED, 7},
    {"n++; relay@global again();", CHAIN_UNSETTLED, 1001},
    {"if (++n <= 1000) relay@global again();", CHAIN_RUNNING, 1001},
    {"if (block.number < 50) relay@global again();", CHAIN_RUNNING, 50},
};

START_TEST(settling_stops_at_a_cycle_or_the_bound) {
    const Case *subject =
        case_of(arena_format(&arena, "uint n; function again() @global { %s }", loops[_i].body),
                "[[{\"call\": \"again\"}]]");
    Chain *chain = chain_create(subject, &(ChainOptions){.tally = &tally});
    play_case(chain, &subject->schedule, NULL);
    ck_assert_int_eq(chain->status, loops[_i].status);
    ck_assert_uint_eq(chain->height, loops[_i].height);
    chain_destroy(chain);
}
END_TEST

/* A write that no rule made, so that the order taken no longer meets the other. */
static bool disturb(void *self, const Chain *chain, const Transaction *transaction) {
    (void)self;
    if (transaction->number == 1) {
        const Variable *variable = chain->subject->contract->variables.items[0];
        store_put(chain->lockstep->view.stores[1], cell_of_variable(variable), &(Word){{9}});
    }
    return true;
}

START_TEST(a_violation_that_only_the_second_chain_sees_is_no_pass) {
    const Case *subject = case_of("uint @engine n; function f() @engine { n++; }",
                                  "[[{\"from\": \"a\", \"call\": \"f\"},"
                                  "{\"from\": \"b\", \"call\": \"f\"}]]");
    bool disturbed = _i;
    Tandem *tandem = tandem_create(subject, NULL);
    tandem->chain->options.listener.transaction = disturbed ? disturb : NULL;
    play_case(tandem->chain, &subject->schedule, NULL);
    ck_assert_uint_eq(tandem->tally.violations[THEOREM_COMMUTATIVITY], disturbed);

    tally = (Tally){0};
    Chain *first =
        chain_create(subject, &(ChainOptions){.sharing.taken = &tandem->taken, .tally = &tally});
    play_case(first, &subject->schedule, NULL);
    ck_assert_int_eq(first->status, CHAIN_RUNNING);
    ck_assert_uint_eq(tally.checks[THEOREM_COMMUTATIVITY], 0);
    chain_destroy(first);
    ck_assert_int_eq(tandem_conclude(tandem, &tally), !disturbed);
    ck_assert_uint_eq(tally.checks[THEOREM_COMMUTATIVITY], 1);
}
END_TEST

SUITE(chain) {
    tcase_add_checked_fixture(tests, NULL, finish);
    tcase_add_test(tests, the_bank_has_the_papers_intermediate_mempools);
    tcase_add_loop_test(tests, a_schedule_reorders_and_delays, 0, COUNT_OF(arranged));
    tcase_add_loop_test(tests, drawing_reaches_exactly_the_allowed_schedules_and_they_replay, 0,
                        COUNT_OF(freedoms));
    tcase_add_loop_test(tests, a_violation_that_only_the_second_chain_sees_is_no_pass, 0, 2);
    tcase_add_loop_test(tests, settling_stops_at_a_cycle_or_the_bound, 0, COUNT_OF(loops));
    tcase_add_loop_test(tests, block_assembly_is_checked, 0, 6);
}
