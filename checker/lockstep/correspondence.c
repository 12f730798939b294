#include "checker/lockstep/correspondence.h"

#include "checker/lockstep/outcomes.h"
#include "checker/lockstep/violation.h"
#include "checker/lockstep/workings.h"
#include "checker/state/print.h"
#include "encdec/equality.h"
#include "encdec/invariant.h"
#include "encdec/relation.h"

#define ROUND_TRIP ((Sides){"at the start", "after the round trip"})

static void check_program_split(Lockstep *lockstep, Comparison *how) {
    if (!programs_split(lockstep->original, how)) {
        violate_by(lockstep, THEOREM_PROGRAM_SPLIT, "Prog is not gprefix(Prog) ; lsuffix(Prog)",
                   how, (Sides){"in Prog", "in its two parts"});
    }
}

static bool has_both_phases(const CompositionalConfig *config) {
    for (Component i = 1; program_head(&config->global.program) && i <= config->n; i++) {
        if (program_head(&config->engines[i - 1].program)) {
            return true;
        }
    }
    return false;
}

static void check_original_lemmas(Lockstep *lockstep, Comparison *how) {
    const CompositionalConfig *config = lockstep->compositional;
    count_check(lockstep, THEOREM_MEMPOOL_AGREEMENT,
                config->n > 1 && config->mempools[GLOBAL]->written > lockstep->step.before);
    if (!mempools_agree(lockstep->original, how)) {
        violate_by(lockstep, THEOREM_MEMPOOL_AGREEMENT, "the engines' global relays differ", how,
                   DUE_AND_FOUND);
    }
    count_check(lockstep, THEOREM_PROGRAM_SPLIT, has_both_phases(config));
    check_program_split(lockstep, how);
}

static void check_well_formed(Lockstep *lockstep, Comparison *how) {
    const char *claim = NULL;
    count_check(lockstep, THEOREM_WELL_FORMED,
                lockstep->step.component == GLOBAL || lockstep->step.label->count > 0);
    if (!wf_original(lockstep->original, how) ||
        !relays_in_place_original(lockstep->original, how)) {
        claim = "the original configuration is not well formed";
    } else if (!wf_compositional(lockstep->compositional, how) ||
               !relays_in_place_compositional(lockstep->compositional, how)) {
        claim = "the compositional configuration is not well formed";
    } else if (lockstep->workings->premise_failed) {
        violate(lockstep, THEOREM_WELL_FORMED, "the step's premise mu fails");
    }
    if (claim) {
        violate_by(lockstep, THEOREM_WELL_FORMED, claim, how, DUE_AND_FOUND);
    }
}

/* Dec(Enc(C°)) = C°. Dec refuses an image that is not well formed. */
static void check_original_round_trip(Lockstep *lockstep, Comparison *how) {
    Workings *workings = lockstep->workings;
    if (!dec(&workings->encoded.config, &workings->decoded_again, how)) {
        violate_by(lockstep, THEOREM_WELL_FORMED, "Enc(C°) is not well formed", how, DUE_AND_FOUND);
    } else if (!original_configs_equal(lockstep->original, &workings->decoded_again.config, how)) {
        violate_by(lockstep, THEOREM_INVERSE, "Dec(Enc(C°)) is not C°", how, ROUND_TRIP);
    }
}

/* Enc(Dec(C)) = C. Enc refuses an image that is not well formed. */
static void check_compositional_round_trip(Lockstep *lockstep, Comparison *how) {
    Workings *workings = lockstep->workings;
    if (!enc(&workings->decoded.config, &workings->encoded_again, how)) {
        violate_by(lockstep, THEOREM_WELL_FORMED, "Dec(C) is not well formed", how, DUE_AND_FOUND);
    } else if (!compositional_configs_equal(lockstep->compositional,
                                            &workings->encoded_again.config, how)) {
        violate_by(lockstep, THEOREM_INVERSE, "Enc(Dec(C)) is not C", how, ROUND_TRIP);
    }
}

__attribute__((noinline)) static bool violate_enabling(Lockstep *lockstep, Component c,
                                                       bool original, bool compositional) {
    Text who = {0};
    print_component(c, &who);
    if (original != compositional) {
        violate(lockstep, THEOREM_BISIMULATION, "%s can step %s only", text_string(&who),
                original ? BOTH_SEMANTICS.left : BOTH_SEMANTICS.right);
    } else {
        violate(lockstep, c == GLOBAL ? THEOREM_ISOLATION : THEOREM_LOCALITY,
                "%s %s step in either semantics, against the premises of rule %s",
                text_string(&who), original ? "can" : "cannot", c == GLOBAL ? "G" : "L");
    }
    text_free(&who);
    return false;
}

