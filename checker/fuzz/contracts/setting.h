/* What a campaign is about, and what can be learnt from the contract's text. It never changes once
 * the search begins, so threads share it. */
#ifndef CHECKER_FUZZ_CONTRACTS_SETTING_H
#define CHECKER_FUZZ_CONTRACTS_SETTING_H

#include "checker/chain/schedule.h"
#include "checker/fuzz/contracts/senders.h"
#include "checker/fuzz/contracts/sequence.h"
#include "checker/fuzz/contracts/targets.h"

/* The constants of the contract and its properties, folded. Each list is without repeats. */
typedef struct {
    Words numbers, addresses, fixed_bytes;
    VEC(Packed) texts;
    VEC(const Type *) decoded; /* what each abi.decode yields; these may repeat */
    bool allocates;            /* the contract has a `new` */
    /* By the bytes of a type, less one, and then by whether it is signed: the contract computes
     * with it, and so may count elements with it. */
    bool counts_with[2][2];
} Constants;

typedef struct {
    Arena arena;
    Case base;              /* where every sequence starts: it ends settled, and expects nothing */
    bool draws_deployments; /* then a sequence has its own, and base's is only the first guess */
    const Properties *properties;
    Targets targets;
    Freedom freedom;
    VEC(const Function *) functions; /* those worth a call */
    Senders senders;
    Constants constants;
    bool reads_height; /* the contract or a property does */
} Setting;

/* False, with `error` set, for a bad property. Free the setting either way. */
bool setting_init(Setting *setting, const Case *subject, Freedom freedom, SenderRules rules,
                  Diagnostic *error);
void setting_free(Setting *setting);

void constants_collect(Constants *out, const Properties *properties);

/* With no moves, and base's deployment if they are drawn. */
static inline Sequence setting_empty_sequence(const Setting *setting) {
    return setting->draws_deployments ? (Sequence){.deployment.call = setting->base.deployment}
                                      : (Sequence){0};
}

/* Sorts them as unsigned numbers, and drops the repeats. */
void words_make_set(Words *words);

#endif
