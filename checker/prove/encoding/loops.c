/* The loops that the symbolic evaluation cut: their worlds, which carry the ghosts through them,
 * and a predicate for each, of which its invariant is a fact. */
#include "checker/prove/encoding/builder.h"
#include "checker/prove/encoding/subterms.h"

enum { MOST_LOOP_FEATURES = 28 };

enum { AT_ENTRY, AT_HEAD, AT_NEXT, POINT_COUNT };

typedef struct {
    Builder *builder;
    const Execution *execution;
    const SymbolicLoop *loop;
    World *worlds[POINT_COUNT];
    SmtSubstitution to_entry, to_next; /* from the heads */
    TermSet heads;
    TermSet earlier; /* what is known to be the same in every pass */
    Predicate predicate;
} Cut;

typedef enum { DEPENDS_ON_NOTHING, DEPENDS_ON_HEADS, DEPENDS_ON_PASS } Dependence;

/* A variable that is new in each pass may not be in an invariant. */
static Dependence dependence_of(const Cut *cut, SmtTerm term) {
    TermSet inside = {0};
    add_subterms(&inside, term);
    Dependence most = DEPENDS_ON_NOTHING;
    for (size_t i = 0; i < inside.terms.count; i++) {
        SmtTerm part = inside.terms.items[i];
        Dependence its = DEPENDS_ON_PASS;
        if (term_set_has(&cut->heads, part)) {
            its = DEPENDS_ON_HEADS;
        } else if (part->kind != SMT_VARIABLE || part->id < cut->execution->first_new_term ||
                   term_set_has(&cut->earlier, part)) {
            its = DEPENDS_ON_NOTHING;
        }
        most = its > most ? its : most;
    }
    term_set_free(&inside);
    return most;
}

static void offer(Cut *cut, SmtTerm term) {
    if (term_is_scalar(term) && !smt_is_constant(term) &&
        cut->predicate.features.count < MOST_LOOP_FEATURES) {
        Dependence dependence = dependence_of(cut, term);
        if (dependence != DEPENDS_ON_PASS) {
            predicate_add_feature(cut->builder->smt, &cut->predicate, term,
                                  dependence == DEPENDS_ON_HEADS);
        }
    }
}

static void carry(Cut *cut, SymbolicCarried carried) {
    term_set_add(&cut->heads, carried.head);
    smt_bind(&cut->to_entry, carried.head, carried.entry);
    smt_bind(&cut->to_next, carried.head, carried.next);
    add_subterms(&cut->earlier, carried.entry);
}

/* Only those that the invariants of states speak of, or a step's conjectures, are worth carrying.
 */
static void carry_ghosts(Cut *cut) {
    const Vocabulary *vocabulary = cut->builder->vocabulary;
    const Predicate *system = &cut->builder->system->predicates.items[SYSTEM_PREDICATE];
    const Problem *problem = cut->builder->system->problem;
    TermSet read = {0};
    for (size_t i = 0; i < system->features.count; i++) {
        add_subterms(&read, system->features.items[i].term);
    }
    for (size_t i = 0; i < problem->conjectures.count; i++) {
        if (system_has_conjecture(cut->builder->system, &problem->conjectures.items[i])) {
            add_subterms(&read, problem->conjectures.items[i].holds);
        }
    }
    for (size_t i = 0; i < vocabulary->ghosts.count; i++) {
        const Ghost *ghost = &vocabulary->ghosts.items[i];
        SymbolicCarried carried = {cut->worlds[AT_ENTRY]->slots[ghost->slot],
                                   cut->worlds[AT_HEAD]->slots[ghost->slot],
                                   cut->worlds[AT_NEXT]->slots[ghost->slot]};
        if (!ghost->transient && carried.entry != carried.head &&
            term_set_has(&read, slot_now(vocabulary, ghost->slot))) {
            carry(cut, carried);
        }
    }
    term_set_free(&read);
}

/* What the loop changes, and its first values; then what a pass reads and what it compares. */
static void choose_features(Cut *cut) {
    Smt *smt = cut->builder->smt;
    for (size_t i = 0; i < cut->heads.terms.count; i++) {
        offer(cut, cut->heads.terms.items[i]);
    }
    for (size_t i = 0; i < cut->heads.terms.count; i++) {
        offer(cut, smt_substitute(smt, &cut->to_entry, cut->heads.terms.items[i]));
    }
    TermSet inside = {0};
    add_subterms(&inside, cut->loop->reached);
    size_t first = inside.terms.count;
    add_subterms(&inside, cut->loop->repeats);
    for (size_t i = 0; i < cut->loop->carried.count; i++) {
        add_subterms(&inside, cut->loop->carried.items[i].next);
    }
    for (size_t i = first; i < inside.terms.count; i++) {
        SmtTerm whole = inside.terms.items[i];
        bool varies = whole->kind != SMT_SELECT && whole->count && whole->count < 3 &&
                      !whole->operands[0]->sort.boolean &&
                      dependence_of(cut, whole) != DEPENDS_ON_NOTHING;
        for (unsigned j = 0; varies && j < whole->count; j++) {
            SmtTerm part = whole->operands[j];
            bool is_cell = part->kind == SMT_SELECT && term_set_has(&cut->heads, term_root(part)) &&
                           dependence_of(cut, part->operands[1]) == DEPENDS_ON_NOTHING;
            if (is_cell || dependence_of(cut, part) == DEPENDS_ON_NOTHING) {
                offer(cut, part);
            }
        }
    }
    term_set_free(&inside);
}

