#include "lang/check/uses.h"

#include "lang/check/expression.h"
#include "lang/check/walk.h"

typedef struct {
    Uses uses;
    const Function *function;
    Stmt *statement; /* whose expressions are being visited */
} Finder;

static void add(Finder *finder, Use use) {
    use.user = finder->function;
    vec_push(&finder->uses.all, use);
}

/* Adds the use once for each root that the reference, or that component of a tuple, may have. */
static void add_for_roots(Finder *finder, Use use, const Expr *reference, size_t component) {
    use.at = reference->at;
    switch (reference->kind) {
    case EXPR_STATE:
        use.root.variable = reference->state;
        add(finder, use);
        break;
    case EXPR_TEMPORARY:
        use.root.pointer = (Pointer){finder->function, reference->temporary};
        add(finder, use);
        break;
    case EXPR_CALL:
        use.root.pointer =
            (Pointer){reference->call.function, reference->call.function->results.items[component]};
        add(finder, use);
        break;
    case EXPR_MEMBER:
        add_for_roots(finder, use, reference->member.base, 0);
        break;
    case EXPR_INDEX:
        add_for_roots(finder, use, reference->index.base, 0);
        break;
    case EXPR_PUSH:
        /* The push is itself a write to the same roots. */
        if (use.kind != USE_WRITE) {
            add_for_roots(finder, use, reference->push.array, 0);
        }
        break;
    case EXPR_ASSIGN:
        add_for_roots(finder, use, reference->assign.place, 0);
        break;
    case EXPR_TUPLE:
        add_for_roots(finder, use, reference->parts.items[component], 0);
        break;
    case EXPR_CONDITIONAL:
        add_for_roots(finder, use, reference->conditional.then, component);
        add_for_roots(finder, use, reference->conditional.otherwise, component);
        break;
    default: /* a pointer that is not yet set */
        break;
    }
}

static void add_write(Finder *finder, const Expr *storage) {
    add_for_roots(finder, (Use){.kind = USE_WRITE}, storage, 0);
}

static void add_binding(Finder *finder, Pointer pointer, const Expr *value, size_t component) {
    if (value && pointer.local->shape.location == LOCATION_STORAGE) {
        add_for_roots(finder, (Use){.kind = USE_POINT, .pointer = pointer}, value, component);
    }
}

static void add_store(Finder *finder, const Expr *place, const Expr *value, size_t component) {
    if (place->kind == EXPR_TEMPORARY) {
        add_binding(finder, (Pointer){finder->function, place->temporary}, value, component);
    } else if (place_is_in_storage(place)) {
        add_write(finder, place);
    }
}

static void add_call(Finder *finder, const Expr *expression) {
    const Function *callee = expression->call.function;
    add(finder, (Use){.kind = USE_CALL, .at = expression->at, .callee = callee});
    for (size_t i = 0; i < callee->parameters.count; i++) {
        add_binding(finder, (Pointer){callee, callee->parameters.items[i]},
                    expression->call.arguments.items[i], 0);
    }
}

static void visit_expression(void *self, const Expr *expression) {
    Finder *finder = self;
    finder->statement->weight++;
    switch (expression->kind) {
    case EXPR_STATE:
        add(finder,
            (Use){.kind = USE_READ, .at = expression->at, .root.variable = expression->state});
        break;
    case EXPR_BUILTIN:
        if (expression->builtin == BUILTIN_SCOPE || expression->builtin == BUILTIN_SENDER) {
            add(finder, (Use){.kind = expression->builtin == BUILTIN_SCOPE ? USE_SCOPE : USE_SENDER,
                              .at = expression->at});
        }
        break;
    case EXPR_CALL:
        add_call(finder, expression);
        break;
    case EXPR_ASSIGN:
        add_store(finder, expression->assign.place, expression->assign.value, 0);
        break;
    case EXPR_UPDATE:
        add_store(finder, expression->update.place, NULL, 0);
        break;
    case EXPR_DELETE:
        add_store(finder, expression->operand, NULL, 0);
        break;
    case EXPR_PUSH:
        add_write(finder, expression->push.array);
        break;
    case EXPR_POP:
        add_write(finder, expression->operand);
        break;
    default:
        break;
    }
}

static void visit_statement(void *self, const Stmt *statement) {
    Finder *finder = self;
    const Function *function = finder->function;
    finder->statement = (Stmt *)statement;
    finder->statement->weight = 1 + (statement == function->body ? function->slot_count : 0);
    switch (statement->kind) {
    case STMT_DECLARE:
        add_binding(finder, (Pointer){function, statement->declare.local}, statement->declare.value,
                    0);
        break;
    case STMT_UNPACK:
        for (size_t i = 0; i < statement->unpack.places.count; i++) {
            if (statement->unpack.places.items[i]) {
                add_store(finder, statement->unpack.places.items[i], statement->unpack.value, i);
            }
        }
        break;
    case STMT_RETURN:
        for (size_t i = 0; i < function->results.count; i++) {
            add_binding(finder, (Pointer){function, function->results.items[i]},
                        statement->expression, i);
        }
        break;
    case STMT_RELAY:
        add(finder, (Use){.kind = USE_RELAY,
                          .at = statement->at,
                          .callee = statement->relay.call.function});
        break;
    default:
        break;
    }
}

Uses find_uses(Compiler *compiler) {
    size_t count = compiler->functions.count;
    Finder finder = {.uses.first = arena_allocate(compiler->arena, count + 1, sizeof(size_t))};
    Visitor visitor = {&finder, visit_statement, visit_expression};
    vec_reserve(&finder.uses.all, 64);
    for (size_t i = 0; i < count; i++) {
        Function *function = compiler->functions.items[i];
        finder.function = function;
        function->nesting = walk_tree(&visitor, function->body);
        finder.uses.first[i + 1] = finder.uses.all.count;
    }
    return finder.uses;
}
