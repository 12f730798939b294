/* Prepares a campaign: its starting point, functions and senders. */
#include "checker/fuzz/contracts/setting.h"

#include "checker/input/functions.h"
#include "checker/properties/exemptions.h"

static int by_number(const void *a, const void *b) {
    return word_compare(*(const Word *)a, *(const Word *)b, false);
}

void words_make_set(Words *words) {
    if (words->count == 0) {
        return;
    }
    qsort(words->items, words->count, sizeof(Word), by_number);
    size_t kept = 1;
    for (size_t i = 1; i < words->count; i++) {
        if (!word_equal(words->items[i], words->items[kept - 1])) {
            words->items[kept++] = words->items[i];
        }
    }
    words->count = kept;
}

/* A bare contract's made-up workload is dropped. A scenario's calls lead to the starting point. */
static void prepare_base(Setting *setting, const Case *subject) {
    Case *base = &setting->base;
    *base = *subject;
    base->kind = CASE_SCENARIO;
    base->expect = (Expectation){0};
    base->other_schedule = NULL;
    size_t count = subject->kind == CASE_BARE ? 0 : subject->actions.count;
    Action *actions = arena_allocate(&setting->arena, count + 1, sizeof *actions);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        Action action = subject->actions.items[i];
        if (action.kind == ACTION_BLOCK) {
            Call *calls =
                arena_copy(&setting->arena, action.calls.items, action.calls.count, sizeof *calls);
            for (size_t k = 0; k < action.calls.count; k++) {
                calls[k].expected = NULL;
            }
            action.calls.items = calls;
        }
        if (action.kind == ACTION_BLOCK || action.kind == ACTION_SETTLE ||
            action.kind == ACTION_WAIT) {
            actions[kept++] = action;
        }
    }
    if (kept && actions[kept - 1].kind != ACTION_SETTLE) {
        actions[kept++] = (Action){.kind = ACTION_SETTLE};
    }
    base->actions.items = actions;
    base->actions.count = kept;
}

bool setting_init(Setting *setting, const Case *subject, Freedom freedom, SenderRules rules,
                  Diagnostic *error) {
    const Contract *contract = subject->contract;
    *setting = (Setting){.freedom = freedom, .reads_height = contract->reads_block_number};
    prepare_base(setting, subject);
    setting->properties = properties_compile(&setting->arena, subject, error);
    if (!setting->properties) {
        return false;
    }
    for (size_t i = 0; i < setting->properties->count; i++) {
        setting->reads_height |= setting->properties->items[i].reads_height;
    }
    for (size_t i = 0; i < contract->functions.count; i++) {
        const Function *function = contract->functions.items[i];
        if (function->kind != FUNCTION_GETTER && !function_refusal(function, subject->reading) &&
            !function_is_excluded(setting->properties, function)) {
            vec_push(&setting->functions, function);
        }
    }
    constants_collect(&setting->constants, setting->properties);
    senders_init(&setting->senders, &setting->base, setting->properties, rules,
                 &setting->constants.addresses);
    if (subject->kind == CASE_BARE &&
        !sender_may_send(&setting->senders, subject->deployment.from)) {
        setting->base.deployment.from = setting->senders.known.items[0];
    }
    setting->draws_deployments =
        subject->kind == CASE_BARE && contract->constructor &&
        (contract->constructor->parameters.count || contract->constructor->payable);
    setting->targets = targets_for(setting->properties);
    return true;
}

void setting_free(Setting *setting) {
    vec_free(&setting->functions);
    senders_free(&setting->senders);
    vec_free(&setting->targets.sites);
    vec_free(&setting->constants.numbers);
    vec_free(&setting->constants.addresses);
    vec_free(&setting->constants.fixed_bytes);
    vec_free(&setting->constants.texts);
    vec_free(&setting->constants.decoded);
    arena_free(&setting->arena);
}
