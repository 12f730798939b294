/* The counts of a campaign. */
#include "checker/fuzz/contracts/totals.h"

#include <string.h>

Totals totals_for(const Properties *properties) {
    const Contract *contract = properties->contract;
    return (Totals){.of = properties,
                    .properties = allocate(properties->count, sizeof(PropertyTally)),
                    .functions = allocate(contract->functions.count, sizeof(FunctionTotals)),
                    .coverage = coverage_for(contract)};
}

void totals_free(Totals *totals) {
    for (size_t i = 0; i < totals->of->contract->functions.count; i++) {
        vec_free(&totals->functions[i].failures);
    }
    free(totals->properties);
    free(totals->functions);
    coverage_free(&totals->coverage);
}

void totals_clear(Totals *totals) {
    const Contract *contract = totals->of->contract;
    totals->tally = (Tally){0};
    totals->cases = totals->work = totals->effective = totals->limited = totals->shortened = 0;
    totals->settlings = totals->deployed = 0;
    memset(totals->properties, 0, totals->of->count * sizeof(PropertyTally));
    memset(totals->coverage.statements, 0, contract->statements.count * sizeof(uint64_t));
    memset(totals->coverage.branches, 0, contract->branches.count * sizeof(uint64_t[2]));
    for (size_t i = 0; i < contract->functions.count; i++) {
        FunctionTotals *function = &totals->functions[i];
        function->calls = function->relays = function->commits = function->unaided_commits = 0;
        function->effort = (Effort){0};
        function->failures.count = 0;
    }
}

void function_totals_fail(FunctionTotals *totals, Failures failures) {
    for (size_t i = 0; i < totals->failures.count; i++) {
        Failures *known = &totals->failures.items[i];
        if (known->at == failures.at && known->fault == failures.fault) {
            known->count += failures.count;
            known->relayed |= failures.relayed;
            return;
        }
    }
    vec_push(&totals->failures, failures);
}

void totals_move(Totals *into, Totals *from) {
    tally_add(&into->tally, &from->tally);
    coverage_add(&into->coverage, &from->coverage);
    into->cases += from->cases;
    into->work += from->work;
    into->effective += from->effective;
    into->settlings += from->settlings;
    into->deployed += from->deployed;
    into->limited += from->limited;
    into->shortened += from->shortened;
    for (size_t i = 0; i < into->of->count; i++) {
        property_tally_add(&into->properties[i], &from->properties[i]);
    }
    for (size_t i = 0; i < into->of->contract->functions.count; i++) {
        const FunctionTotals *function = &from->functions[i];
        into->functions[i].calls += function->calls;
        into->functions[i].relays += function->relays;
        into->functions[i].commits += function->commits;
        into->functions[i].unaided_commits += function->unaided_commits;
        effort_add(&into->functions[i].effort, function->effort);
        for (size_t k = 0; k < function->failures.count; k++) {
            function_totals_fail(&into->functions[i], function->failures.items[k]);
        }
    }
    totals_clear(from);
}

static int by_place(const void *a, const void *b) {
    const Failures *left = a;
    const Failures *right = b;
    return (left->at != right->at ? left->at < right->at : left->fault < right->fault) ? -1 : 1;
}

void function_totals_sort(FunctionTotals *totals) {
    if (totals->failures.count > 1) {
        qsort(totals->failures.items, totals->failures.count, sizeof(Failures), by_place);
    }
}

static bool is_commoner(const Failures *a, const Failures *b) {
    return a->count != b->count ? a->count > b->count : by_place(a, b) < 0;
}

const Failures *commonest_failure(const FunctionTotals *totals) {
    const Failures *best = NULL;
    for (size_t i = 0; i < totals->failures.count; i++) {
        if (!best || is_commoner(&totals->failures.items[i], best)) {
            best = &totals->failures.items[i];
        }
    }
    return best;
}
