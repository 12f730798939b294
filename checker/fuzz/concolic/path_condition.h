/* What a recorded run required of its sequence's last moves, through the state and through relays.
 * The *inputs* are the numbers in their arguments and values, those of a drawn deployment, and the
 * waits before them. Senders, lengths of arguments and the schedule stay as they were. */
#ifndef CHECKER_FUZZ_CONCOLIC_PATH_CONDITION_H
#define CHECKER_FUZZ_CONCOLIC_PATH_CONDITION_H

#include "checker/fuzz/concolic/recording.h"
#include "checker/fuzz/contracts/setting.h"
#include "checker/symbolic/symbolic.h"

/* Inputs are in order of making, so also in that of their variables' ids. */
typedef struct {
    SmtTerm variable, value;
} PathInput;

/* A move that has inputs. */
typedef struct {
    uint32_t number;
    SmtTerm gap;              /* or NULL */
    SmtTerm value;            /* likewise */
    const Layout *layout;     /* of its parameters */
    const SmtTerm *arguments; /* NULL if it was not followed */
} PathMove;

typedef enum {
    DECIDES_BRANCH,
    DECIDES_FAULT,
    DECIDES_VALUE, /* that the rest of the path takes as given, such as a relay's target */
} DecisionKind;

/* Something that held in the run, and that other inputs could change. */
typedef struct {
    DecisionKind kind;
    SmtTerm holds;
    unsigned branch; /* for DECIDES_BRANCH */
    bool taken;      /* the branch's condition was true, or there was a fault */
    Position at;
    bool relayed;
} Decision;

/* A number that the run wrote to the state, and that other inputs could change. */
typedef struct {
    SmtTerm term;
    const Type *type;
    Word value;
    size_t decisions; /* how many had been made when its transaction committed */
} PathWrite;

typedef struct {
    SmtTerm digits, hash;
    HashFunction function;
} PathHash;

/* Something that should hold, together with the path's first decisions. */
typedef struct {
    SmtTerm holds;
    size_t decisions;
} PathGoal;

typedef struct {
    Smt *smt;
    VEC(PathInput) inputs;
    VEC(PathMove) moves;
    VEC(Decision) decisions; /* in the order of the run, as far as it could be followed */
    VEC(PathWrite) writes;
    VEC(PathHash) hashes;
    /* By branch: how many of those came before it last had a constant condition. */
    size_t *before_constant;
    size_t size; /* terms made and bytes of state read */
} PathCondition;

/* `start` is the state before the first recorded step. If the setting draws deployments, that step
 * begins one, and the view's stores are not read. */
PathCondition path_condition_of(const Recording *recording, const StateView *start,
                                const Setting *setting, const Sequence *sequence);
void path_condition_free(PathCondition *path);

/* Gives the path's sequence a value for each input, or where that is NULL the one that it had. The
 * arena owns the new arguments. */
void path_assign(const PathCondition *path, const SmtTerm *values, Arena *arena,
                 Sequence *sequence);

#endif
