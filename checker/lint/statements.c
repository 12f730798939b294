/* The rules for how statements and expressions are written. The walk also notes the types of names
 * as the transpiler does, for the lambdas. */
#include <string.h>

#include "checker/lint/linter.h"

typedef struct {
    NameUse *name;
    NotedLocal before;
} Hidden;

typedef struct {
    Linter *linter;
    VEC(Hidden) hidden; /* by the variables of the blocks that are open, innermost last */
    Visible visible;
} Walk;

static void lint_all(Linter *linter, SynExprs expressions) {
    for (size_t i = 0; i < expressions.count; i++) {
        lint_expression(linter, expressions.items[i]);
    }
}

static void lint_arguments(Linter *linter, SynArguments arguments) {
    for (size_t i = 0; arguments.names && i < arguments.values.count; i++) {
        Identifier name = arguments.names[i];
        if (names_keyed_variable(&linter->names[name.name->id])) {
            lint_report(linter, LINT_REJECTS, name.at,
                        "the toolchain takes this '%s' for the state variable of that name: give "
                        "the arguments by position",
                        name.name->text);
        }
    }
    lint_all(linter, arguments.values);
}

/* To the transpiler it is an expression, in which only a name may have `[]` after it. */
static void lint_decoded_type(Linter *linter, const SynType *type) {
    lint_type(linter, type);
    for (const SynType *part = type; part->kind == SYN_TYPE_ARRAY; part = part->array.element) {
        if (!part->array.length && part->array.element->kind == SYN_TYPE_ARRAY) {
            lint_unparsed(linter, type->at,
                          "the toolchain takes no dynamic array of arrays in abi.decode: make the "
                          "inner array a struct's field");
        }
    }
}

/* By its text, since the checked tree has only the value of a constant's hash. */
static void lint_callee(Linter *linter, const SynExpr *callee) {
    if (callee->kind == SYN_NAME && strcmp(callee->name->text, "sha256") == 0 &&
        !linter->names[callee->name->id].first) {
        lint_report(linter, LINT_CHANGES, callee->at,
                    "sha256 reverts on the simulator, which lacks the contract that computes it: "
                    "use keccak256");
    }
}

static void lint_qualified(Linter *linter, const SynExpr *member) {
    const SynExpr *base = member->member.base;
    const Name *name = member->member.name;
    if (base->kind == SYN_NAME && strcmp(base->name->text, linter->contract->name) == 0 &&
        names_keyed_variable(&linter->names[name->id])) {
        lint_report(linter, LINT_REJECTS, base->at,
                    "on the toolchain this is the mapping that holds every owner's '%s': leave out "
                    "'%s.'",
                    name->text, base->name->text);
    }
}

void lint_expression(Linter *linter, const SynExpr *expression) {
    if (!expression) {
        return;
    }
    switch (expression->kind) {
    case SYN_NUMBER:
    case SYN_BOOL:
    case SYN_TEXT:
    case SYN_NAME:
    case SYN_ELEMENTARY:
    case SYN_TYPE_INFO:
        break;
    case SYN_NEW:
        lint_type(linter, expression->type);
        break;
    case SYN_TYPES:
        for (size_t i = 0; i < expression->types.count; i++) {
            lint_decoded_type(linter, expression->types.items[i]);
        }
        break;
    case SYN_MEMBER:
        lint_qualified(linter, expression);
        lint_expression(linter, expression->member.base);
        break;
    case SYN_INDEX:
        lint_expression(linter, expression->index.base);
        lint_expression(linter, expression->index.index);
        break;
    case SYN_CALL:
        lint_callee(linter, expression->call.callee);
        lint_expression(linter, expression->call.callee);
        lint_arguments(linter, expression->call.arguments);
        break;
    case SYN_UNARY:
        lint_expression(linter, expression->unary.operand);
        break;
    case SYN_BINARY:
    case SYN_ASSIGN:
        lint_expression(linter, expression->binary.left);
        lint_expression(linter, expression->binary.right);
        break;
    case SYN_CONDITIONAL:
        lint_expression(linter, expression->conditional.condition);
        lint_expression(linter, expression->conditional.then);
        lint_expression(linter, expression->conditional.otherwise);
        break;
    case SYN_TUPLE:
    case SYN_ARRAY:
        lint_all(linter, expression->parts);
        break;
    }
}

static void walk_statement(Walk *walk, const SynStmt *statement);

/* A `for` shares one list of names with its body, so `start` is walked inside the block. */
static void walk_block(Walk *walk, const SynStmt *start, const SynStmt *body) {
    const SynStmt *outer = walk->visible.block;
    size_t hidden = walk->hidden.count;
    walk->visible.block = body;
    walk_statement(walk, start);
    if (body->kind == SYN_BLOCK || body->kind == SYN_UNCHECKED) {
        for (size_t i = 0; i < body->block.count; i++) {
            walk_statement(walk, body->block.items[i]);
        }
    } else {
        walk_statement(walk, body);
    }
    while (walk->hidden.count > hidden) {
        Hidden last = walk->hidden.items[--walk->hidden.count];
        last.name->local = last.before;
    }
    walk->visible.block = outer;
}

static void need_braces(Linter *linter, const SynStmt *body, const char *keyword) {
    if (body->kind != SYN_BLOCK) {
        lint_unparsed(linter, body->at,
                      "the toolchain needs braces around the body of '%s': write { ... }", keyword);
    }
}

