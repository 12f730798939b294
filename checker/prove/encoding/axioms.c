#include "checker/prove/encoding/axioms.h"

#include "checker/prove/encoding/formula.h"
#include "checker/prove/encoding/triggers.h"

enum {
    ROUNDS = 3,
    MOST_TOTALS = 2000,
    MOST_ITEMS = 20,       /* at which one statement about all items is stated */
    MOST_ITEMS_ADDED = 12, /* in one sum, which compares each with each */

};

/* A statement about all items: a ghost's total in one world, or else a predicate. */
typedef struct {
    const Ghost *ghost;
    size_t predicate;
    World *world;
    SmtTerm total;
    Triggers triggers;
    TermSet items; /* so far */
} Quantifier;

typedef struct {
    Smt *smt;
    Worlds *worlds;
    const Predicates *predicates;
    Applications *assumed;
    TermSet seen, seen_for_items;
    SmtTerms selects;
    VEC(Quantifier *) quantifiers;
} Instantiation;

static Quantifier *add_quantifier(Instantiation *self, Quantifier draft) {
    Quantifier *quantifier = arena_copy(smt_arena(self->smt), &draft, 1, sizeof draft);
    vec_push(&self->quantifiers, quantifier);
    return quantifier;
}

/* Whatever reads block.shardorder is refused unless the engines are a power of two. */
static SmtTerm shard_order_axiom(const Vocabulary *vocabulary) {
    Smt *smt = vocabulary->smt;
    SmtTerm axiom = smt_bool(smt, false);
    for (unsigned order = 0; order <= MOST_ENGINE_BITS; order++) {
        SmtTerm is_so = smt_equal(smt, vocabulary->shard_order, smt_int(smt, order));
        SmtTerm engines = smt_equal(smt, vocabulary->engines, smt_power_of_two(smt, order));
        axiom = smt_or(smt, axiom, smt_and(smt, is_so, engines));
    }
    return axiom;
}

/* Finds the totals that a term reads and, if `for_items`, the items that it reads at. */
static void scan(Instantiation *self, SmtTerm term, bool for_items) {
    const Vocabulary *vocabulary = self->worlds->vocabulary;
    SmtTerms stack = {0};
    vec_push(&stack, term);
    while (stack.count) {
        SmtTerm part = stack.items[--stack.count];
        bool is_new = term_set_add(&self->seen, part);
        if (!(for_items ? term_set_add(&self->seen_for_items, part) : is_new)) {
            continue;
        }
        for (unsigned i = 0; part->kind != SMT_LAMBDA && i < part->count; i++) {
            vec_push(&stack, part->operands[i]);
        }
        if (for_items && part->kind == SMT_SELECT) {
            vec_push(&self->selects, part);
        }
        Quantifier draft = {.total = part};
        if (!is_new || !term_is_scalar(part)) {
            continue;
        }
        if (part == vocabulary->shard_order) {
            vec_push(&self->worlds->constraints, shard_order_axiom(vocabulary));
        } else if (term_root(part) == vocabulary->engine_of) {
            vec_push(&self->worlds->constraints, smt_at_most(self->smt, part, vocabulary->engines));
        } else if (self->quantifiers.count < MOST_TOTALS &&
                   worlds_find_ghost(self->worlds, term_root(part), &draft.ghost, &draft.world)) {
            add_quantifier(self, draft);
        }
    }
    vec_free(&stack);
}

static void state(Instantiation *self, SmtTerm guard, SmtTerm axiom, bool for_items) {
    vec_push(&self->worlds->constraints, smt_implies(self->smt, guard, axiom));
    scan(self, axiom, for_items);
}

/* A world that is NULL has no items. */
static SmtTerm contribution(const Instantiation *self, const Quantifier *total, World *world,
                            SmtTerm item) {
    const Ghost *ghost = total->ghost;
    return world ? ghost_term(self->worlds, ghost, world, total->total, ghost->contribution, item)
                 : smt_int(self->smt, 0);
}

static SmtTerm is_none_of(Smt *smt, SmtTerm item, const SmtTerm *others, size_t count) {
    SmtTerm differs = smt_bool(smt, true);
    for (size_t i = 0; i < count; i++) {
        differs = smt_and(smt, differs, smt_not(smt, smt_equal(smt, item, others[i])));
    }
    return differs;
}

