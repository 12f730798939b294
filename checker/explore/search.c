/* Sets a search up, and expands its states in the order found until none is left or it must stop.
 */
#include "checker/explore/search.h"

#include "checker/run/play.h"
#include "checker/run/violates.h"
#include "lang/base/limits.h"

enum { STATES_BETWEEN_LOOKS = 64 }; /* at the memory left */

void search_note_wait(Search *search, int64_t blocks) {
    search->waited.items[search->waited.count++] = (uint32_t)blocks;
}

static void start(Search *search) {
    Space *space = &search->space;
    search->footing.state = state_create(space);
    search->admitted.state = state_create(space);
    search->prepared.state = state_create(space);
    State *first = search->footing.state;
    state_start(space, search->chain, first, &search->opening);
    search->stage = stage_for(space, search->lockstep, first);
    search->graph = graph_for(&search->budget, space, first);
    if (budget_room(&search->budget, &search->waited)) {
        search_note_wait(search, search_opening_wait(search));
    }
    search->evaluator =
        evaluator_create(search->properties, &search->lockstep->view, &search->subject->addresses,
                         search_outstanding(search, first));
    evaluator_mark_premises(search->evaluator, search->tallies);
}

static void start_reduction(Search *search) {
    search->reducing = search->options.reduce && !search->options.freedom.early;
    search->rounds = 1;
    search->visibility = visibility_for(search->properties, search->subject->reading);
    search->footprints = footprints_for(&search->budget, &search->space, &search->visibility);
    search->reduction = reduction_for(&search->space, &search->footprints);
    search->obstacles = arena_allocate(&search->arena, search->properties->count, sizeof(uint64_t));
    search->commuted = interner_for(&search->budget, 2);
}

Search *search_create(const Case *subject, const Properties *properties,
                      const ExploreOptions *options) {
    Search *search = allocate(1, sizeof *search);
    search->subject = subject;
    search->properties = properties;
    search->options = *options;
    search->coverage = coverage_for(subject->contract);
    search->observer = coverage_observer(&search->coverage);
    search->chain =
        chain_create(subject, &(ChainOptions){.depth = case_depth(subject, DEPTH_TRANSACTIONS),
                                              .tally = &search->tally,
                                              .observer = &search->observer});
    if (search->chain->status != CHAIN_RUNNING) {
        chain_destroy(search->chain);
        coverage_free(&search->coverage);
        free(search);
        return NULL;
    }
    search->lockstep = search->chain->lockstep;
    Observed observed = {subject->contract->reads_block_number, properties->reads_initiator};
    for (size_t i = BUILT_IN_COUNT; i < properties->count; i++) {
        const Property *property = &properties->items[i];
        observed.height |= property->reads_height;
        search->judges_moves |= property->reads_height || property_is_of_steps(property);
    }
    search->budget.limit = options->max_bytes;
    search->space =
        space_for(&search->budget, subject, options->freedom, observed, search->lockstep->pool);
    search->labels = labels_for(&search->budget);
    search->pairings = interner_for(&search->budget, WORDS_IN(Pairing));
    search->tallies = arena_allocate(&search->arena, properties->count, sizeof(PropertyTally));
    search->first_prompt = NO_ID;
    start_reduction(search);
    start(search);
    return search;
}

static void free_scratch(Search *search) {
    free(search->footing.state);
    free(search->admitted.state);
    free(search->prepared.state);
    vec_free(&search->early_choices);
    vec_free(&search->choices);
    vec_free(&search->successors);
    vec_free(&search->targets);
    vec_free(&search->selection.members);
    vec_free(&search->successor_of);
    vec_free(&search->outstanding);
    vec_free(&search->owed);
}

void search_destroy(Search *search) {
    if (!search) {
        return;
    }
    sightings_free(&search->sightings);
    reduction_free(&search->reduction);
    footprints_free(&search->footprints);
    visibility_free(&search->visibility);
    interner_free(&search->commuted);
    vec_free(&search->first_prompt_trail);
    free_scratch(search);
    vec_free(&search->waited);
    vec_free(&search->arrivals);
    vec_free(&search->settled);
    vec_free(&search->offending);
    interner_free(&search->pairings);
    labels_free(&search->labels);
    graph_free(&search->graph);
    evaluator_destroy(search->evaluator);
    chain_destroy(search->chain);
    stage_free(&search->stage);
    space_free(&search->space);
    coverage_free(&search->coverage);
    arena_free(&search->arena);
    free(search);
}

Figures search_figures(const Search *search) {
    return (Figures){.states = search->graph.states.count,
                     .transitions = search->graph.edges.count,
                     .settled_states = search->settled.count,
                     .max_states = search->options.max_states,
                     .expanded = search->graph.ends.count,
                     .pairs = search->tally.checks[THEOREM_COMMUTATIVITY],
                     .skipped = search->skipped,
                     .handed_over = search->handed_over,
                     .rounds = search->rounds,
                     .bytes = search->budget.held};
}

bool search_is_complete(const Search *search) {
    return search->stop == STOP_NONE && !search->abandoned;
}

void search_obstacles(const Search *search, Obstacles *out) {
    for (size_t i = BUILT_IN_COUNT; i < search->properties->count; i++) {
        if (search->obstacles[i] > 0) {
            vec_push(out, (Obstacle){search->properties->items[i].name, search->obstacles[i]});
        }
    }
}

static void announce(Search *search, Claim claim) {
    const Property *property = claim.property;
    const Source *source = property ? property->source : NULL;
    Place place =
        claim.site != NO_SITE
            ? case_result_place(search->result, search->subject->contract->source, claim.site)
            : case_result_place(search->result, source, source ? property->at : 0);
    search->options.found(search->options.self, claim.name, place);
}

