/* The parts of the scenario reader. Each returns false once it has set the document's error. */
#ifndef CHECKER_INPUT_SCENARIO_READER_H
#define CHECKER_INPUT_SCENARIO_READER_H

#include "checker/input/case.h"
#include "checker/input/json.h"

typedef struct {
    JsonDocument json;
    Arena *arena;  /* owns the case */
    Arena scratch; /* owns what is needed only while reading */
    size_t arena_start;
    Case *loaded;
    bool has_positions; /* the document is the case's own source */
    Packer packed;
    mpz_t number;
} Reader;

/* Close it even if opening fails. */
bool reader_open(Reader *reader, Arena *arena, const Source *source, Case *into, Diagnostic *error);
void reader_close(Reader *reader);

/* Moves `packed` into the arena, unless the case has grown past its limit at this value. */
bool reader_keep(Reader *reader, const cJSON *value, Packed *out);

static inline size_t child_count(const cJSON *value) {
    return value ? (size_t)cJSON_GetArraySize(value) : 0;
}

/* values.c. Those without `out` append to `packed`. */
bool read_word(Reader *reader, const cJSON *value, const Type *type, Word *out);
bool read_value(Reader *reader, const cJSON *value, const Type *type);
bool read_key(Reader *reader, const cJSON *member, const Type *type); /* the member's own key */
bool read_key_word(Reader *reader, const cJSON *member, const Type *type, Word *out);
bool read_field_name(Reader *reader, const cJSON *member, const Type *structure, size_t *field);
bool expect_shape(Reader *reader, const cJSON *value, JsonKind kind, const Type *type);
bool expect_length(Reader *reader, const cJSON *list, const Type *array);

/* A string in which the key of a member stands as a value. */
cJSON key_as_value(const Reader *reader, const cJSON *member);

/* Each of these reads its keys from the root. */
bool read_contract(Reader *reader, const char *instead); /* sources.c */
bool read_properties(Reader *reader);                    /* sources.c */
bool read_addresses(Reader *reader);                     /* addresses.c */
bool read_deployment(Reader *reader);                    /* blocks.c */
bool read_blocks(Reader *reader);                        /* blocks.c */
bool read_schedules(Reader *reader);                     /* schedule.c */
bool read_state(Reader *reader);                         /* state.c */
bool read_expect(Reader *reader);                        /* state.c */

/* The format's words, which the writer shares. Each list ends in NULL. */
extern const char *const COUNT_WORDS[];  /* by CountKind */
extern const char *const ACTION_WORDS[]; /* by ActionKind, from ACTION_SETTLE */

#endif
