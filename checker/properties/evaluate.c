/* The value of a term. */
#include "checker/properties/ledger.h"

const Exact *evaluation_fails(Evaluator *evaluator, const Term *term, const char *why) {
    evaluator->failure = (Failure){term, why};
    evaluator->failed_at.count = 0;
    return NULL;
}

static inline const Exact *from_word(Evaluator *evaluator, const Term *term, Word word) {
    Exact *out = &evaluator->registers[term->id];
    exact_from_word(out, term->type, word);
    return out;
}

bool evaluate_word(Evaluator *evaluator, const Term *term, const Type *type, const char *why,
                   Word *out) {
    if ((term->kind == TERM_OWNER || term->kind == TERM_KEY) && term->type == type) {
        evaluator->effort++;
        *out = evaluator->items[term->binder->id].key;
        return true;
    }
    const Exact *value = evaluate_term(evaluator, term);
    return value && (exact_to_word(value, type, out) || evaluation_fails(evaluator, term, why));
}

/* Whether it has the value that its ledger last saw. */
static bool is_held_input(const Evaluator *evaluator, const Term *term) {
    return term->kind == TERM_INPUT && evaluator->mode != AS_WRITTEN;
}

static const Exact *read_input(Evaluator *evaluator, const Term *term, bool pinning) {
    LedgerInput *input = input_of(evaluator, term);
    input->pinned |= pinning || !input->defined;
    return input->defined ? &input->value : evaluation_fails(evaluator, term, "it has no value");
}

static inline const Exact *evaluate_compared(Evaluator *evaluator, const Term *term) {
    return is_held_input(evaluator, term) ? read_input(evaluator, term, false)
                                          : evaluate_term(evaluator, term);
}

static BinaryOp mirrored(BinaryOp op) {
    switch (op) {
    case OP_LESS:
        return OP_GREATER;
    case OP_LESS_EQUAL:
        return OP_GREATER_EQUAL;
    case OP_GREATER:
        return OP_LESS;
    case OP_GREATER_EQUAL:
        return OP_LESS_EQUAL;
    default:
        return op;
    }
}

static const Exact *compare_texts(Evaluator *evaluator, const Term *term) {
    Packed left;
    Packed right;
    if (!evaluate_text(evaluator, term->operands[0], &left) ||
        !evaluate_text(evaluator, term->operands[1], &right)) {
        return NULL;
    }
    return &evaluator->truths[packed_equal(left, right) == (term->op == OP_EQUAL)];
}

OUT_OF_LINE static const Exact *compare(Evaluator *evaluator, const Term *term) {
    const Term *first = term->operands[0];
    const Term *second = term->operands[1];
    if (type_is_text(first->type)) {
        return compare_texts(evaluator, term);
    }
    if (term->selects && evaluator->mode != AS_WRITTEN) {
        return &evaluator->truths[term->op == OP_NOT_EQUAL];
    }
    const Exact *left = evaluate_compared(evaluator, first);
    const Exact *right = left ? evaluate_compared(evaluator, second) : NULL;
    if (!right) {
        return NULL;
    }
    int order = exact_compare(left, right);
    if (is_held_input(evaluator, first)) {
        input_narrow(input_of(evaluator, first), term->op, order, right);
    } else if (is_held_input(evaluator, second)) {
        input_narrow(input_of(evaluator, second), mirrored(term->op), -order, left);
    }
    if (evaluator_is_watched(evaluator, term)) {
        Word words[2] = {exact_bits(left), exact_bits(right)};
        evaluator->watcher.compare(evaluator->watcher.self, term, &words[0], &words[1]);
    }
    return &evaluator->truths[order_satisfies(term->op, order)];
}

/* A bytesN keeps its width, and so loses the bits shifted out. */
static const Exact *shift_bytes(Evaluator *evaluator, const Term *term, const Exact *value,
                                const Exact *distance) {
    Operation operation = {term->op, false, term->type};
    Word words[2] = {exact_wrapped(value, term->type)};
    if (!exact_to_word(distance, type_uint(256), &words[1])) {
        return evaluation_fails(evaluator, term, "the shift is out of range");
    }
    operate(&operation, &words[0], &words[1], &words[0]);
    return from_word(evaluator, term, words[0]);
}

