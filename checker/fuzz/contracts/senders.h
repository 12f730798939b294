/* Who sends the fuzzer's calls, and at which address they run. */
#ifndef CHECKER_FUZZ_CONTRACTS_SENDERS_H
#define CHECKER_FUZZ_CONTRACTS_SENDERS_H

#include "checker/properties/property.h"

struct Move;
struct Sequence;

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

typedef struct {
    SenderRules rules;
    const Properties *properties;
    /* The addresses worth trying, as senders and as arguments: first those of `usual`, from the
     * deployer on; then zero, the contract's constants, and those in the starting state. */
    Words known;
    size_t usual;
    bool *runs_elsewhere; /* by Function.index: it is also called at other addresses */
    bool *sees_sender;    /* likewise: it can tell one sender from another on the same engine */
} Senders;

void senders_init(Senders *senders, const Case *base, const Properties *properties,
                  SenderRules rules, const Words *constants);
void senders_add(Senders *senders, Word address);
void senders_free(Senders *senders);

/* Whether it may send to every function. */
bool sender_may_send(const Senders *senders, Word address);

/* Address zero, which nobody can sign for, stands in for a caller whom the contract never names,
 * such as an owner that is never set. It may call a function that nobody else gets to commit. */
bool move_is_stand_in(const Senders *senders, const struct Move *move);

/* Gives the calls that the rules forbid an ordinary sender, and runs them at it unless they may run
 * elsewhere. `stand_ins` is by Function.index; NULL allows none. */
void senders_conform(const Senders *senders, const bool *stand_ins, struct Sequence *sequence);

/* Whether it has a stand-in that these do not allow; with NULL, whether it has one at all. */
bool sequence_has_stand_in(const Senders *senders, const bool *allowed,
                           const struct Sequence *sequence);

#endif
