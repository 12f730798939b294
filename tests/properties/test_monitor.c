/* The monitor's running totals against evaluation from scratch, and what they cost. */
#include "checker/chain/schedule.h"
#include "checker/input/draw.h"
#include "checker/input/functions.h"
#include "checker/properties/monitor.h"
#include "tests/support/inputs.h"

static const char BUSY[] =
    "contract Busy {\n"
    "  struct Note { uint n; string text; }\n"
    "  uint supply; uint rate; uint[] prices; mapping(address => uint) cap;\n"
    "  uint @engine load; mapping(address => uint) @engine seen;\n"
    "  uint @address balance; int @address mood = 2; mapping(uint => bool) @address marks;\n"
    "  uint @uint8 stock;\n"
    "  constructor() { relay@global tally(3); }\n"
    "  function mint(uint n) @address external { balance += n; load++; relay@global tally(n); }\n"
    "  function pay(address to, uint n) @address external { balance -= n; relay@to credit(n); }\n"
    "  function wipe() @address external { balance = 0; mood = 2; marks[0] = marks[1] = false; }\n"
    "  function feel(int8 n) @address external { mood = n; seen[msg.scope] = balance; }\n"
    "  function mark(bool k) @address external { marks[k ? 1 : 0] = true; }\n"
    "  function post(Note[] memory notes) @address external { relay@global read(notes); }\n"
    "  function order(uint8 k, uint n) @address external { relay@k (^n) { stock = n % 3; } }\n"
    "  function set(address a, uint n) external { cap[a] = cap[address(1)] = n; rate = n % 4; }\n"
    "  function burn(uint n) external { supply -= n; prices.push(n); relay@engines rest(); }\n"
    "  function rest() @engine internal { load /= 2; }\n"
    "  function read(Note[] memory notes) @global internal { rate = notes.length; }\n"
    "  function credit(uint n) @address internal { balance += n; }\n"
    "  function tally(uint n) @global internal { supply += n; }\n"
    "  //@ always a: sum(balance) + pending(credit, n) == supply + pending(tally, n);\n"
    "  //@ always b: all(balance <= supply) && any(supply < balance) || count(balance == rate) > "
    "1;\n"
    "  //@ always c: count(balance == 0) + sum(mood) + count(!marks[1]) > count(load != mood);\n"
    "  //@ always d: sum(balance * rate) > sum(load) + count(load > balance) + count(load >= "
    "rate);\n"
    "  //@ always e: count(balance < cap[msg.scope]) > count(seen[msg.scope] == balance);\n"
    "  //@ always f: count(balance * 2 >= sum(balance) - count(mood < sum(load))) > 0;\n"
    "  //@ always g: sum(100 / balance) > 0 || sum(prices[balance % 2]) > sum(balance + 9 / "
    "rate);\n"
    "  //@ always h: sum(stock) == count(stock == 0) + pending(\"order#1\", n > rate ? 1 : 0);\n"
    "  //@ always i: pending(read, notes.length > 1 && notes[1].text == \"a\" ? notes[1].n : rate) "
    "< 3;\n"
    "  //@ settled j: count(balance != initial(balance)) < initial(pending(tally, n));\n"
    "  //@ always k: count(balance > block.number) < 2;\n"
    "  //@ always l: count(mood == 2) > 4;\n"
    "}\n";

typedef struct {
    Monitor *monitor;
    Evaluator *scratch;
    Txs outstanding;
    uint64_t comparisons, truths[3];
} Twins;

static Outstanding relays_of(const Twins *twins) {
    return (Outstanding){twins->outstanding.items, twins->outstanding.count};
}

static void list_pending(Twins *twins, const Chain *chain) {
    twins->outstanding.count = 0;
    for (Component c = GLOBAL; c <= chain->subject->engines; c++) {
        for (size_t i = 0; i < chain->pending[c].count; i++) {
            vec_push(&twins->outstanding, chain->pending[c].items[i].tx);
        }
    }
}