static inline bool enable_as_due(Lockstep *lockstep, Component c, bool due) {
    bool original = original_enabled(lockstep->original, c);
    bool compositional = compositional_enabled(lockstep->compositional, c);
    return MOSTLY(original == due && compositional == due) ||
           violate_enabling(lockstep, c, original, compositional);
}

/* Two interpreters that agreed to do nothing must not pass, so the programs have a say too. */
static bool same_steps(Lockstep *lockstep, const Comparison *how) {
    const CompositionalConfig *config = lockstep->compositional;
    bool local_phase = program_length(&config->global.program) == 0;
    bool same = enable_as_due(lockstep, GLOBAL, !local_phase);
    Engines engines = how->parts.programs;
    for (Component i = next_engine(engines, GLOBAL); same && i <= config->n;
         i = next_engine(engines, i)) {
        same = enable_as_due(lockstep, i,
                             local_phase && program_length(&config->engines[i - 1].program) > 0);
    }
    return same;
}

bool lockstep_same_steps(Lockstep *lockstep) {
    if (lockstep->options.pairs_only) {
        return true;
    }
    Comparison how;
    compare_touched(lockstep, NO_COMPONENT, NULL, &how);
    return same_steps(lockstep, &how);
}

static bool check_relation(Lockstep *lockstep, const char *claim, Comparison *how) {
    return related_at_boundary(lockstep->original, lockstep->compositional,
                               &lockstep->workings->encoded, how) ||
           violate_by(lockstep, THEOREM_BISIMULATION, claim, how, BOTH_SEMANTICS);
}

/* R_T, the steps enabled, and the round trips. */
static void check_images(Lockstep *lockstep, const char *claim, Comparison *how) {
    Workings *workings = lockstep->workings;
    bool encoded =
        check_relation(lockstep, claim, how) || enc_t(lockstep->original, &workings->encoded, how);
    same_steps(lockstep, how);

    /* The lemma speaks of well-formed configurations. Any other has been reported above. */
    if (encoded) {
        check_original_round_trip(lockstep, how);
    }
    if (dec_t(lockstep->compositional, &workings->decoded, how)) {
        check_compositional_round_trip(lockstep, how);
    } else if (lockstep_holds(lockstep)) {
        violate_by(lockstep, THEOREM_INVERSE, "Dec refuses C", how, DUE_AND_FOUND);
    }
}

void check_correspondence(Lockstep *lockstep, Comparison *how) {
    check_original_lemmas(lockstep, how);
    check_well_formed(lockstep, how);
    count_check(lockstep, THEOREM_BISIMULATION, true);
    const CompositionalConfig *config = lockstep->compositional;
    count_check(lockstep, THEOREM_INVERSE,
                program_head(&config->global.program) || config->mempools[GLOBAL]->txs.count > 0);
    check_outcomes(lockstep);
    check_images(lockstep, "R_T fails", how);
}

__attribute__((flatten)) bool lockstep_begin_block(Lockstep *lockstep) {
    if (lockstep->options.pairs_only) {
        return true;
    }
    Comparison how;
    compare_touched(lockstep, NO_COMPONENT, NULL, &how);
    check_program_split(lockstep, &how);
    check_images(lockstep, "R_T fails as the block begins", &how);
    return lockstep_holds(lockstep);
}

bool lockstep_compare_whole(Lockstep *lockstep) {
    Comparison how = {.extent = EXTENT_WHOLE};
    return lockstep->options.pairs_only ||
           check_relation(lockstep, "R_T fails on the whole configurations", &how);
}

bool lockstep_compare_mempool(Lockstep *lockstep, Component component) {
    if (lockstep->options.pairs_only) {
        return true;
    }
    Comparison how = {.extent = EXTENT_WHOLE};
    const Bag *bag = lockstep->compositional->mempools[component];
    const OriginalEngine *engines = lockstep->original->engines;
    bool equal = component == GLOBAL || compare_mempools(engines[component - 1].mempool.local, bag,
                                                         (Owners){component, component}, &how);
    for (Component i = 1; component == GLOBAL && equal && i <= lockstep->options.engines; i++) {
        equal = compare_mempools(engines[i - 1].mempool.global, bag, (Owners){i, i}, &how);
    }
    return equal || violate_by(lockstep, THEOREM_BISIMULATION, "R_T fails on the whole mempools",
                               &how, BOTH_SEMANTICS);
}
