/* The users' transactions. */
#include "checker/fuzz/programs/generate/generator.h"

enum { WILD_PERCENT = 15, MOST_VALUE = 3 };

static Request draw_request(Generator *generator, const Workload *workload, const Routine *callee) {
    Request request = {.entry = callee ? callee->entry : NULL,
                       .sender = below(generator, workload->addresses)};
    if (callee &&
        (callee->payable || (!callee->internal && sometimes(generator, FEATURE_PAYABLE, 8)))) {
        request.value = below(generator, MOST_VALUE + 1);
    }
    if (callee && callee->scope.kind == SCOPE_ADDRESS &&
        sometimes(generator, FEATURE_BUILTINS, 25)) {
        request.away = 1 + below(generator, workload->addresses);
    }
    for (size_t i = 0; i < MOST_PARAMETERS; i++) {
        request.seeds[i] = below(generator, chance(generator, 60) ? PLAIN_SEEDS : UINT32_MAX);
    }
    return request;
}

/* It favours functions that no code reaches, and then those that write. */
static const Routine *draw_callee(Generator *generator) {
    const Routine *callee = NULL;
    unsigned total = 0;
    for (size_t i = 0; i < generator->routine_count; i++) {
        const Routine *routine = &generator->routines[i];
        if (users_may_call(generator, routine)) {
            unsigned weight = routine->used ? 4 : 10;
            weight = routine->power == POWER_WRITE ? weight : 1;
            weight *= routine->cost.relays > 0 && has(generator, FEATURE_SIMULTANEOUS) ? 3 : 1;
            total += weight;
            callee = below(generator, total) < weight ? routine : callee;
        }
    }
    return callee;
}

static Gap draw_gap(Generator *generator) {
    if (!chance(generator, 35)) {
        return GAP_NONE;
    }
    return chance(generator, 8) ? GAP_SETTLE : GAP_BLOCK;
}

void draw_workload(Generator *generator, const Routine *constructor, Sketch *sketch) {
    Workload *workload = &sketch->workload;
    workload->engines = generator->engines;
    workload->addresses = generator->engines + below(generator, 3);
    workload->wild_percent = has(generator, FEATURE_EXTREMES) ? WILD_PERCENT : 0;
    workload->deployment = draw_request(generator, workload, constructor);
    sketch->budget = constructor ? constructor->cost.relays : 0;

    size_t count = 2 + generator->size + below(generator, 4 + 2 * generator->size);
    Request *requests = arena_allocate(generator->arena, count, sizeof *requests);
    const Routine *callee = draw_callee(generator);
    for (size_t i = 0; i < count; i++) {
        /* Labels are united only if neighbouring engines send in one block. */
        bool joins =
            i > 0 && callee->cost.relays > 0 && sometimes(generator, FEATURE_SIMULTANEOUS, 70);
        if (joins) {
            requests[i] = draw_request(generator, workload, callee);
            requests[i].sender = requests[i - 1].sender + 1;
        } else if (i > 0 && sometimes(generator, FEATURE_EQUAL_RELAYS, 30)) {
            requests[i] = requests[i - 1];
            requests[i].sender += chance(generator, 50);
        } else {
            callee = i > 0 ? draw_callee(generator) : callee;
            requests[i] = draw_request(generator, workload, callee);
        }
        requests[i].gap = joins ? GAP_NONE : draw_gap(generator);
        sketch->budget += 1 + callee->cost.relays;
    }
    workload->requests.items = requests;
    workload->requests.count = count;
}
