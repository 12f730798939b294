#include "checker/report/wording.h"

#include "checker/report/escape.h"
#include "checker/run/story.h"

static void add_clause(Text *out, size_t start, uint64_t count, const char *one, const char *many) {
    if (count) {
        emit(out, "%s%g %s", out->count > start ? ", " : "", count, count == 1 ? one : many);
    }
}

void describe_verdict(const Outline *outline, Text *out) {
    const size_t *verdicts = outline->verdicts;
    if (outline->verdict == VERDICT_PASS) {
        text_add(out, outline->witnesses.count
                          ? "Everything checked holds, but for the violations that were expected."
                          : "Everything checked holds.");
        return;
    }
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

void describe_breach(const cJSON *finding, Text *out) {
    if (has_text(finding, "property", EXPECTATION)) {
        text_add(out, "an expectation is not met");
    } else {
        text_format(out, "%s is violated", text_of(finding, "property"));
    }
}

const char *claimed_status(const Claimed *claimed) {
    return claimed->failure      ? "violated"
           : claimed->violations ? "violated, as expected"
           : claimed->checks     ? "holds"
                                 : "not exercised";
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
    if (error) {
        describe_place(error, out);
        text_format(out, ": %s", text_of(error, "message"));
    } else if (verdict != VERDICT_PASS && member_of(entry, "reason")) {
        text_add(out, text_of(entry, "reason"));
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
