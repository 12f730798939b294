/* Reads `allow`, `forbid` and `exclude` lines. */
#include "checker/input/characters.h"
#include "checker/properties/reader.h"
#include "lang/syntax/parse.h"

static bool read_built_in(Reader *reader, BuiltIn *out) {
    Position at = 0;
    Suggestion name = suggestion_for(reader_word(reader, &at));
    for (*out = 0; *out < BUILT_IN_COUNT; ++*out) {
        if (suggestion_matches(&name, reader->properties.items[*out].name)) {
            return true;
        }
    }
    if (is_typographic_dash(reader_ahead(reader))) {
        return reader_refuse(reader, "expected '-'");
    }
    return translator_refuse(&reader->translator, at,
                             "cannot allow '%s': the built-in properties are assertion, "
                             "relay-reverts, order-dependence, relays-settle and panic%s",
                             name.written, suggestion_hint(&name));
}

static bool allow_variable(Reader *reader, const char *written, Position at) {
    const Contract *contract = reader->translator.subject->contract;
    Suggestion name = suggestion_for(written);
    for (size_t i = 0; i < contract->variables.count; i++) {
        if (suggestion_matches(&name, contract->variables.items[i]->name)) {
            vec_push(&reader->allowances[BUILT_IN_ORDER_DEPENDENCE].variables,
                     contract->variables.items[i]);
            return true;
        }
    }
    return translator_refuse(&reader->translator, at,
                             "'%s' is not a state variable: order-dependence is allowed in "
                             "variables, as in 'allow order-dependence in winner, bids;'%s",
                             written, suggestion_hint(&name));
}

static bool allow_in(Reader *reader, BuiltIn built_in, const char *written, Position at) {
    if (built_in == BUILT_IN_RELAYS_SETTLE) {
        return translator_refuse(&reader->translator, at,
                                 "relays-settle has no place: write 'allow relays-settle;'");
    }
    vec_push(&reader->allowed, arena_format(reader->translator.arena, "%s in %s",
                                            reader->properties.items[built_in].name, written));
    if (built_in == BUILT_IN_ORDER_DEPENDENCE) {
        return allow_variable(reader, written, at);
    }
    FunctionVector *functions = &reader->allowances[built_in].functions;
    size_t before = functions->count;
    return (reader_find_functions(reader, written, at, functions) &&
            (functions->items[before]->kind != FUNCTION_GETTER || built_in == BUILT_IN_PANIC ||
             translator_refuse(&reader->translator, at, "'%s' is a variable", written))) ||
           diagnostic_append(reader->translator.error,
                             arena_format(reader->translator.arena, " (%s is allowed in functions)",
                                          reader->properties.items[built_in].name));
}

/* allow NAME, ... [in PLACE, ...]; */
bool read_allow(Reader *reader) {
    bool named[BUILT_IN_COUNT] = {0};
    do {
        BuiltIn built_in = 0;
        if (!read_built_in(reader, &built_in)) {
            return false;
        }
        named[built_in] = true;
    } while (reader_accept(reader, ","));
    bool everywhere = !reader_accept_word(reader, "in");
    for (bool more = !everywhere; more; more = reader_accept(reader, ",")) {
        Position at = 0;
        const char *place = reader_function_name(reader, &at);
        for (BuiltIn built_in = 0; built_in < BUILT_IN_COUNT; built_in++) {
            if (named[built_in] && !allow_in(reader, built_in, place, at)) {
                return false;
            }
        }
    }
    for (BuiltIn built_in = 0; everywhere && built_in < BUILT_IN_COUNT; built_in++) {
        Property *property = &reader->properties.items[built_in];
        if (named[built_in] && !property->allowed) {
            property->allowed = true;
            vec_push(&reader->allowed, property->name);
        }
    }
    return reader_finish(reader);
}

/* forbid panic; */
bool read_forbid(Reader *reader) {
    Position at = 0;
    Suggestion name = suggestion_for(reader_word(reader, &at));
    if (!suggestion_matches(&name, "panic")) {
        return translator_refuse(&reader->translator, at,
                                 "cannot forbid '%s': write 'forbid panic;', since the other "
                                 "built-in properties are checked unless they are allowed%s",
                                 name.written, suggestion_hint(&name));
    }
    const Property *namesake = reader_find_property(reader, "panic");
    if (namesake && namesake->kind != PROPERTY_BUILT_IN) {
        return translator_refuse(
            &reader->translator, at, "the property at %s:%u is named 'panic' too: rename it",
            namesake->source->path, source_locate(namesake->source, namesake->at).line);
    }
    if (!namesake) {
        reader_name_property(reader, BUILT_IN_PANIC);
    }
    reader->forbids_panic = true;
    return reader_finish(reader);
}

/* Of a constant, or of conversions of one. */
static bool fold_constant(const Term *term, Word *out) {
    if (term->kind == TERM_CONSTANT) {
        *out = exact_wrapped(term->constant, term->type);
        return true;
    }
    if (term->kind != TERM_CONVERT || term->type->kind == TYPE_FIXED_BYTES ||
        term->operands[0]->type->kind == TYPE_FIXED_BYTES ||
        !fold_constant(term->operands[0], out)) {
        return false;
    }
    *out = word_wrap(term->type, *out);
    return true;
}

static bool exclude_sender(Reader *reader, Position start) {
    Translator *translator = &reader->translator;
    const char *text = translator->source->text;
    reader->at = start;
    for (int depth = 0; reader->at < reader->semicolon && (depth > 0 || text[reader->at] != ',');
         reader->at++) {
        depth += (text[reader->at] == '(') - (text[reader->at] == ')');
    }
    const SynExpr *syntax = parse_lone_expression(translator->arena, translator->source, start,
                                                  reader->at, translator->error);
    translator->kind = PROPERTY_ALWAYS;
    const Term *term = syntax ? translate_as(translator, syntax, type_address()) : NULL;
    Word address;
    if (!term || !fold_constant(term, &address)) {
        return syntax &&
               translator_refuse(translator, start,
                                 "cannot exclude '%s': name a function, or give an address "
                                 "that is constant, as in 'exclude f, address(0x2a);'",
                                 translator_quote(translator, syntax));
    }
    vec_push(&reader->excluded_senders, address);
    vec_push(&reader->excluded, reader_text(reader, syntax->start, syntax->end));
    return true;
}

static bool exclude_functions(Reader *reader, const char *written, Position at) {
    FunctionVector *excluded = &reader->excluded_functions;
    size_t before = excluded->count;
    if (!reader_find_functions(reader, written, at, excluded)) {
        return false;
    }
    vec_push(&reader->excluded, written);
    for (size_t i = before; i < excluded->count; i++) {
        if (!excluded->items[i]->not_for_users) {
            return true;
        }
    }
    return translator_refuse(&reader->translator, at,
                             "cannot exclude '%s', which no user can call: %s; exclude the "
                             "functions that lead to it",
                             written, excluded->items[before]->not_for_users);
}

/* exclude FUNCTION or ADDRESS, ...; */
bool read_exclude(Reader *reader) {
    do {
        Position at = 0;
        const char *written = reader_function_name(reader, &at);
        bool is_value = (*written >= '0' && *written <= '9') ||
                        strncmp(written, "address(", strlen("address(")) == 0 ||
                        strncmp(written, "address (", strlen("address (")) == 0 ||
                        type_of_name(&reader->translator, written);
        if (!(is_value ? exclude_sender(reader, at) : exclude_functions(reader, written, at))) {
            return false;
        }
    } while (reader_accept(reader, ","));
    return reader_finish(reader);
}
