#include "checker/derivation/phrase.h"

#include "checker/state/print.h"
#include "lang/store/storage.h"

enum { DEEPEST = 6, MOST_PARTS = 8, LONGEST_TEXT = 40 };

typedef struct {
    const AddressBook *book;
    Text *out;
    unsigned depth;
} Writer;

static const char *const OPERATORS[] = {
    [OP_ADD] = "+",           [OP_SUBTRACT] = "-", [OP_MULTIPLY] = "*",    [OP_DIVIDE] = "/",
    [OP_MODULO] = "%",        [OP_POWER] = "**",   [OP_SHIFT_LEFT] = "<<", [OP_SHIFT_RIGHT] = ">>",
    [OP_BIT_AND] = "&",       [OP_BIT_OR] = "|",   [OP_BIT_XOR] = "^",     [OP_EQUAL] = "==",
    [OP_NOT_EQUAL] = "!=",    [OP_LESS] = "<",     [OP_LESS_EQUAL] = "<=", [OP_GREATER] = ">",
    [OP_GREATER_EQUAL] = ">="};
static const char *const UNARY[] = {[OP_NEGATE] = "-", [OP_BIT_NOT] = "~", [OP_NOT] = "!"};
static const char *const BUILTINS[] = {
    [BUILTIN_SCOPE] = "msg.scope",           [BUILTIN_SENDER] = "msg.sender",
    [BUILTIN_BLOCK_NUMBER] = "block.number", [BUILTIN_SHARD_ORDER] = "block.shardorder",
    [BUILTIN_TIMESTAMP] = "block.timestamp", [BUILTIN_VALUE] = "msg.value"};

const char *phrase_name(const Local *local) {
    return local->name ? local->name : "_";
}

void phrase_declaration(const Local *local, Text *out) {
    type_print(local->shape.type, out);
    text_format(out, " %s", phrase_name(local));
}

void phrase_variable(const Variable *variable, Text *out) {
    type_print(variable->type, out);
    text_add(out, " @");
    scope_print(variable->scope, out);
    text_format(out, " %s", variable->name);
}

void phrase_word(const AddressBook *book, const Pool *pool, Shape shape, Word word, Text *out) {
    if (type_is_value(shape.type)) {
        print_word(book, shape.type, word, out);
    } else if (shape.location != LOCATION_STORAGE) {
        text_format(out, "memory[%llu]", (unsigned long long)word.limb[0]);
    } else if (storage_cell(word) == NO_CELL) {
        text_add(out, "unset");
    } else {
        print_place(book, pool, storage_cell(word), out);
    }
}

static void write_expression(Writer writer, const Expr *expression);

static bool is_infix(const Expr *expression) {
    ExprKind kind = expression->kind;
    return (kind == EXPR_BINARY && expression->binary.operation.op != OP_BYTE_AT) ||
           kind == EXPR_LOGICAL || kind == EXPR_CONDITIONAL || kind == EXPR_ASSIGN ||
           kind == EXPR_UPDATE;
}

static void write_between(Writer writer, const char *before, const Expr *inner, const char *after) {
    text_add(writer.out, before);
    write_expression(writer, inner);
    text_add(writer.out, after);
}

static void write_operand(Writer writer, const Expr *operand, const char *after) {
    write_between(writer, is_infix(operand) ? "(" : "", operand, is_infix(operand) ? ")" : "");
    text_add(writer.out, after);
}

static void write_infix(Writer writer, const Expr *left, const char *sign, const Expr *right) {
    write_operand(writer, left, " ");
    text_format(writer.out, "%s ", sign);
    write_operand(writer, right, "");
}

/* A part may be NULL, as in `(a, , b)`. */
static void write_list(Writer writer, const char *before, Exprs parts, const char *after) {
    text_add(writer.out, before);
    for (size_t i = 0; i < parts.count && i < MOST_PARTS; i++) {
        text_add(writer.out, i ? ", " : "");
        if (parts.items[i]) {
            write_expression(writer, parts.items[i]);
        }
    }
    text_format(writer.out, "%s%s", parts.count > MOST_PARTS ? ", ..." : "", after);
}

static void write_call(Writer writer, const char *name, Exprs arguments) {
    text_add(writer.out, name);
    write_list(writer, "(", arguments, ")");
}

