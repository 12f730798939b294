/* A child process that answers over pipes, and that cannot outlive the thread that started it.
 * The program must ignore SIGPIPE. A zeroed Process is not running. */
#ifndef CHECKER_SOLVER_PROCESS_H
#define CHECKER_SOLVER_PROCESS_H

#include <stdatomic.h>
#include <stdbool.h>
#include <sys/types.h>

#include "lang/base/text.h"

typedef struct {
    pid_t id;
    int input, output;
} Process;

/* When a process that has not answered counts as stalled. Both look at its processor time, so a
 * busy machine stalls nothing. */
typedef struct {
    double idle_seconds; /* on the clock, in which it has not run at all */
    double busy_seconds; /* of its processor time */
} Patience;

typedef enum { EXCHANGE_DONE, EXCHANGE_DIED, EXCHANGE_STALLED, EXCHANGE_INTERRUPTED } Exchange;

/* Looks along PATH, unless the name has a slash. */
bool program_find(const char *name, Text *path);

bool process_start(Process *process, const char *path, char *const arguments[]);
void process_end(Process *process);

/* Writes the request, and reads until the reply ends with `last`, which is then cut off. Unless the
 * exchange is done, the process is ended. `stop` may be NULL. */
Exchange process_exchange(Process *process, const Text *request, const char *last,
                          Patience patience, const atomic_bool *stop, Text *reply);

#endif
