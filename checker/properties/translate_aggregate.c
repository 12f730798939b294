/* Translation of sum, count, all, any and pending, into a form that can be kept up to date. */
#include <string.h>

#include "checker/properties/translator.h"
#include "lang/base/suggest.h"

typedef struct {
    Translator *translator;
    const Aggregate *aggregate;
    unsigned item; /* the dependence that tells its items apart */
    Reach *reach;
    VEC(const Term *) inputs;
} Lifting;

static void note_reach(Lifting *lifting, const Term *variable, Reach reach) {
    Reach *noted = &lifting->reach[variable->variable->index];
    if (!variable->initial && *noted < reach) {
        *noted = reach;
    }
}

/* Wraps each largest value that the items share as an input, and notes what else is read. */
static Term *lift(Lifting *lifting, Term *term) {
    bool shared = !(term->depends & lifting->item);
    if (shared && term->depends == 0) {
        return term;
    }
    if (shared && type_is_value(term->type)) {
        SynExpr place = {.at = term->at, .start = term->start, .end = term->end};
        Term *input = term_new(lifting->translator, &place, TERM_INPUT, term->type, term, NULL);
        input->number = (unsigned)lifting->inputs.count;
        vec_push(&lifting->inputs, term);
        return input;
    }
    if (term->kind == TERM_VARIABLE) {
        note_reach(lifting, term, shared ? REACH_ALL : REACH_OWNER);
        return term;
    }
    Term *base = term->operands[0];
    if (term->kind == TERM_INDEX && base->kind == TERM_VARIABLE && !(base->depends & ON_ITEM) &&
        base->type->kind == TYPE_MAPPING && term->operands[1]->kind == TERM_OWNER &&
        !lifting->aggregate->function) {
        note_reach(lifting, base, REACH_KEY);
        return term;
    }
    for (size_t i = 0; i < COUNT_OF(term->operands) && term->operands[i]; i++) {
        term->operands[i] = lift(lifting, term->operands[i]);
    }
    return term;
}

static bool same_text(const Term *a, const Term *b) {
    return a->end - a->start == b->end - b->start &&
           memcmp(a->source->text + a->start, b->source->text + b->start, a->end - a->start) == 0;
}

/* Properties often repeat an aggregate, and then it is kept once. */
static Aggregate *enrol(Translator *translator, Aggregate *aggregate) {
    for (size_t i = 0; i < translator->aggregates.count; i++) {
        Aggregate *known = translator->aggregates.items[i];
        if (known->fold == aggregate->fold && known->initial == aggregate->initial &&
            known->function == aggregate->function && same_text(known->body, aggregate->body)) {
            return known;
        }
    }
    bool by_engine = !aggregate->function && aggregate->scope.kind == SCOPE_ENGINE;
    Lifting lifting = {
        .translator = translator,
        .aggregate = aggregate,
        .item = by_engine ? ON_ENGINE : ON_ITEM,
        .reach = arena_allocate(translator->arena, translator->subject->contract->variables.count,
                                sizeof(Reach)),
    };
    aggregate->body = lift(&lifting, aggregate->body);
    aggregate->reach = lifting.reach;
    aggregate->inputs.items =
        arena_copy(translator->arena, lifting.inputs.items, lifting.inputs.count, sizeof(Term *));
    aggregate->inputs.count = lifting.inputs.count;
    vec_free(&lifting.inputs);
    aggregate->id = (unsigned)translator->aggregates.count;
    vec_push(&translator->aggregates, aggregate);
    return aggregate;
}

static Term *translate_fold(Translator *translator, const SynExpr *call, Aggregate draft) {
    const SynExprs *arguments = &call->call.arguments.values;
    const SynExpr *body = arguments->items[arguments->count - 1];
    Aggregate *aggregate = arena_copy(translator->arena, &draft, 1, sizeof draft);
    aggregate->initial = translator->initial;
    Aggregate *around = translator->within;
    translator->within = aggregate;
    aggregate->body = draft.fold == FOLD_SUM || draft.fold == FOLD_PENDING
                          ? translate_integer(translator, body)
                          : translate_condition(translator, body);
    translator->within = around;
    if (!aggregate->body) {
        return NULL;
    }
    if (!aggregate->function && aggregate->scope.kind == SCOPE_GLOBAL) {
        return translator_refuse(
            translator, call->start,
            "this aggregate has no owners to range over: it needs an @address, @uintN or "
            "@engine variable inside it");
    }
    bool decides = draft.fold == FOLD_ALL || draft.fold == FOLD_ANY;
    Term *term = term_new(translator, call, TERM_AGGREGATE, decides ? type_bool() : type_int(256),
                          NULL, NULL);
    term->aggregate = enrol(translator, aggregate);
    term->depends = translator->initial ? 0 : ON_STATE;
    return term;
}

