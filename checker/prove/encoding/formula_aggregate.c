/* sum, count, all, any and pending, as ghosts. */
#include "checker/prove/encoding/encoder.h"
#include "checker/prove/encoding/subterms.h"

enum { BITS_OF_A_COUNT = 257 };

/* Which items an aggregate has. */
typedef struct {
    SmtTerm possible; /* the item is of the right type, or in bounds */
    /* An owner or a key is an item if it holds something. NULL for other items. */
    SmtTerm visibly_holds;
    bool may_hide;   /* it may also hold something that `visibly_holds` does not see */
    SmtTerm defined; /* of the collection */
    Ghost draft;
} Range;

static bool has_omitted_part(const LayoutPart *part) {
    size_t count = !part->parts                      ? 0
                   : part->type->kind == TYPE_STRUCT ? part->type->fields.count
                                                     : 1;
    bool omitted = part->omitted;
    for (size_t i = 0; i < count; i++) {
        omitted |= has_omitted_part(&part->parts[i]);
    }
    return omitted;
}

/* `defaults` may be NULL for zeros. */
static void look_into(Encoder *encoder, Range *range, EncodedPlace place, const SmtTerm *defaults) {
    Smt *smt = encoder->smt;
    range->may_hide |= !place.part || has_omitted_part(place.part);
    for (unsigned i = 0; place.part && i < place.part->end - place.part->leaf; i++) {
        SmtTerm leaf = place.leaves[i];
        SmtTerm usual = defaults ? defaults[place.part->leaf + i] : smt_zero(smt, leaf->sort);
        if (term_is_scalar(leaf)) {
            SmtTerm differs =
                smt_and(smt, place.defined, smt_not(smt, smt_equal(smt, leaf, usual)));
            range->visibly_holds = smt_or(smt, range->visibly_holds, differs);
        } else {
            range->may_hide |= leaf != usual;
        }
    }
}

static void add_mapping(Encoder *encoder, Range *range, EncodedPlace mapping) {
    Smt *smt = encoder->smt;
    Binding *binding = encoder->binding;
    if (!mapping.part) {
        range->may_hide = true;
        return;
    }
    vec_push(&binding->mappings, mapping);
    const Type *key = mapping.part->type->mapping.key;
    if (!type_is_text(key)) {
        mapping.defined = smt_and(smt, mapping.defined, type_admits(smt, key, binding->item));
    }
    look_into(encoder, range, place_element(encoder, mapping, binding->item), NULL);
}

static void add_mappings(Encoder *encoder, Range *range) {
    const Aggregate *aggregate = encoder->binding->aggregate;
    for (size_t i = 0; i < aggregate->mappings.count; i++) {
        const Term *mapping = aggregate->mappings.items[i];
        bool is_one_mapping = mapping->innermost < aggregate->level;
        add_mapping(encoder, range,
                    is_one_mapping ? encode_place(encoder, mapping) : (EncodedPlace){0});
    }
}

static void range_over_owners(Encoder *encoder, Range *range) {
    Smt *smt = encoder->smt;
    const Binding *binding = encoder->binding;
    const Contract *contract = encoder->vocabulary->contract;
    const SmtTerm *defaults = layout_initial_state(smt, encoder->vocabulary->layout, contract);
    Scope scope = binding->aggregate->scope;
    range->possible = type_admits(smt, scope_key_type(scope), binding->item);
    range->visibly_holds = scope.kind == SCOPE_ADDRESS
                               ? smt_select(smt, encoder->vocabulary->named, binding->item)
                               : smt_bool(smt, false);
    for (Time time = TIME_NOW; time < TIME_COUNT; time++) {
        for (size_t i = 0; binding_covers(binding, time) && i < contract->variables.count; i++) {
            const Variable *variable = contract->variables.items[i];
            if (scope_equal(variable->scope, scope)) {
                look_into(encoder, range, place_of_variable(encoder, variable, binding->item, time),
                          defaults);
            }
        }
    }
    add_mappings(encoder, range);
}

