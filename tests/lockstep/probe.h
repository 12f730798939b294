/* A small contract in a lockstep, for tests that corrupt its steps. */
#ifndef TESTS_LOCKSTEP_PROBE_H
#define TESTS_LOCKSTEP_PROBE_H

#include <string.h>

#include "checker/chain/chain.h"
#include "checker/input/load.h"
#include "checker/lockstep/workings.h"
#include "tests/support/suite.h"

static const char SCENARIO[] =
    "\"format\": 1, \"addresses\": {\"a\": 1, \"b\": 2}, \"source\": \""
    "contract Probe { event Saw(int n); int @address mine; int @global sum; "
    "function give(address to) @address { mine += 1; relay@to take(); relay@global add(); } "
    "function take() @address { mine += 10; } "
    "function refuse() @address { mine += 1; require(false); } "
    "function add() @global { int one = 1; sum += one; } "
    "function peek() @address returns (int) { int n; while (n < 5) n++; emit Saw(1); emit Saw(n); "
    "return n; } }\", "
    "\"blocks\": [[{\"from\": \"a\", \"call\": \"give\", \"args\": [\"b\"]},"
    "{\"from\": \"b\", \"call\": \"give\", \"args\": [\"a\"]}, {\"from\": \"a\", \"call\": "
    "\"refuse\"},"
    "{\"call\": \"add\"}, {\"from\": \"b\", \"call\": \"take\"}, {\"from\": \"a\", \"call\": "
    "\"peek\"}]]}";

enum { A_GIVES, B_GIVES, A_REFUSES, ADD, B_TAKES, A_PEEKS, NOTHING };

static Arena arena;
static Tally tally;
static Case *subject;
static Chain *chain;
static Lockstep *lockstep;
static OriginalConfig *original;
static CompositionalConfig *compositional;

static inline const Tx *tx(int which) {
    const Call *call = &subject->actions.items[0].calls.items[which];
    return tx_make(lockstep->pool, call->function, call->from, call->arguments);
}

static inline Program program(int first, int second) {
    const Tx *txs[] = {first == NOTHING ? NULL : tx(first), second == NOTHING ? NULL : tx(second)};
    return program_of(&arena, txs, (first != NOTHING) + (second != NOTHING));
}

/* Addresses a and b live on the first two engines, and the others have nothing to do. */
static inline void start_on(unsigned engines, Depth depth, int global, int first, int second) {
    Diagnostic error;
    const char *text = arena_format(&arena, "{\"engines\": %u, %s", engines, SCENARIO);
    subject = scenario_load(&arena, source_from_text(&arena, "probe.json", text, strlen(text)),
                            &(LoadOptions){0}, &error);
    ck_assert_msg(subject != NULL, "%s", error.message);
    tally = (Tally){0};
    chain = chain_create(subject, &(ChainOptions){.depth = depth, .tally = &tally});
    lockstep = chain->lockstep;
    original = lockstep->original;
    compositional = lockstep->compositional;
    Program *programs = arena_allocate(&arena, engines + 1, sizeof *programs);
    programs[GLOBAL] = program(global, NOTHING);
    programs[1] = program(first, NOTHING);
    programs[2] = program(second, NOTHING);
    lockstep_load(lockstep, programs, NULL);
}

static inline void start(Depth depth, int global, int first, int second) {
    start_on(2, depth, global, first, second);
}

static inline void finish(void) {
    chain_destroy(chain);
    arena_free(&arena);
}

/* Of `mine` for address a (0) or b (1), or of `sum` (-1). */
static inline void put(Store *store, int address, int value) {
    Cell cell = cell_of_variable(subject->contract->variables.items[address < 0]);
    if (address >= 0) {
        cell = cell_child(lockstep->pool, cell, &subject->addresses.items[address].address);
    }
    Word word = word_of_signed(value);
    store_put(store, cell, &word);
}

#endif
