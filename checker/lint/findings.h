/* Collects the findings of one file. */
#ifndef CHECKER_LINT_FINDINGS_H
#define CHECKER_LINT_FINDINGS_H

#include "checker/lint/lint.h"

typedef struct {
    Arena *arena;
    const Source *source;
    VEC(LintFinding) found;
} Collector;

void collector_add(Collector *collector, LintKind kind, Position at, const char *format,
                   va_list arguments) __attribute__((format(printf, 4, 0)));

/* Sorts them, and keeps the first that was added of each kind at each place. */
LintFindings collector_finish(Collector *collector);

bool word_is_among(const char *word, const char *const *words, size_t count);

#endif
