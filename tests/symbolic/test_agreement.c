/* Every transaction that the interpreters run is also evaluated symbolically, in each way that the
 * program does so, and must come out the same. SYMBOLIC_PROGRAMS asks for a longer campaign. */
#include <signal.h>
#include <stdio.h>

#include "checker/fuzz/programs/generate/generate.h"
#include "checker/input/draw.h"
#include "checker/input/load.h"
#include "checker/run/play.h"
#include "checker/solver/solver.h"
#include "checker/symbolic/smt_print.h"
#include "tests/support/same_run.h"
#include "tests/support/suite.h"

typedef enum {
    WAY_CONSTANTS, /* the inputs are constants, so folding does everything */
    WAY_VARIABLES, /* they are variables, and are replaced afterwards */
    WAY_PATH,      /* likewise, following the one path */
    WAY_SOLVER,    /* they are variables, and Z3 is told their values */
    WAY_COUNT,
} Way;

static const char *const WAY_NAMES[] = {"constants", "variables", "one path", "Z3"};

/* A function's evaluation for any inputs. */
typedef struct {
    SymbolicCall call;
    SymbolicOutcome outcome;
} General;

typedef struct {
    size_t solver_period; /* Z3 is asked about one transaction in so many */
    Solver *solver;
    size_t transactions;
    size_t exact[WAY_COUNT];   /* the real run is the only one allowed */
    size_t allowed[WAY_COUNT]; /* Z3 found it among those allowed */
    /* Of the case. */
    Smt *smt;
    const Case *subject;
    const Layout *layout;
    General *general;
} Campaign;

static void disagree(const Campaign *campaign, const RealRun *real, Way way, const char *how) {
    const Source *source = campaign->subject->contract->source;
    ck_abort_msg("%s: by %s, %s %s. It ended in: %s, line %u\n%.2500s", source->path,
                 WAY_NAMES[way], real->call.function->name, how, fault_describe(real->fault),
                 (unsigned)source_locate(source, real->at).line, source->text);
}

static const General *general_of(Campaign *campaign, const Function *function) {
    Smt *smt = campaign->smt;
    General *general = &campaign->general[function->index];
    if (!general->call.function) {
        const Type *key =
            scope_is_keyed(function->scope) ? scope_key_type(function->scope) : type_address();
        general->call = (SymbolicCall){
            .function = function,
            .layout = campaign->layout,
            .state = layout_variables(smt, campaign->layout, ""),
            .arguments = layout_variables(smt, layout_of_locals(smt, function->parameters), ""),
            .sender = symbolic_variable(smt, "sender", type_address()),
            .scope = symbolic_variable(smt, "scope", key),
            .height = symbolic_variable(smt, "height", type_uint(64)),
            .shard_order = symbolic_variable(smt, "order", type_uint(8)),
            .value = symbolic_variable(smt, "value", type_uint(256)),
        };
        general->outcome = symbolic_evaluate(smt, &general->call);
    }
    return general;
}

static Assignments inputs_of(Smt *smt, const SymbolicCall *general, const SymbolicCall *real) {
    Assignments inputs = {0};
    for (size_t i = 0; i < real->layout->leaves.count; i++) {
        vec_push(&inputs, (Assignment){general->state[i], real->state[i]});
    }
    size_t arguments = layout_of_locals(smt, real->function->parameters)->leaves.count;
    for (size_t i = 0; i < arguments; i++) {
        vec_push(&inputs, (Assignment){general->arguments[i], real->arguments[i]});
    }
    vec_push(&inputs, (Assignment){general->sender, real->sender});
    vec_push(&inputs, (Assignment){general->scope, real->scope});
    vec_push(&inputs, (Assignment){general->height, real->height});
    vec_push(&inputs, (Assignment){general->shard_order, real->shard_order});
    vec_push(&inputs, (Assignment){general->value, real->value});
    return inputs;
}

/* A context saves a restart, but in one Z3 is slow to solve equations between arrays. */
static Answer ask(Campaign *campaign, SmtTerm formula, const char *context) {
    enum { BUDGET = 2000000 };
    Text text = {0};
    smt_print_query(campaign->smt, formula, NULL, 0, &text);
    Answer answer = solver_check(
        campaign->solver,
        &(Query){.text = text_string(&text), .context = context, .budget = BUDGET}, NULL);
    text_free(&text);
    return answer;
}

static void judge(Campaign *campaign, const RealRun *real, Way way, const SymbolicOutcome *outcome,
                  const Assignments *inputs) {
    SmtTerm same = same_run_given(campaign->smt, outcome, real, inputs);
    if (same && smt_is_true(same)) {
        campaign->exact[way]++;
    } else if (outcome->approximations.count == 0) {
        disagree(campaign, real, way, "differs, and names no approximation");
    } else if (same) {
        Answer answer = smt_is_false(same) ? ANSWER_UNSAT : ask(campaign, same, "");
        if (answer == ANSWER_UNSAT) {
            disagree(campaign, real, way, "does not allow the real run");
        }
        campaign->allowed[way] += answer == ANSWER_SAT;
    }
}

