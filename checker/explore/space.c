/* Block assembly on canonical states: the counterpart of the chain, for all schedules at once. */
#include "checker/explore/space.h"

#include "lang/base/limits.h"

Space space_for(Budget *budget, const Case *subject, Freedom freedom, Observed observed,
                Pool *pool) {
    size_t components = subject->engines + 1;
    PoolCounts deployed = pool_counts(pool);
    Space space = {
        .subject = subject,
        .freedom = freedom,
        .pool = pool,
        .deployed = deployed,
        .engines = subject->engines,
        .keeps_height = observed.height,
        .keeps_initiators = observed.initiators,
        /* Under `literal` the senders decide whose relay survives a merge. */
        .keeps_senders = freedom.order == ORDER_FIFO ||
                         (observed.initiators && reading_merges(subject->reading)),
        .width = WORDS_IN(State) + components,
        .plan = plan_for(subject, pool),
        .snapshots = snapshots_for(budget, pool),
        .moments = interner_for(budget, WORDS_IN(Moment)),
        .mempools = interner_for(budget, components),
        .parts = interner_for(budget, WORDS_IN(Part)),
        .queues = interner_for(budget, 0),
        .initiators = interner_for(budget, WORDS_IN(Word)),
        .mempools_draft = allocate(components, sizeof(Id)),
    };
    intern(&space.moments, &(Moment){0}, WORDS_IN(Moment));
    intern(&space.mempools, space.mempools_draft, components);
    intern(&space.parts, &(Part){0}, WORDS_IN(Part));
    intern(&space.queues, NULL, 0);
    intern(&space.initiators, &(Word){{0}}, WORDS_IN(Word));
    return space;
}

void space_free(Space *space) {
    plan_free(&space->plan);
    snapshots_free(&space->snapshots);
    interner_free(&space->moments);
    interner_free(&space->mempools);
    interner_free(&space->parts);
    interner_free(&space->queues);
    interner_free(&space->initiators);
    vec_free(&space->queue_draft);
    free(space->mempools_draft);
}

/* Queues are edited in the draft, and then interned. */

static void draft_from(Space *space, Id id) {
    Queue queue = space_queue(space, id);
    vec_reserve(&space->queue_draft, queue.count);
    memcpy(space->queue_draft.items, queue.items, queue.count * sizeof(Waiting));
    space->queue_draft.count = queue.count;
}

static bool comes_before(const Space *space, Waiting a, Waiting b) {
    if (space->freedom.order == ORDER_FIFO) {
        return a.sender < b.sender;
    }
    if (a.tx != b.tx) {
        return a.tx < b.tx;
    }
    return a.initiator != b.initiator ? a.initiator < b.initiator : a.slack < b.slack;
}

/* Returns its place. */
static uint32_t draft_add(Space *space, Waiting relay) {
    if (space->queue_draft.count == MAX_EXPLORED_RELAYS) {
        space->crowded = true;
        return 0;
    }
    size_t at = space->queue_draft.count;
    vec_push(&space->queue_draft, relay);
    Waiting *items = space->queue_draft.items;
    for (; at > 0 && comes_before(space, relay, items[at - 1]); at--) {
        items[at] = items[at - 1];
    }
    items[at] = relay;
    return (uint32_t)at;
}

static void draft_remove(Space *space, size_t place) {
    Waiting *at = space->queue_draft.items + place;
    memmove(at, at + 1, (--space->queue_draft.count - place) * sizeof *at);
}

/* Under `literal`, of two equal relays the one stays that is first in the default order. Returns
 * whether two merged. */
static bool draft_receive(Space *space, Waiting relay) {
    bool merges = reading_merges(space->subject->reading);
    for (size_t i = 0; merges && i < space->queue_draft.count; i++) {
        Waiting twin = space->queue_draft.items[i];
        if (twin.tx != relay.tx) {
            continue;
        }
        if (twin.slack == relay.slack && twin.sender > relay.sender) {
            draft_remove(space, i);
            draft_add(space, relay);
        }
        return true;
    }
    draft_add(space, relay);
    return false;
}

