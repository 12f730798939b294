/* lcov.info keeps the rules that genhtml holds a tracefile to. */
#include "checker/fuzz/contracts/lcov.h"
#include "lang/base/random.h"
#include "tests/support/compiling.h"

/* A line may end at each `|`. */
static const char CONTRACT[] = "contract C {|uint n = 1;|"
                               "function idle() external {|}|"
                               "modifier small(uint k) {|require(k < 9);|_;|}|"
                               "function put(uint k)|external small(k) {|n = k > 2|? 1|: k;|}|"
                               "function put(bool b) external {|do {|n++;|} while (|b && n < 3);|}|"
                               "constructor() {|n = 2;|}|"
                               "function send(address to) @address external {|relay@to () {|if (n "
                               "> 1) return;|}|assert(n > 0);|}|"
                               "uint last = 3;|}";

enum { LINES = 64 };

static const Contract *laid_out(Arena *arena, Random *random, unsigned percent_broken) {
    char *text = arena_format(arena, "%s", CONTRACT);
    for (char *mark = text; (mark = strchr(mark, '|'));) {
        *mark = random_percent(random, percent_broken) ? '\n' : ' ';
    }
    return must_compile(arena, text);
}

/* By line. The first three are -1 where there is no such record. */
typedef struct {
    long hits[LINES], runs[LINES], taken[LINES];
    long found[3], hit[3], stated_found[3], stated_hit[3]; /* of functions, branches and lines */
} Trace;

static void add_record(Trace *trace, int kind, long *total, long count) {
    *total = (*total < 0 ? 0 : *total) + count;
    trace->found[kind]++;
    trace->hit[kind] += count > 0;
}

static Trace read_trace(const char *text) {
    static const char *const totals[3][2] = {{"FNF:", "FNH:"}, {"BRF:", "BRH:"}, {"LF:", "LH:"}};
    Trace trace = {0};
    for (int line = 0; line < LINES; line++) {
        trace.hits[line] = trace.runs[line] = trace.taken[line] = -1;
    }
    long function = 0;
    for (const char *end; (end = strchr(text, '\n')); text = end + 1) {
        const char *last = end;
        while (last > text && last[-1] != ',') {
            last--;
        }
        long first = strtol(text + strcspn(text, ":\n") + (*text != 'e'), NULL, 10);
        if (strncmp(text, "FN:", 3) == 0) {
            function = first;
        } else if (strncmp(text, "FNDA:", 5) == 0) {
            add_record(&trace, 0, &trace.runs[function], first);
        } else if (strncmp(text, "BRDA:", 5) == 0) {
            add_record(&trace, 1, &trace.taken[first], strtol(last, NULL, 10));
        } else if (strncmp(text, "DA:", 3) == 0) {
            add_record(&trace, 2, &trace.hits[first], strtol(last, NULL, 10));
        }
        for (int kind = 0; kind < 3; kind++) {
            trace.stated_found[kind] += strncmp(text, totals[kind][0], 3) == 0 ? first : 0;
            trace.stated_hit[kind] += strncmp(text, totals[kind][1], 3) == 0 ? first : 0;
        }
    }
    return trace;
}

/* NULL if none is. */
static const char *broken_rule(const Trace *trace) {
    bool any_hit = false; /* from this line to the next function */
    for (int line = LINES - 1; line > 0; line--) {
        any_hit |= trace->hits[line] > 0;
        if ((trace->runs[line] >= 0 || trace->taken[line] >= 0) && trace->hits[line] < 0) {
            return "a function or a branch is on a line with no count";
        }
        if (trace->taken[line] >= 0 && (trace->taken[line] > 0) != (trace->hits[line] > 0)) {
            return "a line and its branches disagree";
        }
        if (trace->runs[line] >= 0 && (trace->runs[line] > 0) != any_hit) {
            return "a function and its lines disagree";
        }
        any_hit &= trace->runs[line] < 0;
    }
    bool add_up = memcmp(trace->found, trace->stated_found, sizeof trace->found) == 0 &&
                  memcmp(trace->hit, trace->stated_hit, sizeof trace->hit) == 0;
    return add_up ? NULL : "a total is wrong";
}

static void set_counts(Coverage *coverage, Random *random, unsigned percent_run) {
    for (size_t i = 0; i < coverage->contract->statements.count; i++) {
        coverage->statements[i] = random_percent(random, percent_run) ? 7 : 0;
    }
    for (size_t i = 0; i < coverage->contract->branches.count; i++) {
        coverage->branches[i][false] = random_percent(random, percent_run) ? 3 : 0;
        coverage->branches[i][true] = random_percent(random, percent_run) ? 4 : 0;
    }
}

START_TEST(any_layout_and_counts_keep_the_rules) {
    Random random = {1};
    for (unsigned round = 0; round < 500; round++) {
        Arena arena = {0};
        Text text = {0};
        Coverage coverage = coverage_for(laid_out(&arena, &random, round % 5 * 25));
        set_counts(&coverage, &random, round % 101);
        lcov_write(&coverage, &text);
        Trace trace = read_trace(text.items);
        if (broken_rule(&trace)) {
            ck_abort_msg("%s:\n%s\n%s", broken_rule(&trace), coverage.contract->source->text,
                         text.items);
        }
        coverage_free(&coverage);
        text_free(&text);
        arena_free(&arena);
    }
}
END_TEST

START_TEST(a_function_that_never_ran_hides_no_line_after_it) {
    Arena arena = {0};
    Text text = {0};
    Random random = {1};
    const Contract *contract = laid_out(&arena, &random, 100);
    Coverage coverage = coverage_for(contract);
    set_counts(&coverage, &random, 100);
    coverage.statements[function_named(contract, "idle")->body->id] = 0;
    lcov_write(&coverage, &text);
    assert_contains(text.items, "FN:3,idle\nFNDA:0,idle\nFN:6,modifier@6\nFNDA:7,modifier@6\n"
                                "FN:9,put@9\nFNDA:7,put@9\nFN:15,put@15\nFNDA:7,put@15\n"
                                "FN:22,deployment@22\nFNDA:7,deployment@22\nFN:24,send\n");
    assert_contains(text.items, "BRDA:6,0,0,4\nBRDA:6,0,1,3\n");
    assert_contains(text.items, "DA:3,0\nDA:6,7\nDA:9,7\n");
    Trace trace = read_trace(text.items);
    ck_assert_int_eq(trace.hit[1], trace.found[1]);
    ck_assert_int_eq(trace.hit[2], trace.found[2] - 1);
    coverage_free(&coverage);
    text_free(&text);
    arena_free(&arena);
}
END_TEST

SUITE(report_lcov) {
    tcase_add_test(tests, any_layout_and_counts_keep_the_rules);
    tcase_add_test(tests, a_function_that_never_ran_hides_no_line_after_it);
}
