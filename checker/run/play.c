#include "checker/run/play.h"

#include "checker/chain/schedule.h"
#include "checker/system/clock.h"
#include "checker/system/workers.h"
#include "lang/base/limits.h"

typedef struct {
    double seconds;
    uint64_t user_transactions;
} Stopwatch;

static Stopwatch stopwatch_now(const Chain *chain) {
    return (Stopwatch){clock_seconds(), chain->options.tally->transactions[COUNT_USER]};
}

static void report_stopwatch(Stopwatch start, Stopwatch end, ScriptLog *log) {
    if (log) {
        Text line = {0};
        text_format(&line, "stopwatch: %llu user transactions in %.6f s",
                    (unsigned long long)(end.user_transactions - start.user_transactions),
                    end.seconds - start.seconds);
        log(text_string(&line));
        text_free(&line);
    }
}

/* A bare contract's blocks are alike, so a slow one gets fewer of them. */
static bool has_had_enough(const Chain *chain) {
    return chain->subject->kind == CASE_BARE &&
           (chain->effort > MAX_RELAY_EFFORT / 8 ||
            MAX_FULL_EFFORT - chain->lockstep->full_credit > MAX_FULL_EFFORT / 8);
}

typedef struct {
    Chain *chains[2];
    const Scheduler *scheduler;
    const Action *action; /* a block, a wait or a settling */
} Move;

static void move_one(void *self, size_t item, unsigned worker) {
    (void)worker;
    const Move *move = self;
    const Action *action = move->action;
    if (action->kind == ACTION_BLOCK) {
        chain_block(move->chains[item], action->calls.items, action->calls.count, move->scheduler);
    } else if (action->kind == ACTION_WAIT) {
        chain_wait(move->chains[item], action->blocks, move->scheduler);
    } else {
        chain_settle(move->chains[item], move->scheduler);
    }
}

static void move_all(Move move, const Action *action) {
    move.action = action;
    if (move.chains[1]) {
        workers_run(2, 2, move_one, &move);
    } else {
        move_one(&move, 0, 0);
    }
}

void play_case(Chain *chain, const Schedule *schedule, ScriptLog *log) {
    play_in_tandem(chain, NULL, schedule, log);
}

void play_in_tandem(Chain *chain, Chain *second, const Schedule *schedule, ScriptLog *log) {
    const Case *subject = chain->subject;
    Scheduler scheduler = schedule_following(schedule);
    Move move = {.chains = {chain, second}, .scheduler = &scheduler};
    Stopwatch started = stopwatch_now(chain);
    for (size_t i = 0;
         i < subject->actions.count && chain->status == CHAIN_RUNNING && !has_had_enough(chain);
         i++) {
        const Action *action = &subject->actions.items[i];
        switch (action->kind) {
        case ACTION_BLOCK:
        case ACTION_SETTLE:
        case ACTION_WAIT:
            move_all(move, action);
            break;
        case ACTION_STOPWATCH_RESTART:
            started = stopwatch_now(chain);
            break;
        case ACTION_STOPWATCH_REPORT:
            report_stopwatch(started, stopwatch_now(chain), log);
            break;
        case ACTION_LOG:
            if (log) {
                log(action->log);
            }
            break;
        }
    }
    move_all(move, &(Action){.kind = ACTION_SETTLE});
    chain_finish(chain);
}
