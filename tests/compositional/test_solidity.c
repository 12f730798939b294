/* The omitted and added rules, in every scope, against values worked out by hand. */
#include "tests/compositional/rig.h"

/* Each $ becomes the scope under test. */
static const char PRELUDE[] =
    "struct Pair { uint left; uint[] rest; } enum Side { Buy, Sell } event Seen(uint what);"
    "uint $ count; uint[] $ list; Pair $ pair; bytes $ raw;"
    "mapping(uint => mapping(string => uint)) $ table;"
    "function next() $ internal returns (uint) { return ++count; }"
    "function both() $ internal returns (uint first, uint second) { first = 1; second = 2; }"
    "function fill(uint[] memory into) $ internal { into[0] = 9; }"
    "function grow(uint[] storage array) $ internal { array.push(6); }"
    "function dive() $ internal { if (++count < list[0]) dive(); }"
    "modifier twice() { _; _; count += 100; }"
    "function wrapped() $ internal twice returns (uint) { return ++count; }";

typedef struct {
    const char *body;
    int64_t result;
    Fault fault;
} Example;

static const Example EXAMPLES[] = {
    {"uint s; for (uint i; i < 9; i++) { if (i == 2) continue; if (i == 5) break; s += i; }"
     "return s;",
     8},
    {"uint s; do { s++; continue; } while (s > 5); return s;", 1},
    {"for (;;) { while (true) { if (++count > 3) return count; } }", 4},
    {"return next() * 10 + next();", 12},
    {"bool b = next() == 0 && next() == 0; b = next() > 0 || next() > 0; return count;", 2},
    {"return count == 0 ? next() + 4 : next() + next();", 5},
    {"uint i = 3; uint j = i++; return 100 * j + 10 * i + --i;", 343},
    {"uint i; uint[3] memory m; m[i++] = ++i; return 10 * m[1] + i;", 12},
    {"uint8 x = 250; unchecked { x += 10; } return x + uint8(~x) + addmod(7, 8, 4);", 258},
    {"(uint x, uint y) = both(); (x, y) = (y, x); (, count) = both(); return 10 * x + y + count;",
     23},
    {"uint x; (x, x) = (1, 2); return x;", 1},
    {"(uint x, uint y) = count == 1 ? (uint(7), uint(8)) : both(); return 10 * x + y;", 12},
    {"list.push(1); uint[] memory m = new uint[](2); (m, list) = (list, m);"
     "return 10 * m.length + list.length + 100 * m[0];",
     112},
    {"uint[] memory m = new uint[](1); uint[] memory same = m; fill(same); return m[0];", 9},
    {"list.push(1); fill(list); grow(list); return 10 * list[0] + list[1];", 16},
    {"list.push() = 4; list.push(); list.push(5); list.pop(); return 10 * list[0] + list.length;",
     42},
    {"list = [uint8(1), 2, 3]; pair.rest = list; list[2] = 0; delete list;"
     "return 10 * pair.rest[2] + list.length;",
     30},
    {"Pair memory p = Pair(3, new uint[](2)); pair = p; p.left = 4; Pair storage q = pair;"
     "q.left += 2; return 100 * pair.left + 10 * p.left + q.rest.length;",
     542},
    {"uint[] memory m = new uint[](2); uint[] memory kept = m; delete m; count = 3; delete count;"
     "return 10 * kept.length + m.length + count;",
     20},
    {"table[1][\"ab\"] = 5; table[2][\"ab\"] = 6; return table[1][string.concat(\"a\", \"b\")];",
     5},
    {"raw = bytes.concat(\"a\", bytes1(0x01)); raw.push(0x02); bytes memory m = raw;"
     "return uint24(bytes3(m)) + bytes.concat().length;",
     0x610102},
    {"uint got = wrapped(); return 1000 * got + count;", 2102},
    {"emit Seen(next()); require(next() == 2); return count + block.shardorder;", 4},
    {"return uint160(msg.sender) + block.number;", 7},
    {"list.push(255); dive(); return count;", 255},
    {"for (uint i; i < 999999; i++) {} return next();", 1},

    {"list.push(256); dive(); return count;", 0, FAULT_CALL_DEPTH},
    {"for (uint i; i < 1000000; i++) {} return next();", 0, FAULT_PASSES},
    {"return count - 1;", 0, FAULT_OVERFLOW},
    {"count--; return 0;", 0, FAULT_OVERFLOW},
    {"int8 x = -128; x = -x; return 0;", 0, FAULT_OVERFLOW},
    {"return 1 / count;", 0, FAULT_DIVISION_BY_ZERO},
    {"return mulmod(2, 3, count);", 0, FAULT_DIVISION_BY_ZERO},
    {"list.push(1); return list[1];", 0, FAULT_BAD_INDEX},
    {"uint[2] memory m; return m[count + 2];", 0, FAULT_BAD_INDEX},
    {"list.pop(); return 0;", 0, FAULT_EMPTY_POP},
    {"return uint(Side(count + 2));", 0, FAULT_BAD_ENUM},
    {"return new uint[](count + 2 ** 64).length;", 0, FAULT_HUGE_ARRAY},
    {"return new uint[](count + 2 ** 40).length;", 0, FAULT_MEMORY_LIMIT},
    {"revert(\"no\");", 0, FAULT_REVERT},
};

