/* Puts the values of --define into the text of a .prdts script. */
#include <string.h>

#include "checker/input/characters.h"
#include "checker/input/script/prdts.h"
#include "lang/base/limits.h"
#include "lang/base/suggest.h"

typedef struct {
    const Lexer *lexer;
    const LoadOptions *options;
    Text text;
    Position copied; /* the source before this is in `text` */
} Expansion;

static const char *value_of(const LoadOptions *options, const char *name) {
    const char *value = NULL;
    for (size_t i = 0; i < options->definitions.count; i++) {
        const Definition *definition = &options->definitions.items[i];
        value = strcmp(definition->name, name) == 0 ? definition->value : value;
    }
    return value;
}

static bool undefined(const Expansion *expansion, Position at, const char *name) {
    Suggestion suggestion = suggestion_for(name);
    for (size_t i = 0; i < expansion->options->definitions.count; i++) {
        suggestion_offer(&suggestion, expansion->options->definitions.items[i].name);
    }
    return lexer_fail(expansion->lexer, at, "'~%.80s' has no value: pass --define %.80s=VALUE%s",
                      name, name, suggestion_hint(&suggestion));
}

/* In plain text, a tilde before a name that has no value is only a tilde. */
static bool replace(Expansion *expansion, Position tilde, bool in_plain_text) {
    const Lexer *lexer = expansion->lexer;
    const char *text = lexer->source->text;
    Position end = tilde + 1;
    while (is_word_character(text[end])) {
        end++;
    }
    arena_reset(lexer->arena);
    const char *name = arena_text(lexer->arena, text + tilde + 1, end - tilde - 1);
    bool in_dollars = tilde > expansion->copied && text[tilde - 1] == '$' && text[end] == '$';
    const char *value = value_of(expansion->options, name);
    if (!value) {
        return !*name || (in_plain_text && !in_dollars) || undefined(expansion, tilde, name);
    }
    if (strpbrk(value, "\r\n")) {
        return lexer_fail(lexer, tilde, "the value of '~%.80s' has a line break", name);
    }
    text_append(&expansion->text, text + expansion->copied, tilde - in_dollars - expansion->copied);
    text_add(&expansion->text, value);
    expansion->copied = end + in_dollars;
    return expansion->text.count <= MAX_FILE_BYTES ||
           lexer_fail(lexer, tilde,
                      "with its values put in, the script is larger than the limit of %d MiB",
                      MAX_FILE_BYTES >> 20);
}

static bool replace_all(Expansion *expansion, Position at, Position end, bool in_plain_text) {
    const char *text = expansion->lexer->source->text;
    bool valid = true;
    for (; valid && at < end; at++) {
        valid = text[at] != '~' || replace(expansion, at, in_plain_text);
    }
    return valid;
}

/* In the `//@` lines before the lexer's token, where a tilde may also be an operator. */
static bool replace_in_properties(Expansion *expansion) {
    const Lexer *lexer = expansion->lexer;
    bool valid = true;
    for (size_t i = 0; valid && i < lexer->comments->count; i++) {
        Comment comment = lexer->comments->items[i];
        valid = strncmp(lexer->source->text + comment.at, "//@", 3) != 0 ||
                replace_all(expansion, comment.at, comment.end, true);
    }
    lexer->comments->count = 0;
    return valid;
}

const Source *prdts_expand(Arena *arena, const Source *source, const LoadOptions *options,
                           Diagnostic *error) {
    Arena scratch = {0};
    Comments comments = {0};
    Lexer lexer = {.source = source, .error = error, .arena = &scratch, .comments = &comments};
    Expansion expansion = {.lexer = &lexer, .options = options};
    bool valid = true;
    lexer_start(&lexer, 0, (Position)source->length);
    for (; valid && lexer.next.kind != LEXEME_END; lexer_advance(&lexer)) {
        Lexeme next = lexer.next;
        bool is_plain = next.kind != LEXEME_MARK && source->text[next.at + 1] != '$';
        valid = replace_in_properties(&expansion) &&
                replace_all(&expansion, next.at, next.end, is_plain);
    }
    valid = valid && replace_in_properties(&expansion);
    if (valid && expansion.copied) {
        text_add(&expansion.text, source->text + expansion.copied);
        source = source_from_text(arena, source->path, text_string(&expansion.text),
                                  expansion.text.count);
    }
    text_free(&expansion.text);
    vec_free(&comments);
    arena_free(&scratch);
    return valid ? source : NULL;
}
