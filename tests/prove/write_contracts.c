/* write-contracts KIND COUNT SEED FOLDER: writes random contracts for campaign.py.
 *
 *   asserts      the programs of `xtlcheck fuzz` that have an assert
 *   properties   contracts with random properties of every form, one on each line */
#include <stdio.h>
#include <string.h>

#include "checker/fuzz/programs/generate/generate.h"
#include "tests/support/compiling.h"
#include "tests/support/random_properties.h"

void out_of_memory(void) {
    abort();
}

/* In place of compiling.c's, which works only inside a test. */
const Contract *must_compile(Arena *arena, const char *text) {
    Diagnostic error;
    const Contract *contract =
        compile(arena, source_from_text(arena, "random.xtl", text, strlen(text)), &error);
    if (!contract) {
        abort();
    }
    return contract;
}

static bool draw_with_asserts(Arena *arena, Random *random, Text *text) {
    Sketch sketch = generate_sketch(arena, random, READING_REPAIRED, 0);
    Case subject;
    Diagnostic error;
    return sketch_realise(&sketch, arena, text, &subject, &error) &&
           strstr(text_string(text), "assert(");
}

static bool draw_with_properties(Arena *arena, Random *random, Text *text) {
    text_add(text, random_contract(arena, random));
    random_properties(arena, random, must_compile(arena, text_string(text)), text);
    return true;
}

int main(int argc, char **argv) {
    if (argc != 5) {
        fputs("usage: write-contracts asserts|properties COUNT SEED FOLDER\n", stderr);
        return 2;
    }
    bool of_asserts = strcmp(argv[1], "asserts") == 0;
    unsigned long wanted = strtoul(argv[2], NULL, 10);
    Arena arena = {0};
    Text text = {0};
    bool fine = true;
    for (unsigned long number = 0, written = 0; fine && written < wanted; number++) {
        Random random = random_stream(strtoull(argv[3], NULL, 10), number);
        arena_reset(&arena);
        text_clear(&text);
        if ((of_asserts ? draw_with_asserts : draw_with_properties)(&arena, &random, &text)) {
            const char *path = arena_format(&arena, "%s/%04lu.xtl", argv[4], ++written);
            FILE *file = fopen(path, "w");
            fine = file && fputs(text_string(&text), file) >= 0;
            fine = file && fclose(file) == 0 && fine;
            if (!fine) {
                perror(path);
            }
        }
    }
    text_free(&text);
    arena_free(&arena);
    return !fine;
}
