/* A context only enters the new stack. After that, _longjmp switches: swapcontext makes a system
 * call each time, which costs more than checking a statement. The fortified _longjmp refuses to
 * change stacks. */
#undef _FORTIFY_SOURCE

#include "checker/system/fiber.h"

#include <pthread.h>
#include <setjmp.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <ucontext.h>
#include <unistd.h>

#include "lang/base/alloc.h"
#include "lang/base/limits.h"

/* Present only under a sanitizer, which must be told of each switch. */
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): their names, not ours
__attribute__((weak)) void __sanitizer_start_switch_fiber(void **save, const void *bottom,
                                                          size_t size);
__attribute__((weak)) void __sanitizer_finish_switch_fiber(void *save, const void **bottom,
                                                           size_t *size);
__attribute__((weak)) void *__tsan_get_current_fiber(void);
__attribute__((weak)) void *__tsan_create_fiber(unsigned flags);
__attribute__((weak)) void __tsan_destroy_fiber(void *fiber);
__attribute__((weak)) void __tsan_switch_to_fiber(void *fiber, unsigned flags);
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

typedef struct {
    jmp_buf paused;
    const void *bottom;
    size_t size;
    void *address_sanitizer, *thread_sanitizer;
} Side;

struct Fiber {
    Side outside, inside;
    void *stack;
    ucontext_t entry;
    bool entered, ended;
    void (*work)(void *self);
    void *self;
};

static pthread_key_t own_fiber;

static void destroy(void *self) {
    Fiber *fiber = self;
    if (__tsan_destroy_fiber) {
        __tsan_destroy_fiber(fiber->inside.thread_sanitizer);
    }
    munmap(fiber->stack, THREAD_STACK_BYTES);
    free(fiber);
}

__attribute__((constructor)) static void make_key(void) {
    if (pthread_key_create(&own_fiber, destroy) != 0) {
        out_of_memory();
    }
}

static void arrive(Side *at, Side *from) {
    if (__sanitizer_finish_switch_fiber) {
        __sanitizer_finish_switch_fiber(at->address_sanitizer, &from->bottom, &from->size);
    }
}

static void cross(Fiber *fiber, Side *from, Side *to) {
    if (_setjmp(from->paused) != 0) {
        arrive(from, to);
        return;
    }
    if (__sanitizer_start_switch_fiber) {
        __sanitizer_start_switch_fiber(&from->address_sanitizer, to->bottom, to->size);
    }
    if (__tsan_switch_to_fiber) {
        __tsan_switch_to_fiber(to->thread_sanitizer, 0);
    }
    if (!fiber->entered) {
        fiber->entered = true;
        setcontext(&fiber->entry);
    }
    _longjmp(to->paused, 1);
}

static void serve(void) {
    Fiber *fiber = pthread_getspecific(own_fiber);
    arrive(&fiber->inside, &fiber->outside);
    for (;;) {
        fiber->work(fiber->self);
        fiber->ended = true;
        fiber_yield(fiber);
    }
}

static void prepare_entry(Fiber *fiber) {
    getcontext(&fiber->entry);
    fiber->entry.uc_stack = (stack_t){.ss_sp = fiber->stack, .ss_size = THREAD_STACK_BYTES};
    makecontext(&fiber->entry, serve, 0);
}

static Fiber *create(void) {
    Fiber *fiber = allocate(1, sizeof *fiber);
    fiber->stack = mmap(NULL, THREAD_STACK_BYTES, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    // NOLINTNEXTLINE(performance-no-int-to-ptr): that is how MAP_FAILED is defined
    if (fiber->stack == MAP_FAILED || pthread_setspecific(own_fiber, fiber) != 0) {
        out_of_memory();
    }
    mprotect(fiber->stack, (size_t)sysconf(_SC_PAGESIZE), PROT_NONE);
    fiber->inside.bottom = fiber->stack;
    fiber->inside.size = THREAD_STACK_BYTES;
    if (__tsan_create_fiber) {
        fiber->outside.thread_sanitizer = __tsan_get_current_fiber();
        fiber->inside.thread_sanitizer = __tsan_create_fiber(0);
    }
    prepare_entry(fiber);
    return fiber;
}

Fiber *fiber_start(void (*work)(void *self), void *self) {
    Fiber *fiber = pthread_getspecific(own_fiber);
    if (!fiber) {
        fiber = create();
    }
    fiber->work = work;
    fiber->self = self;
    fiber->ended = false;
    return fiber;
}

bool fiber_resume(Fiber *fiber) {
    if (!fiber->ended) {
        cross(fiber, &fiber->outside, &fiber->inside);
    }
    return !fiber->ended;
}

void fiber_yield(Fiber *fiber) {
    cross(fiber, &fiber->inside, &fiber->outside);
}
