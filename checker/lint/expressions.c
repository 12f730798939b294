/* The rules that need to know what a name or a type is: the `_scope` parameter that the transpiler
 * adds, the simulator's built-in values, and what solc refuses. */
#include <string.h>

#include "checker/lint/effects.h"
#include "lang/check/types.h"
#include "lang/check/walk.h"

typedef struct {
    Linter *linter;
    const Function *function;
} Site;

static void lint_namesake(Linter *linter, const Local *local) {
    if (local->name && names_keyed_variable(name_use_at(linter, local->at))) {
        lint_report(linter, LINT_REJECTS, local->at,
                    "the toolchain takes every '%s' for the state variable of that name: rename "
                    "this one",
                    local->name);
    }
}

static void lint_scope_name(const Site *site, const Local *local, LintKind kind) {
    if (scope_is_keyed(site->function->scope) && local->name &&
        strcmp(local->name, "_scope") == 0) {
        lint_report(site->linter, kind, local->at,
                    "this hides or repeats the parameter _scope, in which the toolchain passes "
                    "msg.scope: rename it");
    }
}

/* `^x` is copied as it is. */
static bool is_bare_capture(const Linter *linter, Position at) {
    const Token *name = token_from(linter, at);
    return name[-1].kind == TOKEN_CARET &&
           (name[-2].kind == TOKEN_OPEN_PAREN || name[-2].kind == TOKEN_COMMA);
}

static size_t count_arguments(const Token *open) {
    const Token *close = token_closing(open);
    size_t count = close > open + 1;
    for (const Token *token = open + 1; token < close; token++) {
        count += token->kind == TOKEN_COMMA;
        if (token->kind == TOKEN_OPEN_PAREN || token->kind == TOKEN_OPEN_BRACKET) {
            token = token_closing(token);
        }
    }
    return count;
}

static void lint_keyed_call(Linter *linter, const Expr *call) {
    const Token *open = token_from(linter, call->at);
    while (open->kind != TOKEN_OPEN_PAREN && !token_is_last(open)) {
        open++;
    }
    if (open[1].kind == TOKEN_OPEN_BRACE || count_arguments(open) <= call->call.arguments.count) {
        lint_report(
            linter, LINT_REJECTS, call->at,
            "the toolchain gives '%s' its scope as a first parameter: pass msg.scope before "
            "the other arguments, by position",
            call->call.function->name);
    }
}

static void lint_builtin(const Site *site, const Expr *expression) {
    static const struct {
        const char *member, *remedy;
    } ZEROS[] = {{"origin", "write msg.sender, and pass it on to relays"},
                 {"number", "keep a counter in a global variable"},
                 {"timestamp", "keep the time in a global variable"},
                 {"value", "pass the amount as an argument"}};
    Linter *linter = site->linter;
    const Function *function = site->function;
    if (expression->builtin == BUILTIN_VALUE && !function->payable &&
        is_public_there(linter, function)) {
        lint_report(linter, LINT_REJECTS, expression->at,
                    "the toolchain makes relayed code public, and solc takes msg.value there only "
                    "if it is payable: pass the amount as an argument");
        return;
    }
    if (expression->builtin == BUILTIN_SHARD_ORDER && function->read_only) {
        lint_report(linter, LINT_REJECTS, expression->at,
                    "the toolchain reads block.shardorder by a call that a view function may not "
                    "make: leave out 'view'");
    }
    const Token *object = token_from(linter, expression->at);
    while (object->kind == TOKEN_OPEN_PAREN) {
        object++;
    }
    for (size_t i = 0; object->kind == TOKEN_IDENTIFIER && i < COUNT_OF(ZEROS); i++) {
        if (object[1].kind == TOKEN_DOT && token_is(object + 2, ZEROS[i].member)) {
            lint_report(linter, LINT_CHANGES, expression->at,
                        "%s.%s is always 0 on the simulator: %s", object->name->text,
                        ZEROS[i].member, ZEROS[i].remedy);
        }
    }
}

static bool is_byte_in_memory(const Expr *place) {
    return place->kind == EXPR_INDEX && place->index.base->shape.type->kind == TYPE_BYTES &&
           place->index.base->shape.location == LOCATION_MEMORY;
}

static bool has_array_of_structs(const Type *type, unsigned *budget) {
    if (*budget == 0) {
        return false;
    }
    --*budget;
    if (type->kind == TYPE_FIXED_ARRAY || type->kind == TYPE_DYNAMIC_ARRAY) {
        return type->array.element->kind == TYPE_STRUCT ||
               has_array_of_structs(type->array.element, budget);
    }
    for (size_t i = 0; type->kind == TYPE_STRUCT && i < type->fields.count; i++) {
        if (has_array_of_structs(type->fields.items[i].type, budget)) {
            return true;
        }
    }
    return false;
}

static size_t count_in_slot(const Type *element) {
    return 32 / ((element->bits + 7) / 8);
}

static size_t slots_for(const Type *element, size_t count) {
    return (count + count_in_slot(element) - 1) / count_in_slot(element);
}

/* To widen the elements of an array in storage, solc copies all that its last slot has room for. */
static bool copy_overruns(const Type *from, const Type *to) {
    while (type_is_array(from) && type_is_array(from->array.element)) {
        from = from->array.element;
        to = to->array.element;
    }
    if (!type_is_array(from) || to->kind != TYPE_FIXED_ARRAY || !type_is_value(to->array.element)) {
        return false;
    }
    const Type *narrow = from->array.element;
    const Type *wide = to->array.element;
    size_t copied = slots_for(narrow, from->array.length) * count_in_slot(narrow);
    return slots_for(wide, copied) > slots_for(wide, to->array.length);
}

