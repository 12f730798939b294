#include "checker/fuzz/contracts/digests.h"

static bool holds_digests(const Type *type) {
    return (type->kind == TYPE_FIXED_BYTES || type->kind == TYPE_UINT) && type->bits == 256;
}

/* Appends a move's arguments that are wide enough. */
static void list_holders_of(const Sequence *sequence, size_t move, Knobs *out) {
    size_t kept = out->count;
    knobs_of_arguments(sequence, move, out);
    for (size_t i = kept; i < out->count; i++) {
        if (out->items[i].kind == KNOB_WORD && holds_digests(out->items[i].type)) {
            out->items[kept++] = out->items[i];
        }
    }
    out->count = kept;
}

static void list_holders(const Sequence *sequence, Knobs *out) {
    out->count = 0;
    for (size_t place = 0; place < sequence_call_count(sequence); place++) {
        list_holders_of(sequence, sequence_call_number(sequence, place), out);
    }
}

static const Knob *holder_of(const Knobs *holders, Word value) {
    for (size_t i = 0; i < holders->count; i++) {
        if (word_equal(holders->items[i].value, value)) {
            return &holders->items[i];
        }
    }
    return NULL;
}

static bool is_among(const Digests *digests, Word value) {
    for (size_t i = 0; i < digests->count; i++) {
        if (word_equal(digests->items[i].value, value)) {
            return true;
        }
    }
    return false;
}

/* A call's last is the likeliest to be compared, since the others may only lead to it. */
static const Digest *choose_digest(Maker *maker, const Digests *computed, const Knobs *holders) {
    const Digest *chosen = NULL;
    uint64_t total = 0;
    for (size_t i = 0; i < computed->count; i++) {
        const Digest *digest = &computed->items[i];
        uint64_t weight = i + 1 == computed->count || digest[1].root != digest->root ? 8 : 1;
        if (!holder_of(holders, digest->value) && maker_below(maker, total += weight) < weight) {
            chosen = digest;
        }
    }
    return chosen;
}

/* Likeliest is a bytes32 that the same sender passed earlier, to another function. */
static uint64_t promise(const Sequence *sequence, const Knob *holder, const Digest *digest) {
    const Call *passes = &sequence_move(sequence, holder->move)->call;
    bool earlier =
        holder->move == DEPLOYMENT || (digest->root != DEPLOYMENT && holder->move < digest->root);
    uint64_t weight =
        (uint64_t)(holder->type->kind == TYPE_FIXED_BYTES ? 16 : 1) * (earlier ? 8 : 1);
    if (digest->root < sequence->moves.count) {
        const Call *hashes = &sequence->moves.items[digest->root].call;
        weight *= (uint64_t)(word_equal(passes->from, hashes->from) ? 4 : 1) *
                  (passes->function != hashes->function ? 8 : 1);
    }
    return weight;
}

/* One that passes another digest keeps it. */
static bool pass_in(Maker *maker, const Digests *computed, const Digest *digest,
                    Sequence *sequence) {
    const Knob *chosen = NULL;
    uint64_t total = 0;
    for (size_t i = 0; i < maker->knobs.count; i++) {
        const Knob *holder = &maker->knobs.items[i];
        uint64_t weight = is_among(computed, holder->value) ? 0 : promise(sequence, holder, digest);
        chosen = maker_below(maker, total += weight) < weight ? holder : chosen;
    }
    if (chosen) {
        knob_set(maker->arena, sequence, chosen, digest->value);
    }
    return chosen != NULL;
}

/* Any function but the one that hashed, if it has a bytes32 parameter. */
static const Function *choose_committer(Maker *maker, const Function *hashes) {
    const Function *chosen = NULL;
    size_t found = 0;
    for (size_t i = 0; i < maker->setting->functions.count; i++) {
        const Function *function = maker->setting->functions.items[i];
        for (size_t k = 0;
             function != hashes && !function->read_only && k < function->parameters.count; k++) {
            const Type *type = function->parameters.items[k]->shape.type;
            if (type->kind == TYPE_FIXED_BYTES && holds_digests(type) &&
                maker_below(maker, ++found) == 0) {
                chosen = function;
            }
        }
    }
    return chosen;
}

/* Anywhere before the call that hashed, since it may have to meet a deadline. The holders are then
 * only the new call's. */
static void insert_commit(Maker *maker, Sequence *sequence, uint32_t root) {
    Call hashes = sequence->moves.items[root].call;
    const Function *function = choose_committer(maker, hashes.function);
    if (!function || sequence->moves.count == MAX_MOVES) {
        return;
    }
    maker->sequence = sequence;
    Move move = make_move_of(maker, function);
    move.gap = 0;
    if (function->scope.kind != SCOPE_KEY && hashes.function->scope.kind != SCOPE_KEY &&
        maker_percent(maker, 80)) {
        move.call.from = hashes.from;
    }
    size_t place = maker_percent(maker, 40) ? root : maker_below(maker, root + 1);
    Move *next = &sequence->moves.items[place];
    next->gap = next->gap == 0 && maker_percent(maker, 50) ? GAP_SETTLE : next->gap;
    sequence_insert(sequence, place, move);
    maker->knobs.count = 0;
    list_holders_of(sequence, place, &maker->knobs);
}

bool digests_pass_one(Maker *maker, const Digests *computed, Sequence *sequence) {
    list_holders(sequence, &maker->knobs);
    const Digest *digest = choose_digest(maker, computed, &maker->knobs);
    if (!digest) {
        return false;
    }
    size_t moves = sequence->moves.count;
    if (digest->root < moves && maker_percent(maker, 35)) {
        insert_commit(maker, sequence, digest->root);
    }
    return pass_in(maker, computed, digest, sequence) || sequence->moves.count > moves;
}

bool digests_update(Arena *arena, const Digests *before, const Digests *after, Sequence *sequence) {
    Knobs holders = {0};
    const Knob *stale = NULL;
    for (size_t i = 0; !stale && i < before->count && i < after->count; i++) {
        if (is_among(after, before->items[i].value) || is_among(before, after->items[i].value)) {
            continue;
        }
        if (holders.count == 0) {
            list_holders(sequence, &holders);
        }
        stale = holder_of(&holders, before->items[i].value);
        if (stale) {
            knob_set_everywhere(arena, sequence, stale, after->items[i].value);
        }
    }
    bool updated = stale != NULL;
    vec_free(&holders);
    return updated;
}
