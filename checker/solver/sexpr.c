#include "checker/solver/sexpr.h"

#include <string.h>

enum { MOST_NESTING = 2000 };

#define SPACES " \t\r\n"

static bool parse_atom(Arena *arena, const char **cursor, Sexpr *out) {
    const char *start = *cursor;
    bool quoted = *start == '|' || *start == '"';
    const char *end = quoted ? strchr(start + 1, *start) : start + strcspn(start, SPACES "()");
    if (!end) {
        return false;
    }
    out->atom = arena_text(arena, start + quoted, (size_t)(end - start) - quoted);
    *cursor = end + quoted;
    return true;
}

/* Up to the closing parenthesis, or at depth 0 to the end of the text. */
static bool parse_list(Arena *arena, const char **cursor, unsigned depth, Sexpr *out) {
    VEC(Sexpr) items = {0};
    bool fine = depth <= MOST_NESTING;
    for (*cursor += strspn(*cursor, SPACES); fine && **cursor && **cursor != ')';
         *cursor += strspn(*cursor, SPACES)) {
        Sexpr item = {0};
        if (**cursor == '(') {
            ++*cursor;
            fine = parse_list(arena, cursor, depth + 1, &item);
        } else {
            fine = parse_atom(arena, cursor, &item);
        }
        vec_push(&items, item);
    }
    out->list.items = arena_copy(arena, items.items, items.count, sizeof *items.items);
    out->list.count = items.count;
    vec_free(&items);
    if (!fine || **cursor != (depth ? ')' : '\0')) {
        return false;
    }
    *cursor += depth > 0;
    return true;
}

const Sexpr *sexpr_parse(Arena *arena, const char *text) {
    Sexpr *all = arena_new(arena, Sexpr);
    return parse_list(arena, &text, 0, all) ? all : NULL;
}

bool sexpr_is(const Sexpr *sexpr, const char *atom) {
    return sexpr->atom && strcmp(sexpr->atom, atom) == 0;
}

bool sexpr_applies(const Sexpr *sexpr, const char *head) {
    return sexpr->list.count > 0 && sexpr_is(&sexpr->list.items[0], head);
}

bool sexpr_number(const Sexpr *sexpr, mpz_t out) {
    if (sexpr_is(sexpr, "true") || sexpr_is(sexpr, "false")) {
        mpz_set_ui(out, sexpr_is(sexpr, "true"));
        return true;
    }
    if (sexpr->atom) {
        return mpz_set_str(out, sexpr->atom, 10) == 0;
    }
    if (sexpr->list.count != 2 || !sexpr_applies(sexpr, "-") ||
        !sexpr_number(&sexpr->list.items[1], out)) {
        return false;
    }
    mpz_neg(out, out);
    return true;
}
