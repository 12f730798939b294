/* Translation of names, members and indices. */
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

static const char *describe_scope(Translator *translator, Scope scope) {
    Text name = {0};
    scope_print(scope, &name);
    const char *words = arena_format(translator->arena, "@%s", text_string(&name));
    text_free(&name);
    return words;
}

/* The variables inside an aggregate say what it ranges over. A key outranks its engine. */
static Term *read_variable(Translator *translator, const SynExpr *syntax,
                           const Variable *variable) {
    Scope scope = variable->scope;
    Term *term = term_new(translator, syntax, TERM_VARIABLE, variable->type, NULL, NULL);
    term->variable = variable;
    term->depends = translator->initial ? 0 : ON_STATE;
    if (scope.kind == SCOPE_GLOBAL) {
        return term;
    }
    Aggregate *within = translator->within;
    if (!within || within->function) {
        return translator_refuse(
            translator, syntax->at,
            "'%s' is an %s variable, so it has many owners: read it inside sum(), all(), "
            "any() or count()",
            variable->name, describe_scope(translator, scope));
    }
    if (!scope_is_keyed(within->scope)) {
        within->scope = scope;
    } else if (scope_is_keyed(scope) && !scope_equal(scope, within->scope)) {
        return translator_refuse(
            translator, syntax->at,
            "'%s' is an %s variable, and this aggregate already ranges over the %s scope",
            variable->name, describe_scope(translator, scope),
            describe_scope(translator, within->scope));
    }
    term->depends |= scope_is_keyed(scope) ? ON_ITEM : ON_ENGINE;
    within->remembers |= translator->initial && !within->initial && scope_is_keyed(scope);
    return term;
}

static bool offered(Suggestion *suggestion, const char *known) {
    if (known && strcmp(known, suggestion->written) != 0) {
        suggestion_offer(suggestion, known);
        return false;
    }
    return known != NULL;
}

Term *translate_name(Translator *translator, const SynExpr *syntax) {
    const Contract *contract = translator->subject->contract;
    Suggestion name = suggestion_for(syntax->name->text);
    const Function *relayed = translator->within ? translator->within->function : NULL;
    for (unsigned i = 0; relayed && i < relayed->parameters.count; i++) {
        const Local *parameter = relayed->parameters.items[i];
        if (offered(&name, parameter->name)) {
            Term *term =
                term_new(translator, syntax, TERM_PARAMETER, parameter->shape.type, NULL, NULL);
            term->number = i;
            term->depends = ON_ITEM;
            return term;
        }
    }
    for (size_t i = 0; i < contract->variables.count; i++) {
        if (offered(&name, contract->variables.items[i]->name)) {
            return read_variable(translator, syntax, contract->variables.items[i]);
        }
    }
    for (size_t i = 0; i < contract->constants.count; i++) {
        const NamedConstant *constant = &contract->constants.items[i];
        if (offered(&name, constant->name)) {
            return term_constant(translator, syntax, constant->type, constant->value);
        }
    }
    static const char *const words[] = {"true", "false", "msg", "block"};
    suggestion_offer_all(&name, words, COUNT_OF(words));
    suggest_enums(contract, &name);
    return translator_refuse(
        translator, syntax->at,
        "unknown name '%s': it is not a state variable or a constant of value type%s%s%s",
        name.written, relayed ? ", or a parameter of " : "", relayed ? relayed->name : "",
        suggestion_hint(&name));
}

/* msg.scope. Its type is that of the first keyed variable in the aggregate: see
 * translate_aggregate(), which settles the scope first. */
static Term *read_owner(Translator *translator, const SynExpr *syntax) {
    const Aggregate *within = translator->within;
    if (!within || !scope_is_keyed(within->scope)) {
        return translator_refuse(
            translator, syntax->start,
            "msg.scope has a value only inside an aggregate over addresses or keys, or "
            "inside pending() of a function that has one");
    }
    Term *term =
        term_new(translator, syntax, TERM_OWNER, scope_key_type(within->scope), NULL, NULL);
    term->depends = ON_ITEM;
    return term;
}

