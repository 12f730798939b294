#include "checker/run/sites.h"

#include "lang/check/walk.h"

typedef struct {
    Position at;
    bool found;
} Search;

static void visit_statement(void *self, const Stmt *statement) {
    Search *search = self;
    search->found |= statement->at == search->at;
}

static void visit_expression(void *self, const Expr *expression) {
    Search *search = self;
    search->found |= expression->at == search->at;
}

static bool holds(const Function *function, Position at) {
    Search search = {at, false};
    walk_tree(&(Visitor){&search, visit_statement, visit_expression}, function->body);
    return search.found;
}

const Function *function_holding(const Contract *contract, const Function *running, Position at) {
    if (holds(running, at)) {
        return running;
    }
    for (size_t i = 0; i < contract->functions.count; i++) {
        if (holds(contract->functions.items[i], at)) {
            return contract->functions.items[i];
        }
    }
    return running;
}
