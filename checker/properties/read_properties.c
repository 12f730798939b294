/* Reads `//@` lines, from the contract and from property files. */
#include <ctype.h>
#include <string.h>

#include "checker/lockstep/theorem.h"
#include "checker/properties/reader.h"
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
                  "conversion, or a loop that meets the bound."},
};

typedef struct PropertyName {
    unsigned index;
    UT_hash_handle hh;
} PropertyName;

void reader_name_property(Reader *reader, unsigned index) {
    const char *name = reader->properties.items[index].name;
    PropertyName *entry = arena_new(reader->translator.arena, PropertyName);
    entry->index = index;
    HASH_ADD_KEYPTR(hh, reader->names, name, strlen(name), entry);
}

const Property *reader_find_property(const Reader *reader, const char *name) {
    const PropertyName *entry = NULL;
    HASH_FIND(hh, reader->names, name, strlen(name), entry);
    return entry ? &reader->properties.items[entry->index] : NULL;
}

Reader reader_for(Arena *arena, const Case *subject, Diagnostic *error) {
    Reader reader = {.translator = {arena, subject, error, .source = subject->contract->source}};
    for (unsigned i = 0; i < BUILT_IN_COUNT; i++) {
        Property property = BUILT_INS[i];
        property.kind = PROPERTY_BUILT_IN;
        property.index = i;
        vec_push(&reader.properties, property);
        if (i != BUILT_IN_PANIC) {
            reader_name_property(&reader, i);
        }
    }
    return reader;
}

void reader_free(Reader *reader) {
    HASH_CLEAR(hh, reader->names);
    for (size_t i = 0; i < ALLOWABLE_COUNT; i++) {
        vec_free(&reader->allowances[i].functions);
        vec_free(&reader->allowances[i].variables);
    }
    vec_free(&reader->properties);
    vec_free(&reader->excluded_functions);
    vec_free(&reader->excluded_senders);
    vec_free(&reader->excluded);
    vec_free(&reader->allowed);
    vec_free(&reader->translator.terms);
    vec_free(&reader->translator.aggregates);
}

/* For messages. */
static const char *example_of(PropertyKind kind) {
    static const char *const examples[] = {
        [PROPERTY_ALWAYS] = "always name: x > 0;",
        [PROPERTY_SETTLED] = "settled name: x > 0;",
        [PROPERTY_STEP] = "step name: x >= old(x);",
        [PROPERTY_AFTER] = "after function name: x > old(x);",
        [PROPERTY_REACHABLE] = "reachable name: x > 0;",
    };
    return examples[kind];
}

