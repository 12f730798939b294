#include "lang/base/diagnostic.h"

#include <stdio.h>
#include <string.h>

#include "lang/base/limits.h"
#include "lang/base/utf8.h"

enum { BYTES_BEFORE_CARET = 160 };

static const char ELLIPSIS[] = "...";

/* Keeps what fits, as valid UTF-8: a diagnostic also goes into JSON and XML. */
static void keep_printable(char *field, size_t size, const char *text) {
    Text printable = {0};
    utf8_append_printable(&printable, text, strnlen(text, size));
    const char *kept = text_string(&printable);
    bool cut = printable.count >= size;
    size_t length = cut ? size - sizeof ELLIPSIS : printable.count;
    while (utf8_is_continuation(kept[length])) {
        length--;
    }
    snprintf(field, size, "%.*s%s", (int)length, kept, cut ? ELLIPSIS : "");
    text_free(&printable);
}

__attribute__((format(printf, 3, 0))) static void begin(Diagnostic *out, const char *path,
                                                        const char *format, va_list arguments) {
    /* Built aside, since an argument may be the message that is being replaced. */
    Diagnostic made = {.line = 1, .column = 1};
    char message[sizeof made.message + UTF8_MAX_BYTES];
    vsnprintf(message, sizeof message, format, arguments);
    keep_printable(made.message, sizeof made.message, message);
    keep_printable(made.file, sizeof made.file, path);
    *out = made;
}

static void take_excerpt(Diagnostic *out, const Source *source, size_t at) {
    const char *text = source->text;
    size_t start = at;
    while (start > 0 && text[start - 1] != '\n' && at - start < BYTES_BEFORE_CARET) {
        start--;
    }
    while (start < at && utf8_is_continuation(text[start])) {
        start++;
    }
    size_t room = sizeof out->excerpt - 2 * sizeof ELLIPSIS;
    size_t end = at;
    while (end < source->length && text[end] != '\n' && end - start < room) {
        end++;
    }
    while (end > at && utf8_is_continuation(text[end])) {
        end--;
    }
    const char *before = start > 0 && text[start - 1] != '\n' ? ELLIPSIS : "";
    const char *after = end < source->length && text[end] != '\n' ? ELLIPSIS : "";
    snprintf(out->excerpt, sizeof out->excerpt, "%s%.*s%s", before, (int)(end - start),
             text + start, after);
    out->caret = (unsigned)(strlen(before) + at - start);
}

void vdiagnose(Diagnostic *out, const Source *source, Position at, const char *format,
               va_list arguments) {
    begin(out, source->path, format, arguments);
    LineColumn place = source_locate(source, at);
    out->line = place.line;
    out->column = place.column;
    out->host_line = source->host_line;
    take_excerpt(out, source, at < source->length ? at : source->length);
}

bool diagnose(Diagnostic *out, const Source *source, Position at, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vdiagnose(out, source, at, format, arguments);
    va_end(arguments);
    return false;
}

bool diagnose_file(Diagnostic *out, const char *path, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    begin(out, path, format, arguments);
    va_end(arguments);
    return false;
}

static bool comes_before(const Diagnostic *a, const Diagnostic *b) {
    return a->line < b->line || (a->line == b->line && a->column < b->column);
}

void diagnostics_add_error(Diagnostics *errors, const Diagnostic *error) {
    size_t place = errors->count;
    while (place > 0 && comes_before(error, &errors->items[place - 1])) {
        place--;
    }
    if (errors->count < MAX_ERRORS &&
        (place == 0 || comes_before(&errors->items[place - 1], error))) {
        vec_reserve(errors, errors->count + 1);
        memmove(&errors->items[place + 1], &errors->items[place],
                (errors->count++ - place) * sizeof *error);
        errors->items[place] = *error;
    }
}

Diagnostic diagnostics_link(Arena *arena, const Diagnostics *errors) {
    Diagnostic *linked = arena_copy(arena, errors->items, errors->count, sizeof *linked);
    for (size_t i = 0; i < errors->count; i++) {
        linked[i].next = i + 1 < errors->count ? &linked[i + 1] : NULL;
    }
    return linked[0];
}

bool diagnostic_append(Diagnostic *out, const char *hint) {
    Text message = {0};
    text_format(&message, "%s%s", out->message, hint);
    keep_printable(out->message, sizeof out->message, text_string(&message));
    text_free(&message);
    return false;
}

static void add_printable(Text *out, const char *text) {
    utf8_append_printable(out, text, strlen(text));
}

/* Tabs are repeated, so the caret is in place whatever the terminal's tab stops. */
static void add_caret(Text *out, const char *excerpt, size_t caret) {
    for (size_t at = 0; at < caret && excerpt[at];) {
        uint32_t character = REPLACEMENT_CHARACTER;
        size_t size = utf8_decode(excerpt + at, caret - at, &character);
        text_append(out, character == '\t' ? "\t" : "  ", utf8_width(character));
        at += size ? size : 1;
    }
    text_add(out, "^\n");
}

void diagnostic_render(const Diagnostic *diagnostic, const char *severity, Text *out) {
    add_printable(out, diagnostic->file);
    text_format(out, ":%u:%u: %s: ", diagnostic->line, diagnostic->column, severity);
    add_printable(out, diagnostic->message);
    text_add(out, "\n");
    if (diagnostic->excerpt[0]) {
        add_printable(out, diagnostic->excerpt);
        text_add(out, "\n");
        add_caret(out, diagnostic->excerpt, diagnostic->caret);
    }
}
