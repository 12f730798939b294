#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): CPU_COUNT

#include "checker/system/workers.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/resource.h>

#include "lang/base/alloc.h"
#include "lang/base/limits.h"

typedef struct {
    atomic_size_t next;
    size_t count;
    void (*work)(void *self, size_t item, unsigned worker);
    void *self;
} Queue;

typedef struct {
    Queue *queue;
    unsigned number;
    pthread_t thread;
} Worker;

static bool start_thread(pthread_t *thread, void *(*run)(void *), void *argument) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) {
        return false;
    }
    bool started = pthread_attr_setstacksize(&attributes, THREAD_STACK_BYTES) == 0 &&
                   pthread_create(thread, &attributes, run, argument) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}

static void *drain(void *self) {
    const Worker *worker = self;
    Queue *queue = worker->queue;
    for (size_t item = queue->next++; item < queue->count; item = queue->next++) {
        queue->work(queue->self, item, worker->number);
    }
    return NULL;
}

/* A thread reserves its stack, a fiber's and a heap. Under a cap on address space, those may take
 * a quarter of it. */
static size_t affordable_threads(void) {
    const rlim_t heap_bytes = 64 << 20;
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) {
        return SIZE_MAX;
    }
    return limit.rlim_cur / 4 / (2 * (rlim_t)THREAD_STACK_BYTES + heap_bytes);
}

bool workers_memory_is_capped(void) {
    return affordable_threads() != SIZE_MAX;
}

void workers_run(unsigned jobs, size_t count,
                 void (*work)(void *self, size_t item, unsigned worker), void *self) {
    Queue queue = {.count = count, .work = work, .self = self};
    size_t wanted = jobs < count ? jobs : count;
    if (wanted > 1 && wanted > affordable_threads()) {
        wanted = affordable_threads();
    }
    Worker *workers = allocate(wanted + 1, sizeof *workers);
    unsigned started = 1;
    for (; started < wanted; started++) {
        Worker *worker = &workers[started];
        *worker = (Worker){.queue = &queue, .number = started};
        if (!start_thread(&worker->thread, drain, worker)) {
            break;
        }
    }
    workers[0].queue = &queue;
    drain(&workers[0]);
    for (unsigned i = 1; i < started; i++) {
        pthread_join(workers[i].thread, NULL);
    }
    free(workers);
}

typedef struct {
    void (*work)(void *self);
    void *self;
} Errand;

static void *run_errand(void *self) {
    const Errand *errand = self;
    errand->work(errand->self);
    return NULL;
}

void workers_run_deep(void (*work)(void *self), void *self) {
    Errand errand = {work, self};
    pthread_t thread;
    if (!start_thread(&thread, run_errand, &errand)) {
        out_of_memory();
    }
    pthread_join(thread, NULL);
}

unsigned workers_available(void) {
    cpu_set_t cores;
    int count = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
    return count > 0 ? (unsigned)count : 1;
}
