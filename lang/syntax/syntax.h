/* The syntax tree: a file as it is written, with no name resolved. */
#ifndef LANG_SYNTAX_SYNTAX_H
#define LANG_SYNTAX_SYNTAX_H

#include "lang/syntax/lexer.h"

typedef struct SynExpr SynExpr;
typedef struct SynType SynType;
typedef struct SynStmt SynStmt;
typedef LIST(const SynExpr *const) SynExprs;

typedef struct {
    const Name *name; /* NULL where a name may be left out */
    Position at;
} Identifier;

typedef LIST(const Identifier) Identifiers;

/* `name` or `Contract.name`. */
typedef struct {
    Identifier qualifier, last;
} Path;

typedef enum { SYN_TYPE_ELEMENTARY, SYN_TYPE_NAMED, SYN_TYPE_ARRAY, SYN_TYPE_MAPPING } SynTypeKind;

struct SynType {
    SynTypeKind kind;
    Position at;
    union {
        const Type *elementary;
        Path named;
        struct {
            const SynType *element;
            const SynExpr *length; /* NULL if dynamic */
        } array;
        struct {
            const SynType *key, *value;
        } mapping;
    };
};

/* A well-formed number literal. rational_from_literal() gives its value. */
typedef struct {
    const char *digits; /* as written; not terminated */
    size_t length;
    uint64_t unit; /* 1 if it has none */
} SynNumber;

typedef struct {
    SynExprs values;
    const Identifier *names; /* one for each value in `f({a: 1})`; otherwise NULL */
} SynArguments;

typedef enum {
    SYN_NUMBER,
    SYN_BOOL,
    SYN_TEXT,
    SYN_NAME,
    SYN_ELEMENTARY, /* `type`, as in uint8(x) and payable(x) */
    SYN_TYPE_INFO,  /* type(`type`) */
    SYN_NEW,        /* new `type`; the length is in the call around it */
    SYN_TYPES,      /* `types`: always and only the second of the two arguments of abi.decode */
    SYN_MEMBER,
    SYN_INDEX,
    SYN_CALL,
    SYN_UNARY,
    SYN_BINARY,
    SYN_ASSIGN, /* `binary`; its operator is TOKEN_ASSIGN, or TOKEN_PLUS for +=, and so on */
    SYN_CONDITIONAL,
    SYN_TUPLE, /* `parts`, NULL for one left out. Parentheses around one part leave no node */
    SYN_ARRAY, /* `parts` */
} SynExprKind;

struct SynExpr {
    SynExprKind kind;
    Position at;         /* of its operator, if it has one, or of a member's name */
    Position start, end; /* all of its text */
    unsigned height;     /* at most MAX_NESTING */
    union {
        SynNumber number;
        bool truth;
        Packed text;
        const Name *name;
        const SynType *type;
        SynExprs parts;
        LIST(const SynType *const) types;
        struct {
            const SynExpr *base;
            const Name *name;
        } member;
        struct {
            const SynExpr *base, *index;
        } index;
        struct {
            const SynExpr *callee;
            SynArguments arguments;
            Identifier
                bound; /* the k of a property's `f(k in xs: e)`; xs and e are the arguments */
        } call;
        struct {
            const SynExpr *operand;
            TokenKind op; /* - ! ~ ++ -- or delete */
            bool postfix;
        } unary;
        struct {
            const SynExpr *left, *right;
            TokenKind op;
        } binary;
        struct {
            const SynExpr *condition, *then, *otherwise;
        } conditional;
    };
};

/* A parameter, a result, a field, a local variable or a capture. */
typedef struct {
    const SynType *type; /* NULL in a capture that names none, and in a gap of a tuple */
    Location location;
    Identifier id;
    const SynExpr *value; /* of a capture */
    bool indexed;
} SynVariable;

typedef LIST(const SynVariable) SynVariables;

/* A use of a modifier, an event, an error or a relayed function. */
typedef struct {
    Path path;
    SynArguments arguments;
    Position end;
} SynUse;

typedef struct {
    const SynExpr *target; /* NULL for the global scope and for all engines */
    bool to_engines;
    SynUse call; /* unless it has a body */
    SynVariables captures;
    const SynStmt *body;
    Position end; /* of the body */
} SynRelay;

typedef enum {
    SYN_SKIP,
    SYN_BLOCK,
    SYN_UNCHECKED, /* `block` */
    SYN_DECLARE,
    SYN_EXPRESSION,
    SYN_IF,
    SYN_LOOP,
    SYN_BREAK,
    SYN_CONTINUE,
    SYN_RETURN, /* `expression` may be NULL */
    SYN_PLACEHOLDER,
    SYN_EMIT,   /* `use` */
    SYN_REVERT, /* `use`, of a custom error */
    SYN_RELAY,
} SynStmtKind;

struct SynStmt {
    SynStmtKind kind;
    Position at;
    union {
        LIST(const SynStmt *const) block;
        const SynExpr *expression;
        const SynUse *use;
        const SynRelay *relay;
        struct {
            SynVariables variables; /* several in `(T a, T b) = value` */
            const SynExpr *value;   /* may be NULL */
        } declare;
        struct {
            const SynExpr *condition;
            const SynStmt *then, *otherwise;
        } choice;
        struct {
            const SynStmt *start, *step, *body; /* only the body is always there */
            const SynExpr *condition;
            bool body_first;
        } loop;
    };
};

typedef enum {
    VISIBILITY_UNSTATED,
    VISIBILITY_PUBLIC,
    VISIBILITY_EXTERNAL,
    VISIBILITY_INTERNAL,
    VISIBILITY_PRIVATE,
} Visibility;

/* Each allows what those before it do. */
typedef enum { MUTABILITY_PURE, MUTABILITY_VIEW, MUTABILITY_ANY } Mutability;

typedef enum {
    SYN_STATE,     /* `state` */
    SYN_IMMUTABLE, /* `state` */
    SYN_CONSTANT,  /* `state` */
    SYN_STRUCT,    /* `fields` */
    SYN_ENUM,      /* `members` */
    SYN_FUNCTION,  /* `callable`, as are all below */
    SYN_CONSTRUCTOR,
    SYN_MODIFIER,
    SYN_EVENT,
    SYN_ERROR,
} SynDeclarationKind;

typedef struct {
    SynVariables parameters, results;
    Mutability mutability;
    bool payable;   /* its mutability is then MUTABILITY_ANY */
    bool anonymous; /* of an event */
    LIST(const SynUse) modifiers;
    const SynStmt *body; /* NULL for an event or an error */
} SynCallable;

typedef struct {
    SynDeclarationKind kind;
    Identifier id;
    Position end;
    bool in_contract;
    Scope scope; /* SCOPE_CALLER if it names none */
    Visibility visibility;
    union {
        struct {
            const SynType *type;
            const SynExpr *value; /* may be NULL */
        } state;
        SynVariables fields;
        Identifiers members;
        SynCallable callable;
    };
} SynDeclaration;

typedef struct {
    Identifier contract;
    LIST(const SynDeclaration) declarations; /* in the contract and outside it, as written */
    LIST(const Position) annotations;
    LIST(const Diagnostic) refusals; /* if there are any, the tree only resembles the text */
    unsigned name_count;
    bool has_first_abi_coder; /* by `pragma abicoder v1` */
} SynFile;

#endif
