/* Expands one state: runs every step that is enabled in it, on both sides, and adds the edges. */
#include "checker/explore/search.h"
#include "lang/base/limits.h"

static Move move_for(const Search *search, const Footing *footing, Choice choice) {
    const Space *space = &search->space;
    Move move = {.choice = choice,
                 .before = (uint32_t)footing->passage.blocks,
                 .tx = state_choice_tx(space, footing->state, choice),
                 .settling_before = footing->passage.settling,
                 .held = footing->passage.held,
                 .early = footing->passage.early};
    if (choice.place != NEXT_CALL) {
        Id due = state_part(space, footing->state, choice.component).due;
        Waiting relay = space_queue(space, due).items[choice.place];
        move.sender = relay.sender;
        move.initiator = relay.initiator;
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
    search->failed_fast = false; /* no other finding can be trusted beside this one */
    Sighting *sighting =
        search_sight(search, (Claim){.name = theorem_name(theorem)}, footing->source);
    if (!sighting) {
        return;
    }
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

bool search_hold_for(Search *search, const Footing *footing, const Choice *choices, size_t count) {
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
    }
    return search->stop == STOP_NONE;
}

bool search_load(Search *search, const Footing *footing, const Choice *choices, size_t count) {
    if (!stage_show(&search->stage, search->prepared.state, choices, count)) {
        search_refute(search, footing, choices, count, THEOREM_BISIMULATION, NULL);
    }
    return search->stop == STOP_NONE;
}

static State *target_of(const Search *search, size_t successor) {
    return (State *)(search->targets.items + successor * search->space.width);
}

/* Reads the step that the lockstep has just taken from `prepared`. */
static void add_successor(Search *search, const Footing *footing, Choice choice,
                          StepLabels labels) {
    Space *space = &search->space;
    const Step *step = &search->lockstep->step;
    vec_reserve(&search->targets, (search->successors.count + 1) * space->width);
    State *target = target_of(search, search->successors.count);
    state_copy(space, target, search->prepared.state);
    Passage passage = {0};
    state_step(space, target, choice, search->lockstep, &passage);
    uint32_t hash = hash_of_words(target, space->width);
    interner_prefetch(&search->graph.states, hash);
    if (!relays_are_conserved(search, footing, choice, target)) {
        return;
    }

    Move move = move_for(search, &search->prepared, choice);
    move.after = passage.blocks;
    move.settling_after = passage.settling;
    move.status = (uint16_t)fault_status(step->outcome->fault);
    move.acts = step_acted(search->lockstep);
    vec_push(&search->successors, (Successor){move, labels, hash});
    if (search->reducing) {
        footprints_record(&search->footprints, search->lockstep,
                          visibility_of_step(&search->visibility, search->evaluator,
                                             search->lockstep, !move_is_call(&move),
                                             search_outstanding(search, target)));
    }
    inspect_step(search, &move, target);
}

static bool take_step(Search *search, Choice choice) {
    Lockstep *lockstep = search->lockstep;
    if (search->reducing) {
        footprints_watch(
            &search->footprints, lockstep, choice.component,
            tx_with_id(lockstep->pool,
                       state_choice_tx(&search->space, search->prepared.state, choice)));
    }
    lockstep->options.pairs_only = search_hands_over(search, &choice, 1);
    bool holds = lockstep_step(lockstep, choice.component);
    lockstep->options.pairs_only = false;
    if (search->reducing) {
        footprints_unwatch(&search->footprints, lockstep);
    }
    return holds;
}

void search_run_choice(Search *search, const Footing *footing, Choice choice) {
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
    bool holds = take_step(search, choice);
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
        add_successor(search, footing, choice, labels);
    }
    lockstep_restore(lockstep, checkpoint);
    lockstep_release(lockstep);
}

/* The lockstep has found that both semantics enable the same steps. */
static void list_choices(Search *search, const Footing *footing) {
    search->choices.count = 0;
    Component last =
        state_is_in_global_phase(&search->space, footing->state) ? GLOBAL : search->space.engines;
    for (Component component = GLOBAL; component <= last; component++) {
        if (original_enabled(search->lockstep->original, component)) {
            state_choices(&search->space, footing->state, component, &search->choices);
        }
    }
}

