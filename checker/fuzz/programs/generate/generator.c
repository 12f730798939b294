/* The generator's draws and smallest nodes, and the order in which it makes a case. */
#include "checker/fuzz/programs/generate/generator.h"

#include <string.h>

#include "checker/fuzz/programs/generate/generate.h"

enum { MOST_STATEMENTS_RUN = 150, MOST_RELAYS = 8, MOST_RELAYS_AN_ENGINE = 2 };

size_t choose_by_odds(Generator *generator, const Odds *odds, size_t count) {
    unsigned total = 0;
    for (size_t i = 0; i < count; i++) {
        total += has(generator, odds[i].needs) ? odds[i].weight : 0;
    }
    unsigned drawn = below(generator, total);
    for (size_t i = 0;; i++) {
        unsigned weight = has(generator, odds[i].needs) ? odds[i].weight : 0;
        if (drawn < weight) {
            return i;
        }
        drawn -= weight;
    }
}

const char *either_spelling(Generator *generator, const char *paper, const char *toolchain) {
    if (!has(generator, FEATURE_TOOLCHAIN_SPELLING)) {
        return paper;
    }
    return sometimes(generator, FEATURE_PAPER_SPELLING, 50) ? paper : toolchain;
}

const char *numbered(Generator *generator, const char *prefix, size_t number) {
    size_t length = strlen(prefix);
    size_t end = length + 1;
    for (size_t rest = number; rest >= 10; rest /= 10) {
        end++;
    }
    char *text = arena_allocate(generator->arena, end + 1, 1);
    memcpy(text, prefix, length + 1);
    for (; end > length; number /= 10) {
        text[--end] = (char)('0' + number % 10);
    }
    return text;
}

Node *leaf(Generator *generator, const char *text) {
    return node_leaf(generator->arena, text);
}

Node *numeral(Generator *generator, size_t number) {
    Node *node =
        as_expression(leaf(generator, numbered(generator, "", number)), type_uint(256), false);
    node->loose = true;
    return node;
}

Node *type_word(Generator *generator, const Type *type) {
    return node_type(generator->arena, (Shape){type, LOCATION_NONE});
}

Node *as_expression(Node *node, const Type *type, bool compound) {
    node->role = ROLE_EXPRESSION;
    node->shape.type = type;
    node->compound = compound;
    return node;
}

/* An item of a list that shrinks together with the declaration. The name may be NULL. */
Node *value_for(Generator *generator, const Node *declaration, const char *name, Node *value) {
    Node *item =
        name ? TEXT(generator, "$: $", leaf(generator, name), value) : TEXT(generator, "$", value);
    item->declaration = declaration;
    return item;
}

Node *empty_list(Generator *generator) {
    return leaf(generator, "`");
}

Node *empty_block(Generator *generator, Role role) {
    return node_make(generator->arena, role, "", NULL, 0);
}

bool afford(Generator *generator, Cost cost) {
    unsigned repeats = generator->context.repeats;
    Cost total = {generator->cost.statements + repeats * cost.statements,
                  generator->cost.relays + repeats * cost.relays};
    if (total.statements > MOST_STATEMENTS_RUN + generator->engines ||
        total.relays > MOST_RELAYS + MOST_RELAYS_AN_ENGINE * generator->engines) {
        return false;
    }
    generator->cost = total;
    return true;
}

void add_to_contract(Generator *generator, Node *member) {
    member->role = ROLE_DECLARATION;
    node_append(generator->members, node_optional(member));
}

static void list_entries(const Generator *generator, Sketch *sketch) {
    const Callable **entries =
        arena_allocate(generator->arena, generator->routine_count, sizeof *entries);
    sketch->entries.items = entries;
    for (size_t i = 0; i < generator->routine_count; i++) {
        if (generator->routines[i].entry->body) {
            entries[sketch->entries.count++] = generator->routines[i].entry;
        }
    }
}

static Node *preamble(Generator *generator) {
    static const char *const lines[] = {"pragma solidity ^0.8.0;\n", "// A random program.\n",
                                        "/* A random program. */\n"};
    bool wanted = sometimes(generator, FEATURE_TOOLCHAIN_SPELLING, 10);
    return wanted ? node_optional(leaf(generator, ONE_OF(generator, lines))) : NULL;
}

/* The large ones lie beside the widths of a mask of engines. */
static unsigned draw_engines(Generator *generator) {
    static const unsigned few[] = {1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 5, 6, 7, 8};
    static const unsigned many[] = {9, 9, 9, 10, 12, 16, 16, 17, 17, 33, 65};
    return has(generator, FEATURE_MANY_ENGINES) ? ONE_OF(generator, many) : ONE_OF(generator, few);
}

Sketch generate_sketch(Arena *arena, Random *random, Reading reading, unsigned engines) {
    static const unsigned sizes[] = {0, 0, 0, 0, 0, 0, 1, 1, 1, 2};
    Generator *generator = arena_new(arena, Generator);
    generator->arena = arena;
    generator->random = random;
    generator->reading = reading;
    generator->features = features_draw(random, reading);
    generator->engines = engines ? engines : draw_engines(generator);
    generator->size = ONE_OF(generator, sizes);
    generator->members = empty_block(generator, ROLE_BLOCK);

    draw_scopes(generator);
    draw_types(generator);
    draw_variables(generator);
    draw_helpers(generator);
    draw_functions(generator);
    const Routine *constructor = draw_constructor(generator);

    Node *first_line = preamble(generator);
    Sketch sketch = {.reading = reading,
                     .endless = generator->endless,
                     .program = TEXT(generator, "$contract C $\n", first_line, generator->members)};
    if (has(generator, FEATURE_FORBIDDEN)) {
        draw_forbidden_members(generator, &sketch);
    }
    list_entries(generator, &sketch);
    draw_workload(generator, constructor, &sketch);
    return sketch;
}
