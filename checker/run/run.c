#include "checker/run/run.h"

#include "checker/run/coverage.h"
#include "checker/run/ending.h"
#include "checker/run/expect.h"
#include "checker/run/play.h"
#include "checker/state/json.h"

typedef struct {
    const RunOptions *options;
    CaseResult *result;
} Run;

static bool on_transaction(void *self, const Chain *chain, const Transaction *transaction) {
    const Run *run = self;
    const Listener *listener = &run->options->listener;
    if (chain->status == CHAIN_RUNNING) {
        expect_of_call(chain, transaction, run->result);
    }
    return !listener->transaction || listener->transaction(listener->self, chain, transaction);
}

static void judge_settled(const Chain *chain, const Tally *tally, CaseResult *result) {
    const Case *subject = chain->subject;
    expect_at_end(chain, tally, result);
    if (chain->transactions == 0 && subject->expect.state.count == 0) {
        case_result_inconclusive(result, subject->kind == CASE_BARE
                                             ? "it has no function that a user may call"
                                             : "it runs no transaction and expects no state");
    }
}

void run_case(const Case *subject, const RunOptions *options, CaseResult *result) {
    Run run = {options, result};
    Tally tally = {0};
    Coverage coverage = coverage_for(subject->contract);
    Observer observer = coverage_observer(&coverage);
    result->reading = subject->reading;
    result->depth = case_depth(subject, options->depth);
    Chain *chain = chain_create(subject, &(ChainOptions){.depth = result->depth,
                                                         .tally = &tally,
                                                         .observer = &observer,
                                                         .listener = {&run, on_transaction},
                                                         .stop = options->stop});
    play_case(chain, &subject->schedule, options->log);
    judge_ending(chain, result);
    if (chain->status == CHAIN_RUNNING) {
        judge_settled(chain, &tally, result);
    } else if (chain->status == CHAIN_UNSETTLED && subject->kind != CASE_BARE) {
        case_result_fail(result, "relays-settle", text_string(&chain->reason),
                         case_result_place(result, subject->contract->source, chain->at),
                         chain->transactions);
    }
    if (options->state) {
        *options->state = state_to_json(&chain->lockstep->view, &subject->addresses);
    }
    tally_add(&result->tally, &tally);
    result->contract = coverage_json(&coverage);
    chain_destroy(chain);
    coverage_free(&coverage);
}
