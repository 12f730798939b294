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

/* NULL if the contract has no such variable in that scope. */
const Variable *literal_variable(Site site, const Contract *contract, Scope scope,
                                 const char *name);

/* Lists of words end in NULL. An unknown word's index is that of the NULL. */
size_t choice_index(const char *const *words, const char *written);

typedef struct {
    char text[400];
} Hint;

/* "; did you mean 'word'?", or "" if `written` is not close to it. */
Hint word_hint(const char *word, const char *written);

/* "; did you mean 'word'?", or else "; expected 'a', 'b' or 'c'". */
Hint choice_hint(const char *const *words, const char *written);

#endif
