/* Reads a scenario's `blocks` and `deployment`. */
#include "checker/input/characters.h"
#include "checker/input/functions.h"
#include "checker/input/scenario/reader.h"
#include "lang/base/limits.h"

/* JSON takes one for the end of a number. */
static bool has_decimal_comma(const Reader *reader, const cJSON *list) {
    const cJSON *value = NULL;
    cJSON_ArrayForEach (value, list) {
        if (is_decimal_comma(reader->json.source, json_at(value) - 1)) {
            return true;
        }
    }
    return false;
}

/* A function's arguments or results, which `call` lists under `key`. */
static bool read_list(Reader *reader, const cJSON *call, const char *key, const char *name,
                      Locals locals) {
    const JsonDocument *json = &reader->json;
    const cJSON *list = json_member(call, key);
    if (list && !json_require(json, call, key, JSON_ARRAY)) {
        return false;
    }
    size_t count = child_count(list);
    if (count != locals.count) {
        bool split = count > locals.count && has_decimal_comma(reader, list);
        bool is_arguments = *key == 'a';
        return json_fail(json, list ? list : call, "'%s' %s %zu %s%s, but '%s' has %zu%s", name,
                         is_arguments ? "takes" : "returns", locals.count,
                         is_arguments ? "argument" : "value", locals.count == 1 ? "" : "s", key,
                         count, split ? "; perhaps one has " DECIMAL_COMMA_MESSAGE : "");
    }
    const cJSON *value = list ? list->child : NULL;
    for (size_t i = 0; value && i < locals.count; i++, value = value->next) {
        if (!read_value(reader, value, locals.items[i]->shape.type)) {
            return false;
        }
    }
    return true;
}

typedef struct {
    Reader *reader;
    const cJSON *call;
} Attempt;

static Fit fit_arguments(void *self, const Function *function) {
    const Attempt *attempt = self;
    if (child_count(json_member(attempt->call, "args")) != function->parameters.count) {
        return FIT_NONE;
    }
    Reader *reader = attempt->reader;
    bool fits = read_list(reader, attempt->call, "args", function->name, function->parameters);
    reader->packed.count = 0;
    return fits ? FIT_VALUES : FIT_COUNT;
}

static bool read_sender(Reader *reader, const cJSON *object, Call *call) {
    const JsonDocument *json = &reader->json;
    const Function *function = call->function;
    const cJSON *from = json_member(object, "from");
    const cJSON *key = json_member(object, "key");
    if (function->scope.kind == SCOPE_KEY) {
        if (from || !key) {
            return json_fail(json, from ? from : object,
                             "'%s' is a @uint%u function: give the 'key' that it runs at, and no "
                             "'from'",
                             function->name, function->scope.key_bits);
        }
        return read_word(reader, key, scope_key_type(function->scope), &call->from);
    }
    if (key) {
        return json_fail_key(json, key, "'key' is only for a @uintN function, and '%s' is not one",
                             function->name);
    }
    if (from) {
        return read_word(reader, from, type_address(), &call->from);
    }
    return function_is_global_transaction(function) ||
           json_fail(json, object, "the key 'from' is missing: '%s' is not global", function->name);
}

static bool read_runs_at(Reader *reader, const cJSON *object, Call *call) {
    const Function *function = call->function;
    const cJSON *at = json_member(object, "at");
    if (!at) {
        return true;
    }
    if (function->scope.kind != SCOPE_ADDRESS) {
        return json_fail_key(&reader->json, at,
                             "'at' is only for an @address function, and '%s' %s", function->name,
                             function->scope.kind == SCOPE_KEY      ? "runs at its 'key'"
                             : function->scope.kind == SCOPE_ENGINE ? "runs on its sender's engine"
                                                                    : "is global");
    }
    Word *address = arena_new(reader->arena, Word);
    call->runs_at = address;
    return read_word(reader, at, type_address(), address);
}

static bool read_call_value(Reader *reader, const cJSON *object, Call *call) {
    const cJSON *written = json_member(object, "value");
    Word value = word_of(0);
    if (written && !read_word(reader, written, type_uint(256), &value)) {
        return false;
    }
    call->value = word_is_zero(value) ? NULL : arena_copy(reader->arena, &value, 1, sizeof value);
    return true;
}

static bool read_expectation(Reader *reader, const cJSON *object, Call *call) {
    static const char *const outcomes[] = {"ok", "revert", "stuck", NULL}; /* by Status */
    const JsonDocument *json = &reader->json;
    const cJSON *outcome = json_member(object, "outcome");
    const cJSON *returns = json_member(object, "returns");
    size_t status = STATUS_OK;
    if (!outcome && !returns) {
        return true;
    }
    if (outcome && !json_choice(json, outcome, outcomes, "'outcome'", &status)) {
        return false;
    }
    CallExpectation *expected = arena_new(reader->arena, CallExpectation);
    expected->status = (Status)status;
    expected->has_returns = returns != NULL;
    call->expected = expected;
    if (returns && status != STATUS_OK) {
        return json_fail_key(json, returns, "a call whose outcome is '%s' returns nothing",
                             outcomes[status]);
    }
    return !returns ||
           (read_list(reader, object, "returns", call->function->name, call->function->results) &&
            reader_keep(reader, returns, &expected->returns));
}

