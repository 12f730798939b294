/* The values of a counterexample to induction. */
#include <string.h>

#include "checker/prove/encoding/subterms.h"
#include "checker/prove/explanation.h"
#include "checker/state/print.h"

enum { MOST_CELLS = 14, MOST_INPUTS = 12, TINY = 5, SMALL = 1000 };

/* A scalar that is worth showing. It is selected from a slot, unless it is an input. */
typedef struct {
    SmtTerm term;
    const char *name;
    const Type *type; /* NULL for any integer */
    unsigned slot;
    SmtTerm after; /* NULL if it cannot change */
    SmtTerm when;  /* it is shown only where this holds; NULL for always */
} Exhibit;

typedef struct {
    const Vocabulary *vocabulary;
    const Clause *clause;
    VEC(Exhibit) inputs, cells;
    TermSet asked;
    Model model;
} Display;

static SmtTerm with_root(Smt *smt, SmtTerm cell, SmtTerm root) {
    return cell->kind == SMT_SELECT
               ? smt_select(smt, with_root(smt, cell->operands[0], root), cell->operands[1])
               : root;
}

static void add_input(Display *display, const char *name, const Type *type, SmtTerm term) {
    if (display->inputs.count < MOST_INPUTS && term_is_scalar(term)) {
        vec_push(&display->inputs, (Exhibit){term, name, type, NO_SLOT, NULL, NULL});
        term_set_add(&display->asked, term);
    }
}

static void add_inputs(Display *display, const Invoking *invoking, const TermSet *read) {
    const Vocabulary *vocabulary = display->vocabulary;
    const Layout *parameters = vocabulary->signatures[invoking->function->index].parameters;
    if (!invoking->relay && term_set_has(read, vocabulary->sender)) {
        add_input(display, "msg.sender", type_address(), invoking->sender);
    }
    if (!smt_is_constant(invoking->value)) {
        add_input(display, "msg.value", type_uint(256), invoking->value);
    }
    if (invoking->owner && (invoking->relay || invoking->owner != invoking->sender)) {
        add_input(display, "msg.scope", scope_key_type(invoking->function->scope), invoking->owner);
    }
    for (size_t i = 0; i < parameters->leaves.count; i++) {
        const LayoutLeaf *leaf = &parameters->leaves.items[i];
        add_input(display, leaf->name, leaf->type, invoking->arguments[i]);
    }
}

static bool is_shown_ghost(const Vocabulary *vocabulary, unsigned slot) {
    for (size_t i = 0; i < vocabulary->ghosts.count; i++) {
        const Ghost *ghost = &vocabulary->ghosts.items[i];
        if (ghost->slot == slot) {
            return !ghost->transient && !ghost->parameters && !ghost->contribution->sort.boolean;
        }
    }
    return false;
}

/* If the term is a part of the state before the transition. */
static void add_cell(Display *display, SmtTerm term, SmtTerm when) {
    const Vocabulary *vocabulary = display->vocabulary;
    Time time = TIME_NOW;
    SmtTerm root = term_root(term);
    unsigned slot = root->kind == SMT_VARIABLE ? vocabulary_find(vocabulary, root, &time) : NO_SLOT;
    bool is_new = term_is_scalar(term) && slot != NO_SLOT && time != TIME_OLD &&
                  (slot <= vocabulary->height || is_shown_ghost(vocabulary, slot));
    for (size_t i = 0; is_new && i < display->cells.count; i++) {
        is_new = display->cells.items[i].term != term;
    }
    if (!is_new || display->cells.count == MOST_CELLS) {
        return;
    }
    Exhibit cell = {term, root->name, vocabulary->slots.items[slot].type, slot, NULL, when};
    if (time == TIME_INITIAL) {
        cell.name = arena_format(smt_arena(vocabulary->smt), "initial(%s)", root->name);
    } else if (display->clause->after) {
        cell.after = with_root(vocabulary->smt, term, display->clause->after[slot]);
        term_set_add(&display->asked, cell.after);
    }
    vec_push(&display->cells, cell);
    term_set_add(&display->asked, term);
    for (; term->kind == SMT_SELECT; term = term->operands[0]) {
        term_set_add(&display->asked, term->operands[1]);
    }
}

