/* The states of the whole system that one transition passes through. */
#ifndef CHECKER_PROVE_ENCODING_WORLD_H
#define CHECKER_PROVE_ENCODING_WORLD_H

#include "checker/prove/encoding/vocabulary.h"

/* A term for each slot. Where the guard is false the terms mean nothing, and may be out of range.
 */
typedef struct World {
    SmtTerm guard;
    SmtTerm *slots;
    /* Nothing is known of how it arose. Otherwise its ghosts follow from the worlds before it. */
    bool arbitrary;
    size_t index; /* in Worlds.all */
    SmtSubstitution meaning;
} World;

/* The values of the vocabulary's variables for one transaction. */
typedef struct {
    const Function *function;
    SmtTerm sender, initiator, value;
    SmtTerm owner, engine; /* NULL if its scope has none */
    SmtTerm relay;         /* its number among the handler's; NULL for a user's call */
    const SmtTerm *arguments, *results;
} Invoking;

/* Where `exists`, a ghost such as any(), is true, so is `holds`, which is about one item. */
typedef struct {
    SmtTerm exists, holds;
} Witness;

typedef VEC(Witness) Witnesses;

typedef struct {
    Vocabulary *vocabulary;
    World *initial, *before; /* NULL for deployment, where each world is its own initial one */
    World *messages; /* has every relay that is or was pending, of which `before` has some */
    VEC(World *) all;
    VEC(World *) heads; /* of the loops so far */
    SmtTerms constraints;
    Witnesses witnesses; /* for explanations; the clause takes them over */
    struct GhostOwner *owners;
} Worlds;

void worlds_begin(Worlds *worlds, Vocabulary *vocabulary, bool deploying);
void worlds_free(Worlds *worlds);

/* A copy that may be changed: of `before`, or of the state before any initialiser. */
SmtTerm *worlds_first_slots(const Worlds *worlds);
SmtTerm *slots_copy(const Vocabulary *vocabulary, const SmtTerm *slots);

/* These fill in the slots of the ghosts. A world at the head of a loop is arbitrary, apart from the
 * ghosts that it shares with the one at the entry. */
World *worlds_add(Worlds *worlds, SmtTerm guard, SmtTerm *slots, const Invoking *transaction);
World *worlds_add_head(Worlds *worlds, World *entry, SmtTerm *slots);

/* A term over the vocabulary, in this world. The item and the parameters stay as they are. */
SmtTerm world_value(const Worlds *worlds, World *world, SmtTerm term);

/* The ghost and the world that a variable was made for. False if it is not a ghost's. */
bool worlds_find_ghost(const Worlds *worlds, SmtTerm variable, const Ghost **ghost, World **world);

#endif
