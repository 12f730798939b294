/* Nests sorted state items by scope, owner, variable and path. */
#include "checker/input/scenario/save_state.h"

#include "checker/state/path.h"
#include "checker/state/print.h"

typedef struct {
    const AddressBook *book;
    Text key;
} Nester;

/* Neighbouring items that share a variable, an owner and the first `depth` steps. */
typedef struct {
    const StateItem *first, *end;
    size_t depth;
} Group;

/* Takes from `rest` the items that share their next step too. */
static Group next_group(Group *rest) {
    Group group = {rest->first, rest->first, rest->depth + 1};
    Packed step = rest->first->path.items[rest->depth];
    while (group.end < rest->end && packed_equal(group.end->path.items[rest->depth], step)) {
        group.end++;
    }
    rest->first = group.end;
    return group;
}

static Packed last_step(Group group) {
    return group.first->path.items[group.depth - 1];
}

static cJSON *own_value(const Nester *nester, const StateItem *item) {
    Packed value = item->value;
    return value_to_json(nester->book, item->type, &value);
}

static bool set_key(Nester *nester, const Type *container, Packed step) {
    text_clear(&nester->key);
    if (container->kind == TYPE_STRUCT) {
        text_add(&nester->key, container->fields.items[unpack_word(&step).limb[0]].name);
        return true;
    }
    return key_to_text(nester->book, path_step_type(container), &step, &nester->key);
}

/* Whether the parts go in a list: all of an array's, or a mapping's if a key cannot be text. */
static bool is_list(Nester *nester, const Type *type, Group parts, const StateItem *length) {
    size_t count = 0;
    for (; parts.first < parts.end; count++) {
        if (!set_key(nester, type, last_step(next_group(&parts)))) {
            return true;
        }
    }
    if (length) {
        Packed value = length->value;
        return word_equal(unpack_word(&value), word_of(count));
    }
    return type->kind == TYPE_FIXED_ARRAY && count == type->array.length;
}

static cJSON *nest(Nester *nester, const Type *type, Group group);

static void add_part(Nester *nester, const Type *type, Group part, cJSON *container) {
    Packed step = last_step(part);
    Word field = type->kind == TYPE_STRUCT ? unpack_word(&step) : word_of(0);
    cJSON *value = nest(nester, path_part_type(type, field), part);
    if (cJSON_IsObject(container)) {
        set_key(nester, type, last_step(part));
        json_add(container, text_string(&nester->key), value);
        return;
    }
    if (type->kind == TYPE_MAPPING) {
        container = json_add(container, NULL, cJSON_CreateArray());
        json_add(container, NULL, value_to_json(nester->book, type->mapping.key, &step));
    }
    json_add(container, NULL, value);
}

static cJSON *nest(Nester *nester, const Type *type, Group group) {
    const StateItem *own = NULL;
    while (group.first < group.end && group.first->path.count == group.depth) {
        own = group.first++;
    }
    if (own && (type->kind != TYPE_DYNAMIC_ARRAY || !type_is_value(own->type))) {
        return own_value(nester, own);
    }
    bool in_list = is_list(nester, type, group, own);
    cJSON *container = json_made(in_list ? cJSON_CreateArray() : cJSON_CreateObject());
    if (own && !in_list) {
        json_add(container, "length", own_value(nester, own));
    }
    while (group.first < group.end) {
        add_part(nester, type, next_group(&group), container);
    }
    return container;
}

static cJSON *add_object(Nester *nester, cJSON *parent) {
    cJSON *object = json_add(parent, text_string(&nester->key), cJSON_CreateObject());
    text_clear(&nester->key);
    return object;
}

static cJSON *add_owner(Nester *nester, const StateItem *item, cJSON *owners) {
    Scope scope = item->variable->scope;
    if (scope.kind == SCOPE_GLOBAL) {
        return owners;
    }
    print_word(nester->book, scope_is_keyed(scope) ? scope_key_type(scope) : type_uint(256),
               item->owner, &nester->key);
    return add_object(nester, owners);
}

cJSON *items_to_json(const AddressBook *book, StateItems items) {
    Arena arena = {0};
    StateItem *sorted = arena_copy(&arena, items.items, items.count, sizeof *sorted);
    state_items_sort(sorted, items.count);
    Nester nester = {.book = book};
    cJSON *root = json_made(cJSON_CreateObject());
    cJSON *owners = NULL;
    cJSON *variables = NULL;
    for (const StateItem *item = sorted; item < sorted + items.count;) {
        const Variable *variable = item->variable;
        bool new_scope = item == sorted || !scope_equal(item[-1].variable->scope, variable->scope);
        text_clear(&nester.key);
        if (new_scope) {
            scope_print(variable->scope, &nester.key);
            owners = add_object(&nester, root);
        }
        if (new_scope || !word_equal(item[-1].owner, item->owner)) {
            variables = add_owner(&nester, item, owners);
        }
        Group group = {item, item, 0};
        while (group.end < sorted + items.count && group.end->variable == variable &&
               word_equal(group.end->owner, item->owner)) {
            group.end++;
        }
        json_add(variables, variable->name, nest(&nester, variable->type, group));
        item = group.end;
    }
    text_free(&nester.key);
    arena_free(&arena);
    return root;
}
