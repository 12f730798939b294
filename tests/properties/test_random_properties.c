/* The monitor against evaluation from scratch, on random contracts and random properties.
 * XTLCHECK_SLOW_TESTS=1 tries twenty times as many. */
#include <stdio.h>

#include "checker/chain/schedule.h"
#include "checker/properties/monitor.h"
#include "tests/support/compiling.h"
#include "tests/support/inputs.h"
#include "tests/support/random_properties.h"

enum { BATCHES = 4, SEEDS_IN_A_BATCH = 100, BLOCKS = 36, SAVED_AT = 6, REWOUND_EVERY = 12 };

/* A value that is kept for later. */
typedef struct {
    bool defined;
    Word bits;
} Value;

/* Of an expression, as evaluation from scratch found it in those states. */
typedef struct {
    Value first, last, saved;
} History;

typedef struct {
    uint64_t seed;
    Random random;
    Bench bench;
    const Properties *properties;
    Chain *chain;
    Monitor *monitor;
    Evaluator *scratch;
    PropertyTally *premises; /* the latter's */
    History *histories;      /* by Property.index */
    Txs outstanding;
    unsigned
        totals_percent; /* reading a total also brings it up to date, which could hide a fault */
    uint64_t *truths;   /* how often each Truth was seen */
} Trial;

static void require(const Trial *trial, bool holds, const Property *property, const char *what) {
    if (!holds) {
        fprintf(stderr, "seed %llu, transaction %llu, '%s': %s\n%s\n%s",
                (unsigned long long)trial->seed, (unsigned long long)trial->chain->transactions,
                property->name, what, property->statement,
                trial->chain->subject->contract->source->text);
        ck_abort_msg("seed %llu: %s", (unsigned long long)trial->seed, what);
    }
}

static Outstanding relays_of(const Trial *trial) {
    return (Outstanding){trial->outstanding.items, trial->outstanding.count};
}

static void list_pending(Trial *trial) {
    const Chain *chain = trial->chain;
    trial->outstanding.count = 0;
    for (Component c = GLOBAL; c <= chain->subject->engines; c++) {
        for (size_t i = 0; i < chain->pending[c].count; i++) {
            vec_push(&trial->outstanding, chain->pending[c].items[i].tx);
        }
    }
}

static void follow_relays(Trial *trial, const Transaction *transaction) {
    Txs *list = &trial->outstanding;
    for (size_t i = 0; transaction->relay && i < list->count; i++) {
        if (list->items[i] == transaction->step->tx) {
            list->items[i] = list->items[--list->count];
            break;
        }
    }
    for (size_t i = 0; i < transaction->step->received->count; i++) {
        vec_push(list, transaction->step->received->items[i].tx);
    }
}

static Value value_of(Evaluator *evaluator, const Term *term) {
    const Exact *value = evaluate_term(evaluator, term);
    return value ? (Value){true, exact_bits(value)} : (Value){0};
}

static bool same_value(Value a, Value b) {
    return a.defined == b.defined && word_equal(a.bits, b.bits);
}

typedef struct {
    Trial *trial;
    const Property *property;
} Comparison;

static bool compare_total(void *self, const Term *term) {
    const Comparison *comparison = self;
    Trial *trial = comparison->trial;
    if (term->kind == TERM_AGGREGATE && !term->outermost) {
        require(
            trial,
            same_value(value_of(trial->monitor->evaluator, term), value_of(trial->scratch, term)),
            comparison->property, "a total differs");
    }
    return true;
}

/* Both evaluators find old() and initial() alike, so those are held to what was seen back then. */
static void compare_with_history(Trial *trial, const Property *property, bool is_start) {
    History *history = &trial->histories[property->index];
    if (property->name[0] == 'p') {
        return;
    }
    Value value = value_of(trial->scratch, property->condition->operands[0]);
    if (property->name[0] == 'n') {
        history[0].first = is_start ? value : history[0].first;
        history[1].last = history[0].last;
        history[0].last = value;
    } else if (property->name[0] == 'f') {
        require(trial, same_value(value, history[-2].first), property, "initial() differs");
    } else if (!property->reads_height) {
        require(trial, same_value(value, history->last), property, "old() differs");
    }
}

static bool is_due(const Trial *trial, const Property *property, const Step *step) {
    switch (property->kind) {
    case PROPERTY_SETTLED:
        return trial->outstanding.count == 0;
    case PROPERTY_STEP:
    case PROPERTY_AFTER:
        return step && step->outcome->fault == FAULT_NONE &&
               (property->kind == PROPERTY_STEP ||
                property->functions.items[0] == step->tx->function);
    default:
        return true;
    }
}

