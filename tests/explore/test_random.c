/* Random scenarios, on which the search is held to the chain, and the reduced search to the full.
 * EXPLORE_SEEDS=N tries more of them. */
#include "checker/explore/itinerary.h"
#include "checker/explore/simplify.h"
#include "checker/state/json.h"
#include "tests/explore/explored.h"

enum { SEEDS = 250, SCHEDULES = 12, MOST_STATES = 3000 };

static const char *const body =
    "  int @address log; int @address balance; int @engine load; int @global total;\n"
    "  function send(address to, int n) @address { relay @ to write(n); }\n"
    "  function twice(address to, int n) @address { relay @ to write(n); relay @ to write(1); }\n"
    "  function pass(address to, int n) @address { relay @ to send(to, n); }\n"
    "  function write(int m) @address { log = log * 3 + m; }\n"
    "  function note(address to, int n) @address { log = log * 3 + n; }\n"
    "  function pay(address to, int n) @address {\n"
    "    require(balance >= n); balance -= n; relay @ to credit(n); }\n"
    "  function credit(int m) @address { require(log != 2); balance += m; }\n"
    "  function up(address to, int n) @address { load += n; }\n"
    "  function down(address to, int n) @address { load -= n; }\n"
    "  function look(address to, int n) @address { assert(log != n); }\n"
    "  function report(address to, int n) @address { relay @ global tally(n); }\n"
    "  function tally(int m) @global { total = total * 2 + m; if (m == 2) { relay @ engines "
    "tick(); } }\n"
    "  function tick() @engine { load += total; }\n"
    "  function decree(address to, int n) @global { total = total * 3; relay @ to write(n); }\n";

/* The last is not for the literal reading. */
static const char *const functions[] = {"send", "twice",  "pass",  "note",  "pay",
                                        "pay",  "up",     "down",  "up",    "down",
                                        "look", "report", "stamp", "decree"};

static const char *const annotations[] = {
    "always low: sum(load) <= 2",
    "always high: sum(load) >= -1",
    "always level: all(load >= 0) && total != 4",
    "always guarded: total == 0 || all(load <= 1)",
    "always share: all(load * 2 <= sum(load) + 3)",
    "always few: count(log != 0) != 2",
    "always quiet: pending(write, m) != 3",
    "always kept: sum(balance) + pending(credit, m) == initial(sum(balance))",
    "always either: all(load <= 0) || all(log == 0)",
    "always timely: all(load >= 0 || block.number < 2)",
    "settled prompt: block.number != 3 || total == 0",
    "settled conserved: sum(balance) == initial(sum(balance))",
    "settled even: sum(load) != 1",
    "settled small: all(log < 5)",
    "allow order-dependence",
};

typedef struct {
    Text contract, members;
    Freedom freedom;
} Drawn;

static void draw_contract(Random *random, Text *out) {
    for (size_t i = 0; i < COUNT_OF(annotations); i++) {
        if (random_percent(random, 20)) {
            text_format(out, "//@ %s;\n", annotations[i]);
        }
    }
    text_format(out,
                "contract Mix {\n%s"
                "  function stamp(address to, int n) @address { relay @ to mark(); }\n"
                "  function mark() @address { log += int(%s); }\n}\n",
                body, random_percent(random, 30) ? "block.number" : "1");
}

static void draw_blocks(Random *random, bool literal, Text *out) {
    text_add(out, "'blocks': [[");
    const char *separator = "";
    for (uint64_t calls = 2 + random_below(random, 5); calls > 0; calls--) {
        while (random_percent(random, 22)) {
            text_add(out, "], [");
            separator = "";
        }
        const char *function = functions[random_below(random, COUNT_OF(functions) - literal)];
        char from = "abc"[random_below(random, 3)];
        char to = "abcc"[random_below(random, 4)];
        text_format(out, "%s" CALL("%c", "%s", "'%c', %d"), separator, from, function, to,
                    1 + (int)random_below(random, 2));
        separator = ", ";
    }
    text_add(out, "]]");
}

static Drawn draw_scenario(uint64_t seed) {
    Random random = random_stream(6, seed);
    Drawn drawn = {0};
    drawn.freedom.order = random_percent(&random, 50) ? ORDER_ANY : ORDER_FIFO;
    drawn.freedom.delay = (unsigned)("\0\0\1\1\2"[random_below(&random, 5)]);
    draw_contract(&random, &drawn.contract);
    bool literal = random_percent(&random, 30);
    unsigned engines = 2 + (unsigned)random_below(&random, 2);
    text_format(&drawn.members,
                "'reading': '%s', 'engines': %u, 'addresses': {'a': 1, 'b': 2, 'c': %u}, "
                "'state': {'address': {'a': {'balance': 2}, 'b': {'balance': 3}}}, ",
                literal ? "literal" : "repaired", engines, engines);
    draw_blocks(&random, literal, &drawn.members);
    return drawn;
}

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
    for (size_t i = 0; i < subject->actions.count; i++) {
        const Action *block = &subject->actions.items[i];
        chain_block(chain, block->calls.items, block->calls.count, scheduler);
    }
    char *state = chain_settle(chain, scheduler) ? printed_state(chain->lockstep) : NULL;
    chain_destroy(chain);
    return state;
}

