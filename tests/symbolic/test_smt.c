/* Folding must keep a term's meaning, and its bounds must hold. */
#include "checker/solver/solver.h"
#include "checker/symbolic/smt_bit_vectors.h"
#include "checker/symbolic/smt_print.h"
#include "lang/base/random.h"
#include "tests/support/suite.h"

enum { VARIABLES = 3, LOWEST = -9, HIGHEST = 20 };

/* A random term, beside what it is for the variables' values by plain C arithmetic. */
typedef struct {
    SmtTerm term;
    long value;
} Sample;

typedef struct {
    Smt *smt;
    Random random;
    VEC(Sample) numbers, truths;
} Sampler;

static long draw_between(Sampler *s, long least, long greatest) {
    return least + (long)random_below(&s->random, (uint64_t)(greatest - least + 1));
}

static Sample old_number(Sampler *s) {
    if (random_percent(&s->random, 30)) {
        long value = draw_between(s, -4, 8);
        return (Sample){smt_int(s->smt, value), value};
    }
    return s->numbers.items[random_below(&s->random, s->numbers.count)];
}

static Sample old_truth(Sampler *s) {
    size_t back = random_below(&s->random, s->truths.count < 6 ? s->truths.count : 6);
    return s->truths.items[s->truths.count - 1 - back];
}

static Sample new_truth(Sampler *s) {
    Sample a = old_number(s), b = old_number(s), p = old_truth(s), q = old_truth(s);
    Sample r = old_truth(s);
    switch (random_below(&s->random, 8)) {
    case 0:
        return (Sample){smt_equal(s->smt, a.term, b.term), a.value == b.value};
    case 1:
        return (Sample){smt_at_most(s->smt, a.term, b.term), a.value <= b.value};
    case 2:
        return (Sample){smt_not(s->smt, p.term), !p.value};
    case 3:
        return (Sample){smt_or(s->smt, p.term, q.term), p.value || q.value};
    case 4:
        return (Sample){smt_equal(s->smt, p.term, q.term), p.value == q.value};
    case 5:
        return (Sample){smt_ite(s->smt, p.term, q.term, r.term), p.value ? q.value : r.value};
    default:
        return (Sample){smt_and(s->smt, p.term, q.term), p.value && q.value};
    }
}

static Sample new_number(Sampler *s) {
    Smt *smt = s->smt;
    Sample a = old_number(s), b = old_number(s), c = old_number(s), p = old_truth(s);
    long left = b.value ? (a.value % b.value + labs(b.value)) % labs(b.value) : 0;
    uint64_t choice = random_below(&s->random, b.value ? 11 : 7);
    switch (choice) {
    case 0:
        return (Sample){smt_add(smt, a.term, b.term), a.value + b.value};
    case 1:
        return (Sample){smt_subtract(smt, a.term, b.term), a.value - b.value};
    case 2:
        return (Sample){smt_multiply(smt, a.term, b.term), a.value * b.value};
    case 3:
        return (Sample){smt_ite(smt, p.term, a.term, b.term), p.value ? a.value : b.value};
    case 4:
        return p.value
                   ? (Sample){smt_ite(smt, p.term, smt_assuming(p.term, a.term), a.term), a.value}
                   : a;
    case 5: {
        SmtTerm array = smt_store(smt, smt_zero(smt, (SmtSort){false, 1}), a.term, b.term);
        return (Sample){smt_select(smt, array, c.term), a.value == c.value ? b.value : 0};
    }
    case 6:
        return a.value < 0 || b.value < 0
                   ? a
                   : (Sample){smt_bit_and(smt, a.term, b.term, 32), a.value & b.value};
    case 7:
        return (Sample){smt_modulo(smt, a.term, b.term), left};
    case 8:
        return (Sample){smt_divide(smt, a.term, b.term), (a.value - left) / b.value};
    case 9:
        return (Sample){smt_quotient(smt, a.term, b.term), a.value / b.value};
    default:
        return (Sample){smt_remainder(smt, a.term, b.term), a.value % b.value};
    }
}

static void check_sample(Sampler *s, SmtSubstitution *values, Sample sample) {
    SmtTerm term = sample.term;
    SmtTerm wanted =
        term->sort.boolean ? smt_bool(s->smt, sample.value) : smt_int(s->smt, sample.value);
    bool bounded = !term->least || (mpz_cmp_si(term->least->number, sample.value) <= 0 &&
                                    mpz_cmp_si(term->greatest->number, sample.value) >= 0);
    if (!bounded || smt_substitute(s->smt, values, term) != wanted ||
        !smt_is_true(smt_substitute(s->smt, values, smt_facts(s->smt, &term, 1)))) {
        Text text = {0};
        smt_print(term, &text);
        ck_abort_msg("%.1000s should be %ld", text_string(&text), sample.value);
    }
}

