#include "checker/export/comparison.h"

#include <string.h>

#include "checker/run/play.h"
#include "checker/state/items.h"
#include "checker/state/print.h"
#include "lang/store/storage.h"
#include "lang/syntax/lexer.h"

typedef struct {
    const StateView *view;
    Text code;
    Text place; /* the expression for the value being compared */
    size_t values, owners;
} Comparison;

static void add_hex_string(Packed bytes, Text *out) {
    text_add(out, "hex\"");
    for (size_t i = 0; i < bytes.size; i++) {
        text_format(out, "%02x", bytes.bytes[i]);
    }
    text_add(out, "\"");
}

/* Of a value type, a string or bytes. */
static void add_literal(const Type *type, Packed *in, Text *out) {
    Word word = unpack_word(in);
    if (type_is_text(type)) {
        text_add(out, type->kind == TYPE_STRING ? "string(bytes(" : "(bytes(");
        add_hex_string(unpack_bytes(in, word.limb[0]), out);
        text_add(out, "))");
    } else if (type->kind == TYPE_FIXED_BYTES) {
        text_format(out, "bytes%u(uint%u(", type->bits / 8, type->bits);
        word_print(type_uint(256), word_shift_right(word, 256 - type->bits), out);
        text_add(out, "))");
    } else if (type->kind == TYPE_ADDRESS || type->kind == TYPE_ENUM) {
        text_format(out, "%s(", type->kind == TYPE_ENUM ? type->name : "address");
        word_print(type_uint(256), word, out);
        text_add(out, ")");
    } else {
        word_print(type, word, out);
    }
}

static void compare_scalar(Comparison *comparison, const Type *type, Packed *in) {
    Text *code = &comparison->code;
    const char *open = type_is_text(type) ? "keccak256(bytes(" : "";
    const char *close = type_is_text(type) ? "))" : "";
    text_format(code, "                if (%s%s%s != %s", open, text_string(&comparison->place),
                close, open);
    add_literal(type, in, code);
    text_format(code, "%s) { return; }\n", close);
    comparison->values++;
}

static void shorten(Text *text, size_t length) {
    text->items[text->count = length] = '\0';
}

/* Of a mapping it compares the entries that we have. */
static void compare_value(Comparison *comparison, const Type *type, Packed *in) {
    if (type_is_value(type) || type_is_text(type)) {
        compare_scalar(comparison, type, in);
        return;
    }
    Text *place = &comparison->place;
    size_t whole = place->count;
    bool is_counted = type->kind == TYPE_DYNAMIC_ARRAY || type->kind == TYPE_MAPPING;
    Packed length = *in;
    size_t count = is_counted ? unpack_word(in).limb[0] : type_part_count(type);
    if (type->kind == TYPE_DYNAMIC_ARRAY) {
        text_add(place, ".length");
        compare_scalar(comparison, type_uint(256), &length);
    }
    for (size_t i = 0; i < count && comparison->values <= MOST_COMPARED; i++) {
        shorten(place, whole);
        if (type->kind == TYPE_MAPPING) {
            text_add(place, "[");
            add_literal(type->mapping.key, in, place);
            text_add(place, "]");
        } else if (type->kind == TYPE_STRUCT) {
            text_format(place, ".%s", type->fields.items[i].name);
        } else {
            text_format(place, "[%zu]", i);
        }
        compare_value(comparison,
                      type->kind == TYPE_MAPPING ? type->mapping.value : type_of_part(type, i), in);
    }
    shorten(place, whole);
}

/* An engine's variables are read at its lowest address. */
static void begin_owner(Comparison *comparison, Scope scope, Word owner) {
    Text *code = &comparison->code;
    text_add(code, "        {\n");
    if (scope.kind == SCOPE_GLOBAL) {
        text_add(code, "            relay@global () {\n");
        return;
    }
    const Type *key = scope.kind == SCOPE_KEY ? scope_key_type(scope) : type_address();
    text_add(code, "            ");
    type_print(key, code);
    text_add(code, " xtlcheck_owner = ");
    type_print(key, code);
    text_add(code, "(");
    word_print(type_uint(256), scope.kind == SCOPE_ENGINE ? word_of(owner.limb[0] - 1) : owner,
               code);
    text_add(code, ");\n            relay@xtlcheck_owner () {\n");
}

