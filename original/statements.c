/* The choice of a rule for each statement, and the rules for control flow. In a joint run the
 * engines take each statement together, so control is followed once. */
#include "original/statements.h"

#include "original/assignments.h"
#include "original/calls.h"
#include "original/expressions.h"
#include "original/relays.h"
#include "original/temporaries.h"

static Flow next_if(bool succeeded) {
    return succeeded ? FLOW_NEXT : FLOW_FAILED;
}

/* Concludes a rule that ends as the statement inside it did. */
static Flow conclude_flow(Run *run, Rule rule, Flow flow) {
    if (flow != FLOW_FAILED) {
        conclude(run, rule);
    }
    return flow;
}

/* SEQl, and SEQg in a joint run: one statement, then the next, unless the first jumped.
 *   (C, Prog_1) -> (C', .)    (C', Prog_2) -> (C'', .) */
OUT_OF_LINE static Flow execute_sequence(Run *run, const Stmt *statement) {
    Flow flow = FLOW_NEXT;
    for (size_t i = 0; i < statement->block.count && flow == FLOW_NEXT; i++) {
        flow = original_execute(run, statement->block.items[i]);
        if (i > 0) {
            conclude_flow(run, run->joint ? RULE_SEQ_G : RULE_SEQ_L, flow);
        }
    }
    return flow;
}

/* `T id = exp;` is `T id; id := exp;`. */
OUT_OF_LINE static bool execute_declaration(Run *run, const Stmt *statement) {
    const Declare *declare = &statement->declare;
    if (!declare->value) {
        return original_declare_default(run, declare->local, statement->at);
    }
    Word value;
    return original_declare(run, declare->local, statement->at) &&
           original_evaluate(run, declare->value, &value) &&
           original_assign_temporary(run, declare->local, &value, statement->at);
}

/* DROP: an expression stands as a statement. An assignment and a call are statements of the
 * paper's, with rules of their own.
 *   E[[exp]] = v */
static bool execute_expression(Run *run, const Expr *expr) {
    if (expr->kind == EXPR_CALL) {
        return original_execute_call(run, expr);
    }
    if (expr->kind == EXPR_ASSIGN) {
        return original_discard(run, expr);
    }
    return original_discard(run, expr) && conclude(run, RULE_DROP);
}

/* CONDt and CONDf
 *   E[[exp]] = true, and the first branch runs; or false, and the second does, if there is one */
OUT_OF_LINE static Flow execute_choice(Run *run, const Stmt *statement) {
    bool holds = false;
    if (!original_decide(run, statement->choice.condition, statement->choice.branch, &holds)) {
        return FLOW_FAILED;
    }
    if (holds) {
        return conclude_flow(run, RULE_COND_TRUE, original_execute(run, statement->choice.then));
    }
    const Stmt *otherwise = statement->choice.otherwise;
    return conclude_flow(run, RULE_COND_FALSE,
                         otherwise ? original_execute(run, otherwise) : FLOW_NEXT);
}

/* WHILEt: one pass through a loop.
 *   E[[exp]] = true    the body runs    the step runs, unless the body left the loop */
static Flow execute_pass(Run *run, const Stmt *statement) {
    if (!succeeds(run, meter_pass(&run->meter), statement->at)) {
        return FLOW_FAILED;
    }
    const Loop *loop = &statement->loop;
    Flow flow = original_execute(run, loop->body);
    if (flow == FLOW_NEXT || flow == FLOW_CONTINUE) {
        flow = loop->step ? original_execute(run, loop->step) : FLOW_NEXT;
    }
    return conclude_flow(run, RULE_WHILE_TRUE, flow);
}

/* WHILEf: the loop ends.
 *   E[[exp]] = false */
OUT_OF_LINE static Flow execute_loop(Run *run, const Stmt *statement) {
    const Loop *loop = &statement->loop;
    Flow flow = loop->body_first ? execute_pass(run, statement) : FLOW_NEXT;
    while (flow == FLOW_NEXT) {
        bool holds = true;
        meter_step(&run->meter, statement->weight);
        if (loop->condition && !original_decide(run, loop->condition, loop->branch, &holds)) {
            return FLOW_FAILED;
        }
        if (!holds) {
            return conclude_flow(run, RULE_WHILE_FALSE, FLOW_NEXT);
        }
        flow = execute_pass(run, statement);
    }
    return flow == FLOW_BREAK ? FLOW_NEXT : flow;
}

