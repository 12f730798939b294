#include "checker/prove/encoding/encoder.h"

enum { MOST_STEPS = 1 << 18, WORD_BITS = 256 };

Encoded encoder_refuse(Encoder *encoder, const Term *term, const char *construct) {
    if (!encoder->formula.unmodelled) {
        encoder->formula.unmodelled = construct;
        encoder->formula.at = term->at;
    }
    SmtSort sort = term->type->kind == TYPE_BOOL ? SMT_BOOL : SMT_INT;
    return (Encoded){smt_zero(encoder->smt, sort), smt_bool(encoder->smt, true), 1};
}

Binding *binding_of(const Encoder *encoder, const Aggregate *aggregate) {
    Binding *binding = encoder->binding;
    while (binding && binding->aggregate != aggregate) {
        binding = binding->outer;
    }
    return binding;
}

static Encoded total(Encoder *encoder, SmtTerm term) {
    return (Encoded){term, smt_bool(encoder->smt, true), WORD_BITS};
}

static Encoded encode_constant(Encoder *encoder, const Term *term) {
    const Exact *constant = term->constant;
    if (term->type->kind == TYPE_BOOL) {
        return total(encoder, smt_bool(encoder->smt, !exact_is_zero(constant)));
    }
    Encoded value = total(encoder, constant->is_wide ? smt_number(encoder->smt, constant->wide)
                                                     : smt_int(encoder->smt, constant->small));
    value.bits = (unsigned)mpz_sizeinbase(value.term->number, 2);
    return value;
}

static Encoded encode_item(Encoder *encoder, const Term *term) {
    const Binding *binding = binding_of(encoder, term->binder);
    if (!binding) {
        return encoder_refuse(encoder, term, "a name that is bound elsewhere");
    }
    if (term->type->kind == TYPE_BOOL) {
        return total(encoder, smt_equal(encoder->smt, binding->item, smt_int(encoder->smt, 1)));
    }
    if (!binding->aggregate->function) {
        return total(encoder, binding->item);
    }
    if (encoder_time(encoder, binding->own_time) != TIME_NOW) {
        return encoder_refuse(encoder, term, "a relay's target in an aggregate of another state");
    }
    const Handler *handler = vocabulary_handler(encoder->vocabulary, binding->aggregate->function);
    SmtTerm targets = slot_now(encoder->vocabulary, handler->target);
    return total(encoder, smt_select(encoder->smt, targets, binding->item));
}

static Encoded read_place(Encoder *encoder, const Term *term, const Term *place_term) {
    EncodedPlace place = encode_place(encoder, place_term);
    if (!place.part) {
        return encoder_refuse(encoder, term, "a recursive or very deep type");
    }
    SmtTerm value = term->kind == TERM_LENGTH ? place_length(encoder, place) : place.leaves[0];
    return (Encoded){value, place.defined, WORD_BITS};
}

/* `a ? b : c`, and so `&&`, `||` and `==>`. A branch that is NULL is the constant `otherwise`. */
static Encoded encode_choice(Encoder *encoder, const Term *condition, const Term *branches[2],
                             bool otherwise) {
    Smt *smt = encoder->smt;
    Encoded test = encode_value(encoder, condition);
    Encoded values[2];
    for (size_t i = 0; i < 2; i++) {
        /* The other overload's branch does not make sense here, so it is not even looked at. */
        size_t taken = smt_is_constant(test.term) ? smt_is_false(test.term) : i;
        values[i] = i > 0 && smt_is_constant(test.term) ? values[0]
                    : branches[taken]                   ? encode_value(encoder, branches[taken])
                                                        : total(encoder, smt_bool(smt, otherwise));
    }
    SmtTerm defined = smt_ite(smt, test.term, values[0].defined, values[1].defined);
    defined = smt_and(smt, test.defined, defined);
    return (Encoded){smt_ite(smt, test.term, values[0].term, values[1].term), defined,
                     values[0].bits > values[1].bits ? values[0].bits : values[1].bits};
}

