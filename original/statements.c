/* The choice of a rule for each statement, and the rules for control flow. In a joint run the
 * engines take each statement together, so control is followed once. */
#include "original/statements.h"

#include "lang/events.h"
#include "original/assignments.h"
#include "original/calls.h"
#include "original/expressions.h"
#include "original/frames.h"
#include "original/objects.h"
#include "original/relays.h"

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
    const Stmt *const *next = statement->block.items;
    size_t left = statement->block.count;
    if (left < 2) {
        return left ? original_execute(run, *next) : FLOW_NEXT;
    }
    Flow flow = original_execute(run, *next);
    while (flow == FLOW_NEXT && --left > 0) {
        flow = original_execute(run, *++next);
        conclude_flow(run, run->joint ? RULE_SEQ_G : RULE_SEQ_L, flow);
    }
    return flow;
}

/* In a listed frame, a block that has a scope takes its declarations with it. */
OUT_OF_LINE static Flow execute_listed_block(Run *run, const Stmt *statement) {
    size_t outer = count_bindings(run);
    Flow flow = execute_sequence(run, statement);
    if (flow != FLOW_FAILED && repaired(run, REPAIR_BLOCK_SCOPE)) {
        keep_bindings(run, outer);
    }
    return flow;
}

/* `T id = exp;` is `T id; id := exp;`. */
OUT_OF_LINE static Flow execute_declaration(Run *run, const Stmt *statement) {
    const Declare *declare = &statement->declare;
    if (!declare->value) {
        return next_if(original_declare_default(run, declare->local));
    }
    Word value;
    return next_if(original_declare(run, declare->local) &&
                   original_evaluate(run, declare->value, &value) &&
                   original_assign_temporary(run, declare->local, &value, statement->at));
}

/* DROP: an expression stands as a statement.
 *   E[[exp]] = v */
OUT_OF_LINE static Flow execute_drop(Run *run, const Expr *expr) {
    return conclude_flow(run, RULE_DROP, next_if(original_discard(run, expr)));
}

/* An assignment and a call are statements of the paper's, with rules of their own. */
IN_LINE Flow execute_expression(Run *run, const Expr *expr) {
    if (expr->kind == EXPR_ASSIGN) {
        return original_execute_assign(run, expr);
    }
    if (expr->kind == EXPR_CALL) {
        return original_execute_call(run, expr);
    }
    return execute_drop(run, expr);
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
IN_LINE Flow execute_pass(Run *run, const Stmt *statement) {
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
        if (!evaluate_often_leaf(run, statement->expression, values)) {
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
OUT_OF_LINE static Flow execute_wrapped_body(Run *run, const Stmt *statement) {
    Flow flow = original_execute(run, statement->body);
    return conclude_flow(run, RULE_BODY, flow == FLOW_RETURN ? FLOW_NEXT : flow);
}

IN_LINE bool discard_all(Run *run, const Exprs *exprs) {
    for (size_t i = 0; i < exprs->count; i++) {
        if (!original_discard(run, exprs->items[i])) {
            return false;
        }
    }
    return true;
}

/* CHECK: require and assert. When the premise is false, and for revert, the transaction reverts.
 *   E[[exp]] = true    the arguments of the reason evaluate */
OUT_OF_LINE static Flow execute_check(Run *run, const Stmt *statement) {
    const Check *check = &statement->check;
    bool holds = false;
    if ((check->condition && !original_decide(run, check->condition, check->branch, &holds)) ||
        !discard_all(run, &check->arguments)) {
        return FLOW_FAILED;
    }
    if (!holds) {
        run->outcome->message = check->message;
        return next_if(succeeds(run, check->fault, statement->at));
    }
    return conclude_flow(run, RULE_CHECK, FLOW_NEXT);
}

/* EMIT: an event joins the outcome, once for all runners. It is no part of a configuration.
 *   E[[exp_l]] = v_l, 1 <= l <= t */
OUT_OF_LINE static Flow execute_emit(Run *run, const Stmt *statement) {
    if (!original_push_operands(run, &statement->arguments)) {
        return FLOW_FAILED;
    }
    Fault fault = events_add(&run->outcome->events, statement->event, leading_memory(run),
                             &run->meter, take_operands(run, statement->arguments.count));
    return conclude_flow(run, RULE_EMIT, next_if(succeeds(run, fault, statement->at)));
}

/* SKIP, BREAK and CONTINUE have no premises. */
IN_LINE Flow apply_rule(Run *run, const Stmt *statement) {
    meter_step(&run->meter, statement->weight);
    switch (statement->kind) {
    case STMT_SKIP:
        return conclude_flow(run, RULE_SKIP, FLOW_NEXT);
    case STMT_BLOCK:
        return run->listed ? execute_listed_block(run, statement)
                           : execute_sequence(run, statement);
    case STMT_DECLARE:
        return execute_declaration(run, statement);
    case STMT_EXPRESSION:
        return execute_expression(run, statement->expression);
    case STMT_UNPACK:
        return original_execute_unpack(run, statement);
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
        return execute_check(run, statement);
    case STMT_EMIT:
        return execute_emit(run, statement);
    case STMT_RELAY:
        return original_execute_relay(run, statement);
    }
    __builtin_unreachable();
}

OUT_OF_LINE static Flow execute_observed(Run *run, const Stmt *statement) {
    const Observer *observer = run->observer;
    if (observer->before) {
        observer->before(observer->self, statement);
    }
    Flow flow = apply_rule(run, statement);
    if (observer->after && flow != FLOW_FAILED) {
        observer->after(observer->self, statement);
    }
    return flow;
}

Flow original_execute(Run *run, const Stmt *statement) {
    open_phrase(run->recorder, (Phrase){PHRASE_STATEMENT, .statement = statement});
    Flow flow = run->observer ? execute_observed(run, statement) : apply_rule(run, statement);
    close_phrase(run->recorder, flow != FLOW_FAILED);
    return flow;
}
