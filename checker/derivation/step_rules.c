#include "checker/derivation/step_rules.h"

static const char *opening(PhraseKind kind) {
    switch (kind) {
    case PHRASE_STEP:
        return "step(";
    case PHRASE_PROGRAM:
        return "program(";
    case PHRASE_ATTEMPT:
        return "attempt(";
    case PHRASE_TRANSACTION:
        return "transaction(";
    case PHRASE_RECEPTION:
        return " reception(";
    default:
        return "?(";
    }
}

void step_rules_recorded(Semantics side, const Recorder *recorder, Text *out) {
    size_t depth = 0; /* inside the transaction */
    for (size_t i = 0; i < recorder->records.count; i++) {
        const Record *record = &recorder->records.items[i];
        bool ends = record->kind == RECORD_CLOSE || record->kind == RECORD_FAIL;
        if (depth > 0) {
            depth += record->kind == RECORD_OPEN;
            depth -= ends;
        } else if (record->kind == RECORD_OPEN) {
            text_add(out, opening(record->phrase.kind));
            depth = record->phrase.kind == PHRASE_TRANSACTION;
        } else if (record->kind == RECORD_RULE) {
            text_add(out, " ");
            text_add(out, semantics_rule_name(side, record->rule));
        }
        if (ends && depth == 0) {
            text_add(out, record->kind == RECORD_FAIL ? "fails)" : ")");
        }
    }
}

void step_rules_due(Semantics side, StepFacts facts, Text *out) {
    const char *sequence = facts.global ? " SEQtg" : " SEQtl";
    if (side == SEMANTICS_ORIGINAL) {
        text_add(out, facts.fails ? "step(transaction(fails) ABORT" : "step(transaction()");
        text_add(out, sequence);
        text_add(out, ")");
        return;
    }
    text_add(out, "step(program(attempt(transaction(");
    if (facts.fails) {
        text_add(out, facts.global ? "fails) ABORTg" : "fails) ABORTl");
    }
    text_add(out, facts.fails ? ")" : "))");
    text_add(out, facts.has_successor ? sequence : "");
    text_add(out, facts.sends ? ") reception( RELAYo)" : ")");
    text_add(out, facts.global ? " G" : " L");
    text_add(out, facts.sends ? ")" : "1)");
}
