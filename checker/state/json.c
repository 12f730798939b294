/* Values and state as JSON. */
#include "checker/state/json.h"

#include "checker/input/addresses.h"
#include "checker/state/items.h"
#include "checker/state/path.h"
#include "checker/state/print.h"
#include "lang/base/utf8.h"
#include "lang/store/parts.h"

cJSON *json_made(cJSON *node) {
    if (!node) {
        out_of_memory();
    }
    return node;
}

cJSON *json_add(cJSON *parent, const char *key, cJSON *child) {
    if (!(key ? cJSON_AddItemToObject(parent, key, child) : cJSON_AddItemToArray(parent, child))) {
        out_of_memory();
    }
    return json_made(child);
}

/* U+FFFD is what a file in the wrong encoding reads as, so scenarios refuse it in strings. */
static bool fits_json(Packed text) {
    for (size_t i = 0; i < text.size;) {
        uint32_t code = 0;
        size_t size = utf8_decode((const char *)text.bytes + i, text.size - i, &code);
        if (size == 0 || code == 0 || code == REPLACEMENT_CHARACTER) {
            return false;
        }
        i += size;
    }
    return true;
}

bool key_to_text(const AddressBook *book, const Type *type, Packed *in, Text *out) {
    if (type->kind != TYPE_STRING) {
        print_value(book, type, in, out);
        return true;
    }
    Packed text = unpack_text(in);
    if (!fits_json(text)) {
        return false;
    }
    text_append(out, (const char *)text.bytes, text.size);
    return true;
}

typedef struct {
    const AddressBook *book;
    Text text;
    Packer packed;
    VEC(const Variable *) variables; /* of the scope being converted */
    size_t values, omitted;          /* so far, and the variables left out for that reason */
} Converter;

static cJSON *convert_value(Converter *converter, const Type *type, Packed *in);

static cJSON *convert_scalar(Converter *converter, const Type *type, Packed *in) {
    if (type->kind == TYPE_BOOL) {
        return json_made(cJSON_CreateBool(!word_is_zero(unpack_word(in))));
    }
    Packed start = *in;
    text_clear(&converter->text);
    if (key_to_text(converter->book, type, in, &converter->text)) {
        return json_made(cJSON_CreateString(text_string(&converter->text)));
    }
    print_hex(unpack_text(&start), &converter->text);
    cJSON *object = json_made(cJSON_CreateObject());
    json_add(object, "hex", cJSON_CreateString(text_string(&converter->text)));
    return object;
}

static bool keys_fit_json(const Type *type, size_t count, Packed in) {
    for (size_t i = 0; type->mapping.key->kind == TYPE_STRING && i < count; i++) {
        if (!fits_json(unpack_text(&in))) {
            return false;
        }
        unpack_value(&in, type->mapping.value);
    }
    return true;
}

static cJSON *convert_mapping(Converter *converter, const Type *type, Packed *in) {
    size_t count = unpack_word(in).limb[0];
    bool is_object = keys_fit_json(type, count, *in);
    cJSON *mapping = json_made(is_object ? cJSON_CreateObject() : cJSON_CreateArray());
    for (size_t i = 0; i < count; i++) {
        Packed key = unpack_value(in, type->mapping.key);
        cJSON *value = convert_value(converter, type->mapping.value, in);
        if (is_object) {
            text_clear(&converter->text);
            key_to_text(converter->book, type->mapping.key, &key, &converter->text);
            json_add(mapping, text_string(&converter->text), value);
        } else {
            cJSON *pair = json_add(mapping, NULL, cJSON_CreateArray());
            json_add(pair, NULL, convert_scalar(converter, type->mapping.key, &key));
            json_add(pair, NULL, value);
        }
    }
    return mapping;
}

static cJSON *convert_value(Converter *converter, const Type *type, Packed *in) {
    if (type_is_value(type) || type_is_text(type)) {
        return convert_scalar(converter, type, in);
    }
    if (type->kind == TYPE_MAPPING) {
        return convert_mapping(converter, type, in);
    }
    if (type->kind == TYPE_STRUCT) {
        cJSON *object = json_made(cJSON_CreateObject());
        for (size_t i = 0; i < type->fields.count; i++) {
            const Field *field = &type->fields.items[i];
            json_add(object, field->name, convert_value(converter, field->type, in));
        }
        return object;
    }
    size_t length = type->kind == TYPE_FIXED_ARRAY ? type->array.length : unpack_word(in).limb[0];
    cJSON *array = json_made(cJSON_CreateArray());
    for (size_t i = 0; i < length; i++) {
        json_add(array, NULL, convert_value(converter, type->array.element, in));
    }
    return array;
}

cJSON *value_to_json(const AddressBook *book, const Type *type, Packed *in) {
    Converter converter = {.book = book};
    cJSON *value = convert_value(&converter, type, in);
    text_free(&converter.text);
    return value;
}

