/* The value of a term. */
#include "checker/properties/evaluation.h"

const Exact *evaluation_fails(Evaluator *evaluator, const Term *term, const char *why) {
    evaluator->failure = (Failure){term, why, evaluator->item};
    return NULL;
}

static const Exact *from_word(Evaluator *evaluator, const Term *term, Word word) {
    Exact *out = &evaluator->registers[term->id];
    exact_from_word(out, term->type, word);
    return out;
}

static const Exact *read_input(Evaluator *evaluator, Input *input, bool pinning) {
    input->pinned |= pinning;
    if (input->failure.term) {
        evaluator->failure = input->failure;
        return NULL;
    }
    return &input->value;
}

static const Exact *evaluate_compared(Evaluator *evaluator, const Term *term) {
    return term->kind == TERM_INPUT ? read_input(evaluator, input_of(evaluator, term), false)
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

static const Exact *compare(Evaluator *evaluator, const Term *term) {
    const Term *first = term->operands[0];
    const Term *second = term->operands[1];
    if (type_is_text(first->type)) {
        return compare_texts(evaluator, term);
    }
    const Exact *left = evaluate_compared(evaluator, first);
    const Exact *right = left ? evaluate_compared(evaluator, second) : NULL;
    if (!right) {
        return NULL;
    }
    int order = exact_compare(left, right);
    if (first->kind == TERM_INPUT) {
        input_narrow(input_of(evaluator, first), term->op, order, right);
    } else if (second->kind == TERM_INPUT) {
        input_narrow(input_of(evaluator, second), mirrored(term->op), -order, left);
    }
    if (evaluator->watcher.compare && !evaluator->undone) {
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

static const Exact *calculate(Evaluator *evaluator, const Term *term) {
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
                     place->type->kind == TYPE_FIXED_ARRAY ? word_of(place->type->array.length)
                                                           : spot_word(evaluator, spot));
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

const Exact *evaluate_term(Evaluator *evaluator, const Term *term) {
    evaluator->effort++;
    switch (term->kind) {
    case TERM_CONSTANT:
        return term->constant;
    case TERM_OWNER:
        return from_word(evaluator, term, evaluator->item.owner);
    case TERM_HEIGHT:
        return from_word(evaluator, term, word_of(term->initial ? 0 : evaluator->height));
    case TERM_LENGTH:
        return read_place(evaluator, term, term->operands[0]);
    case TERM_CONVERT:
        return convert_value(evaluator, term);
    case TERM_BINARY:
        return op_is_comparison(term->op) ? compare(evaluator, term) : calculate(evaluator, term);
    case TERM_NOT:
    case TERM_LOGICAL:
    case TERM_CONDITIONAL:
        return decide(evaluator, term);
    case TERM_INITIAL:
        return evaluate_term(evaluator, term->operands[0]);
    case TERM_AGGREGATE:
        return evaluate_aggregate(evaluator, term->aggregate);
    case TERM_INPUT:
        return read_input(evaluator, input_of(evaluator, term), true);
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

Truth evaluate_property(Evaluator *evaluator, const Property *property) {
    const Exact *truth = evaluate_term(evaluator, property->condition);
    if (!truth) {
        return TRUTH_UNDEFINED;
    }
    return exact_is_zero(truth) ? TRUTH_VIOLATED : TRUTH_HOLDS;
}
