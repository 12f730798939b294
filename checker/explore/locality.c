/* Each test is sufficient and not necessary: a form that it does not know only costs reduction. */
#include "checker/explore/locality.h"

static const Term *unwrapped(const Term *term) {
    while (term && (term->kind == TERM_INITIAL || term->kind == TERM_OLD || term->kind == TERM_AT ||
                    term->kind == TERM_INPUT)) {
        term = term->operands[0];
    }
    return term;
}

static bool ranges_over_owners(const Aggregate *aggregate) {
    return !aggregate->function && !aggregate->collection;
}

/* Below, `own` is the aggregate whose item is the one owner, or NULL for the transaction's own. */

static bool names_own(const Term *owner, const Aggregate *own) {
    owner = unwrapped(owner);
    if (!owner || owner->kind == TERM_ENGINE) {
        return !owner || names_own(owner->operands[0], own);
    }
    return own ? owner->kind == TERM_OWNER && owner->binder == own && ranges_over_owners(own)
               : owner->kind == TERM_TARGET;
}

static bool is_confined(const Term *term, const Aggregate *own);

static bool all_confined(Terms terms, const Aggregate *own) {
    for (size_t i = 0; i < terms.count; i++) {
        if (!is_confined(terms.items[i], own)) {
            return false;
        }
    }
    return true;
}

/* Whether it reads no other owner, except in the initial state. */
static bool is_confined(const Term *term, const Aggregate *own) {
    if (!term) {
        return true;
    }
    bool has_owner = term->kind == TERM_VARIABLE || term->kind == TERM_CALL;
    if ((has_owner && !term->initial && !names_own(term->operands[0], own)) ||
        (term->kind == TERM_CALL && !all_confined(term->call->arguments, own))) {
        return false;
    }
    if (term->kind == TERM_AGGREGATE) {
        const Aggregate *aggregate = term->aggregate;
        return (aggregate->collection || aggregate->initial) &&
               is_confined(aggregate->collection, own) && is_confined(aggregate->body, own);
    }
    return is_confined(term->operands[0], own) && is_confined(term->operands[1], own) &&
           is_confined(term->operands[2], own);
}

/* Whether it has a value in every state, and no premise that is counted. */
static bool is_total(const Term *term) {
    if (!term) {
        return true;
    }
    const Term *const *operands = (const Term *const *)term->operands;
    if (term->kind == TERM_AGGREGATE) {
        return is_total(term->aggregate->collection) && is_total(term->aggregate->body);
    }
    bool may_fail = term->kind == TERM_CALL || term->kind == TERM_IMPLIES;
    if (term->kind == TERM_INDEX) {
        TermKind key = unwrapped(operands[1])->kind;
        may_fail = operands[0]->type->kind != TYPE_MAPPING || key == TERM_BINARY ||
                   key == TERM_CONDITIONAL || key == TERM_AGGREGATE;
    } else if (term->kind == TERM_BINARY) {
        may_fail = !op_is_comparison(term->op) && term->op != OP_ADD && term->op != OP_SUBTRACT;
    } else if (term->kind == TERM_CONVERT) {
        may_fail = term->type->kind == TYPE_ENUM;
    }
    return !may_fail && is_total(operands[0]) && is_total(operands[1]) && is_total(operands[2]);
}

/* Whether two terms are the same but for old(), and so equal wherever a step has changed nothing.
 */
