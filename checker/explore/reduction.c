/* Whether a step is visible is decided from what it really wrote and sent. */
#include "checker/explore/reduction.h"

#include "checker/properties/term.h"

/* Whether its value may depend on more than the global state and the one owner that it is at. */
static bool spans_owners(const Term *term) {
    if (!term) {
        return false;
    }
    if (term->kind == TERM_AGGREGATE) {
        return !term->aggregate->initial;
    }
    return spans_owners(term->operands[0]) || spans_owners(term->operands[1]) ||
           spans_owners(term->operands[2]);
}

static bool is_of_each_owner(const Aggregate *aggregate) {
    bool alone = aggregate->fold == FOLD_ALL && !spans_owners(aggregate->body);
    for (size_t i = 0; i < aggregate->inputs.count; i++) {
        alone = alone && !spans_owners(aggregate->inputs.items[i]);
    }
    return alone;
}

/* Whether, if it is false, one engine's state makes it false whatever the others hold. */
static bool is_separable(const Term *term) {
    if (!spans_owners(term)) {
        return true;
    }
    if (term->kind == TERM_LOGICAL) {
        return is_separable(term->operands[0]) && is_separable(term->operands[1]) &&
               (term->is_and || !spans_owners(term->operands[0]) ||
                !spans_owners(term->operands[1]));
    }
    return term->kind == TERM_AGGREGATE && is_of_each_owner(term->aggregate);
}

Reduction reduction_for(Arena *arena, const Properties *properties) {
    const Contract *contract = properties->contract;
    bool *always_reads = arena_allocate(arena, contract->variables.count, sizeof(bool));
    bool *settled_reads = arena_allocate(arena, contract->variables.count, sizeof(bool));
    bool *always_pending = arena_allocate(arena, contract->functions.count, sizeof(bool));
    bool has_settled = false;
    for (size_t i = BUILT_IN_COUNT; i < properties->count; i++) {
        const Property *property = &properties->items[i];
        bool settled = property->kind == PROPERTY_SETTLED;
        has_settled |= settled;
        /* Every state of every engine is still reached, though not at every height. */
        if (!settled && !property->reads_height && is_separable(property->condition)) {
            continue;
        }
        for (size_t j = 0; j < property->variables.count; j++) {
            (settled ? settled_reads : always_reads)[property->variables.items[j]->index] = true;
        }
        for (size_t j = 0; j < property->pending.count && !settled; j++) {
            always_pending[property->pending.items[j]->index] = true;
        }
    }
    return (Reduction){always_reads, always_pending, settled_reads, has_settled};
}

Ample ample_for(const Reduction *reduction, const Space *space, const State *state,
                Component engine) {
    bool relay_stays = state->mempools != NO_RELAYS || state_part(space, state, engine).due;
    return (Ample){.reduction = reduction,
                   .space = space,
                   .may_be_settled = reduction->has_settled && !relay_stays,
                   .must_move = state_must_move(space, state, engine)};
}

static bool writes_are_visible(const Ample *ample, Writes writes) {
    const Reduction *reduction = ample->reduction;
    for (const Entry *entry; (entry = writes_next(&writes));) {
        unsigned variable = cell_variable(ample->space->pool, entry->cell)->index;
        if (reduction->always_reads[variable] ||
            (ample->may_be_settled && reduction->settled_reads[variable])) {
            return true;
        }
    }
    return false;
}

static bool relays_are_visible(const Ample *ample, Choice choice, const Step *step) {
    const bool *watched = ample->reduction->always_pending;
    for (size_t i = 0; i < step->label->count; i++) {
        if (ample->may_be_settled || watched[step->label->items[i].tx->function->index]) {
            return true;
        }
    }
    return choice.place != NEXT_CALL && watched[step->tx->function->index];
}

void ample_add(Ample *ample, Choice choice, const Lockstep *lockstep) {
    const Step *step = &lockstep->step;
    Writes writes = store_writes(lockstep->view.stores[choice.component], step->before);
    if (!writes_are_visible(ample, writes) && !relays_are_visible(ample, choice, step)) {
        ample->one_is_invisible = true;
    }
}