/* By how much these items contribute more than in the earlier world, each counted once. */
static SmtTerm gain(const Instantiation *self, const Quantifier *total, World *earlier,
                    const SmtTerms *items) {
    Smt *smt = self->smt;
    SmtTerm sum = smt_int(smt, 0);
    for (size_t i = 0; i < items->count; i++) {
        SmtTerm now = contribution(self, total, total->world, items->items[i]);
        SmtTerm more = smt_subtract(smt, now, contribution(self, total, earlier, items->items[i]));
        SmtTerm is_first = is_none_of(smt, items->items[i], items->items, i);
        sum = smt_add(smt, sum, smt_ite(smt, is_first, more, smt_int(smt, 0)));
    }
    return sum;
}

static SmtTerm total_in(const Instantiation *self, SmtTerm total, SmtTerm variable) {
    return total->kind == SMT_SELECT
               ? smt_select(self->smt, total_in(self, total->operands[0], variable),
                            total->operands[1])
               : variable;
}

/* The indices that come or go if an array grows or shrinks by one, or all of a short one's. */
static void add_ends(const Instantiation *self, const Quantifier *total, World *earlier,
                     TermSet *items) {
    const Ghost *ghost = total->ghost;
    SmtTerm item = self->worlds->vocabulary->item;
    SmtTerm length =
        ghost_term(self->worlds, ghost, total->world, total->total, ghost->length, item);
    SmtTerm before =
        earlier ? ghost_term(self->worlds, ghost, earlier, total->total, ghost->length, item)
                : NULL;
    size_t count = 0;
    if (before && before != length) {
        term_set_add(items, before);
        term_set_add(items, length);
    } else if (!before && smt_is_small(length, MOST_ITEMS_ADDED, &count)) {
        for (size_t i = 0; i < count; i++) {
            term_set_add(items, smt_int(self->smt, (int64_t)i));
        }
    }
}

/* The total changed by what the touched items gained, or else some other item changed too. */
static void derive(Instantiation *self, const Quantifier *total, World *earlier) {
    Smt *smt = self->smt;
    TermSet touched = {0};
    triggers_match(&total->triggers, &(SmtTerms){0}, MOST_ITEMS, &touched);
    if (total->ghost->length) {
        add_ends(self, total, earlier, &touched);
    }
    SmtTerm before = earlier ? total_in(self, total->total, earlier->slots[total->ghost->slot])
                             : smt_int(smt, 0);
    SmtTerm follows = smt_add(smt, before, gain(self, total, earlier, &touched.terms));
    scan(self, follows, true);
    SmtTerm witness = smt_variable(smt, "witness", SMT_INT);
    SmtTerm now = contribution(self, total, total->world, witness);
    SmtTerm same = smt_equal(smt, now, contribution(self, total, earlier, witness));
    SmtTerm untouched = is_none_of(smt, witness, touched.terms.items, touched.terms.count);
    SmtTerm escapes = smt_and(smt, untouched, smt_not(smt, same));
    SmtTerm guard =
        earlier ? smt_and(smt, total->world->guard, earlier->guard) : total->world->guard;
    state(self, guard, smt_or(smt, escapes, smt_equal(smt, total->total, follows)), false);
    term_set_free(&touched);
}

/* The total is n times the first engine's contribution, or else some engine's is another. */
static void multiply_by_engines(Instantiation *self, const Quantifier *total) {
    Smt *smt = self->smt;
    SmtTerm engines = self->worlds->vocabulary->engines;
    SmtTerm one = smt_int(smt, 1);
    SmtTerm witness = smt_variable(smt, "witness", SMT_INT);
    SmtTerm first = contribution(self, total, total->world, one);
    SmtTerm same = smt_equal(smt, contribution(self, total, total->world, witness), first);
    SmtTerm escapes = smt_and(smt, smt_between(smt, one, witness, engines), smt_not(smt, same));
    SmtTerm product = smt_equal(smt, total->total, smt_multiply(smt, first, engines));
    state(self, total->world->guard, smt_or(smt, escapes, product), false);
}

static bool is_never_negative(const Instantiation *self, const Quantifier *total) {
    SmtTerm formal = total->ghost->contribution;
    SmtTerm actual = world_value(self->worlds, total->world, formal);
    return (formal->least && mpz_sgn(formal->least->number) >= 0) ||
           (actual->least && mpz_sgn(actual->least->number) >= 0);
}

