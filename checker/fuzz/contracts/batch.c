/* Chooses each next case, and keeps those that show something new. */
#include "checker/fuzz/contracts/batch.h"

#include "checker/fuzz/concolic/concolic.h"
#include "checker/fuzz/contracts/digests.h"
#include "checker/fuzz/contracts/runaway.h"
#include "checker/system/clock.h"

enum { MOST_SOLVED_IN_A_ROW = 6 };

static uint32_t best_score(const Worker *worker, uint32_t slot) {
    const Note *note = &worker->notes[slot];
    return note->batch == worker->stamp ? note->score : worker->round->guide->scores[slot];
}

bool worker_knows(const Worker *worker, uint32_t slot) {
    return best_score(worker, slot) != UNSEEN;
}

static int by_slot(const void *a, const void *b) {
    return ((const Claim *)a)->slot < ((const Claim *)b)->slot ? -1 : 1;
}

static bool has_long_move(const Sequence *sequence) {
    for (size_t place = 0; place < sequence_call_count(sequence); place++) {
        if (move_is_long(sequence_move(sequence, sequence_call_number(sequence, place)))) {
            return true;
        }
    }
    return false;
}

static void review(Worker *worker, const Sequence *sequence) {
    const Signals *signals = &worker->rig->signals;
    uint32_t news = 0;
    worker->better.count = 0;
    for (size_t i = 0; i < signals->claims.count; i++) {
        Claim claim = signals->claims.items[i];
        Note *note = &worker->notes[claim.slot];
        uint32_t best = best_score(worker, claim.slot);
        note->hits++;
        if (claim.score >= best) {
            continue;
        }
        Region region = region_of(claim.slot);
        bool nearer = region == REGION_GOALS && !worker_knows(worker, claim.slot ^ 1) &&
                      claim.score >> SCORE_MOVE_BITS < best >> SCORE_MOVE_BITS;
        if ((best == UNSEEN && region != REGION_STATES) || nearer) {
            news = score_moves(claim.score) > news ? score_moves(claim.score) : news;
        }
        note->batch = worker->stamp;
        note->score = claim.score;
        vec_push(&worker->better, claim);
    }
    if (worker->better.count) {
        /* Claims come in the order of cells, which differs between threads. */
        qsort(worker->better.items, worker->better.count, sizeof(Claim), by_slot);
        Kept *kept = kept_create(sequence, worker->rig, worker->better.items, worker->better.count);
        vec_push(&worker->batch->finds, kept);
        if (news && !has_long_move(sequence)) {
            worker->lead = kept;
            worker->lead_moves = news;
        }
    }
}

bool worker_may_go_on(Worker *worker) {
    const Round *round = worker->round;
    if (*round->stop || (round->deadline > 0 && clock_seconds() > round->deadline)) {
        worker->batch->finished = false;
        worker->cases_left = 0;
    }
    return worker->cases_left > 0;
}

static bool run_case_of(Worker *worker, Sequence *sequence) {
    const Round *round = worker->round;
    Rig *rig = worker->rig;
    if (!worker_may_go_on(worker)) {
        return false;
    }
    /* Even a spent batch ends with a case that has the closing comparison. */
    bool spent = worker->batch->work > round->batch_work;
    if (spent && !rig_start_is_large(rig)) {
        worker->cases_left = 0;
        return false;
    }
    worker->cases_left = spent ? 0 : worker->cases_left - 1;
    uint64_t before = rig->totals.work;
    rig->patient = !round->setting->properties->items[BUILT_IN_RELAYS_SETTLE].allowed &&
                   !worker_knows(worker, FIRST_TARGET + BUILT_IN_RELAYS_SETTLE);
    rig_run(rig, sequence, worker->cases_left == 0 || !rig_start_is_large(rig));
    worker->batch->work += rig->totals.work - before;
    if (rig->limited && worker->batch->limit.count == 0) {
        text_format(&worker->batch->limit, "%s (line %u)", text_string(&rig->chain->reason),
                    source_locate(round->setting->base.contract->source, rig->chain->at).line);
    }
    return true;
}

bool worker_try(Worker *worker, Sequence *sequence) {
    bool ran = run_case_of(worker, sequence);
    if (ran) {
        review(worker, sequence);
    }
    return ran;
}

