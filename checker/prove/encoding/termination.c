/* relays-settle. The *relay graph* has an edge from each handler to those that it relays to. A
 * chain of relays is a path in it, so without a cycle it ends. In a cycle, a parameter that all its
 * handlers have must count the rounds, up or down, between 0 and a small bound. */
#include <string.h>

#include "checker/prove/encoding/builder.h"
#include "checker/prove/encoding/subterms.h"

enum { MOST_ROUNDS = 255, SAMPLE = 100 };

typedef struct {
    System *system;
    Smt *smt;
    size_t count;
    Clause *relays; /* by handler */
    bool *reaches;  /* count by count: by one edge or more */
    size_t *depths; /* of the longest chain from each, or 0 until it is known */
} Graph;

typedef struct {
    const char *parameter; /* NULL if there is none */
    bool rises;
} Counter;

static const Execution *execution_of(const Graph *graph, size_t handler) {
    return &graph->relays[handler].executions.items[0];
}

static size_t target_of(const Graph *graph, const SymbolicRelay *relay) {
    const Vocabulary *vocabulary = graph->system->problem->vocabulary;
    return (size_t)(vocabulary_handler(vocabulary, relay->statement->relay.call.function) -
                    vocabulary->handlers.items);
}

static void mark_reached(Graph *graph, size_t from, size_t through) {
    const SymbolicOutcome *outcome = &execution_of(graph, through)->outcome;
    for (size_t i = 0; i < outcome->relays.count; i++) {
        size_t to = target_of(graph, &outcome->relays.items[i]);
        if (!graph->reaches[from * graph->count + to]) {
            graph->reaches[from * graph->count + to] = true;
            mark_reached(graph, from, to);
        }
    }
}

static bool in_one_cycle(const Graph *graph, size_t a, size_t b) {
    return graph->reaches[a * graph->count + b] && graph->reaches[b * graph->count + a];
}

/* The argument for a handler's integer parameter of this name, or NULL. */
static SmtTerm argument_named(const Graph *graph, size_t handler, const SmtTerm *arguments,
                              const char *name) {
    const Handler *own = &graph->system->problem->vocabulary->handlers.items[handler];
    for (size_t i = 0; name && i < own->function->parameters.count; i++) {
        const Local *parameter = own->function->parameters.items[i];
        if (parameter->name && strcmp(parameter->name, name) == 0 &&
            type_is_integer(parameter->shape.type)) {
            return arguments[own->parameters->roots.items[i].leaf];
        }
    }
    return NULL;
}

/* A guess, the same for each handler of a cycle: the first parameter that one of them steps. */
static Counter find_counter(const Graph *graph, size_t member) {
    for (size_t from = 0; from < graph->count; from++) {
        const Execution *execution = execution_of(graph, from);
        Locals parameters = execution->invoking.function->parameters;
        size_t count = in_one_cycle(graph, member, from) ? execution->outcome.relays.count : 0;
        for (size_t i = 0; i < count * parameters.count; i++) {
            const SymbolicRelay *relay = &execution->outcome.relays.items[i / parameters.count];
            const char *name = parameters.items[i % parameters.count]->name;
            SmtTerm given = argument_named(graph, from, execution->invoking.arguments, name);
            SmtTerm passed = argument_named(graph, target_of(graph, relay), relay->arguments, name);
            if (given && passed && in_one_cycle(graph, from, target_of(graph, relay))) {
                SmtTerm next =
                    term_replacing(graph->smt, passed, given, smt_int(graph->smt, SAMPLE));
                if (next->kind == SMT_NUMBER && mpz_cmp_ui(next->number, SAMPLE) != 0) {
                    return (Counter){name, mpz_cmp_ui(next->number, SAMPLE) > 0};
                }
            }
        }
    }
    return (Counter){0};
}

/* Every cycle has an edge that does not lead to a later handler, and on those it must move. */
static SmtTerm counts_round(const Graph *graph, size_t from, const SymbolicRelay *relay,
                            Counter counter) {
    Smt *smt = graph->smt;
    size_t to = target_of(graph, relay);
    SmtTerm given = argument_named(graph, from, execution_of(graph, from)->invoking.arguments,
                                   counter.parameter);
    SmtTerm passed = argument_named(graph, to, relay->arguments, counter.parameter);
    if (!given || !passed) {
        return smt_bool(smt, false);
    }
    SmtTerm low = counter.rises ? given : passed;
    SmtTerm high = counter.rises ? passed : given;
    SmtTerm moves = to > from ? smt_at_most(smt, low, high) : smt_less(smt, low, high);
    SmtTerm within = smt_at_most(smt, smt_int(smt, 0), low);
    within = smt_and(smt, within, smt_at_most(smt, high, smt_int(smt, MOST_ROUNDS)));
    return smt_and(smt, moves, within);
}

static void check_cycles(Graph *graph, size_t from) {
    Smt *smt = graph->smt;
    const Execution *execution = execution_of(graph, from);
    Counter counter = find_counter(graph, from);
    for (size_t i = 0; i < execution->outcome.relays.count; i++) {
        const SymbolicRelay *relay = &execution->outcome.relays.items[i];
        if (in_one_cycle(graph, from, target_of(graph, relay))) {
            SmtTerm uncounted = smt_not(smt, counts_round(graph, from, relay, counter));
            clause_add_obligation(
                smt, &graph->relays[from],
                (Obligation){.property =
                                 &graph->system->problem->properties->items[BUILT_IN_RELAYS_SETTLE],
                             .fails = smt_and(smt, execution_sends(execution, i), uncounted),
                             .other = relay->statement->relay.call.function});
        }
    }
}

static size_t depth_from(Graph *graph, size_t from) {
    if (!graph->depths[from]) {
        size_t members = 0;
        size_t beyond = 0;
        for (size_t to = 0; to < graph->count; to++) {
            if (in_one_cycle(graph, from, to)) {
                members++;
            } else if (graph->reaches[from * graph->count + to]) {
                size_t depth = depth_from(graph, to);
                beyond = depth > beyond ? depth : beyond;
            }
        }
        graph->depths[from] = beyond + (members ? members * (MOST_ROUNDS + 1) : 1);
    }
    return graph->depths[from];
}

void add_termination(System *system) {
    const Vocabulary *vocabulary = system->problem->vocabulary;
    size_t count = vocabulary->handlers.count;
    Graph graph = {.system = system,
                   .smt = vocabulary->smt,
                   .count = count,
                   .relays = system->clauses.items + system->clauses.count - count,
                   .reaches = allocate(count * count, sizeof(bool)),
                   .depths = allocate(count, sizeof(size_t))};
    for (size_t i = 0; i < count; i++) {
        mark_reached(&graph, i, i);
    }
    for (size_t i = 0; i < count; i++) {
        if (in_one_cycle(&graph, i, i)) {
            check_cycles(&graph, i);
        }
        size_t depth = depth_from(&graph, i);
        system->relay_depth = depth > system->relay_depth ? depth : system->relay_depth;
    }
    free(graph.reaches);
    free(graph.depths);
}
