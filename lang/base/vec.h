/* Typed growable arrays. A zeroed VEC is empty. The macros evaluate `vec` and `needed` more than
 * once. */
#ifndef LANG_BASE_VEC_H
#define LANG_BASE_VEC_H

#include <stdlib.h>
#include <string.h>

#include "lang/base/alloc.h"

// NOLINTBEGIN(bugprone-macro-parentheses): T is a type
#define VEC(T)                                                                                     \
    struct {                                                                                       \
        T *items;                                                                                  \
        size_t count, capacity;                                                                    \
    }

/* A counted array that someone else owns. */
#define LIST(T)                                                                                    \
    struct {                                                                                       \
        T *items;                                                                                  \
        size_t count;                                                                              \
    }
// NOLINTEND(bugprone-macro-parentheses)

static inline void *vec_grown(void *items, size_t *capacity, size_t needed, size_t size) {
    size_t doubled = *capacity < 4 ? 8 : *capacity * 2;
    *capacity = needed > doubled ? needed : doubled;
    return reallocate(items, *capacity, size);
}

#define vec_reserve(vec, needed)                                                                   \
    ((vec)->items && (vec)->capacity >= (size_t)(needed)                                           \
         ? (void)0                                                                                 \
         : (void)((vec)->items =                                                                   \
                      vec_grown((vec)->items, &(vec)->capacity, (needed), sizeof *(vec)->items)))
#define vec_push(vec, ...)                                                                         \
    (vec_reserve(vec, (vec)->count + 1), (vec)->items[(vec)->count] = (__VA_ARGS__),               \
     (void)(vec)->count++)
#define vec_assign(vec, from)                                                                      \
    (vec_reserve(vec, (from)->count), (vec)->count = (from)->count,                                \
     (vec)->count ? (void)memcpy((void *)(vec)->items, (const void *)(from)->items,                \
                                 (vec)->count * sizeof *(vec)->items)                              \
                  : (void)0)
#define vec_free(vec)                                                                              \
    (free((void *)(vec)->items), (vec)->items = NULL, (void)((vec)->count = (vec)->capacity = 0))

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#endif
