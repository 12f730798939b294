/* Writing scenarios and sequences, and making workloads for bare contracts. */
#include <string.h>

#include "checker/input/draw.h"
#include "checker/input/save.h"
#include "tests/support/inputs.h"

static const char EVERY_KEY[] =
    "{\n"
    "  'format': 1,\n"
    "  'engines': 2,\n"
    "  'reading': 'repaired',\n"
    "  'full': true,\n"
    "  'addresses': {'ann': 1, 'far': '0xff', 'zero': '0x0', 'bob': 2},\n"
    "  'deployment': {'from': 'bob', 'args': ['-3']},\n"
    "  'state': {'global': {'xs': {'length': '9', '4': '1'}}, 'engine': {'2': {'e': true}}},\n"
    "  'blocks': [\n"
    "    [\n"
    "      {'from': 'zero', 'call': 'f(uint8)', 'args': ['1'], 'outcome': 'ok', 'returns': "
    "['0x01']},\n"
    "      {'call': 'f(string)', 'args': [{'hex': '0x00ff'}], 'outcome': 'revert'},\n"
    "      {'key': '7', 'call': 'g'}\n"
    "    ],\n"
    "    [],\n"
    "    'settle',\n"
    "    {'log': 'done'}\n"
    "  ],\n"
    "  'schedule': [{'block': 2, 'relays': {'global': {'first': [1], 'hold': [0]}}, 'turns': "
    "[2]}],\n"
    "  'other_schedule': [],\n"
    "  'expect': {\n"
    "    'global': {'xs': ['1', '2'], 'm': [['a', '1'], [{'hex': '0xff'}, '2']]},\n"
    "    'address': {'0x9': {'n': {'-1': 'x', '1': ''}}},\n"
    "    'uint8': {'7': {'k': {'1': 'ann'}}},\n"
    "    'transactions': {'user': 9007199254740993},\n"
    "    'violates': ['small']\n"
    "  },\n"
    "  'properties': ['//@ always small: xs.length < 3;\\n'],\n"
    "  'source': 'contract C { uint[] xs; mapping(string => uint) m; bool @engine e; "
    "mapping(int => string) @address n; address[2] @uint8 k; constructor(int x) {} "
    "function f(uint8 x) @address public returns (bytes1) {} "
    "function f(string memory x) public {} function g() @uint8 public {} }'\n"
    "}\n";

START_TEST(every_key_is_written_as_it_was_read) {
    Bench bench = {0};
    const char *saved = bench_saved(&bench, bench_load(&bench, "s.json", EVERY_KEY));
    const char *expected = bench_quoted(&bench, EVERY_KEY);
    ck_assert_msg(strcmp(saved, expected) == 0, "%s", saved);
    bench_free(&bench);
}
END_TEST

static void assert_same_calls(const Case *a, const Case *b) {
    ck_assert_uint_eq(a->actions.count, b->actions.count);
    for (size_t i = 0; i < a->actions.count; i++) {
        const Action *left = &a->actions.items[i];
        const Action *right = &b->actions.items[i];
        ck_assert(left->kind == right->kind);
        ck_assert(left->kind != ACTION_BLOCK || left->calls.count == right->calls.count);
        for (size_t j = 0; left->kind == ACTION_BLOCK && j < left->calls.count; j++) {
            const Call *x = &left->calls.items[j];
            const Call *y = &right->calls.items[j];
            if (x->function->index != y->function->index || !word_equal(x->from, y->from) ||
                !packed_equal(x->arguments, y->arguments)) {
                ck_abort_msg("call %zu of action %zu, to %s, differs", j, i, x->function->name);
            }
        }
    }
}

static const Case *reload(Bench *bench, const Case *subject) {
    const char *path = bench_write(bench, "elsewhere/saved.json", bench_saved(bench, subject));
    const Case *again = case_load(&bench->arena, path, &(LoadOptions){0}, &bench->error);
    ck_assert_msg(again, "%s\n%s", bench->error.message, bench->error.excerpt);
    return again;
}

