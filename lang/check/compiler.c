#include "lang/check/compiler.h"

#include "lang/compile.h"

enum { DEEPEST_CHECK = 2 * MAX_NESTING };

bool compiler_fail(Compiler *compiler, Position at, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vdiagnose(compiler->error, compiler->source, at, format, arguments);
    va_end(arguments);
    return false;
}

void compiler_warn(Compiler *compiler, Position at, const char *message) {
    if (compiler->warnings.count == MOST_WARNINGS) {
        return;
    }
    /* A modifier is checked once for each use. */
    LineColumn place = source_locate(compiler->source, at);
    for (size_t i = 0; i < compiler->warnings.count; i++) {
        const Diagnostic *earlier = &compiler->warnings.items[i];
        if (earlier->line == place.line && earlier->column == place.column) {
            return;
        }
    }
    Diagnostic warning;
    diagnose(&warning, compiler->source, at, "%s", message);
    vec_push(&compiler->warnings, warning);
}

bool compiler_spend(Compiler *compiler, size_t nodes, Position at) {
    compiler->nodes += nodes;
    compiler->met_limit |= compiler->nodes > MAX_TREE_NODES;
    return compiler->nodes <= MAX_TREE_NODES ||
           compiler_fail(compiler, at,
                         "the contract is too large: the limit is %d statements and expressions, "
                         "with every modifier written out",
                         MAX_TREE_NODES);
}

bool compiler_descend(Compiler *compiler, Position at) {
    if (++compiler->depth > DEEPEST_CHECK) {
        compiler->met_limit = true;
        return compiler_fail(
            compiler, at, "constants are nested too deeply in each other: the limit is %d levels",
            DEEPEST_CHECK);
    }
    return compiler_spend(compiler, 1, at);
}

bool compiler_needs(Compiler *compiler, Mutability needed, Position at, const char *what) {
    const Context *context = &compiler->context;
    if (!context->function) {
        return compiler_fail(compiler, at, "this must be a constant, and so cannot %s", what);
    }
    return needed <= context->mutability ||
           compiler_fail(compiler, at, "'%s' is declared %s, so it cannot %s",
                         context->function->name,
                         context->mutability == MUTABILITY_PURE ? "pure" : "view", what);
}

bool compiler_admits_arity(Compiler *compiler, size_t count, Position at) {
    return count <= MAX_ARITY ||
           compiler_fail(compiler, at,
                         "this list is too long: the limit is %d parameters, results, captures or "
                         "components",
                         MAX_ARITY);
}

static const char *keep_text(Compiler *compiler, Text *text) {
    enum { LONGEST = 200 };
    const char *kept = arena_format(compiler->arena, "%.*s%s", LONGEST, text_string(text),
                                    text->count > LONGEST ? "..." : "");
    text_free(text);
    return kept;
}

const char *words_for_type(Compiler *compiler, const Type *type) {
    return words_for_shape(compiler, value_shape(type));
}

const char *words_for_shape(Compiler *compiler, Shape shape) {
    static const char *const locations[] = {
        [LOCATION_NONE] = "",
        [LOCATION_STORAGE] = " storage",
        [LOCATION_MEMORY] = " memory",
        [LOCATION_CALLDATA] = " calldata",
    };
    if (shape.type->kind == TYPE_TUPLE && shape.type->components.count == 0) {
        return "no value";
    }
    Text text = {0};
    type_print(shape.type, &text);
    text_add(&text, locations[shape.location]);
    return keep_text(compiler, &text);
}

const char *words_for_scope(Compiler *compiler, Scope scope) {
    Text text = {0};
    text_add(&text, "@");
    scope_print(scope, &text);
    return keep_text(compiler, &text);
}
