/* Turns what a run does into features. */
#include "checker/fuzz/contracts/signals.h"

#include <string.h>

#include "checker/fuzz/contracts/setting.h"
#include "lang/syntax/lexer.h"

enum {
    MOST_SIGHTINGS = 1024,
    SIGHTINGS_PER_SITE = 24, /* in one transaction, so that a loop does not crowd out the rest */
    MOST_GLIMPSES = 256,
    MOST_DIGESTS = 64,
    MOST_CHANGES = 32, /* a transaction that writes more says little by any one of them */
    SMALL_VALUES = 12, /* each of these is a feature of its own */
    EXACT_DISTANCES = 64,
};

struct Stamp {
    uint64_t run, transaction;
    uint32_t claim, pending, seen;
};

struct EdgeStamp {
    uint64_t run, transaction;
    uint32_t transactions; /* of this run that took the edge */
};

typedef enum { SALT_OUTCOME = 2, SALT_REPEAT, SALT_PATH, SALT_PAIR, SALT_VALUE } Salt;

static uint64_t mix(uint64_t a, uint64_t b) {
    uint64_t z = (a * 0xbf58476d1ce4e5b9U + b + 1) * 0x94d049bb133111ebU;
    return z ^ (z >> 32);
}

static uint32_t *number_tokens(const Source *source) {
    uint32_t *numbers = allocate(source->length + 1, sizeof *numbers);
    Arena arena = {0};
    Diagnostic unused;
    Tokens tokens = tokenize(&arena, source, 0, (Position)source->length, &unused);
    for (uint32_t i = 0; i < tokens.list.count; i++) {
        numbers[tokens.list.items[i].at] = i;
    }
    tokens_free(&tokens);
    arena_free(&arena);
    return numbers;
}

void signals_init(Signals *signals, Coverage *coverage, size_t targets) {
    *signals = (Signals){
        .coverage = coverage,
        .sites = number_tokens(coverage->contract->source),
        .exact = type_int(256),
        .transaction = 1,
        .stamps = allocate(FIRST_TARGET + targets, sizeof(struct Stamp)),
        .edges = allocate(2 * coverage->contract->branches.count, sizeof(struct EdgeStamp)),
    };
    vec_reserve(&signals->claims, FIRST_TARGET + targets);
    vec_reserve(&signals->unplaced, FIRST_STATE - FIRST_GOAL);
    vec_reserve(&signals->sightings, MOST_SIGHTINGS);
    vec_reserve(&signals->glimpses, MOST_GLIMPSES);
}

void signals_free(Signals *signals) {
    vec_free(&signals->claims);
    vec_free(&signals->sightings);
    vec_free(&signals->glimpses);
    vec_free(&signals->digests);
    vec_free(&signals->taken);
    vec_free(&signals->unplaced);
    vec_free(&signals->changes);
    free(signals->sites);
    free(signals->stamps);
    free(signals->edges);
}

void signals_begin(Signals *signals) {
    signals->run++;
    signals->transaction++;
    signals->claims.count = signals->sightings.count = signals->glimpses.count = 0;
    signals->taken.count = signals->unplaced.count = signals->placed = 0;
    signals->digests.count = signals->placed_digests = 0;
    signals->statements = signals->memory = signals->previous = 0;
    memset(signals->outlines, 0, sizeof signals->outlines);
}

/* A run claims each slot once, so there is always room. */
static inline void claim(Signals *signals, uint32_t slot, uint32_t score) {
    struct Stamp *stamp = &signals->stamps[slot];
    if (stamp->run != signals->run) {
        stamp->run = signals->run;
        stamp->claim = (uint32_t)signals->claims.count;
        signals->claims.items[signals->claims.count++] = (Claim){slot, score};
    } else if (score < signals->claims.items[stamp->claim].score) {
        signals->claims.items[stamp->claim].score = score;
    }
}

void signals_claim(Signals *signals, uint32_t slot, uint32_t score) {
    claim(signals, slot, score);
}

static inline void claim_edge(Signals *signals, uint64_t feature, uint32_t moves) {
    claim(signals, FIRST_OUTCOME + (uint32_t)(feature % (FIRST_GOAL - FIRST_OUTCOME)), moves);
}

