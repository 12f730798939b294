/* The checked tree: what both interpreters run. Names are resolved, constants folded, lambdas
 * lifted to functions and modifiers wrapped around bodies. It never changes, so threads share it.
 *
 * An expression yields one word, or one for each component if its type is a tuple. Unless a node
 * says otherwise, its operands are evaluated in the order of its members, and a fault is reported
 * at the `at` of the node that raised it. */
#ifndef LANG_TREE_H
#define LANG_TREE_H

#include "lang/base/diagnostic.h"
#include "lang/value/abi.h"
#include "lang/value/operator.h"

typedef struct Expr Expr;
typedef struct Stmt Stmt;
typedef struct Function Function;
typedef LIST(const Expr *const) Exprs;

/* A state variable. Immutables are global variables; constants are folded away. */
typedef struct {
    const char *name;
    const Type *type;
    Scope scope;    /* never SCOPE_CALLER */
    unsigned index; /* in Contract.variables */
    Word initial;   /* what every owner of a keyed value starts with; zero for other variables */
    Position at;
} Variable;

/* A temporary: a parameter, a result or a local variable. */
typedef struct {
    const char *name; /* NULL if it has none */
    Shape shape;
    unsigned slot; /* its own, below Function.slot_count */
    Position at;
} Local;

typedef LIST(const Local *const) Locals;

typedef struct {
    const char *name;
    Locals parameters; /* they have no slots, and none is in storage */
    unsigned index;    /* in Contract.events */
} Event;

/* Those marked "place" can be assigned, updated and deleted. A place is a temporary, a word of
 * memory or a cell of storage. Reading a cell of reference type yields a reference to the cell. */
typedef enum {
    EXPR_CONSTANT,
    EXPR_TEXT,      /* a string literal: a new string or bytes in memory */
    EXPR_TEMPORARY, /* place */
    EXPR_STATE,     /* place */
    EXPR_MEMBER,    /* place */
    EXPR_INDEX,     /* place */
    EXPR_LENGTH,    /* of `operand`, a sequence in any location */
    EXPR_BUILTIN,
    EXPR_UNARY,
    EXPR_BINARY,
    EXPR_MODULAR,
    EXPR_LOGICAL,
    EXPR_CONDITIONAL,
    EXPR_CONVERT, /* `operand`, of a value type or bytes outside storage, to this value type */
    EXPR_COPY,    /* a deep copy into memory of `operand`, which is in storage or calldata */
    EXPR_COMPOSE, /* a struct or fixed array in memory, from all its `parts` */
    EXPR_CONCAT,  /* of `parts`, each a bytesN, or a string or bytes outside storage */
    EXPR_ENCODE,  /* abi.encode and abi.encodePacked: a new bytes in memory, from `encode` */
    EXPR_HASH,    /* of the bytes that `encode` stands for, which are not put in memory */
    EXPR_DECODE,  /* `operand`, bytes outside storage, as this type, which may be a tuple */
    EXPR_NEW,     /* a sequence in memory; `operand` is its length */
    EXPR_TUPLE,   /* of `parts`, none of them a tuple */
    EXPR_CALL,
    EXPR_ASSIGN,
    EXPR_UPDATE,
    EXPR_DELETE, /* resets the place `operand`: storage in place, the others to a new default */
    EXPR_PUSH,   /* place, when it has no value: the new element */
    EXPR_POP,    /* of `operand`, in storage */
} ExprKind;

typedef enum {
    BUILTIN_SCOPE,  /* msg.scope: the key of the top frame */
    BUILTIN_SENDER, /* msg.sender and tx.origin: tx_sender() of the running transaction */
    BUILTIN_BLOCK_NUMBER,
    BUILTIN_SHARD_ORDER, /* log2 of the number of engines */
    BUILTIN_TIMESTAMP,   /* block_timestamp() */
    BUILTIN_VALUE,       /* msg.value: tx_value() of the running transaction */
} Builtin;

