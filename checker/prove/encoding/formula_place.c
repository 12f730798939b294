/* The variables, parameters and results that a property reads, and their parts. */
#include <string.h>

#include "checker/prove/encoding/encoder.h"

static size_t leaf_count(const LayoutPart *part) {
    return part->end - part->leaf;
}

static SmtTerm *new_leaves(Encoder *encoder, const LayoutPart *part) {
    return arena_allocate(smt_arena(encoder->smt), leaf_count(part), sizeof(SmtTerm));
}

static EncodedPlace place_at(Encoder *encoder, const LayoutPart *part, const SmtTerm *leaves) {
    return (EncodedPlace){part && !part->omitted ? part : NULL, leaves,
                          smt_bool(encoder->smt, true)};
}

static EncodedPlace refuse_place(Encoder *encoder, const Term *term, const char *construct) {
    encoder_refuse(encoder, term, construct);
    return place_at(encoder, NULL, NULL);
}

static EncodedPlace place_of_root(Encoder *encoder, const Layout *layout, const SmtTerm *leaves,
                                  size_t root) {
    const LayoutPart *part = &layout->roots.items[root];
    return place_at(encoder, part, leaves + part->leaf);
}

static bool owner_is_vacant(const Encoder *encoder, Scope scope, SmtTerm owner, Time time) {
    for (const Binding *binding = encoder->binding; binding; binding = binding->outer) {
        const Aggregate *aggregate = binding->aggregate;
        if (binding->vacant && binding->item == owner && !aggregate->collection &&
            scope_equal(aggregate->scope, scope) && binding_covers(binding, time)) {
            return true;
        }
    }
    return false;
}

EncodedPlace place_of_variable(Encoder *encoder, const Variable *variable, SmtTerm owner,
                               Time time) {
    const Vocabulary *vocabulary = encoder->vocabulary;
    const Layout *layout = vocabulary->layout;
    if (owner && owner_is_vacant(encoder, variable->scope, owner, time)) {
        const SmtTerm *defaults = layout_initial_state(encoder->smt, layout, vocabulary->contract);
        return place_of_root(encoder, layout, defaults, variable->index);
    }
    const LayoutPart *part = &layout->roots.items[variable->index];
    SmtTerm *leaves = new_leaves(encoder, part);
    for (size_t i = 0; i < leaf_count(part); i++) {
        SmtTerm all = encoder_slot(encoder, part->leaf + i, time);
        leaves[i] = owner ? smt_select(encoder->smt, all, owner) : all;
    }
    return place_at(encoder, part, leaves);
}

Encoded encode_owner(Encoder *encoder, const Term *who, Scope scope) {
    Smt *smt = encoder->smt;
    Encoded owner = encode_value(encoder, who);
    if (who->kind != TERM_OWNER && who->kind != TERM_ENGINE) {
        SmtTerm exists =
            scope.kind == SCOPE_ENGINE
                ? smt_between(smt, smt_int(smt, 1), owner.term, encoder->vocabulary->engines)
                : type_admits(smt, scope_key_type(scope), owner.term);
        owner.defined = smt_and(smt, owner.defined, exists);
    }
    return owner;
}

static EncodedPlace encode_variable(Encoder *encoder, const Term *term) {
    Time time = time_marked(term->initial, term->old);
    Scope scope = term->variable->scope;
    if (scope.kind == SCOPE_GLOBAL) {
        return place_of_variable(encoder, term->variable, NULL, time);
    }
    Encoded owner = encode_owner(encoder, term->operands[0], scope);
    EncodedPlace place = place_of_variable(encoder, term->variable, owner.term, time);
    place.defined = owner.defined;
    return place;
}

static EncodedPlace encode_parameter(Encoder *encoder, const Term *term) {
    const Binding *binding = binding_of(encoder, term->binder);
    if (!binding || encoder_time(encoder, binding->own_time) != TIME_NOW) {
        return refuse_place(encoder, term, "a relay's parameter in an aggregate of another state");
    }
    const Handler *handler = vocabulary_handler(encoder->vocabulary, binding->aggregate->function);
    const LayoutPart *part = &handler->parameters->roots.items[term->number];
    SmtTerm *leaves = new_leaves(encoder, part);
    for (size_t i = 0; i < leaf_count(part); i++) {
        SmtTerm all = slot_now(encoder->vocabulary, handler->arguments + part->leaf + i);
        leaves[i] = smt_select(encoder->smt, all, binding->item);
    }
    return place_at(encoder, part, leaves);
}

static EncodedPlace encode_literal(Encoder *encoder, const Term *term) {
    Smt *smt = encoder->smt;
    const Layout *layout = layout_of_type(smt, type_bytes());
    SmtTerm *leaves = layout_zeros(smt, layout);
    leaves[0] = smt_int(smt, (int64_t)term->text.size);
    for (size_t i = 0; i < term->text.size; i++) {
        SmtTerm index = smt_int(smt, (int64_t)i);
        leaves[1] = smt_store(smt, leaves[1], index, smt_int(smt, term->text.bytes[i]));
    }
    return place_of_root(encoder, layout, leaves, 0);
}

SmtTerm place_length(Encoder *encoder, EncodedPlace sequence) {
    const Type *type = sequence.part->type;
    return type_is_dynamic(type) ? sequence.leaves[0]
                                 : smt_int(encoder->smt, (int64_t)type->array.length);
}

