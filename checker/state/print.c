/* Values, cells and transactions in words. */
#include "checker/state/print.h"

#include "checker/input/addresses.h"
#include "checker/state/path.h"
#include "lang/base/utf8.h"

/* Controls, and the marks that reorder or break a line. */
static bool is_unsafe(uint32_t code) {
    return code < 0x20 || (code >= 0x7f && code < 0xa0) || code == 0x200e || code == 0x200f ||
           (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
}

static void print_string(Packed text, Text *out) {
    text_add(out, "\"");
    for (size_t i = 0; i < text.size;) {
        const char *next = (const char *)text.bytes + i;
        uint32_t code = 0;
        size_t size = utf8_decode(next, text.size - i, &code);
        if (*next == '"' || *next == '\\') {
            text_format(out, "\\%c", *next);
        } else if (*next == '\n' || *next == '\t') {
            text_add(out, *next == '\n' ? "\\n" : "\\t");
        } else if (size == 0 || is_unsafe(code)) {
            text_format(out, "\\x%02x", text.bytes[i]);
            size = 1;
        } else {
            text_append(out, next, size);
        }
        i += size;
    }
    text_add(out, "\"");
}

void print_hex(Packed bytes, Text *out) {
    static const char digits[] = "0123456789abcdef";
    text_add(out, "0x");
    for (size_t i = 0; i < bytes.size; i++) {
        char pair[] = {digits[bytes.bytes[i] >> 4], digits[bytes.bytes[i] & 15]};
        text_append(out, pair, sizeof pair);
    }
}

void print_text(const Type *type, Packed text, Text *out) {
    if (type->kind == TYPE_STRING) {
        print_string(text, out);
    } else {
        print_hex(text, out);
    }
}

void print_word(const AddressBook *book, const Type *type, Word word, Text *out) {
    const NamedAddress *named = type->kind == TYPE_ADDRESS ? address_with_number(book, word) : NULL;
    if (named) {
        text_add(out, named->name);
    } else {
        word_print(type, word, out);
    }
}

static void print_elements(const AddressBook *book, const Type *type, Packed *in, Text *out) {
    size_t length = type->kind == TYPE_FIXED_ARRAY ? type->array.length : unpack_word(in).limb[0];
    text_add(out, "[");
    for (size_t i = 0; i < length; i++) {
        text_add(out, i ? ", " : "");
        print_value(book, type->array.element, in, out);
    }
    text_add(out, "]");
}

static void print_fields(const AddressBook *book, const Type *type, Packed *in, Text *out) {
    text_add(out, "{");
    for (size_t i = 0; i < type->fields.count; i++) {
        text_format(out, "%s%s: ", i ? ", " : "", type->fields.items[i].name);
        print_value(book, type->fields.items[i].type, in, out);
    }
    text_add(out, "}");
}

static void print_entries(const AddressBook *book, const Type *type, Packed *in, Text *out) {
    size_t count = unpack_word(in).limb[0];
    text_add(out, "{");
    for (size_t i = 0; i < count; i++) {
        text_add(out, i ? ", " : "");
        print_value(book, type->mapping.key, in, out);
        text_add(out, ": ");
        print_value(book, type->mapping.value, in, out);
    }
    text_add(out, "}");
}

void print_value(const AddressBook *book, const Type *type, Packed *in, Text *out) {
    if (type_is_value(type)) {
        print_word(book, type, unpack_word(in), out);
    } else if (type_is_text(type)) {
        print_text(type, unpack_text(in), out);
    } else if (type_is_sequence(type)) {
        print_elements(book, type, in, out);
    } else if (type->kind == TYPE_STRUCT) {
        print_fields(book, type, in, out);
    } else {
        print_entries(book, type, in, out);
    }
}

void print_values(const AddressBook *book, Locals locals, Packed values, Text *out) {
    for (size_t i = 0; i < locals.count; i++) {
        text_add(out, i ? ", " : "");
        print_value(book, locals.items[i]->shape.type, &values, out);
    }
}

static void print_owner(const AddressBook *book, Scope scope, Word owner, Text *out) {
    if (scope.kind == SCOPE_KEY) {
        scope_print(scope, out);
        text_add(out, "(");
    }
    print_word(book, scope_key_type(scope), owner, out);
    text_add(out, scope.kind == SCOPE_KEY ? ")." : ".");
}

static void print_step(const AddressBook *book, const Pool *pool, const Type *container, Word step,
                       Text *out) {
    if (container->kind == TYPE_STRUCT) {
        text_format(out, ".%s", container->fields.items[step.limb[0]].name);
        return;
    }
    const Type *type = path_step_type(container);
    text_add(out, "[");
    if (type_is_text(type)) {
        print_text(type, pool_step_text(pool, step), out);
    } else {
        print_word(book, type, step, out);
    }
    text_add(out, "]");
}

/* Not recursive: a contract can nest a recursive struct as deep as it likes. */
const Type *print_place(const AddressBook *book, const Pool *pool, Cell cell, Text *out) {
    const Variable *variable = cell_variable(pool, cell);
    VEC(Cell) below = {0};
    for (; cell_parent(pool, cell) != NO_CELL; cell = cell_parent(pool, cell)) {
        vec_push(&below, cell);
    }
    if (scope_is_keyed(variable->scope) && below.count) {
        print_owner(book, variable->scope, cell_step(pool, below.items[--below.count]), out);
    }
    text_add(out, variable->name);
    const Type *type = variable->type;
    while (below.count) {
        Word step = cell_step(pool, below.items[--below.count]);
        print_step(book, pool, type, step, out);
        type = path_part_type(type, step);
    }
    vec_free(&below);
    return type;
}

const Type *print_cell(const AddressBook *book, const Pool *pool, Cell cell, Text *out) {
    const Type *type = print_place(book, pool, cell, out);
    if (type_is_text(type) || type->kind == TYPE_DYNAMIC_ARRAY) {
        text_add(out, ".length");
    }
    return type_is_value(type) ? type : type_uint(256);
}

void print_call(const AddressBook *book, const Tx *tx, Text *out) {
    text_format(out, "%s(", tx->function->name);
    print_values(book, tx->function->parameters, tx_arguments(tx), out);
    text_add(out, ")");
}

void print_event(const AddressBook *book, Emitted emitted, Text *out) {
    text_format(out, "%s(", emitted.event->name);
    print_values(book, emitted.event->parameters, emitted.arguments, out);
    text_add(out, ")");
}

void print_tx(const AddressBook *book, const Tx *tx, Text *out) {
    Scope scope = tx_is_global(tx) ? (Scope){SCOPE_GLOBAL, 0} : tx->function->scope;
    text_add(out, "(");
    scope_print(scope, out);
    text_add(out, ", ");
    if (scope_is_keyed(scope)) {
        print_word(book, scope_key_type(scope), tx_who(tx), out);
        text_add(out, ", ");
    }
    print_call(book, tx, out);
    text_add(out, ")");
}

void print_component(Component component, Text *out) {
    if (component == GLOBAL) {
        text_add(out, "global");
    } else {
        text_format(out, "engine %u", component);
    }
}
