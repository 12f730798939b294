/* Takes a chain through its case's actions. */
#ifndef CHECKER_RUN_PLAY_H
#define CHECKER_RUN_PLAY_H

#include "checker/chain/chain.h"

/* Takes a script's stopwatch and log lines, each without its line end. */
typedef void ScriptLog(const char *line);

/* Then lets it settle, and makes the exact comparison. `log` may be NULL. */
void play_case(Chain *chain, const Schedule *schedule, ScriptLog *log);

/* The same, while a second chain, if not NULL, keeps pace on another thread. */
void play_in_tandem(Chain *chain, Chain *second, const Schedule *schedule, ScriptLog *log);

static inline Depth case_depth(const Case *subject, Depth least) {
    return subject->full ? DEPTH_FULL : least;
}

#endif
