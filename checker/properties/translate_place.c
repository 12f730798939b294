/* Translation of members and indices. */
#include <string.h>

#include "checker/properties/translator.h"
#include "lang/base/suggest.h"

const Type *enum_named(const Contract *contract, const char *name) {
    for (size_t i = 0; i < contract->types.count; i++) {
        const Type *type = contract->types.items[i];
        if (type->kind == TYPE_ENUM && strcmp(type->name, name) == 0) {
            return type;
        }
    }
    return NULL;
}

void suggest_enums(const Contract *contract, Suggestion *suggestion) {
    for (size_t i = 0; i < contract->types.count; i++) {
        const Type *type = contract->types.items[i];
        suggestion_offer(suggestion, type->kind == TYPE_ENUM ? type->name : NULL);
    }
}

bool suggestion_matches(Suggestion *suggestion, const char *known) {
    if (known && strcmp(known, suggestion->written) != 0) {
        suggestion_offer(suggestion, known);
        return false;
    }
    return known != NULL;
}

static Term *read_bound(Translator *translator, const SynExpr *syntax) {
    const SynType *named = syntax->member.base->type;
    const Type *type = named->kind == SYN_TYPE_ELEMENTARY ? named->elementary : NULL;
    Suggestion name = suggestion_for(syntax->member.name->text);
    bool least = suggestion_matches(&name, "min");
    bool is_bound = least || suggestion_matches(&name, "max");
    if (is_bound) {
        name = suggestion_for(named->kind == SYN_TYPE_NAMED ? named->named.last.name->text : "");
        type = type ? type : enum_named(translator->subject->contract, name.written);
        suggest_enums(translator->subject->contract, &name);
        suggest_types(&name);
    }
    if (!is_bound || !type || !(type_is_integer(type) || type->kind == TYPE_ENUM)) {
        return translator_refuse(
            translator, syntax->at,
            "type(T) has the members 'min' and 'max', for an integer or enum type T%s",
            suggestion_hint(&name));
    }
    return term_constant(translator, syntax, type, least ? word_min(type) : word_max(type));
}

static Term *read_enum_member(Translator *translator, const SynExpr *syntax, const Type *type) {
    Suggestion name = suggestion_for(syntax->member.name->text);
    for (size_t i = 0; i < type->members.count; i++) {
        if (suggestion_matches(&name, type->members.items[i])) {
            return term_constant(translator, syntax, type, word_of(i));
        }
    }
    return translator_refuse(translator, syntax->at, "enum %s has no member '%s'%s", type->name,
                             name.written, suggestion_hint(&name));
}

static const char *advise_on_member(Translator *translator, const SynExpr *syntax, const Type *type,
                                    Suggestion *name) {
    const char *hint = suggestion_hint(name);
    if (*hint || !type_is_collection(type)) {
        return hint;
    }
    const char *whole = translator_quote(translator, syntax->member.base);
    return strcmp(name->written, "length") == 0
               ? arena_format(translator->arena, "; to count its keys, write count(k in %s: true)",
                              whole)
               : arena_format(translator->arena,
                              "; speak of its elements, as in sum(k in %s: %s[k].%s)", whole, whole,
                              name->written);
}

static Term *read_part(Translator *translator, const SynExpr *syntax, Term *base) {
    const Type *type = base->type;
    Suggestion name = suggestion_for(syntax->member.name->text);
    for (unsigned i = 0; type->kind == TYPE_STRUCT && i < type->fields.count; i++) {
        if (suggestion_matches(&name, type->fields.items[i].name)) {
            Term *term =
                term_new(translator, syntax, TERM_MEMBER, type->fields.items[i].type, base, NULL);
            term->number = i;
            return term;
        }
    }
    if (type_is_sequence(type) && suggestion_matches(&name, "length")) {
        return term_new(translator, syntax, TERM_LENGTH, type_uint(256), base, NULL);
    }
    if (type->kind == TYPE_FIXED_BYTES && suggestion_matches(&name, "length")) {
        return term_constant(translator, syntax, type_uint(8), word_of(type->bits / 8));
    }
    const Contract *contract = translator->subject->contract;
    for (size_t i = 0; type->kind == TYPE_ADDRESS && i < contract->variables.count; i++) {
        const Variable *variable = contract->variables.items[i];
        if (variable->scope.kind == SCOPE_ADDRESS && strcmp(variable->name, name.written) == 0) {
            return refuse_without_at(translator, syntax->at, variable, syntax->member.base);
        }
    }
    return translator_refuse(translator, syntax->at, "%s has no member '%s'%s",
                             translator_describe(translator, type), name.written,
                             advise_on_member(translator, syntax, type, &name));
}

Term *translate_member(Translator *translator, const SynExpr *syntax) {
    const Contract *contract = translator->subject->contract;
    const SynExpr *base = syntax->member.base;
    if (base->kind == SYN_TYPE_INFO) {
        return read_bound(translator, syntax);
    }
    if (base->kind == SYN_NAME && !name_has_value(translator, base->name->text)) {
        const Type *type = enum_named(contract, base->name->text);
        if (type) {
            return read_enum_member(translator, syntax, type);
        }
        if (syntax_is_name(base, "msg") || syntax_is_name(base, "block") ||
            syntax_is_name(base, "tx")) {
            return translate_environment(translator, syntax);
        }
    }
    Term *whole = translate_value(translator, base);
    return whole ? read_part(translator, syntax, whole) : NULL;
}

static bool has_indices(const Type *type) {
    return type->kind == TYPE_MAPPING || type_is_sequence(type) || type->kind == TYPE_FIXED_BYTES;
}

Term *translate_index(Translator *translator, const SynExpr *syntax) {
    const Variable *variable = variable_meant(translator, syntax->index.base);
    if (variable && variable->scope.kind != SCOPE_GLOBAL && !has_indices(variable->type)) {
        return refuse_without_at(translator, syntax->start, variable, syntax->index.index);
    }
    Term *base = translate_value(translator, syntax->index.base);
    if (!base) {
        return NULL;
    }
    const Type *type = base->type;
    const Type *key = type_uint(256);
    const Type *value = type_fixed_bytes(1);
    if (type->kind == TYPE_MAPPING) {
        key = type->mapping.key;
        value = type->mapping.value;
    } else if (type_is_sequence(type)) {
        value = type->array.element;
    } else if (!has_indices(type)) {
        return translator_refuse(translator, syntax->at, "%s cannot be indexed",
                                 translator_describe(translator, type));
    }
    if (!syntax->index.index) {
        return translator_refuse(translator, syntax->at, "expected an index between the brackets");
    }
    Term *index = translate_as(translator, syntax->index.index, key);
    return index ? term_new(translator, syntax, TERM_INDEX, value, base, index) : NULL;
}
