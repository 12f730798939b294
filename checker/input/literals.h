/* From what a scenario or a script writes to a word of a given type. Each function returns false,
 * with the error set, if the value does not belong to the type. */
#ifndef CHECKER_INPUT_LITERALS_H
#define CHECKER_INPUT_LITERALS_H

#include "lang/tree.h"

/* Where a value is written. */
typedef struct {
    const Source *source;
    Position at;
    Diagnostic *error;
} Site;

bool literal_integer(Site site, const Type *type, const mpz_t number, Word *out);
bool literal_member(Site site, const Type *enumeration, const char *name, Word *out);
bool literal_fixed_bytes(Site site, const Type *type, const char *hex, Word *out);
bool literal_bytes(Site site, const char *hex, Packer *out); /* appends the packed value */
bool literal_is_utf8(Site site, const char *text);
bool literal_field(Site site, const Type *structure, const char *name, size_t *field);

#endif
