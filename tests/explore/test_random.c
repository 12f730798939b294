/* Random scenarios, on which the search is held to the chain, and the reduced search to the full.
 * EXPLORE_SEEDS=N tries more of them, and EXPLORE_FIRST_SEED=N others. */
#include "checker/chain/early.h"
#include "checker/explore/itinerary.h"
#include "checker/explore/simplify.h"
#include "checker/state/json.h"
#include "tests/explore/drawn.h"

enum { SEEDS = 250, SCHEDULES = 12, MOST_STATES = 3000 };

static char *printed_state(const Lockstep *lockstep) {
    cJSON *state = state_to_json(&lockstep->view, lockstep->options.addresses);
    char *text = cJSON_PrintUnformatted(state);
    cJSON_Delete(state);
    return text;
}

/* Each on a line of its own. */
static Text settled_states(Search *search) {
    Text all = {0};
    for (size_t i = 0; i < search->settled.count; i++) {
        stage_show(&search->stage, graph_state(&search->graph, search->settled.items[i]), NULL, 0);
        char *state = printed_state(search->lockstep);
        text_format(&all, "%s\n", state);
        free(state);
    }
    return all;
}

/* The state in which the case settles, or NULL. */
static char *settle(const Case *subject, const Scheduler *scheduler) {
    Tally tally = {0};
    Chain *chain = chain_create(subject, &(ChainOptions){.tally = &tally});
    char *state = play_scheduled(chain, scheduler) ? printed_state(chain->lockstep) : NULL;
    chain_destroy(chain);
    return state;
}

static void require(bool holds, uint64_t seed, const char *what, const char *detail) {
    if (!holds) {
        Drawn drawn = draw_scenario(seed);
        const char *contract = text_string(&drawn.contract);
        ck_abort_msg("seed %lu, order %d, delay %u: %s %s\n%.*s%s", (unsigned long)seed,
                     drawn.freedom.order, drawn.freedom.delay, what, detail,
                     (int)(strstr(contract, "contract") - contract), contract,
                     text_string(&drawn.members));
    }
}

/* A drawing that also runs relays early, one time in three, and records them. */
static bool draw_early(void *self, const Chain *chain, EarlyRun *run) {
    Drawing *drawing = self;
    for (run->from = GLOBAL; run->from <= chain->subject->engines; run->from++) {
        for (run->relay = 0; run->relay < early_sent_count(chain, run->from); run->relay++) {
            if (!early_relay(chain, *run) || !random_percent(&drawing->random, 33) ||
                (drawing->freedom.order == ORDER_FIFO && early_overtakes(chain, *run))) {
                continue;
            }
            size_t count = drawing->drawn.count;
            if (count == 0 || drawing->drawn.items[count - 1].block != chain->height) {
                vec_push(&drawing->drawn, (BlockSchedule){.block = chain->height});
            }
            BlockSchedule *block = &drawing->drawn.items[drawing->drawn.count - 1];
            EarlyRun *runs = arena_allocate(drawing->arena, block->early.count + 1, sizeof *runs);
            for (size_t i = 0; i < block->early.count; i++) {
                runs[i] = block->early.items[i];
            }
            runs[block->early.count++] = *run;
            block->early.items = runs;
            return true;
        }
    }
    return false;
}

static void check_random_schedule(const Explored *full, const char *settled, Drawing *drawing,
                                  uint64_t seed) {
    drawing->drawn.count = 0;
    Scheduler scheduler = schedule_drawing(drawing);
    scheduler.early = drawing->freedom.early ? draw_early : NULL;
    char *state = settle(full->subject, &scheduler);
    require(state && strstr(settled, state), seed, "the search missed", state ? state : "");
    free(state);

    Case scheduled = *full->subject;
    scheduled.schedule = drawing_schedule(drawing);
    CaseResult run = case_result_for("run");
    run_case(&scheduled, &(RunOptions){0}, &run);
    for (size_t i = 0; i < run.findings.count; i++) {
        const Finding *in_run = &run.findings.items[i];
        const Finding *found = finding_at(&full->result, in_run->property, in_run->site);
        require(found && found->transaction <= in_run->transaction, seed,
                "a run found sooner or alone", in_run->property);
    }
    case_result_free(&run);
}

