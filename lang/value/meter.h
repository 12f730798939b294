/* What one transaction has spent. A zeroed Meter has spent nothing. */
#ifndef LANG_VALUE_METER_H
#define LANG_VALUE_METER_H

#include <stddef.h>

#include "lang/base/limits.h"
#include "lang/value/fault.h"

typedef struct {
    unsigned passes, depth, nesting;
    size_t work, writes;
} Meter;

/* Just before each pass through a loop's body. */
static inline Fault meter_pass(Meter *meter) {
    return ++meter->passes > MAX_PASSES ? FAULT_PASSES : FAULT_NONE;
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

/* For each cell written, and each mempool that a relay is for. */
static inline Fault meter_write(Meter *meter) {
    return ++meter->writes > MAX_WRITES ? FAULT_WORK_LIMIT : FAULT_NONE;
}

#endif
