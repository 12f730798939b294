/* Translation of calls: of the property language's own forms, and of the contract's functions. */
#include <limits.h>
#include <string.h>

#include "checker/input/functions.h"
#include "checker/properties/function_reads.h"
#include "checker/properties/translator.h"
#include "checker/state/path.h"

static Term *translate_in_state(Translator *translator, const SynExpr *call, TermKind kind) {
    NameScope around = translator->names;
    if (kind == TERM_OLD && !translator_has_transaction(translator)) {
        return translator_refuse_in_state(translator, call->start, "old()");
    }
    translator->names.initial |= kind == TERM_INITIAL;
    translator->names.old = !translator->names.initial;
    Term *operand = translate_value(translator, call->call.arguments.values.items[0]);
    translator->names = around;
    return operand ? term_new(translator, call, kind, operand->type, operand, NULL) : NULL;
}

static Term *index_of_read(Translator *translator, const SynExpr *call, const Term *term,
                           Term *item, bool is_scope) {
    item = is_scope ? term_as_item(term->operands[0]) : item;
    if (!item) {
        item = term_new(translator, call, TERM_ANY_KEY, type_uint(256), NULL, NULL);
        item->outermost = item->innermost = UINT_MAX;
    }
    return item;
}

static Term *translate_read(Translator *translator, const SynExpr *call, const Term *term,
                            const FunctionRead *read) {
    Term *place = translate_variable(translator, call, read->variable);
    for (unsigned i = 0; place && i < read->length; i++) {
        const Type *part = path_part_type(place->type, word_of(read->steps[i].field));
        if (place->type->kind == TYPE_STRUCT) {
            place = term_new(translator, call, TERM_MEMBER, part, place, NULL);
            place->number = read->steps[i].field;
        } else {
            Term *index =
                index_of_read(translator, call, term, read->steps[i].item, read->steps[i].is_scope);
            place = term_new(translator, call, TERM_INDEX, part, place, index);
        }
    }
    return place;
}

static bool admit_reads(Translator *translator, Term *term, const FunctionReads *reads) {
    const char *name = term->call->function->name;
    if (reads->mixed) {
        return translator_refuse(translator, term->at, "'%s' needs two scopes of keys at once",
                                 name);
    }
    if (reads->value) {
        return translator_refuse(translator, term->at,
                                 "a property cannot call '%s', which reads msg.value; give it a "
                                 "parameter, and pass msg.value",
                                 name);
    }
    if (reads->sender && !translator_has_transaction(translator)) {
        return translator_refuse_in_state(
            translator, term->at,
            arena_format(translator->arena, "msg.sender, which '%s' reads,", name));
    }
    return term_give_owner(translator, term, reads->owner,
                           arena_format(translator->arena, "'%s' reads %s state", name,
                                        describe_scope(translator, reads->owner)));
}

static Term *call_function(Translator *translator, const SynExpr *syntax, const Function *function,
                           Terms arguments) {
    Arena *arena = translator->arena;
    FunctionReads reads = function_reads(translator->subject->contract, function, arguments);
    Function *entry = arena_copy(arena, function, 1, sizeof *function);
    entry->scope = reads.runs_in;
    Term *term =
        term_new(translator, syntax, TERM_CALL, function->results.items[0]->shape.type, NULL, NULL);
    FunctionCall *call = term->call = arena_new(arena, FunctionCall);
    *call = (FunctionCall){
        .function = function,
        .entry = entry,
        .owner = reads.owner,
        .arguments = arguments,
        .reads = {arena_allocate(arena, reads.places.count, sizeof(Term *)), reads.places.count},
        .reads_height = reads.height,
        .reads_sender = reads.sender,
    };
    term->depends = (reads.places.count || reads.height ? translator_state(translator) : 0) |
                    (reads.sender ? ON_TRANSACTION : 0);
    for (size_t i = 0; i < arguments.count; i++) {
        term_depend(term, arguments.items[i]);
    }
    bool admitted = admit_reads(translator, term, &reads);
    for (size_t i = 0; admitted && i < reads.places.count; i++) {
        call->reads.items[i] = translate_read(translator, syntax, term, &reads.places.items[i]);
        admitted = call->reads.items[i] != NULL;
    }
    vec_free(&reads.places);
    return admitted ? term : NULL;
}

