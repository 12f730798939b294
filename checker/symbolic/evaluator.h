/* The inside of the symbolic evaluation.
 *
 * There is one state for all paths. `guard` says that control is at the current node, and a write
 * takes effect only under it. Faults are kept apart, in `alive`, because a fault undoes everything:
 * what the terms are after one does not matter. A value is within its type where both hold. */
#ifndef CHECKER_SYMBOLIC_EVALUATOR_H
#define CHECKER_SYMBOLIC_EVALUATOR_H

#include "checker/symbolic/symbolic.h"

/* The state, the arguments, or what one allocation in memory made. */
typedef struct {
    const Layout *layout;
    SmtTerm *leaves;
    const struct SymAlias *aliases; /* the newest first */
    SmtTerm guard;                  /* under which it was made */
    unsigned age;
    bool filling; /* it is being made, so its writes need no guard */
} SymObject;

/* What a reference refers to if `guard` holds. Without an object it is *unknown*, and may be any
 * part of memory: reading it gives a new variable each time. */
typedef struct {
    SmtTerm guard;
    SymObject *object;
    const LayoutPart *part;
    SmtTerm indices[MAX_DIMENSIONS];
} SymTarget;

/* A term, or a reference. One target's guard holds; there are none only where nothing runs. */
typedef struct {
    const Type *type;
    SmtTerm term;
    LIST(const SymTarget) targets;
} SymValue;

/* A part of reference type in memory lies inside its object, until it is assigned another. */
typedef struct SymAlias {
    const struct SymAlias *older;
    SymTarget place; /* a NULL part stands for all parts, and a NULL index for all indices */
    SymValue value;
} SymAlias;

/* A temporary. */
typedef struct {
    SymValue value;
    const Local *local;
    SmtTerm guard; /* under which it was declared */
    unsigned age;
} SymSlot;

typedef struct SymFrame {
    const struct SymFrame *caller;
    const Function *function;
    SymSlot *slots;
    SmtTerm guard;
    unsigned depth, nesting;
} SymFrame;

/* An entry in the journal: of a slot, of a leaf, or of the aliases of a part. */
typedef struct {
    enum { CHANGED_SLOT, CHANGED_LEAF, CHANGED_ALIASES } kind;
    unsigned age; /* of the slot or the object */
    SymSlot *slot;
    SymObject *object;
    unsigned leaf;
    const LayoutPart *part;
    SymValue old;
    const SymAlias *old_aliases;
} SymChange;

/* Each of the last three says that control left that way, and has not yet arrived. */
typedef struct {
    SmtTerm guard, alive, unmodelled;
    SmtTerm broken, continued, returned;
} SymControl;

typedef struct {
    Smt *smt;
    const SymbolicCall *call;
    SmtTerm value; /* msg.value */
    SymControl control;
    const SymFrame *frame;
    SymObject state;
    SymSlot passes;
    VEC(SymObject *) objects; /* in memory */
    VEC(const Layout *) layouts;
    VEC(SymChange) journal;
    VEC(const Stmt *) cut; /* the loops that once could not be unrolled */
    unsigned age;          /* of the next slot or object */
    size_t steps, first_term;
    /* Inside a copy or delete: the variables that stand for all indices, and how many times over
     * the shorter sequences around it are being written out. */
    SmtTerms bound;
    size_t repetitions;

    VEC(SymbolicFault) faults;
    VEC(SymbolicWrite) writes;
    VEC(SymbolicRelay) relays;
    VEC(SymbolicLoop) loops;
    VEC(SymbolicApproximation) approximations;
} SymEvaluator;

/* control.c */

static inline bool sym_is_dead(const SymEvaluator *ev) {
    return smt_is_false(ev->control.guard) || smt_is_false(ev->control.alive);
}

/* A branch's condition; on a path, the constant that it is there. */
SmtTerm sym_decide(SymEvaluator *ev, SmtTerm condition, unsigned branch, Position at);
void sym_fail_if(SymEvaluator *ev, SmtTerm condition, Fault fault, Position at);
void sym_approximate(SymEvaluator *ev, const char *construct, Position at);
void sym_stop_if(SymEvaluator *ev, SmtTerm condition, const char *construct, Position at);
/* Stops if the evaluation has done too much, or this term is too deep. False if nothing runs. */
bool sym_may_go_on(SymEvaluator *ev, SmtTerm term, Position at);
void sym_count_pass(SymEvaluator *ev, Position at);

/* values.c */

static inline SymValue sym_scalar(const Type *type, SmtTerm term) {
    return (SymValue){.type = type, .term = term};
}