static void write_text(Writer writer, const Expr *literal) {
    Packed shown = literal->text;
    shown.size = shown.size < LONGEST_TEXT ? shown.size : LONGEST_TEXT;
    print_text(literal->shape.type, shown, writer.out);
    text_add(writer.out, shown.size < literal->text.size ? "..." : "");
}

static void write_binary(Writer writer, const Expr *expression) {
    BinaryOp op = expression->binary.operation.op;
    if (op == OP_BYTE_AT) {
        write_operand(writer, expression->binary.left, "");
        write_between(writer, "[", expression->binary.right, "]");
    } else {
        write_infix(writer, expression->binary.left, OPERATORS[op], expression->binary.right);
    }
}

static void write_update(Writer writer, const Update *update) {
    const char *sign = OPERATORS[update->operation.op];
    write_expression(writer, update->place);
    if (update->yields_old) {
        text_format(writer.out, "%s%s", sign, sign);
    } else {
        text_format(writer.out, " %s= ", sign);
        write_expression(writer, update->value);
    }
}

static void write_encoding(Writer writer, const Expr *expression) {
    const Encode *encode = &expression->encode;
    bool is_hash = expression->kind == EXPR_HASH;
    if (is_hash) {
        text_add(writer.out, encode->hash == HASH_SHA256 ? "sha256(" : "keccak256(");
    }
    write_call(writer, encode->encoding.packed ? "abi.encodePacked" : "abi.encode", encode->parts);
    text_add(writer.out, is_hash ? ")" : "");
}

/* The forms that begin with their type. */
static void write_typed(Writer writer, const Expr *expression) {
    const Type *type = expression->shape.type;
    if (expression->kind == EXPR_COMPOSE && type->kind != TYPE_STRUCT) {
        write_list(writer, "[", expression->parts, "]");
        return;
    }
    text_add(writer.out, expression->kind == EXPR_NEW ? "new " : "");
    type_print(type, writer.out);
    if (expression->kind == EXPR_COMPOSE || expression->kind == EXPR_CONCAT) {
        write_call(writer, expression->kind == EXPR_CONCAT ? ".concat" : "", expression->parts);
    } else {
        write_between(writer, "(", expression->operand, ")");
    }
}

static void write_form(Writer writer, const Expr *expression) {
    Text *out = writer.out;
    switch (expression->kind) {
    case EXPR_CONSTANT:
        phrase_word(writer.book, NULL, expression->shape, expression->constant, out);
        break;
    case EXPR_TEXT:
        write_text(writer, expression);
        break;
    case EXPR_TEMPORARY:
        text_add(out, phrase_name(expression->temporary));
        break;
    case EXPR_STATE:
        text_add(out, expression->state->name);
        break;
    case EXPR_MEMBER:
        write_operand(writer, expression->member.base, ".");
        text_add(out,
                 expression->member.base->shape.type->fields.items[expression->member.field].name);
        break;
    case EXPR_INDEX:
        write_operand(writer, expression->index.base, "");
        write_between(writer, "[", expression->index.index, "]");
        break;
    case EXPR_LENGTH:
        write_operand(writer, expression->operand, ".length");
        break;
    case EXPR_BUILTIN:
        text_add(out, BUILTINS[expression->builtin]);
        break;
    case EXPR_UNARY:
        text_add(out, UNARY[expression->unary.op]);
        write_operand(writer, expression->unary.operand, "");
        break;
    case EXPR_BINARY:
        write_binary(writer, expression);
        break;
    case EXPR_MODULAR:
        write_call(writer, expression->modular.op == OP_ADD ? "addmod" : "mulmod",
                   (Exprs){expression->modular.operands, 3});
        break;
    case EXPR_LOGICAL:
        write_infix(writer, expression->logical.left, expression->logical.is_and ? "&&" : "||",
                    expression->logical.right);
        break;
    case EXPR_CONDITIONAL:
        write_operand(writer, expression->conditional.condition, " ? ");
        write_infix(writer, expression->conditional.then, ":", expression->conditional.otherwise);
        break;
    case EXPR_CONVERT:
    case EXPR_COMPOSE:
    case EXPR_CONCAT:
    case EXPR_NEW:
        write_typed(writer, expression);
        break;
    case EXPR_COPY:
        write_between(writer, "copy of ", expression->operand, "");
        break;
    case EXPR_ENCODE:
    case EXPR_HASH:
        write_encoding(writer, expression);
        break;
    case EXPR_DECODE:
        write_between(writer, "abi.decode(", expression->operand, ", ...)");
        break;
    case EXPR_TUPLE:
        write_call(writer, "", expression->parts);
        break;
    case EXPR_CALL:
        write_call(writer, expression->call.function->name, expression->call.arguments);
        break;
    case EXPR_ASSIGN:
        write_expression(writer, expression->assign.place);
        write_between(writer, " := ", expression->assign.value, "");
        break;
    case EXPR_UPDATE:
        write_update(writer, &expression->update);
        break;
    case EXPR_DELETE:
        write_between(writer, "delete ", expression->operand, "");
        break;
    case EXPR_PUSH:
        write_operand(writer, expression->push.array, "");
        write_call(writer, ".push", (Exprs){&expression->push.value, 1});
        break;
    case EXPR_POP:
        write_operand(writer, expression->operand, ".pop()");
        break;
    }
}

