/* Parses the values and senders of an .xtlts script. */
#include <inttypes.h>
#include <string.h>

#include "checker/input/script/xtlts.h"
#include "lang/base/limits.h"
#include "lang/syntax/lexer.h"

/* type: 'uint16' | 'uint32' | 'uint256' | 'address' | 'bool' | 'bytes32', or another width */
static const Type *type_named(Lexer *lexer, const char *name) {
    if (strcmp(name, "address") == 0 || strcmp(name, "bool") == 0) {
        return *name == 'a' ? type_address() : type_bool();
    }
    bool is_bytes = strncmp(name, "bytes", 5) == 0;
    if (!is_bytes && strncmp(name, "uint", 4) != 0) {
        return NULL;
    }
    unsigned long size = strtoul(name + (is_bytes ? 5 : 4), NULL, 10);
    unsigned long bits = is_bytes ? size * 8 : size;
    if (size > 256 || bits == 0 || bits > 256 || bits % 8 ||
        strcmp(name, arena_format(lexer->arena, "%s%lu", is_bytes ? "bytes" : "uint", size)) != 0) {
        return NULL;
    }
    return is_bytes ? type_fixed_bytes((unsigned)size) : type_uint((unsigned)size);
}

bool xtlts_count(Script *script, uint64_t most, const char *what, uint64_t *out) {
    return term_count(&script->drawer, xtlts_value(script), most, what, out) &&
           script_refuse_arithmetic(script, most, what);
}

/* ('[' number ']')? */
static bool parse_repeat(Script *script, Term *term) {
    term->is_repeated = accept_text(&script->lexer, "[");
    return !term->is_repeated ||
           (xtlts_count(script, MAX_CALLS, "a list's length", &term->repeat) &&
            expect_text(&script->lexer, "]"));
}

/* (value (',' value)*)? close */
static Term *parse_list(Script *script, const char *open, const char *close) {
    Lexer *lexer = &script->lexer;
    Term *list = term_of_kind(lexer, TERM_LIST, lexer->next.at);
    VEC(const Term *) parts = {0};
    bool valid = expect_text(lexer, open);
    while (valid && !accept_text(lexer, close)) {
        valid = parts.count == 0 || accept_text(lexer, ",") ||
                lexer_unexpected(lexer, arena_format(lexer->arena, "',' or '%s'", close));
        const Term *part = valid ? xtlts_value(script) : NULL;
        vec_push(&parts, part);
        valid = part != NULL;
    }
    list->list.parts =
        (Terms){arena_copy(lexer->arena, parts.items, parts.count, sizeof(Term *)), parts.count};
    vec_free(&parts);
    return valid ? list : NULL;
}

const Term *xtlts_arguments(Script *script) {
    return parse_list(script, "(", ")");
}

/* ('(' low ',' high ')')? */
static bool parse_bounds(Script *script, const Type *type, Term *range) {
    if (!at_text(&script->lexer, "(")) {
        return true;
    }
    const Term *bounds = xtlts_arguments(script);
    if (!bounds) {
        return false;
    }
    Terms parts = bounds->list.parts;
    if (parts.count == 0) {
        return true;
    }
    if (parts.count != 2) {
        return lexer_fail(&script->lexer, bounds->at,
                          "random takes two bounds, such as random(1, 100)");
    }
    range->pair.left = parts.items[0];
    range->pair.right = parts.items[1];
    Word bound;
    return term_word(&script->drawer, parts.items[0], type, &bound) &&
           term_word(&script->drawer, parts.items[1], type, &bound);
}

/* type '.' 'random' repeat? bounds? */
static const Term *parse_random(Script *script, Position at, const Type *type) {
    Lexer *lexer = &script->lexer;
    const Type *numbers = type->kind == TYPE_FIXED_BYTES ? type_uint(type->bits) : type;
    Term *range = term_of_pair(lexer, TERM_RANGE, at, term_of_word(lexer, at, word_of(0)),
                               term_of_word(lexer, at, word_max(numbers)));
    range->is_bool = type->kind == TYPE_BOOL;
    bool valid = expect_text(lexer, ".") && take_keyword(lexer, "random") &&
                 parse_repeat(script, range) && parse_bounds(script, numbers, range);
    return valid ? range : NULL;
}

static bool has_numbers(Script *script, Position at, const Binding *binding) {
    return binding->numbers.count ||
           lexer_fail(&script->lexer, at, "'%s' holds no addresses or numbers", binding->name);
}

/* ('[' number ']')? */
static bool parse_element(Script *script, Position at, const Binding *binding, Word *out) {
    uint64_t index = 0;
    if (!has_numbers(script, at, binding) ||
        (accept_text(&script->lexer, "[") &&
         (!xtlts_count(script, UINT64_MAX, "an index", &index) ||
          !expect_text(&script->lexer, "]")))) {
        return false;
    }
    if (index >= binding->numbers.count) {
        return lexer_fail(&script->lexer, at,
                          "index %" PRIu64 " is past the end of '%s', which holds %" PRIu64, index,
                          binding->name, binding->numbers.count);
    }
    *out = numbers_at(binding->numbers, index);
    return true;
}