/* A product, quotient or power of wide numbers takes as long as many terms. */
static uint64_t effort_of_width(const Exact *number) {
    enum { LIMB_PRODUCTS_IN_A_TERM = 128 };
    uint64_t limbs = number->is_wide ? mpz_size(number->wide) : 0;
    return limbs / 2 + limbs * limbs / LIMB_PRODUCTS_IN_A_TERM;
}

OUT_OF_LINE static const Exact *calculate(Evaluator *evaluator, const Term *term) {
    const Exact *left = evaluate_term(evaluator, term->operands[0]);
    const Exact *right = left ? evaluate_term(evaluator, term->operands[1]) : NULL;
    if (!right) {
        return NULL;
    }
    if (term->type->kind == TYPE_FIXED_BYTES && term->op == OP_SHIFT_LEFT) {
        return shift_bytes(evaluator, term, left, right);
    }
    Exact *out = &evaluator->registers[term->id];
    if (term->op == OP_ADD || term->op == OP_SUBTRACT) {
        exact_add(out, left, right, term->op == OP_SUBTRACT);
        return out;
    }
    const char *why = exact_operate(out, term->op, left, right);
    evaluator->effort += effort_of_width(left) + (why ? 0 : effort_of_width(out));
    return why ? evaluation_fails(evaluator, term, why) : out;
}

/* As in Solidity: an integer keeps its low bits, and a bytesN its first bytes. */
static const Exact *convert_value(Evaluator *evaluator, const Term *term) {
    const Type *from = term->operands[0]->type;
    const Exact *value = evaluate_term(evaluator, term->operands[0]);
    Word word;
    if (!value) {
        return NULL;
    }
    if (term->type->kind == TYPE_ENUM) {
        return exact_to_word(value, term->type, &word)
                   ? value
                   : evaluation_fails(evaluator, term, "the number is not a member of the enum");
    }
    if (from->kind == TYPE_FIXED_BYTES && term->type->kind == TYPE_FIXED_BYTES) {
        return from_word(evaluator, term, word_wrap(term->type, exact_wrapped(value, from)));
    }
    return from_word(evaluator, term, exact_wrapped(value, term->type));
}

static const Exact *byte_at(Evaluator *evaluator, const Term *term) {
    Operation operation = {OP_BYTE_AT, true, term->operands[0]->type};
    const Exact *value = evaluate_term(evaluator, term->operands[0]);
    const Exact *index = value ? evaluate_term(evaluator, term->operands[1]) : NULL;
    if (!index) {
        return NULL;
    }
    Word words[2] = {exact_wrapped(value, operation.type)};
    if (!exact_to_word(index, type_uint(256), &words[1]) ||
        operate(&operation, &words[0], &words[1], &words[0]) != FAULT_NONE) {
        return evaluation_fails(evaluator, term, "the index is out of bounds");
    }
    return from_word(evaluator, term, words[0]);
}

static const Exact *read_place(Evaluator *evaluator, const Term *term, const Term *place) {
    Spot spot;
    if (!evaluate_spot(evaluator, place, &spot)) {
        return NULL;
    }
    return from_word(evaluator, term,
                     term == place ? spot_word(evaluator, spot)
                                   : spot_length(evaluator, spot, place->type));
}

/* `!`, `&&`, `||` and `?:` */
static const Exact *decide(Evaluator *evaluator, const Term *term) {
    const Exact *first = evaluate_term(evaluator, term->operands[0]);
    if (!first) {
        return NULL;
    }
    bool truth = !exact_is_zero(first);
    if (term->kind == TERM_NOT) {
        return &evaluator->truths[!truth];
    }
    if (term->kind == TERM_CONDITIONAL) {
        return evaluate_term(evaluator, term->operands[truth ? 1 : 2]);
    }
    return truth == term->is_and ? evaluate_term(evaluator, term->operands[1]) : first;
}

static const Exact *imply(Evaluator *evaluator, const Term *term) {
    const Exact *premise = evaluate_term(evaluator, term->operands[0]);
    if (!premise || exact_is_zero(premise)) {
        return premise ? &evaluator->truths[true] : NULL;
    }
    evaluator->premises |= term->premise;
    return evaluate_term(evaluator, term->operands[1]);
}

