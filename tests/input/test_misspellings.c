/* Wherever a name is looked up, a slip in it gets the right suggestion. */
#include <string.h>

#include "checker/input/characters.h"
#include "checker/properties/property.h"
#include "tests/support/inputs.h"
#include "tests/support/shell.h"

/* Each word after a ` is misspelt in turn. */
static const struct {
    const char *name, *loaded_by, *text;
} FILES[] = {
    {"Till.xtl", "case.json",
     "`pragma `solidity ^0.8.0;\n"
     "`contract Till {\n"
     "  `enum Phase { Opening, Closed }\n"
     "  `struct Entry { `address owner; `uint amount; }\n"
     "  `event Moved(address `indexed target, uint amount) `anonymous;\n"
     "  `error TooLittle(uint wanted);\n"
     "  uint `constant CEILING = 1000 * 1 `ether;\n"
     "  `uint256 `immutable start;\n"
     "  uint @`global `public supply;\n"
     "  uint @`engine `private fees;\n"
     "  uint @`address `internal balance;\n"
     "  uint @`uint32 plots;\n"
     "  `Phase phase;\n"
     "  `Entry[] entries;\n"
     "  `mapping(address => uint) limits;\n"
     "  `string title;\n"
     "  //@ `settled a: `sum(`balance) >= `initial(`supply) && `block.`number < `CEILING;\n"
     "  //@ `always b: `pending(`credit, `amount) <= `type(`uint64).`max || `true;\n"
     "  //@ always c: `all(balance > 0 || `msg.`scope != `address(9)) && phase == "
     "`Phase.`Opening;\n"
     "  //@ always d: entries.`length == 0 || entries[0].`amount >= 0;\n"
     "  //@ `allow `assertion;\n"
     "  `modifier positive(uint amount) { `require(`amount > 0); _; }\n"
     "  `constructor() { `start = `block.`number; }\n"
     "  `function mint(uint amount) @address `public `positive(amount) {\n"
     "    `relay@`global (^`amount, `var twice = amount) { supply += `twice; }\n"
     "    relay@`engines `charge();\n"
     "  }\n"
     "  function charge() @`local `internal { `unchecked { fees++; } }\n"
     "  function send(address target, uint amount) @address `external `returns (`bool) {\n"
     "    `if (balance < amount) { `revert `TooLittle(amount); } `else { balance -= amount; }\n"
     "    `emit `Moved(`msg.`sender, amount);\n"
     "    relay@`target credit({`amount: amount});\n"
     "    `return `true;\n"
     "  }\n"
     "  function credit(uint amount) @address private { balance += amount; }\n"
     "  function peek(uint[] `calldata list) external `view returns (uint total) {\n"
     "    `for (uint i = 0; i < list.`length; i++) { `if (i == 1) `continue; `break; }\n"
     "    `do { total++; } `while (total < 2);\n"
     "    if (total == 0) `then { `skip } `else total = `addmod(1, 2, `type(`uint8).`max);\n"
     "  }\n"
     "  function note(Entry `memory entry, Phase next) public {\n"
     "    entries.`push(`Entry({`owner: entry.`owner, amount: 1}));\n"
     "    uint[] memory fresh = `new uint[](2);\n"
     "    Entry `storage last = entries[0];\n"
     "    `delete fresh;\n"
     "    title = string.`concat(`hex'61', `unicode'b');\n"
     "    `assert(next != Phase.`Closed || last.amount == 1);\n"
     "  }\n"
     "}\n"},
    {"case.json", "case.json",
     "{'`format': 1, '`contract': '`Till.xtl', '`engines': 2, '`reading': '`repaired',\n"
     " '`full': `false, '`addresses': {'alice': 1}, '`deployment': {'`from': '`alice'},\n"
     " '`state': {'`engine': {'1': {'`fees': 1}}, '`global': {'limits': {'`alice': 4},\n"
     "   'phase': '`Opening', 'title': {'`hex': '0x61'},\n"
     "   'entries': {'`length': 1, '0': {'`owner': 'alice'}}}},\n"
     " '`blocks': [[{'`from': 'alice', '`call': '`send(address,uint)', '`args': ['alice', 0],\n"
     "   '`outcome': '`ok', '`returns': [`true]}], '`settle', {'`log': 'text'}],\n"
     " '`schedule': [{'`block': 2, '`relays': {'`global': {'`hold': [0]}}, '`turns': [2]}],\n"
     " '`expect': {'`transactions': {'`relayed': 1}, '`violates': []}}\n"},
    {"case.xtlts", "case.xtlts",
     "`chain.`deploy `Till.xtl\n"
     "users[] = `evmc::`address[4]\n"
     "`Till.`mint @`users.`all (100::`uint256)\n"
     "Till.send @users.`random (users.`random, `uint32.`random(1, 20))\n"
     "`stopwatch.`restart `viz.`profiling\n"
     "chain.`run\n"},
    {"case.prdts", "case.prdts",
     "`allocate.`address $~`count$\n"
     "chain.`deploy @0 Till.xtl\n"
     "`state.`update `Till.`address @1 {'`balance': 5}\n"
     "`log 'text' log.`highlight 'text'\n"
     "much = 100\n"
     "Till.`mint @`all {`amount: `much}\n"
     "Till.send @1 {target: $@`random$, amount: $`random(1, 20)$}\n"
     "Till.note {entry: {`owner: 1, amount: $`bigint.`random(1)$}, next: `Opening}\n"
     "rows = `csv.`from(`calls.csv)\n"
     "chain.`batch_insert_txn `rows\n"
     "chain.run\n"},
    {"calls.csv", "case.prdts",
     "`contract_name,`contract_function,`sender,`parameters\n`Till,`mint,1,{`amount: 3}\n"},
};

