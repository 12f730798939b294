/* Resolves function names and signatures. */
#include "checker/input/functions.h"

#include <string.h>

#include "checker/input/characters.h"
#include "lang/base/suggest.h"

const char *function_refusal(const Function *function, Reading reading) {
    if (function->not_for_users) {
        return function->not_for_users;
    }
    if (!reading_lets_users_call_global(reading) && function_is_global_transaction(function)) {
        return "it is global, and under the literal reading only a relay starts a global "
               "transaction";
    }
    return NULL;
}

void function_signature(const Function *function, Text *out) {
    text_format(out, "%s(", function->name);
    for (size_t i = 0; i < function->parameters.count; i++) {
        text_add(out, i ? "," : "");
        type_print(function->parameters.items[i]->shape.type, out);
    }
    text_add(out, ")");
}

/* Places in Contract.functions_by_name. */
typedef struct {
    size_t first, end;
} Namesakes;

/* How many names come before this one, or with `inclusive` are not after it. */
static size_t rank_of(const Contract *contract, const char *name, size_t length, bool inclusive) {
    size_t low = 0;
    for (size_t high = contract->functions.count; low < high;) {
        size_t middle = (low + high) / 2;
        const char *other = contract->functions_by_name[middle]->name;
        int order = strncmp(other, name, length);
        if (order < 0 || (order == 0 && inclusive && other[length] == '\0')) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static Namesakes namesakes_of(const Contract *contract, const char *name, size_t length) {
    return (Namesakes){rank_of(contract, name, length, false),
                       rank_of(contract, name, length, true)};
}

/* Those that a name or a signature may mean. */
static Namesakes namesakes_meant(const Contract *contract, const char *written) {
    Namesakes exact = namesakes_of(contract, written, strlen(written));
    return exact.first < exact.end ? exact
                                   : namesakes_of(contract, written, strcspn(written, "( "));
}

bool function_is_overloaded(const Contract *contract, const Function *function) {
    Namesakes namesakes = namesakes_of(contract, function->name, strlen(function->name));
    return namesakes.end - namesakes.first > 1;
}

const char *type_label(Arena *arena, const Type *type) {
    Text text = {0};
    type_print(type, &text);
    const char *name = arena_text(arena, text_string(&text), text.count);
    text_free(&text);
    return name;
}

/* Without spaces, and with `uint` and `int` spelt out. */
static void normalise(const char *signature, Text *out) {
    while (*signature) {
        size_t length = 1;
        while (is_word_character(*signature) && is_word_character(signature[length])) {
            length++;
        }
        text_append(out, signature, *signature == ' ' ? 0 : length);
        if ((length == 3 && strncmp(signature, "int", length) == 0) ||
            (length == 4 && strncmp(signature, "uint", length) == 0)) {
            text_add(out, "256");
        }
        signature += length;
    }
}

static bool has_signature(const Function *function, const char *written) {
    Text signature = {0};
    Text own = {0};
    Text wanted = {0};
    function_signature(function, &signature);
    normalise(text_string(&signature), &own);
    normalise(written, &wanted);
    bool equal = strcmp(text_string(&own), text_string(&wanted)) == 0;
    text_free(&signature);
    text_free(&own);
    text_free(&wanted);
    return equal;
}

static bool has_name(const Function *function, const char *written) {
    size_t length = strcspn(written, "( ");
    return strncmp(function->name, written, length) == 0 && function->name[length] == '\0';
}

bool function_is_called(const Function *function, const char *written) {
    return strcmp(function->name, written) == 0 ||
           (strchr(written, '(') && has_name(function, written) &&
            has_signature(function, written));
}

/* `problem` is followed by the name, and then by the signatures or a suggestion. */
static const Function *refuse(const Contract *contract, const FunctionQuery *query,
                              const char *problem, Diagnostic *error) {
    Text name = {0};
    text_append(&name, query->name, strcspn(query->name, "("));
    Suggestion suggestion = suggestion_for(text_string(&name));
    Text choices = {0};
    for (size_t i = 0; i < contract->functions.count; i++) {
        const Function *function = contract->functions.items[i];
        if (function->not_for_users) {
            continue;
        }
        suggestion_offer(&suggestion, function->name);
        if (has_name(function, query->name)) {
            text_add(&choices, choices.count ? " or " : "; there is ");
            function_signature(function, &choices);
        }
    }
    diagnose(error, query->source, query->at, "%s '%.200s' in contract %s%s", problem, query->name,
             contract->name, choices.count ? choices.items : suggestion_hint(&suggestion));
    text_free(&choices);
    text_free(&name);
    return NULL;
}

static const Function *best_overload(const Contract *contract, const FunctionQuery *query,
                                     Diagnostic *error) {
    const Function *best = NULL;
    unsigned best_score = 0;
    bool tied = false;
    Namesakes namesakes = namesakes_meant(contract, query->name);
    for (size_t i = namesakes.first; i < namesakes.end; i++) {
        const Function *function = contract->functions_by_name[i];
        if (!function_is_called(function, query->name)) {
            continue;
        }
        unsigned score = 2 * query->fit(query->self, function) + !function->not_for_users;
        if (!best || score > best_score) {
            best = function;
            best_score = score;
            tied = false;
        } else if (score == best_score && !function->not_for_users) {
            tied = true;
        }
    }
    if (!tied) {
        return best;
    }
    return refuse(contract, query,
                  best_score / 2 > FIT_COUNT
                      ? "ambiguous call: the arguments fit several overloads of"
                      : "the arguments fit no overload of",
                  error);
}

const Function *function_resolve(const Contract *contract, Reading reading,
                                 const FunctionQuery *query, Diagnostic *error) {
    const Function *function = NULL;
    size_t candidates = 0;
    Namesakes namesakes = namesakes_meant(contract, query->name);
    for (size_t i = namesakes.first; i < namesakes.end; i++) {
        if (function_is_called(contract->functions_by_name[i], query->name)) {
            function = contract->functions_by_name[i];
            candidates++;
        }
    }
    if (candidates == 0) {
        return refuse(contract, query, "unknown function", error);
    }
    if (candidates > 1) {
        function = best_overload(contract, query, error);
    }
    const char *refusal = function ? function_refusal(function, reading) : NULL;
    if (refusal) {
        diagnose(error, query->source, query->at, "a user cannot call '%s': %s", function->name,
                 refusal);
        return NULL;
    }
    return function;
}
