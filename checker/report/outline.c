#include "checker/report/outline.h"

#include <inttypes.h>

#include "checker/report/escape.h"
#include "checker/report/fold.h"
#include "compositional/compositional.h"

/* Most labels are short. Entries that share a command and a name also say what sets them apart. */
static void list_subjects(Outline *outline) {
    const cJSON *entries = member_of(outline->document, "results");
    Register plain = {0};
    outline->subjects.items =
        arena_allocate(&outline->arena, (size_t)cJSON_GetArraySize(entries), sizeof(Subject));
    for (const cJSON *entry = entries->child; entry; entry = entry->next) {
        const char *label = arena_format(&outline->arena, "%s %s", text_of(entry, "command"),
                                         text_of(entry, "name"));
        register_enter(&plain, label)->count++;
        outline->subjects.items[outline->subjects.count++] = (Subject){entry, label, NULL};
        outline->verdicts[verdict_of(entry)]++;
    }
    for (size_t i = 0; i < outline->subjects.count; i++) {
        Subject *subject = &outline->subjects.items[i];
        if (register_enter(&plain, subject->label)->count > 1) {
            Text reading = {0};
            add_reading_of(subject->entry, &reading);
            subject->label = arena_format(&outline->arena, "%s (%s%sseed %s)", subject->label,
                                          text_string(&reading), reading.count ? ", " : "",
                                          text_of(subject->entry, "seed"));
            text_free(&reading);
        }
        subject->label = register_unique(&outline->labels, subject->label);
    }
    register_free(&plain);
}

/* A row is a line and its counts. */
static Share share_of_rows(const cJSON *row, Share *overall) {
    Share share = {0};
    for (; row; row = row->next) {
        for (const cJSON *cell = row->child ? row->child->next : NULL; cell; cell = cell->next) {
            share.reached += count_in(cell) > 0;
            share.total++;
        }
    }
    overall->reached += share.reached;
    overall->total += share.total;
    return share;
}

/* Scenarios in different folders reach one file by different paths. */
static const char *file_of(Arena *arena, const cJSON *object) {
    Text path = {0};
    tidy_path(&path, text_of(object, "file"));
    const char *file = arena_text(arena, path.items, path.count);
    text_free(&path);
    return file;
}

static void list_contracts(Outline *outline) {
    Register known = {0};
    for (size_t i = 0; i < outline->subjects.count; i++) {
        Subject *subject = &outline->subjects.items[i];
        const cJSON *contract = member_of(subject->entry, "contract");
        if (!contract) {
            continue;
        }
        const char *source = text_of(contract, "source");
        const char *file = file_of(&outline->arena, contract);
        Record *record = register_enter(
            &known, arena_format(&known.arena, "%" PRIx64 " %s",
                                 (uint64_t)XXH3_64bits(source, strlen(source)), file));
        Covered *covered = record->item;
        if (covered) {
            fold_coverage(covered->contract, contract);
        } else {
            record->item = covered = arena_new(&outline->arena, Covered);
            vec_push(&outline->contracts, covered);
            covered->number = outline->contracts.count;
            covered->file = file;
            covered->contract = cJSON_Duplicate(contract, true);
        }
        subject->covered = covered;
    }
    register_free(&known);
    for (size_t i = 0; i < outline->contracts.count; i++) {
        Covered *covered = outline->contracts.items[i];
        covered->lines = share_of_rows(first_of(covered->contract, "lines"), &outline->lines);
        covered->branches =
            share_of_rows(first_of(covered->contract, "branches"), &outline->branches);
    }
}

/* `claims` has each Claimed by what it says and where. `own` gets this entry's, by name. One that
 * was only reasoned about is among the proofs, and is not listed again as unchecked. */
