/* report.md. A job summary has a size limit, so long lists are cut, and say so. */
#include "checker/report/citation.h"
#include "checker/report/escape.h"
#include "checker/report/formats.h"
#include "checker/report/wording.h"
#include "lang/base/utf8.h"

enum {
    MOST_FINDINGS = 20,
    MOST_ROWS = 150,
    LONGEST_BLOCK = 12000,
    LONGEST_CELL = 300,
    LONGEST_REASON = 800
};

typedef struct {
    const Outline *outline;
    Text *out;
    Text scratch;
} Writer;

/* Valid until the next call. */
static const char *shortened(Writer *writer, const char *text, size_t most) {
    size_t length = strnlen(text, most);
    while (length > 0 && utf8_is_continuation(text[length])) {
        length--;
    }
    text_clear(&writer->scratch);
    text_format(&writer->scratch, "%.*s%s", (int)length, text, text[length] ? "…" : "");
    return text_string(&writer->scratch);
}

static void add_cell(Writer *writer, const char *text) {
    emit(writer->out, " %c |", shortened(writer, text, LONGEST_CELL));
}

static void add_remainder(Text *out, uint64_t count, uint64_t shown) {
    if (count > shown) {
        emit(out, "\n%g more %s in index.html.\n", count - shown,
             count - shown == 1 ? "is" : "are");
    }
}

static void write_summary(const Outline *outline, Text *out) {
    const cJSON *counts = member_of(outline->document, "transactions");
    uint64_t cases = count_of(outline->document, "cases");
    uint64_t transactions = transactions_of(outline->document);
    text_add(out, "# xtlcheck report: ");
    describe_headline(outline, out);
    text_add(out, "\n\n");
    describe_verdict(outline, out);
    if (transactions == 0 && outline->proofs.count) {
        text_add(out, "\n");
        return;
    }
    emit(out,
         "\n\n%g case%s ran %g transaction%s in both semantics: %g from users and %g relayed. ",
         cases, plural_of(cases), transactions, plural_of(transactions), count_of(counts, "user"),
         count_of(counts, "relayed"));
    emit(out, "Of those, %g reverted and %g got stuck.\n", count_of(counts, "reverted"),
         count_of(counts, "stuck"));
}

static void write_troubles(Writer *writer) {
    uint64_t count = 0;
    Text trouble = {0};
    for (size_t i = 0; i < writer->outline->subjects.count; i++) {
        const Subject *subject = &writer->outline->subjects.items[i];
        text_clear(&trouble);
        describe_trouble(subject->entry, &trouble);
        if (trouble.count && count++ < MOST_ROWS) {
            emit(writer->out, "%s| %s |",
                 count == 1
                     ? "\n## Not checked in full\n\n| Verdict | Case | Why |\n| --- | --- | --- |\n"
                     : "",
                 verdict_name(verdict_of(subject->entry)));
            add_cell(writer, subject->label);
            add_cell(writer, trouble.items);
            text_add(writer->out, "\n");
        }
    }
    add_remainder(writer->out, count, MOST_ROWS);
    text_free(&trouble);
}

static void add_place_cell(Writer *writer, const cJSON *place) {
    Text text = {0};
    if (place) {
        describe_place(place, &text);
    }
    add_cell(writer, text_string(&text));
    text_free(&text);
}

typedef void RowWriter(Writer *writer, const Remark *remark, Text *scratch);

static void write_remarks(Writer *writer, const char *head, const Remarks *remarks,
                          RowWriter *write_row) {
    Text scratch = {0};
    text_add(writer->out, remarks->count ? head : "");
    for (size_t i = 0; i < remarks->count && i < MOST_ROWS; i++) {
        text_add(writer->out, "|");
        text_clear(&scratch);
        write_row(writer, &remarks->items[i], &scratch);
        text_clear(&scratch);
        describe_subjects(&remarks->items[i], &scratch);
        add_cell(writer, text_string(&scratch));
        text_add(writer->out, "\n");
    }
    add_remainder(writer->out, remarks->count, MOST_ROWS);
    text_free(&scratch);
}

static void write_warning(Writer *writer, const Remark *warning, Text *scratch) {
    (void)scratch;
    add_place_cell(writer, warning->item);
    emit(writer->out, " %c |",
         shortened(writer, text_of(warning->item, "message"), LONGEST_REASON));
}

