/* Keeps sequences, and chooses among them. */
#include "checker/fuzz/contracts/guide.h"

#include <string.h>

#include "checker/fuzz/contracts/state_addresses.h"

enum {
    MOST_SEEN = 64,
    USUAL_GAP = 8,       /* the rest of a longer one is mostly free */
    FAMILIARITY = 24,    /* runs or picks that halve a feature's weight */
    ORDINARY_WORK = 500, /* a sequence that costs more loses weight in proportion */
};

/* The latest, since a sequence is mostly continued from its end. */
static Words values_seen(const Signals *signals, uint32_t moves) {
    Words seen = signals_values(signals, moves > 8 ? moves - 8 : 0, moves);
    if (seen.count > MOST_SEEN) {
        for (size_t i = 0; i < MOST_SEEN; i++) {
            seen.items[i] = seen.items[i * (seen.count - 1) / (MOST_SEEN - 1)];
        }
        seen.count = MOST_SEEN;
    }
    return seen;
}

static void *place(char **next, const void *items, size_t size) {
    void *placed = *next;
    if (size) {
        memcpy(placed, items, size);
    }
    *next += size;
    return placed;
}

static size_t input_bytes(const Call *call) {
    return call->arguments.size + (call->value ? sizeof(Word) : 0);
}

Kept *kept_create(const Sequence *sequence, const Rig *rig, const Claim *claims, size_t count) {
    uint32_t moves = 0;
    for (size_t i = 0; i < count; i++) {
        moves = score_moves(claims[i].score) > moves ? score_moves(claims[i].score) : moves;
    }
    Words seen = values_seen(&rig->signals, moves);
    Words addresses = rig->ready
                          ? addresses_in_state(&rig->chain->lockstep->view,
                                               rig->setting->draws_deployments ? NULL : &rig->start,
                                               &rig->setting->senders)
                          : (Words){0};
    size_t size = sizeof(Kept) + moves * sizeof(Move) +
                  (seen.count + addresses.count) * sizeof(Word) + count * sizeof(Claim) +
                  input_bytes(&sequence->deployment.call);
    for (size_t i = 0; i < moves; i++) {
        size += input_bytes(&sequence->moves.items[i].call);
    }
    Kept *kept = allocate(1, size);
    char *next = (char *)(kept + 1);
    kept->sequence = *sequence;
    kept->sequence.moves.items = place(&next, sequence->moves.items, moves * sizeof(Move));
    kept->sequence.moves.count = kept->sequence.moves.capacity = moves;
    kept->seen.items = place(&next, seen.items, seen.count * sizeof(Word));
    kept->seen.count = seen.count;
    kept->addresses.items = place(&next, addresses.items, addresses.count * sizeof(Word));
    kept->addresses.count = addresses.count;
    for (size_t i = 0; i < sequence_call_count(&kept->sequence); i++) {
        Call *call =
            &sequence_move(&kept->sequence, sequence_call_number(&kept->sequence, i))->call;
        call->value = call->value ? place(&next, call->value, sizeof(Word)) : NULL;
    }
    kept->refused = !rig->ready;
    kept->claims.items = place(&next, claims, count * sizeof(Claim));
    kept->claims.count = count;
    uint64_t work = 0;
    for (size_t i = 0; i < sequence_call_count(&kept->sequence); i++) {
        Move *move = sequence_move(&kept->sequence, sequence_call_number(&kept->sequence, i));
        move->call.arguments.bytes =
            place(&next, move->call.arguments.bytes, move->call.arguments.size);
        work += i < moves ? rig->move_work[i] + (move->gap < USUAL_GAP ? move->gap : USUAL_GAP) : 0;
    }
    kept->work_per_move = work / (moves ? moves : 1);
    vec_free(&seen);
    vec_free(&addresses);
    return kept;
}

Guide guide_for(const Setting *setting) {
    size_t slots = FIRST_TARGET + target_count(&setting->targets);
    Guide guide = {.scores = allocate(slots, sizeof(uint32_t)),
                   .champions = allocate(slots, sizeof(Champion))};
    for (size_t slot = 0; slot < slots; slot++) {
        guide.scores[slot] = UNSEEN;
    }
    return guide;
}

