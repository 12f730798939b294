#include "lang/base/text.h"

#include <stdio.h>
#include <string.h>

void text_append(Text *text, const char *bytes, size_t length) {
    vec_reserve(text, text->count + length + 1);
    if (length) {
        memcpy(text->items + text->count, bytes, length);
    }
    text->count += length;
    text->items[text->count] = '\0';
}

void text_add(Text *text, const char *string) {
    text_append(text, string, strlen(string));
}

void text_vformat(Text *text, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, arguments);
    if (length > 0) {
        vec_reserve(text, text->count + (size_t)length + 1);
        vsnprintf(text->items + text->count, (size_t)length + 1, format, again);
        text->count += (size_t)length;
    }
    va_end(again);
}

void text_format(Text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_vformat(text, format, arguments);
    va_end(arguments);
}

void text_clear(Text *text) {
    text->count = 0;
}

void text_free(Text *text) {
    vec_free(text);
}
