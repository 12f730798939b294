#include "checker/prove/encoding/predicate.h"

size_t predicate_add_feature(Smt *smt, Predicate *predicate, SmtTerm term, bool own) {
    for (size_t i = 0; i < predicate->features.count; i++) {
        if (predicate->features.items[i].term == term) {
            return i;
        }
    }
    vec_push(&predicate->features, (Feature){term, smt_variable(smt, "feature", term->sort), own});
    return predicate->features.count - 1;
}

Application predicate_apply(const Worlds *worlds, const Predicates *predicates, size_t index,
                            World *world, SmtTerm item) {
    Smt *smt = worlds->vocabulary->smt;
    const Predicate *predicate = &predicates->items[index];
    SmtSubstitution at_item = {0};
    if (item) {
        smt_bind(&at_item, worlds->vocabulary->item, item);
    }
    SmtTerm *arguments =
        arena_allocate(smt_arena(smt), predicate->features.count, sizeof *arguments);
    for (size_t i = 0; i < predicate->features.count; i++) {
        SmtTerm value = world_value(worlds, world, predicate->features.items[i].term);
        arguments[i] = item ? smt_substitute(smt, &at_item, value) : value;
    }
    SmtTerm guard = world->guard;
    if (predicate->range) {
        SmtTerm range = world_value(worlds, world, predicate->range);
        guard = smt_and(smt, guard, smt_substitute(smt, &at_item, range));
    }
    smt_substitution_free(&at_item);
    return (Application){index, guard, arguments};
}

void predicates_free(Predicates *predicates) {
    for (size_t i = 0; i < predicates->count; i++) {
        vec_free(&predicates->items[i].features);
    }
    vec_free(predicates);
}
