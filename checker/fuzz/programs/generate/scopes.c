/* The scopes of one program, and what code in each may touch. */
#include "checker/fuzz/programs/generate/generator.h"

static void add_scope(Generator *generator, ScopeKind kind, unsigned key_bits) {
    generator->scopes[generator->scope_count++] = (Scope){kind, key_bits};
}

/* The first is a local one, if any is. */
void draw_scopes(Generator *generator) {
    static const unsigned key_bits[] = {8, 16, 32, 32, 64, 128, 256};
    if (has(generator, FEATURE_ADDRESS_SCOPE)) {
        add_scope(generator, SCOPE_ADDRESS, 0);
    }
    if (has(generator, FEATURE_ENGINE_SCOPE)) {
        add_scope(generator, SCOPE_ENGINE, 0);
    }
    if (has(generator, FEATURE_GLOBAL_SCOPE)) {
        add_scope(generator, SCOPE_GLOBAL, 0);
    }
    if (has(generator, FEATURE_KEY_SCOPES)) {
        add_scope(generator, SCOPE_KEY, ONE_OF(generator, key_bits));
        if (chance(generator, 25)) {
            add_scope(generator, SCOPE_KEY, ONE_OF(generator, key_bits));
        }
    }
}

Scope any_scope(Generator *generator) {
    return generator->scopes[below(generator, generator->scope_count)];
}

const char *scope_annotation(Generator *generator, Scope scope) {
    switch (scope.kind) {
    case SCOPE_GLOBAL:
        return " @global";
    case SCOPE_ENGINE:
        return either_spelling(generator, " @engine", " @local");
    case SCOPE_ADDRESS:
        return " @address";
    case SCOPE_KEY:
        return numbered(generator, " @uint", scope.key_bits);
    case SCOPE_CALLER:
        break;
    }
    return "";
}

bool code_writes(Scope code, Scope owner) {
    return scope_equal(code, owner) || (scope_is_keyed(code) && owner.kind == SCOPE_ENGINE);
}

bool code_reads(Scope code, Scope owner) {
    return owner.kind == SCOPE_GLOBAL || code_writes(code, owner);
}
