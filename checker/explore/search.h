/* The breadth-first search and what it has seen, shared by the files of this folder. */
#ifndef CHECKER_EXPLORE_SEARCH_H
#define CHECKER_EXPLORE_SEARCH_H

#include "checker/explore/explore.h"
#include "checker/explore/graph.h"
#include "checker/explore/labels.h"
#include "checker/explore/pilot.h"
#include "checker/explore/reduction.h"
#include "checker/explore/sightings.h"
#include "checker/explore/stage.h"
#include "checker/explore/verifiers.h"
#include "checker/properties/evaluator.h"
#include "checker/run/coverage.h"

enum {
    MOST_WAITING_BLOCKS = 1000000, /* of relays, for which a run is followed through waits */
    MOST_REDUCED_ROUNDS = 16,      /* before a search gives up the reduction */
};

typedef enum {
    STOP_NONE,
    STOP_THEOREM,
    STOP_UNDEFINED, /* a property cannot be evaluated: see `error` */
    STOP_FOUND,     /* all that the guide saw, or a first finding under `fail_fast` */
    STOP_MAX_STATES,
    STOP_MEMORY,
    STOP_INTERRUPTED,
    STOP_CROWDED,
    STOP_TRANSACTION_LIMIT, /* see `limit` */
    STOP_FULL_EFFORT,
} Stop;

/* A state of the graph, or what it becomes as relays are held back. */
typedef struct {
    Id source;
    State *state;
    Passage passage;
} Footing;

/* A step that has run from the state being expanded. */
typedef struct {
    Move move;
    StepLabels labels;
    uint32_t hash; /* of its target */
} Successor;

/* Two engines in one block: all that the premises of rule Para speak of. */
typedef struct {
    Id moment;
    Snapshot globals;
    Component engines[2];
    Id parts[2];
} Pairing;

struct Search {
    const Case *subject;
    const Properties *properties;
    CaseResult *result; /* for warnings and places; NULL with a guide */
    bool judges_moves;  /* some property is of steps, or reads block.number */
    ExploreOptions options;
    const Search *guide; /* if set, this search only looks for shorter trails to its sightings */
    Pilot pilot;
    uint64_t effort; /* of the steps run so far */
    uint64_t preparations;
    Arena arena;
    Budget budget;
    Tally tally;
    Coverage coverage;
    Observer observer;
    Chain *chain;
    Lockstep *lockstep;
    Evaluator *evaluator;
    Space space;
    Stage stage;
    Graph graph;
    Labels labels;
    Verifiers *verifiers; /* NULL on one thread */
    uint64_t handed_over;

    bool reducing; /* in this round */
    unsigned rounds;
    Visibility visibility;
    Footprints footprints;
    Reduction reduction;
    Id doubtful_before;  /* footprints have grown since the states before this were expanded */
    uint64_t skipped;    /* as in Figures */
    uint64_t *obstacles; /* by Property.index, as in Obstacle */
    Interner commuted;   /* the pairs of footprints whose steps have been run in both orders */

    Passage opening;      /* from deployment to state 0 */
    VEC(uint32_t) waited; /* by state: move_waited() along its parents */
    VEC(Id) settled;
    Id first_prompt; /* the first of those reached without a delay, or NO_ID */
    Trail first_prompt_trail;
    VEC(Id) offending; /* only with labels: the states in which something is violated */
    Interner pairings; /* those on which Para has been run */
    VEC(uint8_t)
    arrivals; /* by state: which of the first 8 engines have stepped into it, in one block */
    Id diamonds_closed; /* in the states before this one */

    Stop stop;
    Fault limit;
    Diagnostic error;
    bool reduced;       /* some interleaving was skipped, in some round */
    uint32_t abandoned; /* if not 0, some run was not followed past so many blocks of relays */
    bool cyclic, failed_fast;
    Sightings sightings;
    PropertyTally *tallies; /* by Property.index */

    /* Scratch. */
    Footing footing, admitted, prepared;
    Choices choices, early_choices;
    VEC(Successor) successors;
    VEC(uint32_t) targets; /* a State for each successor */
    Selection selection;
    VEC(Id) successor_of; /* by choice, while reducing; NO_ID if it has not run */
    Txs outstanding, owed;
};