static void write_proof(Writer *writer, const Remark *proof, Text *scratch) {
    const char *stress = proof_verdict(proof->item) == VERDICT_PASS ? "" : "**";
    add_cell(writer, text_of(proof->item, "property"));
    add_place_cell(writer, place_of(proof->item));
    emit(writer->out, " %s%s%s |", stress, text_of(proof->item, "status"), stress);
    describe_grounds(proof->item, scratch);
    const char *grounds = shortened(writer, text_string(scratch), LONGEST_REASON);
    for (const char *before = " "; *grounds; before = "<br>") {
        size_t length = strcspn(grounds, "\n");
        text_clear(scratch);
        text_append(scratch, grounds, length);
        emit(writer->out, "%s%c", before, text_string(scratch));
        grounds += length + (grounds[length] == '\n');
    }
    text_add(writer->out, " |");
}

static void write_held_fixed(Writer *writer, const Remark *fixed, Text *scratch) {
    (void)scratch;
    emit(writer->out, " %c |", shortened(writer, text_of(fixed->item, "summary"), LONGEST_REASON));
}

static void write_failure(Writer *writer, const Witness *witness) {
    Text text = {0};
    const cJSON *place = member_of(witness->finding, "place");
    emit(writer->out, "\n### %c",
         shortened(writer, text_of(witness->finding, "property"), LONGEST_CELL));
    emit(writer->out, " in %c\n\n", shortened(writer, witness->subject->label, LONGEST_CELL));
    if (place) {
        describe_place(place, &text);
        text_add(&text, ": ");
    }
    describe_breach(witness->finding, &text);
    text_add(&text, "\n");
    describe_finding(witness->finding, &text);
    escape_code_block(writer->out, shortened(writer, text.items, LONGEST_BLOCK));
    const char *title = title_in_paper(text_of(witness->finding, "property"));
    emit(writer->out, title ? "\nIn the paper: [%s](#theorems).\n" : "", title);
    text_free(&text);
}

static void list_failure(Writer *writer, const Witness *witness) {
    Text breach = {0};
    describe_breach(witness->finding, &breach);
    text_add(writer->out, "|");
    add_cell(writer, breach.items);
    add_place_cell(writer, place_of(witness->finding));
    add_cell(writer, witness->subject->label);
    text_add(writer->out, "\n");
    text_free(&breach);
}

/* Several are listed before any is told. */
static void write_failures(Writer *writer) {
    const Outline *outline = writer->outline;
    text_add(writer->out, outline->failures ? "\n## Violations\n" : "");
    if (outline->failures > 1) {
        text_add(writer->out, "\n| Finding | Place | From |\n| --- | --- | --- |\n");
        for (size_t i = 0; i < outline->failures && i < MOST_ROWS; i++) {
            list_failure(writer, &outline->witnesses.items[i]);
        }
    }
    for (size_t i = 0; i < outline->failures && i < MOST_FINDINGS; i++) {
        write_failure(writer, &outline->witnesses.items[i]);
    }
    add_remainder(writer->out, outline->failures, MOST_FINDINGS);
}

static void add_counts(Text *out, const Claimed *claimed) {
    Verdict verdict = claimed_verdict(claimed);
    const char *stress = verdict == VERDICT_FAIL || verdict == VERDICT_INCONCLUSIVE ? "**" : "";
    emit(out, " %g |", claimed->checks);
    if (strcmp(claimed->kind, "theorem") == 0) {
        emit(out, claimed->counts_nontrivial ? " %g |" : " |", claimed->nontrivial);
    }
    emit(out, " %g | %s%s%s |\n", claimed->violations, stress, claimed_status(claimed), stress);
}

static void write_theorems(const Outline *outline, Text *out) {
    text_add(
        out,
        "\n## Theorems\n\n| Theorem | Statement | Checks | Non-trivial | Violations | Status |\n"
        "| --- | --- | ---: | ---: | ---: | --- |\n");
    for (size_t i = 0; i < outline->theorems.count; i++) {
        const Claimed *theorem = &outline->theorems.items[i];
        emit(out, "| %c | %s *%s* |", theorem->name, theorem->statement,
             title_in_paper(theorem->name));
        add_counts(out, theorem);
    }
    text_add(out, "\n" ABOUT_TITLES "\n");
}

