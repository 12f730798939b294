/* Reads `//@` lines, from the contract and from property files. */
#include <ctype.h>
#include <string.h>

#include "checker/input/characters.h"
#include "checker/lockstep/theorem.h"
#include "checker/properties/translator.h"
#include "checker/result/case_result.h"
#include "lang/base/limits.h"
#include "lang/base/suggest.h"
#include "lang/base/table.h"
#include "lang/syntax/parse.h"

enum { LONGEST_NAME = 100 }; /* it names a file */

static const Property BUILT_INS[BUILT_IN_COUNT] = {
    {.name = "assertion", .statement = "No assert fails."},
    {.name = "relay-reverts",
     .statement = "No relayed transaction reverts after its sender has committed."},
    {.name = "order-dependence",
     .statement = "The same blocks of user transactions settle alike under every relay order."},
    {.name = "relays-settle",
     .statement = "Relays come to an end after the last user transaction."},
    {.name = "panic",
     .statement = "No user's call ends in an overflow, a zero divisor, a bad index, pop or "
                  "conversion, or a loop that meets the bound.",
     .allowed = true},
};

typedef struct {
    size_t index;
    UT_hash_handle hh;
} NameEntry;

typedef struct {
    Translator translator;
    VEC(Property) properties;
    NameEntry *names;
    Position at, end; /* the rest of the line being read */
} Reader;

static void add_property(Reader *reader, Property property) {
    NameEntry *entry = arena_new(reader->translator.arena, NameEntry);
    entry->index = reader->properties.count;
    property.index = (unsigned)entry->index;
    HASH_ADD_KEYPTR(hh, reader->names, property.name, strlen(property.name), entry);
    vec_push(&reader->properties, property);
}

static const char *ahead(const Reader *reader) {
    return reader->translator.source->text + reader->at;
}

static size_t blank_length(const char *text) {
    return *text != '\n' && isspace((unsigned char)*text) ? 1 : wide_space_length(text);
}

static void skip_blanks(Reader *reader) {
    while (blank_length(ahead(reader))) {
        reader->at += (Position)blank_length(ahead(reader));
    }
}

/* Where the line goes wrong at a look-alike character, that is the cause to name. */
static bool refuse_ahead(Reader *reader, const char *message) {
    Translator *translator = &reader->translator;
    unsigned char next = (unsigned char)*ahead(reader);
    return next >= 0x80 || (next && next < ' ' && next != '\n')
               ? diagnose_unexpected(translator->error, translator->source, reader->at, "ASCII")
               : translator_refuse(translator, reader->at, "%s", message) != NULL;
}

static bool accept(Reader *reader, const char *text) {
    skip_blanks(reader);
    if (strncmp(ahead(reader), text, strlen(text)) != 0) {
        return false;
    }
    reader->at += (Position)strlen(text);
    return true;
}

/* Letters, digits, underscores and hyphens; it may be empty. */
static const char *read_word(Reader *reader, Position *at) {
    skip_blanks(reader);
    *at = reader->at;
    while (isalnum((unsigned char)*ahead(reader)) || *ahead(reader) == '_' ||
           *ahead(reader) == '-') {
        reader->at++;
    }
    return arena_text(reader->translator.arena, reader->translator.source->text + *at,
                      reader->at - *at);
}

static bool read_ending(Reader *reader) {
    if (!accept(reader, ";")) {
        return refuse_ahead(reader, "expected ';' at the end of the line");
    }
    skip_blanks(reader);
    bool comment = strncmp(ahead(reader), "//", 2) == 0 && ahead(reader)[2] != '@';
    return reader->at == reader->end || comment ||
           refuse_ahead(reader, "unexpected text after ';': write one property on a line");
}

static bool read_allowance(Reader *reader) {
    do {
        Position at = 0;
        Suggestion name = suggestion_for(read_word(reader, &at));
        size_t found = 0;
        while (found < BUILT_IN_COUNT && strcmp(BUILT_INS[found].name, name.written) != 0) {
            suggestion_offer(&name, BUILT_INS[found++].name);
        }
        if (found == BUILT_IN_COUNT && is_typographic_dash(ahead(reader))) {
            return refuse_ahead(reader, "expected '-'");
        }
        if (found == BUILT_IN_COUNT) {
            return translator_refuse(&reader->translator, at,
                                     "cannot allow '%s': the built-in properties are assertion, "
                                     "relay-reverts, order-dependence and relays-settle%s",
                                     name.written, suggestion_hint(&name));
        }
        reader->properties.items[found].allowed = true;
    } while (accept(reader, ","));
    return read_ending(reader);
}