static bool are_alike(const Term *a, const Term *b) {
    a = unwrapped(a);
    b = unwrapped(b);
    if (!a || !b) {
        return a == b;
    }
    if (a->kind != b->kind || a->initial != b->initial) {
        return false;
    }
    bool same = false;
    if (a->kind == TERM_AGGREGATE) {
        const Aggregate *x = a->aggregate;
        const Aggregate *y = b->aggregate;
        return x->fold == y->fold && x->function == y->function && x->level == y->level &&
               x->initial == y->initial && scope_equal(x->scope, y->scope) &&
               are_alike(x->collection, y->collection) && are_alike(x->body, y->body);
    }
    if (a->kind == TERM_CONSTANT) {
        same = exact_compare(a->constant, b->constant) == 0;
    } else if (a->kind == TERM_VARIABLE) {
        same = a->variable == b->variable;
    } else if (a->kind == TERM_OWNER || a->kind == TERM_KEY) {
        same = a->binder->level == b->binder->level;
    } else if (a->kind == TERM_PARAMETER) {
        same = a->binder->level == b->binder->level && a->number == b->number;
    } else if (a->kind == TERM_MEMBER) {
        same = a->number == b->number;
    } else if (a->kind == TERM_BINARY) {
        same = a->op == b->op;
    } else if (a->kind == TERM_CONVERT) {
        same = type_equal(a->type, b->type);
    } else {
        same = a->kind == TERM_ENGINE || a->kind == TERM_INDEX || a->kind == TERM_LENGTH ||
               a->kind == TERM_NOT;
    }
    return same && are_alike(a->operands[0], b->operands[0]) &&
           are_alike(a->operands[1], b->operands[1]);
}

static bool is_comparison(const Term *term) {
    return term->kind == TERM_BINARY && op_is_comparison(term->op);
}

/* Whether it is sure to have this value for an owner in which a step has changed nothing. */
static bool is_unless_changed(const Term *term, bool value) {
    term = unwrapped(term);
    const Term *a = term->operands[0];
    const Term *b = term->operands[1];
    if (term->kind == TERM_NOT) {
        return is_unless_changed(a, !value);
    }
    if (term->kind == TERM_IMPLIES) {
        return value && is_unless_changed(a, false);
    }
    if (term->kind == TERM_LOGICAL) {
        return term->is_and == value
                   ? is_unless_changed(a, value) && is_unless_changed(b, value)
                   : is_unless_changed(a, value) || (is_total(a) && is_unless_changed(b, value));
    }
    if (term->kind == TERM_AGGREGATE) {
        const Aggregate *aggregate = term->aggregate;
        return aggregate->fold == (value ? FOLD_ALL : FOLD_ANY) &&
               is_total(aggregate->collection) && is_unless_changed(aggregate->body, value);
    }
    return is_comparison(term) && order_satisfies(term->op, 0) == value && is_total(term) &&
           are_alike(a, b);
}

/* The aggregates of a sum, by the sign with which they count. */
typedef struct {
    VEC(const Term *) of[2];
} Addends;

/* False unless the term is a sum of confined terms, and of totals of confined terms. */
static bool list_addends(const Term *term, bool negative, Addends *out) {
    term = unwrapped(term);
    if (is_confined(term, NULL)) {
        return true;
    }
    if (term->kind == TERM_BINARY && (term->op == OP_ADD || term->op == OP_SUBTRACT)) {
        return list_addends(term->operands[0], negative, out) &&
               list_addends(term->operands[1], negative != (term->op == OP_SUBTRACT), out);
    }
    const Aggregate *aggregate = term->kind == TERM_AGGREGATE ? term->aggregate : NULL;
    vec_push(&out->of[negative], term);
    return aggregate && !aggregate->collection && aggregate->fold != FOLD_ALL &&
           aggregate->fold != FOLD_ANY && is_confined(aggregate->body, aggregate);
}

static bool addends_cancel(Addends *addends) {
    bool cancel = addends->of[0].count == addends->of[1].count;
    for (size_t i = 0; cancel && i < addends->of[0].count; i++) {
        const Term *own = addends->of[0].items[i];
        const Term **others = addends->of[1].items;
        size_t twin = 0;
        while (twin < addends->of[1].count && !are_alike(own, others[twin])) {
            twin++;
        }
        cancel = twin < addends->of[1].count && is_total(own);
        if (cancel) {
            others[twin] = others[--addends->of[1].count];
        }
    }
    return cancel;
}

/* Whether it compares two sums. If they must cancel, each total has a twin but for old(), so that
 * only what the step changed is left. */
static bool compares_sums(const Term *term, bool must_cancel) {
    Addends addends = {0};
    bool does = is_comparison(term) && list_addends(term->operands[0], false, &addends) &&
                list_addends(term->operands[1], true, &addends) &&
                (!must_cancel || addends_cancel(&addends));
    vec_free(&addends.of[0]);
    vec_free(&addends.of[1]);
    return does;
}

