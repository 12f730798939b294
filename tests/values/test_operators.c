/* Operators and conversions against GMP's mpz, on boundary and random operands of every width.
 * The expected words are built from mpz bit by bit, not with the code under test. */
#include "lang/base/random.h"
#include "lang/value/operator.h"
#include "lang/value/packed.h"
#include "tests/support/suite.h"

enum { PAIRS = 500, WIDTHS = 32 };

typedef struct {
    Random random;
    mpz_t a, b, c, exact, scratch;
} Bench;

static void bench_open(Bench *bench, int stream) {
    bench->random = random_stream(1, (uint64_t)stream);
    mpz_inits(bench->a, bench->b, bench->c, bench->exact, bench->scratch, NULL);
}

static void bench_close(Bench *bench) {
    mpz_clears(bench->a, bench->b, bench->c, bench->exact, bench->scratch, NULL);
}

static void wrap(const Type *type, mpz_t number) {
    mpz_fdiv_r_2exp(number, number, type->bits);
    if (type->kind == TYPE_INT && mpz_tstbit(number, type->bits - 1)) {
        mpz_cdiv_r_2exp(number, number, type->bits);
    }
}

static Word word_for(const Type *type, const mpz_t number) {
    unsigned padding = type->kind == TYPE_FIXED_BYTES ? 256 - type->bits : 0;
    Word word = {{0}};
    for (unsigned bit = padding; bit < 256; bit++) {
        word.limb[bit / 64] |= (uint64_t)mpz_tstbit(number, bit - padding) << bit % 64;
    }
    return word;
}

/* Near zero, near a power of two where something changes, or random of a random length. */
static void draw(Random *random, const Type *type, mpz_t out) {
    unsigned bits = type->bits;
    unsigned any = (unsigned)random_below(random, bits + 1);
    const unsigned edges[] = {0, 0, 2, bits, bits - 1, bits - 1, bits / 2, 32, 63, 64, 128, any};
    mpz_set_ui(out, 0);
    if (random_percent(random, 65)) {
        mpz_setbit(out, edges[random_below(random, COUNT_OF(edges))]);
        mpz_add_ui(out, out, random_below(random, 3));
        mpz_sub_ui(out, out, 1);
    } else {
        Word noise;
        for (int i = 0; i < 4; i++) {
            noise.limb[i] = random_next(random);
        }
        mpz_import(out, 4, -1, sizeof(uint64_t), 0, 0, noise.limb);
        mpz_fdiv_r_2exp(out, out, any);
    }
    if (random_percent(random, type->kind == TYPE_INT ? 50 : 10)) {
        mpz_neg(out, out);
    }
    wrap(type, out);
}

static Fault fit(Bench *bench, const Type *type, bool checked) {
    mpz_set(bench->scratch, bench->exact);
    wrap(type, bench->exact);
    return checked && mpz_cmp(bench->scratch, bench->exact) != 0 ? FAULT_OVERFLOW : FAULT_NONE;
}

/* Past 256, a power of a large base cannot fit, and only its low bits are worked out. */
static Fault exact_power(Bench *bench, const Operation *operation) {
    if (mpz_cmp_ui(bench->b, 256) <= 0) {
        mpz_pow_ui(bench->exact, bench->a, mpz_get_ui(bench->b));
        return fit(bench, operation->type, operation->checked);
    }
    mpz_ui_pow_ui(bench->scratch, 2, 256);
    mpz_powm(bench->exact, bench->a, bench->b, bench->scratch);
    wrap(operation->type, bench->exact);
    return operation->checked && mpz_cmpabs_ui(bench->a, 1) > 0 ? FAULT_OVERFLOW : FAULT_NONE;
}

static Fault exact_result(Bench *bench, const Operation *operation) {
    static void (*const plain[])(mpz_ptr, mpz_srcptr, mpz_srcptr) = {
        [OP_ADD] = mpz_add,       [OP_SUBTRACT] = mpz_sub,  [OP_MULTIPLY] = mpz_mul,
        [OP_DIVIDE] = mpz_tdiv_q, [OP_MODULO] = mpz_tdiv_r, [OP_BIT_AND] = mpz_and,
        [OP_BIT_OR] = mpz_ior,    [OP_BIT_XOR] = mpz_xor};
    BinaryOp op = operation->op;
    const Type *type = operation->type;
    unsigned long distance = mpz_cmp_ui(bench->b, 300) < 0 ? mpz_get_ui(bench->b) : 300;
    if (op_is_comparison(op)) {
        int order = mpz_cmp(bench->a, bench->b);
        const bool truth[] = {!order, order, (order < 0), (order <= 0), (order > 0), (order >= 0)};
        mpz_set_ui(bench->exact, truth[op - OP_EQUAL]);
        return FAULT_NONE;
    }
    if (op == OP_POWER) {
        return exact_power(bench, operation);
    }
    if (op == OP_BYTE_AT) {
        if (distance >= type->bits / 8) {
            return FAULT_BAD_INDEX;
        }
        mpz_fdiv_q_2exp(bench->exact, bench->a, type->bits - 8 - 8 * distance);
        return fit(bench, type_uint(8), false);
    }
    if (op == OP_SHIFT_LEFT || op == OP_SHIFT_RIGHT) {
        (op == OP_SHIFT_LEFT ? mpz_mul_2exp : mpz_fdiv_q_2exp)(bench->exact, bench->a, distance);
        return fit(bench, type, false);
    }
    if ((op == OP_DIVIDE || op == OP_MODULO) && mpz_sgn(bench->b) == 0) {
        return FAULT_DIVISION_BY_ZERO;
    }
    plain[op](bench->exact, bench->a, bench->b);
    return fit(bench, type, operation->checked);
}

