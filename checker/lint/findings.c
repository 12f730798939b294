#include "checker/lint/findings.h"

#include <string.h>

void collector_add(Collector *collector, LintKind kind, Position at, const char *format,
                   va_list arguments) {
    Text message = {0};
    text_vformat(&message, format, arguments);
    LintFinding finding = {.kind = kind,
                           .source = collector->source,
                           .at = at,
                           .message = arena_text(collector->arena, message.items, message.count)};
    vec_push(&collector->found, finding);
    text_free(&message);
}

static int by_place(const void *a, const void *b) {
    const LintFinding *left = *(const LintFinding *const *)a;
    const LintFinding *right = *(const LintFinding *const *)b;
    if (left->at != right->at) {
        return left->at < right->at ? -1 : 1;
    }
    if (left->kind != right->kind) {
        return left->kind < right->kind ? -1 : 1;
    }
    return (left > right) - (left < right);
}

static bool repeats(const LintFinding *earlier, const LintFinding *finding) {
    return earlier->at == finding->at && earlier->kind == finding->kind &&
           (finding->kind != LINT_WARNING || strcmp(earlier->message, finding->message) == 0);
}

LintFindings collector_finish(Collector *collector) {
    size_t total = collector->found.count;
    const LintFinding **order = arena_allocate(collector->arena, total, sizeof *order);
    for (size_t i = 0; i < total; i++) {
        order[i] = &collector->found.items[i];
    }
    qsort((void *)order, total, sizeof *order, by_place);
    LintFinding *kept = arena_allocate(collector->arena, total, sizeof *kept);
    size_t count = 0;
    for (size_t i = 0; i < total; i++) {
        if (count == 0 || !repeats(&kept[count - 1], order[i])) {
            kept[count++] = *order[i];
        }
    }
    vec_free(&collector->found);
    return (LintFindings){kept, count};
}

bool word_is_among(const char *word, const char *const *words, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (word[0] == words[i][0] && strcmp(word, words[i]) == 0) {
            return true;
        }
    }
    return false;
}

bool lint_is_allowed(const Properties *properties, const LintFinding *finding) {
    const Allowance *allowance = finding->kind == LINT_REJECTS ? &properties->toolchain_rejects
                                                               : &properties->toolchain_changes;
    bool allowed = allowance->everywhere;
    for (size_t i = 0; i < allowance->functions.count; i++) {
        const Function *listed = allowance->functions.items[i];
        allowed |=
            listed == finding->function || (finding->source == properties->contract->source &&
                                            function_holds(listed, finding->at));
    }
    for (size_t i = 0; i < allowance->variables.count; i++) {
        allowed |= allowance->variables.items[i] == finding->variable;
    }
    return allowed;
}
