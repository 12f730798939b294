/* From fates to relay orders, delays and early runs. */
#include "checker/fuzz/contracts/ordering.h"

#include "checker/chain/early.h"

enum {
    /* Delays must not be what keeps a system from settling in time. */
    LONGEST_WAIT = 100,
    PATIENT_BLOCKS = 200,
    MOST_EARLY = 64, /* in a block, which relays that answer each other would never leave */
    SPACING = 1024,  /* between the priorities of neighbours in the default order */
};

static const int64_t HELD = INT64_MAX;

static uint64_t mixed(uint64_t seed, uint64_t part) {
    return random_next(&(Random){seed ^ part * 0x9e3779b97f4a7c15U});
}

void ordering_begin(Ordering *ordering, const Chain *chain, const Sequence *sequence,
                    Freedom freedom) {
    ordering->freedom = freedom;
    ordering->sequence = sequence;
    ordering->first_number = chain->transactions + 1;
    ordering->last_call_height = chain->height;
    ordering->opening = (Lineage){.root = DEPLOYMENT, .seed = sequence->deployment.fate};
    ordering->lineages.count = ordering->made.count = 0;
    ordering->blocks = 0;
    ordering->liberties = (Liberties){0};
    arena_reset(&ordering->arena);
    vec_reserve(&ordering->floors, chain->subject->engines + 1);
}

void ordering_free(Ordering *ordering) {
    vec_free(&ordering->lineages);
    vec_free(&ordering->made);
    vec_free(&ordering->ranked);
    vec_free(&ordering->floors);
    vec_free(&ordering->arranged);
    vec_free(&ordering->hastened);
    vec_free(&ordering->early);
    arena_free(&ordering->arena);
}

static Lineage *cause_of(Ordering *ordering, const Pending *relay) {
    return relay->cause < ordering->first_number
               ? &ordering->opening
               : &ordering->lineages.items[relay->cause - ordering->first_number];
}

void ordering_note_call(Ordering *ordering, uint32_t move) {
    vec_push(&ordering->lineages,
             (Lineage){.root = move, .seed = ordering->sequence->moves.items[move].fate});
}

uint32_t ordering_note_relay(Ordering *ordering, const Pending *relay) {
    Lineage *cause = cause_of(ordering, relay);
    Lineage own = {.root = cause->root, .seed = mixed(cause->seed, ++cause->children)};
    vec_push(&ordering->lineages, own);
    return own.root;
}

static bool has_choice(const Ordering *ordering, const Pendings *pending) {
    bool differ = false;
    bool free_to_pass = ordering->freedom.order == ORDER_ANY;
    for (size_t i = 1; i < pending->count; i++) {
        differ |= pending->items[i].tx != pending->items[0].tx;
        free_to_pass |= pending->items[i].sender != pending->items[0].sender;
    }
    return differ && free_to_pass;
}

static void apply_wish(Ranked *ranked, size_t count, const Arrangement *wish) {
    for (size_t i = 0; i < wish->hold.count; i++) {
        if (wish->hold.items[i] < count) {
            ranked[wish->hold.items[i]].priority = HELD;
        }
    }
    for (size_t i = 0; i < wish->first.count; i++) {
        if (wish->first.items[i] < count) {
            ranked[wish->first.items[i]].priority = -SPACING * (int64_t)(wish->first.count - i);
        }
    }
}

static void apply_fate(const Ordering *ordering, uint32_t fate, uint64_t seed, uint64_t age,
                       size_t count, Ranked *ranked) {
    Random random = {seed};
    uint64_t longest =
        ordering->freedom.delay < LONGEST_WAIT ? ordering->freedom.delay : LONGEST_WAIT;
    uint64_t wait = random_percent(&random, 50) ? 1 + random_below(&random, longest) : 0;
    if ((fate & FATE_HOLD_ALL && age <= longest) || (fate & FATE_HOLD_SOME && age <= wait)) {
        ranked->priority = HELD;
    } else if (fate & FATE_SHUFFLE) {
        ranked->priority = (int64_t)random_below(&random, (count + 2) * SPACING) - SPACING * 3 / 2;
    } else if (fate & FATE_REVERSE) {
        ranked->priority = -SPACING * (int64_t)(ranked->place + 1);
    }
}