/* search.c. The options' `max_bytes` is not 0. NULL if deployment fails. */
Search *search_create(const Case *subject, const Properties *properties,
                      const ExploreOptions *options);
void search_run(Search *search);

/* The same on several threads. False if a theorem may be violated, and then only search_destroy()
 * makes sense: what a search on one thread finds is the result. */
bool search_run_on_threads(Search *search, unsigned jobs);

/* For the first violation of a claim, a new sighting to fill in. Otherwise NULL. */
Sighting *search_note(Search *search, Claim claim);

/* The same, but it also counts the violation, and the trail is the shortest path to the state. */
Sighting *search_sight(Search *search, Claim claim, Id state);

/* move_waited(), for state 0. */
static inline int64_t search_opening_wait(const Search *search) {
    return move_waited(&(Move){.after = search->opening.blocks}, 0);
}

/* For the newest state; `waited` has room. */
void search_note_wait(Search *search, int64_t blocks);

/* steps.c */

void search_expand(Search *search, Footing *footing);

/* The footing becomes `prepared`, with the relays held back that the choices, at most two, pass
 * over. False, here and below, if the search must stop. */
bool search_hold_for(Search *search, const Footing *footing, const Choice *choices, size_t count);

/* After that: puts the lockstep where the choices are the next steps. */
bool search_load(Search *search, const Footing *footing, const Choice *choices, size_t count);

static inline bool search_prepare(Search *search, const Footing *footing, const Choice *choices,
                                  size_t count) {
    return search_hold_for(search, footing, choices, count) &&
           search_load(search, footing, choices, count);
}

/* Whether another thread will check the choices in `prepared`. */
static inline bool search_hands_over(Search *search, const Choice *choices, size_t count) {
    bool taken = search->verifiers &&
                 verifiers_take(search->verifiers, search->prepared.state, choices, count);
    search->handed_over += taken;
    return taken;
}

/* Adds the step's successor, unless the search must stop. */
void search_run_choice(Search *search, const Footing *footing, Choice choice);

/* Stops the search: a theorem fails when the choices run, in that order. Without a message it is
 * the lockstep's first violation. */
void search_refute(Search *search, const Footing *footing, const Choice *choices, size_t count,
                   Theorem theorem, const char *message);

/* selection.c */

/* Selects some of `choices`, and runs those and perhaps others. The lockstep is in the state. */
void search_run_selection(Search *search, const Footing *footing);

/* After a round: whether the final footprints would select no step that the graph lacks. */
bool search_selections_stand(Search *search);

/* commutation.c */

/* These really run pairs of `choices` in both orders and by Para: those whose two engine states
 * have not met before, or those with a selected step whose two transactions have not. */
void commute_choices(Search *search, const Footing *footing);
void commute_selection(Search *search, const Footing *footing);

/* After an edge of a full search has been added. */
void commute_note_edge(Search *search, const Move *move, Id target);

/* Checks every pair of steps of each state whose successors have all been expanded. */
void close_diamonds(Search *search);

/* conservation.c: of the step that the lockstep has just taken. False stops the search. */
bool relays_are_conserved(Search *search, const Footing *footing, Choice choice,
                          const State *target);

/* inspection.c */

Outstanding search_outstanding(Search *search, const State *state);

/* Of the state that the lockstep is in, and of the step that it has just taken from `prepared`. */
void inspect_state(Search *search, Id id, const State *state);
void inspect_step(Search *search, const Move *move, const State *target);

/* runs.c: what only whole runs show. */
void inspect_runs(Search *search);

/* gap.c */

/* Whether a state that it has not judged is one that no run reaches. */
bool search_saw_every_state(const Search *search);

/* Makes the result inconclusive if the search has left anything open. */
void search_report_gap(const Search *search, CaseResult *result);

/* settled.c: `order-dependence` in a settled state just found, if its shortest path has no delay.
 * After the search, in the others that some path reaches without one. */
void judge_order_in(Search *search, Id state);
void judge_order_in_the_rest(Search *search);

#endif
