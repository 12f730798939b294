/* Reads directives: the properties, and the `allow`, `forbid` and `exclude` lines. A function that
 * gives false has set the error. */
#ifndef CHECKER_PROPERTIES_READER_H
#define CHECKER_PROPERTIES_READER_H

#include "checker/properties/translator.h"

typedef VEC(const Function *) FunctionVector;

/* What can be allowed: a BuiltIn, or one of these. */
enum { ALLOW_TOOLCHAIN_REJECTS = BUILT_IN_COUNT, ALLOW_TOOLCHAIN_CHANGES, ALLOWABLE_COUNT };

/* An Allowance that is still being read. */
typedef struct {
    bool everywhere;
    FunctionVector functions;
    VEC(const Variable *) variables;
} AllowanceDraft;

typedef struct {
    Translator translator;
    VEC(Property) properties;
    struct PropertyName *names;
    AllowanceDraft allowances[ALLOWABLE_COUNT];
    bool forbids_panic;
    FunctionVector excluded_functions;
    Words excluded_senders;
    VEC(const char *) excluded, allowed;

    /* The directive being read. */
    bool in_file; /* of properties, where the `//@` may be left out */
    Position at;
    Position semicolon; /* or `end`, if it has none */
    Position end;       /* of its last line */
} Reader;

/* reader.c: the cursor. It passes over spaces, and from one line of a directive to the next. */

void reader_begin_line(Reader *reader, Position at);
void reader_take_lines(Reader *reader); /* extends the directive to its `;` */
void reader_skip_blanks(Reader *reader);
bool reader_accept(Reader *reader, const char *text);
bool reader_accept_word(Reader *reader, const char *word);
bool reader_refuse(Reader *reader, const char *message);
bool reader_finish(Reader *reader); /* the `;`, and the rest of its line */

static inline const char *reader_ahead(const Reader *reader) {
    return reader->translator.source->text + reader->at;
}

/* Letters, digits, underscores and hyphens; it may be empty. */
const char *reader_word(Reader *reader, Position *at);

/* A name, a signature, or a lambda's name, which may be in quotes; it may be empty. */
const char *reader_function_name(Reader *reader, Position *at);

/* Adds the functions that a name means. */
bool reader_find_functions(Reader *reader, const char *written, Position at, FunctionVector *out);

const char *reader_text(Reader *reader, Position start, Position end); /* on one line */
size_t blank_length(const char *text); /* of one space that does not end a line, or 0 */

/* The words that begin a directive. The first are by PropertyKind. */
enum { DIRECTIVE_ALLOW = PROPERTY_BUILT_IN, DIRECTIVE_FORBID, DIRECTIVE_EXCLUDE, DIRECTIVE_COUNT };
extern const char *const DIRECTIVES[DIRECTIVE_COUNT];

/* read_exemptions.c: after the first word. */
bool read_allow(Reader *reader);
bool read_forbid(Reader *reader);
bool read_exclude(Reader *reader);

/* read_properties.c */
Reader reader_for(Arena *arena, const Case *subject, Diagnostic *error);
void reader_free(Reader *reader);
bool read_annotation(Reader *reader, Position at); /* of the translator's source */
bool read_property_file(Reader *reader, const Source *source);

/* The property with this name, or NULL. The built-in `panic` has it only once it is forbidden. */
const Property *reader_find_property(const Reader *reader, const char *name);
void reader_name_property(Reader *reader, unsigned index);

/* dependencies.c: sets what a property reads, and numbers its implications. */
void property_survey(Arena *arena, const Contract *contract, Property *property);

#endif
