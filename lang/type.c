#include "lang/type.h"

#define WIDTH(of, bytes)                                                                           \
    { .kind = (of), .bits = 8 * (bytes) }
#define FOUR_WIDTHS(of, after)                                                                     \
    WIDTH(of, (after) + 1), WIDTH(of, (after) + 2), WIDTH(of, (after) + 3), WIDTH(of, (after) + 4)
#define EVERY_WIDTH(of)                                                                            \
    FOUR_WIDTHS(of, 0), FOUR_WIDTHS(of, 4), FOUR_WIDTHS(of, 8), FOUR_WIDTHS(of, 12),               \
        FOUR_WIDTHS(of, 16), FOUR_WIDTHS(of, 20), FOUR_WIDTHS(of, 24), FOUR_WIDTHS(of, 28)

static const Type INTS[] = {EVERY_WIDTH(TYPE_INT)};
static const Type UINTS[] = {EVERY_WIDTH(TYPE_UINT)};
static const Type FIXED_BYTES[] = {EVERY_WIDTH(TYPE_FIXED_BYTES)};

const Type *type_bool(void) {
    static const Type type = {.kind = TYPE_BOOL, .bits = 1};
    return &type;
}

const Type *type_address(void) {
    static const Type type = {.kind = TYPE_ADDRESS, .bits = 160};
    return &type;
}

const Type *type_payable_address(void) {
    static const Type type = {.kind = TYPE_ADDRESS, .bits = 160, .payable = true};
    return &type;
}

const Type *type_int(unsigned bits) {
    return &INTS[bits / 8 - 1];
}

const Type *type_uint(unsigned bits) {
    return &UINTS[bits / 8 - 1];
}

const Type *type_fixed_bytes(unsigned bytes) {
    return &FIXED_BYTES[bytes - 1];
}

const Type *type_string(void) {
    static const Type type = {.kind = TYPE_STRING, .array = {.element = &FIXED_BYTES[0]}};
    return &type;
}

const Type *type_bytes(void) {
    static const Type type = {.kind = TYPE_BYTES, .array = {.element = &FIXED_BYTES[0]}};
    return &type;
}

const Type *type_void(void) {
    static const Type type = {.kind = TYPE_TUPLE};
    return &type;
}

static bool components_equal(const Type *a, const Type *b) {
    if (a->components.count != b->components.count) {
        return false;
    }
    for (size_t i = 0; i < a->components.count; i++) {
        if (!type_equal(a->components.items[i].type, b->components.items[i].type)) {
            return false;
        }
    }
    return true;
}

bool type_equal(const Type *a, const Type *b) {
    if (a == b) {
        return true;
    }
    if (a->kind != b->kind) {
        return false;
    }
    switch (a->kind) {
    case TYPE_ADDRESS:
        return a->payable == b->payable;
    case TYPE_BOOL:
    case TYPE_STRING:
    case TYPE_BYTES:
        return true;
    case TYPE_INT:
    case TYPE_UINT:
    case TYPE_FIXED_BYTES:
        return a->bits == b->bits;
    case TYPE_FIXED_ARRAY:
        return a->array.length == b->array.length && type_equal(a->array.element, b->array.element);
    case TYPE_DYNAMIC_ARRAY:
        return type_equal(a->array.element, b->array.element);
    case TYPE_MAPPING:
        return type_equal(a->mapping.key, b->mapping.key) &&
               type_equal(a->mapping.value, b->mapping.value);
    case TYPE_TUPLE:
        return components_equal(a, b);
    case TYPE_ENUM:
    case TYPE_STRUCT:
        break;
    }
    return false;
}

static void print_components(const Type *type, Text *out) {
    text_add(out, "(");
    for (size_t i = 0; i < type->components.count; i++) {
        text_add(out, i ? ", " : "");
        type_print(type->components.items[i].type, out);
    }
    text_add(out, ")");
}

void type_print(const Type *type, Text *out) {
    switch (type->kind) {
    case TYPE_BOOL:
        text_add(out, "bool");
        break;
    case TYPE_INT:
        text_format(out, "int%u", type->bits);
        break;
    case TYPE_UINT:
        text_format(out, "uint%u", type->bits);
        break;
    case TYPE_ADDRESS:
        text_add(out, type->payable ? "address payable" : "address");
        break;
    case TYPE_FIXED_BYTES:
        text_format(out, "bytes%u", type->bits / 8);
        break;
    case TYPE_ENUM:
    case TYPE_STRUCT:
        text_add(out, type->name);
        break;
    case TYPE_STRING:
        text_add(out, "string");
        break;
    case TYPE_BYTES:
        text_add(out, "bytes");
        break;
    case TYPE_FIXED_ARRAY:
        type_print(type->array.element, out);
        text_format(out, "[%zu]", type->array.length);
        break;
    case TYPE_DYNAMIC_ARRAY:
        type_print(type->array.element, out);
        text_add(out, "[]");
        break;
    case TYPE_MAPPING:
        text_add(out, "mapping(");
        type_print(type->mapping.key, out);
        text_add(out, " => ");
        type_print(type->mapping.value, out);
        text_add(out, ")");
        break;
    case TYPE_TUPLE:
        print_components(type, out);
        break;
    }
}

const Type *scope_key_type(Scope scope) {
    return scope.kind == SCOPE_KEY ? type_uint(scope.key_bits) : type_address();
}

void scope_print(Scope scope, Text *out) {
    if (scope_is_keyed(scope)) {
        type_print(scope_key_type(scope), out);
    } else {
        text_add(out, scope.kind == SCOPE_ENGINE ? "engine" : "global");
    }
}
