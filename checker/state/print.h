/* Values, cells and transactions in words, for people. Addresses appear by name where they have
 * one. Strings are quoted and escaped, so the text is safe on a terminal. */
#ifndef CHECKER_STATE_PRINT_H
#define CHECKER_STATE_PRINT_H

#include "checker/input/case.h"
#include "lang/events.h"

/* Such as `7`, `b`, `"text"`, `[1, 2]` and `{to: b, amount: 3}`. Advances `in`. */
void print_value(const AddressBook *book, const Type *type, Packed *in, Text *out);
void print_word(const AddressBook *book, const Type *type, Word word, Text *out);
void print_text(const Type *type, Packed text, Text *out); /* the raw bytes of a string or bytes */
void print_hex(Packed bytes, Text *out);                   /* 0x, and two digits a byte */

/* Values separated by commas: a function's arguments or results. */
void print_values(const AddressBook *book, Locals locals, Packed values, Text *out);

/* Such as `total`, `a.balance`, `uint32(65537).land.owner`, `a.allowance[b]` and `list.length`.
 * Returns the type of the word that the cell holds. */
const Type *print_cell(const AddressBook *book, const Pool *pool, Cell cell, Text *out);

/* The same without `.length`. Returns the type of what is stored there. */
const Type *print_place(const AddressBook *book, const Pool *pool, Cell cell, Text *out);

/* `deposit(3)` */
void print_call(const AddressBook *book, const Tx *tx, Text *out);

/* `Paid(b, 3)` */
void print_event(const AddressBook *book, Emitted emitted, Text *out);

/* As the paper writes a relay: `(address, b, deposit(3))`, `(engine, f())`, `(global, f(3))`. */
void print_tx(const AddressBook *book, const Tx *tx, Text *out);

/* `global`, or `engine 2` */
void print_component(Component component, Text *out);

#endif
