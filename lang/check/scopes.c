/* A function with no scope is checked once for each scope that it can be called in. */
#include "lang/check/scopes.h"

/* A function, running in a scope. */
typedef struct Run {
    const Function *function;
    Scope scope;
    const Function *origin; /* whose scope this is; NULL for a transaction with no scope */
    struct Run *next;
} Run;

typedef struct Caller {
    const Function *function;
    struct Caller *next;
} Caller;

typedef struct {
    uint64_t scopes; /* a bit for each scope that it is known to run in */
    bool is_relayed, is_local_only;
    Caller *callers;
} Facts;

typedef struct {
    Compiler *compiler;
    Uses uses;
    Facts *facts; /* by Function.index */
    Run *work;
} Scopes;

static const Scope GLOBAL_SCOPE = {SCOPE_GLOBAL, 0};

static uint64_t bit_of(Scope scope) {
    return (uint64_t)1 << (scope.kind + scope.key_bits / 8);
}

static const Use *first_use(const Scopes *scopes, const Function *function) {
    return scopes->uses.all.items + scopes->uses.first[function->index];
}

static const Use *end_of_uses(const Scopes *scopes, const Function *function) {
    return scopes->uses.all.items + scopes->uses.first[function->index + 1];
}

/* What a scope may write and call. It may also read what is global. */
static bool owns(Scope scope, Scope other) {
    return scope_equal(scope, other) || (scope_is_keyed(scope) && other.kind == SCOPE_ENGINE);
}

static bool allows(Scope scope, const Use *use) {
    const Variable *variable = use->root.variable;
    switch (use->kind) {
    case USE_READ:
        return variable->scope.kind == SCOPE_GLOBAL || owns(scope, variable->scope);
    case USE_WRITE:
        return !variable || owns(scope, variable->scope);
    case USE_CALL:
        return use->callee->scope.kind == SCOPE_CALLER || owns(scope, use->callee->scope);
    case USE_SCOPE:
        return use->user->scope.kind == SCOPE_CALLER ? scope.kind == SCOPE_ADDRESS
                                                     : scope_is_keyed(scope);
    case USE_POINT:
    case USE_RELAY:
    case USE_SENDER:
        break;
    }
    return true;
}

static const char *words_for_run(Compiler *compiler, const Run *run) {
    const char *name = run->function->name;
    const char *scope = words_for_scope(compiler, run->scope);
    if (run->function->kind == FUNCTION_LAMBDA) {
        return arena_format(compiler->arena, "this relay's body runs in the scope %s", scope);
    }
    if (run->origin == run->function) {
        return arena_format(compiler->arena, "'%.200s' runs in the scope %s", name, scope);
    }
    if (run->origin) {
        return arena_format(compiler->arena,
                            "'%.200s' has no scope and, called from '%.200s', runs in %s", name,
                            run->origin->name, scope);
    }
    return arena_format(compiler->arena,
                        "'%.200s' has no scope and, in a transaction of its own, runs in %s", name,
                        scope);
}

static bool refuse_use(Compiler *compiler, const Run *run, const Use *use) {
    const char *who = words_for_run(compiler, run);
    if (use->kind == USE_SCOPE) {
        return compiler_fail(compiler, use->at, "%s, where %s", who,
                             scope_is_keyed(run->scope)
                                 ? "msg.scope is not supported; give the function that scope"
                                 : "there is no msg.scope");
    }
    if (use->kind == USE_CALL) {
        return compiler_fail(compiler, use->at,
                             "%s, so it cannot call the %s function '%s'; relay to it", who,
                             words_for_scope(compiler, use->callee->scope), use->callee->name);
    }
    return compiler_fail(compiler, use->at, "%s, so it cannot %s the %s variable '%s'", who,
                         use->kind == USE_WRITE ? "write" : "read",
                         words_for_scope(compiler, use->root.variable->scope),
                         use->root.variable->name);
}

static void schedule(Scopes *scopes, const Function *function, Scope scope,
                     const Function *origin) {
    Facts *facts = &scopes->facts[function->index];
    if ((facts->scopes & bit_of(scope)) == 0) {
        facts->scopes |= bit_of(scope);
        Run *run = arena_new(scopes->compiler->arena, Run);
        *run = (Run){function, scope, origin, scopes->work};
        scopes->work = run;
    }
}

/* Checks a function in a scope, and all that then runs in that scope too. */
static bool check_from(Scopes *scopes, const Function *start, Scope scope, const Function *origin) {
    schedule(scopes, start, scope, origin);
    while (scopes->work) {
        const Run *run = scopes->work;
        scopes->work = run->next;
        for (const Use *use = first_use(scopes, run->function);
             use < end_of_uses(scopes, run->function); use++) {
            if (!allows(run->scope, use)) {
                return refuse_use(scopes->compiler, run, use);
            }
            if (use->kind == USE_CALL && use->callee->scope.kind == SCOPE_CALLER) {
                schedule(scopes, use->callee, run->scope, run->origin);
            }
        }
    }
    return true;
}

