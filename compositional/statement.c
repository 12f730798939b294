/* (sigma, stmt) -> (sigma', .): sequence and control flow, and the choice of every other rule. */
#include "compositional/check_values.h"
#include "compositional/component.h"
#include "lang/events.h"

static Flow flow_of(bool concluded) {
    return concluded ? FLOW_NEXT : FLOW_FAULT;
}

static Flow conclude_with(const Running *run, Rule rule, Flow flow) {
    if (flow != FLOW_FAULT) {
        conclude(run, rule);
    }
    return flow;
}

/* SKIP: `skip` and `{}`. */
static Flow skip(const Running *run) {
    return conclude_with(run, RULE_SKIP, FLOW_NEXT);
}

/* SEQl and SEQg: one statement after another. Both add to one label, which is the union.
 *   (sigma, Prog_1) -> (sigma', .)    (sigma', Prog_2) -> (sigma'', .)    omega = omega^ U omega-
 */
OUT_OF_LINE static Flow sequence(Running *run, const Stmt *statement) {
    if (statement->block.count == 0) {
        return skip(run);
    }
    Flow flow = component_execute(run, statement->block.items[0]);
    for (size_t i = 1; flow == FLOW_NEXT && i < statement->block.count; i++) {
        flow = component_execute(run, statement->block.items[i]);
        flow = conclude_with(run, twin(run, RULE_SEQl, RULE_SEQg), flow);
    }
    return flow;
}

/* The repair block-scope, in a frame that has no slots: a block's declarations end with it. */
OUT_OF_LINE static Flow scoped_sequence(Running *run, const Stmt *statement) {
    size_t outside = run->stack->bindings.count;
    Flow flow = sequence(run, statement);
    if (flow != FLOW_FAULT && has_repair(run, REPAIR_BLOCK_SCOPE)) {
        run->stack->bindings.count = outside;
    }
    return flow;
}

/* `Type id;` is TVD, and `Type id = exp;` is TVD and then TASSIGN. */
OUT_OF_LINE static bool declare(Running *run, const Declare *declaration) {
    if (!declaration->value) {
        return component_initialise(run, declaration->local);
    }
    Place place;
    Word value;
    return component_declare_place(run, declaration->local, &place) &&
           component_evaluate(run, declaration->value, &value) &&
           assign_temporary(run, &place, &value);
}

/* DISCARD: a call statement to a function with results. It is the repair of that name.
 *   E[[idf(exp_1, ..., exp_t)]] = v */
OUT_OF_LINE static bool discard(Running *run, const Expr *call) {
    Word ignored;
    if (!has_repair(run, REPAIR_DISCARD)) {
        return stuck(run, component_call_rule(run, call->call.function),
                     "Lambda_rettype(idf) = None: a call statement cannot drop a result", call->at);
    }
    return component_evaluate(run, call, &ignored) && conclude(run, RULE_DISCARD);
}

static bool expression_statement(Running *run, const Expr *expression) {
    if (expression->kind == EXPR_CALL && expression->call.function->results.count > 0) {
        return discard(run, expression);
    }
    Word ignored;
    if (expression->kind != EXPR_ASSIGN) {
        return component_evaluate(run, expression, &ignored);
    }
    open_expression(run->environment, expression);
    return close_phrase(run->environment, component_assign(run, expression, &ignored), &ignored, 1);
}

/* CONDt and CONDf: `if (exp) stmt_1 else stmt_2`.
 *   E[[exp]] = true (t), false (f)    (sigma, stmt_1 (t), stmt_2 (f)) -> (sigma', .) */
OUT_OF_LINE static Flow conditional(Running *run, const Stmt *statement) {
    bool holds;
    if (!component_decide(run, statement->choice.condition, statement->choice.branch, &holds)) {
        return FLOW_FAULT;
    }
    const Stmt *taken = holds ? statement->choice.then : statement->choice.otherwise;
    Flow flow = taken ? component_execute(run, taken) : FLOW_NEXT;
    return conclude_with(run, holds ? RULE_CONDt : RULE_CONDf, flow);
}

/* WHILEt: one pass through a loop.
 *   E[[exp]] = true    the transaction has a pass left    (sigma, body; step) -> (sigma', .) */
static inline Flow loop_pass(Running *run, const Stmt *statement) {
    if (!succeeds(run, meter_pass(&run->meter), statement->at)) {
        return FLOW_FAULT;
    }
    Flow flow = component_execute(run, statement->loop.body);
    if (flow == FLOW_NEXT || flow == FLOW_CONTINUE) {
        flow = statement->loop.step ? component_execute(run, statement->loop.step) : FLOW_NEXT;
    }
    return conclude_with(run, RULE_WHILEt, flow);
}

/* WHILEf: a loop ends, after any number of passes.
 *   E[[exp]] = false */
OUT_OF_LINE static Flow repeat(Running *run, const Stmt *statement) {
    const Loop *loop = &statement->loop;
    Flow flow = loop->body_first ? loop_pass(run, statement) : FLOW_NEXT;
    while (flow == FLOW_NEXT) {
        bool holds = true;
        meter_step(&run->meter, statement->weight);
        if (loop->condition && !component_decide(run, loop->condition, loop->branch, &holds)) {
            return FLOW_FAULT;
        }
        if (!holds) {
            return conclude_with(run, RULE_WHILEf, FLOW_NEXT);
        }
        flow = loop_pass(run, statement);
    }
    return flow == FLOW_BREAK ? FLOW_NEXT : flow;
}

