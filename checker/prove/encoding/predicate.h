/* What an invariant may speak of. A predicate is a list of *features*, which are terms over the
 * vocabulary, and a *fact* is a formula over one predicate's features. */
#ifndef CHECKER_PROVE_ENCODING_PREDICATE_H
#define CHECKER_PROVE_ENCODING_PREDICATE_H

#include "checker/prove/encoding/world.h"

typedef enum {
    ABOUT_SYSTEM,   /* between transactions */
    ABOUT_ITEMS,    /* likewise, of each owner, engine, key or pending relay that has `range` */
    ABOUT_MESSAGES, /* of each relay to `handler` when it is sent; the features read only that */
    ABOUT_LOOP,     /* before each pass of one loop in one transition; over its own variables */
} PredicateKind;

typedef struct {
    SmtTerm term;      /* an integer or a Boolean */
    SmtTerm parameter; /* stands for it in facts */
    bool own;          /* false if other predicates say all that there is to say of it alone */
} Feature;

typedef struct {
    PredicateKind kind;
    SmtTerm range;
    const Handler *handler;
    VEC(Feature) features;
} Predicate;

typedef VEC(Predicate) Predicates;

/* A predicate on these values of its features, wherever the guard holds. */
typedef struct {
    size_t predicate;
    SmtTerm guard;
    const SmtTerm *arguments;
} Application;

typedef VEC(Application) Applications;

/* Returns its index, which is an earlier one's if that has the same term. */
size_t predicate_add_feature(Smt *smt, Predicate *predicate, SmtTerm term, bool own);

/* In a world, and at an item unless that is NULL. */
Application predicate_apply(const Worlds *worlds, const Predicates *predicates, size_t index,
                            World *world, SmtTerm item);

void predicates_free(Predicates *predicates);

#endif
