/* Says why a property is false. */
#include <string.h>

#include "checker/properties/evaluation.h"
#include "checker/state/print.h"

enum { MOST_ITEMS_SHOWN = 5, MOST_VALUES_SHOWN = 12, DEEPEST_SHOWN = 3 };

/* The parts of an expression whose values are worth showing, each once. */
typedef struct {
    const Term *terms[MOST_VALUES_SHOWN];
    size_t count;
} Shown;

static const Term *without_input(const Term *term) {
    return term->kind == TERM_INPUT ? term->operands[0] : term;
}

static bool is_place(const Term *term) {
    return term->kind == TERM_VARIABLE || term->kind == TERM_MEMBER || term->kind == TERM_INDEX;
}

static bool is_shown(const Term *term) {
    switch (term->kind) {
    case TERM_OLD:
    case TERM_AT: /* a condition says less than its parts */
        if (term->type->kind == TYPE_BOOL && !is_place(without_input(term->operands[0]))) {
            return false;
        }
        break;
    case TERM_VARIABLE:
    case TERM_CALL:
    case TERM_PARAMETER:
    case TERM_HEIGHT:
    case TERM_SENDER:
    case TERM_INITIATOR:
    case TERM_VALUE:
    case TERM_HASH:
    case TERM_TARGET:
    case TERM_ARGUMENT:
    case TERM_RESULT:
    case TERM_MEMBER:
    case TERM_INDEX:
    case TERM_LENGTH:
    case TERM_INITIAL:
    case TERM_AGGREGATE:
        break;
    case TERM_BINARY: /* pending() of overloads is a sum that nobody wrote; so is the time */
        return (term->operands[1]->kind == TERM_AGGREGATE ||
                term->operands[1]->kind == TERM_HEIGHT) &&
               term->operands[1]->start == term->start;
    default:
        return false;
    }
    return type_is_value(term->type) || type_is_text(term->type);
}

/* A call's reads have no text of their own. */
static void print_name(const Term *term, Text *out) {
    bool old = term->old && term->depends & ON_OLD;
    text_add(out, old ? "old(" : "");
    if (term->kind == TERM_VARIABLE) {
        text_add(out, term->variable->name);
    } else {
        term_print(term, out);
    }
    text_add(out, old ? ")" : "");
}

static bool look_alike(const Term *a, const Term *b) {
    Text names[2] = {0};
    print_name(a, &names[0]);
    print_name(b, &names[1]);
    bool alike = strcmp(text_string(&names[0]), text_string(&names[1])) == 0 &&
                 (a->kind == TERM_AT || !((a->depends | b->depends) & ON_SURROUNDINGS));
    text_free(&names[0]);
    text_free(&names[1]);
    return alike;
}

static void show(const Term *term, Shown *shown) {
    for (size_t i = 0; i < shown->count; i++) {
        if (look_alike(shown->terms[i], term)) {
            return;
        }
    }
    if (shown->count < MOST_VALUES_SHOWN) {
        shown->terms[shown->count++] = term;
    }
}

static void collect(const Term *term, Shown *shown);

/* What a value that is shown was made from, where its text does not say. */
static void collect_sources(const Term *term, Shown *shown) {
    for (const Term *part = term;
         part->kind != TERM_VARIABLE && (is_place(part) || term_is_wrapper(part));
         part = part->operands[0]) {
        if (part->operands[1]) {
            collect(part->operands[1], shown);
        }
    }
    for (size_t i = 0; term->kind == TERM_HASH && i < term->hash->parts.count; i++) {
        collect(term->hash->parts.items[i], shown);
    }
    for (size_t i = 0; term->kind == TERM_CALL && i < term->call->arguments.count; i++) {
        collect(term->call->arguments.items[i], shown);
    }
    for (size_t i = 0; term->kind == TERM_CALL && i < term->call->reads.count; i++) {
        if (term->call->reads.items[i]->kind == TERM_VARIABLE) {
            collect(term->call->reads.items[i], shown);
        }
    }
}

