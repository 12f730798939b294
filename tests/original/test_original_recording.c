/* The shape of what a recorder is told. */
#include "tests/original/rig.h"

static const char *const PHRASES[] = {
    [PHRASE_STEP] = "step",    [PHRASE_TRANSACTION] = "tx", [PHRASE_STATEMENT] = "s",
    [PHRASE_EXPRESSION] = "e", [PHRASE_PLACE] = "place",    [PHRASE_DECLARATION] = "declare",
    [PHRASE_BINDING] = "bind",
};

/* A phrase is `kind(...)`, and ends in `!` if it fails. A write is `:=value`, a relay `>receiver`.
 */
static void print_record(const Record *record, Text *out) {
    switch (record->kind) {
    case RECORD_OPEN:
        text_format(out, " %s(", PHRASES[record->phrase.kind]);
        break;
    case RECORD_RULE:
        text_format(out, " %s", original_rule_name(record->rule));
        break;
    case RECORD_WRITE:
        text_format(out, " :=%d", (int)record->write.value.limb[0]);
        break;
    case RECORD_RELAY:
        text_format(out, " >%u", record->relay.to);
        break;
    case RECORD_VALUE:
        text_format(out, " %d", (int)record->value.limb[0]);
        break;
    case RECORD_CLOSE:
        text_add(out, ")");
        break;
    case RECORD_FAIL:
    case RECORD_CUT:
        text_add(out, "!");
        break;
    }
}

#define CALLS "function h(int x) @engine {} function f() @engine { h(7); }"

static const struct {
    const char *members;
    Reading reading;
    const char *records;
} EXAMPLES[] = {
    {"int g; function f() @global { g = g + 2; }", READING_REPAIRED,
     " step( tx( s( s( e( e( e( ESgg 0) e( CONST 2) OP 2) :=2 SAgg 2))) IFUNtg) SEQtg)"},
    {"int @address a; function f() @address { a = 3; require(false); }", READING_REPAIRED,
     " step( tx( s( s( e( e( CONST 3) :=3 SAaa 3)) s( e( CONST 0)!!! ABORT SEQtl)"},
    {"function h() @engine {} function k() @global {}"
     "function f() @global { relay @ engines h(); relay @ global k(); }",
     READING_REPAIRED, " step( tx( s( s( >1 >2 RELsg) s( >0 RELgg) SEQg) IFUNtg) SEQtg)"},
    {CALLS, READING_REPAIRED,
     " step( tx( s( s( e( e( CONST 7) declare( TDl) bind( TAl 7) s() IFss))) IFUNts) SEQtl)"},
    {CALLS, READING_LITERAL,
     " step( tx( s( s( e( declare( TDl) bind( e( CONST 7) TAl 7) s() IFss))) IFUNts) SEQtl)"},
    {"function f() @engine { int[2] memory m; m[1] = 5; }", READING_REPAIRED,
     " step( tx( s( s( declare( TDl)) s( e( e( CONST 5) place( e( ETl 1) e( CONST 1)) APART 5))"
     " SEQl) IFUNts) SEQtl)"},
};

START_TEST(examples) {
    Recorder recorder = {.limit = SIZE_MAX};
    Rig *rig = rig_open_recorded(EXAMPLES[_i].members, EXAMPLES[_i].reading, 2, &recorder);
    recorder_clear(&recorder);
    rig_send(rig, "f", 1, NO_NUMBERS);
    Text text = {0};
    for (size_t i = 0; i < recorder.records.count; i++) {
        print_record(&recorder.records.items[i], &text);
    }
    ck_assert_str_eq(text_string(&text), EXAMPLES[_i].records);
    text_free(&text);
    rig_close(rig);
    recorder_free(&recorder);
}
END_TEST

SUITE(original_recording) {
    tcase_add_loop_test(tests, examples, 0, COUNT_OF(EXAMPLES));
}
