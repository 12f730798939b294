#include "checker/chain/delivery.h"

#include "checker/chain/assembly.h"
#include "checker/chain/schedule.h"
#include "checker/lockstep/violation.h"
#include "checker/state/print.h"

void delivery_free(Delivery *delivery) {
    vec_free(&delivery->relays);
    vec_free(&delivery->mempools);
    vec_free(&delivery->excess);
    vec_free(&delivery->latest);
}

void delivery_note_mempools(Chain *chain) {
    Delivery *delivery = &chain->assembly->delivery;
    delivery->relays.count = delivery->mempools.count = 0;
    for (Component c = components_from(&chain->receivers, GLOBAL); c != NO_COMPONENT;
         c = components_from(&chain->receivers, c + 1)) {
        const Txs *mempool = &chain->lockstep->compositional->mempools[c]->txs;
        for (size_t i = 0; i < mempool->count; i++) {
            vec_push(&delivery->relays, mempool->items[i]);
        }
        vec_push(&delivery->mempools, (MempoolExtent){c, delivery->relays.count});
    }
}

__attribute__((cold)) static bool blame(Chain *chain, Component receiver, const Tx *tx,
                                        const char *what) {
    Text text = {0};
    print_component(receiver, &text);
    text_add(&text, ": ");
    print_tx(&chain->subject->addresses, tx, &text);
    violate(chain->lockstep, THEOREM_ASSEMBLY, "block %llu, %s %s",
            (unsigned long long)chain->height, text_string(&text), what);
    text_free(&text);
    return false;
}

static bool count_is_right(Chain *chain, size_t waiting) {
    return waiting == chain->outstanding ||
           violate(chain->lockstep, THEOREM_ASSEMBLY,
                   "%llu relays have been sent and not run, but %zu are waiting for a block",
                   (unsigned long long)chain->outstanding, waiting);
}

static const Program *loaded_program(const Chain *chain, Component c) {
    const CompositionalConfig *config = chain->lockstep->compositional;
    return c == GLOBAL ? &config->global.program : &config->engines[c - 1].program;
}

/* The relays that a component's program starts with, and then those still in its mempool. */
typedef struct {
    const Program *program;
    size_t running;
    const Txs *held;
} Outcomes;

static inline const Tx *outcome_at(const Outcomes *outcomes, size_t i) {
    return i < outcomes->running ? program_at(outcomes->program, i)
                                 : outcomes->held->items[i - outcomes->running];
}

static inline int32_t *excess_of(Delivery *delivery, const Tx *tx) {
    while (delivery->excess.count <= tx->id) {
        vec_push(&delivery->excess, 0);
    }
    return &delivery->excess.items[tx->id];
}

/* There are `count` of each. */
static bool same_relays(Chain *chain, Component c, const Tx *const *before, const Outcomes *after,
                        size_t count) {
    Delivery *delivery = &chain->assembly->delivery;
    size_t same = 0;
    while (same < count && before[same] == outcome_at(after, same)) {
        same++;
    }
    for (size_t i = same; i < count; i++) {
        ++*excess_of(delivery, before[i]);
        --*excess_of(delivery, outcome_at(after, i));
    }
    for (size_t i = same; i < count; i++) {
        if (*excess_of(delivery, before[i]) > 0) {
            delivery->excess.count = 0;
            return blame(chain, c, before[i], "has left the mempool, and is not in the program");
        }
    }
    return true;
}

static bool sent_before(const Pending *a, const Pending *b) {
    if (a->block != b->block) {
        return a->block < b->block;
    }
    if (a->sender != b->sender) {
        return a->sender < b->sender;
    }
    return a->cause != b->cause ? a->cause < b->cause : a->place < b->place;
}

/* Of those that run and then those held, the first that follows a later one of the same sender. */
static const Pending *first_overtaken(Chain *chain, const Pendings *due, const Pendings *held) {
    Delivery *delivery = &chain->assembly->delivery;
    vec_reserve(&delivery->latest, chain->subject->engines + 1);
    const Pending **latest = delivery->latest.items;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < due->count + held->count; i++) {
            const Pending *relay = i < due->count ? &due->items[i] : &held->items[i - due->count];
            if (pass == 1 && latest[relay->sender] && !sent_before(latest[relay->sender], relay)) {
                return relay;
            }
            latest[relay->sender] = pass == 1 ? relay : NULL;
        }
    }
    return NULL;
}

/* The chain's account of who sent each relay and when must fit the program, and its `departure`
 * must own to every liberty that the block takes. Without a schedule there is none to take. */