static Action wild_block(Bench *bench, const Case *subject, uint64_t seed) {
    Random random = random_stream(seed, 1);
    Draw draw = {&random, &subject->addresses, 90, 4};
    Action block = subject->actions.items[0];
    Call *calls = arena_copy(&bench->arena, block.calls.items, block.calls.count, sizeof *calls);
    for (size_t i = 0; i < block.calls.count; i++) {
        Packer packer = {0};
        draw_arguments(&draw, calls[i].function, &packer);
        calls[i].arguments =
            (Packed){arena_copy(&bench->arena, packer.items, packer.count, 1), packer.count};
        vec_free(&packer);
    }
    block.calls.items = calls;
    return block;
}

START_TEST(values_of_every_type_come_back) {
    Bench bench = {.options = {.seed = (uint64_t)_i, .engines = 1 + (unsigned)_i % 5}};
    Case *made = bench_load(&bench, "shop.xtl", EVERY_TYPE);
    assert_same_calls(made, reload(&bench, made));
    Action wild = wild_block(&bench, made, (uint64_t)_i);
    made->actions.items = &wild;
    made->actions.count = 1;
    const Case *again = reload(&bench, made);
    assert_same_calls(made, again);
    ck_assert_str_eq(again->contract->source->text, EVERY_TYPE);
    ck_assert_uint_eq(again->engines, made->engines);
    for (size_t i = 0; i < made->addresses.count; i++) {
        ck_assert(word_equal(again->addresses.items[i].address, made->addresses.items[i].address));
    }
    bench_free(&bench);
}
END_TEST

START_TEST(a_script_comes_back) {
    Bench bench = {0};
    bench_write(&bench, "shop.xtl", EVERY_TYPE);
    const Case *script = bench_load(
        &bench, "s.prdts",
        "allocate.address 3 chain.deploy @1 shop.xtl\n"
        "state.update Shop.address @all {balance: 1} state.update Shop.address @0 {balance: 2}\n"
        "Shop.pay @all {to: '$@random$', amount: 1} Shop.paint @2 {c: Green} log 'x' chain.run");
    const Case *again = reload(&bench, script);
    assert_same_calls(script, again);
    ck_assert(word_equal(again->deployment.from, word_of(1)));
    assert_contains(bench_saved(&bench, again), "\"0x0\": {\"balance\": \"2\"}");
    bench_free(&bench);
}
END_TEST

START_TEST(a_sequence_fits_or_leaves_the_case_alone) {
    Bench bench = {0};
    const Case *full = bench_load(&bench, "s.json", EVERY_KEY);
    Text text = {0};
    sequence_write(full, false, &text);
    ck_assert_ptr_null(strstr(text.items, "source"));
    const Source *source = source_from_text(&bench.arena, "entry.json", text.items, text.count);
    text_free(&text);
    Case emptied = *full;
    emptied.actions.count = emptied.schedule.count = 0;
    emptied.other_schedule = NULL;
    ck_assert(sequence_read(&bench.arena, source, &emptied, &bench.error));
    ck_assert(strcmp(bench_saved(&bench, &emptied), bench_saved(&bench, full)) == 0);

    Case *other = bench_load(&bench, "shop.xtl", EVERY_TYPE);
    const Action *before = other->actions.items;
    ck_assert(!sequence_read(&bench.arena, source, other, &bench.error));
    assert_contains(bench.error.message, "unknown function");
    ck_assert_ptr_eq(other->actions.items, before);
    bench_free(&bench);
}
END_TEST

