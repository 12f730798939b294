/* Holds each state and each step to the contract's properties and the scenario's expectations. */
#include "checker/explore/search.h"

#include "checker/run/story.h"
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

static bool sight_in_state(Search *search, Sighting *sighting, Id id) {
    size_t count = search->offending.count;
    if (search->options.labels && (count == 0 || search->offending.items[count - 1] != id) &&
        budget_room(&search->budget, &search->offending)) {
        search->offending.items[search->offending.count++] = id;
    }
    return search_sight(search, sighting, id);
}

/* In a state, or with a move, in the one that the move has just reached from there. */
static void judge_property(Search *search, const Property *property, Id id, const Move *move,
                           Outstanding relays) {
    Sighting *sighting = &search->sightings[property->index];
    sighting->checks++;
    Truth truth = evaluator_judge(search->evaluator, property, relays);
    if (truth == TRUTH_UNDEFINED) {
        evaluator_diagnose(search->evaluator, property, relays, &search->error);
        search->stop = STOP_UNDEFINED;
    } else if (truth == TRUTH_VIOLATED &&
               (move ? search_sight(search, sighting, id) : sight_in_state(search, sighting, id))) {
        evaluator_explain(search->evaluator, property, relays, &sighting->message);
        if (move) {
            vec_push(&sighting->trail, *move);
        }
    }
}

/* To a property, block.number is the block of the last transaction, which a state does not record.
 * One that reads it is judged at the start and after each move, and the others once in a state. */
static void judge_properties(Search *search, Id id, const Move *move, const State *state) {
    Outstanding relays = search_outstanding(search, state);
    for (size_t i = BUILT_IN_COUNT; i < search->properties->count && !search->stop; i++) {
        const Property *property = &search->properties->items[i];
        bool due = move ? property->reads_height : !property->reads_height || id == 0;
        if (due && (property->kind == PROPERTY_ALWAYS || relays.count == 0)) {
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
            if (sight_in_state(search, &search->expectation, id)) {
                search->expectation.at_the_end = true;
                text_add(&search->expectation.message, text_string(&why));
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
    if (!lockstep_compare_whole(search->lockstep)) {
        search_refute(search, &search->prepared, NULL, 0, THEOREM_BISIMULATION, NULL);
    }
}

static void sight_step(Search *search, Sighting *sighting, const Move *move, const char *remark) {
    if (!search_sight(search, sighting, search->prepared.source)) {
        return;
    }
    const Step *step = &search->lockstep->step;
    vec_push(&sighting->trail, *move);
    print_tx(&search->subject->addresses, step->tx, &sighting->message);
    text_add(&sighting->message, remark);
    if (step->outcome->fault != FAULT_NONE) {
        text_add(&sighting->message, ": ");
        story_fault(step->outcome, &sighting->message);
    }
}

static void judge_outcome(Search *search, BuiltIn property, const Move *move) {
    if (search->properties->items[property].allowed) {
        return;
    }
    search->sightings[property].checks++;
    if (outcome_violates(property, search->lockstep->step.outcome, !move_is_call(move))) {
        sight_step(search, &search->sightings[property], move, " fails");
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
        sight_step(search, &search->expectation, move, " does not end as expected");
    }
}

void inspect_step(Search *search, const Move *move, const State *target) {
    uint64_t *counts = search->tally.transactions;
    counts[move_is_call(move) ? COUNT_USER : COUNT_RELAYED]++;
    counts[COUNT_REVERTED] += move->status == STATUS_REVERT;
    counts[COUNT_STUCK] += move->status == STATUS_STUCK;
    judge_outcome(search, BUILT_IN_ASSERTION, move);
    if (move_is_call(move)) {
        judge_call(search, move);
    } else {
        judge_outcome(search, BUILT_IN_RELAY_REVERTS, move);
    }
    if (search->timed) {
        evaluator_set_height(search->evaluator,
                             state_moment(&search->space, search->prepared.state).height);
        judge_properties(search, search->prepared.source, move, target);
    }
}
