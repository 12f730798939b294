/* The case that has a given number in a campaign. */
#ifndef CHECKER_FUZZ_PROGRAMS_SPECIMEN_H
#define CHECKER_FUZZ_PROGRAMS_SPECIMEN_H

#include "checker/chain/schedule.h"
#include "checker/fuzz/programs/trial.h"

/* All that a case depends on, beside its number. */
typedef struct {
    uint64_t seed;
    Reading reading;
    unsigned engines; /* 0 to draw a number for each case */
    Freedom freedom;
    Depth depth;
} Recipe;

/* A zeroed Specimen is ready. Each run overwrites what the last one left. */
typedef struct {
    Sketch sketch;
    Trial trial;
    Drawing drawing;
    Arena arena;
} Specimen;

/* Makes the case and runs it, under a schedule that is drawn as it goes. */
void specimen_run(Specimen *specimen, const Recipe *recipe, uint64_t number, Tally *tally);

/* Writes that schedule into the sketch, which can then be run again. */
void specimen_keep_schedule(Specimen *specimen);

void specimen_free(Specimen *specimen);

#endif
