#include "lang/value/fault.h"

const char *fault_describe(Fault fault) {
    switch (fault) {
    case FAULT_NONE:
        break;
    case FAULT_REQUIRE:
        return "require failed";
    case FAULT_ASSERT:
        return "assert failed";
    case FAULT_REVERT:
        return "revert";
    case FAULT_NOT_PAYABLE:
        return "a value was sent to a function that is not payable";
    case FAULT_BAD_ENCODING:
        return "bad data for abi.decode";
    case FAULT_OVERFLOW:
        return "arithmetic overflow";
    case FAULT_DIVISION_BY_ZERO:
        return "division by zero";
    case FAULT_BAD_INDEX:
        return "index out of bounds";
    case FAULT_EMPTY_POP:
        return "pop from an empty array";
    case FAULT_BAD_ENUM:
        return "value outside the enum";
    case FAULT_HUGE_ARRAY:
        return "array too large to allocate";
    case FAULT_CALL_DEPTH:
        return "call depth exceeded";
    case FAULT_PASSES:
        return "too many loop passes and calls";
    case FAULT_STUCK:
        return "no rule applies";
    case FAULT_MEMORY_LIMIT:
        return "the limit on one transaction's memory was reached";
    case FAULT_STEP_LIMIT:
        return "the limit on one transaction's steps was reached";
    case FAULT_WORK_LIMIT:
        return "the limit on one transaction's copying was reached";
    case FAULT_WRITE_LIMIT:
        return "the limit on one transaction's writes and relays was reached";
    case FAULT_EVENT_LIMIT:
        return "the limit on one transaction's events was reached";
    case FAULT_NESTING_LIMIT:
        return "the limit on the nesting of values and calls was reached";
    }
    return "no fault";
}

const char *status_name(Status status) {
    switch (status) {
    case STATUS_OK:
        break;
    case STATUS_REVERT:
        return "revert";
    case STATUS_STUCK:
        return "stuck";
    case STATUS_LIMIT:
        return "limit";
    }
    return "ok";
}
