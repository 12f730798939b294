/* A growing string. A zeroed Text is empty. */
#ifndef LANG_BASE_TEXT_H
#define LANG_BASE_TEXT_H

#include <stdarg.h>

#include "lang/base/vec.h"

typedef VEC(char) Text;

void text_append(Text *text, const char *bytes, size_t length);
void text_add(Text *text, const char *string);
void text_format(Text *text, const char *format, ...) __attribute__((format(printf, 2, 3)));
void text_vformat(Text *text, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));
void text_clear(Text *text);
void text_free(Text *text);

/* Terminated, and valid until the text next changes. */
static inline const char *text_string(const Text *text) {
    return text->count ? text->items : "";
}

#endif
