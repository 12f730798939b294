/* Finds variables, parameters and their parts: now, at the start, or before a transaction. */
#include "checker/properties/evaluation.h"
#include "lang/base/limits.h"
#include "lang/store/storage.h"

static int by_cell(const void *key, const void *element) {
    Cell cell = *(const Cell *)key;
    Cell other = ((const Change *)element)->cell;
    return (cell > other) - (cell < other);
}

static const Change *find_change(const Evaluator *evaluator, Spot spot) {
    const Changes *changes = &evaluator->changes;
    return spot.when == WHEN_BEFORE && changes->count &&
                   spot.component == evaluator->step->component
               ? bsearch(&spot.cell, changes->items, changes->count, sizeof(Change), by_cell)
               : NULL;
}

Word spot_word(const Evaluator *evaluator, Spot spot) {
    if (!spot.stored) {
        return spot.literal ? word_of(spot.packed.size) : unpack_word(&spot.packed);
    }
    const Change *change = find_change(evaluator, spot);
    Store **stores = spot.when == WHEN_INITIAL ? evaluator->first_stores : evaluator->view.stores;
    return change ? change->old : store_get(stores[spot.component], spot.cell);
}

Word spot_length(const Evaluator *evaluator, Spot spot, const Type *sequence) {
    return type_is_dynamic(sequence) ? spot_word(evaluator, spot)
                                     : word_of(type_part_count(sequence));
}

bool spot_holds_something(const Evaluator *evaluator, Spot spot) {
    const Pool *pool = evaluator->view.pool;
    for (Cell root = spot.cell; spot.cell != NO_CELL;
         spot.cell = storage_next_below(pool, root, spot.cell)) {
        if (!word_equal(spot_word(evaluator, spot), cell_default(pool, spot.cell))) {
            return true;
        }
    }
    return false;
}

Spot spot_of_variable(const Evaluator *evaluator, const Variable *variable, When when, Word owner) {
    Scope scope = variable->scope;
    return (Spot){
        .stored = true,
        .when = when,
        .component = scope_is_keyed(scope)        ? engine_of(owner, evaluator->view.engines)
                     : scope.kind == SCOPE_ENGINE ? (Component)owner.limb[0]
                                                  : GLOBAL,
        .cell = storage_variable(evaluator->view.pool, variable, &owner),
    };
}

bool evaluate_owner(Evaluator *evaluator, const Term *term, Scope scope, Word *out) {
    static const char no_engine[] = "there is no engine of that number";
    const Term *owner = term->operands[0];
    if (scope_is_keyed(scope)) {
        return evaluate_word(evaluator, owner, scope_key_type(scope),
                             "the key is out of its type's range", out);
    }
    return evaluate_word(evaluator, owner, type_uint(256), no_engine, out) &&
           ((word_is_small(*out) && out->limb[0] - 1 < evaluator->view.engines) ||
            evaluation_fails(evaluator, owner, no_engine));
}

static bool find_variable(Evaluator *evaluator, const Term *term, Spot *out) {
    Word owner = word_of(0);
    if (term->operands[0] && !evaluate_owner(evaluator, term, term->variable->scope, &owner)) {
        return false;
    }
    *out = spot_of_variable(evaluator, term->variable,
                            evaluation_when(evaluator, term->initial, term->old), owner);
    return true;
}

static bool find_in_transaction(Evaluator *evaluator, const Term *term, Spot *out) {
    const Step *step = evaluator->step;
    if (!step) {
        return evaluation_fails(evaluator, term, WHY_NO_TRANSACTION);
    }
    *out = (Spot){.packed = term->kind == TERM_ARGUMENT
                                ? argument_of(step->tx, term->number)
                                : values_from(packer_view(&step->outcome->returned),
                                              step->tx->function->results, term->number)};
    return true;
}

/* A field or an element that exists. A packed byte is given a word's form in `room`. */
static void step_to_part(Evaluator *evaluator, const Type *whole, Word index, Packer *room,
                         Spot *spot) {
    if (spot->stored) {
        spot->cell = cell_child(evaluator->view.pool, spot->cell, &index);
        return;
    }
    if (type_is_dynamic(whole) && !spot->literal) {
        unpack_word(&spot->packed);
    }
    if (type_is_text(whole)) {
        room->count = 0;
        pack_word(room, word_of_byte(spot->packed.bytes[index.limb[0]]));
        *spot = (Spot){.packed = packer_view(room)};
        return;
    }
    evaluator->effort += index.limb[0];
    for (size_t i = 0; i < index.limb[0]; i++) {
        unpack_value(&spot->packed, type_of_part(whole, i));
    }
}

static bool find_key(Evaluator *evaluator, const Term *term, const Type *type, Word *out) {
    if (type_is_text(type)) {
        Packed text;
        if (!evaluate_text(evaluator, term, &text)) {
            return false;
        }
        *out = pool_text_step(evaluator->view.pool, text);
        return true;
    }
    return evaluate_word(evaluator, term, type, "the index is out of its type's range", out);
}

