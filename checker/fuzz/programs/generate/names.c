/* The names that the code being made can use. */
#include "checker/fuzz/programs/generate/generator.h"

const char *fresh_name(Generator *generator) {
    return numbered(generator, "t", ++generator->temporaries);
}

/* A name that is declared again is the same pointer. */
static bool is_hidden(const Generator *generator, size_t binding) {
    for (size_t i = binding + 1; i < generator->binding_count; i++) {
        if (generator->bindings[i].name == generator->bindings[binding].name) {
            return true;
        }
    }
    return false;
}

bool in_reach(const Generator *generator, size_t binding) {
    if (binding >= generator->member_count && binding < generator->context.floor) {
        return false;
    }
    const Binding *found = &generator->bindings[binding];
    bool is_stored = found->is_state || found->shape.location == LOCATION_STORAGE;
    if (is_stored && (generator->context.power == POWER_PURE ||
                      !code_reads(generator->context.scope, found->owner))) {
        return false;
    }
    return !is_hidden(generator, binding);
}

Binding new_temporary(Generator *generator, Shape shape) {
    if (sometimes(generator, FEATURE_SHADOWING, 15)) {
        size_t outer = below(generator, generator->context.block_floor);
        const char *name = generator->bindings[outer].name;
        const Routine *function = generator->context.function;
        bool is_returned = function && function->results[0].name == name;
        Repair needed = outer < generator->member_count ? REPAIR_SHADOWING : REPAIR_BLOCK_SCOPE;
        if (reading_has(generator->reading, needed) && !generator->bindings[outer].fixed &&
            !is_returned && !is_hidden(generator, outer)) {
            return (Binding){.name = name, .shape = shape};
        }
    }
    return (Binding){.name = fresh_name(generator), .shape = shape};
}

/* A name that does not fit is simply never used. */
void bind_name(Generator *generator, Binding binding) {
    if (generator->binding_count < MOST_BINDINGS) {
        generator->bindings[generator->binding_count++] = binding;
    }
}

Node *declarator_of(Generator *generator, const Binding *binding) {
    Node *type = node_type(generator->arena, binding->shape);
    type->variable = binding->name;
    return MAKE(generator, ROLE_DECLARATION, "$ $", type, leaf(generator, binding->name));
}

/* Where no scope is declared, msg.scope is an address. */
bool knows_scope(const Generator *generator) {
    const Context *context = &generator->context;
    return context->power != POWER_PURE &&
           (context->scope.kind == SCOPE_ADDRESS ||
            (context->scope.kind == SCOPE_KEY && !context->unscoped));
}
