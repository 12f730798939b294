#include "checker/fuzz/contracts/targets.h"

#include "lang/check/walk.h"

static void add_statement(void *self, const Stmt *statement) {
    vec_push(&((Targets *)self)->sites, statement->at);
}

static void add_expression(void *self, const Expr *expression) {
    vec_push(&((Targets *)self)->sites, expression->at);
}

static int by_position(const void *a, const void *b) {
    Position left = *(const Position *)a;
    Position right = *(const Position *)b;
    return (left > right) - (left < right);
}

Targets targets_for(const Properties *properties) {
    const Contract *contract = properties->contract;
    Targets targets = {.properties = properties};
    vec_push(&targets.sites, NO_SITE);
    for (size_t i = 0; i < contract->functions.count; i++) {
        vec_push(&targets.sites, contract->functions.items[i]->at);
        walk_tree(&(Visitor){&targets, add_statement, add_expression},
                  contract->functions.items[i]->body);
    }
    for (size_t i = 0; i < contract->variables.count; i++) {
        vec_push(&targets.sites, contract->variables.items[i]->at);
    }
    Position *sites = targets.sites.items;
    qsort(sites, targets.sites.count, sizeof *sites, by_position);
    size_t kept = 1;
    for (size_t i = 1; i < targets.sites.count; i++) {
        if (sites[i] != sites[kept - 1]) {
            sites[kept++] = sites[i];
        }
    }
    targets.sites.count = kept;
    return targets;
}

static size_t first_sited(const Targets *targets) {
    return target_undefined(targets) + 1;
}

size_t target_at(const Targets *targets, const Property *property, Position site) {
    const Position *found =
        site == NO_SITE
            ? NULL
            : bsearch(&site, targets->sites.items, targets->sites.count, sizeof site, by_position);
    return found ? first_sited(targets) + (size_t)(found - targets->sites.items) * BUILT_IN_COUNT +
                       property->index
                 : property->index;
}

const Property *target_property(const Targets *targets, size_t target) {
    if (target >= first_sited(targets)) {
        return &targets->properties->items[(target - first_sited(targets)) % BUILT_IN_COUNT];
    }
    return target < targets->properties->count ? &targets->properties->items[target] : NULL;
}

Position target_site(const Targets *targets, size_t target) {
    return target >= first_sited(targets)
               ? targets->sites.items[(target - first_sited(targets)) / BUILT_IN_COUNT]
               : NO_SITE;
}

const char *target_name(const Targets *targets, size_t target) {
    const Property *property = target_property(targets, target);
    return property ? property->name : theorem_name((Theorem)(target - targets->properties->count));
}
