/* Members that break a scope rule. The interpreters share the compiler's check of those rules, so
 * only the generator's own idea of them can show a fault in it. */
#include <string.h>

#include "checker/fuzz/programs/generate/generator.h"

static Scope draw_scope(Generator *generator) {
    static const Scope scopes[] = {{SCOPE_GLOBAL, 0},  {SCOPE_GLOBAL, 0}, {SCOPE_ENGINE, 0},
                                   {SCOPE_ADDRESS, 0}, {SCOPE_KEY, 8},    {SCOPE_KEY, 160}};
    return ONE_OF(generator, scopes);
}

/* A statement that the code may not run, or NULL. */
static const char *forbidden_use(Generator *generator, Scope code, Scope owner) {
    static const char *const changes[] = {"list.push();", "delete list;", "list[0]++;", "owned();",
                                          "uint[] storage pointer = list; pointer.pop();"};
    switch (below(generator, 8)) {
    case 0:
        return scope_is_keyed(code) ? NULL : "msg.scope;";
    case 1:
    case 2:
        return code_reads(code, owner) ? NULL : "list.length;";
    default:
        return code_writes(code, owner) ? NULL : ONE_OF(generator, changes);
    }
}

static const char *target_in(Generator *generator, Scope scope) {
    if (scope.kind == SCOPE_KEY) {
        return arena_format(generator->arena, "uint%u(1)", scope.key_bits);
    }
    return scope.kind == SCOPE_ADDRESS  ? "address(1)"
           : scope.kind == SCOPE_ENGINE ? "locals"
                                        : "global";
}

/* Each of the ways in which code comes to run in a scope. */
static Node *running_in(Generator *generator, Scope code, Node *use) {
    Node *scope = leaf(generator, scope_annotation(generator, code));
    switch (below(generator, code.kind == SCOPE_GLOBAL ? 6 : 4)) {
    case 0:
        return TEXT(generator, "function wrong()$ { $ }", scope, use);
    case 1:
        return TEXT(generator,
                    "function inner() internal { $ } function outer() internal { inner(); } "
                    "function wrong()$ { outer(); }",
                    use, scope);
    case 2:
        return TEXT(generator, "modifier around() { _; $ } function wrong()$ around {}", use,
                    scope);
    case 3:
        return TEXT(generator, "function wrong() @address { relay@$ () { $ } }",
                    leaf(generator, target_in(generator, code)), use);
    case 4:
        return TEXT(generator, "function wrong() { $ }", use);
    default:
        return TEXT(
            generator,
            "function inner() internal { $ } function wrong() @address { relay@global inner(); }",
            use);
    }
}

/* Only a local function calls `wrong`, so the program is correct. */
static Node *in_local_helper(Generator *generator, Scope caller, Node *use) {
    Node *helper = below(generator, 2)
                       ? TEXT(generator, "function wrong() { $ }", use)
                       : TEXT(generator,
                              "function wrong() { outer(); } function inner() internal { $ } "
                              "function outer() internal { right(); inner(); }",
                              use);
    return TEXT(generator, "$ function right() {} function caller()$ { right(); wrong(); }", helper,
                leaf(generator, scope_annotation(generator, caller)));
}

static Node *misuse_of_scope(Generator *generator, Objection objection) {
    Scope code;
    Scope owner;
    const char *use = NULL;
    while (!use) {
        code = objection == OBJECTION_WITHHELD ? (Scope){SCOPE_GLOBAL, 0} : draw_scope(generator);
        owner = draw_scope(generator);
        use = forbidden_use(generator, code, owner);
    }
    if (objection == OBJECTION_WITHHELD && strcmp(use, "msg.scope;") == 0) {
        owner = (Scope){SCOPE_ADDRESS, 0};
    }
    const char *annotation = scope_annotation(generator, owner);
    Node *wrong = objection == OBJECTION_WITHHELD
                      ? in_local_helper(generator, owner, leaf(generator, use))
                      : running_in(generator, code, leaf(generator, use));
    return TEXT(generator, "uint[]$ list; function owned()$ internal {} $",
                leaf(generator, annotation), leaf(generator, annotation), wrong);
}

/* The sender is read twice, and once in relayed code. */
static Node *relayed_sender(Generator *generator) {
    static const char *const bodies[] = {
        "function wrong() @address { msg.sender; }",
        "function wrong() @address { outer(); } function outer() internal { inner(); } "
        "function inner() internal { msg.sender; }"};
    return TEXT(generator, "$ function right() @address { relay@msg.sender wrong(); }",
                leaf(generator, ONE_OF(generator, bodies)));
}

void draw_forbidden_members(Generator *generator, Sketch *sketch) {
    static const Objection objections[] = {OBJECTION_ERROR,    OBJECTION_ERROR,  OBJECTION_ERROR,
                                           OBJECTION_ERROR,    OBJECTION_ERROR,  OBJECTION_WITHHELD,
                                           OBJECTION_WITHHELD, OBJECTION_WARNING};
    sketch->objection = ONE_OF(generator, objections);
    sketch->forbidden = sketch->objection == OBJECTION_WARNING
                            ? relayed_sender(generator)
                            : misuse_of_scope(generator, sketch->objection);
    add_to_contract(generator, sketch->forbidden);
    sketch->forbidden->removed = true;
}