static bool is_aggregate_call(const SynExpr *call) {
    const SynExpr *callee = call->call.callee;
    return syntax_is_name(callee, "sum") || syntax_is_name(callee, "count") ||
           syntax_is_name(callee, "all") || syntax_is_name(callee, "any") ||
           syntax_is_name(callee, "pending");
}

/* Looks for a keyed variable outside inner aggregates, since msg.scope may be written before it. */
static bool find_key_scope(const Contract *contract, const SynExpr *syntax, Scope *out) {
    switch (syntax ? syntax->kind : SYN_NUMBER) {
    case SYN_NAME:
        for (size_t i = 0; i < contract->variables.count; i++) {
            const Variable *variable = contract->variables.items[i];
            if (scope_is_keyed(variable->scope) && syntax_is_name(syntax, variable->name)) {
                *out = variable->scope;
                return true;
            }
        }
        return false;
    case SYN_MEMBER:
        return find_key_scope(contract, syntax->member.base, out);
    case SYN_INDEX:
        return find_key_scope(contract, syntax->index.base, out) ||
               find_key_scope(contract, syntax->index.index, out);
    case SYN_CALL:
        return !is_aggregate_call(syntax) && syntax->call.arguments.values.count == 1 &&
               find_key_scope(contract, syntax->call.arguments.values.items[0], out);
    case SYN_UNARY:
        return find_key_scope(contract, syntax->unary.operand, out);
    case SYN_BINARY:
        return find_key_scope(contract, syntax->binary.left, out) ||
               find_key_scope(contract, syntax->binary.right, out);
    case SYN_CONDITIONAL:
        return find_key_scope(contract, syntax->conditional.condition, out) ||
               find_key_scope(contract, syntax->conditional.then, out) ||
               find_key_scope(contract, syntax->conditional.otherwise, out);
    default:
        return false;
    }
}

Term *translate_aggregate(Translator *translator, const SynExpr *call, Fold fold) {
    Aggregate draft = {.fold = fold, .scope = {SCOPE_GLOBAL, 0}};
    find_key_scope(translator->subject->contract, call->call.arguments.values.items[0],
                   &draft.scope);
    return translate_fold(translator, call, draft);
}

/* A lambda's name, such as "pay#1", is no identifier, so it is quoted. */
static const char *relayed_name(Translator *translator, const SynExpr *syntax) {
    if (syntax->kind == SYN_TEXT) {
        return arena_text(translator->arena, (const char *)syntax->text.bytes, syntax->text.size);
    }
    return syntax->kind == SYN_NAME ? syntax->name->text : NULL;
}

static bool is_relayed(const Contract *contract, const Function *function) {
    for (size_t i = 0; i < contract->statements.count; i++) {
        const Stmt *statement = contract->statements.items[i];
        if (statement->kind == STMT_RELAY && statement->relay.call.function == function) {
            return true;
        }
    }
    return false;
}

/* Overloads are added together, so the expression must make sense for each that is relayed. */
Term *translate_pending(Translator *translator, const SynExpr *call) {
    const Contract *contract = translator->subject->contract;
    const SynExpr *first = call->call.arguments.values.items[0];
    const char *written = relayed_name(translator, first);
    if (!written) {
        return translator_refuse(translator, first->start, "expected the name of a function");
    }
    Suggestion name = suggestion_for(written);
    const Function *unsent = NULL;
    Term *total = NULL;
    for (size_t i = 0; i < contract->functions.count; i++) {
        const Function *function = contract->functions.items[i];
        if (function->kind == FUNCTION_GETTER || function->kind == FUNCTION_DEPLOYMENT) {
            continue;
        }
        if (strcmp(function->name, written) != 0) {
            suggestion_offer(&name, function->name);
            continue;
        }
        if (!is_relayed(contract, function)) {
            unsent = function;
            continue;
        }
        Aggregate draft = {.fold = FOLD_PENDING, .scope = function->scope, .function = function};
        Term *term = translate_fold(translator, call, draft);
        if (!term) {
            return NULL;
        }
        if (total) {
            term = term_new(translator, call, TERM_BINARY, type_int(256), total, term);
            term->op = OP_ADD;
        }
        total = term;
    }
    if (!total && unsent) {
        Aggregate draft = {.fold = FOLD_PENDING, .scope = unsent->scope, .function = unsent};
        return translate_fold(translator, call, draft);
    }
    return total ? total
                 : translator_refuse(translator, first->start, "unknown function '%s'%s", written,
                                     suggestion_hint(&name));
}
