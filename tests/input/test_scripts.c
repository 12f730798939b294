/* Reading .xtlts and .prdts scripts. */
#include <string.h>

#include "tests/support/inputs.h"
#include "tests/support/shell.h"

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
    {X("`// @ always a: true;"), "looks like a property"},
    {X("`///@ settled a: true;"), "looks like a property"},
    {X("`#@ always a: true;"), "looks like a property"},
    {X("/* So:\n` * @always a: true; */"), "looks like a property"},
    {P("`/*@ always a: true; */"), "looks like a property"},
    {P("//@ always a: total < $`~most$;"), "pass --define most=VALUE"},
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

#define HISTORY "chain.deploy ERC20.xtl ERC20 << h.csv chain.run"

/* In each, 1 pays 2. */
static const char *const HISTORIES[] = {
    "from,to\n1,2",
    "to,from\n2,1",
    "Transfers in May\n\nTo,From\n0x2,0x1\n",
    "Transfers from May to June, final\nRecipient;Sender\n2;1",
    "Sent to the auditors;draft\nTO\tFROM\n2\t1",
    "From,2024-05-01,To,2024-05-31\nto,from\n2,1",
    "From,100,To,200\nRows,1\nto,from\n2,1",
    "sep=|\nA title,,\n_to|_from\n2|1",
    "hash,value,toAddress,FROMADDRESS\n0xff,5,2,1",
    "\"To_Nametag\",\"To\",\"From_Nametag\",\"From\"\n\"a, b\",2,,1",
    "total,Receiver (hex),Sender (hex)\n7,2,1",
    "from,to\n1,2,a note, with a comma",
};

START_TEST(a_history_is_read_by_its_headings) {
    Bench bench = shop();
    bench_write(&bench, "h.csv", HISTORIES[_i]);
    const Case *loaded = bench_load(&bench, "s.xtlts", HISTORY);
    ck_assert_str_eq(bench_actions(&bench, loaded),
                     "[0x1:mint(1000000)] settle [0x1:transfer(0x2, 1)] settle");
    ck_assert_uint_eq(loaded->notes.count, 0);
    bench_free(&bench);
}
END_TEST

START_TEST(a_history_with_other_headings_is_read_as_the_toolchain_does_with_a_note) {
    Bench bench = shop();
    bench_write(&bench, "h.csv", "buyer,seller\n1,2");
    const Case *loaded = bench_load(&bench, "s.xtlts", HISTORY);
    assert_contains(bench_actions(&bench, loaded), "[0x1:transfer(0x2, 1)]");
    ck_assert_uint_eq(loaded->notes.count, 1);
    assert_contains(loaded->notes.items[0].message, "no headings 'from' and 'to'");
    bench_free(&bench);
}
END_TEST

#define BATCH                                                                                      \
    "allocate.address chain.deploy @0 ERC20.xtl t = csv.from(h.csv) chain.batch_insert_txn t"
#define CALLS "contract_name,contract_function,sender,parameters"

static const struct {
    const char *script, *table;
    unsigned line, column;
    const char *cause;
} UNCLEAR_TABLES[] = {
    {HISTORY, "A title\nto,amount\n1,2", 2, 1, "no heading names the sender"},
    {HISTORY, "amount,from\n1,2", 1, 1, "no heading names the recipient"},
    {HISTORY, "from,to,sender\n1,2,3", 1, 9, "both 'from' and 'sender' could be the sender"},
    {HISTORY, "from,to (old),to (new)\n1,2,3", 1, 15, "could be the recipient"},
    {HISTORY, "A title\nbuyer,seller\n1,2", 2, 1, "neither a transfer nor the headings"},
    {HISTORY, "1,2\n3,4\nto,from\n5,6", 3, 1, "'to'"},
    {HISTORY, "from,to\n1,2\nto,from\n3,4", 3, 1, "'to'"},
    {HISTORY, "value,from,to\n1,500,1,2", 2, 9, "more fields than there are headings"},
    {HISTORY, "from,to,note\n1,2,\"open\n3,4,", 2, 5, "never closed"},
    {HISTORY, "note,from,to\n,1", 2, 1, "needs a sender and a recipient"},
    {HISTORY, "\n,,\n", 1, 1, "empty"},
    {BATCH, "A title\ncontract_name,sender,parameters\n", 2, 1, "no column 'contract_function'"},
    {BATCH, CALLS ",Sender\n", 1, 51, "two columns 'sender'"},
    {BATCH, CALLS ",note\nERC20,mint,1,{n: 1},\"open\nERC20,mint,1,{n: 2},", 2, 21, "never closed"},
};

START_TEST(an_unclear_table_is_refused_at_its_place) {
    Bench bench = shop();
    const char *script = UNCLEAR_TABLES[_i].script;
    const char *table = bench_write(&bench, "h.csv", UNCLEAR_TABLES[_i].table);
    const char *path = bench_write(&bench, strstr(script, "<<") ? "s.xtlts" : "s.prdts", script);
    ck_assert_ptr_null(case_load(&bench.arena, path, &bench.options, &bench.error));
    assert_contains(bench.error.message, UNCLEAR_TABLES[_i].cause);
    ck_assert_str_eq(bench.error.file, table);
    ck_assert_uint_eq(bench.error.line, UNCLEAR_TABLES[_i].line);
    ck_assert_uint_eq(bench.error.column, UNCLEAR_TABLES[_i].column);
    bench_free(&bench);
}
END_TEST

START_TEST(a_table_of_calls_may_have_a_title) {
    Bench bench = shop();
    bench_write(&bench, "h.csv", "Calls; May\n\n" CALLS "\nERC20,mint,1,{n: 5}\n");
    ck_assert_str_eq(bench_actions(&bench, bench_load(&bench, "s.prdts", BATCH " chain.run")),
                     "[0x1:mint(5)] settle");
    bench_free(&bench);
}
END_TEST

