/* From a case to a scenario file: the form of a counterexample. See docs/reference/formats.md. */
#ifndef CHECKER_INPUT_SAVE_H
#define CHECKER_INPUT_SAVE_H

#include "checker/input/case.h"

enum { SCENARIO_FORMAT = 1 };

/* Appends a scenario that needs no other file, and that loads as the same case. */
void scenario_write(const Case *saved, Text *out);

/* The same, into an empty text. False if the file would be past the limits on loading one. */
bool scenario_write_loadable(const Case *saved, Text *out);

/* A sequence is a case's actions and schedules, and perhaps its deployment, as a JSON file of its
 * own. */
void sequence_write(const Case *saved, bool with_deployment, Text *out);

/* Reads one against the contract, reading, engines and addresses of `into`, and replaces its
 * actions, its schedules and any deployment that it has, which the arena owns. Each Call.at is 0.
 * False, with `error` set and `into` unchanged, if the sequence does not fit. */
bool sequence_read(Arena *arena, const Source *source, Case *into, Diagnostic *error);

#endif
