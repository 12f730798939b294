/* Passes over the transactions, the schedule, the engines and the arguments. */
#include <string.h>

#include "checker/fuzz/programs/shrink/shrinker.h"

Request *edit_requests(Shrinker *shrinker) {
    Workload *workload = &shrinker->sketch->workload;
    Request *copy = arena_copy(shrinker->arena, workload->requests.items, workload->requests.count,
                               sizeof *copy);
    workload->requests.items = copy;
    return copy;
}

static Detour *edit_detours(Shrinker *shrinker) {
    Workload *workload = &shrinker->sketch->workload;
    Detour *copy =
        arena_copy(shrinker->arena, workload->detours.items, workload->detours.count, sizeof *copy);
    workload->detours.items = copy;
    return copy;
}

/* What follows stays in the block that it was in. */
static void remove_request(Shrinker *shrinker, size_t index) {
    Request *requests = edit_requests(shrinker);
    size_t count = --shrinker->sketch->workload.requests.count;
    Gap gap = requests[index].gap;
    memmove(&requests[index], &requests[index + 1], (count - index) * sizeof *requests);
    if (index < count && requests[index].gap < gap) {
        requests[index].gap = gap;
    }
}

void remove_requests(Shrinker *shrinker, const Node *declaration) {
    const Workload *workload = &shrinker->sketch->workload;
    for (size_t i = workload->requests.count; i > 0; i--) {
        if (workload->requests.items[i - 1].entry->declaration == declaration) {
            remove_request(shrinker, i - 1);
        }
    }
}

/* For when an early block has gone. */
static void advance_detours(Shrinker *shrinker) {
    Detour *detours = edit_detours(shrinker);
    for (size_t i = 0; i < shrinker->sketch->workload.detours.count; i++) {
        detours[i].block--;
    }
}

static void try_without_request(Shrinker *shrinker, size_t index) {
    const Workload *workload = &shrinker->sketch->workload;
    remove_request(shrinker, index);
    if (!shrinker_try(shrinker) && workload->detours.count > 0 &&
        workload->detours.items[0].block > 1) {
        remove_request(shrinker, index);
        advance_detours(shrinker);
        shrinker_try(shrinker);
    }
}

static void try_alone(Shrinker *shrinker) {
    Workload *workload = &shrinker->sketch->workload;
    for (size_t i = 0; i < workload->requests.count && workload->requests.count > 1; i++) {
        workload->requests.items += i;
        workload->requests.count = 1;
        workload->detours.count = 0;
        shrinker_try(shrinker);
    }
}

void shrink_requests(Shrinker *shrinker) {
    const Workload *workload = &shrinker->sketch->workload;
    try_alone(shrinker);
    for (size_t i = workload->requests.count; i > 0; i--) {
        try_without_request(shrinker, i - 1);
    }
    for (size_t i = 0; i < workload->requests.count; i++) {
        for (Gap gap = GAP_NONE; gap < workload->requests.items[i].gap; gap++) {
            edit_requests(shrinker)[i].gap = gap;
            shrinker_try(shrinker);
        }
    }
}

static void shrink_schedule(Shrinker *shrinker) {
    Workload *workload = &shrinker->sketch->workload;
    for (size_t run = workload->detours.count; run > 0; run /= 2) {
        for (size_t start = 0; start + run <= workload->detours.count;) {
            Detour *detours = edit_detours(shrinker);
            workload->detours.count -= run;
            memmove(&detours[start], &detours[start + run],
                    (workload->detours.count - start) * sizeof *detours);
            start += shrinker_try(shrinker) ? 0 : run;
        }
    }
}

/* Senders keep their order of first appearance, and become the first addresses. */
static void renumber_senders(Shrinker *shrinker) {
    Workload *workload = &shrinker->sketch->workload;
    const Request *old = workload->requests.items;
    Request *requests = edit_requests(shrinker);
    unsigned next = 0;
    for (size_t i = 0; i < workload->requests.count; i++) {
        size_t first = 0;
        while (old[first].sender % workload->addresses != old[i].sender % workload->addresses) {
            first++;
        }
        requests[i].sender = first < i ? requests[first].sender : next++;
    }
}

static void shrink_engines(Shrinker *shrinker) {
    enum { MOST_TRIED = 65 };
    Workload *workload = &shrinker->sketch->workload;
    for (unsigned engines = 1; engines < workload->engines && engines <= MOST_TRIED; engines++) {
        workload->engines = engines;
        if (!shrinker_try(shrinker)) {
            workload->engines = engines;
            renumber_senders(shrinker);
            shrinker_try(shrinker);
        }
    }
    renumber_senders(shrinker);
    shrinker_try(shrinker);
    for (unsigned addresses = 1; addresses < workload->addresses; addresses++) {
        workload->addresses = addresses;
        shrinker_try(shrinker);
    }
}

/* The deployment comes after the users' requests. */
static Request *edit_request(Shrinker *shrinker, size_t index) {
    Workload *workload = &shrinker->sketch->workload;
    return index < workload->requests.count ? &edit_requests(shrinker)[index]
                                            : &workload->deployment;
}

static void shrink_request(Shrinker *shrinker, size_t index) {
    const Workload *workload = &shrinker->sketch->workload;
    Request was =
        index < workload->requests.count ? workload->requests.items[index] : workload->deployment;
    if (was.away) {
        Request *request = edit_request(shrinker, index);
        request->sender = was.sender = (was.sender + was.away) % workload->addresses;
        request->away = 0;
        shrinker_try(shrinker);
    }
    bool done = false;
    for (unsigned sender = 0; sender < was.sender && !done; sender++) {
        edit_request(shrinker, index)->sender = sender;
        done = shrinker_try(shrinker);
    }
    done = false;
    for (unsigned value = 0; value < was.value && !done; value++) {
        edit_request(shrinker, index)->value = value;
        done = shrinker_try(shrinker);
    }
    for (size_t i = 0; i < MOST_PARAMETERS; i++) {
        done = false;
        for (uint32_t seed = 0; seed < was.seeds[i] && seed < PLAIN_SEEDS && !done; seed++) {
            edit_request(shrinker, index)->seeds[i] = seed;
            done = shrinker_try(shrinker);
        }
    }
}

void shrink_setting(Shrinker *shrinker) {
    shrink_schedule(shrinker);
    shrink_engines(shrinker);
    for (size_t i = 0; i <= shrinker->sketch->workload.requests.count; i++) {
        shrink_request(shrinker, i);
    }
}
