#include "checker/prove/encoding/world.h"

#include "lang/base/table.h"

struct GhostOwner {
    SmtTerm variable;
    const Ghost *ghost;
    World *world;
    UT_hash_handle hh;
};

SmtTerm *slots_copy(const Vocabulary *vocabulary, const SmtTerm *slots) {
    return arena_copy(smt_arena(vocabulary->smt), slots, vocabulary->slots.count, sizeof *slots);
}

static SmtTerm *slots_at(const Vocabulary *vocabulary, Time time) {
    SmtTerm *slots =
        arena_allocate(smt_arena(vocabulary->smt), vocabulary->slots.count, sizeof *slots);
    for (size_t i = 0; i < vocabulary->slots.count; i++) {
        slots[i] = vocabulary->slots.items[i].at[time];
    }
    return slots;
}

/* Gives the variables of these scopes the values that they have before any initialiser. */
static void reset_variables(const Vocabulary *vocabulary, SmtTerm *slots, bool only_keyed) {
    Smt *smt = vocabulary->smt;
    const SmtTerm *defaults = layout_initial_state(smt, vocabulary->layout, vocabulary->contract);
    SmtTerm owner = smt_variable(smt, "owner", SMT_INT);
    for (size_t i = 0; i < vocabulary->layout->leaves.count; i++) {
        Scope scope = leaf_variable(vocabulary, i)->scope;
        if (!only_keyed || scope_is_keyed(scope)) {
            slots[i] =
                scope.kind == SCOPE_GLOBAL ? defaults[i] : smt_lambda(smt, owner, defaults[i]);
        }
    }
    slots[vocabulary->height] = slots[vocabulary->transactions] = smt_int(smt, 0);
}

static SmtTerm any_copies(Smt *smt) {
    SmtTerm zero = smt_int(smt, 0);
    return smt_ranged_variable(smt, "copies", (SmtSort){false, 1}, zero, smt_int(smt, 1));
}

static void bind_slot(const Worlds *worlds, World *world, size_t slot) {
    const SmtTerm *formal = worlds->vocabulary->slots.items[slot].at;
    smt_bind(&world->meaning, formal[TIME_NOW], world->slots[slot]);
    smt_bind(&world->meaning, formal[TIME_INITIAL],
             (worlds->initial ? worlds->initial : world)->slots[slot]);
    if (worlds->before) {
        smt_bind(&world->meaning, formal[TIME_OLD], worlds->before->slots[slot]);
    }
}

static bool is_ghostly(const Vocabulary *vocabulary, size_t slot) {
    const Ghost *first = vocabulary->ghosts.items;
    return vocabulary->ghosts.count &&
           slot >= (first->holds < first->slot ? first->holds : first->slot);
}

static World *new_world(Worlds *worlds, SmtTerm guard, SmtTerm *slots, bool arbitrary) {
    World *world = allocate(1, sizeof *world);
    *world =
        (World){.guard = guard, .slots = slots, .arbitrary = arbitrary, .index = worlds->all.count};
    vec_push(&worlds->all, world);
    for (size_t i = 0; i < worlds->vocabulary->slots.count && !is_ghostly(worlds->vocabulary, i);
         i++) {
        bind_slot(worlds, world, i);
    }
    return world;
}

static void own_ghost(Worlds *worlds, World *world, const Ghost *ghost) {
    struct GhostOwner *owner = arena_new(smt_arena(worlds->vocabulary->smt), struct GhostOwner);
    *owner = (struct GhostOwner){world->slots[ghost->slot], ghost, world, {0}};
    HASH_ADD_PTR(worlds->owners, variable, owner);
}

static World *add_given(Worlds *worlds, SmtTerm *slots, bool owns_ghosts) {
    const Vocabulary *vocabulary = worlds->vocabulary;
    World *world = new_world(worlds, smt_bool(vocabulary->smt, true), slots, true);
    for (size_t i = 0; owns_ghosts && i < vocabulary->ghosts.count; i++) {
        const Ghost *ghost = &vocabulary->ghosts.items[i];
        if (ghost->holds != NO_SLOT) {
            bind_slot(worlds, world, ghost->holds);
        }
        bind_slot(worlds, world, ghost->slot);
        own_ghost(worlds, world, ghost);
    }
    return world;
}

/* A relay's number is arbitrary, so those that are already pending may as well not be negative,
 * which leaves the negative numbers for those that the transition sends. */
void worlds_begin(Worlds *worlds, Vocabulary *vocabulary, bool deploying) {
    Smt *smt = vocabulary->smt;
    *worlds = (Worlds){.vocabulary = vocabulary};
    SmtTerm *initial = slots_at(vocabulary, TIME_INITIAL);
    SmtTerm *before = slots_at(vocabulary, TIME_NOW);
    SmtTerm *messages = slots_at(vocabulary, TIME_NOW);
    reset_variables(vocabulary, initial, true);
    SmtTerm zero = smt_int(smt, 0);
    SmtTerm number = smt_variable(smt, "relay", SMT_INT);
    for (size_t i = 0; i < vocabulary->handlers.count; i++) {
        unsigned slot = vocabulary->handlers.items[i].copies;
        initial[slot] = any_copies(smt);
        messages[slot] = any_copies(smt);
        SmtTerm copies = smt_select(smt, messages[slot], number);
        before[slot] =
            smt_lambda(smt, number, smt_ite(smt, smt_at_most(smt, zero, number), copies, zero));
    }
    worlds->messages = add_given(worlds, messages, false);
    if (!deploying) {
        worlds->initial = add_given(worlds, initial, true);
        worlds->before = add_given(worlds, before, true);
    }
}

