/* What the rules tell a recorder. The rule files are compiled twice: each on its own, where all of
 * this vanishes, and together in recorded.c, where RECORDING is true. A step chooses one copy. */
#ifndef ORIGINAL_RECORDING_H
#define ORIGINAL_RECORDING_H

#include "lang/recorder.h"

/* RULE_LINKAGE marks a function that one rule file offers the others. */
#ifndef RECORDING
#define RECORDING false
#define RULE_LINKAGE extern
#endif

static inline void open_phrase(Recorder *recorder, Phrase phrase) {
    if (RECORDING) {
        recorder_open(recorder, phrase);
    }
}

/* Closes the innermost phrase with its words, if it `succeeded`, which is passed on. A failure
 * leaves its phrases open, for ABORT to end. */
static inline bool close_with(Recorder *recorder, bool succeeded, const Word *values,
                              size_t count) {
    if (RECORDING && succeeded) {
        recorder_close(recorder, values, count);
    }
    return succeeded;
}

static inline bool close_phrase(Recorder *recorder, bool succeeded) {
    return close_with(recorder, succeeded, NULL, 0);
}

#endif