static bool read_call(Reader *reader, const cJSON *object, Call *call) {
    static const char *const keys[] = {"from", "call", "args",  "outcome", "returns",
                                       "key",  "at",   "value", NULL};
    const JsonDocument *json = &reader->json;
    if (json_member(object, "wait")) {
        return json_fail(json, object, "a 'wait' stands between blocks, not inside one");
    }
    if (!json_object(json, object, keys, "a call")) {
        return false;
    }
    const cJSON *name = json_require(json, object, "call", JSON_STRING);
    if (!name) {
        return false;
    }
    FunctionQuery query = {name->valuestring, json->source, json_at(name), fit_arguments,
                           &(Attempt){reader, object}};
    const Case *loaded = reader->loaded;
    call->function = function_resolve(loaded->contract, loaded->reading, &query, json->error);
    call->at = reader->has_positions ? json_at(object) : 0;
    return call->function && read_sender(reader, object, call) &&
           read_runs_at(reader, object, call) && read_call_value(reader, object, call) &&
           read_list(reader, object, "args", call->function->name, call->function->parameters) &&
           reader_keep(reader, object, &call->arguments) && read_expectation(reader, object, call);
}

/* Of the actions read so far. */
typedef struct {
    size_t calls;
    uint64_t waited;
} Length;

static bool read_block(Reader *reader, const cJSON *list, Action *action, Length *total) {
    size_t count = child_count(list);
    total->calls += count;
    if (total->calls > MAX_CALLS) {
        return json_fail(&reader->json, list, "the case has more than the limit of %d transactions",
                         MAX_CALLS);
    }
    Call *calls = arena_allocate(reader->arena, count, sizeof *calls);
    *action = (Action){.kind = ACTION_BLOCK, .calls = {calls, count}};
    for (const cJSON *object = list->child; object; object = object->next) {
        if (!read_call(reader, object, calls++)) {
            return false;
        }
    }
    return true;
}

static bool read_wait(Reader *reader, const cJSON *object, Action *action, Length *total) {
    static const char *const keys[] = {"wait", NULL};
    const JsonDocument *json = &reader->json;
    const cJSON *blocks = json_member(object, "wait");
    action->kind = ACTION_WAIT;
    if (!json_object(json, object, keys, "a wait") ||
        !json_bounded(json, blocks, 0, MAX_WAIT, "'wait'", &action->blocks)) {
        return false;
    }
    if (action->blocks > MAX_TOTAL_WAIT - total->waited) {
        return json_fail(json, blocks,
                         "the waits add up to more than the limit of 2^64 - 2^48 blocks");
    }
    total->waited += action->blocks;
    return true;
}

static bool read_action(Reader *reader, const cJSON *value, Action *action, Length *total) {
    const JsonDocument *json = &reader->json;
    if (cJSON_IsArray(value)) {
        return read_block(reader, value, action, total);
    }
    if (cJSON_IsString(value)) {
        size_t index = 0;
        bool known = json_choice(json, value, ACTION_WORDS, "a step between blocks", &index);
        action->kind = (ActionKind)(ACTION_SETTLE + index);
        return known;
    }
    if (json_member(value, "wait")) {
        return read_wait(reader, value, action, total);
    }
    const cJSON *log = json_member(value, "log");
    if (!cJSON_IsString(log) || child_count(value) != 1) {
        return json_fail(json, value, "a block must be a list of calls, not %s%s",
                         json_describe(value),
                         json_member(value, "call") ? ": put [ and ] around this call" : "") ||
               json_blame_misspelt_key(json, value, "log") ||
               json_blame_misspelt_key(json, value, "wait");
    }
    *action = (Action){ACTION_LOG, .log = arena_format(reader->arena, "%s", log->valuestring)};
    return true;
}

bool read_blocks(Reader *reader) {
    const cJSON *list = json_require(&reader->json, reader->json.root, "blocks", JSON_ARRAY);
    if (!list) {
        return false;
    }
    Action *actions = arena_allocate(reader->arena, child_count(list), sizeof *actions);
    size_t count = 0;
    Length total = {0};
    for (const cJSON *value = list->child; value; value = value->next) {
        if (!read_action(reader, value, &actions[count++], &total)) {
            return false;
        }
    }
    reader->loaded->actions.items = actions;
    reader->loaded->actions.count = count;
    return true;
}

bool read_deployment(Reader *reader) {
    static const char *const keys[] = {"from", "args", "value", NULL};
    const JsonDocument *json = &reader->json;
    const cJSON *object = json_member(json->root, "deployment");
    Call *call = &reader->loaded->deployment;
    call->function = reader->loaded->contract->constructor;
    call->at = reader->has_positions ? json_at(object ? object : json->root) : 0;
    call->from = word_of(0);
    Locals parameters = call->function ? call->function->parameters : (Locals){0};
    if (!object) {
        return parameters.count == 0 ||
               json_fail(json, json->root,
                         "the constructor takes arguments: add \"deployment\": {\"args\": [...]}");
    }
    const cJSON *from = json_member(object, "from");
    return json_object(json, object, keys, "'deployment'") &&
           (!from || read_word(reader, from, type_address(), &call->from)) &&
           read_call_value(reader, object, call) &&
           (!call->value || (call->function && call->function->payable) ||
            json_fail(json, json_member(object, "value"),
                      "a deployment can have a value only if the constructor is payable")) &&
           read_list(reader, object, "args", "constructor", parameters) &&
           reader_keep(reader, object, &call->arguments);
}
