/* What the rules for contracts share. The transpiler works on text, so a rule looks at the tokens
 * or the syntax tree for what is written, and at the checked tree for what it means. */
#ifndef CHECKER_LINT_LINTER_H
#define CHECKER_LINT_LINTER_H

#include "checker/lint/findings.h"
#include "lang/syntax/parser.h"

/* A variable's type as it is written, and the block that declares it. */
typedef struct {
    const char *type;
    const SynStmt *block;
} NotedLocal;

/* What the contract's declarations make of one word. */
typedef struct {
    const SynDeclaration *first; /* that declares it */
    bool is_relayed;             /* so the transpiler makes every internal function of it public */
    bool is_invoked;             /* as a modifier of a function */
    bool is_emitted;
    NotedLocal local; /* the innermost so far, while a body is walked */
} NameUse;

typedef struct {
    Collector collector;
    Arena *arena;
    const Contract *contract;
    const char *text;
    const SynFile *file;
    Tokens tokens;
    NameUse *names;              /* by Name.id, which the tokens and the syntax tree agree on */
    struct NamedStruct *structs; /* by their names' text */
    VEC(const Stmt *) relays;    /* by place */
    struct Effects *effects;     /* by Function.index */
} Linter;

/* linter.c */

Linter linter_open(Arena *arena, const Contract *contract);
LintFindings linter_close(Linter *linter);

/* The transpiler's grammar refuses it, wherever it stands. */
void lint_unparsed(Linter *linter, Position at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* It builds, so it is a LINT_CHANGES, but the simulator cannot deploy it. */
void lint_crash(Linter *linter, Position at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Does nothing for a place in code that the transpiler leaves out, such as a constructor's body. */
void lint_report(Linter *linter, LintKind kind, Position at, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

bool is_left_out(const Linter *linter, Position at);

const Token *token_from(const Linter *linter, Position at); /* the first at or after the place */
const Token *token_closing(const Token *open);              /* of a `(` or a `[` */
const SynDeclaration *declaration_from(const Linter *linter, Position at);  /* likewise, or NULL */
const NameUse *name_use_at(const Linter *linter, Position at);              /* NULL if no word */
const SynDeclaration *struct_named(const Linter *linter, const char *name); /* or NULL */
const Stmt *relay_at(const Linter *linter, Position at);                    /* or NULL */

/* Whether the transpiler puts `[_scope]` after this name wherever it stands. */
static inline bool names_keyed_variable(const NameUse *use) {
    return use && use->first && use->first->kind == SYN_STATE && scope_is_keyed(use->first->scope);
}

/* Whether a transaction can call it there. */
bool is_public_there(const Linter *linter, const Function *function);

bool event_has_index(const Linter *linter, const Event *event, size_t parameter);

static inline bool solc_reverses_operands(const Expr *expression) {
    return expression->kind == EXPR_MODULAR ||
           (expression->kind == EXPR_BINARY && expression->binary.operation.op != OP_BYTE_AT);
}

/* The tokens of a type, with nothing between them, as the transpiler copies it. */
const char *type_as_written(const Linter *linter, const SynType *type);

/* The signature that solc gives it there, after the transpiler has added its scope's parameter. */
const char *signature_there(Arena *arena, const Function *function);
const char *event_signature(Arena *arena, const Event *event);

/* comments.c */
void lint_comments(Linter *linter);
bool is_documented(const Linter *linter, const Token *first); /* of a declaration */

/* tokens.c */
void lint_tokens(Linter *linter);

/* declarations.c */
void lint_declarations(Linter *linter);
void lint_type(Linter *linter, const SynType *type);

/* deployment.c */
void lint_deployment(Linter *linter);

/* statements.c */
void lint_body(Linter *linter, const SynDeclaration *declaration);
void lint_expression(Linter *linter, const SynExpr *expression);

/* relays.c */

/* A name whose type the transpiler has noted, for the lambdas that follow. */
typedef struct {
    const Name *name;
    const char *type;
} TypedName;

typedef LIST(const TypedName) TypedNames;

/* All that it looks through for a type, besides the state variables above the function. */
typedef struct {
    const SynStmt *block;  /* the innermost: the variables that NameUse has for it */
    TypedNames parameters; /* of the innermost function or lambda */
    Position function;
} Visible;

void lint_relay(Linter *linter, const SynStmt *syntax);
void lint_early_relays(Linter *linter);

/* Whether the handler's selector is still right when a parameter's type is written so. */
bool lint_relayed_type(Linter *linter, Position at, const char *written, const Type *type);
void lint_relayed_literal(Linter *linter, const SynExpr *syntax, const Expr *value,
                          const Type *type);
const char *with_uint_widened(const char *written); /* the two spellings that it knows */

/* lambdas.c: returns the captures, with the types that the transpiler gives them. */
TypedNames lint_lambda(Linter *linter, const SynStmt *syntax, const Visible *visible);

/* expressions.c */
void lint_expressions(Linter *linter, const Function *function);

/* evaluation_order.c */
void lint_evaluation_order(Linter *linter, const Function *function);

/* reverts.c */
void lint_reverts(Linter *linter, const Function *function);

/* stack_depth.c */
void lint_stack_depth(Linter *linter, const Function *function);

#endif