static inline void claim_state(Signals *signals, uint64_t feature, uint32_t moves) {
    claim(signals, FIRST_STATE + (uint32_t)(feature % (FIRST_TARGET - FIRST_STATE)), moves);
}

static void on_statement(void *self, const Stmt *statement) {
    Signals *signals = self;
    signals->statements++;
    signals->coverage->statements[statement->id]++;
}

static void after_statement(void *self, const Stmt *statement) {
    (void)statement;
    Signals *signals = self;
    if (signals->lockstep) {
        const CompositionalConfig *config = signals->lockstep->compositional;
        Component active = signals->lockstep->step.component;
        const Stack *stack =
            active == GLOBAL ? config->global.stack : config->engines[active - 1].stack;
        size_t words = stack->memory.words.count;
        signals->memory = words > signals->memory ? words : signals->memory;
    }
}

static void on_branch(void *self, unsigned branch, bool condition) {
    Signals *signals = self;
    signals->coverage->branches[branch][condition]++;
    uint32_t edge = 2 * branch + condition;
    if (signals->edges[edge].transaction != signals->transaction) {
        signals->edges[edge].transaction = signals->transaction;
        vec_push(&signals->taken, edge);
    }
}

/* Small numbers as they are, and the others by their length and leading bits. */
static inline uint32_t magnitude(uint64_t top, unsigned lower_limbs) {
    if (lower_limbs == 0 && top < EXACT_DISTANCES) {
        return (uint32_t)top;
    }
    unsigned zeros = (unsigned)__builtin_clzll(top);
    return EXACT_DISTANCES + 8 * (64 * lower_limbs + 63 - zeros) +
           (uint32_t)(top << zeros << 1 >> 61);
}

static uint32_t wide_distance(const Word *greater, const Word *lesser) {
    Word gap;
    mpn_sub_n(gap.limb, greater->limb, lesser->limb, COUNT_OF(gap.limb));
    unsigned top = COUNT_OF(gap.limb) - 1;
    while (top > 0 && gap.limb[top] == 0) {
        top--;
    }
    return magnitude(gap.limb[top], top);
}

static uint32_t slot_of_comparison(uint64_t site, BinaryOp op) {
    return FIRST_GOAL + 2 * (uint32_t)(mix(site, op) % ((FIRST_STATE - FIRST_GOAL) / 2));
}

uint32_t signals_slot_of_term(const Term *comparison) {
    return slot_of_comparison(~(uint64_t)comparison->id, comparison->op);
}

int sighting_wanted_difference(const Sighting *sighting) {
    bool answer = sighting->slot & 1;
    if (order_satisfies(sighting->op, 0) != answer) {
        return 0;
    }
    return order_satisfies(sighting->op, 1) != answer ? 1 : -1;
}

static inline void note_comparison(Signals *signals, uint32_t slot, BinaryOp op, const Type *type,
                                   const Word *left, const Word *right) {
    uint64_t a = left->limb[0];
    uint64_t b = right->limb[0];
    int order = (a > b) - (a < b);
    uint32_t distance = magnitude(a > b ? a - b : b - a, 0);
    if (!word_is_small(*left) || !word_is_small(*right)) {
        order = word_compare(*left, *right, type->kind == TYPE_INT);
        distance = order < 0 ? wide_distance(right, left) : wide_distance(left, right);
    }
    distance = type->kind == TYPE_ADDRESS ? 0 : distance;
    slot += order_satisfies(op, order);
    struct Stamp *stamp = &signals->stamps[slot];
    if (stamp->transaction != signals->transaction) {
        stamp->transaction = signals->transaction;
        stamp->pending = (uint32_t)signals->unplaced.count;
        stamp->seen = 0;
        signals->unplaced.items[signals->unplaced.count++] = (Claim){slot, distance};
    } else if (distance < signals->unplaced.items[stamp->pending].score) {
        signals->unplaced.items[stamp->pending].score = distance;
    }
    if (stamp->seen++ < SIGHTINGS_PER_SITE && signals->sightings.count < MOST_SIGHTINGS) {
        signals->sightings.items[signals->sightings.count++] =
            (Sighting){slot, 0, op, type, *left, *right};
    }
}

