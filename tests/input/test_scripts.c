/* Reading .xtlts and .prdts scripts. */
#include <string.h>

#include "tests/support/inputs.h"

#define X(lines)                                                                                   \
    "chain.init\nchain.deploy shop.xtl\naddr[] = evmc::address[3]\n" lines "\nchain.run"
#define P(lines) "allocate.address 3\nchain.deploy @1 shop.xtl\n" lines "\nchain.run"

static const char TOKEN[] = "contract ERC20 { function mint(uint n) @address public {}"
                            " function transfer(address to, uint n) @address public {} }";

static Bench shop(void) {
    static const Definition definitions[] = {{"n", "9"}, {"n", "2"}, {"name", "shop"}};
    Bench bench = {.options = {.definitions = {definitions, COUNT_OF(definitions)}}};
    bench_write(&bench, "shop.xtl", EVERY_TYPE);
    bench_write(&bench, "ERC20.xtl", TOKEN);
    bench_write(&bench, "moves.csv", "from;to;note\n7; \"0x10\" ;\"a;b\"\n;;\n8;7");
    bench_write(&bench, "calls.csv",
                "sender,contract_name,parameters,contract_function\n"
                "1,Shop,\"{\"\"to\"\": 2, \"\"amount\"\": 3}\",pay\n#g,Shop,{},reset\n");
    return bench;
}

static const char *name_for(const char *text) {
    return strstr(text, "chain.init") ? "s.xtlts" : "s.prdts";
}

static const Example SCRIPTS[] = {
    {X("Shop.pay @1 (addr[2], 1_000)"), "[0x1:pay(0x2, 1000)] settle"},
    {X("chain.gaslimit 256\nviz.addr @addr.all\nShop.pay @addr[2] (1, 2)"),
     "[0x2:pay(0x1, 2)] settle"},
    {X("t = shop.pay @addr[2] (0xff, 2e3) # why\nviz.trace t[0]"), "[0x2:pay(0xff, 2000)] settle"},
    {X("n = 2\nShop.tick * n @addr.all ()"),
     "[0x0:tick() 0x1:tick() 0x2:tick() 0x0:tick() 0x1:tick() 0x2:tick()] settle"},
    {X("Shop.grant @addr (5)"), "[0x0:grant(0x0, 5) 0x1:grant(0x1, 5) 0x2:grant(0x2, 5)] settle"},
    {X("Shop.grant @1 (2, 5)"), "[0x1:grant(0x2, 5)] settle"},
    {X("Shop.paint @70000 (1) Shop.paint @1 ('Red')"),
     "[0x11170:paint(Green) 0x1:paint(Red)] settle"},
    {X("Shop.reset () stopwatch.restart chain.run stopwatch.report chain.info 2 Shop.reset * 0 ()"),
     "restart [0x0:reset()] settle report settle"},
    {X("Shop.many ({addr[1], uint32.random(7, 7)}[2])"),
     "[0x0:many([{to: 0x1, amount: 7}, {to: 0x1, amount: 7}])] settle"},
    {X("Shop.many ({1, 2}) Shop.many ({{1, 2}}) Shop.many ({})"),
     "[0x0:many([{to: 0x1, amount: 2}]) 0x0:many([{to: 0x1, amount: 2}]) 0x0:many([])] settle"},
    {X("Shop.words ({'a,b', 'c\\'d'})"), "[0x0:words([\"a,b\", \"c\\\"d\"])] settle"},
    {X("Shop.list ({1, 2}[2]) Shop.pair (uint16.random[2](4, 4)) Shop.grid ({1, 2}[2])"),
     "[0x0:list([1, 2, 1, 2]) 0x0:pair([4, 4]) 0x0:grid([[1, 2], [1, 2]])] settle"},
    {X("s = 'hi' Shop.say (s) Shop.tag (0xab) Shop.blob (0x0102) Shop.small (-3)"),
     "[0x0:say(\"hi\") 0x0:tag(0xab00) 0x0:blob(0x0102) 0x0:small(-3)] settle"},
    {X("Shop.put (true) Shop.put (300::uint32) /* two\n*/ n = 1 n = 2 Shop.small (n)"),
     "[0x0:put(true) 0x0:put(300) 0x0:small(1)] settle"},
    {"chain.init chain.deploy @1 ERC20.xtl ERC20 << moves.csv chain.run",
     "[0x7:mint(1000000) 0x8:mint(1000000)] settle [0x7:transfer(0x10, 1) 0x8:transfer(0x7, 1)] "
     "settle"},
    {P("Shop.pay @2 {'amount': $~n$, to: '$@1$'}"), "[0x2:pay(0x1, 2)] settle"},
    {P("Shop.grant {'_scope': '$@all$', 'amount': '7'}"),
     "[0x0:grant(0x0, 7) 0x0:grant(0x1, 7) 0x0:grant(0x2, 7)] settle"},
    {P("t[] = app.Shop.grant * $~n$ @1 {amount: $random(~n*3, 7-1)*10$}"),
     "[0x1:grant(0x1, 60) 0x1:grant(0x1, 60)] settle"},
    {P("Shop.small {x: $9-2+3$} Shop.small {x: $8/2*2$} Shop.small {x: $(9-2)+3$}"),
     "[0x0:small(4) 0x0:small(2) 0x0:small(10)] settle"},
    {P("Shop.tick #all Shop.reset #g {}"),
     "[0x0:tick() 0x1:tick() 0x2:tick() 0x3:tick() 0x0:reset()] settle"},
    {P("Shop.many {x: [ \\\n {amount: 1, to: $@2$} \\\n]} // ~unset"),
     "[0x0:many([{to: 0x2, amount: 1}])] settle"},
    {P("log.highlight '~name ($~n$) ~other' log.error 'e' Shop.say {x: '$5 or 6$'}"),
     "log(shop (2) ~other) log([error] e) [0x0:say(\"$5 or 6$\")] settle"},
    {P("Shop.reset chain.step chain.step chain.gaslimit.global 5 viz.profiling Shop.reset"),
     "[0x0:reset()] [] [0x0:reset()] settle"},
    {P("rows = csv.from(calls.csv) chain.batch_insert_txn rows"),
     "[0x1:pay(0x2, 3) 0x0:reset()] settle"},
};

