/* Reads come from a watcher on the stores, and writes from their journal. */
#include "checker/explore/footprints.h"

#include "checker/explore/increments.h"
#include "checker/input/addresses.h"

enum { MOST_RESOURCES = 4096 };

typedef enum {
    RESOURCE_CELL,
    RESOURCE_CHANNEL, /* the sequence of the relays from one component to another */
    /* A property that is judged owner by owner sees these, each as a whole. */
    RESOURCE_OWNER,  /* the variables of an address or a key; two owners may share a number */
    RESOURCE_SHARED, /* those of an engine, or the global ones */
} ResourceKind;

static Resource resource(ResourceKind kind, Component component, uint32_t number) {
    return (uint64_t)kind << 56 | (uint64_t)component << 32 | number;
}

typedef struct {
    uint32_t tx;
    Component component;
} Key;

Footprints footprints_for(Budget *budget, const Space *space, const Visibility *visibility) {
    Footprints footprints = {
        .space = space,
        .visibility = visibility,
        .keys = interner_for(budget, WORDS_IN(Key)),
        .added_to = allocate(space->subject->contract->functions.count, sizeof(bool *))};
    intern(&footprints.keys, &(Key){.tx = NO_ID}, WORDS_IN(Key));
    vec_push(&footprints.items, (Footprint){0});
    return footprints;
}

static void footprint_free(Footprint *footprint) {
    vec_free(&footprint->reads);
    vec_free(&footprint->writes);
    vec_free(&footprint->raises);
    vec_free(&footprint->sends);
}

void footprints_free(Footprints *footprints) {
    for (size_t i = 0; i < footprints->items.count; i++) {
        footprint_free(&footprints->items.items[i]);
    }
    for (size_t i = 0; i < footprints->space->subject->contract->functions.count; i++) {
        free(footprints->added_to[i]);
    }
    free((void *)footprints->added_to);
    vec_free(&footprints->raised);
    footprint_free(&footprints->draft);
    vec_free(&footprints->items);
    interner_free(&footprints->keys);
}

Id footprint_id(Footprints *footprints, uint32_t tx, Component component) {
    if (!budget_room(footprints->keys.budget, &footprints->items)) {
        return 0;
    }
    Id id = intern(&footprints->keys, &(Key){tx, component}, WORDS_IN(Key));
    if (id == footprints->items.count) {
        footprints->items.items[footprints->items.count++] = (Footprint){0};
    }
    return id;
}

