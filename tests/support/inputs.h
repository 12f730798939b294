/* For tests of the loaders: files in a folder of their own, and cases as text. */
#ifndef TESTS_SUPPORT_INPUTS_H
#define TESTS_SUPPORT_INPUTS_H

#include "checker/input/load.h"
#include "tests/support/suite.h"

/* A zeroed Bench is ready. It owns all that its functions return. */
typedef struct {
    Arena arena;
    LoadOptions options;
    Diagnostic error;
    const char *folder;
} Bench;

void bench_free(Bench *bench); /* and removes its folder */

/* Both make the folders on the way, and return the path. */
const char *bench_write_bytes(Bench *bench, const char *name, const char *bytes, size_t size);
const char *bench_write(Bench *bench, const char *name, const char *text);

/* With " for every ', so that JSON reads well inside C. */
const char *bench_quoted(Bench *bench, const char *text);

/* Both write the quoted text, and fail the test unless it loads, or is refused. `refusal` marks the
 * place of the error with a ` before it. */
Case *bench_load(Bench *bench, const char *name, const char *text);
void bench_refuses(Bench *bench, const char *name, const char *refusal, const char *message);

/* Such as `[a:transfer(b, 3) 0x0:mint(5)] settle log(done)`. */
const char *bench_actions(Bench *bench, const Case *subject);
const char *bench_saved(Bench *bench, const Case *subject); /* as a scenario */

/* A contract with a function and a variable of every kind of type. */
extern const char EVERY_TYPE[];

typedef struct {
    const char *text, *expected;
} Example;

#endif