START_TEST(a_bare_workload_calls_all_that_a_user_may) {
    Bench bench = {0};
    const Case *made = bench_load(&bench, "shop.xtl", EVERY_TYPE);
    const char *calls = bench_actions(&bench, made);
    ck_assert_uint_eq(made->engines, 2);
    ck_assert_uint_gt(made->actions.count, 3);
    for (size_t i = 0; i < made->contract->functions.count; i++) {
        const Function *function = made->contract->functions.items[i];
        bool called = strstr(calls, arena_format(&bench.arena, ":%s(", function->name)) != NULL;
        ck_assert_msg(called == !function->not_for_users, "%s", function->name);
    }
    ck_assert(strcmp(calls, bench_actions(&bench, bench_load(&bench, "a.xtl", EVERY_TYPE))) == 0);
    bench.options.seed = 2;
    ck_assert(strcmp(calls, bench_actions(&bench, bench_load(&bench, "a.xtl", EVERY_TYPE))) != 0);
    bench_free(&bench);
}
END_TEST

START_TEST(a_bare_workload_tries_the_senders_that_a_guard_may_want) {
    Bench bench = {0};
    const char *calls =
        bench_actions(&bench, bench_load(&bench, "c.xtl",
                                         "contract C { address constant ADMIN = address(0xad); "
                                         "function f() @address public {} }"));
    assert_contains(calls, "0xad:f()");
    assert_contains(calls, "0x0:f()");
    assert_contains(calls, "b:f()");
    bench_free(&bench);
}
END_TEST

static const Example CONSTRUCTORS[] = {
    {"uint supply, uint8 cap, address x, address y, string memory name",
     "['50', '51', 'a', 'b', 'text']"},
    {"address[] memory owners, uint quorum, bytes1 tag", "[['a', 'b', 'c'], '1', '0xff']"},
};

START_TEST(a_bare_constructor_gets_what_most_guards_want) {
    Bench bench = {0};
    const char *contract =
        arena_format(&bench.arena, "contract C { constructor(%s) {} }", CONSTRUCTORS[_i].text);
    const char *saved = bench_saved(&bench, bench_load(&bench, "c.xtl", contract));
    assert_contains(saved, bench_quoted(&bench, CONSTRUCTORS[_i].expected));
    bench_free(&bench);
}
END_TEST

START_TEST(a_literal_workload_has_no_global_call) {
    Bench bench = {.options = {.has_reading = true, .reading = READING_LITERAL}};
    const char *calls = bench_actions(&bench, bench_load(&bench, "shop.xtl", EVERY_TYPE));
    assert_contains(calls, ":tick(");
    ck_assert_ptr_null(strstr(calls, ":reset("));
    bench_free(&bench);
}
END_TEST

START_TEST(drawn_words_stay_in_their_type_and_reach_its_ends) {
    const Type *types[] = {type_int(8), type_int(256), type_uint(24), type_address(),
                           type_fixed_bytes(3)};
    const Type *type = types[_i];
    Random random = random_stream(1, 0);
    Draw draw = {&random, &(AddressBook){0}, 50, 3};
    bool least = false;
    bool greatest = false;
    for (int i = 0; i < 1000; i++) {
        Word word = draw_word(&draw, type);
        if (!word_equal(word, word_wrap(type, word))) {
            ck_abort_msg("draw %d is outside the type", i);
        }
        least |= word_equal(word, word_min(type));
        greatest |= word_equal(word, word_max(type));
    }
    ck_assert(least && greatest);
}
END_TEST

SUITE(input_save) {
    tcase_add_test(tests, every_key_is_written_as_it_was_read);
    tcase_add_loop_test(tests, values_of_every_type_come_back, 0, 10);
    tcase_add_test(tests, a_script_comes_back);
    tcase_add_test(tests, a_sequence_fits_or_leaves_the_case_alone);
    tcase_add_test(tests, a_bare_workload_calls_all_that_a_user_may);
    tcase_add_test(tests, a_bare_workload_tries_the_senders_that_a_guard_may_want);
    tcase_add_loop_test(tests, a_bare_constructor_gets_what_most_guards_want, 0,
                        COUNT_OF(CONSTRUCTORS));
    tcase_add_test(tests, a_literal_workload_has_no_global_call);
    tcase_add_loop_test(tests, drawn_words_stay_in_their_type_and_reach_its_ends, 0, 5);
}
