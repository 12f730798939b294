/* Matches a call's arguments to parameters, and draws its transactions. */
#include "checker/input/script/send.h"

#include <string.h>

#include "checker/input/characters.h"
#include "checker/input/functions.h"
#include "lang/base/limits.h"
#include "lang/base/suggest.h"

/* The term for each parameter of one function. */
typedef struct {
    Script *script;
    const Send *send;
    Term sender, partner;
    const Term *terms[MAX_ARITY + 1];
    bool has_sender;
} Matching;

static bool takes_sender(const Matching *matching, const Local *parameter) {
    const Senders *senders = &matching->send->senders;
    return senders->kind != SENDERS_NONE && !senders->are_engines &&
           parameter->shape.type->kind == TYPE_ADDRESS;
}

static bool wrong_count(const Matching *matching, size_t wanted, size_t given) {
    const Lexer *lexer = &matching->script->lexer;
    const Term *list = matching->send->arguments;
    bool is_split = false;
    for (size_t i = 1; given > wanted && i < list->list.parts.count; i++) {
        is_split |= is_decimal_comma(lexer->source, list->list.parts.items[i]->at - 1);
    }
    return lexer_fail(lexer, list->at, "'%s' takes %zu argument%s, but the call gives %zu%s",
                      matching->send->function, wanted, wanted == 1 ? "" : "s", given,
                      is_split ? "; perhaps one has " DECIMAL_COMMA_MESSAGE : "");
}

static bool match_by_position(Matching *matching, Locals parameters) {
    Terms parts = matching->send->arguments->list.parts;
    bool has_partner = matching->send->senders.kind >= SENDERS_INTRA;
    size_t given = parts.count + has_partner;
    matching->has_sender = parameters.count > 0 && parameters.count - 1 == given &&
                           takes_sender(matching, parameters.items[0]);
    if (parameters.count != given + matching->has_sender) {
        return wrong_count(matching, parameters.count, given);
    }
    const Term **next = matching->terms;
    if (matching->has_sender) {
        *next++ = &matching->sender;
    }
    if (has_partner) {
        *next++ = &matching->partner;
    }
    for (size_t i = 0; i < parts.count; i++) {
        *next++ = parts.items[i];
    }
    return true;
}

static bool is_parameter(const Matching *matching, Locals parameters, const Term *key) {
    Suggestion suggestion = suggestion_for(key->text);
    for (size_t i = 0; i < parameters.count; i++) {
        const char *name = parameters.items[i]->name;
        if (name && strcmp(name, key->text) == 0) {
            return true;
        }
        suggestion_offer(&suggestion, name);
    }
    return lexer_fail(&matching->script->lexer, key->at, "'%s' has no parameter '%.80s'%s",
                      matching->send->function, key->text, suggestion_hint(&suggestion));
}

/* The toolchain passes the sender under the name `_scope`. */
static bool match_by_name(Matching *matching, Locals parameters) {
    const Term *object = matching->send->arguments;
    for (size_t i = 0; i < object->list.keys.count; i++) {
        if (!is_parameter(matching, parameters, object->list.keys.items[i])) {
            return false;
        }
    }
    matching->has_sender = false;
    for (size_t i = 0; i < parameters.count; i++) {
        const char *name = parameters.items[i]->name ? parameters.items[i]->name : "";
        matching->terms[i] = term_member(object, name);
        if (!matching->terms[i] && strcmp(name, "_scope") == 0 &&
            takes_sender(matching, parameters.items[i])) {
            matching->terms[i] = &matching->sender;
            matching->has_sender = true;
        }
        if (!matching->terms[i]) {
            return lexer_fail(&matching->script->lexer, object->at,
                              "the argument '%s' of '%s' is missing", name,
                              matching->send->function);
        }
    }
    return true;
}

static bool match(Matching *matching, Locals parameters) {
    Position at = matching->send->senders.at;
    matching->sender = (Term){TERM_CURRENT, at, .current = &matching->script->sender};
    matching->partner = (Term){TERM_CURRENT, at, .current = &matching->script->partner};
    return matching->send->arguments->kind == TERM_OBJECT ? match_by_name(matching, parameters)
                                                          : match_by_position(matching, parameters);
}

static bool draw_matched(const Matching *matching, Locals parameters) {
    Drawer *drawer = &matching->script->drawer;
    drawer->packed.count = 0;
    drawer->call_start = drawer->drawn;
    for (size_t i = 0; i < parameters.count; i++) {
        if (!term_pack(drawer, matching->terms[i], parameters.items[i]->shape.type)) {
            return false;
        }
    }
    return true;
}

static Fit fit_arguments(void *self, const Function *function) {
    Matching *matching = self;
    if (!match(matching, function->parameters)) {
        return FIT_NONE;
    }
    Random before = matching->script->drawer.random;
    bool fits = draw_matched(matching, function->parameters);
    matching->script->drawer.random = before;
    if (!fits) {
        return FIT_COUNT;
    }
    return matching->has_sender ? FIT_WITH_SENDER : FIT_VALUES;
}

