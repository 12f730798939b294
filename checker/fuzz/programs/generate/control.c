/* Branches, loops, jumps and checks. */
#include "checker/fuzz/programs/generate/generator.h"

enum { MOST_PASSES = 3 };

static Node *condition(Generator *generator) {
    return any_expression(generator, type_bool(), 1 + chance(generator, 20));
}

Node *conditionally(Generator *generator, Node *statement) {
    Node *test = condition(generator);
    if (sometimes(generator, FEATURE_TOOLCHAIN_SPELLING, 50)) {
        return STATEMENT(generator, "if ($) $", test, statement);
    }
    Node *body = MAKE(generator, ROLE_BLOCK, "", node_optional(statement));
    return STATEMENT(generator, either_spelling(generator, "if ($) then $", "if ($) $"), test,
                     body);
}

Node *draw_if(Generator *generator) {
    Node *test = condition(generator);
    Node *then = nested_block(generator);
    Node *otherwise = NULL;
    if (chance(generator, 50)) {
        bool chained = generator->statements > 0 && chance(generator, 20);
        Node *branch = chained ? draw_if(generator) : nested_block(generator);
        otherwise = node_optional(TEXT(generator, " else $", branch));
    }
    return STATEMENT(generator, either_spelling(generator, "if ($) then $$", "if ($) $$"), test,
                     then, otherwise);
}

static Node *loop_bound(Generator *generator) {
    if (chance(generator, 75)) {
        return numeral(generator, 1 + below(generator, MOST_PASSES));
    }
    /* Text, so that shrinking cannot take the bound away. */
    Node *number = exact_expression(generator, type_uint(256), 1);
    return TEXT(generator, "# % $", number,
                leaf(generator, numbered(generator, "", MOST_PASSES + 1)));
}

/* The counter goes up first, so that `continue` cannot skip it. */
static Node *counting_body(Generator *generator, const char *counter, Node *body) {
    Node *step = TEXT(generator, either_spelling(generator, "$ := $ + 1;", "$ = $ + 1;"),
                      leaf(generator, counter), leaf(generator, counter));
    body->role = ROLE_SEQUENCE;
    return MAKE(generator, ROLE_BLOCK, "", step, node_optional(body));
}

static Node *loop_around(Generator *generator, const char *counter, Node *bound, Node *body) {
    Node *test = TEXT(generator, "$ < $", leaf(generator, counter), bound);
    if (sometimes(generator, FEATURE_TOOLCHAIN_SPELLING, 60)) {
        const char *form = chance(generator, 80)
                               ? "for (uint $ = 0; $; $++) $"
                               : "for (uint $ = 0;; ) { if (!($)) break; ++$; $ }";
        return STATEMENT(generator, form, leaf(generator, counter), test, leaf(generator, counter),
                         body);
    }
    Node *counted = counting_body(generator, counter, body);
    Node *loop = chance(generator, 70) ? STATEMENT(generator, "while ($) $", test, counted)
                                       : STATEMENT(generator, "do $ while ($);", counted, test);
    Node *declaration = STATEMENT(generator, "uint $;", leaf(generator, counter));
    return MAKE(generator, ROLE_SEQUENCE, "", node_optional(declaration), node_optional(loop));
}

/* Its body changes nothing, or it would meet one of the checker's limits before the bound. */
Node *draw_endless_loop(Generator *generator) {
    static const char *const loops[] = {
        "while (true) {}",
        "while (true) continue;",
        "for (;;) {}",
        "for (; true; 1) continue;",
        "do {} while (true);",
        "do continue; while (true);",
        "for (;;) while (true) break;",
        "while (true) do {} while (false);",
    };
    Node *loop = leaf(generator, ONE_OF(generator, loops));
    loop->role = ROLE_STATEMENT;
    generator->endless = true;
    return conditionally(generator, loop);
}

Node *draw_loop(Generator *generator) {
    if (!generator->context.safe && sometimes(generator, FEATURE_ENDLESS_LOOPS, 60)) {
        return draw_endless_loop(generator);
    }
    Context outer = generator->context;
    bool declares_again = outer.in_loop && !may_rely_on(generator, REPAIR_BLOCK_SCOPE);
    if (declares_again || !afford(generator, (Cost){2 * MOST_PASSES, 0})) {
        return NULL;
    }
    size_t bindings = generator->binding_count;
    generator->context.repeats *= MOST_PASSES + 1; /* the bound is evaluated once more */
    Node *bound = loop_bound(generator);
    generator->context.repeats = outer.repeats * MOST_PASSES;
    generator->context.in_loop = true;
    Binding counter = {.name = fresh_name(generator), .shape.type = type_uint(256), .fixed = true};
    bind_name(generator, counter);
    Node *body = nested_block(generator);
    generator->context = outer;
    generator->binding_count = bindings;
    return loop_around(generator, counter.name, bound, body);
}

Node *draw_jump(Generator *generator) {
    if (!generator->context.in_loop) {
        return NULL;
    }
    Node *jump = leaf(generator, chance(generator, 50) ? "break;" : "continue;");
    jump->role = ROLE_STATEMENT;
    return conditionally(generator, jump);
}

Node *draw_return(Generator *generator) {
    const Routine *function = generator->context.function;
    Node *forwarded = function ? call_for_results(generator, function) : NULL;
    if (forwarded) {
        return STATEMENT(generator, "return $;", forwarded);
    }
    Node *list = empty_list(generator);
    const Node *declaration = function ? function->first_result : NULL;
    for (size_t i = 0; declaration; i++, declaration = declaration->sibling) {
        Node *value = initial_value(generator, &function->results[i], 1);
        if (!value) {
            return NULL;
        }
        node_append(list, value_for(generator, declaration, NULL, value));
    }
    if (!list->child) {
        return STATEMENT(generator, "return$;", list);
    }
    return STATEMENT(generator, list->child->sibling ? "return ($);" : "return $;", list);
}

static Node *reason(Generator *generator) {
    Node *error = chance(generator, 50) ? announcement(generator, ROUTINE_ERROR) : NULL;
    return error ? error : leaf(generator, "\"no\"");
}

Node *draw_check(Generator *generator) {
    if (generator->context.safe) {
        return NULL;
    }
    unsigned kind = below(generator, 10);
    if (kind < 2) {
        return STATEMENT(generator, "assert($);", condition(generator));
    }
    Node *why = chance(generator, 50) ? reason(generator) : NULL;
    if (kind < 4) {
        const char *form = why && why->child ? "revert $;" : "revert($);";
        return conditionally(generator, STATEMENT(generator, form, why));
    }
    Node *rest = why ? node_optional(TEXT(generator, ", $", why)) : NULL;
    return STATEMENT(generator, "require($$);", condition(generator), rest);
}