/* Whether any relay departs from the default. */
static bool rank(Ordering *ordering, const Chain *chain, Component c, const Arrangement *wish) {
    const Pendings *pending = &chain->pending[c];
    vec_reserve(&ordering->ranked, pending->count);
    Ranked *ranked = ordering->ranked.items;
    for (uint32_t place = 0; place < pending->count; place++) {
        ranked[place] = (Ranked){(int64_t)place * SPACING, place};
    }
    if (wish) {
        apply_wish(ranked, pending->count, wish);
    }
    bool departs = wish != NULL;
    uint64_t sibling = 0;
    for (uint32_t place = 0; place < pending->count; place++) {
        const Pending *relay = &pending->items[place];
        const Lineage *cause = cause_of(ordering, relay);
        uint32_t fate = sequence_move(ordering->sequence, cause->root)->fate;
        sibling = place > 0 && relay[-1].cause == relay->cause ? sibling + 1 : 0;
        if (fate) {
            apply_fate(ordering, fate, mixed(cause->seed, sibling << 16 | c),
                       chain->height - relay->block, pending->count, &ranked[place]);
            departs = true;
        }
    }
    return departs;
}

/* Under fifo, no relay ranks before an earlier one from its sender. */
static void make_lawful(Ordering *ordering, const Chain *chain, const Pendings *pending) {
    int64_t *floors = ordering->floors.items;
    for (size_t place = 0; place < pending->count; place++) {
        floors[pending->items[place].sender] = INT64_MIN;
    }
    bool patient = chain->height - ordering->last_call_height < PATIENT_BLOCKS;
    for (size_t place = 0; place < pending->count; place++) {
        const Pending *relay = &pending->items[place];
        int64_t *priority = &ordering->ranked.items[place].priority;
        if (*priority == HELD &&
            (!patient || chain->height - relay->block > ordering->freedom.delay)) {
            *priority = (int64_t)place * SPACING;
        }
        if (*priority >= floors[relay->sender]) {
            floors[relay->sender] = *priority;
        } else if (ordering->freedom.order == ORDER_FIFO) {
            *priority = floors[relay->sender];
        } else {
            ordering->liberties.overtook = true;
        }
    }
}

static int by_priority(const void *a, const void *b) {
    const Ranked *left = a;
    const Ranked *right = b;
    if (left->priority != right->priority) {
        return left->priority < right->priority ? -1 : 1;
    }
    return left->place < right->place ? -1 : 1;
}

static bool arrange(Ordering *ordering, const Chain *chain, Component c, const Arrangement *wish,
                    Arrangement *out) {
    const Pendings *pending = &chain->pending[c];
    ordering->liberties.had_choice =
        ordering->liberties.had_choice || has_choice(ordering, pending);
    if (!rank(ordering, chain, c, wish)) {
        return false;
    }
    make_lawful(ordering, chain, pending);
    Ranked *ranked = ordering->ranked.items;
    if (pending->count > 1) {
        qsort(ranked, pending->count, sizeof *ranked, by_priority);
    }
    uint32_t *places = arena_allocate(&ordering->arena, pending->count, sizeof *places);
    size_t running = 0;
    for (size_t i = 0; i < pending->count; i++) {
        places[i] = ranked[i].place;
        running += ranked[i].priority != HELD;
    }
    /* A rising tail is the default, and need not be listed. */
    size_t listed = running ? running - 1 : 0;
    while (listed > 0 && places[listed - 1] < places[listed]) {
        listed--;
    }
    *out = (Arrangement){c, {places, listed}, {places + running, pending->count - running}};
    ordering->liberties.reordered |= listed > 0;
    ordering->liberties.held |= running < pending->count;
    return listed > 0 || running < pending->count;
}

static const Arrangement *wish_for(const BlockSchedule *wishes, Component c) {
    for (size_t i = 0; wishes && i < wishes->arrangements.count; i++) {
        if (wishes->arrangements.items[i].component == c) {
            return &wishes->arrangements.items[i];
        }
    }
    return NULL;
}

static void choose_turns(Ordering *ordering, const Chain *chain, size_t calls, BlockSchedule *out) {
    size_t count = calls + chain->outstanding - chain->pending[GLOBAL].count;
    if (count < 2) {
        return;
    }
    Random random = {mixed(ordering->sequence->turns, chain->height)};
    Component *turns = arena_allocate(&ordering->arena, 2 * count, sizeof *turns);
    for (size_t i = 0; i < 2 * count; i++) {
        turns[i] = 1 + (Component)random_below(&random, chain->subject->engines);
    }
    out->turns.items = turns;
    out->turns.count = 2 * count;
}

