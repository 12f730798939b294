/* Records by name, in the order of their first mention. A zeroed Register is empty. */
#ifndef CHECKER_REPORT_REGISTER_H
#define CHECKER_REPORT_REGISTER_H

#include <stdint.h>

#include "lang/base/arena.h"
#include "lang/base/table.h"

typedef struct {
    const char *name;
    uint64_t count;
    void *item;
    UT_hash_handle hh;
} Record;

typedef struct {
    Arena arena;
    Record *first;
} Register;

/* A new record has no count and no item. */
Record *register_enter(Register *records, const char *name);
Record *register_find(const Register *records, const char *name); /* or NULL */

/* The name as it can be printed, with " #2" or the like if an earlier call gave that. */
const char *register_unique(Register *records, const char *name);

void register_free(Register *records);

#endif
