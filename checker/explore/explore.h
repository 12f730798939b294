/* Decides the theorems, properties and expectations of a case for every schedule: see
 * docs/guide/exploring.md. The calling thread's stack must be THREAD_STACK_BYTES. */
#ifndef CHECKER_EXPLORE_EXPLORE_H
#define CHECKER_EXPLORE_EXPLORE_H

#include <stdio.h>

#include "checker/chain/schedule.h"
#include "checker/result/case_result.h"

typedef struct {
    uint64_t states, transitions, settled_states;
    uint64_t max_states;  /* 0 is no bound */
    uint64_t expanded;    /* states whose steps have been tried */
    uint64_t pairs;       /* of steps, checked for commutativity */
    uint64_t skipped;     /* enabled steps that the reduction left out */
    uint64_t handed_over; /* steps and pairs, to other threads; it varies from run to run */
    unsigned rounds;      /* 1, and 1 more each time that the reduction had to begin again */
    size_t bytes;         /* held for the states */
} Figures;

typedef struct {
    Freedom freedom;
    bool reduce, fail_fast;
    bool labels;             /* keep what writing the graphs needs */
    unsigned jobs;           /* threads; 0 is 1 */
    uint64_t max_states;     /* 0 is no bound */
    size_t max_bytes;        /* 0 is what the machine allows */
    const atomic_bool *stop; /* may be NULL */
    void *self;
    void (*progress)(void *self, Figures figures);                /* may be NULL */
    void (*found)(void *self, const char *property, Place place); /* at once; may be NULL */
} ExploreOptions;

typedef struct Search Search;

/* Fills in the result, which must outlive the search. NULL if the search could not begin, and the
 * result then says why. */
Search *explore(const Case *subject, const ExploreOptions *options, CaseResult *result);
void search_destroy(Search *search);

Figures search_figures(const Search *search);
bool search_is_complete(const Search *search);

/* A property that kept steps interleaved in so many states. */
typedef struct {
    const char *name;
    uint64_t states;
} Obstacle;

typedef VEC(Obstacle) Obstacles;

void search_obstacles(const Search *search, Obstacles *out);

/* With two settled states or more: appends a line for each value in which the first two differ. */
void search_settled_difference(const Search *search, Text *out);

typedef enum { SEMANTICS_ORIGINAL, SEMANTICS_COMPOSITIONAL, SEMANTICS_COUNT } Semantics;

/* These need `labels`. */
void search_write_aut(const Search *search, Semantics semantics, FILE *stream);
void search_write_dot(const Search *search, FILE *stream);

#endif
