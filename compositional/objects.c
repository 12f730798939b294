/* The expressions that make an object in memory, or read a whole one. */
#include "compositional/component.h"

/* ETEXT: a string literal is a new object each time. */
bool component_text(Running *run, const Expr *expression, Word *out) {
    Fault fault = memory_text(&run->stack->memory, &run->meter, expression->text, out);
    return succeeds(run, fault, expression->at) && conclude(run, RULE_ETEXT);
}

/* ECOPY: a deep copy into memory.
 *   E[[exp]] = a reference to storage or calldata */
bool component_copy_to_memory(Running *run, Shape from, Position at, Word *reference) {
    Memory *memory = &run->stack->memory;
    Fault fault =
        from.location == LOCATION_STORAGE
            ? storage_to_memory(referent(run, reference, from.type), memory, &run->meter, reference)
            : memory_clone(memory, &run->meter, from.type, *reference, reference);
    return succeeds(run, fault, at) && conclude(run, RULE_ECOPY);
}

bool component_copy(Running *run, const Expr *expression, Word *out) {
    return component_evaluate(run, expression->operand, out) &&
           component_copy_to_memory(run, expression->operand->shape, expression->at, out);
}

/* ECOMPOSE: a struct or array literal.
 *   E[[exp_l]] = v_l, 1 <= l <= t */
bool component_compose(Running *run, const Expr *expression, Word *out) {
    size_t first = operand_count(run);
    if (!component_yield_each(run, expression->parts)) {
        return false;
    }
    Fault fault = memory_compose(&run->stack->memory, &run->meter, expression->shape.type,
                                 operand_at(run, first), out);
    drop_operands_from(run, first);
    return succeeds(run, fault, expression->at) && conclude(run, RULE_ECOMPOSE);
}

/* ECONCAT: string.concat and bytes.concat.
 *   E[[exp_l]] = v_l, 1 <= l <= t */
bool component_concat(Running *run, const Expr *expression, Word *out) {
    Exprs parts = expression->parts;
    size_t first = operand_count(run);
    if (!component_yield_each(run, parts)) {
        return false;
    }
    Scratch *scratch = run->scratch;
    vec_reserve(&scratch->types, parts.count);
    for (size_t i = 0; i < parts.count; i++) {
        scratch->types.items[i] = parts.items[i]->shape.type;
    }
    Fault fault = memory_concat(&run->stack->memory, &run->meter, scratch->types.items,
                                operands_from(run, first), parts.count, out);
    drop_operands_from(run, first);
    return succeeds(run, fault, expression->at) && conclude(run, RULE_ECONCAT);
}

/* EENCODE: abi.encode and abi.encodePacked.
 *   E[[exp_l]] = v_l, 1 <= l <= t */
bool component_encode(Running *run, const Expr *expression, Word *out) {
    size_t first = operand_count(run);
    if (!component_yield_each(run, expression->encode.parts)) {
        return false;
    }
    Fault fault = abi_encode(&run->stack->memory, &run->meter, expression->encode.encoding,
                             operands_from(run, first), out);
    drop_operands_from(run, first);
    return succeeds(run, fault, expression->at) && conclude(run, RULE_EENCODE);
}

/* EHASH: keccak256 and sha256, of an encoding.
 *   E[[exp_l]] = v_l, 1 <= l <= t */
bool component_hash(Running *run, const Expr *expression, Word *out) {
    const Encode *preimage = &expression->encode;
    size_t first = operand_count(run);
    if (!component_yield_each(run, preimage->parts)) {
        return false;
    }
    Fault fault = abi_hash(&run->stack->memory, &run->meter, preimage->hash, preimage->encoding,
                           operands_from(run, first), out);
    drop_operands_from(run, first);
    if (fault == FAULT_NONE && run->observer && run->observer->hash) {
        run->observer->hash(run->observer->self, out);
    }
    return succeeds(run, fault, expression->at) && conclude(run, RULE_EHASH);
}

/* EDECODE: `abi.decode(exp, (T_1, ..., T_t))`.
 *   E[[exp]] = a reference to bytes    they encode (v_1, ..., v_t) */
OUT_OF_LINE bool component_decode(Running *run, const Expr *expression) {
    const Type *type = expression->shape.type;
    Word data;
    Word values[MAX_ARITY];
    if (!component_evaluate(run, expression->operand, &data) ||
        !succeeds(run, abi_decode(&run->stack->memory, &run->meter, type, data, values),
                  expression->at)) {
        return false;
    }
    for (size_t i = 0; i < type_value_count(type); i++) {
        push_operand(run, &values[i]);
    }
    return conclude(run, RULE_EDECODE);
}

/* ENEW: `new T[](exp)`, `new bytes(exp)` and `new string(exp)`.
 *   E[[exp]] = length    length < 2^64 */
bool component_new(Running *run, const Expr *expression, Word *out) {
    if (!component_evaluate(run, expression->operand, out)) {
        return false;
    }
    Fault fault = memory_new(&run->stack->memory, &run->meter, expression->shape.type, *out, out);
    return succeeds(run, fault, expression->at) && conclude(run, RULE_ENEW);
}

/* ELENGTH: `exp.length`.
 *   E[[exp]] = a reference to a sequence */
bool component_length(Running *run, const Expr *expression, Word *out) {
    Shape sequence = expression->operand->shape;
    if (!component_evaluate(run, expression->operand, out)) {
        return false;
    }
    *out = sequence.location == LOCATION_STORAGE ? storage_length(referent(run, out, sequence.type))
                                                 : memory_length(&run->stack->memory, *out);
    return conclude(run, RULE_ELENGTH);
}
