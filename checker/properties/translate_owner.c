/* Whose variable a name means: that of an aggregate's item, of at()'s first argument, or of the
 * place where the transaction ran. */
#include <string.h>

#include "checker/properties/function_reads.h"
#include "checker/properties/translator.h"

const char *describe_scope(Translator *translator, Scope scope) {
    Text name = {0};
    scope_print(scope, &name);
    const char *words = arena_format(translator->arena, "@%s", text_string(&name));
    text_free(&name);
    return words;
}

Term *refuse_without_at(Translator *translator, Position at, const Variable *variable,
                        const SynExpr *who) {
    return translator_refuse(translator, at,
                             "'%s' is an %s variable, and not a mapping: for one owner's, write "
                             "at(%s, %s)",
                             variable->name, describe_scope(translator, variable->scope),
                             who ? translator_quote(translator, who) : "WHO", variable->name);
}

/* A new term each time, so that the whole stays a tree. */
static Term *name_owner(Translator *translator, const SynExpr *syntax, const Owner *owner) {
    const Type *type = scope_is_keyed(owner->scope) ? scope_key_type(owner->scope) : type_uint(256);
    if (owner->aggregate) {
        return term_of_item(translator, syntax, TERM_OWNER, type, owner->aggregate);
    }
    if (!owner->syntax) {
        Term *target = term_new(translator, syntax, TERM_TARGET, type, NULL, NULL);
        target->depends = ON_TRANSACTION;
        return target;
    }
    NameScope inside = translator->names;
    translator->names = owner->around;
    Term *who = translate_value(translator, owner->syntax);
    translator->names = inside;
    if (who) {
        who->depends |= ON_SURROUNDINGS;
    }
    return who;
}

static Term *engine_of_owner(Translator *translator, const SynExpr *syntax, Term *who) {
    Term *engine = term_new(translator, syntax, TERM_ENGINE, type_uint(256), who, NULL);
    if (who->kind == TERM_OWNER || (who->kind == TERM_KEY && who->type->kind == TYPE_ADDRESS)) {
        engine->depends ^= ON_ITEM | ON_ENGINE;
    }
    return engine;
}

static bool refuse_scope(Translator *translator, const Term *term, const Owner *owner,
                         const char *what) {
    const char *name = term->kind == TERM_CALL ? term->call->function->name : term->variable->name;
    const char *call = term->kind == TERM_CALL ? "(...)" : "";
    if (owner && owner->aggregate && !owner->aggregate->function) {
        return translator_refuse(translator, term->at,
                                 "%s, and this aggregate already ranges over the %s scope", what,
                                 describe_scope(translator, owner->scope));
    }
    if (owner && !owner->aggregate && owner->syntax) {
        return translator_refuse(translator, term->at, "%s, and this at() names %s", what,
                                 owner->scope.kind == SCOPE_ADDRESS ? "an address"
                                 : owner->scope.kind == SCOPE_KEY   ? "a key of another scope"
                                                                    : "a key or an engine");
    }
    return translator_refuse(translator, term->at,
                             "%s, so it has many owners: read it inside sum(), all(), any() or "
                             "count(), or name its owner, as in at(%s, %s%s)",
                             what, owner && owner->aggregate ? "msg.scope" : "WHO", name, call);
}

/* The first keyed variable settles an owner that is not yet known. A key outranks its engine. */
static bool owner_admits(Owner *owner, Scope scope) {
    if (!owner || (owner->aggregate && owner->aggregate->function)) {
        return false;
    }
    bool open = !scope_is_keyed(owner->scope) &&
                (owner->aggregate || (owner->syntax && scope.kind != SCOPE_ADDRESS));
    owner->scope = open ? scope : owner->scope;
    owner->reads_keyed |= scope_is_keyed(scope);
    return scope.kind == SCOPE_ENGINE || scope_equal(scope, owner->scope);
}

bool term_give_owner(Translator *translator, Term *term, Scope scope, const char *what) {
    Owner *owner = translator->names.owner;
    if (scope.kind == SCOPE_GLOBAL) {
        return true;
    }
    if (!owner_admits(owner, scope)) {
        return refuse_scope(translator, term, owner, what);
    }
    SynExpr place = {.at = term->at, .start = term->start, .end = term->end};
    Term *who = name_owner(translator, &place, owner);
    if (who && scope.kind == SCOPE_ENGINE) {
        who = engine_of_owner(translator, &place, who);
        vec_push(&owner->engines, term);
    }
    term->operands[0] = who;
    term_depend(term, who);
    return who != NULL;
}

void owner_close(Owner *owner) {
    for (size_t i = 0; i < owner->engines.count; i++) {
        Term **engine = &owner->engines.items[i]->operands[0];
        Term *who = (*engine)->operands[0];
        if (!scope_is_keyed(owner->scope)) {
            *engine = who;
        } else if (owner->aggregate) {
            who->type = scope_key_type(owner->scope);
        }
    }
    vec_free(&owner->engines);
}

