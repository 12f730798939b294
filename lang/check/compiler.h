/* The state of one compilation, and the helpers that all its parts use.
 *
 * A function that fails has set the error, and returns false, NULL or a failed operand. After
 * recovery.h has taken an error, the tree is never run. */
#ifndef LANG_CHECK_COMPILER_H
#define LANG_CHECK_COMPILER_H

#include "lang/base/limits.h"
#include "lang/syntax/syntax.h"
#include "lang/tree.h"

/* A declaration in the contract or in the file. */
typedef struct Symbol {
    const SynDeclaration *syntax;
    struct Symbol *overload; /* the next of the same name */
    bool failed;             /* its declaration has an error, so it is incomplete */
    bool visited;            /* a constant being resolved; a modifier in use */
    bool is_fixed_number;    /* an immutable set to a number, which pure functions may read */
    Locals parameters;       /* of a function, an event, an error, or a struct's constructor */
    union {
        const Expr *constant; /* NULL until it is resolved */
        Variable *variable;
        Type *type;
        Function *function;
        const Event *event;
    };
} Symbol;

/* What a name stands for. Each hides those after it. */
typedef struct {
    const struct Binding *temporary;
    Symbol *in_contract, *in_file;
    unsigned lambdas; /* lifted so far from functions of this name */
} Meaning;

/* Where the text being checked stands. */
typedef struct {
    Function *function; /* NULL in a constant */
    const Name *host;   /* what lambdas are named after */
    Mutability mutability;
    bool in_contract, in_constructor, in_lambda, in_loop, unchecked;
    bool refuses_value;        /* users can call the function, and it is not payable */
    unsigned hidden;           /* this many of the oldest bindings belong to other code */
    struct Wrapping *wrapping; /* in a modifier */
} Context;

typedef enum { EFFECT_ON_TEMPORARY = 1, EFFECT_ON_MEMORY = 2, EFFECT_ON_STORAGE = 4 } Effect;

typedef struct {
    Arena *arena;
    const Source *source;
    const SynFile *file;
    Diagnostic *error;
    Contract *contract;

    Symbol *symbols;              /* one for each of the file's declarations */
    Meaning *meanings;            /* by Name.id */
    const struct Binding *newest; /* of the temporaries in scope */
    unsigned block_start;         /* this many bindings are older than the innermost block */

    Context context;
    unsigned depth;
    size_t nodes;
    unsigned effects;        /* the Effects of the argument being checked */
    bool has_unset_pointers; /* some storage or calldata temporary starts with no value */

    VEC(Function *) functions;
    VEC(const Event *) events;
    VEC(const Expr *) folded_hashes;
    VEC(const Stmt *) statements;
    VEC(Position) branches;
    Diagnostics warnings, errors;
    unsigned recoveries;
    bool met_limit; /* on the size or the depth of the tree */
} Compiler;

bool compiler_fail(Compiler *compiler, Position at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void compiler_warn(Compiler *compiler, Position at, const char *message);

/* Counts towards MAX_TREE_NODES. */
bool compiler_spend(Compiler *compiler, size_t nodes, Position at);

/* Around every recursion. The parser's limit is not enough, as constants refer to each other. */
bool compiler_descend(Compiler *compiler, Position at);

static inline void compiler_ascend(Compiler *compiler) {
    compiler->depth--;
}

/* Fails if the function is view or pure and may not do `what`. */
bool compiler_needs(Compiler *compiler, Mutability needed, Position at, const char *what);

bool compiler_admits_arity(Compiler *compiler, size_t count, Position at);

/* For messages. */
const char *words_for_type(Compiler *compiler, const Type *type);
const char *words_for_shape(Compiler *compiler, Shape shape);
const char *words_for_scope(Compiler *compiler, Scope scope);

/* `location` is dropped for a value type. */
static inline Shape shape_in(const Type *type, Location location) {
    return (Shape){type, type_is_value(type) ? LOCATION_NONE : location};
}

static inline Shape value_shape(const Type *type) {
    return (Shape){type, LOCATION_NONE};
}

/* Whether a temporary of this shape has no default value. */
static inline bool shape_is_pointer(Shape shape) {
    return shape.location == LOCATION_STORAGE || shape.location == LOCATION_CALLDATA;
}

#endif
