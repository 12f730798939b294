/* Finds variables, parameters and their parts: now, at the start, or before a transaction. */
#include "checker/properties/evaluation.h"
#include "lang/store/storage.h"

static int by_cell(const void *key, const void *element) {
    Cell cell = *(const Cell *)key;
    Cell other = ((const Change *)element)->cell;
    return (cell > other) - (cell < other);
}

static const Change *find_change(const Changes *changes, Cell cell) {
    return changes->count ? bsearch(&cell, changes->items, changes->count, sizeof(Change), by_cell)
                          : NULL;
}

Word spot_word(const Evaluator *evaluator, Spot spot) {
    if (!spot.stored) {
        return spot.literal ? word_of(spot.packed.size) : unpack_word(&spot.packed);
    }
    if (spot.initial) {
        const Change *held = find_change(&evaluator->beginning[spot.component], spot.cell);
        return held ? held->now : cell_default(evaluator->view.pool, spot.cell);
    }
    if (evaluator->undone && spot.component == evaluator->undone_in) {
        const Change *change = find_change(evaluator->undone, spot.cell);
        if (change) {
            return change->old;
        }
    }
    return store_get(evaluator->view.stores[spot.component], spot.cell);
}

static Spot variable_spot(Evaluator *evaluator, const Term *term) {
    const Variable *variable = term->variable;
    return (Spot){
        .stored = true,
        .initial = term->initial,
        .component = variable->scope.kind == SCOPE_GLOBAL ? GLOBAL : evaluator->item.engine,
        .cell = storage_variable(evaluator->view.pool, variable, &evaluator->item.owner),
    };
}

static Spot parameter_spot(const Tx *relay, unsigned number) {
    Spot spot = {.packed = tx_arguments(relay)};
    for (unsigned i = 0; i < number; i++) {
        unpack_value(&spot.packed, relay->function->parameters.items[i]->shape.type);
    }
    return spot;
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
    const Exact *key = evaluate_term(evaluator, term);
    return key && (exact_to_word(key, type, out) ||
                   evaluation_fails(evaluator, term, "the index is out of its type's range"));
}

static bool step_to_index(Evaluator *evaluator, const Term *term, Spot *spot) {
    const Type *whole = term->operands[0]->type;
    bool mapping = whole->kind == TYPE_MAPPING;
    Word index;
    if (!find_key(evaluator, term->operands[1], mapping ? whole->mapping.key : type_uint(256),
                  &index)) {
        return false;
    }
    if (!mapping) {
        Word length =
            type_is_dynamic(whole) ? spot_word(evaluator, *spot) : word_of(whole->array.length);
        if (word_compare(index, length, false) >= 0) {
            evaluation_fails(evaluator, term, "the index is out of bounds");
            return false;
        }
    }
    step_to_part(evaluator, whole, index, &evaluator->texts[term->id], spot);
    return true;
}

bool evaluate_spot(Evaluator *evaluator, const Term *term, Spot *out) {
    switch (term->kind) {
    case TERM_VARIABLE:
        *out = variable_spot(evaluator, term);
        return true;
    case TERM_PARAMETER:
        *out = parameter_spot(evaluator->item.relay, term->number);
        return true;
    case TERM_TEXT:
        *out = (Spot){.packed = term->text, .literal = true};
        return true;
    case TERM_INITIAL:
        return evaluate_spot(evaluator, term->operands[0], out);
    case TERM_CONDITIONAL: {
        const Exact *truth = evaluate_term(evaluator, term->operands[0]);
        return truth && evaluate_spot(evaluator, term->operands[exact_is_zero(truth) ? 2 : 1], out);
    }
    case TERM_MEMBER:
        if (!evaluate_spot(evaluator, term->operands[0], out)) {
            return false;
        }
        step_to_part(evaluator, term->operands[0]->type, word_of(term->number),
                     &evaluator->texts[term->id], out);
        return true;
    case TERM_INDEX:
        return evaluate_spot(evaluator, term->operands[0], out) &&
               step_to_index(evaluator, term, out);
    default:
        evaluation_fails(evaluator, term, "this is not a place");
        return false;
    }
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
    uint64_t length = spot_word(evaluator, spot).limb[0];
    evaluator->effort += length;
    for (uint64_t i = 0; i < length; i++) {
        Spot byte = spot;
        step_to_part(evaluator, term->type, word_of(i), text, &byte);
        vec_push(text, word_first_byte(spot_word(evaluator, byte)));
    }
    *out = packer_view(text);
    return true;
}
