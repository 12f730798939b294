/* The code-level theorems. The original runs in a fiber, and stops after each statement until the
 * compositional semantics has run the same one, so Enc and Dec see two live configurations. */
#include "checker/lockstep/toll.h"
#include "checker/lockstep/violation.h"
#include "checker/lockstep/workings.h"
#include "checker/system/fiber.h"
#include "encdec/equality.h"
#include "encdec/invariant.h"
#include "encdec/progress.h"
#include "encdec/relation.h"

typedef struct {
    Lockstep *lockstep;
    const Observer *guest; /* the caller's; may be NULL */
    Fiber *fiber;
    Theorem theorem;
    const Stmt *reached; /* by the original; NULL once it has ended */
    Checkpoint since;    /* the end of the statement before */
    size_t sent;         /* of the label, by then */
    bool parted;         /* the two now run on to their ends, uncompared */
} Walk;

static void run_original(void *self) {
    Walk *walk = self;
    Lockstep *lockstep = walk->lockstep;
    original_step(lockstep->original, &lockstep->workings->original, lockstep->step.component,
                  &lockstep->workings->outcome);
    walk->reached = NULL;
}

static void original_after(void *self, const Stmt *statement) {
    Walk *walk = self;
    if (!walk->parted) {
        walk->reached = statement;
        fiber_yield(walk->fiber);
    }
}

static bool stacks_in_phase(const Lockstep *lockstep, Comparison *how) {
    const CompositionalConfig *config = lockstep->compositional;
    if (lockstep->step.component != GLOBAL) {
        return stack_unused(config->global.stack, GLOBAL, how);
    }
    for (Component i = 1; i <= config->n; i++) {
        if (!stack_unused(config->engines[i - 1].stack, i, how)) {
            return false;
        }
    }
    return stacks_agree(lockstep->original, how);
}

static bool related(const Lockstep *lockstep, Comparison *how) {
    const CompositionalConfig *config = lockstep->compositional;
    Component active = lockstep->step.component;
    Encoded *image = &lockstep->workings->encoded;
    return active == GLOBAL ? related_globally(&config->global, lockstep->original, image, how)
                            : related_locally(active, &config->engines[active - 1],
                                              lockstep->original, image, how);
}

static bool others_same(const Walk *walk, Comparison *how) {
    const Lockstep *lockstep = walk->lockstep;
    const Workings *workings = lockstep->workings;
    Component active = lockstep->step.component;
    return active == GLOBAL
               ? same_global(workings->original_then, lockstep->original, walk->since.original, how)
               : same_local(workings->original_then, lockstep->original, walk->since.original,
                            workings->original_programs, active, how);
}

/* The image of C° has been made. In C, G runs ahead of each G_i and the label has not been
 * received, so its stores and mempools are left to the checks above. */
static void check_images(Lockstep *lockstep, Theorem theorem, Comparison *how) {
    Workings *workings = lockstep->workings;
    const CompositionalConfig *config = lockstep->compositional;
    Sides round_trip = {"at the start", "after the round trip"};
    count_check(lockstep, THEOREM_INVERSE, true);
    if (!dec(&workings->encoded.config, &workings->decoded, how) ||
        !original_configs_equal(lockstep->original, &workings->decoded.config, how)) {
        violate_by(lockstep, THEOREM_INVERSE, "Dec(Enc(C°)) is not C°", how, round_trip);
    }
    how->parts = (Parts){.stores = NO_ENGINES, .mempools = NO_ENGINES, .skips_globals = true};
    if (!compositional_configs_equal(&workings->encoded.config, config, how)) {
        violate_by(lockstep, theorem, "Enc(C°) is not C", how, BOTH_SEMANTICS);
    }
    if (!dec(config, &workings->decoded, how) ||
        !original_configs_equal(lockstep->original, &workings->decoded.config, how)) {
        violate_by(lockstep, theorem, "Dec(C) is not C°", how, (Sides){"in C°", "in Dec(C)"});
    } else if (!enc(&workings->decoded.config, &workings->encoded_again, how) ||
               !compositional_configs_equal(config, &workings->encoded_again.config, how)) {
        violate_by(lockstep, THEOREM_INVERSE, "Enc(Dec(C)) is not C", how, round_trip);
    }
}