static bool check_name(Reader *reader, const char *name, Position at) {
    Translator *translator = &reader->translator;
    Theorem theorem = THEOREM_BISIMULATION;
    if (!isalpha((unsigned char)name[0]) && name[0] != '_') {
        return translator_refuse(translator, at,
                                 "expected the property's name, as in 'always name: x > 0;'");
    }
    if (reader->properties.count >= BUILT_IN_COUNT + MAX_PROPERTIES) {
        return translator_refuse(translator, at,
                                 "there are more than %d properties, which is the limit",
                                 MAX_PROPERTIES);
    }
    if (strlen(name) > LONGEST_NAME) {
        return translator_refuse(translator, at, "a property's name has at most %d characters",
                                 LONGEST_NAME);
    }
    if (theorem_named(name, &theorem) || strcmp(name, EXPECTATION) == 0) {
        return translator_refuse(translator, at,
                                 "the name '%s' is taken by one of the checker's own checks", name);
    }
    const NameEntry *entry = NULL;
    HASH_FIND(hh, reader->names, name, strlen(name), entry);
    if (!entry) {
        return true;
    }
    const Property *other = &reader->properties.items[entry->index];
    if (other->kind == PROPERTY_BUILT_IN) {
        return translator_refuse(translator, at, "the name '%s' is taken by a built-in property",
                                 name);
    }
    return translator_refuse(translator, at, "duplicate property '%s': it is already at %s:%u",
                             name, other->source->path,
                             source_locate(other->source, other->at).line);
}

/* The first `;` outside a string, or the end of the line. */
static Position expression_end(const Reader *reader) {
    const char *text = reader->translator.source->text;
    char quote = 0;
    for (Position at = reader->at; at < reader->end; at++) {
        if (quote && text[at] == '\\') {
            at++;
        } else if (quote && text[at] == quote) {
            quote = 0;
        } else if (!quote && (text[at] == '"' || text[at] == '\'')) {
            quote = text[at];
        } else if (!quote && text[at] == ';') {
            return at;
        }
    }
    return reader->end;
}

/* Any variable of a keyed scope can bring an owner into an aggregate's range. */
static void mark_reads(const Contract *contract, const Term *term, bool *variables,
                       bool *functions) {
    if (term->kind == TERM_VARIABLE) {
        variables[term->variable->index] = true;
    } else if (term->kind == TERM_AGGREGATE && term->aggregate->function) {
        functions[term->aggregate->function->index] = true;
    } else if (term->kind == TERM_AGGREGATE && scope_is_keyed(term->aggregate->scope)) {
        for (size_t i = 0; i < contract->variables.count; i++) {
            variables[i] |=
                scope_equal(contract->variables.items[i]->scope, term->aggregate->scope);
        }
    }
}

/* A property's terms are those made while it was translated, from `first` on. */
static void list_reads(const Translator *translator, size_t first, Property *property) {
    const Contract *contract = translator->subject->contract;
    bool *read = allocate(contract->variables.count + contract->functions.count, sizeof *read);
    bool *relayed = read + contract->variables.count;
    for (size_t i = first; i < translator->terms.count; i++) {
        const Term *term = translator->terms.items[i];
        if (!term->initial) {
            property->reads_height |= term->kind == TERM_HEIGHT;
            mark_reads(contract, term, read, relayed);
        }
    }
    VEC(const Variable *) variables = {0};
    VEC(const Function *) pending = {0};
    for (size_t i = 0; i < contract->variables.count; i++) {
        if (read[i]) {
            vec_push(&variables, contract->variables.items[i]);
        }
    }
    for (size_t i = 0; i < contract->functions.count; i++) {
        if (relayed[i]) {
            vec_push(&pending, contract->functions.items[i]);
        }
    }
    property->variables.count = variables.count;
    property->variables.items =
        arena_copy(translator->arena, variables.items, variables.count, sizeof(Variable *));
    property->pending.count = pending.count;
    property->pending.items =
        arena_copy(translator->arena, pending.items, pending.count, sizeof(Function *));
    vec_free(&variables);
    vec_free(&pending);
    free(read);
}

static bool read_property(Reader *reader, PropertyKind kind, Position start) {
    Translator *translator = &reader->translator;
    Position at = 0;
    const char *name = read_word(reader, &at);
    if (!check_name(reader, name, at)) {
        return false;
    }
    if (!accept(reader, ":")) {
        return refuse_ahead(reader,
                            "expected ':' after the property's name, as in 'always name: x > 0;'");
    }
    skip_blanks(reader);
    Position from = reader->at;
    reader->at = expression_end(reader);
    const char *statement =
        arena_text(translator->arena, translator->source->text + from, reader->at - from);
    const SynExpr *syntax = parse_lone_expression(translator->arena, translator->source, from,
                                                  reader->at, translator->error);
    size_t first = translator->terms.count;
    const Term *condition =
        syntax && read_ending(reader) ? translate_condition(translator, syntax) : NULL;
    if (!condition) {
        return false;
    }
    Property property = {.name = name,
                         .kind = kind,
                         .statement = statement,
                         .source = translator->source,
                         .at = start,
                         .condition = condition};
    list_reads(translator, first, &property);
    add_property(reader, property);
    return true;
}