static void write_expression(Writer writer, const Expr *expression) {
    if (++writer.depth > DEEPEST) {
        text_add(writer.out, "...");
    } else {
        write_form(writer, expression);
    }
}

void phrase_expression(const AddressBook *book, const Expr *expression, Text *out) {
    write_expression((Writer){book, out, 0}, expression);
}

static void write_loop(Writer writer, const Loop *loop) {
    text_add(writer.out, loop->body_first ? "do {...} while (" : "while (");
    if (loop->condition) {
        write_expression(writer, loop->condition);
    } else {
        text_add(writer.out, "true");
    }
    text_add(writer.out, loop->body_first ? ")" : ") {...}");
}

static void write_check(Writer writer, const Check *check) {
    if (check->condition) {
        write_between(writer, check->fault == FAULT_ASSERT ? "assert(" : "require(",
                      check->condition, check->arguments.count ? ", ...)" : ")");
    } else {
        text_format(writer.out, "revert%s", check->error ? " " : "");
        write_call(writer, check->error ? check->error : "", check->arguments);
    }
}

static void write_relay(Writer writer, const Relay *relay) {
    text_add(writer.out, "relay @ ");
    if (relay->kind == RELAY_TO_KEY) {
        write_operand(writer, relay->target, " ");
    } else {
        text_add(writer.out, relay->kind == RELAY_TO_ENGINES ? "engines " : "global ");
    }
    write_call(writer, relay->call.function->name, relay->call.arguments);
}

void phrase_statement(const AddressBook *book, const Stmt *statement, Text *out) {
    Writer writer = {book, out, 0};
    switch (statement->kind) {
    case STMT_SKIP:
        text_add(out, "skip");
        break;
    case STMT_BLOCK:
    case STMT_BODY:
        text_add(out, statement->kind == STMT_BLOCK && !statement->block.count ? "{}" : "{...}");
        break;
    case STMT_DECLARE:
        phrase_declaration(statement->declare.local, out);
        if (statement->declare.value) {
            write_between(writer, " := ", statement->declare.value, "");
        }
        break;
    case STMT_EXPRESSION:
        write_expression(writer, statement->expression);
        break;
    case STMT_UNPACK:
        write_call(writer, "", statement->unpack.places);
        write_between(writer, " := ", statement->unpack.value, "");
        break;
    case STMT_IF:
        write_between(writer, "if (", statement->choice.condition,
                      statement->choice.otherwise ? ") {...} else {...}" : ") {...}");
        break;
    case STMT_LOOP:
        write_loop(writer, &statement->loop);
        break;
    case STMT_BREAK:
        text_add(out, "break");
        break;
    case STMT_CONTINUE:
        text_add(out, "continue");
        break;
    case STMT_RETURN:
        text_add(out, "return");
        if (statement->expression) {
            write_between(writer, " ", statement->expression, "");
        }
        break;
    case STMT_CHECK:
        write_check(writer, &statement->check);
        break;
    case STMT_EMIT:
        text_add(out, "emit ");
        write_call(writer, statement->event->name, statement->arguments);
        break;
    case STMT_RELAY:
        write_relay(writer, &statement->relay);
        break;
    }
}

void phrase_sequence(const AddressBook *book, const Stmt *block, size_t count, Text *out) {
    phrase_statement(book, block->block.items[0], out);
    if (count > 1) {
        text_add(out, count > 2 ? "; ...; " : "; ");
        phrase_statement(book, block->block.items[count - 1], out);
    }
}
