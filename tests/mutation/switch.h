/* Included before every source of the mutation run's program, which holds all its mutants. */
#ifndef TESTS_MUTATION_SWITCH_H
#define TESTS_MUTATION_SWITCH_H

#include <stdbool.h>

enum { MOST_MUTANTS = 1 << 15 };

extern unsigned mutant_active; /* from 1; 0 for none */
extern unsigned short mutants_reached[MOST_MUTANTS];

#define MUTANT(number) (mutants_reached[number] = 1, __builtin_expect(mutant_active == (number), 0))

#endif
