/* Translation of sum, count, all, any and pending. */
#include <string.h>

#include "checker/properties/translator.h"
#include "checker/state/path.h"

/* An aggregate whose body is being translated. */
typedef struct {
    Enclosing enclosing;
    NameScope around;
    Owner owner;
} Opened;

static Aggregate *open_aggregate(Translator *translator, Fold fold, Opened *opened) {
    const Enclosing *outer = translator->names.enclosing;
    Aggregate *aggregate = arena_new(translator->arena, Aggregate);
    *aggregate = (Aggregate){.level = outer ? outer->aggregate->level + 1 : 1,
                             .fold = fold,
                             .initial = translator->names.initial,
                             .old = translator->names.old};
    *opened = (Opened){{aggregate, outer}, translator->names, {.aggregate = aggregate}};
    translator->names.enclosing = &opened->enclosing;
    return aggregate;
}

typedef struct {
    Aggregate *aggregate;
    VEC(Term *) mappings;
    bool has_implication;
} Survey;

static bool is_own_item(const Aggregate *aggregate, Term *term) {
    const Term *item = term ? term_as_item(term) : NULL;
    return item && item->binder == aggregate;
}

static bool has_keys(const Aggregate *aggregate) {
    return aggregate->collection ? aggregate->collection->type->kind == TYPE_MAPPING
                                 : !aggregate->function && scope_is_keyed(aggregate->scope);
}

static bool is_same_global(const Term *a, const Term *b) {
    return a && a->kind == TERM_VARIABLE && b->kind == TERM_VARIABLE && !a->operands[0] &&
           a->variable == b->variable && a->initial == b->initial && a->old == b->old;
}

static void add_mapping(Survey *survey, Term *mapping) {
    bool known = is_same_global(survey->aggregate->collection, mapping);
    for (size_t i = 0; i < survey->mappings.count; i++) {
        known |= is_same_global(survey->mappings.items[i], mapping);
    }
    if (!known) {
        vec_push(&survey->mappings, mapping);
    }
}

/* Finds what in the body brings further items into range. */
static bool survey_body(void *self, const Term *term) {
    Survey *survey = self;
    Aggregate *aggregate = survey->aggregate;
    survey->has_implication |= term->kind == TERM_IMPLIES;
    bool owned = (term->kind == TERM_VARIABLE || term->kind == TERM_CALL) &&
                 is_own_item(aggregate, term->operands[0]);
    bool indexed = term->kind == TERM_INDEX && is_own_item(aggregate, term->operands[1]);
    if (indexed && term->operands[0]->type->kind == TYPE_MAPPING && has_keys(aggregate)) {
        add_mapping(survey, term->operands[0]);
    }
    aggregate->remembers |= owned && term->initial && !aggregate->initial;
    aggregate->recalls |= (owned || indexed) && (term->depends & ON_OLD) && !aggregate->old;
    return true;
}

/* Properties often repeat an aggregate, and then it is kept once. */
static Aggregate *find_twin(const Translator *translator, const Term *term) {
    const Aggregate *aggregate = term->aggregate;
    if (term->outermost || term->depends & (ON_TRANSACTION | ON_SURROUNDINGS)) {
        return NULL;
    }
    for (size_t i = 0; i < translator->aggregates.count; i++) {
        Aggregate *known = translator->aggregates.items[i];
        if (!known->term->outermost && known->term->depends == term->depends &&
            known->initial == aggregate->initial && known->old == aggregate->old &&
            known->function == aggregate->function && term_same_text(known->term, term)) {
            return known;
        }
    }
    return NULL;
}

static Term *term_of_aggregate(Translator *translator, const SynExpr *call, Aggregate *aggregate) {
    bool decides = aggregate->fold == FOLD_ALL || aggregate->fold == FOLD_ANY;
    Term *term = term_new(translator, call, TERM_AGGREGATE, decides ? type_bool() : type_int(256),
                          NULL, NULL);
    term->aggregate = aggregate;
    term->depends = aggregate->collection ? 0 : translator_state(translator);
    term_depend(term, aggregate->collection);
    term_depend(term, aggregate->old_collection);
    term_depend(term, aggregate->body);
    if (term->outermost >= aggregate->level || !term->outermost) {
        term->outermost = term->innermost = 0;
        term->depends &= ~(unsigned)(ON_ITEM | ON_ENGINE);
    } else {
        term->innermost =
            term->innermost < aggregate->level ? term->innermost : aggregate->level - 1;
        term->depends |= ON_ITEM;
    }
    aggregate->term = term;
    return term;
}