static void lint_copy_to_storage(const Site *site, Position at, Shape from, const Type *to) {
    enum { MOST_TYPES = 10000 }; /* nested structs can stand for any number */
    const Type *type = from.type;
    if (!site->linter->effects[site->function->index].is_compiled) {
        return;
    }
    if (from.location == LOCATION_MEMORY && has_array_of_structs(type, &(unsigned){MOST_TYPES})) {
        lint_report(
            site->linter, LINT_REJECTS, at,
            "solc, as the toolchain runs it, cannot copy an array of structs from memory to "
            "storage: push the elements one by one");
    } else if (from.location == LOCATION_CALLDATA && type_is_sequence(type) &&
               type_is_dynamic(type->array.element)) {
        lint_report(site->linter, LINT_REJECTS, at,
                    "solc, as the toolchain runs it, cannot copy nested arrays from calldata to "
                    "storage: make the parameter memory");
    } else if (from.location == LOCATION_STORAGE && copy_overruns(type, to)) {
        lint_report(
            site->linter, LINT_CHANGES, at,
            "solc, as the toolchain runs it, also clears what lies after this array when it "
            "widens the elements: copy them one by one");
    }
}

static bool is_storage_aggregate(const Expr *place) {
    return place->shape.location == LOCATION_STORAGE && place->kind != EXPR_TEMPORARY;
}

/* solc knows the value only of a divisor that is made of literals. */
static void lint_divisor(Linter *linter, const Expr *division) {
    const Expr *divisor = division->binary.right;
    BinaryOp op = division->binary.operation.op;
    if ((op != OP_DIVIDE && op != OP_MODULO) || divisor->kind != EXPR_CONSTANT ||
        !word_is_zero(divisor->constant)) {
        return;
    }
    const Token *first = token_from(linter, division->at) + 1;
    const Token *last = first->kind == TOKEN_OPEN_PAREN ? token_closing(first) : first;
    for (const Token *token = first; token <= last; token++) {
        if (token_is_word(token->kind)) {
            return;
        }
    }
    lint_report(linter, LINT_REJECTS, division->at,
                "solc refuses a division by a constant zero: write revert() if that is meant");
}

static void visit_expression(void *self, const Expr *expression) {
    const Site *site = self;
    Linter *linter = site->linter;
    if (expression_needs_scope(expression) && !scope_is_keyed(site->function->scope)) {
        lint_report(linter, LINT_REJECTS, expression->at,
                    "the toolchain passes no address or key to '%s', which names no scope: give it "
                    "one, such as @address, and pass msg.scope to it",
                    site->function->name);
    } else if (expression->kind == EXPR_CALL && scope_is_keyed(expression->call.function->scope)) {
        lint_keyed_call(linter, expression);
    } else if (expression->kind == EXPR_TEMPORARY &&
               names_keyed_variable(name_use_at(linter, expression->at)) &&
               !is_bare_capture(linter, expression->at)) {
        lint_namesake(linter, expression->temporary);
    } else if (expression->kind == EXPR_BUILTIN) {
        lint_builtin(site, expression);
    } else if (expression->kind == EXPR_DELETE && is_byte_in_memory(expression->operand)) {
        lint_report(linter, LINT_CHANGES, expression->at,
                    "solc, as the toolchain runs it, also clears the 31 bytes after this one: "
                    "assign 0 to it");
    } else if (expression->kind == EXPR_BINARY) {
        lint_divisor(linter, expression);
    } else if (expression->kind == EXPR_ASSIGN && is_storage_aggregate(expression->assign.place)) {
        lint_copy_to_storage(site, expression->at, expression->assign.value->shape,
                             expression->assign.place->shape.type);
    } else if (expression->kind == EXPR_PUSH && expression->push.value) {
        lint_copy_to_storage(site, expression->at, expression->push.value->shape,
                             expression->push.array->shape.type->array.element);
    }
}

static void visit_statement(void *self, const Stmt *statement) {
    const Site *site = self;
    if (statement->kind == STMT_DECLARE) {
        lint_namesake(site->linter, statement->declare.local);
        lint_scope_name(site, statement->declare.local, LINT_CHANGES);
    }
    for (size_t i = 0; statement->kind == STMT_UNPACK && i < statement->unpack.places.count; i++) {
        const Expr *place = statement->unpack.places.items[i];
        if (place && is_storage_aggregate(place)) {
            lint_copy_to_storage(site, place->at,
                                 statement->unpack.value->shape.type->components.items[i],
                                 place->shape.type);
        }
    }
}

void lint_expressions(Linter *linter, const Function *function) {
    if (function->kind == FUNCTION_GETTER) {
        return;
    }
    Site site = {linter, function};
    for (size_t i = 0; i < function->parameters.count; i++) {
        lint_scope_name(&site, function->parameters.items[i], LINT_REJECTS);
    }
    for (size_t i = 0; i < function->results.count; i++) {
        lint_scope_name(&site, function->results.items[i], LINT_REJECTS);
    }
    walk_tree(&(Visitor){&site, visit_statement, visit_expression}, function->body);
}
