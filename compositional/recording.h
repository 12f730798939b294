/* How the component rules tell a recorder what they do. The rules are compiled twice: as they
 * stand, where all of this vanishes, and by recorded.c, where it does not. */
#ifndef COMPOSITIONAL_RECORDING_H
#define COMPOSITIONAL_RECORDING_H

#include "lang/recorder.h"

#ifdef COMPOSITIONAL_RECORDED
enum { RECORDS = true };
#define INTERNAL static
#define FLATTEN /* in one unit it would inline every rule into every other, without end */
#else
enum { RECORDS = false };
#define INTERNAL extern
#define FLATTEN __attribute__((flatten))
#endif

static inline void open_phrase(const Environment *environment, Phrase phrase) {
    if (RECORDS) {
        recorder_open(environment->recorder, phrase);
    }
}

static inline void open_expression(const Environment *environment, const Expr *expression) {
    open_phrase(environment, (Phrase){PHRASE_EXPRESSION, .expression = expression});
}

/* Passes on whether the phrase concluded. One that did not stays open until the abort. */
static inline bool close_phrase(const Environment *environment, bool concluded, const Word *values,
                                size_t count) {
    if (RECORDS && concluded) {
        recorder_close(environment->recorder, values, count);
    }
    return concluded;
}

/* A rule outside a component that has no phrase inside it. These are few enough to ask each time.
 */
static inline void conclude_about(const Environment *environment, Phrase phrase, size_t rule) {
    environment->fired[rule]++;
    if (environment->recorder) {
        recorder_axiom(environment->recorder, phrase, rule);
    }
}

#endif