/* Two runs without delay differ only in variables that the search has reported. */
static void check_random_orders(const Explored *full, Drawing *drawing, uint64_t seed) {
    Case twice = *full->subject;
    Drawing prompt = *drawing;
    prompt.freedom.delay = 0;
    prompt.drawn.items = NULL;
    prompt.drawn.count = prompt.drawn.capacity = 0;
    Scheduler scheduler = schedule_drawing(&prompt);
    free(settle(full->subject, &scheduler));
    Schedule other = drawing_schedule(&prompt);
    twice.other_schedule = &other;
    CaseResult run = case_result_for("run");
    run_case(&twice, &(RunOptions){0}, &run);
    for (size_t i = 0; i < run.findings.count; i++) {
        const Finding *in_run = &run.findings.items[i];
        require(finding_at(&full->result, in_run->property, in_run->site), seed,
                "two runs alone found", in_run->message);
    }
    case_result_free(&run);
    vec_free(&prompt.drawn);
}

/* The other way round: the chain really reaches the settled state, within the freedom. */
static void check_is_reached(const Search *search, Id state, const char *expected, uint64_t seed) {
    Arena arena = {0};
    Trail trail = {0};
    graph_path(&search->graph, search->graph.parents.items, 0, state, &trail);
    Itinerary itinerary = itinerary_of(search, &trail, &(Trail){0});
    Schedule schedule =
        itinerary_schedule(&arena, &search->space, search->subject, &itinerary, true);
    Scheduler scheduler = schedule_following(&schedule);
    char *reached = settle(search->subject, &scheduler);
    require(reached && strncmp(reached, expected, strlen(reached)) == 0, seed,
            "no run reaches a settled state, but", reached ? reached : "");
    require(freedom_allows(search->options.freedom, departure_of_run(search->subject, &scheduler)),
            seed, "a settled state needs more freedom", "");
    free(reached);
    vec_free(&itinerary);
    vec_free(&trail);
    arena_free(&arena);
}

static void check_against_the_chain(const Explored *full, const Text *settled, uint64_t seed) {
    const Search *search = full->search;
    Arena arena = {0};
    Drawing drawing = {random_stream(7, seed), search->options.freedom, 80, 40, 80, &arena, {0}};
    for (unsigned i = 0; i < SCHEDULES; i++) {
        check_random_schedule(full, text_string(settled), &drawing, seed);
        if (i % 4 == 0) {
            check_random_orders(full, &drawing, seed);
        }
    }
    vec_free(&drawing.drawn);
    arena_free(&arena);
    const char *line = text_string(settled);
    for (size_t i = 0; i < search->settled.count; i++, line = strchr(line, '\n') + 1) {
        if (i < 2 || i + 2 >= search->settled.count) {
            check_is_reached(search, search->settled.items[i], line, seed);
        }
    }
}

static void check_findings(const Explored *full, const Explored *reduced, uint64_t seed) {
    for (size_t i = 0; i < full->result.findings.count; i++) {
        const Finding *finding = &full->result.findings.items[i];
        const Finding *twin = finding_at(&reduced->result, finding->property, finding->site);
        Theorem theorem;
        require(!theorem_named(finding->property, &theorem), seed,
                "a theorem failed:", finding->property);
        require(twin, seed, "reduction lost", finding->message);
        if (property_named(full->search->properties, finding->property)->kind !=
            PROPERTY_REACHABLE) {
            uint64_t length = replay_finding(finding);
            require(replay_finding(twin) == length || finding->variable, seed,
                    "reduction changed the length of", finding->property);
        }
    }
    require(reduced->result.findings.count == full->result.findings.count, seed,
            "reduction added a finding", "");
}

static void check_reduction(const Explored *full, const Explored *reduced, const Text *settled,
                            uint64_t seed) {
    check_findings(full, reduced, seed);
    require(reduced->result.verdict == full->result.verdict &&
                reduced->figures.states <= full->figures.states,
            seed, "reduction changed the result", "");
    require(reduced->result.warnings.count == full->result.warnings.count, seed,
            "reduction changed the warnings", "");
    require(reduced->figures.settled_states == full->figures.settled_states, seed,
            "reduction lost a settled state", "");
    Text own = settled_states(reduced->search);
    for (char *line = own.count ? strtok(own.items, "\n") : NULL; line; line = strtok(NULL, "\n")) {
        require(strstr(text_string(settled), line), seed, "reduction added", line);
    }
    text_free(&own);
}

typedef struct {
    unsigned compared, failing, passing, shrunk, branching, repeated;
} Spread;

