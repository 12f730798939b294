/* The rules for relay lambdas. The transpiler lifts each to a public function, and for that must
 * find the types of its target and its captures. It has no type checker, and cuts up the text of
 * declarations instead. This file predicts the text that it arrives at. */
#include <string.h>

#include "checker/input/functions.h"
#include "checker/lint/effects.h"

typedef struct {
    Linter *linter;
    const Visible *visible;
    bool met_from; /* the name `from`, which is a keyword to its lexer */
} Inference;

static const char *find_among(TypedNames names, const Name *name) {
    for (size_t i = names.count; i-- > 0;) {
        if (names.items[i].name == name) {
            return names.items[i].type;
        }
    }
    return NULL;
}

static const SynDeclaration *declared_above(const Inference *inference, const Name *name,
                                            SynDeclarationKind kind) {
    const SynDeclaration *declaration = inference->linter->names[name->id].first;
    bool is_above = declaration && declaration->id.at < inference->visible->function;
    return is_above && declaration->kind == kind ? declaration : NULL;
}

static const char *type_of_name(Inference *inference, const Name *name) {
    inference->met_from |= strcmp(name->text, "from") == 0;
    NotedLocal local = inference->linter->names[name->id].local;
    const char *type = local.block == inference->visible->block
                           ? local.type
                           : find_among(inference->visible->parameters, name);
    const SynDeclaration *state = type ? NULL : declared_above(inference, name, SYN_STATE);
    return state ? type_as_written(inference->linter, state->state.type) : type;
}

/* All before the first `[`, or else all between the first `=>` and the last `)`. */
static const char *type_of_element(Arena *arena, const char *whole) {
    const char *bracket = strchr(whole, '[');
    const char *arrow = strstr(whole, "=>");
    if (bracket) {
        return arena_text(arena, whole, (size_t)(bracket - whole));
    }
    if (!arrow) {
        return whole;
    }
    const char *close = strrchr(arrow, ')');
    return close ? arena_text(arena, arrow + 2, (size_t)(close - arrow - 2)) : arrow + 2;
}

static const char *type_of_member(const Inference *inference, const char *whole,
                                  const Name *member) {
    const Linter *linter = inference->linter;
    const SynDeclaration *declaration = struct_named(linter, whole);
    bool is_above = declaration && declaration->id.at < inference->visible->function;
    for (size_t i = 0; is_above && i < declaration->fields.count; i++) {
        if (declaration->fields.items[i].id.name == member) {
            return type_as_written(linter, declaration->fields.items[i].type);
        }
    }
    return strcmp(member->text, "length") == 0 ? "uint256" : NULL;
}

static bool is_own_scope(const SynExpr *expression) {
    const SynExpr *base = expression->member.base;
    return base->kind == SYN_NAME && strcmp(base->name->text, "msg") == 0 &&
           strcmp(expression->member.name->text, "scope") == 0;
}

/* NULL if the transpiler finds none. */
static const char *infer(Inference *inference, const SynExpr *expression) {
    if (inference->linter->text[expression->start] == '(') {
        return NULL;
    }
    if (expression->kind == SYN_NAME) {
        return type_of_name(inference, expression->name);
    }
    if (expression->kind == SYN_INDEX) {
        const char *whole = infer(inference, expression->index.base);
        return whole ? type_of_element(inference->linter->arena, whole) : NULL;
    }
    if (expression->kind != SYN_MEMBER) {
        return NULL;
    }
    if (is_own_scope(expression)) {
        return "address";
    }
    const char *whole = infer(inference, expression->member.base);
    return whole ? type_of_member(inference, whole, expression->member.name) : NULL;
}

/* `remedy` is for when it finds none. */
static const char *infer_or_report(Linter *linter, const Visible *visible, const SynExpr *value,
                                   const char *remedy) {
    Inference inference = {linter, visible, false};
    const char *type = infer(&inference, value);
    if (inference.met_from) {
        lint_report(linter, LINT_REJECTS, value->start,
                    "the toolchain crashes when it looks up the type of a variable named 'from': "
                    "rename it");
        return NULL;
    }
    if (!type) {
        lint_report(linter, LINT_REJECTS, value->start,
                    "the toolchain crashes here: for a lambda it knows the types only of "
                    "parameters, variables of the same block, state variables and structs declared "
                    "before the function, and their parts; %s",
                    remedy);
    }
    return type;
}

/* Up to the spelling of `uint`, of a qualifier and of lengths. */
static bool is_text_of(Arena *arena, const char *text, const Type *type) {
    size_t dimensions = 0;
    for (const char *next = text; *next; next++) {
        dimensions += *next == '[';
    }
    for (; type->kind == TYPE_FIXED_ARRAY || type->kind == TYPE_DYNAMIC_ARRAY; dimensions--) {
        type = type->array.element;
    }
    const char *base = arena_text(arena, text, strcspn(text, "["));
    base = strchr(base, '.') ? strchr(base, '.') + 1 : base;
    const char *full = type->kind == TYPE_ADDRESS ? "address" : type_label(arena, type);
    return dimensions == 0 &&
           (strcmp(base, full) == 0 || strcmp(arena_format(arena, "%s256", base), full) == 0);
}

static bool is_integer_text(const char *text) {
    text += *text == 'u';
    return strncmp(text, "int", 3) == 0 && !text[3 + strspn(text + 3, "0123456789")];
}

