/* What properties mean, and which are refused. */
#include <string.h>

#include "checker/properties/property.h"
#include "checker/run/run.h"
#include "lang/base/limits.h"
#include "tests/support/inputs.h"

static const char CONTRACT[] =
    "contract C {\n"
    "  enum Phase { Open, Shut }\n"
    "  struct Lot { address owner; uint8[] bids; }\n"
    "  uint constant LIMIT = 2 * 50;\n"
    "  uint supply; int8 debt; Phase phase; bytes4 tag; string name; address admin; bool on;\n"
    "  uint[3] fixed3; uint[] list; mapping(string => uint) roles; mapping(address => uint) cap;\n"
    "  uint @engine load; uint @address balance; bool @address frozen; Lot @uint32 lot;\n"
    "  function pay(address to, uint n) @address external { balance -= n; relay@to credit(n); }\n"
    "  function credit(uint amount) @address internal { balance += amount; }\n"
    "  constructor() {}\n"
    "  function quote() external returns (uint) { return half(supply); }\n"
    "  function half(uint n) internal pure returns (uint) { return n / 2; }\n"
    "  function mine() @address public view returns (uint) { return balance + load; }\n"
    "  function is_admin() public view returns (bool) { return msg.sender == admin; }\n"
    "}\n";

static const char SCENARIO[] =
    "{'contract': 'c.xtl', 'engines': 2, 'addresses': {'a': 1, 'b': 2, 'c': 1}, 'blocks': %s,"
    " 'state': {'global': {'supply': '0xffffffffffffffffffffffffffffffffffffffffffffffffffffffffff"
    "ffffff', 'debt': -7, 'phase': 'Shut', 'tag': '0x12345678', 'name': 'bank', 'admin': 'b',"
    "  'fixed3': [1, 2, 3], 'list': [5], 'roles': {'root': 9}, 'cap': {'a': 10, 'b': 3}},"
    "  'engine': {'1': {'load': 20}, '2': {'load': 4}},"
    "  'address': {'a': {'balance': 10}, 'b': {'balance': 3}, '0x77': {'frozen': true}},"
    "  'uint32': {'65537': {'lot': {'owner': 'a', 'bids': [1, 2]}}}}}";

static const char PAYMENT[] = "[[{'from': 'a', 'call': 'pay', 'args': ['b', 4]}]]";

static Case *load(Bench *bench, const char *blocks, const char *lines) {
    bench_write(bench, "c.xtl", CONTRACT);
    Text text = {0};
    text_format(&text, SCENARIO, blocks);
    Case *subject = bench_load(bench, "s.json", text.items);
    text_free(&text);
    const Source **source = arena_new(&bench->arena, const Source *);
    *source = source_from_text(&bench->arena, "p.txt", lines, strlen(lines));
    subject->properties.items = source;
    subject->properties.count = 1;
    return subject;
}

static CaseResult judge(Bench *bench, const char *blocks, const char *kind, const char *text) {
    CaseResult result = case_result_for("s.json");
    run_case(load(bench, blocks, arena_format(&bench->arena, "//@ %s p: %s;", kind, text)),
             &(RunOptions){0}, &result);
    return result;
}

static void assert_verdict(const char *blocks, const char *kind, const char *text, Verdict verdict,
                           const char *words) {
    Bench bench = {0};
    CaseResult result = judge(&bench, blocks, kind, text);
    ck_assert_msg(result.verdict == verdict, "%s: %s %s", text, verdict_name(result.verdict),
                  result.error.message);
    if (words) {
        assert_contains(verdict == VERDICT_ERROR ? result.error.message
                                                 : result.findings.items[0].message,
                        words);
    }
    case_result_free(&result);
    bench_free(&bench);
}

