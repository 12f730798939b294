/* From text to a checked tree. */
#ifndef LANG_COMPILE_H
#define LANG_COMPILE_H

#include "lang/step.h"

enum { MOST_WARNINGS = 20 }; /* that a contract keeps */

/* The arena owns the result, and the source must outlive it. NULL, with `error` set, if the
 * contract is refused: the first in the text, and behind it all else that is not supported. */
const Contract *compile(Arena *arena, const Source *source, Diagnostic *error);

/* The refusals that depend on how a contract is run: without REPAIR_SHADOWING, a temporary named
 * like a state variable; block.shardorder where the engines are not a power of two. */
bool contract_admits(const Contract *contract, Reading reading, unsigned engines,
                     Diagnostic *error);

/* The innermost function or lambda whose text holds a place. NULL for a place in a modifier, an
 * initialiser or a getter. */
const Function *contract_function_at(const Contract *contract, Position at);

#endif
