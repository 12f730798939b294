/* How much --reduce leaves out, and the conflicts that one state does not show. */
#include "tests/explore/explored.h"

#define BANK(credit)                                                                               \
    "contract Bank { uint @address funds = 1000; uint @address last;\n"                            \
    "function pay(address to, uint amount) @address { funds -= amount; relay@to credit(amount); "  \
    "}\n"                                                                                          \
    "function credit(uint amount) @address { funds += amount; " credit " }\n"                      \
    "uint @global volume; function count(uint amount) @global { volume = volume + amount; } }"

#define KEPT "//@ always kept: sum(funds) + pending(credit, amount) == initial(sum(funds));\n"

/* Each of the users pays the next, and the first `races` of them pay the one after that too. */
static Explored *explore_bank(const char *contract, unsigned users, unsigned races,
                              Freedom freedom) {
    Text members = {0};
    text_add(&members, "'engines': 4, 'addresses': {");
    for (unsigned i = 0; i < users; i++) {
        text_format(&members, "%s'u%u': %u", i ? "," : "", i, i % 4 + 1);
    }
    text_add(&members, "}, 'blocks': [[");
    for (unsigned i = 0; i < users + races; i++) {
        text_format(&members, "%s" CALL("u%u", "pay", "'u%u', %u"), i ? "," : "", i % users,
                    (i + 1 + i / users) % users, i + 1);
    }
    text_add(&members, "]]");
    ExploreOptions options = {.reduce = true, .freedom = freedom, .max_states = 5000};
    Explored *explored = explore_text(contract, text_string(&members), options);
    text_free(&members);
    return explored;
}

static void assert_states(Explored *explored, Verdict verdict, uint64_t states) {
    ck_assert_uint_eq(explored->figures.states, states);
    assert_verdict(explored, verdict);
}

START_TEST(transfers_to_different_addresses_take_one_path_at_any_order_and_delay) {
    for (unsigned delay = 0; delay <= 2; delay++) {
        assert_states(explore_bank(KEPT BANK(""), 60, 0, (Freedom){ORDER_ANY, delay}), VERDICT_PASS,
                      121);
        assert_states(explore_bank(KEPT BANK(""), 60, 0, (Freedom){ORDER_FIFO, delay}),
                      VERDICT_PASS, 121);
    }
}
END_TEST

START_TEST(races_that_do_not_meet_are_searched_one_after_another) {
    assert_states(explore_bank(KEPT BANK("require(funds > 0);"), 40, 20, (Freedom){0}),
                  VERDICT_PASS, 121 + 20);
    Explored *racy = explore_bank(KEPT BANK("last = amount;"), 40, 3, (Freedom){0});
    ck_assert_uint_eq(racy->figures.settled_states, 8);
    assert_fails_with(racy, "order-dependence", ".last");
}
END_TEST

START_TEST(relays_that_only_add_to_one_total_take_one_path) {
    assert_states(explore_bank(KEPT BANK(""), 40, 20, (Freedom){ORDER_ANY, 1}), VERDICT_PASS, 121);
    const char *counted = KEPT
        "//@ always moved: volume + pending(count, amount) + pending(credit, amount) >= 0;\n" BANK(
            "relay@global count(amount);");
    Explored *explored =
        explore_bank(KEPT BANK("relay@global count(amount);"), 40, 0, (Freedom){0});
    assert_states(explored, VERDICT_PASS, 121);
    explored = explore_bank(counted, 4, 0, (Freedom){0});
    /* Only the payments change it. */
    assert_states(explored, VERDICT_PASS, 16 + 4 + 4);
}
END_TEST

START_TEST(properties_of_each_kind_leave_few_paths) {
    const char *contracts[] = {
        "//@ always solvent: all(funds <= 2000) && sum(funds) + pending(credit, amount) == "
        "40000;\n" BANK(""),
        "//@ settled conserved: sum(funds) == 40000;\n" BANK(""),
        "//@ reachable rich: any(funds > 1000);\n" BANK(""),
        "//@ step calm: all(last == old(last)) && all(funds < old(funds) ==> msg.sender == "
        "msg.scope);\n" BANK(""),
        "//@ step moved: sum(funds) + pending(credit, amount) == old(sum(funds) + pending(credit, "
        "amount));\n" BANK(""),
        "//@ after credit exact: funds == old(funds) + amount && initiator != msg.scope;\n" BANK(
            ""),
    };
    for (size_t i = 0; i < COUNT_OF(contracts); i++) {
        Explored *explored = explore_bank(contracts[i], 40, 0, (Freedom){ORDER_ANY, 1});
        ck_assert_uint_le(explored->figures.states, 162);
        assert_verdict(explored, VERDICT_PASS);
    }
}
END_TEST

START_TEST(a_property_that_sees_every_step_is_named) {
    Explored *explored =
        explore_bank(KEPT "//@ always most: sum(funds) > 0;\n" BANK(""), 4, 0, (Freedom){0});
    Obstacles obstacles = {0};
    search_obstacles(explored->search, &obstacles);
    ck_assert_uint_eq(obstacles.count, 1);
    ck_assert_str_eq(obstacles.items[0].name, "most");
    ck_assert_uint_eq(explored->figures.skipped, 0);
    vec_free(&obstacles);
    assert_states(explored, VERDICT_PASS, 31);
}
END_TEST

