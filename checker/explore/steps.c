/* Expands one state: runs every step that is enabled in it, on both sides, and adds the edges. */
#include "checker/explore/search.h"
#include "lang/base/limits.h"

static Move move_for(const Search *search, const Footing *footing, Choice choice) {
    const Space *space = &search->space;
    Move move = {
        .choice = choice, .before = footing->passage.blocks, .held = footing->passage.held};
    Part part = state_part(space, footing->state, choice.component);
    if (choice.place == NEXT_CALL) {
        const Share *share = state_share(space, footing->state, choice.component);
        move.tx = share->program.front.items[part.calls_run].tx->id;
    } else {
        Waiting relay = space_queue(space, part.due).items[choice.place];
        move.tx = relay.tx;
        move.sender = relay.sender;
        move.settling = footing->passage.settling;
    }
    return move;
}

void search_refute(Search *search, const Footing *footing, const Choice *choices, size_t count,
                   Theorem theorem, const char *message) {
    const Space *space = &search->space;
    if (message) {
        search->tally.violations[theorem]++;
    } else {
        theorem = search->lockstep->violations.items[0].theorem;
        message = text_string(&search->lockstep->violations.items[0].message);
    }
    search->stop = STOP_THEOREM;
    search->violated = theorem;
    Sighting *sighting = &search->theorem;
    search_sight(search, sighting, footing->source);
    text_add(&sighting->message, message);

    /* Without a choice, any step takes the replay into the right block. */
    Choices any = {0};
    for (Component component = GLOBAL; count == 0 && component <= space->engines; component++) {
        state_choices(space, footing->state, component, &any);
        choices = any.items;
        count = any.count > 0;
    }
    for (size_t i = 0; i < count; i++) {
        Move move = move_for(search, footing, choices[i]);
        move.before = i == 0 ? move.before : 0;
        vec_push(&sighting->trail, move);
        sighting->whole_block = state_phase(space, footing->state);
    }
    vec_free(&any);
}

/* By steps and not by states: on many engines, one state has hundreds of thousands of pairs. */
static void show_progress(Search *search) {
    enum { PREPARATIONS_BETWEEN_SHOWINGS = 64 };
    if (search->preparations++ % PREPARATIONS_BETWEEN_SHOWINGS == 0 && search->options.progress) {
        search->options.progress(search->options.self, search_figures(search));
    }
}

bool search_prepare(Search *search, const Footing *footing, const Choice *choices, size_t count) {
    show_progress(search);
    Footing *prepared = &search->prepared;
    prepared->source = footing->source;
    prepared->passage = footing->passage;
    state_copy(&search->space, prepared->state, footing->state);
    for (size_t i = 0; i < count; i++) {
        if (choices[i].place == NEXT_CALL) {
            state_hold(&search->space, prepared->state, choices[i].component, &prepared->passage);
        }
    }
    if (search->budget.exhausted || search->space.crowded) {
        search->stop = search->space.crowded ? STOP_CROWDED : STOP_MEMORY;
    } else if (search->options.stop && *search->options.stop) {
        search->stop = STOP_INTERRUPTED;
    } else if (!stage_show(&search->stage, prepared->state, choices, count)) {
        search_refute(search, footing, choices, count, THEOREM_BISIMULATION, NULL);
    }
    return search->stop == STOP_NONE;
}

static State *target_of(const Search *search, size_t successor) {
    return (State *)(search->targets.items + successor * search->space.width);
}

/* Reads the step that the lockstep has just taken from `prepared`. */
static void add_successor(Search *search, Choice choice, StepLabels labels) {
    Space *space = &search->space;
    const Step *step = &search->lockstep->step;
    vec_reserve(&search->targets, (search->successors.count + 1) * space->width);
    State *target = target_of(search, search->successors.count);
    state_copy(space, target, search->prepared.state);
    Passage passage = {0};
    state_step(space, target, choice, search->lockstep, &passage);
    interner_prefetch(&search->graph.states, target, space->width);

    Move move = move_for(search, &search->prepared, choice);
    move.after = passage.blocks;
    move.settling |= passage.settling;
    move.status = (uint16_t)fault_status(step->outcome->fault);
    vec_push(&search->successors, (Successor){move, labels});
    inspect_step(search, &move, target);
}