static const char *const TRUTHS[] = {
    "supply + 1 == 2**256 && supply * supply / supply == supply && 0 - supply < -2**255",
    "debt / 2 == -3 && debt % 2 == -1 && debt >> 1 == -4 && -debt == 7 && debt ** 3 == -343",
    "9223372036854775807 + list[0] - 5 == 2**63 - 1 && (-2**63 + debt + 7) / -1 == 2**63",
    "(list[0] & 4 | 2) ^ 1 == 7 && list[0] << 300 == 5 * 2**300 && ~debt == 6 && ~supply == 0",
    "uint8(debt) == 249 && int8(supply) == -1 && uint(phase) == 1",
    "Phase(list[0] - 5) == Phase.Open",
    "1 / 2 * 4 == 2 && 0.5 ether == 5e17 && 1 days == 86400 && LIMIT == 100",
    "type(uint).max == supply && type(int8).min == -128 && type(Phase).max == phase",
    "tag == 0x12345678 && tag[1] == 0x34 && uint32(tag) == 0x12345678 && bytes2(tag) == 0x1234",
    "tag << 8 == 0x34567800 && tag.length == 4 && bytes4(\"ab\") == 0x61620000",
    "name == \"bank\" && name != \"ban\" && bytes(name).length == 4 && bytes(name)[1] == \"a\"",
    "roles[\"root\"] == 9 && roles[name] == 0 && cap[admin] == 3 && admin != address(0)",
    "admin == 0x0000000000000000000000000000000000000001 && uint160(admin) == 1",
    "fixed3.length == 3 && list.length == 1 && fixed3[list[0] - 3] == 3",
    "(on ? list[9] : 1) == 1 && (!on || 1 / uint(0) == 1) && !(on && list[9] == 0)",
    "sum(balance) == 13 && sum(load) == 24 && count(load > 4) == 1 && block.shardorder == 1",
    "count(balance == 0) == 2 && any(frozen) && !all(frozen) && all(!frozen || balance == 0)",
    "all(balance <= load) && sum(frozen ? 0 : balance * load) == 212",
    "all(balance <= sum(balance) - count(balance > 20)) && any(load == sum(balance) + 7)",
    "all(cap[msg.scope] == balance) && count(msg.scope == admin && balance == 3) == 1",
    "count(lot.owner != admin) == 1 && sum(lot.bids[1]) == 2",
    "all(msg.scope == 65537 || lot.bids[7] > 0)",
    "pending(credit, amount) == 0 && initial(sum(balance)) == 13 && block.number == 0",
    "(on ==> list[9] == 0) && (on ==> on ==> on) && !(!on || on ==> on)",
    "sum(fixed3) == 6 && sum(cap) == 13 && sum(roles) == 9 && sum(k in fixed3: k * fixed3[k]) == 8",
    "count(k in cap: true) == 2 && any(k in roles: k == \"root\") && all(k in list: list[k] == 5)",
    "sum(k in cap: at(k, balance)) == 13 && at(admin, load) == 4 && at(1, load) == 20",
    "at(65537, lot.bids.length) == 2 && at(at(65537, lot.owner), balance) == 10",
    "sum(lot.bids) == 3 && all(sum(lot.bids) == 3) && count(k in lot.bids: lot.bids[k] > 1) == 1",
    "all(i in fixed3: count(j in fixed3: fixed3[j] < fixed3[i]) == i)",
    "half(list[0]) == 2 && at(admin, mine()) == 7 && sum(mine()) == 61",
};

START_TEST(expressions_have_their_values) {
    Arena arena = {0};
    assert_verdict("[]", "always", TRUTHS[_i], VERDICT_PASS, NULL);
    assert_verdict("[]", "always", arena_format(&arena, "!(%s)", TRUTHS[_i]), VERDICT_FAIL, NULL);
    arena_free(&arena);
}
END_TEST

START_TEST(relays_in_flight_and_initial_values) {
    assert_verdict(PAYMENT, "always",
                   "sum(balance) + pending(credit, amount) == initial(sum(balance))", VERDICT_PASS,
                   NULL);
    assert_verdict(PAYMENT, "settled", "sum(balance) == 13", VERDICT_PASS, NULL);
    assert_verdict(PAYMENT, "always", "sum(balance) == 13", VERDICT_FAIL, "sum(balance) = 9");
    assert_verdict(PAYMENT, "settled", "all(balance <= initial(balance))", VERDICT_FAIL,
                   "address b: balance = 7, initial(balance) = 3");
    assert_verdict(PAYMENT, "always", "pending(credit, msg.scope == admin ? 1 : 0) == 0",
                   VERDICT_FAIL, "relay (address, b, credit(4))");
    assert_verdict(PAYMENT, "always", "block.number < 2", VERDICT_FAIL, "block.number = 2");
}
END_TEST

static const Example UNDEFINED[] = {
    {"supply / (debt + 7) > 0", "division by zero"},
    {"list[1] == 0", "out of bounds in 'list[1]'"},
    {"list[debt] == 0", "out of its type's range"},
    {"tag[list[0]] == 0", "out of bounds"},
    {"Phase(list[0]) == phase", "not a member"},
    {"2 ** supply > 0", "too large"},
    {"1 << supply > 0", "too large"},
    {"2 ** debt > 0", "negative"},
    {"all(10 / balance > 100)", "for address c"},
    {"all(k in fixed3: list[k] > 0)", "for k = 1; guard it, as in 'k < list.length ==> ...'"},
    {"at(3, load) > 0", "no engine of that number"},
    {"half(debt) > 0", "out of its parameter's range"},
};

