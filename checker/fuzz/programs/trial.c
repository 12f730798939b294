/* Runs a sketch in lockstep. */
#include "checker/fuzz/programs/trial.h"

#include "checker/chain/schedule.h"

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

bool trial_refuses_forbidden(Trial *trial, const Sketch *sketch) {
    arena_reset(&trial->arena);
    sketch->forbidden->removed = false;
    bool accepted =
        sketch_realise(sketch, &trial->arena, &trial->source, &trial->subject, &trial->error);
    sketch->forbidden->removed = true;
    const Source *source =
        source_from_text(&trial->arena, "random.xtl", trial->source.items, trial->source.count);
    if (accepted) {
        diagnose(&trial->error, source, sketch->forbidden->at,
                 "this breaks a scope rule, and is accepted");
    }
    trial->violated = 0;
    trial->refused =
        accepted || trial->error.line != source_locate(source, sketch->forbidden->at).line;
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
