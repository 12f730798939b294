/* Holds each state and each step to the contract's properties and the scenario's expectations. */
#include "checker/explore/search.h"

#include "checker/properties/exemptions.h"
#include "checker/run/story.h"
#include "checker/run/warnings.h"
#include "checker/state/items.h"
#include "checker/state/print.h"

static void list_queue(Search *search, Id id) {
    Queue queue = space_queue(&search->space, id);
    for (size_t i = 0; i < queue.count; i++) {
        vec_push(&search->outstanding, tx_with_id(search->space.pool, queue.items[i].tx));
    }
}

Outstanding search_outstanding(Search *search, const State *state) {
    const Space *space = &search->space;
    search->outstanding.count = 0;
    for (Component component = GLOBAL; component <= space->engines; component++) {
        list_queue(search, state_part(space, state, component).due);
        list_queue(search, state_mempool(space, state, component));
    }
    return (Outstanding){search->outstanding.items, search->outstanding.count};
}

static Sighting *sight_in_state(Search *search, Claim claim, Id id) {
    size_t count = search->offending.count;
    if (search->options.labels && (count == 0 || search->offending.items[count - 1] != id) &&
        budget_room(&search->budget, &search->offending)) {
        search->offending.items[search->offending.count++] = id;
    }
    return search_sight(search, claim, id);
}

/* In a state, or with a move, over that and in the state that it has just reached from there. */
static void judge_property(Search *search, const Property *property, Id id, const Move *move,
                           Outstanding relays) {
    PropertyTally *tally = &search->tallies[property->index];
    tally->checks++;
    Truth truth = evaluator_judge(search->evaluator, property, relays);
    if (truth == TRUTH_UNDEFINED) {
        evaluator_diagnose(search->evaluator, property, relays, &search->error);
        search->stop = STOP_UNDEFINED;
    } else if (property->kind == PROPERTY_REACHABLE) {
        tally->reached += truth == TRUTH_HOLDS;
    } else if (truth == TRUTH_VIOLATED) {
        Claim claim = claim_of(property, NO_SITE);
        Sighting *sighting =
            move ? search_sight(search, claim, id) : sight_in_state(search, claim, id);
        if (sighting) {
            evaluator_explain(search->evaluator, property, relays, &sighting->message);
        }
        if (sighting && move) {
            vec_push(&sighting->trail, *move);
        }
    }
}

/* To a property, block.number is the block of the last transaction, which a state does not record.
 * One that reads it is judged at the start and after each move, and the others once in a state. */
static bool is_due(const Search *search, const Property *property, Id id, const Move *move) {
    const Step *step = &search->lockstep->step;
    if (property_is_of_steps(property)) {
        return move && property_judges(property, step->tx->function, step->outcome);
    }
    return move ? property->reads_height : !property->reads_height || id == 0;
}

static void judge_properties(Search *search, Id id, const Move *move, const State *state) {
    Outstanding relays = search_outstanding(search, state);
    for (size_t i = BUILT_IN_COUNT; i < search->properties->count && !search->stop; i++) {
        const Property *property = &search->properties->items[i];
        if (is_due(search, property, id, move) &&
            (property->kind != PROPERTY_SETTLED || relays.count == 0)) {
            judge_property(search, property, id, move, relays);
        }
    }
}

static void judge_expected_state(Search *search, Id id) {
    const Case *subject = search->subject;
    Text why = {0};
    for (size_t i = 0; i < subject->expect.state.count; i++) {
        if (!state_item_holds(&search->lockstep->view, &subject->addresses,
                              &subject->expect.state.items[i], &why)) {
            Sighting *sighting = sight_in_state(search, (Claim){.name = EXPECTATION}, id);
            if (sighting) {
                sighting->at_the_end = true;
                text_add(&sighting->message, text_string(&why));
            }
            break;
        }
    }
    text_free(&why);
}

void inspect_state(Search *search, Id id, const State *state) {
    if (search->properties->count > BUILT_IN_COUNT) {
        judge_properties(search, id, NULL, state);
    }
    if (!state_is_final(&search->space, state) || !budget_room(&search->budget, &search->settled)) {
        return;
    }
    search->settled.items[search->settled.count++] = id;
    judge_expected_state(search, id);
    judge_order_in(search, id);
    if (!lockstep_compare_whole(search->lockstep)) {
        search_refute(search, &search->prepared, NULL, 0, THEOREM_BISIMULATION, NULL);
    }
}

static void sight_step(Search *search, Claim claim, const Move *move, const char *remark) {
    Sighting *sighting = search_sight(search, claim, search->prepared.source);
    if (!sighting) {
        return;
    }
    const Step *step = &search->lockstep->step;
    vec_push(&sighting->trail, *move);
    print_tx(&search->subject->addresses, step->tx, &sighting->message);
    text_add(&sighting->message, remark);
    if (step->outcome->fault != FAULT_NONE) {
        text_add(&sighting->message, ": ");
        story_reason(&search->subject->addresses, step->outcome, &sighting->message);
    }
}

static void judge_outcome(Search *search, BuiltIn built_in, const Move *move) {
    const Property *property = &search->properties->items[built_in];
    const Step *step = &search->lockstep->step;
    if (property->allowed) {
        return;
    }
    search->tallies[built_in].checks++;
    if (outcome_violates(built_in, step->outcome, !move_is_call(move)) &&
        !fault_is_allowed(search->properties, built_in, step->tx->function, step->outcome->at)) {
        sight_step(search, claim_of(property, step->outcome->at), move, " fails");
    }
}

static void warn_of_step(Search *search, const Move *move) {
    const Step *step = &search->lockstep->step;
    const Outcome *outcome = step->outcome;
    if (search->result && outcome_deserves_warning(outcome->fault, !move_is_call(move))) {
        warn_of_outcome(search->result, search->subject->contract, step->tx->function,
                        outcome->fault, outcome->at);
    }
}

static void judge_call(Search *search, const Move *move) {
    const State *state = search->prepared.state;
    Component component = move->choice.component;
    const Share *share = state_share(&search->space, state, component);
    const CallExpectation *expected =
        share->calls.items[state_part(&search->space, state, component).calls_run]->expected;
    if (!expected) {
        return;
    }
    Packed returned = packer_view(&search->lockstep->step.outcome->returned);
    if (expected->status != move->status ||
        (expected->has_returns && !packed_equal(expected->returns, returned))) {
        sight_step(search, (Claim){.name = EXPECTATION}, move, " does not end as expected");
    }
}

void inspect_step(Search *search, const Move *move, const State *target) {
    uint64_t *counts = search->tally.transactions;
    counts[move_is_call(move) ? COUNT_USER : COUNT_RELAYED]++;
    counts[COUNT_REVERTED] += move->status == STATUS_REVERT;
    counts[COUNT_STUCK] += move->status == STATUS_STUCK;
    judge_outcome(search, BUILT_IN_ASSERTION, move);
    judge_outcome(search, move_is_call(move) ? BUILT_IN_PANIC : BUILT_IN_RELAY_REVERTS, move);
    warn_of_step(search, move);
    if (move_is_call(move)) {
        judge_call(search, move);
    }
    if (search->judges_moves) {
        const Step *step = &search->lockstep->step;
        evaluator_set_step(search->evaluator, step, !move_is_call(move),
                           move_is_call(move) ? tx_sender(step->tx)
                                              : space_initiator(&search->space, move->initiator));
        evaluator_set_height(search->evaluator,
                             state_moment(&search->space, search->prepared.state).height);
        judge_properties(search, search->prepared.source, move, target);
    }
}
