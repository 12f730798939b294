/* More of the terminal than command.h offers. */
#ifndef CHECKER_CLI_TERMINAL_H
#define CHECKER_CLI_TERMINAL_H

#include <stdio.h>

#include "checker/cli/command.h"

/* The word is the program's own. */
void say_in_colour(Invoked *invoked, Verdict verdict, const char *word);

/* A name from outside, which must not start a line of its own. */
const char *single_line(Arena *arena, const char *text);

#endif
