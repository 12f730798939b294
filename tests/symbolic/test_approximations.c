/* What is not evaluated exactly must be named, and must leave every real run possible. */
#include <signal.h>

#include "checker/solver/solver.h"
#include "checker/symbolic/smt_print.h"
#include "checker/symbolic/symbolic.h"
#include "tests/support/compiling.h"

/* Of the function `f`, for any arguments and state. */
static SymbolicOutcome evaluate(Smt *smt, const char *members, SymbolicCall *call) {
    const Contract *contract = must_compile(smt_arena(smt), in_contract(smt_arena(smt), members));
    *call = (SymbolicCall){function_named(contract, "f"), layout_of_state(smt, contract)};
    call->state = layout_variables(smt, call->layout, "");
    call->arguments = layout_variables(smt, layout_of_locals(smt, call->function->parameters), "");
    return symbolic_evaluate(smt, call);
}

static Answer ask(const Text *text, bool horn) {
    signal(SIGPIPE, SIG_IGN);
    Solver *solver = solver_create(&(SolverOptions){0});
    Answer answer =
        solver_check(solver, &(Query){text_string(text), .horn = horn, .budget = 10000000}, NULL);
    solver_destroy(solver);
    return answer;
}

static bool is_possible(Smt *smt, SmtTerm formula) {
    Text text = {0};
    smt_print_query(smt, formula, NULL, 0, &text);
    Answer answer = ask(&text, false);
    text_free(&text);
    ck_assert_int_ne(answer, ANSWER_UNKNOWN);
    return answer == ANSWER_SAT;
}

static SmtTerm fails_by(Smt *smt, const SymbolicOutcome *outcome, Fault fault) {
    SmtTerm fails = smt_bool(smt, false);
    for (size_t i = 0; i < outcome->faults.count; i++) {
        if (outcome->faults.items[i].fault == fault) {
            fails = smt_or(smt, fails, outcome->faults.items[i].condition);
        }
    }
    return fails;
}

static const struct {
    const char *members, *construct;
    bool stops;
} APPROXIMATED[] = {
    {"function f(uint n) public returns (uint) { return n == 0 ? 0 : f(n - 1); }", "recursion",
     true},
    {"struct T { T[] kids; uint v; } T t; function f() public { t.kids[0].v = 1; }", "recursive",
     true},
    {"struct T { T[] kids; } T t; function f() public { delete t; }", "recursive", true},
    {"uint x; function g(uint n) internal { x ^= 1; if (n > 0) { g(n - 1); g(n - 1); } }"
     "function f() public { g(40); }",
     "size", true},
    {"function f(uint a, uint b) public returns (uint) { return a | b; }", "bitwise", false},
    {"function f(uint a, uint b) public returns (uint) { return a ** b; }", "power", false},
    {"mapping(string => uint) m; function f(string memory s) public { m[s] = 1; }", "key", false},
    {"uint[] a; function f() public { delete a; }", "whole array", false},
    {"function f(uint a) public returns (bytes32) { return sha256(abi.encode(a)); }", "hash",
     false},
    {"function f(uint[] memory a) public { abi.encode(a); }", "encoding", false},
    {"function f(bytes memory b) public { abi.decode(b, (uint[])); }", "decoding", false},
    {"function f(uint n) public { while (n > 0) n--; }", "loop", false},
};

START_TEST(each_approximation_is_named) {
    Smt *smt = smt_create();
    SymbolicCall call;
    SymbolicOutcome outcome = evaluate(smt, APPROXIMATED[_i].members, &call);
    ck_assert_uint_gt(outcome.approximations.count, 0);
    const SymbolicApproximation *last =
        &outcome.approximations.items[outcome.approximations.count - 1];
    assert_contains(last->construct, APPROXIMATED[_i].construct);
    ck_assert_int_eq(last->stops != NULL, APPROXIMATED[_i].stops);
    ck_assert_int_eq(!smt_is_false(outcome.unmodelled), APPROXIMATED[_i].stops);
    smt_destroy(smt);
}
END_TEST

static const struct {
    const char *claim;
    bool may_fail;
} OF_HASHES[] = {
    {"a != b || keccak256(abi.encode(a)) == keccak256(abi.encodePacked(b))", false},
    {"keccak256(abi.encode(a)) == keccak256(abi.encode(b))", true},
    {"keccak256(abi.encode(a)) == sha256(abi.encode(a))", true},
    {"a != b || keccak256(abi.encode(a)) == keccak256(abi.encodePacked(uint8(0), b))", true},
    {"a == b || keccak256(abi.encode(a)) != keccak256(abi.encode(b))", true},
};

START_TEST(a_hash_is_some_function) {
    Smt *smt = smt_create();
    SymbolicCall call;
    SymbolicOutcome outcome =
        evaluate(smt,
                 arena_format(smt_arena(smt), "function f(uint a, uint b) { assert(%s); }",
                              OF_HASHES[_i].claim),
                 &call);
    ck_assert_int_eq(is_possible(smt, smt_not(smt, outcome.commits)), OF_HASHES[_i].may_fail);
    smt_destroy(smt);
}
END_TEST

START_TEST(a_value_that_is_not_given_may_be_any) {
    Smt *smt = smt_create();
    SymbolicCall call;
    SymbolicOutcome outcome =
        evaluate(smt, "function f() payable { assert(msg.value != 7); }", &call);
    ck_assert(is_possible(smt, outcome.commits));
    ck_assert(is_possible(smt, smt_not(smt, outcome.commits)));
    smt_destroy(smt);
}
END_TEST

