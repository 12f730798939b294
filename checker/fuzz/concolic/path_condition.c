#include "checker/fuzz/concolic/path_condition.h"

#include "lang/base/limits.h"
#include "lang/store/storage.h"

enum {
    FREE_MOVES = 24,
    MOST_INPUTS_IN_A_CALL = 96,
    MOST_TERMS = 100000,
    MOST_DECISIONS = 4000,
    MOST_HASHES = 32,
    RELAY_BLOCKS = 4, /* a gap gets no shorter than this, so that relays still arrive within it */
};

/* The variables of one scope and owner. Only their own leaves mean anything. */
typedef struct {
    Scope scope;
    Word owner;
    SmtTerm *leaves;
} Owner;

typedef struct {
    uint64_t cause;
    Sent sent; /* `tx` is NULL once it has run */
    const SmtTerm *arguments;
    SmtTerm lateness;
} InFlight;

typedef struct {
    PathCondition path;
    const Recording *recording;
    const StateView *start;
    bool deploys;
    const Layout *layout;
    SmtSubstitution values; /* of the inputs */
    VEC(Owner) owners;
    VEC(InFlight) in_flight;
    size_t first_free; /* of the moves */
    SmtTerm
        latenesses[FREE_MOVES]; /* of those from there on: how many blocks later than in the run */

    /* Of the step. */
    const RecordedStep *step;
    SmtTerm lateness;
    size_t inputs_left;
} Follower;

/* A variable that is too large is left incomplete. If that matters, the evaluation parts from the
 * run, and is given up there. */
static void load_variable(Follower *follower, const Variable *variable, Owner *owner) {
    const StateView *view = follower->start;
    Smt *smt = follower->path.smt;
    Stored stored = {view_store(view, variable, owner->owner),
                     storage_variable(view->pool, variable, &owner->owner), variable->type};
    Packer packer = {0};
    if (storage_pack(stored, &packer)) {
        Packed packed = packer_view(&packer);
        layout_unpack(smt, &follower->layout->roots.items[variable->index], &packed, owner->leaves);
    }
    follower->path.size += packer.count;
    vec_free(&packer);
}

/* NULL if the step cannot see that scope. */
static SmtTerm *leaves_of(Follower *follower, Scope scope) {
    const RecordedStep *step = follower->step;
    if (scope_is_keyed(scope) ? !scope_equal(scope, step->tx->function->scope)
                              : scope.kind == SCOPE_ENGINE && step->component == GLOBAL) {
        return NULL;
    }
    Owner wanted = {scope,
                    scope_is_keyed(scope)
                        ? tx_who(step->tx)
                        : word_of(scope.kind == SCOPE_ENGINE ? step->component : 0),
                    NULL};
    for (size_t i = 0; i < follower->owners.count; i++) {
        const Owner *owner = &follower->owners.items[i];
        if (scope_equal(owner->scope, scope) && word_equal(owner->owner, wanted.owner)) {
            return owner->leaves;
        }
    }
    const Contract *contract = follower->start->contract;
    wanted.leaves = layout_initial_state(follower->path.smt, follower->layout, contract);
    for (size_t i = 0; !follower->deploys && i < contract->variables.count; i++) {
        if (scope_equal(contract->variables.items[i]->scope, scope)) {
            load_variable(follower, contract->variables.items[i], &wanted);
        }
    }
    vec_push(&follower->owners, wanted);
    return wanted.leaves;
}

static const SmtTerm *gather_state(Follower *follower) {
    const Contract *contract = follower->start->contract;
    SmtTerm *state = layout_zeros(follower->path.smt, follower->layout);
    for (size_t i = 0; i < contract->variables.count; i++) {
        const LayoutPart *root = &follower->layout->roots.items[i];
        const SmtTerm *leaves = leaves_of(follower, contract->variables.items[i]->scope);
        for (unsigned leaf = root->leaf; leaves && leaf < root->end; leaf++) {
            state[leaf] = leaves[leaf];
        }
    }
    return state;
}

