/* Reading scenarios. */
#include <string.h>

#include "tests/support/inputs.h"

#define HEAD                                                                                       \
    "{'format': 1, 'contract': 'shop.xtl', 'engines': 2, 'addresses': {'ann': 1, 'bob': 2},\n"
#define CALL(keys) HEAD "'blocks': [[{" keys "}]]}"
#define WITH(keys) HEAD "'blocks': [], " keys "}"

static Bench shop(void) {
    Bench bench = {0};
    bench_write(&bench, "shop.xtl", EVERY_TYPE);
    return bench;
}

static const Example CALLS[] = {
    {CALL("'from': 'ann', 'call': 'pay', 'args': ['bob', '0x10']"), "[ann:pay(bob, 16)]"},
    {CALL("'from': '0x2', 'call': 'pay', 'args': ['0xAB', 1e18]"),
     "[ann:pay(0xab, 1000000000000000000)]"},
    {CALL("'call': 'reset'"), "[0x0:reset()]"},
    {CALL("'key': 65537, 'call': 'paint', 'args': ['Green']"), "[0x10001:paint(Green)]"},
    {CALL("'call': 'small', 'args': [-128]"), "[0x0:small(-128)]"},
    {CALL("'call': 'tag', 'args': ['0x00Ff']"), "[0x0:tag(0x00ff)]"},
    {CALL("'call': 'say', 'args': ['caf\\u00e9\\n\\u001b']"), "[0x0:say(\"café\\n\\x1b\")]"},
    {CALL("'call': 'say', 'args': [{'hex': '0x6100ff'}]"), "[0x0:say(\"a\\x00\\xff\")]"},
    {CALL("'call': 'blob', 'args': ['0x']"), "[0x0:blob(0x)]"},
    {CALL("'call': 'grid', 'args': [[[1, 2], []]]"), "[0x0:grid([[1, 2], []])]"},
    {CALL("'call': 'many', 'args': [[{'amount': 3, 'to': 'bob'}]]"),
     "[0x0:many([{to: bob, amount: 3}])]"},
    {CALL("'call': 'put', 'args': [true]"), "[0x0:put(true)]"},
    {CALL("'call': 'put', 'args': [-1]"), "[0x0:put(-1)]"},
    {CALL("'call': 'put(int)', 'args': [1]"), "[0x0:put(1)]"},
    {CALL("'call': 'put(uint, Item)', 'args': [1, {'to': 'ann', 'amount': 2}]"),
     "[0x0:put(1, {to: ann, amount: 2})]"},
    {HEAD "'blocks': [[], 'stopwatch.restart', 'settle', 'stopwatch.report', {'log': 'hi'}]}",
     "[] restart settle report log(hi)"},
};

START_TEST(reads_calls) {
    Bench bench = shop();
    ck_assert_str_eq(bench_actions(&bench, bench_load(&bench, "s.json", CALLS[_i].text)),
                     CALLS[_i].expected);
    bench_free(&bench);
}
END_TEST