/* A search that cannot be complete also ends early if its steps are dear. */
static bool is_past_max_states(const Search *search, uint32_t hash, const State *target) {
    const Interner *states = &search->graph.states;
    bool spent = search->pilot.obstacle && search->effort > MAX_RELAY_EFFORT / 4;
    return (spent || states->count == search->options.max_states) &&
           interner_find(states, hash, target, states->width) == NO_ID;
}

static void add_edge(Search *search, Id source, const Successor *successor, const State *target) {
    if (search->space.crowded || is_past_max_states(search, successor->hash, target)) {
        search->stop = search->space.crowded ? STOP_CROWDED : STOP_MAX_STATES;
        return;
    }
    Labels *labels = &search->labels;
    if (!budget_room(&search->budget, &search->waited) ||
        (search->options.labels && !budget_room(&search->budget, &labels->of_edges)) ||
        !graph_add(&search->graph, &successor->move, successor->hash, target)) {
        search->stop = STOP_MEMORY;
        return;
    }
    if (search->options.labels) {
        labels->of_edges.items[labels->of_edges.count++] = successor->labels;
    }
    if (!search->reducing) {
        commute_note_edge(search, &successor->move,
                          graph_target(&search->graph, (Id)search->graph.edges.count - 1));
    }
    if (search->waited.count < search->graph.states.count) {
        search_note_wait(search, move_waited(&successor->move, search->waited.items[source]));
    }
}

static void run_early_choices(Search *search, const Footing *footing) {
    Footing *admitted = &search->admitted;
    search->early_choices.count = 0;
    state_early_choices(&search->space, footing->state, &search->early_choices);
    for (size_t i = 0; i < search->early_choices.count && search->stop == STOP_NONE; i++) {
        admitted->source = footing->source;
        admitted->passage = footing->passage;
        state_copy(&search->space, admitted->state, footing->state);
        search_run_choice(search, admitted,
                          state_admit(&search->space, admitted->state,
                                      search->early_choices.items[i], &admitted->passage));
    }
}

static void offer_all(Search *search, const Footing *footing) {
    for (size_t i = 0; i < search->choices.count && search->stop == STOP_NONE; i++) {
        search_run_choice(search, footing, search->choices.items[i]);
    }
    if (search->options.freedom.early) {
        run_early_choices(search, footing);
    }
    if (search->stop == STOP_NONE) {
        commute_choices(search, footing);
    }
    for (size_t i = 0; i < search->successors.count && search->stop == STOP_NONE; i++) {
        add_edge(search, footing->source, &search->successors.items[i], target_of(search, i));
    }
}

static void offer_selection(Search *search, const Footing *footing) {
    const Selection *selection = &search->selection;
    search_run_selection(search, footing);
    search->reduced |= selection->members.count < search->choices.count ||
                       (selection->ends_waiting && search->options.freedom.delay > 0);
    if (search->stop == STOP_NONE) {
        commute_selection(search, footing);
    }
    for (size_t i = 0; i < selection->members.count && search->stop == STOP_NONE; i++) {
        Id successor = search->successor_of.items[selection->members.items[i]];
        add_edge(search, footing->source, &search->successors.items[successor],
                 target_of(search, successor));
    }
}

/* Where all that is due may wait, the steps of the local phase and of later blocks are also this
 * state's. Each postponement uses up slack, so this ends. */
void search_expand(Search *search, Footing *footing) {
    while (search_prepare(search, footing, NULL, 0)) {
        list_choices(search, footing);
        search->successors.count = 0;
        if (search->reducing) {
            offer_selection(search, footing);
        } else {
            offer_all(search, footing);
        }
        if (search->stop != STOP_NONE || (search->reducing && search->selection.ends_waiting) ||
            !state_postpone(&search->space, footing->state, &footing->passage)) {
            return;
        }
    }
}
