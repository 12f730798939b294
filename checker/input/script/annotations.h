/* The `//@` lines among a script's comments. */
#ifndef CHECKER_INPUT_SCRIPT_ANNOTATIONS_H
#define CHECKER_INPUT_SCRIPT_ANNOTATIONS_H

#include "checker/input/case.h"
#include "checker/input/script/lexer.h"

/* Gives the case, as its properties, a text with the script's path that holds just those lines,
 * each at its own line and column. False, with the error set, if one is marked wrongly. */
bool annotations_take(Arena *arena, const Comments *comments, Case *made, Diagnostic *error);

#endif
