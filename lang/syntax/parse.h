/* From text to a syntax tree. The arena owns the result, and the source must outlive it. */
#ifndef LANG_SYNTAX_PARSE_H
#define LANG_SYNTAX_PARSE_H

#include "lang/syntax/syntax.h"

/* NULL, with `error` set, if the text has a syntax error. What is only not supported is left out of
 * the tree, and is in its `refusals`. */
const SynFile *parse_file(Arena *arena, const Source *source, Diagnostic *error);

/* NULL, with `error` set, unless the text in [from, to) is exactly one expression of a
 * property. That may also have `a ==> b` and `f(k in xs: e)`. */
const SynExpr *parse_lone_expression(Arena *arena, const Source *source, Position from, Position to,
                                     Diagnostic *error);

#endif
