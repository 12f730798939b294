/* Statements and expressions of the checked tree, written out again on one line. It is what the
 * interpreters ran: constants are folded, and modifiers are in place. */
#ifndef CHECKER_DERIVATION_PHRASE_H
#define CHECKER_DERIVATION_PHRASE_H

#include "checker/input/case.h"

/* A nested statement is `{...}`, and so is what lies very deep in an expression. */
void phrase_statement(const AddressBook *book, const Stmt *statement, Text *out);
void phrase_expression(const AddressBook *book, const Expr *expression, Text *out);

/* The first `count` statements of a block, such as `x := 1; ...; y := 2`. */
void phrase_sequence(const AddressBook *book, const Stmt *block, size_t count, Text *out);

const char *phrase_name(const Local *local);               /* `_` if it has none */
void phrase_declaration(const Local *local, Text *out);    /* `int256 amount` */
void phrase_variable(const Variable *variable, Text *out); /* `int256 @address balance` */

/* An operand's word: a value, a place in storage, or `memory[12]`. */
void phrase_word(const AddressBook *book, const Pool *pool, Shape shape, Word word, Text *out);

/* The shape of one of the words that an expression yields. */
static inline Shape yielded_shape(const Expr *expression, size_t index) {
    const Type *type = expression->shape.type;
    return type->kind == TYPE_TUPLE ? type->components.items[index] : expression->shape;
}

#endif