static void relate_to_earlier_worlds(Instantiation *self, const Quantifier *total) {
    Worlds *worlds = self->worlds;
    const Ghost *ghost = total->ghost;
    if (worlds->before && !ghost->transient) {
        derive(self, total, worlds->before);
    }
    if (!worlds->before || ghost->transient || ghost->length) {
        derive(self, total, NULL);
    }
    if (!worlds->before && ghost->over_engines) {
        multiply_by_engines(self, total);
    }
    for (size_t i = 0; i < worlds->heads.count && !ghost->transient; i++) {
        if (worlds->heads.items[i]->index < total->world->index) {
            derive(self, total, worlds->heads.items[i]);
        }
    }
}

static bool reads_variables(const Vocabulary *vocabulary, const Ghost *ghost) {
    TermSet inside = {0};
    add_subterms(&inside, ghost->contribution);
    bool found = false;
    for (size_t i = 0; i < vocabulary->layout->leaves.count; i++) {
        found |= term_set_has(&inside, slot_now(vocabulary, i));
    }
    term_set_free(&inside);
    return found || term_mentions(ghost->contribution, slot_now(vocabulary, vocabulary->height));
}

/* One write may change what every relay adds. Still, a positive total has a positive item. */
static void find_positive_item(Instantiation *self, const Quantifier *total) {
    Smt *smt = self->smt;
    SmtTerm zero = smt_int(smt, 0);
    SmtTerm its = contribution(self, total, total->world, smt_variable(smt, "witness", SMT_INT));
    state(self, total->world->guard,
          smt_implies(smt, smt_less(smt, zero, total->total), smt_less(smt, zero, its)), true);
}

static void introduce(Instantiation *self, Quantifier *total) {
    Smt *smt = self->smt;
    Vocabulary *vocabulary = self->worlds->vocabulary;
    World *world = total->world;
    triggers_add(self->worlds, &total->triggers,
                 contribution(self, total, world, vocabulary->item));
    if (total->total->sort.boolean) {
        SmtTerm witness = smt_variable(smt, "witness", SMT_INT);
        SmtTerm holds = contribution(self, total, world, witness);
        state(self, world->guard, smt_implies(smt, total->total, holds), true);
        vec_push(&self->worlds->witnesses, (Witness){total->total, holds});
        return;
    }
    SmtTerm zero = smt_int(smt, 0);
    if (is_never_negative(self, total)) {
        state(self, world->guard, smt_at_most(smt, zero, total->total), false);
    }
    if (total->ghost->handler) {
        SmtTerm pending = formula_pending(vocabulary, total->ghost->handler);
        SmtTerm none = smt_at_most(smt, world_value(self->worlds, world, pending), zero);
        state(self, world->guard, smt_implies(smt, none, smt_equal(smt, total->total, zero)),
              false);
    }
    if (!world->arbitrary) {
        relate_to_earlier_worlds(self, total);
        if (total->ghost->handler && reads_variables(vocabulary, total->ghost)) {
            find_positive_item(self, total);
        }
    }
}

/* The total is what the known items add up to, or else some other item makes up the difference. */
static void add_up(Instantiation *self, const Quantifier *total) {
    Smt *smt = self->smt;
    TermSet known = {0};
    if (total->ghost->length) {
        add_ends(self, total, NULL, &known);
    }
    triggers_match(&total->triggers, &self->selects, MOST_ITEMS_ADDED, &known);
    SmtTerm sum = gain(self, total, NULL, &known.terms);
    SmtTerm axiom = smt_at_most(smt, sum, total->total);
    if (!total->ghost->inferred || !is_never_negative(self, total)) {
        SmtTerm zero = smt_int(smt, 0);
        SmtTerm witness = smt_variable(smt, "witness", SMT_INT);
        SmtTerm its = contribution(self, total, total->world, witness);
        SmtTerm makes_up = smt_ite(smt, axiom, smt_less(smt, zero, its), smt_less(smt, its, zero));
        makes_up =
            smt_and(smt, is_none_of(smt, witness, known.terms.items, known.terms.count), makes_up);
        axiom = smt_or(smt, smt_equal(smt, sum, total->total), makes_up);
    }
    state(self, total->world->guard, axiom, true);
    term_set_free(&known);
}

