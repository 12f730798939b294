#include "checker/prove/inference/features.h"

#include "checker/prove/encoding/slice.h"
#include "checker/prove/encoding/subterms.h"

enum {
    MOST_NUMBERS = 24,
    MOST_FLAGS = 20,
    MOST_MEMBERS = 8,
    MOST_TOTALS = 12,
    MOST_PREDICATES = 40,
    MOST_TERM_DEPTH = 7
};

/* A predicate being made. */
typedef struct {
    System *system;
    const System *plain;
    Vocabulary *vocabulary;
    Smt *smt;
    Predicate predicate;
    bool with_shares;
    size_t counts[2]; /* of integer and of Boolean features */
} Chooser;

/* What a term has, of what tells predicates apart. */
enum { HAS_STATE = 1, HAS_ITEM = 2, HAS_OWN_RELAY = 4, HAS_OTHER = 8 };

static bool is_slot_of(const Handler *handler, unsigned slot) {
    return handler && slot > handler->copies &&
           slot < handler->arguments + handler->parameters->leaves.count;
}

static unsigned contents_of(const Chooser *self, SmtTerm term) {
    const Vocabulary *vocabulary = self->vocabulary;
    TermSet inside = {0};
    add_subterms(&inside, term);
    unsigned contents = 0;
    for (size_t i = 0; i < inside.terms.count; i++) {
        SmtTerm part = inside.terms.items[i];
        Time time = TIME_NOW;
        if (part == vocabulary->item) {
            contents |= HAS_ITEM;
        } else if (part->kind == SMT_VARIABLE && !vocabulary_is_fixed(vocabulary, part)) {
            unsigned slot = vocabulary_find(vocabulary, part, &time);
            bool is_ghost = false;
            for (size_t g = 0; g < vocabulary->ghosts.count; g++) {
                is_ghost |= vocabulary->ghosts.items[g].slot == slot &&
                            !vocabulary->ghosts.items[g].transient;
            }
            contents |= time == TIME_OLD                               ? HAS_OTHER
                        : slot <= vocabulary->transactions || is_ghost ? HAS_STATE
                        : is_slot_of(self->predicate.handler, slot)    ? HAS_OWN_RELAY
                                                                       : HAS_OTHER;
        }
    }
    term_set_free(&inside);
    return contents;
}

static void offer(Chooser *self, SmtTerm term) {
    Predicate *predicate = &self->predicate;
    size_t *count = &self->counts[term->sort.boolean];
    if (smt_is_constant(term) || !term_is_scalar(term) ||
        *count == (term->sort.boolean ? MOST_FLAGS : MOST_NUMBERS) ||
        !slice_covers(self->vocabulary, self->system->slice, term)) {
        return;
    }
    unsigned contents = contents_of(self, term);
    if (contents & (predicate->kind == ABOUT_MESSAGES ? HAS_OTHER | HAS_STATE : HAS_OTHER) ||
        (predicate->kind == ABOUT_SYSTEM && contents & HAS_ITEM)) {
        return;
    }
    bool own = predicate->kind == ABOUT_SYSTEM || contents & HAS_ITEM;
    /* What is true of an owner or its engine is no news about a relay, nor the latter of an owner.
     */
    bool is_inherited =
        term->kind == SMT_SELECT && predicate->kind == ABOUT_ITEMS &&
        term->operands[1]->kind == SMT_SELECT && term->operands[0]->kind == SMT_VARIABLE &&
        (term_root(term->operands[1]) == self->vocabulary->engine_of ||
         (predicate->handler &&
          term_root(term->operands[1]) == slot_now(self->vocabulary, predicate->handler->target)));
    size_t before = predicate->features.count;
    predicate_add_feature(self->smt, predicate, term, own && !is_inherited);
    *count += predicate->features.count - before;
}

static void offer_value(Chooser *self, SmtTerm term, const Type *type) {
    offer(self, term);
    size_t members = type->kind == TYPE_ENUM && term_is_scalar(term) ? type->members.count : 0;
    for (size_t i = 0; members <= MOST_MEMBERS && i < members; i++) {
        offer(self, smt_equal(self->smt, term, smt_int(self->smt, (int64_t)i)));
    }
}

/* The scalars of one scope; `owner` is NULL for the global one. */
static void offer_scope(Chooser *self, Scope scope, SmtTerm owner) {
    const Vocabulary *vocabulary = self->vocabulary;
    for (size_t i = 0; i < vocabulary->layout->leaves.count; i++) {
        if (scope_equal(leaf_variable(vocabulary, i)->scope, scope)) {
            SmtTerm all = slot_now(vocabulary, i);
            offer_value(self, owner ? smt_select(self->smt, all, owner) : all,
                        vocabulary->layout->leaves.items[i].type);
        }
    }
}