static void walk_if(Walk *walk, const SynStmt *statement) {
    Linter *linter = walk->linter;
    const Token *after = token_closing(token_from(linter, statement->at) + 1) + 1;
    const SynStmt *otherwise = statement->choice.otherwise;
    if (after->at < statement->choice.then->at && token_is(after, "then")) {
        lint_unparsed(linter, after->at, "the toolchain does not know 'then': leave it out");
    }
    need_braces(linter, statement->choice.then, "if");
    if (otherwise && otherwise->kind != SYN_IF) {
        need_braces(linter, otherwise, "else");
    }
    lint_expression(linter, statement->choice.condition);
    walk_statement(walk, statement->choice.then);
    walk_statement(walk, otherwise);
}

static void walk_loop(Walk *walk, const SynStmt *statement) {
    Linter *linter = walk->linter;
    lint_expression(linter, statement->loop.condition);
    if (token_from(linter, statement->at)->kind != TOKEN_FOR) {
        walk_statement(walk, statement->loop.body);
        return;
    }
    if (!statement->loop.start) {
        lint_report(linter, LINT_REJECTS, statement->at,
                    "the toolchain crashes on a 'for' with nothing before its first ';': write a "
                    "'while'");
    }
    need_braces(linter, statement->loop.body, "for");
    lint_expression(linter, statement->loop.step ? statement->loop.step->expression : NULL);
    walk_block(walk, statement->loop.start, statement->loop.body);
}

static void walk_declaration(Walk *walk, const SynStmt *statement) {
    Linter *linter = walk->linter;
    SynVariables variables = statement->declare.variables;
    if (variables.count > 1) {
        lint_report(linter, LINT_REJECTS, statement->at,
                    "the toolchain drops the parentheses of a tuple declaration: declare the "
                    "variables first, and then write (a, b) = ...");
    }
    for (size_t i = 0; i < variables.count; i++) {
        const SynVariable *variable = &variables.items[i];
        lint_type(linter, variable->type);
        if (variable->type && linter->relays.count) {
            NameUse *name = &linter->names[variable->id.name->id];
            vec_push(&walk->hidden, (Hidden){name, name->local});
            name->local =
                (NotedLocal){type_as_written(linter, variable->type), walk->visible.block};
        }
    }
    lint_expression(linter, statement->declare.value);
}

static void walk_relay(Walk *walk, const SynStmt *statement) {
    Linter *linter = walk->linter;
    const SynRelay *relay = statement->relay;
    lint_expression(linter, relay->target);
    lint_relay(linter, statement);
    if (!relay->body) {
        lint_all(linter, relay->call.arguments.values);
        return;
    }
    for (size_t i = 0; i < relay->captures.count; i++) {
        lint_expression(linter, relay->captures.items[i].value);
    }
    TypedNames outer = walk->visible.parameters;
    walk->visible.parameters = lint_lambda(linter, statement, &walk->visible);
    walk_block(walk, NULL, relay->body);
    walk->visible.parameters = outer;
}

static void lint_expression_statement(Linter *linter, const SynExpr *expression) {
    if (token_from(linter, expression->end)->kind != TOKEN_SEMICOLON) {
        lint_unparsed(linter, expression->end - 1, "the toolchain needs a ';' after this call");
    }
    lint_expression(linter, expression);
}

static void walk_statement(Walk *walk, const SynStmt *statement) {
    Linter *linter = walk->linter;
    if (!statement) {
        return;
    }
    switch (statement->kind) {
    case SYN_SKIP:
        if (token_from(linter, statement->at)[1].kind != TOKEN_SEMICOLON ||
            !is_left_out(linter, statement->at)) {
            lint_unparsed(linter, statement->at,
                          "the toolchain does not know 'skip': leave it out");
        }
        break;
    case SYN_BLOCK:
    case SYN_UNCHECKED:
        walk_block(walk, NULL, statement);
        break;
    case SYN_DECLARE:
        walk_declaration(walk, statement);
        break;
    case SYN_EXPRESSION:
        lint_expression_statement(linter, statement->expression);
        break;
    case SYN_IF:
        walk_if(walk, statement);
        break;
    case SYN_LOOP:
        walk_loop(walk, statement);
        break;
    case SYN_RETURN:
        lint_expression(linter, statement->expression);
        break;
    case SYN_REVERT:
        lint_unparsed(linter, statement->at,
                      "the toolchain does not know custom errors: write revert(\"reason\")");
        break;
    case SYN_EMIT:
        lint_arguments(linter, statement->use->arguments);
        break;
    case SYN_RELAY:
        walk_relay(walk, statement);
        break;
    case SYN_BREAK:
    case SYN_CONTINUE:
    case SYN_PLACEHOLDER:
        break;
    }
}

void lint_body(Linter *linter, const SynDeclaration *declaration) {
    SynVariables written = declaration->callable.parameters;
    TypedName *parameters = arena_allocate(linter->arena, written.count, sizeof *parameters);
    for (size_t i = 0; i < written.count; i++) {
        parameters[i] =
            (TypedName){written.items[i].id.name,
                        with_uint_widened(type_as_written(linter, written.items[i].type))};
    }
    Walk walk = {linter, .visible = {NULL, {parameters, written.count}, declaration->id.at}};
    walk_statement(&walk, declaration->callable.body);
    vec_free(&walk.hidden);
}
