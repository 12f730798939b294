#include "checker/symbolic/smt_print.h"

#include <ctype.h>

#include "checker/symbolic/smt_node.h"
#include "lang/base/table.h"

/* The terms that a solver sees below some roots, each with how often it is used. */
typedef struct {
    SmtTerm term;
    unsigned uses;
    UT_hash_handle hh;
} Use;

typedef struct {
    Use *uses;
    SmtTerms terms;
    Arena arena;
} Graph;

static Use *use_of(const Graph *graph, SmtTerm term) {
    Use *use = NULL;
    HASH_FIND_PTR(graph->uses, &term, use);
    return use;
}

static void add_use(Graph *graph, SmtTerm term) {
    Use *use = use_of(graph, term);
    if (!use) {
        use = arena_new(&graph->arena, Use);
        use->term = term;
        HASH_ADD_PTR(graph->uses, term, use);
        vec_push(&graph->terms, term);
    }
    use->uses++;
}

static int by_id(const void *a, const void *b) {
    unsigned left = (*(const SmtTerm *)a)->id;
    unsigned right = (*(const SmtTerm *)b)->id;
    return (left > right) - (left < right);
}

static int by_depth(const void *a, const void *b) {
    unsigned left = (*(const SmtTerm *)a)->depth;
    unsigned right = (*(const SmtTerm *)b)->depth;
    return left == right ? by_id(a, b) : (left > right) - (left < right);
}

/* The facts about a bitwise and or a hash mention its operands, so `with_facts` goes on to those.
 */
static Graph graph_of(const SmtTerm *roots, size_t count, bool with_facts,
                      int (*order)(const void *, const void *)) {
    Graph graph = {0};
    for (size_t i = 0; i < count; i++) {
        add_use(&graph, roots[i]);
    }
    for (size_t i = 0; i < graph.terms.count; i++) {
        SmtTerm term = graph.terms.items[i];
        bool open = !smt_is_opaque(term) ||
                    (with_facts && (term->kind == SMT_BIT_AND || term->kind == SMT_HASH));
        for (unsigned j = 0; open && j < term->count; j++) {
            add_use(&graph, term->operands[j]);
        }
    }
    if (graph.terms.count) {
        qsort(graph.terms.items, graph.terms.count, sizeof(SmtTerm), order);
    }
    return graph;
}

static void graph_free(Graph *graph) {
    HASH_CLEAR(hh, graph->uses);
    vec_free(&graph->terms);
    arena_free(&graph->arena);
}

static bool is_symbol(SmtTerm term) {
    return term->kind == SMT_VARIABLE || smt_is_opaque(term);
}

void smt_subterms(const SmtTerm *terms, size_t count, SmtTerms *out) {
    Graph graph = graph_of(terms, count, true, by_id);
    for (size_t i = 0; i < graph.terms.count; i++) {
        vec_push(out, graph.terms.items[i]);
    }
    graph_free(&graph);
}

void smt_symbols(const SmtTerm *terms, size_t count, SmtTerms *out) {
    Graph graph = graph_of(terms, count, true, by_id);
    for (size_t i = 0; i < graph.terms.count; i++) {
        if (is_symbol(graph.terms.items[i])) {
            vec_push(out, graph.terms.items[i]);
        }
    }
    graph_free(&graph);
}

/* Not through smt_at_most(), which knows the bounds and would fold a fact to true. */
static SmtTerm stated_at_most(Smt *smt, SmtTerm a, SmtTerm b) {
    return smt_node(smt, (SmtRecipe){.kind = SMT_AT_MOST, .sort = SMT_BOOL, .operands = {a, b}});
}

static SmtTerm bit_and_fact(Smt *smt, SmtTerm both) {
    SmtTerm a = both->operands[0];
    SmtTerm b = both->operands[1];
    SmtTerm zero = smt_int(smt, 0);
    SmtTerm size = smt_power_of_two(smt, (unsigned)mpz_get_ui(both->operands[2]->number));
    SmtTerm ones = smt_add(smt, size, smt_int(smt, -1));
    SmtTerm typed = smt_between(smt, zero, a, ones);
    typed = smt_and(smt, typed, smt_between(smt, zero, b, ones));
    SmtTerm fact = smt_at_most(smt, smt_subtract(smt, smt_add(smt, a, b), both), ones);
    fact = smt_and(smt, fact, smt_at_most(smt, both, a));
    fact = smt_and(smt, fact, smt_at_most(smt, both, b));
    fact = smt_and(smt, fact, smt_implies(smt, smt_equal(smt, a, b), smt_equal(smt, both, a)));
    return smt_implies(smt, typed, fact);
}

