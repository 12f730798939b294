/* What a campaign is about, and what can be learnt from the contract's text. It never changes once
 * the search begins, so threads share it. */
#ifndef CHECKER_FUZZ_CONTRACTS_SETTING_H
#define CHECKER_FUZZ_CONTRACTS_SETTING_H

#include "checker/chain/schedule.h"
#include "checker/properties/property.h"

/* The constants of the contract and its properties, folded. Each list is without repeats. */
typedef struct {
    Words numbers, addresses, fixed_bytes;
    VEC(Packed) texts;
    bool allocates; /* the contract has a `new` */
} Constants;

typedef struct {
    Arena arena;
    Case base; /* where every sequence starts: it ends settled, and expects nothing */
    const Properties *properties;
    Freedom freedom;
    VEC(const Function *) functions; /* those worth a call */
    Words senders;                   /* the deployer first */
    size_t usual_senders;            /* how many come before zero and the contract's constants */
    Constants constants;
    bool reads_height; /* the contract or a property does */
} Setting;

/* False, with `error` set, for a bad property. Free the setting either way. */
bool setting_init(Setting *setting, const Case *subject, Freedom freedom, Diagnostic *error);
void setting_free(Setting *setting);

void constants_collect(Constants *out, const Properties *properties);

/* A target is something that a sequence can break: a property, by its index; a theorem; or the rule
 * that every property has a value. */
static inline size_t target_of_theorem(const Setting *setting, Theorem theorem) {
    return setting->properties->count + theorem;
}

static inline size_t target_undefined(const Setting *setting) {
    return target_of_theorem(setting, THEOREM_COUNT);
}

static inline size_t target_count(const Setting *setting) {
    return target_undefined(setting) + 1;
}

/* Sorts them as unsigned numbers, and drops the repeats. */
void words_make_set(Words *words);

#endif
