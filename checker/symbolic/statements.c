/* Statements and calls. */
#include "checker/symbolic/evaluator.h"
#include "lang/base/limits.h"

enum {
    MAX_RECURSION = 6,            /* activations of one function, under different guards */
    MAX_EVALUATED_NESTING = 3000, /* bounds the C stack, as MAX_TOTAL_NESTING does */
};

static SymValue initial_value(SymEvaluator *ev, const Local *local) {
    return local->shape.location == LOCATION_MEMORY ? sym_default(ev, local->shape.type)
                                                    : sym_nothing(ev, local->shape.type);
}

static bool no_jump_since(const SymEvaluator *ev, const SymControl *before) {
    return ev->control.broken == before->broken && ev->control.continued == before->continued &&
           ev->control.returned == before->returned;
}

static void choose(SymEvaluator *ev, const Stmt *statement) {
    Smt *smt = ev->smt;
    SymControl *control = &ev->control;
    SmtTerm condition = sym_condition(ev, statement->choice.condition, statement->choice.branch);
    SymControl before = *control;
    control->guard = smt_and(smt, before.guard, condition);
    sym_execute(ev, statement->choice.then);
    SmtTerm after_then = control->guard;
    control->guard = smt_and(smt, before.guard, smt_not(smt, condition));
    if (statement->choice.otherwise) {
        sym_execute(ev, statement->choice.otherwise);
    }
    control->guard =
        no_jump_since(ev, &before) ? before.guard : smt_or(smt, after_then, control->guard);
}

static void jump(SymEvaluator *ev, SmtTerm *destination) {
    *destination = smt_or(ev->smt, *destination, ev->control.guard);
    ev->control.guard = smt_bool(ev->smt, false);
}

/* Every path that enters a body and does not fail arrives at its end. */
static void run_body(SymEvaluator *ev, const Stmt *body) {
    SymControl before = ev->control;
    sym_execute(ev, body);
    ev->control.guard = before.guard;
    ev->control.returned = before.returned;
}

static void return_from(SymEvaluator *ev, const Stmt *statement) {
    const Locals *results = &ev->frame->function->results;
    const SymValue *values = statement->expression ? sym_values(ev, statement->expression) : NULL;
    for (size_t i = 0; values && i < results->count; i++) {
        sym_write_slot(ev, &ev->frame->slots[results->items[i]->slot], values[i]);
    }
    jump(ev, &ev->control.returned);
}

static void check(SymEvaluator *ev, const Stmt *statement) {
    const Check *check = &statement->check;
    SmtTerm holds = check->condition ? sym_condition(ev, check->condition, check->branch)
                                     : smt_bool(ev->smt, false);
    sym_operands(ev, check->arguments);
    sym_fail_if(ev, smt_not(ev->smt, holds), check->fault, statement->at);
}

static void relay(SymEvaluator *ev, const Stmt *statement) {
    const Relay *relay = &statement->relay;
    SmtTerm target = relay->kind == RELAY_TO_KEY ? sym_value(ev, relay->target).term : NULL;
    const SymValue *values = sym_operands(ev, relay->call.arguments);
    const SmtTerm *arguments =
        sym_flatten(ev, relay->call.function->parameters, values, statement->at);
    if (!sym_is_dead(ev)) {
        vec_push(&ev->relays, (SymbolicRelay){ev->control.guard, statement, target, arguments});
    }
}

static void declare(SymEvaluator *ev, const Declare *declare) {
    const Local *local = declare->local;
    sym_declare(ev, local,
                declare->value ? sym_nothing(ev, local->shape.type) : initial_value(ev, local));
    if (declare->value) {
        sym_declare(ev, local, sym_value(ev, declare->value));
    }
}

void sym_execute(SymEvaluator *ev, const Stmt *statement) {
    if (sym_is_dead(ev) || !sym_may_go_on(ev, ev->control.guard, statement->at)) {
        return;
    }
    switch (statement->kind) {
    case STMT_SKIP:
        break;
    case STMT_BLOCK:
        for (size_t i = 0; i < statement->block.count; i++) {
            sym_execute(ev, statement->block.items[i]);
        }
        break;
    case STMT_DECLARE:
        declare(ev, &statement->declare);
        break;
    case STMT_EXPRESSION:
        sym_value(ev, statement->expression);
        break;
    case STMT_UNPACK:
        sym_unpack(ev, statement);
        break;
    case STMT_IF:
        choose(ev, statement);
        break;
    case STMT_LOOP:
        sym_loop(ev, statement);
        break;
    case STMT_BREAK:
        jump(ev, &ev->control.broken);
        break;
    case STMT_CONTINUE:
        jump(ev, &ev->control.continued);
        break;
    case STMT_RETURN:
        return_from(ev, statement);
        break;
    case STMT_BODY:
        run_body(ev, statement->body);
        break;
    case STMT_CHECK:
        check(ev, statement);
        break;
    case STMT_EMIT:
        sym_operands(ev, statement->arguments);
        break;
    case STMT_RELAY:
        relay(ev, statement);
        break;
    }
}

/* Recursion that no open condition decides is followed for as long as it goes. */
static bool recurses_too_far(const SymFrame *callee) {
    unsigned activations = 0;
    SmtTerm guard = callee->guard;
    for (const SymFrame *frame = callee->caller; frame; frame = frame->caller) {
        if (frame->function == callee->function && frame->guard != guard) {
            guard = frame->guard;
            activations++;
        }
    }
    return activations >= MAX_RECURSION || callee->nesting > MAX_EVALUATED_NESTING;
}

static SymFrame enter(SymEvaluator *ev, const Function *function, Position at) {
    Smt *smt = ev->smt;
    const SymFrame *caller = ev->frame;
    SymFrame frame = {caller, function, NULL, ev->control.guard, 1, function->nesting};
    if (caller) {
        frame.depth += caller->depth;
        frame.nesting += caller->nesting;
        sym_fail_if(ev, smt_bool(smt, frame.depth > MAX_CALL_DEPTH), FAULT_CALL_DEPTH, at);
        sym_count_pass(ev, at);
        sym_stop_if(ev, smt_bool(smt, recurses_too_far(&frame)), "deep recursion", at);
    }
    ev->steps += function->slot_count;
    frame.slots = arena_allocate(smt_arena(smt), function->slot_count, sizeof *frame.slots);
    return frame;
}

const SymValue *sym_invoke(SymEvaluator *ev, const Function *function, const SymValue *arguments,
                           Position at) {
    const Locals *results = &function->results;
    SymValue *values = arena_allocate(smt_arena(ev->smt), results->count, sizeof *values);
    SymFrame frame = enter(ev, function, at);
    ev->frame = &frame;
    for (size_t i = 0; i < function->parameters.count; i++) {
        sym_declare(ev, function->parameters.items[i], arguments[i]);
    }
    for (size_t i = 0; i < results->count; i++) {
        sym_declare(ev, results->items[i], initial_value(ev, results->items[i]));
    }
    run_body(ev, function->body);
    for (size_t i = 0; i < results->count; i++) {
        values[i] = sym_read_slot(ev, &frame.slots[results->items[i]->slot]);
    }
    ev->frame = frame.caller;
    return values;
}
