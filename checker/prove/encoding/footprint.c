#include "checker/prove/encoding/footprint.h"

#include "lang/check/walk.h"

typedef struct {
    Footprint footprint;
    bool *reached; /* by Function.index */
    VEC(const Function *) unvisited;
} Search;

static void add_function(Search *search, const Function *function) {
    if (!search->reached[function->index]) {
        search->reached[function->index] = true;
        vec_push(&search->unvisited, function);
    }
}

static void visit_statement(void *self, const Stmt *statement) {
    Footprint *footprint = &((Search *)self)->footprint;
    footprint->relays |= statement->kind == STMT_RELAY;
    footprint->asserts |= statement->kind == STMT_CHECK && statement->check.fault == FAULT_ASSERT;
}

static void visit_expression(void *self, const Expr *expression) {
    Search *search = self;
    if (expression->kind == EXPR_STATE) {
        search->footprint.variables[expression->state->index] = true;
    } else if (expression->kind == EXPR_CALL) {
        add_function(search, expression->call.function);
    } else if (expression->kind == EXPR_BUILTIN) {
        search->footprint.reads_number |= expression->builtin == BUILTIN_BLOCK_NUMBER;
        search->footprint.reads_timestamp |= expression->builtin == BUILTIN_TIMESTAMP;
    }
}

Footprint footprint_of(Arena *arena, const Contract *contract, const Function *function) {
    Search search = {.footprint.variables =
                         arena_allocate(arena, contract->variables.count, sizeof(bool)),
                     .reached = allocate(contract->functions.count, sizeof(bool))};
    add_function(&search, function);
    while (search.unvisited.count) {
        const Function *next = search.unvisited.items[--search.unvisited.count];
        walk_tree(&(Visitor){&search, visit_statement, visit_expression}, next->body);
    }
    vec_free(&search.unvisited);
    free(search.reached);
    return search.footprint;
}
