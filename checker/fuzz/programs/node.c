/* Building trees of printing forms. */
#include "checker/fuzz/programs/node.h"

#include <string.h>

Node *node_make(Arena *arena, Role role, const char *form, Node *const *children, size_t count) {
    Node *node = arena_new(arena, Node);
    node->role = role;
    node->form = form;
    Node **link = &node->child;
    for (size_t i = 0; i < count; i++) {
        *link = children[i] ? children[i] : node_leaf(arena, "");
        link = &(*link)->sibling;
    }
    return node;
}

Node *node_leaf(Arena *arena, const char *text) {
    return node_make(arena, ROLE_TEXT, text, NULL, 0);
}

Node *node_type(Arena *arena, Shape shape) {
    Node *node = node_make(arena, ROLE_TYPE, "", NULL, 0);
    node->shape = shape;
    return node;
}

Node *node_clone(Arena *arena, const Node *node) {
    Node *copy = arena_copy(arena, node, 1, sizeof *node);
    copy->sibling = NULL;
    Node **link = &copy->child;
    for (const Node *child = node->child; child; child = child->sibling) {
        *link = node_clone(arena, child);
        link = &(*link)->sibling;
    }
    return copy;
}

void node_append(Node *parent, Node *child) {
    Node **link = &parent->child;
    while (*link) {
        link = &(*link)->sibling;
    }
    *link = child;
}

void node_prepend(Node *parent, Node *child) {
    child->sibling = parent->child;
    parent->child = child;
}

bool node_has_call(const Node *node) {
    for (const Node *child = node->child; child; child = child->sibling) {
        if (node_has_call(child)) {
            return true;
        }
    }
    return node->calls;
}

bool node_equal(const Node *a, const Node *b) {
    const Node *left = a->child;
    const Node *right = b->child;
    while (left && right && node_equal(left, right)) {
        left = left->sibling;
        right = right->sibling;
    }
    return !left && !right && strcmp(a->form, b->form) == 0;
}
