#include "checker/run/expect.h"

#include "checker/run/story.h"
#include "checker/state/items.h"
#include "checker/state/print.h"

enum { MOST_LISTED = 50 };

static void unmet(const Chain *chain, Text *message, Position at, CaseResult *result) {
    if (result->findings.count < MOST_LISTED) {
        case_result_fail(result, EXPECTATION, text_string(message),
                         case_result_place(result, chain->subject->source, at),
                         chain->transactions);
    }
    result->verdict = verdict_worse(result->verdict, VERDICT_FAIL);
    text_clear(message);
}

void expect_of_call(const Chain *chain, const Transaction *transaction, CaseResult *result) {
    const CallExpectation *expected = transaction->call ? transaction->call->expected : NULL;
    const Outcome *outcome = transaction->step->outcome;
    Status status = fault_status(outcome->fault);
    if (!expected || status == STATUS_LIMIT ||
        (status == expected->status &&
         (!expected->has_returns ||
          packed_equal(expected->returns, packer_view(&outcome->returned))))) {
        return;
    }
    const AddressBook *book = &chain->subject->addresses;
    Text message = {0};
    print_call(book, transaction->step->tx, &message);
    if (status == expected->status) {
        Locals results = transaction->call->function->results;
        text_add(&message, " returns ");
        print_values(book, results, packer_view(&outcome->returned), &message);
        text_add(&message, ", expected ");
        print_values(book, results, expected->returns, &message);
    } else {
        text_format(&message, " ends with %s, expected %s", status_name(status),
                    status_name(expected->status));
        if (status != STATUS_OK) {
            text_format(&message, " (line %u: ",
                        source_locate(chain->subject->contract->source, outcome->at).line);
            story_reason(book, outcome, &message);
            text_add(&message, ")");
        }
    }
    unmet(chain, &message, transaction->call->at, result);
    text_free(&message);
}

void expect_at_end(const Chain *chain, const Tally *tally, CaseResult *result) {
    const Case *subject = chain->subject;
    Text message = {0};
    for (size_t i = 0; i < subject->expect.state.count; i++) {
        const StateItem *item = &subject->expect.state.items[i];
        if (!state_item_holds(&chain->lockstep->view, &subject->addresses, item, &message)) {
            unmet(chain, &message, item->at, result);
        }
    }
    for (CountKind kind = 0; kind < COUNT_KINDS; kind++) {
        const ExpectedCount *expected = &subject->expect.transactions[kind];
        if (expected->listed && expected->count != tally->transactions[kind]) {
            text_format(&message, "the count of %s transactions is %llu, expected %llu",
                        count_name(kind), (unsigned long long)tally->transactions[kind],
                        (unsigned long long)expected->count);
            unmet(chain, &message, expected->at, result);
        }
    }
    text_free(&message);
}
