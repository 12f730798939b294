/* Which compositional rules do the work of each original rule. Rules are given by their indices. */
#ifndef CHECKER_DERIVATION_TWINS_H
#define CHECKER_DERIVATION_TWINS_H

#include <stdbool.h>
#include <stddef.h>

bool rules_are_twins(size_t original, size_t compositional);

/* Whether it fires exactly as often as its twins do together. */
bool rule_has_exact_twins(size_t original);

#endif
