/* Setting, comparing and showing state. */
#include <string.h>

#include "checker/state/items.h"
#include "checker/state/json.h"
#include "checker/state/print.h"
#include "tests/support/inputs.h"

enum { ENGINES = 2 };

static const char STATE[] =
    "{'uint32': {'65537': {'colour': 'Green'}, '3': {'colour': 'Red'}},"
    " 'address': {'0x99': {'allowance': {'ann': 5}}, 'bob': {'balance': 4}, '0x7': {'balance': 1}},"
    " 'engine': {'2': {'load': 6}},"
    " 'global': {'triple': [-1, 0, 1], 'items': [{'to': 'bob', 'amount': 2}, {'amount': 3}],"
    "  'shelves': {'top': {'label': 'é', 'sizes': [8], 'marks': {'true': -2}}},"
    "  'blobs': {'1': '0xab', '-1': '0x00'}}}";

typedef struct {
    Bench bench;
    const Case *loaded;
    Journal journal;
    Store *stores[ENGINES + 1];
    StateView view;
} World;

static const Case *load(World *world, const char *key, const char *value) {
    Bench *bench = &world->bench;
    return bench_load(bench, "s.json",
                      arena_format(&bench->arena,
                                   "{'contract': 'shop.xtl', 'engines': 2, 'blocks': [], "
                                   "'addresses': {'ann': 1, 'bob': 2}, '%s': %s}",
                                   key, value));
}

static void set_state(World *world, const char *state) {
    world->loaded = load(world, "state", state);
    for (size_t i = 0; i < world->loaded->state.count; i++) {
        state_item_set(&world->view, &world->loaded->state.items[i]);
    }
}

static void world_open(World *world) {
    *world = (World){0};
    bench_write(&world->bench, "shop.xtl", EVERY_TYPE);
    const Contract *contract = load(world, "state", "{}")->contract;
    world->view = (StateView){contract, pool_create(contract), ENGINES, world->stores};
    for (size_t i = 0; i <= ENGINES; i++) {
        world->stores[i] = store_create(world->view.pool, &world->journal);
    }
    set_state(world, STATE);
}

static void world_close(World *world) {
    for (size_t i = 0; i <= ENGINES; i++) {
        store_destroy(world->stores[i]);
    }
    journal_free(&world->journal);
    pool_destroy(world->view.pool);
    bench_free(&world->bench);
}

static const char *shown(World *world) {
    cJSON *state = state_to_json(&world->view, &world->loaded->addresses);
    char *text = cJSON_PrintUnformatted(state);
    const char *kept = arena_text(&world->bench.arena, text, strlen(text));
    cJSON_free(text);
    cJSON_Delete(state);
    return kept;
}

/* The reasons why the expected items do not hold, each ended by a semicolon. */
static const char *differences(World *world, const char *expect) {
    const Case *loaded = load(world, "expect", expect);
    Text why = {0};
    for (size_t i = 0; i < loaded->expect.state.count; i++) {
        if (!state_item_holds(&world->view, &loaded->addresses, &loaded->expect.state.items[i],
                              &why)) {
            text_add(&why, ";");
        }
    }
    const char *kept = arena_text(&world->bench.arena, text_string(&why), why.count);
    text_free(&why);
    return kept;
}

START_TEST(shows_every_named_or_changed_owner) {
    World world;
    world_open(&world);
    ck_assert_str_eq(
        shown(&world),
        bench_quoted(
            &world.bench,
            "{'global':{'total':'0','triple':['-1','0','1'],"
            "'items':[{'to':'bob','amount':'2'},{'to':'0x0','amount':'3'}],"
            "'shelves':{'top':{'label':'é','sizes':['8'],'marks':{'true':'-2'}}},"
            "'blobs':{'-1':'0x00','1':'0xab'}},'engine':{'1':{'load':'0'},'2':{'load':'6'}},"
            "'address':{'ann':{'balance':'0','allowance':{}},'bob':{'balance':'4','allowance':{}},"
            "'0x7':{'balance':'1','allowance':{}},'0x99':{'balance':'0','allowance':{'ann':'5'}}},"
            "'uint32':{'65537':{'colour':'Green'}}}"));
    ck_assert_str_eq(differences(&world, shown(&world)), "");
    world_close(&world);
}
END_TEST