static const Example ANNOTATED[] = {
    {"//@ always a: true;\n" X("Shop.reset () //@ settled b:\n# why\n\t//@   true;"),
     "//@ always a: true;\n\n\n\n              //@ settled b:\n\n //@   true;"},
    {X("Shop.say ('é //@ no;') /* é */ //@ always a: true;"),
     "\n\n\n                               //@ always a: true;"},
    {X("// @author ann\n# //@ always a: true;\n// //@ always b: true;\n/* @all */ #@ann"), NULL},
    {"chain.init chain.deploy C#/shop.xtl //@ always a: true;",
     "                                    //@ always a: true;"},
    {P("Shop.say {x: '$1 /* @always a: true; */$'} // ~unset") "\n//@ always a: ~x > $~n$ + ~n;",
     "\n\n\n\n//@ always a: ~x > 2 + 2;"},
};

START_TEST(properties_keep_their_lines_and_columns) {
    Bench bench = shop();
    bench_write(&bench, "C#/shop.xtl", EVERY_TYPE);
    const Case *loaded = bench_load(&bench, name_for(ANNOTATED[_i].text), ANNOTATED[_i].text);
    ck_assert_uint_eq(loaded->properties.count, ANNOTATED[_i].expected != NULL);
    if (ANNOTATED[_i].expected) {
        ck_assert_str_eq(loaded->properties.items[0]->text, ANNOTATED[_i].expected);
        ck_assert_str_eq(loaded->properties.items[0]->path, loaded->source->path);
    }
    bench_free(&bench);
}
END_TEST

static Shell shell_with_counter(const char *property) {
    Shell shell = shell_open();
    shell_write(&shell, "c.xtl",
                "contract C { uint @address n; function up() @address external { n++; } }");
    assert_exit(
        &shell, 0,
        "printf 'chain.deploy c.xtl\\nC.up @0 ()\\nchain.run %s' >s.xtlts; "
        "printf 'allocate.address 1 chain.deploy @0 c.xtl\\nC.up @0\\nchain.run %s' >s.prdts",
        property, property);
    return shell;
}

START_TEST(every_command_checks_the_properties_of_a_script) {
    static const char *const commands[] = {"check s.xtlts", "run s.prdts", "explore s.xtlts",
                                           "fuzz s.prdts --cases 5"};
    Shell shell = shell_with_counter("//@ always idle: sum(n) == 0;");
    assert_exit(&shell, 1, "xtlcheck %s --json", commands[_i]);
    ck_assert_str_eq(text_at(shell.json, "results/0/findings/0/property"), "idle");
    assert_contains(commands[_i], text_at(shell.json, "results/0/findings/0/place/file"));
    ck_assert_int_eq(number_at(shell.json, "results/0/findings/0/place/line"), 3);
    ck_assert_int_eq(number_at(shell.json, "results/0/findings/0/place/column"), 11);
    assert_exit(&shell, 1, "rm s.* c.xtl; xtlcheck run xtlcheck-out/counterexamples/* --json");
    ck_assert_int_gt(property_figure(shell.json, "idle", "violations"), 0);
    shell_close(&shell);
}
END_TEST

START_TEST(a_wrong_property_is_refused_at_its_place_in_the_script) {
    Shell shell = shell_with_counter("//@ always idle: sum(m) == 0;");
    assert_exit(&shell, 2, "xtlcheck check s.xtlts");
    assert_contains(shell.err, "s.xtlts:3:32: error: ");
    shell_close(&shell);
}
END_TEST

START_TEST(another_contract_may_stand_in) {
    Bench bench = {0};
    bench.options.contract = bench_write(&bench, "mended.xtl", TOKEN);
    const Case *loaded =
        bench_load(&bench, "s.xtlts", "chain.deploy gone.xtl gone.mint @1 (5) chain.run");
    ck_assert_str_eq(loaded->contract->source->path, bench.options.contract);
    ck_assert_str_eq(bench_actions(&bench, loaded), "[0x1:mint(5)] settle");
    bench_free(&bench);
}
END_TEST

SUITE(input_scripts) {
    tcase_add_test(tests, another_contract_may_stand_in);
    tcase_add_loop_test(tests, a_history_is_read_by_its_headings, 0, COUNT_OF(HISTORIES));
    tcase_add_test(tests, a_history_with_other_headings_is_read_as_the_toolchain_does_with_a_note);
    tcase_add_loop_test(tests, an_unclear_table_is_refused_at_its_place, 0,
                        COUNT_OF(UNCLEAR_TABLES));
    tcase_add_test(tests, a_table_of_calls_may_have_a_title);
    tcase_add_loop_test(tests, properties_keep_their_lines_and_columns, 0, COUNT_OF(ANNOTATED));
    tcase_add_loop_test(tests, every_command_checks_the_properties_of_a_script, 0, 4);
    tcase_add_test(tests, a_wrong_property_is_refused_at_its_place_in_the_script);
    tcase_add_loop_test(tests, reads_statements, 0, COUNT_OF(SCRIPTS));
    tcase_add_loop_test(tests, names_the_place_and_cause, 0, COUNT_OF(REFUSED));
    tcase_add_loop_test(tests, deep_nesting_is_refused, 0, 4);
    tcase_add_loop_test(tests, draws_anew_between_inclusive_bounds_from_the_seed, 0, 2);
    tcase_add_test(tests, partners_share_an_engine_or_do_not);
    tcase_add_test(tests, a_bigint_has_as_many_digits_as_the_toolchain_gives_it);
    tcase_add_test(tests, deployment_takes_arguments);
    tcase_add_test(tests, notes_say_what_is_left_out);
}
