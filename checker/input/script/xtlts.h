/* The parts of the .xtlts parser. Each sets the lexer's error if it returns false or NULL. */
#ifndef CHECKER_INPUT_SCRIPT_XTLTS_H
#define CHECKER_INPUT_SCRIPT_XTLTS_H

#include "checker/input/script/send.h"

/* xtlts_values.c */
const Term *xtlts_value(Script *script);
const Term *xtlts_arguments(Script *script); /* in parentheses */
bool xtlts_senders(Script *script, Senders *out);
bool xtlts_count(Script *script, uint64_t most, const char *what, uint64_t *out);

/* xtlts_history.c: the rest of `Contract << file.csv`. */
bool xtlts_history(Script *script, Position at, const char *contract);

#endif
