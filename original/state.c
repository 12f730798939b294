/* The rules that read and assign state variables.
 *
 * Their premise N(id) != None is settled by locate_variable(), since `x += e` needs the
 * cell once for both a read and a write. */
#include "original/state.h"

#include "original/objects.h"

Stored original_stored(const Run *run, Cell cell, const Type *type) {
    bool global = cell_variable(run->environment->pool, cell)->scope.kind == SCOPE_GLOBAL;
    return (Stored){global ? run->config->globals : engine_store(run), cell, type};
}

bool original_may_change(Run *run, const Stored *place, Rule rule, Position at) {
    return place->store == writable_store(run) ||
           stuck(run, rule, "top(M).scope = global: only a global function may change G", at);
}

OUT_OF_LINE static bool write_aggregate(Run *run, Store *store, Cell cell, const Type *held,
                                        const Assigned *assigned) {
    Stored place = {store, cell, held};
    const Type *type = assigned->shape.type;
    if (assigned->shape.location == LOCATION_STORAGE) {
        Stored from = original_stored(run, storage_cell(*assigned->word), type);
        return succeeds(run, storage_from_storage(place, from, &run->meter), assigned->at);
    }
    Fault fault =
        storage_from_memory(place, leading_memory(run), &run->meter, type, *assigned->word);
    return succeeds(run, fault, assigned->at);
}

IN_LINE bool write_cell(Run *run, const Stored *place, const Assigned *assigned) {
    if (!type_is_value(place->type)) {
        return write_aggregate(run, place->store, place->cell, place->type, assigned);
    }
    if (!succeeds(run, meter_write(&run->meter), assigned->at)) {
        return false;
    }
    store_put(place->store, place->cell, assigned->word);
    return true;
}

bool original_write_cell(Run *run, const Stored *place, const Assigned *assigned) {
    return write_cell(run, place, assigned);
}

IN_LINE bool declared_in(Run *run, const Store *store, const Variable *variable, Rule rule,
                         Position at) {
    return store_declares(store, variable) ||
           stuck(run, rule, "N(id) != None: the state variable must be declared", at);
}

/* The static checks leave one way to fail a scope premise: as printed, an argument is
 * evaluated in the callee's scope. */
IN_LINE bool can_see(Run *run, const Variable *variable, Position at) {
    if (variable->scope.kind == SCOPE_GLOBAL) {
        return declared_in(run, run->config->globals, variable, RULE_ES_GG, at);
    }
    if (variable->scope.kind == SCOPE_ENGINE) {
        if (run->joint) {
            return stuck(run, RULE_ES_SS,
                         "top(M).scope = engine: a global function has no engine variables", at);
        }
        return declared_in(run, engine_store(run), variable, RULE_ES_SS, at);
    }
    if (!scope_equal(top_frame(run)->scope, variable->scope)) {
        return stuck(run, RULE_ES_AA,
                     "top(M).scope = (address, j): an address variable needs an address scope", at);
    }
    return declared_in(run, engine_store(run), variable, RULE_ES_AA, at);
}

OUT_OF_LINE static Cell look_up_for_key(Run *run, const Variable *variable) {
    run->top.located = variable;
    run->top.cell = storage_variable(run->environment->pool, variable, &top_frame(run)->key);
    return run->top.cell;
}

IN_LINE Cell locate_variable(Run *run, const Variable *variable, Position at) {
    if (!can_see(run, variable, at)) {
        return NO_CELL;
    }
    if (!scope_is_keyed(variable->scope)) {
        return cell_of_variable(variable);
    }
    return run->top.located == variable ? run->top.cell : look_up_for_key(run, variable);
}

Cell original_locate_variable(Run *run, const Variable *variable, Position at) {
    return locate_variable(run, variable, at);
}

/* ESaa: an address function reads an address variable.
 *   top(M_i).scope = (address, j)    N_{Psi_i,j}(id) != None    [N(id)]_{Psi_i,j} = v */
IN_LINE void read_address_from_address(Run *run, const Variable *variable, Cell cell, Word *out) {
    read_cell(engine_store(run), cell, variable->type, out);
    conclude(run, RULE_ES_AA);
}

/* ESas: an address function reads an engine variable.
 *   top(M_i).scope = (address, j)    N_{Psi_i,s}(id) != None    [N(id)]_{Psi_i,s} = v */
IN_LINE void read_engine_from_address(Run *run, const Variable *variable, Cell cell, Word *out) {
    read_cell(engine_store(run), cell, variable->type, out);
    conclude(run, RULE_ES_AS);
}

/* ESag: an address function reads a global variable, from G itself.
 *   top(M_i).scope = (address, j)    N_G(id) != None    [N(id)]_G = v */
IN_LINE void read_global_from_address(Run *run, const Variable *variable, Cell cell, Word *out) {
    read_cell(run->config->globals, cell, variable->type, out);
    conclude(run, RULE_ES_AG);
}

