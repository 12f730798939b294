/* The passes over a file's declarations, in the order in which they run. */
#ifndef LANG_CHECK_DECLARATIONS_H
#define LANG_CHECK_DECLARATIONS_H

#include "lang/check/compiler.h"

/* declarations.c: every name, type, constant and variable. */
bool declare_all(Compiler *compiler);

/* signatures.c: a function, an event, an error or a modifier, without its body. */
bool declare_callable(Compiler *compiler, Symbol *symbol);

/* Gives `owner` a temporary for each variable. */
bool declare_parameters(Compiler *compiler, Function *owner, SynVariables variables, Locals *out);

/* Fails unless the type can be a user's argument or result. */
bool admit_in_interface(Compiler *compiler, const Type *type, Position at);

/* initialisers.c */
bool define_initialisers(Compiler *compiler);

/* getters.c */
bool define_getter(Compiler *compiler, const Symbol *symbol);

/* bodies.c */
bool define_functions(Compiler *compiler);

#endif
