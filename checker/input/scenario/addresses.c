/* Reads a scenario's `addresses`: each name has an engine, or a number of its own. */
#include "checker/input/addresses.h"
#include "checker/input/literals.h"
#include "checker/input/number.h"
#include "checker/input/scenario/reader.h"

static bool check_name(const JsonDocument *json, const cJSON *member) {
    const unsigned char *name = (const unsigned char *)member->string;
    if (!*name || has_hex_prefix(member->string)) {
        return json_fail_key(json, member, "an address's name cannot be empty or start with 0x");
    }
    for (; *name; name++) {
        if (*name < ' ' || *name == 0x7f || (*name == 0xc2 && name[1] < 0xa0)) {
            return json_fail_key(json, member, "an address's name cannot hold a control character");
        }
    }
    return literal_is_utf8((Site){json->source, json_key_at(json, member), json->error},
                           member->string);
}

static bool has_own_number(const cJSON *member) {
    return cJSON_IsString(member) && has_hex_prefix(member->valuestring);
}

/* The addresses with numbers of their own, which the others must avoid. */
static bool read_numbered(Reader *reader, const cJSON *object, NamedAddress *items,
                          AddressBook *out) {
    NamedAddress *numbered = arena_allocate(&reader->scratch, child_count(object), sizeof *items);
    size_t count = 0;
    NamedAddress *item = items;
    const cJSON *member = NULL;
    cJSON_ArrayForEach (member, object) {
        if (!check_name(&reader->json, member)) {
            return false;
        }
        item->name = arena_format(reader->arena, "%s", member->string);
        if (has_own_number(member)) {
            if (!read_word(reader, member, type_address(), &item->address)) {
                return false;
            }
            numbered[count++] = *item;
        }
        item++;
    }
    *out = address_book(&reader->scratch, numbered, count);
    return true;
}

static bool place_on_engine(Reader *reader, const cJSON *member, const AddressBook *taken,
                            uint64_t *ranks, Word *out) {
    unsigned engines = reader->loaded->engines;
    uint64_t engine = 0;
    if (!json_bounded(&reader->json, member, 1, engines, "an address's engine", &engine)) {
        return false;
    }
    do {
        *out = address_on_engine((Component)engine, engines, ranks[engine]++);
    } while (address_with_number(taken, *out));
    return true;
}

bool read_addresses(Reader *reader) {
    const JsonDocument *json = &reader->json;
    const cJSON *object = json_member(json->root, "addresses");
    if (object && !json_expect(json, object, JSON_OBJECT, "'addresses'")) {
        return false;
    }
    NamedAddress *items = arena_allocate(reader->arena, child_count(object), sizeof *items);
    uint64_t *ranks = arena_allocate(&reader->scratch, reader->loaded->engines + 1, sizeof *ranks);
    AddressBook taken = {0};
    if (!read_numbered(reader, object, items, &taken)) {
        return false;
    }
    size_t count = 0;
    const cJSON *member = NULL;
    cJSON_ArrayForEach (member, object) {
        NamedAddress *item = &items[count++];
        const NamedAddress *twin = address_with_number(&taken, item->address);
        if (!has_own_number(member)) {
            if (!place_on_engine(reader, member, &taken, ranks, &item->address)) {
                return false;
            }
        } else if (twin && twin->name != item->name) {
            return json_fail(json, member, "'%.80s' and '%.80s' are the same address", item->name,
                             twin->name);
        }
    }
    reader->loaded->addresses = address_book(reader->arena, items, count);
    return true;
}
