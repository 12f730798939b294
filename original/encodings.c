/* The rules for abi.encode, abi.encodePacked, abi.decode, keccak256 and sha256. */
#include "original/encodings.h"

#include "original/expressions.h"
#include "original/objects.h"

/* ENCODE: new bytes in every runner's memory.
 *   E[[exp_l]] = v_l, 1 <= l <= t */
bool original_evaluate_encode(Run *run, const Expr *expr, Word *out) {
    const Encode *encode = &expr->encode;
    if (!original_push_operands(run, &encode->parts)) {
        return false;
    }
    Recipe recipe = {.kind = RECIPE_ENCODE,
                     .encoded = {take_operands(run, encode->parts.count), encode->encoding}};
    return original_make_object(run, &recipe, expr->at, out) && conclude(run, RULE_ENCODE);
}

/* HASH: of an encoding that is never put in memory.
 *   E[[exp_l]] = v_l, 1 <= l <= t */
bool original_evaluate_hash(Run *run, const Expr *expr, Word *out) {
    const Encode *encode = &expr->encode;
    if (!original_push_operands(run, &encode->parts)) {
        return false;
    }
    Fault fault = abi_hash(leading_memory(run), &run->meter, encode->hash, encode->encoding,
                           take_operands(run, encode->parts.count), out);
    return succeeds(run, fault, expr->at) && conclude(run, RULE_HASH);
}

/* DECODE: each runner decodes its own copy of the data.
 *   E[[exp]] = r    the bytes at r encode (v_1, ..., v_t) */
bool original_evaluate_decode(Run *run, const Expr *expr, Word *out) {
    Word data;
    Recipe recipe = {.kind = RECIPE_DECODE, .type = expr->shape.type, .original = &data};
    return original_evaluate(run, expr->operand, &data) &&
           original_make_object(run, &recipe, expr->at, out) && conclude(run, RULE_DECODE);
}
