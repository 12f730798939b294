/* The rules that one token and its neighbours decide: spelling, literals, words and pragmas. */
#include <ctype.h>
#include <string.h>

#include "checker/input/number.h"
#include "checker/lint/linter.h"
#include "lang/value/hash.h"

enum { SOLC_PATCH = 19 }; /* of 0.8.19 */

static bool is_fixed_point_type(const char *word) {
    word += *word == 'u';
    if (strncmp(word, "fixed", strlen("fixed")) != 0) {
        return false;
    }
    const char *size = word + strlen("fixed");
    return !*size || (is_digit(*size) && strchr(size, 'x') && !size[strspn(size, "0123456789x")]);
}

static bool is_transpilers_keyword(const char *word) {
    static const char *const words[] = {
        "after",  "as",      "byte",  "case",   "days",   "default",     "ether",   "final",
        "finney", "global",  "hours", "in",     "inline", "let",         "local",   "locals",
        "match",  "minutes", "null",  "of",     "relay",  "relocatable", "seconds", "static",
        "switch", "szabo",   "throw", "typeof", "weeks",  "wei",         "years"};
    return word_is_among(word, words, COUNT_OF(words)) || is_fixed_point_type(word);
}

static bool is_solcs_keyword(const char *word) {
    static const char *const words[] = {
        "_",      "alias",      "apply", "auto",     "copyof",  "define",  "fallback", "gwei",
        "hex",    "implements", "macro", "mutable",  "partial", "promise", "receive",  "reference",
        "sealed", "sizeof",     "super", "supports", "this",    "typedef", "unicode"};
    return word_is_among(word, words, COUNT_OF(words));
}

/* solc takes a function named `receive`, and a relay puts its name in a string. */
static bool is_harmless_there(const Linter *linter, const Token *token) {
    if (token_is(token, "_")) {
        const SynDeclaration *around = declaration_from(linter, token->at);
        return around && around->kind == SYN_MODIFIER && token[1].kind == TOKEN_SEMICOLON;
    }
    TokenKind before = token[-1].kind;
    bool follows_target = (token_is_word(before) && before <= TOKEN_ELEMENTARY) ||
                          before == TOKEN_NUMBER || before == TOKEN_CLOSE_PAREN ||
                          before == TOKEN_CLOSE_BRACKET;
    return (token_is(token, "receive") || token_is(token, "fallback")) &&
           token[1].kind == TOKEN_OPEN_PAREN && (before == TOKEN_FUNCTION || follows_target);
}

/* One rename mends every use of a word, so only the first is reported. */
static void lint_word(Linter *linter, const Token *token, bool *reported) {
    const char *word = token->name->text;
    bool is_scope =
        token[-1].kind == TOKEN_AT &&
        (token_is(token, "global") || token_is(token, "local") || token_is(token, "locals"));
    if (*reported || is_scope || (token_is(token, "relay") && token[1].kind == TOKEN_AT)) {
        return;
    }
    if (is_transpilers_keyword(word) ||
        (is_solcs_keyword(word) && !is_harmless_there(linter, token) &&
         !is_left_out(linter, token->at))) {
        lint_unparsed(linter, token->at, "the toolchain reserves the word '%s': use another name",
                      word);
        *reported = true;
    }
}

static bool is_unit(const Token *token) {
    static const char *const units[] = {"wei",     "gwei",  "ether", "seconds",
                                        "minutes", "hours", "days",  "weeks"};
    return token->kind == TOKEN_IDENTIFIER && token[-1].kind == TOKEN_NUMBER &&
           word_is_among(token->name->text, units, COUNT_OF(units));
}

static void lint_unit(Linter *linter, const Token *unit) {
    if (token_is(unit, "gwei") || !is_left_out(linter, unit->at)) {
        lint_unparsed(linter, unit->at,
                      "the toolchain cannot build a number with a unit, such as '%s': write the "
                      "product, as in 3 * 86400 for 3 days",
                      unit->name->text);
    }
}

