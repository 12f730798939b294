#include "lang/check/arguments.h"

#include "lang/base/suggest.h"
#include "lang/check/expression.h"

typedef struct {
    Operand operand;
    unsigned effects;
    size_t parameter; /* of the candidate last matched */
} Argument;

typedef struct {
    Compiler *compiler;
    Position at;
    Passing passing;
    const SynArguments *written;
    Argument *arguments;
    size_t count;
} Site;

static bool check_each(Site *site) {
    Compiler *compiler = site->compiler;
    unsigned effects = compiler->effects;
    site->arguments = arena_allocate(compiler->arena, site->count, sizeof *site->arguments);
    for (size_t i = 0; i < site->count; i++) {
        compiler->effects = 0;
        site->arguments[i].operand = check_operand(compiler, site->written->values.items[i]);
        if (site->arguments[i].operand.kind == OPERAND_FAILED) {
            return false;
        }
        site->arguments[i].effects = compiler->effects;
        effects |= compiler->effects;
    }
    compiler->effects = effects;
    return true;
}

static bool is_keyed_call(const Site *site, const Symbol *callee) {
    return site->passing == PASS_DIRECTLY && callee->syntax->kind == SYN_FUNCTION &&
           scope_is_keyed(callee->syntax->scope);
}

/* 1 if the first argument is the toolchain's extra msg.scope, and otherwise 0. */
static size_t extra_arguments(const Site *site, const Symbol *callee) {
    if (!is_keyed_call(site, callee) || site->written->names ||
        site->count != callee->parameters.count + 1) {
        return 0;
    }
    const Operand *first = &site->arguments[0].operand;
    return first->kind == OPERAND_VALUE && first->value->kind == EXPR_BUILTIN &&
           first->value->builtin == BUILTIN_SCOPE;
}

static Target target_for(const Site *site, const Symbol *callee, const Argument *argument) {
    Shape shape = callee->parameters.items[argument->parameter]->shape;
    return target_of(site->passing == PASS_BY_RELAY ? shape_in(shape.type, LOCATION_MEMORY)
                                                    : shape);
}

/* Gives each argument from `first` on its parameter. Returns the first that has none, or `count`.
 */
static size_t assign_parameters(Site *site, Locals parameters, size_t first) {
    const Identifier *names = site->written->names;
    for (size_t i = first; i < site->count; i++) {
        size_t found = names ? 0 : i - first;
        while (names && found < parameters.count &&
               parameters.items[found]->name != names[i].name->text) {
            found++;
        }
        if (found == parameters.count) {
            return i;
        }
        site->arguments[i].parameter = found;
    }
    return site->count;
}

static bool matches(Site *site, const Symbol *callee) {
    size_t first = extra_arguments(site, callee);
    bool fits = site->count - first == callee->parameters.count &&
                assign_parameters(site, callee->parameters, first) == site->count;
    for (size_t i = first; fits && i < site->count; i++) {
        fits = operand_fits(&site->arguments[i].operand,
                            target_for(site, callee, &site->arguments[i]));
    }
    return fits;
}

static const Symbol *choose(Site *site, const Symbol *first) {
    const char *name = first->syntax->id.name->text;
    const Symbol *chosen = NULL;
    for (const Symbol *callee = first; callee; callee = callee->overload) {
        if (!compiler_spend(site->compiler, site->count, site->at)) {
            return NULL;
        }
        if (!matches(site, callee)) {
            continue;
        }
        if (chosen) {
            const Source *source = site->compiler->source;
            compiler_fail(site->compiler, site->at,
                          "this use of '%s' is ambiguous: the arguments fit the overloads on lines "
                          "%u and %u",
                          name, source_locate(source, chosen->syntax->id.at).line,
                          source_locate(source, callee->syntax->id.at).line);
            return NULL;
        }
        chosen = callee;
    }
    if (!chosen) {
        compiler_fail(site->compiler, site->at, "no overload of '%s' takes these arguments", name);
    }
    return chosen;
}