/* What an owner's transactions see: its own scalars, its engine's and the global ones. */
static void offer_visible(Chooser *self, Scope scope, SmtTerm owner) {
    const Vocabulary *vocabulary = self->vocabulary;
    if (scope_is_keyed(scope)) {
        offer_scope(self, scope, owner);
        owner = smt_select(self->smt, vocabulary->engine_of, owner);
    }
    if (owner) {
        offer_scope(self, (Scope){SCOPE_ENGINE, 0}, owner);
    }
    offer_scope(self, (Scope){SCOPE_GLOBAL, 0}, NULL);
    if (vocabulary->contract->reads_block_number) {
        offer(self, slot_now(vocabulary, vocabulary->height));
    }
}

/* A check against the end of a type's range says little of the state. */
static bool is_range_check(SmtTerm atom) {
    enum { LEAST_BITS = 32 };
    bool found = false;
    for (unsigned i = 0; i < atom->count; i++) {
        mpz_srcptr number = atom->operands[i]->number;
        size_t bits = atom->operands[i]->kind == SMT_NUMBER ? mpz_sizeinbase(number, 2) : 0;
        found |= bits >= LEAST_BITS - 1 && (mpz_sgn(number) < 0 || mpz_popcount(number) == bits);
    }
    return found;
}

/* The entries and the comparisons in some terms, with `subject` taken for the item. */
static void harvest(Chooser *self, const SmtTerms *terms, SmtTerm subject) {
    TermSet inside = {0};
    SmtSubstitution to_item = {0};
    if (subject) {
        smt_bind(&to_item, subject, self->vocabulary->item);
    }
    for (size_t i = 0; i < terms->count; i++) {
        add_subterms(&inside, terms->items[i]);
    }
    for (size_t i = 0; i < inside.terms.count; i++) {
        SmtTerm term = inside.terms.items[i];
        bool is_atom =
            (term->kind == SMT_EQUAL || term->kind == SMT_AT_MOST) && !is_range_check(term);
        bool is_cell = (term->kind == SMT_SELECT || term->kind == SMT_VARIABLE) &&
                       term_root(term) != self->vocabulary->engine_of;
        if ((is_atom || is_cell) && term->depth <= MOST_TERM_DEPTH && term != subject) {
            SmtTerm feature = smt_substitute(self->smt, &to_item, term);
            if (!subject || term_mentions(feature, self->vocabulary->item)) {
                offer(self, feature);
            }
        }
    }
    smt_substitution_free(&to_item);
    term_set_free(&inside);
}

static void terms_of_clause(const Clause *clause, SmtTerms *out) {
    out->count = 0;
    if (clause->kind == CLAUSE_CALL || clause->kind == CLAUSE_RELAY) {
        execution_terms(&clause->executions.items[0], out);
    }
}

/* Its first index in one of the predicate's own arrays, for each read of one. */
static void find_keys(const Chooser *self, const SmtTerms *terms, TermSet *keys) {
    TermSet inside = {0};
    for (size_t i = 0; i < terms->count; i++) {
        add_subterms(&inside, terms->items[i]);
    }
    for (size_t i = 0; i < inside.terms.count; i++) {
        SmtTerm term = inside.terms.items[i];
        for (size_t f = 0; term->kind == SMT_SELECT && f < self->predicate.features.count; f++) {
            SmtTerm feature = self->predicate.features.items[f].term;
            if (feature->kind == SMT_SELECT && feature->operands[1] == self->vocabulary->item &&
                feature->operands[0] == term->operands[0] && !smt_is_constant(term->operands[1])) {
                term_set_add(keys, term->operands[1]);
            }
        }
    }
    term_set_free(&inside);
}

static void harvest_clauses(Chooser *self) {
    SmtTerms terms = {0};
    for (size_t i = 0; i < self->plain->clauses.count; i++) {
        terms_of_clause(&self->plain->clauses.items[i], &terms);
        TermSet subjects = {0};
        find_keys(self, &terms, &subjects);
        for (size_t j = 0; j < subjects.terms.count; j++) {
            harvest(self, &terms, subjects.terms.items[j]);
        }
        if (self->predicate.kind == ABOUT_SYSTEM) {
            harvest(self, &terms, NULL);
        }
        term_set_free(&subjects);
    }
    vec_free(&terms);
}

