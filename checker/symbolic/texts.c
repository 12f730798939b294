/* What only strings and bytes have: literals, concatenation, and their use as numbers. */
#include "checker/symbolic/evaluator.h"

enum { MAX_WRITTEN_OUT = 512 };

SymValue sym_new_text(SymEvaluator *ev, const Type *type, SmtTerm length, SmtTerm bytes) {
    SymValue text = sym_default(ev, type);
    SmtTerm *leaves = text.targets.items->object->leaves;
    leaves[0] = length;
    leaves[1] = bytes;
    return text;
}

static SmtTerm no_bytes(Smt *smt) {
    return smt_zero(smt, (SmtSort){false, 1});
}

SymValue sym_text(SymEvaluator *ev, const Expr *literal) {
    Smt *smt = ev->smt;
    Packed text = literal->text;
    SmtTerm bytes = no_bytes(smt);
    if (text.size > MAX_WRITTEN_OUT) {
        sym_approximate(ev, "a long string literal", literal->at);
        bytes = symbolic_array(smt, "literal", type_fixed_bytes(1), 1);
    }
    for (size_t i = 0; i < text.size && i < MAX_WRITTEN_OUT; i++) {
        SmtTerm index = smt_int(smt, (int64_t)i);
        bytes = smt_store(smt, bytes, index, smt_int(smt, text.bytes[i]));
    }
    return sym_new_text(ev, literal->shape.type, smt_int(smt, (int64_t)text.size), bytes);
}

SmtTerm sym_big_endian(Smt *smt, SmtTerm number, unsigned size) {
    SmtTerm bytes = no_bytes(smt);
    for (unsigned i = 0; i < size; i++) {
        SmtTerm shifted = smt_divide(smt, number, smt_power_of_two(smt, 8 * (size - i - 1)));
        SmtTerm byte = smt_modulo(smt, shifted, smt_int(smt, 256));
        bytes = smt_store(smt, bytes, smt_int(smt, i), byte);
    }
    return bytes;
}

SmtTerm sym_appended(Smt *smt, SmtTerm front, SmtTerm offset, SmtTerm back, SmtTerm length) {
    size_t count = 0;
    if (smt_is_small(length, MAX_WRITTEN_OUT, &count)) {
        for (size_t i = 0; i < count; i++) {
            SmtTerm index = smt_int(smt, (int64_t)i);
            SmtTerm byte = smt_select(smt, back, index);
            front = smt_store(smt, front, smt_add(smt, offset, index), byte);
        }
        return front;
    }
    SmtTerm index = smt_variable(smt, "index", SMT_INT);
    SmtTerm early = smt_select(smt, front, index);
    SmtTerm late = smt_select(smt, back, smt_subtract(smt, index, offset));
    return smt_lambda(smt, index, smt_ite(smt, smt_less(smt, index, offset), early, late));
}

SymValue sym_concat(SymEvaluator *ev, const Expr *concat, const SymValue *parts) {
    Smt *smt = ev->smt;
    SmtTerm total = smt_int(smt, 0);
    SmtTerm joined = no_bytes(smt);
    for (size_t i = 0; i < concat->parts.count && sym_may_go_on(ev, joined, concat->at); i++) {
        bool is_value = type_is_value(parts[i].type);
        SmtTerm length =
            is_value ? smt_int(smt, parts[i].type->bits / 8) : sym_length(ev, parts[i]);
        SmtTerm bytes = is_value ? sym_big_endian(smt, parts[i].term, parts[i].type->bits / 8)
                                 : sym_bytes(ev, parts[i]);
        joined = i == 0 ? bytes : sym_appended(smt, joined, total, bytes, length);
        total = smt_add(smt, total, length);
    }
    return sym_new_text(ev, concat->shape.type, total, joined);
}

SmtTerm sym_leading_bytes(SymEvaluator *ev, SymValue text, const Type *to) {
    Smt *smt = ev->smt;
    SmtTerm length = sym_length(ev, text);
    SmtTerm bytes = sym_bytes(ev, text);
    SmtTerm zero = smt_int(smt, 0);
    SmtTerm number = zero;
    for (unsigned i = 0; i < to->bits / 8; i++) {
        SmtTerm index = smt_int(smt, i);
        SmtTerm byte = smt_select(smt, bytes, index);
        byte = smt_ite(smt, smt_less(smt, index, length), byte, zero);
        number = smt_add(smt, smt_multiply(smt, number, smt_int(smt, 256)), byte);
    }
    return number;
}

SmtTerm sym_key(SymEvaluator *ev, SymValue key, const Type *type, Position at) {
    if (type_is_value(type)) {
        return symbolic_index(ev->smt, sym_coerce(ev, key, type));
    }
    SmtTerm bytes = sym_bytes(ev, key);
    SmtTerm digits = smt_digits(ev->smt, bytes, sym_length(ev, key));
    if (smt_is_opaque(digits)) {
        sym_approximate(ev, "a string or bytes key of unknown length", at);
    }
    return digits;
}
