#include "lang/recorder.h"

#include "lang/store/store.h"

static void add(Recorder *recorder, Record record) {
    vec_push(&recorder->records, record);
}

/* Whether something new may be recorded. The first refusal marks the cut. */
static bool has_room(Recorder *recorder) {
    if (!recorder->cut && recorder->journal &&
        recorder->records.count - recorder->first >= recorder->limit) {
        recorder->cut = true;
        add(recorder, (Record){.kind = RECORD_CUT});
    }
    return !recorder->cut;
}

static void note_writes(Recorder *recorder) {
    const Journal *journal = recorder->journal;
    for (; journal && recorder->seen < journal_mark(journal); recorder->seen++) {
        const Entry *entry = journal_entries_since(journal, recorder->seen);
        if (entry->kind == ENTRY_CELL && has_room(recorder)) {
            Word value = store_get(entry->container, entry->cell);
            add(recorder, (Record){.kind = RECORD_WRITE, .write = {entry->cell, value}});
        }
    }
}

void recorder_open(Recorder *recorder, Phrase phrase) {
    note_writes(recorder);
    if (has_room(recorder)) {
        vec_push(&recorder->open, phrase.kind);
        add(recorder, (Record){.kind = RECORD_OPEN, .phrase = phrase});
    } else {
        recorder->skipped++;
    }
}

void recorder_open_transaction(Recorder *recorder, const Tx *tx, const Journal *journal) {
    recorder_open(recorder, (Phrase){PHRASE_TRANSACTION, .tx = tx});
    recorder->journal = journal;
    recorder->seen = journal_mark(journal);
    recorder->first = recorder->records.count;
}

void rule_counts_add(RuleCounts *counts, size_t rule) {
    while (counts->count <= rule) {
        vec_push(counts, 0);
    }
    counts->items[rule]++;
}

void recorder_rule(Recorder *recorder, size_t rule) {
    note_writes(recorder);
    if (recorder->skipped) {
        rule_counts_add(&recorder->omitted, rule);
        return;
    }
    /* Past the cut a phrase keeps only its last rule, or a loop would have one for each pass. */
    if (!has_room(recorder)) {
        Record *last = &recorder->records.items[recorder->records.count - 1];
        if (last->kind == RECORD_RULE) {
            rule_counts_add(&recorder->omitted, last->rule);
            recorder->records.count--;
        }
    }
    add(recorder, (Record){.kind = RECORD_RULE, .rule = rule});
}

void recorder_axiom(Recorder *recorder, Phrase phrase, size_t rule) {
    recorder_open(recorder, phrase);
    recorder_rule(recorder, rule);
    recorder_close(recorder, NULL, 0);
}

void recorder_relay(Recorder *recorder, Component to, const Tx *tx) {
    note_writes(recorder);
    if (has_room(recorder)) {
        add(recorder, (Record){.kind = RECORD_RELAY, .relay = {to, tx}});
    }
}

static void end_phrase(Recorder *recorder, RecordKind how) {
    add(recorder, (Record){.kind = how});
    if (recorder->open.items[--recorder->open.count] == PHRASE_TRANSACTION) {
        recorder->journal = NULL;
        recorder->cut = false;
    }
}

void recorder_close(Recorder *recorder, const Word *values, size_t count) {
    note_writes(recorder);
    if (recorder->skipped) {
        recorder->skipped--;
        return;
    }
    for (size_t i = 0; i < count; i++) {
        add(recorder, (Record){.kind = RECORD_VALUE, .value = values[i]});
    }
    end_phrase(recorder, RECORD_CLOSE);
}

void recorder_fail(Recorder *recorder) {
    note_writes(recorder);
    recorder->skipped = 0;
    while (recorder->journal) {
        end_phrase(recorder, RECORD_FAIL);
    }
}

void recorder_clear(Recorder *recorder) {
    recorder->records.count = recorder->omitted.count = 0;
}

void recorder_free(Recorder *recorder) {
    vec_free(&recorder->records);
    vec_free(&recorder->omitted);
    vec_free(&recorder->open);
}