/* A public function with no scope that nothing calls can only be meant as a transaction. */
static bool check_runs(Scopes *scopes) {
    Function **functions = scopes->compiler->functions.items;
    size_t count = scopes->compiler->functions.count;
    bool correct = true;
    for (size_t i = 0; correct && i < count; i++) {
        correct = functions[i]->scope.kind == SCOPE_CALLER ||
                  check_from(scopes, functions[i], functions[i]->scope, functions[i]);
    }
    for (size_t i = 0; correct && i < scopes->uses.all.count; i++) {
        const Use *use = &scopes->uses.all.items[i];
        correct = use->kind != USE_RELAY || use->callee->scope.kind != SCOPE_CALLER ||
                  check_from(scopes, use->callee, GLOBAL_SCOPE, NULL);
    }
    for (size_t i = 0; correct && i < count; i++) {
        correct = functions[i]->not_for_users || scopes->facts[i].scopes != 0 ||
                  check_from(scopes, functions[i], GLOBAL_SCOPE, NULL);
    }
    return correct;
}

static void push_caller(Scopes *scopes, Caller **list, const Function *function) {
    Caller *caller = arena_new(scopes->compiler->arena, Caller);
    *caller = (Caller){function, *list};
    *list = caller;
}

static void mark_local_only(Scopes *scopes, Caller **work, const Function *function) {
    Function *helper = scopes->compiler->functions.items[function->index];
    if (!scopes->facts[function->index].is_local_only) {
        scopes->facts[function->index].is_local_only = true;
        if (!helper->not_for_users) {
            helper->not_for_users =
                "it has no scope, so it would run as global, and it uses what is not global";
        }
        push_caller(scopes, work, function);
    }
}

/* A helper of local functions is correct, but users cannot send it if it needs their scope. */
static void withhold_local_helpers(Scopes *scopes) {
    Caller *work = NULL;
    for (size_t i = 0; i < scopes->uses.all.count; i++) {
        const Use *use = &scopes->uses.all.items[i];
        if (use->user->scope.kind != SCOPE_CALLER) {
            continue;
        }
        if (!allows(GLOBAL_SCOPE, use)) {
            mark_local_only(scopes, &work, use->user);
        } else if (use->kind == USE_CALL) {
            push_caller(scopes, &scopes->facts[use->callee->index].callers, use->user);
        }
    }
    while (work) {
        const Caller *caller = scopes->facts[work->function->index].callers;
        for (work = work->next; caller; caller = caller->next) {
            mark_local_only(scopes, &work, caller->function);
        }
    }
}

static void mark_relayed(Scopes *scopes, Caller **work, const Function *function) {
    if (!scopes->facts[function->index].is_relayed) {
        scopes->facts[function->index].is_relayed = true;
        push_caller(scopes, work, function);
    }
}

static void warn_of_relayed_senders(Scopes *scopes) {
    const Use *end = scopes->uses.all.items + scopes->uses.all.count;
    Caller *work = NULL;
    for (const Use *use = scopes->uses.all.items; use < end; use++) {
        if (use->kind == USE_RELAY) {
            mark_relayed(scopes, &work, use->callee);
        }
    }
    while (work) {
        const Function *function = work->function;
        work = work->next;
        for (const Use *use = first_use(scopes, function); use < end_of_uses(scopes, function);
             use++) {
            if (use->kind == USE_CALL) {
                mark_relayed(scopes, &work, use->callee);
            }
        }
    }
    for (const Use *use = scopes->uses.all.items; use < end; use++) {
        if (use->kind == USE_SENDER && scopes->facts[use->user->index].is_relayed) {
            compiler_warn(scopes->compiler, use->at,
                          "relayed code reads msg.sender or tx.origin, on which the toolchains "
                          "disagree: here it is the target in a relay to an address, and otherwise "
                          "zero; pass the sender as an argument");
        }
    }
}

bool check_scopes(Compiler *compiler) {
    size_t count = compiler->functions.count;
    Scopes scopes = {compiler, find_uses(compiler),
                     arena_allocate(compiler->arena, count, sizeof(Facts)), NULL};
    bool *runs_locally = arena_allocate(compiler->arena, count, sizeof *runs_locally);
    bool correct = check_runs(&scopes);
    for (size_t i = 0; i < count; i++) {
        runs_locally[i] = (scopes.facts[i].scopes & ~bit_of(GLOBAL_SCOPE)) != 0;
    }
    correct = correct && check_pointer_scopes(compiler, &scopes.uses, runs_locally);
    if (correct) {
        withhold_local_helpers(&scopes);
        warn_of_relayed_senders(&scopes);
    }
    vec_free(&scopes.uses.all);
    return correct;
}