static void run_choice(Search *search, const Footing *footing, Choice choice, Ample *ample) {
    if (!search_prepare(search, footing, &choice, 1)) {
        return;
    }
    Lockstep *lockstep = search->lockstep;
    Checkpoint checkpoint = lockstep_checkpoint(lockstep);
    StepLabels labels = {0};
    if (search->options.labels) {
        labels_begin(&search->labels, lockstep, checkpoint, choice);
    }
    lockstep->full_credit += FULL_EFFORT_PER_CALL;
    bool holds = lockstep_step(lockstep, choice.component);
    search->effort += lockstep->step.outcome->effort;
    if (choice.place == NEXT_CALL && search->subject->kind != CASE_BARE) {
        lockstep_refund(lockstep);
    }
    if (search->options.labels) {
        labels = labels_end(&search->labels, lockstep);
    }
    if (!holds) {
        search_refute(search, footing, &choice, 1, THEOREM_BISIMULATION, NULL);
        search->labels.parting = (Parting){true, footing->source, labels};
    } else if (fault_status(lockstep->step.outcome->fault) == STATUS_LIMIT) {
        search->stop = STOP_TRANSACTION_LIMIT;
        search->limit = lockstep->step.outcome->fault;
    } else if (lockstep->full_credit < 0) {
        search->stop = STOP_FULL_EFFORT;
    } else {
        add_successor(search, choice, labels);
        if (ample) {
            ample_add(ample, choice, lockstep);
        }
    }
    lockstep_restore(lockstep, checkpoint);
    lockstep_release(lockstep);
}

/* The lockstep has found that both semantics enable the same steps. */
static void list_choices(Search *search, const Footing *footing) {
    search->choices.count = 0;
    for (Component component = GLOBAL; component <= search->space.engines; component++) {
        if (original_enabled(search->lockstep->original, component)) {
            state_choices(&search->space, footing->state, component, &search->choices);
        }
    }
}

/* Runs the choices component by component. If one engine's stand for all, it stops there and
 * returns the number of the first of them. Otherwise the answer is 0. */
static size_t run_choices(Search *search, const Footing *footing) {
    const Choices *choices = &search->choices;
    search->successors.count = 0;
    for (size_t first = 0, end = 0; first < choices->count; first = end) {
        Component component = choices->items[first].component;
        bool reduce = search->options.reduce && component != GLOBAL;
        Ample ample = {0};
        if (reduce) {
            ample = ample_for(&search->reduction, &search->space, footing->state, component);
        }
        for (; end < choices->count && choices->items[end].component == component; end++) {
            run_choice(search, footing, choices->items[end], reduce ? &ample : NULL);
            if (search->stop != STOP_NONE) {
                return 0;
            }
        }
        if (reduce && ample_suffices(&ample)) {
            return first;
        }
    }
    return 0;
}

/* A search that cannot be complete also ends early if its steps are dear. */
static bool is_past_max_states(const Search *search, const State *target) {
    const Interner *states = &search->graph.states;
    bool spent = search->pilot.obstacle && search->effort > MAX_RELAY_EFFORT / 4;
    return (spent || states->count == search->options.max_states) &&
           interner_find(states, target, states->width) == NO_ID;
}

static void add_edge(Search *search, Id source, const Successor *successor, const State *target) {
    if (search->space.crowded || is_past_max_states(search, target)) {
        search->stop = search->space.crowded ? STOP_CROWDED : STOP_MAX_STATES;
        return;
    }
    Labels *labels = &search->labels;
    if (!budget_room(&search->budget, &search->waited) ||
        (search->options.labels && !budget_room(&search->budget, &labels->of_edges)) ||
        !graph_add(&search->graph, &successor->move, target)) {
        search->stop = STOP_MEMORY;
        return;
    }
    if (search->options.labels) {
        labels->of_edges.items[labels->of_edges.count++] = successor->labels;
    }
    if (search->waited.count < search->graph.states.count) {
        search_note_wait(search, move_waited(&successor->move, search->waited.items[source]));
    }
}

static void offer_steps(Search *search, const Footing *footing) {
    if (!search_prepare(search, footing, NULL, 0)) {
        return;
    }
    list_choices(search, footing);
    size_t first = run_choices(search, footing);
    bool reduced = search->successors.count - first < search->choices.count;
    if (search->stop == STOP_NONE) {
        search->reduced |= reduced;
        commute_choices(search, footing, reduced);
    }
    for (size_t i = first; i < search->successors.count && search->stop == STOP_NONE; i++) {
        add_edge(search, footing->source, &search->successors.items[i], target_of(search, i));
    }
}

static bool block_may_end(const Space *space, const State *state) {
    for (Component engine = 1; engine <= space->engines; engine++) {
        if (state_must_move(space, state, engine)) {
            return false;
        }
    }
    return true;
}

/* Where all that is due may wait, the steps of the local phase and of later blocks are also this
 * state's. Each round uses up slack, so this ends. */
void search_expand(Search *search, Footing *footing) {
    Space *space = &search->space;
    while (search->stop == STOP_NONE) {
        offer_steps(search, footing);
        if (space->freedom.delay == 0 || state_must_move(space, footing->state, GLOBAL)) {
            return;
        }
        if (state_has_work(space, footing->state, GLOBAL)) {
            state_hold(space, footing->state, GLOBAL, &footing->passage);
        } else if (block_may_end(space, footing->state)) {
            state_end_block(space, footing->state, &footing->passage);
        } else {
            return;
        }
    }
}
