/* The random programs: accepted, varied, and worth running. */
#include <string.h>

#include "checker/fuzz/programs/campaign.h"
#include "checker/input/load.h"
#include "checker/input/save.h"
#include "checker/run/run.h"
#include "checker/system/workers.h"
#include "tests/support/suite.h"

static Recipe recipe_for(Reading reading) {
    return (Recipe){.seed = 1, .reading = reading, .freedom.delay = 1, .depth = DEPTH_STATEMENTS};
}

static void run_campaign(void *self) {
    void **both = self;
    program_campaign_run(both[0], both[1]);
}

static Harvest harvest_of(Reading reading, uint64_t cases) {
    ProgramCampaign campaign = {.recipe = recipe_for(reading), .cases = cases, .jobs = 2};
    Harvest harvest;
    workers_run_deep(run_campaign, (void *[]){&campaign, &harvest});
    ck_assert_uint_eq(harvest.cases, cases);
    ck_assert_uint_eq(harvest.failed.count, 0);
    ck_assert_uint_eq(harvest.rejected.count, 0);
    ck_assert_uint_eq(harvest.cut_short.count, 0);
    ck_assert_uint_le(harvest.undeployed.count, cases / 100);

    const uint64_t *counts = harvest.tally.transactions;
    uint64_t all = counts[COUNT_USER] + counts[COUNT_RELAYED];
    uint64_t failed = counts[COUNT_REVERTED] + counts[COUNT_STUCK];
    ck_assert_uint_le(failed * 100, all * 30);
    ck_assert_uint_ge(counts[COUNT_REVERTED] * 100, all * 3);
    ck_assert_uint_ge(counts[COUNT_RELAYED] * 100, all * 25);
    for (Theorem theorem = 0; theorem < THEOREM_COUNT; theorem++) {
        ck_assert_msg(harvest.tally.checks[theorem] > 0, "%s is not checked",
                      theorem_name(theorem));
    }
    return harvest;
}

START_TEST(three_thousand_cases_fire_every_rule) {
    Harvest harvest = harvest_of(READING_REPAIRED, 3000);
    ck_assert_uint_eq(harvest.tally.transactions[COUNT_STUCK], 0);
    const Tally *tally = &harvest.tally;
    ck_assert_uint_ge(100 * tally->nontrivial[THEOREM_RECEPTION],
                      20 * tally->checks[THEOREM_RECEPTION]);
    ck_assert_uint_ge(100 * tally->nontrivial[THEOREM_COMMUTATIVITY],
                      50 * tally->checks[THEOREM_COMMUTATIVITY]);
    for (size_t rule = 0; rule < compositional_rule_count(); rule++) {
        ck_assert_msg(harvest.tally.compositional[rule] > 0, "compositional %s never fires",
                      compositional_rule_name(rule));
    }
    for (size_t rule = 0; rule < original_rule_count(); rule++) {
        ck_assert_msg(harvest.tally.original[rule] > 0, "original %s never fires",
                      original_rule_name(rule));
    }
}
END_TEST

START_TEST(the_literal_reading_is_sometimes_stuck) {
    Harvest harvest = harvest_of(READING_LITERAL, 1000);
    ck_assert_uint_gt(harvest.tally.transactions[COUNT_STUCK], 50);
    for (size_t rule = 0; rule < PAPER_RULE_COUNT; rule++) {
        ck_assert_msg(harvest.tally.compositional[rule] > 0, "%s never fires",
                      compositional_rule_name(rule));
    }
}
END_TEST

