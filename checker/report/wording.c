#include "checker/report/wording.h"

#include "checker/report/escape.h"
#include "checker/run/story.h"

static void add_clause(Text *out, size_t start, uint64_t count, const char *one, const char *many) {
    if (count) {
        emit(out, "%s%g %s", out->count > start ? ", " : "", count, count == 1 ? one : many);
    }
}

void describe_headline(const Outline *outline, Text *out) {
    uint64_t warnings = outline->warnings.count;
    text_add(out, verdict_name(outline->verdict));
    if (warnings && outline->verdict == VERDICT_PASS) {
        emit(out, ", with %g warning%s", warnings, plural_of(warnings));
    }
}

static void describe_pass(const Outline *outline, Text *out) {
    const char *but = outline->witnesses.count ? ", but for those that were expected" : "";
    if (outline->warnings.count) {
        emit(out,
             "No violation was found%s. Read the warning%s: less may have been checked than it "
             "seems.",
             but, plural_of(outline->warnings.count));
    } else {
        text_add(out, *but ? "Everything checked holds, but for the violations that were expected."
                           : "Everything checked holds.");
    }
}

static void describe_proofs(const Outline *outline, Text *out) {
    uint64_t counts[VERDICT_INCONCLUSIVE + 1] = {0};
    for (size_t i = 0; i < outline->proofs.count; i++) {
        counts[proof_verdict(outline->proofs.items[i].item)]++;
    }
    text_add(out, " Proofs: ");
    size_t start = out->count;
    add_clause(out, start, counts[VERDICT_PASS], "proved", "proved");
    add_clause(out, start, counts[VERDICT_FAIL], "refuted", "refuted");
    add_clause(out, start, counts[VERDICT_INCONCLUSIVE], "unknown", "unknown");
    text_add(out, ".");
}

static void describe_shortfall(const Outline *outline, Text *out) {
    const size_t *verdicts = outline->verdicts;
    if (outline->verdict == VERDICT_FAIL && outline->failures) {
        emit(out, "%g violation%s found.%s", (uint64_t)outline->failures,
             outline->failures == 1 ? " was" : "s were", outline->subjects.count > 1 ? " " : "");
    } else if (outline->subjects.count == 1) {
        text_add(out, "It was not checked in full.");
    }
    if (outline->subjects.count == 1) {
        return;
    }
    emit(out, "Of %g files and campaigns, ", (uint64_t)outline->subjects.count);
    size_t start = out->count;
    add_clause(out, start, verdicts[VERDICT_ERROR], "was refused", "were refused");
    add_clause(out, start, verdicts[VERDICT_FAIL], "fails", "fail");
    add_clause(out, start, verdicts[VERDICT_INCONCLUSIVE], "is inconclusive", "are inconclusive");
    add_clause(out, start, verdicts[VERDICT_PASS], "passes", "pass");
    text_add(out, ".");
}

void describe_verdict(const Outline *outline, Text *out) {
    (outline->verdict == VERDICT_PASS ? describe_pass : describe_shortfall)(outline, out);
    if (outline->proofs.count) {
        describe_proofs(outline, out);
    }
}

void describe_theorems(const Outline *outline, Text *out) {
    uint64_t checked = 0;
    uint64_t checks = 0;
    for (size_t i = 0; i < outline->theorems.count; i++) {
        checked += outline->theorems.items[i].checks > 0;
        checks = count_sum(checks, outline->theorems.items[i].checks);
    }
    emit(out,
         checks ? "The two semantics agree: %g theorem%s held in %g check%s."
                : "No transaction ran, so the two semantics were not compared.",
         checked, plural_of(checked), checks, plural_of(checks));
}

void describe_breach(const cJSON *finding, Text *out) {
    if (has_text(finding, "property", EXPECTATION)) {
        text_add(out, "an expectation is not met");
        return;
    }
    text_format(out, "%s is violated", text_of(finding, "property"));
    if (*text_of(finding, "variable")) {
        text_format(out, " in %s", text_of(finding, "variable"));
    } else if (*text_of(finding, "function")) {
        text_format(out, " in %s", text_of(finding, "function"));
    }
}

static bool is_goal(const Claimed *claimed) {
    return strcmp(claimed->kind, "reachable") == 0;
}

const char *claimed_status(const Claimed *claimed) {
    if (claimed->failure || claimed->violations) {
        return claimed->failure ? "violated" : "violated, as expected";
    }
    if (is_goal(claimed)) {
        return claimed->reached ? "reached" : claimed->checks ? "never reached" : "not judged";
    }
    return claimed->checks ? "holds" : "not exercised";
}

