/* A random program before it is text: a tree of printing forms. It knows just enough of the
 * language for the shrinker to propose edits, and compile() judges each proposal. */
#ifndef CHECKER_FUZZ_PROGRAMS_NODE_H
#define CHECKER_FUZZ_PROGRAMS_NODE_H

#include "lang/base/source.h"
#include "lang/type.h"

typedef enum {
    ROLE_TEXT,        /* never replaced, which keeps loop counters and their bounds intact */
    ROLE_TYPE,        /* prints `shape` */
    ROLE_EXPRESSION,  /* of `shape.type`, or NULL for none or several words */
    ROLE_PLACE,       /* an expression that is written, or selected from */
    ROLE_STATEMENT,   /* a declaration too */
    ROLE_BLOCK,       /* its children in braces */
    ROLE_SEQUENCE,    /* the same, but with no braces of its own inside a block */
    ROLE_DECLARATION, /* a member of the contract or of a type, a parameter or a capture */
} Role;

typedef struct Node Node;

struct Node {
    Role role;
    /* Printed as it is if there is no child. Otherwise $ stands for the next child, # for the same
     * in parentheses if it is compound, and ` for all the others with commas between them. */
    const char *form;
    Shape shape;
    Node *child, *sibling;
    const char *variable;    /* of a type: the variable that it is declared for */
    const char *scope;       /* of a lambda's body: the annotation of a function in its scope */
    const Node *declaration; /* of a value: the parameter, result or field that it goes with */
    bool optional, removed;
    bool compound;    /* it has an operator */
    bool loose;       /* a literal, or narrower than its shape: it only converts to that type */
    bool selects;     /* an element or a member of its first child */
    bool counts_down; /* a recursion, with the test that ends it */
    bool calls;       /* a function */
    bool refers;      /* to a variable, by its name */
    Position at;      /* where it was last printed */
};

/* A NULL among the children prints as nothing. */
Node *node_make(Arena *arena, Role role, const char *form, Node *const *children, size_t count);
Node *node_leaf(Arena *arena, const char *text);
Node *node_type(Arena *arena, Shape shape);
Node *node_clone(Arena *arena, const Node *node);
void node_append(Node *parent, Node *child);
void node_prepend(Node *parent, Node *child);
bool node_has_call(const Node *node);
bool node_equal(const Node *a, const Node *b); /* in their forms */

#define NODE(arena, role, form, ...)                                                               \
    node_make((arena), (role), (form), (Node *const[]){__VA_ARGS__},                               \
              sizeof((Node *const[]){__VA_ARGS__}) / sizeof(Node *))

static inline Node *node_optional(Node *node) {
    node->optional = true;
    return node;
}

static inline bool node_is_block(const Node *node) {
    return node->role == ROLE_BLOCK || node->role == ROLE_SEQUENCE;
}

/* Appends the text, and sets each node's `at`. */
void node_print(Node *node, Text *out);

#endif