static const BlockSchedule *next_block(const void *fixed, void *self, const Chain *chain,
                                       size_t calls) {
    (void)fixed;
    Ordering *ordering = self;
    Scheduler following = schedule_following(&ordering->sequence->wishes);
    const BlockSchedule *wishes = following.next(following.fixed, following.self, chain, calls);
    ordering->last_call_height = calls ? chain->height : ordering->last_call_height;
    ordering->blocks++;
    ordering->wished.items = wishes ? wishes->early.items : NULL;
    ordering->wished.count = wishes ? wishes->early.count : 0;
    ordering->hastened.count = ordering->early.count = 0;
    BlockSchedule block = {.block = chain->height};
    ordering->arranged.count = 0;
    for (Component c = components_from(&chain->receivers, GLOBAL); c != NO_COMPONENT;
         c = components_from(&chain->receivers, c + 1)) {
        Arrangement made;
        if (chain->pending[c].count && arrange(ordering, chain, c, wish_for(wishes, c), &made)) {
            vec_push(&ordering->arranged, made);
        }
    }
    if (ordering->arranged.count) {
        block.arrangements.count = ordering->arranged.count;
        block.arrangements.items = arena_copy(&ordering->arena, ordering->arranged.items,
                                              ordering->arranged.count, sizeof(Arrangement));
    }
    if (ordering->sequence->turns) {
        choose_turns(ordering, chain, calls, &block);
    } else if (wishes) {
        block.turns = wishes->turns;
    }
    ordering->liberties.turned |= block.turns.count > 0;
    if (block_schedule_is_default(&block)) {
        return NULL;
    }
    vec_push(&ordering->made, block);
    return &ordering->made.items[ordering->made.count - 1];
}

/* Most of the last transaction's relays, if that is its fate: at once, or a few transactions on. */
static void hasten(Ordering *ordering, const Chain *chain, uint32_t done) {
    const Step *step = &chain->lockstep->step;
    const Lineage *cause = &ordering->lineages.items[ordering->lineages.count - 1];
    if (!(sequence_move(ordering->sequence, cause->root)->fate & FATE_EARLY)) {
        return;
    }
    size_t first = early_sent_count(chain, step->component) - step->label->count;
    for (size_t i = 0; i < step->label->count && ordering->hastened.count < MOST_EARLY; i++) {
        Random random = {mixed(~cause->seed, i)};
        uint64_t lag = random_percent(&random, 60) ? 0 : 1 + random_below(&random, 4);
        EarlyRun run = {done + (uint32_t)lag, step->component, (uint32_t)(first + i)};
        if (random_percent(&random, 75)) {
            vec_push(&ordering->hastened, (Hastened){run, random_next(&random)});
        }
    }
}

static bool is_lawful(const Ordering *ordering, const Chain *chain, EarlyRun run) {
    return early_relay(chain, run) &&
           (ordering->freedom.order == ORDER_ANY || !early_overtakes(chain, run));
}

static const EarlyRun *choose_early(Ordering *ordering, const Chain *chain, uint32_t done) {
    while (ordering->wished.count > 0 && ordering->wished.items->after <= done) {
        ordering->wished.count--;
        if (is_lawful(ordering, chain, *ordering->wished.items++)) {
            return ordering->wished.items - 1;
        }
    }
    const Hastened *best = NULL;
    bool last_chance = early_is_last_chance(chain);
    for (size_t i = 0; i < ordering->hastened.count; i++) {
        const Hastened *next = &ordering->hastened.items[i];
        if ((next->run.after <= done || last_chance) &&
            (!best || next->priority < best->priority) && is_lawful(ordering, chain, next->run)) {
            best = next;
        }
    }
    return best ? &best->run : NULL;
}

static bool next_early(void *self, const Chain *chain, EarlyRun *run) {
    Ordering *ordering = self;
    hasten(ordering, chain, run->after);
    const EarlyRun *chosen = choose_early(ordering, chain, run->after);
    if (!chosen) {
        return false;
    }
    *run = (EarlyRun){run->after, chosen->from, chosen->relay};
    ordering->liberties.early = true;
    ordering->liberties.overtook |= early_overtakes(chain, *run);
    vec_push(&ordering->early, *run);
    if (ordering->made.count == 0 ||
        ordering->made.items[ordering->made.count - 1].block != chain->height) {
        vec_push(&ordering->made, (BlockSchedule){.block = chain->height});
    }
    BlockSchedule *block = &ordering->made.items[ordering->made.count - 1];
    block->early.count = ordering->early.count;
    block->early.items =
        arena_copy(&ordering->arena, ordering->early.items, block->early.count, sizeof *run);
    return true;
}

Scheduler ordering_scheduler(Ordering *ordering) {
    return (Scheduler){.self = ordering,
                       .next = next_block,
                       .early = ordering->freedom.early ? next_early : NULL,
                       .freedom = &ordering->freedom};
}