SymValue sym_nothing(SymEvaluator *ev, const Type *type); /* zero, or a reference with no target */
SymValue sym_unknown(SymEvaluator *ev, const Type *type);
SymValue sym_reference(SymEvaluator *ev, SymObject *object, const LayoutPart *root);
SmtTerm sym_coerce(SymEvaluator *ev, SymValue value, const Type *to); /* implicitly */
SymValue sym_choose(SymEvaluator *ev, const Type *type, SmtTerm condition, SymValue then,
                    SymValue otherwise);
void sym_declare(SymEvaluator *ev, const Local *local, SymValue value);
SymValue sym_read_slot(SymEvaluator *ev, const SymSlot *slot);
void sym_write_slot(SymEvaluator *ev, SymSlot *slot, SymValue value);

/* objects.c. A *place* is a SymValue whose targets are the parts that are to be read or written. */

SymObject *sym_new_object(SymEvaluator *ev, const Layout *layout);
SymValue sym_default(SymEvaluator *ev, const Type *type); /* init(T) */
SymValue sym_field(SymEvaluator *ev, SymValue structure, unsigned field, Position at);
SymValue sym_element(SymEvaluator *ev, SymValue container, SmtTerm index, Position at);
SymValue sym_read(SymEvaluator *ev, SymValue place);
SmtTerm sym_length(SymEvaluator *ev, SymValue sequence);
SmtTerm sym_bytes(SymEvaluator *ev, SymValue text); /* an array */
/* Of a place of value type, or the length of a dynamic sequence. */
void sym_write_leaf(SymEvaluator *ev, SymValue place, SmtTerm term, Position at);
void sym_write_alias(SymEvaluator *ev, SymValue place, SymValue reference, Position at);
/* Under the guard: these give a leaf a whole new term, and make a part an unknown reference. */
void sym_replace_leaf(SymEvaluator *ev, SymObject *object, unsigned leaf, SmtTerm term);
void sym_forget_aliases(SymEvaluator *ev, SymObject *object, const LayoutPart *part);

/* copies.c */

void sym_clear(SymEvaluator *ev, SymValue place, Position at);
void sym_copy(SymEvaluator *ev, SymValue place, SymValue from, Position at);
SymValue sym_copy_to_memory(SymEvaluator *ev, SymValue from, Position at);
const SmtTerm *sym_flatten(SymEvaluator *ev, Locals locals, const SymValue *values, Position at);

/* texts.c */

SymValue sym_new_text(SymEvaluator *ev, const Type *type, SmtTerm length, SmtTerm bytes);
SmtTerm sym_big_endian(Smt *smt, SmtTerm number, unsigned size); /* an array of so many bytes */
/* The first `offset` bytes of one array, and then the first `length` of another. */
SmtTerm sym_appended(Smt *smt, SmtTerm front, SmtTerm offset, SmtTerm back, SmtTerm length);
SymValue sym_text(SymEvaluator *ev, const Expr *literal);
SymValue sym_concat(SymEvaluator *ev, const Expr *concat, const SymValue *parts);
SmtTerm sym_leading_bytes(SymEvaluator *ev, SymValue text, const Type *to);
SmtTerm sym_key(SymEvaluator *ev, SymValue key, const Type *type, Position at);

/* abi.c */

SymValue sym_encode(SymEvaluator *ev, const Expr *expr);
SmtTerm sym_hash(SymEvaluator *ev, const Expr *expr);
const SymValue *sym_decode(SymEvaluator *ev, const Expr *expr); /* one for each component */

/* operators.c */

SmtTerm sym_operate(SymEvaluator *ev, const Operation *operation, SymValue left, SymValue right,
                    Position at);
SmtTerm sym_operate_unary(SymEvaluator *ev, const Expr *unary, SymValue operand);
SmtTerm sym_convert(SymEvaluator *ev, SymValue value, const Type *to, Position at);

/* expressions.c */

SymValue sym_value(SymEvaluator *ev, const Expr *expr);
const SymValue *sym_values(SymEvaluator *ev, const Expr *expr); /* one for each component */
const SymValue *sym_operands(SymEvaluator *ev, Exprs exprs);
SmtTerm sym_condition(SymEvaluator *ev, const Expr *condition, unsigned branch);
void sym_unpack(SymEvaluator *ev, const Stmt *statement);

/* statements.c and loops.c */

void sym_execute(SymEvaluator *ev, const Stmt *statement);
void sym_loop(SymEvaluator *ev, const Stmt *statement);
const SymValue *sym_invoke(SymEvaluator *ev, const Function *function, const SymValue *arguments,
                           Position at);

#endif