static bool step_to_index(Evaluator *evaluator, const Term *term, Spot *spot) {
    const Type *whole = term->operands[0]->type;
    bool mapping = whole->kind == TYPE_MAPPING;
    Word index;
    if (!find_key(evaluator, term->operands[1], mapping ? whole->mapping.key : type_uint(256),
                  &index)) {
        return false;
    }
    if (!mapping && word_compare(index, spot_length(evaluator, *spot, whole), false) >= 0) {
        return evaluation_fails(evaluator, term, "the index is out of bounds");
    }
    step_to_part(evaluator, whole, index, &evaluator->texts[term->id], spot);
    return true;
}

bool spot_descend(Evaluator *evaluator, const Term *part, Spot *spot) {
    if (part->kind == TERM_INDEX) {
        return step_to_index(evaluator, part, spot);
    }
    step_to_part(evaluator, part->operands[0]->type, word_of(part->number),
                 &evaluator->texts[part->id], spot);
    return true;
}

bool evaluate_spot(Evaluator *evaluator, const Term *term, Spot *out) {
    switch (term->kind) {
    case TERM_VARIABLE:
        return find_variable(evaluator, term, out);
    case TERM_PARAMETER:
        *out =
            (Spot){.packed = argument_of(evaluator->items[term->binder->id].relay, term->number)};
        return true;
    case TERM_ARGUMENT:
    case TERM_RESULT:
        return find_in_transaction(evaluator, term, out);
    case TERM_CALL:
        *out = (Spot){0};
        return evaluate_call(evaluator, term, &out->packed);
    case TERM_KEY:
        *out = (Spot){
            .packed = pool_step_text(evaluator->view.pool, evaluator->items[term->binder->id].key),
            .literal = true};
        return true;
    case TERM_TEXT:
        *out = (Spot){.packed = term->text, .literal = true};
        return true;
    case TERM_INITIAL:
    case TERM_OLD:
    case TERM_AT:
        return evaluate_spot(evaluator, term->operands[0], out);
    case TERM_CONDITIONAL: {
        const Exact *truth = evaluate_term(evaluator, term->operands[0]);
        return truth && evaluate_spot(evaluator, term->operands[exact_is_zero(truth) ? 2 : 1], out);
    }
    case TERM_MEMBER:
    case TERM_INDEX:
        return evaluate_spot(evaluator, term->operands[0], out) &&
               spot_descend(evaluator, term, out);
    default:
        evaluation_fails(evaluator, term, "this is not a place");
        return false;
    }
}

static bool pack_stored(Evaluator *evaluator, Spot spot, const Type *type, unsigned depth,
                        Packer *out);

/* The fields, elements or raw bytes of something in a store. False if it is nested too deeply. */
static bool pack_parts(Evaluator *evaluator, Spot spot, const Type *type, unsigned depth,
                       Packer *out) {
    uint64_t count = spot_length(evaluator, spot, type).limb[0];
    evaluator->effort += count;
    for (uint64_t i = 0; i < count; i++) {
        Spot part = spot;
        Word step = word_of(i);
        part.cell = cell_child(evaluator->view.pool, spot.cell, &step);
        if (type_is_text(type)) {
            vec_push(out, word_first_byte(spot_word(evaluator, part)));
        } else if (!pack_stored(evaluator, part, type_of_part(type, i), depth + 1, out)) {
            return false;
        }
    }
    return true;
}

static bool pack_stored(Evaluator *evaluator, Spot spot, const Type *type, unsigned depth,
                        Packer *out) {
    if (type_is_value(type) || type_is_dynamic(type)) {
        pack_word(out, spot_word(evaluator, spot));
    }
    return type_is_value(type) ||
           (depth < MAX_NESTING && pack_parts(evaluator, spot, type, depth, out));
}

bool evaluate_packed(Evaluator *evaluator, const Term *term, Packer *out) {
    Spot spot;
    if (!evaluate_spot(evaluator, term, &spot)) {
        return false;
    }
    if (spot.stored) {
        return pack_stored(evaluator, spot, term->type, 0, out) ||
               evaluation_fails(evaluator, term, "the value is nested too deeply");
    }
    if (spot.literal) {
        pack_word(out, word_of(spot.packed.size));
    }
    Packed value = spot.literal ? spot.packed : unpack_value(&spot.packed, term->type);
    pack_bytes(out, value.bytes, value.size);
    return true;
}

bool evaluate_text(Evaluator *evaluator, const Term *term, Packed *out) {
    Spot spot;
    if (!evaluate_spot(evaluator, term, &spot)) {
        return false;
    }
    if (!spot.stored) {
        *out = spot.literal ? spot.packed
                            : unpack_bytes(&spot.packed, unpack_word(&spot.packed).limb[0]);
        return true;
    }
    Packer *text = &evaluator->texts[term->id];
    text->count = 0;
    pack_parts(evaluator, spot, term->type, 0, text);
    *out = packer_view(text);
    return true;
}