/* The parts are read once all are evaluated. None is in storage, and there are at most MAX_ARITY.
 */
typedef struct {
    Exprs parts;
    AbiEncoding encoding;
    HashFunction hash; /* of an EXPR_HASH */
} Encode;

typedef struct {
    const Function *function;
    Exprs arguments; /* one for each parameter, already in the parameter's location */
} Invocation;

/* `place = value`: the value is evaluated first, then the place.
 * A cell of reference type takes a deep copy of the value, from any location and possibly of a
 * narrower type. Every other place takes the word. Yields what the place then reads as. */
typedef struct {
    const Expr *value, *place;
} Assign;

/* `place += value`, `place++` and the like: the value, then the place, then its read and write. */
typedef struct {
    const Expr *value, *place;
    Operation operation;
    bool yields_old;
} Update;

struct Expr {
    ExprKind kind;
    Position at;
    Shape shape;
    union {
        Word constant;
        Packed text; /* raw bytes */
        const Local *temporary;
        const Variable *state;
        const Expr *operand;
        Exprs parts;
        Builtin builtin;
        Encode encode;
        Invocation call;
        Assign assign;
        Update update;
        struct {
            const Expr *base; /* a struct in any location */
            unsigned field;
        } member;
        struct {
            const Expr *base;  /* a sequence in any location, or a mapping */
            const Expr *index; /* a string or bytes key is never in storage */
        } index;
        struct {
            const Expr *operand;
            UnaryOp op;
            bool checked;
        } unary;
        struct {
            const Expr *left, *right;
            Operation operation;
        } binary;
        struct {
            const Expr *operands[3];
            BinaryOp op;
        } modular;
        struct {
            const Expr *left, *right; /* the right only if the left does not decide */
            bool is_and;
            unsigned branch; /* on the left operand */
        } logical;
        struct {
            const Expr *condition, *then, *otherwise;
            unsigned branch;
        } conditional;
        struct {
            const Expr *array; /* in storage */
            const Expr *value; /* may be NULL; stored as by Assign, once the array has grown */
        } push;
    };
};

typedef enum {
    STMT_SKIP,
    STMT_BLOCK,
    STMT_DECLARE,
    STMT_EXPRESSION, /* its words are dropped; an EXPR_CALL here is the paper's call statement */
    STMT_UNPACK,
    STMT_IF,
    STMT_LOOP,
    STMT_BREAK,
    STMT_CONTINUE,
    STMT_RETURN, /* `expression`, if not NULL, yields a word for each of the function's results */
    STMT_BODY,   /* `body`, of a modifier or of the function inside one: a return ends only this */
    STMT_CHECK,
    STMT_EMIT, /* `event`, once all its `arguments` are evaluated; none is in storage */
    STMT_RELAY,
} StmtKind;

/* `T x;` binds x to init(T). `T x = e;` binds x to zero, evaluates e and assigns it. */
typedef struct {
    const Local *local;
    const Expr *value; /* may be NULL */
} Declare;

/* `(a, , b) = value` and `(T a, T b) = value`. First `declared` are bound to zero, in order. Then
 * the value is evaluated. Then, from left to right, each component that has a place is copied into
 * memory if shape_needs_copy() says so. Then the places are evaluated from left to right, and the
 * components are stored from right to left, as by Assign. */
typedef struct {
    Locals declared;
    const Expr *value; /* a tuple */
    Exprs places;      /* one for each component; NULL skips it */
} Unpack;

/* while, do and for. `continue` goes on to the step. */
typedef struct {
    const Expr *condition; /* NULL is true */
    const Stmt *body;
    const Stmt *step; /* may be NULL */
    bool body_first;  /* do ... while */
    unsigned branch;
} Loop;

/* A comparison that decides an assert, and its operands as written; NULL for a literal. */
typedef struct {
    Position at; /* of its EXPR_BINARY */
    const char *operands[2];
} Asserted;

enum { MOST_ASSERTED = 8 };

