#include "checker/report/escape.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "lang/base/utf8.h"

static void add_cleaned(Text *out, const char *text, bool keep_layout) {
    for (size_t left = strlen(text); left > 0;) {
        uint32_t character = REPLACEMENT_CHARACTER;
        size_t size = utf8_decode(text, left, &character);
        size += size == 0;
        if (character == '\n' || character == '\t') {
            text_append(out, keep_layout ? text : " ", 1);
        } else if (character == 0xfffe || character == 0xffff) {
            text_add(out, "\xef\xbf\xbd");
        } else {
            utf8_append_printable(out, text, size);
        }
        text += size;
        left -= size;
    }
}

void escape_line(Text *out, const char *text) {
    add_cleaned(out, text, false);
}

void escape_lines(Text *out, const char *text) {
    add_cleaned(out, text, true);
}

static void add_with_references(Text *out, const char *text, const char *special) {
    while (*text) {
        size_t plain = strcspn(text, special);
        text_append(out, text, plain);
        text += plain;
        const char *name = *text == '<' ? "lt" : *text == '>' ? "gt" : *text == '&' ? "amp" : NULL;
        if (name) {
            text_format(out, "&%s;", name);
        } else if (*text) {
            text_format(out, "&#%d;", *text);
        }
        text += *text != '\0';
    }
}

void escape_markup(Text *out, const char *text) {
    Text clean = {0};
    escape_lines(&clean, text);
    add_with_references(out, text_string(&clean), "<>&\"");
    text_free(&clean);
}

/* Renderers disagree on backticks, bars and backslashes in code, so such text goes in an HTML
 * element instead, with nothing left in it that Markdown gives a meaning. */
static const char MARKDOWN_SPECIAL[] = "<>&`|\\*_~[]!#$:@";

void escape_code(Text *out, const char *text) {
    Text clean = {0};
    escape_line(&clean, text);
    if (strpbrk(text, "<`|\\")) {
        text_add(out, "<code>");
        add_with_references(out, text_string(&clean), MARKDOWN_SPECIAL);
        text_add(out, "</code>");
    } else if (clean.count) {
        text_format(out, "`%s`", clean.items);
    }
    text_free(&clean);
}

void escape_code_block(Text *out, const char *text) {
    Text clean = {0};
    escape_lines(&clean, text);
    text_add(&clean, clean.count && clean.items[clean.count - 1] == '\n' ? "" : "\n");
    if (strpbrk(text, "<`")) {
        text_add(out, "<pre>\n");
        add_with_references(out, text_string(&clean), MARKDOWN_SPECIAL);
        text_add(out, "</pre>\n");
    } else {
        text_format(out, "```text\n%s```\n", text_string(&clean));
    }
    text_free(&clean);
}

void tidy_path(Text *out, const char *path) {
    VEC(size_t) starts = {0}; /* of the steps that a ".." would undo */
    size_t first = out->count;
    while (*path) {
        size_t length = strcspn(path, "/");
        bool up = length == 2 && strncmp(path, "..", 2) == 0;
        if (up && starts.count) {
            out->count = starts.items[--starts.count];
        } else if (length > (*path == '.')) {
            if (!up) {
                vec_push(&starts, out->count);
            }
            text_format(out, "%s%.*s", out->count > first ? "/" : "", (int)length, path);
        }
        path += length + (path[length] == '/');
    }
    text_add(out, out->count > first ? "" : ".");
    vec_free(&starts);
}

void escape_uri(Text *out, const char *path) {
    Text tidy = {0};
    tidy_path(&tidy, path);
    for (path = tidy.items; *path; path++) {
        unsigned char byte = (unsigned char)*path;
        if (isalnum(byte) || strchr("-._~/", byte)) {
            text_append(out, path, 1);
        } else {
            text_format(out, "%%%02X", byte);
        }
    }
    text_free(&tidy);
}

Grouped grouped(uint64_t count) {
    char digits[24];
    int length = snprintf(digits, sizeof digits, "%" PRIu64, count);
    Grouped result = {{0}};
    char *next = result.text;
    for (int i = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0) {
            *next++ = ',';
        }
        *next++ = digits[i];
    }
    return result;
}

static void emit_argument(Text *out, char kind, va_list *arguments) {
    if (kind == 'd') {
        text_format(out, "%d", va_arg(*arguments, int));
    } else if (kind == 'u') {
        text_format(out, "%" PRIu64, va_arg(*arguments, uint64_t));
    } else if (kind == 'g') {
        text_add(out, grouped(va_arg(*arguments, uint64_t)).text);
    } else if (kind == '%') {
        text_add(out, "%");
    } else {
        const char *text = va_arg(*arguments, const char *);
        (kind == 'm' ? escape_markup : kind == 'c' ? escape_code : text_add)(out, text);
    }
}

void emit(Text *out, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    for (const char *mark; (mark = strchr(format, '%')); format = mark + 2) {
        text_append(out, format, (size_t)(mark - format));
        emit_argument(out, mark[1], &arguments);
    }
    text_add(out, format);
    va_end(arguments);
}