Packed script_keep(Script *script) {
    Packer *packed = &script->drawer.packed;
    Packed kept = {arena_copy(script->arena, packed->items, packed->count, 1), packed->count};
    packed->count = 0;
    return kept;
}

bool script_can_afford(Script *script, Position at, uint64_t count, size_t bytes) {
    const Drawer *drawer = &script->drawer;
    if (drawer->drawn + count * (drawer->drawn - drawer->call_start) > MAX_SCRIPT_VALUES) {
        return lexer_fail(&script->lexer, at, "the script draws more values than the limit of %d",
                          MAX_SCRIPT_VALUES);
    }
    return script_has_room(script, at, count * bytes);
}

Senders senders_of(Script *script, Position at, Word sender) {
    return (Senders){SENDERS_ALL, at,
                     .numbers = {arena_copy(script->lexer.arena, &sender, 1, sizeof sender), 1}};
}

/* The second address is picked as the toolchain picks it. */
void senders_draw(Script *script, const Senders *senders, uint64_t index) {
    Random *random = &script->drawer.random;
    Numbers numbers = senders->numbers;
    uint64_t engines = script->made->engines;
    if (senders->kind == SENDERS_NONE) {
        script->sender = script->users.count ? numbers_at(script->users, 0) : word_of(0);
        return;
    }
    uint64_t from = senders->kind == SENDERS_ALL ? index : random_below(random, numbers.count);
    script->sender = numbers_at(numbers, from);
    if (senders->kind >= SENDERS_INTRA) {
        uint64_t offset = senders->kind == SENDERS_INTRA
                              ? from * engines
                              : (1 + random_below(random, engines - 1)) * (engines + 1);
        script->partner = numbers_at(numbers, (from + offset) % numbers.count);
    }
}

static bool suits_scope(const Script *script, const Send *send, const Function *function) {
    bool has_address = send->senders.kind != SENDERS_NONE && !send->senders.are_engines;
    if (scope_is_keyed(function->scope) && !has_address) {
        return lexer_fail(&script->lexer, send->at,
                          "'%s' runs at an address or a key: say which with @, such as @0",
                          function->name);
    }
    return send->senders.kind != SENDERS_NONE || function_is_global_transaction(function) ||
           lexer_fail(&script->lexer, send->at,
                      "'%s' runs on one engine: name a sender there with @, such as @0",
                      function->name);
}

static bool draw_call(Matching *matching, const Function *function, Call *out) {
    Script *script = matching->script;
    bool is_key = function->scope.kind == SCOPE_KEY;
    *out = (Call){.function = function, .at = matching->send->at};
    return draw_matched(matching, function->parameters) &&
           term_word(&script->drawer, &matching->sender,
                     is_key ? scope_key_type(function->scope) : type_address(), &out->from);
}

static bool draw_calls(Matching *matching, const Function *function) {
    Script *script = matching->script;
    const Send *send = matching->send;
    uint64_t users = send->for_each_user ? script->users.count : 1;
    uint64_t senders = senders_each_round(&send->senders);
    if ((__uint128_t)send->rounds * senders * users + script->calls > MAX_CALLS) {
        return lexer_fail(&script->lexer, send->at,
                          "the case has more than the limit of %d transactions", MAX_CALLS);
    }
    uint64_t count = send->rounds * senders * users;
    script->calls += count;
    for (uint64_t i = 0; i < count; i++) {
        Call call;
        if (i % users == 0) {
            senders_draw(script, &send->senders, i / users % senders);
        }
        script->each = word_of(i % users);
        if (!draw_call(matching, function, &call) ||
            (i == 0 && !script_can_afford(script, send->at, count,
                                          sizeof call + script->drawer.packed.count))) {
            return false;
        }
        call.arguments = script_keep(script);
        vec_reserve(&script->pending, script->pending.count + count - i);
        vec_push(&script->pending, call);
    }
    return true;
}

bool script_send(Script *script, const Send *send) {
    Matching matching = {.script = script, .send = send};
    const Lexer *lexer = &script->lexer;
    FunctionQuery query = {send->function, lexer->source, send->at, fit_arguments, &matching};
    script->sender = script->partner = script->each = word_of(0);
    const Function *function =
        function_resolve(script->made->contract, script->made->reading, &query, lexer->error);
    if (!function || !suits_scope(script, send, function) ||
        !match(&matching, function->parameters) || !draw_calls(&matching, function)) {
        return false;
    }
    const SendObserver *observer = script->options->observer;
    if (observer) {
        observer->matched(observer->self, &(MatchedSend){script, send, function, matching.terms,
                                                         matching.has_sender});
    }
    return true;
}

bool script_construct(Script *script, Word sender, const Term *arguments) {
    Send send = {.function = "constructor", .at = arguments->at, .arguments = arguments};
    Matching matching = {.script = script, .send = &send};
    const Function *constructor = script->made->contract->constructor;
    Locals parameters = constructor ? constructor->parameters : (Locals){0};
    if (!match(&matching, parameters) || !draw_matched(&matching, parameters)) {
        return false;
    }
    script->made->deployment = (Call){constructor, sender, script_keep(script), .at = send.at};
    return true;
}
