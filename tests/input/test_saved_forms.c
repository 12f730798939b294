/* Files as editors and systems save them: every form of every kind gives the same result. */
#include <string.h>

#include "lang/base/utf8.h"
#include "tests/support/inputs.h"
#include "tests/support/shell.h"

/* `%` is the text of a comment, and `^` a space that an editor may have changed. */
static const char CONTRACT[] = "//^%\npragma^solidity^>=0.8.0^<0.9.0;\ncontract^ERC20^{^//^%\n"
                               "^^uint^@address^cash;^/*^%^*/\n"
                               "^^//@^always^small^:^sum(cash)^<^7^;^//^%\n"
                               "^^function^mint(uint^n)^@address^public^{^cash^+=^n;^}\n"
                               "^^function^transfer(address^to,^uint^n)^@address^public^{\n"
                               "^^^^require(n^<=^cash);^cash^-=^n;^relay@to^mint(n);\n^^}\n"
                               "}\n";

static const Example FILES[] = {
    {"ERC20.xtl", CONTRACT},
    {"more.properties",
     "//^%\n^\n//@^allow^assertion^,^relay-reverts;\n^settled^tiny:^all(cash^<^5);^//^%\n"},
    {"case.json", "{\n^^'description':^'%.',\n^^'contract':^'ERC20.xtl',^'engines':^2,\n"
                  "^^'blocks':^[[{'from':^'0x1',^'call':^'mint',^'args':^[5]}],^'settle'],\n"
                  "^^'expect':^{'address':^{'0x1':^{'cash':^6}}}\n}\n"},
    {"inline.json", "{'source':^'contract C { uint n; // %\\n //@ always p: n > 0;\\n}',\n"
                    "^^'engines':^1,^'blocks':^[]}\n"},
    {"case.xtlts",
     "//^%\nchain.deploy^ERC20.xtl\n#^%\nERC20.mint^@1^(5)\nERC20^<<^history.csv\nchain.run\n"},
    {"history.csv", "from^%,^to\n^0x1^,^0x2^\n^\n3,4\n"},
    {"case.prdts", "//^%\nallocate.address^~count\nchain.deploy^@0^ERC20.xtl\n"
                   "ERC20.mint^@1^{^\\\n^^'n':^5^}^//^%\nrows^=^csv.from(calls.csv)\n"
                   "chain.batch_insert_txn^rows\nchain.run\n"},
    {"calls.csv", "contract_name,^contract_function,^sender,^parameters^,note\n"
                  "ERC20,^mint,^@1,^'{''n'': 3}'^,%\n"},
    {"stored.json",
     "{'format':^1,^'command':^'check',^'verdict':^'fail',^'seed':^'1',^'note':^'%.',\n"
     "^^'cases':^3,^'transactions':^{'user':^8},\n"
     "^^'properties':^[{'name':^'p',^'checks':^8,^'violations':^1}]}\n"},
};

#define MORE " --properties more.properties --define count=2"

/* Each finds a violation, so that there are lines to compare. */
static const char *const COMMANDS[] = {
    "check ERC20.xtl case.json case.xtlts case.prdts" MORE,
    "run inline.json",
    "run case.prdts" MORE,
    "explore case.json" MORE,
    "report stored.json",
    "fuzz ERC20.xtl --cases 40" MORE,
};

typedef enum { AS_BYTES, AS_UTF16_LE, AS_UTF16_BE } Encoding;

typedef struct {
    const char *start, *space, *line_end, *comment;
    Encoding encoding;
    bool lacks_final_newline;
} Form;

static const Form FORMS[] = {
    {"", " ", "\n", "plain", AS_BYTES, false},
    {"\xef\xbb\xbf", " ", "\n", "café", AS_BYTES, false},
    {"", " ", "\r\n", "plain", AS_BYTES, false},
    {"", " ", "\r", "plain", AS_BYTES, false},
    {"\xef\xbb\xbf", " ", "\r\n", "café", AS_UTF16_LE, false},
    {"\xef\xbb\xbf", " ", "\n", "余额", AS_UTF16_BE, false},
    {"", " ", "\r\n", "plain", AS_UTF16_LE, false},
    {"", " ", "\n", "一一余额", AS_UTF16_BE, false},
    {"", " ", "\r\n", "caf\xe9 \x93quoted\x94 \x80", AS_BYTES, false}, /* Windows-1252 */
    {"", " ", "\r\n", "\xd3\xe0\xb6\xee", AS_BYTES, false},            /* GBK */
    {"", " ", "\n", "\xd3\xe0\xdf\x5c", AS_BYTES, false}, /* GBK that ends like a backslash */
    {"", "\xe3\x80\x80", "\n", "plain", AS_BYTES, false},
    {"", "\xe2\x80\xaf", "\n", "plain", AS_BYTES, false},
    {"", " \xe2\x80\x8b", "\n", "plain", AS_BYTES, false},
    {"", "\xc2\xa0", "\n", "plain", AS_BYTES, false},
    {"", "\xa0", "\n", "plain", AS_BYTES, false},
    {"", "\t", "\n", "plain", AS_BYTES, false},
    {"", " ", "  \n", "plain", AS_BYTES, false},
    {"", " ", "\n", "plain", AS_BYTES, true},
};

