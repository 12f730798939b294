/* Random scenarios over one contract, whose functions meet in every way that a reduction must see.
 */
#ifndef TESTS_EXPLORE_DRAWN_H
#define TESTS_EXPLORE_DRAWN_H

#include "tests/explore/explored.h"

#define OF_ADDRESS "(address to, int n) @address "

static const char *const drawn_body =
    "  int @address log; int @address balance; int @address last; int[3] @address slots;\n"
    "  int @engine load; int @global total; mapping(int => int) @global table; int @global key;\n"
    "  function send" OF_ADDRESS "{ relay @ to write(n); }\n"
    "  function twice" OF_ADDRESS "{ relay @ to write(n); relay @ to write(1); }\n"
    "  function pass" OF_ADDRESS "{ relay @ to send(to, n); }\n"
    "  function write(int m) @address { log = log * 3 + m; }\n"
    "  function note" OF_ADDRESS "{ log = log * 3 + n; }\n"
    "  function look" OF_ADDRESS "{ assert(log != n); assert(last != n); }\n"
    "  function pay" OF_ADDRESS "{ require(balance >= n); balance -= n; relay @ to credit(n); }\n"
    "  function credit(int m) @address { require(log != 2); require(last != 1); balance += m; }\n"
    "  function seize" OF_ADDRESS "{ if (msg.sender != msg.scope) { balance -= n; } }\n"
    "  function share" OF_ADDRESS "{ last = 6 / (log - n); }\n"
    "  function up" OF_ADDRESS "{ load += n; }\n"
    "  function down" OF_ADDRESS "{ load -= n; }\n"
    "  function set" OF_ADDRESS "{ relay @ to put(n - 1); }\n"
    "  function put(int m) @address { last = m; }\n"
    "  function arm" OF_ADDRESS "{ relay @ to trip(n); }\n"
    "  function trip(int m) @address { if (last == 1) { load = load * 2 + m; } }\n"
    "  function sense" OF_ADDRESS "{ relay @ to sample(); }\n"
    "  function sample() @address { log += load + total; }\n"
    "  function fill" OF_ADDRESS "{ relay @ to store(n); }\n"
    "  function store(int m) @address { if (last != 0 || m == 1) { slots[uint(m)] = m; } }\n"
    "  function scan" OF_ADDRESS "{ relay @ to copy(); }\n"
    "  function copy() @address { int[3] memory all = slots; log += all[1] + all[2]; }\n"
    "  function wave" OF_ADDRESS "{ relay @ to rise(n); relay @ to rise(-n); }\n"
    "  function rise(int m) @address { balance += m; }\n"
    "  function report" OF_ADDRESS "{ relay @ global tally(n); }\n"
    "  function tally(int m) @global {\n"
    "    total = total * 2 + m; if (m == 2) { relay @ engines tick(); } }\n"
    "  function tick() @engine { load += total; }\n"
    "  function file" OF_ADDRESS "{ relay @ global enter(n); }\n"
    "  function enter(int m) @global { table[m - key] = table[m - key] * 2 + m; }\n"
    "  function turn" OF_ADDRESS "{ relay @ global rekey(); }\n"
    "  function rekey() @global { key = 1 - key; }\n"
    "  uint8 @global fund = 250; uint8 @global raised; int8 @address tips = 125;\n"
    "  function give" OF_ADDRESS "{ relay @ global donate(uint8(uint(n)) + 1); }\n"
    "  function donate(uint8 m) @global { fund += m; raised = raised + m; }\n"
    "  function waver" OF_ADDRESS "{ relay @ global retract(); }\n"
    "  function retract() @global { fund += 3; revert(); }\n"
    "  function audit" OF_ADDRESS "{ relay @ global verify(); }\n"
    "  function verify() @global { assert(raised != 3); }\n"
    "  function tip" OF_ADDRESS "{ relay @ to thank(int8(n)); }\n"
    "  function fine" OF_ADDRESS "{ relay @ to thank(-int8(n)); }\n"
    "  function thank(int8 m) @address { tips += m; }\n"
    "  function stray" OF_ADDRESS "{ relay @ address(99) thank(int8(n) - 1); }\n"
    "  function stamp" OF_ADDRESS "{ relay @ to mark(); }\n"
    "  function rest(int n) @address view returns (int) { return balance - n; }\n"
    "  function decree(address to, int n) @global { total = total * 3; relay @ to write(n); }\n";