typedef struct {
    Smt *smt;
    SmtSubstitution inputs;
    SmtTerm condition;
} Path;

static SmtTerm value_on_path(void *self, SmtTerm term) {
    Path *path = self;
    return smt_substitute(path->smt, &path->inputs, term);
}

static void extend_path(void *self, SmtTerm holds, unsigned branch, bool taken, Position at) {
    (void)branch, (void)taken, (void)at;
    Path *path = self;
    path->condition = smt_and(path->smt, path->condition, value_on_path(path, holds));
}

static void judge_path(Campaign *campaign, const RealRun *real, SymbolicCall call,
                       const Assignments *inputs) {
    Path path = {campaign->smt, .condition = smt_bool(campaign->smt, true)};
    for (size_t i = 0; i < inputs->count; i++) {
        smt_bind(&path.inputs, inputs->items[i].variable, inputs->items[i].value);
    }
    call.path = &(SymbolicPath){&path, value_on_path, extend_path};
    SymbolicOutcome outcome = symbolic_evaluate(campaign->smt, &call);
    smt_substitution_free(&path.inputs);
    if (!smt_is_true(path.condition) || outcome.loops.count || !smt_is_constant(outcome.commits)) {
        if (smt_is_false(outcome.unmodelled)) {
            disagree(campaign, real, WAY_PATH, "leaves its path");
        }
    }
    judge(campaign, real, WAY_PATH, &outcome, inputs);
}

static void judge_by_solver(Campaign *campaign, const RealRun *real, const SymbolicOutcome *outcome,
                            const Assignments *inputs) {
    Smt *smt = campaign->smt;
    SmtTerm pinned = smt_bool(smt, true);
    for (size_t i = 0; i < inputs->count; i++) {
        pinned =
            smt_and(smt, pinned, smt_equal(smt, inputs->items[i].variable, inputs->items[i].value));
    }
    SmtTerm same = same_run(smt, outcome, real);
    Answer possible = ask(campaign, smt_and(smt, pinned, same), NULL);
    if (possible == ANSWER_UNSAT) {
        disagree(campaign, real, WAY_SOLVER, "does not allow the real run");
    }
    Answer another = ask(campaign, smt_and(smt, pinned, smt_not(smt, same)), NULL);
    if (another == ANSWER_SAT && outcome->approximations.count == 0) {
        disagree(campaign, real, WAY_SOLVER, "allows another run, and names no approximation");
    }
    if (possible == ANSWER_SAT) {
        (another == ANSWER_UNSAT ? campaign->exact : campaign->allowed)[WAY_SOLVER]++;
    }
}

static bool compare(void *self, const Chain *chain, const Transaction *transaction) {
    (void)transaction;
    Campaign *campaign = self;
    Smt *smt = campaign->smt;
    RealRun real;
    campaign->transactions++;
    if (real_run_read(smt, campaign->layout, chain, &real)) {
        SymbolicOutcome folded = symbolic_evaluate(smt, &real.call);
        judge(campaign, &real, WAY_CONSTANTS, &folded, &(Assignments){0});
        const General *general = general_of(campaign, real.call.function);
        Assignments inputs = inputs_of(smt, &general->call, &real.call);
        judge(campaign, &real, WAY_VARIABLES, &general->outcome, &inputs);
        judge_path(campaign, &real, general->call, &inputs);
        if (campaign->transactions % campaign->solver_period == 0) {
            judge_by_solver(campaign, &real, &general->outcome, &inputs);
        }
        vec_free(&inputs);
    }
    real_run_free(&real);
    return true;
}

static Campaign campaign_begin(size_t solver_period) {
    ck_assert_msg(solver_installed(), SOLVER_MISSING);
    signal(SIGPIPE, SIG_IGN);
    return (Campaign){solver_period, solver_create(&(SolverOptions){0})};
}

static void campaign_run(Campaign *campaign, const Case *subject) {
    Smt *smt = campaign->smt = smt_create();
    campaign->subject = subject;
    campaign->layout = layout_of_state(smt, subject->contract);
    campaign->general =
        arena_allocate(smt_arena(smt), subject->contract->functions.count, sizeof(General));
    Tally tally = {0};
    Chain *chain =
        chain_create(subject, &(ChainOptions){.tally = &tally, .listener = {campaign, compare}});
    play_case(chain, &subject->schedule, NULL);
    chain_destroy(chain);
    smt_destroy(smt);
}

