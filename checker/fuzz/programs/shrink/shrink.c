/* The measure of a case, and the loop that keeps whatever edit lowers it. */
#include "checker/fuzz/programs/shrink/shrinker.h"

enum {
    /* In characters of source. */
    TRANSACTION_SIZE = 120,
    LINE_SIZE = 20,
    REFERENCE_SIZE = 16, /* more than any plain literal, so that variables fall out of use */
    REQUEST_SIZE = 20,
    ENGINE_SIZE = 8,
    DETOUR_SIZE = 4,
    /* In rules fired. The bound is on work and not on time, so a seed gives one result. */
    ATTEMPT_EFFORT = 300,
    MOST_EFFORT = 12000000,
};

static uint64_t request_size(const Request *request) {
    uint64_t size = REQUEST_SIZE + request->gap + request->sender + request->away + request->value;
    for (size_t i = 0; i < MOST_PARAMETERS; i++) {
        size += request->seeds[i] < PLAIN_SEEDS ? request->seeds[i] : PLAIN_SEEDS;
    }
    return size;
}

static uint64_t workload_size(const Workload *workload) {
    uint64_t size = (uint64_t)ENGINE_SIZE * workload->engines + workload->addresses +
                    DETOUR_SIZE * workload->detours.count + request_size(&workload->deployment);
    for (size_t i = 0; i < workload->requests.count; i++) {
        size += request_size(&workload->requests.items[i]);
    }
    return size;
}

static void count_reference(Shrinker *shrinker, Node *node, void *size) {
    (void)shrinker;
    *(uint64_t *)size += node->refers ? REFERENCE_SIZE : 0;
}

static uint64_t sketch_size(Shrinker *shrinker) {
    text_clear(&shrinker->text);
    node_print(shrinker->sketch->program, &shrinker->text);
    uint64_t size = shrinker->text.count + workload_size(&shrinker->sketch->workload);
    for (size_t i = 0; i < shrinker->text.count; i++) {
        size += shrinker->text.items[i] == '\n' ? LINE_SIZE : 0;
    }
    shrinker_walk(shrinker, shrinker->sketch->program, count_reference, &size);
    return size;
}

void shrinker_walk(Shrinker *shrinker, Node *node, void (*visit)(Shrinker *, Node *, void *),
                   void *self) {
    if (!node->removed) {
        visit(shrinker, node, self);
    }
    for (Node *child = node->child; child && !node->removed; child = child->sibling) {
        shrinker_walk(shrinker, child, visit, self);
    }
}

Node *shrinker_edit(Shrinker *shrinker, Node *node) {
    vec_push(shrinker->edits, (NodeEdit){node, *node});
    return node;
}

void shrink_undo(NodeEdits *edits, size_t count) {
    for (; edits->count > count; edits->count--) {
        *edits->items[edits->count - 1].node = edits->items[edits->count - 1].before;
    }
}

bool shrinker_is_spent(const Shrinker *shrinker) {
    return shrinker->effort > MOST_EFFORT ||
           (shrinker->judge.stop && atomic_load(shrinker->judge.stop));
}

/* UINT64_MAX unless the sketch fails, and may be smaller than what is kept. */
static uint64_t size_if_failing(Shrinker *shrinker) {
    uint64_t size = shrinker_is_spent(shrinker) ? UINT64_MAX : sketch_size(shrinker);
    if (size >= shrinker->size || !sketch_ends(shrinker->sketch)) {
        return UINT64_MAX;
    }
    Judgement judgement = shrinker->judge.judge(shrinker->judge.self, shrinker->sketch);
    shrinker->effort += ATTEMPT_EFFORT + judgement.effort;
    return judgement.fails ? size + TRANSACTION_SIZE * judgement.transactions : UINT64_MAX;
}

bool shrinker_try(Shrinker *shrinker) {
    uint64_t size = size_if_failing(shrinker);
    if (size >= shrinker->size) {
        shrink_undo(shrinker->edits, shrinker->kept_edits);
        shrinker->sketch->workload = shrinker->kept_workload;
        return false;
    }
    shrinker->size = size;
    shrinker->kept_edits = shrinker->edits->count;
    shrinker->kept_workload = shrinker->sketch->workload;
    return true;
}

bool shrink(Sketch *sketch, Arena *arena, Judge judge, NodeEdits *edits) {
    /* Those that can take most away for each run come first. */
    static void (*const passes[])(Shrinker *) = {
        shrink_requests,   shrink_setting,     shrink_by_removal, shrink_functions,
        shrink_statements, shrink_expressions, shrink_types,
    };
    Shrinker shrinker = {.sketch = sketch,
                         .arena = arena,
                         .judge = judge,
                         .edits = edits,
                         .kept_edits = edits->count,
                         .kept_workload = sketch->workload,
                         .size = UINT64_MAX};
    uint64_t before = UINT64_MAX;
    bool fails = shrinker_try(&shrinker);
    while (shrinker.size < before) {
        before = shrinker.size;
        for (size_t i = 0; i < COUNT_OF(passes) && !shrinker_is_spent(&shrinker); i++) {
            passes[i](&shrinker);
        }
    }
    text_free(&shrinker.text);
    return fails;
}