static const Example REFUSED[] = {
    {"`[]", "a scenario must be an object, not a list"},
    {"{'novelty': 1, 'format': `2}", "format 2 is newer"},
    {"`{'format': 1, 'verdict': 'pass'}", "this is a result"},
    {"`{'contract': 'shop.xtl', 'blocks': []}", "'engines' is missing"},
    {"`{'engines': 2, 'blocks': []}", "'contract' is missing"},
    {"`{'engines': 2, 'contract': 'shop.xtl'}", "'blocks' is missing"},
    {"{'engines': `0}", "from 1 to 1024"},
    {"{'engines': `1025}", "from 1 to 1024"},
    {"{'engines': 2, 'contract': `'shoq.xtl'}", "no such file; did you mean 'shop.xtl'?"},
    {"{'engines': 2, 'contract': `'.'}", "folder"},
    {"{'engines': 2, 'source': 'contract C {\\r\\n\\t// \\u00e9\\n  uint x = `y; }'}",
     "line 3, column 12 of 'source'"},
    {WITH("`'source': ''"), "not both"},
    {WITH("`'expcet': {}"), "did you mean 'expect'?"},
    {WITH("'reading': `'litteral'"), "did you mean 'literal'?"},
    {"{'engines': 2, 'contract': 'shop.xtl', 'addresses': {'a': `3}}", "from 1 to 2"},
    {"{'engines': 2, 'contract': 'shop.xtl', 'addresses': {`'0xa': 1}}",
     "cannot be empty or start"},
    {HEAD "'blocks': [`{'call': 'reset'}]}", "put [ and ] around"},
    {HEAD "'blocks': [[`{'call': 'tick'}]]}", "'from' is missing"},
    {HEAD "'blocks': [[`{'call': 'paint', 'args': ['Red']}]]}", "give the 'key'"},
    {HEAD "'reading': 'literal', 'blocks': [[{'call': `'reset'}]]}", "literal reading"},
    {CALL("`'form': 'ann', 'call': 'tick'"), "unknown key 'form'"},
    {CALL("'from': `'anne', 'call': 'tick'"), "did you mean 'ann'?"},
    {CALL("'from': `'e\\u0301ve', 'call': 'tick'"), "an accent can be stored in two ways"},
    {CALL("'from': `1, 'call': 'tick'"), "a name or a 0x string"},
    {CALL("'from': `'0x10000000000000000000000000000000000000000', 'call': 'tick'"),
     "does not fit"},
    {CALL("`'key': 1, 'call': 'reset'"), "only for a @uintN"},
    {CALL("'key': `4294967296, 'call': 'paint'"), "does not fit in uint32"},
    {CALL("'call': `'rest'"), "did you mean 'reset'?"},
    {CALL("'from': 'ann', 'call': `'hidden'"), "internal"},
    {CALL("'call': `'put', 'args': [1]"), "ambiguous"},
    {CALL("'call': `'put', 'args': [[]]"), "no overload"},
    {CALL("'call': `'put(string)'"), "put(uint8) or put(int256)"},
    {CALL("'call': 'small', 'args': `[]"), "takes 1 argument, but 'args' has 0"},
    {CALL("'call': 'small', 'args': `[1,5]"), "decimal comma"},
    {CALL("'call': 'small', 'args': [`128]"),
     "128 does not fit in int8, which goes from -128 to 127"},
    {CALL("'call': 'flag', 'args': [`1]"), "true or false"},
    {CALL("'call': 'tag', 'args': [`'0x01']"), "exactly 4 hexadecimal digits"},
    {CALL("'call': 'blob', 'args': [`'0x1']"), "two hexadecimal digits"},
    {CALL("'call': 'say', 'args': [`'caf\xe9']"), "not UTF-8"},
    {CALL("'call': 'pair', 'args': [`[1]]"), "has 2 elements"},
    {CALL("'call': 'one', 'args': [`{'to': 'ann'}]"), "'amount' of struct Item is missing"},
    {CALL("'call': 'one', 'args': [{`'amonut': 1}]"), "did you mean 'amount'?"},
    {CALL("'key': 1, 'call': 'paint', 'args': [`'green']"), "did you mean 'Green'?"},
    {CALL("'call': 'reset', 'outcome': `'reverted'"), "did you mean 'revert'?"},
    {CALL("'call': 'reset', 'outcome': 'revert', `'returns': []"), "returns nothing"},
    {CALL("'call': 'reset', 'returns': `[1]"), "returns 0 values"},
    {WITH("'deployment': {'args': `[1]}"), "takes 0 arguments"},
    {"`{'engines': 1, 'source': 'contract C { constructor(uint x) {} }'}", "add \"deployment\""},
    {WITH("'state': {`'uint64': {}}"), "unknown key 'uint64'"},
    {WITH("'state': {`'transactions': {}}"), "unknown key"},
    {WITH("'state': {'global': {`'totl': 1}}"), "did you mean 'total'?"},
    {WITH("'state': {'global': {`'balance': 1}}"), "belongs under 'address'"},
    {WITH("'state': {'engine': {`'3': {}}}"), "engine from 1 to 2"},
    {WITH("'state': {'address': {`'cat': {}}}"), "unknown address"},
    {WITH("'state': {'address': {'ann': {'balance': 1}, '0x2': {'balance': `1}}}"), "listed twice"},
    {WITH("'state': {'global': {'items': `{'0': {}}}}"), "give its 'length'"},
    {WITH("'state': {'global': {'triple': {`'3': 1}}}"), "past the end"},
    {WITH("'expect': {'global': {'blobs': [`[1]]}}"), "[key, value]"},
    {WITH("'expect': {'transactions': {`'users': 1}}"), "did you mean 'user'?"},
    {WITH("'expect': {'transactions': {'user': `-1}}"), "from 0 to"},
    {WITH("'expect': {'violates': `'solvent'}"), "must be a list"},
    {WITH("'schedule': [{'block': 2}, {'block': `2}]"), "ascending"},
    {WITH("'schedule': [{'block': 2, 'relays': {`'3': {}}}]"), "'global' or an engine"},
    {WITH("'schedule': [{'block': 2, 'relays': {'1': `{'first': [1], 'hold': [1]}}}]"), "twice"},
    {WITH("'schedule': [{'block': 2, 'turns': [`3]}]"), "from 1 to 2"},
};

