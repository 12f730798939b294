/* The items that an aggregate ranges over: all of them, or whether one is among them. Nothing here
 * may depend on which cells the pool has merely named. */
#include "checker/input/addresses.h"
#include "checker/properties/evaluation.h"
#include "checker/properties/holdings.h"

enum { EFFORT_OF_LISTING = 8 }; /* one item */

typedef VEC(Spot) Spots;

/* The parts that hold something. The parts of a keyed variable are its owners'. */
static void add_held_parts(const Evaluator *evaluator, Spot whole, bool are_owners, Spots *out) {
    const Pool *pool = evaluator->view.pool;
    Spot part = whole;
    for (part.cell = cell_first_child(pool, whole.cell); part.cell != NO_CELL;
         part.cell = cell_next_sibling(pool, part.cell)) {
        if (are_owners) {
            part.component = engine_of(cell_step(pool, part.cell), evaluator->view.engines);
        }
        if (spot_holds_something(evaluator, part)) {
            vec_push(out, part);
        }
    }
}

static void add_holders(const Evaluator *evaluator, const Variable *variable, When when,
                        Spots *out) {
    if (scope_is_keyed(variable->scope)) {
        Spot root = {.stored = true, .when = when, .cell = cell_of_variable(variable)};
        add_held_parts(evaluator, root, true, out);
        return;
    }
    for (Component engine = 1; engine <= evaluator->view.engines; engine++) {
        vec_push(out, spot_of_variable(evaluator, variable, when, word_of(engine)));
    }
}

/* All that a place can be, while the items of aggregates from `level` inwards are not known. */
static void find_spots(Evaluator *evaluator, const Term *place, unsigned level, Spots *out) {
    Spot spot;
    if (place->innermost < level) {
        if (evaluate_spot(evaluator, place, &spot)) {
            vec_push(out, spot);
        }
    } else if (place->kind == TERM_VARIABLE) {
        add_holders(evaluator, place->variable,
                    evaluation_when(evaluator, place->initial, place->old), out);
    } else if (place->kind == TERM_CONDITIONAL) {
        find_spots(evaluator, place->operands[1], level, out);
        find_spots(evaluator, place->operands[2], level, out);
    } else if (term_is_wrapper(place)) {
        find_spots(evaluator, place->operands[0], level, out);
    } else {
        Spots wholes = {0};
        find_spots(evaluator, place->operands[0], level, &wholes);
        for (size_t i = 0; i < wholes.count; i++) {
            spot = wholes.items[i];
            if (place->kind == TERM_INDEX && place->operands[1]->innermost >= level) {
                add_held_parts(evaluator, spot, false, out);
            } else if (spot_descend(evaluator, place, &spot)) {
                vec_push(out, spot);
            }
        }
        vec_free(&wholes);
    }
}

/* Whether a mapping's key is a value of the type that the aggregate's keys have. */
static bool key_fits(const Aggregate *aggregate, const Term *mapping, Word key) {
    const Type *from = mapping->type->mapping.key;
    const Type *to = aggregate_key_type(aggregate);
    if (from == to || !type_is_value(to)) {
        return true;
    }
    return (!word_is_negative(key) || (from->kind == TYPE_INT) == (to->kind == TYPE_INT)) &&
           word_equal(word_wrap(to, key), key);
}

static bool has_entry_at(const Evaluator *evaluator, Spot mapping, Word key) {
    mapping.cell = cell_find_child(evaluator->view.pool, mapping.cell, &key);
    return mapping.cell != NO_CELL && spot_holds_something(evaluator, mapping);
}

static bool has_entry(Evaluator *evaluator, const Aggregate *aggregate, const Term *mapping,
                      Word key) {
    Spot spot;
    if (!mapping || !key_fits(aggregate, mapping, key)) {
        return false;
    }
    if (mapping->innermost <= aggregate->level) {
        return evaluate_spot(evaluator, mapping, &spot) && has_entry_at(evaluator, spot, key);
    }
    Spots spots = {0};
    find_spots(evaluator, mapping, aggregate->level + 1, &spots);
    bool found = false;
    for (size_t i = 0; !found && i < spots.count; i++) {
        found = has_entry_at(evaluator, spots.items[i], key);
    }
    vec_free(&spots);
    return found;
}

static void add_steps(const Evaluator *evaluator, Spots *spots, Words *keys) {
    for (size_t i = 0; i < spots->count; i++) {
        vec_push(keys, cell_step(evaluator->view.pool, spots->items[i].cell));
    }
    vec_free(spots);
}