static const char *const PHRASES[] = {
    "@address",
    "@engine",
    "@local",
    "@global",
    "@uint32",
    "relay @ engines",
    "relay@locals",
    "relay@global",
    "(^",
    "var ",
    " := ",
    " = ",
    " += ",
    "++",
    ") then {",
    " else if",
    "skip }",
    "returns int",
    "returns (",
    "returns {",
    "for (",
    "while (",
    "do {",
    "break;",
    "continue;",
    "unchecked",
    "require(",
    "assert(",
    "revert(",
    "revert Refused",
    "emit ",
    " indexed ",
    "delete ",
    ".push(",
    ".pop()",
    ".length",
    "new ",
    "type(",
    "mapping(",
    "struct ",
    "enum ",
    "string",
    "bytes4",
    " storage ",
    " storage)",
    " memory ",
    " calldata ",
    " constant ",
    " immutable ",
    "constructor(",
    "modifier ",
    " internal",
    " external",
    " view",
    " pure",
    "({",
    ".concat(",
    "addmod(",
    " ** ",
    " ? ",
    " && ",
    " << ",
    "(msg.scope",
    "msg.sender",
    "tx.origin",
    "block.number",
    "block.shardorder",
    "block.timestamp",
    "msg.value",
    " payable",
    "keccak256(",
    "sha256(",
    "abi.encode(",
    "abi.encodePacked(",
    "abi.decode(",
    " ether",
    "pragma ",
    "strain(",
    "while (true) {}",
    "for (;;) {}",
    "do {} while (true);",
    "address(2 ** 64 + 1)",
    "address(2 ** 128 + 1)",
};

/* How the forms begin that hold a block. The last is a lambda. */
static const char *const HOLDERS[] = {"if (",      " else",       "for (",     "while (", "do ",
                                      "unchecked", "constructor", "modifier ", "$ ($) $"};

/* Of the holders, those that have a lambda somewhere inside. `around` has a bit for each. */
static unsigned holders_of_lambdas(const Node *node, unsigned around) {
    unsigned own = 0;
    for (size_t i = 0; node->form && i < COUNT_OF(HOLDERS); i++) {
        own |= (unsigned)(strncmp(node->form, HOLDERS[i], strlen(HOLDERS[i])) == 0) << i;
    }
    unsigned found = own >> (COUNT_OF(HOLDERS) - 1) ? around : 0;
    for (const Node *child = node->child; child; child = child->sibling) {
        found |= holders_of_lambdas(child, around | own);
    }
    return found;
}

static void survey(void *self) {
    (void)self;
    bool seen[COUNT_OF(PHRASES)] = {0};
    bool engines[MAX_ENGINES + 1] = {0};
    unsigned holders = 0;
    unsigned scheduled = 0;
    Specimen specimen = {0};
    Recipe recipe = recipe_for(READING_REPAIRED);
    recipe.depth = DEPTH_TRANSACTIONS;
    for (uint64_t number = 0; number < 3000; number++) {
        specimen_run(&specimen, &recipe, number, &(Tally){0});
        engines[specimen.sketch.workload.engines] = true;
        holders |= holders_of_lambdas(specimen.sketch.program, 0);
        scheduled += specimen.drawing.drawn.count > 0;
        for (size_t i = 0; i < COUNT_OF(PHRASES); i++) {
            seen[i] = seen[i] || strstr(text_string(&specimen.trial.source), PHRASES[i]);
        }
    }
    specimen_free(&specimen);
    for (size_t i = 0; i < COUNT_OF(PHRASES); i++) {
        ck_assert_msg(seen[i], "no program has \"%s\"", PHRASES[i]);
    }
    for (size_t count = 1; count <= 9; count++) {
        ck_assert(engines[count]);
    }
    ck_assert(engines[17] && engines[33] && engines[65]);
    ck_assert_uint_eq(holders, (1U << COUNT_OF(HOLDERS)) - 1);
    ck_assert_uint_ge(scheduled, 900);
}

START_TEST(programs_span_the_language) {
    workers_run_deep(survey, NULL);
}
END_TEST