START_TEST(reads_statements) {
    Bench bench = shop();
    const char *text = SCRIPTS[_i].text;
    ck_assert_str_eq(bench_actions(&bench, bench_load(&bench, name_for(text), text)),
                     SCRIPTS[_i].expected);
    bench_free(&bench);
}
END_TEST

static const Example REFUSED[] = {
    {"`chain.init", "deploys no contract"},
    {"chain.init chain.deploy `gone.xtl", "gone.xtl': there is no such file"},
    {"chain.init chain.deploy `shop // shop.xtl", "ends in .xtl"},
    {"chain.init `Shop.reset ()", "no contract is deployed"},
    {"chain.init chain.deploy ERC20.xtl ERC20 << `ETH_1.csv", "ETH_1.csv"},
    {X("chain.deploy `shop.xtl"), "several contracts is not supported"},
    {X("`Shop << moves.csv"), "not supported"},
    {X("chain.`rnu"), "did you mean 'run'?"},
    {X("`chian.run"), "did you mean 'chain'?"},
    {X("`Shap.reset ()"), "did you mean 'Shop'?"},
    {X("Shop.`rest ()"), "did you mean 'reset'?"},
    {X("Shop.`hidden @0 ()"), "internal"},
    {X("Shop.`pay (1, 2)"), "say which with @"},
    {X("Shop.`tick ()"), "runs on one engine"},
    {X("Shop.tick @`adr.all ()"), "did you mean 'addr'?"},
    {X("Shop.tick @addr.`al ()"), "did you mean 'all'?"},
    {X("Shop.tick @`addr[3] ()"), "past the end"},
    {X("Shop.tick * `count @0 ()"), "unknown name 'count'"},
    {X("Shop.tick * `1000000000000 @0 ()"), "limit of 4000000"},
    {X("Shop.tick * 10`**12 @0 ()"), "arithmetic is not supported"},
    {X("Shop.`tick * 2000000 @addr.all ()"), "limit of 4000000 transactions"},
    {X("Shop.`list * 100000 ({1}[10000])"), "more values than the limit"},
    {X("Shop.list ({`1}[4000000])"), "one transaction has more values"},
    {X("Shop.paint @`4294967296 (0)"), "does not fit in uint32"},
    {X("Shop.small `()"), "takes 1 argument, but the call gives 0"},
    {X("Shop.small @0 `()"), "takes 1 argument"},
    {X("Shop.small `(1,5)"), "decimal comma"},
    {X("n = 100`,000"), "thousands separator"},
    {X("Shop.small (`1.5)"), "not a whole number"},
    {X("Shop.small (`200)"), "does not fit in int8"},
    {X("Shop.flag (`1)"), "type bool, not a number"},
    {X("Shop.say (`“a”)"), "curly quote"},
    {X("Shop.say (`'a)"), "not closed"},
    {X("Shop.say (`'caf\xe9')"), "not UTF-8"},
    {X("Shop.one (`{1})"), "has 2 fields"},
    {X("Shop.small (`uint32.random(2, 1))"), "lower bound"},
    {X("Shop.small (uint16.random(0, `70000))"), "does not fit in uint16"},
    {X("`/* open"), "never closed"},
    {"chain.deploy `@0 shop.xtl", "allocate.address"},
    {"allocate.address chain.deploy @0 `Token.prd", "not supported"},
    {"allocate.address chain.deploy @0 shop.xtl `ERC20.xtl", "not supported"},
    {"allocate.address $`~count$", "pass --define count=VALUE"},
    {"log 'n is $`~nam$'", "did you mean 'name'?"},
    {P("Shop.tick `@3"), "no address 3"},
    {P("Shop.tick `#4"), "no shard 4"},
    {P("Shop.tick `@abc:ed25519"), "not supported"},
    {P("Shop.`pay #0 {to: 1, amount: 1}"), "say which with @"},
    {P("Shop.reset {} `<= (5DIO)"), "not supported"},
    {P("Shop.pay @0 {to: 1, `amonut: 1}"), "did you mean 'amount'?"},
    {P("Shop.pay @0 `{to: 1}"), "'amount' of 'pay' is missing"},
    {P("Shop.small {x: 1, `x: 2}"), "duplicate key"},
    {P("Shop.small {x: 1`,5}"), "decimal comma"},
    {P("Shop.small {x: $1`/0$}"), "division by zero"},
    {P("Shop.say {x: '$`rndom(1, 2)$'}"), "did you mean 'random'?"},
    {P("Shop.say {x: `nobody}"), "unknown name 'nobody'"},
    {P("Shop.say {x: $bigint.random(`24)$}"), "256 bits"},
    {P("viz.`adr @0"), "did you mean 'addr'?"},
    {P("`state.load <address> s.json"), "not supported"},
    {P("Shop.reset chain.run `state.update Shop.global {total: 1}"), "once transactions have run"},
    {P("state.set Shop.global `{total: 1}"), "'triple' is missing"},
    {P("state.update Shop.shard `@0 {load: 1}"), "takes #"},
};

