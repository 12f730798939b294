/* A story's steps and the final state, in words. */
#include <string.h>

#include "checker/run/story.h"
#include "checker/state/print.h"

static const char *text_of(const cJSON *object, const char *name) {
    return cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(object, name));
}

static unsigned long long count_of(const cJSON *object, const char *name) {
    const cJSON *item = cJSON_GetObjectItemCaseSensitive(object, name);
    if (cJSON_IsRaw(item)) {
        return strtoull(item->valuestring, NULL, 10);
    }
    return cJSON_IsNumber(item) ? (unsigned long long)item->valuedouble : 0;
}

static void tell_headings(Narrator *narrator, const cJSON *step, Text *out) {
    uint64_t number = count_of(step, "number");
    uint64_t block = count_of(step, "block");
    bool local = count_of(step, "component") != GLOBAL;
    bool new_block = !narrator->begun || block != narrator->block;
    if (number > narrator->number + 1) {
        text_format(out, "    (%llu transactions are not shown)\n",
                    (unsigned long long)(number - narrator->number - 1));
    }
    if (new_block && block == 0) {
        text_add(out, "deployment\n");
    } else if (new_block) {
        text_format(out, "block %llu\n", (unsigned long long)block);
    }
    if (block > 0 && (new_block || local != narrator->local_phase)) {
        text_format(out, "  %s phase\n", local ? "local" : "global");
    }
    *narrator = (Narrator){.begun = true, .local_phase = local, .block = block, .number = number};
}

static void tell_call(const cJSON *step, Text *out) {
    text_add(out, "    ");
    if (count_of(step, "number")) {
        text_format(out, "#%llu ", count_of(step, "number"));
    }
    print_component((Component)count_of(step, "component"), out);
    text_add(out, ": ");
    if (text_of(step, "from")) {
        text_format(out, "%s calls ", text_of(step, "from"));
    }
    text_add(out, text_of(step, "call"));
    if (text_of(step, "value")) {
        text_format(out, " with value %s", text_of(step, "value"));
    }
    if (text_of(step, "at")) {
        text_format(out, " at %s", text_of(step, "at"));
    }
    if (strcmp(text_of(step, "kind"), "relay") == 0) {
        unsigned long long age = count_of(step, "block") - count_of(step, "sent_in");
        if (count_of(step, "cause")) {
            text_format(out, ", relayed by #%llu", count_of(step, "cause"));
        } else {
            text_add(out, ", relayed at deployment");
        }
        if (age == 0) {
            text_add(out, ", in the same block");
        } else if (age > 1) {
            text_format(out, ", %llu block%s late", age - 1, age == 2 ? "" : "s");
        }
    }
    text_add(out, "\n");
}

static void tell_effects(const cJSON *step, Text *out) {
    const cJSON *item = NULL;
    cJSON_ArrayForEach (item, cJSON_GetObjectItemCaseSensitive(step, "changes")) {
        text_format(out, "         %s: %s -> %s\n", text_of(item, "cell"), text_of(item, "old"),
                    text_of(item, "new"));
    }
    cJSON_ArrayForEach (item, cJSON_GetObjectItemCaseSensitive(step, "relays")) {
        text_format(out, "         relays %s to ", text_of(item, "relay"));
        print_component((Component)count_of(item, "to"), out);
        text_add(out, "\n");
    }
    const cJSON *events = cJSON_GetObjectItemCaseSensitive(step, "events");
    cJSON_ArrayForEach (item, events) {
        text_format(out, "         emits %s\n", text_of(item, "event"));
    }
    if (count_of(step, "omitted")) {
        text_format(out, "         and %llu more changes%s\n", count_of(step, "omitted"),
                    events ? ", relays and events" : " and relays");
    }
    if (count_of(step, "merged")) {
        text_format(out, "         %llu of these merged into equal relays\n",
                    count_of(step, "merged"));
    }
}

void story_tell(Narrator *narrator, const cJSON *step, Text *out) {
    tell_headings(narrator, step, out);
    tell_call(step, out);
    tell_effects(step, out);
    const char *outcome = text_of(step, "outcome");
    if (text_of(step, "reason")) {
        const char *verb = strcmp(outcome, "revert") == 0  ? "reverts"
                           : strcmp(outcome, "stuck") == 0 ? "is stuck"
                                                           : "is given up";
        text_format(out, "         %s at line %llu: %s\n", verb, count_of(step, "line"),
                    text_of(step, "reason"));
    } else if (text_of(step, "returns")) {
        text_format(out, "         returns %s\n", text_of(step, "returns"));
    }
}

/* Numbers and names stand bare. */
static void tell_word(const char *word, Text *out) {
    static const char bare[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-$";
    if (*word && word[strspn(word, bare)] == '\0') {
        text_add(out, word);
        return;
    }
    cJSON *string = cJSON_CreateString(word);
    char *quoted = cJSON_PrintUnformatted(string);
    text_add(out, quoted);
    cJSON_free(quoted);
    cJSON_Delete(string);
}

static void tell_value(const cJSON *value, Text *out) {
    if (cJSON_IsString(value)) {
        tell_word(value->valuestring, out);
        return;
    }
    if (cJSON_IsBool(value)) {
        text_add(out, cJSON_IsTrue(value) ? "true" : "false");
        return;
    }
    text_add(out, cJSON_IsArray(value) ? "[" : "{");
    const cJSON *part = NULL;
    cJSON_ArrayForEach (part, value) {
        if (part->string) {
            tell_word(part->string, out);
            text_add(out, ": ");
        }
        tell_value(part, out);
        text_add(out, part->next ? ", " : "");
    }
    text_add(out, cJSON_IsArray(value) ? "]" : "}");
}

static void tell_variables(const cJSON *variables, const char *owner, Text *out) {
    const cJSON *variable = NULL;
    cJSON_ArrayForEach (variable, variables) {
        text_format(out, "  %s%s = ", owner, variable->string);
        tell_value(variable, out);
        text_add(out, "\n");
    }
}

void story_tell_state(const cJSON *state, Text *out) {
    Text name = {0};
    const cJSON *scope = NULL;
    cJSON_ArrayForEach (scope, state) {
        if (strcmp(scope->string, "global") == 0) {
            tell_variables(scope, "", out);
            continue;
        }
        const cJSON *owner = NULL;
        cJSON_ArrayForEach (owner, scope) {
            text_clear(&name);
            if (strcmp(scope->string, "address") == 0) {
                text_format(&name, "%s.", owner->string);
            } else if (strcmp(scope->string, "engine") == 0) {
                text_format(&name, "engine %s: ", owner->string);
            } else {
                text_format(&name, "%s(%s).", scope->string, owner->string);
            }
            tell_variables(owner, text_string(&name), out);
        }
    }
    if (count_of(state, "omitted")) {
        text_format(out, "  and %llu more: the limit is %d values\n", count_of(state, "omitted"),
                    MAX_STATE_VALUES);
    }
    text_free(&name);
}