static void check_seed(uint64_t seed, Spread *spread) {
    Drawn drawn = draw_scenario(seed);
    const char *contract = text_string(&drawn.contract);
    ExploreOptions options = {.freedom = drawn.freedom, .max_states = MOST_STATES};
    Explored *full = explore_text(contract, text_string(&drawn.members), options);
    require(full->result.verdict != VERDICT_ERROR, seed, "refused:", full->result.error.message);
    if (search_saw_every_state(full->search)) {
        options.reduce = true;
        Explored *reduced = explore_text(contract, text_string(&drawn.members), options);
        Text settled = settled_states(full->search);
        check_reduction(full, reduced, &settled, seed);
        check_against_the_chain(full, &settled, seed);
        spread->compared++;
        spread->failing += full->result.verdict == VERDICT_FAIL;
        spread->passing += full->result.verdict == VERDICT_PASS;
        spread->shrunk += reduced->figures.states < full->figures.states;
        spread->branching += full->figures.settled_states > 1;
        spread->repeated += reduced->figures.rounds > 1;
        text_free(&settled);
        explored_free(reduced);
    }
    explored_free(full);
    text_free(&drawn.contract);
    text_free(&drawn.members);
}

static uint64_t number_in(const char *variable, uint64_t otherwise) {
    const char *given = getenv(variable);
    return given ? strtoull(given, NULL, 10) : otherwise;
}

START_TEST(searches_agree_with_each_other_and_with_runs) {
    uint64_t seeds = number_in("EXPLORE_SEEDS", SEEDS);
    uint64_t first = number_in("EXPLORE_FIRST_SEED", 0);
    Spread spread = {0};
    for (uint64_t seed = first; seed < first + seeds; seed++) {
        check_seed(seed, &spread);
    }
    ck_assert_uint_ge(spread.compared, seeds * 9 / 10);
    ck_assert_uint_ge(spread.failing, seeds / 5);
    ck_assert_uint_ge(spread.passing, seeds / 5);
    ck_assert_uint_ge(spread.shrunk, seeds / 2);
    ck_assert_uint_ge(spread.branching, seeds / 10);
    ck_assert_uint_ge(spread.repeated, seeds / 50);
}
END_TEST

/* Early relays add schedules, so they lose no state and no finding, and order-dependence, which
 * does not look at them, stays as it was. Returns whether they added a settled state. */
static bool check_early(const Explored *early, const Explored *plain, uint64_t seed) {
    Text settled = settled_states(early->search);
    check_against_the_chain(early, &settled, seed);
    text_free(&settled);
    for (size_t i = 0; i < plain->result.findings.count; i++) {
        const Finding *finding = &plain->result.findings.items[i];
        require(!finding->scenario || finding_at(&early->result, finding->property, finding->site),
                seed, "--early lost", finding->message);
    }
    for (size_t i = 0; i < early->result.findings.count; i++) {
        const Finding *finding = &early->result.findings.items[i];
        if (finding->scenario) {
            replay_finding(finding);
        }
        bool is_new = !finding_at(&plain->result, finding->property, finding->site);
        require(!is_new || (finding->needs && strstr(finding->needs, "--early") &&
                            strcmp(finding->property, "order-dependence") != 0),
                seed, "a finding does not say that it needs --early:", finding->property);
    }
    return early->figures.settled_states > plain->figures.settled_states;
}

START_TEST(early_searches_agree_with_runs) {
    uint64_t seeds = number_in("EXPLORE_SEEDS", SEEDS) / 2;
    uint64_t first = number_in("EXPLORE_FIRST_SEED", 0);
    unsigned compared = 0;
    unsigned wider = 0;
    for (uint64_t seed = first; seed < first + seeds; seed++) {
        Drawn drawn = draw_scenario(seed);
        const char *contract = text_string(&drawn.contract);
        ExploreOptions options = {.freedom = drawn.freedom, .max_states = MOST_STATES};
        Explored *plain = explore_text(contract, text_string(&drawn.members), options);
        options.freedom.early = true;
        Explored *early = explore_text(contract, text_string(&drawn.members), options);
        if (search_saw_every_state(early->search) && search_saw_every_state(plain->search)) {
            compared++;
            wider += check_early(early, plain, seed);
        }
        explored_free(plain);
        explored_free(early);
        text_free(&drawn.contract);
        text_free(&drawn.members);
    }
    ck_assert_uint_ge(compared, seeds * 7 / 10);
    ck_assert_uint_ge(wider, seeds / 10);
}
END_TEST

SUITE(explore_random) {
    tcase_add_test(tests, early_searches_agree_with_runs);
    tcase_add_test(tests, searches_agree_with_each_other_and_with_runs);
}