static Id draft_intern(Space *space) {
    return intern(&space->queues, space->queue_draft.items,
                  space->queue_draft.count * WORDS_IN(Waiting));
}

static void set_part(Space *space, State *state, Component component, Part part) {
    state->parts[component] = intern(&space->parts, &part, WORDS_IN(Part));
}

static void set_mempool(Space *space, State *state, Component component, Id queue) {
    size_t components = space->engines + 1;
    memcpy(space->mempools_draft, interned(&space->mempools, state->mempools),
           components * sizeof(Id));
    space->mempools_draft[component] = queue;
    state->mempools = intern(&space->mempools, space->mempools_draft, components);
}

static Id initiator_of_call(Space *space, const Tx *call) {
    if (!space->keeps_initiators) {
        return 0;
    }
    Word user = tx_sender(call);
    return intern(&space->initiators, &user, WORDS_IN(Word));
}

Word space_initiator(const Space *space, Id initiator) {
    Word user;
    memcpy(&user, interned(&space->initiators, initiator), sizeof user);
    return user;
}

static Waiting just_sent(const Space *space, const Tx *tx, Component sender, Id initiator) {
    return (Waiting){tx->id, space->keeps_senders ? sender : GLOBAL, initiator,
                     space->freedom.delay};
}

static void receive(Space *space, State *state, Component sender, Id initiator,
                    const Label *label) {
    for (size_t i = 0; i < label->count && !space->crowded;) {
        Component to = label->items[i].to;
        draft_from(space, state_mempool(space, state, to));
        for (; i < label->count && label->items[i].to == to; i++) {
            draft_receive(space, just_sent(space, label->items[i].tx, sender, initiator));
        }
        set_mempool(space, state, to, draft_intern(space));
    }
}

static bool has_calls(const Space *space, const State *state, Component component, Part part) {
    return part.calls_run < state_share(space, state, component)->calls.count;
}

static bool may_wait(Queue queue) {
    for (size_t i = 0; i < queue.count; i++) {
        if (queue.items[i].slack == 0) {
            return false;
        }
    }
    return true;
}

bool state_has_work(const Space *space, const State *state, Component component) {
    Part part = state_part(space, state, component);
    return part.due != NO_RELAYS || has_calls(space, state, component, part);
}

bool state_must_move(const Space *space, const State *state, Component component) {
    Part part = state_part(space, state, component);
    return has_calls(space, state, component, part) || !may_wait(space_queue(space, part.due));
}

/* Of equal relays, running the one with the least slack leaves every schedule open. */
static bool may_run(const Space *space, Queue due, size_t place) {
    if (place == 0) {
        return true;
    }
    Waiting before = due.items[place - 1];
    Waiting relay = due.items[place];
    return space->freedom.order == ORDER_FIFO
               ? before.sender != relay.sender
               : before.tx != relay.tx || before.initiator != relay.initiator;
}

void state_choices(const Space *space, const State *state, Component component, Choices *out) {
    Part part = state_part(space, state, component);
    Queue due = space_queue(space, part.due);
    for (uint32_t place = 0; place < due.count; place++) {
        if (may_run(space, due, place)) {
            vec_push(out, (Choice){component, place});
        }
    }
    if (has_calls(space, state, component, part) && may_wait(due)) {
        vec_push(out, (Choice){component, NEXT_CALL});
    }
}

uint32_t state_choice_tx(const Space *space, const State *state, Choice choice) {
    Part part = state_part(space, state, choice.component);
    return choice.place == NEXT_CALL
               ? program_at(&state_share(space, state, choice.component)->program, part.calls_run)
                     ->id
               : space_queue(space, part.due).items[choice.place].tx;
}

bool state_is_in_global_phase(const Space *space, const State *state) {
    return state_has_work(space, state, GLOBAL) || state_part(space, state, GLOBAL).lingers;
}

