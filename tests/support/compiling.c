#include "tests/support/compiling.h"

#include <string.h>

const Contract *must_compile(Arena *arena, const char *text) {
    Diagnostic error = {0};
    const Contract *contract =
        compile(arena, source_from_text(arena, "t.xtl", text, strlen(text)), &error);
    ck_assert_msg(contract != NULL, "%u:%u: %s\n%.500s", error.line, error.column, error.message,
                  text);
    return contract;
}

void must_refuse(const char *text, const char *words) {
    Arena arena = {0};
    const char *mark = strchr(text, '#');
    const char *plain =
        mark ? arena_format(&arena, "%.*s%s", (int)(mark - text), text, mark + 1) : text;
    const Source *source = source_from_text(&arena, "t.xtl", plain, strlen(plain));
    Diagnostic error = {0};
    ck_assert_msg(compile(&arena, source, &error) == NULL, "accepted: %.500s", text);
    ck_assert_msg(strstr(error.message, words), "\"%s\" is not in \"%s\": %.500s", words,
                  error.message, text);
    if (mark) {
        LineColumn place = source_locate(source, (Position)(mark - text));
        ck_assert_msg(error.line == place.line && error.column == place.column,
                      "refused at %u:%u, not %u:%u: %.500s", error.line, error.column, place.line,
                      place.column, text);
    }
    arena_free(&arena);
}

const char *in_contract(Arena *arena, const char *members) {
    return arena_format(arena, "contract C { %s }", members);
}

const Function *function_named(const Contract *contract, const char *name) {
    for (size_t i = 0; i < contract->functions.count; i++) {
        if (strcmp(contract->functions.items[i]->name, name) == 0) {
            return contract->functions.items[i];
        }
    }
    ck_abort_msg("there is no function %s", name);
    return NULL;
}
