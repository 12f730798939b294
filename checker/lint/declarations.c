/* The rules for a contract's declarations. */
#include <string.h>

#include "checker/lint/linter.h"
#include "lang/base/table.h"
#include "lang/check/types.h"

void lint_type(Linter *linter, const SynType *type) {
    if (type && type->kind == SYN_TYPE_MAPPING) {
        lint_type(linter, type->mapping.value);
    }
    if (!type || type->kind != SYN_TYPE_ARRAY) {
        return;
    }
    lint_type(linter, type->array.element);
    const SynExpr *length = type->array.length;
    for (const Token *token = length ? token_from(linter, length->start) : NULL;
         token && token->at < length->end; token++) {
        if (token->kind == TOKEN_ELEMENTARY) {
            lint_report(linter, LINT_REJECTS, length->start,
                        "solc takes no conversion or type(T) in an array's length: write the "
                        "number");
        }
    }
}

static void lint_types(Linter *linter, SynVariables variables) {
    for (size_t i = 0; i < variables.count; i++) {
        lint_type(linter, variables.items[i].type);
    }
}

/* An engine reads a storage slot from the global state only until it has written that slot. */
static void lint_storage_layout(Linter *linter) {
    enum { SLOT_BYTES = 32 };
    unsigned used = SLOT_BYTES;
    const Variable *in_slot[SCOPE_ENGINE + 1] = {0};
    for (size_t i = 0; i < linter->contract->variables.count; i++) {
        const Variable *variable = linter->contract->variables.items[i];
        bool is_packed = type_is_value(variable->type) && !scope_is_keyed(variable->scope);
        unsigned size = is_packed ? (variable->type->bits + 7) / 8 : SLOT_BYTES;
        if (declaration_from(linter, variable->at)->kind != SYN_STATE) {
            continue;
        }
        if (used + size > SLOT_BYTES) {
            used = 0;
            in_slot[SCOPE_GLOBAL] = in_slot[SCOPE_ENGINE] = NULL;
        }
        used += size;
        if (!is_packed) {
            continue;
        }
        bool is_first = !in_slot[variable->scope.kind];
        in_slot[variable->scope.kind] = variable;
        if (is_first && in_slot[SCOPE_GLOBAL] && in_slot[SCOPE_ENGINE]) {
            lint_report(
                linter, LINT_CHANGES, variable->at,
                "solc packs the global '%s' and the engine's '%s' into one storage slot, so "
                "an engine that has written its own reads a stale global: declare a uint256 "
                "between them",
                in_slot[SCOPE_GLOBAL]->name, in_slot[SCOPE_ENGINE]->name);
        }
    }
}

static void lint_function_head(Linter *linter, const SynDeclaration *declaration) {
    const char *name = declaration->id.name->text;
    if (declaration->in_contract && declaration->visibility == VISIBILITY_UNSTATED) {
        lint_report(
            linter, LINT_REJECTS, declaration->id.at,
            "solc needs the visibility of '%s': write public after its parameters and scope", name);
    }
    for (size_t i = 0; i < declaration->callable.modifiers.count; i++) {
        Identifier modifier = declaration->callable.modifiers.items[i].path.last;
        lint_report(
            linter, LINT_REJECTS, modifier.at,
            "the toolchain drops the modifier '%s', and then cannot find it: put its checks "
            "in an internal function, and call that here",
            modifier.name->text);
    }
}

static void lint_callable(Linter *linter, const SynDeclaration *declaration) {
    lint_types(linter, declaration->callable.parameters);
    lint_types(linter, declaration->callable.results);
    if (declaration->callable.body) {
        lint_body(linter, declaration);
    }
}