static void to_utf16(Text *text, Encoding encoding) {
    Text wide = {0};
    for (size_t i = 0; i < text->count;) {
        uint32_t code = 0;
        i += utf8_decode(text->items + i, text->count - i, &code);
        char unit[2];
        unit[encoding == AS_UTF16_BE] = (char)(code & 0xff);
        unit[encoding == AS_UTF16_LE] = (char)(code >> 8);
        text_append(&wide, unit, sizeof unit);
    }
    text_free(text);
    *text = wide;
}

static const char *save(Bench *bench, const char *name, const char *pattern, const Form *form) {
    Text text = {0};
    text_add(&text, form->start);
    for (pattern = bench_quoted(bench, pattern); *pattern; pattern++) {
        if (*pattern == '\n') {
            text_add(&text, !pattern[1] && form->lacks_final_newline ? "" : form->line_end);
        } else if (*pattern == '^' || *pattern == '%') {
            text_add(&text, *pattern == '^' ? form->space : form->comment);
        } else {
            text_append(&text, pattern, 1);
        }
    }
    if (form->encoding != AS_BYTES) {
        to_utf16(&text, form->encoding);
    }
    const char *path = bench_write_bytes(bench, name, text.items, text.count);
    text_free(&text);
    return path;
}

/* All of a result but what quotes the files, or counts characters along a line. */
static void remove_spelling(cJSON *item) {
    static const char *const spelt[] = {"source", "scenario", "statement", "message",
                                        "column", "note",     "digest"};
    for (size_t i = 0; cJSON_IsObject(item) && i < COUNT_OF(spelt); i++) {
        cJSON_DeleteItemFromObjectCaseSensitive(item, spelt[i]);
    }
    for (cJSON *child = item->child; child; child = child->next) {
        remove_spelling(child);
    }
}

static cJSON *results_in_form(const Form *form) {
    Bench bench = {0};
    for (size_t i = 0; i < COUNT_OF(FILES); i++) {
        save(&bench, FILES[i].text, FILES[i].expected, form);
    }
    Shell shell = shell_open();
    cJSON *results = cJSON_CreateArray();
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        assert_exit(&shell, 1, "cd $ROOT; cd %s; xtlcheck %s --json --out %s/out", bench.folder,
                    COMMANDS[i], shell.folder);
        remove_spelling(shell.json);
        cJSON_AddItemToArray(results, cJSON_Duplicate(shell.json, true));
    }
    shell_close(&shell);
    bench_free(&bench);
    return results;
}

START_TEST(every_form_gives_the_same_results) {
    cJSON *plain = results_in_form(&FORMS[0]);
    ck_assert_int_eq(number_at(plain, "0/results/2/transactions/user"), 5);
    ck_assert_int_eq(number_at(plain, "2/transactions/user"), 2);
    ck_assert_int_eq(number_at(plain, "3/results/0/findings/0/place/line"), 4);
    for (size_t i = 1; i < COUNT_OF(FORMS); i++) {
        cJSON *saved = results_in_form(&FORMS[i]);
        ck_assert_msg(cJSON_Compare(plain, saved, true), "form %zu gives another result", i);
        cJSON_Delete(saved);
    }
    cJSON_Delete(plain);
}
END_TEST

/* It takes a contract with many comparisons for a search to be led astray by their offsets. */
START_TEST(spacing_does_not_steer_a_campaign) {
    Shell shell = shell_open();
    assert_exit(
        &shell, 0,
        "for name in auction token vote; do for indent in '' ' '; do "
        "sed \"s/^/$indent/\" \"$ROOT/corpus/apps/$name.xtl\" >a.xtl; "
        "xtlcheck fuzz a.xtl --cases 300 >>\"log$indent\" || exit; done; done; cmp log 'log '");
    shell_close(&shell);
}
END_TEST

