/* `state.set` and `state.update`, which give a .prdts script its starting state. */
#include "checker/input/literals.h"
#include "checker/input/script/prdts.h"

/* Unlike `update`, `set` must give every variable that a script can. */
static bool is_complete(const Script *script, const Term *object, Scope scope) {
    const Contract *contract = script->made->contract;
    for (size_t i = 0; i < contract->variables.count; i++) {
        const Variable *variable = contract->variables.items[i];
        if (scope_equal(variable->scope, scope) && variable->type->kind != TYPE_MAPPING &&
            !term_member(object, variable->name)) {
            return lexer_fail(&script->lexer, object->at,
                              "state.set gives every variable, and '%s' is missing; state.update "
                              "takes only some",
                              variable->name);
        }
    }
    return true;
}

static bool add_items(Script *script, const Term *object, Scope scope, Word owner) {
    const Lexer *lexer = &script->lexer;
    script->drawer.call_start = script->drawer.drawn;
    script->drawer.packed.count = 0;
    for (size_t i = 0; i < object->list.keys.count; i++) {
        const Term *key = object->list.keys.items[i];
        const Term *value = object->list.parts.items[i];
        const Variable *variable = literal_variable((Site){lexer->source, key->at, lexer->error},
                                                    script->made->contract, scope, key->text);
        if (!variable || !term_pack(&script->drawer, value, variable->type)) {
            return false;
        }
        StateItem item = {variable, owner, .type = variable->type, .at = value->at};
        item.value = script_keep(script);
        vec_push(&script->state, item);
    }
    return script_has_room(script, object->at, 0);
}

static bool add_owners(Script *script, const Term *object, Scope scope, const Senders *owners) {
    uint64_t count = object->list.keys.count ? senders_each_round(owners) : 0;
    for (uint64_t i = 0; i < count; i++) {
        senders_draw(script, owners, i);
        Word owner = scope.kind == SCOPE_GLOBAL ? word_of(0) : script->sender;
        owner.limb[0] += scope.kind == SCOPE_ENGINE;
        size_t bytes = 2 * object->list.keys.count * sizeof(StateItem); /* they are copied once */
        if (!add_items(script, object, scope, owner) ||
            (i == 0 && !script_can_afford(script, object->at, count, bytes))) {
            return false;
        }
    }
    return true;
}

static bool owners_suit(const Script *script, const Senders *owners, ScopeKind scope) {
    static const char *const advice[] = {
        [SCOPE_GLOBAL] = "global state takes #g or nothing",
        [SCOPE_ENGINE] = "a shard's state takes #, such as #0 or #all",
        [SCOPE_ADDRESS] = "an address's state takes @, such as @0 or @all",
    };
    ScopeKind named = owners->are_engines ? SCOPE_ENGINE : SCOPE_ADDRESS;
    return scope == (owners->kind == SENDERS_NONE ? SCOPE_GLOBAL : named) ||
           lexer_fail(&script->lexer, owners->at, "%s", advice[scope]);
}

/* ('set' | 'update') contract ('global' | 'shard' | 'address') senders? object */
bool prdts_state(Script *script, Position at) {
    enum { SET, UPDATE };
    static const char *const commands[] = {"set", "update", "token", "load", "save", NULL};
    static const char *const scopes[] = {"global", "shard", "address", NULL}; /* by ScopeKind */
    Lexer *lexer = &script->lexer;
    size_t command = 0;
    if (!take_choice(lexer, commands, "state command", &command)) {
        return false;
    }
    if (command > UPDATE || script->has_run) {
        return lexer_fail(lexer, at, "state.%s is not supported%s", commands[command],
                          command > UPDATE ? "" : " once transactions have run");
    }
    size_t kind = 0;
    Senders owners;
    if (!prdts_contract(script) || !take_choice(lexer, scopes, "scope", &kind) ||
        !prdts_senders(script, &owners) || !owners_suit(script, &owners, (ScopeKind)kind)) {
        return false;
    }
    Scope scope = {(ScopeKind)kind, 0};
    bool uses_all = false;
    const Term *object = prdts_object(script, &uses_all);
    if (object && uses_all) {
        return lexer_fail(lexer, object->at, "$@all$ in a state is not supported");
    }
    return object && (command == UPDATE || is_complete(script, object, scope)) &&
           add_owners(script, object, scope, &owners);
}
