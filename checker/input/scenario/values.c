/* Reads JSON as values of the contract's types. */
#include <string.h>

#include "checker/input/addresses.h"
#include "checker/input/functions.h"
#include "checker/input/literals.h"
#include "checker/input/number.h"
#include "checker/input/scenario/reader.h"
#include "lang/base/suggest.h"

static Site site_of(const Reader *reader, const cJSON *value) {
    return (Site){reader->json.source, json_at(value), reader->json.error};
}

static bool mismatch(Reader *reader, const cJSON *value, const Type *type, const char *form) {
    return json_fail(&reader->json, value, "a value of type %s is written as %s, not %s",
                     type_label(&reader->scratch, type), form, json_describe(value));
}

bool expect_shape(Reader *reader, const cJSON *value, JsonKind kind, const Type *type) {
    bool is_list = kind == JSON_ARRAY;
    return (is_list ? cJSON_IsArray(value) : cJSON_IsObject(value)) ||
           mismatch(reader, value, type, is_list ? "a list" : "an object");
}

bool expect_length(Reader *reader, const cJSON *list, const Type *array) {
    return array->kind != TYPE_FIXED_ARRAY || child_count(list) == array->array.length ||
           json_fail(&reader->json, list, "%s has %zu elements, but this list has %zu",
                     type_label(&reader->scratch, array), array->array.length, child_count(list));
}

static bool read_integer(Reader *reader, const cJSON *value, const Type *type, Word *out) {
    return json_integer(&reader->json, value, reader->number) &&
           literal_integer(site_of(reader, value), type, reader->number, out);
}

static const char *accent_hint(const char *name) {
    for (; *name; name++) {
        if (*name & 0x80) {
            return "; if it seems to be, copy it from there: an accent can be stored in two ways";
        }
    }
    return "";
}

static bool read_address(Reader *reader, const cJSON *value, Word *out) {
    if (!cJSON_IsString(value)) {
        return mismatch(reader, value, type_address(), "a name or a 0x string");
    }
    const char *name = value->valuestring;
    if (has_hex_prefix(name)) {
        return read_integer(reader, value, type_address(), out);
    }
    const AddressBook *book = &reader->loaded->addresses;
    const NamedAddress *named = address_with_name(book, name);
    if (named) {
        *out = named->address;
        return true;
    }
    Suggestion suggestion = suggestion_for(name);
    for (size_t i = 0; i < book->count; i++) {
        suggestion_offer(&suggestion, book->items[i].name);
    }
    return json_fail(&reader->json, value, "unknown address '%.80s': it is not in 'addresses'%s",
                     name, suggestion.best ? suggestion_hint(&suggestion) : accent_hint(name));
}

bool read_word(Reader *reader, const cJSON *value, const Type *type, Word *out) {
    *out = word_of(cJSON_IsTrue(value) != 0);
    if (type->kind == TYPE_BOOL) {
        return cJSON_IsBool(value) || mismatch(reader, value, type, "true or false");
    }
    if (type->kind == TYPE_ADDRESS) {
        return read_address(reader, value, out);
    }
    if (type_is_integer(type)) {
        return cJSON_IsString(value) || cJSON_IsNumber(value)
                   ? read_integer(reader, value, type, out)
                   : mismatch(reader, value, type, "an integer");
    }
    bool is_enum = type->kind == TYPE_ENUM;
    if (!cJSON_IsString(value)) {
        return mismatch(reader, value, type, is_enum ? "a member's name" : "a 0x string");
    }
    return is_enum ? literal_member(site_of(reader, value), type, value->valuestring, out)
                   : literal_fixed_bytes(site_of(reader, value), type, value->valuestring, out);
}

static bool read_bytes(Reader *reader, const cJSON *value) {
    if (!cJSON_IsString(value)) {
        return mismatch(reader, value, type_bytes(), "a 0x string");
    }
    return literal_bytes(site_of(reader, value), value->valuestring, &reader->packed);
}

static bool read_string(Reader *reader, const cJSON *value) {
    const cJSON *hex = json_member(value, "hex");
    if (hex && child_count(value) == 1) {
        return read_bytes(reader, hex);
    }
    if (!cJSON_IsString(value)) {
        return mismatch(reader, value, type_string(), "a string") ||
               json_blame_misspelt_key(&reader->json, value, "hex");
    }
    size_t length = strlen(value->valuestring);
    pack_word(&reader->packed, word_of(length));
    pack_bytes(&reader->packed, value->valuestring, length);
    return literal_is_utf8(site_of(reader, value), value->valuestring);
}

static bool read_array(Reader *reader, const cJSON *list, const Type *type) {
    if (!expect_shape(reader, list, JSON_ARRAY, type) || !expect_length(reader, list, type)) {
        return false;
    }
    if (type->kind == TYPE_DYNAMIC_ARRAY) {
        pack_word(&reader->packed, word_of(child_count(list)));
    }
    for (const cJSON *element = list->child; element; element = element->next) {
        if (!read_value(reader, element, type->array.element)) {
            return false;
        }
    }
    return true;
}

bool read_field_name(Reader *reader, const cJSON *member, const Type *structure, size_t *field) {
    cJSON key = key_as_value(reader, member);
    return literal_field(site_of(reader, &key), structure, member->string, field);
}

static bool read_struct(Reader *reader, const cJSON *object, const Type *type) {
    if (!expect_shape(reader, object, JSON_OBJECT, type)) {
        return false;
    }
    for (const cJSON *member = object->child; member; member = member->next) {
        size_t field = 0;
        if (!read_field_name(reader, member, type, &field)) {
            return false;
        }
    }
    for (size_t i = 0; i < type->fields.count; i++) {
        const Field *field = &type->fields.items[i];
        const cJSON *member = json_member(object, field->name);
        if (!member) {
            return json_fail(&reader->json, object, "the field '%s' of struct %s is missing",
                             field->name, type->name);
        }
        if (!read_value(reader, member, field->type)) {
            return false;
        }
    }
    return true;
}

bool read_value(Reader *reader, const cJSON *value, const Type *type) {
    if (type_is_value(type)) {
        Word word;
        bool valid = read_word(reader, value, type, &word);
        pack_word(&reader->packed, word);
        return valid;
    }
    if (type->kind == TYPE_STRING) {
        return read_string(reader, value);
    }
    if (type->kind == TYPE_BYTES) {
        return read_bytes(reader, value);
    }
    if (type->kind == TYPE_STRUCT) {
        return read_struct(reader, value, type);
    }
    return type_is_sequence(type)
               ? read_array(reader, value, type)
               : json_fail(&reader->json, value, "a mapping cannot be an argument or a result");
}

cJSON key_as_value(const Reader *reader, const cJSON *member) {
    return (cJSON){.type = cJSON_String,
                   .valuestring = member->string,
                   .valueint = (int)json_key_at(&reader->json, member)};
}

static cJSON typed_key(const Reader *reader, const cJSON *member, const Type *type) {
    cJSON key = key_as_value(reader, member);
    if (type->kind == TYPE_BOOL && strcmp(member->string, "true") == 0) {
        key.type = cJSON_True;
    } else if (type->kind == TYPE_BOOL && strcmp(member->string, "false") == 0) {
        key.type = cJSON_False;
    }
    return key;
}

bool read_key(Reader *reader, const cJSON *member, const Type *type) {
    cJSON key = typed_key(reader, member, type);
    return read_value(reader, &key, type);
}

bool read_key_word(Reader *reader, const cJSON *member, const Type *type, Word *out) {
    cJSON key = typed_key(reader, member, type);
    return read_word(reader, &key, type, out);
}
