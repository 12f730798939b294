/* Reads `allow`, `forbid` and `exclude` lines. */
#include "checker/input/characters.h"
#include "checker/properties/reader.h"
#include "lang/syntax/parse.h"

static const char *allowable_name(const Reader *reader, unsigned allowable) {
    return allowable == ALLOW_TOOLCHAIN_REJECTS   ? "toolchain-rejects"
           : allowable == ALLOW_TOOLCHAIN_CHANGES ? "toolchain-changes"
                                                  : reader->properties.items[allowable].name;
}

static bool read_allowable(Reader *reader, unsigned *out) {
    Position at = 0;
    Suggestion name = suggestion_for(reader_word(reader, &at));
    for (*out = 0; *out < ALLOWABLE_COUNT; ++*out) {
        if (suggestion_matches(&name, allowable_name(reader, *out))) {
            return true;
        }
    }
    if (is_typographic_dash(reader_ahead(reader))) {
        return reader_refuse(reader, "expected '-'");
    }
    return translator_refuse(&reader->translator, at,
                             "cannot allow '%s': the built-in properties are assertion, "
                             "relay-reverts, order-dependence, relays-settle and panic, and lint "
                             "has toolchain-rejects and toolchain-changes%s",
                             name.written, suggestion_hint(&name));
}

static const Variable *find_variable(const Contract *contract, Suggestion *name) {
    for (size_t i = 0; i < contract->variables.count; i++) {
        if (suggestion_matches(name, contract->variables.items[i]->name)) {
            return contract->variables.items[i];
        }
    }
    return NULL;
}

static bool allow_in(Reader *reader, unsigned allowable, const char *written, Position at) {
    Translator *translator = &reader->translator;
    AllowanceDraft *draft = &reader->allowances[allowable];
    const char *finding = allowable_name(reader, allowable);
    Suggestion name = suggestion_for(written);
    const Variable *variable = find_variable(translator->subject->contract, &name);
    if (allowable == BUILT_IN_RELAYS_SETTLE) {
        return translator_refuse(translator, at,
                                 "relays-settle has no place: write 'allow relays-settle;'");
    }
    if (allowable < BUILT_IN_COUNT) {
        vec_push(&reader->allowed, arena_format(translator->arena, "%s in %s", finding, written));
    }
    if (variable && (allowable == BUILT_IN_ORDER_DEPENDENCE || allowable >= BUILT_IN_COUNT)) {
        vec_push(&draft->variables, variable);
        return true;
    }
    if (allowable == BUILT_IN_ORDER_DEPENDENCE) {
        return translator_refuse(translator, at,
                                 "'%s' is not a state variable: order-dependence is allowed in "
                                 "variables, as in 'allow order-dependence in winner, bids;'%s",
                                 written, suggestion_hint(&name));
    }
    /* A public array's getter can panic. */
    if (variable && allowable != BUILT_IN_PANIC) {
        return translator_refuse(
            translator, at, "'%s' is a variable, and %s is allowed in functions", written, finding);
    }
    return reader_find_functions(reader, written, at, &draft->functions);
}

/* allow NAME, ... [in PLACE, ...]; */
bool read_allow(Reader *reader) {
    bool named[ALLOWABLE_COUNT] = {0};
    do {
        unsigned allowable = 0;
        if (!read_allowable(reader, &allowable)) {
            return false;
        }
        named[allowable] = true;
    } while (reader_accept(reader, ","));
    bool everywhere = !reader_accept_word(reader, "in");
    for (bool more = !everywhere; more; more = reader_accept(reader, ",")) {
        Position at = 0;
        const char *place = reader_function_name(reader, &at);
        for (unsigned i = 0; i < ALLOWABLE_COUNT; i++) {
            if (named[i] && !allow_in(reader, i, place, at)) {
                return false;
            }
        }
    }
    for (unsigned i = 0; everywhere && i < ALLOWABLE_COUNT; i++) {
        if (named[i] && i < BUILT_IN_COUNT && !reader->allowances[i].everywhere) {
            vec_push(&reader->allowed, allowable_name(reader, i));
        }
        reader->allowances[i].everywhere |= named[i];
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
