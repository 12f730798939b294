/* The breadth-first search and what it has seen, shared by the files of this folder. */
#ifndef CHECKER_EXPLORE_SEARCH_H
#define CHECKER_EXPLORE_SEARCH_H

#include "checker/explore/explore.h"
#include "checker/explore/graph.h"
#include "checker/explore/labels.h"
#include "checker/explore/pilot.h"
#include "checker/explore/reduction.h"
#include "checker/explore/stage.h"
#include "checker/properties/evaluator.h"
#include "checker/run/coverage.h"

/* The first violation of one thing that is checked, and how to get there. */
typedef struct {
    uint64_t checks, violations;
    Text message;
    Trail trail;
    Trail other;              /* order-dependence: to another settled state */
    Trail loop;               /* relays-settle: from the trail's end back to it */
    bool at_the_end;          /* it shows only once the run is over */
    bool by_default;          /* it has no trail: the default schedule shows it */
    const Phase *whole_block; /* if set, the last block keeps the calls that have not run */
} Sighting;

typedef enum {
    STOP_NONE,
    STOP_THEOREM,
    STOP_UNDEFINED, /* a property cannot be evaluated: see `error` */
    STOP_FOUND,     /* all that the guide saw */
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
    bool timed; /* some property reads block.number */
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
    Reduction reduction;
    Labels labels;

    Passage opening;      /* from deployment to state 0 */
    VEC(uint16_t) waited; /* by state: move_waited() along its parents */
    VEC(Id) settled;
    VEC(Id) offending;  /* only with labels: the states in which something is violated */
    Interner pairings;  /* those on which Para has been run */
    Id diamonds_closed; /* in the states before this one */

    Stop stop;
    Fault limit;
    Diagnostic error;
    bool reduced;   /* some interleaving was skipped */
    bool abandoned; /* some run was not followed past MAX_SETTLING_BLOCKS */
    bool cyclic;
    Sighting *sightings; /* by Property.index */
    Sighting expectation, theorem;
    Theorem violated;

    /* Scratch. */
    Footing footing, prepared;
    Choices choices;
    VEC(Successor) successors;
    VEC(uint32_t) targets; /* a State for each successor */
    Txs outstanding;
};

/* search.c. The options' `max_bytes` is not 0. NULL if deployment fails. */
Search *search_create(const Case *subject, const Properties *properties,
                      const ExploreOptions *options);
void search_run(Search *search);

/* Counts a violation. If it is the first, the trail becomes the shortest path to the state, and the
 * answer is true. */
bool search_sight(Search *search, Sighting *sighting, Id state);

/* For the newest state; `waited` has room. */
void search_note_wait(Search *search, int64_t blocks);

/* steps.c */

void search_expand(Search *search, Footing *footing);

/* Puts the lockstep where the choices, at most two, are the next steps. False if the search must
 * stop. The footing becomes `prepared`, with the relays held back that the choices pass over. */
bool search_prepare(Search *search, const Footing *footing, const Choice *choices, size_t count);

/* Stops the search: a theorem fails when the choices run, in that order. Without a message it is
 * the lockstep's first violation. */
void search_refute(Search *search, const Footing *footing, const Choice *choices, size_t count,
                   Theorem theorem, const char *message);

/* commutation.c */

/* Really runs pairs of `choices` in both orders and by Para: all of them, or only those whose two
 * engine states have not met before. */
void commute_choices(Search *search, const Footing *footing, bool all);

/* Checks every pair of steps of each state whose successors have all been expanded. */
void close_diamonds(Search *search);

/* inspection.c */

Outstanding search_outstanding(Search *search, const State *state);

/* Of the state that the lockstep is in, and of the step that it has just taken from `prepared`. */
void inspect_state(Search *search, Id id, const State *state);
void inspect_step(Search *search, const Move *move, const State *target);

/* runs.c: what only whole runs show. */
void inspect_runs(Search *search);

/* gap.c: makes the result inconclusive if the search has left anything open. */
void search_report_gap(const Search *search, CaseResult *result);

/* difference.c: a line for each of the first few values in which two states differ. */
void search_describe_difference(const Search *search, Id first, Id second, Text *out);

#endif