/* BREAK: the innermost loop ends. */
static Flow break_loop(const Running *run) {
    return conclude_with(run, RULE_BREAK, FLOW_BREAK);
}

/* CONTINUE: the innermost loop goes on to its step. */
static Flow continue_loop(const Running *run) {
    return conclude_with(run, RULE_CONTINUE, FLOW_CONTINUE);
}

static bool set_results(Running *run, const Stmt *statement) {
    Locals results = stack_top(run->stack)->function->results;
    size_t first = operand_count(run);
    if (!component_yield(run, statement->expression)) {
        return false;
    }
    for (size_t i = 0; i < results.count; i++) {
        Binding *result = find_temporary(run, results.items[i], statement->at);
        if (!result) {
            return false;
        }
        result->value = *operand_at(run, first + i);
    }
    drop_operands_from(run, first);
    return true;
}

/* RETURN: the rest of the function is skipped.
 *   E[[exp]] = v    [N_top(M)(top(M).rt)] = v */
OUT_OF_LINE static Flow leave(Running *run, const Stmt *statement) {
    if (statement->expression && !set_results(run, statement)) {
        return FLOW_FAULT;
    }
    return conclude_with(run, RULE_RETURN, FLOW_RETURN);
}

/* MODIFIER: the body of a modifier, or of the function inside one. A return ends only this.
 *   (sigma, Block) -> (sigma', .) */
OUT_OF_LINE static bool modifier_body(Running *run, const Stmt *body) {
    return component_execute(run, body) != FLOW_FAULT && conclude(run, RULE_MODIFIER);
}

/* CHECKt and CHECKf: require, assert and revert. CHECKf ends the transaction.
 *   E[[exp]] = true (t), false (f)    E[[exp_l]] = v_l, 1 <= l <= t */
OUT_OF_LINE static bool check(Running *run, const Stmt *statement) {
    const Check *test = &statement->check;
    bool holds = false;
    bool decided =
        test->asserted.count
            ? component_decide_assertion(run, test, &holds)
            : !test->condition || component_decide(run, test->condition, test->branch, &holds);
    size_t first = operand_count(run);
    if (!decided || !component_yield_each(run, test->arguments)) {
        return false;
    }
    if (!holds && test->arguments.count) {
        component_keep_arguments(run, test, first);
    }
    drop_operands_from(run, first);
    if (holds) {
        return conclude(run, RULE_CHECKt);
    }
    conclude(run, RULE_CHECKf);
    run->outcome->message = test->message;
    return succeeds(run, test->fault, statement->at);
}

/* EMIT: an event joins those of the transaction.
 *   E[[exp_l]] = v_l, 1 <= l <= t */
OUT_OF_LINE static bool emit(Running *run, const Stmt *statement) {
    size_t first = operand_count(run);
    if (!component_yield_each(run, statement->arguments)) {
        return false;
    }
    Fault fault = events_add(&run->outcome->events, statement->event, &run->stack->memory,
                             &run->meter, operands_from(run, first));
    drop_operands_from(run, first);
    return succeeds(run, fault, statement->at) && conclude(run, RULE_EMIT);
}

static Flow apply_rule(Running *run, const Stmt *statement) {
    switch (statement->kind) {
    case STMT_SKIP:
        break;
    case STMT_BLOCK:
        return run->slots ? sequence(run, statement) : scoped_sequence(run, statement);
    case STMT_DECLARE:
        return flow_of(declare(run, &statement->declare));
    case STMT_EXPRESSION:
        return flow_of(expression_statement(run, statement->expression));
    case STMT_UNPACK:
        return flow_of(component_unpack(run, statement));
    case STMT_IF:
        return conditional(run, statement);
    case STMT_LOOP:
        return repeat(run, statement);
    case STMT_BREAK:
        return break_loop(run);
    case STMT_CONTINUE:
        return continue_loop(run);
    case STMT_RETURN:
        return leave(run, statement);
    case STMT_BODY:
        return flow_of(modifier_body(run, statement->body));
    case STMT_CHECK:
        return flow_of(check(run, statement));
    case STMT_EMIT:
        return flow_of(emit(run, statement));
    case STMT_RELAY:
        return flow_of(component_relay(run, statement));
    }
    return skip(run);
}

OUT_OF_LINE static Flow execute_observed(Running *run, const Stmt *statement) {
    const Observer *observer = run->observer;
    if (observer->before) {
        observer->before(observer->self, statement);
    }
    Flow flow = apply_rule(run, statement);
    if (observer->after && flow != FLOW_FAULT) {
        observer->after(observer->self, statement);
    }
    return flow;
}

Flow component_execute(Running *run, const Stmt *statement) {
    meter_step(&run->meter, statement->weight);
    open_phrase(run->environment, (Phrase){PHRASE_STATEMENT, .statement = statement});
    Flow flow = run->observer ? execute_observed(run, statement) : apply_rule(run, statement);
    close_phrase(run->environment, flow != FLOW_FAULT, NULL, 0);
    return flow;
}