static bool within_the_rules(Chain *chain, Component c, const Outcomes *outcomes, bool scheduled) {
    const Pendings *due = &chain->assembly->lanes[c].due;
    const Pendings *held = &chain->pending[c];
    Departure allowed = scheduled ? chain->departure : (Departure){0};
    if (due->count != outcomes->running || held->count != outcomes->held->count) {
        return violate(
            chain->lockstep, THEOREM_ASSEMBLY,
            "block %llu runs %zu of a component's relays, but takes %zu from its mempool",
            (unsigned long long)chain->height, due->count, outcomes->running);
    }
    bool in_order = true;
    for (size_t i = 0; i < due->count; i++) {
        const Pending *relay = &due->items[i];
        if (relay->tx != outcome_at(outcomes, i)) {
            return blame(chain, c, relay->tx, "is not at its place in the program");
        }
        if (relay->block >= chain->height) {
            return blame(chain, c, relay->tx, "is due in the block that sent it");
        }
        in_order = in_order && (i == 0 || sent_before(relay - 1, relay));
        if (!in_order && !allowed.reordered) {
            return blame(chain, c, relay->tx, "runs out of the default order");
        }
    }
    for (size_t i = 0; i < held->count; i++) {
        if (chain->height - held->items[i].block > allowed.longest_delay) {
            return blame(chain, c, held->items[i].tx, "waits longer than the schedule says");
        }
    }
    const Pending *overtaken = allowed.overtook || (in_order && held->count == 0)
                                   ? NULL
                                   : first_overtaken(chain, due, held);
    return !overtaken ||
           blame(chain, c, overtaken->tx, "is overtaken by a relay of its own sender");
}

static bool check_mempools(Chain *chain, bool scheduled, size_t *running) {
    const Delivery *delivery = &chain->assembly->delivery;
    size_t start = 0;
    for (size_t k = 0; k < delivery->mempools.count; k++) {
        MempoolExtent mempool = delivery->mempools.items[k];
        size_t count = mempool.end - start;
        Outcomes outcomes = {.program = loaded_program(chain, mempool.owner),
                             .held = &chain->lockstep->compositional->mempools[mempool.owner]->txs};
        outcomes.running = count - outcomes.held->count;
        if (outcomes.held->count > count || outcomes.running > program_length(outcomes.program)) {
            return violate(chain->lockstep, THEOREM_ASSEMBLY,
                           "block %llu: a mempool of %zu relays has become one of %zu, and a "
                           "program of %zu transactions",
                           (unsigned long long)chain->height, count, outcomes.held->count,
                           program_length(outcomes.program));
        }
        if (count > 0 &&
            !(same_relays(chain, mempool.owner, delivery->relays.items + start, &outcomes, count) &&
              within_the_rules(chain, mempool.owner, &outcomes, scheduled))) {
            return false;
        }
        *running += outcomes.running;
        start = mempool.end;
    }
    return true;
}

bool delivery_check_block(Chain *chain, size_t calls, const Scheduler *scheduler,
                          const BlockSchedule *schedule) {
    const Assembly *assembly = chain->assembly;
    if (chain->options.sharing.pairs_only) {
        return true;
    }
    chain->options.tally->checks[THEOREM_ASSEMBLY] += calls > 0 || chain->outstanding > 0;
    chain->options.tally->nontrivial[THEOREM_ASSEMBLY] += chain->outstanding > 0;
    size_t relays = 0;
    if (!count_is_right(chain, assembly->delivery.relays.count) ||
        !check_mempools(chain, schedule != NULL, &relays)) {
        return false;
    }
    size_t loaded = 0;
    for (Component c = components_from(&assembly->busy, GLOBAL); c != NO_COMPONENT;
         c = components_from(&assembly->busy, c + 1)) {
        loaded += program_length(loaded_program(chain, c));
    }
    if (loaded != relays + calls) {
        return violate(chain->lockstep, THEOREM_ASSEMBLY,
                       "block %llu has %zu transactions, for %zu relays and %zu calls",
                       (unsigned long long)chain->height, loaded, relays, calls);
    }
    return !scheduler || !scheduler->freedom ||
           freedom_allows(*scheduler->freedom, chain->departure) ||
           violate(chain->lockstep, THEOREM_ASSEMBLY,
                   "by block %llu, relays have run as --order, --delay and --early do not allow",
                   (unsigned long long)chain->height);
}

bool delivery_check_rest(Chain *chain) {
    size_t waiting = 0;
    for (Component c = GLOBAL; c <= chain->subject->engines; c++) {
        waiting += chain->lockstep->compositional->mempools[c]->txs.count;
    }
    return count_is_right(chain, waiting);
}
