/* Where a component's step begins. Its rules are given that component, and nothing else. */
#include "compositional/component.h"

static void step(Running *run, Program *program, const Environment *environment, Scratch *scratch,
                 Transition *transition) {
    (environment->recorder ? component_step_recorded : component_step)(run, program, environment,
                                                                       scratch, transition);
}

void component_step_engine(Engine *engine, const Environment *environment, Scratch *scratch,
                           Transition *transition) {
    Running run;
    run.store = engine->store;
    run.stack = engine->stack;
    run.globals = engine->globals;
    step(&run, &engine->program, environment, scratch, transition);
}

void component_step_global(GlobalComponent *global, const Environment *environment,
                           Scratch *scratch, Transition *transition) {
    Running run;
    run.store = NULL;
    run.stack = global->stack;
    run.globals = global->globals;
    step(&run, &global->program, environment, scratch, transition);
}