/* A hash is a function. That takes a fact for each pair, so later ones are left out. */
static void add_hash_facts(Smt *smt, SmtTerm hash, SmtTerms *earlier, SmtTerms *facts) {
    enum { MOST_RELATED = 32 };
    for (size_t i = 0; i < earlier->count; i++) {
        SmtTerm other = earlier->items[i];
        if (other->operands[1] == hash->operands[1]) {
            SmtTerm same_bytes = smt_equal(smt, other->operands[0], hash->operands[0]);
            vec_push(facts, smt_implies(smt, same_bytes, smt_equal(smt, other, hash)));
        }
    }
    if (earlier->count < MOST_RELATED) {
        vec_push(earlier, hash);
    }
}

/* Balanced, since there may be very many. */
static SmtTerm conjunction(Smt *smt, const SmtTerm *terms, size_t count) {
    if (count < 2) {
        return count ? terms[0] : smt_bool(smt, true);
    }
    SmtTerm left = conjunction(smt, terms, count / 2);
    return smt_and(smt, left, conjunction(smt, terms + count / 2, count - count / 2));
}

SmtTerm smt_facts(Smt *smt, const SmtTerm *terms, size_t count) {
    Graph graph = graph_of(terms, count, true, by_id);
    SmtTerms facts = {0};
    SmtTerms hashes = {0};
    for (size_t i = 0; i < graph.terms.count; i++) {
        SmtTerm term = graph.terms.items[i];
        if ((is_symbol(term) || term->kind == SMT_SELECT) && term->least &&
            term->sort.dimensions == 0) {
            vec_push(&facts, stated_at_most(smt, term->least, term));
            vec_push(&facts, stated_at_most(smt, term, term->greatest));
        }
        if (term->kind == SMT_BIT_AND) {
            vec_push(&facts, bit_and_fact(smt, term));
        } else if (term->kind == SMT_HASH) {
            add_hash_facts(smt, term, &hashes, &facts);
        }
    }
    SmtTerm all = conjunction(smt, facts.items, facts.count);
    vec_free(&facts);
    vec_free(&hashes);
    graph_free(&graph);
    return all;
}

void smt_print_sort(SmtSort sort, Text *out) {
    for (unsigned i = 0; i < sort.dimensions; i++) {
        text_add(out, "(Array Int ");
    }
    text_add(out, sort.boolean ? "Bool" : "Int");
    for (unsigned i = 0; i < sort.dimensions; i++) {
        text_add(out, ")");
    }
}

/* A simple symbol: letters, digits, _ and . from the name, then ! and the id. */
static void print_name(SmtTerm term, Text *out) {
    const char *name = term->name ? term->name : is_symbol(term) ? "opaque" : "t";
    text_add(out, isalpha((unsigned char)name[0]) ? "" : "_");
    for (; *name; name++) {
        text_append(out, isalnum((unsigned char)*name) || *name == '.' ? name : "_", 1);
    }
    text_format(out, "!%u", term->id);
}

static void print_number(const mpz_t number, Text *out) {
    char *digits = allocate(mpz_sizeinbase(number, 10) + 2, 1);
    mpz_get_str(digits, 10, number);
    if (digits[0] == '-') {
        text_format(out, "(- %s)", digits + 1);
    } else {
        text_add(out, digits);
    }
    free(digits);
}

static void print_zero(SmtSort sort, Text *out) {
    if (sort.dimensions == 0) {
        text_add(out, sort.boolean ? "false" : "0");
        return;
    }
    text_add(out, "((as const ");
    smt_print_sort(sort, out);
    text_add(out, ") ");
    print_zero((SmtSort){sort.boolean, (uint8_t)(sort.dimensions - 1)}, out);
    text_add(out, ")");
}

static bool is_shared(const Graph *graph, SmtTerm term) {
    return term->count > 0 && !is_symbol(term) && use_of(graph, term)->uses > 1;
}

static void print_application(const Graph *graph, SmtTerm term, Text *out);

static void print_operand(const Graph *graph, SmtTerm term, Text *out) {
    if (is_symbol(term) || is_shared(graph, term)) {
        print_name(term, out);
    } else if (term->kind == SMT_NUMBER) {
        print_number(term->number, out);
    } else if (term->kind == SMT_TRUE) {
        text_add(out, "true");
    } else if (smt_is_constant(term)) {
        print_zero(term->sort, out);
    } else if (term->count == 0) {
        text_add(out, term->name);
    } else {
        print_application(graph, term, out);
    }
}