static void on_comparison(void *self, const Expr *comparison, const Word *left, const Word *right) {
    const Operation *operation = &comparison->binary.operation;
    Signals *signals = self;
    note_comparison(signals, slot_of_comparison(signals->sites[comparison->at], operation->op),
                    operation->op, operation->type, left, right);
}

static void on_property(void *self, const Term *comparison, const Word *left, const Word *right) {
    const Type *type = comparison->operands[0]->type;
    note_comparison(self, signals_slot_of_term(comparison), comparison->op,
                    type->kind == TYPE_ADDRESS ? type : ((Signals *)self)->exact, left, right);
}

static void on_hash(void *self, const Word *digest) {
    Digests *digests = &((Signals *)self)->digests;
    if (digests->count < MOST_DIGESTS) {
        vec_push(digests, (Digest){*digest, DEPLOYMENT});
    }
}

Observer signals_observer(Signals *signals, bool watching_memory) {
    return (Observer){signals,   on_statement,  watching_memory ? after_statement : NULL,
                      on_branch, on_comparison, on_hash};
}

Watcher signals_watcher(Signals *signals) {
    return (Watcher){signals, on_property};
}

static uint32_t slot_of_edge(const Signals *signals, uint32_t edge, uint64_t origin) {
    uint64_t edges = 2 * signals->coverage->contract->branches.count + 1;
    return (uint32_t)((origin * edges + edge) % FIRST_OUTCOME);
}

uint32_t signals_slot_of_branch(const Signals *signals, unsigned branch, bool condition,
                                const Function *origin) {
    return slot_of_edge(signals, 2 * branch + condition, origin ? origin->index + 1 : 0);
}

static void note_edges(Signals *signals, uint64_t function, uint64_t origin, uint32_t moves) {
    uint64_t path = function;
    for (size_t i = 0; i < signals->taken.count; i++) {
        uint32_t edge = signals->taken.items[i];
        struct EdgeStamp *stamp = &signals->edges[edge];
        stamp->transactions = stamp->run == signals->run ? stamp->transactions + 1 : 1;
        stamp->run = signals->run;
        claim(signals, slot_of_edge(signals, edge, origin), moves);
        if (stamp->transactions > 1 && stamp->transactions <= 4) {
            claim_state(signals, mix(mix(SALT_REPEAT, edge), stamp->transactions), moves);
        }
        path = mix(path, edge);
    }
    if (signals->taken.count > 1) {
        claim_state(signals, mix(SALT_PATH, path), moves);
    }
    signals->taken.count = 0;
}

static inline void glimpse(Signals *signals, Word value, uint32_t moves) {
    if (signals->glimpses.count < MOST_GLIMPSES) {
        signals->glimpses.items[signals->glimpses.count++] = (Glimpse){value, moves};
    }
}

static uint64_t small_or_not(Word value, uint64_t smalls) {
    if (word_is_small(value) && value.limb[0] < smalls) {
        return value.limb[0];
    }
    return smalls + word_is_negative(value);
}

/* A variable, with the field or small index that the cell ends in. */
static uint64_t name_cell(const Pool *pool, Cell cell, const Variable *variable) {
    Cell parent = cell_parent(pool, cell);
    if (parent == NO_CELL ||
        (parent == cell_of_variable(variable) && scope_is_keyed(variable->scope))) {
        return variable->index;
    }
    return mix(variable->index, small_or_not(cell_step(pool, cell), 4));
}

/* An owner's outline is a sum over its changed cells, so the order of the changes is no matter. */
static void note_changes(Signals *signals, const StateView *view, const Step *step,
                         uint32_t moves) {
    signals->changes.count = 0;
    store_changes(view->stores[step->component], step->before, &signals->changes);
    if (signals->changes.count == 0 || signals->changes.count > MOST_CHANGES) {
        return;
    }
    uint64_t *shared = &signals->outlines[0];
    uint64_t *own = shared;
    if (scope_is_keyed(step->tx->function->scope)) {
        own += 1 + mix(0, tx_who(step->tx).limb[0]) % OWNER_OUTLINES;
    }
    bool room = signals->glimpses.count + signals->changes.count <= MOST_GLIMPSES;
    for (size_t i = 0; i < signals->changes.count; i++) {
        const Change *change = &signals->changes.items[i];
        const Variable *variable = cell_variable(view->pool, change->cell);
        uint64_t name = name_cell(view->pool, change->cell, variable);
        uint64_t now = mix(name, small_or_not(change->now, SMALL_VALUES));
        *(scope_is_keyed(variable->scope) ? own : shared) +=
            now - mix(name, small_or_not(change->old, SMALL_VALUES));
        claim_edge(signals, mix(SALT_VALUE, mix(name, small_or_not(change->now, 1))), moves);
        claim_state(signals, mix(SALT_VALUE, now), moves);
        if (room) {
            glimpse(signals, change->now, moves);
        }
    }
    claim_state(signals, mix(*own, *shared), moves);
}