static void count_claims(Register *claims, const cJSON *entry, Register *own) {
    for (const cJSON *proof = first_of(entry, "proofs"); proof; proof = proof->next) {
        register_enter(own, text_of(proof, "property"));
    }
    for (const cJSON *property = first_of(entry, "properties"); property;
         property = property->next) {
        Claimed said = {text_of(property, "name"), text_of(property, "kind"),
                        text_of(property, "statement"), text_of(property, "function"),
                        .place = place_of(property)};
        if (!count_of(property, "checks") && !count_of(property, "violations") &&
            register_find(own, said.name)) {
            continue;
        }
        Theorem theorem = THEOREM_COUNT;
        if (theorem_named(said.name, &theorem)) {
            said = (Claimed){said.name, "theorem", theorem_statement(theorem), .function = ""};
        } else if (has_text(property, "kind", "built-in")) {
            said.place = NULL;
        }
        Record *record =
            register_enter(claims, arena_format(&own->arena, "%s\n%s\n%s %s\n%s", said.name,
                                                file_of(&own->arena, said.place), said.kind,
                                                said.function, said.statement));
        if (!record->item) {
            record->item = arena_copy(&claims->arena, &said, 1, sizeof said);
        }
        Claimed *claimed = record->item;
        claimed->checks = count_sum(claimed->checks, count_of(property, "checks"));
        claimed->violations = count_sum(claimed->violations, count_of(property, "violations"));
        claimed->nontrivial = count_sum(claimed->nontrivial, count_of(property, "nontrivial"));
        claimed->counts_nontrivial |= member_of(property, "nontrivial") != NULL;
        claimed->reached = count_sum(claimed->reached, count_of(property, "reached"));
        register_enter(own, said.name)->item = claimed;
    }
}

static int compare_claims(const void *left, const void *right) {
    const Claimed *a = left;
    const Claimed *b = right;
    Theorem theorems[2] = {THEOREM_COUNT, THEOREM_COUNT};
    theorem_named(a->name, &theorems[0]);
    theorem_named(b->name, &theorems[1]);
    int order = (int)theorems[0] - (int)theorems[1];
    order = order ? order : !a->failure - !b->failure;
    order = order ? order : !a->place - !b->place;
    order = order ? order : strcmp(text_of(a->place, "file"), text_of(b->place, "file"));
    order = order ? order : (int)count_of(a->place, "line") - (int)count_of(b->place, "line");
    order = order ? order : strcmp(a->name, b->name);
    order = order ? order : strcmp(a->kind, b->kind);
    order = order ? order : strcmp(a->function, b->function);
    return order ? order : strcmp(a->statement, b->statement);
}

static void keep_claims(Outline *outline, const Register *claims) {
    vec_reserve(&outline->theorems, 1);
    vec_reserve(&outline->properties, 1);
    for (const Record *record = claims->first; record; record = record->hh.next) {
        const Claimed *claimed = record->item;
        Theorem theorem = THEOREM_COUNT;
        if (theorem_named(claimed->name, &theorem)) {
            vec_push(&outline->theorems, *claimed);
        } else {
            vec_push(&outline->properties, *claimed);
        }
    }
    qsort(outline->theorems.items, outline->theorems.count, sizeof(Claimed), compare_claims);
    qsort(outline->properties.items, outline->properties.count, sizeof(Claimed), compare_claims);
}

static void list_claims_and_witnesses(Outline *outline) {
    Register claims = {0};
    VEC(Witness) expected = {0};
    for (size_t i = 0; i < outline->subjects.count; i++) {
        const Subject *subject = &outline->subjects.items[i];
        Register own = {0};
        count_claims(&claims, subject->entry, &own);
        const cJSON *finding = NULL;
        cJSON_ArrayForEach (finding, member_of(subject->entry, "findings")) {
            Claimed *claimed = register_enter(&own, text_of(finding, "property"))->item;
            Witness witness = {subject, finding,
                               property_in(subject->entry, text_of(finding, "property"))};
            if (is_expected(finding)) {
                vec_push(&expected, witness);
                continue;
            }
            vec_push(&outline->witnesses, witness);
            if (claimed && !claimed->failure) {
                claimed->failure = outline->witnesses.count;
            }
        }
        register_free(&own);
    }
    outline->failures = outline->witnesses.count;
    for (size_t i = 0; i < expected.count; i++) {
        vec_push(&outline->witnesses, expected.items[i]);
    }
    vec_free(&expected);
    keep_claims(outline, &claims);
    register_free(&claims);
}

