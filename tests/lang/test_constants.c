/* Literals and constants have the values that Solidity gives them. */
#include <inttypes.h>
#include <string.h>

#include "lang/base/random.h"
#include "lang/check/rational.h"
#include "tests/support/compiling.h"

static const char *const CONSTANTS[][2] = {
    {"uint constant X = 1 + 2 * 3 ** 2 << 1", "38"},
    {"uint constant X = 2 ** 3 ** 2", "512"},
    {"int constant X = -2 ** 2", "4"},
    {"uint constant X = 1 | 6 ^ 3 & 2", "5"},
    {"bool constant X = 1 & 2 == 0", "true"},
    {"bool constant X = true || false && false", "true"},
    {"uint constant X = 7 / 2 * 2", "7"},
    {"uint constant SEVEN = 7; uint constant X = SEVEN / 2 * 2", "6"},
    {"int constant X = -7 % 3", "-1"},
    {"uint constant X = 7.5 % 2 * 2", "3"},
    {"int constant X = -7 >> 1", "-4"},
    {"int constant X = ~5", "-6"},
    {"uint constant X = 2 ** -2 * 8", "2"},
    {"int constant X = (-1) ** (2 ** 200 + 1)", "-1"},
    {"uint constant X = 0 ** 0", "1"},
    {"uint8 constant X = (2 ** 800 + 1) - 2 ** 800", "1"},
    {"uint constant X = 2.5e-1 * 4 + .5e1 + 1_0e0_1 + 0e999999999", "106"},
    {"uint constant X = 1.5 ether + 2 gwei + 3 wei", "1500000002000000003"},
    {"uint constant X = 1 weeks + 1 days + 1 hours + 1 minutes + 1 seconds", "694861"},
    {"uint constant X = 20 ether", "20000000000000000000"},
    {"uint constant X = 0xfF_00", "65280"},
    {"int8 constant X = -128", "-128"},
    {"int72 constant X = -(2 ** 71)", "-2361183241434822606848"},
    {"uint constant X = uint8(1) << 8", "0"},
    {"uint constant X = 1 << uint8(8)", "256"},
    {"uint constant X = 2 ** uint8(9)", "512"},
    {"uint constant X = uint8(255) + 256", "511"},
    {"int constant X = int8(uint8(200))", "-56"},
    {"uint constant X = type(uint16).max - LATER; uint8 constant LATER = 5", "65530"},
    {"uint constant X = mulmod(2 ** 255, 4, 7) + (1 < 2 ? 10 : 300)", "14"},
    {"bytes2 constant X = 0x0102", "0x0102"},
    {"bytes3 constant X = \"a\" 'b'", "0x616200"},
    {"bytes4 constant X = \"\\u00e9\\n\\x01\"", "0xc3a90a01"},
    {"bytes2 constant X = unicode\"é\"", "0xc3a9"},
    {"bytes9 constant X = hex\"0102_0304\" hex\"0506070809\"", "0x010203040506070809"},
    {"bytes1 constant X = bytes3(0x0a0b0c)[1]", "0x0b"},
    {"address constant X = 0x00000000000000000000000000000000000000Ab", "0xab"},
    {"enum E { A, B, D } E constant X = type(E).max", "D"},
};

START_TEST(constants_have_their_exact_values) {
    Arena arena = {0};
    for (size_t i = 0; i < COUNT_OF(CONSTANTS); i++) {
        const Contract *contract =
            must_compile(&arena, arena_format(&arena, "contract C { %s; }", CONSTANTS[i][0]));
        Text value = {0};
        for (size_t k = 0; k < contract->constants.count; k++) {
            const NamedConstant *constant = &contract->constants.items[k];
            if (strcmp(constant->name, "X") == 0) {
                word_print(constant->type, constant->value, &value);
            }
        }
        ck_assert_msg(strcmp(text_string(&value), CONSTANTS[i][1]) == 0, "%s gives %s",
                      CONSTANTS[i][0], text_string(&value));
        text_free(&value);
    }
    arena_free(&arena);
}
END_TEST

/* Near a power of two, where the one-word path ends and widths change. */
static Rational draw_small(Random *random) {
    int64_t magnitude =
        (INT64_C(1) << random_below(random, 63)) - 1 - (int64_t)random_below(random, 2);
    return (Rational){.small = random_percent(random, 50) ? magnitude : -magnitude};
}

static const Type *narrowest(mpz_srcptr number) {
    Word unused;
    for (unsigned bits = 8;; bits += 8) {
        const Type *type = mpz_sgn(number) < 0 ? type_int(bits) : type_uint(bits);
        if (word_from_mpz(type, number, &unused)) {
            return type;
        }
    }
}

START_TEST(the_one_word_path_agrees_with_gmp) {
    static const struct {
        BinaryOp op;
        void (*exact)(mpz_ptr, mpz_srcptr, mpz_srcptr);
    } operations[] = {
        {OP_ADD, mpz_add}, {OP_SUBTRACT, mpz_sub}, {OP_MULTIPLY, mpz_mul}, {OP_MODULO, mpz_tdiv_r}};
    Arena arena = {0};
    Random random = {1};
    mpq_t expected;
    mpq_t actual;
    mpq_inits(expected, actual, NULL);
    for (unsigned i = 0; i < 20000; i++) {
        Rational left = draw_small(&random);
        Rational right = draw_small(&random);
        Rational result = {0};
        right.small += right.small == 0;
        rational_to_mpq(left, expected);
        rational_to_mpq(right, actual);
        operations[i % 4].exact(mpq_numref(expected), mpq_numref(expected), mpq_numref(actual));
        const char *problem = rational_operate(&arena, operations[i % 4].op, left, right, &result);
        rational_to_mpq(result, actual);
        if (problem || !mpq_equal(expected, actual) ||
            rational_type(result) != narrowest(mpq_numref(expected))) {
            ck_abort_msg("operation %u on %" PRId64 " and %" PRId64, i % 4, left.small,
                         right.small);
        }
    }
    mpq_clears(expected, actual, NULL);
    arena_free(&arena);
}
END_TEST

SUITE(lang_constants) {
    tcase_add_test(tests, constants_have_their_exact_values);
    tcase_add_test(tests, the_one_word_path_agrees_with_gmp);
}
