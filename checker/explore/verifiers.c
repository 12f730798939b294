/* Work goes out in batches. While enough are waiting, the search does the checks itself.
 *
 * A verifier reads the search's tables in place, since they only grow. It cannot share the pool, so
 * it names the same cells and transactions in the same order, and their numbers then agree. */
#include "checker/explore/verifiers.h"

#include <pthread.h>

#include "checker/explore/stage.h"
#include "checker/system/workers.h"

enum {
    MOST_THREADS = 16, /* one search keeps no more busy */
    TASKS_IN_A_BATCH = 256,
    BATCHES_FOR_EACH = 3,
    MOST_COPIED_POOL_BYTES = 32 << 20,
};

typedef struct {
    Choice choices[2];
    size_t count;
} Task;

typedef struct Batch {
    struct Batch *next;
    Space space; /* as it was when the batch went out */
    VEC(Task) tasks;
    VEC(uint32_t) states; /* one for each task */
} Batch;

typedef struct {
    Cell parent;
    Word step;
} CellName;

/* The names that the search's pool has gained since deployment, in order. */
typedef struct {
    PoolCounts end;
    VEC(CellName) cells;
    VEC(Packed) texts;
    VEC(const Tx *) txs;
} Names;

struct Verifiers {
    const Space *space;
    State *start;
    const atomic_bool *stop;
    atomic_bool failed, interrupted;

    /* The search's own. */
    void (*search)(void *self);
    void *self;
    Batch *open;      /* NULL while it does the checks */
    size_t remaining; /* tasks until it decides again */

    pthread_mutex_t lock; /* for the rest */
    pthread_cond_t has_work, is_idle;
    Batch *waiting, *spare;
    size_t unfinished, threads;
    bool over;
    Names names;
    Tally tally;
};

Verifiers *verifiers_create(const Space *space, const State *start, const atomic_bool *stop) {
    Verifiers *verifiers = allocate(1, sizeof *verifiers);
    verifiers->space = space;
    verifiers->start = state_create(space);
    state_copy(space, verifiers->start, start);
    verifiers->stop = stop;
    verifiers->remaining = TASKS_IN_A_BATCH;
    verifiers->names.end = space->deployed;
    pthread_mutex_init(&verifiers->lock, NULL);
    pthread_cond_init(&verifiers->has_work, NULL);
    pthread_cond_init(&verifiers->is_idle, NULL);
    return verifiers;
}

void verifiers_destroy(Verifiers *verifiers) {
    while (verifiers->spare) {
        Batch *batch = verifiers->spare;
        verifiers->spare = batch->next;
        vec_free(&batch->tasks);
        vec_free(&batch->states);
        free(batch);
    }
    vec_free(&verifiers->names.cells);
    vec_free(&verifiers->names.texts);
    vec_free(&verifiers->names.txs);
    pthread_mutex_destroy(&verifiers->lock);
    pthread_cond_destroy(&verifiers->has_work);
    pthread_cond_destroy(&verifiers->is_idle);
    free(verifiers->start);
    free(verifiers);
}

static void names_note(Names *names, const Pool *pool) {
    PoolCounts now = pool_counts(pool);
    for (PoolCounts *end = &names->end; end->cells < now.cells; end->cells++) {
        Cell cell = (Cell)end->cells;
        vec_push(&names->cells, (CellName){cell_parent(pool, cell), cell_step(pool, cell)});
    }
    for (PoolCounts *end = &names->end; end->texts < now.texts; end->texts++) {
        vec_push(&names->texts, pool_step_text(pool, word_of(end->texts + 1)));
    }
    for (PoolCounts *end = &names->end; end->txs < now.txs; end->txs++) {
        vec_push(&names->txs, tx_with_id(pool, (uint32_t)end->txs));
    }
}

static const Tx *copy_of(Pool *pool, const Tx *tx) {
    Word sender = tx->sender_size ? tx_sender(tx) : tx_who(tx);
    return tx->sender_size || tx->value_size
               ? tx_make_from(pool, tx->function, sender, tx_who(tx), tx_value(tx),
                              tx_arguments(tx))
               : tx_make(pool, tx->function, tx_who(tx), tx_arguments(tx));
}

