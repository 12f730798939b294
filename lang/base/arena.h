/* Memory with one owner, freed all at once. A zeroed Arena is empty. */
#ifndef LANG_BASE_ARENA_H
#define LANG_BASE_ARENA_H

#include <stddef.h>

typedef struct {
    struct ArenaChunk *chunk; /* the newest */
    size_t used;              /* of the newest chunk */
    size_t total;             /* bytes held */
} Arena;

/* Zeroed, and aligned for pointers and 64-bit integers. */
void *arena_allocate(Arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));
void *arena_copy(Arena *arena, const void *items, size_t count, size_t size)
    __attribute__((returns_nonnull));
char *arena_text(Arena *arena, const char *text, size_t length) __attribute__((returns_nonnull));
char *arena_format(Arena *arena, const char *format, ...)
    __attribute__((format(printf, 2, 3), returns_nonnull));

/* Forgets every allocation and keeps the newest chunk for reuse. */
void arena_reset(Arena *arena);
void arena_free(Arena *arena);

#define arena_new(arena, T) ((T *)arena_allocate((arena), 1, sizeof(T)))

/* Moves a VEC into the arena, as a LIST. */
#define vec_publish(arena, list, vec)                                                              \
    ((list).items =                                                                                \
         arena_copy((arena), (const void *)(vec).items, (vec).count, sizeof *(vec).items),         \
     (list).count = (vec).count, vec_free(&(vec)))

#endif
