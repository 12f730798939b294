/* Compiles a case's directives. */
#include <string.h>

#include "checker/properties/reader.h"
#include "checker/properties/static_warnings.h"

static bool read_all(Reader *reader, const Case *subject) {
    const Contract *contract = subject->contract;
    for (size_t i = 0; i < contract->annotations.count; i++) {
        Position at = contract->annotations.items[i];
        if (at >= reader->end && !read_annotation(reader, at)) {
            return false;
        }
    }
    for (size_t i = 0; i < subject->properties.count; i++) {
        if (!read_property_file(reader, subject->properties.items[i])) {
            return false;
        }
    }
    return true;
}

static Allowance publish_allowance(Arena *arena, AllowanceDraft *draft) {
    Allowance allowance = {.everywhere = draft->everywhere};
    vec_publish(arena, allowance.functions, draft->functions);
    vec_publish(arena, allowance.variables, draft->variables);
    return allowance;
}

static Properties *publish(Arena *arena, Reader *reader) {
    Properties *properties = arena_new(arena, Properties);
    Property *items =
        arena_copy(arena, reader->properties.items, reader->properties.count, sizeof *items);
    *properties = (Properties){.contract = reader->translator.subject->contract,
                               .items = items,
                               .count = reader->properties.count,
                               .forbids_panic = reader->forbids_panic};
    for (size_t i = 0; i < BUILT_IN_COUNT; i++) {
        Allowance allowance = publish_allowance(arena, &reader->allowances[i]);
        items[i].allowed = allowance.everywhere || (i == BUILT_IN_PANIC && !reader->forbids_panic);
        items[i].functions = allowance.functions;
        items[i].variables = allowance.variables;
    }
    properties->toolchain_rejects =
        publish_allowance(arena, &reader->allowances[ALLOW_TOOLCHAIN_REJECTS]);
    properties->toolchain_changes =
        publish_allowance(arena, &reader->allowances[ALLOW_TOOLCHAIN_CHANGES]);
    for (size_t i = BUILT_IN_COUNT; i < properties->count; i++) {
        properties->reads_initiator |= items[i].reads_initiator;
    }
    for (size_t i = 0; i < reader->translator.aggregates.count; i++) {
        aggregate_lift(&reader->translator, reader->translator.aggregates.items[i]);
    }
    vec_publish(arena, properties->terms, reader->translator.terms);
    vec_publish(arena, properties->aggregates, reader->translator.aggregates);
    vec_publish(arena, properties->excluded_functions, reader->excluded_functions);
    vec_publish(arena, properties->excluded_senders, reader->excluded_senders);
    vec_publish(arena, properties->excluded, reader->excluded);
    vec_publish(arena, properties->allowed, reader->allowed);
    return properties;
}

const Properties *properties_compile(Arena *arena, const Case *subject, Diagnostic *error) {
    Reader reader = reader_for(arena, subject, error);
    Properties *properties = read_all(&reader, subject) ? publish(arena, &reader) : NULL;
    reader_free(&reader);
    if (properties) {
        Diagnostics warnings = {0};
        warn_of_unmarked_properties(subject, &warnings);
        warn_of_empty_checks(subject, properties, &warnings);
        vec_publish(arena, properties->warnings, warnings);
    }
    return properties;
}

const Property *property_named(const Properties *properties, const char *name) {
    for (size_t i = 0; i < properties->count; i++) {
        if ((i != BUILT_IN_PANIC || properties->forbids_panic) &&
            strcmp(properties->items[i].name, name) == 0) {
            return &properties->items[i];
        }
    }
    return NULL;
}

const char *property_kind_name(PropertyKind kind) {
    return kind == PROPERTY_BUILT_IN ? "built-in" : DIRECTIVES[kind];
}
