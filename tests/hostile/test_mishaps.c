/* What happens around a run: files as editors save them, a kill, and a case too large to replay. */
#include "tests/hostile/hostile.h"

static Shell shell;

static void begin(void) {
    shell = shell_open();
    shell_write(&shell, "till.xtl",
                "contract Till {\n"
                "    uint @address cash;\n"
                "    function add(uint n) @address public { cash += n; }\n"
                "}\n");
    shell_write(&shell, "till.json",
                "{\"contract\": \"till.xtl\", \"engines\": 2, \"addresses\": {\"a\": 1},"
                " \"blocks\": [[{\"from\": \"a\", \"call\": \"add\", \"args\": [5]}]]}");
    shell_write(&shell, "plain",
                "// COMMENT\n"
                "//@ always solvent: all(cash >= 0); // COMMENT\n"
                "//@ allow order-dependence;\n"
                "//@ settled empty: sum(cash) == 0;\n");
}

static void end(void) {
    shell_close(&shell);
}

/* Each turns the plain property file into another form. */
static const char *const FORMS[] = {
    "printf '\\357\\273\\277'; cat",
    "sed 's/$/\\r/'",
    "tr '\\n' '\\r'",
    "printf '\\377\\376'; sed 's/$/\\r/' | iconv -t UTF-16LE",
    "printf '\\376\\377'; iconv -t UTF-16BE",
    "iconv -t UTF-16LE",
    "sed 's/COMMENT/caf\\xe9 \\x93quoted\\x94/'",
    "sed 's/COMMENT/\\xd3\\xe0\\xb6\\xee/'",
    "sed 's/ /\\xc2\\xa0/g'",
    "sed 's/ /\\xa0/g'",
    "tr ' ' '\\t'",
    "sed 's/^/  /; s/$/  /'",
    "head -c -1",
};

START_TEST(every_form_of_a_property_file_gives_the_same_result) {
    assert_exit(&shell, 1,
                "mkdir 'Mes règles'; (export LC_ALL=C; %s) <plain >'Mes règles/TILL.TXT';"
                "xtlcheck check till.json --json --properties 'Mes règles/TILL.TXT'",
                FORMS[_i]);
    ck_assert_int_eq(property_figure(shell.json, "solvent", "checks"), 2);
    ck_assert_int_eq(property_figure(shell.json, "solvent", "violations"), 0);
    ck_assert_int_eq(property_figure(shell.json, "empty", "violations"), 1);
    ck_assert_int_eq(number_at(shell.json, "results/0/findings/0/place/line"), 4);
    assert_exit(&shell, 1, "xtlcheck run xtlcheck-out/counterexamples/*.json");
    assert_contains(shell.out, "violated: empty");
}

static const struct {
    const char *line, *cause;
} AMBIGUOUS[] = {
    {"//@ always p: sum(cash) != “0”;", "curly"},
    {"//@ always p: sum(cash) < 1,5;", "decimal comma"},
    {"//@ always p: sum(cahs) >= 0;", "'cash'"},
    {"//@ allways p: sum(cash) >= 0;", "'always'"},
    {"//@ allow order-dependance;", "'order-dependence'"},
};

START_TEST(an_ambiguous_property_gets_its_cause) {
    shell_write(&shell, "rules", AMBIGUOUS[_i].line);
    assert_exit(&shell, 2, "xtlcheck check till.json --properties rules");
    assert_contains(shell.err, "rules:1:");
    assert_contains(shell.err, AMBIGUOUS[_i].cause);
}

/* The program is stopped while its draft of a large counterexample is on disk, and killed there. A
 * round in which the draft came and went unseen is tried again. */
