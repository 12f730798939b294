/* Walks the listed parts of a state variable. */
#include "checker/input/scenario/parts.h"

#include <inttypes.h>
#include <string.h>

#include "checker/state/path.h"
#include "lang/base/limits.h"

/* Its value is what the reader has just packed. */
static bool add_item(Lister *lister, const cJSON *value, const Type *type) {
    Reader *reader = lister->reader;
    size_t depth = lister->path.count;
    StateItem item = {lister->variable,
                      lister->owner,
                      {arena_copy(reader->arena, lister->path.items, depth, sizeof(Packed)), depth},
                      type,
                      .at = json_at(value)};
    if (!reader_keep(reader, value, &item.value)) {
        return false;
    }
    vec_push(&lister->items, item);
    return lister->items.count <= MAX_CASE_BYTES / 2 / sizeof item ||
           json_fail(&reader->json, value, "the listed state is larger than the limit of %d MiB",
                     MAX_CASE_BYTES >> 21);
}

/* The step is what the reader has just packed. */
static bool descend(Lister *lister, const cJSON *value, const Type *part) {
    Packed step;
    if (!reader_keep(lister->reader, value, &step)) {
        return false;
    }
    vec_push(&lister->path, step);
    bool valid = list_parts(lister, value, part);
    lister->path.count--;
    return valid;
}

static bool descend_to(Lister *lister, const cJSON *value, const Type *container, Word step) {
    pack_word(&lister->reader->packed, step);
    return descend(lister, value, path_part_type(container, step));
}

static bool add_length(Lister *lister, const cJSON *value, uint64_t length) {
    pack_word(&lister->reader->packed, word_of(length));
    return add_item(lister, value, type_uint(256));
}

static bool list_fields(Lister *lister, const cJSON *object, const Type *type) {
    if (!expect_shape(lister->reader, object, JSON_OBJECT, type)) {
        return false;
    }
    for (const cJSON *member = object->child; member; member = member->next) {
        size_t field = 0;
        if (!read_field_name(lister->reader, member, type, &field) ||
            !descend_to(lister, member, type, word_of(field))) {
            return false;
        }
    }
    return true;
}

static bool list_entries(Lister *lister, const cJSON *mapping, const Type *type) {
    Reader *reader = lister->reader;
    bool in_pairs = cJSON_IsArray(mapping);
    if (!in_pairs && !expect_shape(reader, mapping, JSON_OBJECT, type)) {
        return false;
    }
    for (const cJSON *entry = mapping->child; entry; entry = entry->next) {
        if (in_pairs && (!cJSON_IsArray(entry) || child_count(entry) != 2)) {
            return json_fail(&reader->json, entry,
                             "a mapping is written as an object, or as a list of [key, value]");
        }
        bool has_key = in_pairs ? read_value(reader, entry->child, type->mapping.key)
                                : read_key(reader, entry, type->mapping.key);
        if (!has_key ||
            !descend(lister, in_pairs ? entry->child->next : entry, type->mapping.value)) {
            return false;
        }
    }
    return true;
}

static bool list_all_elements(Lister *lister, const cJSON *list, const Type *type) {
    if (!expect_shape(lister->reader, list, JSON_ARRAY, type) ||
        !expect_length(lister->reader, list, type) ||
        (type->kind == TYPE_DYNAMIC_ARRAY && !add_length(lister, list, child_count(list)))) {
        return false;
    }
    uint64_t index = 0;
    for (const cJSON *element = list->child; element; element = element->next) {
        if (!descend_to(lister, element, type, word_of(index++))) {
            return false;
        }
    }
    return true;
}

/* The bound on the indices of an array that is written as an object. */
static bool read_bound(Lister *lister, const cJSON *object, const Type *type, uint64_t *bound) {
    const JsonDocument *json = &lister->reader->json;
    const cJSON *length = json_member(object, "length");
    if (type->kind == TYPE_FIXED_ARRAY) {
        *bound = type->array.length;
        return !length || json_fail_key(json, length, "a fixed array's length is in its type");
    }
    *bound = lister->sets ? MAX_FIXED_CELLS : UINT64_MAX;
    if (!length) {
        return !lister->sets ||
               json_fail(json, object, "to set some elements of an array, give its 'length' too") ||
               json_blame_misspelt_key(json, object, "length");
    }
    return json_bounded(json, length, 0, *bound, "'length'", bound) &&
           add_length(lister, length, *bound);
}

static bool list_some_elements(Lister *lister, const cJSON *object, const Type *type) {
    uint64_t bound = 0;
    if (!read_bound(lister, object, type, &bound)) {
        return false;
    }
    for (const cJSON *member = object->child; member; member = member->next) {
        Word index;
        if (strcmp(member->string, "length") == 0) {
            continue;
        }
        if (!read_key_word(lister->reader, member, type_uint(64), &index)) {
            return false;
        }
        if (index.limb[0] >= bound) {
            return json_fail_key(&lister->reader->json, member,
                                 "index %s is past the end of an array of length %" PRIu64,
                                 member->string, bound);
        }
        if (!descend_to(lister, member, type, index)) {
            return false;
        }
    }
    return true;
}

bool list_parts(Lister *lister, const cJSON *value, const Type *type) {
    if (type_is_value(type) || type_is_text(type)) {
        return read_value(lister->reader, value, type) && add_item(lister, value, type);
    }
    if (type->kind == TYPE_STRUCT) {
        return list_fields(lister, value, type);
    }
    if (type->kind == TYPE_MAPPING) {
        return list_entries(lister, value, type);
    }
    return cJSON_IsObject(value) ? list_some_elements(lister, value, type)
                                 : list_all_elements(lister, value, type);
}