void worlds_free(Worlds *worlds) {
    for (size_t i = 0; i < worlds->all.count; i++) {
        smt_substitution_free(&worlds->all.items[i]->meaning);
        free(worlds->all.items[i]);
    }
    HASH_CLEAR(hh, worlds->owners);
    vec_free(&worlds->all);
    vec_free(&worlds->heads);
    vec_free(&worlds->constraints);
}

SmtTerm *worlds_first_slots(const Worlds *worlds) {
    const Vocabulary *vocabulary = worlds->vocabulary;
    if (worlds->before) {
        return slots_copy(vocabulary, worlds->before->slots);
    }
    SmtTerm *slots = slots_at(vocabulary, TIME_NOW);
    reset_variables(vocabulary, slots, false);
    for (size_t i = 0; i < vocabulary->handlers.count; i++) {
        slots[vocabulary->handlers.items[i].copies] =
            smt_zero(vocabulary->smt, (SmtSort){false, 1});
    }
    return slots;
}

SmtTerm world_value(const Worlds *worlds, World *world, SmtTerm term) {
    return smt_substitute(worlds->vocabulary->smt, &world->meaning, term);
}

static void bind_transaction(const Worlds *worlds, World *world, const Invoking *transaction) {
    const Vocabulary *vocabulary = worlds->vocabulary;
    const Signature *signature = &vocabulary->signatures[transaction->function->index];
    SmtTerm target = transaction->owner ? transaction->owner : transaction->engine;
    smt_bind(&world->meaning, vocabulary->sender, transaction->sender);
    smt_bind(&world->meaning, vocabulary->initiator, transaction->initiator);
    smt_bind(&world->meaning, vocabulary->value, transaction->value);
    if (target) {
        smt_bind(&world->meaning, vocabulary->target, target);
    }
    for (size_t i = 0; i < signature->parameters->leaves.count; i++) {
        smt_bind(&world->meaning, signature->arguments[i], transaction->arguments[i]);
    }
    for (size_t i = 0; i < signature->results->leaves.count; i++) {
        smt_bind(&world->meaning, signature->returned[i], transaction->results[i]);
    }
}

/* A ghost whose contribution is the same term as in one of the `earlier` has the same total. */
static void make_ghosts(Worlds *worlds, World *world, World *const *earlier, size_t count) {
    const Vocabulary *vocabulary = worlds->vocabulary;
    for (size_t i = 0; i < vocabulary->ghosts.count; i++) {
        const Ghost *ghost = &vocabulary->ghosts.items[i];
        if (ghost->holds != NO_SLOT) {
            world->slots[ghost->holds] =
                variable_like(vocabulary->smt, slot_now(vocabulary, ghost->holds), "holds");
            bind_slot(worlds, world, ghost->holds);
        }
        SmtTerm total = NULL;
        for (size_t j = 0; j < count && !total && !ghost->transient; j++) {
            if (earlier[j] && world_value(worlds, earlier[j], ghost->contribution) ==
                                  world_value(worlds, world, ghost->contribution)) {
                total = earlier[j]->slots[ghost->slot];
            }
        }
        world->slots[ghost->slot] =
            total ? total
                  : variable_like(vocabulary->smt, slot_now(vocabulary, ghost->slot), ghost->name);
        bind_slot(worlds, world, ghost->slot);
        if (!total) {
            own_ghost(worlds, world, ghost);
        }
    }
}

World *worlds_add(Worlds *worlds, SmtTerm guard, SmtTerm *slots, const Invoking *transaction) {
    World *world = new_world(worlds, guard, slots, false);
    if (transaction) {
        bind_transaction(worlds, world, transaction);
    }
    vec_push(&worlds->heads, worlds->before);
    make_ghosts(worlds, world, worlds->heads.items, worlds->heads.count);
    worlds->heads.count--;
    return world;
}

World *worlds_add_head(Worlds *worlds, World *entry, SmtTerm *slots) {
    World *world = new_world(worlds, entry->guard, slots, true);
    make_ghosts(worlds, world, &entry, 1);
    vec_push(&worlds->heads, world);
    return world;
}

bool worlds_find_ghost(const Worlds *worlds, SmtTerm variable, const Ghost **ghost, World **world) {
    struct GhostOwner *owner = NULL;
    HASH_FIND_PTR(worlds->owners, &variable, owner);
    if (owner) {
        *ghost = owner->ghost;
        *world = owner->world;
    }
    return owner != NULL;
}