/* `always NAME: EXPRESSION;`, `settled NAME: EXPRESSION;` or `allow NAME;` */
static bool read_directive(Reader *reader, Position start) {
    Position at = 0;
    Suggestion word = suggestion_for(read_word(reader, &at));
    if (strcmp(word.written, "allow") == 0) {
        return read_allowance(reader);
    }
    suggestion_offer(&word, "allow");
    for (PropertyKind kind = PROPERTY_ALWAYS; kind <= PROPERTY_SETTLED; kind++) {
        if (strcmp(word.written, property_kind_name(kind)) == 0) {
            return read_property(reader, kind, start);
        }
        suggestion_offer(&word, property_kind_name(kind));
    }
    reader->at = at;
    refuse_ahead(reader, "a property line starts with 'always', 'settled' or 'allow'");
    return diagnostic_append(reader->translator.error, suggestion_hint(&word));
}

static void begin_line(Reader *reader, Position at) {
    reader->at = at;
    reader->end = at + (Position)strcspn(ahead(reader), "\n");
}

static bool read_annotation(Reader *reader, Position at) {
    begin_line(reader, at);
    if (!accept(reader, "//@")) {
        return translator_refuse(&reader->translator, at,
                                 "this looks like a property, which must start with exactly '//@'");
    }
    return read_directive(reader, at);
}

/* Such as `// @ always` or `///@ settled`. */
static bool is_near_miss(const char *comment) {
    while (*comment == '/' || blank_length(comment)) {
        comment += *comment == '/' ? 1 : blank_length(comment);
    }
    return at_sign_length(comment) > 0;
}

/* In a file of its own, a property may leave out the `//@`. Only comments are passed over. */
static bool read_file(Reader *reader, const Source *source) {
    reader->translator.source = source;
    for (Position next = 0; next < source->length; next = reader->end + 1) {
        begin_line(reader, next);
        skip_blanks(reader);
        Position start = reader->at;
        bool commented = strncmp(ahead(reader), "//", 2) == 0;
        if (start == reader->end || (commented && !is_near_miss(ahead(reader)))) {
            continue;
        }
        if (!(commented ? read_annotation(reader, start) : read_directive(reader, start))) {
            return false;
        }
    }
    return true;
}

static bool read_all(Reader *reader, const Case *subject) {
    const Contract *contract = subject->contract;
    for (unsigned i = 0; i < BUILT_IN_COUNT; i++) {
        add_property(reader, BUILT_INS[i]);
        reader->properties.items[i].kind = PROPERTY_BUILT_IN;
    }
    reader->translator.source = contract->source;
    for (size_t i = 0; i < contract->annotations.count; i++) {
        if (!read_annotation(reader, contract->annotations.items[i])) {
            return false;
        }
    }
    for (size_t i = 0; i < subject->properties.count; i++) {
        if (!read_file(reader, subject->properties.items[i])) {
            return false;
        }
    }
    return true;
}

const Properties *properties_compile(Arena *arena, const Case *subject, Diagnostic *error) {
    Reader reader = {.translator = {.arena = arena, .subject = subject, .error = error}};
    Translator *translator = &reader.translator;
    Properties *properties = NULL;
    if (read_all(&reader, subject)) {
        properties = arena_new(arena, Properties);
        properties->contract = subject->contract;
        properties->count = reader.properties.count;
        properties->items =
            arena_copy(arena, reader.properties.items, properties->count, sizeof(Property));
        properties->terms.count = translator->terms.count;
        properties->terms.items =
            arena_copy(arena, translator->terms.items, translator->terms.count, sizeof(Term *));
        properties->aggregates.count = translator->aggregates.count;
        properties->aggregates.items = arena_copy(
            arena, translator->aggregates.items, translator->aggregates.count, sizeof(Aggregate *));
    }
    HASH_CLEAR(hh, reader.names);
    vec_free(&reader.properties);
    vec_free(&translator->terms);
    vec_free(&translator->aggregates);
    return properties;
}

const Property *property_named(const Properties *properties, const char *name) {
    for (size_t i = 0; i < properties->count; i++) {
        if (strcmp(properties->items[i].name, name) == 0) {
            return &properties->items[i];
        }
    }
    return NULL;
}

const char *property_kind_name(PropertyKind kind) {
    static const char *const NAMES[] = {"always", "settled",   "step",
                                        "after",  "reachable", "built-in"};
    return NAMES[kind];
}
