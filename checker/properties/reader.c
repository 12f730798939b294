/* The cursor over a directive, which may take several lines. */
#include "checker/properties/reader.h"

#include <ctype.h>

#include "checker/input/characters.h"
#include "checker/input/functions.h"

const char *const DIRECTIVES[DIRECTIVE_COUNT] = {"always",    "settled", "step",   "after",
                                                 "reachable", "allow",   "forbid", "exclude"};

size_t blank_length(const char *text) {
    return *text != '\n' && isspace((unsigned char)*text) ? 1 : wide_space_length(text);
}

static const char *past_blanks(const char *text) {
    while (blank_length(text)) {
        text += blank_length(text);
    }
    return text;
}

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static bool starts_with_word(const char *text, const char *word) {
    return starts_with(text, word) && !is_word_character(text[strlen(word)]);
}

static const char *line_end(const char *text) {
    return text + strcspn(text, "\n");
}

/* No expression begins with two words, unless the second is `in`. */
static bool starts_directive(const char *text) {
    for (size_t i = 0; i < DIRECTIVE_COUNT; i++) {
        if (starts_with_word(text, DIRECTIVES[i])) {
            const char *next = past_blanks(text + strlen(DIRECTIVES[i]));
            return (is_word_character(*next) || *next == '"') &&
                   (!starts_with_word(next, "in") || strchr(":-", *past_blanks(next + 2)));
        }
    }
    return false;
}

/* Where a directive goes on after the end of a line, or NULL. In a contract a plain comment ends
 * it, since that may be a line of it that has lost its `@`. */
static const char *continuation(const Reader *reader, const char *text) {
    while (*text == '\n') {
        text = past_blanks(text + 1);
        bool skipped = reader->in_file && starts_with(text, "//") && text[2] != '@';
        text = skipped ? line_end(text) : text;
    }
    bool marked = starts_with(text, "//@");
    text = marked ? past_blanks(text + 3) : text;
    return (marked || (reader->in_file && *text)) && !starts_directive(text) ? text : NULL;
}

/* The first `;` outside strings and comments, or else where the line's code ends. */
static const char *end_of_code(const char *text) {
    for (char quote = 0; *text && *text != '\n'; text++) {
        if (quote && *text == '\\' && text[1] && text[1] != '\n') {
            text++;
        } else if (quote) {
            quote = (char)(*text == quote ? 0 : quote);
        } else if (*text == '"' || *text == '\'') {
            quote = *text;
        } else if (*text == ';' || starts_with(text, "//")) {
            break;
        } else if (starts_with(text, "/*")) {
            for (text += 2; text[0] && text[0] != '\n' && !starts_with(text, "*/");) {
                text++;
            }
            text += *text == '*' ? 1 : -1;
        }
    }
    return text;
}

void reader_begin_line(Reader *reader, Position at) {
    reader->at = at;
    reader->semicolon = reader->end = at + (Position)strcspn(reader_ahead(reader), "\n");
}

void reader_take_lines(Reader *reader) {
    const char *text = reader->translator.source->text;
    const char *stop = end_of_code(reader_ahead(reader));
    for (const char *next = NULL; *stop != ';' && (next = continuation(reader, line_end(stop)));) {
        stop = end_of_code(next);
    }
    reader->end = (Position)(line_end(stop) - text);
    /* Failing all else, a `;` in the last line's comment ends it. */
    reader->semicolon = (Position)(stop + strcspn(stop, ";\n") - text);
}

void reader_skip_blanks(Reader *reader) {
    const char *text = reader->translator.source->text;
    const char *at = past_blanks(reader_ahead(reader));
    while ((*at == '\n' || starts_with(at, "//")) && line_end(at) < text + reader->end) {
        at = past_blanks(line_end(at) + 1);
        at = starts_with(at, "//@") ? past_blanks(at + 3) : at;
    }
    reader->at = (Position)(at - text);
}

/* Where the line goes wrong at a look-alike character, that is the cause to name. */
bool reader_refuse(Reader *reader, const char *message) {
    Translator *translator = &reader->translator;
    unsigned char next = (unsigned char)*reader_ahead(reader);
    return next >= 0x80 || (next && next < ' ' && next != '\n')
               ? diagnose_unexpected(translator->error, translator->source, reader->at, "ASCII")
               : translator_refuse(translator, reader->at, "%s", message) != NULL;
}

bool reader_accept(Reader *reader, const char *text) {
    reader_skip_blanks(reader);
    bool found = starts_with(reader_ahead(reader), text);
    reader->at += found ? (Position)strlen(text) : 0;
    return found;
}

bool reader_accept_word(Reader *reader, const char *word) {
    reader_skip_blanks(reader);
    return starts_with_word(reader_ahead(reader), word) && reader_accept(reader, word);
}

bool reader_finish(Reader *reader) {
    if (!reader_accept(reader, ";")) {
        return reader_refuse(reader, "expected ';' at the end of the line");
    }
    reader_skip_blanks(reader);
    const char *rest = reader_ahead(reader);
    return reader->at == reader->end || (starts_with(rest, "//") && rest[2] != '@') ||
           reader_refuse(reader, "unexpected text after ';': write one property on a line");
}

const char *reader_text(Reader *reader, Position start, Position end) {
    Text text = {0};
    print_property_text(reader->translator.source, start, end, &text);
    const char *kept = arena_text(reader->translator.arena, text_string(&text), text.count);
    text_free(&text);
    return kept;
}

static const char *read_characters(Reader *reader, const char *others, Position *at) {
    reader_skip_blanks(reader);
    *at = reader->at;
    for (char next = 0;
         (next = *reader_ahead(reader)) && (is_word_character(next) || strchr(others, next));) {
        reader->at++;
    }
    return reader_text(reader, *at, reader->at);
}

const char *reader_word(Reader *reader, Position *at) {
    return read_characters(reader, "-", at);
}

const char *reader_function_name(Reader *reader, Position *at) {
    bool quoted = reader_accept(reader, "\"");
    const char *name = read_characters(reader, "$#", at);
    const char *rest = past_blanks(reader_ahead(reader));
    const char *close = rest + strcspn(rest, ");\n");
    if (*name && *rest == '(' && *close == ')') {
        reader->at = (Position)(close + 1 - reader->translator.source->text);
        name = reader_text(reader, *at, reader->at);
    }
    return !quoted || reader_accept(reader, "\"") ? name : "";
}

bool reader_find_functions(Reader *reader, const char *written, Position at, FunctionVector *out) {
    const Contract *contract = reader->translator.subject->contract;
    Suggestion name =
        suggestion_for(arena_text(reader->translator.arena, written, strcspn(written, "( ")));
    Text signatures = {0};
    size_t before = out->count;
    for (size_t i = 0; i < contract->functions.count; i++) {
        const Function *function = contract->functions.items[i];
        if (function_is_called(function, written)) {
            vec_push(out, function);
        } else if (suggestion_matches(&name, function->name)) {
            text_add(&signatures, signatures.count ? " or " : "; there is ");
            function_signature(function, &signatures);
        }
    }
    if (out->count == before && *written) {
        translator_refuse(&reader->translator, at, "unknown function '%s'%s", written,
                          signatures.count ? signatures.items : suggestion_hint(&name));
    } else if (out->count == before) {
        reader_refuse(reader, "expected the name of a function");
    }
    text_free(&signatures);
    return out->count > before;
}