static void range_over_collection(Encoder *encoder, Range *range) {
    Smt *smt = encoder->smt;
    const Binding *binding = encoder->binding;
    const Term *term = binding->aggregate->collection;
    EncodedPlace collection = encode_place(encoder, term);
    if (!collection.part) {
        encoder_refuse(encoder, term, "a recursive or very deep type");
        return;
    }
    range->defined = collection.defined;
    if (term->type->kind != TYPE_MAPPING) {
        range->draft.length = place_length(encoder, collection);
        range->possible = smt_and(smt, smt_at_most(smt, smt_int(smt, 0), binding->item),
                                  smt_less(smt, binding->item, range->draft.length));
        return;
    }
    if (!type_is_text(term->type->mapping.key)) {
        range->possible = type_admits(smt, term->type->mapping.key, binding->item);
    }
    range->visibly_holds = smt_bool(smt, false);
    add_mapping(encoder, range, collection);
    if (binding->aggregate->old_collection) {
        add_mapping(encoder, range, encode_place(encoder, binding->aggregate->old_collection));
    }
    add_mappings(encoder, range);
}

static Range range_of(Encoder *encoder) {
    Smt *smt = encoder->smt;
    const Vocabulary *vocabulary = encoder->vocabulary;
    const Binding *binding = encoder->binding;
    const Aggregate *aggregate = binding->aggregate;
    Range range = {.possible = smt_bool(smt, true), .defined = smt_bool(smt, true)};
    if (aggregate->function) {
        range.draft.handler = vocabulary_handler(vocabulary, aggregate->function);
        range.possible = smt_bool(smt, range.draft.handler != NULL);
    } else if (aggregate->collection) {
        range_over_collection(encoder, &range);
    } else if (scope_is_keyed(aggregate->scope)) {
        range_over_owners(encoder, &range);
    } else {
        range.draft.over_engines = true;
        range.possible = smt_between(smt, smt_int(smt, 1), binding->item, vocabulary->engines);
    }
    return range;
}

/* What an item adds, given what the body adds for it, and would if it held nothing. Mostly the
 * latter is nothing, and then it does not matter which items hold something. */
static SmtTerm contribution_of(Encoder *encoder, const Range *range, SmtTerm adds, SmtTerm vacant) {
    Smt *smt = encoder->smt;
    const Vocabulary *vocabulary = encoder->vocabulary;
    SmtTerm nothing = smt_zero(smt, adds->sort);
    const Handler *handler = range->draft.handler;
    if (handler) {
        SmtTerm copies =
            smt_select(smt, slot_now(vocabulary, handler->copies), encoder->binding->item);
        return adds->sort.boolean ? smt_and(smt, smt_less(smt, smt_int(smt, 0), copies), adds)
                                  : handler_weighted(vocabulary, handler, copies, adds);
    }
    SmtTerm counts = range->possible;
    if (range->visibly_holds && vacant != nothing) {
        SmtTerm holds = range->visibly_holds;
        if (range->may_hide) {
            holds = smt_or(smt, holds, smt_not(smt, smt_equal(smt, adds, vacant)));
            holds = smt_or(smt, holds, vocabulary->holds);
        }
        counts = smt_and(smt, counts, holds);
    }
    return smt_ite(smt, counts, adds, nothing);
}

/* The integers from outside that a contribution reads: outer items, and the transaction's. */
static void find_parameters(const Encoder *encoder, SmtTerm contribution, SmtTerms *out) {
    const Vocabulary *vocabulary = encoder->vocabulary;
    TermSet inside = {0};
    add_subterms(&inside, contribution);
    for (size_t i = 0; i < inside.terms.count; i++) {
        SmtTerm term = inside.terms.items[i];
        bool is_outer = term->id >= vocabulary->sender->id && term->id < vocabulary->item->id;
        for (const Binding *outer = encoder->binding->outer; outer; outer = outer->outer) {
            is_outer |= outer->item == term;
        }
        if (is_outer && term->kind == SMT_VARIABLE && term_is_scalar(term) && !term->sort.boolean) {
            vec_push(out, term);
        }
    }
    term_set_free(&inside);
}