START_TEST(a_kill_while_writing_leaves_earlier_results_whole) {
    write_pattern(
        &shell, "long.xtlts",
        "chain.deploy till.xtl\nTill.add @1 (1)\nchain.run\nTill.add * 50000 @1 (1)\nchain.run\n");
    shell_write(&shell, "rules", "//@ always not_one: sum(cash) != 1;");
    assert_exit(&shell, 1, "xtlcheck check till.json --properties plain --out before");
    assert_exit(&shell, 0,
                "drafting() { set -- o/counterexamples/.xtlcheck-*; [ -e \"$1\" ]; }\n"
                "running() { read -r _ _ state _ </proc/$!/stat && [ $state != Z ]; }\n"
                "for round in $(seq 50); do\n"
                "  rm -rf o; cp -r before o\n"
                "  xtlcheck check long.xtlts --properties rules --out o >/dev/null &\n"
                "  while running && ! drafting; do :; done\n"
                "  kill -KILL $!; wait\n"
                "  if drafting; then exit 0; fi\n"
                "done; exit 1");
    assert_exit(&shell, 0, "diff -r -x '.xtlcheck-*' before o");
    assert_exit(&shell, 1, "xtlcheck check o/counterexamples --out again --json");
    ck_assert_int_eq(number_at(shell.json, "cases"), 1);
}

static const char *const WRITERS[] = {"check till.json", "run till.json --full",
                                      "fuzz till.json --cases 20", "explore till.json --aut --dot"};

START_TEST(no_command_spoils_earlier_results_or_hides_a_failed_write) {
    const char *command = WRITERS[_i];
    assert_exit(&shell, 1, "xtlcheck %s --properties plain --out o", command);
    assert_exit(&shell, 2, "cp -r o before; ulimit -f 0; xtlcheck %s --out o >/dev/null 2>&1",
                command);
    assert_exit(&shell, 0, "diff -r before o");
    assert_exit(&shell, 2, "xtlcheck %s --out till.xtl/o", command);
    assert_contains(shell.err, "Not a directory");
    assert_exit(&shell, 2, "xtlcheck %s --properties plain --out full >/dev/full", command);
    assert_exit(&shell, 2,
                "mkfifo p; exec 3<>p 4>p 3<&-; xtlcheck %s --properties plain --out piped >&4",
                command);
    assert_exit(&shell, 0, "diff -r before full && diff -r before piped");
}

/* Their steps come from one replay, so each must still end where its own property broke. */
START_TEST(findings_of_one_case_have_their_own_traces) {
    write_pattern(&shell, "long.xtlts",
                  "chain.deploy till.xtl\nTill.add * 300 @1 (1)\nchain.run\n");
    shell_write(&shell, "rules",
                "always late: sum(cash) < 250;\nalways early: sum(cash) < 3;\nalways near: "
                "sum(cash) < 260;\n");
    assert_exit(&shell, 1, "xtlcheck check long.xtlts --properties rules --json");
    ck_assert_int_eq(cJSON_GetArraySize(member_at(shell.json, "results/0/findings/0/trace")), 3);
    ck_assert_int_eq(number_at(shell.json, "results/0/findings/1/trace/39/number"), 40);
    ck_assert_int_eq(number_at(shell.json, "results/0/findings/1/trace/40/number"), 211);
    ck_assert_int_eq(number_at(shell.json, "results/0/findings/1/trace/79/number"), 250);
    ck_assert_int_eq(number_at(shell.json, "results/0/findings/2/trace/40/number"), 221);
    ck_assert_int_eq(number_at(shell.json, "results/0/findings/2/trace/79/number"), 260);
}

SUITE(mishaps) {
    tcase_add_checked_fixture(tests, begin, end);
    tcase_add_loop_test(tests, every_form_of_a_property_file_gives_the_same_result, 0,
                        COUNT_OF(FORMS));
    tcase_add_loop_test(tests, an_ambiguous_property_gets_its_cause, 0, COUNT_OF(AMBIGUOUS));
    tcase_add_loop_test(tests, no_command_spoils_earlier_results_or_hides_a_failed_write, 0,
                        COUNT_OF(WRITERS));
    tcase_add_test(tests, findings_of_one_case_have_their_own_traces);
    tcase_add_test(tests, a_kill_while_writing_leaves_earlier_results_whole);
}