/* In a mempool, those that were held back have less slack. */
static bool is_just_sent(const Space *space, Waiting relay) {
    return relay.slack == space->freedom.delay;
}

static bool may_receive_early(const Space *space, const State *state, Component component) {
    Queue mempool = space_queue(space, state_mempool(space, state, component));
    for (size_t i = 0; i < mempool.count; i++) {
        if (is_just_sent(space, mempool.items[i])) {
            return true;
        }
    }
    return false;
}

/* Under fifo it follows all from its sender. Under `literal`, an equal relay that may yet be held
 * back would absorb it, and can run in its place. */
static bool is_kept_back(const Space *space, Waiting relay, Queue due) {
    for (size_t i = 0; i < due.count; i++) {
        if ((space->freedom.order == ORDER_FIFO && due.items[i].sender == relay.sender) ||
            (reading_merges(space->subject->reading) && due.items[i].tx == relay.tx &&
             due.items[i].slack > 0)) {
            return true;
        }
    }
    return false;
}

void state_early_choices(const Space *space, const State *state, Choices *out) {
    bool global = state_is_in_global_phase(space, state);
    for (Component c = global ? GLOBAL : 1; c <= (global ? GLOBAL : space->engines); c++) {
        Queue mempool = space_queue(space, state_mempool(space, state, c));
        Queue due = space_queue(space, state_part(space, state, c).due);
        for (uint32_t place = 0; place < mempool.count; place++) {
            bool is_first =
                may_run(space, mempool, place) || (space->freedom.order == ORDER_ANY &&
                                                   !is_just_sent(space, mempool.items[place - 1]));
            if (is_first && is_just_sent(space, mempool.items[place]) &&
                !is_kept_back(space, mempool.items[place], due)) {
                vec_push(out, (Choice){c, place});
            }
        }
    }
}

Choice state_admit(Space *space, State *state, Choice early, Passage *passage) {
    Component c = early.component;
    draft_from(space, state_mempool(space, state, c));
    Waiting relay = space->queue_draft.items[early.place];
    draft_remove(space, early.place);
    set_mempool(space, state, c, draft_intern(space));

    Part part = state_part(space, state, c);
    draft_from(space, part.due);
    Choice choice = {c, draft_add(space, relay)};
    part.due = draft_intern(space);
    set_part(space, state, c, part);
    passage->early = true;
    return choice;
}

static void set_lingering(Space *space, State *state, bool lingers) {
    Part part = state_part(space, state, GLOBAL);
    if (part.lingers != lingers) {
        part.lingers = lingers;
        set_part(space, state, GLOBAL, part);
    }
}

/* A held relay was in the mempool all along, so it precedes those sent in this block, and under
 * `literal` it absorbs an equal one. */
void state_hold(Space *space, State *state, Component component, Passage *passage) {
    Part part = state_part(space, state, component);
    if (part.due == NO_RELAYS) {
        return;
    }
    draft_from(space, part.due);
    for (size_t i = 0; i < space->queue_draft.count; i++) {
        space->queue_draft.items[i].slack--;
    }
    Queue newer = space_queue(space, state_mempool(space, state, component));
    for (size_t i = 0; i < newer.count; i++) {
        space->merged_late |= draft_receive(space, newer.items[i]);
    }
    set_mempool(space, state, component, draft_intern(space));
    part.due = NO_RELAYS;
    set_part(space, state, component, part);
    passage->held = true;
}

void state_end_global_phase(Space *space, State *state, Passage *passage) {
    state_hold(space, state, GLOBAL, passage);
    set_lingering(space, state, false);
}

/* The first block from this one on that has something to run. */
static Moment next_block(const Space *space, Moment moment, bool pending, Passage *passage) {
    for (; moment.phase < space->plan.phases.count; moment.phase++, moment.elapsed = 0) {
        const Phase *phase = &space->plan.phases.items[moment.phase];
        bool has_work = pending || phase->calls > 0;
        uint64_t begun = has_work ? 1 : phase->blocks - moment.elapsed;
        moment.height += space->keeps_height ? begun : 0;
        passage->blocks += begun;
        if (has_work) {
            passage->settling = phase->settles;
            return moment;
        }
    }
    return (Moment){.phase = moment.phase};
}

