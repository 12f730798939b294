#include "checker/fuzz/contracts/senders.h"

#include "checker/fuzz/contracts/sequence.h"
#include "checker/properties/exemptions.h"
#include "lang/base/limits.h"
#include "lang/check/walk.h"

enum { FEWEST_SENDERS = 4, MOST_NAMED_SENDERS = 16, MOST_CONSTANT_SENDERS = 16 };

enum { READS_SENDER = 1, READS_SCOPE = 2, READS_BOTH = READS_SENDER | READS_SCOPE };

typedef struct {
    unsigned caller, callee;
} CallEdge;

typedef struct {
    unsigned function;
    uint8_t *reads; /* by Function.index */
    VEC(CallEdge) calls;
} Reads;

static void pass_over(void *self, const Stmt *statement) {
    (void)self;
    (void)statement;
}

static void note_read(void *self, const Expr *expression) {
    Reads *found = self;
    if (expression->kind == EXPR_CALL) {
        vec_push(&found->calls, (CallEdge){found->function, expression->call.function->index});
    } else if (expression->kind == EXPR_BUILTIN) {
        found->reads[found->function] |= expression->builtin == BUILTIN_SENDER  ? READS_SENDER
                                         : expression->builtin == BUILTIN_SCOPE ? READS_SCOPE
                                                                                : 0;
    }
}

/* What each function reads, itself or in the functions that it calls. The caller frees it. */
static uint8_t *find_reads(const Contract *contract) {
    Reads found = {.reads = allocate(contract->functions.count, 1)};
    for (; found.function < contract->functions.count; found.function++) {
        walk_tree(&(Visitor){&found, pass_over, note_read},
                  contract->functions.items[found.function]->body);
    }
    /* No call is deeper than the limit. */
    bool grew = true;
    for (int depth = 0; grew && depth < MAX_CALL_DEPTH; depth++) {
        grew = false;
        for (size_t i = 0; i < found.calls.count; i++) {
            CallEdge call = found.calls.items[i];
            grew |= (found.reads[call.callee] & ~found.reads[call.caller]) != 0;
            found.reads[call.caller] |= found.reads[call.callee];
        }
    }
    vec_free(&found.calls);
    return found.reads;
}

void senders_add(Senders *senders, Word address) {
    for (size_t i = 0; i < senders->known.count; i++) {
        if (word_equal(senders->known.items[i], address)) {
            return;
        }
    }
    vec_push(&senders->known, address);
}

static void add_usual(Senders *senders, Word address) {
    if (!word_is_zero(address) && sender_may_send(senders, address)) {
        senders_add(senders, address);
    }
}

void senders_init(Senders *senders, const Case *base, const Properties *properties,
                  SenderRules rules, const Words *constants) {
    const Contract *contract = base->contract;
    *senders = (Senders){rules, properties,
                         .runs_elsewhere = allocate(contract->functions.count, sizeof(bool))};
    add_usual(senders, base->deployment.from);
    for (size_t i = 0; i < base->addresses.count && i < MOST_NAMED_SENDERS; i++) {
        add_usual(senders, base->addresses.items[i].address);
    }
    for (uint64_t number = 1; senders->known.count < FEWEST_SENDERS; number++) {
        add_usual(senders, word_of(number));
    }
    senders->usual = senders->known.count;
    senders_add(senders, word_of(0));
    for (size_t i = 0; i < constants->count && i < MOST_CONSTANT_SENDERS; i++) {
        senders_add(senders, constants->items[i]);
    }
    uint8_t *reads = find_reads(contract);
    senders->sees_sender = allocate(contract->functions.count, sizeof(bool));
    for (size_t i = 0; i < contract->functions.count; i++) {
        senders->sees_sender[i] =
            reads[i] || contract->functions.items[i]->scope.kind == SCOPE_ADDRESS;
        senders->runs_elsewhere[i] =
            contract->functions.items[i]->scope.kind == SCOPE_ADDRESS &&
            (rules.callers == CALLERS_ANY ||
             (rules.callers == CALLERS_AS_WRITTEN && reads[i] == READS_BOTH));
    }
    free(reads);
}

void senders_free(Senders *senders) {
    vec_free(&senders->known);
    free(senders->runs_elsewhere);
    free(senders->sees_sender);
}

static bool is_excluded(const Senders *senders, Word address) {
    return senders->properties->excluded_senders.count &&
           sender_is_excluded(senders->properties, address);
}

bool sender_may_send(const Senders *senders, Word address) {
    return (senders->rules.zero_sends || !word_is_zero(address)) && !is_excluded(senders, address);
}

/* A @uintN function has a key in place of a sender. */
static bool has_sender(const Move *move) {
    return move->call.function->scope.kind != SCOPE_KEY;
}

bool move_is_stand_in(const Senders *senders, const Move *move) {
    return word_is_zero(move->call.from) && !senders->rules.zero_sends && has_sender(move) &&
           !is_excluded(senders, move->call.from);
}

void senders_conform(const Senders *senders, const bool *stand_ins, Sequence *sequence) {
    for (size_t place = 0; place < sequence_call_count(sequence); place++) {
        Move *move = sequence_move(sequence, sequence_call_number(sequence, place));
        unsigned function = move->call.function->index;
        if (!sender_may_send(senders, move->call.from) && has_sender(move) &&
            !(stand_ins && stand_ins[function] && move_is_stand_in(senders, move))) {
            move->call.from = senders->known.items[0];
        }
        move->elsewhere = move->elsewhere && senders->runs_elsewhere[function] &&
                          !word_equal(move->scope, move->call.from);
    }
}

bool sequence_has_stand_in(const Senders *senders, const bool *allowed, const Sequence *sequence) {
    for (size_t i = 0; i < sequence->moves.count; i++) {
        const Move *move = &sequence->moves.items[i];
        if (move_is_stand_in(senders, move) && !(allowed && allowed[move->call.function->index])) {
            return true;
        }
    }
    return false;
}
