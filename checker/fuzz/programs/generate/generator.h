/* What the generator's files share.
 *
 * A function that makes a node returns NULL if nothing in reach fits, unless it says otherwise.
 * C leaves the order of a call's arguments open, so at most one of them may draw: a seed must give
 * the same program with every compiler. */
#ifndef CHECKER_FUZZ_PROGRAMS_GENERATE_GENERATOR_H
#define CHECKER_FUZZ_PROGRAMS_GENERATE_GENERATOR_H

#include "checker/fuzz/programs/generate/features.h"
#include "checker/fuzz/programs/sketch.h"

enum {
    MOST_TYPES = 12,
    MOST_SCOPES = 8,
    MOST_BINDINGS = 96,
    MOST_ROUTINES = 20,
    MOST_RESULTS = 3,
    MOST_GUARDS = 32,
};

/* A name for a value. */
typedef struct {
    const char *name;
    Shape shape;
    Scope owner;   /* of the storage that it is, or points into */
    bool is_state; /* and otherwise a constant or a temporary */
    bool fixed;    /* never assigned or shadowed */
} Binding;

/* Every struct type is the first member of one of these. */
typedef struct {
    Type type;
    const Node *body;
} DeclaredStruct;

/* Upper bounds for one run of some code, with all that it calls and all that its relays run. */
typedef struct {
    unsigned statements, relays;
} Cost;

typedef enum { ROUTINE_FUNCTION, ROUTINE_MODIFIER, ROUTINE_EVENT, ROUTINE_ERROR } RoutineKind;
typedef enum { POWER_PURE, POWER_VIEW, POWER_WRITE } Power;

/* Something that takes arguments. Code refers only to routines that are already complete, and
 * recursion counts down, so everything ends. */
typedef struct {
    RoutineKind kind;
    Callable *entry;
    Scope scope;   /* that its body was made for; SCOPE_CALLER if the body suits them all */
    bool unscoped; /* it is declared without that scope */
    bool internal, external, payable;
    Power power;
    Binding parameters[MOST_PARAMETERS], results[MOST_RESULTS];
    size_t parameter_count, result_count;
    const Node *first_result; /* as declared */
    unsigned placeholders;    /* of a modifier */
    Cost cost;
    bool used; /* by other code */
} Routine;

/* Where the code being made stands. */
typedef struct {
    Scope scope;
    Power power;
    const Routine *function; /* whose results a return gives; NULL if there are none */
    size_t floor;            /* temporaries below this binding belong outside the lambda */
    size_t block_floor;      /* the first binding of the innermost block */
    unsigned nesting;        /* of statements */
    unsigned repeats;        /* how often it may run in one run of its routine */
    bool in_loop, in_unchecked;
    bool reads_value;      /* it may read msg.value */
    bool unscoped;         /* as its routine is */
    bool safe;             /* it must not fail: a failed deployment tests little */
    bool quiet;            /* it must have no effect */
    bool no_calldata;      /* it would have no common type with what stands beside it */
    bool unguarded;        /* no statement stands around it to test an array's length */
    const char *contended; /* the variable that the statement's operands favour, or NULL */
} Context;

/* An array that the statement being made needs to be longer than `index`. */
typedef struct {
    Node *array;
    unsigned index;
    bool can_push;
} Guard;

typedef struct {
    Arena *arena;
    Random *random;
    Features features;
    Reading reading;
    unsigned engines;
    unsigned size; /* from 0 to 2 */

    Node *members;
    const Type *values[MOST_TYPES], *aggregates[MOST_TYPES];
    size_t value_count, aggregate_count;
    const Type *recursive; /* a struct that holds itself, or NULL */
    Scope scopes[MOST_SCOPES];
    size_t scope_count;
    Routine routines[MOST_ROUTINES];
    size_t routine_count;

    Binding bindings[MOST_BINDINGS];
    size_t binding_count, member_count; /* the contract's own come first */
    unsigned temporaries;               /* named so far */
    Guard guards[MOST_GUARDS];
    size_t guard_count, guard_floor; /* the innermost statement's come last */
    Context context;
    Cost cost;            /* of the routine being made, so far */
    unsigned statements;  /* that it may still have */
    const char *captured; /* the last aggregate that a relay took a copy of, or NULL */
    bool endless;         /* some loop ends only at the bound */
} Generator;

/* generator.c: draws, and small nodes. */

typedef struct {
    Feature needs;
    unsigned weight;
} Odds;

static inline bool has(const Generator *generator, Feature feature) {
    return features_have(generator->features, feature);
}