static void lint_declaration(Linter *linter, const SynDeclaration *declaration) {
    Identifier id = declaration->id;
    if (!declaration->in_contract && declaration->kind != SYN_CONSTANT &&
        declaration->kind != SYN_ERROR) {
        lint_unparsed(linter, id.at,
                      "the toolchain takes no declaration outside the contract: move '%s' into it",
                      id.name->text);
    }
    switch (declaration->kind) {
    case SYN_CONSTANT:
        lint_unparsed(linter, id.at,
                      "the toolchain cannot build a constant: write the value of '%s' where it is "
                      "used, or return it from an internal pure function",
                      id.name->text);
        return;
    case SYN_IMMUTABLE:
        lint_unparsed(linter, id.at,
                      "the toolchain does not know 'immutable': make '%s' a global variable, and "
                      "set it in a function that is called once",
                      id.name->text);
        return;
    case SYN_STATE:
        lint_type(linter, declaration->state.type);
        lint_expression(linter, declaration->state.value);
        return;
    case SYN_STRUCT:
        lint_types(linter, declaration->fields);
        return;
    case SYN_ENUM:
        return;
    case SYN_ERROR:
        lint_unparsed(linter, id.at,
                      "the toolchain does not know custom errors: delete '%s', and use "
                      "require(condition, \"reason\")",
                      id.name->text);
        return;
    case SYN_MODIFIER:
        if (linter->names[id.name->id].is_invoked) {
            lint_unparsed(linter, id.at,
                          "the toolchain drops a modifier, so its users do not build: make '%s' an "
                          "internal function",
                          id.name->text);
        }
        break;
    case SYN_FUNCTION:
        lint_function_head(linter, declaration);
        break;
    case SYN_CONSTRUCTOR:
    case SYN_EVENT:
        break;
    }
    lint_callable(linter, declaration);
}

static bool can_be_public(Locals locals) {
    for (size_t i = 0; i < locals.count; i++) {
        Shape shape = locals.items[i]->shape;
        if (shape.location == LOCATION_STORAGE || type_is_recursive(shape.type)) {
            return false;
        }
    }
    return true;
}

static void lint_handler(Linter *linter, const Function *function) {
    if (!can_be_public(function->parameters) || !can_be_public(function->results)) {
        lint_report(linter, LINT_REJECTS, function->at,
                    "a relay names '%s', so the toolchain makes this function public, which solc "
                    "refuses for a storage pointer or a recursive struct: give it other types, or "
                    "another name than the relay's",
                    function->name);
    }
    lint_report(
        linter, LINT_WARNING, function->at,
        "the toolchain makes '%s' public because it is relayed to, so any user can call it; "
        "to see what that allows, make it public here and run fuzz",
        function->name);
}

typedef struct {
    const Function *function;
    UT_hash_handle hh;
} Signature;

static bool have_same_types(const Function *a, const Function *b) {
    size_t skip_a = !scope_is_keyed(a->scope) && scope_is_keyed(b->scope);
    size_t skip_b = !scope_is_keyed(b->scope) && scope_is_keyed(a->scope);
    for (size_t i = 0; i + skip_a < a->parameters.count && i + skip_b < b->parameters.count; i++) {
        Shape left = a->parameters.items[i + skip_a]->shape;
        Shape right = b->parameters.items[i + skip_b]->shape;
        if (!type_equal(left.type, right.type) ||
            (left.location == LOCATION_STORAGE) != (right.location == LOCATION_STORAGE)) {
            return false;
        }
    }
    return true;
}

static void lint_overload(Linter *linter, const Function *function, Signature **known) {
    const char *text = signature_there(linter->arena, function);
    Signature *entry = NULL;
    HASH_FIND_STR(*known, text, entry);
    if (!entry) {
        entry = arena_new(linter->arena, Signature);
        entry->function = function;
        HASH_ADD_KEYPTR(hh, *known, text, (unsigned)strlen(text), entry);
    } else if (have_same_types(function, entry->function) ||
               (is_public_there(linter, function) && is_public_there(linter, entry->function))) {
        lint_report(
            linter, LINT_REJECTS, function->at,
            "on the toolchain this is a second %s, since a scope adds a first parameter and "
            "an enum is a uint8: rename it",
            text);
    }
}

static void lint_functions(Linter *linter) {
    Signature *known = NULL;
    for (size_t i = 0; i < linter->contract->functions.count; i++) {
        const Function *function = linter->contract->functions.items[i];
        if (function->kind != FUNCTION_DECLARED) {
            continue;
        }
        const SynDeclaration *declaration = declaration_from(linter, function->at);
        if (declaration->visibility == VISIBILITY_INTERNAL && is_public_there(linter, function)) {
            lint_handler(linter, function);
        }
        if (linter->contract->shard_order && function->parameters.count == 0 &&
            !scope_is_keyed(function->scope) && strcmp(function->name, "getShardOrder") == 0) {
            lint_report(
                linter, LINT_REJECTS, function->at,
                "the toolchain adds its own getShardOrder for block.shardorder: rename this "
                "one");
        }
        lint_overload(linter, function, &known);
    }
    HASH_CLEAR(hh, known);
}

void lint_declarations(Linter *linter) {
    for (size_t i = 0; i < linter->file->declarations.count; i++) {
        lint_declaration(linter, &linter->file->declarations.items[i]);
    }
    lint_storage_layout(linter);
    lint_functions(linter);
}
