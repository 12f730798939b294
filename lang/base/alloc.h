/* Allocation that never returns NULL. */
#ifndef LANG_BASE_ALLOC_H
#define LANG_BASE_ALLOC_H

#include <stddef.h>

/* Ends the process. The program and the test runner each define it. */
_Noreturn void out_of_memory(void);

void *allocate(size_t count, size_t size) __attribute__((returns_nonnull)); /* zeroed */
void *reallocate(void *block, size_t count, size_t size) __attribute__((returns_nonnull));
char *duplicate(const char *text) __attribute__((returns_nonnull));

#endif
