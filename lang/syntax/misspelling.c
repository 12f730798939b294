/* Finds the misspelt keyword behind a syntax error.
 *
 * Such a word reads as a name, so the parser fails some way after it. Each name before the failure
 * that resembles a keyword is replaced in turn, and is to blame if the parser then gets further. */
#include "lang/base/limits.h"
#include "lang/syntax/parser.h"

enum { TOKENS_BEFORE = 200, TOKENS_GAINED = 3, MOST_ATTEMPTS = 8 };

/* Whether the text, with `keyword` for the word, parses as far as `goal` of the present text. */
static bool is_repair(const Source *source, const Token *word, const char *keyword, Position goal) {
    Text text = {0};
    text_append(&text, source->text, word->at);
    text_format(&text, "%s%s", keyword, source->text + word->end);
    Arena arena = {0};
    const Source *repaired = source_from_text(&arena, "", text.items, text.count);
    bool repairs = parse_reach(&arena, repaired) + source->length >= goal + repaired->length;
    arena_free(&arena);
    text_free(&text);
    return repairs;
}

static Position goal_after(const Parser *parser) {
    const Token *token = parser->stopped;
    for (unsigned i = 0; i < TOKENS_GAINED; i++) {
        token = token_after(token);
    }
    return token_is_last(token) ? (Position)parser->source->length : token->at;
}

void blame_misspelt_keyword(const Parser *parser) {
    const Source *source = parser->source;
    size_t affordable = MAX_CONTRACT_BYTES / (source->length + 1);
    size_t attempts = affordable < MOST_ATTEMPTS ? affordable : MOST_ATTEMPTS;
    size_t before = (size_t)(parser->stopped - parser->tokens.list.items);
    for (size_t back = 0; attempts > 0 && back <= before && back <= TOKENS_BEFORE; back++) {
        const Token *word = parser->stopped - back;
        /* A `;` that is missing at the end of a line is likelier than a slip on the next. */
        if (word->kind != TOKEN_IDENTIFIER ||
            source_locate(source, word->at).line > parser->error->line) {
            continue;
        }
        Suggestion suggestion = suggestion_for(word->name->text);
        suggest_keywords(&suggestion);
        attempts -= suggestion.best != NULL;
        if (suggestion.best && is_repair(source, word, suggestion.best, goal_after(parser))) {
            diagnose(parser->error, source, word->at, "'%s' is not a keyword%s", suggestion.written,
                     suggestion_hint(&suggestion));
            return;
        }
    }
}
