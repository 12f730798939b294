/* An error or a warning about a place in the input. It owns nothing, so it can be copied. */
#ifndef LANG_BASE_DIAGNOSTIC_H
#define LANG_BASE_DIAGNOSTIC_H

#include "lang/base/source.h"
#include "lang/base/text.h"

typedef struct Diagnostic {
    char file[1024];
    unsigned line, column; /* 1 and 1 when the whole file is meant */
    unsigned host_line;    /* as in Source */
    char message[768];
    char excerpt[256]; /* the line, or the part of it around the column */
    unsigned caret;    /* the column's offset in `excerpt` */
    /* A further error in the same contract, or NULL. The arena given to compile() owns it. */
    struct Diagnostic *next;
} Diagnostic;

typedef VEC(Diagnostic) Diagnostics;

/* Ends a message about what is not supported. */
#define NOR_IN_TOOLCHAIN ". The Crystality toolchain cannot build it either"

/* Both return false, so that a caller can write `return diagnose(...)`. */
bool diagnose(Diagnostic *out, const Source *source, Position at, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
bool diagnose_file(Diagnostic *out, const char *path, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void vdiagnose(Diagnostic *out, const Source *source, Position at, const char *format,
               va_list arguments) __attribute__((format(printf, 4, 0)));

/* Unless its place has one already, or there are MAX_ERRORS. They are kept in the text's order. */
void diagnostics_add_error(Diagnostics *errors, const Diagnostic *error);

/* Gives the first, with the others linked behind it in the arena. There is at least one. */
Diagnostic diagnostics_link(Arena *arena, const Diagnostics *errors);

/* Adds a hint to the message. Returns false. */
bool diagnostic_append(Diagnostic *out, const char *hint);

/* `file:line:column: severity: message`, then the line and a caret. */
void diagnostic_render(const Diagnostic *diagnostic, const char *severity, Text *out);

#endif