/* require, assert and revert. The arguments are evaluated after the condition, whatever it is. */
typedef struct {
    const Expr *condition; /* NULL is false */
    Exprs arguments;
    Fault fault;
    const char
        *message; /* the reason, the custom error or what is asserted, as written; may be NULL */
    const char *error; /* the custom error's name, or NULL */
    LIST(const Asserted) asserted;
    unsigned branch; /* if there is a condition */
} Check;

typedef enum { RELAY_TO_KEY, RELAY_TO_ENGINES, RELAY_TO_GLOBAL } RelayKind;

/* The target, then the arguments. They are packed once all are evaluated, and none is in storage.
 */
typedef struct {
    RelayKind kind;
    const Expr *target; /* an address or a key, for RELAY_TO_KEY */
    Invocation call;
} Relay;

struct Stmt {
    StmtKind kind;
    Position at;
    unsigned id;     /* in Contract.statements */
    unsigned weight; /* its own nodes, without nested statements; a body adds its frame's slots */
    union {
        LIST(const Stmt *const) block;
        const Expr *expression;
        const Stmt *body;
        struct {
            Exprs arguments;
            const Event *event;
        };
        Declare declare;
        Unpack unpack;
        Loop loop;
        Check check;
        Relay relay;
        struct {
            const Expr *condition;
            const Stmt *then, *otherwise; /* `otherwise` may be NULL */
            unsigned branch;
        } choice;
    };
};

typedef enum {
    FUNCTION_DECLARED,
    FUNCTION_LAMBDA,     /* a relay's body, named like "finalize#1"; captures are parameters */
    FUNCTION_GETTER,     /* of a public state variable */
    FUNCTION_DEPLOYMENT, /* initialisers or the constructor */
} FunctionKind;

/* A call binds the parameters, then the results to init(T), or to zero if they are not in memory.
 * It runs the body and yields the results. */
struct Function {
    const char *name;
    FunctionKind kind;
    Scope scope;
    unsigned index; /* in Contract.functions */
    Locals parameters, results;
    const Stmt *body;
    unsigned slot_count;
    unsigned nesting;          /* the depth of its tree, which bounds the C stack that it needs */
    bool read_only;            /* declared view or pure, or a getter */
    bool payable;              /* otherwise a transaction of it that has a value reverts */
    const char *not_for_users; /* why a user cannot send it, such as "it is internal"; or NULL */
    Position at;
    Position end; /* of its text, if it is declared or a lambda; otherwise 0 */
};

static inline bool function_holds(const Function *function, Position at) {
    return at >= function->at && at < function->end;
}

static inline bool function_is_global_transaction(const Function *function) {
    return function->scope.kind == SCOPE_GLOBAL || function->scope.kind == SCOPE_CALLER;
}

typedef struct {
    const char *name;
    const Type *type;
    Word value;
} NamedConstant;

typedef struct {
    const char *name;
    const Source *source;
    Position at; /* of its name */
    LIST(const Variable *const) variables;
    LIST(const Function *const) functions;
    const Function *const *functions_by_name; /* the same, and by index within a name */
    LIST(const Type *const) types;            /* the enums and structs */
    LIST(const Event *const) events;
    LIST(const NamedConstant) constants;   /* those of value type */
    LIST(const Expr *const) folded_hashes; /* each EXPR_HASH for which a constant stands */

    /* Run in this order at deployment. Each is in `functions`, or NULL. */
    const Function *global_initialiser, *engine_initialiser, *constructor;

    LIST(const Stmt *const) statements;
    LIST(const Position) branches;    /* where each two-way branch is */
    LIST(const Position) annotations; /* each `//@` comment, or one much like it */
    const Expr *shard_order;          /* the first use of block.shardorder, or NULL */
    const Local *shadowing;           /* the first temporary named like a variable, or NULL */
    bool reads_block_number;          /* or block.timestamp, which follows it */
    LIST(const Diagnostic) warnings;
} Contract;

#endif
