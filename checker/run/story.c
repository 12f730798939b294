/* A transaction as JSON. */
#include "checker/run/story.h"

#include <string.h>

#include "checker/result/json.h"
#include "checker/state/changes.h"
#include "checker/state/print.h"

/* Moves the text into the object. */
static void add_printed(cJSON *object, const char *name, Text *text) {
    json_add_text(object, name, text_string(text));
    text_clear(text);
}

static bool is_repeated(const CheckValues *seen, size_t place) {
    for (size_t i = 0; i < place; i++) {
        if (strcmp(seen->values[i].name, seen->values[place].name) == 0) {
            return true;
        }
    }
    return false;
}

static void add_operands(const AddressBook *book, const CheckValues *seen, Text *out) {
    Packed packed = {seen->packed, seen->size};
    for (size_t i = 0; i < seen->count; i++) {
        Packed value = unpack_value(&packed, seen->values[i].type);
        if (!is_repeated(seen, i)) {
            text_format(out, "%s %s is ", i ? " and" : ", where", seen->values[i].name);
            print_value(book, seen->values[i].type, &value, out);
        }
    }
}

/* A custom error with its arguments, or a reason that the contract has computed. */
static void add_arguments(const AddressBook *book, const CheckValues *seen, Text *out) {
    const char *error = seen->check->error;
    Packed packed = {seen->packed, seen->size};
    text_format(out, ": %s%s", error ? error : "", error ? "(" : "");
    for (size_t i = 0; i < seen->count; i++) {
        text_add(out, i ? ", " : "");
        print_value(book, seen->values[i].type, &packed, out);
    }
    text_add(out, error ? ")" : "");
}

void story_reason(const AddressBook *book, const Outcome *outcome, Text *out) {
    const CheckValues *seen = &outcome->seen;
    if (outcome->fault == FAULT_STUCK && outcome->rule) {
        text_format(out, "rule %s does not apply", outcome->rule);
    } else {
        text_add(out, fault_describe(outcome->fault));
    }
    if (seen->check && outcome->fault != FAULT_ASSERT) {
        add_arguments(book, seen, out);
        return;
    }
    if (outcome->message) {
        text_format(out, ": %s", outcome->message);
    }
    if (seen->check) {
        add_operands(book, seen, out);
    }
}

static void add_origin(cJSON *object, const Chain *chain, const Transaction *transaction,
                       Text *text) {
    const AddressBook *book = &chain->subject->addresses;
    const Tx *tx = transaction->step->tx;
    Scope scope = tx->function->scope;
    json_add_text(object, "kind",
                  transaction->call    ? "user"
                  : transaction->relay ? "relay"
                                       : "deployment");
    bool is_sent = transaction->call || tx->function == chain->subject->contract->constructor;
    if (is_sent && scope.kind != SCOPE_KEY) {
        print_word(book, type_address(), tx_sender(tx), text);
        add_printed(object, "from", text);
    }
    if (scope_is_keyed(scope) && (!is_sent || scope.kind == SCOPE_KEY || tx->sender_size)) {
        print_word(book, scope_key_type(scope), tx_who(tx), text);
        add_printed(object, "at", text);
    }
    print_call(book, tx, text);
    add_printed(object, "call", text);
    if (tx->value_size) {
        word_print(type_uint(256), tx_value(tx), text);
        add_printed(object, "value", text);
    }
    if (transaction->relay) {
        json_add_count(object, "cause", transaction->relay->cause);
        json_add_count(object, "sent_in", transaction->relay->block);
    }
}

static void add_outcome(cJSON *object, const Chain *chain, const Step *step, Text *text) {
    const Outcome *outcome = step->outcome;
    json_add_text(object, "outcome", status_name(fault_status(outcome->fault)));
    if (outcome->fault != FAULT_NONE) {
        story_reason(&chain->subject->addresses, outcome, text);
        add_printed(object, "reason", text);
        json_add_count(object, "line",
                       source_locate(chain->subject->contract->source, outcome->at).line);
    } else if (outcome->returned.count) {
        print_values(&chain->subject->addresses, step->tx->function->results,
                     packer_view(&outcome->returned), text);
        add_printed(object, "returns", text);
    }
}

/* These three return how many they leave out. */
static size_t add_changes(cJSON *object, const Chain *chain, const Step *step, size_t most) {
    const Store *store = chain->lockstep->view.stores[step->component];
    Changes changes = {0};
    store_changes(store, step->before, &changes);
    ShownChanges shown = changes_show(&chain->subject->addresses, store, &changes, most);
    cJSON *list = cJSON_AddArrayToObject(object, "changes");
    for (size_t i = 0; i < shown.count; i++) {
        cJSON *change = cJSON_CreateObject();
        json_add_text(change, "cell", shown.items[i].name);
        json_add_text(change, "old", shown.items[i].old);
        json_add_text(change, "new", shown.items[i].now);
        cJSON_AddItemToArray(list, change);
    }
    arena_free(&shown.arena);
    vec_free(&changes);
    return shown.omitted;
}

static size_t add_relays(cJSON *object, const Chain *chain, const Step *step, size_t most,
                         Text *text) {
    cJSON *list = cJSON_AddArrayToObject(object, "relays");
    size_t omitted = step->label->count > most ? step->label->count - most : 0;
    for (size_t i = 0; i < step->label->count - omitted; i++) {
        cJSON *relay = cJSON_CreateObject();
        json_add_count(relay, "to", step->label->items[i].to);
        print_tx(&chain->subject->addresses, step->label->items[i].tx, text);
        add_printed(relay, "relay", text);
        cJSON_AddItemToArray(list, relay);
    }
    if (step->received->count < step->label->count) {
        json_add_count(object, "merged", step->label->count - step->received->count);
    }
    return omitted;
}

static size_t add_events(cJSON *object, const Chain *chain, const Step *step, size_t most,
                         Text *text) {
    Packed events = packer_view(&step->outcome->events);
    cJSON *list = events.size ? cJSON_AddArrayToObject(object, "events") : NULL;
    size_t count = 0;
    for (; events.size; count++) {
        Emitted emitted = events_next(chain->subject->contract, &events);
        if (count < most) {
            cJSON *event = cJSON_CreateObject();
            print_event(&chain->subject->addresses, emitted, text);
            add_printed(event, "event", text);
            cJSON_AddItemToArray(list, event);
        }
    }
    return count > most ? count - most : 0;
}

cJSON *story_brief_step(const Chain *chain, const Transaction *transaction, size_t most) {
    const Step *step = transaction->step;
    Text text = {0};
    cJSON *object = cJSON_CreateObject();
    json_add_count(object, "number", transaction->number);
    json_add_count(object, "block", chain->height);
    json_add_count(object, "component", step->component);
    add_origin(object, chain, transaction, &text);
    add_outcome(object, chain, step, &text);
    size_t omitted = add_changes(object, chain, step, most);
    omitted += add_relays(object, chain, step, most, &text);
    omitted += add_events(object, chain, step, most, &text);
    if (omitted) {
        json_add_count(object, "omitted", omitted);
    }
    text_free(&text);
    return object;
}
