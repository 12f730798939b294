/* Counts each variable's mentions, and those that an increment accounts for. */
#include "checker/explore/increments.h"

#include "lang/check/walk.h"

typedef struct {
    size_t *mentions, *explained; /* by Variable.index */
    bool *listed;                 /* by Function.index */
    VEC(const Function *) functions;
} Survey;

/* NULL unless the way to the place reads nothing of its variable, as a dynamic array's would. */
static const Variable *variable_of(const Expr *place) {
    if (place->kind == EXPR_MEMBER) {
        return variable_of(place->member.base);
    }
    if (place->kind == EXPR_INDEX) {
        return type_is_dynamic(place->index.base->shape.type) ? NULL
                                                              : variable_of(place->index.base);
    }
    return place->kind == EXPR_STATE ? place->state : NULL;
}

static bool is_variable(const Expr *expression, const Variable *variable) {
    return expression->kind == EXPR_STATE && expression->state == variable;
}

/* Only as a statement, where the value that it yields is dropped. */
static void visit_statement(void *self, const Stmt *statement) {
    Survey *survey = self;
    const Expr *whole = statement->kind == STMT_EXPRESSION ? statement->expression : NULL;
    if (whole && whole->kind == EXPR_UPDATE && whole->update.operation.op == OP_ADD &&
        variable_of(whole->update.place)) {
        survey->explained[variable_of(whole->update.place)->index]++;
    } else if (whole && whole->kind == EXPR_ASSIGN && whole->assign.place->kind == EXPR_STATE) {
        const Variable *variable = whole->assign.place->state;
        const Expr *sum = whole->assign.value;
        /* Between the read and the write, a call could add to it too. */
        bool adds = sum->kind == EXPR_BINARY && sum->binary.operation.op == OP_ADD &&
                    (is_variable(sum->binary.right, variable) ||
                     (is_variable(sum->binary.left, variable) &&
                      (sum->binary.right->kind == EXPR_CONSTANT ||
                       sum->binary.right->kind == EXPR_TEMPORARY)));
        survey->explained[variable->index] += adds ? 2 : 0;
    }
}

static void list_function(Survey *survey, const Function *function) {
    if (!survey->listed[function->index]) {
        survey->listed[function->index] = true;
        vec_push(&survey->functions, function);
    }
}

static void visit_expression(void *self, const Expr *expression) {
    Survey *survey = self;
    if (expression->kind == EXPR_STATE) {
        survey->mentions[expression->state->index]++;
    } else if (expression->kind == EXPR_CALL) {
        list_function(survey, expression->call.function);
    }
}

bool *variables_only_added_to(const Contract *contract, const Function *function) {
    size_t count = contract->variables.count;
    Survey survey = {.mentions = allocate(count, sizeof(size_t)),
                     .explained = allocate(count, sizeof(size_t)),
                     .listed = allocate(contract->functions.count, sizeof(bool))};
    list_function(&survey, function);
    for (size_t i = 0; i < survey.functions.count; i++) {
        walk_tree(&(Visitor){&survey, visit_statement, visit_expression},
                  survey.functions.items[i]->body);
    }
    bool *only = allocate(count, sizeof *only);
    for (size_t i = 0; i < count; i++) {
        only[i] = survey.mentions[i] > 0 && survey.mentions[i] == survey.explained[i];
    }
    free(survey.mentions);
    free(survey.explained);
    free(survey.listed);
    vec_free(&survey.functions);
    return only;
}
