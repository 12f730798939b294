/* What compile() hands to the interpreters and the checker. */
#include <string.h>

#include "lang/check/walk.h"
#include "lang/syntax/parse.h"
#include "tests/support/compiling.h"

static void note_statement(void *self, const Stmt *statement) {
    text_format(self, "s%d ", statement->kind);
}

static void note_expression(void *self, const Expr *expression) {
    text_format(self, "e%d ", expression->kind);
}

/* The kinds of the nodes of the function f. */
static const char *outline(Arena *arena, const char *members) {
    const Contract *contract = must_compile(arena, in_contract(arena, members));
    Text text = {0};
    walk_tree(&(Visitor){&text, note_statement, note_expression},
              function_named(contract, "f")->body);
    const char *kept = arena_text(arena, text.items, text.count);
    text_free(&text);
    return kept;
}

START_TEST(both_spellings_give_one_tree) {
    static const char *const pairs[][2] = {
        {"int @engine x; function f(int a) @engine returns int { if (a > 0) then { x := a; } else "
         "{ return 1; } }",
         "int256 @local x; function f(int a) @local public returns (int) { if (a > 0) { x = a; } "
         "else { return 1; } }"},
        {"@engine int x; function g() @engine returns { skip } function f() @address { g() g() "
         "++x; relay @ engines g(); }",
         "int @local x; function g() @local {} function f() @address { g(); g(); ++x; relay@locals "
         "g(); }"},
        {"function f(int a) { skip a := 1; skip if (true) then skip else skip }",
         "function f(int a) { skip; a = 1; skip; if (true) skip; else skip; }"},
        {"function f(uint then, uint skip, address global) { if (true) then = 1; skip++; "
         "relay@(global) () {} }",
         "function f(uint a, uint b, address c) { if (true) a = 1; b++; relay@c () {} }"},
        {"function f(uint a) { (a, (, a)) = (1, (2, 3)); }",
         "function f(uint a) { (a, , a) = (1, 2, 3); }"},
        {"function\xc2\xa0"
         "f(uint\xe3\x80\x80"
         "a)\t{ /* \xe2\x80\x9c */ a; }",
         "function f(uint a) { a; }"},
    };
    Arena arena = {0};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        ck_assert_str_eq(outline(&arena, pairs[i][0]), outline(&arena, pairs[i][1]));
    }
    arena_free(&arena);
}
END_TEST

START_TEST(lambdas_become_functions_of_their_targets_scope) {
    Arena arena = {0};
    const Contract *contract = must_compile(
        &arena, "contract C { uint[] @engine list; function f(uint16 key) @address {"
                " relay@key (^list, var one = 1, int wide = 2) { relay@engines () {} } } }");
    const Function *outer = function_named(contract, "f#1");
    ck_assert(scope_equal(outer->scope, (Scope){SCOPE_KEY, 16}));
    ck_assert_int_eq(function_named(contract, "f#2")->scope.kind, SCOPE_ENGINE);
    ck_assert_ptr_nonnull(outer->not_for_users);
    ck_assert_int_eq(outer->parameters.items[0]->shape.location, LOCATION_MEMORY);
    ck_assert_ptr_eq(outer->parameters.items[1]->shape.type, type_uint(8));
    ck_assert_ptr_eq(outer->parameters.items[2]->shape.type, type_int(256));
    const Relay *relay = &function_named(contract, "f")->body->block.items[0]->relay;
    ck_assert_ptr_eq(relay->call.function, outer);
    ck_assert_int_eq(relay->call.arguments.items[0]->kind, EXPR_COPY);
    arena_free(&arena);
}
END_TEST

START_TEST(a_getter_takes_keys_and_leaves_out_arrays_and_mappings) {
    Arena arena = {0};
    const Contract *contract = must_compile(
        &arena,
        "contract C { struct S { uint[] list; bool flag; mapping(uint => uint) map; string text; }"
        " mapping(address => S[]) @address public table; uint hidden; }");
    const Function *getter = function_named(contract, "table");
    ck_assert_uint_eq(contract->functions.count, 1);
    ck_assert_int_eq(getter->scope.kind, SCOPE_ADDRESS);
    ck_assert_uint_eq(getter->parameters.count, 2);
    ck_assert_ptr_eq(getter->parameters.items[1]->shape.type, type_uint(256));
    ck_assert_uint_eq(getter->results.count, 2);
    ck_assert_ptr_eq(getter->results.items[0]->shape.type, type_bool());
    ck_assert_ptr_eq(getter->results.items[1]->shape.type, type_string());
    arena_free(&arena);
}
END_TEST

START_TEST(initialisers_are_split_by_scope_and_keep_their_order) {
    Arena arena = {0};
    const Contract *contract = must_compile(&arena, "contract C { uint b = 1; uint @engine e = b; "
                                                    "int @address k = -3; uint immutable a = b; }");
    const Stmt *global = contract->global_initialiser->body;
    ck_assert_uint_eq(global->block.count, 2);
    ck_assert_str_eq(global->block.items[0]->expression->assign.place->state->name, "b");
    ck_assert_str_eq(global->block.items[1]->expression->assign.place->state->name, "a");
    ck_assert_uint_eq(contract->engine_initialiser->body->block.count, 1);
    ck_assert(word_equal(contract->variables.items[2]->initial, word_of_signed(-3)));
    ck_assert_ptr_null(contract->constructor);
    arena_free(&arena);
}
END_TEST

