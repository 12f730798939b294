/* order-dependence. With no delay, a block's relays are those sent in the block before. The global
 * component runs its own before any engine starts, and each engine runs its own before its users'
 * calls. So two orders differ by swaps of neighbours in one component, and they end alike if each
 * swap leaves the same state and sends the same relays.
 *
 * Where variables are allowed to differ, only the others are compared. Every transaction must then
 * do the same to those, whatever the allowed ones hold. */
#include "checker/properties/exemptions.h"
#include "checker/prove/encoding/builder.h"

enum { MOST_SWAPS = 400 };

/* Some transactions, one after the other, each of which may revert. */
typedef struct {
    SmtTerm *slots;
    size_t first, end; /* in Clause.executions */
} Series;

static bool is_compared(const Problem *problem, size_t leaf) {
    return !variable_is_allowed(problem->properties, leaf_variable(problem->vocabulary, leaf));
}

static void run_next(Builder *builder, Series *order, Invoking invoking) {
    const Vocabulary *vocabulary = builder->vocabulary;
    const Execution *execution = builder_execute(builder, invoking, order->slots);
    SmtTerm *seen = layout_zeros(builder->smt, vocabulary->layout);
    for (size_t i = 0; i < vocabulary->layout->leaves.count; i++) {
        seen[i] = smt_ite(builder->smt, execution->outcome.commits, execution->outcome.state[i],
                          execution->seen[i]);
    }
    order->slots = execution_slots(execution, &builder->worlds, seen, 0, 0);
    order->end = builder->clause.executions.count;
}

static Series begin_order(Builder *builder) {
    size_t count = builder->clause.executions.count;
    return (Series){worlds_first_slots(&builder->worlds), count, count};
}

/* Arrays differ if they do at some indices. */
static SmtTerm differ(Smt *smt, SmtTerm a, SmtTerm b) {
    while (a->sort.dimensions > 0) {
        SmtTerm index = smt_variable(smt, "index", SMT_INT);
        a = smt_select(smt, a, index);
        b = smt_select(smt, b, index);
    }
    return smt_not(smt, smt_equal(smt, a, b));
}

static SmtTerm same_relay(const Builder *builder, const SymbolicRelay *a, const SymbolicRelay *b) {
    Smt *smt = builder->smt;
    const Relay *relay = &a->statement->relay;
    if (relay->call.function != b->statement->relay.call.function) {
        return smt_bool(smt, false);
    }
    SmtTerm same =
        relay->kind == RELAY_TO_KEY ? smt_equal(smt, a->target, b->target) : smt_bool(smt, true);
    const Layout *parameters =
        builder->vocabulary->signatures[relay->call.function->index].parameters;
    for (size_t i = 0; i < parameters->leaves.count; i++) {
        same = smt_and(smt, same, smt_equal(smt, a->arguments[i], b->arguments[i]));
    }
    return same;
}

static SmtTerm copies_sent(const Builder *builder, Series order, const SymbolicRelay *like) {
    Smt *smt = builder->smt;
    SmtTerm count = smt_int(smt, 0);
    for (size_t e = order.first; e < order.end; e++) {
        const SymbolicOutcome *outcome = &builder->clause.executions.items[e].outcome;
        for (size_t i = 0; i < outcome->relays.count; i++) {
            const SymbolicRelay *relay = &outcome->relays.items[i];
            SmtTerm is_sent = smt_and(smt, outcome->commits, relay->guard);
            is_sent = smt_and(smt, is_sent, same_relay(builder, relay, like));
            count = smt_add(smt, count, symbolic_index(smt, is_sent));
        }
    }
    return count;
}

static SmtTerm relays_differ(const Builder *builder, Series one, Series other) {
    Smt *smt = builder->smt;
    SmtTerm differs = smt_bool(smt, false);
    for (size_t e = 0; e < builder->clause.executions.count; e++) {
        const SymbolicOutcome *outcome = &builder->clause.executions.items[e].outcome;
        for (size_t i = 0; i < outcome->loops.count; i++) {
            const SymbolicLoop *loop = &outcome->loops.items[i];
            differs = loop->relays.end > loop->relays.first ? smt_or(smt, differs, loop->reached)
                                                            : differs;
        }
        for (size_t i = 0; i < outcome->relays.count; i++) {
            SmtTerm copies = copies_sent(builder, one, &outcome->relays.items[i]);
            differs =
                smt_or(smt, differs,
                       differ(smt, copies, copies_sent(builder, other, &outcome->relays.items[i])));
        }
    }
    return differs;
}

static void end_comparison(Builder *builder, Series one, Series other) {
    const Problem *problem = builder->system->problem;
    Smt *smt = builder->smt;
    SmtTerm differs = relays_differ(builder, one, other);
    for (size_t i = 0; i < builder->vocabulary->layout->leaves.count; i++) {
        if (is_compared(problem, i) && one.slots[i] != other.slots[i]) {
            differs = smt_or(smt, differs, differ(smt, one.slots[i], other.slots[i]));
        }
    }
    for (size_t i = 0; i < builder->clause.executions.count; i++) {
        differs = smt_or(smt, differs, builder->clause.executions.items[i].outcome.unmodelled);
    }
    clause_add_obligation(
        smt, &builder->clause,
        (Obligation){.property = &problem->properties->items[BUILT_IN_ORDER_DEPENDENCE],
                     .fails = differs});
    builder_end(builder);
}

