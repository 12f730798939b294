/* What names stand for. Every look-up is one step, through Name.id. */
#ifndef LANG_CHECK_NAMES_H
#define LANG_CHECK_NAMES_H

#include "lang/check/compiler.h"

bool names_add_symbol(Compiler *compiler, Symbol *symbol);

/* The temporaries bound between these two calls are one block's. */
typedef struct {
    const struct Binding *newest;
    unsigned block_start;
} OuterBlock;

OuterBlock names_open_block(Compiler *compiler);
void names_close_block(Compiler *compiler, OuterBlock outer);

/* Does nothing if the temporary has no name. */
bool names_bind(Compiler *compiler, const Name *name, const Local *local);
bool names_bind_all(Compiler *compiler, SynVariables variables, Locals locals);

/* For Context.hidden. */
unsigned names_bound(const Compiler *compiler);

/* These two return NULL, and set no error, if the name stands for nothing of the kind. */
const Local *names_temporary(const Compiler *compiler, const Name *name);
Symbol *names_symbol(const Compiler *compiler, const Name *name);

/* Whether the expression is this word, with its built-in meaning. */
bool names_is_builtin(const Compiler *compiler, const SynExpr *syntax, const char *word);

/* Whether the expression is `name` or `Contract.name`, and no temporary. */
bool names_as_path(const Compiler *compiler, const SynExpr *syntax, Path *path);

Symbol *names_resolve(Compiler *compiler, Path path);

/* Fails unless the path names a declaration of this kind. */
Symbol *names_resolve_as(Compiler *compiler, Path path, SynDeclarationKind kind);

const char *words_for_declaration(SynDeclarationKind kind); /* such as "an event" */

#endif