/* Not so in `@address payable`, which is a scope and a mutability. */
static bool ends_payable_address(const Token *payable) {
    return payable[-1].kind == TOKEN_ELEMENTARY && payable[-2].kind != TOKEN_AT;
}

static void lint_scope(Linter *linter, const Token *at) {
    TokenKind before = at[-1].kind;
    if (token_is(at - 1, "relay")) {
        return;
    }
    if (token_is(at + 1, "engine")) {
        lint_unparsed(linter, at[1].at, "the toolchain does not know @engine: write @local");
    }
    if (before != TOKEN_CLOSE_PAREN && before != TOKEN_CLOSE_BRACKET &&
        before != TOKEN_IDENTIFIER && before != TOKEN_ELEMENTARY &&
        !(before == TOKEN_PAYABLE && ends_payable_address(at - 1))) {
        lint_unparsed(linter, at->at,
                      "the toolchain takes a scope only straight after a variable's type or a "
                      "function's parameters: write 'uint @address public x' and 'f() @address "
                      "public'");
    }
}

static void lint_mapping(Linter *linter, const Token *mapping) {
    const Token *key = mapping + 2;
    const Token *last = token_closing(mapping + 1) - 1;
    if (key->kind == TOKEN_IDENTIFIER) {
        lint_unparsed(linter, key->at,
                      "the toolchain takes no enum as a mapping's key: make the key a uint8, and "
                      "convert");
        key += key[1].kind == TOKEN_DOT ? 2 : 0;
    }
    bool names_value = last->kind == TOKEN_IDENTIFIER && last[-1].kind != TOKEN_ARROW &&
                       last[-1].kind != TOKEN_DOT;
    if (key[1].kind == TOKEN_IDENTIFIER || names_value) {
        lint_unparsed(linter, names_value ? last->at : key[1].at,
                      "the toolchain takes no name for a mapping's key or value: leave it out");
    }
}

static bool token_has(const Linter *linter, const Token *token, char character) {
    return memchr(linter->text + token->at, character, token->end - token->at) != NULL;
}

static void lint_string(Linter *linter, const Token *token) {
    if (token[-1].kind == token->kind) {
        lint_unparsed(linter, token->at,
                      "the toolchain does not join strings that follow each other: write one");
    } else if (linter->text[token->at] == 'u') {
        lint_unparsed(linter, token->at,
                      "the toolchain does not know unicode\"...\": write a plain string with "
                      "escapes, such as \\u00e9");
    } else if (token->kind == TOKEN_HEX_STRING && token_has(linter, token, '_')) {
        lint_unparsed(linter, token->at,
                      "the toolchain takes no underscore in a hex string: leave it out");
    }
}

static void lint_payable(Linter *linter, const Token *token) {
    if (token[1].kind == TOKEN_OPEN_PAREN) {
        lint_unparsed(linter, token->at,
                      "the toolchain does not know payable(...): use the plain address");
    } else if (ends_payable_address(token)) {
        lint_report(linter, LINT_REJECTS, token->at,
                    "the toolchain runs 'address payable' together into one word: write address");
    }
}

/* A letter of an address is a capital where the hash of the small digits has a digit from 8 up. */
static void lint_checksum(Linter *linter, const Token *token) {
    enum { DIGITS = 40 };
    char written[DIGITS + 1] = {0};
    char digits[DIGITS + 1] = {0};
    size_t count = 0;
    for (Position at = token->at + 2; at < token->end && count <= DIGITS; at++) {
        if (linter->text[at] != '_') {
            written[count] = linter->text[at];
            digits[count++] = (char)tolower((unsigned char)linter->text[at]);
        }
    }
    if (count != DIGITS) {
        return;
    }
    Word hash = hash_bytes(HASH_KECCAK256, (Packed){(const uint8_t *)digits, DIGITS});
    for (unsigned i = 0; i < DIGITS; i++) {
        if (word_shift_right(hash, 255 - 4 * i).limb[0] & 1) {
            digits[i] = (char)toupper((unsigned char)digits[i]);
        }
    }
    if (strcmp(digits, written) != 0) {
        lint_report(linter, LINT_REJECTS, token->at,
                    "solc refuses an address whose capitals are not its checksum: write 0x%s",
                    digits);
    }
}

