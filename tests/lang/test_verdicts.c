/* compile() accepts and rejects the same plain Solidity as solc. */
#include <string.h>

#include "tests/support/compiling.h"

typedef struct {
    Text members, parameters;
} Shared;

static const char *program_of(Arena *arena, const Shared *shared, char kind, const char *text) {
    if (kind == 'S') {
        text = arena_format(arena, "function t(%s) internal { %s }",
                            text_string(&shared->parameters), text);
    }
    return kind == 'F'
               ? text
               : arena_format(arena, "contract C { %s %s }", text_string(&shared->members), text);
}

static void judge(const Shared *shared, const char *line) {
    Arena arena = {0};
    const char *text = program_of(&arena, shared, line[2], line + 4);
    Diagnostic error = {0};
    bool accepted = compile(&arena, source_from_text(&arena, "t.xtl", text, strlen(text)), &error);
    if (accepted != (line[0] == '+') || (!accepted && !error.message[0])) {
        ck_abort_msg("%s: %s", line, accepted ? "accepted" : error.message);
    }
    arena_free(&arena);
}

START_TEST(every_verdict_of_solc_is_ours) {
    Arena arena = {0};
    Diagnostic error;
    const Source *file = source_read(&arena, "tests/lang/verdicts.txt", &error);
    ck_assert_ptr_nonnull(file);
    Shared shared = {0};
    unsigned judged = 0;
    char *rest = NULL;
    for (char *line = strtok_r(arena_text(&arena, file->text, file->length), "\n", &rest); line;
         line = strtok_r(NULL, "\n", &rest)) {
        if (line[0] == '=') {
            text_format(line[2] == 'C' ? &shared.members : &shared.parameters, "%s ", line + 4);
        } else if (line[0] != '#') {
            judge(&shared, line);
            judged++;
        }
    }
    ck_assert_uint_gt(judged, 800);
    text_free(&shared.members);
    text_free(&shared.parameters);
    arena_free(&arena);
}
END_TEST

SUITE(lang_verdicts) {
    tcase_add_test(tests, every_verdict_of_solc_is_ours);
}
