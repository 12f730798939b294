/* The names of the rules. */
#include "compositional/rules.h"

#include "compositional/compositional.h"

_Static_assert(RULE_GL + 1 == PAPER_RULE_COUNT, "the printed rules come first");

#define RULE_NAME(name) #name,
static const char *const names[RULE_COUNT] = {ALL_RULES(RULE_NAME)};

size_t compositional_rule_count(void) {
    return RULE_COUNT;
}

const char *compositional_rule_name(size_t rule) {
    return names[rule];
}