static SmtTerm value_in_run(void *self, SmtTerm term) {
    Follower *follower = self;
    return smt_substitute(follower->path.smt, &follower->values, term);
}

static void note_write(Follower *follower, const SymbolicWrite *write) {
    PathCondition *path = &follower->path;
    PathWrite noted = {write->new_value, follower->layout->leaves.items[write->leaf].type,
                       .decisions = path->decisions.count};
    bool is_number = type_is_integer(noted.type) ||
                     (noted.type->kind == TYPE_FIXED_BYTES && noted.type->bits == 256);
    if (is_number && !write->bulk && !smt_is_constant(noted.term) &&
        symbolic_word(noted.type, value_in_run(follower, noted.term), &noted.value)) {
        vec_push(&path->writes, noted);
    }
}

static void scatter_state(Follower *follower, const SymbolicOutcome *outcome) {
    for (size_t i = 0; i < outcome->writes.count; i++) {
        unsigned leaf = outcome->writes.items[i].leaf;
        unsigned root = follower->layout->leaves.items[leaf].root;
        Scope scope = follower->start->contract->variables.items[root]->scope;
        leaves_of(follower, scope)[leaf] = outcome->state[leaf];
        note_write(follower, &outcome->writes.items[i]);
    }
}

static SmtTerm add_input(Follower *follower, SmtTerm variable, SmtTerm value) {
    vec_push(&follower->path.inputs, (PathInput){variable, value});
    smt_bind(&follower->values, variable, value);
    return variable;
}

static SmtTerm make_input(void *self, const Type *type, SmtTerm value) {
    Follower *follower = self;
    if (follower->inputs_left == 0) {
        return value;
    }
    follower->inputs_left--;
    return add_input(follower, symbolic_variable(follower->path.smt, "input", type), value);
}

static SmtTerm blocks(Smt *smt, uint64_t count) {
    return symbolic_constant(smt, type_uint(64), word_of(count));
}

static void free_moves(Follower *follower, const Sequence *sequence, bool with_gaps) {
    Smt *smt = follower->path.smt;
    size_t count = sequence->moves.count;
    follower->first_free = count > FREE_MOVES ? count - FREE_MOVES : 0;
    SmtTerm lateness = smt_int(smt, 0);
    for (size_t i = follower->first_free; i < count; i++) {
        PathMove move = {.number = (uint32_t)i};
        uint64_t gap = sequence->moves.items[i].gap;
        if (with_gaps && gap <= MAX_WAIT) {
            move.gap = smt_ranged_variable(smt, "gap", SMT_INT,
                                           blocks(smt, gap < RELAY_BLOCKS ? gap : RELAY_BLOCKS),
                                           blocks(smt, MAX_WAIT));
            add_input(follower, move.gap, blocks(smt, gap));
            lateness = smt_subtract(smt, smt_add(smt, lateness, move.gap), blocks(smt, gap));
        }
        follower->latenesses[i - follower->first_free] = lateness;
        vec_push(&follower->path.moves, move);
    }
    vec_push(&follower->path.moves, (PathMove){.number = DEPLOYMENT});
}

/* The step's, or NULL if it is no call that has inputs. */
static PathMove *free_move(const Follower *follower) {
    const PathCondition *path = &follower->path;
    uint32_t number = follower->step->move;
    if (number == NO_MOVE || number < follower->first_free) {
        return NULL;
    }
    return &path->moves.items[number == DEPLOYMENT ? path->moves.count - 1
                                                   : number - follower->first_free];
}

