/* Values as SMT terms. The state, a function's arguments and its results are each flattened to
 * *leaves*, and are then an array of terms with one for each leaf.
 *
 * A leaf is a part of value type, or the length of a dynamic sequence. It is an SMT array with a
 * dimension for each sequence or mapping around it. So `mapping(address => Order[]) book` has the
 * leaves `book[].length`, of one dimension, and `book[][].price`, of two.
 *
 * A bool is a Boolean, and any other value is the integer that word_to_mpz() gives. As an index, a
 * bool is 0 or 1, and a string or bytes is its smt_digits(). A length is below 2^64. Nothing is
 * known of the elements past a length, since a dangling storage pointer can write there. */
#ifndef CHECKER_SYMBOLIC_LAYOUT_H
#define CHECKER_SYMBOLIC_LAYOUT_H

#include "checker/symbolic/smt.h"
#include "lang/tree.h"

enum { MAX_DIMENSIONS = 8 };

/* A variable, parameter or result, or a field, element or entry of one. */
typedef struct LayoutPart LayoutPart;
struct LayoutPart {
    const Type *type;
    unsigned dimensions;
    /* The leaves at and below it. If it is a value or has a length, that is the first. */
    unsigned leaf, end;
    /* A struct's fields, or the one part that stands for all elements or entries. */
    const LayoutPart *parts;
    /* It has no leaves and no parts: it is a struct inside itself, too deep, or one too many. */
    bool omitted;
};

typedef struct {
    const char *name;
    const Type *type; /* a value type; uint64 for a length */
    SmtSort sort;
    bool is_length;
    unsigned root; /* in Layout.roots */
} LayoutLeaf;

typedef struct {
    LIST(const LayoutPart) roots; /* by Variable.index, or one for each parameter or result */
    LIST(const LayoutLeaf) leaves;
} Layout;

/* These live as long as the Smt. Equal calls give equal layouts. The state is what one transaction
 * can see: the global variables, one engine's, and one owner's in each keyed scope. */
const Layout *layout_of_state(Smt *smt, const Contract *contract);
const Layout *layout_of_locals(Smt *smt, Locals locals);
const Layout *layout_of_type(Smt *smt, const Type *type);

/* A term for each leaf: new variables with their types' ranges, named `prefix` and the leaf's name;
 * zeros; or the state before any initialiser has run, which has each Variable.initial. */
SmtTerm *layout_variables(Smt *smt, const Layout *layout, const char *prefix);
SmtTerm *layout_zeros(Smt *smt, const Layout *layout);
SmtTerm *layout_initial_state(Smt *smt, const Layout *layout, const Contract *contract);

/* Sets the leaves of one root to a packed value, and advances `in`. They must be zeros before.
 * False if the value is very large, or some of it is in an omitted part. */
bool layout_unpack(Smt *smt, const LayoutPart *root, Packed *in, SmtTerm *leaves);

/* The same, with the caller's own term in place of each constant that is not a length or a key. */
typedef SmtTerm LayoutReplacer(void *self, const Type *type, SmtTerm constant);
bool layout_unpack_as(Smt *smt, const LayoutPart *root, Packed *in, SmtTerm *leaves,
                      LayoutReplacer *replace, void *self);

/* The reverse, for a root with no mapping. False unless all that it reads is constant. */
bool layout_pack(Smt *smt, const LayoutPart *root, const SmtTerm *leaves, Packer *out);

/* For value types. */
SmtTerm symbolic_constant(Smt *smt, const Type *type, Word word);
SmtTerm symbolic_variable(Smt *smt, const char *name, const Type *type);
SmtTerm symbolic_array(Smt *smt, const char *name, const Type *type, unsigned dimensions);
SmtTerm symbolic_least(Smt *smt, const Type *type);
SmtTerm symbolic_greatest(Smt *smt, const Type *type);
SmtTerm symbolic_index(Smt *smt, SmtTerm key); /* a Boolean becomes 0 or 1 */
/* The unsigned number that its ABI encoding in `size` bytes spells. */
SmtTerm symbolic_encoded(Smt *smt, const Type *type, SmtTerm value, unsigned size);
bool symbolic_word(const Type *type, SmtTerm term, Word *out); /* if a constant of the type */

#endif
