/* Checks what the language itself provides: msg, tx, block, type(T), push and the like. */
#include <string.h>

#include "lang/base/suggest.h"
#include "lang/check/expression.h"
#include "lang/check/foreign.h"
#include "lang/check/late_reads.h"
#include "lang/check/names.h"
#include "lang/check/nodes.h"
#include "lang/check/types.h"

static bool is_member(const SynExpr *syntax, const char *name) {
    return strcmp(syntax->member.name->text, name) == 0;
}

bool admit_plain_arguments(Compiler *compiler, const SynExpr *call, const char *callee,
                           size_t least, size_t most) {
    size_t count = call->call.arguments.values.count;
    if (call->call.arguments.names) {
        return compiler_fail(compiler, call->at, "%s takes no named arguments", callee);
    }
    if (count >= least && count <= most) {
        return true;
    }
    size_t bound = count < least ? least : most;
    const char *limit = count < least ? "at least " : "at most ";
    return compiler_fail(compiler, call->at, "%s takes %s%zu argument%s, but is given %zu", callee,
                         least == most ? "" : limit, bound, bound == 1 ? "" : "s", count);
}

static const struct {
    const char *object, *member;
    Builtin builtin;
} ENVIRONMENT[] = {
    {"msg", "scope", BUILTIN_SCOPE},
    {"msg", "sender", BUILTIN_SENDER},
    {"msg", "value", BUILTIN_VALUE},
    {"tx", "origin", BUILTIN_SENDER},
    {"block", "number", BUILTIN_BLOCK_NUMBER},
    {"block", "timestamp", BUILTIN_TIMESTAMP},
    {"block", "shardorder", BUILTIN_SHARD_ORDER},
};

/* In a function with no scope, msg.scope is an address; the scope rules see that it is one. */
static const Type *builtin_type(Builtin builtin, Scope scope) {
    switch (builtin) {
    case BUILTIN_SCOPE:
        return scope_is_keyed(scope) ? scope_key_type(scope) : type_address();
    case BUILTIN_SENDER:
        return type_address();
    case BUILTIN_BLOCK_NUMBER:
    case BUILTIN_TIMESTAMP:
    case BUILTIN_VALUE:
        return type_uint(256);
    case BUILTIN_SHARD_ORDER:
        break;
    }
    return type_uint(32);
}

static bool admit_value(Compiler *compiler, Position at) {
    const Context *context = &compiler->context;
    if (context->in_lambda) {
        compiler_warn(compiler, at,
                      "msg.value is always 0 in a relay; capture it, as in uint paid = msg.value");
    }
    return !context->refuses_value ||
           compiler_fail(compiler, at,
                         "'%s' is not payable, so it cannot read msg.value; declare it payable, "
                         "or internal",
                         context->function->name);
}

static Operand read_environment(Compiler *compiler, Position at, Builtin builtin) {
    if (!compiler_needs(compiler, MUTABILITY_VIEW, at, "read msg, tx or block") ||
        (builtin == BUILTIN_VALUE && !admit_value(compiler, at))) {
        return (Operand){0};
    }
    const Type *type = builtin_type(builtin, compiler->context.function->scope);
    Expr *expression = node_expression(compiler, EXPR_BUILTIN, at, value_shape(type));
    expression->builtin = builtin;
    Contract *contract = compiler->contract;
    contract->reads_block_number |= builtin == BUILTIN_BLOCK_NUMBER || builtin == BUILTIN_TIMESTAMP;
    if (builtin == BUILTIN_SHARD_ORDER &&
        (!contract->shard_order || at < contract->shard_order->at)) {
        contract->shard_order = expression;
    }
    return operand_of(expression);
}

