/* Runs the program as a user would: from a shell, in a folder of the test's own. */
#ifndef TESTS_SUPPORT_SHELL_H
#define TESTS_SUPPORT_SHELL_H

#include <cJSON.h>

#include "tests/support/suite.h"

typedef struct {
    char folder[64];
    /* Of the last command. */
    int code;
    char *out, *err;
    cJSON *json; /* standard output, if all of it is JSON */
} Shell;

Shell shell_open(void);
void shell_close(Shell *shell); /* removes the folder */

/* A file in the folder. Missing folders are created. The caller frees what is read. */
void shell_write(const Shell *shell, const char *name, const char *text);
char *shell_read(const Shell *shell, const char *name); /* NULL if there is none */

/* In the command, `xtlcheck` is the program under test and $ROOT the checkout. Returns the code. */
int shell_run(Shell *shell, const char *format, ...) __attribute__((format(printf, 2, 3)));

#define assert_exit(shell, expected, ...)                                                          \
    do {                                                                                           \
        shell_run((shell), __VA_ARGS__);                                                           \
        ck_assert_msg((shell)->code == (expected), "exit code %d, not %d:\n%.1500s\n%.1500s",      \
                      (shell)->code, (expected), (shell)->out, (shell)->err);                      \
    } while (0)

/* By a path such as "results/0/verdict". The last two fail the test if there is no such value. */
const cJSON *member_at(const cJSON *root, const char *path);
const char *text_at(const cJSON *root, const char *path);
long long number_at(const cJSON *root, const char *path);

/* A member of the entry of "properties" with this name, or -1 if there is none. */
long long property_figure(const cJSON *result, const char *name, const char *member);

#endif
