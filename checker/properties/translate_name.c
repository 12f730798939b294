/* Translation of names, and of what `msg` and `block` hold. */
#include <string.h>

#include "checker/properties/translator.h"

/* What a name means. */
typedef struct {
    TermKind kind;
    const Type *type; /* NULL if it means nothing */
    const Aggregate *binder;
    unsigned number;
    const Variable *variable;
    Word constant;
} Denotation;

static Denotation find_local(Locals locals, TermKind kind, Suggestion *name) {
    for (unsigned i = 0; i < locals.count; i++) {
        if (suggestion_matches(name, locals.items[i]->name)) {
            return (Denotation){kind, locals.items[i]->shape.type, .number = i};
        }
    }
    return (Denotation){0};
}

/* Within an inner aggregate over owners or relays, the contract's names come before a relay's
 * parameters. Those are found only if `distant`. */
static Denotation find_bound(const Translator *translator, bool distant, Suggestion *name) {
    bool nearest = true;
    for (const Enclosing *at = translator->names.enclosing; at; at = at->outer) {
        const Aggregate *aggregate = at->aggregate;
        Denotation found = {0};
        if (suggestion_matches(name, aggregate->key_name)) {
            found = (Denotation){TERM_KEY, .type = aggregate_key_type(aggregate)};
        } else if (aggregate->function && (nearest || distant)) {
            found = find_local(aggregate->function->parameters, TERM_PARAMETER, name);
        }
        if (found.type) {
            found.binder = aggregate;
            return found;
        }
        nearest &= aggregate->collection != NULL;
    }
    return (Denotation){0};
}

static Denotation find_in_function(const Function *function, Suggestion *name) {
    Denotation found = find_local(function->parameters, TERM_ARGUMENT, name);
    return found.type ? found : find_local(function->results, TERM_RESULT, name);
}

static Denotation find_in_contract(const Contract *contract, Suggestion *name) {
    for (size_t i = 0; i < contract->variables.count; i++) {
        const Variable *variable = contract->variables.items[i];
        if (suggestion_matches(name, variable->name)) {
            return (Denotation){TERM_VARIABLE, variable->type, .variable = variable};
        }
    }
    for (size_t i = 0; i < contract->constants.count; i++) {
        const NamedConstant *constant = &contract->constants.items[i];
        if (suggestion_matches(name, constant->name)) {
            return (Denotation){TERM_CONSTANT, constant->type, .constant = constant->value};
        }
    }
    return (Denotation){0};
}

/* The contract's own `initiator` or `result` comes before ours. */
static Denotation find(const Translator *translator, Suggestion *name) {
    const Function *function = translator->function;
    Denotation found = find_bound(translator, false, name);
    found = found.type || !function ? found : find_in_function(function, name);
    found = found.type ? found : find_in_contract(translator->subject->contract, name);
    found = found.type ? found : find_bound(translator, true, name);
    if (found.type || !translator_has_transaction(translator)) {
        return found;
    }
    if (suggestion_matches(name, "initiator")) {
        return (Denotation){TERM_INITIATOR, .type = type_address()};
    }
    if (function && function->results.count == 1 && suggestion_matches(name, "result")) {
        return (Denotation){TERM_RESULT, .type = function->results.items[0]->shape.type};
    }
    return found;
}

static Denotation find_exactly(const Translator *translator, const char *name) {
    Suggestion written = suggestion_for(name);
    return find(translator, &written);
}

bool name_has_value(const Translator *translator, const char *name) {
    Denotation found = find_exactly(translator, name);
    return found.type && found.kind != TERM_CONSTANT;
}

const Variable *variable_meant(const Translator *translator, const SynExpr *syntax) {
    return syntax->kind == SYN_NAME ? find_exactly(translator, syntax->name->text).variable : NULL;
}

const Type *type_of_name(const Translator *translator, const char *name) {
    return find_exactly(translator, name).type;
}

static Term *read_transaction(Translator *translator, const SynExpr *syntax, Denotation found) {
    if (found.kind == TERM_RESULT && (translator->names.old || translator->names.initial)) {
        return translator_refuse(translator, syntax->at,
                                 "a result has no value before its transaction: read '%s' outside "
                                 "old() and initial()",
                                 syntax->name->text);
    }
    Term *term = term_new(translator, syntax, found.kind, found.type, NULL, NULL);
    term->number = found.number;
    term->depends = ON_TRANSACTION;
    return term;
}

static const Function *function_with_parameter(const Contract *contract, const char *name) {
    Suggestion written = suggestion_for(name);
    for (size_t i = 0; i < contract->functions.count; i++) {
        const Function *function = contract->functions.items[i];
        if (function->kind == FUNCTION_DECLARED && find_in_function(function, &written).type) {
            return function;
        }
    }
    return NULL;
}