static void release(Kept *kept) {
    if (--kept->holders == 0) {
        free(kept);
    }
}

void guide_free(Guide *guide) {
    for (size_t i = 0; i < guide->filled.count; i++) {
        release(guide->champions[guide->filled.items[i]].kept);
    }
    for (size_t i = 0; i < COUNT_OF(guide->wheels); i++) {
        vec_free(&guide->wheels[i].slots);
        vec_free(&guide->wheels[i].sums);
    }
    vec_free(&guide->filled);
    free(guide->scores);
    free(guide->champions);
}

void guide_admit(Guide *guide, Kept *kept) {
    kept->holders = 1;
    for (size_t i = 0; i < kept->claims.count; i++) {
        Claim claim = kept->claims.items[i];
        Champion *champion = &guide->champions[claim.slot];
        uint32_t *score = &guide->scores[claim.slot];
        if (claim.score >= *score) {
            continue;
        }
        if (champion->kept) {
            release(champion->kept);
        } else {
            vec_push(&guide->filled, claim.slot);
        }
        if (claim.score >> SCORE_MOVE_BITS < *score >> SCORE_MOVE_BITS) {
            champion->picks /= 2;
        }
        champion->kept = kept;
        kept->holders++;
        *score = claim.score;
    }
    release(kept);
}

void guide_withdraw(Guide *guide, size_t target) {
    uint32_t slot = (uint32_t)(FIRST_TARGET + target);
    release(guide->champions[slot].kept);
    guide->champions[slot] = (Champion){0};
    guide->scores[slot] = UNSEEN;
    size_t kept = 0;
    for (size_t i = 0; i < guide->filled.count; i++) {
        if (guide->filled.items[i] != slot) {
            guide->filled.items[kept++] = guide->filled.items[i];
        }
    }
    guide->filled.count = kept;
}

static uint64_t weight_of(const Guide *guide, uint32_t slot) {
    const Champion *champion = &guide->champions[slot];
    uint64_t worn =
        champion->picks +
        (region_of(slot) == REGION_GOALS ? guide->champions[slot ^ 1].hits : champion->hits);
    uint64_t work = champion->kept->work_per_move * score_moves(guide->scores[slot]);
    return 1 + ((uint64_t)1 << 40) / (FAMILIARITY + worn) / (1 + work / ORDINARY_WORK);
}

void guide_weigh(Guide *guide) {
    uint64_t sums[COUNT_OF(guide->wheels)] = {0};
    for (size_t i = 0; i < COUNT_OF(guide->wheels); i++) {
        guide->wheels[i].slots.count = guide->wheels[i].sums.count = 0;
    }
    for (size_t i = 0; i < guide->filled.count; i++) {
        uint32_t slot = guide->filled.items[i];
        Region region = region_of(slot) == REGION_TARGETS ? REGION_EDGES : region_of(slot);
        sums[region] += weight_of(guide, slot);
        vec_push(&guide->wheels[region].slots, slot);
        vec_push(&guide->wheels[region].sums, sums[region]);
    }
}

bool guide_pick(const Guide *guide, Random *random, uint32_t *slot) {
    uint64_t choice = random_below(random, 100);
    Region region = choice < 45 ? REGION_EDGES : choice < 70 ? REGION_GOALS : REGION_STATES;
    region = guide->wheels[region].sums.count ? region : REGION_EDGES;
    const uint64_t *sums = guide->wheels[region].sums.items;
    size_t count = guide->wheels[region].sums.count;
    if (count == 0) {
        return false;
    }
    uint64_t point = random_below(random, sums[count - 1]);
    size_t low = 0;
    for (size_t high = count - 1; low < high;) {
        size_t middle = (low + high) / 2;
        if (sums[middle] > point) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    *slot = guide->wheels[region].slots.items[low];
    return true;
}
