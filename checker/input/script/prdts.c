/* Parses the statements of a .prdts script. */
#include "checker/input/script/prdts.h"
#include "checker/input/literals.h"

#include "lang/base/limits.h"

enum { DEFAULT_USERS = 10 };

/* 'chain.deploy' senders file ('=' object)? */
static bool parse_deployment(Script *script) {
    static const char *const extensions[] = {".xtl", ".prd", NULL};
    Lexer *lexer = &script->lexer;
    Senders senders;
    if (!prdts_senders(script, &senders)) {
        return false;
    }
    if (senders.are_engines || senders_each_round(&senders) != 1) {
        return lexer_fail(lexer, senders.at, "one address deploys a contract, such as @0");
    }
    Position at = lexer->next.at;
    const char *path = take_path(lexer, extensions);
    if (!path || !script_deploy(script, at, path)) {
        return false;
    }
    bool uses_all = false;
    const Term *arguments = accept_text(lexer, "=") ? prdts_object(script, &uses_all)
                                                    : term_of_kind(lexer, TERM_OBJECT, at);
    senders_draw(script, &senders, 0);
    if (!arguments || !script_construct(script, script->sender, arguments)) {
        return false;
    }
    Lexer ahead = *lexer;
    return !at_same_line(lexer) || !take_path(&ahead, extensions) ||
           lexer_fail(lexer, lexer->next.at, "deploying several contracts is not supported");
}

static bool parse_chain(Script *script, Position at) {
    enum { DEPLOY, RUN, STEP, BATCH, GAS_LIMIT };
    static const char *const commands[] = {
        "deploy", "run", "step", "batch_insert_txn", "gaslimit", "info", "await", "stop", NULL};
    size_t command = 0;
    if (!take_choice(&script->lexer, commands, "chain command", &command)) {
        return false;
    }
    switch (command) {
    case DEPLOY:
        return parse_deployment(script);
    case RUN:
        return script_run(script, at);
    case STEP:
        return script_step(script, at);
    case BATCH:
        return prdts_send_batch(script);
    case GAS_LIMIT:
        script_skip(script, at);
        return true;
    default:
        return true; /* the chain never runs on its own, and its figures are in the result */
    }
}

/* 'allocate.address' number? */
static bool parse_allocation(Script *script, Position at) {
    Lexer *lexer = &script->lexer;
    uint64_t count = DEFAULT_USERS;
    if (!take_keyword(lexer, "address") ||
        ((lexer->next.kind == LEXEME_NUMBER || at_text(lexer, "-")) &&
         !prdts_count(script, MAX_CALLS, "the number of addresses", &count))) {
        return false;
    }
    script->users.count += count;
    return script->users.count <= MAX_CALLS ||
           lexer_fail(lexer, at, "there are more addresses than the limit of %d", MAX_CALLS);
}

/* 'random.reseed' number?  Without a number the toolchain asks the clock, and we draw on. */
static bool parse_reseeding(Script *script, Position at) {
    (void)at;
    Lexer *lexer = &script->lexer;
    if (!take_keyword(lexer, "reseed")) {
        return false;
    }
    if (lexer->next.kind != LEXEME_NUMBER && !at_text(lexer, "-")) {
        return true;
    }
    const Term *seed = parse_number(lexer);
    if (seed) {
        script->drawer.random =
            random_stream(script->options->seed, seed->number.magnitude.limb[0] + 1);
    }
    return seed != NULL;
}

static bool add_log(Script *script, Position at, const char *label) {
    const char *text = take_string(&script->lexer);
    return text && script_add(script, at,
                              (Action){ACTION_LOG,
                                       .log = arena_format(script->arena, "%s%s", label, text)});
}

static bool parse_labelled_log(Script *script, Position at) {
    static const char *const kinds[] = {"highlight", "warning", "error", NULL};
    static const char *const labels[] = {"", "[warning] ", "[error] "};
    size_t kind = 0;
    return take_choice(&script->lexer, kinds, "kind of log", &kind) &&
           add_log(script, at, labels[kind]);
}