/* Whether, if it has this value, one owner gives it that. */
static bool is_local(const Term *term, bool value, bool of_steps) {
    term = unwrapped(term);
    const Term *a = term->operands[0];
    const Term *b = term->operands[1];
    if (is_confined(term, NULL)) {
        return true;
    }
    if (term->kind == TERM_NOT) {
        return is_local(a, !value, of_steps);
    }
    if (term->kind == TERM_LOGICAL || term->kind == TERM_IMPLIES) {
        bool implies = term->kind == TERM_IMPLIES;
        bool either_decides = (implies || !term->is_and) == value;
        return is_local(a, value != implies, of_steps) && is_local(b, value, of_steps) &&
               (either_decides || of_steps || is_confined(a, NULL) || is_confined(b, NULL));
    }
    if (term->kind == TERM_AGGREGATE) {
        const Aggregate *aggregate = term->aggregate;
        return aggregate->fold == (value ? FOLD_ANY : FOLD_ALL) && ranges_over_owners(aggregate) &&
               is_confined(aggregate->body, aggregate) &&
               (!of_steps || is_unless_changed(aggregate->body, !value));
    }
    return of_steps && compares_sums(term, true);
}

/* Each state of each owner is still reached, but not at each height. And a `reachable` is false in
 * most states, so whether a premise in it is ever evaluated depends on all owners. */
static bool part_is_local(const Property *property, const Term *part) {
    bool of_steps = property_is_of_steps(property);
    bool sought = property->kind == PROPERTY_REACHABLE;
    return (of_steps || !property->reads_height) && !(sought && property->implications.count) &&
           is_local(part, sought, of_steps);
}

bool property_is_local(const Property *property) {
    return part_is_local(property, property->condition);
}

static bool add_quantities(const Property *property, const Term *term, Quantities *out) {
    term = unwrapped(term);
    if (is_confined(term, NULL)) {
        vec_push(out, (Quantity){property, term, NULL});
        return true;
    }
    if (term->kind == TERM_NOT || term->kind == TERM_LOGICAL || term->kind == TERM_IMPLIES) {
        return add_quantities(property, term->operands[0], out) &&
               (term->kind == TERM_NOT || add_quantities(property, term->operands[1], out));
    }
    vec_push(out, (Quantity){property, term->operands[0], term->operands[1]});
    return compares_sums(term, false);
}

static bool is_constant(const Term *term) {
    return !(term->depends & ON_STATE);
}

/* Inside a sum over owners, only their own variables may count. */
static bool is_linear(const Term *term, Scope scope) {
    term = unwrapped(term);
    if (term->kind == TERM_BINARY && (term->op == OP_ADD || term->op == OP_SUBTRACT)) {
        return is_linear(term->operands[0], scope) && is_linear(term->operands[1], scope);
    }
    if (term->kind == TERM_AGGREGATE && !term->aggregate->initial) {
        const Aggregate *aggregate = term->aggregate;
        return aggregate->function ? is_constant(aggregate->body)
                                   : aggregate->fold == FOLD_SUM && !aggregate->collection &&
                                         is_linear(aggregate->body, aggregate->scope);
    }
    return is_constant(term) ||
           (term->kind == TERM_VARIABLE && scope_equal(term->variable->scope, scope));
}

/* `always a && b` is as two properties, and so is `reachable a || b`. */
static bool add_parts(const Property *property, const Term *term, Quantities *out, bool *linear) {
    term = unwrapped(term);
    if (term->kind == TERM_LOGICAL && term->is_and == (property->kind == PROPERTY_ALWAYS)) {
        return add_parts(property, term->operands[0], out, linear) &&
               add_parts(property, term->operands[1], out, linear);
    }
    const Scope global = {.kind = SCOPE_GLOBAL};
    bool local = part_is_local(property, term);
    *linear = *linear && !local && is_comparison(term) && is_linear(term->operands[0], global) &&
              is_linear(term->operands[1], global);
    return local || add_quantities(property, term, out);
}

bool property_quantities(const Property *property, Quantities *out, bool *linear) {
    size_t before = out->count;
    *linear = true;
    bool has_form =
        !property->reads_height && add_parts(property, property->condition, out, linear);
    out->count = has_form ? out->count : before;
    return has_form;
}
