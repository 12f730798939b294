#include "checker/run/play.h"

#include <string.h>

#include "checker/chain/schedule.h"
#include "checker/system/clock.h"
#include "lang/base/limits.h"
#include "lang/base/utf8.h"

typedef struct {
    double seconds;
    uint64_t user_transactions;
} Stopwatch;

static Stopwatch stopwatch_now(const Chain *chain) {
    return (Stopwatch){clock_seconds(), chain->options.tally->transactions[COUNT_USER]};
}

static void report_stopwatch(Stopwatch start, Stopwatch end, FILE *log) {
    if (log) {
        fprintf(log, "stopwatch: %llu user transactions in %.6f s\n",
                (unsigned long long)(end.user_transactions - start.user_transactions),
                end.seconds - start.seconds);
    }
}

static void write_log(const char *line, FILE *log) {
    if (log) {
        Text safe = {0};
        utf8_append_printable(&safe, line, strlen(line));
        fprintf(log, "%s\n", text_string(&safe));
        text_free(&safe);
    }
}

/* A bare contract's blocks are alike, so a slow one gets fewer of them. */
static bool has_had_enough(const Chain *chain) {
    return chain->subject->kind == CASE_BARE && chain->effort > MAX_RELAY_EFFORT / 8;
}

void play_case(Chain *chain, const Schedule *schedule, FILE *log) {
    const Case *subject = chain->subject;
    Scheduler scheduler = schedule_following(schedule);
    Stopwatch started = stopwatch_now(chain);
    for (size_t i = 0;
         i < subject->actions.count && chain->status == CHAIN_RUNNING && !has_had_enough(chain);
         i++) {
        const Action *action = &subject->actions.items[i];
        switch (action->kind) {
        case ACTION_BLOCK:
            chain_block(chain, action->calls.items, action->calls.count, &scheduler);
            break;
        case ACTION_SETTLE:
            chain_settle(chain, &scheduler);
            break;
        case ACTION_STOPWATCH_RESTART:
            started = stopwatch_now(chain);
            break;
        case ACTION_STOPWATCH_REPORT:
            report_stopwatch(started, stopwatch_now(chain), log);
            break;
        case ACTION_LOG:
            write_log(action->log, log);
            break;
        }
    }
    chain_settle(chain, &scheduler);
    chain_finish(chain);
}