static void compare_owner(Comparison *comparison, Scope scope, Word owner) {
    const StateView *view = comparison->view;
    Packer packed = {0};
    bool has_begun = false;
    for (size_t i = 0; i < view->contract->variables.count && comparison->values <= MOST_COMPARED;
         i++) {
        const Variable *variable = view->contract->variables.items[i];
        if (!scope_equal(variable->scope, scope)) {
            continue;
        }
        if (!has_begun) {
            begin_owner(comparison, scope, owner);
            has_begun = true;
        }
        packed.count = 0;
        storage_pack((Stored){view_store(view, variable, owner),
                              storage_variable(view->pool, variable, &owner), variable->type},
                     &packed);
        text_clear(&comparison->place);
        text_add(&comparison->place, variable->name);
        compare_value(comparison, variable->type, &(Packed){packed.items, packed.count});
    }
    if (has_begun) {
        text_add(&comparison->code, "                relay@global () { xtlcheck_equal++; }\n"
                                    "            }\n        }\n");
        comparison->owners++;
        comparison->values++;
    }
    vec_free(&packed);
}

static int by_number(const void *a, const void *b) {
    return word_compare(*(const Word *)a, *(const Word *)b, false);
}

/* Those that hold something, and the addresses that the case names. */
static void compare_keyed(Comparison *comparison, Scope scope, const AddressBook *named) {
    Words owners = {0};
    state_owners(comparison->view, scope, &owners);
    for (size_t i = 0; scope.kind == SCOPE_ADDRESS && i < named->count; i++) {
        vec_push(&owners, named->items[i].address);
    }
    if (owners.count) {
        qsort(owners.items, owners.count, sizeof(Word), by_number);
    }
    for (size_t i = 0; i < owners.count; i++) {
        if (i == 0 || !word_equal(owners.items[i - 1], owners.items[i])) {
            compare_owner(comparison, scope, owners.items[i]);
        }
    }
    vec_free(&owners);
}

static void compare_state(Comparison *comparison, const AddressBook *named) {
    compare_owner(comparison, (Scope){SCOPE_GLOBAL, 0}, word_of(0));
    for (unsigned engine = 1; engine <= comparison->view->engines; engine++) {
        compare_owner(comparison, (Scope){SCOPE_ENGINE, 0}, word_of(engine));
    }
    compare_keyed(comparison, (Scope){SCOPE_ADDRESS, 0}, named);
    for (unsigned bits = 8; bits <= 256; bits += 8) {
        compare_keyed(comparison, (Scope){SCOPE_KEY, bits}, named);
    }
}

/* The toolchain takes no declaration after the contract, so its `}` is the last. */
static Position contract_end(Arena *arena, const Source *source) {
    Diagnostic none;
    Tokens tokens = tokenize(arena, source, 0, (Position)source->length, &none);
    const Token *token = &tokens.list.items[tokens.list.count - 1];
    while (token->kind != TOKEN_CLOSE_BRACE) {
        token--;
    }
    Position end = token->at;
    tokens_free(&tokens);
    return end;
}

const char *contract_with_comparison(Arena *arena, const Case *subject) {
    Tally tally = {0};
    Chain *chain = chain_create(subject, &(ChainOptions){.tally = &tally});
    play_case(chain, &subject->schedule, NULL);
    Comparison comparison = {.view = &chain->lockstep->view};
    compare_state(&comparison, &subject->addresses);
    chain_destroy(chain);

    const char *source = subject->contract->source->text;
    Position end = contract_end(arena, subject->contract->source);
    const char *whole = arena_format(
        arena,
        "%.*s\n    // Added by xtlcheck, to compare the state with the one that it reaches.\n"
        "    uint256 @global xtlcheck_equal;\n\n"
        "    function " COMPARE_FUNCTION "() @global public {\n%s    }\n\n"
        "    function " SIGNAL_FUNCTION "() @global public {\n"
        "        require(xtlcheck_equal != %zu);\n    }\n%s",
        (int)end, source, text_string(&comparison.code), comparison.owners, source + end);
    text_free(&comparison.code);
    text_free(&comparison.place);
    return comparison.values <= MOST_COMPARED ? whole : NULL;
}