/* Its arguments, or NULL if they are too large. */
static const SmtTerm *begin_step(Follower *follower) {
    const RecordedStep *step = follower->step;
    for (size_t i = 0; step->relayed && i < follower->in_flight.count; i++) {
        InFlight *relay = &follower->in_flight.items[i];
        if (relay->cause == step->cause && relay->sent.tx == step->tx &&
            relay->sent.to == step->component) {
            relay->sent.tx = NULL;
            follower->lateness = relay->lateness;
            return relay->arguments;
        }
    }
    Smt *smt = follower->path.smt;
    const Layout *layout = layout_of_locals(smt, step->tx->function->parameters);
    SmtTerm *leaves = layout_zeros(smt, layout);
    Packed packed = tx_arguments(step->tx);
    PathMove *move = free_move(follower);
    follower->inputs_left = move ? MOST_INPUTS_IN_A_CALL : 0;
    follower->lateness = move && move->number != DEPLOYMENT
                             ? follower->latenesses[move->number - follower->first_free]
                             : smt_int(smt, 0);
    for (size_t i = 0; i < layout->roots.count; i++) {
        if (!layout_unpack_as(smt, &layout->roots.items[i], &packed, leaves, make_input,
                              follower)) {
            return NULL;
        }
    }
    if (move) {
        move->layout = layout;
        move->arguments = leaves;
    }
    return leaves;
}

static void add_decision(Follower *follower, Decision decision) {
    decision.relayed = follower->step->relayed;
    if (!smt_is_constant(decision.holds) && follower->path.decisions.count < MOST_DECISIONS) {
        vec_push(&follower->path.decisions, decision);
    }
}

static void note_decision(void *self, SmtTerm holds, unsigned branch, bool taken, Position at) {
    DecisionKind kind = branch == NO_BRANCH ? DECIDES_FAULT : DECIDES_BRANCH;
    PathCondition *path = &((Follower *)self)->path;
    if (kind == DECIDES_BRANCH && smt_is_constant(holds)) {
        path->before_constant[branch] = path->decisions.count;
    }
    add_decision(self, (Decision){kind, holds, branch, taken, .at = at});
}

static void note_hash(void *self, SmtTerm digits, HashFunction function, SmtTerm hash) {
    PathCondition *path = &((Follower *)self)->path;
    if (path->hashes.count < MOST_HASHES) {
        vec_push(&path->hashes, (PathHash){digits, hash, function});
    }
}

static SmtTerm value_sent(Follower *follower) {
    const Tx *tx = follower->step->tx;
    Smt *smt = follower->path.smt;
    SmtTerm value = symbolic_constant(smt, type_uint(256), tx_value(tx));
    PathMove *move = free_move(follower);
    if (move && tx->function->payable) {
        value = move->value =
            add_input(follower, symbolic_variable(smt, "value", type_uint(256)), value);
    }
    return value;
}

/* A relay to the engines is in the label once for each. False if the relays are not the run's. */
static bool send_relays(Follower *follower, const SymbolicOutcome *outcome) {
    const RecordedStep *step = follower->step;
    size_t next = step->first_sent;
    for (size_t i = 0; i < outcome->relays.count; i++) {
        const SymbolicRelay *relay = &outcome->relays.items[i];
        const Relay *written = &relay->statement->relay;
        size_t end = next + (written->kind == RELAY_TO_ENGINES ? follower->start->engines : 1);
        for (; next < end; next++) {
            if (next == step->end_sent ||
                follower->recording->sent.items[next].tx->function != written->call.function) {
                return false;
            }
            vec_push(&follower->in_flight,
                     (InFlight){step->number, follower->recording->sent.items[next],
                                relay->arguments, follower->lateness});
        }
        if (relay->target) {
            SmtTerm same =
                smt_equal(follower->path.smt, relay->target, value_in_run(follower, relay->target));
            add_decision(follower, (Decision){.kind = DECIDES_VALUE, .holds = same});
        }
    }
    return next == step->end_sent;
}

