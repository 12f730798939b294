#include "checker/lint/linter.h"

#include <string.h>

#include "checker/lint/effects.h"
#include "lang/base/table.h"
#include "lang/compile.h"

const Token *token_from(const Linter *linter, Position at) {
    size_t low = 0;
    for (size_t high = linter->tokens.list.count - 1; low < high;) {
        size_t middle = (low + high) / 2;
        if (linter->tokens.list.items[middle].at < at) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return &linter->tokens.list.items[low];
}

const Token *token_closing(const Token *open) {
    size_t depth = 0;
    const Token *token = open;
    for (; !token_is_last(token); token++) {
        depth += token->kind == TOKEN_OPEN_PAREN || token->kind == TOKEN_OPEN_BRACKET;
        depth -= token->kind == TOKEN_CLOSE_PAREN || token->kind == TOKEN_CLOSE_BRACKET;
        if (depth == 0) {
            break;
        }
    }
    return token;
}

const SynDeclaration *declaration_from(const Linter *linter, Position at) {
    const SynDeclaration *all = linter->file->declarations.items;
    size_t low = 0;
    for (size_t high = linter->file->declarations.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (all[middle].end <= at) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < linter->file->declarations.count ? &all[low] : NULL;
}

const NameUse *name_use_at(const Linter *linter, Position at) {
    const Token *token = token_from(linter, at);
    return token->kind == TOKEN_IDENTIFIER ? &linter->names[token->name->id] : NULL;
}

typedef struct NamedStruct {
    const SynDeclaration *declaration;
    UT_hash_handle hh;
} NamedStruct;

const SynDeclaration *struct_named(const Linter *linter, const char *name) {
    const NamedStruct *entry = NULL;
    HASH_FIND_STR(linter->structs, name, entry);
    return entry ? entry->declaration : NULL;
}

static void index_struct(Linter *linter, const SynDeclaration *declaration) {
    const char *name = declaration->id.name->text;
    NamedStruct *entry = arena_new(linter->arena, NamedStruct);
    entry->declaration = declaration;
    HASH_ADD_KEYPTR(hh, linter->structs, name, (unsigned)strlen(name), entry);
}

static int by_statement_place(const void *a, const void *b) {
    Position left = (*(const Stmt *const *)a)->at;
    Position right = (*(const Stmt *const *)b)->at;
    return (left > right) - (left < right);
}

const Stmt *relay_at(const Linter *linter, Position at) {
    const Stmt *key = &(Stmt){.at = at};
    const Stmt *const *found =
        linter->relays.count
            ? (const Stmt *const *)bsearch((const void *)&key, (const void *)linter->relays.items,
                                           linter->relays.count, sizeof key, by_statement_place)
            : NULL;
    return found ? *found : NULL;
}

bool is_left_out(const Linter *linter, Position at) {
    const SynDeclaration *declaration = declaration_from(linter, at);
    if (!declaration || at <= declaration->id.at) {
        return false;
    }
    if (declaration->kind == SYN_CONSTRUCTOR) {
        return declaration->scope.kind == SCOPE_CALLER &&
               !is_documented(linter, token_from(linter, declaration->id.at));
    }
    return declaration->kind == SYN_STATE || (declaration->kind == SYN_MODIFIER &&
                                              !linter->names[declaration->id.name->id].is_invoked);
}

void lint_unparsed(Linter *linter, Position at, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    collector_add(&linter->collector, LINT_REJECTS, at, format, arguments);
    va_end(arguments);
}

void lint_crash(Linter *linter, Position at, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    collector_add(&linter->collector, LINT_CHANGES, at, format, arguments);
    va_end(arguments);
    linter->collector.found.items[linter->collector.found.count - 1].stops_deployment = true;
}

void lint_report(Linter *linter, LintKind kind, Position at, const char *format, ...) {
    if (!is_left_out(linter, at)) {
        va_list arguments;
        va_start(arguments, format);
        collector_add(&linter->collector, kind, at, format, arguments);
        va_end(arguments);
    }
}

bool is_public_there(const Linter *linter, const Function *function) {
    if (function->kind != FUNCTION_DECLARED) {
        return function->kind != FUNCTION_DEPLOYMENT;
    }
    const SynDeclaration *declaration = declaration_from(linter, function->at);
    return declaration->visibility == VISIBILITY_INTERNAL
               ? linter->names[declaration->id.name->id].is_relayed
               : declaration->in_contract && declaration->visibility != VISIBILITY_PRIVATE;
}

const char *type_as_written(const Linter *linter, const SynType *type) {
    const Token *first = token_from(linter, type->at);
    const Token *last = first->kind == TOKEN_MAPPING ? token_closing(first + 1)
                        : first[1].kind == TOKEN_DOT ? first + 2
                                                     : first;
    while (token_after(last)->kind == TOKEN_OPEN_BRACKET) {
        last = token_closing(last + 1);
    }
    char *written = arena_allocate(linter->arena, last->end - first->at + 1, 1);
    size_t length = 0;
    for (const Token *token = first; token <= last; token++) {
        memcpy(written + length, linter->text + token->at, token->end - token->at);
        length += token->end - token->at;
    }
    return written;
}

/* Nested and recursive structs could make it any length, so it stops at one that no real signature
 * has. */
static void add_abi_type(const Type *type, Text *out) {
    enum { LONGEST = 2000 };
    if (type->kind == TYPE_STRUCT) {
        for (size_t i = 0; i < type->fields.count && out->count < LONGEST; i++) {
            text_add(out, i ? "," : "(");
            add_abi_type(type->fields.items[i].type, out);
        }
        text_add(out, ")");
    } else if (type->kind == TYPE_DYNAMIC_ARRAY) {
        add_abi_type(type->array.element, out);
        text_add(out, "[]");
    } else if (type->kind == TYPE_FIXED_ARRAY) {
        add_abi_type(type->array.element, out);
        text_format(out, "[%zu]", type->array.length);
    } else {
        type_print(type->kind == TYPE_ENUM      ? type_uint(8)
                   : type->kind == TYPE_ADDRESS ? type_address()
                                                : type,
                   out);
    }
}

static const char *signature_of(Arena *arena, const char *name, Scope scope, Locals parameters) {
    Text text = {0};
    text_format(&text, "%s(", name);
    if (scope_is_keyed(scope)) {
        add_abi_type(scope_key_type(scope), &text);
    }
    for (size_t i = 0; i < parameters.count; i++) {
        text_add(&text, i || scope_is_keyed(scope) ? "," : "");
        add_abi_type(parameters.items[i]->shape.type, &text);
    }
    const char *signature = arena_format(arena, "%s)", text.items);
    text_free(&text);
    return signature;
}

const char *signature_there(Arena *arena, const Function *function) {
    return signature_of(arena, function->name, function->scope, function->parameters);
}

const char *event_signature(Arena *arena, const Event *event) {
    return signature_of(arena, event->name, (Scope){SCOPE_GLOBAL, 0}, event->parameters);
}

bool event_has_index(const Linter *linter, const Event *event, size_t parameter) {
    const SynDeclaration *declaration = declaration_from(linter, event->parameters.items[0]->at);
    return declaration->callable.parameters.items[parameter].indexed;
}

static void index_names(Linter *linter) {
    linter->names = arena_allocate(linter->arena, linter->file->name_count, sizeof(NameUse));
    for (size_t i = linter->file->declarations.count; i-- > 0;) {
        const SynDeclaration *declaration = &linter->file->declarations.items[i];
        linter->names[declaration->id.name->id].first = declaration;
        if (declaration->kind == SYN_STRUCT) {
            index_struct(linter, declaration);
        }
        for (size_t k = 0;
             declaration->kind == SYN_FUNCTION && k < declaration->callable.modifiers.count; k++) {
            const Name *modifier = declaration->callable.modifiers.items[k].path.last.name;
            linter->names[modifier->id].is_invoked = true;
        }
    }
}

static void index_statements(Linter *linter) {
    for (size_t i = 0; i < linter->contract->statements.count; i++) {
        const Stmt *statement = linter->contract->statements.items[i];
        if (statement->kind == STMT_EMIT && !is_left_out(linter, statement->at)) {
            const Token *event = token_from(linter, statement->at) + 1;
            linter->names[event[event[1].kind == TOKEN_DOT ? 2 : 0].name->id].is_emitted = true;
        } else if (statement->kind == STMT_RELAY && !is_left_out(linter, statement->at)) {
            const Function *handler = statement->relay.call.function;
            if (handler->kind == FUNCTION_DECLARED) {
                linter->names[token_from(linter, handler->at)->name->id].is_relayed = true;
            }
            vec_push(&linter->relays, statement);
        }
    }
    if (linter->relays.count) {
        qsort((void *)linter->relays.items, linter->relays.count, sizeof(Stmt *),
              by_statement_place);
    }
}

/* So that `allow … in NAME` can tell whose each finding is. */
static void attribute_findings(Linter *linter) {
    const Contract *contract = linter->contract;
    const SynDeclaration *declarations = linter->file->declarations.items;
    struct {
        const Function *function;
        const Variable *variable;
    } *declared = arena_allocate(linter->arena, linter->file->declarations.count, sizeof *declared);
    for (size_t i = 0; i < contract->variables.count; i++) {
        const Variable *variable = contract->variables.items[i];
        declared[declaration_from(linter, variable->at) - declarations].variable = variable;
    }
    for (size_t i = 0; i < contract->functions.count; i++) {
        const Function *function = contract->functions.items[i];
        if (function->kind != FUNCTION_LAMBDA && function_holds(function, function->at)) {
            declared[declaration_from(linter, function->at) - declarations].function = function;
        }
    }
    for (size_t i = 0; i < linter->collector.found.count; i++) {
        LintFinding *finding = &linter->collector.found.items[i];
        const SynDeclaration *around = declaration_from(linter, finding->at);
        if (around && (!around->in_contract || finding->at > contract->at)) {
            finding->function = declared[around - declarations].function;
            finding->variable = declared[around - declarations].variable;
        }
    }
}

static void lint_function(Linter *linter, const Function *function, bool changes_only) {
    lint_expressions(linter, function);
    lint_evaluation_order(linter, function);
    if (!changes_only) {
        lint_reverts(linter, function);
        lint_stack_depth(linter, function);
    }
}

Linter linter_open(Arena *arena, const Contract *contract) {
    const Source *source = contract->source;
    Diagnostic none; /* the text has been compiled */
    Linter linter = {.collector = {.arena = arena, .source = source},
                     .arena = arena,
                     .contract = contract,
                     .text = source->text,
                     .file = parse_file(arena, source, &none),
                     .tokens = tokenize(arena, source, 0, (Position)source->length, &none)};
    index_names(&linter);
    index_statements(&linter);
    linter.effects = effects_of_functions(&linter);
    return linter;
}

LintFindings linter_close(Linter *linter) {
    tokens_free(&linter->tokens);
    HASH_CLEAR(hh, linter->structs);
    vec_free(&linter->relays);
    return collector_finish(&linter->collector);
}

static LintFindings lint(Arena *arena, const Contract *contract, bool changes_only) {
    Linter linter = linter_open(arena, contract);
    if (!changes_only) {
        lint_comments(&linter);
        lint_tokens(&linter);
        lint_early_relays(&linter);
    }
    lint_deployment(&linter);
    lint_declarations(&linter);
    for (size_t i = 0; i < contract->functions.count; i++) {
        lint_function(&linter, contract->functions.items[i], changes_only);
    }
    attribute_findings(&linter);
    return linter_close(&linter);
}

LintFindings lint_contract(Arena *arena, const Contract *contract) {
    return lint(arena, contract, false);
}

LintFindings lint_contract_changes(Arena *arena, const Contract *contract) {
    return lint(arena, contract, true);
}