static bool has_counts(const Pool *pool, PoolCounts counts) {
    PoolCounts own = pool_counts(pool);
    return own.cells == counts.cells && own.texts == counts.texts && own.txs == counts.txs;
}

/* The pool has a beginning of the names. */
static void names_give(const Names *names, Pool *pool) {
    PoolCounts own = pool_counts(pool);
    for (size_t left = names->end.cells - own.cells; left > 0; left--) {
        const CellName *name = &names->cells.items[names->cells.count - left];
        cell_child(pool, name->parent, &name->step);
    }
    for (size_t left = names->end.texts - own.texts; left > 0; left--) {
        pool_text_step(pool, names->texts.items[names->texts.count - left]);
    }
    for (size_t left = names->end.txs - own.txs; left > 0; left--) {
        copy_of(pool, names->txs.items[names->txs.count - left]);
    }
}

/* One thread's lockstep, and its view of the space. */
typedef struct {
    Tally tally;
    Chain *chain;
    Space space;
    Stage stage;
} Verifier;

static void verifier_see(Verifier *verifier, const Space *shared) {
    Plan plan = verifier->space.plan;
    verifier->space = *shared;
    verifier->space.plan = plan;
    verifier->space.pool = verifier->chain->lockstep->pool;
    verifier->space.snapshots.pool = verifier->space.pool;
}

static void verifier_start(Verifier *verifier, const Space *shared, const State *start) {
    verifier->chain = chain_create(shared->subject, &(ChainOptions){.tally = &verifier->tally});
    verifier->tally = (Tally){0};
    verifier->space.plan = plan_for(shared->subject, verifier->chain->lockstep->pool);
    verifier_see(verifier, shared);
    verifier->stage = stage_for(&verifier->space, verifier->chain->lockstep, start);
}

static bool verify(Verifier *verifier, const State *state, const Task *task) {
    Lockstep *lockstep = verifier->chain->lockstep;
    if (!stage_show(&verifier->stage, state, task->choices, task->count)) {
        return false;
    }
    if (task->count == 2) {
        return lockstep_commute(lockstep, task->choices[0].component, task->choices[1].component);
    }
    Checkpoint checkpoint = lockstep_checkpoint(lockstep);
    bool holds = lockstep_step(lockstep, task->choices[0].component);
    lockstep_restore(lockstep, checkpoint);
    lockstep_release(lockstep);
    return holds;
}

static void verify_batch(Verifiers *verifiers, Verifier *verifier, const Batch *batch) {
    for (size_t i = 0; i < batch->tasks.count && !verifiers->failed; i++) {
        const State *state = (const State *)(batch->states.items + i * batch->space.width);
        if (verifiers->stop && *verifiers->stop) {
            verifiers->interrupted = true;
            return;
        }
        if (!verify(verifier, state, &batch->tasks.items[i])) {
            verifiers->failed = true;
        }
    }
}

/* The lock is held before and after. A step that names what the search did not has not run alike.
 */
static void take_batch(Verifiers *verifiers, Verifier *verifier) {
    Batch *batch = verifiers->waiting;
    verifiers->waiting = batch->next;
    if (!verifier->chain) {
        pthread_mutex_unlock(&verifiers->lock);
        verifier_start(verifier, &batch->space, verifiers->start);
        pthread_mutex_lock(&verifiers->lock);
    }
    Pool *pool = verifier->chain->lockstep->pool;
    PoolCounts named = verifiers->names.end;
    if (!verifiers->failed) {
        names_give(&verifiers->names, pool);
    }
    pthread_mutex_unlock(&verifiers->lock);
    verifier_see(verifier, &batch->space);
    verify_batch(verifiers, verifier, batch);
    if (!has_counts(pool, named)) {
        verifiers->failed = true;
    }
    pthread_mutex_lock(&verifiers->lock);
    batch->next = verifiers->spare;
    verifiers->spare = batch;
    if (--verifiers->unfinished == 0) {
        pthread_cond_signal(&verifiers->is_idle);
    }
}

/* The search has counted the rules of its own runs, and only commuting fires Para. */
static void add_counts(Tally *into, const Tally *own) {
    Tally counts = *own;
    for (size_t rule = 0; rule < compositional_rule_count(); rule++) {
        if (strcmp(compositional_rule_name(rule), "Para") != 0) {
            counts.compositional[rule] = 0;
        }
    }
    tally_add(into, &counts);
}