/* name ('[' number ']' | '.' 'random' repeat?)? */
static const Term *parse_variable(Script *script, Position at, const Binding *binding) {
    Lexer *lexer = &script->lexer;
    Term *term = term_of_kind(lexer, TERM_NUMBER, at);
    term->is_bool = binding->is_bool;
    if (accept_text(lexer, ".")) {
        term->kind = TERM_PICK;
        term->numbers = binding->numbers;
        bool valid = take_keyword(lexer, "random") && has_numbers(script, at, binding) &&
                     parse_repeat(script, term);
        return valid ? term : NULL;
    }
    if (binding->constant && !at_text(lexer, "[")) {
        *term = *binding->constant;
        term->at = at;
        return term;
    }
    return parse_element(script, at, binding, &term->number.magnitude) ? term : NULL;
}

/* constant ('::' type)?, where the parameter's own type decides */
static const Term *parse_typed_constant(Script *script) {
    Lexer *lexer = &script->lexer;
    Term *constant = parse_constant(lexer);
    if (!constant || !accept_text(lexer, "::")) {
        return constant;
    }
    Position at = lexer->next.at;
    const char *name = take_word(lexer, "a type");
    const Type *type = name ? type_named(lexer, name) : NULL;
    if (!type) {
        if (name) {
            Suggestion suggestion = suggestion_for(name);
            suggest_types(&suggestion);
            lexer_fail(lexer, at, "unknown type '%.80s'%s", name, suggestion_hint(&suggestion));
        }
        return NULL;
    }
    if (type->kind == TYPE_BOOL && constant->kind == TERM_STRING &&
        (strcmp(constant->text, "true") == 0 || strcmp(constant->text, "false") == 0)) {
        constant = term_of_word(lexer, constant->at, word_of(*constant->text == 't'));
    }
    constant->is_bool |= type->kind == TYPE_BOOL;
    Word word;
    return term_word(&script->drawer, constant, type, &word) ? constant : NULL;
}

static const Term *parse_value(Script *script) {
    Lexer *lexer = &script->lexer;
    Position at = lexer->next.at;
    if (at_constant(lexer)) {
        return parse_typed_constant(script);
    }
    if (at_text(lexer, "{")) {
        Term *list = parse_list(script, "{", "}");
        return list && parse_repeat(script, list) ? list : NULL;
    }
    const char *name = take_word(lexer, "a value");
    if (!name) {
        return NULL;
    }
    const Type *type = type_named(lexer, name);
    if (type && at_text(lexer, ".")) {
        return parse_random(script, at, type);
    }
    const Binding *binding = script_lookup(script, at, name);
    return binding ? parse_variable(script, at, binding) : NULL;
}

const Term *xtlts_value(Script *script) {
    const Term *value = script_nest(script) ? parse_value(script) : NULL;
    script->nesting--;
    return value;
}

/* name ('.' ('all' | 'random' | 'intra' | 'cross') | '[' number ']')? */
static bool parse_named_senders(Script *script, Senders *out) {
    static const char *const kinds[] = {"all", "random", "intra", "cross", NULL};
    Lexer *lexer = &script->lexer;
    const char *name = take_word(lexer, "a number or a name after @");
    const Binding *binding = name ? script_lookup(script, out->at, name) : NULL;
    if (!binding || !has_numbers(script, out->at, binding)) {
        return false;
    }
    if (at_text(lexer, "[")) {
        Word sender = word_of(0);
        bool valid = parse_element(script, out->at, binding, &sender);
        *out = senders_of(script, out->at, sender);
        return valid;
    }
    size_t kind = 0;
    if (accept_text(lexer, ".") && !take_choice(lexer, kinds, "choice of senders", &kind)) {
        return false;
    }
    out->kind = (SendersKind)(SENDERS_ALL + kind);
    out->numbers = binding->numbers;
    return out->kind != SENDERS_CROSS || script->made->engines > 1 ||
           lexer_fail(lexer, out->at, "'cross' needs at least two engines");
}

/* ('@' (number | named senders))? */
bool xtlts_senders(Script *script, Senders *out) {
    Lexer *lexer = &script->lexer;
    *out = (Senders){.kind = SENDERS_NONE, .at = lexer->next.at};
    if (!accept_text(lexer, "@")) {
        return true;
    }
    out->at = lexer->next.at;
    if (lexer->next.kind != LEXEME_NUMBER) {
        return parse_named_senders(script, out);
    }
    const Term *number = parse_number(lexer);
    Word sender = word_of(0);
    bool valid = number && term_word(&script->drawer, number, type_uint(256), &sender);
    *out = senders_of(script, out->at, sender);
    return valid;
}
