/* Finds solc's "stack too deep". Without the optimiser it keeps every variable, and every operand
 * that waits for its operator, on the EVM's stack, of which only the top 16 slots can be read.
 * Where this count is unsure it is too low, so what it reports does fail to build. */
#include "checker/lint/effects.h"
#include "lang/check/walk.h"

/* The last two are what solc's ABI decoder and encoder leave of the reach. */
enum { REACH = 16, MOST_DECODED = 11, MOST_ENCODED = 12 };

/* A height counts the slots of the frame: the return address, `_scope`, the parameters and so on.
 */
typedef struct {
    Linter *linter;
    const Function *function;
    size_t *below; /* by Local.slot: the height under it */
    bool has_reported;
} Frame;

enum { BELOW_SCOPE = 1 };

static size_t slots_of(Shape shape) {
    if (shape.type->kind == TYPE_TUPLE) {
        return shape.type->components.count;
    }
    return shape.location == LOCATION_CALLDATA && type_is_dynamic(shape.type) ? 2 : 1;
}

/* A string literal takes no slot until it is converted, and a copy may be made later too. */
static size_t slots_of_value(const Expr *value) {
    return value->kind == EXPR_TEXT ? 0 : slots_of(value->shape);
}

static void reach(Frame *frame, Position at, size_t below, size_t height, const char *name) {
    if (height > below + REACH && !frame->has_reported) {
        frame->has_reported = true;
        lint_report(frame->linter, LINT_REJECTS, at,
                    "solc, as the toolchain runs it, cannot reach %s from here (\"stack too "
                    "deep\"): give '%s' fewer variables, by splitting it or keeping some in a "
                    "struct or an inner block",
                    name ? name : "the result", frame->function->name);
    }
}

static void fit_coder(const Frame *frame, Position at, size_t values, size_t most) {
    if (values > most) {
        lint_report(frame->linter, LINT_REJECTS, at,
                    "solc, as the toolchain runs it, cannot encode or decode more than %zu values "
                    "here (\"stack too deep\"): put some in an array",
                    most);
    }
}

static void measure(Frame *frame, const Expr *expression, size_t height);

/* Each waits on the stack for the later ones. */
static void measure_in_turn(Frame *frame, Exprs operands, size_t height, bool is_reversed) {
    for (size_t i = 0; i < operands.count; i++) {
        const Expr *operand = operands.items[is_reversed ? operands.count - 1 - i : i];
        measure(frame, operand, height);
        height += slots_of_value(operand);
    }
}

static void measure_apart(Frame *frame, Exprs operands, size_t height) {
    for (size_t i = 0; i < operands.count; i++) {
        measure(frame, operands.items[i], height);
    }
}

/* `height` is without the value. A swap reaches one slot further than a copy does. */
static void measure_store(Frame *frame, const Expr *place, size_t height) {
    measure(frame, place, height + (place->kind != EXPR_TEMPORARY));
}

static void measure_update(Frame *frame, const Expr *update, size_t height) {
    TokenKind written = token_from(frame->linter, update->at)->kind;
    bool is_step = written == TOKEN_INCREMENT || written == TOKEN_DECREMENT;
    bool keeps_old = update->update.yields_old && update->update.place->kind == EXPR_TEMPORARY;
    measure(frame, update->update.value, height);
    measure(frame, update->update.place, height + (!is_step || keeps_old));
}

static void measure(Frame *frame, const Expr *expression, size_t height) {
    if (!expression) {
        return;
    }
    const Expr *room[MOST_FIXED_OPERANDS];
    Exprs operands = operands_of(expression, room);
    ExprKind kind = expression->kind;
    bool needs_scope = expression_needs_scope(expression) && scope_is_keyed(frame->function->scope);
    if (needs_scope) {
        reach(frame, expression->at, BELOW_SCOPE, height + (kind != EXPR_BUILTIN), "msg.scope");
    }
    if (kind == EXPR_ENCODE || kind == EXPR_HASH) {
        size_t values = 0;
        for (size_t i = 0; i < operands.count; i++) {
            values += slots_of_value(operands.items[i]);
        }
        fit_coder(frame, expression->at, values, MOST_ENCODED);
    } else if (kind == EXPR_DECODE) {
        fit_coder(frame, expression->at, type_value_count(expression->shape.type), MOST_DECODED);
    }
    if (kind == EXPR_TEMPORARY) {
        const Local *local = expression->temporary;
        reach(frame, expression->at, frame->below[local->slot], height, local->name);
    } else if (kind == EXPR_CALL) {
        measure_in_turn(frame, operands, height + 1 + needs_scope, false);
    } else if (kind == EXPR_ASSIGN) {
        measure(frame, expression->assign.value, height);
        measure_store(frame, expression->assign.place, height);
    } else if (kind == EXPR_UPDATE) {
        measure_update(frame, expression, height);
    } else if (kind == EXPR_LOGICAL || kind == EXPR_CONDITIONAL || kind == EXPR_COMPOSE) {
        measure_apart(frame, operands, height + (kind == EXPR_COMPOSE ? 2 : 0));
    } else {
        measure_in_turn(frame, operands, height, solc_reverses_operands(expression));
    }
}

