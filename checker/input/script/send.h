/* From one of a script's calls to the transactions that it stands for. */
#ifndef CHECKER_INPUT_SCRIPT_SEND_H
#define CHECKER_INPUT_SCRIPT_SEND_H

#include "checker/input/script/script.h"

typedef enum {
    SENDERS_NONE,  /* a global call */
    SENDERS_ALL,   /* one transaction from each */
    SENDERS_ANY,   /* from a random one */
    SENDERS_INTRA, /* likewise, with a second one of its engine as the first argument */
    SENDERS_CROSS, /* likewise, of another engine */
} SendersKind;

typedef struct {
    SendersKind kind;
    Position at;
    Numbers numbers;
    bool are_engines; /* written with `#`: address i stands for the engine that it lives on */
} Senders;

static inline uint64_t senders_each_round(const Senders *senders) {
    return senders->kind == SENDERS_ALL ? senders->numbers.count : 1;
}

/* The one sender, as Senders. The script owns it. */
Senders senders_of(Script *script, Position at, Word sender);

/* Sets the script's `sender` and `partner` for the transaction with this index in its round. */
void senders_draw(Script *script, const Senders *senders, uint64_t index);

typedef struct {
    const char *function;
    Position at;
    uint64_t rounds;
    Senders senders;
    const Term *arguments; /* a list or an object */
    bool for_each_user;    /* they hold `$@all$` */
} Send;

/* A call of a script, once its function is known. */
typedef struct {
    const Script *script;
    const Send *send;
    const Function *function;
    const Term *const *arguments; /* one for each parameter */
    bool has_sender;              /* the first is the sender, whom the script does not write */
} MatchedSend;

typedef struct SendObserver {
    void *self;
    void (*matched)(void *self, const MatchedSend *call);
} SendObserver;

/* Both return false with the lexer's error set. */
bool script_send(Script *script, const Send *send);
bool script_construct(Script *script, Word sender, const Term *arguments);

/* Fails early if `count` more of what has just cost this much would pass a limit. */
bool script_can_afford(Script *script, Position at, uint64_t count, size_t bytes);

/* Moves the drawer's packed values into the case. */
Packed script_keep(Script *script);

#endif
