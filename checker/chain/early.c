#include "checker/chain/early.h"

#include "checker/chain/assembly.h"

size_t early_sent_count(const Chain *chain, Component sender) {
    return chain->assembly->lanes[sender].posted.count;
}

bool early_is_last_chance(const Chain *chain) {
    return chain->assembly->left == 0;
}

static Posted *posted_at(const Chain *chain, EarlyRun run) {
    return &chain->assembly->lanes[run.from].posted.items[run.relay];
}

static bool phase_is_present(const Chain *chain, Component receiver) {
    const Assembly *assembly = chain->assembly;
    return receiver == GLOBAL ? !assembly->derivation.local_phase
                              : lane_left(&assembly->lanes[GLOBAL]) == 0;
}

/* Under `literal`, a relay that has been held back absorbs an equal one. */
static bool was_absorbed(const Chain *chain, const Posted *posted) {
    const Pendings *held = &chain->pending[posted->to];
    for (size_t i = 0; reading_merges(chain->subject->reading) && i < held->count; i++) {
        if (held->items[i].tx == posted->relay.tx) {
            return true;
        }
    }
    return false;
}

const Posted *early_relay(const Chain *chain, EarlyRun run) {
    if (run.from > chain->subject->engines || run.relay >= early_sent_count(chain, run.from)) {
        return NULL;
    }
    const Posted *posted = posted_at(chain, run);
    return posted->ran || !phase_is_present(chain, posted->to) || was_absorbed(chain, posted)
               ? NULL
               : posted;
}

static bool has_one_from(const Pendings *relays, size_t first, Component sender) {
    for (size_t i = first; i < relays->count; i++) {
        if (relays->items[i].sender == sender) {
            return true;
        }
    }
    return false;
}

bool early_overtakes(const Chain *chain, EarlyRun run) {
    const Posted *posted = posted_at(chain, run);
    for (const Posted *before = posted - run.relay; before < posted; before++) {
        if (!before->ran && before->to == posted->to) {
            return true;
        }
    }
    const Lane *receiver = &chain->assembly->lanes[posted->to];
    return has_one_from(&receiver->due, receiver->done, run.from) ||
           has_one_from(&chain->pending[posted->to], 0, run.from);
}

/* Under `literal`, the equal relays of one block are one. */
static void mark_as_run(Chain *chain, Posted *posted) {
    posted->ran = true;
    for (Component c = GLOBAL;
         reading_merges(chain->subject->reading) && c <= chain->subject->engines; c++) {
        Lane *lane = &chain->assembly->lanes[c];
        for (size_t i = 0; i < lane->posted.count; i++) {
            Posted *other = &lane->posted.items[i];
            other->ran |= other->to == posted->to && other->relay.tx == posted->relay.tx;
        }
    }
}

static void leave_mempool(Chain *chain, Component receiver, const Tx *tx) {
    const Txs *mempool = &chain->lockstep->compositional->mempools[receiver]->txs;
    Txs *rest = &chain->assembly->txs;
    rest->count = 0;
    for (size_t i = 0; i < mempool->count; i++) {
        if (mempool->items[i] == tx) {
            tx = NULL;
        } else {
            vec_push(rest, mempool->items[i]);
        }
    }
    lockstep_set_mempool(chain->lockstep, receiver, 0, rest->items, rest->count);
}

/* Every program is what its component has yet to run, but the receiver's starts with the relay. */
static void head_program(Chain *chain, Component receiver, const Tx *tx) {
    Assembly *assembly = chain->assembly;
    components_add(&assembly->busy, receiver);
    for (Component c = components_from(&assembly->busy, GLOBAL); c != NO_COMPONENT;
         c = components_from(&assembly->busy, c + 1)) {
        size_t left = lane_left(&assembly->lanes[c]);
        Program *program = &assembly->programs[c];
        *program = program_slice(program, program_length(program) - left, left);
    }
    Program *program = &assembly->programs[receiver];
    assembly->txs.count = 0;
    vec_push(&assembly->txs, tx);
    for (size_t i = 0; i < program_length(program); i++) {
        vec_push(&assembly->txs, program_at(program, i));
    }
    *program = program_of(&assembly->arena, assembly->txs.items, assembly->txs.count);
    lockstep_load(chain->lockstep, assembly->programs, &assembly->busy);
}

bool early_admit(Chain *chain, EarlyRun run) {
    Posted *posted = posted_at(chain, run);
    chain->departure.early = true;
    chain->departure.overtook |= early_overtakes(chain, run);
    if (!lockstep_compare_mempool(chain->lockstep, posted->to)) {
        return false;
    }
    mark_as_run(chain, posted);
    leave_mempool(chain, posted->to, posted->relay.tx);
    head_program(chain, posted->to, posted->relay.tx);
    return lockstep_begin_block(chain->lockstep);
}