START_TEST(names_the_place_and_cause) {
    Bench bench = shop();
    bench_refuses(&bench, name_for(REFUSED[_i].text), REFUSED[_i].text, REFUSED[_i].expected);
    bench_free(&bench);
}
END_TEST

START_TEST(deep_nesting_is_refused) {
    static const Example openings[] = {{"chain.init chain.deploy shop.xtl Shop.list (", "{"},
                                       {P("") " Shop.list {x: ", "["},
                                       {P("") " Shop.small {x: $", "("},
                                       {P("") " Shop.small {x: $", "1+"}};
    Bench bench = shop();
    Text text = {0};
    text_add(&text, openings[_i].text);
    for (int i = 0; i < 200000; i++) {
        text_add(&text, openings[_i].expected);
    }
    const char *path = bench_write(&bench, name_for(text.items), text.items);
    ck_assert_ptr_null(case_load(&bench.arena, path, &bench.options, &bench.error));
    assert_contains(bench.error.message, "nesting is deeper");
    text_free(&text);
    bench_free(&bench);
}
END_TEST

static const char *drawn(Bench *bench, const char *text, uint64_t seed) {
    bench->options.seed = seed;
    return bench_actions(bench, bench_load(bench, name_for(text), text));
}

START_TEST(draws_anew_between_inclusive_bounds_from_the_seed) {
    const char *text = _i ? P("random.reseed 88 Shop.grant * 50 @random {amount: $random(4, 5)$}")
                          : X("Shop.grant * 50 @addr.random (uint32.random(4, 5))");
    Bench bench = shop();
    const char *calls = drawn(&bench, text, 1);
    for (unsigned sender = 0; sender <= 3; sender++) {
        for (unsigned amount = 3; amount <= 6; amount++) {
            const char *call =
                arena_format(&bench.arena, "0x%u:grant(0x%u, %u)", sender, sender, amount);
            ck_assert((strstr(calls, call) != NULL) == (sender < 3 && amount > 3 && amount < 6));
        }
    }
    ck_assert_str_eq(calls, drawn(&bench, text, 1));
    ck_assert_str_ne(calls, drawn(&bench, text, 2));
    bench_free(&bench);
}
END_TEST