static inline unsigned below(Generator *generator, size_t bound) {
    return (unsigned)random_below(generator->random, bound);
}

static inline bool chance(Generator *generator, unsigned percent) {
    return random_percent(generator->random, percent);
}

static inline bool sometimes(Generator *generator, Feature feature, unsigned percent) {
    return has(generator, feature) && chance(generator, percent);
}

/* Whether the program has the forms that are stuck without this repair. */
static inline bool has_forms_of(const Generator *generator, Repair repair) {
    return reading_has(generator->reading, repair) || has(generator, FEATURE_REPAIRS);
}

/* Whether the code being drawn may have one. */
static inline bool may_rely_on(const Generator *generator, Repair repair) {
    return reading_has(generator->reading, repair) ||
           (has(generator, FEATURE_REPAIRS) && !generator->context.safe);
}

#define ONE_OF(generator, array) ((array)[below((generator), COUNT_OF(array))])
#define MAKE(generator, role, form, ...) NODE((generator)->arena, role, form, __VA_ARGS__)
#define TEXT(generator, form, ...) MAKE(generator, ROLE_TEXT, form, __VA_ARGS__)
#define STATEMENT(generator, form, ...) MAKE(generator, ROLE_STATEMENT, form, __VA_ARGS__)
#define PRIMARY(generator, type, form, ...)                                                        \
    as_expression(TEXT(generator, form, __VA_ARGS__), type, false)
#define COMPOUND(generator, type, form, ...)                                                       \
    as_expression(TEXT(generator, form, __VA_ARGS__), type, true)

size_t choose_by_odds(Generator *generator, const Odds *odds,
                      size_t count); /* one must be of the core */
const char *either_spelling(Generator *generator, const char *paper, const char *toolchain);
const char *numbered(Generator *generator, const char *prefix, size_t number);
Node *leaf(Generator *generator, const char *text);
Node *numeral(Generator *generator, size_t number);
Node *type_word(Generator *generator, const Type *type);
Node *as_expression(Node *node, const Type *type, bool compound);
Node *value_for(Generator *generator, const Node *declaration, const char *name, Node *value);
Node *empty_list(Generator *generator);
Node *empty_block(Generator *generator, Role role);
bool afford(Generator *generator, Cost cost); /* counts it, if it is within the bounds */

/* scopes.c */

void draw_scopes(Generator *generator);
Scope any_scope(Generator *generator);
const char *scope_annotation(Generator *generator, Scope scope); /* with a space in front */
bool code_reads(Scope code, Scope owner);
bool code_writes(Scope code, Scope owner);

/* types.c */

void draw_types(Generator *generator);
const Type *any_value_type(Generator *generator);
const Type *any_integer_type(Generator *generator);
const Type *any_type(Generator *generator, bool for_storage);
const Type *array_type_of(Generator *generator, const Type *element,
                          size_t length); /* 0: dynamic */
bool only_in_storage(const Generator *generator, const Type *type);
Shape shape_in(const Type *type, Location location);

/* names.c */

bool knows_scope(const Generator *generator); /* whether msg.scope is its key */
const char *fresh_name(Generator *generator);
Binding new_temporary(Generator *generator, Shape shape);
void bind_name(Generator *generator, Binding binding);
bool in_reach(const Generator *generator, size_t binding);
Node *declarator_of(Generator *generator, const Binding *binding); /* its type and its name */

/* places.c */

typedef struct {
    const Type *type;     /* NULL for any of `kinds` */
    unsigned kinds;       /* a set of KIND() */
    Location location;    /* of the variable; LOCATION_NONE for any */
    bool written;         /* assigned as a whole, or deleted */
    bool changed;         /* written, or changed inside */
    const Scope *owner;   /* of the storage; NULL for any */
    const char *variable; /* NULL for any */
} Wish;

#define KIND(kind) (1U << (kind))
enum {
    INTEGER_KINDS = KIND(TYPE_INT) | KIND(TYPE_UINT),
    VALUE_KINDS = KIND(TYPE_STRING) - 1,
    COPIED_KINDS = KIND(TYPE_MAPPING) - KIND(TYPE_STRING),
    GROWING_KINDS = KIND(TYPE_BYTES) | KIND(TYPE_DYNAMIC_ARRAY),
};

/* A variable or a part of one. `root`, which may be NULL, receives the variable. */
Node *find_place(Generator *generator, Wish wish, unsigned depth, const Binding **root);
const char *contended_variable(Generator *generator);    /* one that has an integer to write */
Node *integer_inside(Generator *generator, Node *whole); /* a part that needs no guard */
Node *part_of_value(Generator *generator, const Type *type, unsigned depth); /* as in f().x */
void guard_length(Generator *generator, const Node *array, unsigned index, bool can_push);
Node *apply_guards(Generator *generator, size_t first, Node *statement);

