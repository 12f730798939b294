/* Reading and assigning state variables by name. The scope of the top frame and the scope of the
 * variable pick the rule; a key scope takes the address rules.
 *
 * An assignment rule here finds its place. component_assign() has evaluated E[[exp]] before, and
 * component_write() does the last premise, [N(id)] = v. */
#include "compositional/component.h"

static const char NOT_IN_ADDRESS[] = "N_{Psi_i,j}(id) != None: this address has no such variable";
static const char NOT_IN_ENGINE[] = "N_{Psi_i,s}(id) != None: this is not an engine variable";
static const char NOT_IN_COPY[] = "N_{G_i}(id) != None: this is not a global variable";
static const char NOT_IN_GLOBAL[] = "N_G(id) != None: this is not a global variable";

/* The name spaces. Each gives N(id), with NO_CELL for None. */

static Stored in_address(Running *run, const Variable *variable) {
    const Frame *top = stack_top(run->stack);
    if (!scope_equal(variable->scope, top->scope) || !store_declares(run->store, variable)) {
        return (Stored){0};
    }
    if (run->recent_variable != variable) {
        run->recent_variable = variable;
        run->recent_cell = storage_variable(run->environment->pool, variable, &top->key);
    }
    return (Stored){run->store, run->recent_cell, variable->type};
}

static Stored in_engine(const Running *run, const Variable *variable) {
    bool found = variable->scope.kind == SCOPE_ENGINE && store_declares(run->store, variable);
    return (Stored){run->store, found ? cell_of_variable(variable) : NO_CELL, variable->type};
}

static Stored in_globals(const Running *run, const Variable *variable) {
    bool found = store_declares(run->globals, variable);
    return (Stored){run->globals, found ? cell_of_variable(variable) : NO_CELL, variable->type};
}

static inline bool read_by(const Running *run, Rule rule, Stored from, const char *premise,
                           const Expr *id, Word *out) {
    if (from.cell == NO_CELL) {
        return stuck(run, rule, premise, id->at);
    }
    *out = read_cell(from);
    return conclude(run, rule);
}

/* ESIDaa: an address function reads an address variable.
 *   top(M_i).scope = (address, j)    N_{Psi_i,j}(id) != None    [N_{Psi_i,j}(id)] = v */
static bool read_address_from_address(Running *run, const Expr *id, Word *out) {
    return read_by(run, RULE_ESIDaa, in_address(run, id->state), NOT_IN_ADDRESS, id, out);
}

/* ESIDas: an address function reads an engine variable.
 *   top(M_i).scope = (address, j)    N_{Psi_i,s}(id) != None    [N_{Psi_i,s}(id)] = v */
static bool read_engine_from_address(Running *run, const Expr *id, Word *out) {
    return read_by(run, RULE_ESIDas, in_engine(run, id->state), NOT_IN_ENGINE, id, out);
}

/* ESIDag: an address function reads a global variable, from its engine's copy.
 *   top(M_i).scope = (address, j)    N_{G_i}(id) != None    [N_{G_i}(id)] = v */
static bool read_global_from_address(Running *run, const Expr *id, Word *out) {
    return read_by(run, RULE_ESIDag, in_globals(run, id->state), NOT_IN_COPY, id, out);
}

/* ESIDss: an engine function reads an engine variable.
 *   top(M_i).scope = engine    N_{Psi_i,s}(id) != None    [N_{Psi_i,s}(id)] = v */
static bool read_engine_from_engine(Running *run, const Expr *id, Word *out) {
    return read_by(run, RULE_ESIDss, in_engine(run, id->state), NOT_IN_ENGINE, id, out);
}

/* ESIDsg: an engine function reads a global variable, from its engine's copy.
 *   top(M_i).scope = engine    N_{G_i}(id) != None    [N_{G_i}(id)] = v */
static bool read_global_from_engine(Running *run, const Expr *id, Word *out) {
    return read_by(run, RULE_ESIDsg, in_globals(run, id->state), NOT_IN_COPY, id, out);
}

/* ESIDgg: a global function reads a global variable.
 *   top(M_G).scope = global    N_G(id) != None    [N_G(id)] = v */
static bool read_global_from_global(Running *run, const Expr *id, Word *out) {
    return read_by(run, RULE_ESIDgg, in_globals(run, id->state), NOT_IN_GLOBAL, id, out);
}

bool component_read_variable(Running *run, const Expr *id, Word *out) {
    if (is_global(run)) {
        return read_global_from_global(run, id, out);
    }
    ScopeKind declared = id->state->scope.kind;
    if (stack_top(run->stack)->scope.kind == SCOPE_ENGINE) {
        return declared == SCOPE_GLOBAL ? read_global_from_engine(run, id, out)
                                        : read_engine_from_engine(run, id, out);
    }
    if (declared == SCOPE_GLOBAL) {
        return read_global_from_address(run, id, out);
    }
    return declared == SCOPE_ENGINE ? read_engine_from_address(run, id, out)
                                    : read_address_from_address(run, id, out);
}

static inline bool assign_by(const Running *run, Rule rule, Stored to, const char *premise,
                             const Expr *id, Place *out) {
    *out = (Place){PLACE_CELL, rule, .stored = to};
    return to.cell != NO_CELL || stuck(run, rule, premise, id->at);
}

/* SASSIGNaa: an address function assigns an address variable.
 *   E[[exp]] = v    top(M_i).scope = (address, j)    N_{Psi_i,j}(id) != None */
static bool assign_address_from_address(Running *run, const Expr *id, Place *out) {
    return assign_by(run, RULE_SASSIGNaa, in_address(run, id->state), NOT_IN_ADDRESS, id, out);
}

/* SASSIGNas: an address function assigns an engine variable.
 *   E[[exp]] = v    top(M_i).scope = (address, j)    N_{Psi_i,s}(id) != None */
static bool assign_engine_from_address(Running *run, const Expr *id, Place *out) {
    return assign_by(run, RULE_SASSIGNas, in_engine(run, id->state), NOT_IN_ENGINE, id, out);
}

/* SASSIGNss: an engine function assigns an engine variable.
 *   E[[exp]] = v    top(M_i).scope = engine    N_{Psi_i,s}(id) != None */
static bool assign_engine_from_engine(Running *run, const Expr *id, Place *out) {
    return assign_by(run, RULE_SASSIGNss, in_engine(run, id->state), NOT_IN_ENGINE, id, out);
}

/* SASSIGNgg: a global function assigns a global variable.
 *   E[[exp]] = v    top(M_G).scope = global    N_G(id) != None */
static bool assign_global_from_global(Running *run, const Expr *id, Place *out) {
    return assign_by(run, RULE_SASSIGNgg, in_globals(run, id->state), NOT_IN_GLOBAL, id, out);
}

bool component_locate_variable(Running *run, const Expr *id, Place *out) {
    if (is_global(run)) {
        return assign_global_from_global(run, id, out);
    }
    if (stack_top(run->stack)->scope.kind == SCOPE_ENGINE) {
        return assign_engine_from_engine(run, id, out);
    }
    return id->state->scope.kind == SCOPE_ENGINE ? assign_engine_from_address(run, id, out)
                                                 : assign_address_from_address(run, id, out);
}
