/* Says why a property is false, or has no value. */
#include <string.h>

#include "checker/properties/evaluation.h"
#include "checker/state/print.h"

enum { MOST_ITEMS_SHOWN = 5, MOST_VALUES_SHOWN = 12 };

/* The parts of an expression whose values are worth showing, each once. */
typedef struct {
    const Term *terms[MOST_VALUES_SHOWN];
    size_t count;
} Shown;

static int text_length(const Term *term) {
    return (int)(term->end - term->start);
}

static const char *text_of(const Term *term) {
    return term->source->text + term->start;
}

static bool is_shown(const Term *term) {
    switch (term->kind) {
    case TERM_VARIABLE:
    case TERM_PARAMETER:
    case TERM_HEIGHT:
    case TERM_MEMBER:
    case TERM_INDEX:
    case TERM_LENGTH:
    case TERM_INITIAL:
    case TERM_AGGREGATE:
        return type_is_value(term->type) || type_is_text(term->type);
    case TERM_BINARY: /* pending() of overloads is a sum that nobody wrote */
        return term->operands[1]->kind == TERM_AGGREGATE && term->operands[1]->start == term->start;
    default:
        return false;
    }
}

static void collect(const Term *term, Shown *shown) {
    if (!is_shown(term)) {
        for (size_t i = 0; i < COUNT_OF(term->operands) && term->operands[i]; i++) {
            collect(term->operands[i], shown);
        }
        return;
    }
    for (size_t i = 0; i < shown->count; i++) {
        if (text_length(shown->terms[i]) == text_length(term) &&
            memcmp(text_of(shown->terms[i]), text_of(term), (size_t)text_length(term)) == 0) {
            return;
        }
    }
    if (shown->count < MOST_VALUES_SHOWN) {
        shown->terms[shown->count++] = term;
    }
}

static void print_text(Evaluator *evaluator, const Term *term, Packed text, Text *out) {
    Packer packer = {0};
    pack_word(&packer, word_of(text.size));
    pack_bytes(&packer, text.bytes, text.size);
    Packed packed = packer_view(&packer);
    print_value(evaluator->book, term->type, &packed, out);
    vec_free(&packer);
}

static void print_equation(Evaluator *evaluator, const Term *term, Text *out) {
    text_format(out, "%.*s = ", text_length(term), text_of(term));
    Packed text;
    const Exact *value = type_is_value(term->type) ? evaluate_term(evaluator, term) : NULL;
    if (value && type_is_integer(term->type)) {
        exact_print(value, out);
    } else if (value) {
        print_word(evaluator->book, term->type, exact_wrapped(value, term->type), out);
    } else if (type_is_text(term->type) && evaluate_text(evaluator, term, &text)) {
        print_text(evaluator, term, text, out);
    } else {
        text_add(out, "(no value)");
    }
}

static void print_item(const Evaluator *evaluator, const Item *item, Text *out) {
    Scope scope = item->aggregate->scope;
    if (item->relay) {
        text_add(out, "relay ");
        print_tx(evaluator->book, item->relay, out);
    } else if (scope_is_keyed(scope)) {
        text_add(out, scope.kind == SCOPE_ADDRESS ? "address " : "key ");
        print_word(evaluator->book, scope_key_type(scope), item->owner, out);
    } else {
        print_component(item->engine, out);
    }
}

static void print_item_values(Evaluator *evaluator, const Item *item, Text *out) {
    Shown shown = {0};
    if (!item->relay) {
        collect(item->aggregate->body, &shown);
    }
    Item around = evaluator->item;
    evaluator->item = *item;
    for (size_t i = 0; i < shown.count; i++) {
        text_add(out, i ? ", " : ": ");
        print_equation(evaluator, shown.terms[i], out);
    }
    evaluator->item = around;
}

/* The items that add something: for all(), those that fail. */
static void print_contributors(Evaluator *evaluator, const Aggregate *aggregate, Text *out) {
    Items items = {0};
    aggregate_items(evaluator, aggregate, &items);
    size_t count = 0;
    for (size_t i = 0; i < items.count; i++) {
        const Exact *contribution = item_contribution(evaluator, &items.items[i]);
        if (contribution && !exact_is_zero(contribution) && count++ < MOST_ITEMS_SHOWN) {
            text_add(out, "\n    ");
            print_item(evaluator, &items.items[i], out);
            print_item_values(evaluator, &items.items[i], out);
        }
    }
    if (count > MOST_ITEMS_SHOWN) {
        text_format(out, "\n    and %zu more", count - MOST_ITEMS_SHOWN);
    }
    vec_free(&items);
}

void evaluator_explain(Evaluator *evaluator, const Property *property, Outstanding relays,
                       Text *out) {
    evaluator_forget(evaluator, relays);
    text_format(out, "%s is false%s", property->statement,
                property->kind == PROPERTY_SETTLED ? ", with no relay pending" : "");
    Shown shown = {0};
    collect(property->condition, &shown);
    for (size_t i = 0; i < shown.count; i++) {
        const Term *term = shown.terms[i];
        if (term->kind != TERM_AGGREGATE || term != property->condition) {
            text_add(out, "\n  ");
            print_equation(evaluator, term, out);
        }
        if (term->kind == TERM_AGGREGATE && evaluate_term(evaluator, term)) {
            print_contributors(evaluator, term->aggregate, out);
        }
    }
}

void evaluator_diagnose(Evaluator *evaluator, const Property *property, Outstanding relays,
                        Diagnostic *error) {
    evaluator_judge(evaluator, property, relays);
    Failure failure = evaluator->failure;
    Text where = {0};
    if (failure.item.aggregate) {
        text_add(&where, ", for ");
        print_item(evaluator, &failure.item, &where);
    }
    /* An aggregate that two properties share was translated for the first of them. */
    const Term *term = failure.term;
    bool own = term->source == property->source && term->at >= property->condition->start &&
               term->at < property->condition->end;
    diagnose(error, property->source, own ? term->at : property->at,
             "property '%s' cannot be evaluated: %s in '%.*s'%s", property->name, failure.why,
             text_length(term), text_of(term), text_string(&where));
    text_free(&where);
}
