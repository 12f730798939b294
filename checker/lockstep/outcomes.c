#include "checker/lockstep/outcomes.h"

#include "checker/lockstep/violation.h"
#include "checker/state/print.h"

__attribute__((noinline)) static void print_outcome(const Lockstep *lockstep,
                                                    const Outcome *outcome, Text *out) {
    if (outcome->fault != FAULT_NONE) {
        LineColumn place = source_locate(lockstep->options.contract->source, outcome->at);
        text_format(out, "%s (%s%s%s) at line %u, column %u",
                    status_name(fault_status(outcome->fault)), fault_describe(outcome->fault),
                    outcome->message ? ": " : "", outcome->message ? outcome->message : "",
                    place.line, place.column);
        return;
    }
    text_add(out, "ok");
    if (outcome->returned.count) {
        text_add(out, ", returning ");
        print_values(lockstep->options.addresses, lockstep->step.tx->function->results,
                     packer_view(&outcome->returned), out);
    }
}

static void print_next_event(const Lockstep *lockstep, Packed *events, Text *out) {
    text_clear(out);
    if (events->size) {
        print_event(lockstep->options.addresses, events_next(lockstep->options.contract, events),
                    out);
    } else {
        text_add(out, "missing");
    }
}

/* Names the first event that differs. */
__attribute__((noinline)) static void violate_events(Lockstep *lockstep, Packed original,
                                                     Packed compositional) {
    Text left = {0};
    Text right = {0};
    size_t number = 0;
    bool same = true;
    while (same) {
        Packed before[] = {original, compositional};
        print_next_event(lockstep, &original, &left);
        print_next_event(lockstep, &compositional, &right);
        before[0].size -= original.size;
        before[1].size -= compositional.size;
        same = packed_equal(before[0], before[1]);
        number++;
    }
    violate(lockstep, THEOREM_BISIMULATION, "the transaction's event %zu is %s %s, but %s %s",
            number, text_string(&left), BOTH_SEMANTICS.left, text_string(&right),
            BOTH_SEMANTICS.right);
    text_free(&left);
    text_free(&right);
}

/* Each semantics words a failed premise in its own terms. */
static bool fail_alike(const Outcome *a, const Outcome *b) {
    return a->at == b->at && (a->fault == FAULT_STUCK || a->message == b->message ||
                              (a->message && b->message && strcmp(a->message, b->message) == 0));
}

void check_outcomes(Lockstep *lockstep) {
    const Outcome *original = lockstep->step.original_outcome;
    const Outcome *compositional = lockstep->step.outcome;
    if (original->fault == compositional->fault &&
        (original->fault == FAULT_NONE || fail_alike(original, compositional)) &&
        packed_equal(packer_view(&original->returned), packer_view(&compositional->returned))) {
        if (!packed_equal(packer_view(&original->events), packer_view(&compositional->events))) {
            violate_events(lockstep, packer_view(&original->events),
                           packer_view(&compositional->events));
        }
        /* Or a limit would stop one side and not the other. A failure may come at any point of a
         * rule, and so before or after a charge. */
        if (original->fault == FAULT_NONE && original->effort != compositional->effort) {
            violate(lockstep, THEOREM_BISIMULATION,
                    "the transaction is charged %zu steps %s, but %zu %s", original->effort,
                    BOTH_SEMANTICS.left, compositional->effort, BOTH_SEMANTICS.right);
        }
        return;
    }
    Text left = {0};
    Text right = {0};
    print_outcome(lockstep, original, &left);
    print_outcome(lockstep, compositional, &right);
    violate(lockstep, THEOREM_BISIMULATION, "the transaction ends %s %s, but %s %s",
            text_string(&left), BOTH_SEMANTICS.left, text_string(&right), BOTH_SEMANTICS.right);
    text_free(&left);
    text_free(&right);
}
