/* Structs, arrays and strings in memory. Each runner has its own memory, and its own copy of
 * every object, at the same offset. */
#ifndef ORIGINAL_OBJECTS_H
#define ORIGINAL_OBJECTS_H

#include "lang/store/storage.h"
#include "original/run.h"

typedef enum {
    RECIPE_DEFAULT,
    RECIPE_SEQUENCE, /* of `length` default elements */
    RECIPE_TEXT,
    RECIPE_COMPOSE, /* `parts.words` */
    RECIPE_CONCAT,
    RECIPE_CLONE, /* of the object `original` */
    RECIPE_LOAD,  /* a copy of `stored` */
    RECIPE_UNPACK,
    RECIPE_ENCODE,
    RECIPE_DECODE, /* of the bytes `original` */
} RecipeKind;

/* How to make an object, so that every runner can follow it. */
typedef struct {
    RecipeKind kind;
    const Type *type;
    union {
        const Word *length;
        const Word *original;
        Packed text;
        Stored stored;
        struct {
            const Word *words;
            const Type *const *types;
            size_t count;
        } parts;
        struct {
            Packed bytes;
            Packed *rest; /* set to what follows the value */
        } packed;
        struct {
            const Word *words;
            AbiEncoding encoding;
        } encoded;
    };
} Recipe;

/* `out` is not one of the recipe's words. Decoding a tuple gives it a word for each component. */
bool original_make_object(Run *run, const Recipe *recipe, Position at, Word *out);

bool original_read_memory(Run *run, size_t offset, Position at, Word *out);
void original_write_memory(Run *run, size_t offset, const Word *value);

/* What is done once with a whole object (storing it in G, hashing it, sending it) is done with
 * the first runner's copy. */
static inline const Memory *leading_memory(const Run *run) {
    return &run->runners[0].stack->memory;
}

#endif