/* A scenario calls those of one group, so that they meet. `decree` is not for the literal reading.
 */
static const char *const drawn_groups[][8] = {
    {"send", "twice", "pass", "note", "look", "report", "stamp", "decree"},
    {"pay", "pay", "pay", "send", "set", "seize", "wave", "note"},
    {"up", "down", "up", "down", "sense", "report", "send", "share"},
    {"set", "set", "arm", "arm", "sense", "sense", "look", "up"},
    {"fill", "fill", "scan", "scan", "set", "set", "send", "share"},
    {"file", "file", "file", "turn", "report", "sense", "pass", "decree"},
    {"give", "give", "give", "give", "waver", "audit", "tip", "pay"},
    {"tip", "tip", "tip", "tip", "fine", "stray", "stray", "give"},
    {"wave", "wave", "pay", "pay", "pass", "pass", "seize", "up"},
};

/* Each # becomes a small number. */
static const char *const drawn_annotations[] = {
    "always low: sum(load) <= #",
    "always high: sum(load) >= -#",
    "always level: all(load >= 0) && total != #",
    "always guarded: total == 0 || all(load <= #)",
    "always share_: all(load * 2 <= sum(load) + #)",
    "always few: count(log != 0) != #",
    "always quiet: pending(write, m) != #",
    "always kept: sum(balance) + pending(credit, m) == initial(sum(balance))",
    "always near: sum(balance) + pending(credit, m) != initial(sum(balance)) + #",
    "always both: all(log != #) && sum(balance) != 4 + #",
    "always weighed: sum(balance * last) != #",
    "always either: all(load <= 0) || all(log == 0)",
    "always apart: all(last != 1 || log != #)",
    "always beside: all(load == 0 || balance != #)",
    "always under: all(total == 0 || log != #)",
    "always filed: table[1] != # || table[2] != 0",
    "always funded: raised + pending(donate, m) != 3 + #",
    "always behind: sum(balance) + raised != 6 + #",
    "always tipped: sum(tips) != 500 + # && sum(tips) != 626",
    "always timely: all(load >= 0 || block.number < 2)",
    "settled prompt: block.number != 3 || total == 0",
    "settled conserved: sum(balance) == initial(sum(balance))",
    "settled even: sum(load) != #",
    "settled small: all(log < 5)",
    "always first: at(address(2), log) != # || at(address(2), last) == 0",
    "always pair: at(address(1), balance) + at(address(2), balance) != 1 + #",
    "always implied: sum(load) == # ==> count(log != 0) < 2",
    "always within: all(last == 1 ==> log != #)",
    "always slotted: all(sum(i in slots: slots[i]) != 1 || log != #)",
    "always tabled: sum(table) != # && all(k in table: table[k] < 4)",
    "always viewed: all(rest(#) != 2 || log != 1)",
    "always rested: sum(rest(1)) != #",
    "reachable lone: sum(load) == # && count(log != 0) == 0",
    "reachable some: any(log == # && last == 1)",
    "reachable flying: pending(credit, m) == # || any(load < 0)",
    "reachable late: block.number == 2 && sum(balance) == 2 + #",
    "step rising: all(balance >= old(balance) - #)",
    "step steady: all(load == old(load) || log != #)",
    "step mine: all(balance < old(balance) ==> msg.scope == msg.sender)",
    "step watched: all(old(last) == 1 ==> last == 1)",
    "step others: all(msg.scope == msg.sender || log != #)",
    "step moved: sum(balance) + pending(credit, m) >= old(sum(balance) + pending(credit, m))",
    "step between: old(sum(load)) != # || sum(load) != 2",
    "step asked: total == old(total) || initiator != address(#)",
    "step while_: total != # || msg.sender != address(2)",
    "step flight: pending(write, m) != # || old(pending(write, m)) != 0",
    "after write own: log != old(log) * 3 + # || initiator != address(2)",
    "after write alone: sum(log) != m + #",
    "after put loaded: load != # || old(last) != 0",
    "after put counted: total == 0 || m != 1",
    "after credit paid: balance == old(balance) + m && last != #",
    "after rise spare: old(balance) != 1 + # ==> m != -1",
    "after donate early: old(raised) != 1 + # || initiator == address(2)",
    "after up noticed: at(to, log) != #",
    "forbid panic",
    "allow assertion in look",
    "allow relay-reverts in credit",
    "allow order-dependence in log, load",
    "allow order-dependence",
};

