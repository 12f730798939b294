#include "checker/run/ending.h"

#include "checker/properties/exemptions.h"
#include "checker/state/print.h"

static void add_violation(const Chain *chain, const Violation *violation, CaseResult *result) {
    const Step *step = &chain->lockstep->step;
    Text message = {0};
    text_format(&message, "%s\n", text_string(&violation->message));
    if (chain->transactions) {
        text_format(&message, "at transaction #%llu, in block %llu, ",
                    (unsigned long long)chain->transactions, (unsigned long long)chain->height);
        print_component(step->component, &message);
        text_add(&message, ": ");
        print_tx(&chain->subject->addresses, step->tx, &message);
    } else {
        text_add(&message, chain->height ? "before the first transaction" : "at deployment");
    }
    Position at = violation->placed ? violation->at : step->tx ? step->tx->function->at : 0;
    case_result_fail(result, theorem_name(violation->theorem), text_string(&message),
                     case_result_place(result, chain->subject->contract->source, at),
                     chain->transactions);
    text_free(&message);
}

static void add_limit(const Chain *chain, CaseResult *result) {
    const Source *source = chain->subject->contract->source;
    case_result_inconclusive(result, arena_format(&result->arena, "%s (line %u of %s)",
                                                  text_string(&chain->reason),
                                                  source_locate(source, chain->at).line,
                                                  chain->subject->contract->name));
}

void judge_ending(const Chain *chain, CaseResult *result) {
    Diagnostic error;
    switch (chain->status) {
    case CHAIN_VIOLATED:
        for (size_t i = 0; i < chain->lockstep->violations.count; i++) {
            add_violation(chain, &chain->lockstep->violations.items[i], result);
        }
        break;
    case CHAIN_UNDEPLOYED:
        /* A bare contract's arguments were our choice, so the input is not to blame. */
        if (chain->subject->kind == CASE_BARE && chain->subject->deployment.arguments.size) {
            add_limit(chain, result);
        } else {
            diagnose(&error, chain->subject->contract->source, chain->at, "%s",
                     text_string(&chain->reason));
            case_result_error(result, &error);
        }
        break;
    case CHAIN_LIMIT:
        add_limit(chain, result);
        break;
    case CHAIN_INTERRUPTED:
        case_result_inconclusive(result, "interrupted");
        break;
    case CHAIN_RUNNING:
    case CHAIN_UNSETTLED:
    case CHAIN_STOPPED:
        break;
    }
}

bool deployment_fails_assertion(const Chain *chain, const Properties *properties) {
    return chain->status == CHAIN_UNDEPLOYED &&
           chain->lockstep->step.outcome->fault == FAULT_ASSERT &&
           !fault_is_allowed(properties, BUILT_IN_ASSERTION, chain->lockstep->step.tx->function,
                             chain->at);
}
