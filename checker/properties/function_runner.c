#include "checker/properties/function_runner.h"

#include "compositional/component.h"

struct FunctionRunner {
    Stack stack;
    Scratch scratch;
    Transition transition;
    uint64_t *fired;
    Arena arena; /* the program */
};

FunctionRunner *function_runner_create(void) {
    FunctionRunner *runner = allocate(1, sizeof *runner);
    runner->fired = allocate(compositional_rule_count(), sizeof(uint64_t));
    return runner;
}

void function_runner_destroy(FunctionRunner *runner) {
    if (runner) {
        stack_free(&runner->stack);
        vec_free(&runner->scratch.operands);
        vec_free(&runner->scratch.types);
        vec_free(&runner->scratch.arguments);
        outcome_free(&runner->transition.outcome);
        arena_free(&runner->arena);
        free(runner->fired);
        free(runner);
    }
}

const Outcome *function_runner_run(FunctionRunner *runner, Environment environment, Store *globals,
                                   Store *own, const Tx *tx) {
    environment.fired = runner->fired;
    arena_reset(&runner->arena);
    Program program = program_of(&runner->arena, &tx, 1);
    GlobalComponent global = {globals, &runner->stack, program};
    Engine engine = {own, &runner->stack, globals, program};
    Mark start = journal_mark(globals->journal);
    if (own) {
        component_step_engine(&engine, &environment, &runner->scratch, &runner->transition);
    } else {
        component_step_global(&global, &environment, &runner->scratch, &runner->transition);
    }
    journal_rollback(globals->journal, start);
    return &runner->transition.outcome;
}