static bool admit_count(const Site *site, const Symbol *callee, size_t given) {
    size_t wanted = callee->parameters.count;
    return given == wanted ||
           compiler_fail(site->compiler, site->at, "'%s' takes %zu argument%s, but is given %zu%s",
                         callee->syntax->id.name->text, wanted, wanted == 1 ? "" : "s", given,
                         given == wanted + 1 && is_keyed_call(site, callee)
                             ? "; an extra first argument must be msg.scope itself"
                             : "");
}

static bool refuse_name(const Site *site, const Symbol *callee, Identifier id) {
    Suggestion suggestion = suggestion_for(id.name->text);
    for (size_t i = 0; i < callee->parameters.count; i++) {
        if (callee->parameters.items[i]->name) {
            suggestion_offer(&suggestion, callee->parameters.items[i]->name);
        }
    }
    return compiler_fail(site->compiler, id.at, "'%s' has no parameter named '%s'%s",
                         callee->syntax->id.name->text, id.name->text,
                         suggestion_hint(&suggestion));
}

/* Whether running `acting` first can change what `other` does. */
static bool disturbs(const Argument *acting, const Argument *other) {
    const Operand *operand = &other->operand;
    if (operand->kind != OPERAND_VALUE || operand->value->kind == EXPR_CONSTANT ||
        operand->value->kind == EXPR_TEXT || operand->value->kind == EXPR_BUILTIN) {
        return false;
    }
    bool only_reads_temporary = operand->value->kind == EXPR_TEMPORARY &&
                                operand->value->shape.location != LOCATION_STORAGE;
    return (acting->effects & (only_reads_temporary ? EFFECT_ON_TEMPORARY : ~0U)) != 0;
}

/* Our arguments run from left to right, and solc's in the order of the parameters. */
static bool admit_named(const Site *site) {
    const Identifier *names = site->written->names;
    for (size_t later = 1; later < site->count; later++) {
        const Argument *b = &site->arguments[later];
        for (const Argument *a = site->arguments; a < b; a++) {
            if (a->parameter == b->parameter) {
                return compiler_fail(site->compiler, names[later].at,
                                     "the argument '%s' is given twice", names[later].name->text);
            }
            if (a->parameter > b->parameter && (disturbs(a, b) || disturbs(b, a))) {
                return compiler_fail(site->compiler, names[later].at,
                                     "named arguments with side effects are not supported out of "
                                     "the parameters' order; reorder them");
            }
        }
    }
    return true;
}

static bool pass(Site *site, const Symbol *callee, Exprs *out) {
    Compiler *compiler = site->compiler;
    size_t first = extra_arguments(site, callee);
    if (!admit_count(site, callee, site->count - first)) {
        return false;
    }
    size_t unknown = assign_parameters(site, callee->parameters, first);
    if (unknown < site->count) {
        return refuse_name(site, callee, site->written->names[unknown]);
    }
    if (site->written->names && !admit_named(site)) {
        return false;
    }
    const Expr **values = arena_allocate(compiler->arena, site->count, sizeof *values);
    for (const Argument *argument = site->arguments + first;
         argument < site->arguments + site->count; argument++) {
        Target target = target_for(site, callee, argument);
        if (!operand_fits(&argument->operand, target)) {
            return compiler_fail(compiler, argument->operand.at,
                                 "expected %s for parameter %zu of '%s', but found %s",
                                 words_for_shape(compiler, target.shape), argument->parameter + 1,
                                 callee->syntax->id.name->text,
                                 words_for_operand(compiler, &argument->operand));
        }
        values[argument->parameter] = operand_convert(compiler, &argument->operand, target);
    }
    *out = (Exprs){values, site->count - first};
    return true;
}

const Symbol *check_arguments(Compiler *compiler, const Symbol *first, Position at,
                              const SynArguments *arguments, Passing passing, Exprs *out) {
    Site site = {compiler, at, passing, arguments, NULL, arguments->values.count};
    if (!check_each(&site)) {
        return NULL;
    }
    const Symbol *callee = first->overload ? choose(&site, first) : first;
    return callee && pass(&site, callee, out) ? callee : NULL;
}
