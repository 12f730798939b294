/* Huge, deep and damaged contracts get an answer. */
#include <string.h>

#include "lang/base/limits.h"
#include "lang/base/random.h"
#include "tests/support/compiling.h"

/* `start`, `open` many times, `middle`, `close` as many times, and `end`. In `open`, $ stands for
 * the number of the repeat and ^ for the next. */
typedef struct {
    const char *start, *open, *middle, *close, *end;
    unsigned times;
    const char *refusal; /* NULL if it is accepted */
} Extreme;

#define IN_BODY "uint x; function f(uint a, bool b) { "

static const Extreme EXTREMES[] = {
    {IN_BODY "x = ", "(", "1", ")", "; }", 200000, "1000 levels"},
    {IN_BODY "x = ", "(", "1", ")", "; }", 900, NULL},
    {IN_BODY "x = ", "a + ", "1", "", "; }", 100000, "1000 levels"},
    {IN_BODY "x = ", "a + ", "1", "", "; }", 900, NULL},
    {IN_BODY "b = ", "!", "b", "", "; }", 100000, "1000 levels"},
    {IN_BODY "", "x = ", "1", "", "; }", 100000, "1000 levels"},
    {IN_BODY "x", "[0].y", "", "", "; }", 50000, "1000 levels"},
    {IN_BODY "", "{", "", "}", " }", 100000, "1000 levels"},
    {IN_BODY "", "if (b) x = 1; else ", "x = 2;", "", " }", 20000, "1000 levels"},
    {IN_BODY "", "if (b) x = 1; else ", "x = 2;", "", " }", 900, NULL},
    {IN_BODY "", "relay@global () {", "", "}", " }", 20000, "1000 levels"},
    {IN_BODY "x = ", "9 ** ", "9", "", "; }", 5, "4096 bits"},
    {IN_BODY "x = 1e", "9", "", "", "; }", 30, "4096 bits"},
    {IN_BODY "x = 1e-", "9", "", "", "; }", 9, "4096 bits"},
    {IN_BODY "x = 1 << ", "9", "", "", "; }", 9, "4096 bits"},
    {IN_BODY "x = ", "9", "", "", "; }", 500000, "4096 bits"},
    {IN_BODY "", "uint v$ = a; ", "", "", " }", 30000, NULL},
    {"uint", "[]", "", "", " a;", 100000, "1000 levels"},
    {"", "mapping(uint => ", "uint", ")", " a;", 20000, "1000 levels"},
    {"uint[2 ** 40] a;", "", "", "", "", 0, "too large"},
    {"uint", "[1000]", "[]", "", " a;", 3, "too large"},
    {"struct S0 { uint a; }", "struct S^ { S$ a; S$ b; }", "", "", "", 64, "too large"},
    {"", "struct S$ { S^ a; }", "struct S5000 { uint a; }", "", "", 5000, "1000 levels"},
    {"struct S0 { uint a; }", "struct S^ { S$ a; }", "", "", "", 5000, "1000 levels"},
    {"struct S {", "uint m$;", "", "", "}", MAX_MEMBERS + 1, "1024 members"},
    {"", "uint constant A$ = A^ + 1;", "", "", "", 5000, "nested too deeply"},
    {"uint constant A0 = 1;", "uint constant A^ = A$ & A$;", "", "", "", 5000, NULL},
    {"modifier m() { _; _; } function f() ", "m ", "", "", "{}", 100, "too large"},
    {"modifier m() { _; } function f() ", "m ", "", "", "{}", 20000, "nested too deeply"},
    {"", "function f(uint[^] memory a) {}", "", "", "", MAX_OVERLOADS + 1, "overloads"},
    {"function f(", "uint a$, ", "uint b", "", ") {}", MAX_ARITY, "32 parameters"},
    {"uint @address v; function f() @address { g0(); }", "function g$() { g^(); }",
     "function g20000() { v++; }", "", "", 20000, NULL},
    {"", "        ", "", "", "", MAX_CONTRACT_BYTES / 8, "4 MiB"},
};

static void add_numbered(Text *text, const char *pattern, unsigned number) {
    for (; *pattern; pattern++) {
        if (*pattern == '$' || *pattern == '^') {
            text_format(text, "%u", number + (*pattern == '^'));
        } else {
            text_append(text, pattern, 1);
        }
    }
}

START_TEST(past_a_limit_the_refusal_names_it) {
    const Extreme *extreme = &EXTREMES[_i];
    Text text = {0};
    text_format(&text, "contract C { %s", extreme->start);
    for (unsigned i = 0; i < extreme->times; i++) {
        add_numbered(&text, extreme->open, i);
    }
    text_add(&text, extreme->middle);
    for (unsigned i = 0; i < extreme->times; i++) {
        text_add(&text, extreme->close);
    }
    text_format(&text, "%s }", extreme->end);
    Arena arena = {0};
    if (extreme->refusal) {
        must_refuse(text_string(&text), extreme->refusal);
    } else {
        must_compile(&arena, text_string(&text));
    }
    arena_free(&arena);
    text_free(&text);
}
END_TEST

static const char SAMPLE[] =
    "pragma solidity ^0.8.0; contract C { enum E { A } struct S { uint[2] a; string s; }"
    " mapping(address => S) @address public m; uint constant K = 1.5e1 ** 2; event V(uint a);"
    " modifier g(uint n) { require(n > 0, \"\\x41\" unicode'b'); _; } /* c */ error X(bytes b);"
    " function f(address to) @address g(K) returns (uint r, E) { S storage p = m[to];"
    " for (uint i; i < 2; ++i) { (r, p.a[i]) = (i > 0 ? 1 : 2, type(uint8).max); }"
    " relay@to (^r, var s = p.s) { if (r == 0) then revert X({b: hex\"00\"}); else emit V(r); } } "
    "}";

START_TEST(a_damaged_contract_is_accepted_or_refused_at_a_place_in_it) {
    enum { SIZE = sizeof SAMPLE - 1 };
    Arena arena = {0};
    Random random = {1};
    must_compile(&arena, SAMPLE);
    for (size_t i = 0; i < 20 * (size_t)SIZE; i++) {
        char text[SIZE];
        memcpy(text, SAMPLE, SIZE);
        size_t span = 1 + random_below(&random, 8);
        memcpy(text + random_below(&random, SIZE - span),
               SAMPLE + random_below(&random, SIZE - span), span);
        size_t length = i < SIZE ? i : SIZE;
        Diagnostic error = {0};
        arena_reset(&arena);
        if (!compile(&arena, source_from_text(&arena, "t.xtl", text, length), &error) &&
            (!error.message[0] || error.line != 1 || error.column > length + 1)) {
            ck_abort_msg("%u:%u: %s: %.*s", error.line, error.column, error.message, (int)length,
                         text);
        }
    }
    arena_free(&arena);
}
END_TEST

SUITE(lang_extremes) {
    tcase_add_loop_test(tests, past_a_limit_the_refusal_names_it, 0, COUNT_OF(EXTREMES));
    tcase_add_test(tests, a_damaged_contract_is_accepted_or_refused_at_a_place_in_it);
}
