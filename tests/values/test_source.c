/* Reading files however they were saved, and pointing at places in them. */
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lang/base/diagnostic.h"
#include "lang/base/limits.h"
#include "lang/base/suggest.h"
#include "lang/base/utf8.h"
#include "tests/support/suite.h"

#define BYTES(literal) (literal), sizeof(literal) - 1
#define UNKNOWN "\xef\xbf\xbd"

static const struct {
    const char *bytes;
    size_t size;
    const char *text;
} SAVED[] = {
    {BYTES(""), ""},
    {BYTES("a\r\nb\rc\n\r\r\nd"), "a\nb\nc\n\n\nd"},
    {BYTES("\xef\xbb\xbfx\xc3\xa9"), "x\xc3\xa9"},
    {BYTES("\xff\xfex\0\r\0\n\0\xe9\0"), "x\n\xc3\xa9"},
    {BYTES("\xfe\xff\0x\xd8\x3d\xde\x00"), "x\xf0\x9f\x98\x80"},
    {BYTES("x\0y\0\n\0\x2d\x4e"), "xy\n\xe4\xb8\xad"},
    {BYTES("\0x\0y\0\r\x4e\x2d"), "xy\n\xe4\xb8\xad"},
    {BYTES("\xff\xfe\0\0x\0\0\0\0\xf6\x01\0"), "x\xf0\x9f\x98\x80"},
    {BYTES("\0\0\xfe\xff\0\0\0x"), "x"},
    {BYTES("\xff\xfe\x3d\xd8x\0y"), UNKNOWN "x" UNKNOWN},
    {BYTES("// caf\xe9\nx"), "// caf" UNKNOWN "\nx"},
    {BYTES("/* \x81\x5c\xd6*/x"), "/* " UNKNOWN "\\" UNKNOWN "*/x"},
    {BYTES("\xc0\xaf\xed\xa1\x80"), UNKNOWN UNKNOWN UNKNOWN UNKNOWN UNKNOWN},
    {BYTES("x\xa0\x93y"), "x\xc2\xa0\xe2\x80\x9cy"},
    {BYTES("\"\\\"\xa0\"\xa0"), "\"\\\"" UNKNOWN "\"\xc2\xa0"},
    {BYTES("/* it's */ '\xa0'"), "/* it's */ '" UNKNOWN "'"},
    {BYTES("// /* it's\n'\xa0'"), "// /* it's\n'" UNKNOWN "'"},
    {BYTES("'\x81\\\\n\xe9\\n'"), "'" UNKNOWN "\\n" UNKNOWN "\\n'"},
    {BYTES("a\0b\0c\0d\0e\0f\0g\0\n\0\0\x4e\0\x4e\0\x4e\0\x4e\0\x4e"), "abcdefg\n一一一一一"},
    {BYTES("one\0 two"), "one" UNKNOWN " two"},
};

START_TEST(every_form_becomes_utf8) {
    Arena arena = {0};
    const Source *source = source_from_text(&arena, "a.xtl", SAVED[_i].bytes, SAVED[_i].size);
    ck_assert_str_eq(source->text, SAVED[_i].text);
    ck_assert_uint_eq(source->length, strlen(SAVED[_i].text));
    arena_free(&arena);
}
END_TEST

START_TEST(utf8_round_trips) {
    for (uint32_t character = 0; character <= 0x10ffff; character++) {
        char bytes[UTF8_MAX_BYTES];
        uint32_t back = 0;
        size_t size = utf8_encode(character, bytes);
        bool surrogate = character >= 0xd800 && character <= 0xdfff;
        if (utf8_decode(bytes, size, &back) != (surrogate ? 0 : size) ||
            (!surrogate && back != character) || utf8_decode(bytes, size - 1, &back) != 0) {
            ck_abort_msg("U+%X", character);
        }
    }
}
END_TEST

static void assert_unreadable(const char *path, const char *cause) {
    Arena arena = {0};
    Diagnostic error;
    ck_assert_ptr_null(source_read(&arena, path, &error));
    ck_assert_str_eq(error.file, path);
    assert_contains(error.message, cause);
    arena_free(&arena);
}

static void save(const char *path, const char *bytes, size_t size) {
    FILE *file = fopen(path, "wb");
    ck_assert_ptr_nonnull(file);
    fwrite(bytes, 1, size, file);
    fclose(file);
}

