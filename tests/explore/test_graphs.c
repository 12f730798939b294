/* The Aldebaran and DOT files. */
#include "tests/explore/explored.h"

typedef enum { FILE_ORIGINAL, FILE_COMPOSITIONAL, FILE_DOT } FileKind;

static char *written(const Explored *explored, FileKind kind) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    if (kind == FILE_DOT) {
        search_write_dot(explored->search, stream);
    } else {
        search_write_aut(explored->search,
                         kind == FILE_ORIGINAL ? SEMANTICS_ORIGINAL : SEMANTICS_COMPOSITIONAL,
                         stream);
    }
    fclose(stream);
    return text;
}

/* Reads the file as another tool would. */
static void assert_is_aldebaran(char *text, Figures figures) {
    char header[80];
    snprintf(header, sizeof header, "des (0,%lu,%lu)\n", (unsigned long)figures.transitions,
             (unsigned long)figures.states);
    ck_assert_int_eq(strncmp(text, header, strlen(header)), 0);
    uint64_t lines = 0;
    for (char *at = text + strlen(header); *at; at += 2, lines++) {
        ck_assert_int_eq(*at, '(');
        ck_assert_uint_lt(strtoul(at + 1, &at, 10), figures.states);
        ck_assert_int_eq(strncmp(at, ",\"", 2), 0);
        size_t length = strcspn(at + 2, "\"\n|\\");
        ck_assert_uint_le(length, 5000);
        at += 2 + length;
        ck_assert_int_eq(strncmp(at, "\",", 2), 0);
        ck_assert_uint_lt(strtoul(at + 2, &at, 10), figures.states);
        ck_assert_int_eq(strncmp(at, ")\n", 2), 0);
    }
    ck_assert_uint_eq(lines, figures.transitions);
}

static void assert_files_hold(Explored *explored, const char *in_aut, const char *in_dot) {
    char *original = written(explored, FILE_ORIGINAL);
    char *compositional = written(explored, FILE_COMPOSITIONAL);
    char *dot = written(explored, FILE_DOT);
    assert_is_aldebaran(original, explored->figures);
    ck_assert(strcmp(original, compositional) == 0);
    assert_contains(original, in_aut);
    assert_contains(dot, in_dot);
    free(original);
    free(compositional);
    free(dot);
}

START_TEST(labels_hold_outcomes_and_effects) {
    const char *contract = "//@ always unpaid: total == 0;\n"
                           "contract Till { int @address cash; int @global total;\n"
                           "function pay(int n) @address returns (int) {\n"
                           "  require(n > 0); cash += n; relay@global add(n); return 7; }\n"
                           "function add(int n) @global { total += n; } }";
    const char *members = THREE "'blocks': [[" CALL("a", "pay", "2") "," CALL("b", "pay", "0") "]]";
    Explored *explored = explore_text(contract, members, (ExploreOptions){.labels = true});
    assert_files_hold(explored,
                      "(0,\"engine 1: call (address, a, pay(2)) -> ok (7); a.cash := 2; "
                      "global gets (global, add(2))\",1)\n",
                      "4 [shape=doublecircle]");
    assert_files_hold(explored, "(0,\"engine 2: call (address, b, pay(0)) -> revert",
                      "4 [style=filled");
    assert_files_hold(explored, "(3,\"global: relay (global, add(2)) -> ok; total := 2\",4)\n",
                      "3 -> 4 [label=\"global: relay (global, add(2)) -> ok\\ltotal := 2\\l\"]");
    explored_free(explored);
}
END_TEST

START_TEST(text_stays_text) {
    const char *contract = "contract Memo { string @address memo;\n"
                           "function keep(string memory s) @address { memo = s; }\n"
                           "function fill(uint n) @address { memo = string(new bytes(n));\n"
                           "  for (uint i = 0; i < n; i++) { bytes(memo)[i] = 0x41; } } }";
    const char *members = THREE "'blocks': [[" CALL(
        "a", "keep", "'\\u0022|&lt;\\u0027%\\n\\u00e9'") "," CALL("b", "fill", "2000") "]]";
    Explored *explored = explore_text(contract, members, (ExploreOptions){.labels = true});
    assert_files_hold(explored, "keep('%5C'%7C&lt;%27%25%5Cn", "keep(\\\"\\\\\\\"|&amp;lt;'%\\\\n");
    explored_free(explored);
}
END_TEST

SUITE(explore_graphs) {
    tcase_add_test(tests, labels_hold_outcomes_and_effects);
    tcase_add_test(tests, text_stays_text);
}
