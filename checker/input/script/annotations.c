#include "checker/input/script/annotations.h"

#include <string.h>

#include "lang/syntax/lexer.h"

typedef struct {
    const Source *script;
    Arena scratch;
    Text text;
    unsigned line; /* that the text ends on */
    Diagnostic *error;
} Extraction;

static void add_line(Extraction *extraction, Position at, const char *line) {
    LineColumn place = source_locate(extraction->script, at);
    Text *text = &extraction->text;
    for (; extraction->line < place.line; extraction->line++) {
        text_add(text, "\n");
    }
    text_format(text, "%*s%s", (int)place.column - 1, "", line);
}

/* The contracts' own scanner says what resembles a property, so that both follow one rule. To it a
 * `#` comment is a `//` one that cannot be marked. */
static bool take_comment(Extraction *extraction, Comment comment) {
    const char *start = extraction->script->text + comment.at;
    bool hashed = *start == '#';
    arena_reset(&extraction->scratch);
    const char *text = arena_format(&extraction->scratch, "%s%.*s", hashed ? "// " : "",
                                    (int)(comment.end - comment.at - hashed), start + hashed);
    const Source *alone = source_from_text(&extraction->scratch, "", text, strlen(text));
    Diagnostic unused;
    Tokens tokens = tokenize(&extraction->scratch, alone, 0, (Position)alone->length, &unused);
    bool valid = true;
    if (strncmp(text, "//@", 3) == 0) {
        add_line(extraction, comment.at, text);
    } else if (tokens.annotations.count) {
        valid = diagnose(extraction->error, extraction->script,
                         comment.at + tokens.annotations.items[0],
                         "this looks like a property, which must start with exactly '//@'");
    }
    tokens_free(&tokens);
    return valid;
}

bool annotations_take(Arena *arena, const Comments *comments, Case *made, Diagnostic *error) {
    Extraction extraction = {made->source, .line = 1, .error = error};
    bool valid = true;
    for (size_t i = 0; valid && i < comments->count; i++) {
        valid = take_comment(&extraction, comments->items[i]);
    }
    if (valid && extraction.text.count) {
        const Source *lines = source_from_text(arena, made->source->path, extraction.text.items,
                                               extraction.text.count);
        made->properties.items = arena_copy(arena, (const void *)&lines, 1, sizeof(Source *));
        made->properties.count = 1;
    }
    text_free(&extraction.text);
    arena_free(&extraction.scratch);
    return valid;
}