static void serve(Verifiers *verifiers) {
    Verifier verifier = {0};
    pthread_mutex_lock(&verifiers->lock);
    verifiers->threads++;
    while (verifiers->waiting || !verifiers->over) {
        if (verifiers->waiting) {
            take_batch(verifiers, &verifier);
        } else {
            pthread_cond_wait(&verifiers->has_work, &verifiers->lock);
        }
    }
    add_counts(&verifiers->tally, &verifier.tally);
    pthread_mutex_unlock(&verifiers->lock);
    if (verifier.chain) {
        if (!verifiers->failed && !lockstep_compare_whole(verifier.chain->lockstep)) {
            verifiers->failed = true;
        }
        chain_destroy(verifier.chain);
        stage_free(&verifier.stage);
        plan_free(&verifier.space.plan);
    }
}

/* The lock is held. The order of the batches does not matter. */
static void send_batch(Verifiers *verifiers) {
    Batch *batch = verifiers->open;
    if (batch) {
        names_note(&verifiers->names, verifiers->space->pool);
        batch->space = *verifiers->space;
        batch->next = verifiers->waiting;
        verifiers->waiting = batch;
        verifiers->open = NULL;
        verifiers->unfinished++;
        pthread_cond_signal(&verifiers->has_work);
    }
}

static void begin_batch(Verifiers *verifiers) {
    pthread_mutex_lock(&verifiers->lock);
    send_batch(verifiers);
    if (verifiers->unfinished < BATCHES_FOR_EACH * verifiers->threads &&
        pool_bytes(verifiers->space->pool) <= MOST_COPIED_POOL_BYTES) {
        Batch *batch = verifiers->spare ? verifiers->spare : allocate(1, sizeof *batch);
        verifiers->spare = batch->next;
        batch->tasks.count = batch->states.count = 0;
        verifiers->open = batch;
    }
    pthread_mutex_unlock(&verifiers->lock);
    verifiers->remaining = TASKS_IN_A_BATCH;
}

bool verifiers_take(Verifiers *verifiers, const State *state, const Choice *choices, size_t count) {
    if (verifiers->remaining == 0) {
        begin_batch(verifiers);
    }
    verifiers->remaining--;
    Batch *batch = verifiers->open;
    if (batch) {
        const Space *space = verifiers->space;
        vec_push(&batch->tasks, (Task){{choices[0], choices[count - 1]}, count});
        vec_reserve(&batch->states, batch->states.count + space->width);
        state_copy(space, (State *)(batch->states.items + batch->states.count), state);
        batch->states.count += space->width;
    }
    return batch != NULL;
}

bool verifiers_have_failed(const Verifiers *verifiers) {
    return verifiers->failed;
}

void verifiers_await(Verifiers *verifiers) {
    pthread_mutex_lock(&verifiers->lock);
    while (verifiers->unfinished > 0) {
        pthread_cond_wait(&verifiers->is_idle, &verifiers->lock);
    }
    pthread_mutex_unlock(&verifiers->lock);
}

/* Items are taken in rising order, so the search has a thread even if there is only one. */
static void work(void *self, size_t item, unsigned worker) {
    (void)worker;
    Verifiers *verifiers = self;
    if (item > 0) {
        serve(verifiers);
        return;
    }
    verifiers->search(verifiers->self);
    pthread_mutex_lock(&verifiers->lock);
    send_batch(verifiers);
    verifiers->over = true;
    pthread_cond_broadcast(&verifiers->has_work);
    pthread_mutex_unlock(&verifiers->lock);
}

Verification verifiers_run(Verifiers *verifiers, unsigned jobs, void (*search)(void *self),
                           void *self, Tally *tally) {
    verifiers->search = search;
    verifiers->self = self;
    workers_run(jobs, jobs < MOST_THREADS ? jobs : MOST_THREADS, work, verifiers);
    tally_add(tally, &verifiers->tally);
    if (verifiers->failed) {
        return VERIFICATION_FAILED;
    }
    return verifiers->interrupted ? VERIFICATION_INTERRUPTED : VERIFIED;
}