Encoded encode_value(Encoder *encoder, const Term *term) {
    Smt *smt = encoder->smt;
    const Vocabulary *vocabulary = encoder->vocabulary;
    const Term *a = term->operands[0];
    const Term *b = term->operands[1];
    if (encoder->formula.unmodelled || ++encoder->steps > MOST_STEPS) {
        return encoder_refuse(encoder, term, "a property of this size");
    }
    Encoded value;
    switch (term->kind) {
    case TERM_CONSTANT:
        return encode_constant(encoder, term);
    case TERM_SHARD_ORDER:
        return total(encoder, vocabulary->shard_order);
    case TERM_HEIGHT:
        return total(encoder,
                     term->initial ? smt_int(smt, 0) : slot_now(vocabulary, vocabulary->height));
    case TERM_OWNER:
    case TERM_KEY:
        return encode_item(encoder, term);
    case TERM_SENDER:
        return total(encoder, vocabulary->sender);
    case TERM_INITIATOR:
        return total(encoder, vocabulary->initiator);
    case TERM_VALUE:
        return total(encoder, vocabulary->value);
    case TERM_HASH:
        return encode_hash(encoder, term);
    case TERM_TARGET:
        return total(encoder, vocabulary->target);
    case TERM_RUNS:
        return total(encoder, smt_bool(smt, term->function == encoder->function));
    case TERM_ENGINE:
        value = encode_value(encoder, a);
        value.term = smt_select(smt, vocabulary->engine_of, value.term);
        return value;
    case TERM_LENGTH:
        return a->type->kind == TYPE_FIXED_BYTES ? total(encoder, smt_int(smt, a->type->bits / 8))
                                                 : read_place(encoder, term, a);
    case TERM_CONVERT:
        return encode_conversion(encoder, term);
    case TERM_NOT:
        value = encode_value(encoder, a);
        value.term = smt_not(smt, value.term);
        return value;
    case TERM_BINARY:
        return encode_binary(encoder, term);
    case TERM_LOGICAL:
        return term->is_and ? encode_choice(encoder, a, (const Term *[]){b, NULL}, false)
                            : encode_choice(encoder, a, (const Term *[]){NULL, b}, true);
    case TERM_IMPLIES:
        return encode_choice(encoder, a, (const Term *[]){b, NULL}, true);
    case TERM_CONDITIONAL:
        return encode_choice(encoder, a, (const Term *[]){b, term->operands[2]}, false);
    case TERM_AGGREGATE:
        return encode_aggregate(encoder, term);
    case TERM_INITIAL:
    case TERM_OLD:
    case TERM_AT:
    case TERM_INPUT:
        return encode_value(encoder, a);
    case TERM_INDEX:
        return a->type->kind == TYPE_FIXED_BYTES ? encode_byte(encoder, term)
                                                 : read_place(encoder, term, term);
    case TERM_VARIABLE:
    case TERM_CALL:
    case TERM_PARAMETER:
    case TERM_ARGUMENT:
    case TERM_RESULT:
    case TERM_MEMBER:
        return read_place(encoder, term, term);

    case TERM_TEXT:
    case TERM_ANY_KEY:
        break;
    }
    return encoder_refuse(encoder, term, "this form");
}

Formula formula_of(Vocabulary *vocabulary, const Property *property, const Function *function) {
    Encoder encoder = {.vocabulary = vocabulary, .smt = vocabulary->smt, .function = function};
    Encoded value = encode_value(&encoder, property->condition);
    encoder.formula.truth = value.term;
    encoder.formula.defined = value.defined;
    return encoder.formula;
}

SmtTerm formula_pending(Vocabulary *vocabulary, const Handler *handler) {
    Smt *smt = vocabulary->smt;
    SmtTerm copies = smt_select(smt, slot_now(vocabulary, handler->copies), vocabulary->item);
    Ghost draft = {
        .contribution = handler_weighted(vocabulary, handler, copies, smt_int(smt, 1)),
        .name = arena_format(smt_arena(smt), "pending(%s, 1)", handler->function->name),
        .handler = handler,
        .inferred = true,
    };
    return slot_now(vocabulary, vocabulary_ghost(vocabulary, draft)->slot);
}