static void report_wrong_type(Linter *linter, bool builds, Position at, const char *text,
                              const Type *type, const char *remedy) {
    lint_report(linter, builds ? LINT_CHANGES : LINT_REJECTS, at,
                "the toolchain takes the type of this %s to be '%s': %s",
                type_label(linter->arena, type), text, remedy);
}

static void lint_target(Linter *linter, const Visible *visible, const SynExpr *target,
                        const Function *lambda) {
    const Type *type = scope_key_type(lambda->scope);
    const char *remedy = arena_format(
        linter->arena, "put the target in a variable just before the relay, as in '%s to = ...;'",
        type_label(linter->arena, type));
    const char *text = infer_or_report(linter, visible, target, remedy);
    const Effects *effects = &linter->effects[lambda->index];
    if (text && is_text_of(linter->arena, text, type)) {
        lint_relayed_type(linter, target->start, text, type);
    } else if (text && (effects->needs_scope || strcmp(text, "address") != 0)) {
        report_wrong_type(linter, !effects->needs_scope, target->start, text, type, remedy);
    }
    if (lambda->scope.kind == SCOPE_KEY && effects->reads_sender) {
        lint_report(
            linter, LINT_CHANGES, lambda->at,
            "this lambda reads msg.sender, which on the toolchain is its key as an address, "
            "and here is zero: capture the sender instead");
    }
}

typedef struct {
    const Local *local;
    bool found;
} LocalSearch;

static void look_for_local(void *self, const Expr *expression) {
    LocalSearch *search = self;
    search->found |= expression->kind == EXPR_TEMPORARY && expression->temporary == search->local;
}

static bool is_used(const Function *lambda, const Local *capture) {
    LocalSearch search = {capture, false};
    walk_expressions(lambda->body, look_for_local, &search);
    return search.found;
}

/* The type that the transpiler gives it, or NULL if that is already reported as wrong. */
static const char *captured_type(Linter *linter, const Visible *visible, const SynVariable *capture,
                                 const Function *lambda, const Local *parameter) {
    if (capture->type) {
        return type_as_written(linter, capture->type);
    }
    const Type *type = parameter->shape.type;
    const char *remedy = arena_format(linter->arena, "write the type, as in '%s %s = ...'",
                                      type_label(linter->arena, type), parameter->name);
    const char *text = infer_or_report(linter, visible, capture->value, remedy);
    if (!text || is_text_of(linter->arena, text, type)) {
        return text;
    }
    bool builds = (is_integer_text(text) && type_is_integer(type)) ||
                  (!strchr(text, '(') && strcmp(text, "bytes") != 0 && !is_used(lambda, parameter));
    report_wrong_type(linter, builds, capture->value->start, text, type, remedy);
    return NULL;
}

static void lint_capture(Linter *linter, const SynVariable *capture, const char *text,
                         const Type *type, const Expr *value) {
    Position at = capture->id.at;
    const Expr *original = value->kind == EXPR_COPY ? value->operand : value;
    if (capture->value->at == at && original->kind == EXPR_STATE &&
        scope_is_keyed(original->state->scope)) {
        lint_report(linter, LINT_REJECTS, at,
                    "the toolchain captures the whole mapping that holds every owner's '%s': write "
                    "'var copy = %s'",
                    original->state->name, original->state->name);
    } else if (type->kind == TYPE_STRUCT || type->kind == TYPE_BYTES) {
        lint_report(
            linter, LINT_REJECTS, at,
            "the toolchain gives a capture of type %s no data location, which solc refuses: "
            "%s",
            type_label(linter->arena, type),
            type->kind == TYPE_STRUCT ? "capture its fields one by one"
                                      : "capture it as a string, or relay to a function");
    } else if (text && lint_relayed_type(linter, at, with_uint_widened(text), type)) {
        lint_relayed_literal(linter, capture->value, value, type);
    }
}

TypedNames lint_lambda(Linter *linter, const SynStmt *syntax, const Visible *visible) {
    SynVariables captures = syntax->relay->captures;
    for (size_t i = 0; i < captures.count; i++) {
        if (captures.items[i].location != LOCATION_NONE) {
            lint_unparsed(linter, captures.items[i].id.at,
                          "the toolchain takes no data location in a capture: leave it out");
        }
    }
    const Stmt *statement = relay_at(linter, syntax->at);
    if (!statement) {
        return (TypedNames){0};
    }
    const Invocation *call = &statement->relay.call;
    const Function *lambda = call->function;
    if (syntax->relay->target) {
        lint_target(linter, visible, syntax->relay->target, lambda);
    }
    TypedName *names = arena_allocate(linter->arena, captures.count, sizeof *names);
    for (size_t i = 0; i < captures.count; i++) {
        const Local *parameter = lambda->parameters.items[i];
        const Type *type = parameter->shape.type;
        const char *text = captured_type(linter, visible, &captures.items[i], lambda, parameter);
        lint_capture(linter, &captures.items[i], text, type, call->arguments.items[i]);
        names[i] =
            (TypedName){captures.items[i].id.name, text ? text : type_label(linter->arena, type)};
    }
    lint_report(linter, LINT_WARNING, syntax->at,
                "the toolchain makes this lambda a public function, so any user can run it with "
                "captures of their choice");
    return (TypedNames){names, captures.count};
}
