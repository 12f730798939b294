/* The strict JSON reader. */
#include <string.h>

#include "checker/input/json.h"
#include "tests/support/inputs.h"

static const Example MALFORMED[] = {
    {"`", "empty"},
    {"{} `x", "nothing after the end"},
    {"{'a': 1, 'b': 2, `'a': 3}", "duplicate key 'a'"},
    {"{'x': [{'q\\'': 1,\n `'q\\u0022': 2}]}", "line 1, column 9"},
    {"['a`\\u0000b']", "\\u0000"},
    {"['`\\ud800']", "surrogate"},
    {"['`\\udc00\\ud800']", "surrogate"},
    {"['..`\\contracts']", "backslash"},
    {"['a`\tb']", "tab"},
    {"[`'open\n]", "not closed"},
    {"{`“a”: 1}", "curly quote"},
    {"{'a`”: 1, 'b': 2}", "curly quote"},
    {"{'a': 1 `// one\n}", "comments"},
    {"`/* top */ {}", "comments"},
    {"{'a': 1`,\n}", "trailing comma"},
    {"[1`, ]", "trailing comma"},
    {"{'a': 1`,5}", "decimal comma"},
    {"[1`,000]", "thousands separator"},
    {"{'a': 1\n `'b': 2}", "expected ',' or '}'"},
    {"{'a' `1}", "':'"},
    {"{`a: 1}", "key in double quotes"},
    {"[`True]", "found 'True'"},
    {"[`0x10]", "quotes"},
    {"[`007]", "leading zeros"},
    {"[1.`]", "digit"},
    {"[`−1]", "minus sign"},
    {"[1`，2]", "full-width"},
    {"{'a': [1, 2`", "file ends"},
    {"[`1000000000000000000000000000000000000000000000000000000000000000]", "put it in quotes"},
};

START_TEST(names_the_place_and_cause) {
    Bench bench = {0};
    bench_refuses(&bench, "s.json", MALFORMED[_i].text, MALFORMED[_i].expected);
    bench_free(&bench);
}
END_TEST

static bool read_text(Bench *bench, const char *text, JsonDocument *document) {
    return json_read(document, source_from_text(&bench->arena, "s.json", text, strlen(text)),
                     &bench->error);
}

START_TEST(nesting_stops_at_its_limit) {
    static const size_t depths[] = {1000, 1001, 200000};
    Bench bench = {0};
    char *text = arena_allocate(&bench.arena, 2 * depths[_i] + 1, 1);
    memset(text, '[', depths[_i]);
    memset(text + depths[_i], ']', depths[_i]);
    JsonDocument document;
    ck_assert(read_text(&bench, text, &document) == (_i == 0));
    ck_assert_uint_eq(bench.error.column, _i == 0 ? 0 : 1001);
    json_free(&document);
    bench_free(&bench);
}
END_TEST

START_TEST(keys_and_values_have_positions) {
    Bench bench = {0};
    const char *text = "{\"a\\\"\" :\xc2\xa0[true, {\"\": null}], \"b\\\\\": \"x\"}";
    JsonDocument document;
    ck_assert(read_text(&bench, text, &document));
    const cJSON *list = json_member(document.root, "a\"");
    const cJSON *inner = list->child->next->child;
    ck_assert_uint_eq(json_key_at(&document, list), 1);
    ck_assert_uint_eq(json_at(list), strchr(text, '[') - text);
    ck_assert_uint_eq(json_key_at(&document, inner), strstr(text, "{\"\"") + 1 - text);
    ck_assert_uint_eq(json_at(inner), strstr(text, "null") - text);
    ck_assert_uint_eq(json_key_at(&document, list->next), strstr(text, "\"b") - text);
    ck_assert_ptr_null(json_member(document.root, "A\""));
    json_free(&document);
    bench_free(&bench);
}
END_TEST

static const Example INTEGERS[] = {
    {"9007199254740993", "9007199254740993"},
    {"-123456789012345678901234567890", "-123456789012345678901234567890"},
    {"1e30", "1000000000000000000000000000000"},
    {"2.5E+3", "2500"},
    {"7.0", "7"},
    {"0e999999999999", "0"},
    {"'0xfF'", "255"},
    {"'-0x10'", "-16"},
    {"'010'", "10"},
    {"1.5", "1.5 is not a whole number"},
    {"1e-1", "1e-1 is not a whole number"},
    {"1.000", "1.000 has a decimal point or a thousands separator"},
    {"1.2345678901234567e+30", "1.2345678901234567e+30 may have been rounded"},
    {"1e999999999999", "1e999999999999 is too large"},
    {"'1,5'", "'1,5' has a decimal comma"},
    {"'1 000'", "'1 000' has a space"},
    {"'12a'", "'12a' is not an integer"},
    {"'0x'", "'0x' is not an integer"},
    {"''", "'' is not an integer"},
    {"true", "expected an integer, not true"},
};

START_TEST(integers_are_exact_or_refused) {
    Bench bench = {0};
    JsonDocument document;
    ck_assert(read_text(&bench, bench_quoted(&bench, INTEGERS[_i].text), &document));
    mpz_t number;
    mpz_init(number);
    char digits[80];
    if (json_integer(&document, document.root, number)) {
        ck_assert_str_eq(mpz_get_str(digits, 10, number), INTEGERS[_i].expected);
    } else {
        ck_assert_ptr_nonnull(strchr(INTEGERS[_i].expected, ' '));
        assert_contains(bench.error.message, INTEGERS[_i].expected);
    }
    mpz_clear(number);
    json_free(&document);
    bench_free(&bench);
}
END_TEST

SUITE(input_json) {
    tcase_add_loop_test(tests, names_the_place_and_cause, 0, COUNT_OF(MALFORMED));
    tcase_add_loop_test(tests, nesting_stops_at_its_limit, 0, 3);
    tcase_add_test(tests, keys_and_values_have_positions);
    tcase_add_loop_test(tests, integers_are_exact_or_refused, 0, COUNT_OF(INTEGERS));
}
