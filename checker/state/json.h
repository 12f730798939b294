/* Values and state as JSON, in the form that scenarios read. The caller deletes the result. */
#ifndef CHECKER_STATE_JSON_H
#define CHECKER_STATE_JSON_H

#include <cJSON.h>

#include "checker/input/case.h"
#include "checker/state/view.h"

/* Advances `in`. Integers become decimal strings. */
cJSON *value_to_json(const AddressBook *book, const Type *type, Packed *in);

/* Every variable of every owner that is named or holds something. Named addresses come in listed
 * order, and other owners by number. A value nested deeper than MAX_NESTING is null. Past
 * MAX_STATE_VALUES, `omitted` counts the variables that are left out. */
cJSON *state_to_json(const StateView *view, const AddressBook *book);

/* A mapping key or an owner as the key of an object. Advances `in`. False, with nothing written,
 * for a string that JSON cannot hold. */
bool key_to_text(const AddressBook *book, const Type *type, Packed *in, Text *out);

/* cJSON reports a failed allocation with NULL; these end the run instead. json_add() copies the
 * key, which is NULL for an array, and returns the child. */
cJSON *json_made(cJSON *node) __attribute__((returns_nonnull));
cJSON *json_add(cJSON *parent, const char *key, cJSON *child) __attribute__((returns_nonnull));

#endif
