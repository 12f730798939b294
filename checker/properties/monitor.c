/* Decides when each property is due, counts the checks, and words the findings. */
#include "checker/properties/monitor.h"

#include "checker/chain/halt.h"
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

static void check_outcome(Monitor *monitor, BuiltIn built_in, const Transaction *transaction) {
    const Property *property = &monitor->properties->items[built_in];
    if (!property->allowed) {
        count(monitor, property,
              outcome_violates(built_in, transaction->step->outcome, transaction->relay != NULL));
    }
}

static void check_state(Monitor *monitor, const Chain *chain, const Property *property) {
    bool *standing = &monitor->standing[property->index];
    *standing = *standing && !tracking_affects(monitor->tracking, property);
    if (property->kind == PROPERTY_SETTLED && chain->outstanding) {
        return;
    }
    Truth truth = *standing ? TRUTH_HOLDS : evaluate_property(monitor->evaluator, property);
    *standing = truth == TRUTH_HOLDS;
    if (truth != TRUTH_UNDEFINED) {
        count(monitor, property, truth == TRUTH_VIOLATED);
    } else if (!monitor->undefined) {
        monitor->undefined = property;
    }
    if (monitor->evaluator->recounting > monitor->allowance) {
        monitor->spent = property;
    }
}

void monitor_check(Monitor *monitor, const Chain *chain, const Transaction *transaction) {
    const Properties *properties = monitor->properties;
    monitor->violated.count = 0;
    monitor->undefined = NULL;
    if (transaction) {
        check_outcome(monitor, BUILT_IN_ASSERTION, transaction);
    }
    if (transaction && transaction->relay) {
        check_outcome(monitor, BUILT_IN_RELAY_REVERTS, transaction);
    }
    if (transaction && properties->count > BUILT_IN_COUNT) {
        monitor->allowance += transaction->call ? PROPERTY_EFFORT_PER_CALL : 0;
        tracking_follow(monitor->tracking, chain, transaction);
    }
    for (size_t i = BUILT_IN_COUNT; i < properties->count && !monitor->spent; i++) {
        check_state(monitor, chain, &properties->items[i]);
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
        evaluator_explain(monitor->evaluator, property, (Outstanding){0}, message);
        return case_result_place(result, property->source, property->at);
    }
    const Step *step = transaction->step;
    text_add(message, transaction->relay ? "the relay " : "the call ");
    print_call(&chain->subject->addresses, step->tx, message);
    text_add(message, property->index == BUILT_IN_RELAY_REVERTS
                          ? " reverts after its sender has committed: "
                          : " reverts: ");
    story_fault(step->outcome, message);
    return case_result_place(result, monitor->properties->contract->source, step->outcome->at);
}

void monitor_diagnose(Monitor *monitor, Diagnostic *error) {
    evaluator_diagnose(monitor->evaluator, monitor->undefined, (Outstanding){0}, error);
}
