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
    memset(totals->properties, 0, totals->of->count * sizeof(PropertyTally));
    memset(totals->coverage.statements, 0, contract->statements.count * sizeof(uint64_t));
    memset(totals->coverage.branches, 0, contract->branches.count * sizeof(uint64_t[2]));
    for (size_t i = 0; i < contract->functions.count; i++) {
        FunctionTotals *function = &totals->functions[i];
        function->calls = function->relays = function->commits = function->work = 0;
        function->bystanders = 0;
        function->failures.count = 0;
    }
}

void function_totals_fail(FunctionTotals *totals, Failures failures) {
    for (size_t i = 0; i < totals->failures.count; i++) {
        Failures *known = &totals->failures.items[i];
        if (known->at == failures.at && known->fault == failures.fault) {
            known->count += failures.count;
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
    into->limited += from->limited;
    into->shortened += from->shortened;
    for (size_t i = 0; i < into->of->count; i++) {
        into->properties[i].checks += from->properties[i].checks;
        into->properties[i].violations += from->properties[i].violations;
    }
    for (size_t i = 0; i < into->of->contract->functions.count; i++) {
        const FunctionTotals *function = &from->functions[i];
        into->functions[i].calls += function->calls;
        into->functions[i].relays += function->relays;
        into->functions[i].commits += function->commits;
        into->functions[i].work += function->work;
        into->functions[i].bystanders |= function->bystanders;
        for (size_t k = 0; k < function->failures.count; k++) {
            function_totals_fail(&into->functions[i], function->failures.items[k]);
        }
    }
    totals_clear(from);
}

static bool is_commoner(const Failures *a, const Failures *b) {
    if (a->count != b->count) {
        return a->count > b->count;
    }
    return a->at != b->at ? a->at < b->at : a->fault < b->fault;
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