static Term *refuse_name(Translator *translator, const SynExpr *syntax, Suggestion *name) {
    const Function *function = translator->function;
    if (syntax_is_name(syntax, "initiator")) {
        return translator_refuse_in_state(translator, syntax->at, "'initiator'");
    }
    if (syntax_is_name(syntax, "result") && function) {
        return translator_refuse(translator, syntax->at, "%s returns %s", function->name,
                                 function->results.count
                                     ? "several values: name them in its 'returns', and use those"
                                     : "nothing, so there is no 'result'");
    }
    if (syntax_is_name(syntax, "result")) {
        return translator_refuse(translator, syntax->at,
                                 "'result' has a value only in 'after FUNCTION NAME: ...;'");
    }
    static const char *const words[] = {"true", "false", "msg", "block"};
    suggestion_offer_all(name, words, COUNT_OF(words));
    suggest_enums(translator->subject->contract, name);
    const Enclosing *nearest = translator->names.enclosing;
    function = nearest && nearest->aggregate->function ? nearest->aggregate->function : function;
    const Function *other =
        function ? NULL : function_with_parameter(translator->subject->contract, name->written);
    return translator_refuse(
        translator, syntax->at,
        "unknown name '%s': it is not a state variable or a constant of value type%s%s%s",
        name->written, function ? ", or a parameter of " : "", function ? function->name : "",
        other ? arena_format(translator->arena,
                             "; to speak of a function's own, write 'after %s NAME: ...;'",
                             other->name)
              : suggestion_hint(name));
}

Term *translate_name(Translator *translator, const SynExpr *syntax) {
    Suggestion name = suggestion_for(syntax->name->text);
    Denotation found = find(translator, &name);
    if (!found.type) {
        return refuse_name(translator, syntax, &name);
    }
    if (found.binder) {
        Term *term = term_of_item(translator, syntax, found.kind, found.type, found.binder);
        term->number = found.number;
        return term;
    }
    if (found.kind == TERM_CONSTANT) {
        return term_constant(translator, syntax, found.type, found.constant);
    }
    return found.variable ? translate_variable(translator, syntax, found.variable)
                          : read_transaction(translator, syntax, found);
}

static Term *read_block(Translator *translator, const SynExpr *syntax, Suggestion *member) {
    unsigned engines = translator->subject->engines;
    bool is_time = suggestion_matches(member, "timestamp");
    if (is_time || suggestion_matches(member, "number")) {
        Term *term = term_new(translator, syntax, TERM_HEIGHT, type_uint(256), NULL, NULL);
        term->depends = translator_state(translator) & ON_STATE;
        if (is_time) {
            Term *start = term_constant(translator, syntax, term->type, block_timestamp(0));
            term = term_new(translator, syntax, TERM_BINARY, term->type, start, term);
            term->op = OP_ADD;
        }
        return term;
    }
    if (!suggestion_matches(member, "shardorder")) {
        return translator_refuse(translator, syntax->start, "block.%s has no value in a property%s",
                                 member->written, suggestion_hint(member));
    }
    if (engines & (engines - 1)) {
        return translator_refuse(translator, syntax->start,
                                 "block.shardorder needs a power of two for the engines, not %u",
                                 engines);
    }
    Term *term = term_constant(translator, syntax, type_uint(256),
                               word_of((uint64_t)__builtin_ctz(engines)));
    term->kind = TERM_SHARD_ORDER;
    return term;
}

Term *translate_environment(Translator *translator, const SynExpr *syntax) {
    const SynExpr *base = syntax->member.base;
    Suggestion member = suggestion_for(syntax->member.name->text);
    if (syntax_is_name(base, "block")) {
        return read_block(translator, syntax, &member);
    }
    bool of_message = syntax_is_name(base, "msg");
    if (of_message && suggestion_matches(&member, "scope")) {
        return translate_scope(translator, syntax);
    }
    if (of_message && suggestion_matches(&member, "sender")) {
        return translator_has_transaction(translator)
                   ? read_transaction(translator, syntax,
                                      (Denotation){TERM_SENDER, .type = type_address()})
                   : translator_refuse_in_state(translator, syntax->start, "msg.sender");
    }
    if (of_message && suggestion_matches(&member, "value")) {
        return translator_has_transaction(translator)
                   ? read_transaction(translator, syntax,
                                      (Denotation){TERM_VALUE, .type = type_uint(256)})
                   : translator_refuse_in_state(translator, syntax->start, "msg.value");
    }
    return translator_refuse(translator, syntax->start, "%s.%s has no value in a property%s",
                             base->name->text, member.written,
                             strcmp(member.written, "origin") == 0
                                 ? "; in 'step' and 'after', write msg.sender, or initiator for "
                                   "the user whose call began a chain of relays"
                                 : suggestion_hint(&member));
}
