#include "lang/check/names.h"

#include <string.h>

#include "lang/base/suggest.h"
#include "lang/check/foreign.h"

typedef struct Binding {
    const Name *name;
    const Local *local;
    const struct Binding *shadowed, *older;
    unsigned height; /* the number of older ones */
} Binding;

const char *words_for_declaration(SynDeclarationKind kind) {
    static const char *const descriptions[] = {
        [SYN_STATE] = "a state variable",
        [SYN_IMMUTABLE] = "an immutable",
        [SYN_CONSTANT] = "a constant",
        [SYN_STRUCT] = "a struct",
        [SYN_ENUM] = "an enum",
        [SYN_FUNCTION] = "a function",
        [SYN_CONSTRUCTOR] = "a constructor",
        [SYN_MODIFIER] = "a modifier",
        [SYN_EVENT] = "an event",
        [SYN_ERROR] = "an error",
    };
    return descriptions[kind];
}

static bool refuse_duplicate(Compiler *compiler, Identifier id, Position earlier) {
    return compiler_fail(compiler, id.at, "'%s' is already declared, on line %u", id.name->text,
                         source_locate(compiler->source, earlier).line);
}

bool names_add_symbol(Compiler *compiler, Symbol *symbol) {
    const SynDeclaration *syntax = symbol->syntax;
    Meaning *meaning = &compiler->meanings[syntax->id.name->id];
    Symbol **link = syntax->in_contract ? &meaning->in_contract : &meaning->in_file;
    if (!syntax->in_contract && syntax->id.name == compiler->file->contract.name) {
        return refuse_duplicate(compiler, syntax->id, compiler->file->contract.at);
    }
    bool overloads = syntax->kind == SYN_FUNCTION || syntax->kind == SYN_EVENT;
    if (*link && !(overloads && (*link)->syntax->kind == syntax->kind)) {
        return refuse_duplicate(compiler, syntax->id, (*link)->syntax->id.at);
    }
    for (unsigned count = 1; *link; count++, link = &(*link)->overload) {
        if (count == MAX_OVERLOADS) {
            return compiler_fail(compiler, syntax->id.at,
                                 "'%s' has too many overloads: the limit is %d",
                                 syntax->id.name->text, MAX_OVERLOADS);
        }
    }
    *link = symbol;
    return true;
}

unsigned names_bound(const Compiler *compiler) {
    return compiler->newest ? compiler->newest->height + 1 : 0;
}

OuterBlock names_open_block(Compiler *compiler) {
    OuterBlock outer = {compiler->newest, compiler->block_start};
    compiler->block_start = names_bound(compiler);
    return outer;
}

void names_close_block(Compiler *compiler, OuterBlock outer) {
    for (; compiler->newest != outer.newest; compiler->newest = compiler->newest->older) {
        compiler->meanings[compiler->newest->name->id].temporary = compiler->newest->shadowed;
    }
    compiler->block_start = outer.block_start;
}

static void note_shadowing(Compiler *compiler, const Symbol *hidden, const Local *local) {
    const Local *first = compiler->contract->shadowing;
    if (hidden && (hidden->syntax->kind == SYN_STATE || hidden->syntax->kind == SYN_IMMUTABLE) &&
        (!first || local->at < first->at)) {
        compiler->contract->shadowing = local;
    }
}

bool names_bind(Compiler *compiler, const Name *name, const Local *local) {
    if (!name) {
        return true;
    }
    Meaning *meaning = &compiler->meanings[name->id];
    const Binding *shadowed = meaning->temporary;
    if (shadowed && shadowed->height >= compiler->block_start) {
        return refuse_duplicate(compiler, (Identifier){name, local->at}, shadowed->local->at);
    }
    note_shadowing(compiler, meaning->in_contract, local);
    Binding *binding = arena_new(compiler->arena, Binding);
    *binding = (Binding){name, local, shadowed, compiler->newest, names_bound(compiler)};
    meaning->temporary = compiler->newest = binding;
    return true;
}

bool names_bind_all(Compiler *compiler, SynVariables variables, Locals locals) {
    for (size_t i = 0; i < variables.count; i++) {
        if (!names_bind(compiler, variables.items[i].id.name, locals.items[i])) {
            return false;
        }
    }
    return true;
}

const Local *names_temporary(const Compiler *compiler, const Name *name) {
    const Binding *binding = compiler->meanings[name->id].temporary;
    return binding && binding->height >= compiler->context.hidden ? binding->local : NULL;
}

Symbol *names_symbol(const Compiler *compiler, const Name *name) {
    const Meaning *meaning = &compiler->meanings[name->id];
    return compiler->context.in_contract && meaning->in_contract ? meaning->in_contract
                                                                 : meaning->in_file;
}

static bool is_undeclared(const Compiler *compiler, const Name *name) {
    return !names_temporary(compiler, name) && !names_symbol(compiler, name);
}

bool names_is_builtin(const Compiler *compiler, const SynExpr *syntax, const char *word) {
    return syntax->kind == SYN_NAME && is_undeclared(compiler, syntax->name) &&
           strcmp(syntax->name->text, word) == 0;
}

static bool is_contract(const Compiler *compiler, const Name *name) {
    return name == compiler->file->contract.name && is_undeclared(compiler, name);
}