/* A check that finds no value is not counted. */
static void compare_truth(Trial *trial, const Property *property, const Step *step,
                          PropertyTally before) {
    const PropertyTally *now = &trial->monitor->tallies[property->index];
    if (!is_due(trial, property, step)) {
        require(trial, now->checks == before.checks, property, "it was judged out of turn");
        return;
    }
    bool violated = property->kind == PROPERTY_REACHABLE ? now->reached == before.reached
                                                         : now->violations > before.violations;
    Truth monitored = now->checks == before.checks ? TRUTH_UNDEFINED
                      : violated                   ? TRUTH_VIOLATED
                                                   : TRUTH_HOLDS;
    Truth truth = evaluator_judge(trial->scratch, property, relays_of(trial));
    trial->truths[truth]++;
    require(trial, monitored == truth, property, "its truth differs");
    require(trial, !(trial->premises[property->index].premises & ~now->premises), property,
            "a true premise was missed");
    compare_with_history(trial, property, !step);
    if (random_percent(&trial->random, trial->totals_percent)) {
        term_walk(property->condition, compare_total, &(Comparison){trial, property});
    }
}

static bool compare_truths(void *self, const Chain *chain, const Transaction *transaction) {
    Trial *trial = self;
    const Properties *properties = trial->properties;
    PropertyTally before[32];
    memcpy(before, trial->monitor->tallies, properties->count * sizeof *before);
    if (transaction) {
        follow_relays(trial, transaction);
        evaluator_set_height(trial->scratch, chain->height);
        evaluator_set_step(trial->scratch, transaction->step, transaction->relay != NULL,
                           transaction_initiator(transaction));
    }
    monitor_check(trial->monitor, chain, transaction);
    for (size_t i = BUILT_IN_COUNT; i < properties->count; i++) {
        compare_truth(trial, &properties->items[i], transaction ? transaction->step : NULL,
                      before[i]);
    }
    /* Explaining evaluates from scratch, and must leave the running totals as they were. */
    if (trial->monitor->violated.count && random_percent(&trial->random, 10)) {
        CaseResult result = case_result_for("random.xtl");
        Text message = {0};
        monitor_explain(trial->monitor, chain, transaction,
                        trial->monitor->violated.items[trial->monitor->violated.count - 1], &result,
                        &message);
        text_free(&message);
        case_result_free(&result);
    }
    return true;
}

/* Few values, so that entries and owners often come and go. The case names addresses 0 to 2. */
static void pack_small(Random *random, const Type *type, Packer *out) {
    uint64_t number = random_below(random, type->kind == TYPE_ADDRESS ? 6 : 3);
    if (type_is_text(type)) {
        pack_word(out, word_of(number > 0));
        pack_bytes(out, number == 1 ? "a" : "b", number > 0);
        return;
    }
    pack_word(out,
              type->kind == TYPE_INT && number == 2 ? word_max(type_uint(256)) : word_of(number));
    for (uint64_t i = 0; type->kind == TYPE_DYNAMIC_ARRAY && i < number; i++) {
        pack_small(random, type->array.element, out);
    }
}

static Call random_call(Trial *trial) {
    const Contract *contract = trial->properties->contract;
    Call call = {.from = word_of(random_below(&trial->random, 6))};
    do {
        call.function =
            contract->functions.items[random_below(&trial->random, contract->functions.count)];
    } while (call.function->kind != FUNCTION_DECLARED || call.function->read_only);
    Packer packer = {0};
    for (size_t i = 0; i < call.function->parameters.count; i++) {
        pack_small(&trial->random, call.function->parameters.items[i]->shape.type, &packer);
    }
    call.arguments =
        (Packed){arena_copy(&trial->bench.arena, packer.items, packer.count, 1), packer.count};
    vec_free(&packer);
    return call;
}

static void run_block(Trial *trial, Drawing *drawing) {
    Call calls[4];
    size_t count = random_percent(&trial->random, 30) ? 0 : COUNT_OF(calls);
    for (size_t i = 0; i < count; i++) {
        calls[i] = random_call(trial);
    }
    Scheduler scheduler = schedule_drawing(drawing);
    if (!chain_block(trial->chain, calls, count, &scheduler)) {
        ck_abort_msg("seed %llu: %s", (unsigned long long)trial->seed,
                     text_string(&trial->chain->reason));
    }
}