static void follow_relays(Twins *twins, const Transaction *transaction) {
    Txs *list = &twins->outstanding;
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

static void compare_totals(Twins *twins) {
    const Properties *properties = twins->monitor->properties;
    evaluator_forget(twins->scratch, relays_of(twins));
    for (size_t i = 0; i < properties->aggregates.count; i++) {
        const Aggregate *aggregate = properties->aggregates.items[i];
        const Exact *kept = evaluate_aggregate(twins->monitor->evaluator, aggregate);
        const Exact *fresh = evaluate_aggregate(twins->scratch, aggregate);
        if (kept && fresh ? exact_compare(kept, fresh) : kept != fresh) {
            const Term *body = aggregate->body;
            ck_abort_msg("%.*s", (int)(body->end - body->start), body->source->text + body->start);
        }
    }
}

static bool compare_twins(void *self, const Chain *chain, const Transaction *transaction) {
    Twins *twins = self;
    const Monitor *monitor = twins->monitor;
    follow_relays(twins, transaction);
    monitor_check(twins->monitor, chain, transaction);
    evaluator_set_height(twins->scratch, chain->height);
    for (size_t i = BUILT_IN_COUNT; i < monitor->properties->count; i++) {
        const Property *property = &monitor->properties->items[i];
        Truth truth = evaluator_judge(twins->scratch, property, relays_of(twins));
        bool due = property->kind == PROPERTY_ALWAYS || twins->outstanding.count == 0;
        bool reported = false;
        for (size_t k = 0; k < monitor->violated.count; k++) {
            reported |= monitor->violated.items[k] == property;
        }
        if (reported != (due && truth == TRUTH_VIOLATED)) {
            ck_abort_msg("property %s", property->name);
        }
        twins->truths[truth]++;
    }
    compare_totals(twins);
    return true;
}

static void run_random_block(Chain *chain, Drawing *drawing) {
    const Contract *contract = chain->subject->contract;
    Draw draw = {&drawing->random, &chain->subject->addresses, 5, 3};
    Call calls[4] = {0};
    for (size_t i = 0; i < COUNT_OF(calls); i++) {
        do {
            calls[i].function =
                contract->functions.items[random_below(draw.random, contract->functions.count)];
        } while (function_refusal(calls[i].function, chain->subject->reading));
        Packer packer = {0};
        draw_arguments(&draw, calls[i].function, &packer);
        calls[i].from = word_of(random_below(draw.random, 8));
        calls[i].arguments =
            (Packed){arena_copy(drawing->arena, packer.items, packer.count, 1), packer.count};
        vec_free(&packer);
    }
    Scheduler scheduler = schedule_drawing(drawing);
    ck_assert(chain_block(chain, calls, random_below(draw.random, 5), &scheduler));
}

START_TEST(running_totals_equal_fresh_ones) {
    Bench bench = {.options.engines = 1 + (unsigned)_i % 3};
    const Case *subject = bench_load(&bench, "busy.xtl", BUSY);
    const Properties *properties = properties_compile(&bench.arena, subject, &bench.error);
    ck_assert_msg(properties != NULL, "%s", bench.error.message);
    Tally tally = {0};
    Chain *chain = chain_create(subject, &(ChainOptions){.tally = &tally});
    Twins twins = {monitor_create(
        properties, chain, arena_allocate(&bench.arena, properties->count, sizeof(PropertyTally)))};
    list_pending(&twins, chain);
    twins.scratch = evaluator_create(properties, &chain->lockstep->view, &subject->addresses,
                                     relays_of(&twins));
    chain->options.listener = (Listener){&twins, compare_twins};
    Drawing drawing = {random_stream(_i, 0), {ORDER_ANY, 2}, 50, 30, 50, &bench.arena};
    for (int block = 0; block < 200; block++) {
        if (block == 5) {
            chain_save(chain);
            monitor_save(twins.monitor);
        } else if (block % 25 == 24) {
            chain_rewind(chain);
            monitor_rewind(twins.monitor);
            list_pending(&twins, chain);
        }
        run_random_block(chain, &drawing);
    }
    ck_assert(twins.truths[TRUTH_HOLDS] && twins.truths[TRUTH_VIOLATED] &&
              twins.truths[TRUTH_UNDEFINED]);
    vec_free(&drawing.drawn);
    vec_free(&twins.outstanding);
    evaluator_destroy(twins.scratch);
    monitor_destroy(twins.monitor);
    chain_destroy(chain);
    bench_free(&bench);
}
END_TEST

static void count_comparison(void *self, const Term *term, const Word *left, const Word *right) {
    (void)term;
    (void)left;
    (void)right;
    ((Twins *)self)->comparisons++;
}

static bool check_only(void *self, const Chain *chain, const Transaction *transaction) {
    Twins *twins = self;
    monitor_check(twins->monitor, chain, transaction);
    return twins->monitor->violated.count == 0;
}

/* Every transaction changes what all the owners are compared with. */
START_TEST(cost_does_not_grow_with_the_owners) {
    enum { OWNERS = 3000 };
    Bench bench = {0};
    const Case *subject =
        bench_load(&bench, "bank.xtl",
                   "contract Bank { uint supply; mapping(address => uint) given;\n"
                   "  uint @address balance; uint @engine held;\n"
                   "  //@ always p: all(given[msg.scope] <= balance && balance <= held && balance "
                   "<= sum(balance));\n"
                   "  //@ always q: all(balance <= supply + 7);\n"
                   "  function mint() @address external { balance += 7; held += 7;\n"
                   "    relay@global (var to = msg.scope) { supply += 7; given[to] += 7; } } }");
    const Properties *properties = properties_compile(&bench.arena, subject, &bench.error);
    Tally tally = {0};
    Chain *chain = chain_create(subject, &(ChainOptions){.tally = &tally});
    Twins twins = {monitor_create(
        properties, chain, arena_allocate(&bench.arena, properties->count, sizeof(PropertyTally)))};
    twins.monitor->evaluator->watcher = (Watcher){&twins, count_comparison};
    chain->options.listener = (Listener){&twins, check_only};
    Call call = subject->actions.items[0].calls.items[0];
    for (uint64_t owner = 1; owner <= OWNERS; owner++) {
        call.from = word_of(owner);
        chain_block(chain, &call, 1, NULL);
    }
    ck_assert(chain_settle(chain, NULL));
    ck_assert_uint_gt(twins.comparisons, OWNERS);
    ck_assert_uint_lt(twins.comparisons, 10 * (uint64_t)OWNERS);
    monitor_destroy(twins.monitor);
    chain_destroy(chain);
    bench_free(&bench);
}
END_TEST

SUITE(monitor) {
    tcase_add_loop_test(tests, running_totals_equal_fresh_ones, 0, 12);
    tcase_add_test(tests, cost_does_not_grow_with_the_owners);
}