static Rig *open_in_scope(const char *body, const char *scope, Reading reading) {
    Arena arena = {0};
    const char *members =
        arena_format(&arena, "%s function go() $ public returns (uint) { %s }", PRELUDE, body);
    for (const char *mark = strchr(members, '$'); mark; mark = strchr(members, '$')) {
        members = arena_format(&arena, "%.*s%s%s", (int)(mark - members), members, scope, mark + 1);
    }
    Rig *rig = rig_open(members, reading, 4);
    arena_free(&arena);
    return rig;
}

START_TEST(example_gives_its_result) {
    const Example *example = &EXAMPLES[_i];
    const struct {
        const char *scope;
        Reading reading;
    } settings[] = {{"@address", READING_REPAIRED},
                    {"@engine", READING_LITERAL},
                    {"@global", _i % 2 ? READING_LITERAL : READING_REPAIRED}};
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        Rig *rig = open_in_scope(example->body, settings[i].scope, settings[i].reading);
        ck_assert_int_eq(rig_call(rig, "go", 6, NO_NUMBERS), example->fault);
        if (example->fault == FAULT_NONE) {
            ck_assert_int_eq(rig_result(rig), example->result);
        } else {
            ck_assert_uint_eq(rig->last.outcome.returned.count, 0);
        }
        rig_close(rig);
    }
}
END_TEST

START_TEST(a_fault_is_placed_at_its_node) {
    Rig *rig = rig_open("function go(uint n) public {\n uint m = 1;\n m /= n;\n while (true)\n {}}",
                        READING_REPAIRED, 1);
    const Source *source = rig->environment.contract->source;
    ck_assert_int_eq(rig_call(rig, "go", 0, NUMBERS(0)), FAULT_DIVISION_BY_ZERO);
    ck_assert_uint_eq(source_locate(source, rig->last.outcome.at).line, 3);
    ck_assert_int_eq(rig_call(rig, "go", 0, NUMBERS(1)), FAULT_PASSES);
    ck_assert_uint_eq(source_locate(source, rig->last.outcome.at).line, 4);
    rig_close(rig);
}
END_TEST

/* Recursion from inside deep nesting must meet the limit before it meets the end of the C stack. */
START_TEST(deep_nesting_meets_its_limit) {
    const char *const shapes[][3] = {{"h(", "f()", ")"},
                                     {"m[", "f()", "]"},
                                     {"(n == 0 ? ", "f()", " : 1)"},
                                     {"(m[0] += ", "f()", ")"},
                                     {"[", "f()", "][0]"}};
    Arena arena = {0};
    const char *nested = shapes[_i][1];
    for (int depth = 0; depth < 150; depth++) {
        nested = arena_format(&arena, "%s%s%s", shapes[_i][0], nested, shapes[_i][2]);
    }
    Rig *rig = rig_open(arena_format(&arena,
                                     "mapping(uint => uint) m; uint n;"
                                     "function h(uint x) public returns (uint) { return x; }"
                                     "function f() public returns (uint) { return %s; }",
                                     nested),
                        READING_REPAIRED, 1);
    ck_assert_int_eq(rig_call(rig, "f", 0, NO_NUMBERS), FAULT_NESTING_LIMIT);
    rig_close(rig);
    arena_free(&arena);
}
END_TEST

SUITE(compositional_solidity) {
    tcase_add_loop_test(tests, example_gives_its_result, 0, COUNT_OF(EXAMPLES));
    tcase_add_test(tests, a_fault_is_placed_at_its_node);
    tcase_add_loop_test(tests, deep_nesting_meets_its_limit, 0, 5);
}
