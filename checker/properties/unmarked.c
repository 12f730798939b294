/* A comment is taken for a directive that has lost its mark only if it reads as one. */
#include "checker/input/characters.h"
#include "checker/properties/reader.h"
#include "checker/properties/static_warnings.h"
#include "lang/syntax/parse.h"

enum { MOST_LINES = 16, MOST_TRIALS = 1000 };

/* One line of a comment, without its decoration. */
typedef struct {
    Position at;
    const char *text;
    int length;
} CommentLine;

typedef VEC(CommentLine) CommentLines;

/* `//@` is a mark, and `// //@` one that was switched off on purpose. */
static void add_line(const Source *source, const char *start, const char *end, CommentLines *out) {
    const char *text = start;
    while (text < end && (blank_length(text) || strchr("/*!#", *text) || at_sign_length(text))) {
        if (strncmp(text, "//@", 3) == 0) {
            return;
        }
        text += blank_length(text)     ? blank_length(text)
                : at_sign_length(text) ? at_sign_length(text)
                                       : 1;
    }
    vec_push(out, (CommentLine){(Position)(start - source->text), text, (int)(end - text)});
}

static const char *add_block(const Source *source, const char *start, CommentLines *out) {
    const char *close = start + 2;
    while (*close && strncmp(close, "*/", 2) != 0) {
        close++;
    }
    while (start < close) {
        const char *end = memchr(start, '\n', (size_t)(close - start));
        end = end ? end : close;
        start += strspn(start, " \t");
        add_line(source, start, end, out);
        start = end + 1;
    }
    return *close ? close + 2 : close;
}

static const char *skip_string(const char *text) {
    char quote = *text++;
    while (*text && *text != '\n' && *text != quote) {
        text += *text == '\\' && text[1] ? 2 : 1;
    }
    return text + (*text == quote);
}

static CommentLines find_comments(const Source *source, bool is_script) {
    CommentLines lines = {0};
    for (const char *at = source->text; *(at += strcspn(at, "/\"'#"));) {
        if (strncmp(at, "//", 2) == 0 || (is_script && *at == '#')) {
            const char *end = at + strcspn(at, "\n");
            add_line(source, at, end, &lines);
            at = end;
        } else if (strncmp(at, "/*", 2) == 0) {
            at = add_block(source, at, &lines);
        } else {
            at = *at == '"' || *at == '\'' ? skip_string(at) : at + 1;
        }
    }
    return lines;
}

/* DIRECTIVE_COUNT if it begins with no keyword. */
static size_t directive_of(CommentLine line) {
    size_t directive = 0;
    for (; directive < DIRECTIVE_COUNT; directive++) {
        size_t length = strlen(DIRECTIVES[directive]);
        if (length < (size_t)line.length &&
            strncmp(line.text, DIRECTIVES[directive], length) == 0 &&
            blank_length(line.text + length)) {
            break;
        }
    }
    return directive;
}

static bool is_accepted(Arena *arena, const Case *subject, const char *text) {
    Diagnostic unused;
    Reader reader = reader_for(arena, subject, &unused);
    bool accepted = read_property_file(&reader, source_from_text(arena, "", text, strlen(text)));
    reader_free(&reader);
    return accepted;
}

static bool is_condition(const SynExpr *syntax) {
    BinaryOp op = OP_EQUAL;
    if (syntax->kind == SYN_CALL) {
        return syntax_is_name(syntax->call.callee, "all") ||
               syntax_is_name(syntax->call.callee, "any");
    }
    return syntax->kind == SYN_BINARY &&
           (!token_operator(syntax->binary.op, &op) || op_is_comparison(op));
}

/* `KIND NAME: CONDITION;`, though the condition may name what the contract lacks. Prose such as
 * `step two: x > 0;` has that shape too, so this is not asked of `step` and `after`. */
static bool is_well_formed(Arena *arena, const char *text) {
    const char *name = text + strcspn(text, " \t");
    name += strspn(name, " \t");
    const char *colon = name;
    while (is_word_character(*colon) || *colon == '-') {
        colon++;
    }
    colon += strspn(colon, " \t");
    const char *semicolon = strchr(text, ';');
    if (colon == name || *colon != ':' || !semicolon) {
        return false;
    }
    Diagnostic unused;
    const SynExpr *syntax =
        parse_lone_expression(arena, source_from_text(arena, "", text, strlen(text)),
                              (Position)(colon + 1 - text), (Position)(semicolon - text), &unused);
    return syntax && is_condition(syntax);
}

/* With the lines after it, up to a `;`. A property alone on its line may have lost that too. */
static bool reads_as_directive(const Case *subject, const CommentLine *lines, size_t count) {
    Arena arena = {0};
    size_t directive = directive_of(lines[0]);
    Text text = {0};
    for (size_t i = 0; i < count && i < MOST_LINES && !strchr(text_string(&text), ';'); i++) {
        text_format(&text, "%.*s\n", lines[i].length, lines[i].text);
    }
    const char *whole =
        arena_text(&arena, text_string(&text), strcspn(text_string(&text), ";") + 1);
    bool is_property = directive < DIRECTIVE_ALLOW;
    bool reads = (strchr(whole, ';') && is_accepted(&arena, subject, whole)) ||
                 (is_property &&
                  is_accepted(&arena, subject,
                              arena_format(&arena, "%.*s;", lines[0].length, lines[0].text))) ||
                 (is_property && directive != PROPERTY_STEP && directive != PROPERTY_AFTER &&
                  is_well_formed(&arena, whole));
    text_free(&text);
    arena_free(&arena);
    return reads;
}

static void warn_in(const Case *subject, const Source *source, bool is_script, Diagnostics *out) {
    CommentLines lines = find_comments(source, is_script);
    size_t trials = 0;
    for (size_t i = 0; i < lines.count && trials < MOST_TRIALS; i++) {
        if (directive_of(lines.items[i]) == DIRECTIVE_COUNT) {
            continue;
        }
        trials++;
        if (reads_as_directive(subject, &lines.items[i], lines.count - i)) {
            Diagnostic warning;
            diagnose(&warning, source, lines.items[i].at,
                     "this comment reads as a property line, but has no effect: begin it with "
                     "'//@', or with '// //@' to keep it switched off");
            vec_push(out, warning);
        }
    }
    vec_free(&lines);
}

void warn_of_unmarked_properties(const Case *subject, Diagnostics *out) {
    warn_in(subject, subject->contract->source, false, out);
    if (subject->kind == CASE_SCRIPT && subject->source) {
        warn_in(subject, subject->source, true, out);
    }
}