/* Whether it was new. */
static bool insert(Budget *budget, Resources *set, Resource item) {
    size_t low = 0;
    for (size_t high = set->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (set->items[middle] == item) {
            return false;
        }
        if (set->items[middle] < item) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    if (set->count == set->capacity) {
        budget_count(budget, (set->capacity ? set->capacity : 8) * sizeof item);
    }
    vec_reserve(set, set->count + 1);
    memmove(set->items + low + 1, set->items + low, (set->count++ - low) * sizeof item);
    set->items[low] = item;
    return true;
}

static void note(Footprints *footprints, Resources *set, Resource item) {
    footprints->draft.unbounded |= set->count == MOST_RESOURCES;
    if (!footprints->draft.unbounded) {
        insert(footprints->keys.budget, set, item);
    }
}

static void note_read(Footprints *footprints, Resource item) {
    note(footprints, &footprints->draft.reads, item);
}

static void note_write(Footprints *footprints, Resource item) {
    note_read(footprints, item);
    note(footprints, &footprints->draft.writes, item);
}

static Resource cell_resource(const Footprints *footprints, Cell cell) {
    bool global = cell_variable(footprints->space->pool, cell)->scope.kind == SCOPE_GLOBAL;
    return resource(RESOURCE_CELL, global ? GLOBAL : footprints->component, cell);
}

/* A write of the value that is already there counts as a read. */
static void touch(void *self, Cell cell) {
    Footprints *footprints = self;
    bool adds = footprints->adds_to[cell_variable(footprints->space->pool, cell)->index];
    note(footprints, adds ? &footprints->draft.raises : &footprints->draft.reads,
         cell_resource(footprints, cell));
}

static void set_watcher(const Lockstep *lockstep, Component component,
                        const StoreWatcher *watcher) {
    lockstep->view.stores[component]->watcher = watcher;
    if (component != GLOBAL) {
        lockstep->compositional->engines[component - 1].globals->watcher = watcher;
    }
}

void footprints_watch(Footprints *footprints, const Lockstep *lockstep, Component component,
                      const Tx *tx) {
    Footprint *draft = &footprints->draft;
    const Function *function = tx->function;
    bool **added_to = &footprints->added_to[function->index];
    if (!*added_to) {
        *added_to = variables_only_added_to(lockstep->options.contract, function);
    }
    footprints->adds_to = *added_to;
    draft->reads.count = draft->writes.count = draft->raises.count = draft->sends.count = 0;
    draft->unbounded = false;
    footprints->component = component;
    footprints->watcher = (StoreWatcher){footprints, touch};
    set_watcher(lockstep, component, &footprints->watcher);
}

void footprints_unwatch(Footprints *footprints, const Lockstep *lockstep) {
    set_watcher(lockstep, footprints->component, NULL);
}

/* The step's own owner, if it has one. A step reaches no other. */
static Resource owner_resource(const Step *step) {
    return resource(RESOURCE_OWNER, step->component, (uint32_t)tx_who(step->tx).limb[0]);
}

/* Whether the step committed, and made each of its additions once and upwards. */
static bool only_raises(Footprints *footprints, const Lockstep *lockstep) {
    const Step *step = &lockstep->step;
    const Store *store = lockstep->view.stores[step->component];
    Writes writes = store_writes(store, step->before);
    footprints->raised.count = 0;
    bool does = step->outcome->fault == FAULT_NONE && !footprints->draft.unbounded;
    for (const Entry *entry; does && (entry = writes_next(&writes));) {
        if (footprints->adds_to[cell_variable(lockstep->pool, entry->cell)->index]) {
            /* The type may be signed or not, so both readings must agree. */
            Word now = store_get(store, entry->cell);
            does = word_compare(entry->old, now, true) < 0 &&
                   word_compare(entry->old, now, false) < 0 &&
                   insert(footprints->keys.budget, &footprints->raised, entry->cell);
        }
    }
    return does;
}

/* An owner that the case does not name counts in a sum only while it holds something. */
static bool is_followed(const Footprints *footprints, const Step *step, const Variable *variable) {
    Exposure exposure = footprints->visibility->variables[variable->index];
    return exposure.by_owner ||
           (exposure.measured && scope_is_keyed(variable->scope) &&
            !(variable->scope.kind == SCOPE_ADDRESS &&
              address_with_number(&footprints->space->subject->addresses, tx_who(step->tx))));
}

static void note_writes(Footprints *footprints, const Lockstep *lockstep) {
    const Step *step = &lockstep->step;
    Footprint *draft = &footprints->draft;
    bool raises = only_raises(footprints, lockstep);
    for (; !raises && draft->raises.count > 0; draft->raises.count--) {
        note_read(footprints, draft->raises.items[draft->raises.count - 1]);
    }
    Writes writes = store_writes(lockstep->view.stores[step->component], step->before);
    for (const Entry *entry; (entry = writes_next(&writes));) {
        const Variable *variable = cell_variable(lockstep->pool, entry->cell);
        if (!raises || !footprints->adds_to[variable->index]) {
            note_write(footprints, cell_resource(footprints, entry->cell));
        }
        if (is_followed(footprints, step, variable)) {
            note_write(footprints, scope_is_keyed(variable->scope)
                                       ? owner_resource(step)
                                       : resource(RESOURCE_SHARED, step->component, 0));
        }
    }
}

static void note_relays(Footprints *footprints, const Step *step) {
    for (size_t i = 0; i < step->label->count; i++) {
        const Sent *sent = &step->label->items[i];
        insert(footprints->keys.budget, &footprints->draft.sends,
               footprint_id(footprints, sent->tx->id, sent->to));
        if (footprints->space->keeps_senders) {
            note_write(footprints, resource(RESOURCE_CHANNEL, step->component, sent->to));
        }
    }
}

static bool unite(Budget *budget, Resources *into, const Resources *more) {
    bool grew = false;
    for (size_t i = 0; i < more->count; i++) {
        grew |= insert(budget, into, more->items[i]);
    }
    return grew;
}

static bool grow(Budget *budget, Footprint *known, const Footprint *draft) {
    bool unbounded = draft->unbounded || known->reads.count + known->raises.count > MOST_RESOURCES;
    bool grew = !known->has_run || (unbounded && !known->unbounded);
    known->has_run = true;
    known->unbounded |= unbounded;
    if (!known->unbounded) {
        grew |= unite(budget, &known->reads, &draft->reads);
        grew |= unite(budget, &known->writes, &draft->writes);
        grew |= unite(budget, &known->raises, &draft->raises);
    }
    grew |= unite(budget, &known->sends, &draft->sends);
    return exposure_unite(&known->exposure, draft->exposure) || grew;
}

void footprints_record(Footprints *footprints, const Lockstep *lockstep, Exposure exposure) {
    const Step *step = &lockstep->step;
    note_writes(footprints, lockstep);
    note_relays(footprints, step);
    if (exposure.by_owner) {
        note_read(footprints, owner_resource(step));
        note_read(footprints, resource(RESOURCE_SHARED, step->component, 0));
        note_read(footprints, resource(RESOURCE_SHARED, GLOBAL, 0));
    }
    footprints->draft.exposure = exposure;
    footprints->affects_steps |= exposure.affects_steps;
    Id id = footprint_id(footprints, step->tx->id, step->component);
    footprints->version +=
        grow(footprints->keys.budget, &footprints->items.items[id], &footprints->draft);
}

static bool meet(const Resources *a, const Resources *b) {
    for (size_t i = 0, j = 0; i < a->count && j < b->count;) {
        if (a->items[i] == b->items[j]) {
            return true;
        }
        if (a->items[i] < b->items[j]) {
            i++;
        } else {
            j++;
        }
    }
    return false;
}

bool footprints_conflict(const Footprints *footprints, Id one, Id other) {
    const Footprint *a = &footprints->items.items[one];
    const Footprint *b = &footprints->items.items[other];
    return a->unbounded || b->unbounded || meet(&a->writes, &b->reads) ||
           meet(&b->writes, &a->reads) || meet(&a->raises, &b->reads) ||
           meet(&b->raises, &a->reads);
}

bool footprints_have_chain(const Footprints *footprints, size_t length) {
    size_t count = footprints->items.count;
    size_t *depths = allocate(count, sizeof *depths); /* of the longest chain known to end there */
    bool deeper = true;
    for (size_t depth = 0; deeper && depth < length; depth++) {
        deeper = false;
        for (size_t i = 0; i < count; i++) {
            const Resources *sends = &footprints->items.items[i].sends;
            for (size_t j = 0; depths[i] >= depth && j < sends->count; j++) {
                depths[sends->items[j]] = depth + 1;
                deeper = true;
            }
        }
    }
    free(depths);
    return deeper;
}