static void print_operands(const Graph *graph, SmtTerm term, Text *out) {
    for (unsigned i = 0; i < term->count; i++) {
        SmtTerm operand = term->operands[i];
        bool associative = term->kind == SMT_AND || term->kind == SMT_OR || term->kind == SMT_ADD;
        if (associative && operand->kind == term->kind && !is_shared(graph, operand)) {
            print_operands(graph, operand, out);
        } else {
            text_add(out, " ");
            print_operand(graph, operand, out);
        }
    }
}

static void print_application(const Graph *graph, SmtTerm term, Text *out) {
    static const char *const operators[] = {
        [SMT_NOT] = "not",    [SMT_AND] = "and",    [SMT_OR] = "or",      [SMT_ITE] = "ite",
        [SMT_EQUAL] = "=",    [SMT_AT_MOST] = "<=", [SMT_ADD] = "+",      [SMT_SUBTRACT] = "-",
        [SMT_MULTIPLY] = "*", [SMT_DIVIDE] = "div", [SMT_MODULO] = "mod", [SMT_SELECT] = "select",
        [SMT_STORE] = "store"};
    text_format(out, "(%s", term->kind == SMT_RELATION ? term->name : operators[term->kind]);
    print_operands(graph, term, out);
    text_add(out, ")");
}

/* Shared terms of one depth cannot use each other, so they share a `let`. Returns how many are
 * open. */
static size_t print_lets(const Graph *graph, Text *out) {
    size_t open = 0;
    unsigned depth = 0;
    for (size_t i = 0; i < graph->terms.count; i++) {
        SmtTerm term = graph->terms.items[i];
        if (!is_shared(graph, term)) {
            continue;
        }
        text_add(out, term->depth == depth ? " (" : open++ ? ")\n (let ((" : "(let ((");
        depth = term->depth;
        print_name(term, out);
        text_add(out, " ");
        print_application(graph, term, out);
        text_add(out, ")");
    }
    text_add(out, open ? ")\n " : "");
    return open;
}

/* One term, or the implication between two. */
static void print_roots(const SmtTerm *roots, size_t count, Text *out) {
    Graph graph = graph_of(roots, count, false, by_depth);
    size_t open = print_lets(&graph, out);
    if (count == 2) {
        text_add(out, "(=> ");
        print_operand(&graph, roots[0], out);
        text_add(out, " ");
        open++;
    }
    print_operand(&graph, roots[count - 1], out);
    while (open--) {
        text_add(out, ")");
    }
    graph_free(&graph);
}

void smt_print(SmtTerm term, Text *out) {
    print_roots(&term, 1, out);
}

/* Returns how many there are. */
static size_t print_symbols(const SmtTerm *roots, size_t count, const char *before,
                            const char *after, Text *out) {
    SmtTerms symbols = {0};
    smt_symbols(roots, count, &symbols);
    for (size_t i = 0; i < symbols.count; i++) {
        text_add(out, before);
        print_name(symbols.items[i], out);
        text_add(out, " ");
        smt_print_sort(symbols.items[i]->sort, out);
        text_add(out, after);
    }
    size_t printed = symbols.count;
    vec_free(&symbols);
    return printed;
}

void smt_print_query(Smt *smt, SmtTerm formula, const SmtTerm *shown, size_t count, Text *out) {
    SmtTerms roots = {0};
    vec_push(&roots, formula);
    for (size_t i = 0; i < count; i++) {
        vec_push(&roots, shown[i]);
    }
    print_symbols(roots.items, roots.count, "(declare-const ", ")\n", out);
    text_add(out, "(assert ");
    smt_print(smt_and(smt, smt_facts(smt, roots.items, roots.count), formula), out);
    text_add(out, ")\n");
    vec_free(&roots);
}

void smt_print_clause(Smt *smt, SmtTerm body, SmtTerm head, Text *out) {
    SmtTerm roots[] = {body, head};
    text_add(out, "(assert (forall (");
    if (print_symbols(roots, COUNT_OF(roots), "(", ")", out) == 0) {
        text_add(out, "(unused Bool)");
    }
    text_add(out, ")\n ");
    roots[0] = smt_and(smt, smt_facts(smt, roots, COUNT_OF(roots)), body);
    print_roots(roots, COUNT_OF(roots), out);
    text_add(out, "))\n");
}
