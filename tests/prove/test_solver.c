/* The solver's driver: answers, models and budgets, and solvers that misbehave. */
#include <signal.h>
#include <string.h>
#include <sys/stat.h>

#include "checker/solver/solver.h"
#include "tests/support/inputs.h"

enum { BUDGET = 1000000 };

static const char *const names[] = {"x", "(> x 0)", "(- x 1)"};

START_TEST(a_model_holds_wide_and_negative_numbers) {
    Solver *solver = solver_create(&(SolverOptions){0});
    Model model = {0};
    Query query = {.text = "(declare-const x Int)(assert (= (+ x 18446744073709551616) 0))",
                   .budget = BUDGET,
                   .values = {names, 3}};
    ck_assert_int_eq(solver_check(solver, &query, &model), ANSWER_SAT);
    ck_assert(mpz_cmp_d(model.values[0], -18446744073709551616.0) == 0);
    ck_assert(mpz_sgn(model.values[1]) == 0);
    ck_assert(mpz_cmp(model.values[2], model.values[0]) < 0);
    model_free(&model);
    solver_destroy(solver);
}
END_TEST

START_TEST(queries_share_a_context_but_not_their_own_assertions) {
    Solver *solver = solver_create(&(SolverOptions){0});
    Query query = {.context = "(declare-const x Int)(assert (> x 0))", .budget = BUDGET};
    query.text = "(assert (< x 0))";
    ck_assert_int_eq(solver_check(solver, &query, NULL), ANSWER_UNSAT);
    query.text = "(assert (> x 5))";
    ck_assert_int_eq(solver_check(solver, &query, NULL), ANSWER_SAT);
    query.context = "(declare-const x Int)(assert (< x 0))";
    ck_assert_int_eq(solver_check(solver, &query, NULL), ANSWER_UNSAT);
    solver_destroy(solver);
}
END_TEST

START_TEST(an_answer_after_an_error_is_not_believed) {
    Solver *solver = solver_create(&(SolverOptions){0});
    Query query = {.context = "(assert undeclared)", .text = "(assert true)", .budget = BUDGET};
    for (int i = 0; i < 2; i++) {
        ck_assert_int_eq(solver_check(solver, &query, NULL), ANSWER_UNKNOWN);
        assert_contains(solver_trouble(solver), "undeclared");
    }
    solver_destroy(solver);
}
END_TEST

START_TEST(a_budget_ends_a_query_at_the_same_point_each_time) {
    Text pigeons = {0};
    for (int i = 0; i < 12; i++) {
        text_format(&pigeons, "(declare-const p%d Int)(assert (<= 1 p%d 11))", i, i);
        for (int j = 0; j < i; j++) {
            text_format(&pigeons, "(assert (not (= p%d p%d)))", i, j);
        }
    }
    Solver *solver = solver_create(&(SolverOptions){0});
    Query query = {.text = text_string(&pigeons), .budget = 20000};
    ck_assert_int_eq(solver_check(solver, &query, NULL), ANSWER_UNKNOWN);
    assert_contains(solver_trouble(solver), "budget");
    uint64_t once = solver_spent(solver);
    ck_assert_uint_ge(once, query.budget);
    ck_assert_int_eq(solver_check(solver, &query, NULL), ANSWER_UNKNOWN);
    ck_assert_uint_eq(solver_spent(solver), 2 * once);
    solver_destroy(solver);
    text_free(&pigeons);
}
END_TEST

START_TEST(horn_clauses_give_their_solution) {
    Solver *solver = solver_create(&(SolverOptions){0});
    Model model = {0};
    Query query = {.text = "(declare-fun P (Int) Bool)(assert (P 0))"
                           "(assert (forall ((x Int)) (=> (P x) (P (+ x 1)))))"
                           "(assert (forall ((x Int)) (=> (and (P x) (< x 0)) false)))",
                   .horn = true,
                   .budget = BUDGET};
    ck_assert_int_eq(solver_check(solver, &query, &model), ANSWER_SAT);
    ck_assert(sexpr_applies(&model.solution->list.items[0], "define-fun"));
    model_free(&model);
    solver_destroy(solver);
}
END_TEST

static const Example misbehaviours[] = {
    {"exit 1", "died"},
    {"echo unsat", "died"},
    {"exec sleep 60", "stalled"},
    {"while :; do :; done", "stalled"},
    {"echo unsat; echo end-of-reply; exec sleep 60", "not understood"},
};

START_TEST(a_solver_that_misbehaves_gives_unknown) {
    signal(SIGPIPE, SIG_IGN);
    Bench bench = {0};
    const char *program = bench_write(
        &bench, "solver", arena_format(&bench.arena, "#!/bin/sh\n%s\n", misbehaviours[_i].text));
    chmod(program, S_IRWXU);
    bool stalls = strcmp(misbehaviours[_i].expected, "stalled") == 0;
    Solver *solver = solver_create(&(SolverOptions){
        .program = program, .patience = stalls ? (Patience){0.2, 0.05} : (Patience){0}});
    Query query = {.text = "(assert false)", .budget = BUDGET};
    ck_assert_int_eq(solver_check(solver, &query, NULL), ANSWER_UNKNOWN);
    assert_contains(solver_trouble(solver), misbehaviours[_i].expected);
    solver_destroy(solver);
    bench_free(&bench);
}
END_TEST

START_TEST(malformed_replies_do_not_parse) {
    Arena arena = {0};
    const char *texts[] = {"(a", "a)", "|a", "(\"a)"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        ck_assert_ptr_null(sexpr_parse(&arena, texts[i]));
    }
    const Sexpr *all = sexpr_parse(&arena, " (|a b| (c)) d\n");
    ck_assert_uint_eq(all->list.count, 2);
    ck_assert(sexpr_applies(&all->list.items[0], "a b"));
    arena_free(&arena);
}
END_TEST

SUITE(solver) {
    tcase_add_test(tests, a_model_holds_wide_and_negative_numbers);
    tcase_add_test(tests, queries_share_a_context_but_not_their_own_assertions);
    tcase_add_test(tests, an_answer_after_an_error_is_not_believed);
    tcase_add_test(tests, a_budget_ends_a_query_at_the_same_point_each_time);
    tcase_add_test(tests, horn_clauses_give_their_solution);
    tcase_add_loop_test(tests, a_solver_that_misbehaves_gives_unknown, 0, COUNT_OF(misbehaviours));
    tcase_add_test(tests, malformed_replies_do_not_parse);
}
