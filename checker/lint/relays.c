/* The rules for relays. The transpiler makes each an external call, whose selector it computes from
 * the parameters' types as they are written. solc computes the handler's from their full names. */
#include <string.h>

#include "checker/input/functions.h"
#include "checker/lint/linter.h"

const char *with_uint_widened(const char *written) {
    if (strcmp(written, "uint") == 0) {
        return "uint256";
    }
    return strcmp(written, "uint[]") == 0 ? "uint256[]" : written;
}

bool lint_relayed_type(Linter *linter, Position at, const char *written, const Type *type) {
    const char *full = type_label(linter->arena, type);
    const Type *base = type;
    while (base->kind == TYPE_FIXED_ARRAY || base->kind == TYPE_DYNAMIC_ARRAY) {
        base = base->array.element;
    }
    const char *remedy = base->kind == TYPE_ENUM     ? "pass it as a uint8"
                         : base->kind == TYPE_STRUCT ? "pass its fields one by one"
                         : base->kind != TYPE_ADDRESS && strcmp(written, full) != 0
                             ? arena_format(linter->arena, "write the type as %s", full)
                             : NULL;
    if (remedy) {
        lint_report(linter, LINT_CHANGES, at,
                    "this relay reverts on the toolchain, which puts the type '%s' into its "
                    "selector as it is written: %s",
                    written, remedy);
    }
    return !remedy;
}

void lint_relayed_literal(Linter *linter, const SynExpr *syntax, const Expr *value,
                          const Type *type) {
    if (type->kind != TYPE_FIXED_BYTES) {
        return;
    }
    bool is_short_number = syntax->kind == SYN_NUMBER && type->bits < 256 &&
                           !(value->kind == EXPR_CONSTANT && word_is_zero(value->constant));
    if (syntax->kind == SYN_TEXT || is_short_number) {
        lint_report(linter, LINT_CHANGES, syntax->start,
                    "the toolchain encodes this literal as a %s, so the relay reverts or gets "
                    "another value: write bytes%u(...) around it",
                    syntax->kind == SYN_TEXT ? "string" : "number", type->bits / 8);
    }
}

/* Whether the relay reaches its handler at all. */
static bool lint_destination(Linter *linter, Position at, const Function *handler,
                             const SynDeclaration *declaration) {
    const SynDeclaration *first = linter->names[declaration->id.name->id].first;
    if (first != declaration) {
        lint_report(
            linter, LINT_CHANGES, at,
            "the toolchain relays to the first '%s' that is declared, on line %u: give this "
            "relay's handler a name of its own",
            handler->name, source_locate(linter->contract->source, first->id.at).line);
    } else if (handler->scope.kind == SCOPE_KEY && handler->scope.key_bits != 32) {
        lint_report(linter, LINT_CHANGES, at,
                    "this relay vanishes on the toolchain, which delivers a named relay to no key "
                    "but a uint32: use @uint32, or relay a lambda that calls '%s'",
                    handler->name);
    } else if (declaration->visibility == VISIBILITY_PRIVATE) {
        lint_report(
            linter, LINT_CHANGES, at,
            "this relay reverts on the toolchain, because '%s' is private: make it internal",
            handler->name);
    } else {
        return true;
    }
    return false;
}

static void lint_named_relay(Linter *linter, const SynStmt *syntax, const Invocation *call) {
    const SynDeclaration *declaration = declaration_from(linter, call->function->at);
    SynArguments arguments = syntax->relay->call.arguments;
    if (arguments.names) {
        lint_report(linter, LINT_REJECTS, arguments.names[0].at,
                    "the toolchain cannot build a relay with named arguments: give them by "
                    "position");
        return;
    }
    bool arrives = lint_destination(linter, syntax->at, call->function, declaration);
    for (size_t i = 0; arrives && i < call->arguments.count; i++) {
        const Type *type = call->function->parameters.items[i]->shape.type;
        const char *written =
            type_as_written(linter, declaration->callable.parameters.items[i].type);
        arrives = lint_relayed_type(linter, syntax->at, with_uint_widened(written), type);
        lint_relayed_literal(linter, arguments.values.items[i], call->arguments.items[i], type);
    }
}

/* Once for a contract, at the first relay that is concerned. */
void lint_early_relays(Linter *linter) {
    for (size_t i = 0; i < linter->relays.count; i++) {
        const Stmt *statement = linter->relays.items[i];
        if (statement->relay.kind != RELAY_TO_GLOBAL) {
            lint_report(
                linter, LINT_WARNING, statement->at,
                "on the toolchain a relay to an engine, such as this one, may run in the block "
                "that sent it; to try those schedules, give --early to fuzz or explore");
            return;
        }
    }
}

void lint_relay(Linter *linter, const SynStmt *syntax) {
    const SynRelay *written = syntax->relay;
    const Token *target = token_from(linter, syntax->at) + 2;
    if (written->to_engines && token_is(target, "engines")) {
        lint_report(linter, LINT_REJECTS, target->at,
                    "the toolchain does not know 'relay @ engines': write relay@locals");
    }
    if (!written->body && written->call.path.qualifier.name) {
        lint_unparsed(linter, written->call.path.qualifier.at,
                      "the toolchain relays only to a plain name: leave out '%s.'",
                      written->call.path.qualifier.name->text);
    }
    const Stmt *statement = relay_at(linter, syntax->at);
    if (statement && !written->body) {
        lint_named_relay(linter, syntax, &statement->relay.call);
    }
}