START_TEST(no_value_is_an_error_and_no_violation) {
    assert_verdict("[]", "always", UNDEFINED[_i].text, VERDICT_ERROR, UNDEFINED[_i].expected);
}
END_TEST

/* A ` marks the place of the error. */
static const Example REFUSALS[] = {
    {"//@ `alway p: on;", "did you mean 'always'"},
    {"//@`", "starts with"},
    {"`// @ always p: on;", "exactly '//@'"},
    {"`/* always p: on; */", "starts with"},
    {"//@ always `: on;", "name"},
    {"//@ always p `on;", "expected ':'"},
    {"//@ always p: on`", "expected ';'"},
    {"//@ always p: on; `always q: on;", "one property on a line"},
    {"//@ always p: on;\n\n//@ settled `p: on;", "duplicate"},
    {"//@ always `locality: on;", "taken"},
    {"//@ always `assertion: on;", "taken"},
    {"//@ allow `order_dependence;", "did you mean 'order-dependence'"},
    {"//@ always p: `supply;", "expected a value of type bool"},
    {"//@ always p: `suply > 0;", "did you mean 'supply'"},
    {"//@ always p: `balance > 0;", "many owners"},
    {"//@ always p: `sum(supply) > 0;", "no owners"},
    {"//@ always p: sum(`frozen) > 0;", "expected an integer"},
    {"//@ always p: all(`balance);", "bool"},
    {"//@ always p: all(balance > `lot.bids.length);", "already ranges over"},
    {"//@ always p: pending(`credits, amount) > 0;", "did you mean 'credit'"},
    {"//@ always p: pending(credit, `n) > 0;", "parameter of credit"},
    {"//@ always p: `pending(credit) > 0;", "two arguments"},
    {"//@ always p: `pay(admin, 1);", "cannot call"},
    {"//@ always p: supply `= 1;", "=="},
    {"//@ always p: `++supply > 1;", "effect"},
    {"//@ always p: admin == `0;", "address"},
    {"//@ always p: phase == Phase.`Shot;", "did you mean 'Shut'"},
    {"//@ always p: supply > 1 `/ 2;", "fraction"},
    {"//@ always p: `msg.sender == admin;", "no value"},
    {"//@ always p: list `== list;", "all(k in list: list[k] ...)"},
    {"//@ always p: all(lot `!= lot);", "as in lot.owner"},
    {"//@ always p: supply >= `old(supply);", "write 'step NAME"},
    {"//@ settled p: `initiator == admin;", "write 'step NAME"},
    {"//@ always p: `balance[admin] > 0;", "write at(admin, balance)"},
    {"//@ always p: `balance(admin) > 0;", "write at(admin, balance)"},
    {"//@ always p: admin.`balance > 0;", "write at(admin, balance)"},
    {"//@ step p: `balance >= old(balance);", "inside sum(), all()"},
    {"//@ always p: at(`on, balance) > 0;", "an address, a key or an engine's number"},
    {"//@ always p: at(1, `balance) > 0;", "this at() names a key or an engine"},
    {"//@ step p: `amount > 0;", "write 'after credit NAME"},
    {"//@ step p: `result;", "only in 'after"},
    {"//@ after pay p: `result;", "returns nothing"},
    {"//@ after `pya p: on;", "did you mean 'pay'"},
    {"//@ after pay`: on;", "after function name"},
    {"//@ after `half p: on;", "is never one"},
    {"//@ after quote p: old(`result) > 0;", "no value before"},
    {"//@ after pay p: `lot.bids.length > 0;", "name its owner"},
    {"//@ always p: all(`list);", "all(k in list: list[k] ...)"},
    {"//@ always p: all(k in `supply: true);", "an array or a mapping"},
    {"//@ always p: all(k in list`);", "all(k in xs: xs[k] > 0)"},
    {"//@ always p: all(i, j `in list: i == j);", "one name"},
    {"//@ always p: all(c in name: c == `\"a\");", "the element is name[c]"},
    {"//@ always p: `old(k in list: true);", "only all, any, count and sum"},
    {"//@ always p: on `=> on;", "'==>'"},
    {"//@ always p: on -`> on;", "'==>'"},
    {"//@ always p: on `and on;", "'&&'"},
    {"//@ always p: supply `in list;", "any(i in xs: xs[i] == x)"},
    {"//@ always p: all(i in 0.`.3: on);", "ranges over an array"},
    {"//@ always p: cap.`length > 0;", "count(k in cap: true)"},
    {"//@ always p: sum(list.`size) > 0;", "sum(k in list: list[k].size)"},
    {"//@ after `constructor p: on;", "initial(...)"},
    {"`# Ours.", "a comment begins with '//'"},
    {"//@ `invariant p: on;", "write 'always NAME"},
    {"//@ always p: `mine() > 0;", "'mine' reads @address state"},
    {"//@ always p: `is_admin();", "msg.sender, which 'is_admin' reads"},
    {"//@ always p: `half(1, 2) > 0;", "half(uint256)"},
    {"//@ always p: on &&\n//@   `suply > 0;", "did you mean 'supply'"},
    {"//@ always p: on`\n//@ always q: on;", "expected ';'"},
    {"//@ allow order-dependence in supply, `pay;", "not a state variable"},
    {"//@ allow relay-reverts in `supply;", "allowed in functions"},
    {"//@ allow relays-settle in `pay;", "write 'allow relays-settle;'"},
    {"//@ forbid `assertion;", "write 'forbid panic;'"},
    {"//@ always panic: on;\n//@ forbid `panic;", "rename it"},
    {"//@ exclude pay, `admin;", "an address that is constant"},
    {"//@ exclude `credit;", "no user can call"},
};