static SmtTerm total_of(Encoder *encoder, const Term *term, Ghost draft, SmtTerm contribution) {
    Smt *smt = encoder->smt;
    Vocabulary *vocabulary = encoder->vocabulary;
    const Binding *binding = encoder->binding;
    SmtTerm total = smt_zero(smt, contribution->sort);
    SmtTerms parameters = {0};
    find_parameters(encoder, contribution, &parameters);
    if (parameters.count > MAX_GHOST_PARAMETERS) {
        encoder_refuse(encoder, term, "aggregates nested so deeply");
    } else if (contribution != total) {
        SmtSubstitution renaming = {0};
        smt_bind(&renaming, binding->item, vocabulary->item);
        for (size_t i = 0; i < parameters.count; i++) {
            smt_bind(&renaming, parameters.items[i], vocabulary->parameters[i]);
        }
        draft.contribution = smt_substitute(smt, &renaming, contribution);
        draft.length = draft.length ? smt_substitute(smt, &renaming, draft.length) : NULL;
        draft.parameters = (unsigned)parameters.count;
        smt_substitution_free(&renaming);
        const Ghost *ghost = vocabulary_ghost(vocabulary, draft);
        bool is_own_time = binding->outer ? binding->outer->own_time == binding->own_time
                                          : binding->own_time == TIME_NOW;
        if (ghost->transient && binding->own_time != TIME_NOW) {
            encoder_refuse(encoder, term, "an earlier state's aggregate over such an argument");
        }
        total = vocabulary->slots.items[ghost->slot].at[is_own_time ? TIME_NOW : binding->own_time];
        for (size_t i = 0; i < parameters.count; i++) {
            total = smt_select(smt, total, parameters.items[i]);
        }
    }
    vec_free(&parameters);
    return total;
}

static SmtTerm addition_of(Smt *smt, Fold fold, SmtTerm body) {
    return fold == FOLD_ALL   ? smt_not(smt, body)
           : fold == FOLD_ANY ? body
                              : symbolic_index(smt, body);
}

static Encoded encode_fold(Encoder *encoder, const Term *term) {
    Smt *smt = encoder->smt;
    const Aggregate *aggregate = term->aggregate;
    Range range = range_of(encoder);
    range.draft.name =
        arena_text(smt_arena(smt), term->source->text + term->start, term->end - term->start);
    /* Relays to a function that nobody relays to have no slots. */
    Encoded body = {smt_zero(smt, aggregate->body->type->kind == TYPE_BOOL ? SMT_BOOL : SMT_INT),
                    smt_bool(smt, true), 0};
    if (!smt_is_false(range.possible)) {
        body = encode_value(encoder, aggregate->body);
    }
    Encoded vacant = body;
    if (range.visibly_holds) {
        encoder->binding->vacant = true;
        vacant = encode_value(encoder, aggregate->body);
    }
    if (encoder->formula.unmodelled) {
        return encoder_refuse(encoder, term, "");
    }
    SmtTerm adds = addition_of(smt, aggregate->fold, body.term);
    SmtTerm idle = addition_of(smt, aggregate->fold, vacant.term);
    SmtTerm total =
        total_of(encoder, term, range.draft, contribution_of(encoder, &range, adds, idle));
    SmtTerm fails =
        contribution_of(encoder, &range, smt_not(smt, body.defined), smt_not(smt, vacant.defined));
    range.draft.name = "has no value";
    SmtTerm defined = smt_not(smt, total_of(encoder, term, range.draft, fails));
    return (Encoded){aggregate->fold == FOLD_ALL ? smt_not(smt, total) : total,
                     smt_and(smt, range.defined, defined), body.bits + BITS_OF_A_COUNT};
}

Encoded encode_aggregate(Encoder *encoder, const Term *term) {
    const Aggregate *aggregate = term->aggregate;
    Binding binding = {.aggregate = aggregate,
                       .item = smt_variable(encoder->smt, "item", SMT_INT),
                       .own_time = time_marked(aggregate->initial, aggregate->old),
                       .outer = encoder->binding};
    encoder->binding = &binding;
    Encoded total = encode_fold(encoder, term);
    encoder->binding = binding.outer;
    vec_free(&binding.mappings);
    return total;
}