Term *translate_variable(Translator *translator, const SynExpr *syntax, const Variable *variable) {
    Term *term = term_new(translator, syntax, TERM_VARIABLE, variable->type, NULL, NULL);
    term->variable = variable;
    term->depends = translator_state(translator);
    const char *what =
        variable->scope.kind == SCOPE_GLOBAL
            ? ""
            : arena_format(translator->arena, "'%s' is an %s variable", variable->name,
                           describe_scope(translator, variable->scope));
    return term_give_owner(translator, term, variable->scope, what) ? term : NULL;
}

static bool find_key_scope(const Translator *translator, const SynExpr *syntax, Scope *out);

/* Whether the variables in a call's arguments have the owner that they would have outside it. */
static bool keeps_owner(const SynExpr *call) {
    static const char *const binders[] = {"sum", "count", "all", "any", "pending", "at"};
    bool keeps = true;
    for (size_t i = 0; i < COUNT_OF(binders); i++) {
        keeps &= !syntax_is_name(call->call.callee, binders[i]);
    }
    return keeps || call->call.bound.name;
}

static bool find_key_scope_in_call(const Translator *translator, const SynExpr *call, Scope *out) {
    const Contract *contract = translator->subject->contract;
    for (size_t i = 0; keeps_owner(call) && i < call->call.arguments.values.count; i++) {
        if (find_key_scope(translator, call->call.arguments.values.items[i], out)) {
            return true;
        }
    }
    for (size_t i = 0; keeps_owner(call) && i < contract->functions.count; i++) {
        const Function *function = contract->functions.items[i];
        if (!function->read_only || !syntax_is_name(call->call.callee, function->name)) {
            continue;
        }
        FunctionReads reads = function_reads(contract, function, (Terms){0});
        vec_free(&reads.places);
        if (scope_is_keyed(reads.owner)) {
            *out = reads.owner;
            return true;
        }
    }
    return false;
}

/* Looks ahead for a keyed variable outside inner aggregates. */
static bool find_key_scope(const Translator *translator, const SynExpr *syntax, Scope *out) {
    switch (syntax ? syntax->kind : SYN_NUMBER) {
    case SYN_NAME: {
        const Variable *variable = variable_meant(translator, syntax);
        *out = variable && scope_is_keyed(variable->scope) ? variable->scope : *out;
        return variable && scope_is_keyed(variable->scope);
    }
    case SYN_MEMBER:
        return find_key_scope(translator, syntax->member.base, out);
    case SYN_INDEX:
        return find_key_scope(translator, syntax->index.base, out) ||
               find_key_scope(translator, syntax->index.index, out);
    case SYN_CALL:
        return find_key_scope_in_call(translator, syntax, out);
    case SYN_UNARY:
        return find_key_scope(translator, syntax->unary.operand, out);
    case SYN_BINARY:
        return find_key_scope(translator, syntax->binary.left, out) ||
               find_key_scope(translator, syntax->binary.right, out);
    case SYN_CONDITIONAL:
        return find_key_scope(translator, syntax->conditional.condition, out) ||
               find_key_scope(translator, syntax->conditional.then, out) ||
               find_key_scope(translator, syntax->conditional.otherwise, out);
    default:
        return false;
    }
}

/* msg.scope may be written before the variable that says what its type is. */
static void guess_key_scope(const Translator *translator, Owner *owner) {
    const Contract *contract = translator->subject->contract;
    if (find_key_scope(translator, owner->syntax, &owner->scope)) {
        return;
    }
    owner->scope = (Scope){SCOPE_ADDRESS, 0};
    for (size_t i = contract->variables.count; i-- > 0;) {
        if (scope_is_keyed(contract->variables.items[i]->scope)) {
            owner->scope = contract->variables.items[i]->scope;
        }
    }
}

Term *translate_scope(Translator *translator, const SynExpr *syntax) {
    Owner *owner = translator->names.owner;
    if (owner && owner->aggregate && !owner->aggregate->function && !scope_is_keyed(owner->scope)) {
        guess_key_scope(translator, owner);
    }
    bool named = owner && !owner->aggregate && owner->syntax;
    if (!named && (!owner || !scope_is_keyed(owner->scope))) {
        return translator_refuse(
            translator, syntax->start,
            "msg.scope has a value only inside an aggregate over addresses or keys, inside at(), "
            "and in pending() or 'after' of a function that has one");
    }
    return name_owner(translator, syntax, owner);
}

Term *translate_at(Translator *translator, const SynExpr *call) {
    const SynExpr *const *arguments = call->call.arguments.values.items;
    Term *who = translate_value(translator, arguments[0]);
    if (!who) {
        return NULL;
    }
    Owner owner = {.syntax = arguments[0], .around = translator->names};
    if (who->type->kind == TYPE_ADDRESS) {
        owner.scope.kind = SCOPE_ADDRESS;
    } else if (who->kind == TERM_OWNER || who->kind == TERM_TARGET) {
        owner.scope = (Scope){SCOPE_KEY, who->type->bits};
    } else if (!type_is_integer(who->type)) {
        return translator_refuse(translator, arguments[0]->start,
                                 "type mismatch: at() needs an address, a key or an engine's "
                                 "number, but this is %s",
                                 translator_describe(translator, who->type));
    }
    translator->names.owner = &owner;
    Term *value = translate_value(translator, arguments[1]);
    translator->names = owner.around;
    owner_close(&owner);
    return value ? term_new(translator, call, TERM_AT, value->type, value, who) : NULL;
}