/* Runs the same blocks under a second order. One of the two is the default, so the other alone
 * stands for the pair. */
static void try_other_order(Worker *worker, const Sequence *sequence) {
    Maker *maker = &worker->maker;
    Sequence *twin = &worker->twin;
    bool reordered = worker->rig->ordering.liberties.reordered;
    sequence_copy(twin, sequence, sequence->moves.count);
    bool reversing = !reordered && maker_percent(maker, 50);
    sequence_set_fates(twin, 0, reversing ? FATE_REVERSE : 0);
    if (!reordered && !reversing) {
        twin->deployment.fate = make_fate(maker, true, false);
        for (size_t i = 0; i < twin->moves.count; i++) {
            twin->moves.items[i].fate = make_fate(maker, true, false);
        }
    }
    rig_keep_settlement(worker->rig);
    if (!run_case_of(worker, twin)) {
        return;
    }
    if (reordered) {
        review(worker, twin);
        signals_begin(&worker->rig->signals);
    }
    rig_compare_settlements(worker->rig);
    review(worker, reordered ? sequence : twin);
}

void worker_start_from(Worker *worker, const Kept *kept, uint32_t moves) {
    sequence_copy(&worker->sequence, &kept->sequence, moves);
    worker->inherited = moves;
    worker->maker.seen.items = kept->seen.items;
    worker->maker.seen.count = kept->seen.count;
    worker->maker.addresses.items = kept->addresses.items;
    worker->maker.addresses.count = kept->addresses.count;
    worker->refused = kept->refused;
}

/* With no moves. Its deployment is the first guess, a kept one, or a change to either. */
static void start_afresh(Worker *worker) {
    Maker *maker = &worker->maker;
    const Guide *guide = worker->round->guide;
    uint32_t slot = 0;
    worker_start_from(worker, &(Kept){.sequence = setting_empty_sequence(maker->setting)}, 0);
    if (!maker->setting->draws_deployments) {
        return;
    }
    if (maker_percent(maker, 70) && guide_pick(guide, &maker->random, &slot) &&
        !guide->champions[slot].kept->refused) {
        worker->sequence.deployment.call = guide->champions[slot].kept->sequence.deployment.call;
    }
    if (maker_percent(maker, 60)) {
        change_deployment(maker, &worker->sequence);
    }
}

/* A dear constructor is mostly not run again: the sequence takes the last one's deployment. */
static void share_deployment(Worker *worker) {
    const Rig *rig = worker->rig;
    Call *call = &worker->sequence.deployment.call;
    if (call->function && rig->ready && !maker_affords_deployment(&worker->maker)) {
        *call = rig->base.deployment;
        call->arguments.bytes =
            arena_copy(&worker->arena, call->arguments.bytes, call->arguments.size, 1);
        call_set_value(&worker->arena, call, call_value(call));
    }
}

static void vary(Worker *worker) {
    Maker *maker = &worker->maker;
    const Guide *guide = worker->round->guide;
    size_t choice = maker_below(maker, 100);
    size_t changes = choice < 30 ? 0 : choice < 65 ? 1 : 2 + maker_below(maker, 1 + choice % 4);
    uint32_t slot = 0;
    const Sequence *donor = changes && guide_pick(guide, &maker->random, &slot)
                                ? &guide->champions[slot].kept->sequence
                                : NULL;
    if (worker->refused) {
        change_deployment(maker, &worker->sequence);
    }
    for (size_t i = 0; i < changes; i++) {
        sequence_mutate(maker, &worker->sequence, donor);
    }
    if (changes == 0 || maker_percent(maker, 60)) {
        append_moves(maker, &worker->sequence,
                     1 + maker_below(maker, maker_percent(maker, 50) ? 4 : 24));
    }
}