/* An evaluation that allowed everything would agree too, so most answers must be exact. */
static void campaign_end(Campaign *campaign, const char *name, unsigned exact_percent) {
    solver_destroy(campaign->solver);
    for (Way way = 0; way < WAY_COUNT; way++) {
        size_t asked = campaign->transactions / (way == WAY_SOLVER ? campaign->solver_period : 1);
        if (getenv("SYMBOLIC_PROGRAMS")) {
            printf("%s, by %s: of %zu transactions, %zu exact and %zu allowed\n", name,
                   WAY_NAMES[way], asked, campaign->exact[way], campaign->allowed[way]);
            fflush(stdout);
        }
        unsigned percent = way == WAY_SOLVER ? exact_percent / 3 : exact_percent;
        ck_assert_msg(asked > 0 && campaign->exact[way] * 100 >= asked * percent,
                      "by %s, only %zu of %zu are exact", WAY_NAMES[way], campaign->exact[way],
                      asked);
    }
}

static size_t programs_wanted(size_t otherwise) {
    const char *wanted = getenv("SYMBOLIC_PROGRAMS");
    return wanted ? strtoul(wanted, NULL, 10) : otherwise;
}

START_TEST(random_programs_agree) {
    Campaign campaign = campaign_begin(100);
    Arena arena = {0};
    Text text = {0};
    for (size_t i = 0; i < programs_wanted(150); i++) {
        Random random = random_stream(1, i);
        Sketch sketch = generate_sketch(&arena, &random, READING_REPAIRED, 0);
        Case subject;
        Diagnostic error;
        ck_assert(sketch_realise(&sketch, &arena, &text, &subject, &error));
        campaign_run(&campaign, &subject);
        arena_reset(&arena);
    }
    campaign_end(&campaign, "random programs", 95);
    text_free(&text);
    arena_free(&arena);
}
END_TEST

START_TEST(the_oracles_contracts_agree) {
    size_t stride = programs_wanted(0) ? 1 : 5;
    Campaign campaign = campaign_begin(100);
    Arena arena = {0};
    Arena scratch = {0};
    Diagnostic error;
    const Source *file = source_read(&arena, "tests/oracle/confirmed/scenarios.jsonl", &error);
    ck_assert_ptr_nonnull(file);
    size_t count = 0;
    for (const char *at = file->text, *end; (end = strchr(at, '\n')); at = end + 1) {
        if (count++ % stride == 0) {
            const char *name = arena_format(&scratch, "%s:%zu", file->path, count);
            const Case *subject =
                scenario_load(&scratch, source_from_text(&scratch, name, at, end - at),
                              &(LoadOptions){.seed = 1}, &error);
            ck_assert_ptr_nonnull(subject);
            campaign_run(&campaign, subject);
            arena_reset(&scratch);
        }
    }
    campaign_end(&campaign, "the oracle's contracts", 90);
    arena_free(&scratch);
    arena_free(&arena);
}
END_TEST

static const struct {
    const char *path;
    unsigned exact_percent;
} WRITTEN[] = {
    {"tests/symbolic/contracts/loops.xtl", 50},
    {"tests/symbolic/contracts/references.xtl", 90},
    {"tests/symbolic/contracts/operators.xtl", 80},
    {"tests/symbolic/contracts/encodings.xtl", 80},
};

/* One block that calls each function a few times, with tame and wild arguments by turns. */
static void draw_calls(Arena *arena, Random *random, Case *subject) {
    enum { ROUNDS = 8 };
    const Contract *contract = subject->contract;
    Call *calls = arena_allocate(arena, ROUNDS * contract->functions.count, sizeof *calls);
    Action *block = arena_new(arena, Action);
    *block = (Action){ACTION_BLOCK, .calls = {calls, 0}};
    Packer packer = {0};
    for (size_t i = 0; i < ROUNDS * contract->functions.count; i++) {
        const Function *function = contract->functions.items[i % contract->functions.count];
        Draw draw = {random, &subject->addresses, 30 * random_below(random, 4), 4};
        if (!function->not_for_users) {
            packer.count = 0;
            draw_arguments(&draw, function, &packer);
            calls[block->calls.count++] =
                (Call){function,
                       draw_word(&draw, type_address()),
                       {arena_copy(arena, packer.items, packer.count, 1), packer.count}};
        }
    }
    subject->actions.items = block;
    subject->actions.count = 1;
    vec_free(&packer);
}

START_TEST(written_contracts_agree) {
    Campaign campaign = campaign_begin(53);
    Arena arena = {0};
    for (uint64_t seed = 1; seed <= 4 + programs_wanted(0) / 200; seed++) {
        Diagnostic error;
        Case *subject = case_load(&arena, WRITTEN[_i].path, &(LoadOptions){0}, &error);
        ck_assert_msg(subject != NULL, "%s", error.message);
        Random random = random_stream(seed, 0);
        draw_calls(&arena, &random, subject);
        campaign_run(&campaign, subject);
        arena_reset(&arena);
    }
    campaign_end(&campaign, WRITTEN[_i].path, WRITTEN[_i].exact_percent);
    arena_free(&arena);
}
END_TEST

SUITE(symbolic_agreement) {
    tcase_add_loop_test(tests, written_contracts_agree, 0, COUNT_OF(WRITTEN));
    tcase_add_test(tests, random_programs_agree);
    tcase_add_test(tests, the_oracles_contracts_agree);
}