/* A real run has zeros there, so the agreement tests cannot tell. */
START_TEST(what_lies_past_a_length_is_not_read) {
    Smt *smt = smt_create();
    SymbolicCall call;
    SymbolicOutcome outcome = evaluate(
        smt, "function f(bytes memory b) { assert(b.length > 1 || bytes2(b)[1] == 0); }", &call);
    ck_assert(!is_possible(smt, smt_not(smt, outcome.commits)));
    smt_destroy(smt);
}
END_TEST

START_TEST(a_short_loop_is_unrolled) {
    Smt *smt = smt_create();
    SymbolicCall call;
    SymbolicOutcome outcome = evaluate(smt,
                                       "function f(uint n) public { uint s; if (n > 2) {"
                                       " for (uint i; i < 20; i++) { if (i == n) break; s++; }"
                                       " for (uint i; i < n % 4; i++) s++; } assert(s <= 23); }",
                                       &call);
    ck_assert_uint_eq(outcome.approximations.count, 0);
    ck_assert(!is_possible(smt, smt_not(smt, outcome.commits)));
    smt_destroy(smt);
}
END_TEST

static SmtTerm invariant(Smt *smt, SmtTerm argument, const SymbolicLoop *loop, size_t member) {
    SmtTerm operands[4] = {argument};
    for (size_t i = 0; i < loop->carried.count; i++) {
        const SymbolicCarried *one = &loop->carried.items[i];
        operands[1 + i] = (SmtTerm[]){one->entry, one->head, one->next}[member];
    }
    return smt_relation(smt, "I", operands, COUNT_OF(operands));
}

static const struct {
    const char *condition, *claim;
    Fault fault;
    bool happens;
} COUNTED[] = {
    {"n < 1000", "s == 2 * n", FAULT_ASSERT, false},
    {"n < 1000", "s != 24", FAULT_ASSERT, true},
};

START_TEST(horn_clauses_decide_a_cut_loop) {
    enum { ENTRY, HEAD, NEXT };
    Smt *smt = smt_create();
    SymbolicCall call;
    const char *members = arena_format(smt_arena(smt),
                                       "function f(uint n) public { require(%s); uint s;"
                                       " for (uint i; i < n; i++) s += 2; assert(%s); }",
                                       COUNTED[_i].condition, COUNTED[_i].claim);
    SymbolicOutcome outcome = evaluate(smt, members, &call);
    ck_assert_uint_eq(outcome.loops.count, 1);
    const SymbolicLoop *loop = outcome.loops.items;
    ck_assert_uint_eq(loop->carried.count, 3);
    SmtTerm fails = fails_by(smt, &outcome, COUNTED[_i].fault);
    ck_assert(is_possible(smt, fails));
    SmtTerm n = call.arguments[0];
    SmtTerm held = invariant(smt, n, loop, HEAD);
    Text text = {0};
    text_add(&text, "(declare-fun I (Int Int Int Int) Bool)\n");
    smt_print_clause(smt, loop->reached, invariant(smt, n, loop, ENTRY), &text);
    smt_print_clause(smt, smt_and(smt, held, loop->repeats), invariant(smt, n, loop, NEXT), &text);
    smt_print_clause(smt, smt_and(smt, held, fails), smt_bool(smt, false), &text);
    ck_assert_int_eq(ask(&text, true), COUNTED[_i].happens ? ANSWER_UNSAT : ANSWER_SAT);
    text_free(&text);
    smt_destroy(smt);
}
END_TEST

/* The millionth pass may run, and the one after it may not. */
START_TEST(the_bound_on_passes_is_exact) {
    Smt *smt = smt_create();
    SymbolicCall call;
    SymbolicOutcome outcome = evaluate(smt, "function f() public { while (true) {} }", &call);
    ck_assert_uint_eq(outcome.loops.items->carried.count, 1);
    SmtTerm made = outcome.loops.items->carried.items->head;
    SmtTerm fails = fails_by(smt, &outcome, FAULT_PASSES);
    ck_assert(is_possible(smt, smt_and(smt, fails, smt_equal(smt, made, smt_int(smt, 1000000)))));
    ck_assert(!is_possible(smt, smt_and(smt, fails, smt_equal(smt, made, smt_int(smt, 999999)))));
    ck_assert(!is_possible(smt, outcome.commits));
    smt_destroy(smt);
}
END_TEST

/* An invariant's head has its type's range, so an entry value outside that would lose the run. */
START_TEST(entry_values_are_within_their_types) {
    Smt *smt = smt_create();
    SymbolicCall call;
    SymbolicOutcome outcome =
        evaluate(smt,
                 "struct S { uint8 v; } function f(uint8 x, uint n, bool c) public {"
                 " S memory s = c ? S(x - 100) : S(0); while (n > 0) { n--; s.v /= 2; } }",
                 &call);
    const SymbolicLoop *loop = outcome.loops.items;
    ck_assert_uint_eq(loop->carried.count, 4);
    for (size_t i = 0; i < loop->carried.count; i++) {
        ck_assert(!is_possible(smt, smt_less(smt, loop->carried.items[i].entry, smt_int(smt, 0))));
    }
    smt_destroy(smt);
}
END_TEST

SUITE(symbolic_approximations) {
    tcase_add_loop_test(tests, each_approximation_is_named, 0, COUNT_OF(APPROXIMATED));
    tcase_add_loop_test(tests, a_hash_is_some_function, 0, COUNT_OF(OF_HASHES));
    tcase_add_test(tests, a_value_that_is_not_given_may_be_any);
    tcase_add_test(tests, what_lies_past_a_length_is_not_read);
    tcase_add_test(tests, a_short_loop_is_unrolled);
    tcase_add_loop_test(tests, horn_clauses_decide_a_cut_loop, 0, COUNT_OF(COUNTED));
    tcase_add_test(tests, the_bound_on_passes_is_exact);
    tcase_add_test(tests, entry_values_are_within_their_types);
}
