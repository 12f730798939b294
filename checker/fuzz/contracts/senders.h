/* Who sends the fuzzer's calls, and at which address they run. */
#ifndef CHECKER_FUZZ_CONTRACTS_SENDERS_H
#define CHECKER_FUZZ_CONTRACTS_SENDERS_H

#include <stdbool.h>

/* Which @address functions are also called at another address than the sender's. */
typedef enum {
    CALLERS_AS_WRITTEN, /* those that read both msg.sender and msg.scope */
    CALLERS_OWN,        /* none */
    CALLERS_ANY,        /* all */
} Callers;

/* What --zero-sends and --callers say. */
typedef struct {
    bool zero_sends;
    Callers callers;
} SenderRules;

#endif
