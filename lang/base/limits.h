/* Every limit of the program. docs/reference/limits.md says what happens past each. */
#ifndef LANG_BASE_LIMITS_H
#define LANG_BASE_LIMITS_H

enum {
    /* Part of the semantics: past these a transaction reverts. */
    MAX_CALL_DEPTH = 256,
    MAX_PASSES = 1000000, /* loop passes and calls in one transaction */

    /* Past these the input is refused. */
    MAX_CONTRACT_BYTES = 4 << 20,
    MAX_FILE_BYTES = 64 << 20,
    MAX_NESTING = 1000,           /* depth of a syntax tree or of a value */
    MAX_ARITY = 32,               /* parameters, results, captures or tuple components */
    MAX_CONSTANT_BITS = 4096,     /* in exact constant arithmetic */
    MAX_FIXED_CELLS = 1 << 20,    /* scalars in one value of fixed size */
    MAX_PROPERTY_BITS = 1 << 16,  /* in a product, power or shift in a property */
    MAX_PROPERTY_TERMS = 1 << 14, /* operands and operators in all of a case's properties */
    MAX_PROPERTIES = 1000,
    MAX_MEMBERS = 1024,       /* of a struct */
    MAX_OVERLOADS = 64,       /* functions or events of one name */
    MAX_TREE_NODES = 1 << 21, /* in a contract, with its modifiers written out */
    MAX_ENGINES = 1024,
    MAX_CALLS = 4000000,         /* user transactions in one case */
    MAX_CASE_BYTES = 384 << 20,  /* of one case's calls and listed state, once loaded */
    MAX_SCRIPT_VALUES = 1 << 26, /* drawn by one script */
    MAX_JSON_VALUES = 1 << 23,   /* in one file */

    /* Past these the verdict is inconclusive. */
    MAX_MEMORY_WORDS = 1 << 21,         /* in one stack's memory */
    MAX_JOINT_MEMORY_WORDS = 1 << 23,   /* in the n stacks of a global transaction */
    MAX_STEPS = 1 << 28,                /* statements, operands and operators in one transaction */
    MAX_WORK = 1 << 26,                 /* words copied or cleared in one transaction */
    MAX_WRITES = 1 << 21,               /* cells written and relays sent by one transaction */
    MAX_ENCODED_BYTES = 1 << 24,        /* in one encoding that is hashed */
    MAX_EVENT_BYTES = 1 << 26,          /* of one transaction's events, packed */
    MAX_TOTAL_NESTING = 1 << 14,        /* summed over the functions on a stack */
    MAX_POOL_BYTES = 512 << 20,         /* names of cells and transactions in one run */
    MAX_RUN_MEBIBYTES = 2048,           /* those, with its stores and journals */
    MAX_PENDING_RELAYS = 1 << 21,       /* in all mempools */
    MAX_SETTLING_BLOCKS = 1000,         /* after the last user transaction */
    MAX_EXPLORED_RELAYS = 4096,         /* in one mempool, for `explore` */
    MAX_SETTLING_RELAYS = 1 << 22,      /* run in those blocks */
    MAX_RELAY_EFFORT = 1 << 28,         /* of a case's relays, in steps... */
    RELAY_EFFORT_PER_CALL = 1 << 18,    /* ...and this much more for each user transaction */
    MAX_FULL_EFFORT = 1 << 28,          /* cells that --full compares in a case... */
    FULL_EFFORT_PER_CALL = 1 << 11,     /* ...likewise */
    FULL_EFFORT_REFUNDED = 64,          /* ...and for each statement of a listed call */
    MAX_PROPERTY_EFFORT = 1 << 28,      /* terms, in adding up aggregates afresh... */
    PROPERTY_EFFORT_PER_CALL = 1 << 10, /* ...likewise */

    /* Past this no more of a contract's errors are looked for. */
    MAX_ERRORS = 100,

    /* Past this `explore --dot` writes no drawing. */
    MAX_DRAWN_STATES = 500,

    /* Past these `run` only counts the rest. */
    MAX_TOLD_EFFECTS = 1 << 16, /* a transaction's changes, its relays or its events */
    MAX_STATE_VALUES = 1 << 21, /* in the final state */

    /* Past this a counterexample is only in its own file, and not also inside the result. */
    MAX_EMBEDDED_BYTES = 256 << 10,

    /* Past this a case's further findings share the file of its first. */
    MAX_SAVED_BYTES = 64 << 20,

/* A thread that parses or runs contracts needs a C stack of this size. */
#ifdef __SANITIZE_ADDRESS__ /* whose frames are several times as large */
    THREAD_STACK_BYTES = 128 << 20,
#else
    THREAD_STACK_BYTES = 32 << 20,
#endif
};

/* Past these the input is refused. The second leaves room for all the blocks that can really run.
 */
#define MAX_WAIT 0x8000000000000000U       /* blocks in one wait: 2^63 */
#define MAX_TOTAL_WAIT 0xffff000000000000U /* in all of a case's */

#endif
