/* A second stack for the calling thread, so that a recursive function can pause. Each thread has
 * one, made on first use, and runs one piece of work on it at a time. */
#ifndef CHECKER_SYSTEM_FIBER_H
#define CHECKER_SYSTEM_FIBER_H

#include <stdbool.h>

typedef struct Fiber Fiber;

/* Nothing runs until the first resume. The work must be resumed to its end. */
Fiber *fiber_start(void (*work)(void *self), void *self);

/* Runs the work until it yields, which gives true, or has ended. */
bool fiber_resume(Fiber *fiber);
void fiber_yield(Fiber *fiber);

#endif