static void compare(Bench *bench, const char *what, int op, const Type *type, Fault expected,
                    Fault fault, Word word) {
    if (fault != expected || (!fault && !word_equal(word, word_for(type, bench->exact)))) {
        char text[600];
        gmp_snprintf(text, sizeof text, "%Zd and %Zd should give %Zd", bench->a, bench->b,
                     bench->exact);
        ck_abort_msg("%s %d, kind %d, %u bits: %s, with fault %d and not %d", what, op, type->kind,
                     type->bits, text, expected, fault);
    }
}

static void check_binary(Bench *bench, const Type *type, BinaryOp op) {
    const Type *right_type = op >= OP_POWER && op <= OP_BYTE_AT ? type_uint(256) : type;
    const Type *result_type = op == OP_BYTE_AT ? type_fixed_bytes(1) : type;
    draw(&bench->random, type, bench->a);
    draw(&bench->random, right_type, bench->b);
    if (right_type != type && random_percent(&bench->random, 60)) {
        mpz_set_ui(bench->b, random_below(&bench->random, type->bits + 2));
    }
    Word left = word_for(type, bench->a);
    Word right = word_for(right_type, bench->b);
    for (int checked = 0; checked < 2; checked++) {
        Operation operation = {op, checked, type};
        Word operands[] = {left, right};
        Word *out = &operands[random_below(&bench->random, 2)];
        Fault fault = operate(&operation, &operands[0], &operands[1], out);
        compare(bench, "binary", op, op_is_comparison(op) ? type_bool() : result_type,
                exact_result(bench, &operation), fault, *out);
    }
}

static void check_unary(Bench *bench, const Type *type, UnaryOp op) {
    bool checked = random_percent(&bench->random, 50);
    draw(&bench->random, type, bench->a);
    (op == OP_NEGATE ? mpz_neg : mpz_com)(bench->exact, bench->a);
    Word word = word_for(type, bench->a);
    Fault fault = operate_unary(op, type, checked, &word, &word);
    compare(bench, "unary", op, type, fit(bench, type, checked && op == OP_NEGATE), fault, word);
}

START_TEST(operators_agree_with_mpz) {
    Bench bench;
    bench_open(&bench, _i);
    const Type *types[] = {type_int(8 * _i), type_uint(8 * _i), type_fixed_bytes(_i)};
    for (size_t t = 0; t < COUNT_OF(types) * PAIRS; t++) {
        const Type *type = types[t % COUNT_OF(types)];
        bool integer = type_is_integer(type);
        for (BinaryOp op = integer ? OP_ADD : OP_SHIFT_LEFT; op <= OP_GREATER_EQUAL; op++) {
            if (op != OP_BYTE_AT || !integer) {
                check_binary(&bench, type, op);
            }
        }
        check_unary(&bench, type, OP_BIT_NOT);
        if (type->kind == TYPE_INT) {
            check_unary(&bench, type, OP_NEGATE);
        }
    }
    bench_close(&bench);
}
END_TEST

static void check_conversion(Bench *bench, const Type *from, const Type *to) {
    draw(&bench->random, from, bench->a);
    mpz_set(bench->exact, bench->a);
    if (from->kind == TYPE_FIXED_BYTES) {
        mpz_mul_2exp(bench->exact, bench->exact, to->bits);
        mpz_fdiv_q_2exp(bench->exact, bench->exact, from->bits);
    }
    Fault expected = FAULT_NONE;
    if (to->kind == TYPE_ENUM &&
        (mpz_sgn(bench->a) < 0 || mpz_cmp_ui(bench->a, to->members.count) >= 0)) {
        expected = FAULT_BAD_ENUM;
    }
    wrap(to, bench->exact);
    Word word = word_for(from, bench->a);
    Fault fault = convert(from, to, &word, &word);
    compare(bench, "conversion from bits", (int)from->bits, to, expected, fault, word);
}

