#include "lang/check/flow.h"

#include "lang/check/walk.h"

/* Past this many calls deep, a function is taken to return. */
enum { MOST_POINTERS = 63, DEEPEST_CALL = 4 };

/* A bit for each pointer that some path leaves unset. Paths merge by `|`, and where no path leads
 * it is 0. A second pass through a loop can only have set more, so one pass is enough. */
typedef uint64_t Unset;

/* One more bit, which nothing clears, shows whether any path leads to the function's end. */
#define REACHED ((Unset)1 << MOST_POINTERS)

typedef enum { ENDING_UNKNOWN, ENDING_RETURNS, ENDING_REVERTS } Ending;

typedef struct {
    Compiler *compiler;
    Ending *endings; /* by Function.index */
    unsigned call_depth;
    const Local *pointers[MOST_POINTERS];
    size_t count;
    Unset results;
    Unset at_break, at_continue, at_return;
    bool failed;
} Flow;

static Unset bit_of(const Flow *flow, const Local *local) {
    for (size_t i = 0; shape_is_pointer(local->shape) && i < flow->count; i++) {
        if (flow->pointers[i] == local) {
            return (Unset)1 << i;
        }
    }
    return 0;
}

static Unset track(Flow *flow, const Local *local) {
    if (bit_of(flow, local) == 0 && flow->count < MOST_POINTERS) {
        flow->pointers[flow->count++] = local;
    } else if (bit_of(flow, local) == 0 && !flow->failed) {
        flow->failed = !compiler_fail(flow->compiler, local->at,
                                      "more than %d pointers with no initial value in one function "
                                      "are not supported; give them values where they are declared",
                                      MOST_POINTERS);
    }
    return bit_of(flow, local);
}

static void use(Flow *flow, const Local *local, Position at, Unset unset, const char *how) {
    if (!flow->failed && (unset & bit_of(flow, local)) != 0) {
        flow->failed =
            !compiler_fail(flow->compiler, at, "this %s pointer can be %s before it is assigned",
                           local->shape.location == LOCATION_STORAGE ? "storage" : "calldata", how);
    }
}

static bool follow(const Flow *caller, const Function *function);
static Unset after_expression(Flow *flow, const Expr *expression, Unset unset);

static Unset after_all(Flow *flow, Exprs expressions, Unset unset) {
    for (size_t i = 0; i < expressions.count; i++) {
        unset = after_expression(flow, expressions.items[i], unset);
    }
    return unset;
}

/* What an argument assigns does not count: the literal reading evaluates it in another frame. */
static Unset after_call(Flow *flow, const Invocation *call, Unset unset) {
    bool reached = after_all(flow, call->arguments, unset) != 0;
    if (!flow->failed && flow->call_depth < DEEPEST_CALL) {
        flow->failed = !follow(flow, call->function);
    }
    return reached && flow->endings[call->function->index] != ENDING_REVERTS ? unset : 0;
}

static Unset after_expression(Flow *flow, const Expr *expression, Unset unset) {
    const Expr *room[MOST_FIXED_OPERANDS];
    if (!expression || unset == 0) {
        return unset;
    }
    if (expression->kind == EXPR_TEMPORARY) {
        use(flow, expression->temporary, expression->at, unset, "used");
    } else if (expression->kind == EXPR_ASSIGN &&
               expression->assign.place->kind == EXPR_TEMPORARY) {
        return after_expression(flow, expression->assign.value, unset) &
               ~bit_of(flow, expression->assign.place->temporary);
    } else if (expression->kind == EXPR_CALL) {
        return after_call(flow, &expression->call, unset);
    } else if (expression->kind == EXPR_LOGICAL) {
        unset = after_expression(flow, expression->logical.left, unset);
        return unset | after_expression(flow, expression->logical.right, unset);
    } else if (expression->kind == EXPR_CONDITIONAL) {
        unset = after_expression(flow, expression->conditional.condition, unset);
        Unset then = after_expression(flow, expression->conditional.then, unset);
        return then | after_expression(flow, expression->conditional.otherwise, unset);
    }
    return after_all(flow, operands_of(expression, room), unset);
}

static Unset after_unpack(Flow *flow, const Unpack *unpack, Unset unset) {
    Unset assigned = 0;
    unset = after_expression(flow, unpack->value, unset);
    for (size_t i = 0; i < unpack->places.count; i++) {
        const Expr *place = unpack->places.items[i];
        if (place && place->kind == EXPR_TEMPORARY) {
            assigned |= bit_of(flow, place->temporary);
        } else {
            unset = after_expression(flow, place, unset);
        }
    }
    return unset & ~assigned;
}

