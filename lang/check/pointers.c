/* Finds what each storage pointer may lead to, in any order of the statements.
 *
 * Global code can name only global variables, so its pointers break no rule. On an engine a
 * pointer can break two: it can write what is global, and it can carry an address's or a key's
 * variable into an engine function. */
#include "lang/check/scopes.h"

typedef struct Node {
    const Variable *global, *keyed; /* one of each that the pointer may lead to */
    struct Edge *copies;            /* the pointers that are set from this one */
    struct Node *next;              /* in the work list */
    bool is_listed;
} Node;

typedef struct Edge {
    Node *to;
    struct Edge *next;
} Edge;

typedef struct {
    Compiler *compiler;
    Node **nodes; /* by function and slot; made on first use */
    Node *work;
} Graph;

static Node *node_of(Graph *graph, Pointer pointer) {
    Node **nodes = &graph->nodes[pointer.function->index];
    if (!*nodes) {
        *nodes = arena_allocate(graph->compiler->arena, pointer.function->slot_count, sizeof(Node));
    }
    return &(*nodes)[pointer.local->slot];
}

static Node origins_of(Graph *graph, Root root) {
    if (!root.variable) {
        return *node_of(graph, root.pointer);
    }
    Scope scope = root.variable->scope;
    return (Node){.global = scope.kind == SCOPE_GLOBAL ? root.variable : NULL,
                  .keyed = scope_is_keyed(scope) ? root.variable : NULL};
}

static void merge(Graph *graph, Node *node, const Node *from) {
    bool grows = (from->global && !node->global) || (from->keyed && !node->keyed);
    node->global = node->global ? node->global : from->global;
    node->keyed = node->keyed ? node->keyed : from->keyed;
    if (grows && !node->is_listed) {
        node->is_listed = true;
        node->next = graph->work;
        graph->work = node;
    }
}

static void connect(Graph *graph, const Use *use) {
    Node *to = node_of(graph, use->pointer);
    if (use->root.variable) {
        Node origins = origins_of(graph, use->root);
        merge(graph, to, &origins);
        return;
    }
    Node *from = node_of(graph, use->root.pointer);
    Edge *edge = arena_new(graph->compiler->arena, Edge);
    *edge = (Edge){to, from->copies};
    from->copies = edge;
}

static void propagate(Graph *graph) {
    while (graph->work) {
        Node *node = graph->work;
        graph->work = node->next;
        node->is_listed = false;
        for (const Edge *edge = node->copies; edge; edge = edge->next) {
            merge(graph, edge->to, node);
        }
    }
}

static bool admit(Graph *graph, const Use *use) {
    if (use->kind == USE_WRITE) {
        const Variable *global = origins_of(graph, use->root).global;
        return !global ||
               compiler_fail(
                   graph->compiler, use->at,
                   "'%s' runs on an engine, so it cannot write the @global variable '%s', "
                   "to which this storage pointer may lead",
                   use->user->name, global->name);
    }
    const Function *receiver = use->kind == USE_POINT ? use->pointer.function : use->user;
    if (receiver == use->user || receiver->scope.kind != SCOPE_ENGINE) {
        return true;
    }
    const Variable *keyed = origins_of(graph, use->root).keyed;
    return !keyed ||
           compiler_fail(
               graph->compiler, use->at,
               "'%s' runs in the scope @engine, so it cannot take a storage pointer to the "
               "%s variable '%s'; pass a copy in memory",
               receiver->name, words_for_scope(graph->compiler, keyed->scope), keyed->name);
}

bool check_pointer_scopes(Compiler *compiler, const Uses *uses, const bool *runs_locally) {
    Graph graph = {
        compiler, arena_allocate(compiler->arena, compiler->functions.count, sizeof(Node *)), NULL};
    const Use *end = uses->all.items + uses->all.count;
    for (const Use *use = uses->all.items; use < end; use++) {
        if (use->kind == USE_POINT && runs_locally[use->user->index]) {
            connect(&graph, use);
        }
    }
    propagate(&graph);
    for (const Use *use = uses->all.items; use < end; use++) {
        if (runs_locally[use->user->index] && !admit(&graph, use)) {
            return false;
        }
    }
    return true;
}
