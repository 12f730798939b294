/* What one transaction has spent. A zeroed Meter has spent nothing. */
#ifndef LANG_VALUE_METER_H
#define LANG_VALUE_METER_H

#include <stddef.h>

#include "lang/base/limits.h"
#include "lang/value/fault.h"

typedef struct {
    unsigned passes, depth, nesting;
    size_t steps, work, writes;
    /* A global transaction's frames and memory are on n stacks in one semantics, and its writes in
     * n stores in the other. So both set this to n - 1, and it pays for the copies. */
    unsigned mirrors;
} Meter;

static inline size_t meter_copies(const Meter *meter) {
    return (size_t)meter->mirrors + 1;
}

/* Little of a joint step is done on each stack. */
static inline size_t meter_steps(const Meter *meter) {
    enum { STACKS_IN_A_STEP = 8 };
    return meter->steps * (1 + meter->mirrors / STACKS_IN_A_STEP);
}

/* Before each statement, and each test of a loop's condition, with Stmt.weight. Only a pass can
 * repeat a statement, so that is where the sum is judged. */
static inline void meter_step(Meter *meter, unsigned weight) {
    meter->steps += weight;
}

/* Just before each pass through a loop's body. */
static inline Fault meter_pass(Meter *meter) {
    if (++meter->passes > MAX_PASSES) {
        return FAULT_PASSES;
    }
    return meter_steps(meter) > MAX_STEPS ? FAULT_STEP_LIMIT : FAULT_NONE;
}

/* Just before a frame is pushed, with Function.nesting. A transaction's own frame has depth 1 and
 * is not counted as a call. */
static inline Fault meter_enter(Meter *meter, unsigned nesting) {
    if (++meter->depth > MAX_CALL_DEPTH) {
        return FAULT_CALL_DEPTH;
    }
    meter->nesting += nesting;
    if (meter->nesting > MAX_TOTAL_NESTING) {
        return FAULT_NESTING_LIMIT;
    }
    return meter->depth == 1 ? FAULT_NONE : meter_pass(meter);
}

static inline void meter_leave(Meter *meter, unsigned nesting) {
    meter->depth--;
    meter->nesting -= nesting;
}

/* For words copied, cleared or allocated. */
static inline Fault meter_work(Meter *meter, size_t words) {
    meter->work += words;
    return meter->work > MAX_WORK ? FAULT_WORK_LIMIT : FAULT_NONE;
}

/* For words allocated or copied on each stack. */
static inline Fault meter_stack_work(Meter *meter, size_t words) {
    return meter_work(meter, words * meter_copies(meter));
}

/* For cells written, and for the mempools that a relay goes into: all n, if it is global. */
static inline Fault meter_writes(Meter *meter, size_t count) {
    meter->writes += count;
    return meter->writes > MAX_WRITES ? FAULT_WRITE_LIMIT : FAULT_NONE;
}

static inline Fault meter_write(Meter *meter) {
    return meter_writes(meter, 1);
}

/* All that was spent, in about the time of one step. */
static inline size_t meter_effort(const Meter *meter) {
    enum { STEPS_IN_A_WRITE = 16 };
    return meter_steps(meter) + meter->work + meter->writes * STEPS_IN_A_WRITE;
}

#endif