Verdict claimed_verdict(const Claimed *claimed) {
    if (claimed->failure || claimed->violations || !claimed->checks) {
        return claimed->failure ? VERDICT_FAIL : VERDICT_ERROR;
    }
    return is_goal(claimed) && !claimed->reached ? VERDICT_INCONCLUSIVE : VERDICT_PASS;
}

Verdict proof_verdict(const cJSON *proof) {
    return has_text(proof, "status", "proved")    ? VERDICT_PASS
           : has_text(proof, "status", "refuted") ? VERDICT_FAIL
                                                  : VERDICT_INCONCLUSIVE;
}

void describe_statement(const char *kind, const char *function, const char *statement, Text *out) {
    if (*kind && strcmp(kind, "built-in") != 0 && strcmp(kind, "theorem") != 0) {
        bool names_function = *function && strcmp(kind, "after") == 0;
        emit(out, names_function ? "%s %s" : "%s", kind, function);
        text_add(out, ": ");
    }
    text_add(out, statement);
}

void describe_property(const cJSON *row_or_proof, Text *out) {
    describe_statement(text_of(row_or_proof, "kind"), text_of(row_or_proof, "function"),
                       text_of(row_or_proof, "statement"), out);
}

static void describe_list(const char *heading, const cJSON *item, Text *out) {
    for (const char *before = heading; item; item = item->next, before = "; ") {
        text_format(out, "%s%s%s", before, item->valuestring, item->next ? "" : "\n");
    }
}

void describe_grounds(const cJSON *proof, Text *out) {
    const char *reason = text_of(proof, "reason");
    if (*reason) {
        text_format(out, "%s%s", reason, reason[strlen(reason) - 1] == '\n' ? "" : "\n");
    }
    describe_list("Assumes: ", first_of(proof, "assumes"), out);
    describe_list("Lemmas: ", first_of(proof, "lemmas"), out);
}

void describe_subjects(const Remark *remark, Text *out) {
    emit(out, remark->others ? "%s and %g more" : "%s", remark->subject->label, remark->others);
}

void describe_place(const cJSON *place, Text *out) {
    emit(out, "%s:%u", text_of(place, "file"), count_of(place, "line"));
    if (count_of(place, "column")) {
        emit(out, ":%u", count_of(place, "column"));
    }
}

void describe_trouble(const cJSON *entry, Text *out) {
    const cJSON *error = member_of(entry, "error");
    Verdict verdict = verdict_of(entry);
    const cJSON *open = first_of(entry, "proofs");
    while (open && proof_verdict(open) != VERDICT_INCONCLUSIVE) {
        open = open->next;
    }
    if (error) {
        describe_place(error, out);
        text_format(out, ": %s", text_of(error, "message"));
        int errors = cJSON_GetArraySize(member_of(entry, "errors"));
        if (errors > 1) {
            text_format(out, " (and %d more)", errors - 1);
        }
    } else if (verdict != VERDICT_PASS && member_of(entry, "reason")) {
        text_add(out, text_of(entry, "reason"));
    } else if (verdict == VERDICT_INCONCLUSIVE && open) {
        text_format(out, "%s is not proved", text_of(open, "property"));
    } else if (verdict != VERDICT_PASS) {
        const cJSON *finding = first_of(entry, "findings");
        while (finding && is_expected(finding)) {
            finding = finding->next;
        }
        text_add(out, finding && verdict == VERDICT_FAIL ? "" : "the result gives no reason");
    }
}

void describe_search(const cJSON *run, Text *out) {
    size_t start = out->count;
    add_clause(out, start, count_of(run, "states"), "state", "states");
    add_clause(out, start, count_of(run, "transitions"), "transition", "transitions");
    add_clause(out, start, count_of(run, "settled_states"), "settled state", "settled states");
}

void describe_trace(const cJSON *trace, Text *out) {
    Narrator narrator = {0};
    const cJSON *step = NULL;
    cJSON_ArrayForEach (step, trace) {
        story_tell(&narrator, step, out);
    }
}

void describe_finding(const cJSON *finding, Text *out) {
    const cJSON *other = member_of(finding, "other_trace");
    text_format(out, "%s\n", text_of(finding, "message"));
    if (first_of(finding, "trace")) {
        text_add(out, other ? "\nUnder one order:\n" : "\n");
        describe_trace(member_of(finding, "trace"), out);
    }
    if (other) {
        text_add(out, "\nUnder another:\n");
        describe_trace(other, out);
    }
    if (member_of(finding, "needs")) {
        text_format(out, "\nIt needs %s.\n", text_of(finding, "needs"));
    }
    if (member_of(finding, "file")) {
        text_format(out, "Replay it: xtlcheck run %s\n", text_of(finding, "file"));
    }
}
