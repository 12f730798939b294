/* Which features a case has. */
#include "checker/fuzz/programs/generate/features.h"

enum { STUCK_FORMS_PERCENT = 20 };

/* In percent. The others share a rate that is drawn for each case. */
static const unsigned char fixed_rates[FEATURE_COUNT] = {
    [FEATURE_CORE] = 100,         [FEATURE_PAPER_SPELLING] = 60, [FEATURE_TOOLCHAIN_SPELLING] = 60,
    [FEATURE_ADDRESS_SCOPE] = 80, [FEATURE_ENGINE_SCOPE] = 65,   [FEATURE_GLOBAL_SCOPE] = 75,
    [FEATURE_KEY_SCOPES] = 25,    [FEATURE_RELAYS] = 80,         [FEATURE_CALLS] = 70,
    [FEATURE_TEMPORARIES] = 70,   [FEATURE_FAILURES] = 45,       [FEATURE_EXTREMES] = 15,
    [FEATURE_STRAIN] = 2,         [FEATURE_CONSTRUCTOR] = 15,    [FEATURE_REPAIRS] = 100,
    [FEATURE_SIMULTANEOUS] = 40,  [FEATURE_MANY_ENGINES] = 2,    [FEATURE_HIGH_BITS] = 12,
    [FEATURE_ENDLESS_LOOPS] = 2,  [FEATURE_INTERFERENCE] = 35,   [FEATURE_FORBIDDEN] = 9,
    [FEATURE_ENCODINGS] = 20,
};

static Features only(Feature feature) {
    return (Features)1 << feature;
}

/* Half the cases have what it takes for a listed repair to matter. */
static Features for_repairs(Random *random, Reading reading) {
    static const Feature needs[REPAIR_COUNT][4] = {
        [REPAIR_MULTISETS] = {FEATURE_RELAYS},
        [REPAIR_EMPTY_FRAMES] = {FEATURE_CALLS, FEATURE_SAME_NAMES},
        [REPAIR_CALLER_ARGUMENTS] = {FEATURE_CALLS, FEATURE_EFFECTS, FEATURE_ADDRESS_SCOPE,
                                     FEATURE_ENGINE_SCOPE},
        [REPAIR_BLOCK_SCOPE] = {FEATURE_TEMPORARIES, FEATURE_LOOPS},
        [REPAIR_GLOBAL_RELAY] = {FEATURE_GLOBAL_SCOPE},
        [REPAIR_OPERAND_EFFECTS] = {FEATURE_RELAYS, FEATURE_EFFECTS},
        [REPAIR_DISCARD] = {FEATURE_CALLS},
        [REPAIR_SHADOWING] = {FEATURE_SHADOWING}};
    Features features = 0;
    for (Repair repair = 0; repair < REPAIR_COUNT; repair++) {
        bool wanted = reading_has(reading, repair) && random_percent(random, 50);
        for (size_t i = 0; wanted && i < COUNT_OF(needs[repair]); i++) {
            features |= only(needs[repair][i]);
        }
    }
    return features;
}

static Features for_literal_reading(Random *random, Reading reading, Features features) {
    features |= for_repairs(random, reading);
    if (!reading_has(reading, REPAIR_SHADOWING) && !reading_has(reading, REPAIR_BLOCK_SCOPE)) {
        features &= ~only(FEATURE_SHADOWING);
    }
    if (!random_percent(random, STUCK_FORMS_PERCENT)) {
        features &= ~only(FEATURE_REPAIRS);
        features &=
            reading_has(reading, REPAIR_EMPTY_FRAMES) ? features : ~only(FEATURE_SAME_NAMES);
    }
    /* No user may call a global function, so there must be another kind, and a way from it. */
    if (!features_have(features, FEATURE_ENGINE_SCOPE)) {
        features |= only(FEATURE_ADDRESS_SCOPE);
    }
    if (features_have(features, FEATURE_GLOBAL_SCOPE)) {
        features |= only(FEATURE_RELAYS);
    }
    return features;
}

Features features_draw(Random *random, Reading reading) {
    static const unsigned shared_rates[] = {10, 30, 45, 60, 85};
    unsigned shared = shared_rates[random_below(random, COUNT_OF(shared_rates))];
    Features features = 0;
    for (Feature feature = 0; feature < FEATURE_COUNT; feature++) {
        if (random_percent(random, fixed_rates[feature] ? fixed_rates[feature] : shared)) {
            features |= only(feature);
        }
    }
    if (!(features & (only(FEATURE_ADDRESS_SCOPE) | only(FEATURE_ENGINE_SCOPE)))) {
        features |= only(FEATURE_GLOBAL_SCOPE);
    }
    if (features_have(features, FEATURE_HIGH_BITS)) {
        features |= only(FEATURE_MAPPINGS);
    }
    if (features_have(features, FEATURE_SIMULTANEOUS)) {
        features |= only(FEATURE_RELAYS) | only(FEATURE_LAMBDAS);
    }
    /* Endless loops run under a low bound, which the long ones would meet too. */
    if (features_have(features, FEATURE_ENDLESS_LOOPS)) {
        features = (features | only(FEATURE_LOOPS)) & ~only(FEATURE_STRAIN);
    }
    return reading == READING_REPAIRED ? features : for_literal_reading(random, reading, features);
}
