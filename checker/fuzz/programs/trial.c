/* Runs a sketch in lockstep. */
#include "checker/fuzz/programs/trial.h"

#include <string.h>

#include "checker/chain/schedule.h"
#include "lang/compile.h"

static void play(Chain *chain, const Case *subject, const Scheduler *scheduler) {
    for (size_t i = 0; i < subject->actions.count; i++) {
        const Action *action = &subject->actions.items[i];
        if (action->kind == ACTION_BLOCK) {
            chain_block(chain, action->calls.items, action->calls.count, scheduler);
        } else {
            chain_settle(chain, scheduler);
        }
    }
    chain_settle(chain, scheduler);
    chain_finish(chain);
}

static void keep_text(Text *kept, const Text *text) {
    text_clear(kept);
    text_append(kept, text->items, text->count);
}

void trial_run(Trial *trial, const Sketch *sketch, Depth depth, const Scheduler *scheduler,
               Tally *tally) {
    arena_reset(&trial->arena);
    trial->violated = 0;
    trial->refused =
        !sketch_realise(sketch, &trial->arena, &trial->source, &trial->subject, &trial->error);
    if (trial->refused) {
        return;
    }
    Scheduler own = schedule_following(&trial->subject.schedule);
    ChainOptions options = {.depth = depth,
                            .checks_derivations = trial->checks_derivations,
                            .tally = tally,
                            .budget = sketch->budget,
                            .passes_spent =
                                trial->most_passes ? MAX_PASSES - trial->most_passes : 0};
    Chain *chain = chain_create(&trial->subject, &options);
    play(chain, &trial->subject, scheduler ? scheduler : &own);
    trial->status = chain->status;
    trial->transactions = chain->transactions;
    keep_text(&trial->reason, &chain->reason);
    for (size_t i = 0; i < chain->lockstep->violations.count; i++) {
        const Violation *violation = &chain->lockstep->violations.items[i];
        trial->violated |= only_theorem(violation->theorem);
        keep_text(&trial->messages[violation->theorem], &violation->message);
    }
    chain_destroy(chain);
}

static bool is_for_users(const Contract *contract, const char *name) {
    for (size_t i = 0; i < contract->functions.count; i++) {
        if (strcmp(contract->functions.items[i]->name, name) == 0) {
            return !contract->functions.items[i]->not_for_users;
        }
    }
    return false;
}

/* The compiler keeps only so many warnings, and then the absence of one says nothing. */
static bool warns_of_one_sender(const Contract *contract, unsigned line) {
    size_t count = 0;
    for (size_t i = 0; i < contract->warnings.count; i++) {
        const Diagnostic *warning = &contract->warnings.items[i];
        count += warning->line == line && strstr(warning->message, "msg.sender");
    }
    return count == 1 || (count == 0 && contract->warnings.count == MOST_WARNINGS);
}

/* Of a program that the compiler has accepted. NULL if it has objected as it must. */
static const char *oversight(const Contract *contract, Objection objection, unsigned line) {
    switch (objection) {
    case OBJECTION_WITHHELD:
        return is_for_users(contract, "wrong") || !is_for_users(contract, "right")
                   ? "users may send 'right' and not 'wrong', and the compiler says otherwise"
                   : NULL;
    case OBJECTION_WARNING:
        return warns_of_one_sender(contract, line)
                   ? NULL
                   : "relayed code reads msg.sender once here, and the warnings say otherwise";
    case OBJECTION_ERROR:
        break;
    }
    return "this breaks a scope rule, and is accepted";
}

bool trial_refuses_forbidden(Trial *trial, const Sketch *sketch) {
    arena_reset(&trial->arena);
    sketch->forbidden->removed = false;
    bool accepted =
        sketch_realise(sketch, &trial->arena, &trial->source, &trial->subject, &trial->error);
    sketch->forbidden->removed = true;
    const Source *source =
        source_from_text(&trial->arena, "random.xtl", trial->source.items, trial->source.count);
    unsigned line = source_locate(source, sketch->forbidden->at).line;
    const char *missed =
        accepted ? oversight(trial->subject.contract, sketch->objection, line) : NULL;
    if (missed) {
        diagnose(&trial->error, source, sketch->forbidden->at, "%s", missed);
    }
    trial->violated = 0;
    trial->refused = accepted ? missed != NULL
                              : sketch->objection != OBJECTION_ERROR || trial->error.line != line;
    return !trial->refused;
}

void trial_free(Trial *trial) {
    for (size_t i = 0; i < THEOREM_COUNT; i++) {
        text_free(&trial->messages[i]);
    }
    text_free(&trial->reason);
    text_free(&trial->source);
    arena_free(&trial->arena);
}
