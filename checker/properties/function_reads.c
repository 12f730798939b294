#include "checker/properties/function_reads.h"

#include "lang/base/limits.h"
#include "lang/check/walk.h"

/* For each parameter of a function, the item that every call passes for it, or NULL. */
typedef struct {
    Term *items[MAX_ARITY];
} Passed;

typedef struct {
    FunctionReads reads;
    Passed **passed; /* by Function.index; NULL until a call is seen */
    VEC(const Function *) work;
    const Function *function; /* being walked */
    Term scope;               /* stands for msg.scope among the items */
    const Expr *covered;      /* the next node, if it is the base of a place already noted */
} Survey;

static void narrow(Survey *survey, Scope *scope, Scope needed) {
    if (scope_is_keyed(*scope)) {
        survey->reads.mixed |= scope_is_keyed(needed) && !scope_equal(*scope, needed);
    } else if (scope_is_keyed(needed) || needed.kind == SCOPE_ENGINE) {
        *scope = needed;
    }
}

static void note_owner(Survey *survey, Scope scope) {
    narrow(survey, &survey->reads.runs_in, scope);
    narrow(survey, &survey->reads.owner, scope);
}

static Term **passed_for(const Survey *survey, const Expr *expression) {
    const Locals *parameters = &survey->function->parameters;
    for (size_t i = 0; expression && expression->kind == EXPR_TEMPORARY && i < parameters->count;
         i++) {
        if (parameters->items[i] == expression->temporary) {
            return &survey->passed[survey->function->index]->items[i];
        }
    }
    return NULL;
}

static Term *item_of(Survey *survey, const Expr *expression) {
    while (expression->kind == EXPR_CONVERT &&
           conversion_keeps_value(expression->operand->shape.type, expression->shape.type)) {
        expression = expression->operand;
    }
    if (expression->kind == EXPR_BUILTIN && expression->builtin == BUILTIN_SCOPE) {
        return &survey->scope;
    }
    Term **passed = passed_for(survey, expression);
    return passed ? *passed : NULL;
}

static void note_call(Survey *survey, const Function *function, const Passed *arguments) {
    Passed **known = &survey->passed[function->index];
    bool changed = !*known;
    if (!*known) {
        *known = allocate(1, sizeof **known);
        **known = *arguments;
    }
    for (size_t i = 0; i < function->parameters.count; i++) {
        if ((*known)->items[i] && (*known)->items[i] != arguments->items[i]) {
            (*known)->items[i] = NULL;
            changed = true;
        }
    }
    if (changed) {
        vec_push(&survey->work, function);
    }
}

static const Expr *base_of(const Expr *place) {
    return place->kind == EXPR_MEMBER  ? place->member.base
           : place->kind == EXPR_INDEX ? place->index.base
                                       : NULL;
}

static bool same_read(const FunctionRead *a, const FunctionRead *b) {
    bool same = a->variable == b->variable && a->length == b->length;
    for (unsigned i = 0; same && i < a->length; i++) {
        same = a->steps[i].field == b->steps[i].field && a->steps[i].item == b->steps[i].item &&
               a->steps[i].is_scope == b->steps[i].is_scope;
    }
    return same;
}

static void note_place(Survey *survey, const Expr *place) {
    unsigned depth = 0;
    const Expr *root = place;
    for (; base_of(root); root = base_of(root)) {
        depth++;
    }
    if (root->kind != EXPR_STATE) {
        return;
    }
    FunctionRead read = {.variable = root->state};
    for (; place != root; place = base_of(place)) {
        if (--depth >= LONGEST_READ) {
            continue;
        }
        if (place->kind == EXPR_MEMBER) {
            read.steps[depth].field = place->member.field;
            continue;
        }
        Term *item = item_of(survey, place->index.index);
        read.steps[depth].is_scope = item == &survey->scope;
        read.steps[depth].item = item == &survey->scope ? NULL : item;
        if (!read.length && item) {
            read.length = depth + 1;
        }
    }
    note_owner(survey, read.variable->scope);
    for (size_t i = 0; i < survey->reads.places.count; i++) {
        if (same_read(&survey->reads.places.items[i], &read)) {
            return;
        }
    }
    vec_push(&survey->reads.places, read);
}

static void note_builtin(Survey *survey, Builtin builtin) {
    survey->reads.height |= builtin == BUILTIN_BLOCK_NUMBER || builtin == BUILTIN_TIMESTAMP;
    survey->reads.value |= builtin == BUILTIN_VALUE;
    survey->reads.sender |= builtin == BUILTIN_SENDER;
    if (builtin == BUILTIN_SCOPE) {
        Scope own = survey->function->scope;
        note_owner(survey, scope_is_keyed(own) ? own : (Scope){SCOPE_ADDRESS, 0});
    }
}

static void note_reads(void *self, const Expr *expression) {
    Survey *survey = self;
    bool covered = expression == survey->covered;
    survey->covered = base_of(expression);
    if (expression->kind == EXPR_BUILTIN) {
        note_builtin(survey, expression->builtin);
    } else if (expression->kind == EXPR_CALL) {
        Passed passed = {0};
        for (size_t i = 0; i < expression->call.arguments.count; i++) {
            passed.items[i] = item_of(survey, expression->call.arguments.items[i]);
        }
        note_call(survey, expression->call.function, &passed);
    } else if (!covered) {
        note_place(survey, expression);
    }
}

/* A parameter that is assigned, or a part of which is, need not hold what was passed. */
static void forget_assigned(Survey *survey, const Expr *place) {
    while (place && base_of(place)) {
        place = base_of(place);
    }
    Term **passed = passed_for(survey, place);
    if (passed) {
        *passed = NULL;
    }
}

static void note_assignment(void *self, const Expr *expression) {
    forget_assigned(self, expression->kind == EXPR_ASSIGN   ? expression->assign.place
                          : expression->kind == EXPR_UPDATE ? expression->update.place
                          : expression->kind == EXPR_DELETE ? expression->operand
                                                            : NULL);
}

static void note_unpacking(void *self, const Stmt *statement) {
    for (size_t i = 0; statement->kind == STMT_UNPACK && i < statement->unpack.places.count; i++) {
        forget_assigned(self, statement->unpack.places.items[i]);
    }
}

FunctionReads function_reads(const Contract *contract, const Function *function, Terms arguments) {
    Survey survey = {.passed = allocate(contract->functions.count, sizeof(Passed *))};
    Passed passed = {0};
    for (size_t i = 0; i < arguments.count; i++) {
        /* Text in memory could be changed through another reference to it. */
        bool in_place =
            function->kind == FUNCTION_GETTER || type_is_value(arguments.items[i]->type);
        passed.items[i] = in_place ? term_as_item(arguments.items[i]) : NULL;
    }
    note_call(&survey, function, &passed);
    while (survey.work.count) {
        survey.function = survey.work.items[--survey.work.count];
        narrow(&survey, &survey.reads.runs_in, survey.function->scope);
        walk_tree(&(Visitor){&survey, note_unpacking, note_assignment}, survey.function->body);
        walk_tree(&(Visitor){&survey, note_unpacking, note_reads}, survey.function->body);
    }
    for (size_t i = 0; i < contract->functions.count; i++) {
        free(survey.passed[i]);
    }
    free((void *)survey.passed);
    vec_free(&survey.work);
    return survey.reads;
}