static Operand check_environment(Compiler *compiler, const SynExpr *syntax) {
    const char *object = syntax->member.base->name->text;
    const char *member = syntax->member.name->text;
    Suggestion suggestion = suggestion_for(member);
    for (size_t i = 0; i < COUNT_OF(ENVIRONMENT); i++) {
        if (strcmp(ENVIRONMENT[i].object, object) == 0 &&
            is_member(syntax, ENVIRONMENT[i].member)) {
            return read_environment(compiler, syntax->start, ENVIRONMENT[i].builtin);
        }
    }
    for (size_t i = 0; i < COUNT_OF(ENVIRONMENT); i++) {
        if (strcmp(ENVIRONMENT[i].object, object) == 0) {
            suggestion_offer(&suggestion, ENVIRONMENT[i].member);
        }
    }
    const Foreign *foreign =
        foreign_named(arena_format(compiler->arena, "%s.%.80s", object, member));
    if (foreign) {
        return operand_refused(compiler, syntax->start, "%s (%s) is not supported; %s",
                               foreign->name, foreign->feature, foreign->advice);
    }
    return operand_refused(compiler, syntax->start, "%s.%s is not supported%s", object, member,
                           suggestion.best ? suggestion_hint(&suggestion)
                                           : "; pass it as an argument");
}

static Operand check_type_info(Compiler *compiler, const SynExpr *syntax) {
    if (is_member(syntax, "name") && syntax->member.base->type->kind != SYN_TYPE_ELEMENTARY) {
        return operand_refused(compiler, syntax->start,
                               "type(...).name is not supported; write the name as a string");
    }
    const Type *type = resolve_unmeasured_type(compiler, syntax->member.base->type);
    if (!type) {
        return (Operand){0};
    }
    bool is_bound = is_member(syntax, "min") || is_member(syntax, "max");
    if (!is_bound || !(type_is_integer(type) || type->kind == TYPE_ENUM)) {
        Suggestion bound = suggestion_for(is_bound ? "" : syntax->member.name->text);
        suggestion_offer_all(&bound, (const char *const[]){"min", "max"}, 2);
        return operand_refused(
            compiler, syntax->start,
            "type(%s).%s is not supported; there are only min and max, of integers "
            "and enums%s",
            words_for_type(compiler, type), syntax->member.name->text, suggestion_hint(&bound));
    }
    Word bound = is_member(syntax, "min") ? word_min(type) : word_max(type);
    return operand_of(node_constant(compiler, syntax->start, type, bound));
}

bool check_builtin_member(Compiler *compiler, const SynExpr *syntax, Operand *out) {
    const SynExpr *base = syntax->member.base;
    if (base->kind == SYN_TYPE_INFO) {
        *out = check_type_info(compiler, syntax);
    } else if (names_is_builtin(compiler, base, "msg") || names_is_builtin(compiler, base, "tx") ||
               names_is_builtin(compiler, base, "block")) {
        *out = check_environment(compiler, syntax);
    } else if (names_is_builtin(compiler, base, "abi")) {
        *out = refuse_abi_member(compiler, syntax);
    } else {
        return false;
    }
    return true;
}

static Operand check_modular(Compiler *compiler, const SynExpr *syntax, BinaryOp op) {
    if (!admit_plain_arguments(compiler, syntax, syntax->call.callee->name->text, 3, 3)) {
        return (Operand){0};
    }
    const Type *type = type_uint(256);
    Expr *modular = node_expression(compiler, EXPR_MODULAR, syntax->at, value_shape(type));
    modular->modular.op = op;
    Word words[3];
    size_t constants = 0;
    for (size_t i = 0; i < 3; i++) {
        const Expr *operand =
            check_as_value(compiler, syntax->call.arguments.values.items[i], type);
        if (!operand) {
            return (Operand){0};
        }
        modular->modular.operands[i] = operand;
        if (operand->kind == EXPR_CONSTANT) {
            words[constants++] = operand->constant;
        }
    }
    Word folded;
    bool folds = constants == 3 && operate_modular(op, words, &folded) == FAULT_NONE;
    return operand_of(folds ? node_constant(compiler, syntax->at, type, folded) : modular);
}

static const Expr *check_concatenated(Compiler *compiler, const SynExpr *syntax, Shape whole,
                                      LateReads *late_reads) {
    Operand part = check_part_read_late(compiler, syntax, late_reads);
    if (part.kind == OPERAND_VALUE && whole.type->kind == TYPE_BYTES &&
        part.value->shape.type->kind == TYPE_FIXED_BYTES) {
        return part.value;
    }
    return operand_convert(compiler, &part, target_of(whole));
}

