/* Sets a search up, and expands its states in the order found until none is left or it must stop.
 */
#include "checker/explore/search.h"

#include "checker/run/play.h"
#include "lang/base/limits.h"

enum { STATES_BETWEEN_LOOKS = 64 }; /* at the memory left */

void search_note_wait(Search *search, int64_t blocks) {
    search->waited.items[search->waited.count++] =
        (uint16_t)(blocks > MAX_SETTLING_BLOCKS ? MAX_SETTLING_BLOCKS + 1 : blocks);
}

static void start(Search *search) {
    Space *space = &search->space;
    search->footing.state = state_create(space);
    search->prepared.state = state_create(space);
    State *first = search->footing.state;
    state_start(space, search->chain, first, &search->opening);
    search->stage = stage_for(space, search->lockstep, first);
    search->graph = graph_for(&search->budget, space, first);
    if (budget_room(&search->budget, &search->waited)) {
        search_note_wait(search, search->opening.blocks);
    }
    search->evaluator =
        evaluator_create(search->properties, &search->lockstep->view, &search->subject->addresses,
                         search_outstanding(search, first));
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
    for (size_t i = BUILT_IN_COUNT; i < properties->count; i++) {
        search->timed |= properties->items[i].reads_height;
    }
    search->budget.limit = options->max_bytes;
    search->space =
        space_for(&search->budget, subject, options->freedom,
                  subject->contract->reads_block_number || search->timed, search->lockstep->pool);
    search->reduction = reduction_for(&search->arena, properties);
    search->labels = labels_for(&search->budget);
    search->pairings = interner_for(&search->budget, WORDS_IN(Pairing));
    search->sightings = arena_allocate(&search->arena, properties->count, sizeof(Sighting));
    start(search);
    return search;
}

static void sighting_free(Sighting *sighting) {
    text_free(&sighting->message);
    vec_free(&sighting->trail);
    vec_free(&sighting->other);
    vec_free(&sighting->loop);
}

static void free_scratch(Search *search) {
    free(search->footing.state);
    free(search->prepared.state);
    vec_free(&search->choices);
    vec_free(&search->successors);
    vec_free(&search->targets);
    vec_free(&search->outstanding);
}

void search_destroy(Search *search) {
    if (!search) {
        return;
    }
    for (size_t i = 0; i < search->properties->count; i++) {
        sighting_free(&search->sightings[i]);
    }
    sighting_free(&search->expectation);
    sighting_free(&search->theorem);
    free_scratch(search);
    vec_free(&search->waited);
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
                     .expanded = search->graph.ends.count,
                     .pairs = search->tally.checks[THEOREM_COMMUTATIVITY],
                     .bytes = search->budget.held};
}

bool search_is_complete(const Search *search) {
    return search->stop == STOP_NONE && !search->abandoned;
}

bool search_sight(Search *search, Sighting *sighting, Id state) {
    if (sighting->violations++ > 0) {
        return false;
    }
    graph_path(&search->graph, search->graph.parents.items, 0, state, &sighting->trail);
    return true;
}

static bool outstrips(const Sighting *own, const Sighting *guide) {
    return own->violations > 0 || guide->violations == 0 || guide->at_the_end;
}

static bool has_found_all(const Search *search) {
    for (size_t i = 0; i < search->properties->count; i++) {
        if (!outstrips(&search->sightings[i], &search->guide->sightings[i])) {
            return false;
        }
    }
    return outstrips(&search->expectation, &search->guide->expectation);
}

/* The pool is not in the budget, and grows by doubling. */
static void look_around(Search *search) {
    size_t pool = pool_bytes(search->lockstep->pool);
    search->budget.exhausted |= pool > MAX_POOL_BYTES;
    budget_foresee(&search->budget, pool);
}

static Stop reason_to_stop(const Search *search) {
    if (search->stop != STOP_NONE) {
        return search->stop;
    }
    if (search->budget.exhausted) {
        return STOP_MEMORY;
    }
    if (search->space.crowded) {
        return STOP_CROWDED;
    }
    return search->guide && has_found_all(search) ? STOP_FOUND : STOP_NONE;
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
        if (search->waited.items[id] > MAX_SETTLING_BLOCKS &&
            state_phase(&search->space, footing->state)->settles) {
            search->abandoned = true;
        } else {
            search_expand(search, footing);
        }
    }
    graph_end_state(&search->graph);
}

void search_run(Search *search) {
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
    if (search->stop != STOP_THEOREM && !lockstep_compare_whole(search->lockstep)) {
        search_refute(search, &search->footing, NULL, 0, THEOREM_BISIMULATION, NULL);
    }
}
