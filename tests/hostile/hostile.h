/* Spells out large inputs, and runs the program on them under a cap on its address space. */
#ifndef TESTS_HOSTILE_HOSTILE_H
#define TESTS_HOSTILE_HOSTILE_H

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "lang/base/text.h"
#include "tests/support/shell.h"

/* A sanitizer reserves terabytes, and is slow. The cap on CPU time only tells a hang from an
 * answer. */
__attribute__((weak)) void __asan_init(void); // NOLINT: the sanitizer's name
#define CAPS (__asan_init ? "" : "ulimit -v 1048576; ulimit -t 40;")

/* In the pattern, `3 x#,` between backquotes stands for x0,x1,x2, */
static inline void write_pattern(const Shell *shell, const char *name, const char *pattern) {
    Text text = {0};
    while (*pattern) {
        size_t count = 1;
        bool repeated = *pattern == '`';
        if (repeated) {
            char *end = NULL;
            count = strtoul(pattern + 1, &end, 10);
            pattern = end + 1;
        }
        size_t length = strcspn(pattern, "`");
        for (size_t i = 0; i < count; i++) {
            for (size_t k = 0; k < length; k++) {
                size_t plain = strcspn(pattern + k, "#`");
                text_append(&text, pattern + k, plain);
                k += plain;
                if (k < length) {
                    text_format(&text, "%zu", i);
                }
            }
        }
        pattern += length + repeated;
    }
    shell_write(shell, name, text_string(&text));
    text_free(&text);
}

#endif