static Operand check_concat(Compiler *compiler, const SynExpr *syntax, const Type *type) {
    SynExprs written = syntax->call.arguments.values;
    if (!admit_plain_arguments(compiler, syntax, "concat", 0, MAX_ARITY)) {
        return (Operand){0};
    }
    Expr *joined =
        node_expression(compiler, EXPR_CONCAT, syntax->at, (Shape){type, LOCATION_MEMORY});
    const Expr **parts = arena_allocate(compiler->arena, written.count, sizeof *parts);
    LateReads late_reads = {0};
    for (size_t i = 0; i < written.count; i++) {
        parts[i] = check_concatenated(compiler, written.items[i], joined->shape, &late_reads);
        if (!parts[i]) {
            return (Operand){0};
        }
    }
    joined->parts = (Exprs){parts, written.count};
    return operand_of(joined);
}

static Operand refuse_text_function(Compiler *compiler, const SynExpr *callee) {
    Suggestion name = suggestion_for(callee->member.name->text);
    suggestion_offer(&name, "concat");
    return operand_refused(compiler, callee->at, "%s has no function '%.80s'%s",
                           words_for_type(compiler, callee->member.base->type->elementary),
                           name.written, suggestion_hint(&name));
}

bool check_builtin_call(Compiler *compiler, const SynExpr *syntax, Operand *out) {
    const SynExpr *callee = syntax->call.callee;
    const SynExpr *owner = callee->kind == SYN_MEMBER ? callee->member.base : NULL;
    if (owner && owner->kind == SYN_ELEMENTARY && type_is_text(owner->type->elementary)) {
        *out = is_member(callee, "concat") ? check_concat(compiler, syntax, owner->type->elementary)
                                           : refuse_text_function(compiler, callee);
    } else if (names_is_builtin(compiler, callee, "addmod")) {
        *out = check_modular(compiler, syntax, OP_ADD);
    } else if (names_is_builtin(compiler, callee, "mulmod")) {
        *out = check_modular(compiler, syntax, OP_MULTIPLY);
    } else {
        return check_encoding_call(compiler, syntax, out);
    }
    return true;
}

static Operand check_push(Compiler *compiler, const SynExpr *syntax, const Expr *array) {
    if (!admit_plain_arguments(compiler, syntax, "push", 0, 1)) {
        return (Operand){0};
    }
    Shape element = shape_in(array->shape.type->array.element, LOCATION_STORAGE);
    Expr *push = node_expression(compiler, EXPR_PUSH, syntax->at, element);
    push->push.array = array;
    if (syntax->call.arguments.values.count == 0) {
        return operand_of(push);
    }
    Operand value = check_operand(compiler, syntax->call.arguments.values.items[0]);
    Target target;
    if (value.kind == OPERAND_FAILED || !assignment_target(compiler, push, &target)) {
        return (Operand){0};
    }
    push->shape = value_shape(type_void());
    push->push.value = operand_convert(compiler, &value, target);
    return operand_of(push->push.value ? push : NULL);
}

static bool is_resizable(const Operand *operand) {
    Shape shape = operand_shape(operand);
    return shape.location == LOCATION_STORAGE &&
           (shape.type->kind == TYPE_DYNAMIC_ARRAY || shape.type->kind == TYPE_BYTES);
}

Operand check_method_call(Compiler *compiler, const SynExpr *syntax) {
    const SynExpr *callee = syntax->call.callee;
    bool pushes = is_member(callee, "push");
    bool resizes = pushes || is_member(callee, "pop");
    Operand base = resizes ? check_operand(compiler, callee->member.base) : (Operand){0};
    if (!is_resizable(&base)) {
        Operand member =
            resizes ? check_member_of(compiler, callee, &base) : check_member(compiler, callee);
        return member.kind == OPERAND_FAILED
                   ? member
                   : operand_refused(compiler, callee->at, "'%s' is %s, and cannot be called",
                                     callee->member.name->text,
                                     words_for_operand(compiler, &member));
    }
    if (!compiler_needs(compiler, MUTABILITY_ANY, callee->at, "change the state")) {
        return (Operand){0};
    }
    compiler->effects |= EFFECT_ON_STORAGE;
    if (pushes) {
        return check_push(compiler, syntax, base.value);
    }
    return operand_of(
        admit_plain_arguments(compiler, syntax, "pop", 0, 0)
            ? node_around(compiler, EXPR_POP, syntax->at, value_shape(type_void()), base.value)
            : NULL);
}
