/* keccak256 and sha256 in a property: their translation and their value. */
#include <string.h>

#include "checker/properties/evaluation.h"
#include "checker/properties/translator.h"
#include "lang/check/types.h"

static bool is_abi_call(const SynExpr *syntax, const char *name) {
    const SynExpr *callee = syntax->kind == SYN_CALL ? syntax->call.callee : NULL;
    return callee && callee->kind == SYN_MEMBER && syntax_is_name(callee->member.base, "abi") &&
           strcmp(callee->member.name->text, name) == 0;
}

/* A property's arithmetic is exact, so its results have no width. */
static bool has_width(const Term *term, const SynExpr *syntax) {
    while (term_is_wrapper(term)) {
        term = term->operands[0];
    }
    if (!type_is_integer(term->type) || term->kind == TERM_CONVERT) {
        return true;
    }
    bool is_computed = term->kind == TERM_BINARY || term->kind == TERM_CONDITIONAL ||
                       term->kind == TERM_AGGREGATE || term->kind == TERM_CONSTANT;
    bool is_named = syntax->kind == SYN_NAME || syntax->kind == SYN_MEMBER;
    return term->kind != TERM_SHARD_ORDER && (is_named || !is_computed);
}

static const char *why_not_encoded(const Term *term, const SynExpr *syntax, bool packed) {
    if (type_holds_mapping(term->type) || type_is_recursive(term->type)) {
        return "has no encoding";
    }
    if (packed && !abi_can_pack(term->type)) {
        return "has no packed encoding; use abi.encode";
    }
    return packed && !has_width(term, syntax)
               ? "has no width, which abi.encodePacked needs; convert it, as in uint256(x)"
               : NULL;
}

static bool translate_parts(Translator *translator, SynExprs written, bool packed, Term *term) {
    Hash *hash = term->hash;
    Shape *shapes = arena_allocate(translator->arena, written.count, sizeof *shapes);
    Type *tuple = arena_new(translator->arena, Type);
    *tuple = (Type){.kind = TYPE_TUPLE, .components = {shapes, written.count}};
    hash->encoding = (AbiEncoding){packed, tuple};
    hash->parts.items = arena_allocate(translator->arena, written.count, sizeof(Term *));
    for (size_t i = 0; i < written.count; i++) {
        Term *part = translate_value(translator, written.items[i]);
        const char *why = part ? why_not_encoded(part, written.items[i], packed) : NULL;
        if (why) {
            translator_refuse(translator, written.items[i]->start, "'%s' %s",
                              translator_quote(translator, written.items[i]), why);
        }
        if (!part || why) {
            return false;
        }
        shapes[i].type = part->type;
        hash->parts.items[hash->parts.count++] = part;
        term_depend(term, part);
    }
    return true;
}

Term *translate_hash(Translator *translator, const SynExpr *call, HashFunction function) {
    const char *name = call->call.callee->name->text;
    const SynArguments *arguments = &call->call.arguments;
    const SynExpr *data = arguments->values.count == 1 ? arguments->values.items[0] : NULL;
    bool is_standard = data && is_abi_call(data, "encode");
    bool is_encoded = is_standard || (data && is_abi_call(data, "encodePacked"));
    const SynArguments *parts = is_encoded ? &data->call.arguments : arguments;
    Term *term = term_new(translator, call, TERM_HASH, type_fixed_bytes(WORD_BYTES), NULL, NULL);
    term->hash = arena_new(translator->arena, Hash);
    term->hash->function = function;
    if (data && !arguments->names && !parts->names && parts->values.count <= MAX_ARITY) {
        if (!translate_parts(translator, parts->values, is_encoded && !is_standard, term)) {
            return NULL;
        }
        term->hash->encoding.packed = !is_standard;
        if (is_encoded || type_is_text(term->hash->parts.items[0]->type)) {
            return term;
        }
    }
    return translator_refuse(translator, call->start,
                             "%s() takes one argument: bytes, or abi.encode or abi.encodePacked of "
                             "at most %d values",
                             name, MAX_ARITY);
}

static bool evaluate_part(Evaluator *evaluator, const Term *part, Packer *packer, Memory *memory,
                          Meter *meter, Word *out) {
    if (type_is_value(part->type)) {
        const Exact *value = evaluate_term(evaluator, part);
        return value &&
               (exact_to_word(value, part->type, out) ||
                (part->type == type_int(256) && exact_to_word(value, type_uint(256), out)) ||
                evaluation_fails(evaluator, part, "the number is too wide to encode"));
    }
    packer->count = 0;
    if (!evaluate_packed(evaluator, part, packer)) {
        return false;
    }
    Packed packed = packer_view(packer);
    Fault fault = memory_unpack(memory, meter, part->type, &packed, out);
    return !fault || evaluation_fails(evaluator, part, fault_describe(fault));
}

const Exact *evaluate_hash(Evaluator *evaluator, const Term *term) {
    const Hash *hash = term->hash;
    Memory memory = {0};
    Meter meter = {0};
    Word words[MAX_ARITY];
    bool known = true;
    for (size_t i = 0; known && i < hash->parts.count; i++) {
        known = evaluate_part(evaluator, hash->parts.items[i], &evaluator->texts[term->id], &memory,
                              &meter, &words[i]);
    }
    Word digest = {{0}};
    Fault fault = known ? abi_hash(&memory, &meter, hash->function, hash->encoding, words, &digest)
                        : FAULT_NONE;
    vec_free(&memory.words);
    evaluator->effort += meter.work;
    if (!known || fault) {
        return known ? evaluation_fails(evaluator, term, fault_describe(fault)) : NULL;
    }
    exact_from_word(&evaluator->registers[term->id], term->type, digest);
    return &evaluator->registers[term->id];
}