START_TEST(conversions_agree_with_mpz) {
    static const char *const members[] = {"A", "B", "C"};
    static const Type choice = {.kind = TYPE_ENUM, .bits = 8, .members = {members, 3}};
    Bench bench;
    bench_open(&bench, 0);
    for (unsigned i = 0; i < WIDTHS * WIDTHS * 8; i++) {
        unsigned from = i % WIDTHS + 1;
        unsigned to = i / WIDTHS % WIDTHS + 1;
        const Type *pairs[][2] = {{type_int(8 * from), type_int(8 * to)},
                                  {type_uint(8 * from), type_uint(8 * to)},
                                  {type_int(8 * from), type_uint(8 * from)},
                                  {type_uint(8 * from), type_int(8 * from)},
                                  {type_fixed_bytes(from), type_fixed_bytes(to)},
                                  {type_fixed_bytes(from), type_uint(8 * from)},
                                  {type_uint(8 * from), type_fixed_bytes(from)},
                                  {type_address(), type_fixed_bytes(20)},
                                  {type_fixed_bytes(20), type_address()},
                                  {type_int(8 * from), &choice},
                                  {type_uint(8 * from), &choice}};
        for (size_t p = 0; p < COUNT_OF(pairs); p++) {
            check_conversion(&bench, pairs[p][0], pairs[p][1]);
        }
    }
    bench_close(&bench);
}
END_TEST

START_TEST(modular_arithmetic_agrees_with_mpz) {
    const Type *type = type_uint(256);
    Bench bench;
    bench_open(&bench, 0);
    for (int i = 0; i < 20 * PAIRS; i++) {
        BinaryOp op = i % 2 ? OP_ADD : OP_MULTIPLY;
        draw(&bench.random, type, bench.a);
        draw(&bench.random, type, bench.b);
        draw(&bench.random, type, bench.c);
        Word words[] = {word_for(type, bench.a), word_for(type, bench.b), word_for(type, bench.c)};
        (op == OP_ADD ? mpz_add : mpz_mul)(bench.exact, bench.a, bench.b);
        if (mpz_sgn(bench.c)) {
            mpz_mod(bench.exact, bench.exact, bench.c);
        }
        Fault fault = operate_modular(op, words, &words[2]);
        compare(&bench, "modular", op, type, mpz_sgn(bench.c) ? FAULT_NONE : FAULT_DIVISION_BY_ZERO,
                fault, words[2]);
        unsigned divisor = 1 + (unsigned)random_below(&bench.random, 40);
        mpz_set_ui(bench.exact, mpz_fdiv_ui(bench.a, divisor));
        compare(&bench, "remainder by", (int)divisor, type, FAULT_NONE, FAULT_NONE,
                word_of(word_modulo(words[0], divisor)));
    }
    bench_close(&bench);
}
END_TEST

static void check_number(Bench *bench, const Type *type) {
    draw(&bench->random, random_percent(&bench->random, 50) ? type : type_int(256), bench->a);
    mpz_add_ui(bench->a, bench->a, random_below(&bench->random, 2));
    mpz_set(bench->exact, bench->a);
    Word word = {{0}};
    Fault fault = word_from_mpz(type, bench->a, &word) ? FAULT_NONE : FAULT_OVERFLOW;
    compare(bench, "from mpz", 0, type, fit(bench, type, true), fault, word);

    word_to_mpz(type, word_for(type, bench->exact), bench->b);
    compare(bench, "to mpz", 0, type, FAULT_NONE, mpz_cmp(bench->b, bench->exact) != 0,
            word_for(type, bench->b));

    Packer packer = {0};
    pack_word(&packer, word_for(type, bench->exact));
    Packed packed = packer_view(&packer);
    word = unpack_word(&packed);
    compare(bench, "packing", 0, type, FAULT_NONE, packed.size != 0, word);
    vec_free(&packer);
}

START_TEST(words_stand_for_their_numbers) {
    Bench bench;
    bench_open(&bench, 0);
    for (unsigned i = 0; i < WIDTHS * PAIRS; i++) {
        unsigned bytes = i % WIDTHS + 1;
        check_number(&bench, type_int(8 * bytes));
        check_number(&bench, type_uint(8 * bytes));
        check_number(&bench, type_fixed_bytes(bytes));
    }
    bench_close(&bench);
}
END_TEST

START_TEST(words_print_by_type) {
    const Type *types[] = {type_bool(), type_int(16), type_uint(72), type_fixed_bytes(2),
                           type_address()};
    Text text = {0};
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        type_print(types[i], &text);
        text_add(&text, " ");
        word_print(types[i], word_min(types[i]), &text);
        text_add(&text, " ");
        word_print(types[i], word_max(types[i]), &text);
        text_add(&text, "; ");
    }
    ck_assert_str_eq(text_string(&text),
                     "bool false true; int16 -32768 32767; uint72 0 4722366482869645213695; "
                     "bytes2 0x0000 0xffff; "
                     "address 0x0 0xffffffffffffffffffffffffffffffffffffffff; ");
    text_free(&text);
}
END_TEST

SUITE(operators) {
    tcase_add_loop_test(tests, operators_agree_with_mpz, 1, WIDTHS + 1);
    tcase_add_test(tests, conversions_agree_with_mpz);
    tcase_add_test(tests, modular_arithmetic_agrees_with_mpz);
    tcase_add_test(tests, words_stand_for_their_numbers);
    tcase_add_test(tests, words_print_by_type);
}