START_TEST(names_the_place_and_cause) {
    Bench bench = shop();
    bench_refuses(&bench, "s.json", REFUSED[_i].text, REFUSED[_i].expected);
    bench_free(&bench);
}
END_TEST

START_TEST(addresses_take_the_least_free_number_of_their_engine) {
    static const uint64_t numbers[] = {3, 2, 9, 1, 6, 0, 4};
    Bench bench = shop();
    const Case *loaded =
        bench_load(&bench, "s.json",
                   "{'contract': 'shop.xtl', 'engines': 3, 'blocks': [], 'addresses':"
                   "{'a': 1, 'b': 3, 'c': 1, 'd': 2, 'own': '0x6', 'zero': '0x0', 'e': 2}}");
    ck_assert_uint_eq(loaded->addresses.count, COUNT_OF(numbers));
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        ck_assert(word_equal(loaded->addresses.items[i].address, word_of(numbers[i])));
    }
    const char *twins =
        "{'contract': 'shop.xtl', 'engines': 1, 'addresses': {'a': '0x5', 'b': '0x05'}}";
    const char *path = bench_write(&bench, "t.json", bench_quoted(&bench, twins));
    ck_assert_ptr_null(case_load(&bench.arena, path, &bench.options, &bench.error));
    assert_contains(bench.error.message, "the same address");
    bench_free(&bench);
}
END_TEST

START_TEST(the_command_line_overrides_the_reading_but_not_the_engines) {
    Bench bench = shop();
    ck_assert_int_eq(bench_load(&bench, "s.json", WITH("'reading': 'literal'"))->reading,
                     READING_LITERAL);
    bench.options = (LoadOptions){.engines = 8, .has_reading = true, .reading = READING_REPAIRED};
    const Case *loaded = bench_load(&bench, "s.json", WITH("'reading': 'literal'"));
    ck_assert_int_eq(loaded->reading, READING_REPAIRED);
    ck_assert_uint_eq(loaded->engines, 2);
    bench_free(&bench);
}
END_TEST

START_TEST(a_contract_must_admit_the_engines) {
    Bench bench = {0};
    bench_refuses(&bench, "s.json",
                  "{'engines': 3, 'source': 'contract C { uint x; function f() public "
                  "{ x = `block.shardorder; } }', 'blocks': []}",
                  "power of two");
    bench_free(&bench);
}
END_TEST

SUITE(input_scenario) {
    tcase_add_loop_test(tests, reads_calls, 0, COUNT_OF(CALLS));
    tcase_add_loop_test(tests, names_the_place_and_cause, 0, COUNT_OF(REFUSED));
    tcase_add_test(tests, addresses_take_the_least_free_number_of_their_engine);
    tcase_add_test(tests, the_command_line_overrides_the_reading_but_not_the_engines);
    tcase_add_test(tests, a_contract_must_admit_the_engines);
}
