/* Findings, totals, diagnostics and the verdict, as every command shows them. */
#include <string.h>

#include "checker/cli/terminal.h"
#include "checker/run/held_fixed.h"
#include "checker/run/story.h"
#include "lang/base/table.h"

static void say_indented(Invoked *invoked, const char *text) {
    while (*text) {
        int length = (int)strcspn(text, "\n");
        say(invoked, "  %.*s\n", length, text);
        text += length + (text[length] == '\n');
    }
}

static void say_trace(Invoked *invoked, const char *heading, const cJSON *trace) {
    Narrator narrator = {0};
    Text story = {0};
    const cJSON *step = NULL;
    cJSON_ArrayForEach (step, trace) {
        story_tell(&narrator, step, &story);
    }
    if (story.count) {
        say(invoked, "\n%s", heading);
        say_indented(invoked, text_string(&story));
    }
    text_free(&story);
}

void say_finding(Invoked *invoked, const Finding *finding) {
    Arena arena = {0};
    const Place *place = &finding->place;
    if (place->file) {
        say(invoked, "%s:%u:%u: ", single_line(&arena, place->file), place->line, place->column);
    }
    if (strcmp(finding->property, EXPECTATION) == 0) {
        say_in_colour(invoked, VERDICT_FAIL, "not as expected");
        say(invoked, ": %s\n", finding->message);
    } else {
        say_in_colour(invoked, finding->expected ? VERDICT_PASS : VERDICT_FAIL,
                      finding->expected ? "violated, as expected" : "violated");
        say(invoked, ": %s\n", finding->property);
        say_indented(invoked, finding->message);
    }
    say_trace(invoked, finding->other_trace ? "  Under one order:\n" : "", finding->trace);
    say_trace(invoked, "  Under another:\n", finding->other_trace);
    if (finding->needs) {
        say(invoked, "\n  It needs %s.\n", finding->needs);
    }
    if (finding->file) {
        say(invoked, "  Replay it: xtlcheck run %s/%s\n\n",
            single_line(&arena, options_out(invoked->options)), finding->file);
    }
    arena_free(&arena);
}

static size_t count_fired(const uint64_t *fired, size_t count) {
    size_t found = 0;
    for (size_t rule = 0; rule < count; rule++) {
        found += fired[rule] > 0;
    }
    return found;
}

static void say_rows(Invoked *invoked, const char *heading, const PropertyCount *rows,
                     size_t count) {
    int width = (int)strlen(heading);
    for (size_t i = 0; i < count; i++) {
        int length = (int)strlen(rows[i].name);
        width = length > width ? length : width;
    }
    bool theorems = strcmp(heading, "theorem") == 0;
    say(invoked, "\n%-*s %12s %11s%s\n", width, heading, "checks", "violations",
        theorems ? "  non-trivial" : "");
    for (const PropertyCount *row = rows; row < rows + count; row++) {
        say(invoked, "%-*s %12llu %11llu", width, row->name, (unsigned long long)row->checks,
            (unsigned long long)row->violations);
        if (theorems) {
            say(invoked, " %12llu", (unsigned long long)row->nontrivial);
        }
        say(invoked, "%s\n",
            !row->counts_reached ? ""
            : row->reached       ? "  reached"
                                 : "  never reached");
    }
}

/* The author's own come before the built-in ones. */
static void say_properties(Invoked *invoked, const PropertyCount *rows, size_t count) {
    PropertyRows ordered = {0};
    for (int built_in = 0; built_in < 2; built_in++) {
        for (size_t i = 0; i < count; i++) {
            if ((strcmp(rows[i].kind, "built-in") == 0) == built_in) {
                vec_push(&ordered, rows[i]);
            }
        }
    }
    if (ordered.count) {
        say_rows(invoked, "property", ordered.items, ordered.count);
    }
    vec_free(&ordered);
}

static void say_theorems(Invoked *invoked, const PropertyCount *rows, size_t count, bool briefly) {
    unsigned long long checks = 0;
    for (size_t i = 0; i < count; i++) {
        checks += rows[i].checks;
        briefly &= rows[i].violations == 0;
    }
    if (briefly) {
        say(invoked, "\nthe two semantics agree: %zu theorems hold in %llu checks\n", count,
            checks);
    } else {
        say_rows(invoked, "theorem", rows, count);
        say(invoked, "\n");
    }
}

void say_totals(Invoked *invoked) {
    say_totals_with(invoked, "");
}

