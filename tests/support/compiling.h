/* Compiles contracts written in a test. */
#ifndef TESTS_SUPPORT_COMPILING_H
#define TESTS_SUPPORT_COMPILING_H

#include "lang/compile.h"
#include "tests/support/suite.h"

/* The test fails if the text is refused. */
const Contract *must_compile(Arena *arena, const char *text);

/* The test fails unless the text is refused with `words` in the message. A `#` in the text is taken
 * out, and marks where the error must be. */
void must_refuse(const char *text, const char *words);

/* The text inside `contract C { ... }`. */
const char *in_contract(Arena *arena, const char *members);

const Function *function_named(const Contract *contract, const char *name);

#endif
