/* Strict JSON with positions. The tree is cJSON's, but read-only. A node's `valueint` holds its
 * position and its `valuedouble` may be rounded: read integers with json_integer() or
 * json_bounded().
 *
 * The functions that return bool set the document's error when they return false. `what` names
 * the value in a message, such as "'engines'" or "a call". */
#ifndef CHECKER_INPUT_JSON_H
#define CHECKER_INPUT_JSON_H

#include <cJSON.h>
#include <gmp.h>

#include "lang/base/diagnostic.h"

typedef struct {
    const Source *source;
    Diagnostic *error;
    cJSON *root;
} JsonDocument;

/* Refuses all that RFC 8259 does, and also duplicate keys, \u0000 and deep nesting. Threads may
 * call it at once. The source and the error must outlive the document. */
bool json_read(JsonDocument *document, const Source *source, Diagnostic *error);
void json_free(JsonDocument *document);

Position json_at(const cJSON *value);
Position json_key_at(const JsonDocument *document, const cJSON *member);

/* Both return false. */
bool json_fail(const JsonDocument *document, const cJSON *value, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool json_fail_key(const JsonDocument *document, const cJSON *member, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

typedef enum { JSON_NULL, JSON_BOOL, JSON_NUMBER, JSON_STRING, JSON_ARRAY, JSON_OBJECT } JsonKind;

const char *json_describe(const cJSON *value); /* such as "a string" */
bool json_expect(const JsonDocument *document, const cJSON *value, JsonKind kind, const char *what);

/* Expects an object with no key outside `known`, which ends in NULL. */
bool json_object(const JsonDocument *document, const cJSON *value, const char *const *known,
                 const char *what);

const cJSON *json_member(const cJSON *object, const char *key); /* or NULL */

/* After a failure for the lack of `key`: blames a misspelling of it, if there is one. Returns
 * false. */
bool json_blame_misspelt_key(const JsonDocument *document, const cJSON *object, const char *key);

/* NULL, with the error set, if the key is missing or its value is of another kind. */
const cJSON *json_require(const JsonDocument *document, const cJSON *object, const char *key,
                          JsonKind kind);

/* A string that is one of `words`, which ends in NULL. */
bool json_choice(const JsonDocument *document, const cJSON *value, const char *const *words,
                 const char *what, size_t *index);

/* Exactly: a whole JSON number, or a decimal or 0x string. */
bool json_integer(const JsonDocument *document, const cJSON *value, mpz_t out);
bool json_bounded(const JsonDocument *document, const cJSON *value, uint64_t least, uint64_t most,
                  const char *what, uint64_t *out);

/* Checks the root's `format`, if it has one: a later format than `newest` is an error. */
bool json_format(const JsonDocument *document, unsigned newest);

#endif
