#include "checker/report/fingerprint.h"

#include <string.h>

#include "lang/base/utf8.h"
#include "lang/syntax/lexer.h"

static Position position_of(const char *text, LineColumn place) {
    Position at = 0;
    for (unsigned line = 1; text[at] && line < place.line; at++) {
        line += text[at] == '\n';
    }
    for (unsigned column = 1; text[at] && text[at] != '\n' && column < place.column; column++) {
        do {
            at++;
        } while (utf8_is_continuation(text[at]));
    }
    return at;
}

static bool ends_statement(TokenKind kind) {
    return kind == TOKEN_END || kind == TOKEN_INVALID || kind == TOKEN_SEMICOLON ||
           kind == TOKEN_OPEN_BRACE || kind == TOKEN_CLOSE_BRACE;
}

static bool starts_function(TokenKind kind) {
    return kind == TOKEN_FUNCTION || kind == TOKEN_MODIFIER || kind == TOKEN_CONSTRUCTOR;
}

static void add_token(const char *text, const Token *token, Text *out) {
    text_format(out, " %.*s", (int)(token->end - token->at), text + token->at);
}

static bool are_same_statement(const char *text, const Token *a, const Token *b) {
    for (; !ends_statement(a->kind) && !ends_statement(b->kind); a++, b++) {
        if (a->end - a->at != b->end - b->at ||
            memcmp(text + a->at, text + b->at, a->end - a->at) != 0) {
            return false;
        }
    }
    return ends_statement(a->kind) && ends_statement(b->kind);
}

static void add_code(const char *text, const Token *head, const Token *code, Text *out) {
    for (const Token *token = head;
         !ends_statement(token->kind) && token->kind != TOKEN_CLOSE_PAREN; token++) {
        add_token(text, token, out);
    }
    text_add(out, "\n");
    for (const Token *token = code; !ends_statement(token->kind); token++) {
        add_token(text, token, out);
    }
    unsigned earlier = 0;
    for (const Token *token = head; token < code; token++) {
        earlier += are_same_statement(text, token, code);
    }
    text_format(out, "\n%u", earlier);
}

void fingerprint_code(const char *source, LineColumn place, Text *out) {
    Arena arena = {0};
    Diagnostic unused;
    const Source *contract = source_from_text(&arena, "", source, strlen(source));
    const char *text = contract->text;
    Position at = position_of(text, place);
    Tokens tokens = tokenize(&arena, contract, 0, (Position)contract->length, &unused);
    const Token *head = tokens.list.items;
    const Token *code = head;
    while (code->at < at && code + 1 < tokens.list.items + tokens.list.count) {
        code++;
        head = starts_function(code->kind) ? code : head;
    }
    if (code->at == at) {
        add_code(text, head, code, out);
    } else {
        text_append(out, text + at, strcspn(text + at, "\n"));
    }
    tokens_free(&tokens);
    arena_free(&arena);
}