static const char *why_not_callable(const Function *function) {
    if (!function->read_only) {
        return "it is neither pure nor view";
    }
    if (function->results.count != 1) {
        return function->results.count ? "it returns several values" : "it returns nothing";
    }
    bool in_storage = function->results.items[0]->shape.location == LOCATION_STORAGE;
    for (size_t i = 0; i < function->parameters.count; i++) {
        in_storage |= function->parameters.items[i]->shape.location == LOCATION_STORAGE;
    }
    return in_storage ? "it takes or returns a reference to storage" : NULL;
}

/* As in a contract, a call of a keyed function may pass msg.scope first. */
static SynExprs arguments_for(const Function *function, const SynExpr *call) {
    SynExprs values = call->call.arguments.values;
    const SynExpr *first = values.count ? values.items[0] : NULL;
    bool extra = first && values.count == function->parameters.count + 1 &&
                 scope_is_keyed(function->scope) && first->kind == SYN_MEMBER &&
                 syntax_is_name(first->member.base, "msg") &&
                 strcmp(first->member.name->text, "scope") == 0;
    return extra ? (SynExprs){values.items + 1, values.count - 1} : values;
}

/* 0, with the error set, if the arguments do not suit; 2 if their types are its parameters'. */
static unsigned translate_arguments(Translator *translator, const SynExpr *call,
                                    const Function *function, Terms *out) {
    SynExprs values = arguments_for(function, call);
    *out = (Terms){arena_allocate(translator->arena, values.count, sizeof(Term *)), values.count};
    unsigned fit = 2;
    for (size_t i = 0; fit && i < values.count; i++) {
        const Type *type = function->parameters.items[i]->shape.type;
        out->items[i] = translate_as(translator, values.items[i], type);
        fit = !out->items[i] ? 0 : type_equal(out->items[i]->type, type) ? fit : 1;
    }
    return fit;
}

static bool is_candidate(const Function *function, const SynExpr *call) {
    return function->kind != FUNCTION_DEPLOYMENT &&
           syntax_is_name(call->call.callee, function->name);
}

static bool has_arity(const Function *function, const SynExpr *call) {
    return is_candidate(function, call) &&
           arguments_for(function, call).count == function->parameters.count;
}

/* The first function that passes, or NULL. */
static const Function *find_function(const Translator *translator, const SynExpr *call,
                                     bool (*passes)(const Function *, const SynExpr *)) {
    const Contract *contract = translator->subject->contract;
    for (size_t i = 0; i < contract->functions.count; i++) {
        if (passes(contract->functions.items[i], call)) {
            return contract->functions.items[i];
        }
    }
    return NULL;
}

static Term *translate_function_call(Translator *translator, const SynExpr *call) {
    const Contract *contract = translator->subject->contract;
    const Function *best = NULL;
    Terms arguments = {0};
    unsigned best_fit = 0;
    bool tied = false;
    for (size_t i = 0; i < contract->functions.count; i++) {
        const Function *function = contract->functions.items[i];
        Terms tried = {0};
        unsigned fit =
            has_arity(function, call) ? translate_arguments(translator, call, function, &tried) : 0;
        tied = fit == best_fit || (fit < best_fit && tied);
        if (fit > best_fit) {
            best = function;
            best_fit = fit;
            arguments = tried;
        }
    }
    if (!best) {
        return NULL;
    }
    const char *why = tied ? "the arguments suit several overloads; convert them to the "
                             "parameters' types"
                           : why_not_callable(best);
    return why ? translator_refuse(translator, call->start, "a property cannot call '%s': %s",
                                   best->name, why)
               : call_function(translator, call, best, arguments);
}

typedef enum {
    FORM_SUM = FOLD_SUM,
    FORM_COUNT = FOLD_COUNT,
    FORM_ALL = FOLD_ALL,
    FORM_ANY = FOLD_ANY,
    FORM_PENDING = FOLD_PENDING,
    FORM_INITIAL,
    FORM_OLD,
    FORM_AT,
    FORM_NONE,
} Form;

static const struct {
    const char *name;
    size_t arity;
    const char *takes;
} FORMS[] = {
    {"sum", 1, "one argument, or 'k in xs: e'"},
    {"count", 1, "one argument, or 'k in xs: e'"},
    {"all", 1, "one argument, or 'k in xs: e'"},
    {"any", 1, "one argument, or 'k in xs: e'"},
    {"pending", 2, "two arguments: a function, and what to add up"},
    {"initial", 1, "one argument"},
    {"old", 1, "one argument"},
    {"at", 2, "two arguments: an owner, and what to read there"},
};

static bool takes(const SynExpr *call, size_t count) {
    return call->call.arguments.values.count == count && !call->call.arguments.names;
}