/* The owner or the entry at which an all() or an any() that is read is decided. */
static void add_witnesses(Display *display, TermSet *read) {
    const Witnesses *witnesses = &display->clause->witnesses;
    for (const Witness *witness = witnesses->items; witness < witnesses->items + witnesses->count;
         witness++) {
        if (term_set_has(read, witness->exists)) {
            size_t first = read->terms.count;
            add_subterms(read, witness->holds);
            term_set_add(&display->asked, witness->exists);
            for (size_t i = first; i < read->terms.count; i++) {
                add_cell(display, read->terms.items[i], witness->exists);
            }
        }
    }
}

static void choose_exhibits(Display *display, const Problem *problem, const Property *property,
                            SmtTerm fails) {
    const Clause *clause = display->clause;
    const Vocabulary *vocabulary = display->vocabulary;
    TermSet read = {0};
    for (size_t i = 0; i < problem->conjectures.count; i++) {
        if (problem->conjectures.items[i].property == property) {
            add_subterms(&read, problem->conjectures.items[i].holds);
        }
    }
    for (size_t i = 0; i < read.terms.count; i++) {
        if (read.terms.items[i]->kind == SMT_VARIABLE) {
            add_cell(display, read.terms.items[i], NULL);
        }
    }
    term_set_free(&read);
    read = (TermSet){0};
    add_subterms(&read, fails);
    size_t count = clause->kind == CLAUSE_SWAP ? 2 : clause->executions.count;
    for (const Execution *execution = clause->executions.items; count--; execution++) {
        for (size_t i = 0; i < vocabulary->layout->leaves.count; i++) {
            bool is_wanted = execution->outcome.state[i] != execution->seen[i];
            for (size_t j = 0; j < property->variables.count; j++) {
                is_wanted |= property->variables.items[j] == leaf_variable(vocabulary, i);
            }
            if (is_wanted) {
                add_subterms(&read, execution->seen[i]);
                add_subterms(&read, execution->outcome.state[i]);
            }
        }
        add_inputs(display, &execution->invoking, &read);
    }
    for (size_t i = 0; i < read.terms.count; i++) {
        add_cell(display, read.terms.items[i], NULL);
    }
    add_witnesses(display, &read);
    term_set_free(&read);
}

static mpz_srcptr value_of(const Display *display, SmtTerm term) {
    size_t index = 0;
    while (display->asked.terms.items[index] != term) {
        index++;
    }
    return display->model.values[index];
}

static void print_number(const Type *type, mpz_srcptr number, Text *out) {
    Word word;
    if (type && word_from_mpz(type, number, &word)) {
        print_word(&(AddressBook){0}, type, word, out);
        return;
    }
    char *digits = allocate(mpz_sizeinbase(number, 10) + 2, 1);
    text_add(out, mpz_get_str(digits, 10, number));
    free(digits);
}

/* The type of the last index of a select from a leaf. NULL unless it is a mapping's key, and a
 * value. */
static const Type *key_type_of(const Layout *layout, unsigned leaf, SmtTerm select) {
    const LayoutLeaf *own = &layout->leaves.items[leaf];
    unsigned dimensions = (unsigned)(own->sort.dimensions - select->sort.dimensions);
    const LayoutPart *whole = NULL;
    for (const LayoutPart *part = &layout->roots.items[own->root]; part->dimensions < dimensions;) {
        whole = part;
        for (part = whole->parts; part->end <= leaf; part++) {
        }
    }
    const Type *key = whole && whole->type->kind == TYPE_MAPPING ? whole->type->mapping.key : NULL;
    return key && type_is_value(key) ? key : NULL;
}

/* Returns the part of the name that is left, after as many [] as the term has selects. */
static const char *print_path(const Display *display, const Exhibit *cell, SmtTerm term,
                              Text *out) {
    if (term->kind != SMT_SELECT) {
        return cell->name;
    }
    const char *rest = print_path(display, cell, term->operands[0], out);
    SmtTerm index = term->operands[1];
    Scope scope = leaf_variable(display->vocabulary, cell->slot)->scope;
    if (term->operands[0]->kind != SMT_SELECT && scope.kind != SCOPE_GLOBAL) {
        if (scope_is_keyed(scope)) {
            print_number(scope_key_type(scope), value_of(display, index), out);
            text_add(out, ".");
        }
        return rest;
    }
    const char *bracket = strstr(rest, "[]");

    text_append(out, rest, (size_t)(bracket + 1 - rest));
    print_number(key_type_of(display->vocabulary->layout, cell->slot, term),
                 value_of(display, index), out);
    return bracket + 1;
}