static void judge_forbidden_members(void *self) {
    (void)self;
    Specimen specimen = {0};
    Recipe recipe = recipe_for(READING_REPAIRED);
    recipe.depth = DEPTH_TRANSACTIONS;
    unsigned judged = 0;
    unsigned accepted = 0;
    for (uint64_t number = 0; number < 1500; number++) {
        specimen_run(&specimen, &recipe, number, &(Tally){0});
        Node *members = specimen.sketch.forbidden;
        if (members && specimen.sketch.objection != OBJECTION_ERROR) {
            accepted++;
            ck_assert_msg(trial_refuses_forbidden(&specimen.trial, &specimen.sketch), "%s",
                          specimen.trial.error.message);
            *members =
                (Node){.role = members->role, .form = "function wrong() {} function right() {}"};
            ck_assert(!trial_refuses_forbidden(&specimen.trial, &specimen.sketch));
            assert_contains(specimen.trial.error.message, "otherwise");
        } else if (members) {
            judged++;
            ck_assert(trial_refuses_forbidden(&specimen.trial, &specimen.sketch));
            const char *message = specimen.trial.error.message;
            ck_assert_msg(strstr(message, "so it cannot") || strstr(message, "msg.scope"), "%s",
                          message);
            *members = (Node){.role = members->role, .form = "uint harmless;"};
            ck_assert(!trial_refuses_forbidden(&specimen.trial, &specimen.sketch));
            assert_contains(specimen.trial.error.message, "is accepted");
        }
    }
    ck_assert_uint_ge(judged, 50);
    ck_assert_uint_ge(accepted, 25);
    specimen_free(&specimen);
}

START_TEST(forbidden_members_are_refused_for_their_scope) {
    workers_run_deep(judge_forbidden_members, NULL);
}
END_TEST

static Tally replay(const Case *saved) {
    Arena arena = {0};
    Text text = {0};
    Diagnostic error;
    scenario_write(saved, &text);
    const Source *source = source_from_text(&arena, "saved.json", text.items, text.count);
    const Case *loaded = scenario_load(&arena, source, &(LoadOptions){0}, &error);
    ck_assert_msg(loaded, "%s in %.1500s", error.message, text.items);
    CaseResult result = case_result_for("saved");
    run_case(loaded, &(RunOptions){.depth = DEPTH_TRANSACTIONS}, &result);
    Tally tally = result.tally;
    case_result_free(&result);
    text_free(&text);
    arena_free(&arena);
    return tally;
}

static void save_and_replay(void *self) {
    static const char allowances[] = "//@ allow assertion;\n//@ allow relay-reverts;\n";
    Specimen specimen = {0};
    Recipe recipe = recipe_for(*(const Reading *)self);
    for (uint64_t number = 0; number < 150; number++) {
        Tally drawn = {0};
        specimen_run(&specimen, &recipe, number, &drawn);
        if (specimen.sketch.endless) {
            continue; /* it was drawn under a lower bound */
        }
        specimen_keep_schedule(&specimen);
        Trial *trial = &specimen.trial;
        trial_run(trial, &specimen.sketch, DEPTH_TRANSACTIONS, NULL, &(Tally){0});
        const Source *allowed = source_from_text(&trial->arena, "", allowances, strlen(allowances));
        trial->subject.properties.items = &allowed;
        trial->subject.properties.count = 1;
        Tally again = replay(&trial->subject);
        ck_assert_mem_eq(again.transactions, drawn.transactions, sizeof drawn.transactions);
        ck_assert_mem_eq(again.original, drawn.original, sizeof drawn.original);
        ck_assert_mem_eq(again.compositional, drawn.compositional, sizeof drawn.compositional);
    }
    specimen_free(&specimen);
}

START_TEST(a_saved_case_runs_as_it_was_drawn) {
    workers_run_deep(save_and_replay, &(Reading){_i});
}
END_TEST

SUITE(generator) {
    tcase_set_timeout(tests, 120);
    tcase_add_test(tests, three_thousand_cases_fire_every_rule);
    tcase_add_test(tests, the_literal_reading_is_sometimes_stuck);
    tcase_add_test(tests, forbidden_members_are_refused_for_their_scope);
    tcase_add_test(tests, programs_span_the_language);
    tcase_add_loop_test(tests, a_saved_case_runs_as_it_was_drawn, READING_REPAIRED,
                        READING_LITERAL + 1);
}