/* Past three numbers with dots between, or else NULL. */
static const char *after_full_version(const char *text) {
    for (int part = 0; part < 3; part++) {
        if ((part > 0 && *text++ != '.') || !is_digit(*text)) {
            return NULL;
        }
        text += strspn(text, "0123456789");
    }
    return text;
}

/* Its grammar has one or two comparisons with a full version, or else what reads as arithmetic. */
static bool is_transpilers_range(const char *range) {
    static const char blanks[] = " \t\n";
    range += strspn(range, blanks);
    const char *rest = range;
    for (int comparison = 0; comparison < 2 && rest && *rest; comparison++) {
        rest += strspn(rest, "^~<>=");
        rest = after_full_version(rest + strspn(rest, blanks));
        rest = rest ? rest + strspn(rest, blanks) : NULL;
    }
    range += *range == '~';
    return rest ? !*rest : !range[strspn(range, "0123456789.xX \t\n")];
}

static void lint_pragma(Linter *linter, const Token *token) {
    const char *text = arena_text(linter->arena, linter->text + token->at, token->end - token->at);
    const char *range = strstr(text, "solidity");
    if (!range || strchr(text, '/')) {
        return;
    }
    range += strlen("solidity");
    if (!is_transpilers_range(range)) {
        lint_unparsed(linter, token->at,
                      "the toolchain takes only one or two comparisons with a full version: write "
                      "^0.8.0, or >=0.8.0 <0.9.0");
    } else if (!version_range_admits(range, SOLC_PATCH)) {
        lint_unparsed(linter, token->at,
                      "the toolchain compiles with solc 0.8.19, which this pragma rules out: write "
                      "^0.8.0");
    }
}

static void lint_keyword(Linter *linter, const Token *token) {
    if (token->kind == TOKEN_RETURNS && token[1].kind != TOKEN_OPEN_PAREN) {
        lint_unparsed(linter, token->at,
                      "the toolchain needs parentheses after 'returns': write 'returns (uint)', or "
                      "leave the word out");
    } else if (token->kind == TOKEN_UNCHECKED) {
        lint_unparsed(
            linter, token->at,
            "the toolchain does not know 'unchecked': compute in a wider type and convert "
            "back, which wraps too");
    } else if (token->kind == TOKEN_MAPPING) {
        lint_mapping(linter, token);
    } else if (token->kind == TOKEN_PAYABLE) {
        lint_payable(linter, token);
    }
}

static void lint_token(Linter *linter, const Token *token, bool *reported) {
    if (is_unit(token)) {
        lint_unit(linter, token);
    } else if (token->kind == TOKEN_IDENTIFIER) {
        lint_word(linter, token, &reported[token->name->id]);
    } else if (token_is_word(token->kind)) {
        lint_keyword(linter, token);
    } else if (token->kind == TOKEN_AT) {
        lint_scope(linter, token);
    } else if (token->kind == TOKEN_STRING || token->kind == TOKEN_HEX_STRING) {
        lint_string(linter, token);
    } else if (token->kind == TOKEN_ASSIGN && linter->text[token->at] == ':') {
        lint_unparsed(linter, token->at, "the toolchain does not know ':=': write '='");
    } else if (token->kind == TOKEN_NUMBER && token_has(linter, token, 'x')) {
        lint_checksum(linter, token);
    } else if (token->kind == TOKEN_NUMBER && token_has(linter, token, '-')) {
        lint_unparsed(linter, token->at,
                      "the toolchain takes no negative exponent: write the number out");
    }
}

void lint_tokens(Linter *linter) {
    bool *reported = arena_allocate(linter->arena, linter->tokens.name_count, sizeof *reported);
    const Token *first = linter->tokens.list.items;
    for (const Token *token = first; !token_is_last(token); token++) {
        if (token->kind == TOKEN_PRAGMA) {
            lint_pragma(linter, token);
        } else if (token > first) { /* a first token has no neighbour, and no rule of its own */
            lint_token(linter, token, reported);
        }
    }
}