/* Fills `sequence`. Returns the goal for whose sake it was left as it was kept, if any. */
static uint32_t choose_sequence(Worker *worker) {
    Maker *maker = &worker->maker;
    const Guide *guide = worker->round->guide;
    uint32_t slot = 0;
    maker_restyle(maker);
    if (worker->lead && maker_percent(maker, 60)) {
        worker_start_from(worker, worker->lead, worker->lead_moves);
    } else if (maker_percent(maker, 88) && guide_pick(guide, &maker->random, &slot)) {
        worker->notes[slot].picks++;
        worker_start_from(worker, guide->champions[slot].kept, score_moves(guide->scores[slot]));
        if (region_of(slot) == REGION_GOALS && !worker_knows(worker, slot ^ 1) &&
            maker_percent(maker, 20)) {
            return slot;
        }
    } else {
        start_afresh(worker);
        if (worker->round->setting->properties->count > BUILT_IN_COUNT &&
            maker_percent(maker, 20)) {
            worker->sequence.turns = (uint32_t)random_next(&maker->random);
        }
        append_moves(maker, &worker->sequence, 1 + maker_below(maker, 48));
        return NO_GOAL;
    }
    vary(worker);
    return NO_GOAL;
}

/* The last run was the worker's sequence's, and still is afterwards. False if no case is left. */
static bool pass_digests(Worker *worker) {
    const Digests *computed = &worker->rig->signals.digests;
    for (unsigned percent = 30; computed->count && maker_percent(&worker->maker, percent) &&
                                digests_pass_one(&worker->maker, computed, &worker->sequence);
         percent = 65) {
        if (!worker_try(worker, &worker->sequence)) {
            return false;
        }
    }
    return true;
}

static void search(Worker *worker) {
    Maker *maker = &worker->maker;
    while (worker->cases_left) {
        rig_refresh(worker->rig);
        const Kept *lead = worker->lead;
        uint32_t goal = choose_sequence(worker);
        if (goal == NO_GOAL) {
            share_deployment(worker);
            runaway_avoid(maker, &worker->sequence);
        }
        if (!worker_try(worker, &worker->sequence) || (goal == NO_GOAL && !pass_digests(worker))) {
            return;
        }
        if (goal != NO_GOAL || maker_percent(maker, worker->lead != lead ? 50 : 7)) {
            for (int solved = 0;
                 solved < MOST_SOLVED_IN_A_ROW &&
                 worker_solve(worker, &worker->sequence, solved ? NO_GOAL : goal);) {
                solved++;
            }
        } else if (rig_may_depend_on_order(worker->rig)) {
            if (maker_percent(maker, worker->round->found_order_dependence ? 30 : 60)) {
                try_other_order(worker, &worker->sequence);
            }
        }
    }
}

static void prepare(Worker *worker, const Round *round, Batch *batch) {
    const Setting *setting = round->setting;
    size_t functions = setting->base.contract->functions.count;
    if (!worker->rig) {
        worker->rig = rig_create(setting, round->stop);
        totals_clear(&worker->rig->totals);
    }
    if (!worker->notes) {
        worker->notes = allocate(FIRST_TARGET + target_count(&setting->targets), sizeof(Note));
        worker->efforts = allocate(functions, sizeof(Effort));
    }
    for (size_t i = 0; i < functions; i++) {
        worker->efforts[i] = round->totals->functions[i].effort;
    }
    rig_reset_deployment(worker->rig);
    rig_refresh(worker->rig);
    arena_reset(&worker->arena);
    worker->round = round;
    worker->batch = batch;
    worker->stamp++;
    worker->lead = NULL;
    worker->maker.setting = setting;
    worker->maker.random = batch->random;
    worker->maker.arena = &worker->arena;
    worker->maker.efforts = worker->rig->efforts = worker->efforts;
    worker->maker.stand_ins = worker->rig->stand_ins = round->stand_ins;
    batch->finished = rig_can_run(worker->rig);
    worker->cases_left = batch->finished ? batch->cases : 0;
}

void batch_run(Worker *worker, const Round *round, Batch *batch) {
    prepare(worker, round, batch);
    if (!batch->replayed) {
        concolic_search(worker);
        search(worker);
        return;
    }
    sequence_copy(&worker->sequence, batch->replayed, batch->replayed->moves.count);
    if (worker_try(worker, &worker->sequence) && rig_may_depend_on_order(worker->rig)) {
        try_other_order(worker, &worker->sequence);
    }
}

void worker_free(Worker *worker) {
    rig_destroy(worker->rig);
    maker_free(&worker->maker);
    arena_free(&worker->arena);
    free(worker->efforts);
    free(worker->notes);
    vec_free(&worker->better);
    vec_free(&worker->sequence.moves);
    vec_free(&worker->twin.moves);
    vec_free(&worker->trial.moves);
    vec_free(&worker->knobs);
}
