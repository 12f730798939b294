/* The contracts of docs/properties.md pass, and each needs the lines that it says it needs. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/shell.h"

enum { RECIPES = 7 };

#define FUZZ "xtlcheck fuzz c.xtl --cases 500 --jobs 1 --strict --json"

static void extract(Shell *shell, int number) {
    assert_exit(shell, 0,
                "awk '/^```/ { f++; next } f == %d' $ROOT/docs/properties.md | tee recipe.xtl",
                2 * number + 1);
}

static void assert_needed(Shell *shell, const char *name) {
    shell_run(shell, "grep -v '// needed by %s$' recipe.xtl >c.xtl; " FUZZ, name);
    if (shell->code == 3) {
        ck_assert_int_eq(property_figure(shell->json, name, "reached"), 0);
    } else {
        ck_assert_msg(property_figure(shell->json, name, "violations") > 0, "%s holds", name);
    }
}

START_TEST(a_recipe_passes_and_catches_its_faults) {
    static const char mark[] = "// needed by ";
    Shell shell = shell_open();
    extract(&shell, _i);
    assert_exit(&shell, 0, "cp recipe.xtl c.xtl; " FUZZ);
    char *text = shell_read(&shell, "recipe.xtl");
    assert_contains(text, mark);
    for (const char *at = strstr(text, mark); at; at = strstr(at + 1, mark)) {
        char name[64];
        ck_assert_int_eq(sscanf(at + strlen(mark), "%63s", name), 1);
        assert_needed(&shell, name);
    }
    free(text);
    shell_close(&shell);
}
END_TEST

START_TEST(no_recipe_is_left_out) {
    Shell shell = shell_open();
    extract(&shell, RECIPES);
    ck_assert_str_eq(shell.out, "");
    shell_close(&shell);
}
END_TEST

SUITE(recipes) {
    tcase_add_loop_test(tests, a_recipe_passes_and_catches_its_faults, 0, RECIPES);
    tcase_add_test(tests, no_recipe_is_left_out);
}
