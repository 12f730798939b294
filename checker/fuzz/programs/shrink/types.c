/* Passes that change a type, or a variable, everywhere at once. */
#include <string.h>

#include "checker/fuzz/programs/shrink/shrinker.h"

typedef struct {
    const Type *from, *to;
} Retyping;

static void retype(Shrinker *shrinker, Node *node, void *self) {
    const Retyping *retyping = self;
    if (node->shape.type && type_equal(node->shape.type, retyping->from)) {
        shrinker_edit(shrinker, node)->shape.type = retyping->to;
    }
}

static void try_plain_types(Shrinker *shrinker, Node *type) {
    const Type *plain[] = {type_int(256), type_uint(256)};
    for (size_t i = 0; i < COUNT_OF(plain) && !type_equal(type->shape.type, plain[i]); i++) {
        Retyping retyping = {type->shape.type, plain[i]};
        shrinker_walk(shrinker, shrinker->sketch->program, retype, &retyping);
        if (!shrinker_try(shrinker)) {
            shrinker_edit(shrinker, type)->shape.type = plain[i];
            shrinker_try(shrinker);
        }
    }
}

static bool refers_to(const Node *node, const char *variable) {
    return node->refers && strcmp(node->form, variable) == 0;
}

/* A variable becomes one of its own parts: m[k].x is then m.x, and next time m. */
typedef struct {
    Node *type;
    const Type *part;
} Peeling;

static void find_part(Shrinker *shrinker, Node *node, void *self) {
    (void)shrinker;
    Peeling *peeling = self;
    if (!peeling->part && node->selects && refers_to(node->child, peeling->type->variable)) {
        peeling->part = node->shape.type;
    }
}

static void peel(Shrinker *shrinker, Node *node, void *self) {
    const Peeling *peeling = self;
    if (node->selects && refers_to(node->child, peeling->type->variable)) {
        Node whole = *node->child;
        whole.role = node->role;
        whole.shape = node->shape;
        replace_node(shrinker, node, &whole);
    }
}

static bool try_peeling(Shrinker *shrinker, Node *type) {
    Peeling peeling = {.type = type};
    shrinker_walk(shrinker, shrinker->sketch->program, find_part, &peeling);
    if (!peeling.part) {
        return false;
    }
    shrinker_walk(shrinker, shrinker->sketch->program, peel, &peeling);
    shrinker_edit(shrinker, type)->shape.type = peeling.part;
    return shrinker_try(shrinker);
}

typedef struct {
    Node *declaration;
    const char *from, *to;
} Merging;

static void rename_use(Shrinker *shrinker, Node *node, void *self) {
    const Merging *merging = self;
    if (refers_to(node, merging->from)) {
        shrinker_edit(shrinker, node)->form = merging->to;
    }
}

/* Another variable takes over all the uses of one. */
static void try_merging(Shrinker *shrinker, Node *other, void *self) {
    Merging *merging = self;
    if (other->variable && other->variable != merging->from && !merging->declaration->removed) {
        merging->to = other->variable;
        shrinker_walk(shrinker, shrinker->sketch->program, rename_use, merging);
        remove_node(shrinker, merging->declaration);
        shrinker_try(shrinker);
    }
}

static void simplify_type(Shrinker *shrinker, Node *node, void *self) {
    (void)self;
    if (node->role == ROLE_TYPE) {
        while (node->variable && try_peeling(shrinker, node)) {
        }
        try_plain_types(shrinker, node);
    }
    const Node *type = node->child;
    type = type && type->role == ROLE_DECLARATION ? type->child : type;
    if (node->optional && type && type->variable) {
        Merging merging = {.declaration = node, .from = type->variable};
        shrinker_walk(shrinker, shrinker->sketch->program, try_merging, &merging);
    }
}

void shrink_types(Shrinker *shrinker) {
    shrinker_walk(shrinker, shrinker->sketch->program, simplify_type, NULL);
}
