/* Puts a command's files in the folder for output. */
#ifndef CHECKER_CLI_SAVING_H
#define CHECKER_CLI_SAVING_H

#include "checker/cli/options.h"

/* Whether --out was given, an attachment calls for the default folder, or that folder holds an
 * earlier result, which must not outlive a run that contradicts it. */
bool outputs_wanted(const Options *options, const Result *result);

/* Saves the attachments and then the document, as result.json. All are written before any replaces
 * an old file, and no input is ever replaced. */
bool save_outputs(const Options *options, const Result *result, const Document *document,
                  Diagnostic *error);

#endif