static bool follow_step(Follower *follower) {
    Smt *smt = follower->path.smt;
    const RecordedStep *step = follower->step;
    SymbolicPath path = {follower, value_in_run, note_decision, note_hash};
    SymbolicCall call = {.function = step->tx->function, .layout = follower->layout, .path = &path};
    call.arguments = begin_step(follower);
    if (!call.arguments) {
        return false;
    }
    call.value = value_sent(follower);
    call.state = gather_state(follower);
    call.sender = symbolic_constant(smt, type_address(), tx_sender(step->tx));
    call.scope = symbolic_constant(smt, type_uint(256), tx_who(step->tx));
    call.height = smt_add(smt, follower->lateness, blocks(smt, step->height));
    call.shard_order = smt_int(smt, __builtin_ctz(follower->start->engines));
    SymbolicOutcome outcome = symbolic_evaluate(smt, &call);
    if (!smt_is_true(outcome.commits)) {
        return outcome.faults.count == 1 && outcome.faults.items->fault == step->fault;
    }
    scatter_state(follower, &outcome);
    return step->fault == FAULT_NONE && send_relays(follower, &outcome);
}

PathCondition path_condition_of(const Recording *recording, const StateView *start,
                                const Setting *setting, const Sequence *sequence) {
    Smt *smt = smt_create();
    Follower follower = {.path.smt = smt,
                         .recording = recording,
                         .start = start,
                         .deploys = setting->draws_deployments,
                         .layout = layout_of_state(smt, start->contract)};
    follower.path.before_constant =
        arena_allocate(smt_arena(smt), start->contract->branches.count, sizeof(size_t));
    free_moves(&follower, sequence, setting->reads_height);
    bool going = true;
    for (size_t i = 0; going && i < recording->steps.count; i++) {
        follower.step = &recording->steps.items[i];
        going = follow_step(&follower) && smt_size(smt) < MOST_TERMS;
    }
    follower.path.size += smt_size(smt);
    smt_substitution_free(&follower.values);
    vec_free(&follower.owners);
    vec_free(&follower.in_flight);
    return follower.path;
}

void path_condition_free(PathCondition *path) {
    smt_destroy(path->smt);
    vec_free(&path->inputs);
    vec_free(&path->moves);
    vec_free(&path->decisions);
    vec_free(&path->writes);
    vec_free(&path->hashes);
}

static void assign_arguments(Smt *smt, SmtSubstitution *values, const PathMove *move, Arena *arena,
                             Call *call) {
    SmtTerm *leaves = layout_zeros(smt, move->layout);
    for (size_t i = 0; i < move->layout->leaves.count; i++) {
        leaves[i] = smt_substitute(smt, values, move->arguments[i]);
    }
    Packer packer = {0};
    bool whole = true;
    for (size_t i = 0; whole && i < move->layout->roots.count; i++) {
        whole = layout_pack(smt, &move->layout->roots.items[i], leaves, &packer);
    }
    if (whole) {
        call->arguments = (Packed){arena_copy(arena, packer.items, packer.count, 1), packer.count};
    }
    vec_free(&packer);
}

void path_assign(const PathCondition *path, const SmtTerm *values, Arena *arena,
                 Sequence *sequence) {
    SmtSubstitution substitution = {0};
    for (size_t i = 0; i < path->inputs.count; i++) {
        const PathInput *input = &path->inputs.items[i];
        smt_bind(&substitution, input->variable, values[i] ? values[i] : input->value);
    }
    for (size_t i = 0; i < path->moves.count; i++) {
        const PathMove *from = &path->moves.items[i];
        Move *move = sequence_move(sequence, from->number);
        if (from->gap) {
            move->gap = mpz_get_ui(smt_substitute(path->smt, &substitution, from->gap)->number);
        }
        Word value;
        if (from->value &&
            symbolic_word(type_uint(256), smt_substitute(path->smt, &substitution, from->value),
                          &value)) {
            call_set_value(arena, &move->call, value);
        }
        if (from->arguments) {
            assign_arguments(path->smt, &substitution, from, arena, &move->call);
        }
    }
    smt_substitution_free(&substitution);
}