/* The variables are the first numbers and truths. */
static Sampler sample_terms(uint64_t seed, int count) {
    Sampler s = {smt_create(), random_stream(seed, 0)};
    SmtSubstitution values = {0};
    for (size_t i = 0; i < VARIABLES; i++) {
        long least = draw_between(&s, LOWEST, HIGHEST);
        long greatest = draw_between(&s, least, i ? HIGHEST : 50 * HIGHEST);
        Sample variable = {smt_ranged_variable(s.smt, "x", SMT_INT, smt_int(s.smt, least),
                                               smt_int(s.smt, greatest)),
                           draw_between(&s, least, greatest)};
        smt_bind(&values, variable.term, smt_int(s.smt, variable.value));
        vec_push(&s.numbers, variable);
        Sample truth = {smt_variable(s.smt, "p", SMT_BOOL), draw_between(&s, 0, 1)};
        smt_bind(&values, truth.term, smt_bool(s.smt, truth.value));
        vec_push(&s.truths, truth);
    }
    for (int i = 0; i < count; i++) {
        Sample truth = new_truth(&s), number = new_number(&s);
        check_sample(&s, &values, truth);
        check_sample(&s, &values, number);
        vec_push(&s.truths, truth);
        if (labs(number.value) < 30000) {
            vec_push(&s.numbers, number);
        }
    }
    smt_substitution_free(&values);
    return s;
}

static void sampler_free(Sampler *s) {
    vec_free(&s->numbers);
    vec_free(&s->truths);
    smt_destroy(s->smt);
}

START_TEST(random_terms_keep_their_values) {
    for (uint64_t seed = 0; seed < 1500; seed++) {
        Sampler s = sample_terms(seed, 30);
        sampler_free(&s);
    }
}
END_TEST

static SmtTerm have_their_values(Sampler *s, size_t first, size_t end) {
    SmtTerm all = smt_bool(s->smt, true);
    for (size_t i = first; i < end && i < s->numbers.count; i++) {
        Sample number = s->numbers.items[i], truth = s->truths.items[i];
        all = smt_and(s->smt, all, smt_equal(s->smt, number.term, smt_int(s->smt, number.value)));
        all = smt_and(s->smt, all, truth.value ? truth.term : smt_not(s->smt, truth.term));
    }
    return all;
}

START_TEST(bit_vectors_mean_what_the_integers_do) {
    Solver *solver = solver_create(&(SolverOptions){0});
    size_t asked = 0;
    for (uint64_t seed = 0; seed < 80; seed++) {
        Sampler s = sample_terms(seed, 24);
        SmtTerm formula = smt_and(s.smt, have_their_values(&s, 0, VARIABLES),
                                  have_their_values(&s, VARIABLES, SIZE_MAX));
        Sample x = s.numbers.items[0];
        Text text = {0}, name = {0};
        Model model = {0};
        if (!smt_is_constant(x.term) && smt_print_bit_vectors(formula, &text)) {
            smt_print_bit_vector_value(x.term, &name);
            const char *names[] = {text_string(&name)};
            Query query = {text_string(&text), .budget = 10000000, .values = {names, 1},
                           .tactic = BIT_VECTOR_TACTIC};
            ck_assert_msg(solver_check(solver, &query, &model) == ANSWER_SAT, "seed %d: %s",
                          (int)seed, solver_trouble(solver));
            ck_assert_int_eq(mpz_get_si(model.values[0]), x.value);
            asked++;
        }
        model_free(&model);
        text_free(&text);
        text_free(&name);
        sampler_free(&s);
    }
    ck_assert_uint_gt(asked, 50);
    solver_destroy(solver);
}
END_TEST

START_TEST(a_query_declares_and_bounds_what_it_uses) {
    Smt *smt = smt_create();
    SmtTerm held =
        smt_ranged_variable(smt, "held[]", (SmtSort){false, 1}, smt_int(smt, -1), smt_int(smt, 9));
    SmtTerm element = smt_select(smt, held, smt_variable(smt, "1st", SMT_INT));
    Text text = {0};
    smt_print_query(smt, smt_equal(smt, element, smt_int(smt, 4)), NULL, 0, &text);
    assert_contains(text_string(&text), "(declare-const held__!4 (Array Int Int))\n"
                                        "(declare-const _1st!5 Int)\n"
                                        "(assert (let ((t!6 (select held__!4 _1st!5)))\n"
                                        " (and (<= (- 1) t!6) (<= t!6 9) (= t!6 4))))\n");
    text_free(&text);
    smt_destroy(smt);
}
END_TEST

START_TEST(a_shared_term_is_printed_once) {
    Smt *smt = smt_create();
    SmtTerm term = smt_variable(smt, "x", SMT_INT);
    for (int i = 0; i < 100; i++) {
        term = smt_multiply(smt, term, term);
    }
    Text text = {0};
    smt_print(term, &text);
    ck_assert_uint_lt(text.count, 4000);
    text_free(&text);
    smt_destroy(smt);
}
END_TEST

START_TEST(substitution_captures_no_variable) {
    Smt *smt = smt_create();
    SmtTerm i = smt_variable(smt, "i", SMT_INT);
    SmtTerm x = smt_variable(smt, "x", SMT_INT);
    SmtSubstitution substitution = {0};
    smt_bind(&substitution, x, i);
    SmtTerm array = smt_substitute(smt, &substitution, smt_lambda(smt, i, smt_add(smt, i, x)));
    ck_assert_ptr_eq(smt_select(smt, array, smt_int(smt, 3)), smt_add(smt, i, smt_int(smt, 3)));
    smt_substitution_free(&substitution);
    smt_destroy(smt);
}
END_TEST

SUITE(symbolic_terms) {
    tcase_add_test(tests, random_terms_keep_their_values);
    tcase_add_test(tests, bit_vectors_mean_what_the_integers_do);
    tcase_add_test(tests, a_query_declares_and_bounds_what_it_uses);
    tcase_add_test(tests, a_shared_term_is_printed_once);
    tcase_add_test(tests, substitution_captures_no_variable);
}