static const char EXPECTED[] = "[0x1:mint(5)] settle";

static const Example PATHS[] = {
    {"Mes scénarios/CASE.JSON",
     "{'contract': '..\\\\Contrats à moi\\\\till.xtl', 'engines': 1,"
     " 'blocks': [[{'from': '0x1', 'call': 'mint', 'args': [5]}], 'settle']}"},
    {"Mes scénarios/CASE.XTLTS",
     "chain.deploy ..\\Contrats à moi\\till.xtl ERC20.mint @1 (5) chain.run"},
    {"a/b/Case.Xtlts", "chain.deploy '../../Contrats à moi/TILL.XTL'\nTILL.mint @1 (5) chain.run"},
    {"CASE.PRDTS", "allocate.address\nchain.deploy @0 .\\Contrats à moi\\Till.XTL// it\nERC20.mint "
                   "@1 {n: 5} chain.run"},
};

START_TEST(paths_may_be_written_as_on_windows) {
    Bench bench = {0};
    save(&bench, "Contrats à moi/TILL.XTL", CONTRACT, &FORMS[0]);
    ck_assert_str_eq(bench_actions(&bench, bench_load(&bench, PATHS[_i].text, PATHS[_i].expected)),
                     EXPECTED);
    bench_free(&bench);
}
END_TEST

START_TEST(folders_and_extensions_may_be_named_as_on_windows) {
    Shell shell = shell_open();
    shell_write(&shell, "Mes données/A.XTL",
                "contract A { uint n; function f(uint8 m) { n = m; } }");
    shell_write(&shell, "Mes données/Rows.CSV",
                "sep=;\nContract_Name;CONTRACT_FUNCTION;sender;parameters\nA;f;#g;{m: 9}\n");
    shell_write(&shell, "Mes données/B.PRDTS",
                "allocate.address chain.deploy @0 A.XTL t = csv.from(..\\Mes données\\rows.csv) "
                "chain.batch_insert_txn t chain.run");
    shell_write(&shell, "Mes données/P.PROPERTIES", "always small: n < 9;");
    assert_exit(&shell, 1,
                "xtlcheck check Mes* --properties Mes*/P.* --out 'Mes résultats' --json");
    ck_assert_int_eq(number_at(shell.json, "cases"), 2);
    assert_exit(&shell, 1, "xtlcheck run 'Mes résultats'/counterexamples/B*");
    assert_exit(&shell, 1, "xtlcheck fuzz Mes*/A.XTL --properties Mes*/P.* --cases 200");
    assert_exit(&shell, 1, "xtlcheck explore Mes*/B.PRDTS --properties Mes*/P.*");
    assert_exit(&shell, 1,
                "cp Mes*/result.json R.JSON; xtlcheck report R.JSON --out 'Mon rapport'");
    assert_exit(&shell, 0, "grep -q 'Mes%%20donn%%C3%%A9es/P.PROPERTIES' Mon*/report.sarif");
    shell_close(&shell);
}
END_TEST

#define IN_CONTRACT(text) "ERC20.xtl", "contract ERC20 { uint n;\n" text "\n}", "ERC20.xtl"
#define PROPERTIES(text) "more.properties", text, "case.json --properties more.properties"
#define SCENARIO(text) "case.json", "{'contract': 'ERC20.xtl', 'engines': 2, " text "}", "case.json"
#define MINTING(amount)                                                                            \
    SCENARIO("'blocks': [[{'from': '0x1', 'call': 'mint', 'args': [" amount "]}]]")
#define XTLTS(text) "case.xtlts", "chain.deploy ERC20.xtl\n" text "\nchain.run", "case.xtlts"
#define PRDTS(text)                                                                                \
    "case.prdts", "allocate.address chain.deploy @0 ERC20.xtl\n" text "\nchain.run", "case.prdts"
#define HISTORY(row) "history.csv", "from;to\n" row, "case.xtlts"
#define CALLS(row)                                                                                 \
    "calls.csv", "contract_name;contract_function;sender;parameters\n" row,                        \
        "case.prdts --define count=2"