/* literals.c, expressions.c, operators.c and aggregates.c: the first five are never NULL. */

Node *any_literal(Generator *generator, const Type *type); /* of a value type, string or bytes */
Node *any_expression(Generator *generator, const Type *type,
                     unsigned depth);                           /* converts to the type */
Node *plain_expression(Generator *generator, const Type *type); /* of that type, with no effect */
Node *other_expression(Generator *generator, const Node *unlike, unsigned depth); /* of its type */
Node *exact_expression(Generator *generator, const Type *type, unsigned depth);
Node *any_aggregate(Generator *generator, const Type *type, unsigned depth);
Node *mostly_below(Generator *generator, Node *number, size_t limit); /* unsigned; never NULL */
Node *far_key(Generator *generator, const Type *type);                /* never NULL */
Node *high_key(Generator *generator, const Type *type); /* an integer or an address; never NULL */
Node *initial_value(Generator *generator, const Binding *binding, unsigned depth);
Node *any_array_literal(Generator *generator, const Type *type, unsigned depth);
Node *any_operation(Generator *generator, const Type *type, unsigned depth);
Node *any_modular(Generator *generator, unsigned depth);             /* a uint256; never NULL */
Node *any_update(Generator *generator, Node *place, unsigned depth); /* of an integer; never NULL */
Node *any_assignment(Generator *generator, Node *place, unsigned depth); /* never NULL */

/* encodings.c: never NULL. */

Node *any_encoding(Generator *generator, unsigned depth);
Node *any_hash(Generator *generator, unsigned depth);
Node *any_decoding(Generator *generator, const Type *const *types, size_t count, unsigned depth);

/* calls.c */

typedef enum { PASS_IN_ORDER, PASS_DIRECTLY, PASS_BY_RELAY } Passing;

Node *arguments_for(Generator *generator, const Routine *routine, Node *first, Passing passing,
                    unsigned depth);
Node *call_of(Generator *generator, const Routine *routine, Node *first, unsigned depth);
Routine *pick_routine(Generator *generator,
                      bool (*suits)(const Generator *, const Routine *, const void *),
                      const void *wanted);
bool may_run(const Generator *generator, const Routine *routine);
Node *call_for(Generator *generator, const Binding *result, unsigned depth);
Node *call_for_tuple(Generator *generator, const Routine **callee);
Node *call_for_results(Generator *generator, const Routine *caller); /* two or more */
Node *draw_call(Generator *generator);
Node *announcement(Generator *generator, RoutineKind kind); /* an event or an error */

/* relays.c, writes.c, control.c and statements.c */

Node *draw_relay(Generator *generator);
Node *relay_to(Generator *generator, const Routine *routine, Node *first);
Node *draw_write(Generator *generator, const char *variable);
Node *draw_count(Generator *generator); /* adds 1 to a number in storage */
Node *draw_copy(Generator *generator);
Node *draw_resize(Generator *generator, const char *variable);
Node *draw_delete(Generator *generator);
Node *draw_declaration(Generator *generator);
Node *draw_unpack(Generator *generator);
Node *draw_if(Generator *generator);
Node *draw_loop(Generator *generator);
Node *draw_endless_loop(Generator *generator);
Node *draw_jump(Generator *generator);
Node *draw_return(Generator *generator);
Node *draw_check(Generator *generator);
Node *conditionally(Generator *generator, Node *statement); /* never NULL */

/* Appends what `make` gives, if anything, with its guards. False if it gave nothing. */
bool add_statement(Generator *generator, Node *block, Node *(*make)(Generator *));
void add_statements(Generator *generator, Node *block, unsigned count);
Node *nested_block(Generator *generator); /* never NULL */

/* forbidden.c */

void draw_forbidden_members(Generator *generator,
                            Sketch *sketch); /* they are added, but as removed */

/* variables.c, routines.c and workload.c */

void add_to_contract(Generator *generator, Node *member);
void draw_variables(Generator *generator);
Routine *new_routine(Generator *generator, RoutineKind kind, const char *name, Scope scope);
Node *draw_parameters(Generator *generator, Routine *routine, size_t count);
void draw_helpers(Generator *generator); /* events, errors and modifiers */
const Routine *draw_constructor(Generator *generator);
void draw_functions(Generator *generator);
bool users_may_call(const Generator *generator, const Routine *routine);
void draw_workload(Generator *generator, const Routine *constructor, Sketch *sketch);

#endif