static void begin_predicate(Chooser *self, Predicate draft) {
    self->predicate = draft;
    self->counts[0] = self->counts[1] = 0;
    if (self->system->bounds_transactions && !draft.handler) {
        offer(self, slot_now(self->vocabulary, self->vocabulary->transactions));
    }
}

static void end_predicate(Chooser *self) {
    harvest_clauses(self);
    bool has_own = false;
    for (size_t i = 0; i < self->predicate.features.count; i++) {
        has_own |= self->predicate.features.items[i].own;
    }
    if (has_own && self->system->predicates.count < MOST_PREDICATES) {
        vec_push(&self->system->predicates, self->predicate);
    } else {
        vec_free(&self->predicate.features);
    }
}

static SmtTerm scope_range(const Chooser *self, Scope scope) {
    SmtTerm item = self->vocabulary->item;
    return scope.kind == SCOPE_ENGINE
               ? smt_between(self->smt, smt_int(self->smt, 1), item, self->vocabulary->engines)
               : type_admits(self->smt, scope_key_type(scope), item);
}

/* The keys or indices of a global mapping or array; NULL for any other variable. */
static SmtTerm collection_range(const Chooser *self, const Variable *variable) {
    Smt *smt = self->smt;
    const Type *type = variable->type;
    const LayoutPart *root = &self->vocabulary->layout->roots.items[variable->index];
    SmtTerm item = self->vocabulary->item;
    if (root->omitted || type_is_text(type) ||
        (type->kind != TYPE_MAPPING && !type_is_sequence(type))) {
        return NULL;
    }
    if (type->kind == TYPE_MAPPING) {
        return type_is_text(type->mapping.key) ? smt_bool(smt, true)
                                               : type_admits(smt, type->mapping.key, item);
    }
    SmtTerm length = type_is_dynamic(type) ? slot_now(self->vocabulary, root->leaf)
                                           : smt_int(smt, (int64_t)type->array.length);
    return smt_and(smt, smt_at_most(smt, smt_int(smt, 0), item), smt_less(smt, item, length));
}

/* The items over which a leaf's first dimension ranges; or NULL. */
static SmtTerm leaf_range(const Chooser *self, size_t leaf) {
    const Variable *variable = leaf_variable(self->vocabulary, leaf);
    if (term_is_scalar(slot_now(self->vocabulary, leaf)) ||
        !slice_covers(self->vocabulary, self->system->slice, slot_now(self->vocabulary, leaf))) {
        return NULL;
    }
    return variable->scope.kind == SCOPE_GLOBAL ? collection_range(self, variable)
                                                : scope_range(self, variable->scope);
}

static void offer_total(Chooser *self, Ghost draft) {
    draft.inferred = true;
    offer(self, slot_now(self->vocabulary, vocabulary_ghost(self->vocabulary, draft)->slot));
}

static void offer_totals(Chooser *self) {
    Vocabulary *vocabulary = self->vocabulary;
    Smt *smt = self->smt;
    size_t most = self->counts[0] + MOST_TOTALS;
    for (const Handler *handler = vocabulary->handlers.items;
         handler < vocabulary->handlers.items + vocabulary->handlers.count; handler++) {
        offer(self, formula_pending(vocabulary, handler));
        SmtTerm copies = smt_select(smt, slot_now(vocabulary, handler->copies), vocabulary->item);
        for (size_t i = 0; i < handler->parameters->leaves.count && self->counts[0] < most; i++) {
            const LayoutLeaf *leaf = &handler->parameters->leaves.items[i];
            if (type_is_integer(leaf->type) && leaf->sort.dimensions == 0 && !leaf->is_length) {
                SmtTerm each =
                    smt_select(smt, slot_now(vocabulary, handler->arguments + i), vocabulary->item);
                offer_total(self, (Ghost){.contribution =
                                              handler_weighted(vocabulary, handler, copies, each),
                                          .name = arena_format(smt_arena(smt), "pending(%s, %s)",
                                                               handler->function->name, leaf->name),
                                          .handler = handler});
            }
        }
    }
    for (size_t i = 0; i < vocabulary->layout->leaves.count && self->counts[0] < most; i++) {
        const LayoutLeaf *leaf = &vocabulary->layout->leaves.items[i];
        const Variable *variable = leaf_variable(vocabulary, i);
        SmtTerm range = slot_now(vocabulary, i)->sort.dimensions == 1 ? leaf_range(self, i) : NULL;
        /* Over all addresses, a value that is not zero by default has no total. */
        if (range && (type_is_integer(leaf->type) || leaf->sort.boolean) && !leaf->is_length &&
            word_is_zero(variable->initial)) {
            SmtTerm each =
                symbolic_index(smt, smt_select(smt, slot_now(vocabulary, i), vocabulary->item));
            bool is_list =
                variable->scope.kind == SCOPE_GLOBAL && variable->type->kind == TYPE_DYNAMIC_ARRAY;
            offer_total(
                self,
                (Ghost){.contribution = smt_ite(smt, range, each, smt_int(smt, 0)),
                        .name = arena_format(smt_arena(smt), "%s(%s)",
                                             leaf->sort.boolean ? "count" : "sum", leaf->name),
                        .over_engines = variable->scope.kind == SCOPE_ENGINE,
                        .length =
                            is_list
                                ? slot_now(vocabulary,
                                           vocabulary->layout->roots.items[variable->index].leaf)
                                : NULL});
        }
    }
}