static void collect(const Term *term, Shown *shown) {
    if (shown->count == MOST_VALUES_SHOWN) {
        return;
    }
    if (is_shown(term)) {
        show(term, shown);
        collect_sources(term, shown);
        return;
    }
    bool has_owner = term->kind == TERM_VARIABLE || term->kind == TERM_CALL;
    for (size_t i = 0; !has_owner && i < COUNT_OF(term->operands) && term->operands[i]; i++) {
        collect(term->operands[i], shown);
    }
}

static bool is_true(Evaluator *evaluator, const Term *term) {
    const Exact *value = evaluate_term(evaluator, term);
    return value && !exact_is_zero(value);
}

/* The least part of a false condition that is to blame. What led to it is shown too. */
static const Term *find_false_part(Evaluator *evaluator, const Term *term, bool *is_conjunct,
                                   Shown *shown) {
    for (;;) {
        Term *const *operands = term->operands;
        if (term->kind == TERM_INPUT || term->kind == TERM_OLD) {
            term = operands[0];
        } else if (term->kind == TERM_AT && !is_shown(term)) {
            collect(operands[1], shown);
            term = operands[0];
        } else if (term->kind == TERM_LOGICAL && term->is_and) {
            term = operands[is_true(evaluator, operands[0])];
            *is_conjunct = true;
        } else if (term->kind == TERM_IMPLIES) {
            collect(operands[0], shown);
            term = operands[1];
        } else if (term->kind == TERM_CONDITIONAL) {
            collect(operands[0], shown);
            term = operands[is_true(evaluator, operands[0]) ? 1 : 2];
        } else {
            collect(term, shown);
            return term;
        }
    }
}

static void print_equation(Evaluator *evaluator, const Term *term, Text *out) {
    print_name(term, out);
    text_add(out, " = ");
    Packed text;
    const Exact *value = type_is_value(term->type) ? evaluate_term(evaluator, term) : NULL;
    if (value && type_is_integer(term->type)) {
        exact_print(value, out);
    } else if (value) {
        print_word(evaluator->book, term->type, exact_wrapped(value, term->type), out);
    } else if (type_is_text(term->type) && evaluate_text(evaluator, term, &text)) {
        describe_text(evaluator, term->type, text, out);
    } else {
        text_add(out, "(no value)");
    }
}

static void print_contributors(Evaluator *evaluator, const Aggregate *aggregate, unsigned depth,
                               Text *out);

static void print_item_values(Evaluator *evaluator, const Aggregate *aggregate, unsigned depth,
                              Text *out) {
    Shown shown = {0};
    bool is_conjunct = false;
    const Term *part = NULL;
    if (aggregate->fold == FOLD_ALL) {
        part = find_false_part(evaluator, aggregate->body, &is_conjunct, &shown);
    } else {
        collect(aggregate->body, &shown);
    }
    const char *separator = ": ";
    if (is_conjunct) {
        text_add(out, ": ");
        print_name(part, out);
        text_add(out, " is false");
        separator = ", with ";
    }
    for (size_t i = 0; i < shown.count; i++) {
        if (shown.terms[i] != part || (!is_conjunct && part->kind != TERM_AGGREGATE)) {
            text_add(out, separator);
            print_equation(evaluator, shown.terms[i], out);
            separator = ", ";
        }
    }
    for (size_t i = 0; i < shown.count && depth < DEEPEST_SHOWN; i++) {
        if (shown.terms[i]->kind == TERM_AGGREGATE && shown.terms[i]->outermost) {
            print_contributors(evaluator, shown.terms[i]->aggregate, depth + 1, out);
        }
    }
}

/* The items that add something: for all(), those that fail. */
static void print_contributors(Evaluator *evaluator, const Aggregate *aggregate, unsigned depth,
                               Text *out) {
    int indent = 2 + 2 * (int)depth;
    Items items = {0};
    aggregate_items(evaluator, aggregate, &items);
    size_t count = 0;
    for (size_t i = 0; i < items.count; i++) {
        const Exact *contribution = item_contribution(evaluator, aggregate, items.items[i]);
        if (!contribution || exact_is_zero(contribution) || count++ >= MOST_ITEMS_SHOWN) {
            continue;
        }
        text_format(out, "\n%*s", indent, "");
        describe_item(evaluator, aggregate, items.items[i], out);
        if (aggregate->collection && !aggregate->key_name) {
            text_add(out, ": ");
            exact_print(contribution, out);
        } else if (!aggregate->function) {
            print_item_values(evaluator, aggregate, depth, out);
        }
    }
    if (count > MOST_ITEMS_SHOWN) {
        text_format(out, "\n%*sand %zu more", indent, "", count - MOST_ITEMS_SHOWN);
    }
    vec_free(&items);
}