static void note_results(Signals *signals, const Step *step, uint32_t moves) {
    Locals results = step->tx->function->results;
    Packed returned = packer_view(&step->outcome->returned);
    for (size_t i = 0; i < results.count; i++) {
        Packed value = unpack_value(&returned, results.items[i]->shape.type);
        if (type_is_value(results.items[i]->shape.type)) {
            glimpse(signals, unpack_word(&value), moves);
        }
    }
}

static inline void place_comparisons(Signals *signals, uint32_t root, uint32_t moves) {
    for (size_t i = 0; i < signals->unplaced.count; i++) {
        const Claim *goal = &signals->unplaced.items[i];
        claim(signals, goal->slot, goal->score << SCORE_MOVE_BITS | moves);
    }
    for (; signals->placed < signals->sightings.count; signals->placed++) {
        signals->sightings.items[signals->placed].root = root;
    }
    for (; signals->placed_digests < signals->digests.count; signals->placed_digests++) {
        signals->digests.items[signals->placed_digests].root = root;
    }
    signals->unplaced.count = 0;
    signals->transaction++;
}

void signals_note_start(Signals *signals) {
    place_comparisons(signals, DEPLOYMENT, 0);
}

void signals_note(Signals *signals, const Chain *chain, const Transaction *transaction,
                  uint32_t root, const Function *origin, uint32_t moves) {
    const Step *step = transaction->step;
    const Outcome *outcome = step->outcome;
    uint64_t function = 2 * (uint64_t)step->tx->function->index + (transaction->relay != NULL);
    uint64_t source = origin ? origin->index + 1 : 0;
    uint64_t ending =
        outcome->fault == FAULT_NONE ? 0 : mix(signals->sites[outcome->at], outcome->fault);
    claim_edge(signals, mix(mix(mix(SALT_OUTCOME, function), source), ending), moves);
    note_edges(signals, function, source, moves);
    place_comparisons(signals, root, moves);
    if (outcome->fault == FAULT_NONE) {
        uint64_t in_flight = chain->outstanding > step->received->count;
        claim_state(signals, mix(mix(SALT_PAIR, signals->previous), 2 * function + in_flight),
                    moves);
        signals->previous = function + 1;
        note_changes(signals, &chain->lockstep->view, step, moves);
        if (outcome->returned.count) {
            note_results(signals, step, moves);
        }
    }
    signals->statements = signals->memory = 0;
}

static bool is_within(uint32_t root, uint32_t first, uint32_t end) {
    return root == DEPLOYMENT ? first == 0 : root >= first && root < end;
}

Words signals_values(const Signals *signals, uint32_t first, uint32_t end) {
    Words seen = {0};
    for (size_t i = 0; i < signals->glimpses.count; i++) {
        const Glimpse *shown = &signals->glimpses.items[i];
        if (shown->moves >= first && shown->moves <= end) {
            vec_push(&seen, shown->value);
        }
    }
    for (size_t i = 0; i < signals->placed; i++) {
        const Sighting *sighting = &signals->sightings.items[i];
        if (is_within(sighting->root, first, end)) {
            vec_push(&seen, sighting->left);
            vec_push(&seen, sighting->right);
        }
    }
    for (size_t i = 0; i < signals->digests.count; i++) {
        if (is_within(signals->digests.items[i].root, first, end)) {
            vec_push(&seen, signals->digests.items[i].value);
        }
    }
    words_make_set(&seen);
    return seen;
}