/* What could be read in two ways, or in none. */
static const struct {
    const char *file, *text, *arguments, *cause;
} UNCLEAR[] = {
    {IN_CONTRACT("string s = “a”;"), "curly quote"},
    {IN_CONTRACT("string s = \x93z\x94;"), "curly quote"},
    {IN_CONTRACT("uint x = 1,5 ether;"), "decimal comma"},
    {IN_CONTRACT("//＠ always p: n > 0;"), "looks like a property"},
    {"ERC20.xtl", "pragma solidity ≥0.8; contract C {}", "ERC20.xtl", "write >="},
    {"ERC20.xtl", "pragma\xa1\xa1solidity 0.8; contract C {}", "ERC20.xtl", "not UTF-8"},
    {PROPERTIES("always p: “a” == “a”;"), "curly quote"},
    {PROPERTIES("always p: sum(cash) < 1,5;"), "decimal comma"},
    {PROPERTIES("always p： true;"), "full-width"},
    {PROPERTIES("always p: true；"), "full-width"},
    {PROPERTIES("allow assertion，relay-reverts;"), "full-width"},
    {PROPERTIES("allow relay–reverts;"), "dash"},
    {PROPERTIES("\xa1\xa1"
                "always p: true;"),
     "not UTF-8"},
    {PROPERTIES("//\xc2\xa0@ always p: false;"), "looks like a property"},
    {PROPERTIES("//＠ always p: false;"), "looks like a property"},
    {SCENARIO("“blocks”: []"), "curly quote"},
    {SCENARIO("'description': '\xdf\x5c',\n'blocks': []"), "not UTF-8"},
    {MINTING("1,5"), "decimal comma"},
    {MINTING("'1,5'"), "decimal comma"},
    {MINTING("1,000"), "thousands"},
    {XTLTS("ERC20.mint @1 (“5”)"), "curly quote"},
    {XTLTS("ERC20.mint @1 (1,5)"), "decimal comma"},
    {XTLTS("ERC20 << donn\xe9"
           "es.csv"),
     "not UTF-8"},
    {PRDTS("ERC20.mint @1 {“n”: 5}"), "curly quote"},
    {PRDTS("ERC20.mint @1 {n: 1,5}"), "decimal comma"},
    {HISTORY("1,5;2"), "decimal comma"},
    {HISTORY("“1”;2"), "curly quote"},
    {CALLS("ERC20;mint;1;{“n”: 5}"), "curly quote"},
    {CALLS("ERC20;mint;1;{n: 1,5}"), "decimal comma"},
    {"stored.json", "{“format”: 1}", "stored.json", "curly quote"},
    {"stored.json", "{'cases': 1,5}", "stored.json", "decimal comma"},
};

START_TEST(what_is_unclear_is_named) {
    Bench bench = {0};
    for (size_t i = 0; i < COUNT_OF(FILES); i++) {
        save(&bench, FILES[i].text, FILES[i].expected, &FORMS[0]);
    }
    save(&bench, UNCLEAR[_i].file, UNCLEAR[_i].text, &FORMS[0]);
    Shell shell = shell_open();
    const char *command = strcmp(UNCLEAR[_i].file, "stored.json") == 0 ? "report" : "check";
    assert_exit(&shell, 2, "cd $ROOT; cd %s; xtlcheck %s %s --json", bench.folder, command,
                UNCLEAR[_i].arguments);
    assert_contains(text_at(shell.json, "error/message"), UNCLEAR[_i].cause);
    ck_assert_str_eq(text_at(shell.json, "error/file"), UNCLEAR[_i].file);
    shell_close(&shell);
    bench_free(&bench);
}
END_TEST

START_TEST(a_history_without_a_header_gets_a_note) {
    Bench bench = {0};
    save(&bench, "ERC20.xtl", CONTRACT, &FORMS[0]);
    bench_write(&bench, "history.csv", "1,2\n3,4\n");
    const Case *loaded =
        bench_load(&bench, "a.xtlts", "chain.deploy ERC20.xtl ERC20 << history.csv chain.run");
    ck_assert_uint_eq(loaded->notes.count, 1);
    assert_contains(loaded->notes.items[0].message, "header");
    bench_free(&bench);
}
END_TEST

START_TEST(another_extension_is_refused) {
    Bench bench = {0};
    bench_refuses(&bench, "case.txt", "`{}", "unknown kind of file");
    bench_free(&bench);
}
END_TEST

SUITE(input_saved_forms) {
    tcase_add_test(tests, every_form_gives_the_same_results);
    tcase_add_test(tests, spacing_does_not_steer_a_campaign);
    tcase_add_test(tests, folders_and_extensions_may_be_named_as_on_windows);
    tcase_add_loop_test(tests, what_is_unclear_is_named, 0, COUNT_OF(UNCLEAR));
    tcase_add_test(tests, a_history_without_a_header_gets_a_note);
    tcase_add_loop_test(tests, paths_may_be_written_as_on_windows, 0, COUNT_OF(PATHS));
    tcase_add_test(tests, another_extension_is_refused);
}