/* (application '.')? contract '.' */
bool prdts_contract(Script *script) {
    Lexer *lexer = &script->lexer;
    if (lexer->next.kind == LEXEME_NUMBER) {
        return lexer_fail(lexer, lexer->next.at, "naming a contract by number is not supported");
    }
    Lexer dot = lexer_ahead(lexer);
    Lexer second = lexer_ahead(&dot);
    Lexer second_dot = lexer_ahead(&second);
    if (at_text(&dot, ".") && at_text(&second_dot, ".")) {
        *lexer = second;
    }
    Position at = lexer->next.at;
    const char *name = take_word(lexer, "a contract's name");
    return name && script_names_contract(script, at, name) && expect_text(lexer, ".");
}

/* contract function ('*' number)? senders? object? */
bool prdts_call(Script *script) {
    Lexer *lexer = &script->lexer;
    if (!prdts_contract(script)) {
        return false;
    }
    Send send = {.at = lexer->next.at, .rounds = 1};
    send.function = take_word(lexer, "a function's name");
    if (!send.function ||
        (accept_text(lexer, "*") && !prdts_count(script, MAX_CALLS, "a count", &send.rounds)) ||
        !prdts_senders(script, &send.senders)) {
        return false;
    }
    if (at_text(lexer, "(")) {
        return lexer_unexpected(lexer, "arguments by name, such as {\"amount\": 5}");
    }
    send.arguments = at_text(lexer, "{") ? prdts_object(script, &send.for_each_user)
                                         : term_of_kind(lexer, TERM_OBJECT, send.at);
    if (send.arguments && at_text(lexer, "<=")) {
        return lexer_fail(lexer, lexer->next.at, "supplying tokens with a call is not supported");
    }
    return send.arguments && script_send(script, &send);
}

/* name ('[' ']')? '=' (call | 'csv.from' '(' file ')' | constant | name) */
static bool parse_assignment(Script *script, Position at, const char *name) {
    Lexer *lexer = &script->lexer;
    if ((accept_text(lexer, "[") && !expect_text(lexer, "]")) || !expect_text(lexer, "=")) {
        return false;
    }
    Lexer ahead = lexer_ahead(lexer);
    if (at_text(&ahead, ".")) {
        Lexer member = lexer_ahead(&ahead);
        if (at_text(lexer, "csv") || (at_text(&member, "from") && !script_at_contract(script))) {
            return expect_text(lexer, "csv") && prdts_read_batch(script, at, name);
        }
        return prdts_call(script);
    }
    if (at_constant(lexer)) {
        const Term *constant = parse_constant(lexer);
        if (constant) {
            script_bind_constant(script, at, name, constant);
        }
        return constant != NULL;
    }
    Position other_at = lexer->next.at;
    const char *other = take_word(lexer, "a value");
    const Binding *binding = other ? script_lookup(script, other_at, other) : NULL;
    if (binding) {
        script_bind(script, at, (Binding){name, binding->constant, .table = binding->table});
    }
    return binding != NULL;
}

static bool parse_statement(Script *script) {
    static const ScriptCommand commands[] = {
        {"chain", parse_chain},      {"stopwatch", script_stopwatch},
        {"viz", script_skip_viz},    {"allocate", parse_allocation},
        {"random", parse_reseeding}, {"log", parse_labelled_log},
        {"state", prdts_state},      {NULL, NULL},
    };
    Lexer *lexer = &script->lexer;
    Position at = lexer->next.at;
    Lexer ahead = lexer_ahead(lexer);
    if (at_text(&ahead, ".")) {
        return script_dispatch(script, commands, prdts_call);
    }
    if (accept_text(lexer, "log")) {
        return add_log(script, at, "");
    }
    const char *name = take_word(lexer, "a statement");
    return name && (at_text(lexer, "=") || at_text(lexer, "[")
                        ? parse_assignment(script, at, name)
                        : lexer_fail(lexer, at, "unknown statement '%.80s'%s", name,
                                     word_hint("log", name).text));
}

Case *prdts_load(Arena *arena, const Source *source, const LoadOptions *options,
                 Diagnostic *error) {
    const Source *expanded = prdts_expand(arena, source, options, error);
    return expanded ? script_load(arena, expanded, options, false, parse_statement, error) : NULL;
}