typedef struct {
    Text contract, members;
    Freedom freedom;
} Drawn;

static inline void draw_annotation(Random *random, const char *form, Text *out) {
    text_add(out, "//@ ");
    for (const char *at = form; *at; at++) {
        text_append(out, *at == '#' ? &"1123"[random_below(random, 4)] : at, 1);
    }
    text_add(out, ";\n");
}

/* Few properties leave the most to reduce. */
static inline void draw_contract(Random *random, Text *out) {
    uint64_t wanted = 1 + random_below(random, 6);
    for (size_t i = 0; i < COUNT_OF(drawn_annotations); i++) {
        if (random_below(random, COUNT_OF(drawn_annotations)) < wanted) {
            draw_annotation(random, drawn_annotations[i], out);
        }
    }
    text_format(out, "contract Mix {\n%s  function mark() @address { log += int(%s); }\n}\n",
                drawn_body, random_percent(random, 15) ? "block.number % 1000" : "1");
}

static inline void draw_call(Random *random, const char *const *group, bool literal, Text *out) {
    const char *function = group[random_below(random, COUNT_OF(drawn_groups[0]))];
    function = literal && strcmp(function, "decree") == 0 ? "send" : function;
    char from = "abcd"[random_below(random, 4)];
    char to = "abcccddd"[random_below(random, 8)];
    text_format(out, "{'from': '%c', 'call': '%s', 'args': ['%c', %d]", from, function, to,
                1 + (int)random_below(random, 2));
    if (strcmp(function, "decree") != 0 && random_percent(random, 15)) {
        text_format(out, ", 'at': '%c'", "abcd"[random_below(random, 4)]);
    }
    text_add(out, "}");
}

static inline void draw_blocks(Random *random, bool literal, Text *out) {
    static const char *const gaps[] = {"], [",
                                       "], [",
                                       "], [",
                                       "], [",
                                       "], 'settle', [",
                                       "], {'wait': 1}, [",
                                       "], {'wait': 2}, [",
                                       "], {'wait': '1000000000000'}, ["};
    const char *const *group = drawn_groups[random_below(random, COUNT_OF(drawn_groups))];
    text_add(out, "'blocks': [[");
    const char *separator = "";
    for (uint64_t calls = 2 + random_below(random, 5); calls > 0; calls--) {
        while (random_percent(random, 15)) {
            text_add(out, gaps[random_below(random, COUNT_OF(gaps))]);
            separator = "";
        }
        text_add(out, separator);
        draw_call(random, group, literal, out);
        separator = ", ";
    }
    text_add(out, "]]");
}

static inline Drawn draw_scenario(uint64_t seed) {
    Random random = random_stream(6, seed);
    Drawn drawn = {0};
    drawn.freedom.order = random_percent(&random, 60) ? ORDER_ANY : ORDER_FIFO;
    drawn.freedom.delay = (unsigned)("\0\0\0\1\1\2"[random_below(&random, 6)]);
    draw_contract(&random, &drawn.contract);
    bool literal = random_percent(&random, 20);
    unsigned engines = 2 + (unsigned)random_below(&random, 2);
    text_format(&drawn.members,
                "'reading': '%s', 'engines': %u, 'addresses': {'a': 1, 'b': 2, 'c': %u, 'd': %u}, "
                "'state': {'address': {'a': {'balance': 2}, 'b': {'balance': 3}}}, ",
                literal ? "literal" : "repaired", engines, engines, engines);
    draw_blocks(&random, literal, &drawn.members);
    return drawn;
}

#endif