START_TEST(bad_lines_are_refused_at_their_place) {
    Bench bench = {0};
    const char *marked = REFUSALS[_i].text;
    size_t at = strcspn(marked, "`");
    const char *text = arena_format(&bench.arena, "%.*s%s", (int)at, marked, marked + at + 1);
    const Case *subject = load(&bench, "[]", text);
    ck_assert_msg(!properties_compile(&bench.arena, subject, &bench.error), "accepted: %s", text);
    assert_contains(bench.error.message, REFUSALS[_i].expected);
    LineColumn place = source_locate(subject->properties.items[0], (Position)at);
    ck_assert_msg(bench.error.line == place.line && bench.error.column == place.column,
                  "%s: at %u:%u", marked, bench.error.line, bench.error.column);
    bench_free(&bench);
}
END_TEST

START_TEST(a_file_may_have_comments_and_bare_lines) {
    Bench bench = {0};
    const Properties *properties = properties_compile(
        &bench.arena,
        load(&bench, "[]",
             "// Ours.\n\n  always one: name != \";\"; // why\n//@allow assertion, relays-settle;"),
        &bench.error);
    ck_assert_msg(properties != NULL, "%s", bench.error.message);
    ck_assert_str_eq(property_named(properties, "one")->statement, "name != \";\"");
    ck_assert(properties->items[BUILT_IN_RELAYS_SETTLE].allowed);
    ck_assert(!properties->items[BUILT_IN_RELAY_REVERTS].allowed);
    bench_free(&bench);
}
END_TEST

START_TEST(the_findings_of_lint_can_be_allowed) {
    Bench bench = {0};
    const Properties *properties = properties_compile(
        &bench.arena,
        load(&bench, "[]", "allow toolchain-rejects;\nallow toolchain-changes in pay, supply;"),
        &bench.error);
    ck_assert_msg(properties != NULL, "%s", bench.error.message);
    ck_assert(properties->toolchain_rejects.everywhere &&
              !properties->toolchain_changes.everywhere);
    ck_assert_str_eq(properties->toolchain_changes.functions.items[0]->name, "pay");
    ck_assert_str_eq(properties->toolchain_changes.variables.items[0]->name, "supply");
    ck_assert_uint_eq(properties->allowed.count, 0);
    bench_free(&bench);
}
END_TEST

START_TEST(too_many_properties_or_terms_are_refused) {
    Bench bench = {0};
    Text lines = {0};
    for (int i = 0; i <= MAX_PROPERTIES; i++) {
        text_format(&lines, "always p%d: on", i);
        for (int terms = 0; _i && terms < 20; terms++) {
            text_add(&lines, " || on");
        }
        text_add(&lines, ";\n");
    }
    ck_assert(!properties_compile(&bench.arena, load(&bench, "[]", lines.items), &bench.error));
    assert_contains(bench.error.message, _i ? "too long" : "more than 1000 properties");
    text_free(&lines);
    bench_free(&bench);
}
END_TEST

SUITE(property_language) {
    tcase_add_loop_test(tests, too_many_properties_or_terms_are_refused, 0, 2);
    tcase_add_loop_test(tests, expressions_have_their_values, 0, COUNT_OF(TRUTHS));
    tcase_add_test(tests, relays_in_flight_and_initial_values);
    tcase_add_loop_test(tests, no_value_is_an_error_and_no_violation, 0, COUNT_OF(UNDEFINED));
    tcase_add_loop_test(tests, bad_lines_are_refused_at_their_place, 0, COUNT_OF(REFUSALS));
    tcase_add_test(tests, the_findings_of_lint_can_be_allowed);
    tcase_add_test(tests, a_file_may_have_comments_and_bare_lines);
}