static void begin_block(Space *space, State *state, Moment from, Passage *passage) {
    Moment moment = next_block(space, from, state->mempools != NO_RELAYS, passage);
    state->moment = intern(&space->moments, &moment, WORDS_IN(Moment));
    for (Component component = GLOBAL; component <= space->engines; component++) {
        Part part = {.store = state_part(space, state, component).store,
                     .due = state_mempool(space, state, component)};
        set_part(space, state, component, part);
    }
    state->mempools = NO_RELAYS;
}

void state_end_block(Space *space, State *state, Passage *passage) {
    for (Component component = GLOBAL; component <= space->engines; component++) {
        state_hold(space, state, component, passage);
    }
    Moment moment = state_moment(space, state);
    const Phase *phase = &space->plan.phases.items[moment.phase];
    if (!phase->settles && ++moment.elapsed == phase->blocks) {
        moment.phase++;
        moment.elapsed = 0;
    }
    begin_block(space, state, moment, passage);
}

bool state_postpone(Space *space, State *state, Passage *passage) {
    if (!freedom_varies_timing(space->freedom) || state_must_move(space, state, GLOBAL)) {
        return false;
    }
    if (state_is_in_global_phase(space, state)) {
        state_end_global_phase(space, state, passage);
        return true;
    }
    for (Component engine = 1; engine <= space->engines; engine++) {
        if (state_must_move(space, state, engine)) {
            return false;
        }
    }
    state_end_block(space, state, passage);
    return true;
}

void state_start(Space *space, const Chain *chain, State *out, Passage *passage) {
    Changes contents = {0};
    out->mempools = NO_RELAYS;
    for (Component component = GLOBAL; component <= space->engines; component++) {
        contents.count = 0;
        store_contents(chain->lockstep->view.stores[component], &contents);
        Snapshot store = snapshot_changed(&space->snapshots, ALL_DEFAULTS, &contents);
        set_part(space, out, component, (Part){.store = store});

        const Pendings *pending = &chain->pending[component];
        draft_from(space, NO_RELAYS);
        for (size_t i = 0; i < pending->count; i++) {
            const Pending *relay = &pending->items[i];
            draft_add(space, just_sent(space, relay->tx, relay->sender,
                                       initiator_of_call(space, relay->origin)));
        }
        set_mempool(space, out, component, draft_intern(space));
    }
    vec_free(&contents);
    begin_block(space, out, (Moment){0}, passage);
}

static bool block_is_over(const Space *space, const State *state) {
    for (Component engine = space->engines; engine > GLOBAL; engine--) {
        if (state_has_work(space, state, engine) ||
            (space->freedom.early && may_receive_early(space, state, engine))) {
            return false;
        }
    }
    return !state_is_in_global_phase(space, state);
}

void state_step(Space *space, State *state, Choice choice, const Lockstep *lockstep,
                Passage *passage) {
    Part part = state_part(space, state, choice.component);
    part.store = snapshot_written(&space->snapshots, part.store,
                                  lockstep->view.stores[choice.component], lockstep->step.before);
    Id initiator = 0;
    if (choice.place == NEXT_CALL) {
        initiator = initiator_of_call(space, lockstep->step.tx);
        part.calls_run++;
    } else {
        draft_from(space, part.due);
        initiator = space->queue_draft.items[choice.place].initiator;
        draft_remove(space, choice.place);
        part.due = draft_intern(space);
    }
    set_part(space, state, choice.component, part);
    receive(space, state, choice.component, initiator, lockstep->step.label);
    if (space->freedom.early && choice.component == GLOBAL) {
        set_lingering(space, state, may_receive_early(space, state, GLOBAL));
    }
    if (!state_has_work(space, state, choice.component) && block_is_over(space, state)) {
        state_end_block(space, state, passage);
    }
}