/* `collection` is the syntax of the aggregate's own, if that is to be read under old() too. */
static Term *close_aggregate(Translator *translator, const SynExpr *call, Opened *opened,
                             const SynExpr *collection) {
    Aggregate *aggregate = opened->enclosing.aggregate;
    translator->names = opened->around;
    owner_close(&opened->owner);
    if (!aggregate->body) {
        return NULL;
    }
    Survey survey = {.aggregate = aggregate};
    term_walk(aggregate->body, survey_body, &survey);
    vec_publish(translator->arena, aggregate->mappings, survey.mappings);
    if (collection && aggregate->recalls && !aggregate->initial && has_keys(aggregate)) {
        translator->names.old = true;
        aggregate->old_collection = translate_value(translator, collection);
        translator->names = opened->around;
        if (!aggregate->old_collection) {
            return NULL;
        }
    }
    Term *term = term_of_aggregate(translator, call, aggregate);
    Aggregate *twin = survey.has_implication ? NULL : find_twin(translator, term);
    if (twin) {
        term->aggregate = twin;
        return term;
    }
    aggregate->id = (unsigned)translator->aggregates.count;
    vec_push(&translator->aggregates, aggregate);
    return term;
}

static Term *translate_body(Translator *translator, const SynExpr *body, Fold fold) {
    return fold == FOLD_SUM || fold == FOLD_PENDING ? translate_integer(translator, body)
                                                    : translate_condition(translator, body);
}

/* sum(xs) is sum(k in xs: xs[k]), and so on down while xs[k] is an array or a mapping. */
typedef struct Subscript {
    const Aggregate *aggregate;
    const struct Subscript *outer;
} Subscript;

static Term *translate_element(Translator *translator, const SynExpr *whole,
                               const Subscript *subscript) {
    if (!subscript) {
        return translate_value(translator, whole);
    }
    Term *base = translate_element(translator, whole, subscript->outer);
    const Aggregate *binder = subscript->aggregate;
    return base ? term_new(
                      translator, whole, TERM_INDEX, path_part_type(base->type, word_of(0)), base,
                      term_of_item(translator, whole, TERM_KEY, aggregate_key_type(binder), binder))
                : NULL;
}

static Term *translate_total(Translator *translator, const SynExpr *call,
                             const Subscript *subscript) {
    const SynExpr *whole = call->call.arguments.values.items[0];
    Term *part = translate_element(translator, whole, subscript);
    if (!part || type_is_integer(part->type)) {
        return part;
    }
    if (!type_is_collection(part->type) || type_is_text(part->type)) {
        const char *name = translator_quote(translator, whole);
        return translator_refuse(translator, whole->start,
                                 "type mismatch: sum() adds up integers, but this holds %s; say "
                                 "what to add, as in sum(k in %s: ...)",
                                 translator_describe(translator, part->type), name);
    }
    Opened opened;
    Aggregate *aggregate = open_aggregate(translator, FOLD_SUM, &opened);
    aggregate->collection = part;
    aggregate->body = translate_total(translator, call, &(Subscript){aggregate, subscript});
    return close_aggregate(translator, call, &opened, NULL);
}

/* A body that is refused, and indexes nothing by k, may have taken k for the element. */
static void advise_on_index(Translator *translator, const SynExpr *call, const Type *collection) {
    const SynExpr *const *parts = call->call.arguments.values.items;
    const char *key = call->call.bound.name->text;
    const char *subscript = arena_format(translator->arena, "[%s]", key);
    if (type_is_sequence(collection) && !type_is_integer(collection->array.element) &&
        !strstr(translator_quote(translator, parts[1]), subscript)) {
        diagnostic_append(translator->error,
                          arena_format(translator->arena,
                                       "; %s is an index, and the element is %s%s", key,
                                       translator_quote(translator, parts[0]), subscript));
    }
}

