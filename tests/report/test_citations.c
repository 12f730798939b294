/* Each theorem's title in the paper, in the docs and in a report. */
#include <string.h>

#include "checker/lockstep/theorem.h"
#include "checker/report/citation.h"
#include "tests/support/shell.h"

START_TEST(the_docs_and_the_reports_give_the_same_titles) {
    Shell shell = shell_open();
    assert_exit(&shell, 0, "xtlcheck fuzz --cases 5 --out o && xtlcheck report o --out r");
    for (Theorem theorem = 0; theorem < THEOREM_COUNT; theorem++) {
        const char *name = theorem_name(theorem);
        const char *title = title_in_paper(name);
        assert_exit(&shell, 0,
                    "grep -F '| `%s` | %s |' \"$ROOT/docs/paper/semantics.md\" && "
                    "grep -F '`%s`' r/report.md | grep -F '*%s*' && "
                    "grep -F '<b>%s</b>' r/index.html | grep -F '>%s</i>'",
                    name, title, name, title, name, title);
    }
    ck_assert_ptr_null(title_in_paper("assertion"));
    shell_close(&shell);
}
END_TEST

START_TEST(a_violated_theorem_links_to_the_table) {
    Shell shell = shell_open();
    assert_exit(&shell, 1,
                "xtlcheck fuzz \"$ROOT/corpus/faulty/last_ticket.xtl\" --fail-fast --out o; "
                "sed -i 's/\"property\": \"relay-reverts\"/\"property\": \"locality\"/' "
                "o/result.json; xtlcheck report o --out r");
    assert_exit(&shell, 0,
                "grep -F '[Theorem: Locality](#theorems)' r/report.md && "
                "grep -x '## Theorems' r/report.md && "
                "grep -F '\"#theorems\">Theorem: Locality</a>' r/index.html && "
                "grep -F 'id=\"theorems\"' r/index.html");
    shell_close(&shell);
}
END_TEST

SUITE(citations) {
    tcase_add_test(tests, the_docs_and_the_reports_give_the_same_titles);
    tcase_add_test(tests, a_violated_theorem_links_to_the_table);
}
