/* A test file names its tests once, with SUITE, and the runner finds it. */
#ifndef TESTS_SUPPORT_SUITE_H
#define TESTS_SUPPORT_SUITE_H

#include <check.h>

typedef struct SuiteEntry {
    const char *name;
    void (*fill)(TCase *tests);
    struct SuiteEntry *next;
} SuiteEntry;

void suite_register(SuiteEntry *entry);

/* SUITE(store) { tcase_add_test(tests, undo_restores); } */
#define SUITE(name)                                                                                \
    static void fill_##name(TCase *tests);                                                         \
    __attribute__((constructor)) static void register_##name(void) {                               \
        static SuiteEntry entry = {#name, fill_##name, NULL};                                      \
        suite_register(&entry);                                                                    \
    }                                                                                              \
    static void fill_##name(TCase *tests)

#define assert_contains(text, part)                                                                \
    ck_assert_msg(strstr((text), (part)) != NULL, "\"%s\" is not in: %.1500s", (part), (text))

#endif
