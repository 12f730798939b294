/* Checks written values against their types. */
#include "checker/input/literals.h"

#include <stdio.h>
#include <string.h>

#include "checker/input/number.h"
#include "lang/base/suggest.h"
#include "lang/base/utf8.h"

bool literal_integer(Site site, const Type *type, const mpz_t number, Word *out) {
    if (word_from_mpz(type, number, out)) {
        return true;
    }
    char digits[90];
    int length = gmp_snprintf(digits, sizeof digits, "%Zd", number);
    Text range = {0};
    type_print(type, &range);
    text_add(&range, ", which goes from ");
    word_print(type, word_min(type), &range);
    text_add(&range, " to ");
    word_print(type, word_max(type), &range);
    diagnose(site.error, site.source, site.at, "%s%s does not fit in %s", digits,
             length < (int)sizeof digits ? "" : "...", range.items);
    text_free(&range);
    return false;
}

bool literal_member(Site site, const Type *enumeration, const char *name, Word *out) {
    Suggestion suggestion = suggestion_for(name);
    for (size_t i = 0; i < enumeration->members.count; i++) {
        if (strcmp(enumeration->members.items[i], name) == 0) {
            *out = word_of(i);
            return true;
        }
    }
    for (size_t i = 0; i < enumeration->members.count; i++) {
        suggestion_offer(&suggestion, enumeration->members.items[i]);
    }
    return diagnose(site.error, site.source, site.at, "enum %s has no member '%.80s'%s",
                    enumeration->name, name, suggestion_hint(&suggestion));
}

bool literal_field(Site site, const Type *structure, const char *name, size_t *field) {
    for (*field = 0; *field < structure->fields.count; ++*field) {
        if (strcmp(structure->fields.items[*field].name, name) == 0) {
            return true;
        }
    }
    Suggestion suggestion = suggestion_for(name);
    for (size_t i = 0; i < structure->fields.count; i++) {
        suggestion_offer(&suggestion, structure->fields.items[i].name);
    }
    return diagnose(site.error, site.source, site.at, "struct %s has no field '%.80s'%s",
                    structure->name, name, suggestion_hint(&suggestion));
}

/* Reading a file turns each byte that is not UTF-8 into U+FFFD. */
bool literal_is_utf8(Site site, const char *text) {
    return !strstr(text, REPLACEMENT_TEXT) ||
           diagnose(site.error, site.source, site.at,
                    "this string is not UTF-8; save the file as UTF-8");
}

static bool raw_bytes(Site site, const char *hex, Packer *out) {
    const char *problem = bytes_from_hex(hex, strlen(hex), out);
    return !problem || diagnose(site.error, site.source, site.at, "'%.80s' %s", hex, problem);
}

bool literal_bytes(Site site, const char *hex, Packer *out) {
    size_t length = strlen(hex);
    pack_word(out, word_of(length < 2 ? 0 : length / 2 - 1));
    return raw_bytes(site, hex, out);
}

bool literal_fixed_bytes(Site site, const Type *type, const char *hex, Word *out) {
    Packer bytes = {0};
    bool valid = raw_bytes(site, hex, &bytes);
    if (valid && bytes.count != type->bits / 8) {
        valid = diagnose(site.error, site.source, site.at,
                         "bytes%u takes exactly %u hexadecimal digits, not %zu", type->bits / 8,
                         type->bits / 4, bytes.count * 2);
    }
    *out = word_of(0);
    for (size_t i = 0; valid && i < bytes.count; i++) {
        out->limb[3 - i / 8] |= (uint64_t)bytes.items[i] << (56 - 8 * (i % 8));
    }
    vec_free(&bytes);
    return valid;
}

static const Variable *in_other_scope(Site site, const Variable *variable, Scope scope) {
    Text scopes = {0};
    scope_print(variable->scope, &scopes);
    text_add(&scopes, "', not under '");
    scope_print(scope, &scopes);
    diagnose(site.error, site.source, site.at, "the variable '%s' belongs under '%s'",
             variable->name, scopes.items);
    text_free(&scopes);
    return NULL;
}

const Variable *literal_variable(Site site, const Contract *contract, Scope scope,
                                 const char *name) {
    for (size_t i = 0; i < contract->variables.count; i++) {
        const Variable *variable = contract->variables.items[i];
        if (strcmp(variable->name, name) == 0) {
            return scope_equal(variable->scope, scope) ? variable
                                                       : in_other_scope(site, variable, scope);
        }
    }
    Suggestion suggestion = suggestion_for(name);
    for (size_t i = 0; i < contract->variables.count; i++) {
        suggestion_offer(&suggestion, contract->variables.items[i]->name);
    }
    diagnose(site.error, site.source, site.at, "unknown variable '%.80s' in contract %s%s", name,
             contract->name, suggestion_hint(&suggestion));
    return NULL;
}

size_t choice_index(const char *const *words, const char *written) {
    size_t index = 0;
    while (words[index] && strcmp(words[index], written) != 0) {
        index++;
    }
    return index;
}

Hint word_hint(const char *word, const char *written) {
    Suggestion suggestion = suggestion_for(written);
    suggestion_offer(&suggestion, word);
    Hint hint;
    snprintf(hint.text, sizeof hint.text, "%s", suggestion_hint(&suggestion));
    return hint;
}

Hint choice_hint(const char *const *words, const char *written) {
    Suggestion suggestion = suggestion_for(written);
    for (size_t i = 0; words[i]; i++) {
        suggestion_offer(&suggestion, words[i]);
    }
    Text text = {0};
    text_add(&text, suggestion_hint(&suggestion));
    for (size_t i = 0; !suggestion.best && words[i]; i++) {
        const char *separator = words[i + 1] ? ", " : " or ";
        text_format(&text, "%s'%s'", i ? separator : "; expected ", words[i]);
    }
    Hint hint;
    snprintf(hint.text, sizeof hint.text, "%s", text_string(&text));
    text_free(&text);
    return hint;
}