static void assume(Instantiation *self, Application application) {
    const Predicate *predicate = &self->predicates->items[application.predicate];
    if (smt_is_false(application.guard)) {
        return;
    }
    vec_push(self->assumed, application);
    scan(self, application.guard, true);
    for (size_t i = 0; i < predicate->features.count; i++) {
        scan(self, application.arguments[i], true);
    }
}

static void state_at_item(Instantiation *self, const Quantifier *quantifier, SmtTerm item) {
    Smt *smt = self->smt;
    World *world = quantifier->world;
    if (!quantifier->ghost) {
        assume(self,
               predicate_apply(self->worlds, self->predicates, quantifier->predicate, world, item));
    } else if (quantifier->total->sort.boolean) {
        SmtTerm its = contribution(self, quantifier, world, item);
        state(self, world->guard, smt_implies(smt, its, quantifier->total), true);
    } else if (is_never_negative(self, quantifier)) {
        SmtTerm its = contribution(self, quantifier, world, item);
        state(self, world->guard, smt_at_most(smt, its, quantifier->total), true);
    }
}

static void add_predicate(Instantiation *self, size_t index) {
    Worlds *worlds = self->worlds;
    const Predicate *predicate = &self->predicates->items[index];
    World *world = predicate->kind == ABOUT_MESSAGES ? worlds->messages : worlds->before;
    if (!world || predicate->kind == ABOUT_LOOP) {
        return;
    }
    Application generic = predicate_apply(worlds, self->predicates, index, world, NULL);
    if (predicate->kind == ABOUT_SYSTEM) {
        assume(self, generic);
        return;
    }
    Quantifier *quantifier = add_quantifier(self, (Quantifier){.predicate = index, .world = world});
    triggers_add(worlds, &quantifier->triggers, generic.guard);
    for (size_t i = 0; i < predicate->features.count; i++) {
        triggers_add(worlds, &quantifier->triggers, generic.arguments[i]);
    }
}

/* Returns how many quantifiers have been introduced. */
static size_t run_round(Instantiation *self, size_t introduced) {
    size_t first = introduced;
    for (; introduced < self->quantifiers.count; introduced++) {
        if (self->quantifiers.items[introduced]->ghost) {
            introduce(self, self->quantifiers.items[introduced]);
        }
    }
    for (size_t i = first; i < introduced; i++) {
        const Quantifier *total = self->quantifiers.items[i];
        if (total->ghost && !total->total->sort.boolean && total->world->arbitrary) {
            add_up(self, total);
        }
    }
    /* Only the selects so far, so that the order of the quantifiers does not matter. */
    size_t known = self->selects.count;
    for (size_t i = 0; i < introduced; i++) {
        Quantifier *quantifier = self->quantifiers.items[i];
        size_t done = quantifier->items.terms.count;
        SmtTerms selects = {self->selects.items, known, known};
        triggers_match(&quantifier->triggers, &selects, MOST_ITEMS, &quantifier->items);
        for (; done < quantifier->items.terms.count; done++) {
            state_at_item(self, quantifier, quantifier->items.terms.items[done]);
        }
    }
    return introduced;
}

void instantiate(Worlds *worlds, const Predicates *predicates, const SmtTerms *seeds,
                 Applications *assumed) {
    Instantiation self = {.smt = worlds->vocabulary->smt,
                          .worlds = worlds,
                          .predicates = predicates,
                          .assumed = assumed};
    for (size_t i = 0, given = worlds->constraints.count; i < given; i++) {
        scan(&self, worlds->constraints.items[i], true);
    }
    for (size_t i = 0; i < seeds->count; i++) {
        scan(&self, seeds->items[i], true);
    }
    for (size_t i = 0; i < predicates->count; i++) {
        add_predicate(&self, i);
    }
    size_t introduced = 0;
    for (size_t round = 0; round < ROUNDS; round++) {
        introduced = run_round(&self, introduced);
    }
    for (size_t i = 0; i < self.quantifiers.count; i++) {
        triggers_free(&self.quantifiers.items[i]->triggers);
        term_set_free(&self.quantifiers.items[i]->items);
    }
    vec_free(&self.quantifiers);
    vec_free(&self.selects);
    term_set_free(&self.seen);
    term_set_free(&self.seen_for_items);
}