static void check_statement(Walk *walk) {
    Lockstep *lockstep = walk->lockstep;
    Workings *workings = lockstep->workings;
    const Label *label = lockstep->step.label;
    Comparison how = {.extent = workings->extent};
    Arrivals sent = {label->items, label->count, reading_merges(lockstep->options.reading)};
    if (lockstep->options.depth != DEPTH_FULL) { /* whose copies are of the transaction's start */
        sent.count = label->count > walk->sent ? label->count - walk->sent : 0;
        sent.items = sent.count ? label->items + walk->sent : NULL;
        how.parts =
            touched_parts(&workings->touched, lockstep, NO_COMPONENT, sent.items, sent.count);
        how.parts.programs = NULL;
        how.parts.skips_stacks = false;
    }

    count_check(lockstep, THEOREM_STACK_AGREEMENT, true);
    if (!stacks_in_phase(lockstep, &how)) {
        violate_by(lockstep, THEOREM_STACK_AGREEMENT, "the stacks do not fit the phase", &how,
                   (Sides){"in fact", "by the lemma"});
    }
    if (!others_same(walk, &how)) {
        violate_by(lockstep, walk->theorem, "Same° fails", &how, DUE_AND_FOUND);
    } else if (!mem_diff(workings->original_then, lockstep->original, walk->since.original, &sent,
                         &how)) {
        violate_by(lockstep, walk->theorem, "MemDiff° fails", &how,
                   (Sides){"by the compositional label", BOTH_SEMANTICS.left});
    } else if (!related(lockstep, &how)) {
        violate_by(lockstep, walk->theorem,
                   walk->theorem == THEOREM_CODE_GLOBAL ? "R_g fails" : "R_l fails", &how,
                   BOTH_SEMANTICS);
    } else if (lockstep_holds(lockstep)) {
        check_images(lockstep, walk->theorem, &how);
    }
}

/* What the two statements touched is all that can differ, since the check before them passed. */
static void check_since_last(Walk *walk) {
    Lockstep *lockstep = walk->lockstep;
    Journal *original = lockstep->original->journal;
    Journal *compositional = lockstep->compositional->journal;
    original->base = walk->since.original;
    compositional->base = walk->since.compositional;
    check_statement(walk);
    original->base = lockstep->workings->before.original;
    compositional->base = lockstep->workings->before.compositional;
    walk->since = (Checkpoint){journal_mark(original), journal_mark(compositional)};
    walk->sent = lockstep->step.label->count;
}

static void part_at(Walk *walk, const Stmt *statement) {
    Lockstep *lockstep = walk->lockstep;
    walk->parted = true;
    for (size_t i = 0; i < lockstep->violations.count; i++) {
        lockstep->violations.items[i].placed = true;
        lockstep->violations.items[i].at = statement->at;
    }
}

static void compositional_after(void *self, const Stmt *statement) {
    Walk *walk = self;
    if (walk->guest && walk->guest->after) {
        walk->guest->after(walk->guest->self, statement);
    }
    if (walk->parted || !toll_statement(walk->lockstep)) {
        walk->parted = true;
        return;
    }
    fiber_resume(walk->fiber);
    count_check(walk->lockstep, walk->theorem, true);
    if (walk->reached == statement) {
        check_since_last(walk);
    } else {
        violate(walk->lockstep, walk->theorem,
                "the compositional semantics completes this statement, but the original %s",
                walk->reached ? "completes another" : "ends the transaction");
    }
    if (!lockstep_holds(walk->lockstep)) {
        part_at(walk, statement);
    }
}

static void pass_before(void *self, const Stmt *statement) {
    const Observer *guest = ((Walk *)self)->guest;
    guest->before(guest->self, statement);
}

static void pass_branch(void *self, unsigned branch, bool condition) {
    const Observer *guest = ((Walk *)self)->guest;
    guest->branch(guest->self, branch, condition);
}

static void pass_compare(void *self, const Expr *comparison, const Word *left, const Word *right) {
    const Observer *guest = ((Walk *)self)->guest;
    guest->compare(guest->self, comparison, left, right);
}

static void pass_hash(void *self, const Word *digest) {
    const Observer *guest = ((Walk *)self)->guest;
    guest->hash(guest->self, digest);
}

static void finish_original(Walk *walk) {
    while (fiber_resume(walk->fiber)) {
        violate(walk->lockstep, walk->theorem,
                "the original semantics completes this statement, but the compositional ends the "
                "transaction");
        part_at(walk, walk->reached);
    }
}

void step_execute_by_statement(Lockstep *lockstep) {
    Workings *workings = lockstep->workings;
    Component component = lockstep->step.component;
    const Observer *guest = lockstep->options.observer;
    Walk walk = {.lockstep = lockstep,
                 .guest = guest,
                 .theorem = component == GLOBAL ? THEOREM_CODE_GLOBAL : THEOREM_CODE_LOCAL,
                 .since = workings->before};
    for (Component i = 1; i <= lockstep->options.engines; i++) {
        workings->original_programs[i - 1] = lockstep->original->engines[i - 1].program;
    }
    Observer original = {.self = &walk, .after = original_after};
    Observer compositional = {.self = &walk,
                              .before = guest && guest->before ? pass_before : NULL,
                              .after = compositional_after,
                              .branch = guest && guest->branch ? pass_branch : NULL,
                              .compare = guest && guest->compare ? pass_compare : NULL,
                              .hash = guest && guest->hash ? pass_hash : NULL};
    workings->original.observer = &original;
    workings->compositional.observer = &compositional;
    toll_transaction(lockstep);
    walk.fiber = fiber_start(run_original, &walk);
    workings->premise_failed = !compositional_step(
        lockstep->compositional, &workings->compositional, component, &workings->transition);
    finish_original(&walk);
    workings->original.observer = workings->compositional.observer = NULL;
}
