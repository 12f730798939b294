/* Passes that shorten the way to the code that fails: fewer functions, calls and relays. */
#include <string.h>

#include "checker/fuzz/programs/shrink/shrinker.h"

static bool is_present(const Callable *entry) {
    return !entry->declaration->removed;
}

/* A name's pointer says which overload was meant. If that one is gone, any other may answer. */
static bool names_no_earlier(const Sketch *sketch, const char *name, size_t caller) {
    bool later = false;
    for (size_t i = 0; i < sketch->entries.count; i++) {
        const Callable *entry = sketch->entries.items[i];
        if (is_present(entry) && entry->name == name) {
            return i >= caller;
        }
        later |= i >= caller && is_present(entry) && strcmp(entry->name, name) == 0;
    }
    return later;
}

static bool may_recur(const Sketch *sketch, const Node *node, size_t caller) {
    if (node->removed || node->counts_down) {
        return false;
    }
    for (const Node *child = node->child; child; child = child->sibling) {
        if (may_recur(sketch, child, caller)) {
            return true;
        }
    }
    return node->form && names_no_earlier(sketch, node->form, caller);
}

bool sketch_ends(const Sketch *sketch) {
    for (size_t i = 0; i < sketch->entries.count; i++) {
        const Callable *entry = sketch->entries.items[i];
        if (is_present(entry) && may_recur(sketch, entry->body, i)) {
            return false;
        }
    }
    return true;
}

static void redirect(Request *request, const Callable *to, unsigned variant) {
    request->entry = to;
    request->value = 0;
    request->sender += variant >> 1;
    for (size_t i = 0; i < MOST_PARAMETERS; i++) {
        request->seeds[i] = 1 + (variant & 1);
    }
}

/* Users call `to` themselves, where they reached it through another function. */
static void try_redirecting(Shrinker *shrinker, size_t index, const Callable *to) {
    enum { VARIANTS = 4 };
    const Workload *workload = &shrinker->sketch->workload;
    for (unsigned variant = 0; variant < VARIANTS && index < workload->requests.count &&
                               workload->requests.items[index].entry != to;
         variant++) {
        const Callable *from = workload->requests.items[index].entry;
        Request *requests = edit_requests(shrinker);
        for (size_t i = 0; i < workload->requests.count; i++) {
            if (requests[i].entry == from) {
                redirect(&requests[i], to, variant);
            }
        }
        remove_node(shrinker, from->declaration);
        if (!shrinker_try(shrinker)) {
            redirect(&edit_requests(shrinker)[index], to, variant);
            shrinker_try(shrinker);
        }
    }
}

/* A function becomes a lambda that it had inside. */
static void try_lifting(Shrinker *shrinker, Node *node, void *self) {
    const Callable *entry = self;
    if (node->scope && node->role == ROLE_BLOCK) {
        shrinker_edit(shrinker, entry->body)->child = node->child;
        shrinker_edit(shrinker, entry->scope)->form = node->scope;
        entry->scope->removed = false;
        shrinker_try(shrinker);
    }
}

static bool mentions(const Node *node, const char *name) {
    for (const Node *child = node->child; child; child = child->sibling) {
        if (!child->removed && !node_is_block(child) && mentions(child, name)) {
            return true;
        }
    }
    return strcmp(node->form, name) == 0;
}

/* A function's body takes the place of a statement that calls it, or relays to it. */
static void try_inlining(Shrinker *shrinker, Node *node, void *self) {
    const Callable *entry = self;
    if (node->role == ROLE_STATEMENT && is_present(entry) && mentions(node, entry->name)) {
        replace_node(shrinker, node, node_clone(shrinker->arena, entry->body));
        remove_node(shrinker, entry->declaration);
        shrinker_try(shrinker);
    }
}

/* One function does the work of two, so that one transaction does. */
static void try_joining(Shrinker *shrinker, const Callable *first, const Callable *second) {
    Node *head = node_clone(shrinker->arena, first->body);
    head->role = ROLE_SEQUENCE;
    head->sibling = second->body->child;
    shrinker_edit(shrinker, second->body)->child = node_optional(head);
    remove_node(shrinker, first->declaration);
    shrinker_try(shrinker);
}

/* One user or two call a function that only the constructor's relays reached. */
static void try_instead_of_constructor(Shrinker *shrinker, const Callable *entry) {
    Workload *workload = &shrinker->sketch->workload;
    const Callable *constructor = workload->deployment.entry;
    for (unsigned count = 1;
         count <= 2 && constructor && is_present(constructor) && workload->requests.count == 0;
         count++) {
        Request *requests = arena_allocate(shrinker->arena, count, sizeof *requests);
        for (unsigned i = 0; i < count; i++) {
            redirect(&requests[i], entry, 2 * i);
        }
        workload->requests.items = requests;
        workload->requests.count = count;
        workload->addresses = count;
        remove_node(shrinker, constructor->declaration);
        shrinker_try(shrinker);
    }
}

void shrink_functions(Shrinker *shrinker) {
    Sketch *sketch = shrinker->sketch;
    for (size_t i = 0; i < sketch->entries.count; i++) {
        Callable entry = *sketch->entries.items[i];
        for (size_t j = 0; j < sketch->workload.requests.count && is_present(&entry); j++) {
            try_redirecting(shrinker, j, sketch->entries.items[i]);
        }
        if (is_present(&entry)) {
            try_instead_of_constructor(shrinker, sketch->entries.items[i]);
            shrinker_walk(shrinker, entry.body, try_lifting, &entry);
            shrinker_walk(shrinker, sketch->program, try_inlining, &entry);
        }
        for (size_t j = 0; j < sketch->entries.count && is_present(&entry); j++) {
            if (j != i && is_present(sketch->entries.items[j])) {
                try_joining(shrinker, &entry, sketch->entries.items[j]);
            }
        }
    }
}