static void ignore_expression(void *self, const Expr *expression) {
    (void)self;
    (void)expression;
}

static void mark_statement(void *self, const Stmt *statement) {
    ((const Stmt **)self)[statement->id] = statement;
}

START_TEST(every_listed_statement_and_branch_is_in_a_function) {
    Arena arena = {0};
    const Contract *contract = must_compile(
        &arena, "contract C { modifier twice(uint n) { _; if (n > 0) { _; } }"
                " modifier unused() { if (block.number > 0) { relay@global () {} } _; }"
                " function f(uint a) twice(a) { for (uint i; i < a && true; i++) {} } }");
    const Stmt **met = arena_allocate(&arena, contract->statements.count, sizeof *met);
    const Function *function = function_named(contract, "f");
    walk_tree(&(Visitor){met, mark_statement, ignore_expression}, function->body);
    for (size_t i = 0; i < contract->statements.count; i++) {
        ck_assert_ptr_eq(met[i], contract->statements.items[i]);
    }
    ck_assert_uint_eq(contract->functions.count, 1);
    ck_assert_uint_eq(contract->branches.count, 3);
    ck_assert_uint_eq(function->slot_count, 3);
    ck_assert_uint_eq(function->nesting, 11);
    ck_assert(!contract->reads_block_number);
    arena_free(&arena);
}
END_TEST

START_TEST(property_lines_and_near_misses_are_recorded) {
    static const struct {
        const char *comment;
        size_t recorded;
    } comments[] = {
        {"//@ always a: true;", 1},
        {"//@ nonsense", 1},
        {"// @ always a: true;", 1},
        {"// @always a: true;", 1},
        {"///@ settled a: true;", 1},
        {"// @ Alwys a: true;", 1},
        {"/*@ always a: true; */", 1},
        {"/**\n * @allow assertion;\n * @always a: true;\n */", 2},
        {"// @invariant a: true;", 1},
        {"/// @invariant the sum is kept", 0},
        {"/// @notice Always pays.", 0},
        {"/** @param all: everyone */", 0},
        {"// @address variables are private", 0},
        {"// //@ always a: true;", 0},
        {"/* //@ always a: true; */", 0},
        {"string constant S = \"//@ always\";", 0},
    };
    Arena arena = {0};
    for (size_t i = 0; i < COUNT_OF(comments); i++) {
        const Contract *contract =
            must_compile(&arena, arena_format(&arena, "%s\ncontract C {}", comments[i].comment));
        ck_assert_msg(contract->annotations.count == comments[i].recorded, "%s",
                      comments[i].comment);
        ck_assert(comments[i].recorded != 1 || contract->annotations.items[0] == 0);
    }
    arena_free(&arena);
}
END_TEST

START_TEST(some_refusals_depend_on_how_the_contract_is_run) {
    Arena arena = {0};
    Diagnostic error;
    const Contract *shadowing =
        must_compile(&arena, "contract C { uint x;\nfunction f(uint x) {} }");
    ck_assert(contract_admits(shadowing, READING_REPAIRED, 3, &error));
    ck_assert(!contract_admits(shadowing, READING_LITERAL, 3, &error));
    ck_assert_uint_eq(error.line, 2);
    assert_contains(error.message, "'x'");
    const Contract *ordered =
        must_compile(&arena, "contract C { function f() { block.shardorder; } }");
    ck_assert(contract_admits(ordered, READING_LITERAL, 1, &error));
    ck_assert(contract_admits(ordered, READING_LITERAL, 8, &error));
    ck_assert(!contract_admits(ordered, READING_REPAIRED, 6, &error));
    assert_contains(error.message, "power of two");
    arena_free(&arena);
}
END_TEST

START_TEST(one_expression_is_parsed_from_a_range) {
    static const char text[] = "a: sum(b) + 1 days == c; rest";
    Arena arena = {0};
    Diagnostic error;
    const Source *source = source_from_text(&arena, "t", text, strlen(text));
    const SynExpr *whole = parse_lone_expression(&arena, source, 2, 23, &error);
    ck_assert(whole && whole->binary.op == TOKEN_EQUAL && whole->start == 3 && whole->end == 23);
    ck_assert_uint_eq(whole->binary.left->binary.right->number.unit, 86400);
    ck_assert_ptr_null(parse_lone_expression(&arena, source, 2, 24, &error));
    ck_assert_uint_eq(error.column, 24);
    ck_assert_ptr_null(parse_lone_expression(&arena, source, 2, 11, &error));
    arena_free(&arena);
}
END_TEST

SUITE(lang_tree) {
    tcase_add_test(tests, both_spellings_give_one_tree);
    tcase_add_test(tests, lambdas_become_functions_of_their_targets_scope);
    tcase_add_test(tests, a_getter_takes_keys_and_leaves_out_arrays_and_mappings);
    tcase_add_test(tests, initialisers_are_split_by_scope_and_keep_their_order);
    tcase_add_test(tests, every_listed_statement_and_branch_is_in_a_function);
    tcase_add_test(tests, property_lines_and_near_misses_are_recorded);
    tcase_add_test(tests, some_refusals_depend_on_how_the_contract_is_run);
    tcase_add_test(tests, one_expression_is_parsed_from_a_range);
}
