/* The tables of proofs, properties and theorems. */
#include "checker/report/citation.h"
#include "checker/report/html/html.h"
#include "checker/report/wording.h"

static void add_statement(const char *kind, const char *function, const char *statement,
                          Text *out) {
    bool in_words = strcmp(kind, "built-in") == 0 || strcmp(kind, "theorem") == 0;
    Text text = {0};
    describe_statement(kind, function, statement, &text);
    emit(out, in_words ? "<p>%m</p>" : "<pre>%m</pre>", text_string(&text));
    text_free(&text);
}

static bool is_theorem(const Claimed *claimed) {
    return strcmp(claimed->kind, "theorem") == 0;
}

static void add_claim(const Claimed *claimed, Text *out) {
    emit(out, "<tr><td class=\"subject\"><b>%m</b>", claimed->name);
    const char *title = title_in_paper(claimed->name);
    emit(out, title ? " <i class=\"quiet\">%m</i>" : "", title);
    if (claimed->place) {
        emit(out, " <code class=\"quiet\">%m:%u</code>", text_of(claimed->place, "file"),
             count_of(claimed->place, "line"));
    }
    add_statement(claimed->kind, claimed->function, claimed->statement, out);
    emit(out, "</td><td class=\"count\" data-name=\"checks\">%g</td>", claimed->checks);
    if (is_theorem(claimed)) {
        emit(out,
             claimed->counts_nontrivial ? "<td class=\"count\" data-name=\"non-trivial\">%g</td>"
                                        : "<td></td>",
             claimed->nontrivial);
    }
    emit(out, "<td class=\"count\" data-name=\"violations\">%g</td><td>", claimed->violations);
    if (claimed->failure) {
        emit(out, "<a class=\"badge fail\" href=\"#finding-%u\">%s</a>", (uint64_t)claimed->failure,
             claimed_status(claimed));
    } else if (claimed_verdict(claimed) == VERDICT_ERROR) {
        emit(out, "<span class=\"badge\">%s</span>", claimed_status(claimed));
    } else {
        html_badge(claimed_verdict(claimed), claimed_status(claimed), out);
    }
    text_add(out, "</td></tr>\n");
}

static void add_claims(const char *noun, const Claimed *claims, size_t count, Text *out) {
    emit(out,
         "<table class=\"rows\">\n<thead><tr><th>%s</th><th class=\"count\">Checks</th>%s"
         "<th class=\"count\">Violations</th><th>Status</th></tr></thead>\n",
         noun, count && is_theorem(claims) ? "<th class=\"count\">Non-trivial</th>" : "");
    for (size_t i = 0; i < count; i++) {
        add_claim(&claims[i], out);
    }
    text_add(out, "</table>\n");
}

void html_properties(const Outline *outline, Text *out) {
    if (outline->properties.count) {
        text_add(out, "<h2 id=\"properties\">Properties</h2>\n");
        add_claims("Property", outline->properties.items, outline->properties.count, out);
    }
}

void html_theorems(const Outline *outline, Text *out) {
    text_add(out, "<h2 id=\"theorems\">Theorems</h2>\n");
    if (outline->theorems_first) {
        text_add(out, "<p class=\"quiet\">Both semantics run side by side, and these are checked "
                      "as they go.</p>\n");
    } else {
        text_add(out, "<details><summary><span class=\"what\">");
        describe_theorems(outline, out);
        text_add(out, "</span></summary>\n");
    }
    add_claims("Theorem", outline->theorems.items, outline->theorems.count, out);
    emit(out, "<p class=\"quiet\">%m</p>\n", ABOUT_TITLES);
    text_add(out, outline->theorems_first ? "" : "</details>\n");
}

static void add_proof(const Outline *outline, const Remark *proof, Text *out) {
    const cJSON *item = proof->item;
    const cJSON *row = property_in(proof->subject->entry, text_of(item, "property"));
    const cJSON *described = member_of(row, "statement") ? row : item;
    emit(out, "<tr><td class=\"subject\"><b>%m</b> ", text_of(item, "property"));
    if (is_of_failing_place(item) && member_of(item, "function")) {
        emit(out, "in %m ", text_of(item, "function"));
    }
    if (place_of(item)) {
        html_place(place_of(item), proof->subject, out);
    } else if (outline->subjects.count > 1) {
        emit(out, "<code class=\"quiet\">%m</code>", text_of(proof->subject->entry, "name"));
    }
    add_statement(text_of(described, "kind"), text_of(described, "function"),
                  text_of(described, "statement"), out);
    Text grounds = {0};
    describe_grounds(item, &grounds);
    emit(out, grounds.count ? "<pre class=\"grounds\">%m</pre>" : "", grounds.items);
    text_free(&grounds);
    text_add(out, "</td><td>");
    html_badge(proof_verdict(item), text_of(item, "status"), out);
    text_add(out, "</td></tr>\n");
}

void html_proofs(const Outline *outline, Text *out) {
    static const Verdict order[] = {VERDICT_FAIL, VERDICT_INCONCLUSIVE, VERDICT_PASS};
    if (outline->proofs.count == 0) {
        return;
    }
    text_add(out, "<h2 id=\"proofs\">Proofs</h2>\n<p class=\"quiet\">What is proved holds for any "
                  "number of engines, addresses and transactions, and any order and delay, given "
                  "what it assumes.</p>\n<table class=\"rows\">\n"
                  "<thead><tr><th>Property</th><th>Status</th></tr></thead>\n");
    for (size_t rank = 0; rank < COUNT_OF(order); rank++) {
        for (size_t i = 0; i < outline->proofs.count; i++) {
            if (proof_verdict(outline->proofs.items[i].item) == order[rank]) {
                add_proof(outline, &outline->proofs.items[i], out);
            }
        }
    }
    text_add(out, "</table>\n");
}
