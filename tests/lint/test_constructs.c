/* Holds lint to constructs.txt, whose marks `make toolchain` holds to the simulator. */
#include <string.h>

#include "checker/lint/lint.h"
#include "checker/run/run.h"
#include "tests/support/inputs.h"

#define USERS "chain.init\nchain.deploy C.xtl\nusers[] = evmc::address[4]\n"

static const char *const MARKS[] = {[LINT_REJECTS] = "// rejects ", [LINT_CHANGES] = "// changes "};

static const char *line_at(Arena *arena, const Source *source, Position at) {
    const char *start = source->text + at;
    while (start > source->text && start[-1] != '\n') {
        start--;
    }
    return arena_text(arena, start, strcspn(start, "\n"));
}

static void compare(Arena *arena, const char *title, const Source *source, LintFindings found,
                    Text *wrong) {
    for (size_t i = 0; i < found.count; i++) {
        const LintFinding *finding = &found.items[i];
        const char *line = line_at(arena, source, finding->at);
        if (finding->kind != LINT_WARNING && !strstr(line, MARKS[finding->kind])) {
            text_format(wrong, "%s: unmarked: %s\n", title, finding->message);
        }
    }
    for (LintKind kind = LINT_REJECTS; kind < LINT_WARNING; kind++) {
        for (const char *mark = source->text; (mark = strstr(mark, MARKS[kind])); mark++) {
            unsigned line = source_locate(source, (Position)(mark - source->text)).line;
            const char *word = mark + strlen(MARKS[kind]);
            word = arena_text(arena, word, strcspn(word, "\n"));
            bool is_found = false;
            for (size_t i = 0; i < found.count; i++) {
                is_found |= found.items[i].kind == kind && strstr(found.items[i].message, word) &&
                            source_locate(source, found.items[i].at).line == line;
            }
            if (!is_found) {
                text_format(wrong, "%s: no finding with '%s'\n", title, word);
            }
        }
    }
}

static const char *default_calls(Arena *arena, const char *code) {
    return arena_format(
        arena, "%s%s", strstr(code, "function go() @address") ? "C.go @1 ()\nchain.run\n" : "",
        strstr(code, "function check() @address") ? "C.check @1 ()\nchain.run\n" : "");
}

static size_t count_changes(LintFindings findings) {
    size_t count = 0;
    for (size_t i = 0; i < findings.count; i++) {
        count += findings.items[i].kind == LINT_CHANGES;
    }
    return count;
}

static void try_entry(Bench *bench, const char *entry, Text *wrong) {
    Arena *arena = &bench->arena;
    const char *body = strchr(entry, '\n') + 1;
    const char *title = arena_text(arena, entry, (size_t)(body - 1 - entry));
    const char *divider = strstr(body, "-- script\n");
    const char *code = divider ? arena_text(arena, body, (size_t)(divider - body)) : body;
    const char *steps = divider ? strchr(divider, '\n') + 1 : default_calls(arena, code);
    bench_write(bench, "C.xtl",
                strstr(code, "contract C ") ? code
                                            : arena_format(arena, "contract C {\n%s}\n", code));
    const char *path =
        bench_write(bench, "case.xtlts",
                    arena_format(arena, "%s%s", strstr(steps, "chain.deploy") ? "" : USERS, steps));
    const Case *subject = case_load(arena, path, &bench->options, &bench->error);
    if (!subject) {
        text_format(wrong, "%s: refused: %s\n", title, bench->error.message);
        return;
    }
    LintFindings findings = lint_contract(arena, subject->contract);
    compare(arena, title, subject->contract->source, findings, wrong);
    compare(arena, title, subject->source, lint_script(arena, subject->source, &bench->options),
            wrong);
    if (count_changes(findings) != count_changes(lint_contract_changes(arena, subject->contract))) {
        text_format(wrong, "%s: the search for changes alone finds others\n", title);
    }
    CaseResult result = case_result_for(path);
    run_case(subject, &(RunOptions){0}, &result);
    if (result.findings.count || result.tally.transactions[COUNT_REVERTED]) {
        text_format(wrong, "%s: it reverts or fails here too\n", title);
    }
    case_result_free(&result);
}

START_TEST(findings_are_at_exactly_the_marked_lines) {
    Bench bench = {.options.engines = 2};
    const Source *file = source_read(&bench.arena, "tests/lint/constructs.txt", &bench.error);
    ck_assert_ptr_nonnull(file);
    Text wrong = {0};
    unsigned entries = 0;
    for (const char *entry = strstr(file->text, "\n== "); entry; entries++) {
        const char *start = entry + strlen("\n== ");
        entry = strstr(start, "\n== ");
        size_t length = entry ? (size_t)(entry + 1 - start) : strlen(start);
        try_entry(&bench, arena_text(&bench.arena, start, length), &wrong);
    }
    ck_assert_uint_ge(entries, 190);
    ck_assert_msg(wrong.count == 0, "%.3500s", text_string(&wrong));
    bench_free(&bench);
}
END_TEST

SUITE(lint_constructs) {
    tcase_add_test(tests, findings_are_at_exactly_the_marked_lines);
}