static const Exact *read_transaction(Evaluator *evaluator, const Term *term) {
    const Step *step = evaluator->step;
    if (!step) {
        return evaluation_fails(evaluator, term, WHY_NO_TRANSACTION);
    }
    const Tx *tx = step->tx;
    if (term->kind == TERM_RUNS) {
        return &evaluator->truths[tx->function == term->function];
    }
    if (term->kind == TERM_VALUE) {
        return from_word(evaluator, term, tx_value(tx));
    }
    Word target = scope_is_keyed(tx->function->scope) ? tx_who(tx) : word_of(step->component);
    return from_word(evaluator, term,
                     term->kind == TERM_TARGET   ? target
                     : term->kind == TERM_SENDER ? tx_sender(tx)
                                                 : evaluator->initiator);
}

static const Exact *find_engine(Evaluator *evaluator, const Term *term) {
    const Type *own = term->operands[0]->type;
    Word key;
    return evaluate_word(evaluator, term->operands[0], own->kind == TYPE_INT ? term->type : own,
                         "the key is out of its type's range", &key)
               ? from_word(evaluator, term, word_of(engine_of(key, evaluator->view.engines)))
               : NULL;
}

OUT_OF_LINE static const Exact *read_global(Evaluator *evaluator, const Term *term) {
    return from_word(evaluator, term,
                     store_get(evaluator->view.stores[GLOBAL], cell_of_variable(term->variable)));
}

OUT_OF_LINE static const Exact *read_parameter(Evaluator *evaluator, const Term *term) {
    Packed rest = argument_of(evaluator->items[term->binder->id].relay, term->number);
    return from_word(evaluator, term, unpack_word(&rest));
}

OUT_OF_LINE static const Exact *evaluate_uncommon(Evaluator *evaluator, const Term *term) {
    switch (term->kind) {
    case TERM_CONSTANT:
    case TERM_SHARD_ORDER:
        return term->constant;
    case TERM_OWNER:
    case TERM_KEY:
        return from_word(evaluator, term, evaluator->items[term->binder->id].key);
    case TERM_SENDER:
    case TERM_INITIATOR:
    case TERM_VALUE:
    case TERM_TARGET:
    case TERM_RUNS:
        return read_transaction(evaluator, term);
    case TERM_ENGINE:
        return find_engine(evaluator, term);
    case TERM_IMPLIES:
        return imply(evaluator, term);
    case TERM_HEIGHT:
        return from_word(evaluator, term, word_of(term->initial ? 0 : evaluator->height));
    case TERM_LENGTH:
        return read_place(evaluator, term, term->operands[0]);
    case TERM_CONVERT:
        return convert_value(evaluator, term);
    case TERM_NOT:
    case TERM_LOGICAL:
    case TERM_CONDITIONAL:
        return decide(evaluator, term);
    case TERM_INITIAL:
    case TERM_OLD:
    case TERM_AT:
        return evaluate_term(evaluator, term->operands[0]);
    case TERM_HASH:
        return evaluate_hash(evaluator, term);
    case TERM_INPUT:
        return is_held_input(evaluator, term) ? read_input(evaluator, term, true)
                                              : evaluate_term(evaluator, term->operands[0]);
    case TERM_INDEX:
        if (term->operands[0]->type->kind == TYPE_FIXED_BYTES) {
            return byte_at(evaluator, term);
        }
        break;
    default:
        break;
    }
    return read_place(evaluator, term, term);
}

/* What it calls is kept out of line, so that it needs no frame of its own. */
const Exact *evaluate_term(Evaluator *evaluator, const Term *term) {
    evaluator->effort++;
    if (term->kind == TERM_AGGREGATE) {
        return evaluate_aggregate(evaluator, term->aggregate);
    }
    if (term->kind == TERM_BINARY) {
        return op_is_comparison(term->op) ? compare(evaluator, term) : calculate(evaluator, term);
    }
    if (term->kind == TERM_PARAMETER) {
        return read_parameter(evaluator, term);
    }
    if (term->kind == TERM_VARIABLE && !term->operands[0] &&
        evaluation_when(evaluator, term->initial, term->old) == WHEN_NOW) {
        return read_global(evaluator, term);
    }
    return evaluate_uncommon(evaluator, term);
}

Truth evaluate_property(Evaluator *evaluator, const Property *property) {
    evaluator->premises = 0;
    const Exact *truth = evaluate_term(evaluator, property->condition);
    if (evaluator->tallies) {
        evaluator->tallies[property->index].premises |= evaluator->premises;
    }
    if (!truth) {
        return TRUTH_UNDEFINED;
    }
    return exact_is_zero(truth) ? TRUTH_VIOLATED : TRUTH_HOLDS;
}