START_TEST(partners_share_an_engine_or_do_not) {
    Bench bench = shop();
    const Case *loaded = bench_load(&bench, "s.xtlts",
                                    X("all[] = evmc::address[64] Shop.pay * 20 @all.intra (1)"
                                      " Shop.pay * 20 @all.cross (1)"));
    for (size_t i = 0; i < 40; i++) {
        Call call = loaded->actions.items[0].calls.items[i];
        ck_assert((engine_of(call.from, 4) == engine_of(unpack_word(&call.arguments), 4)) ==
                  (i < 20));
    }
    bench_free(&bench);
}
END_TEST

START_TEST(a_bigint_has_as_many_digits_as_the_toolchain_gives_it) {
    Bench bench = shop();
    const char *calls = drawn(&bench, P("Shop.say {x: '$bigint.random(20)$'}"), 1);
    ck_assert_uint_eq(strspn(strchr(calls, '"') + 1, "0123456789"), 67);
    bench_free(&bench);
}
END_TEST

START_TEST(deployment_takes_arguments) {
    Bench bench = {0};
    bench_write(&bench, "c.xtl", "contract C { constructor(uint16 size, bool open) {} }");
    assert_contains(bench_saved(&bench, bench_load(&bench, "s.xtlts",
                                                   "chain.deploy @5 c.xtl (7::uint16, true)")),
                    "\"deployment\": {\"args\": [\"7\", true]}");
    const Case *loaded = bench_load(
        &bench, "s.prdts", "allocate.address chain.deploy @9 c.xtl = {open: false, size: 1}");
    assert_contains(bench_saved(&bench, loaded), "{\"from\": \"0x9\", \"args\": [\"1\", false]}");
    ck_assert_uint_eq(loaded->engines, 4);
    bench_free(&bench);
}
END_TEST

START_TEST(notes_say_what_is_left_out) {
    Bench bench = shop();
    const Case *loaded =
        bench_load(&bench, "s.prdts", P("chain.gaslimit 9\nviz.shard #g Shop") "\nShop.reset");
    ck_assert_uint_eq(loaded->notes.count, 2);
    assert_contains(loaded->notes.items[0].message, "skipped");
    assert_contains(loaded->notes.items[1].message, "not run");
    ck_assert_uint_eq(loaded->notes.items[1].line, 6);
    ck_assert_uint_eq(loaded->actions.count, 0);
    bench_free(&bench);
}
END_TEST

SUITE(input_scripts) {
    tcase_add_loop_test(tests, reads_statements, 0, COUNT_OF(SCRIPTS));
    tcase_add_loop_test(tests, names_the_place_and_cause, 0, COUNT_OF(REFUSED));
    tcase_add_loop_test(tests, deep_nesting_is_refused, 0, 4);
    tcase_add_loop_test(tests, draws_anew_between_inclusive_bounds_from_the_seed, 0, 2);
    tcase_add_test(tests, partners_share_an_engine_or_do_not);
    tcase_add_test(tests, a_bigint_has_as_many_digits_as_the_toolchain_gives_it);
    tcase_add_test(tests, deployment_takes_arguments);
    tcase_add_test(tests, notes_say_what_is_left_out);
}
