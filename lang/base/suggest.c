#include "lang/base/suggest.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_NAME = 64, MOST_EDITS = 3 };

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

static int folded(char letter) {
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

static bool alike(char a, char b) {
    return folded(a) == folded(b);
}

/* Insertions, deletions, replacements and swaps of neighbours. Case is free. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t rows[3][LONGEST_NAME + 1] = {{0}};
    for (size_t j = 0; j <= b_length; j++) {
        rows[0][j] = j;
    }
    for (size_t i = 1; i <= a_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        const size_t *two_above = rows[(i + 1) % 3];
        row[0] = i;
        for (size_t j = 1; j <= b_length; j++) {
            size_t replaced = above[j - 1] + !alike(a[i - 1], b[j - 1]);
            row[j] = least(replaced, least(above[j], row[j - 1]) + 1);
            if (i > 1 && j > 1 && alike(a[i - 1], b[j - 2]) && alike(a[i - 2], b[j - 1])) {
                row[j] = least(row[j], two_above[j - 2] + 1);
            }
        }
    }
    return rows[a_length % 3][b_length];
}

Suggestion suggestion_for(const char *written) {
    return (Suggestion){.written = written, .distance = SIZE_MAX};
}

void suggestion_offer(Suggestion *suggestion, const char *known) {
    if (!known || strcmp(known, suggestion->written) == 0) {
        return;
    }
    size_t written_length = strnlen(suggestion->written, LONGEST_NAME + 1);
    size_t known_length = strnlen(known, LONGEST_NAME + 1);
    size_t longer = written_length > known_length ? written_length : known_length;
    const char *written = suggestion->written;
    bool swapped = written_length == 2 && known_length == 2 && written[0] == known[1] &&
                   written[1] == known[0];
    size_t allowed = swapped ? 1 : least(longer / 3, MOST_EDITS);
    if (longer > LONGEST_NAME || longer - least(written_length, known_length) > allowed) {
        return;
    }
    size_t distance = edit_distance(written, written_length, known, known_length);
    /* Of two that are as close, such as `Phase` and `phase`, the first letter decides. */
    bool wins_tie = suggestion->best && distance == suggestion->distance && *known == *written &&
                    *suggestion->best != *written;
    if (distance <= allowed && (distance < suggestion->distance || wins_tie)) {
        suggestion->best = known;
        suggestion->distance = distance;
    }
}

void suggestion_offer_all(Suggestion *suggestion, const char *const *known, size_t count) {
    for (size_t i = 0; i < count; i++) {
        suggestion_offer(suggestion, known[i]);
    }
}

const char *suggestion_hint(Suggestion *suggestion) {
    if (!suggestion->best) {
        return "";
    }
    snprintf(suggestion->hint, sizeof suggestion->hint, "; did you mean '%s'?", suggestion->best);
    return suggestion->hint;
}