static void save_or_rewind(Trial *trial, int block) {
    History *histories = trial->histories;
    if (block == SAVED_AT) {
        chain_save(trial->chain);
        monitor_save(trial->monitor);
        for (size_t i = 0; i < trial->properties->count; i++) {
            histories[i].saved = histories[i].last;
        }
    } else if (block > SAVED_AT && block % REWOUND_EVERY == 0) {
        chain_rewind(trial->chain);
        monitor_rewind(trial->monitor);
        list_pending(trial);
        for (size_t i = 0; i < trial->properties->count; i++) {
            histories[i].last = histories[i].saved;
        }
    }
}

static const Case *make_case(Trial *trial) {
    Arena *arena = &trial->bench.arena;
    static const NamedAddress named[] = {{"a", {{0}}}, {"b", {{1}}}, {"c", {{2}}}};
    Case *subject = arena_new(arena, Case);
    *subject = (Case){.contract = must_compile(arena, random_contract(arena, &trial->random)),
                      .reading = READING_REPAIRED,
                      .engines = 1 + (unsigned)random_below(&trial->random, 3),
                      .addresses = {named, random_below(&trial->random, COUNT_OF(named) + 1)}};
    Text lines = {0};
    random_properties(arena, &trial->random, subject->contract, &lines);
    const Source **source = arena_new(arena, const Source *);
    *source = source_from_text(arena, "random.properties", lines.items, lines.count);
    text_free(&lines);
    subject->properties.items = source;
    subject->properties.count = 1;
    trial->properties = properties_compile(arena, subject, &trial->bench.error);
    if (!trial->properties) {
        diagnostic_render(&trial->bench.error, "error", &lines);
        ck_abort_msg("seed %llu: %.3000s", (unsigned long long)trial->seed, lines.items);
    }
    return subject;
}

/* The first blocks run unwatched, so that the initial state is not empty. */
static void start_watching(Trial *trial) {
    Arena *arena = &trial->bench.arena;
    Chain *chain = trial->chain;
    size_t count = trial->properties->count;
    trial->monitor = monitor_create(trial->properties, chain,
                                    arena_allocate(arena, count, sizeof(PropertyTally)));
    trial->premises = arena_allocate(arena, count, sizeof(PropertyTally));
    trial->histories = arena_allocate(arena, count, sizeof(History));
    list_pending(trial);
    trial->scratch = evaluator_create(trial->properties, &chain->lockstep->view,
                                      &chain->subject->addresses, relays_of(trial));
    evaluator_mark_premises(trial->scratch, trial->premises);
    chain->options.listener = (Listener){trial, compare_truths};
    compare_truths(trial, chain, NULL);
}

static void run_trial(uint64_t seed, uint64_t *truths) {
    Trial trial = {seed, random_stream(seed, 0), .totals_percent = seed / BATCHES % 3 * 50,
                   .truths = truths};
    Tally tally = {0};
    trial.chain =
        chain_create(make_case(&trial), &(ChainOptions){.tally = &tally, .calls_are_drawn = true});
    Drawing drawing = {random_stream(seed, 1), {ORDER_ANY, 1}, 50, 30, 50, &trial.bench.arena};
    for (int block = -(int)(seed % 5); block < BLOCKS; block++) {
        if (block == 0) {
            start_watching(&trial);
        }
        save_or_rewind(&trial, block);
        run_block(&trial, &drawing);
    }
    vec_free(&drawing.drawn);
    vec_free(&trial.outstanding);
    evaluator_destroy(trial.scratch);
    monitor_destroy(trial.monitor);
    chain_destroy(trial.chain);
    bench_free(&trial.bench);
}

START_TEST(the_monitor_agrees_with_evaluation_from_scratch) {
    uint64_t seeds = getenv("XTLCHECK_SLOW_TESTS") ? 20 * SEEDS_IN_A_BATCH : SEEDS_IN_A_BATCH;
    uint64_t truths[TRUTH_UNDEFINED + 1] = {0};
    for (uint64_t i = 0; i < seeds; i++) {
        run_trial(i * BATCHES + (uint64_t)_i, truths);
    }
    ck_assert_uint_gt(truths[TRUTH_UNDEFINED], 0);
    ck_assert_uint_gt(truths[TRUTH_HOLDS], truths[TRUTH_UNDEFINED]);
    ck_assert_uint_gt(truths[TRUTH_VIOLATED], truths[TRUTH_UNDEFINED]);
}
END_TEST

SUITE(random_properties) {
    tcase_add_loop_test(tests, the_monitor_agrees_with_evaluation_from_scratch, 0, BATCHES);
}