static void enrich_system_predicate(Chooser *self) {
    const Problem *problem = self->system->problem;
    begin_predicate(self, self->system->predicates.items[SYSTEM_PREDICATE]);
    SmtTerms written = {0};
    for (size_t i = 0; i < problem->conjectures.count; i++) {
        if (system_has_conjecture(self->system, &problem->conjectures.items[i])) {
            vec_push(&written, problem->conjectures.items[i].holds);
        }
    }
    harvest(self, &written, NULL);
    vec_free(&written);
    offer_visible(self, (Scope){SCOPE_GLOBAL, 0}, NULL);
    offer_totals(self);
    for (size_t i = 0; i < self->vocabulary->handlers.count; i++) {
        if (self->vocabulary->handlers.items[i].function->scope.kind == SCOPE_ENGINE) {
            offer(self, self->vocabulary->engines);
        }
    }
    harvest_clauses(self);
    self->system->predicates.items[SYSTEM_PREDICATE] = self->predicate;
}

/* The written totals within one entry or owner, such as count(a in votes[i]: ...). */
static void offer_inner_totals(Chooser *self, size_t leaf) {
    const Vocabulary *vocabulary = self->vocabulary;
    SmtTerm entry = smt_select(self->smt, slot_now(vocabulary, leaf), vocabulary->parameters[0]);
    for (size_t i = 0; i < vocabulary->ghosts.count; i++) {
        const Ghost *ghost = &vocabulary->ghosts.items[i];
        if (ghost->parameters == 1 && !ghost->inferred && !ghost->contribution->sort.boolean &&
            term_mentions(ghost->contribution, entry)) {
            offer(self, smt_select(self->smt, slot_now(vocabulary, ghost->slot), vocabulary->item));
        }
    }
}

/* Keys are often handed out in order, by a counter or as the indices of an array, and the entries
 * from the next one on are then empty. */
static void offer_next_keys(Chooser *self, size_t leaf) {
    const Vocabulary *vocabulary = self->vocabulary;
    for (size_t i = 0; i < self->plain->clauses.count; i++) {
        const Clause *clause = &self->plain->clauses.items[i];
        if (clause->kind != CLAUSE_CALL && clause->kind != CLAUSE_RELAY) {
            continue;
        }
        const SymbolicOutcome *outcome = &clause->executions.items[0].outcome;
        for (size_t j = 0; j < outcome->writes.count; j++) {
            const SymbolicWrite *write = &outcome->writes.items[j];
            if (write->leaf == leaf && contents_of(self, write->indices[0]) == HAS_STATE) {
                offer(self, smt_less(self->smt, vocabulary->item, write->indices[0]));
            }
        }
    }
    for (size_t i = 0; i < vocabulary->layout->leaves.count; i++) {
        const LayoutLeaf *length = &vocabulary->layout->leaves.items[i];
        if (length->is_length && term_is_scalar(slot_now(vocabulary, i)) &&
            leaf_variable(vocabulary, i)->type->kind == TYPE_DYNAMIC_ARRAY) {
            offer(self, smt_less(self->smt, vocabulary->item, slot_now(vocabulary, i)));
        }
    }
}

