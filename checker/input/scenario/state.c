/* Reads a scenario's `state` and `expect`, down to the variables. */
#include "checker/input/literals.h"
#include "checker/input/scenario/parts.h"
#include "checker/state/path.h"

enum { MAX_SCOPES = 3 + 256 / 8 };

/* The keys that this contract's state can have. */
typedef struct {
    Scope scopes[MAX_SCOPES];
    const char *keys[MAX_SCOPES + 3]; /* their names, the other keys of `expect`, and NULL */
    size_t count;
} Scopes;

static const char *scope_name(Reader *reader, Scope scope) {
    Text text = {0};
    scope_print(scope, &text);
    const char *name = arena_text(&reader->scratch, text.items, text.count);
    text_free(&text);
    return name;
}

static Scopes scopes_of(Reader *reader) {
    Scopes known = {{{SCOPE_GLOBAL, 0}, {SCOPE_ENGINE, 0}, {SCOPE_ADDRESS, 0}}, .count = 3};
    for (Scope scope = {SCOPE_KEY, 8}; scope.key_bits <= 256; scope.key_bits += 8) {
        if (contract_has_scope(reader->loaded->contract, scope)) {
            known.scopes[known.count++] = scope;
        }
    }
    for (size_t i = 0; i < known.count; i++) {
        known.keys[i] = scope_name(reader, known.scopes[i]);
    }
    return known;
}

static bool list_variables(Lister *lister, const cJSON *object, Scope scope) {
    Reader *reader = lister->reader;
    if (!json_expect(&reader->json, object, JSON_OBJECT, "an owner's variables")) {
        return false;
    }
    for (const cJSON *member = object->child; member; member = member->next) {
        Site site = {reader->json.source, json_key_at(&reader->json, member), reader->json.error};
        lister->variable = literal_variable(site, reader->loaded->contract, scope, member->string);
        if (!lister->variable || !list_parts(lister, member, lister->variable->type)) {
            return false;
        }
    }
    return true;
}

static bool read_owner(Reader *reader, const cJSON *member, Scope scope, Word *out) {
    if (scope_is_keyed(scope)) {
        return read_key_word(reader, member, scope_key_type(scope), out);
    }
    cJSON key = key_as_value(reader, member);
    *out = word_of(0);
    return json_bounded(&reader->json, &key, 1, reader->loaded->engines, "an engine", out->limb) ||
           json_fail(&reader->json, &key, "expected an engine from 1 to %u, not '%.80s'",
                     reader->loaded->engines, member->string);
}

static bool list_scope(Lister *lister, const cJSON *object, Scope scope) {
    lister->owner = word_of(0);
    if (scope.kind == SCOPE_GLOBAL) {
        return list_variables(lister, object, scope);
    }
    if (!json_expect(&lister->reader->json, object, JSON_OBJECT, "a scope's owners")) {
        return false;
    }
    for (const cJSON *member = object->child; member; member = member->next) {
        if (!read_owner(lister->reader, member, scope, &lister->owner) ||
            !list_variables(lister, member, scope)) {
            return false;
        }
    }
    return true;
}

/* Two keys that JSON tells apart, such as "10" and "0xa", may be one place. */
static bool sort_unique(Lister *lister) {
    const JsonDocument *json = &lister->reader->json;
    const StateItem *items = lister->items.items;
    state_items_sort(lister->items.items, lister->items.count);
    for (size_t i = 1; i < lister->items.count; i++) {
        if (state_item_compare(&items[i - 1], &items[i]) == 0) {
            LineColumn first = source_locate(json->source, items[i - 1].at);
            return diagnose(json->error, json->source, items[i].at,
                            "this part of '%s' is listed twice: it is also at line %u, column %u",
                            items[i].variable->name, first.line, first.column);
        }
    }
    return true;
}

static bool read_items(Reader *reader, const cJSON *object, const Scopes *known, bool sets,
                       StateItems *out) {
    Lister lister = {.reader = reader, .sets = sets};
    bool valid = json_object(&reader->json, object, known->keys, sets ? "'state'" : "'expect'");
    for (size_t i = 0; valid && i < known->count; i++) {
        const cJSON *member = json_member(object, known->keys[i]);
        valid = !member || list_scope(&lister, member, known->scopes[i]);
    }
    valid = valid && sort_unique(&lister);
    if (valid) {
        out->count = lister.items.count;
        out->items = arena_copy(reader->arena, lister.items.items, out->count, sizeof(StateItem));
    }
    vec_free(&lister.path);
    vec_free(&lister.items);
    return valid;
}

bool read_state(Reader *reader) {
    const cJSON *object = json_member(reader->json.root, "state");
    Scopes known = scopes_of(reader);
    return !object || read_items(reader, object, &known, true, &reader->loaded->state);
}

static bool read_counts(Reader *reader, const cJSON *object) {
    if (!json_object(&reader->json, object, COUNT_WORDS, "'transactions'")) {
        return false;
    }
    for (size_t kind = 0; kind < COUNT_KINDS; kind++) {
        const cJSON *member = json_member(object, COUNT_WORDS[kind]);
        ExpectedCount *expected = &reader->loaded->expect.transactions[kind];
        if (!member) {
            continue;
        }
        *expected = (ExpectedCount){.listed = true, .at = json_at(member)};
        if (!json_bounded(&reader->json, member, 0, UINT64_MAX, "a count", &expected->count)) {
            return false;
        }
    }
    return true;
}

static bool read_violates(Reader *reader, const cJSON *list) {
    if (!json_expect(&reader->json, list, JSON_ARRAY, "'violates'")) {
        return false;
    }
    ExpectedViolation *next = arena_allocate(reader->arena, child_count(list), sizeof *next);
    reader->loaded->expect.violates.items = next;
    reader->loaded->expect.violates.count = child_count(list);
    for (const cJSON *name = list->child; name; name = name->next) {
        if (!json_expect(&reader->json, name, JSON_STRING, "a property's name")) {
            return false;
        }
        *next++ = (ExpectedViolation){arena_format(reader->arena, "%s", name->valuestring),
                                      json_at(name)};
    }
    return true;
}

bool read_expect(Reader *reader) {
    const cJSON *object = json_member(reader->json.root, "expect");
    const cJSON *counts = json_member(object, "transactions");
    const cJSON *violates = json_member(object, "violates");
    Scopes known = scopes_of(reader);
    known.keys[known.count] = "transactions";
    known.keys[known.count + 1] = "violates";
    return !object || (read_items(reader, object, &known, false, &reader->loaded->expect.state) &&
                       (!counts || read_counts(reader, counts)) &&
                       (!violates || read_violates(reader, violates)));
}