static void require(bool holds, uint64_t seed, const char *what, const char *detail) {
    if (!holds) {
        Drawn drawn = draw_scenario(seed);
        ck_abort_msg("seed %lu, order %d, delay %u: %s %s\n%s", (unsigned long)seed,
                     drawn.freedom.order, drawn.freedom.delay, what, detail,
                     text_string(&drawn.members));
    }
}

static void check_random_schedule(const Explored *full, const char *settled, Drawing *drawing,
                                  uint64_t seed) {
    drawing->drawn.count = 0;
    Scheduler scheduler = schedule_drawing(drawing);
    char *state = settle(full->subject, &scheduler);
    require(state && strstr(settled, state), seed, "the search missed", state ? state : "");
    free(state);

    Case scheduled = *full->subject;
    scheduled.schedule = drawing_schedule(drawing);
    CaseResult run = case_result_for("run");
    run_case(&scheduled, &(RunOptions){0}, &run);
    for (size_t i = 0; i < run.findings.count; i++) {
        const Finding *in_run = &run.findings.items[i];
        const Finding *found = finding_of(&full->result, in_run->property);
        require(found && found->transaction <= in_run->transaction, seed,
                "a run found sooner or alone", in_run->property);
    }
    case_result_free(&run);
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

static void check_reduction(const Explored *full, const Explored *reduced, uint64_t seed) {
    require(reduced->result.verdict == full->result.verdict &&
                reduced->result.findings.count == full->result.findings.count &&
                reduced->figures.settled_states == full->figures.settled_states &&
                reduced->figures.states <= full->figures.states,
            seed, "reduction changed the result", "");
    for (size_t i = 0; i < full->result.findings.count; i++) {
        const char *property = full->result.findings.items[i].property;
        Theorem theorem;
        require(!theorem_named(property, &theorem), seed, "a theorem failed:", property);
        uint64_t length = replay(&full->result, property);
        require(replay(&reduced->result, property) == length ||
                    strcmp(property, "order-dependence") == 0,
                seed, "reduction changed the length of", property);
    }
}

typedef struct {
    unsigned compared, failing, passing, shrunk, branching;
} Reach;

static void check_seed(uint64_t seed, Reach *reach) {
    Drawn drawn = draw_scenario(seed);
    const char *contract = text_string(&drawn.contract);
    ExploreOptions options = {.freedom = drawn.freedom, .max_states = MOST_STATES};
    Explored *full = explore_text(contract, text_string(&drawn.members), options);
    require(full->result.verdict != VERDICT_ERROR, seed, "refused:", full->result.error.message);
    if (!full->result.reason) {
        options.reduce = true;
        Explored *reduced = explore_text(contract, text_string(&drawn.members), options);
        Text settled = settled_states(full->search);
        check_reduction(full, reduced, seed);
        check_against_the_chain(full, &settled, seed);
        reach->compared++;
        reach->failing += full->result.verdict == VERDICT_FAIL;
        reach->passing += full->result.verdict == VERDICT_PASS;
        reach->shrunk += reduced->figures.states < full->figures.states;
        reach->branching += full->figures.settled_states > 1;
        text_free(&settled);
        explored_free(reduced);
    }
    explored_free(full);
    text_free(&drawn.contract);
    text_free(&drawn.members);
}

START_TEST(searches_agree_with_each_other_and_with_runs) {
    const char *wanted = getenv("EXPLORE_SEEDS");
    uint64_t seeds = wanted ? strtoull(wanted, NULL, 10) : SEEDS;
    Reach reach = {0};
    for (uint64_t seed = 0; seed < seeds; seed++) {
        check_seed(seed, &reach);
    }
    ck_assert_uint_ge(reach.compared, seeds * 9 / 10);
    ck_assert_uint_ge(reach.failing, seeds / 5);
    ck_assert_uint_ge(reach.passing, seeds / 5);
    ck_assert_uint_ge(reach.shrunk, seeds / 5);
    ck_assert_uint_ge(reach.branching, seeds / 10);
}
END_TEST

SUITE(explore_random) {
    tcase_add_test(tests, searches_agree_with_each_other_and_with_runs);
}
