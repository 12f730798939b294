/* Why evaluation stops. A revert, a missing rule and a limit of ours are different things. */
#ifndef LANG_VALUE_FAULT_H
#define LANG_VALUE_FAULT_H

typedef enum { STATUS_OK, STATUS_REVERT, STATUS_STUCK, STATUS_LIMIT } Status;

typedef enum {
    FAULT_NONE,
    /* The transaction reverts. */
    FAULT_REQUIRE,
    FAULT_ASSERT,
    FAULT_REVERT,
    FAULT_NOT_PAYABLE,
    FAULT_BAD_ENCODING,
    FAULT_OVERFLOW, /* from here on, the reverts are panics */
    FAULT_DIVISION_BY_ZERO,
    FAULT_BAD_INDEX,
    FAULT_EMPTY_POP,
    FAULT_BAD_ENUM,
    FAULT_HUGE_ARRAY, /* `new` with a length of 2^64 or more, which Solidity also rejects */
    FAULT_CALL_DEPTH,
    FAULT_PASSES,
    /* No rule applies. */
    FAULT_STUCK,
    /* The checker gives up, and says nothing about the contract. */
    FAULT_MEMORY_LIMIT,
    FAULT_STEP_LIMIT,
    FAULT_WORK_LIMIT,
    FAULT_WRITE_LIMIT,
    FAULT_EVENT_LIMIT,
    FAULT_NESTING_LIMIT,
} Fault;

static inline Status fault_status(Fault fault) {
    if (fault == FAULT_NONE) {
        return STATUS_OK;
    }
    if (fault < FAULT_STUCK) {
        return STATUS_REVERT;
    }
    return fault == FAULT_STUCK ? STATUS_STUCK : STATUS_LIMIT;
}

const char *fault_describe(Fault fault); /* such as "division by zero" */
const char *status_name(Status status);  /* ok, revert, stuck or limit */

#endif
