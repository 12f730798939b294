/* What each function does that the scope rules are about. */
#ifndef LANG_CHECK_USES_H
#define LANG_CHECK_USES_H

#include "lang/check/compiler.h"

/* A storage pointer: one temporary of one function. */
typedef struct {
    const Function *function;
    const Local *local;
} Pointer;

/* What a reference to storage is part of: a variable, or else whatever a pointer leads to. */
typedef struct {
    const Variable *variable;
    Pointer pointer;
} Root;

typedef enum {
    USE_READ,   /* of `root`, a variable; a write is a read too */
    USE_WRITE,  /* of `root` */
    USE_POINT,  /* `pointer` is set to part of `root` */
    USE_CALL,   /* of `callee` */
    USE_RELAY,  /* to `callee` */
    USE_SCOPE,  /* of msg.scope */
    USE_SENDER, /* of msg.sender or tx.origin */
} UseKind;

typedef struct {
    UseKind kind;
    Position at;
    const Function *user;
    Root root;
    union {
        Pointer pointer;
        const Function *callee;
    };
} Use;

typedef struct {
    VEC(Use) all;  /* by function */
    size_t *first; /* function i has those from first[i] up to first[i + 1] */
} Uses;

/* Sets each Function.nesting on the way. The caller frees `all`. */
Uses find_uses(Compiler *compiler);

#endif
