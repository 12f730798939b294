/* Parses the statements of an .xtlts script. */
#include "checker/input/script/xtlts.h"

#include "lang/base/limits.h"

/* 'chain' '.' 'deploy' ('@' number)? file arguments?
 * Here `@` gives the contract's own address, which nothing can observe. */
static bool parse_deployment(Script *script) {
    static const char *const extensions[] = {".xtl", ".sol", NULL};
    Lexer *lexer = &script->lexer;
    if (accept_text(lexer, "@") && !parse_number(lexer)) {
        return false;
    }
    Position at = lexer->next.at;
    const char *path = take_path(lexer, extensions);
    if (!path || !script_deploy(script, at, path)) {
        return false;
    }
    const Term *arguments =
        at_text(lexer, "(") ? xtlts_arguments(script) : term_of_kind(lexer, TERM_LIST, at);
    return arguments && script_construct(script, word_of(0), arguments);
}

/* 'chain' '.' name (number | contract)? */
static bool parse_chain(Script *script, Position at) {
    enum { DEPLOY, INIT, RUN, INFO, GAS_LIMIT };
    static const char *const commands[] = {"deploy", "init", "run", "info", "gaslimit", NULL};
    Lexer *lexer = &script->lexer;
    size_t command = 0;
    if (!take_choice(lexer, commands, "chain command", &command)) {
        return false;
    }
    if (command == DEPLOY) {
        return parse_deployment(script);
    }
    if (command == GAS_LIMIT) {
        script_skip(script, at);
        return true;
    }
    Lexer ahead = lexer_ahead(lexer);
    if (lexer->next.kind == LEXEME_NUMBER ||
        (at_same_line(lexer) && lexer->next.kind == LEXEME_WORD && !at_same_line(&ahead))) {
        if (command != INFO) {
            script_note(script, lexer->next.at, "this parameter is ignored, as in the toolchain%s",
                        command == INIT ? "; --engines sets the number of engines" : "");
        }
        lexer_advance(lexer);
    }
    return command != RUN || script_run(script, at);
}

/* contract '.' function ('*' count)? senders? arguments */
static bool parse_call(Script *script) {
    Lexer *lexer = &script->lexer;
    Position at = lexer->next.at;
    const char *contract = take_word(lexer, "a contract's name");
    if (!contract || !script_names_contract(script, at, contract) || !expect_text(lexer, ".")) {
        return false;
    }
    Send send = {.at = lexer->next.at, .rounds = 1};
    send.function = take_word(lexer, "a function's name");
    if (!send.function ||
        (accept_text(lexer, "*") && !xtlts_count(script, MAX_CALLS, "a count", &send.rounds)) ||
        !xtlts_senders(script, &send.senders)) {
        return false;
    }
    send.arguments = xtlts_arguments(script);
    return send.arguments && script_send(script, &send);
}

/* A random term is drawn once, here, as many times as it says. */
static bool bind_drawn(Script *script, Position at, Binding binding, const Term *term) {
    uint64_t count = term->is_repeated ? term->repeat : 1;
    if (!script_has_room(script, at, count * sizeof(Word))) {
        return false;
    }
    Word *words = arena_allocate(&script->scratch, count, sizeof *words);
    const Type *type = term->is_bool ? type_bool() : type_uint(256);
    for (uint64_t i = 0; i < count; i++) {
        script->drawer.call_start = script->drawer.drawn;
        if (!term_word(&script->drawer, term, type, &words[i]) ||
            (i == 0 && !script_can_afford(script, at, count, 0))) {
            return false;
        }
    }
    binding.numbers = (Numbers){words, count};
    binding.is_bool = term->is_bool;
    script_bind(script, at, binding);
    return true;
}

/* 'evmc' '::' 'address' '[' number ']' | value */
static bool parse_definition(Script *script, Position at, const char *name) {
    Lexer *lexer = &script->lexer;
    Binding binding = {.name = name};
    if (accept_text(lexer, "evmc")) {
        bool valid = expect_text(lexer, "::") && expect_text(lexer, "address") &&
                     expect_text(lexer, "[") &&
                     xtlts_count(script, MAX_CALLS, "a list's length", &binding.numbers.count) &&
                     expect_text(lexer, "]");
        script_bind(script, at, binding);
        return valid;
    }
    const Term *value = xtlts_value(script);
    if (!value) {
        return false;
    }
    if (value->kind == TERM_LIST) {
        return lexer_fail(lexer, value->at, "a list in a variable is not supported");
    }
    if (value->kind == TERM_RANGE || value->kind == TERM_PICK) {
        return bind_drawn(script, at, binding, value);
    }
    script_bind_constant(script, at, name, value);
    return true;
}

/* name ('[' ']')? '=' (call | definition) */
static bool parse_assignment(Script *script, Position at, const char *name) {
    Lexer *lexer = &script->lexer;
    if ((accept_text(lexer, "[") && !expect_text(lexer, "]")) || !expect_text(lexer, "=")) {
        return false;
    }
    Lexer dot = lexer_ahead(lexer);
    Lexer member = lexer_ahead(&dot);
    if (at_text(&dot, ".") && (script_at_contract(script) || !at_text(&member, "random"))) {
        return parse_call(script);
    }
    bool makes_users = at_text(lexer, "evmc") || at_text(lexer, "address");
    if (!parse_definition(script, at, name)) {
        return false;
    }
    if (makes_users && script->users.count == 0) {
        script->users = script_find(script, name)->numbers;
    }
    return true;
}

static bool parse_statement(Script *script) {
    static const ScriptCommand commands[] = {{"chain", parse_chain},
                                             {"stopwatch", script_stopwatch},
                                             {"viz", script_skip_viz},
                                             {NULL, NULL}};
    Lexer *lexer = &script->lexer;
    Position at = lexer->next.at;
    Lexer ahead = lexer_ahead(lexer);
    if (at_text(&ahead, ".")) {
        return script_dispatch(script, commands, parse_call);
    }
    const char *name = take_word(lexer, "a statement");
    if (!name) {
        return false;
    }
    if (accept_text(lexer, "<<")) {
        return xtlts_history(script, at, name);
    }
    return at_text(lexer, "=") || at_text(lexer, "[")
               ? parse_assignment(script, at, name)
               : lexer_fail(lexer, at, "unknown statement '%.80s'", name);
}

Case *xtlts_load(Arena *arena, const Source *source, const LoadOptions *options,
                 Diagnostic *error) {
    return script_load(arena, source, options, true, parse_statement, error);
}