static Term *translate_quantifier(Translator *translator, const SynExpr *call, Fold fold) {
    const SynExpr *const *parts = call->call.arguments.values.items;
    if (!call->call.bound.name) {
        return translate_total(translator, call, NULL);
    }
    Term *collection = translate_value(translator, parts[0]);
    if (!collection) {
        return NULL;
    }
    if (!type_is_collection(collection->type)) {
        return translator_refuse(
            translator, parts[0]->start,
            "type mismatch: '%s in' needs an array or a mapping, but this is %s",
            call->call.bound.name->text, translator_describe(translator, collection->type));
    }
    Opened opened;
    Aggregate *aggregate = open_aggregate(translator, fold, &opened);
    aggregate->collection = collection;
    aggregate->key_name = call->call.bound.name->text;
    aggregate->body = translate_body(translator, parts[1], fold);
    if (!aggregate->body) {
        advise_on_index(translator, call, collection->type);
    }
    return close_aggregate(translator, call, &opened, parts[0]);
}

/* With `quantifies`, the call itself is the body: it ranges over each owner's own keys. */
static Term *translate_over_owners(Translator *translator, const SynExpr *call, Fold fold,
                                   bool quantifies) {
    const SynExpr *body = call->call.arguments.values.items[0];
    Opened opened;
    Aggregate *aggregate =
        open_aggregate(translator, quantifies && fold == FOLD_COUNT ? FOLD_SUM : fold, &opened);
    opened.owner.syntax = body;
    translator->names.owner = &opened.owner;
    aggregate->body = quantifies ? translate_quantifier(translator, call, fold)
                                 : translate_body(translator, body, fold);
    aggregate->scope = opened.owner.scope;
    if (aggregate->body && aggregate->scope.kind != SCOPE_ENGINE && !opened.owner.reads_keyed) {
        aggregate->body = translator_refuse(
            translator, call->start,
            "this aggregate has no owners to range over: it needs an @address, @uintN or @engine "
            "variable inside it; to range over an array or a mapping, write %s(k in xs: ...)",
            call->call.callee->name->text);
    }
    return close_aggregate(translator, call, &opened, NULL);
}

Term *translate_aggregate(Translator *translator, const SynExpr *call, Fold fold) {
    const SynExpr *first = call->call.arguments.values.items[0];
    Outline outline = outline_of(translator, first);
    if (!call->call.bound.name && !type_is_collection(outline.type)) {
        return translate_over_owners(translator, call, fold, false);
    }
    if (!call->call.bound.name && fold != FOLD_SUM) {
        const char *name = translator_quote(translator, first);
        return translator_refuse(translator, first->start,
                                 "type mismatch: expected a value of type bool, but this is %s; to "
                                 "range over it, write %s(k in %s: %s[k] ...)",
                                 translator_describe(translator, outline.type),
                                 call->call.callee->name->text, name, name);
    }
    return outline.has_owner && !translator->names.owner
               ? translate_over_owners(translator, call, fold, true)
               : translate_quantifier(translator, call, fold);
}

static Term *translate_relays(Translator *translator, const SynExpr *call,
                              const Function *function) {
    Opened opened;
    Aggregate *aggregate = open_aggregate(translator, FOLD_PENDING, &opened);
    aggregate->function = function;
    aggregate->scope = opened.owner.scope = function->scope;
    translator->names.owner = &opened.owner;
    aggregate->body = translate_integer(translator, call->call.arguments.values.items[1]);
    return close_aggregate(translator, call, &opened, NULL);
}

/* A lambda's name, such as "pay#1", is no identifier, so it is quoted. */
static const char *relayed_name(Translator *translator, const SynExpr *syntax) {
    if (syntax->kind == SYN_TEXT) {
        return arena_text(translator->arena, (const char *)syntax->text.bytes, syntax->text.size);
    }
    return syntax->kind == SYN_NAME ? syntax->name->text : NULL;
}

bool function_is_relayed(const Contract *contract, const Function *function) {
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
        if (!function_is_relayed(contract, function)) {
            unsent = function;
            continue;
        }
        Term *term = translate_relays(translator, call, function);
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
        return translate_relays(translator, call, unsent);
    }
    return total ? total
                 : translator_refuse(translator, first->start, "unknown function '%s'%s", written,
                                     suggestion_hint(&name));
}