static bool check_name(Reader *reader, const char *name, Position at, PropertyKind kind) {
    Translator *translator = &reader->translator;
    Theorem theorem = THEOREM_BISIMULATION;
    if (!isalpha((unsigned char)name[0]) && name[0] != '_') {
        return translator_refuse(translator, at, "expected the property's name, as in '%s'",
                                 example_of(kind));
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
    const Property *other = reader_find_property(reader, name);
    if (!other) {
        return true;
    }
    if (other->kind == PROPERTY_BUILT_IN) {
        return translator_refuse(translator, at, "the name '%s' is taken by a built-in property",
                                 name);
    }
    return translator_refuse(translator, at, "duplicate property '%s': it is already at %s:%u",
                             name, other->source->path,
                             source_locate(other->source, other->at).line);
}

/* Those of a name that can be a transaction. */
static bool find_transactions(Reader *reader, const char *written, Position at, FunctionList *out) {
    const Contract *contract = reader->translator.subject->contract;
    FunctionVector named = {0};
    if (!reader_find_functions(reader, written, at, &named)) {
        return false;
    }
    if (named.items[0] == contract->constructor) {
        vec_free(&named);
        return translator_refuse(&reader->translator, at,
                                 "'after' judges transactions, and deployment is none; for the "
                                 "state that it leaves, write 'always NAME: initial(...);'");
    }
    const char *why = named.items[0]->not_for_users;
    size_t kept = 0;
    for (size_t i = 0; i < named.count; i++) {
        if (!named.items[i]->not_for_users || function_is_relayed(contract, named.items[i])) {
            named.items[kept++] = named.items[i];
        }
    }
    named.count = kept;
    vec_publish(reader->translator.arena, *out, named);
    return kept || translator_refuse(&reader->translator, at,
                                     "'after' judges transactions, and '%s' is never one: %s, and "
                                     "nothing relays it; name a function that calls it, or write "
                                     "'step'",
                                     written, why);
}

typedef struct {
    const char *written, *advice;
} Habit;

/* For an expression that does not parse: how other specification languages spell things. */
static const char *advise_on_syntax(const char *statement, const char *complaint) {
    static const char equivalence[] = "; for equivalence, write (a) == (b)";
    static const Habit habits[] = {
        {"<==>", equivalence},
        {"<=>", equivalence},
        {"->", "; for implication, write '==>'"},
        {" implies ", "; for implication, write '==>'"},
        {" and ", "; for 'and', write '&&'"},
        {" or ", "; for 'or', write '||'"},
        {"..", "; a quantifier ranges over an array, as in 'all(i in xs: i < 3 ==> xs[i] > 0)'"},
    };
    for (size_t i = 0; i < COUNT_OF(habits); i++) {
        if (strstr(statement, habits[i].written)) {
            return habits[i].advice;
        }
    }
    if (strstr(complaint, "end of the expression, but found 'in'")) {
        return "; for membership, write 'any(i in xs: xs[i] == x)'";
    }
    return strstr(statement, " in ") && strstr(complaint, "expected ')', but found '")
               ? "; a quantifier has one name and no type, as in 'all(i in xs: any(j in ys: xs[i] "
                 "== ys[j]))'"
               : "";
}

static const char *advise_on_directive(Suggestion *word) {
    static const char before[] = "; write 'after FUNCTION NAME: old(...);' for what must have held";
    static const char after[] = "; write 'after FUNCTION NAME: ...;'";
    static const Habit habits[] = {
        {"invariant", "; write 'always NAME: ...;'"},
        {"never", "; write 'always NAME: !(...);'"},
        {"eventually", "; write 'reachable NAME: ...;' for what must be possible, or 'settled "
                       "NAME: ...;' for what must hold once all relays have run"},
        {"if_updated", "; write 'step NAME: x != old(x) ==> ...;'"},
        {"before", before},
        {"requires", before},
        {"ensures", after},
        {"if_succeeds", after},
    };
    for (size_t i = 0; i < COUNT_OF(habits); i++) {
        if (strcmp(word->written, habits[i].written) == 0) {
            return habits[i].advice;
        }
    }
    return suggestion_hint(word);
}

/* KIND NAME: EXPRESSION;  or  after FUNCTION NAME: EXPRESSION; */
static bool read_property(Reader *reader, PropertyKind kind, Position start) {
    Translator *translator = &reader->translator;
    Property property = {.kind = kind,
                         .index = (unsigned)reader->properties.count,
                         .source = translator->source,
                         .at = start};
    Position function_at = 0;
    Position at = 0;
    const char *function =
        kind == PROPERTY_AFTER ? reader_function_name(reader, &function_at) : NULL;
    property.name = reader_word(reader, &at);
    if (!check_name(reader, property.name, at, kind) ||
        (function && !find_transactions(reader, function, function_at, &property.functions))) {
        return false;
    }
    if (!reader_accept(reader, ":")) {
        return reader_refuse(reader,
                             arena_format(translator->arena,
                                          "expected ':' after the property's name, as in '%s'",
                                          example_of(kind)));
    }
    reader_skip_blanks(reader);
    Position from = reader->at;
    reader->at = reader->semicolon > from ? reader->semicolon : from;
    property.statement = reader_text(reader, from, reader->at);
    const SynExpr *syntax = parse_lone_expression(translator->arena, translator->source, from,
                                                  reader->at, translator->error);
    if (!syntax) {
        return diagnostic_append(translator->error,
                                 advise_on_syntax(property.statement, translator->error->message));
    }
    property.condition = reader_finish(reader)
                             ? translate_property(translator, syntax, kind, property.functions)
                             : NULL;
    if (!property.condition) {
        return false;
    }
    property_survey(translator->arena, translator->subject->contract, &property);
    vec_push(&reader->properties, property);
    reader_name_property(reader, property.index);
    return true;
}

static bool read_directive(Reader *reader, Position start) {
    Position at = 0;
    Suggestion word = suggestion_for(reader_word(reader, &at));
    unsigned directive = 0;
    while (directive < DIRECTIVE_COUNT && !suggestion_matches(&word, DIRECTIVES[directive])) {
        directive++;
    }
    if (directive == DIRECTIVE_COUNT) {
        reader->at = at;
        reader_refuse(reader, "a property line starts with 'always', 'settled', 'step', 'after', "
                              "'reachable', 'allow', 'forbid' or 'exclude'");
        return diagnostic_append(reader->translator.error,
                                 reader->translator.source->text[at] == '#'
                                     ? "; a comment begins with '//'"
                                     : advise_on_directive(&word));
    }
    reader_take_lines(reader);
    switch (directive) {
    case DIRECTIVE_ALLOW:
        return read_allow(reader);
    case DIRECTIVE_FORBID:
        return read_forbid(reader);
    case DIRECTIVE_EXCLUDE:
        return read_exclude(reader);
    default:
        return read_property(reader, (PropertyKind)directive, start);
    }
}

bool read_annotation(Reader *reader, Position at) {
    reader_begin_line(reader, at);
    if (!reader_accept(reader, "//@")) {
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
bool read_property_file(Reader *reader, const Source *source) {
    reader->translator.source = source;
    reader->in_file = true;
    for (Position next = 0; next < source->length; next = reader->end + 1) {
        reader_begin_line(reader, next);
        reader_skip_blanks(reader);
        Position start = reader->at;
        bool commented = strncmp(reader_ahead(reader), "//", 2) == 0;
        if (start == reader->end || (commented && !is_near_miss(reader_ahead(reader)))) {
            continue;
        }
        if (!(commented ? read_annotation(reader, start) : read_directive(reader, start))) {
            return false;
        }
    }
    return true;
}