START_TEST(each_two_transactions_are_commuted_once) {
    Explored *explored = explore_bank(KEPT BANK(""), 40, 0, (Freedom){0});
    /* Each call meets the next one of each later engine, and each relay all 30 of the others. */
    ck_assert_uint_eq(explored->figures.pairs, 10 * (3 + 2 + 1) + 40 * 30 / 2);
    assert_verdict(explored, VERDICT_PASS);
}
END_TEST

/* The relays run in this order by default, and only another one sets `hit`. */
static void assert_race_is_found(const char *first, const char *second, const char *third) {
    Arena arena = {0};
    const char *contract =
        arena_format(&arena,
                     "contract Race { uint @global x; bool @global armed; bool @global hit; "
                     "uint[2] @global xs;\n"
                     "function go() @address { relay@global () { %s } relay@global () { %s }\n"
                     "  relay@global () { %s } } }",
                     first, second, third);
    Explored *full = explore_text(contract, GO, (ExploreOptions){0});
    Explored *reduced = explore_text(contract, GO, (ExploreOptions){.reduce = true});
    ck_assert_uint_eq(reduced->figures.settled_states, full->figures.settled_states);
    ck_assert_uint_eq(reduced->result.findings.count, full->result.findings.count);
    explored_free(full);
    assert_fails_with(reduced, "order-dependence", "differently");
    arena_free(&arena);
}

START_TEST(a_conflict_that_shows_only_after_another_relay_is_found) {
    assert_race_is_found("x = 1;", "armed = true;", "if (armed) { hit = x == 0; }");
}
END_TEST

START_TEST(a_write_that_changes_nothing_yet_still_conflicts) {
    assert_race_is_found("x = 0;", "x = 1;", "");
}
END_TEST

START_TEST(reading_a_cell_that_nothing_has_named_still_conflicts) {
    assert_race_is_found("uint[2] memory all = xs; hit = all[1] == 1;", "xs[1] = 1;", "");
}
END_TEST

START_TEST(additions_that_overflow_or_go_down_still_conflict) {
    assert_race_is_found("x += 2**255;", "x += 2**255 + 1;", "");
    assert_race_is_found("x += 1;", "unchecked { x += 2**256 - 1; }", "x += 2**256 - 1;");
    assert_race_is_found("x += 1;", "x += 2;", "hit = x == 2;");
}
END_TEST

START_TEST(a_relay_is_delayed_for_one_that_is_not_sent_yet) {
    const char *contract =
        "//@ always first: all(log != 21);\n"
        "contract Late { int @address log;\n"
        "function go(address to, int hops) @address {\n"
        "  if (hops > 0) { relay@to go(to, hops - 1); } else { log = log * 10 + 2; } }\n"
        "function send(address to) @address { relay@to () { log = log * 10 + 1; } } }";
    const char *members =
        THREE "'blocks': [[" CALL("a", "send", "'a'") "," CALL("b", "go", "'a', 3") "]]";
    ExploreOptions options = {.reduce = true, .freedom.delay = 1};
    assert_verdict(explore_text(contract, members, options), VERDICT_PASS);
    options.freedom.delay = 2;
    assert_fails_after(explore_text(contract, members, options), "first", 6);
}
END_TEST

START_TEST(the_delay_of_a_last_relay_can_break_the_bound_on_settling) {
    const char *contract = "contract Countdown { function go(uint n) @address {\n"
                           "if (n > 0) { relay @ msg.scope go(n - 1); } } }";
    const char *members = THREE "'blocks': [[" CALL("a", "go", "334") "]]";
    ExploreOptions options = {.reduce = true, .freedom.delay = 2};
    assert_fails_with(explore_text(contract, members, options), "relays-settle", "1000");
}
END_TEST

SUITE(explore_reduction) {
    tcase_add_test(tests, relays_that_only_add_to_one_total_take_one_path);
    tcase_add_test(tests, additions_that_overflow_or_go_down_still_conflict);
    tcase_add_test(tests, transfers_to_different_addresses_take_one_path_at_any_order_and_delay);
    tcase_add_test(tests, races_that_do_not_meet_are_searched_one_after_another);
    tcase_add_test(tests, properties_of_each_kind_leave_few_paths);
    tcase_add_test(tests, a_property_that_sees_every_step_is_named);
    tcase_add_test(tests, each_two_transactions_are_commuted_once);
    tcase_add_test(tests, a_conflict_that_shows_only_after_another_relay_is_found);
    tcase_add_test(tests, a_write_that_changes_nothing_yet_still_conflicts);
    tcase_add_test(tests, reading_a_cell_that_nothing_has_named_still_conflicts);
    tcase_add_test(tests, a_relay_is_delayed_for_one_that_is_not_sent_yet);
    tcase_add_test(tests, the_delay_of_a_last_relay_can_break_the_bound_on_settling);
}