static const Example EXPECTATIONS[] = {
    {"{'global': {'items': [{}, {'amount': 3}], 'shelves': {'none': {'label': ''}}}}", ""},
    {"{'global': {'items': {'1': {'amount': 3}}, 'triple': {'2': 1}}}", ""},
    {"{'address': {'bob': {'balance': 3}}}", "bob.balance is 4, expected 3;"},
    {"{'address': {'0x99': {'allowance': {'ann': 0, 'bob': 0}}}}",
     "0x99.allowance[ann] is 5, expected 0;"},
    {"{'engine': {'1': {'load': 6}, '2': {'load': 6}}}", "load on engine 1 is 0, expected 6;"},
    {"{'uint32': {'65537': {'colour': 'Red'}}}", "uint32(65537).colour is Green, expected Red;"},
    {"{'global': {'items': [{'to': 'bob'}]}}", "items.length is 2, expected 1;"},
    {"{'global': {'items': []}}", "items.length is 2, expected 0;"},
    {"{'global': {'items': {'2': {'amount': 0}}}}",
     "items[2] does not exist: the array's length is 2;"},
    {"{'global': {'shelves': {'top': {'label': 'e'}}}}",
     "shelves[\"top\"].label is \"é\", expected \"e\";"},
    {"{'global': {'blobs': [[-1, '0x']]}}", "blobs[-1] is 0x00, expected 0x;"},
};

START_TEST(compares_just_what_is_listed) {
    World world;
    world_open(&world);
    ck_assert_str_eq(differences(&world, EXPECTATIONS[_i].text), EXPECTATIONS[_i].expected);
    world_close(&world);
}
END_TEST

START_TEST(setting_an_array_replaces_it_but_a_mapping_keeps_its_other_keys) {
    World world;
    world_open(&world);
    set_state(&world, "{'global': {'items': [{'amount': 9}], 'blobs': {'1': '0x'}}}");
    set_state(&world, "{'global': {'shelves': {'top': {'sizes': {'length': 2}}}}}");
    const char *state = shown(&world);
    assert_contains(state, bench_quoted(&world.bench, "'items':[{'to':'0x0','amount':'9'}]"));
    assert_contains(state, bench_quoted(&world.bench, "'blobs':{'-1':'0x00'}"));
    assert_contains(state, bench_quoted(&world.bench, "'label':'é','sizes':['0','0']"));
    world_close(&world);
}
END_TEST

START_TEST(names_cells_and_transactions) {
    World world;
    world_open(&world);
    const AddressBook *book = &world.loaded->addresses;
    Text text = {0};
    Changes cells = {0};
    store_contents(world.stores[GLOBAL], &cells);
    for (size_t i = 0; i < cells.count; i++) {
        const Type *type = print_cell(book, world.view.pool, cells.items[i].cell, &text);
        text_add(&text, "=");
        print_word(book, type, cells.items[i].now, &text);
        text_add(&text, " ");
    }
    for (size_t i = 0; i < world.view.contract->functions.count; i++) {
        const Function *function = world.view.contract->functions.items[i];
        Packer arguments = {0};
        for (size_t j = 0; j < function->parameters.count; j++) {
            pack_default(&arguments, function->parameters.items[j]->shape.type);
        }
        print_tx(book, tx_make(world.view.pool, function, word_of(1), packer_view(&arguments)),
                 &text);
        vec_free(&arguments);
    }
    static const char *const parts[] = {
        "items.length=2 ",   "items[0].to=bob ",       "shelves[\"top\"].marks[true]=-2 ",
        "triple[0]=-1 ",     "(engine, tick())",       "(address, bob, pay(0x0, 0))",
        "(global, reset())", "(uint32, 1, paint(Red))"};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        assert_contains(text_string(&text), parts[i]);
    }
    vec_free(&cells);
    text_free(&text);
    world_close(&world);
}
END_TEST

SUITE(input_state) {
    tcase_add_test(tests, shows_every_named_or_changed_owner);
    tcase_add_loop_test(tests, compares_just_what_is_listed, 0, COUNT_OF(EXPECTATIONS));
    tcase_add_test(tests, setting_an_array_replaces_it_but_a_mapping_keeps_its_other_keys);
    tcase_add_test(tests, names_cells_and_transactions);
}
