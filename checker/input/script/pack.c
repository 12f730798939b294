/* Draws a term as a packed value of a type. */
#include <string.h>

#include "checker/input/functions.h"
#include "checker/input/literals.h"
#include "checker/input/script/script.h"
#include "lang/base/limits.h"

static Site site_of(const Drawer *drawer, const Term *term) {
    return (Site){drawer->lexer->source, term->at, drawer->lexer->error};
}

static const char *describe(const Term *term) {
    if (term_is_number(term)) {
        return term->is_bool ? "true or false" : "a number";
    }
    if (term->kind == TERM_STRING) {
        return "a string";
    }
    return term->kind == TERM_LIST ? "a list" : "an object";
}

static bool mismatch(const Drawer *drawer, const Term *term, const Type *type) {
    return lexer_fail(drawer->lexer, term->at, "expected a value of type %s, not %s",
                      type_label(drawer->lexer->arena, type), describe(term));
}

/* As in the toolchain, a short constant fills the first bytes. */
static bool fixed_bytes_of(const Drawer *drawer, const Term *term, const Type *type, Word *out) {
    size_t length = strlen(term->text);
    bool is_short = length > 2 && length % 2 == 0 && length - 2 < type->bits / 4;
    const Type *written = is_short ? type_fixed_bytes((unsigned)length / 2 - 1) : type;
    return literal_fixed_bytes(site_of(drawer, term), written, term->text, out);
}

bool term_word(Drawer *drawer, const Term *term, const Type *type, Word *out) {
    *out = word_of(0);
    if (term->kind > TERM_STRING || term->is_bool != (type->kind == TYPE_BOOL)) {
        return mismatch(drawer, term, type);
    }
    if (type->kind == TYPE_ENUM && term->kind == TERM_STRING) {
        return drawer_spend(drawer, term) &&
               literal_member(site_of(drawer, term), type, term->text, out);
    }
    if (type->kind == TYPE_FIXED_BYTES && (term->text || term->kind == TERM_NUMBER)) {
        return term->text ? drawer_spend(drawer, term) && fixed_bytes_of(drawer, term, type, out)
                          : mismatch(drawer, term, type);
    }
    mpz_t number;
    mpz_init(number);
    bool valid = term_evaluate(drawer, term, number) &&
                 literal_integer(site_of(drawer, term), type, number, out);
    mpz_clear(number);
    return valid;
}

static void pack_text(Drawer *drawer, const char *text) {
    size_t length = strlen(text);
    pack_word(&drawer->packed, word_of(length));
    pack_bytes(&drawer->packed, text, length);
}

static bool pack_digits(Drawer *drawer, const Term *term) {
    char digits[MAX_CONSTANT_BITS / 3 + 2];
    mpz_t number;
    mpz_init(number);
    bool valid = term_evaluate(drawer, term, number);
    if (valid) {
        pack_text(drawer, mpz_get_str(digits, 10, number));
    }
    mpz_clear(number);
    return valid;
}

static bool pack_string_or_bytes(Drawer *drawer, const Term *term, const Type *type) {
    if (!term->text) {
        return type->kind == TYPE_STRING && term_is_number(term) && !term->is_bool
                   ? pack_digits(drawer, term)
                   : mismatch(drawer, term, type);
    }
    drawer->drawn += strlen(term->text) / sizeof(Word);
    if (!drawer_spend(drawer, term)) {
        return false;
    }
    if (type->kind == TYPE_BYTES) {
        return literal_bytes(site_of(drawer, term), term->text, &drawer->packed);
    }
    pack_text(drawer, term->text);
    return true;
}

static bool is_aggregate(const Type *type) {
    return !type_is_value(type) && !type_is_text(type);
}

/* In `{a, b}[5]` for an array of structs, the parts are one element's fields. For an array of
 * numbers they are elements themselves, and so they are in `{{a, b}, {c, d}}`. */
static bool parts_make_one_element(const Term *list, const Type *element) {
    if (!is_aggregate(element) || list->list.parts.count == 0) {
        return false;
    }
    for (size_t i = 0; i < list->list.parts.count; i++) {
        const Term *part = list->list.parts.items[i];
        if (part->kind < TERM_LIST && !part->is_repeated) {
            return true;
        }
    }
    return false;
}