/* The same total before the transaction, if that is shown too. */
static const Aggregate *find_earlier(const Term *total, const Shown *shown) {
    for (size_t i = 0; !total->old && !total->aggregate->function && i < shown->count; i++) {
        const Term *term = shown->terms[i];
        const Term *inner = term->kind == TERM_OLD ? term->operands[0] : term;
        if (inner->kind == TERM_AGGREGATE && inner->old && term_same_text(inner, total)) {
            return inner->aggregate;
        }
    }
    return NULL;
}

static void print_contribution(Evaluator *evaluator, const Aggregate *aggregate, Item item,
                               Text *out) {
    const Exact *contribution = item_contribution(evaluator, aggregate, item);
    text_clear(out);
    exact_print(contribution ? contribution : &evaluator->truths[0], out);
}

/* An item that now adds nothing may have left the range, so it is looked for in the earlier one. */
static void print_changed_items(Evaluator *evaluator, const Aggregate *now, const Aggregate *before,
                                Text *out) {
    size_t count = 0;
    Text old = {0};
    Text new = {0};
    for (int emptied = 0; emptied < 2; emptied++) {
        Items items = {0};
        aggregate_items(evaluator, emptied ? before : now, &items);
        for (size_t i = 0; i < items.count; i++) {
            print_contribution(evaluator, before, items.items[i], &old);
            print_contribution(evaluator, now, items.items[i], &new);
            if (strcmp(old.items, new.items) != 0 && emptied == (strcmp(new.items, "0") == 0) &&
                count++ < MOST_ITEMS_SHOWN) {
                text_add(out, "\n    ");
                describe_item(evaluator, now, items.items[i], out);
                text_format(out, ": %s -> %s", old.items, new.items);
            }
        }
        vec_free(&items);
    }
    if (count > MOST_ITEMS_SHOWN) {
        text_format(out, "\n    and %zu more", count - MOST_ITEMS_SHOWN);
    }
    text_free(&old);
    text_free(&new);
}

static bool find_sender(void *self, const Term *term) {
    *(bool *)self |= term->kind == TERM_SENDER;
    return true;
}

static void note_initiator(const Evaluator *evaluator, const Property *property, Text *out) {
    bool reads_sender = false;
    term_walk(property->condition, find_sender, &reads_sender);
    if (reads_sender && evaluator->relayed && !property->reads_initiator) {
        text_add(out,
                 "\n  in a relay, msg.sender is not the user who began it: that is 'initiator'");
    }
}

void evaluator_explain(Evaluator *evaluator, const Property *property, Outstanding relays,
                       Text *out) {
    evaluator_forget(evaluator, relays);
    text_format(out, "%s is false", property->statement);
    describe_occasion(evaluator, property, out);
    Shown shown = {0};
    bool is_conjunct = false;
    const Term *part = find_false_part(evaluator, property->condition, &is_conjunct, &shown);
    if (is_conjunct) {
        text_add(out, "\n  the part that is false: ");
        print_name(part, out);
    }
    for (size_t i = 0; i < shown.count; i++) {
        const Term *term = shown.terms[i];
        bool is_said = term == part && (is_conjunct ? i == 0 : term == property->condition);
        if (term->kind != TERM_AGGREGATE || !is_said) {
            text_add(out, "\n  ");
            print_equation(evaluator, term, out);
        }
        if (term->kind != TERM_AGGREGATE || !evaluate_term(evaluator, term)) {
            continue;
        }
        const Aggregate *before = type_is_integer(term->type) ? find_earlier(term, &shown) : NULL;
        if (before) {
            print_changed_items(evaluator, term->aggregate, before, out);
        } else {
            print_contributors(evaluator, term->aggregate, 1, out);
        }
    }
    note_initiator(evaluator, property, out);
}