Sighting *search_note(Search *search, Claim claim) {
    Sighting *sighting = search->failed_fast ? NULL : sightings_add(&search->sightings, claim);
    if (sighting && !(claim.property && violates_lists(search->subject, claim.property))) {
        search->failed_fast = search->options.fail_fast;
        if (search->options.found) {
            announce(search, claim);
        }
    }
    return sighting;
}

Sighting *search_sight(Search *search, Claim claim, Id state) {
    if (claim.property && !search->failed_fast) {
        search->tallies[claim.property->index].violations++;
    }
    Sighting *sighting = search_note(search, claim);
    if (sighting) {
        graph_path(&search->graph, search->graph.parents.items, 0, state, &sighting->trail);
    }
    return sighting;
}

static bool has_found_all(const Search *search) {
    const Sightings *wanted = &search->guide->sightings;
    for (size_t i = 0; i < wanted->count; i++) {
        if (!wanted->items[i]->at_the_end &&
            !sightings_find(&search->sightings, wanted->items[i]->claim)) {
            return false;
        }
    }
    return true;
}

/* The lockstep is not in the budget, and grows by doubling. */
static void look_around(Search *search) {
    size_t pool = pool_bytes(search->lockstep->pool);
    search->budget.exhausted |= pool > MAX_POOL_BYTES;
    budget_foresee(&search->budget, lockstep_bytes(search->lockstep));
}

static Stop reason_to_stop(const Search *search) {
    if (search->stop != STOP_NONE) {
        return search->stop;
    }
    if (search->verifiers && verifiers_have_failed(search->verifiers)) {
        return STOP_THEOREM;
    }
    if (search->budget.exhausted) {
        return STOP_MEMORY;
    }
    if (search->space.crowded) {
        return STOP_CROWDED;
    }
    return search->failed_fast || (search->guide && has_found_all(search)) ? STOP_FOUND : STOP_NONE;
}

static void visit(Search *search, Id id) {
    Footing *footing = &search->footing;
    footing->source = id;
    footing->passage = (Passage){0};
    state_copy(&search->space, footing->state, graph_state(&search->graph, id));
    if (search_prepare(search, footing, NULL, 0)) {
        inspect_state(search, id, footing->state);
    }
    if (search->stop == STOP_NONE && !state_is_final(&search->space, footing->state)) {
        const Phase *phase = state_phase(&search->space, footing->state);
        bool too_long = phase->settles ? search->waited.items[id] > MAX_SETTLING_BLOCKS
                                       : state_moment(&search->space, footing->state).elapsed >=
                                             MOST_WAITING_BLOCKS;
        if (too_long) {
            search->abandoned = phase->settles ? MAX_SETTLING_BLOCKS : MOST_WAITING_BLOCKS;
        } else {
            search_expand(search, footing);
        }
    }
    graph_end_state(&search->graph);
}

static void run_round(Search *search) {
    search->stop = reason_to_stop(search);
    size_t pool = pool_bytes(search->lockstep->pool);
    for (Id id = 0; search->stop == STOP_NONE && id < search->graph.states.count; id++) {
        visit(search, id);
        close_diamonds(search);
        if (id % STATES_BETWEEN_LOOKS == 0 || pool_bytes(search->lockstep->pool) != pool) {
            pool = pool_bytes(search->lockstep->pool);
            look_around(search);
        }
        search->stop = reason_to_stop(search);
    }
}

/* What was found stays, since it was found in real runs. */
static void begin_again(Search *search) {
    graph_clear(&search->graph);
    search->waited.count = 1;
    search->arrivals.count = 0;
    search->settled.count = search->offending.count = search->labels.of_edges.count = 0;
    search->diamonds_closed = search->doubtful_before = 0;
    search->first_prompt = NO_ID;
    search->abandoned = 0;
    search->skipped = 0;
    memset(search->obstacles, 0, search->properties->count * sizeof *search->obstacles);
    search->reducing = search->rounds++ < MOST_REDUCED_ROUNDS;
    evaluator_set_height(search->evaluator, 0);
}

void search_run(Search *search) {
    run_round(search);
    while (search->stop == STOP_NONE && search->reducing && !search_selections_stand(search)) {
        begin_again(search);
        run_round(search);
    }
    search->stop =
        search->stop == STOP_NONE && search->budget.exhausted ? STOP_MEMORY : search->stop;
    if (search->stop != STOP_THEOREM && !lockstep_compare_whole(search->lockstep)) {
        search_refute(search, &search->footing, NULL, 0, THEOREM_BISIMULATION, NULL);
    }
}

static void run_search(void *self) {
    search_run(self);
}

static void await_verifiers(void *self) {
    verifiers_await(self);
}

bool search_run_on_threads(Search *search, unsigned jobs) {
    Verifiers *verifiers =
        verifiers_create(&search->space, search->stage.shown, search->options.stop);
    search->verifiers = search->budget.self = verifiers;
    search->budget.before_moving = await_verifiers;
    Verification verification = verifiers_run(verifiers, jobs, run_search, search, &search->tally);
    search->verifiers = NULL;
    search->budget.before_moving = NULL;
    verifiers_destroy(verifiers);
    if (verification == VERIFICATION_INTERRUPTED && search->stop == STOP_NONE) {
        search->stop = STOP_INTERRUPTED;
    }
    return verification != VERIFICATION_FAILED && search->stop != STOP_THEOREM;
}