/* Ends early past the limit, since a few cells can stand for billions of defaults. */
static void count_values(Stored from, unsigned depth, size_t *count) {
    ++*count;
    if (type_is_value(from.type) || type_is_text(from.type) || depth > MAX_NESTING) {
        return;
    }
    if (from.type->kind != TYPE_MAPPING) {
        size_t parts = stored_part_count(from);
        for (size_t i = 0; i < parts && *count <= MAX_STATE_VALUES; i++) {
            count_values(stored_part_if_named(from, i), depth + 1, count);
        }
        return;
    }
    const Pool *pool = from.store->pool;
    for (Cell cell = cell_first_child(pool, from.cell);
         cell != NO_CELL && *count <= MAX_STATE_VALUES; cell = cell_next_sibling(pool, cell)) {
        if (storage_holds_something(from.store, cell)) {
            count_values((Stored){from.store, cell, from.type->mapping.value}, depth + 1, count);
        }
    }
}

static void enter_scope(Converter *converter, const Contract *contract, Scope scope) {
    converter->variables.count = 0;
    for (size_t i = 0; i < contract->variables.count; i++) {
        if (scope_equal(contract->variables.items[i]->scope, scope)) {
            vec_push(&converter->variables, contract->variables.items[i]);
        }
    }
}

static cJSON *convert_owner(Converter *converter, const StateView *view, Word owner) {
    cJSON *object = json_made(cJSON_CreateObject());
    for (size_t i = 0; i < converter->variables.count; i++) {
        const Variable *variable = converter->variables.items[i];
        Stored stored = {view_store(view, variable, owner),
                         storage_variable(view->pool, variable, &owner), variable->type};
        count_values(stored, 0, &converter->values);
        if (converter->values > MAX_STATE_VALUES) {
            converter->omitted += converter->variables.count - i;
            break;
        }
        converter->packed.count = 0;
        bool whole = storage_pack(stored, &converter->packed);
        Packed packed = packer_view(&converter->packed);
        json_add(object, variable->name,
                 whole ? convert_value(converter, variable->type, &packed) : cJSON_CreateNull());
    }
    return object;
}

static void add_owner(Converter *converter, const StateView *view, Scope scope, Word owner,
                      cJSON *owners) {
    if (converter->values > MAX_STATE_VALUES) {
        converter->omitted += converter->variables.count;
        return;
    }
    cJSON *variables = convert_owner(converter, view, owner);
    const Type *type = scope_is_keyed(scope) ? scope_key_type(scope) : type_uint(256);
    text_clear(&converter->text);
    print_word(converter->book, type, owner, &converter->text);
    json_add(owners, text_string(&converter->text), variables);
}

static void add_keyed_scope(Converter *converter, const StateView *view, Scope scope,
                            cJSON *state) {
    text_clear(&converter->text);
    scope_print(scope, &converter->text);
    cJSON *object = json_add(state, text_string(&converter->text), cJSON_CreateObject());
    enter_scope(converter, view->contract, scope);
    bool has_names = scope.kind == SCOPE_ADDRESS;
    for (size_t i = 0; has_names && i < converter->book->count; i++) {
        add_owner(converter, view, scope, converter->book->items[i].address, object);
    }
    Words owners = {0};
    state_owners(view, scope, &owners);
    for (size_t i = 0; i < owners.count; i++) {
        if (!has_names || !address_with_number(converter->book, owners.items[i])) {
            add_owner(converter, view, scope, owners.items[i], object);
        }
    }
    vec_free(&owners);
}

cJSON *state_to_json(const StateView *view, const AddressBook *book) {
    Arena arena = {0};
    AddressBook indexed = address_book(&arena, book->items, book->count);
    Converter converter = {.book = &indexed};
    cJSON *state = json_made(cJSON_CreateObject());
    enter_scope(&converter, view->contract, (Scope){SCOPE_GLOBAL, 0});
    json_add(state, "global", convert_owner(&converter, view, word_of(0)));
    enter_scope(&converter, view->contract, (Scope){SCOPE_ENGINE, 0});
    cJSON *engines = json_add(state, "engine", cJSON_CreateObject());
    for (Component engine = 1; engine <= view->engines; engine++) {
        add_owner(&converter, view, (Scope){SCOPE_ENGINE, 0}, word_of(engine), engines);
    }
    add_keyed_scope(&converter, view, (Scope){SCOPE_ADDRESS, 0}, state);
    for (unsigned bits = 8; bits <= 256; bits += 8) {
        if (contract_has_scope(view->contract, (Scope){SCOPE_KEY, bits})) {
            add_keyed_scope(&converter, view, (Scope){SCOPE_KEY, bits}, state);
        }
    }
    if (converter.omitted) {
        json_add(state, "omitted", cJSON_CreateNumber((double)converter.omitted));
    }
    text_free(&converter.text);
    vec_free(&converter.variables);
    vec_free(&converter.packed);
    arena_free(&arena);
    return state;
}
