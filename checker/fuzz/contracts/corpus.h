/* A folder of sequences that is kept between campaigns. Each file is named by its content, so
 * campaigns can share a folder. Nothing in it is ever changed or removed. */
#ifndef CHECKER_FUZZ_CONTRACTS_CORPUS_H
#define CHECKER_FUZZ_CONTRACTS_CORPUS_H

#include "checker/fuzz/contracts/guide.h"

typedef VEC(Sequence) Sequences;

/* In the order of their names, with arguments that the setting owns. A file that does not fit is a
 * warning. A folder that is missing is made, and one that cannot be used is an error. */
void corpus_load(Setting *setting, const char *folder, Sequences *out, CaseResult *result);

/* Adds the best sequence for each branch, comparison and violation. */
void corpus_save(const Setting *setting, const Guide *guide, const bool *stand_ins,
                 const char *folder, CaseResult *result);

#endif
