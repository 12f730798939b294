/* Runs the suites, from the root of the checkout. CK_RUN_SUITE=name picks one. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

#include "lang/base/alloc.h"
#include "lang/base/limits.h"
#include "tests/support/suite.h"

enum { TIMEOUT_SECONDS = 300 };

static SuiteEntry *entries;

void suite_register(SuiteEntry *entry) {
    entry->next = entries;
    entries = entry;
}

void out_of_memory(void) {
    fputs("out of memory\n", stderr);
    abort();
}

/* Tests run on the main thread, which needs the stack that the program gives its own threads. */
static void enlarge_stack(void) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_STACK, &limit) == 0 && limit.rlim_cur < THREAD_STACK_BYTES) {
        limit.rlim_cur = limit.rlim_max < THREAD_STACK_BYTES ? limit.rlim_max : THREAD_STACK_BYTES;
        setrlimit(RLIMIT_STACK, &limit);
    }
}

int main(void) {
    enlarge_stack();
    SRunner *runner = srunner_create(NULL);
    for (const SuiteEntry *entry = entries; entry; entry = entry->next) {
        Suite *suite = suite_create(entry->name);
        TCase *tests = tcase_create(entry->name);
        tcase_set_timeout(tests, TIMEOUT_SECONDS);
        entry->fill(tests);
        suite_add_tcase(suite, tests);
        srunner_add_suite(runner, suite);
    }
    srunner_run_all(runner, CK_ENV);
    int run = srunner_ntests_run(runner);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    if (run == 0) {
        fputs("no test was run\n", stderr);
    }
    return run > 0 && failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