static size_t place_locals(Frame *frame, Locals locals, size_t height) {
    for (size_t i = 0; i < locals.count; i++) {
        frame->below[locals.items[i]->slot] = height;
        height += slots_of(locals.items[i]->shape);
    }
    return height;
}

static void measure_return(Frame *frame, const Stmt *statement, size_t height) {
    measure(frame, statement->expression, height);
    if (statement->expression && frame->function->results.count) {
        const Local *first = frame->function->results.items[0];
        reach(frame, statement->at, frame->below[first->slot], height, first->name);
    }
}

/* A relay is a call of an address, which waits under the values. */
static void measure_relay(Frame *frame, const Relay *relay, size_t height) {
    measure(frame, relay->target, height + 1);
    measure_in_turn(frame, relay->call.arguments, height + 1 + (relay->target != NULL), false);
}

static void measure_emit(Frame *frame, const Stmt *statement, size_t height) {
    size_t values = 0;
    for (size_t i = 0; i < statement->arguments.count; i++) {
        if (!event_has_index(frame->linter, statement->event, i)) {
            values += slots_of_value(statement->arguments.items[i]);
        }
    }
    fit_coder(frame, statement->at, values, MOST_ENCODED);
    measure_apart(frame, statement->arguments, height);
}

/* Returns the height after it. */
static size_t measure_statement(Frame *frame, const Stmt *statement, size_t height) {
    if (!statement) {
        return height;
    }
    switch (statement->kind) {
    case STMT_SKIP:
    case STMT_BREAK:
    case STMT_CONTINUE:
        break;
    case STMT_BLOCK:
        for (size_t i = 0, inner = height; i < statement->block.count; i++) {
            inner = measure_statement(frame, statement->block.items[i], inner);
        }
        break;
    case STMT_BODY:
        measure_statement(frame, statement->body, height);
        break;
    case STMT_DECLARE:
        height = place_locals(frame, (Locals){&statement->declare.local, 1}, height);
        measure(frame, statement->declare.value, height);
        break;
    case STMT_EXPRESSION:
        measure(frame, statement->expression, height);
        break;
    case STMT_RETURN:
        measure_return(frame, statement, height);
        break;
    case STMT_UNPACK:
        height = place_locals(frame, statement->unpack.declared, height);
        measure(frame, statement->unpack.value, height);
        measure_apart(frame, statement->unpack.places, height);
        break;
    case STMT_IF:
        measure(frame, statement->choice.condition, height);
        measure_statement(frame, statement->choice.then, height);
        measure_statement(frame, statement->choice.otherwise, height);
        break;
    case STMT_LOOP:
        measure(frame, statement->loop.condition, height);
        measure_statement(frame, statement->loop.body, height);
        measure_statement(frame, statement->loop.step, height);
        break;
    case STMT_CHECK:
        measure(frame, statement->check.condition, height);
        measure_apart(frame, statement->check.arguments, height);
        break;
    case STMT_EMIT:
        measure_emit(frame, statement, height);
        break;
    case STMT_RELAY:
        measure_relay(frame, &statement->relay, height);
        break;
    }
    return height;
}

void lint_stack_depth(Linter *linter, const Function *function) {
    if (!linter->effects[function->index].is_compiled) {
        return;
    }
    Frame frame = {linter, function, allocate(function->slot_count + 1, sizeof(size_t)), false};
    size_t arguments =
        place_locals(&frame, function->parameters, 1 + scope_is_keyed(function->scope)) - 1;
    size_t height = place_locals(&frame, function->results, 1 + arguments);
    size_t results = height - 1 - arguments;
    bool is_public = is_public_there(linter, function);
    if ((is_public && (arguments > MOST_DECODED || results > MOST_ENCODED)) ||
        (function->kind != FUNCTION_GETTER && arguments + results > REACH)) {
        lint_report(linter, LINT_REJECTS, function->at,
                    "solc, as the toolchain runs it, cannot build '%s' (\"stack too deep\"): a "
                    "public function takes at most %d values, its scope included, and returns at "
                    "most %d, and any function has at most %d in all; pass some in an array",
                    function->name, MOST_DECODED, MOST_ENCODED, REACH);
    } else if (function->kind != FUNCTION_GETTER) {
        measure_statement(&frame, function->body, height);
    }
    free(frame.below);
}