bool names_as_path(const Compiler *compiler, const SynExpr *syntax, Path *path) {
    if (syntax->kind == SYN_NAME) {
        *path = (Path){.last = {syntax->name, syntax->at}};
        return !names_temporary(compiler, syntax->name);
    }
    const SynExpr *base = syntax->kind == SYN_MEMBER ? syntax->member.base : NULL;
    if (!base || base->kind != SYN_NAME || !is_contract(compiler, base->name)) {
        return false;
    }
    *path = (Path){{base->name, base->at}, {syntax->member.name, syntax->at}};
    return true;
}

static void offer_symbols(const Compiler *compiler, Suggestion *suggestion, bool of_contract) {
    for (size_t i = 0; i < compiler->file->declarations.count; i++) {
        const SynDeclaration *declaration = &compiler->file->declarations.items[i];
        if (declaration->in_contract == of_contract) {
            suggestion_offer(suggestion, declaration->id.name->text);
        }
    }
}

static void offer_all(const Compiler *compiler, Suggestion *suggestion) {
    static const char *const words[] = {
        "require", "assert",  "msg",    "block",     "addmod", "mulmod",
        "global",  "engines", "locals", "keccak256", "sha256", "abi",
    };
    for (const Binding *binding = compiler->newest;
         binding && binding->height >= compiler->context.hidden; binding = binding->older) {
        suggestion_offer(suggestion, binding->name->text);
    }
    if (compiler->context.in_contract) {
        offer_symbols(compiler, suggestion, true);
    }
    offer_symbols(compiler, suggestion, false);
    suggestion_offer_all(suggestion, words, COUNT_OF(words));
    suggest_types(suggestion);
    suggest_keywords(suggestion);
}

static void refuse_undeclared(Compiler *compiler, Identifier id) {
    const char *name = id.name->text;
    const Meaning *meaning = &compiler->meanings[id.name->id];
    const Foreign *foreign = foreign_named(name);
    if (compiler->context.in_lambda && meaning->temporary) {
        compiler_fail(compiler, id.at, "'%s' is not captured: add ^%s to the relay's captures",
                      name, name);
    } else if (meaning->in_contract) {
        compiler_fail(compiler, id.at, "'%s' is declared in the contract, and this is outside it",
                      name);
    } else if (id.name == compiler->file->contract.name) {
        compiler_fail(compiler, id.at,
                      "contract types and external calls are not supported; keep an address, and "
                      "relay to it");
    } else if (foreign) {
        compiler_fail(compiler, id.at, "'%s' (%s) is not supported; %s", name, foreign->feature,
                      foreign->advice);
    } else {
        Suggestion suggestion = suggestion_for(name);
        offer_all(compiler, &suggestion);
        compiler_fail(compiler, id.at, "'%.200s' is not declared%s", name,
                      suggestion_hint(&suggestion));
    }
}

static Symbol *resolve_qualified(Compiler *compiler, Path path) {
    if (!is_contract(compiler, path.qualifier.name)) {
        compiler_fail(compiler, path.qualifier.at,
                      "'%s' is not this contract, and libraries and external calls are not "
                      "supported; declare it in this file",
                      path.qualifier.name->text);
        return NULL;
    }
    Symbol *symbol = compiler->meanings[path.last.name->id].in_contract;
    if (!symbol) {
        Suggestion suggestion = suggestion_for(path.last.name->text);
        offer_symbols(compiler, &suggestion, true);
        compiler_fail(compiler, path.last.at, "'%s' is not declared in the contract%s",
                      path.last.name->text, suggestion_hint(&suggestion));
        return NULL;
    }
    SynDeclarationKind kind = symbol->syntax->kind;
    if (!compiler->context.in_contract && kind != SYN_STRUCT && kind != SYN_ENUM &&
        kind != SYN_ERROR && kind != SYN_EVENT) {
        refuse_undeclared(compiler, path.last);
        return NULL;
    }
    return symbol;
}

static Symbol *resolve_unqualified(Compiler *compiler, Path path) {
    if (names_temporary(compiler, path.last.name)) {
        compiler_fail(compiler, path.last.at, "'%s' is a variable here", path.last.name->text);
        return NULL;
    }
    Symbol *symbol = names_symbol(compiler, path.last.name);
    if (!symbol) {
        refuse_undeclared(compiler, path.last);
    }
    return symbol;
}

Symbol *names_resolve(Compiler *compiler, Path path) {
    Symbol *first = (path.qualifier.name ? resolve_qualified : resolve_unqualified)(compiler, path);
    for (const Symbol *symbol = first; symbol; symbol = symbol->overload) {
        if (symbol->failed) {
            compiler_fail(compiler, path.last.at, "the declaration of '%s' has an error",
                          path.last.name->text);
            return NULL;
        }
    }
    return first;
}

Symbol *names_resolve_as(Compiler *compiler, Path path, SynDeclarationKind kind) {
    Symbol *symbol = names_resolve(compiler, path);
    if (symbol && symbol->syntax->kind != kind) {
        compiler_fail(compiler, path.last.at, "'%s' is %s, not %s", path.last.name->text,
                      words_for_declaration(symbol->syntax->kind), words_for_declaration(kind));
        return NULL;
    }
    return symbol;
}
