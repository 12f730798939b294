#include "checker/lint/effects.h"

#include "lang/check/walk.h"

static void skip_statement(void *self, const Stmt *statement) {
    (void)self;
    (void)statement;
}

void walk_expressions(const Stmt *root, void (*visit)(void *self, const Expr *), void *self) {
    walk_tree(&(Visitor){self, skip_statement, visit}, root);
}

/* Both of these return whether anything is new. */
static bool add_places(Places *into, const Places *more) {
    bool grew = (more->temporaries & ~into->temporaries) || (more->memory && !into->memory);
    for (size_t i = 0; i < COUNT_OF(into->variables); i++) {
        grew |= (more->variables[i] & ~into->variables[i]) != 0;
        into->variables[i] |= more->variables[i];
    }
    into->temporaries |= more->temporaries;
    into->memory |= more->memory;
    return grew;
}

bool effects_add(Effects *into, const Effects *more) {
    bool grew = more->relays > into->relays || more->reverts > into->reverts ||
                more->reads_sender > into->reads_sender;
    into->relays |= more->relays;
    into->reverts |= more->reverts;
    into->reads_sender |= more->reads_sender;
    grew |= add_places(&into->reads, &more->reads);
    grew |= add_places(&into->writes, &more->writes);
    return grew;
}

static bool places_meet(const Places *a, const Places *b) {
    bool meet = (a->temporaries & b->temporaries) || (a->memory && b->memory);
    for (size_t i = 0; i < COUNT_OF(a->variables); i++) {
        meet |= (a->variables[i] & b->variables[i]) != 0;
    }
    return meet;
}

bool effects_interfere(const Effects *a, const Effects *b) {
    return places_meet(&a->writes, &b->reads) || places_meet(&a->reads, &b->writes);
}

static const Places ALL_VARIABLES = {.variables = {UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX}};

bool effects_write_state(const Effects *effects) {
    return places_meet(&effects->writes, &ALL_VARIABLES);
}

/* Where a place lies. A storage pointer may lead to any variable. */
static Places places_of(const Expr *place) {
    Places places = {0};
    if (place->kind == EXPR_TEMPORARY) {
        places.temporaries = (uint64_t)1 << place->temporary->slot % 64;
        return places;
    }
    const Expr *root = place;
    while (root->kind == EXPR_MEMBER || root->kind == EXPR_INDEX) {
        root = root->kind == EXPR_MEMBER ? root->member.base : root->index.base;
        if (root->shape.location != LOCATION_STORAGE) {
            return (Places){.memory = true};
        }
    }
    if (root->kind != EXPR_STATE) {
        return ALL_VARIABLES;
    }
    unsigned bit = root->state->index % (64 * COUNT_OF(places.variables));
    places.variables[bit / 64] = (uint64_t)1 << bit % 64;
    return places;
}

static Places places_of_array(const Expr *array) {
    return array->kind == EXPR_TEMPORARY ? ALL_VARIABLES : places_of(array);
}

static bool may_revert(const Operation *operation, const Expr *right) {
    if (operation->op == OP_DIVIDE || operation->op == OP_MODULO || operation->op == OP_BYTE_AT) {
        return right->kind != EXPR_CONSTANT;
    }
    return operation->checked && operation->op <= OP_POWER;
}

/* A caller sees none of a function's temporaries, and its memory only through a parameter. */
static Effects seen_by_caller(const Effects *effects, const Function *function) {
    bool shares_memory = false;
    for (size_t i = 0; i < function->parameters.count; i++) {
        shares_memory |= function->parameters.items[i]->shape.location == LOCATION_MEMORY;
    }
    Effects seen = *effects;
    seen.reads.temporaries = seen.writes.temporaries = 0;
    seen.reads.memory &= shares_memory;
    seen.writes.memory &= shares_memory;
    return seen;
}