/* ESss: an engine function reads an engine variable.
 *   top(M_i).scope = engine    N_{Psi_i,s}(id) != None    [N(id)]_{Psi_i,s} = v */
IN_LINE void read_engine_from_engine(Run *run, const Variable *variable, Cell cell, Word *out) {
    read_cell(engine_store(run), cell, variable->type, out);
    conclude(run, RULE_ES_SS);
}

/* ESsg: an engine function reads a global variable, from G itself.
 *   top(M_i).scope = engine    N_G(id) != None    [N(id)]_G = v */
IN_LINE void read_global_from_engine(Run *run, const Variable *variable, Cell cell, Word *out) {
    read_cell(run->config->globals, cell, variable->type, out);
    conclude(run, RULE_ES_SG);
}

/* ESgg: a global function reads a global variable.
 *   top(M_i).scope = global, for every i    N_G(id) != None    [N(id)]_G = v */
IN_LINE void read_global_from_global(Run *run, const Variable *variable, Cell cell, Word *out) {
    read_cell(run->config->globals, cell, variable->type, out);
    conclude(run, RULE_ES_GG);
}

IN_LINE void read_variable(Run *run, const Variable *variable, Cell cell, Word *out) {
    if (scope_is_keyed(variable->scope)) {
        read_address_from_address(run, variable, cell, out);
    } else if (run->joint) {
        read_global_from_global(run, variable, cell, out);
    } else if (scope_is_keyed(top_frame(run)->scope)) {
        if (variable->scope.kind == SCOPE_ENGINE) {
            read_engine_from_address(run, variable, cell, out);
        } else {
            read_global_from_address(run, variable, cell, out);
        }
    } else if (variable->scope.kind == SCOPE_ENGINE) {
        read_engine_from_engine(run, variable, cell, out);
    } else {
        read_global_from_engine(run, variable, cell, out);
    }
}

void original_read_variable(Run *run, const Variable *variable, Cell cell, Word *out) {
    read_variable(run, variable, cell, out);
}

bool original_evaluate_variable(Run *run, const Expr *expr, Word *out) {
    Cell cell = locate_variable(run, expr->state, expr->at);
    if (cell == NO_CELL) {
        return false;
    }
    read_variable(run, expr->state, cell, out);
    return true;
}

/* SAaa: an address function assigns an address variable.
 *   E[[exp]] = v    top(M_i).scope = (address, j)    N_{Psi_i,j}(id) != None    [N(id)]' = v */
static bool assign_address_from_address(Run *run, const Variable *variable, Cell cell,
                                        const Assigned *assigned) {
    Stored place = {engine_store(run), cell, variable->type};
    return write_cell(run, &place, assigned) && conclude(run, RULE_SA_AA);
}

/* SAas: an address function assigns an engine variable.
 *   E[[exp]] = v    top(M_i).scope = (address, j)    N_{Psi_i,s}(id) != None    [N(id)]' = v */
static bool assign_engine_from_address(Run *run, const Variable *variable, Cell cell,
                                       const Assigned *assigned) {
    Stored place = {engine_store(run), cell, variable->type};
    return write_cell(run, &place, assigned) && conclude(run, RULE_SA_AS);
}

/* SAss: an engine function assigns an engine variable.
 *   E[[exp]] = v    top(M_i).scope = engine    N_{Psi_i,s}(id) != None    [N(id)]' = v */
static bool assign_engine_from_engine(Run *run, const Variable *variable, Cell cell,
                                      const Assigned *assigned) {
    Stored place = {engine_store(run), cell, variable->type};
    return write_cell(run, &place, assigned) && conclude(run, RULE_SA_SS);
}

/* SAgg: the engines jointly assign a global variable, once.
 *   E[[exp]] = v    top(M_i).scope = global, for every i    N_G(id) != None    [N(id)]' = v */
static bool assign_global_from_global(Run *run, const Variable *variable, Cell cell,
                                      const Assigned *assigned) {
    Stored place = {run->config->globals, cell, variable->type};
    return original_may_change(run, &place, RULE_SA_GG, assigned->at) &&
           write_cell(run, &place, assigned) && conclude(run, RULE_SA_GG);
}

bool original_assign_variable(Run *run, const Variable *variable, Cell cell,
                              const Assigned *assigned) {
    if (scope_is_keyed(variable->scope)) {
        return assign_address_from_address(run, variable, cell, assigned);
    }
    if (variable->scope.kind == SCOPE_GLOBAL) {
        return assign_global_from_global(run, variable, cell, assigned);
    }
    if (scope_is_keyed(top_frame(run)->scope)) {
        return assign_engine_from_address(run, variable, cell, assigned);
    }
    return assign_engine_from_engine(run, variable, cell, assigned);
}
