/* Decides when each property is due, counts the checks, and words the findings. */
#include "checker/properties/monitor.h"

#include "checker/chain/halt.h"
#include "checker/properties/exemptions.h"
#include "checker/properties/tracking.h"
#include "checker/run/story.h"
#include "checker/state/print.h"

Monitor *monitor_create(const Properties *properties, const Chain *chain, PropertyTally *tallies) {
    Monitor *monitor = allocate(1, sizeof *monitor);
    monitor->properties = properties;
    monitor->tallies = tallies;
    monitor->allowance = MAX_PROPERTY_EFFORT;
    monitor->standing = allocate(properties->count, sizeof(bool));
    monitor->tracking = tracking_create(properties, chain, &monitor->evaluator);
    evaluator_mark_premises(monitor->evaluator, tallies);
    return monitor;
}

void monitor_destroy(Monitor *monitor) {
    if (monitor) {
        tracking_destroy(monitor->tracking);
        vec_free(&monitor->violated);
        free(monitor->standing);
        free(monitor);
    }
}

static void count(Monitor *monitor, const Property *property, bool violated) {
    monitor->tallies[property->index].checks++;
    if (violated) {
        monitor->tallies[property->index].violations++;
        vec_push(&monitor->violated, property);
    }
}

static inline void check_outcome(Monitor *monitor, BuiltIn built_in,
                                 const Transaction *transaction) {
    const Property *property = &monitor->properties->items[built_in];
    const Step *step = transaction->step;
    if (!property->allowed) {
        count(monitor, property,
              outcome_violates(built_in, step->outcome, transaction->relay != NULL) &&
                  !fault_is_allowed(monitor->properties, built_in, step->tx->function,
                                    step->outcome->at));
    }
}

static bool is_due(const Property *property, const Chain *chain, const Transaction *transaction) {
    if (property_is_of_steps(property)) {
        return transaction && property_judges(property, transaction->step->tx->function,
                                              transaction->step->outcome);
    }
    return property->kind != PROPERTY_SETTLED || !chain->outstanding;
}

static void record(Monitor *monitor, const Chain *chain, const Property *property, Truth truth) {
    if (truth == TRUTH_UNDEFINED) {
        monitor->undefined = monitor->undefined ? monitor->undefined : property;
    } else if (property->kind != PROPERTY_REACHABLE) {
        count(monitor, property, truth == TRUTH_VIOLATED);
    } else if (chain->options.calls_are_drawn) {
        count(monitor, property, false);
        monitor->tallies[property->index].reached += truth == TRUTH_HOLDS;
    }
}

static void check_written(Monitor *monitor, const Chain *chain, const Transaction *transaction,
                          const Property *property) {
    bool *standing = &monitor->standing[property->index];
    *standing = *standing && !tracking_affects(monitor->tracking, property);
    bool due = is_due(property, chain, transaction);
    Truth truth = due && !*standing ? evaluate_property(monitor->evaluator, property) : TRUTH_HOLDS;
    if (!*standing && monitor->evaluator->recounting > monitor->allowance) {
        monitor->spent = property;
    } else if (due) {
        *standing = truth == TRUTH_HOLDS && !property_is_of_steps(property);
        record(monitor, chain, property, truth);
    }
}

void monitor_check(Monitor *monitor, const Chain *chain, const Transaction *transaction) {
    const Properties *properties = monitor->properties;
    monitor->violated.count = 0;
    monitor->undefined = NULL;
    if (transaction) {
        check_outcome(monitor, BUILT_IN_ASSERTION, transaction);
        check_outcome(monitor, transaction->relay ? BUILT_IN_RELAY_REVERTS : BUILT_IN_PANIC,
                      transaction);
    }
    if (properties->count == BUILT_IN_COUNT) {
        return;
    }
    monitor->allowance += transaction && transaction->call ? PROPERTY_EFFORT_PER_CALL : 0;
    monitor->evaluator->allowance = monitor->allowance;
    monitor->evaluator->incremental = true;
    monitor->evaluator->turn++;
    if (transaction) {
        tracking_follow(monitor->tracking, chain, transaction);
    }
    for (size_t i = BUILT_IN_COUNT; i < properties->count && !monitor->spent; i++) {
        check_written(monitor, chain, transaction, &properties->items[i]);
    }
}

void monitor_halt(const Monitor *monitor, Chain *chain) {
    const Property *property = monitor->spent;
    if (property && !monitor->undefined && chain->status != CHAIN_VIOLATED) {
        const Tx *last = chain->lockstep->step.tx;
        Position at = property->source == chain->subject->contract->source ? property->at
                      : last                                               ? last->function->at
                                                                           : 0;
        chain_halt(chain, CHAIN_LIMIT, at, "the limit on evaluating properties was reached in '%s'",
                   property->name);
    }
}

void monitor_save(Monitor *monitor) {
    tracking_save(monitor->tracking);
}

void monitor_rewind(Monitor *monitor) {
    tracking_rewind(monitor->tracking);
    monitor->spent = NULL;
    for (size_t i = 0; i < monitor->properties->count; i++) {
        monitor->standing[i] = false;
    }
}

Place monitor_explain(Monitor *monitor, const Chain *chain, const Transaction *transaction,
                      const Property *property, CaseResult *result, Text *message) {
    if (property->kind != PROPERTY_BUILT_IN) {
        uint64_t recounted = monitor->evaluator->recounting;
        evaluator_explain(monitor->evaluator, property, (Outstanding){0}, message);
        monitor->allowance += monitor->evaluator->recounting - recounted;
        return case_result_place(result, property->source, property->at);
    }
    const Step *step = transaction->step;
    text_add(message, transaction->relay ? "the relay " : "the call ");
    print_call(&chain->subject->addresses, step->tx, message);
    text_add(message, property->index == BUILT_IN_RELAY_REVERTS
                          ? " reverts after its sender has committed: "
                          : " reverts: ");
    story_reason(&chain->subject->addresses, step->outcome, message);
    if (property->index == BUILT_IN_RELAY_REVERTS) {
        suggest_allowing_fault(monitor->properties, BUILT_IN_RELAY_REVERTS, step->tx->function,
                               step->outcome->at, message);
    }
    return case_result_place(result, monitor->properties->contract->source, step->outcome->at);
}

void monitor_diagnose(Monitor *monitor, Diagnostic *error) {
    evaluator_diagnose(monitor->evaluator, monitor->undefined, (Outstanding){0}, error);
}