static Term *read_environment(Translator *translator, const SynExpr *syntax) {
    const SynExpr *base = syntax->member.base;
    const char *name = syntax->member.name->text;
    unsigned engines = translator->subject->engines;
    if (syntax_is_name(base, "msg") && strcmp(name, "scope") == 0) {
        return read_owner(translator, syntax);
    }
    if (syntax_is_name(base, "block") && strcmp(name, "number") == 0) {
        Term *term = term_new(translator, syntax, TERM_HEIGHT, type_uint(256), NULL, NULL);
        term->depends = translator->initial ? 0 : ON_STATE;
        return term;
    }
    if (syntax_is_name(base, "block") && strcmp(name, "shardorder") == 0) {
        if (engines & (engines - 1)) {
            return translator_refuse(
                translator, syntax->start,
                "block.shardorder needs a power of two for the engines, not %u", engines);
        }
        return term_constant(translator, syntax, type_uint(256),
                             word_of((uint64_t)__builtin_ctz(engines)));
    }
    Suggestion member = suggestion_for(name);
    if (syntax_is_name(base, "block")) {
        suggestion_offer_all(&member, (const char *const[]){"number", "shardorder"}, 2);
    } else if (syntax_is_name(base, "msg")) {
        suggestion_offer(&member, "scope");
    }
    return translator_refuse(
        translator, syntax->start,
        "%s.%s has no value in a property, which is checked between transactions%s",
        base->name->text, name, suggestion_hint(&member));
}

static Term *read_bound(Translator *translator, const SynExpr *syntax) {
    const SynType *named = syntax->member.base->type;
    const Type *type = named->kind == SYN_TYPE_ELEMENTARY ? named->elementary : NULL;
    Suggestion name = suggestion_for(syntax->member.name->text);
    bool least = offered(&name, "min");
    bool is_bound = least || offered(&name, "max");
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
        if (offered(&name, type->members.items[i])) {
            return term_constant(translator, syntax, type, word_of(i));
        }
    }
    return translator_refuse(translator, syntax->at, "enum %s has no member '%s'%s", type->name,
                             name.written, suggestion_hint(&name));
}

static Term *read_part(Translator *translator, const SynExpr *syntax, Term *base) {
    const Type *type = base->type;
    Suggestion name = suggestion_for(syntax->member.name->text);
    for (unsigned i = 0; type->kind == TYPE_STRUCT && i < type->fields.count; i++) {
        if (offered(&name, type->fields.items[i].name)) {
            Term *term =
                term_new(translator, syntax, TERM_MEMBER, type->fields.items[i].type, base, NULL);
            term->number = i;
            return term;
        }
    }
    if (type_is_sequence(type) && offered(&name, "length")) {
        return term_new(translator, syntax, TERM_LENGTH, type_uint(256), base, NULL);
    }
    if (type->kind == TYPE_FIXED_BYTES && offered(&name, "length")) {
        return term_constant(translator, syntax, type_uint(8), word_of(type->bits / 8));
    }
    return translator_refuse(translator, syntax->at, "%s has no member '%s'%s",
                             translator_describe(translator, type), name.written,
                             suggestion_hint(&name));
}

static bool is_variable(const Contract *contract, const SynExpr *name) {
    for (size_t i = 0; i < contract->variables.count; i++) {
        if (syntax_is_name(name, contract->variables.items[i]->name)) {
            return true;
        }
    }
    return false;
}

Term *translate_member(Translator *translator, const SynExpr *syntax) {
    const Contract *contract = translator->subject->contract;
    const SynExpr *base = syntax->member.base;
    if (base->kind == SYN_TYPE_INFO) {
        return read_bound(translator, syntax);
    }
    if (base->kind == SYN_NAME && !is_variable(contract, base)) {
        const Type *type = enum_named(contract, base->name->text);
        if (type) {
            return read_enum_member(translator, syntax, type);
        }
        if (syntax_is_name(base, "msg") || syntax_is_name(base, "block") ||
            syntax_is_name(base, "tx")) {
            return read_environment(translator, syntax);
        }
    }
    Term *whole = translate_value(translator, base);
    return whole ? read_part(translator, syntax, whole) : NULL;
}

Term *translate_index(Translator *translator, const SynExpr *syntax) {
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
    } else if (type->kind != TYPE_FIXED_BYTES) {
        return translator_refuse(translator, syntax->at, "%s cannot be indexed",
                                 translator_describe(translator, type));
    }
    if (!syntax->index.index) {
        return translator_refuse(translator, syntax->at, "expected an index between the brackets");
    }
    Term *index = translate_as(translator, syntax->index.index, key);
    return index ? term_new(translator, syntax, TERM_INDEX, value, base, index) : NULL;
}
