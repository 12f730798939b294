/* Prepares a campaign: its starting point, functions and senders. */
#include "checker/fuzz/contracts/setting.h"

#include "checker/input/functions.h"

enum { FEWEST_SENDERS = 4, MOST_NAMED_SENDERS = 16, MOST_CONSTANT_SENDERS = 16 };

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

static void add_sender(Setting *setting, Word address) {
    for (size_t i = 0; i < setting->senders.count; i++) {
        if (word_equal(setting->senders.items[i], address)) {
            return;
        }
    }
    vec_push(&setting->senders, address);
}

static void choose_senders(Setting *setting) {
    const Case *base = &setting->base;
    if (!word_is_zero(base->deployment.from)) {
        add_sender(setting, base->deployment.from);
    }
    for (size_t i = 0; i < base->addresses.count && i < MOST_NAMED_SENDERS; i++) {
        add_sender(setting, base->addresses.items[i].address);
    }
    for (uint64_t number = 1; setting->senders.count < FEWEST_SENDERS; number++) {
        add_sender(setting, word_of(number));
    }
    setting->usual_senders = setting->senders.count;
    add_sender(setting, word_of(0));
    const Words *constants = &setting->constants.addresses;
    for (size_t i = 0; i < constants->count && i < MOST_CONSTANT_SENDERS; i++) {
        add_sender(setting, constants->items[i]);
    }
}

bool setting_init(Setting *setting, const Case *subject, Freedom freedom, Diagnostic *error) {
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
        if (function->kind != FUNCTION_GETTER && !function_refusal(function, subject->reading)) {
            vec_push(&setting->functions, function);
        }
    }
    constants_collect(&setting->constants, setting->properties);
    choose_senders(setting);
    return true;
}

void setting_free(Setting *setting) {
    vec_free(&setting->functions);
    vec_free(&setting->senders);
    vec_free(&setting->constants.numbers);
    vec_free(&setting->constants.addresses);
    vec_free(&setting->constants.fixed_bytes);
    vec_free(&setting->constants.texts);
    arena_free(&setting->arena);
}
