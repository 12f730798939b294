/* Makes up calls and sequences, and mutates them. */
#ifndef CHECKER_FUZZ_CONTRACTS_MAKER_H
#define CHECKER_FUZZ_CONTRACTS_MAKER_H

#include "checker/fuzz/contracts/knobs.h"
#include "checker/fuzz/contracts/setting.h"
#include "checker/fuzz/contracts/totals.h"

/* The leanings of one sequence. A bug that needs few senders, few functions or no huge number is
 * found sooner if some sequences keep to that. */
typedef struct {
    size_t senders;
    uint64_t functions; /* a set, by place modulo 64 */
    unsigned wild_percent, same_block_percent, reorder_percent, hold_percent;
} Style;

/* Set the first four members, and zero the rest. */
typedef struct {
    const Setting *setting;
    Random random;
    Arena *arena;          /* owns the arguments */
    const Effort *efforts; /* by Function.index; may be NULL */
    const bool *stand_ins; /* see senders_conform() */
    /* From the run that the sequence comes from. */
    LIST(const Word) seen, addresses;

    Style style;
    const Sequence *sequence; /* the one being changed */
    bool tame, affords_long;
    Packer packer;
    Knobs knobs, others;
} Maker;

void maker_free(Maker *maker);
void maker_restyle(Maker *maker);

static inline size_t maker_below(Maker *maker, size_t bound) {
    return random_below(&maker->random, bound);
}

static inline bool maker_percent(Maker *maker, unsigned percent) {
    return random_percent(&maker->random, percent);
}

Word make_word(Maker *maker, const Type *type);
Word make_number(Maker *maker, const Type *type); /* however dear the function is */
Word make_sender(Maker *maker, const Function *function);
size_t make_length(Maker *maker, size_t longest); /* or, seldom, at the edge of a narrow type */
void draw_inputs(Maker *maker, Call *call);       /* its arguments, and its value */
void maker_mind_cost(Maker *maker, const Function *function); /* sets `tame` and `affords_long` */

/* Whether drawn deployments are cheap, or have so far cost no more than the calls. */
bool maker_affords_deployment(const Maker *maker);

Move make_move_of(Maker *maker, const Function *function);
void append_moves(Maker *maker, Sequence *sequence, size_t count);
uint32_t make_fate(Maker *maker, bool reordering, bool holding);

/* Of a sequence whose deployment is drawn. */
void change_deployment(Maker *maker, Sequence *sequence);

/* One change. The first never adds a move. The donor may be NULL. */
void sequence_mutate_in_place(Maker *maker, Sequence *sequence);
void sequence_mutate(Maker *maker, Sequence *sequence, const Sequence *donor);

#endif
