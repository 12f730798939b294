/* Passes that take away part of a program, or put a part of something in its place. */
#include "checker/fuzz/programs/shrink/shrinker.h"

static void remove_value(Shrinker *shrinker, Node *node, void *declaration) {
    if (node->declaration == declaration) {
        shrinker_edit(shrinker, node)->removed = true;
    }
}

void remove_node(Shrinker *shrinker, Node *node) {
    shrinker_edit(shrinker, node)->removed = true;
    if (node->role == ROLE_DECLARATION || node->role == ROLE_TYPE) {
        shrinker_walk(shrinker, shrinker->sketch->program, remove_value, node);
        remove_requests(shrinker, node);
    }
}

void replace_node(Shrinker *shrinker, Node *node, const Node *by) {
    Node next = *by;
    next.sibling = node->sibling;
    next.optional = node->optional;
    if (next.role == ROLE_BLOCK) {
        next.role = ROLE_SEQUENCE;
    }
    *shrinker_edit(shrinker, node) = next;
}

static void try_removal(Shrinker *shrinker, Node *node, void *self) {
    (void)self;
    if (node->optional) {
        remove_node(shrinker, node);
        shrinker_try(shrinker);
    }
}

/* A declaration can only go after its uses, which mostly come later. */
static void remove_backwards(Shrinker *shrinker, Node *first) {
    if (!first) {
        return;
    }
    remove_backwards(shrinker, first->sibling);
    if (!first->removed) {
        try_removal(shrinker, first, NULL);
    }
    if (!first->removed) {
        remove_backwards(shrinker, first->child);
    }
}

void shrink_by_removal(Shrinker *shrinker) {
    remove_backwards(shrinker, shrinker->sketch->program);
}

/* Offers each node inside `inside`, outermost first, until one is taken. */
static bool offer_parts(Shrinker *shrinker, Node *node, const Node *inside,
                        bool (*offer)(Shrinker *, Node *, const Node *)) {
    for (const Node *part = inside->child; part; part = part->sibling) {
        if (!part->removed &&
            (offer(shrinker, node, part) || offer_parts(shrinker, node, part, offer))) {
            return true;
        }
    }
    return false;
}

static bool try_in_place(Shrinker *shrinker, Node *node, const Node *by) {
    replace_node(shrinker, node, by);
    return shrinker_try(shrinker);
}

/* A statement inside it, or an expression inside it for its effect. */
static bool offer_as_statement(Shrinker *shrinker, Node *node, const Node *part) {
    bool steps_counter = node_is_block(part) && part->child && part->child->role == ROLE_TEXT;
    if (part->role == ROLE_STATEMENT || (node_is_block(part) && !steps_counter)) {
        return try_in_place(shrinker, node, part);
    }
    if (part->role != ROLE_EXPRESSION || part->loose || part == node->child) {
        return false;
    }
    Node *expression = node_clone(shrinker->arena, part);
    return try_in_place(shrinker, node, NODE(shrinker->arena, ROLE_STATEMENT, "$;", expression));
}

static void simplify_statement(Shrinker *shrinker, Node *node, void *self) {
    (void)self;
    if (node->role == ROLE_BLOCK && node->optional) {
        try_in_place(shrinker, node, node);
    }
    while (node->role == ROLE_STATEMENT && offer_parts(shrinker, node, node, offer_as_statement)) {
    }
    /* Where all that matters is that the transaction fails. */
    if (node->role == ROLE_STATEMENT) {
        try_in_place(shrinker, node,
                     node_make(shrinker->arena, ROLE_STATEMENT, "revert();", NULL, 0));
    }
}

void shrink_statements(Shrinker *shrinker) {
    shrinker_walk(shrinker, shrinker->sketch->program, simplify_statement, NULL);
}

static bool offer_as_expression(Shrinker *shrinker, Node *node, const Node *part) {
    return part->role == ROLE_EXPRESSION && try_in_place(shrinker, node, part);
}

/* NULL if the type has no literal of that rank. */
static Node *plain_value(Arena *arena, const Type *type, unsigned rank) {
    static const char *const digits[] = {"0", "1", "2"};
    Node *digit = node_leaf(arena, digits[rank]);
    Node *name = node_type(arena, (Shape){type, LOCATION_NONE});
    switch (type->kind) {
    case TYPE_BOOL:
        return rank < 2 ? node_leaf(arena, rank ? "false" : "true") : NULL;
    case TYPE_INT:
    case TYPE_UINT:
        return digit;
    case TYPE_ADDRESS:
    case TYPE_ENUM:
        return NODE(arena, ROLE_TEXT, "$($)", name, digit);
    case TYPE_FIXED_BYTES:
    case TYPE_STRING:
    case TYPE_BYTES:
        return rank < 2 ? node_leaf(arena, rank ? "\"a\"" : "\"\"") : NULL;
    case TYPE_DYNAMIC_ARRAY:
        return NODE(arena, ROLE_TEXT, "new $($)", name, digit);
    default:
        return NULL;
    }
}

static bool try_plain_values(Shrinker *shrinker, Node *node) {
    enum { RANKS = 3 };
    const Type *type = node->shape.type;
    for (unsigned rank = 0; type && rank < RANKS; rank++) {
        Node *value = plain_value(shrinker->arena, type, rank);
        if (!value) {
            return false;
        }
        value->role = ROLE_EXPRESSION;
        value->shape.type = type;
        if (try_in_place(shrinker, node, value)) {
            return true;
        }
        /* Where the type must be exact, as for a relay's key. */
        Node *name = node_type(shrinker->arena, (Shape){type, LOCATION_NONE});
        if (!value->child &&
            try_in_place(shrinker, node,
                         NODE(shrinker->arena, ROLE_EXPRESSION, "$($)", name, value))) {
            return true;
        }
    }
    return false;
}

static void simplify_expression(Shrinker *shrinker, Node *node, void *self) {
    (void)self;
    while (node->role == ROLE_EXPRESSION &&
           (try_plain_values(shrinker, node) ||
            offer_parts(shrinker, node, node, offer_as_expression))) {
    }
}

void shrink_expressions(Shrinker *shrinker) {
    shrinker_walk(shrinker, shrinker->sketch->program, simplify_expression, NULL);
}