static void write_properties(Writer *writer) {
    const Outline *outline = writer->outline;
    text_add(
        writer->out,
        outline->properties.count
            ? "\n## Properties\n\n| Property | File | Statement | Checks | Violations | Status |\n"
              "| --- | --- | --- | ---: | ---: | --- |\n"
            : "");
    for (size_t i = 0; i < outline->properties.count && i < MOST_ROWS; i++) {
        const Claimed *property = &outline->properties.items[i];
        text_add(writer->out, "|");
        add_cell(writer, property->name);
        if (strcmp(property->kind, "built-in") == 0) {
            text_add(writer->out, " built in | |");
        } else {
            Text statement = {0};
            describe_statement(property->kind, property->function, property->statement, &statement);
            add_cell(writer, text_of(property->place, "file"));
            add_cell(writer, text_string(&statement));
            text_free(&statement);
        }
        add_counts(writer->out, property);
    }
    add_remainder(writer->out, outline->properties.count, MOST_ROWS);
}

static void write_rules(Writer *writer) {
    text_add(writer->out,
             "\n## Rules\n\n| Semantics | Fired | Never fired |\n| --- | ---: | --- |\n");
    for (size_t i = 0; i < RULE_GROUPS; i++) {
        const RuleGroup *group = &writer->outline->rules[i];
        Text idle = {0};
        const cJSON *rule = group->first;
        for (uint64_t k = 0; k < group->fired.total; k++, rule = rule->next) {
            if (count_in(rule) == 0) {
                text_format(&idle, "%s%s", idle.count ? " " : "", rule->string);
            }
        }
        emit(writer->out, "| %s | %g of %g | %c |\n", group->title, group->fired.reached,
             group->fired.total, shortened(writer, text_string(&idle), LONGEST_BLOCK));
        text_free(&idle);
    }
}

static void write_coverage(Writer *writer) {
    const Outline *outline = writer->outline;
    text_add(writer->out, outline->contracts.count
                              ? "\n## Coverage\n\n| Contract | Lines | Branches |\n"
                                "| --- | ---: | ---: |\n"
                              : "");
    for (size_t i = 0; i < outline->contracts.count && i < MOST_ROWS; i++) {
        const Covered *covered = outline->contracts.items[i];
        text_add(writer->out, "|");
        add_cell(writer, covered->file);
        emit(writer->out, " %g of %g | %g of %g |\n", covered->lines.reached, covered->lines.total,
             covered->branches.reached, covered->branches.total);
    }
    add_remainder(writer->out, outline->contracts.count, MOST_ROWS);
}

static void write_runs(Writer *writer) {
    uint64_t count = 0;
    Text text = {0};
    text_add(writer->out, "\n## Runs\n\n| Run | Seed | Cases | Transactions | Search | Verdict |\n"
                          "| --- | ---: | ---: | ---: | --- | --- |\n");
    const cJSON *run = first_of(writer->outline->document, "runs");
    for (; run; run = run->next) {
        if (count++ < MOST_ROWS) {
            text_clear(&text);
            text_format(&text, "%s %s", text_of(run, "command"), text_of(run, "name"));
            text_add(writer->out, "|");
            add_cell(writer, text.items);
            emit(writer->out, " %s | %g | %g | ", text_of(run, "seed"), count_of(run, "cases"),
                 transactions_of(run));
            describe_search(run, writer->out);
            emit(writer->out, " | %s |\n", verdict_name(verdict_of(run)));
        }
    }
    add_remainder(writer->out, count, MOST_ROWS);
    text_free(&text);
}

void write_markdown(const Outline *outline, Text *out) {
    Writer writer = {outline, .out = out};
    write_summary(outline, out);
    write_troubles(&writer);
    write_remarks(&writer, "\n## Warnings\n\n| Place | Warning | From |\n| --- | --- | --- |\n",
                  &outline->warnings, write_warning);
    write_failures(&writer);
    if (outline->theorems_first) {
        write_theorems(outline, out);
    }
    write_remarks(&writer,
                  "\n## Proofs\n\n| Property | Place | Status | Grounds | From |\n"
                  "| --- | --- | --- | --- | --- |\n",
                  &outline->proofs, write_proof);
    write_properties(&writer);
    write_remarks(&writer, "\n## Held fixed\n\n| What was not varied | In |\n| --- | --- |\n",
                  &outline->held_fixed, write_held_fixed);
    if (outline->theorems_first) {
        write_rules(&writer);
    } else {
        text_add(out, "\n## Theorems\n\n");
        describe_theorems(outline, out);
        text_add(out, "\n");
    }
    write_coverage(&writer);
    write_runs(&writer);
    text_free(&writer.scratch);
}