/* Swaps two letters of the word after `mark`, if there is one. */
static void save(Bench *bench, size_t file, const char *mark) {
    Text text = {0};
    size_t word = 0;
    for (const char *next = FILES[file].text; *next; next++) {
        word = next == mark ? text.count : word;
        text_append(&text, next, *next != '`');
    }
    if (mark) {
        char *pair = text.items + word + (is_word_character(mark[3]) && mark[2] != mark[3]);
        char first = pair[0];
        pair[0] = pair[1];
        pair[1] = first;
    }
    bench_write(bench, FILES[file].name, bench_quoted(bench, text_string(&text)));
    text_free(&text);
}

static bool loads(Bench *bench, const char *name) {
    const char *path = arena_format(&bench->arena, "%s/%s", bench->folder, name);
    const Case *loaded = case_load(&bench->arena, path, &bench->options, &bench->error);
    return loaded && properties_compile(&bench->arena, loaded, &bench->error);
}

START_TEST(a_misspelt_name_in_a_file_gets_a_suggestion) {
    static const Definition count = {"count", "2"};
    Bench bench = {.options.definitions = {&count, 1}};
    for (size_t i = 0; i < COUNT_OF(FILES); i++) {
        save(&bench, i, NULL);
    }
    ck_assert_msg(loads(&bench, FILES[_i].loaded_by), "%s", bench.error.message);
    for (const char *mark = strchr(FILES[_i].text, '`'); mark; mark = strchr(mark + 1, '`')) {
        int length = 0;
        while (is_word_character(mark[1 + length])) {
            length++;
        }
        save(&bench, (size_t)_i, mark);
        ck_assert_msg(!loads(&bench, FILES[_i].loaded_by), "it loads: %.40s", mark);
        assert_contains(bench.error.message,
                        arena_format(&bench.arena, "did you mean '%.*s", length, mark + 1));
    }
    bench_free(&bench);
}
END_TEST

/* Each error is near a name that resembles a keyword, and has another cause. */
static const Example INNOCENT[] = {
    {"contract C { uint day; function f() { day = 1`\n day = 2; } }", "expected ';'"},
    {"contract C { uint events; function f() { events = `]; } }", "expected an expression"},
    {"contract C { function f(uint pubic) { pubic = (1`; } }", "expected ')'"},
    {"contract C { uint views = 1`", "the text ends"},
};

START_TEST(a_name_like_a_keyword_is_not_blamed_for_another_error) {
    Bench bench = {0};
    bench_refuses(&bench, "a.xtl", INNOCENT[_i].text, INNOCENT[_i].expected);
    bench_free(&bench);
}
END_TEST

static const Example COMMAND_LINES[] = {
    {"check cases/tlil.xtl", "did you mean 'till.xtl'?"},
    {"check csaes", "did you mean 'cases'?"},
    {"run CASES/Till.xtl", "did you mean 'cases/till.xtl'?"},
    {"explore 'cases\\till.xtl'", "did you mean 'cases/till.xtl'?"},
    {"fuzz cases/till", "did you mean 'till.xtl'?"},
    {"fuzz cases/till.xtl --properties mroe.txt", "did you mean 'more.txt'?"},
    {"report reslut.json", "did you mean 'result.json'?"},
    {"report result.json", "did you mean 'verdict'?"},
    {"run known.json", "did you mean 'assertion'?"},
    {"check cases –json", "typographic dash"},
    {"check cases -json", "did you mean '--json'?"},
};

START_TEST(so_does_one_on_the_command_line) {
    Shell shell = shell_open();
    shell_write(&shell, "cases/till.xtl", "contract Till { function f() {} }");
    shell_write(&shell, "more.txt", "");
    shell_write(&shell, "known.json",
                "{\"contract\": \"cases/till.xtl\", \"engines\": 1, \"blocks\": [], "
                "\"expect\": {\"violates\": [\"asertion\"]}}");
    shell_write(&shell, "result.json",
                "{\"format\": 1, \"command\": \"run\", \"verdcit\": \"pass\"}");
    assert_exit(&shell, 2, "xtlcheck %s", COMMAND_LINES[_i].text);
    assert_contains(shell.err, COMMAND_LINES[_i].expected);
    shell_close(&shell);
}
END_TEST

SUITE(misspellings) {
    tcase_add_loop_test(tests, a_misspelt_name_in_a_file_gets_a_suggestion, 0, COUNT_OF(FILES));
    tcase_add_loop_test(tests, a_name_like_a_keyword_is_not_blamed_for_another_error, 0,
                        COUNT_OF(INNOCENT));
    tcase_add_loop_test(tests, so_does_one_on_the_command_line, 0, COUNT_OF(COMMAND_LINES));
}