static void offer_leaf(Chooser *self, size_t leaf) {
    const Vocabulary *vocabulary = self->vocabulary;
    const Variable *variable = leaf_variable(vocabulary, leaf);
    offer_value(self, smt_select(self->smt, slot_now(vocabulary, leaf), vocabulary->item),
                vocabulary->layout->leaves.items[leaf].type);
    offer_inner_totals(self, leaf);
    if (variable->scope.kind == SCOPE_GLOBAL && variable->type->kind == TYPE_MAPPING &&
        type_is_integer(variable->type->mapping.key)) {
        offer_next_keys(self, leaf);
    }
}

static void offer_shares(Chooser *self, Scope scope) {
    SmtTerms shares = {0};
    list_shares(self->vocabulary, scope, &shares);
    for (size_t i = 0; i < shares.count; i++) {
        offer(self, shares.items[i]);
    }
    vec_free(&shares);
}

/* One predicate for all the leaves that have the same items: owners, engines, keys or indices. */
static void add_item_predicates(Chooser *self) {
    const Vocabulary *vocabulary = self->vocabulary;
    size_t leaves = vocabulary->layout->leaves.count;
    TermSet ranges = {0};
    for (size_t i = 0; i < leaves; i++) {
        SmtTerm range = leaf_range(self, i);
        if (!range || !term_set_add(&ranges, range)) {
            continue;
        }
        begin_predicate(self, (Predicate){.kind = ABOUT_ITEMS, .range = range});
        Scope scope = {SCOPE_GLOBAL, 0};
        for (size_t j = i; j < leaves; j++) {
            if (leaf_range(self, j) == range) {
                offer_leaf(self, j);
                scope = scope.kind == SCOPE_GLOBAL ? leaf_variable(vocabulary, j)->scope : scope;
            }
        }
        if (self->with_shares && scope_is_keyed(scope)) {
            offer_shares(self, scope);
        }
        offer_visible(self, scope, scope.kind == SCOPE_GLOBAL ? NULL : vocabulary->item);
        if (scope.kind == SCOPE_GLOBAL &&
            leaf_variable(vocabulary, i)->type->kind != TYPE_MAPPING) {
            offer(self, vocabulary->item);
        }
        /* Address zero often stands for nobody, and then holds nothing. */
        if (range == type_admits(self->smt, type_address(), vocabulary->item)) {
            offer(self, smt_equal(self->smt, vocabulary->item, smt_int(self->smt, 0)));
        }
        end_predicate(self);
    }
    term_set_free(&ranges);
}

static void add_relay_predicate(Chooser *self, const Handler *handler, PredicateKind kind) {
    const Vocabulary *vocabulary = self->vocabulary;
    Smt *smt = self->smt;
    Scope scope = handler->function->scope;
    SmtTerm copies = smt_select(smt, slot_now(vocabulary, handler->copies), vocabulary->item);
    SmtTerm target = scope_is_keyed(scope)
                         ? smt_select(smt, slot_now(vocabulary, handler->target), vocabulary->item)
                         : NULL;
    begin_predicate(self, (Predicate){.kind = kind,
                                      .range = smt_less(smt, smt_int(smt, 0), copies),
                                      .handler = handler});
    for (size_t i = 0; i < handler->parameters->leaves.count; i++) {
        offer_value(self,
                    smt_select(smt, slot_now(vocabulary, handler->arguments + i), vocabulary->item),
                    handler->parameters->leaves.items[i].type);
    }
    /* With no argument, there is still that the relay is pending. */
    offer(self, target ? target
                       : smt_select(smt, slot_now(vocabulary, handler->target), vocabulary->item));
    if (self->system->problem->properties->reads_initiator) {
        offer(self, smt_select(smt, slot_now(vocabulary, handler->initiator), vocabulary->item));
    }
    offer_visible(self, scope, target);
    if (kind == ABOUT_ITEMS) {
        harvest_clauses(self);
        /* That a relay is pending is news about everything that it sees. */
        for (size_t i = 0; i < self->predicate.features.count; i++) {
            self->predicate.features.items[i].own = true;
        }
    }
    end_predicate(self);
}

void choose_features(System *system, const System *plain, bool with_shares) {
    Vocabulary *vocabulary = system->problem->vocabulary;
    Chooser self = {.system = system,
                    .plain = plain,
                    .vocabulary = vocabulary,
                    .smt = vocabulary->smt,
                    .with_shares = with_shares};

    enrich_system_predicate(&self);
    add_item_predicates(&self);
    for (size_t i = 0; i < vocabulary->handlers.count; i++) {
        add_relay_predicate(&self, &vocabulary->handlers.items[i], ABOUT_MESSAGES);
        add_relay_predicate(&self, &vocabulary->handlers.items[i], ABOUT_ITEMS);
    }
}
