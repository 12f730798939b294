/* A scheduler that turns a sequence's fates and wishes into a schedule that the freedom allows. */
#ifndef CHECKER_FUZZ_CONTRACTS_ORDERING_H
#define CHECKER_FUZZ_CONTRACTS_ORDERING_H

#include "checker/chain/schedule.h"
#include "checker/fuzz/contracts/sequence.h"

/* Where a transaction comes from. */
typedef struct {
    uint32_t root; /* the move, or DEPLOYMENT */
    uint32_t children;
    uint64_t seed;
} Lineage;

typedef struct {
    int64_t priority;
    uint32_t place;
} Ranked;

/* What the run so far has made of its freedom. */
typedef struct {
    bool turned, reordered, overtook, held, early;
    bool had_choice; /* some block's relays could have run in another order */
} Liberties;

enum { LIBERTY_RANKS = 32 };

/* The lower, the more protocols allow the run. */
static inline unsigned liberties_rank(Liberties taken) {
    return 16U * taken.early + 8U * taken.held + 4U * taken.overtook + 2U * taken.reordered +
           taken.turned;
}

/* A relay of the running block whose fate is to run in it. */
typedef struct {
    EarlyRun run; /* no sooner than its `after` */
    uint64_t priority;
} Hastened;

/* A zeroed Ordering is ready for ordering_begin(). */
typedef struct {
    Freedom freedom;
    const Sequence *sequence;
    uint64_t first_number, last_call_height;
    Lineage opening;
    VEC(Lineage) lineages; /* of the run's transactions, in order */
    Liberties liberties;
    uint64_t blocks; /* that have really run, and were not waited out */
    VEC(BlockSchedule) made;
    Arena arena; /* owns what `made` points to */
    VEC(Ranked) ranked;
    VEC(Arrangement) arranged;
    VEC(int64_t) floors;         /* by sender */
    LIST(const EarlyRun) wished; /* what is left of the running block's */
    VEC(Hastened) hastened;
    VEC(EarlyRun) early; /* those that the running block has made */
} Ordering;

void ordering_begin(Ordering *ordering, const Chain *chain, const Sequence *sequence,
                    Freedom freedom);
void ordering_free(Ordering *ordering);
Scheduler ordering_scheduler(Ordering *ordering);

/* One of these for each transaction, as it runs. The second gives the relay's root. */
void ordering_note_call(Ordering *ordering, uint32_t move);
uint32_t ordering_note_relay(Ordering *ordering, const Pending *relay);

static inline Schedule ordering_schedule(const Ordering *ordering) {
    return (Schedule){ordering->made.items, ordering->made.count};
}

#endif