static void add_keys(Evaluator *evaluator, const Aggregate *aggregate, const Term *mapping,
                     Words *keys) {
    Spots wholes = {0};
    Spots entries = {0};
    find_spots(evaluator, mapping, aggregate->level, &wholes);
    for (size_t i = 0; i < wholes.count; i++) {
        add_held_parts(evaluator, wholes.items[i], false, &entries);
    }
    vec_free(&wholes);
    size_t kept = keys->count;
    add_steps(evaluator, &entries, keys);
    for (size_t i = kept; i < keys->count; i++) {
        Word key = evaluator->items[aggregate->id].key = keys->items[i];
        if (mapping->innermost < aggregate->level ? key_fits(aggregate, mapping, key)
                                                  : has_entry(evaluator, aggregate, mapping, key)) {
            keys->items[kept++] = key;
        }
    }
    keys->count = kept;
}

/* A bit for each When in which holding something brings an owner into range. */
static unsigned times_of_owners(const Evaluator *evaluator, const Aggregate *aggregate) {
    return 1U << evaluation_when(evaluator, aggregate->initial, aggregate->old) |
           (aggregate->remembers ? 1U << WHEN_INITIAL : 0) |
           (aggregate->recalls ? 1U << evaluation_when(evaluator, false, true) : 0);
}

static void add_owners(const Evaluator *evaluator, const Aggregate *aggregate, Words *keys) {
    const Contract *contract = evaluator->properties->contract;
    unsigned times = times_of_owners(evaluator, aggregate);
    Spots holders = {0};
    for (When when = WHEN_INITIAL; when <= WHEN_NOW; when++) {
        for (size_t i = 0; times >> when & 1 && i < contract->variables.count; i++) {
            if (scope_equal(contract->variables.items[i]->scope, aggregate->scope)) {
                add_holders(evaluator, contract->variables.items[i], when, &holders);
            }
        }
    }
    add_steps(evaluator, &holders, keys);
}

static bool owner_holds_something(const Evaluator *evaluator, Scope scope, Word key, When when) {
    const Contract *contract = evaluator->properties->contract;
    if (when != WHEN_INITIAL) {
        return holdings_count(evaluator->holdings, scope, key, when == WHEN_BEFORE) > 0;
    }
    for (size_t i = 0; i < contract->variables.count; i++) {
        const Variable *variable = contract->variables.items[i];
        if (scope_equal(variable->scope, scope) &&
            spot_holds_something(evaluator, spot_of_variable(evaluator, variable, when, key))) {
            return true;
        }
    }
    return false;
}

static bool has_owner(const Evaluator *evaluator, const Aggregate *aggregate, Word key) {
    if (!scope_is_keyed(aggregate->scope)) {
        return true;
    }
    unsigned times = times_of_owners(evaluator, aggregate);
    for (int when = WHEN_NOW; when >= WHEN_INITIAL; when--) {
        if (times >> when & 1 &&
            owner_holds_something(evaluator, aggregate->scope, key, (When)when)) {
            return true;
        }
    }
    return aggregate->scope.kind == SCOPE_ADDRESS && address_with_number(evaluator->book, key);
}

bool aggregate_has(Evaluator *evaluator, const Aggregate *aggregate, Word key) {
    const Term *collection = aggregate->collection;
    evaluator->items[aggregate->id].key = key;
    if (collection && collection->type->kind != TYPE_MAPPING) {
        Spot spot;
        return evaluate_spot(evaluator, collection, &spot) &&
               word_compare(key, spot_length(evaluator, spot, collection->type), false) < 0;
    }
    bool found = collection ? has_entry(evaluator, aggregate, collection, key) ||
                                  has_entry(evaluator, aggregate, aggregate->old_collection, key)
                            : has_owner(evaluator, aggregate, key);
    for (size_t i = 0; !found && i < aggregate->mappings.count; i++) {
        found = has_entry(evaluator, aggregate, aggregate->mappings.items[i], key);
    }
    return found;
}

static int by_number(const void *a, const void *b) {
    return word_compare(*(const Word *)a, *(const Word *)b, false);
}

static int by_signed_number(const void *a, const void *b) {
    return word_compare(*(const Word *)a, *(const Word *)b, true);
}

typedef struct {
    Packed text;
    Word step;
} TextKey;

static int by_text(const void *first, const void *second) {
    Packed a = ((const TextKey *)first)->text;
    Packed b = ((const TextKey *)second)->text;
    size_t common = a.size < b.size ? a.size : b.size;
    int order = common ? memcmp(a.bytes, b.bytes, common) : 0;
    return order ? order : (a.size > b.size) - (a.size < b.size);
}