/* A witness that plays no part may be any number, even one that is no owner. */
static bool is_worth_showing(const Display *display, const Exhibit *exhibit) {
    SmtTerm owner = NULL;
    for (SmtTerm term = exhibit->term; term->kind == SMT_SELECT; term = term->operands[0]) {
        owner = term->operands[1];
    }
    if (owner && exhibit->slot != NO_SLOT) {
        Scope scope = leaf_variable(display->vocabulary, exhibit->slot)->scope;
        Word word;
        if (scope_is_keyed(scope) &&
            !word_from_mpz(scope_key_type(scope), value_of(display, owner), &word)) {
            return false;
        }
    }
    return !exhibit->when || mpz_sgn(value_of(display, exhibit->when)) != 0;
}

static void print_line(const Display *display, const char *heading, const Exhibit *exhibits,
                       size_t count, bool after, Text *out) {
    Text entry = {0};
    size_t start = out->count;
    for (const Exhibit *exhibit = exhibits; exhibit < exhibits + count; exhibit++) {
        mpz_srcptr value =
            value_of(display, after && exhibit->after ? exhibit->after : exhibit->term);
        if (!is_worth_showing(display, exhibit)) {
            continue;
        }
        if (after && (!exhibit->after || (display->clause->before &&
                                          mpz_cmp(value, value_of(display, exhibit->term)) == 0))) {
            continue;
        }
        text_clear(&entry);
        const char *rest = exhibit->slot == NO_SLOT
                               ? exhibit->name
                               : print_path(display, exhibit, exhibit->term, &entry);
        text_format(&entry, "%s = ", rest);
        print_number(exhibit->type, value, &entry);
        const char *earlier = out->count > start ? strstr(out->items + start, entry.items) : NULL;
        if (!earlier || exhibit->slot == NO_SLOT || earlier[-1] != ' ') {
            text_format(out, "%s %s", out->count == start ? heading : ",", entry.items);
        }
    }
    text_free(&entry);
}

static SmtTerm with_values_up_to(Smt *smt, const Display *display, SmtTerm formula, int bound) {
    SmtTerm small = formula;
    for (size_t i = 0; i < display->asked.terms.count; i++) {
        SmtTerm term = display->asked.terms.items[i];
        if (!term->sort.boolean) {
            small = smt_and(smt, small,
                            smt_between(smt, smt_int(smt, -bound), term, smt_int(smt, bound)));
        }
    }
    return small;
}

/* Small numbers are easier to read, so they are tried first. */
static bool find_values(Prover *prover, Display *display, SmtTerm formula) {
    const SmtTerm tries[] = {with_values_up_to(prover->smt, display, formula, TINY),
                             with_values_up_to(prover->smt, display, formula, SMALL), formula};
    bool found = false;
    for (size_t i = 0; !found && i < COUNT_OF(tries); i++) {
        found = prover_ask(prover, NULL, tries[i], &display->asked.terms, &display->model) ==
                ANSWER_SAT;
    }
    return found;
}

bool explain_values(Prover *prover, const Property *property, const Blame *blame, Text *out) {
    const Clause *clause = blame->clause;
    Display display = {.vocabulary = prover->problem.vocabulary, .clause = clause};
    choose_exhibits(&display, &prover->problem, property, blame->fails);
    term_set_add(&display.asked, clause->commits);
    bool found = find_values(prover, &display, blame->formula);
    if (found) {
        bool commits = mpz_sgn(value_of(&display, clause->commits)) != 0;
        if (!commits && property->kind != PROPERTY_BUILT_IN) {
            text_add(out, ", by reverting");
        }
        print_line(&display, "\n  with:  ", display.inputs.items, display.inputs.count, false, out);
        if (clause->before) {
            print_line(&display, "\n  before:", display.cells.items, display.cells.count, false,
                       out);
        }
        if (commits) {
            print_line(&display, "\n  after: ", display.cells.items, display.cells.count, true,
                       out);
        }
    }
    model_free(&display.model);
    term_set_free(&display.asked);
    vec_free(&display.inputs);
    vec_free(&display.cells);
    return found;
}