static bool pack_length(Drawer *drawer, const Term *term, const Type *type, uint64_t length) {
    if (type->kind == TYPE_DYNAMIC_ARRAY) {
        pack_word(&drawer->packed, word_of(length));
    } else if (length != type->array.length) {
        return lexer_fail(drawer->lexer, term->at, "%s has %zu elements, but this list has %zu",
                          type_label(drawer->lexer->arena, type), type->array.length,
                          (size_t)length);
    }
    return true;
}

static bool pack_part(Drawer *drawer, const Term *term, const Type *type, unsigned depth);

static bool pack_array(Drawer *drawer, const Term *term, const Type *type, unsigned depth) {
    if (term->kind != TERM_LIST && !term->is_repeated) {
        return mismatch(drawer, term, type);
    }
    Term once = *term;
    once.is_repeated = false;
    const Term *single = &once;
    Terms parts = {&single, 1};
    if (term->kind == TERM_LIST && !parts_make_one_element(term, type->array.element)) {
        parts = term->list.parts;
    }
    uint64_t length = parts.count * (term->is_repeated ? term->repeat : 1);
    if (!pack_length(drawer, term, type, length)) {
        return false;
    }
    for (uint64_t i = 0; i < length; i++) {
        if (!pack_part(drawer, parts.items[i % parts.count], type->array.element, depth + 1)) {
            return false;
        }
    }
    return true;
}

static bool has_fields_of(const Drawer *drawer, const Term *term, const Type *type) {
    if (term->kind < TERM_LIST || term->is_repeated) {
        return mismatch(drawer, term, type);
    }
    for (size_t i = 0; i < term->list.keys.count; i++) {
        const Term *key = term->list.keys.items[i];
        size_t field = 0;
        if (!literal_field(site_of(drawer, key), type, key->text, &field)) {
            return false;
        }
    }
    return term->list.parts.count == type->fields.count || term->kind == TERM_OBJECT ||
           lexer_fail(drawer->lexer, term->at, "struct %s has %zu fields, but this list has %zu",
                      type->name, type->fields.count, term->list.parts.count);
}

static bool pack_struct(Drawer *drawer, const Term *term, const Type *type, unsigned depth) {
    if (!has_fields_of(drawer, term, type)) {
        return false;
    }
    for (size_t i = 0; i < type->fields.count; i++) {
        const Field *field = &type->fields.items[i];
        const Term *part =
            term->kind == TERM_LIST ? term->list.parts.items[i] : term_member(term, field->name);
        if (!part) {
            return lexer_fail(drawer->lexer, term->at, "the field '%s' of struct %s is missing",
                              field->name, type->name);
        }
        if (!pack_part(drawer, part, field->type, depth + 1)) {
            return false;
        }
    }
    return true;
}

static bool pack_part(Drawer *drawer, const Term *term, const Type *type, unsigned depth) {
    if (term->is_name && type->kind != TYPE_ENUM) {
        return script_lookup(drawer->script, term->at, term->text) &&
               lexer_fail(drawer->lexer, term->at, "'%.80s' is not a value", term->text);
    }
    if (type_is_value(type)) {
        Word word;
        bool valid = term_word(drawer, term, type, &word);
        pack_word(&drawer->packed, word);
        return valid;
    }
    if (type_is_text(type)) {
        return pack_string_or_bytes(drawer, term, type);
    }
    if (type->kind == TYPE_MAPPING) {
        return lexer_fail(drawer->lexer, term->at,
                          "a mapping as a value is not supported in a script; a scenario's "
                          "'state' can set one");
    }
    if (depth >= MAX_NESTING / 2) { /* so that the value can be saved inside a scenario */
        return lexer_fail(drawer->lexer, term->at, "nesting is deeper than the limit of %d",
                          MAX_NESTING / 2);
    }
    return drawer_spend(drawer, term) &&
           (type->kind == TYPE_STRUCT ? pack_struct(drawer, term, type, depth)
                                      : pack_array(drawer, term, type, depth));
}

bool term_pack(Drawer *drawer, const Term *term, const Type *type) {
    return pack_part(drawer, term, type, 0);
}
