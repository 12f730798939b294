/* What a `pure` or `view` function can read, with all that it calls. */
#ifndef CHECKER_PROPERTIES_FUNCTION_READS_H
#define CHECKER_PROPERTIES_FUNCTION_READS_H

#include "checker/properties/term.h"

enum { LONGEST_READ = 8 };

/* A place in a variable. It ends at its last step that is an aggregate's item, and stands for all
 * that lies below. */
typedef struct {
    const Variable *variable;
    unsigned length;
    struct {
        unsigned field; /* into a struct */
        Term *item;     /* into anything else; NULL if the index is not known to be one */
        bool is_scope;  /* the index is msg.scope */
    } steps[LONGEST_READ];
} FunctionRead;

typedef struct {
    VEC(FunctionRead) places; /* the caller frees it */
    bool height, sender, value;
    Scope runs_in; /* the widest scope that can run it */
    Scope owner;   /* of the narrowest state that it reads */
    bool mixed;    /* it needs two keyed scopes, so that nothing can run it */
} FunctionReads;

FunctionReads function_reads(const Contract *contract, const Function *function, Terms arguments);

#endif