static Unset after_declare(Flow *flow, const Declare *declare, Unset unset) {
    if (shape_is_pointer(declare->local->shape) && declare->value->kind == EXPR_CONSTANT) {
        return unset | track(flow, declare->local);
    }
    return after_expression(flow, declare->value, unset);
}

static Unset after_statement(Flow *flow, const Stmt *statement, Unset unset);

static Unset after_loop(Flow *flow, const Loop *loop, Unset unset) {
    Unset outer_break = flow->at_break;
    Unset outer_continue = flow->at_continue;
    flow->at_break = flow->at_continue = 0;
    Unset at_test = loop->body_first ? unset : after_expression(flow, loop->condition, unset);
    unset = after_statement(flow, loop->body, at_test);
    unset = after_statement(flow, loop->step, unset | flow->at_continue);
    if (loop->body_first) {
        at_test = after_expression(flow, loop->condition, unset);
    }
    unset = flow->at_break | (loop->condition ? at_test : 0);
    flow->at_break = outer_break;
    flow->at_continue = outer_continue;
    return unset;
}

static Unset after_body(Flow *flow, const Stmt *body, Unset unset) {
    Unset outer_return = flow->at_return;
    flow->at_return = 0;
    unset = after_statement(flow, body, unset);
    unset |= flow->at_return;
    flow->at_return = outer_return;
    return unset;
}

static Unset after_if(Flow *flow, const Stmt *statement, Unset unset) {
    unset = after_expression(flow, statement->choice.condition, unset);
    Unset then = after_statement(flow, statement->choice.then, unset);
    return then | after_statement(flow, statement->choice.otherwise, unset);
}

static Unset after_statement(Flow *flow, const Stmt *statement, Unset unset) {
    switch (statement ? statement->kind : STMT_SKIP) {
    case STMT_SKIP:
        return unset;
    case STMT_BLOCK:
        for (size_t i = 0; i < statement->block.count; i++) {
            unset = after_statement(flow, statement->block.items[i], unset);
        }
        return unset;
    case STMT_DECLARE:
        return after_declare(flow, &statement->declare, unset);
    case STMT_EXPRESSION:
        return after_expression(flow, statement->expression, unset);
    case STMT_UNPACK:
        return after_unpack(flow, &statement->unpack, unset);
    case STMT_IF:
        return after_if(flow, statement, unset);
    case STMT_LOOP:
        return after_loop(flow, &statement->loop, unset);
    case STMT_BODY:
        return after_body(flow, statement->body, unset);
    case STMT_CHECK:
        unset = after_expression(flow, statement->check.condition, unset);
        unset = after_all(flow, statement->check.arguments, unset);
        return statement->check.condition ? unset : 0;
    case STMT_EMIT:
        return after_all(flow, statement->arguments, unset);
    case STMT_RELAY:
        unset = after_expression(flow, statement->relay.target, unset);
        return after_all(flow, statement->relay.call.arguments, unset);
    case STMT_BREAK:
        flow->at_break |= unset;
        break;
    case STMT_CONTINUE:
        flow->at_continue |= unset;
        break;
    case STMT_RETURN:
        unset = after_expression(flow, statement->expression, unset);
        flow->at_return |= statement->expression ? unset & ~flow->results : unset;
        break;
    }
    return 0;
}

/* Checks a function, unless that is done or under way. */
static bool follow(const Flow *caller, const Function *function) {
    Ending *ending = &caller->endings[function->index];
    if (*ending != ENDING_UNKNOWN) {
        return true;
    }
    *ending = ENDING_RETURNS;
    Flow flow = {.compiler = caller->compiler,
                 .endings = caller->endings,
                 .call_depth = caller->call_depth + 1};
    Locals results = function->results;
    for (size_t i = 0; i < results.count; i++) {
        flow.results |=
            shape_is_pointer(results.items[i]->shape) ? track(&flow, results.items[i]) : 0;
    }
    Unset unset = after_body(&flow, function->body, flow.results | REACHED);
    for (size_t i = 0; i < results.count; i++) {
        use(&flow, results.items[i], results.items[i]->at, unset, "returned");
    }
    *ending = unset & REACHED ? ENDING_RETURNS : ENDING_REVERTS;
    return !flow.failed;
}

bool check_pointers_set(Compiler *compiler) {
    size_t count = compiler->functions.count;
    Flow top = {.compiler = compiler,
                .endings = arena_allocate(compiler->arena, count, sizeof(Ending))};
    bool correct = true;
    for (size_t i = 0; correct && compiler->has_unset_pointers && i < count; i++) {
        correct = follow(&top, compiler->functions.items[i]);
    }
    return correct;
}