static void add_swap(System *system, const Handler *f, const Handler *g) {
    Builder builder;
    builder_begin(&builder, system, CLAUSE_SWAP);
    Smt *smt = builder.smt;
    Invoking first = invoking_relay(&builder.worlds, f);
    Invoking second = invoking_relay(&builder.worlds, g);
    if (f == g) {
        vec_push(&builder.worlds.constraints,
                 smt_not(smt, smt_equal(smt, first.relay, second.relay)));
    }
    if (first.engine) {
        vec_push(&builder.worlds.constraints, smt_equal(smt, first.engine, second.engine));
    }
    Series one = begin_order(&builder);
    run_next(&builder, &one, first);
    run_next(&builder, &one, second);
    Series other = begin_order(&builder);
    run_next(&builder, &other, second);
    run_next(&builder, &other, first);
    end_comparison(&builder, one, other);
}

static void add_variant(System *system, const Function *function, bool relayed) {
    const Problem *problem = system->problem;
    Builder builder;
    builder_begin(&builder, system, CLAUSE_VARIANT);
    Invoking invoking =
        relayed
            ? invoking_relay(&builder.worlds, vocabulary_handler(builder.vocabulary, function))
            : invoking_call(&builder.worlds, function, problem->runs_elsewhere[function->index]);
    Series one = begin_order(&builder);
    run_next(&builder, &one, invoking);
    Series other = begin_order(&builder);
    for (size_t i = 0; i < builder.vocabulary->layout->leaves.count; i++) {
        if (!is_compared(problem, i)) {
            other.slots[i] = variable_like(builder.smt, other.slots[i], "other");
        }
    }
    run_next(&builder, &other, invoking);
    end_comparison(&builder, one, other);
}

/* Whether the transition may write a variable that the function names. */
static bool disturbs(const Problem *problem, const Clause *clause, const Function *function) {
    const Execution *execution = &clause->executions.items[0];
    bool found = !smt_is_false(execution->outcome.unmodelled);
    for (size_t i = 0; i < execution->outcome.writes.count; i++) {
        const Variable *written =
            leaf_variable(problem->vocabulary, execution->outcome.writes.items[i].leaf);
        found |= problem->footprints[function->index].variables[written->index];
    }
    return found;
}

static bool names_allowed_variable(const Problem *problem, const Function *function) {
    VariableList allowed = problem->properties->items[BUILT_IN_ORDER_DEPENDENCE].variables;
    bool found = false;
    for (size_t i = 0; i < allowed.count; i++) {
        found |= problem->footprints[function->index].variables[allowed.items[i]->index];
    }
    return found;
}

static bool may_conflict(const Problem *problem, const Clause *a, const Clause *b) {
    const Function *f = clause_function(a);
    const Function *g = clause_function(b);
    return a->kind == CLAUSE_RELAY && b->kind == CLAUSE_RELAY &&
           function_is_global_transaction(f) == function_is_global_transaction(g) &&
           (disturbs(problem, a, g) || disturbs(problem, b, f));
}

void add_commutation(System *system) {
    const Problem *problem = system->problem;
    size_t count = system->clauses.count;
    size_t swaps = 0;
    for (size_t i = 0; i < count; i++) {
        for (size_t j = i; j < count; j++) {
            Clause *a = &system->clauses.items[i];
            const Clause *b = &system->clauses.items[j];
            if (!may_conflict(problem, a, b)) {
                continue;
            }
            if (++swaps > MOST_SWAPS) {
                clause_add_obligation(
                    problem->vocabulary->smt, a,
                    (Obligation){.property = &problem->properties->items[BUILT_IN_ORDER_DEPENDENCE],
                                 .fails = smt_bool(problem->vocabulary->smt, true)});
                return;
            }
            add_swap(system, vocabulary_handler(problem->vocabulary, clause_function(a)),
                     vocabulary_handler(problem->vocabulary, clause_function(b)));
        }
    }
    for (size_t i = 0; swaps && i < count; i++) {
        const Clause *clause = &system->clauses.items[i];
        bool relayed = clause->kind == CLAUSE_RELAY;
        if ((relayed || clause->kind == CLAUSE_CALL) &&
            names_allowed_variable(problem, clause_function(clause))) {
            add_variant(system, clause_function(clause), relayed);
        }
    }
}

/* Whether the two may run in either order, by what they name alone. */
static bool are_independent(const Problem *problem, const Clause *relay, const Clause *other) {
    const SymbolicOutcome *outcome = &other->executions.items[0].outcome;
    bool has_effect =
        outcome->writes.count + outcome->relays.count > 0 || !smt_is_false(outcome->unmodelled);
    return !has_effect || !(disturbs(problem, relay, clause_function(other)) ||
                            disturbs(problem, other, clause_function(relay)));
}

/* A relay that runs early sees another height, and passes users' calls and the other phase's
 * relays. The swaps cover only the relays of its own phase. */
bool early_relays_commute(const System *system) {
    const Problem *problem = system->problem;
    const Clause *end = system->clauses.items + system->clauses.count;
    bool commute = true;
    for (const Clause *relay = system->clauses.items; relay < end; relay++) {
        if (relay->kind != CLAUSE_RELAY) {
            continue;
        }
        const Function *handler = clause_function(relay);
        const Footprint *footprint = &problem->footprints[handler->index];
        commute &= !footprint->reads_number && !footprint->reads_timestamp;
        for (const Clause *other = system->clauses.items; commute && other < end; other++) {
            bool is_passed = other->kind == CLAUSE_CALL ||
                             (other->kind == CLAUSE_RELAY &&
                              function_is_global_transaction(clause_function(other)) !=
                                  function_is_global_transaction(handler));
            commute = !is_passed || are_independent(problem, relay, other);
        }
    }
    return commute;
}
