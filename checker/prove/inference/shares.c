#include "checker/prove/inference/shares.h"

#include <string.h>

typedef struct {
    const char *name;
    SmtTerm total;
} Share;

typedef VEC(Share) Shares;

/* The slot that says whom each relay is for, or NO_SLOT. */
static unsigned owner_slot(const Handler *handler, Scope scope) {
    if (scope_equal(handler->function->scope, scope)) {
        return handler->target;
    }
    for (unsigned i = 0; scope.kind == SCOPE_ADDRESS && i < handler->parameters->leaves.count;
         i++) {
        const LayoutLeaf *leaf = &handler->parameters->leaves.items[i];
        if (leaf->type->kind == TYPE_ADDRESS && leaf->sort.dimensions == 0) {
            return handler->arguments + i;
        }
    }
    return NO_SLOT;
}

bool has_shares(const Vocabulary *vocabulary) {
    bool found = false;
    for (size_t i = 0; i < vocabulary->contract->variables.count; i++) {
        Scope scope = vocabulary->contract->variables.items[i]->scope;
        for (size_t h = 0; scope_is_keyed(scope) && h < vocabulary->handlers.count; h++) {
            found |= owner_slot(&vocabulary->handlers.items[h], scope) != NO_SLOT;
        }
    }
    return found;
}

static SmtTerm of_relay(const Vocabulary *vocabulary, unsigned slot) {
    return smt_select(vocabulary->smt, slot_now(vocabulary, slot), vocabulary->item);
}

static SmtTerm share_of(Vocabulary *vocabulary, const Handler *handler, unsigned owner,
                        SmtTerm each) {
    Smt *smt = vocabulary->smt;
    SmtTerm is_own = smt_equal(smt, of_relay(vocabulary, owner), vocabulary->parameters[0]);
    Ghost draft = {.contribution =
                       handler_weighted(vocabulary, handler, of_relay(vocabulary, handler->copies),
                                        smt_ite(smt, is_own, each, smt_int(smt, 0))),
                   .parameters = 1,
                   .name = "share",
                   .handler = handler,
                   .inferred = true};
    return smt_select(smt, slot_now(vocabulary, vocabulary_ghost(vocabulary, draft)->slot),
                      vocabulary->item);
}

static void add_share(Smt *smt, Shares *shares, Share share) {
    for (size_t i = 0; i < shares->count; i++) {
        if (strcmp(shares->items[i].name, share.name) == 0) {
            shares->items[i].total = smt_add(smt, shares->items[i].total, share.total);
            return;
        }
    }
    vec_push(shares, share);
}

void list_shares(Vocabulary *vocabulary, Scope scope, SmtTerms *out) {
    Smt *smt = vocabulary->smt;
    Shares shares = {0};
    for (const Handler *handler = vocabulary->handlers.items;
         handler < vocabulary->handlers.items + vocabulary->handlers.count; handler++) {
        unsigned owner = owner_slot(handler, scope);
        if (owner == NO_SLOT) {
            continue;
        }
        vec_push(out, share_of(vocabulary, handler, owner, smt_int(smt, 1)));
        for (unsigned i = 0; i < handler->parameters->leaves.count; i++) {
            const LayoutLeaf *leaf = &handler->parameters->leaves.items[i];
            if (type_is_integer(leaf->type) && leaf->sort.dimensions == 0 && !leaf->is_length) {
                SmtTerm each = of_relay(vocabulary, handler->arguments + i);
                add_share(smt, &shares,
                          (Share){leaf->name, share_of(vocabulary, handler, owner, each)});
            }
        }
    }
    for (size_t i = 0; i < shares.count; i++) {
        vec_push(out, shares.items[i].total);
    }
    vec_free(&shares);
}