START_TEST(only_text_files_are_read) {
    char folder[] = BUILD_DIR "/source-XXXXXX";
    ck_assert_ptr_nonnull(mkdtemp(folder));
    Arena arena = {0};
    const char *path = arena_format(&arena, "%s/a.xtl", folder);
    assert_unreadable(path, "No such file");
    assert_unreadable(folder, "directory");
    ck_assert_int_eq(mkfifo(path, 0600), 0);
    assert_unreadable(path, "pipe");
    unlink(path);
    save(path, BYTES("contract\0 C"));
    assert_unreadable(path, "NUL");
    ck_assert_int_eq(truncate(path, MAX_FILE_BYTES + 1), 0);
    assert_unreadable(path, "limit of 64 MiB");
    save(path, BYTES("\xff\xfex\0\r\0"));
    ck_assert_str_eq(source_read(&arena, path, &(Diagnostic){0})->text, "x\n");
    unlink(path);
    rmdir(folder);
    arena_free(&arena);
}
END_TEST

START_TEST(columns_count_characters) {
    Text text = {0};
    for (int i = 0; i < 700 * 3; i++) {
        text_add(&text, i % 700 == 699 ? "\n" : "\xe4\xb8\xad");
    }
    Arena arena = {0};
    const Source *source = source_from_text(&arena, "a.xtl", text.items, text.count);
    Position at = 0;
    for (unsigned i = 0; i <= 700 * 3; i++) {
        LineColumn place = source_locate(source, at);
        if (place.line != i / 700 + 1 || place.column != i % 700 + 1) {
            ck_abort_msg("character %u is at %u:%u", i, place.line, place.column);
        }
        at += i % 700 == 699 ? 1 : 3;
    }
    ck_assert_uint_eq(source_locate(source, UINT32_MAX).line, 4);
    text_free(&text);
    arena_free(&arena);
}
END_TEST

static Text rendered(const char *text, const char *message) {
    Arena arena = {0};
    const Source *source = source_from_text(&arena, "a.xtl", text, strlen(text));
    Diagnostic error;
    diagnose(&error, source, (Position)(strchr(text, '$') - text), "%s", message);
    Text out = {0};
    diagnostic_render(&error, "error", &out);
    arena_free(&arena);
    return out;
}

START_TEST(the_caret_is_under_its_place) {
    Text out = rendered("one\n\t\xe4\xb8\xad\xc3\xa9\x1b $ z\nthree", "bad\x1b[2J");
    ck_assert_str_eq(text_string(&out), "a.xtl:2:6: error: bad" UNKNOWN "[2J\n"
                                        "\t\xe4\xb8\xad\xc3\xa9" UNKNOWN " $ z\n"
                                        "\t     ^\n");
    text_free(&out);
}
END_TEST

START_TEST(long_lines_and_messages_are_cut_between_characters) {
    Text line = {0};
    for (int i = 0; i < 2001; i++) {
        text_add(&line, i == 1000 ? "$" : "\xe2\x82\xac");
    }
    Text out = rendered(text_string(&line), text_string(&line));
    ck_assert_ptr_null(strstr(text_string(&out), UNKNOWN));
    assert_contains(text_string(&out), "a.xtl:1:1001: ");
    const char *excerpt = strstr(text_string(&out), "...\n...") + 4;
    const char *caret_line = strchr(excerpt, '\n') + 1;
    ck_assert_int_eq(strchr(caret_line, '^') - caret_line,
                     3 + (strchr(excerpt, '$') - excerpt - 3) / 3);
    text_free(&line);
    text_free(&out);
}
END_TEST

START_TEST(only_close_names_are_suggested) {
    static const char *const known[] = {"balance",     "balances", "transfer", "x",
                                        "totalSupply", "if",       "phase",    "Phase"};
    static const char *const cases[][2] = {{"balnace", "; did you mean 'balance'?"},
                                           {"trasfer", "; did you mean 'transfer'?"},
                                           {"TOTAL_SUPPLY", "; did you mean 'totalSupply'?"},
                                           {"X", "; did you mean 'x'?"},
                                           {"fi", "; did you mean 'if'?"},
                                           {"Pahse", "; did you mean 'Phase'?"},
                                           {"pahse", "; did you mean 'phase'?"},
                                           {"y", ""},
                                           {"owner", ""}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Suggestion suggestion = suggestion_for(cases[i][0]);
        for (size_t j = 0; j < COUNT_OF(known); j++) {
            suggestion_offer(&suggestion, known[j]);
        }
        ck_assert_str_eq(suggestion_hint(&suggestion), cases[i][1]);
    }
}
END_TEST

SUITE(source) {
    tcase_add_loop_test(tests, every_form_becomes_utf8, 0, COUNT_OF(SAVED));
    tcase_add_test(tests, utf8_round_trips);
    tcase_add_test(tests, only_text_files_are_read);
    tcase_add_test(tests, columns_count_characters);
    tcase_add_test(tests, the_caret_is_under_its_place);
    tcase_add_test(tests, long_lines_and_messages_are_cut_between_characters);
    tcase_add_test(tests, only_close_names_are_suggested);
}
