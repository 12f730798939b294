/* Threads with stacks deep enough for the parser and the interpreters. */
#ifndef CHECKER_SYSTEM_WORKERS_H
#define CHECKER_SYSTEM_WORKERS_H

#include <stdbool.h>
#include <stddef.h>

/* Calls `work` once for each item below `count`, taking them in rising order, and returns when all
 * are done. `worker` is below `jobs`, and no two calls with the same one overlap. The calling
 * thread is worker 0; where the system refuses more threads, fewer do the work. */
void workers_run(unsigned jobs, size_t count,
                 void (*work)(void *self, size_t item, unsigned worker), void *self);

/* Calls `work` on such a stack. */
void workers_run_deep(void (*work)(void *self), void *self);

bool workers_memory_is_capped(void);
unsigned workers_available(void); /* the cores that this process may use */

#endif
