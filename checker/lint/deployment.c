/* The rules for what deployment leaves out, and for code that builds but that the simulator cannot
 * load. */
#include <string.h>

#include "checker/lint/linter.h"
#include "lang/base/table.h"

static bool is_default(const Expr *value) {
    if (value->kind == EXPR_CONVERT) {
        return is_default(value->operand);
    }
    return value->kind == EXPR_CONSTANT ? word_is_zero(value->constant)
                                        : value->kind == EXPR_TEXT && value->text.size == 0;
}

static void report_initial_value(Linter *linter, const Variable *variable) {
    if (declaration_from(linter, variable->at)->kind == SYN_STATE) {
        lint_report(linter, LINT_CHANGES, variable->at,
                    "the initial value of '%s' is dropped by the toolchain, so it starts at zero: "
                    "set it in a function that is called once after deployment",
                    variable->name);
    }
}

static void lint_initial_values(Linter *linter) {
    const Contract *contract = linter->contract;
    for (size_t i = 0; i < contract->variables.count; i++) {
        if (!word_is_zero(contract->variables.items[i]->initial)) {
            report_initial_value(linter, contract->variables.items[i]);
        }
    }
    const Function *initialisers[] = {contract->global_initialiser, contract->engine_initialiser};
    for (size_t i = 0; i < COUNT_OF(initialisers); i++) {
        for (size_t k = 0; initialisers[i] && k < initialisers[i]->body->block.count; k++) {
            Assign assign = initialisers[i]->body->block.items[k]->expression->assign;
            if (!is_default(assign.value)) {
                report_initial_value(linter, assign.place->state);
            }
        }
    }
}

static void lint_constructor(Linter *linter, const SynDeclaration *declaration) {
    const SynCallable *constructor = &declaration->callable;
    if (!is_left_out(linter, constructor->body->at)) {
        lint_crash(linter, declaration->id.at,
                   "the simulator aborts when it deploys a constructor that has a scope or a "
                   "documentation comment: move its work to a function that is called once after "
                   "deployment");
    } else if (constructor->body->block.count || constructor->modifiers.count) {
        lint_report(linter, LINT_CHANGES, declaration->id.at,
                    "a constructor is dropped by the toolchain without a word: move its work to a "
                    "function that is called once after deployment");
    }
}

typedef struct Visited {
    const Type *type;
    struct Visited *holder; /* from which it was reached */
    size_t fields_done;
    UT_hash_handle hh;
} Visited;

/* The simulator writes out each variable's type, through structs and mappings but not arrays.
 * A struct that leads to a cycle stays unfinished in `visited`. */
static bool expands_for_ever(Arena *arena, const Type *type, Visited **visited) {
    for (Visited *open = NULL;; type = open->type->fields.items[open->fields_done].type) {
        while (type->kind == TYPE_MAPPING) {
            type = type->mapping.value;
        }
        Visited *entry = NULL;
        HASH_FIND_PTR(*visited, &type, entry);
        if (entry && entry->fields_done < type->fields.count) {
            return true;
        }
        if (!entry && type->kind == TYPE_STRUCT) {
            entry = arena_new(arena, Visited);
            *entry = (Visited){type, open, .fields_done = 0};
            HASH_ADD_PTR(*visited, type, entry);
            open = entry;
            continue;
        }
        while (open && ++open->fields_done == open->type->fields.count) {
            open = open->holder;
        }
        if (!open) {
            return false;
        }
    }
}

static void lint_recursive_types(Linter *linter) {
    Visited *visited = NULL;
    for (size_t i = 0; i < linter->contract->variables.count; i++) {
        const Variable *variable = linter->contract->variables.items[i];
        if (expands_for_ever(linter->arena, variable->type, &visited)) {
            lint_crash(
                linter, variable->at,
                "the simulator crashes when it deploys '%s', whose type holds itself through "
                "a mapping: keep the structs in one mapping, and let them hold keys",
                variable->name);
        }
    }
    HASH_CLEAR(hh, visited);
}

/* As the simulator cuts a signature up: to it the first `)` ends all the tuples that are open. */
static size_t count_parameters(const char *signature) {
    const char *next = strchr(signature, '(') + 1;
    size_t count = *next != ')';
    for (bool in_tuple = false; *next; next++) {
        in_tuple = *next == '(' || (in_tuple && *next != ')');
        count += *next == ',' && !in_tuple;
    }
    return count;
}

typedef struct {
    const char *name;
    Position at;
    size_t parameters;
    const char *signature;
} AbiEntry;

static int by_signature(const void *a, const void *b) {
    return strcmp(((const AbiEntry *)a)->signature, ((const AbiEntry *)b)->signature);
}

/* The simulator keeps one list of parameters for each name, that of the last by signature, and
 * writes the parameters of every other into it. */
static void lint_overloads(Linter *linter) {
    const Contract *contract = linter->contract;
    AbiEntry *entries = arena_allocate(
        linter->arena, contract->functions.count + contract->events.count, sizeof *entries);
    size_t count = 0;
    for (size_t i = 0; i < contract->functions.count; i++) {
        const Function *function = contract->functions.items[i];
        if (function->kind == FUNCTION_DECLARED && is_public_there(linter, function)) {
            entries[count++] =
                (AbiEntry){function->name, function->at,
                           function->parameters.count + scope_is_keyed(function->scope),
                           signature_there(linter->arena, function)};
        }
    }
    for (size_t i = 0; i < contract->events.count; i++) {
        const Event *event = contract->events.items[i];
        Locals parameters = event->parameters;
        entries[count++] = (AbiEntry){event->name, parameters.count ? parameters.items[0]->at : 0,
                                      parameters.count, event_signature(linter->arena, event)};
    }
    qsort(entries, count, sizeof *entries, by_signature);
    for (size_t i = count, last = count - 1; i-- > 0;) {
        last = strcmp(entries[i].name, entries[last].name) == 0 ? last : i;
        if (i != last && entries[i].parameters > count_parameters(entries[last].signature)) {
            lint_crash(
                linter, entries[i].at,
                "the simulator overruns its memory, and mostly crashes, when it deploys this "
                "beside %s, which sorts after it and has fewer parameters: rename one",
                entries[last].signature);
        }
    }
}

void lint_deployment(Linter *linter) {
    for (size_t i = 0; i < linter->file->declarations.count; i++) {
        if (linter->file->declarations.items[i].kind == SYN_CONSTRUCTOR) {
            lint_constructor(linter, &linter->file->declarations.items[i]);
        }
    }
    lint_initial_values(linter);
    lint_recursive_types(linter);
    lint_overloads(linter);
}
