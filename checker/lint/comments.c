/* The rules for what lies between tokens. To the transpiler a documentation comment is a token,
 * which has a place only before a contract, a function or an event. */
#include <string.h>

#include "checker/input/characters.h"
#include "checker/lint/linter.h"
#include "lang/base/utf8.h"

typedef struct {
    Position at, end;
    bool documents;
} Comment;

/* Lines of `///` are one comment only while each starts at the margin, after a plain line feed. */
static Comment comment_at(const Source *source, Position at) {
    const char *text = source->text;
    const char *start = text + at;
    if (start[1] == '*') {
        const char *close = start[2] == '*' ? strstr(start + 3, "*/") : NULL;
        const char *end = (close ? close : strstr(start + 2, "*/")) + 2;
        return (Comment){at, (Position)(end - text), close != NULL};
    }
    const char *end = start + strcspn(start, "\n");
    bool documents = start[2] == '/' && *end;
    while (documents && !source->had_returns && strncmp(end, "\n///", strlen("\n///")) == 0) {
        end += 1 + strcspn(end + 1, "\n");
    }
    return (Comment){at, (Position)(end - text), documents};
}

static Position gap_before(const Linter *linter, const Token *token) {
    return token == linter->tokens.list.items ? 0 : token[-1].end;
}

bool is_documented(const Linter *linter, const Token *first) {
    for (Position at = gap_before(linter, first); at < first->at;) {
        Comment comment = linter->text[at] == '/' ? comment_at(linter->contract->source, at)
                                                  : (Comment){.end = at + 1};
        if (comment.documents) {
            return true;
        }
        at = comment.end;
    }
    return false;
}

static const char *word_after(const Linter *linter, Position *at) {
    *at += (Position)strspn(linter->text + *at, " \t");
    Position start = *at;
    while (is_word_character(linter->text[*at])) {
        ++*at;
    }
    return arena_text(linter->arena, linter->text + start, *at - start);
}

static bool has_parameter(SynVariables parameters, const char *name) {
    for (size_t i = 0; i < parameters.count; i++) {
        if (parameters.items[i].id.name && strcmp(parameters.items[i].id.name->text, name) == 0) {
            return true;
        }
    }
    return false;
}

/* `results` counts the @return tags so far. */
static void lint_tag(Linter *linter, Position sign, const SynCallable *function, size_t *results) {
    static const char *const free_tags[] = {"notice", "dev", "custom"};
    Position at = sign + 1;
    const char *tag = word_after(linter, &at);
    const char *subject = word_after(linter, &at);
    if (strcmp(tag, "param") == 0) {
        if (!has_parameter(function->parameters, subject) && strcmp(subject, "_scope") != 0) {
            lint_unparsed(linter, sign,
                          "solc refuses @param for '%s', which is no parameter: correct the name",
                          subject);
        }
    } else if (strcmp(tag, "return") == 0) {
        size_t index = (*results)++;
        const Name *name =
            index < function->results.count ? function->results.items[index].id.name : NULL;
        if (index >= function->results.count || (name && strcmp(name->text, subject) != 0)) {
            lint_unparsed(linter, sign,
                          "solc takes one @return for each result, in order, and it must start "
                          "with the result's name if that has one: correct it");
        }
    } else if (!word_is_among(tag, free_tags, COUNT_OF(free_tags))) {
        lint_unparsed(linter, sign,
                      "solc refuses the tag @%s on a function: write @notice or @dev, or make this "
                      "a plain comment",
                      tag);
    }
}

/* The transpiler hands a function's documentation to solc, which takes the first `@` of a line for
 * a tag. */
static void lint_tags(Linter *linter, Comment comment, const SynCallable *function) {
    size_t results = 0;
    for (Position at = comment.at; at < comment.end; at++) {
        at += (Position)strcspn(linter->text + at, "@\n");
        if (at < comment.end && linter->text[at] == '@') {
            lint_tag(linter, at, function, &results);
            at += (Position)strcspn(linter->text + at, "\n");
        }
    }
}

static void lint_documentation(Linter *linter, Comment comment, const Token *next, bool is_first) {
    bool has_place = next->kind == TOKEN_CONTRACT || next->kind == TOKEN_FUNCTION ||
                     next->kind == TOKEN_CONSTRUCTOR || next->kind == TOKEN_EVENT;
    if (linter->text[comment.at + 1] == '*' && linter->text[comment.at + 3] == '/') {
        lint_unparsed(linter, comment.at,
                      "the toolchain reads this as the start of a comment that runs to the next "
                      "'*/': delete it");
    } else if (!has_place) {
        lint_unparsed(linter, comment.at,
                      "the toolchain takes a documentation comment only before a contract or a "
                      "function: start it with // or /* and a space");
    } else if (!is_first) {
        lint_unparsed(linter, comment.at,
                      "the toolchain takes one documentation comment here, and to it each /// line "
                      "that is indented or follows a CR LF is one: write a single /** ... */");
    } else if (next->kind == TOKEN_EVENT && linter->names[next[1].name->id].is_emitted) {
        lint_unparsed(linter, comment.at,
                      "the toolchain drops an event that has a documentation comment, and then "
                      "cannot emit it: start the comment with // or /* and a space");
    } else if (next->kind == TOKEN_FUNCTION) {
        lint_tags(linter, comment, &declaration_from(linter, next->at)->callable);
    }
}

static void lint_gap(Linter *linter, const Token *next) {
    const char *text = linter->text;
    bool is_first = true;
    for (Position at = gap_before(linter, next); at < next->at;) {
        size_t wide = text[at] == '\v' ? 1 : wide_space_length(text + at);
        if (wide) {
            lint_unparsed(linter, at,
                          "the toolchain does not take this character for a space: write a plain "
                          "one");
        }
        if (text[at] != '/') {
            at += wide ? (Position)wide : 1;
            continue;
        }
        Comment comment = comment_at(linter->contract->source, at);
        if (comment.documents) {
            lint_documentation(linter, comment, next, is_first);
            is_first = false;
        }
        at = comment.end;
    }
}

void lint_comments(Linter *linter) {
    for (size_t i = 0; i < linter->tokens.list.count; i++) {
        lint_gap(linter, &linter->tokens.list.items[i]);
    }
    const Source *source = linter->contract->source;
    if (source->was_not_utf8) {
        const char *stray = strstr(source->text, REPLACEMENT_TEXT);
        lint_unparsed(linter, stray ? (Position)(stray - source->text) : 0,
                      "the toolchain aborts on a file that is not UTF-8: save it as UTF-8");
    }
}