/* RETURN: assigns the results, and skips the rest of the body.
 *   top(M_i).rt = (ret_1, ..., ret_t)    E[[exp]] = (v_1, ..., v_t)    ret_l := v_l */
OUT_OF_LINE static Flow execute_return(Run *run, const Stmt *statement) {
    if (statement->expression) {
        Word values[MAX_ARITY];
        if (!original_evaluate(run, statement->expression, values)) {
            return FLOW_FAILED;
        }
        const Locals *results = &top_frame(run)->function->results;
        for (size_t i = 0; i < results->count; i++) {
            if (!original_assign_temporary(run, results->items[i], &values[i], statement->at)) {
                return FLOW_FAILED;
            }
        }
    }
    return conclude_flow(run, RULE_RETURN, FLOW_RETURN);
}

/* BODY: what a modifier wraps. A return inside it comes back to the modifier. */
static Flow execute_wrapped_body(Run *run, const Stmt *statement) {
    Flow flow = original_execute(run, statement->body);
    return conclude_flow(run, RULE_BODY, flow == FLOW_RETURN ? FLOW_NEXT : flow);
}

static bool discard_all(Run *run, const Exprs *exprs) {
    for (size_t i = 0; i < exprs->count; i++) {
        if (!original_discard(run, exprs->items[i])) {
            return false;
        }
    }
    return true;
}

/* CHECK: require and assert. When the premise is false, and for revert, the transaction reverts.
 *   E[[exp]] = true    the arguments of the reason evaluate */
OUT_OF_LINE static bool execute_check(Run *run, const Stmt *statement) {
    const Check *check = &statement->check;
    bool holds = false;
    if ((check->condition && !original_decide(run, check->condition, check->branch, &holds)) ||
        !discard_all(run, &check->arguments)) {
        return false;
    }
    if (!holds) {
        run->outcome->message = check->message;
        return succeeds(run, check->fault, statement->at);
    }
    return conclude(run, RULE_CHECK);
}

/* EMIT: an event is no part of a configuration.
 *   E[[exp_l]] = v_l, 1 <= l <= t */
OUT_OF_LINE static bool execute_emit(Run *run, const Stmt *statement) {
    return discard_all(run, &statement->arguments) && conclude(run, RULE_EMIT);
}

/* SKIP, BREAK and CONTINUE have no premises. */
static Flow apply_rule(Run *run, const Stmt *statement) {
    switch (statement->kind) {
    case STMT_SKIP:
        return conclude_flow(run, RULE_SKIP, FLOW_NEXT);
    case STMT_BLOCK:
        return execute_sequence(run, statement);
    case STMT_DECLARE:
        return next_if(execute_declaration(run, statement));
    case STMT_EXPRESSION:
        return next_if(execute_expression(run, statement->expression));
    case STMT_UNPACK:
        return next_if(original_execute_unpack(run, statement));
    case STMT_IF:
        return execute_choice(run, statement);
    case STMT_LOOP:
        return execute_loop(run, statement);
    case STMT_BREAK:
        return conclude_flow(run, RULE_BREAK, FLOW_BREAK);
    case STMT_CONTINUE:
        return conclude_flow(run, RULE_CONTINUE, FLOW_CONTINUE);
    case STMT_RETURN:
        return execute_return(run, statement);
    case STMT_BODY:
        return execute_wrapped_body(run, statement);
    case STMT_CHECK:
        return next_if(execute_check(run, statement));
    case STMT_EMIT:
        return next_if(execute_emit(run, statement));
    case STMT_RELAY:
        return next_if(original_execute_relay(run, statement));
    }
    __builtin_unreachable();
}

Flow original_execute(Run *run, const Stmt *statement) {
    const Observer *observer = run->environment->observer;
    if (observer && observer->before) {
        observer->before(observer->self, statement);
    }
    meter_step(&run->meter, statement->weight);
    Flow flow = apply_rule(run, statement);
    if (observer && observer->after && flow != FLOW_FAILED) {
        observer->after(observer->self, statement);
    }
    return flow;
}
