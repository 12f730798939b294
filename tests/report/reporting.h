/* Contracts and steps that the tests of `report` share. */
#ifndef TESTS_REPORT_REPORTING_H
#define TESTS_REPORT_REPORTING_H

#include <stdlib.h>

#include "tests/support/shell.h"

/* `small` breaks once a relay has delivered more than 5. */
static const char PURSE[] = "contract Purse {\n"
                            "  uint @address held;\n"
                            "  //@ always small: sum(held) <= 5;\n"
                            "  function give(address to, uint8 n) @address external {\n"
                            "    relay@to take(n);\n"
                            "  }\n"
                            "  function take(uint8 n) @address internal { held += n; }\n"
                            "}\n";

#define GIVING(amount, more)                                                                       \
    "{\"format\": 1, \"contract\": \"purse.xtl\", \"engines\": 2, \"addresses\": {\"a\": 1, "      \
    "\"b\": 2},\n\"blocks\": [[{\"from\": \"a\", \"call\": \"give\", \"args\": [\"b\", " #amount   \
    "]}]]" more "}"

/* Holds in/purse.xtl, two scenarios that pass, and in/bad.json, which does not. */
static inline Shell shell_with_purse(void) {
    Shell shell = shell_open();
    shell_write(&shell, "in/purse.xtl", PURSE);
    shell_write(&shell, "in/one.json", GIVING(1, ""));
    shell_write(&shell, "in/two.json", GIVING(2, ""));
    shell_write(&shell, "in/bad.json", GIVING(9, ""));
    return shell;
}

static inline void assert_file_has(const Shell *shell, const char *name, const char *part) {
    char *text = shell_read(shell, name);
    ck_assert_msg(text != NULL, "there is no %s", name);
    ck_assert_msg(strstr(text, part) != NULL, "\"%s\" is not in %s", part, name);
    free(text);
}

#endif