static void sort_keys(const Pool *pool, const Type *type, Words *keys) {
    if (keys->count < 2) {
        return;
    }
    if (type_is_value(type)) {
        qsort(keys->items, keys->count, sizeof(Word),
              type->kind == TYPE_INT ? by_signed_number : by_number);
        return;
    }
    TextKey *texts = allocate(keys->count, sizeof *texts);
    for (size_t i = 0; i < keys->count; i++) {
        texts[i] = (TextKey){pool_step_text(pool, keys->items[i]), keys->items[i]};
    }
    qsort(texts, keys->count, sizeof *texts, by_text);
    for (size_t i = 0; i < keys->count; i++) {
        keys->items[i] = texts[i].step;
    }
    free(texts);
}

/* The keys are in order, and stay so. */
static void merge_named(Evaluator *evaluator, Words *keys) {
    Words *named = &evaluator->named;
    if (named->count < evaluator->book->count) {
        for (size_t i = 0; i < evaluator->book->count; i++) {
            vec_push(named, evaluator->book->items[i].address);
        }
        sort_keys(NULL, type_address(), named);
    }
    size_t own = keys->count;
    size_t other = named->count;
    vec_reserve(keys, own + other);
    keys->count = own + other;
    while (other > 0) {
        bool own_is_last =
            own > 0 && by_number(&keys->items[own - 1], &named->items[other - 1]) > 0;
        size_t place = own + other - 1;
        keys->items[place] = own_is_last ? keys->items[--own] : named->items[--other];
    }
}

static void list_keys(Evaluator *evaluator, const Aggregate *aggregate, Items *out) {
    Words keys = {0};
    if (aggregate->collection) {
        add_keys(evaluator, aggregate, aggregate->collection, &keys);
    } else {
        add_owners(evaluator, aggregate, &keys);
    }
    if (aggregate->old_collection) {
        add_keys(evaluator, aggregate, aggregate->old_collection, &keys);
    }
    for (size_t i = 0; i < aggregate->mappings.count; i++) {
        add_keys(evaluator, aggregate, aggregate->mappings.items[i], &keys);
    }
    sort_keys(evaluator->view.pool, aggregate_key_type(aggregate), &keys);
    if (aggregate->scope.kind == SCOPE_ADDRESS) {
        merge_named(evaluator, &keys);
    }
    for (size_t i = 0; i < keys.count; i++) {
        if (i == 0 || !word_equal(keys.items[i - 1], keys.items[i])) {
            vec_push(out, (Item){.key = keys.items[i]});
        }
    }
    vec_free(&keys);
}

static void add_relay(const Aggregate *aggregate, const Tx *relay, Items *out) {
    if (relay->function == aggregate->function) {
        vec_push(out, (Item){tx_who(relay), relay});
    }
}

static void remove_relay(const Tx *relay, Items *items) {
    for (size_t i = items->count; i-- > 0;) {
        if (items->items[i].relay == relay) {
            memmove(&items->items[i], &items->items[i + 1], (--items->count - i) * sizeof(Item));
            return;
        }
    }
}

static void list_relays(Evaluator *evaluator, const Aggregate *aggregate, Items *out) {
    When when = evaluation_when(evaluator, aggregate->initial, aggregate->old);
    Outstanding relays = {evaluator->first_relays.items, evaluator->first_relays.count};
    if (when != WHEN_INITIAL) {
        relays = evaluator->relays(evaluator->relay_source);
    }
    evaluator->effort += relays.count;
    for (size_t i = 0; i < relays.count; i++) {
        add_relay(aggregate, relays.items[i], out);
    }
    const Step *step = when == WHEN_BEFORE ? evaluator->step : NULL;
    for (size_t i = step ? step->received->count : 0; i-- > 0;) {
        if (step->received->items[i].tx->function == aggregate->function) {
            remove_relay(step->received->items[i].tx, out);
        }
    }
    if (step && evaluator->relayed) {
        add_relay(aggregate, step->tx, out);
    }
}

static void list_numbers(uint64_t first, uint64_t count, Items *out) {
    for (uint64_t i = 0; i < count; i++) {
        vec_push(out, (Item){.key = word_of(first + i)});
    }
}

bool aggregate_items(Evaluator *evaluator, const Aggregate *aggregate, Items *out) {
    const Term *collection = aggregate->collection;
    Spot spot = {0};
    if (collection && !evaluate_spot(evaluator, collection, &spot)) {
        return false;
    }
    if (aggregate->function) {
        list_relays(evaluator, aggregate, out);
    } else if (collection && collection->type->kind != TYPE_MAPPING) {
        list_numbers(0, spot_length(evaluator, spot, collection->type).limb[0], out);
    } else if (aggregate->scope.kind == SCOPE_ENGINE) {
        list_numbers(1, evaluator->view.engines, out);
    } else {
        list_keys(evaluator, aggregate, out);
    }
    evaluator->effort += out->count * EFFORT_OF_LISTING;
    return true;
}
