/* Files as editors and systems save them: every form gives the same case. */
#include <string.h>

#include "lang/base/utf8.h"
#include "tests/support/inputs.h"

/* `%` is the text of a comment, and `^` a space that an editor may have changed. */
static const char CONTRACT[] = "contract^Till^{^//^%\n"
                               "^^^^uint^@address^cash;^/*^%^*/\n"
                               "^^^^function^add(uint^n)^@address^public^{^cash^+=^n;^}\n"
                               "}\n";

static const Example CASES[] = {
    {"case.json", "{\n^^'description':^'%',\n^^'contract':^'till.xtl',^'engines':^2,\n"
                  "^^'blocks':^[[{'from':^'0x1',^'call':^'add',^'args':^[5]}],^'settle']\n}\n"},
    {"case.xtlts", "//^%\nchain.deploy^till.xtl\n#^%\nTill.add^@1^(5)\nchain.run\n"},
    {"case.prdts", "//^%\nallocate.address^2\nchain.deploy^@0^till.xtl\n"
                   "Till.add^@1^{^\\\n^^'n':^5^}^//^%\nchain.run\n"},
};

static const char EXPECTED[] = "[0x1:add(5)] settle";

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
    {"", " ", "\r\n", "caf\xe9 \x93quoted\x94 \x80", AS_BYTES, false}, /* Windows-1252 */
    {"", " ", "\r\n", "\xd3\xe0\xb6\xee", AS_BYTES, false},            /* GBK */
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

static const char *actions_in(Bench *bench, const char *path) {
    const Case *loaded = case_load(&bench->arena, path, &bench->options, &bench->error);
    ck_assert_msg(loaded, "%s:%u: %s", bench->error.file, bench->error.line, bench->error.message);
    return bench_actions(bench, loaded);
}

START_TEST(every_form_gives_the_same_case) {
    Bench bench = {0};
    const char *bare = actions_in(&bench, save(&bench, "plain.xtl", CONTRACT, &FORMS[0]));
    ck_assert_str_eq(actions_in(&bench, save(&bench, "till.xtl", CONTRACT, &FORMS[_i])), bare);
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        const char *path = save(&bench, CASES[i].text, CASES[i].expected, &FORMS[_i]);
        ck_assert_str_eq(actions_in(&bench, path), EXPECTED);
    }
    bench_free(&bench);
}
END_TEST

static const Example PATHS[] = {
    {"Mes scénarios/CASE.JSON",
     "{'contract': '..\\\\Contrats à moi\\\\till.xtl', 'engines': 1,"
     " 'blocks': [[{'from': '0x1', 'call': 'add', 'args': [5]}], 'settle']}"},
    {"Mes scénarios/CASE.XTLTS",
     "chain.deploy ..\\Contrats à moi\\till.xtl Till.add @1 (5) chain.run"},
    {"a/b/Case.Xtlts", "chain.deploy '../../Contrats à moi/TILL.XTL'\nTILL.add @1 (5) chain.run"},
    {"CASE.PRDTS", "allocate.address\nchain.deploy @0 .\\Contrats à moi\\Till.XTL// it\nTill.add "
                   "@1 {n: 5} chain.run"},
};

START_TEST(paths_may_be_written_as_on_windows) {
    Bench bench = {0};
    assert_contains(
        actions_in(&bench, save(&bench, "Contrats à moi/TILL.XTL", CONTRACT, &FORMS[0])), ":add(");
    ck_assert_str_eq(bench_actions(&bench, bench_load(&bench, PATHS[_i].text, PATHS[_i].expected)),
                     EXPECTED);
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
    tcase_add_loop_test(tests, every_form_gives_the_same_case, 0, COUNT_OF(FORMS));
    tcase_add_loop_test(tests, paths_may_be_written_as_on_windows, 0, COUNT_OF(PATHS));
    tcase_add_test(tests, another_extension_is_refused);
}