static Effects own_effects(const Expr *expression) {
    Effects effects = {0};
    ExprKind kind = expression->kind;
    if (kind == EXPR_TEMPORARY || kind == EXPR_STATE || kind == EXPR_MEMBER) {
        effects.reads = places_of(expression);
    } else if (kind == EXPR_INDEX) {
        const Type *whole = expression->index.base->shape.type;
        effects.reads = places_of(expression);
        effects.reverts =
            type_is_dynamic(whole) ||
            (whole->kind == TYPE_FIXED_ARRAY && expression->index.index->kind != EXPR_CONSTANT);
    } else if (kind == EXPR_ASSIGN || kind == EXPR_DELETE) {
        effects.writes =
            places_of(kind == EXPR_ASSIGN ? expression->assign.place : expression->operand);
    } else if (kind == EXPR_UPDATE) {
        effects.writes = places_of(expression->update.place);
        effects.reverts = may_revert(&expression->update.operation, expression->update.value);
    } else if (kind == EXPR_PUSH || kind == EXPR_POP) {
        effects.writes =
            places_of_array(kind == EXPR_PUSH ? expression->push.array : expression->operand);
        effects.reverts = kind == EXPR_POP;
    } else if (kind == EXPR_BINARY) {
        effects.reverts = may_revert(&expression->binary.operation, expression->binary.right);
    } else {
        effects.reverts = kind == EXPR_DECODE ||
                          (kind == EXPR_CONVERT && expression->shape.type->kind == TYPE_ENUM);
        effects.reads_sender = kind == EXPR_BUILTIN && expression->builtin == BUILTIN_SENDER;
    }
    return effects;
}

Effects effects_of_expression(const Linter *linter, const Expr *expression) {
    if (expression->kind != EXPR_CALL) {
        return own_effects(expression);
    }
    const Function *callee = expression->call.function;
    return seen_by_caller(&linter->effects[callee->index], callee);
}

bool expression_needs_scope(const Expr *expression) {
    return (expression->kind == EXPR_STATE && scope_is_keyed(expression->state->scope)) ||
           (expression->kind == EXPR_CALL && scope_is_keyed(expression->call.function->scope)) ||
           (expression->kind == EXPR_BUILTIN && expression->builtin == BUILTIN_SCOPE);
}

typedef VEC(unsigned) Indices;

typedef struct {
    Effects *effects;
    Indices *callers, *callees; /* by function */
    unsigned function;
} Survey;

static void survey_statement(void *self, const Stmt *statement) {
    const Survey *survey = self;
    Effects *effects = &survey->effects[survey->function];
    effects->relays |= statement->kind == STMT_RELAY;
    effects->reverts |= statement->kind == STMT_CHECK;
    for (size_t i = 0; statement->kind == STMT_UNPACK && i < statement->unpack.places.count; i++) {
        if (statement->unpack.places.items[i]) {
            Places written = places_of(statement->unpack.places.items[i]);
            add_places(&effects->writes, &written);
        }
    }
}

static void survey_expression(void *self, const Expr *expression) {
    const Survey *survey = self;
    Effects own = own_effects(expression);
    effects_add(&survey->effects[survey->function], &own);
    survey->effects[survey->function].needs_scope |= expression_needs_scope(expression);
    if (expression->kind == EXPR_CALL) {
        vec_push(&survey->callers[expression->call.function->index], survey->function);
        vec_push(&survey->callees[survey->function], expression->call.function->index);
    }
}

/* Effects pass to callers, and being compiled to callees, until nothing is new. */
static void propagate(const Contract *contract, const Survey *survey) {
    Indices waiting = {0};
    for (unsigned i = 0; i < contract->functions.count; i++) {
        vec_push(&waiting, i);
    }
    while (waiting.count) {
        unsigned index = waiting.items[--waiting.count];
        Effects seen = seen_by_caller(&survey->effects[index], contract->functions.items[index]);
        for (size_t i = 0; i < survey->callers[index].count; i++) {
            unsigned caller = survey->callers[index].items[i];
            if (effects_add(&survey->effects[caller], &seen)) {
                vec_push(&waiting, caller);
            }
        }
        for (size_t i = 0; seen.is_compiled && i < survey->callees[index].count; i++) {
            unsigned callee = survey->callees[index].items[i];
            if (!survey->effects[callee].is_compiled) {
                survey->effects[callee].is_compiled = true;
                vec_push(&waiting, callee);
            }
        }
    }
    vec_free(&waiting);
}

Effects *effects_of_functions(const Linter *linter) {
    size_t count = linter->contract->functions.count;
    Indices *edges = arena_allocate(linter->arena, 2 * count, sizeof *edges);
    Survey survey = {arena_allocate(linter->arena, count, sizeof(Effects)), edges, edges + count,
                     0};
    for (; survey.function < count; survey.function++) {
        const Function *function = linter->contract->functions.items[survey.function];
        survey.effects[survey.function].is_compiled =
            is_public_there(linter, function) &&
            (function->kind != FUNCTION_LAMBDA || !is_left_out(linter, function->at));
        walk_tree(&(Visitor){&survey, survey_statement, survey_expression}, function->body);
    }
    propagate(linter->contract, &survey);
    for (size_t i = 0; i < 2 * count; i++) {
        vec_free(&edges[i]);
    }
    return survey.effects;
}