static Application apply_at(Cut *cut, size_t predicate, SmtTerm guard, SmtSubstitution *point) {
    Smt *smt = cut->builder->smt;
    size_t count = cut->predicate.features.count;
    SmtTerm *arguments = arena_allocate(smt_arena(smt), count, sizeof *arguments);
    for (size_t i = 0; i < count; i++) {
        SmtTerm feature = cut->predicate.features.items[i].term;
        arguments[i] = point ? smt_substitute(smt, point, feature) : feature;
    }
    return (Application){predicate, guard, arguments};
}

static void add_predicate(Cut *cut, size_t index, size_t end) {
    Builder *builder = cut->builder;
    Smt *smt = builder->smt;
    add_subterms(&cut->earlier, cut->loop->reached);
    for (size_t i = 0; i < cut->loop->carried.count; i++) {
        carry(cut, cut->loop->carried.items[i]);
    }
    carry_ghosts(cut);
    choose_features(cut);
    size_t predicate = builder->system->predicates.count;
    SmtTerm own = smt_int(smt, (int64_t)(cut->execution->earlier_loops + index));
    SmtTerm past = smt_int(smt, (int64_t)(cut->execution->earlier_loops + end));
    SmtTerm reached = cut->worlds[AT_ENTRY]->guard;
    SmtTerm entering = smt_and(smt, reached, smt_equal(smt, builder->stage, own));
    SmtTerm assuming = smt_and(smt, reached, smt_less(smt, own, builder->stage));
    SmtTerm repeating =
        smt_and(smt, cut->worlds[AT_NEXT]->guard, smt_equal(smt, builder->stage, past));
    vec_push(&builder->clause.shown, apply_at(cut, predicate, entering, &cut->to_entry));
    vec_push(&builder->clause.assumed, apply_at(cut, predicate, assuming, NULL));
    vec_push(&builder->clause.shown, apply_at(cut, predicate, repeating, &cut->to_next));
    vec_push(&builder->system->predicates, cut->predicate);
}

static size_t end_of(const SymbolicLoop *loop, size_t index) {
    return loop->loops.end > index ? loop->loops.end : index + 1;
}

/* Adds a loop and those inside it, in the order of execution. */
static void add_loop(Builder *builder, const Execution *execution, SmtTerm alive, size_t index) {
    Worlds *worlds = &builder->worlds;
    const SymbolicLoop *loops = execution->outcome.loops.items;
    const SymbolicLoop *loop = &loops[index];
    size_t end = end_of(loop, index);
    Cut cut = {.builder = builder,
               .execution = execution,
               .loop = loop,
               .predicate = {.kind = ABOUT_LOOP}};
    cut.worlds[AT_ENTRY] = worlds_add(
        worlds, smt_and(builder->smt, alive, loop->reached),
        execution_slots(execution, worlds, loop->entry_state, loop->relays.first, index), NULL);
    cut.worlds[AT_HEAD] = worlds_add_head(
        worlds, cut.worlds[AT_ENTRY],
        execution_slots(execution, worlds, loop->head_state, loop->relays.first, index + 1));
    for (size_t inner = index + 1; inner < end; inner = end_of(&loops[inner], inner)) {
        add_loop(builder, execution, alive, inner);
    }
    cut.worlds[AT_NEXT] = worlds_add(
        worlds, smt_and(builder->smt, alive, loop->repeats),
        execution_slots(execution, worlds, loop->next_state, loop->relays.end, end), NULL);
    if (builder->system->with_loops) {
        add_predicate(&cut, index, end);
    }
    smt_substitution_free(&cut.to_entry);
    smt_substitution_free(&cut.to_next);
    term_set_free(&cut.heads);
    term_set_free(&cut.earlier);
}

void add_loops(Builder *builder, const Execution *execution, SmtTerm alive) {
    const SymbolicLoop *loops = execution->outcome.loops.items;
    for (size_t i = 0; i < execution->outcome.loops.count; i = end_of(&loops[i], i)) {
        add_loop(builder, execution, alive, i);
    }
}