static Term *translate_form(Translator *translator, const SynExpr *call, Form form) {
    if (!call->call.bound.name && !takes(call, FORMS[form].arity)) {
        return translator_refuse(translator, call->start, "%s() takes %s", FORMS[form].name,
                                 FORMS[form].takes);
    }
    switch (form) {
    case FORM_PENDING:
        return translate_pending(translator, call);
    case FORM_INITIAL:
    case FORM_OLD:
        return translate_in_state(translator, call, form == FORM_OLD ? TERM_OLD : TERM_INITIAL);
    case FORM_AT:
        return translate_at(translator, call);
    default:
        return translate_aggregate(translator, call, (Fold)form);
    }
}

/* A function of the contract may share a form's name. It is meant where the form cannot be. */
static bool form_applies(const Translator *translator, const SynExpr *call, Form form) {
    return call->call.bound.name || (takes(call, FORMS[form].arity) &&
                                     (form != FORM_OLD || translator_has_transaction(translator)));
}

static bool is_callable(const Function *function, const SynExpr *call) {
    return has_arity(function, call) && function->kind == FUNCTION_DECLARED && function->read_only;
}

static Term *refuse_call(Translator *translator, const SynExpr *call, Suggestion *name) {
    const Contract *contract = translator->subject->contract;
    const Variable *variable = variable_meant(translator, call->call.callee);
    const Function *namesake = find_function(translator, call, is_candidate);
    if (variable && variable->scope.kind != SCOPE_GLOBAL && takes(call, 1)) {
        return refuse_without_at(translator, call->start, variable,
                                 call->call.arguments.values.items[0]);
    }
    if (namesake) {
        Text signature = {0};
        function_signature(namesake, &signature);
        translator_refuse(translator, call->start,
                          "a property cannot call '%s' so: it takes the arguments of %s, in order",
                          name->written, text_string(&signature));
        text_free(&signature);
        return NULL;
    }
    for (size_t i = 0; i < contract->functions.count; i++) {
        const Function *function = contract->functions.items[i];
        suggestion_offer(name, function->read_only ? function->name : NULL);
    }
    suggestion_offer(name, "type");
    suggest_enums(contract, name);
    suggest_types(name);
    return translator_refuse(translator, call->start,
                             "a property cannot call '%s': it has sum, all, any, count, pending, "
                             "initial, old, at, and the contract's pure and view functions%s",
                             name->written, suggestion_hint(name));
}

Term *translate_call(Translator *translator, const SynExpr *syntax) {
    const SynExpr *callee = syntax->call.callee;
    bool elementary = callee->kind == SYN_ELEMENTARY && callee->type->kind == SYN_TYPE_ELEMENTARY;
    if (!elementary && callee->kind != SYN_NAME) {
        return translator_refuse(
            translator, syntax->start, "a property cannot make this call%s",
            callee->kind == SYN_MEMBER && syntax_is_name(callee->member.base, "abi")
                ? ": it has abi.encode and abi.encodePacked only inside keccak256 and sha256"
                : "");
    }
    Suggestion name = suggestion_for(elementary ? "" : callee->name->text);
    Form form = FORM_SUM;
    while (form < FORM_NONE && !suggestion_matches(&name, FORMS[form].name)) {
        form++;
    }
    if (syntax->call.bound.name) {
        return form <= FORM_ANY ? translate_form(translator, syntax, form)
                                : translator_refuse(translator, syntax->start,
                                                    "only all, any, count and sum range over "
                                                    "'k in xs'");
    }
    const Type *type = elementary ? callee->type->elementary
                                  : enum_named(translator->subject->contract, name.written);
    if (type) {
        return takes(syntax, 1)
                   ? translate_conversion(translator, syntax, type)
                   : translator_refuse(translator, syntax->start, "%s() takes one argument",
                                       translator_quote(translator, callee));
    }
    if (form != FORM_NONE && (form_applies(translator, syntax, form) ||
                              !find_function(translator, syntax, is_callable))) {
        return translate_form(translator, syntax, form);
    }
    bool is_keccak = suggestion_matches(&name, "keccak256");
    if ((is_keccak || suggestion_matches(&name, "sha256")) &&
        !find_function(translator, syntax, is_candidate)) {
        return translate_hash(translator, syntax, is_keccak ? HASH_KECCAK256 : HASH_SHA256);
    }
    return !syntax->call.arguments.names && find_function(translator, syntax, has_arity)
               ? translate_function_call(translator, syntax)
               : refuse_call(translator, syntax, &name);
}