/* `known` has, for each key, its place in the list, from 1. */
static void add_remark(Remarks *remarks, Register *known, const char *key, Remark remark) {
    Record *record = register_enter(known, key);
    if (record->count == 0) {
        vec_push(remarks, remark);
        record->count = remarks->count;
    } else if (record->item != remark.subject) {
        remarks->items[record->count - 1].others++;
    }
    record->item = (void *)remark.subject;
}

static void list_remarks(Outline *outline) {
    Register warnings = {0};
    Register summaries = {0};
    for (size_t i = 0; i < outline->subjects.count; i++) {
        const Subject *subject = &outline->subjects.items[i];
        const cJSON *item = NULL;
        cJSON_ArrayForEach (item, member_of(subject->entry, "warnings")) {
            const char *key = arena_format(&warnings.arena, "%s:%" PRIu64 ":%" PRIu64 "\n%s",
                                           file_of(&warnings.arena, item), count_of(item, "line"),
                                           count_of(item, "column"), text_of(item, "message"));
            add_remark(&outline->warnings, &warnings, key, (Remark){item, subject, 0});
        }
        cJSON_ArrayForEach (item, member_of(subject->entry, "proofs")) {
            vec_push(&outline->proofs, (Remark){item, subject, 0});
        }
        item = member_of(subject->entry, "held_fixed");
        if (item) {
            add_remark(&outline->held_fixed, &summaries, text_of(item, "summary"),
                       (Remark){item, subject, 0});
        }
    }
    register_free(&warnings);
    register_free(&summaries);
}

/* Random programs, unlike a contract, are run for the sake of the theorems. */
static bool do_theorems_come_first(const Outline *outline) {
    bool first = outline->properties.count + outline->proofs.count == 0;
    for (size_t i = 0; i < outline->theorems.count; i++) {
        first |= outline->theorems.items[i].violations > 0;
    }
    for (size_t i = 0; i < outline->subjects.count; i++) {
        const Subject *subject = &outline->subjects.items[i];
        first |= has_text(subject->entry, "command", "fuzz") && !subject->covered &&
                 transactions_of(subject->entry) > 0;
    }
    return first;
}

/* Returns the rule after the group. */
static const cJSON *group_rules(RuleGroup *group, const char *title, const cJSON *rule,
                                uint64_t most) {
    *group = (RuleGroup){title, .first = rule};
    for (; rule && group->fired.total < most; rule = rule->next) {
        group->fired.reached += count_in(rule) > 0;
        group->fired.total++;
    }
    return rule;
}

static void list_rules(Outline *outline) {
    const cJSON *rules = member_of(outline->document, "rules");
    const cJSON *added = group_rules(&outline->rules[RULES_PRINTED], "Compositional, as printed",
                                     first_of(rules, "compositional"), PAPER_RULE_COUNT);
    group_rules(&outline->rules[RULES_ADDED], "Compositional, added", added, UINT64_MAX);
    group_rules(&outline->rules[RULES_ORIGINAL], "Original", first_of(rules, "original"),
                UINT64_MAX);
}

void outline_build(Outline *outline, const cJSON *document, const char *version) {
    *outline = (Outline){document, version, .verdict = verdict_of(document)};
    list_subjects(outline);
    list_contracts(outline);
    list_claims_and_witnesses(outline);
    list_remarks(outline);
    list_rules(outline);
    outline->theorems_first = do_theorems_come_first(outline);
}

void outline_free(Outline *outline) {
    for (size_t i = 0; i < outline->contracts.count; i++) {
        cJSON_Delete(outline->contracts.items[i]->contract);
    }
    vec_free(&outline->contracts);
    vec_free(&outline->witnesses);
    vec_free(&outline->warnings);
    vec_free(&outline->proofs);
    vec_free(&outline->held_fixed);
    vec_free(&outline->theorems);
    vec_free(&outline->properties);
    register_free(&outline->labels);
    arena_free(&outline->arena);
}