void say_totals_with(Invoked *invoked, const char *figures) {
    Tally total;
    result_total(&invoked->result, &total);
    unsigned long long user = total.transactions[COUNT_USER];
    unsigned long long relayed = total.transactions[COUNT_RELAYED];
    if (user + relayed == 0 && total.checks[THEOREM_BISIMULATION] == 0) {
        return;
    }
    PropertyRows rows = {0};
    property_rows(invoked->result.results.items, invoked->result.results.count, &rows);
    size_t theorems = 0;
    while (theorems < rows.count && strcmp(rows.items[theorems].kind, "theorem") == 0) {
        theorems++;
    }
    say_properties(invoked, rows.items + theorems, rows.count - theorems);
    say(invoked, "%s%s", *figures ? "\n" : "", figures);
    say_theorems(invoked, rows.items, theorems, theorems < rows.count);
    vec_free(&rows);
    say(invoked, "%llu transaction%s checked: %llu user, %llu relayed; %llu reverted, %llu stuck\n",
        user + relayed, user + relayed == 1 ? "" : "s", user, relayed,
        (unsigned long long)total.transactions[COUNT_REVERTED],
        (unsigned long long)total.transactions[COUNT_STUCK]);
    size_t added = compositional_rule_count() - PAPER_RULE_COUNT;
    say(invoked, "rules fired: %zu of the paper's %d, %zu of %zu added, %zu of %zu original\n",
        count_fired(total.compositional, PAPER_RULE_COUNT), PAPER_RULE_COUNT,
        count_fired(total.compositional + PAPER_RULE_COUNT, added), added,
        count_fired(total.original, original_rule_count()), original_rule_count());
}

typedef struct {
    UT_hash_handle hh;
} Shown;

/* Each once: many cases may share one contract. */
static void show_diagnostic(Invoked *invoked, const Diagnostic *diagnostic, const char *severity,
                            Arena *arena, Shown **shown) {
    Text text = {0};
    diagnostic_render(diagnostic, severity, &text);
    Shown *entry = NULL;
    HASH_FIND(hh, *shown, text.items, text.count, entry);
    if (!entry) {
        entry = arena_new(arena, Shown);
        const char *key = arena_text(arena, text.items, text.count);
        HASH_ADD_KEYPTR(hh, *shown, key, text.count, entry);
        note(invoked, "%s", key);
    }
    text_free(&text);
}

void note_diagnostics(Invoked *invoked) {
    Arena arena = {0};
    Shown *shown = NULL;
    for (size_t i = invoked->diagnosed; i < invoked->result.results.count; i++) {
        const CaseResult *result = &invoked->result.results.items[i];
        for (size_t k = 0; k < result->warnings.count; k++) {
            show_diagnostic(invoked, &result->warnings.items[k], "warning", &arena, &shown);
        }
        if (result->toolchain_note && !invoked->noted_toolchain) {
            note(invoked, "%s", result->toolchain_note);
            invoked->noted_toolchain = true;
        }
        const Diagnostic *error = result->verdict == VERDICT_ERROR ? &result->error : NULL;
        for (; error; error = error->next) {
            show_diagnostic(invoked, error, "error", &arena, &shown);
        }
    }
    invoked->diagnosed = invoked->result.results.count;
    HASH_CLEAR(hh, shown);
    arena_free(&arena);
}

void note_found(Invoked *invoked, const char *property, Place place) {
    if (invoked->options->json && !invoked->terminal.progress) {
        return;
    }
    Text line = {0};
    text_format(&line, "found: %s", property);
    if (place.file) {
        text_format(&line, " at %s:%u:%u", place.file, place.line, place.column);
    }
    note_script_line(text_string(&line));
    text_free(&line);
}

void apply_strict(Invoked *invoked) {
    for (size_t i = 0; invoked->options->strict && i < invoked->result.results.count; i++) {
        case_result_be_strict(&invoked->result.results.items[i]);
    }
}

static void say_held_fixed(Invoked *invoked) {
    const Result *result = &invoked->result;
    const char *first = held_fixed_summary(&result->results.items[0]);
    for (size_t i = 1; first && i < result->results.count; i++) {
        const char *next = held_fixed_summary(&result->results.items[i]);
        if (!next || strcmp(next, first) != 0) {
            first = "each case's own engines, relay order and delays, and what it allows";
            break;
        }
    }
    if (first) {
        say(invoked, "held fixed: %s\n", first);
    }
}

void say_verdict(Invoked *invoked) {
    apply_strict(invoked);
    note_diagnostics(invoked);
    const Result *result = &invoked->result;
    Verdict verdict = result_verdict(result);
    if (verdict == VERDICT_PASS) {
        say_held_fixed(invoked);
    }
    say_in_colour(invoked, verdict, verdict_name(verdict));
    if (result->results.count == 1 && result->results.items[0].reason) {
        say(invoked, ": %s", result->results.items[0].reason);
    } else if (result->results.count == 0) {
        say(invoked, ": there was nothing to check");
    }
    say(invoked, "\n");
}
