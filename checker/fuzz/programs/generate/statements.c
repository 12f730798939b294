/* Which statement comes next, and blocks of them. */
#include <string.h>

#include "checker/fuzz/programs/generate/generator.h"

enum { ATTEMPTS = 8, MOST_NESTING = 3 };

static Node *any_write(Generator *generator) {
    return draw_write(generator, NULL);
}

static Node *any_resize(Generator *generator) {
    return draw_resize(generator, NULL);
}

static Node *early_return(Generator *generator) {
    Node *statement = draw_return(generator);
    return statement ? conditionally(generator, statement) : NULL;
}

static Node *emit_statement(Generator *generator) {
    Node *event =
        generator->context.power == POWER_WRITE ? announcement(generator, ROUTINE_EVENT) : NULL;
    return event ? STATEMENT(generator, "emit $;", event) : NULL;
}

static Node *unchecked_statement(Generator *generator) {
    if (generator->context.in_unchecked) {
        return NULL;
    }
    generator->context.in_unchecked = true;
    Node *body = nested_block(generator);
    generator->context.in_unchecked = false;
    return STATEMENT(generator, "unchecked $", body);
}

static Node *skip_statement(Generator *generator) {
    Node *skip = leaf(generator, either_spelling(generator, "skip;", "{}"));
    skip->role = ROLE_STATEMENT;
    return skip;
}

/* Its value is dropped. Calls have a statement of their own. */
static Node *expression_statement(Generator *generator) {
    const Type *type = any_integer_type(generator);
    Node *value = exact_expression(generator, type, 1);
    return value->calls ? NULL : STATEMENT(generator, "$;", value);
}

static Node *any_statement(Generator *generator) {
    /* Those that hold other statements come last. */
    static const struct {
        Odds odds;
        Node *(*make)(Generator *);
    } kinds[] = {
        {{FEATURE_CORE, 56}, any_write},
        {{FEATURE_CORE, 16}, draw_copy},
        {{FEATURE_CORE, 22}, any_resize},
        {{FEATURE_CORE, 2}, skip_statement},
        {{FEATURE_EFFECTS, 2}, expression_statement},
        {{FEATURE_TEMPORARIES, 26}, draw_declaration},
        {{FEATURE_TUPLES, 14}, draw_unpack},
        {{FEATURE_DELETE, 8}, draw_delete},
        {{FEATURE_CALLS, 50}, draw_call},
        {{FEATURE_RELAYS, 50}, draw_relay},
        {{FEATURE_EVENTS, 8}, emit_statement},
        {{FEATURE_FAILURES, 4}, draw_check},
        {{FEATURE_LOOPS, 30}, draw_jump},
        {{FEATURE_BRANCHES, 5}, early_return},
        {{FEATURE_BRANCHES, 20}, draw_if},
        {{FEATURE_LOOPS, 14}, draw_loop},
        {{FEATURE_UNCHECKED, 7}, unchecked_statement},
        {{FEATURE_TEMPORARIES, 2}, nested_block},
    };
    enum { COMPOUND_KINDS = 4 };
    bool may_nest = generator->context.nesting < MOST_NESTING;
    size_t count = COUNT_OF(kinds) - (may_nest ? 0 : COMPOUND_KINDS);
    Odds odds[COUNT_OF(kinds)];
    for (size_t i = 0; i < count; i++) {
        odds[i] = kinds[i].odds;
    }
    return kinds[choose_by_odds(generator, odds, count)].make(generator);
}

bool add_statement(Generator *generator, Node *block, Node *(*make)(Generator *)) {
    size_t guards = generator->guard_count;
    size_t bindings = generator->binding_count;
    size_t outer_floor = generator->guard_floor;
    generator->guard_floor = guards;
    const char *outer_contended = generator->context.contended;
    generator->context.contended =
        sometimes(generator, FEATURE_INTERFERENCE, 60) ? contended_variable(generator) : NULL;
    Node *statement = make(generator);
    generator->context.contended = outer_contended;
    generator->guard_floor = outer_floor;
    if (!statement) {
        generator->guard_count = guards;
        generator->binding_count = bindings;
        return false;
    }
    generator->cost.statements += generator->context.repeats;
    Node *guarded = apply_guards(generator, guards, statement);
    if (guarded != statement && guarded->role != ROLE_SEQUENCE) {
        generator->binding_count = bindings; /* what it declares is inside the test */
    }
    node_append(block, node_optional(guarded));
    return true;
}

/* The paper leaves out the semicolon after a skip or a call. */
static void drop_last_semicolon(Node *block) {
    Node *last = block->child;
    while (last && last->sibling) {
        last = last->sibling;
    }
    if (last && last->role == ROLE_STATEMENT) {
        if (strcmp(last->form, "$;") == 0 && last->child->calls) {
            last->form = "$";
        } else if (strcmp(last->form, "skip;") == 0) {
            last->form = "skip";
        }
    }
}

void add_statements(Generator *generator, Node *block, unsigned count) {
    for (; count > 0 && generator->statements > 0; count--) {
        generator->statements--;
        bool added = false;
        for (unsigned i = 0; i < ATTEMPTS && !added; i++) {
            added = add_statement(generator, block, any_statement);
        }
    }
}

Node *nested_block(Generator *generator) {
    Context outer = generator->context;
    size_t bindings = generator->binding_count;
    generator->context.block_floor = bindings;
    generator->context.nesting++;
    generator->statements += generator->statements == 0;
    Node *block = empty_block(generator, ROLE_BLOCK);
    add_statements(generator, block, 1 + below(generator, 2 + generator->size));
    if (sometimes(generator, FEATURE_PAPER_SPELLING, 50)) {
        drop_last_semicolon(block);
    }
    generator->context = outer;
    generator->binding_count = bindings;
    return block;
}