static bool entry_is_vacant(const Encoder *encoder, EncodedPlace mapping, SmtTerm key) {
    size_t size = leaf_count(mapping.part) * sizeof(SmtTerm);
    for (const Binding *binding = encoder->binding; binding; binding = binding->outer) {
        for (size_t i = 0; binding->vacant && binding->item == key && i < binding->mappings.count;
             i++) {
            /* Inside an aggregate of another state, the same terms mean other things. */
            const EncodedPlace *listed = &binding->mappings.items[i];
            if (binding->own_time == encoder->binding->own_time && listed->part == mapping.part &&
                smt_is_true(listed->defined) && memcmp(listed->leaves, mapping.leaves, size) == 0) {
                return true;
            }
        }
    }
    return false;
}

EncodedPlace place_element(Encoder *encoder, EncodedPlace whole, SmtTerm index) {
    const LayoutPart *part = &whole.part->parts[0];
    bool vacant = entry_is_vacant(encoder, whole, index);
    SmtTerm *leaves = new_leaves(encoder, part);
    for (size_t i = 0; i < leaf_count(part); i++) {
        leaves[i] =
            smt_select(encoder->smt, whole.leaves[part->leaf - whole.part->leaf + i], index);
        leaves[i] = vacant ? smt_zero(encoder->smt, leaves[i]->sort) : leaves[i];
    }
    EncodedPlace element = place_at(encoder, part, leaves);
    element.defined = whole.defined;
    return element;
}

Encoded encode_text(Encoder *encoder, const Term *term) {
    const Binding *binding = term->kind == TERM_KEY ? binding_of(encoder, term->binder) : NULL;
    if (binding) {
        return (Encoded){binding->item, smt_bool(encoder->smt, true), 0};
    }
    EncodedPlace place = encode_place(encoder, term);
    if (!place.part || !place.part->parts) {
        return encoder_refuse(encoder, term, "a recursive or very deep type");
    }
    return (Encoded){smt_digits(encoder->smt, place.leaves[1], place.leaves[0]), place.defined, 0};
}

static EncodedPlace encode_index(Encoder *encoder, const Term *term) {
    Smt *smt = encoder->smt;
    EncodedPlace whole = encode_place(encoder, term->operands[0]);
    if (!whole.part) {
        return whole;
    }
    const Type *type = whole.part->type;
    const Type *key_type = type->kind == TYPE_MAPPING ? type->mapping.key : NULL;
    bool is_text = key_type && type_is_text(key_type);
    Encoded key = (is_text ? encode_text : encode_value)(encoder, term->operands[1]);
    SmtTerm index = symbolic_index(smt, key.term);
    whole.defined = smt_and(smt, whole.defined, key.defined);
    if (!key_type) {
        SmtTerm last = smt_add(smt, place_length(encoder, whole), smt_int(smt, -1));
        whole.defined = smt_and(smt, whole.defined, smt_between(smt, smt_int(smt, 0), index, last));
    } else if (!is_text &&
               !(type_equal(key_type, term->operands[1]->type) &&
                 (term->operands[1]->kind == TERM_KEY || term->operands[1]->kind == TERM_OWNER))) {
        whole.defined = smt_and(smt, whole.defined, type_admits(smt, key_type, index));
    }
    return place_element(encoder, whole, index);
}

static EncodedPlace encode_either(Encoder *encoder, const Term *term) {
    Smt *smt = encoder->smt;
    Encoded test = encode_value(encoder, term->operands[0]);
    EncodedPlace place = encode_place(encoder, term->operands[smt_is_false(test.term) ? 2 : 1]);
    if (!smt_is_constant(test.term)) {
        EncodedPlace other = encode_place(encoder, term->operands[2]);
        if (!place.part || !other.part || leaf_count(place.part) != leaf_count(other.part) ||
            !(type_equal(place.part->type, other.part->type) || type_is_text(term->type))) {
            return refuse_place(encoder, term, "a choice between values of different types");
        }
        SmtTerm *leaves = new_leaves(encoder, place.part);
        for (size_t i = 0; i < leaf_count(place.part); i++) {
            leaves[i] = smt_ite(smt, test.term, place.leaves[i], other.leaves[i]);
        }
        place.leaves = leaves;
        place.defined = smt_ite(smt, test.term, place.defined, other.defined);
    }
    place.defined = smt_and(smt, test.defined, place.defined);
    return place;
}

static EncodedPlace encode_member(Encoder *encoder, const Term *term) {
    EncodedPlace whole = encode_place(encoder, term->operands[0]);
    if (!whole.part) {
        return whole;
    }
    const LayoutPart *field = &whole.part->parts[term->number];
    EncodedPlace place = place_at(encoder, field, whole.leaves + (field->leaf - whole.part->leaf));
    place.defined = whole.defined;
    return place;
}

EncodedPlace encode_place(Encoder *encoder, const Term *term) {
    const Signature *signature =
        encoder->function ? &encoder->vocabulary->signatures[encoder->function->index] : NULL;
    switch (term->kind) {
    case TERM_VARIABLE:
        return encode_variable(encoder, term);
    case TERM_PARAMETER:
        return encode_parameter(encoder, term);
    case TERM_ARGUMENT:
    case TERM_RESULT:
        if (!signature) {
            break;
        }
        return term->kind == TERM_ARGUMENT
                   ? place_of_root(encoder, signature->parameters, signature->arguments,
                                   term->number)
                   : place_of_root(encoder, signature->results, signature->returned, term->number);
    case TERM_CALL:
        return place_of_call(encoder, term);
    case TERM_TEXT:
        return encode_literal(encoder, term);
    case TERM_MEMBER:
        return encode_member(encoder, term);
    case TERM_INDEX:
        return encode_index(encoder, term);
    case TERM_CONDITIONAL:
        return encode_either(encoder, term);
    case TERM_INITIAL:
    case TERM_OLD:
    case TERM_AT:
    case TERM_INPUT:
        return encode_place(encoder, term->operands[0]);
    default:
        break;
    }
    return refuse_place(encoder, term, "this form");
}
