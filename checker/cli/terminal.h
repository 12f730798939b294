/* More of the terminal than command.h offers. */
#ifndef CHECKER_CLI_TERMINAL_H
#define CHECKER_CLI_TERMINAL_H

#include <stdio.h>

#include "checker/cli/command.h"

Terminal terminal_found(void);

/* Like say(), for text that is already safe to show. */
void say_as_it_is(Invoked *invoked, const char *text);

/* The word is the program's own. */
void say_in_colour(Invoked *invoked, Verdict verdict, const char *word);

/* To standard error, from any thread. It wipes a progress line that another may have drawn. */
void note_script_line(const char *line);

/* A name from outside, which must not start a line of its own. */
const char *single_line(Arena *arena, const char *text);

#endif
