/* Reads pragmas. Before 0.8 the same text meant something else, so versions are checked. */
#include <string.h>

#include "lang/base/utf8.h"
#include "lang/syntax/parser.h"

enum { PARTS = 3, LAST_PATCH = 99 };

/* As much of major.minor.patch as is written; `x` and `*` end it. */
typedef struct {
    unsigned long parts[PARTS];
    size_t count;
} Version;

static void skip_spaces(const char **text) {
    for (;;) {
        *text += strspn(*text, " \t\n\"'");
        if (wide_space_length(*text)) {
            *text += wide_space_length(*text);
        } else if (strncmp(*text, "//", 2) == 0) {
            *text += strcspn(*text, "\n");
        } else if (strncmp(*text, "/*", 2) == 0 && strstr(*text + 2, "*/")) {
            *text = strstr(*text + 2, "*/") + 2;
        } else {
            return;
        }
    }
}

static bool accept(const char **text, const char *prefix) {
    skip_spaces(text);
    bool found = strncmp(*text, prefix, strlen(prefix)) == 0;
    *text += found ? strlen(prefix) : 0;
    return found;
}

static bool read_version(const char **text, Version *version) {
    *version = (Version){0};
    skip_spaces(text);
    for (size_t i = 0; i == 0 || (i < PARTS && accept(text, ".")); i++) {
        if (**text >= '0' && **text <= '9') {
            char *end = NULL;
            version->parts[i] = strtoul(*text, &end, 10);
            version->count += version->count == i;
            *text = end;
        } else if (!accept(text, "x") && !accept(text, "X") && !accept(text, "*")) {
            return false;
        }
    }
    return true;
}

/* Compares 0.8.patch with the first `count` parts of a version. */
static int compare(unsigned long patch, const Version *version, size_t count) {
    const unsigned long ours[PARTS] = {0, 8, patch};
    for (size_t i = 0; i < count && i < version->count; i++) {
        if (ours[i] != version->parts[i]) {
            return ours[i] < version->parts[i] ? -1 : 1;
        }
    }
    return 0;
}

/* comparison = ["^" | "~" | ">=" | "<=" | ">" | "<" | "="] version | version "-" version */
static bool read_comparison(const char **text, unsigned long patch, bool *holds) {
    bool compatible = accept(text, "^") || accept(text, "~");
    bool above = !compatible && accept(text, ">");
    bool below = !compatible && !above && accept(text, "<");
    bool equal = accept(text, "=") || (!above && !below);
    Version version;
    if (!read_version(text, &version)) {
        return false;
    }
    int order = compare(patch, &version, PARTS);
    if (compatible) {
        *holds = order >= 0 && compare(patch, &version, 2) == 0;
    } else if (accept(text, "-")) {
        if (!read_version(text, &version)) {
            return false;
        }
        *holds = order >= 0 && compare(patch, &version, PARTS) <= 0;
    } else {
        *holds = (above && order > 0) || (below && order < 0) || (equal && order == 0);
    }
    return true;
}

/* range = comparison {["||"] comparison} */
static bool read_range(const char *text, unsigned long patch, bool *admits) {
    bool all = true;
    do {
        bool holds = false;
        if (!read_comparison(&text, patch, &holds)) {
            return false;
        }
        all = all && holds;
        if (accept(&text, "||")) {
            *admits = *admits || all;
            all = true;
        }
    } while (*text);
    *admits = *admits || all;
    return true;
}

bool version_range_admits(const char *range, unsigned patch) {
    bool admits = false;
    return read_range(range, patch, &admits) && admits;
}

static void check_range(Parser *parser, Position at, const char *range) {
    bool admits = false;
    for (unsigned long patch = 0; !admits && patch <= LAST_PATCH; patch++) {
        if (!read_range(range, patch, &admits)) {
            parser_fail(parser, at, "expected a version such as ^0.8.0 and then ';'");
            return;
        }
    }
    if (!admits) {
        parser_refuse(parser, at,
                      "this version is not supported: contracts run as Solidity 0.8; write ^0.8.0");
    }
}

/* pragma = "pragma" ("solidity" range | ("abicoder" | "experimental") word) ";" */
void parse_pragma(Parser *parser) {
    enum { LONGEST_PRAGMA = 1000 };
    const Token *token = parser_take(parser);
    const char *text =
        arena_text(parser->arena, parser->source->text + token->at, token->end - token->at);
    accept(&text, "pragma");
    if (token->end - token->at > LONGEST_PRAGMA) {
        parser_fail(parser, token->at, "this pragma is not ended by ';'");
    } else if (accept(&text, "solidity")) {
        check_range(parser, token->at, text);
    } else if (accept(&text, "abicoder")) {
        parser->has_first_abi_coder |= accept(&text, "v1");
    } else if (!accept(&text, "experimental")) {
        static const char *const known[] = {"solidity", "abicoder", "experimental"};
        Suggestion word =
            suggestion_for(arena_text(parser->arena, text, strcspn(text, " \t\n^<>=~0")));
        suggestion_offer_all(&word, known, COUNT_OF(known));
        parser_refuse(parser, token->at, "this pragma is not supported%s",
                      word.best ? suggestion_hint(&word) : "; delete it");
    }
    parser_expect(parser, TOKEN_SEMICOLON);
}
