/* The rules for a script that its tokens decide. */
#include <string.h>

#include "checker/input/characters.h"
#include "checker/input/number.h"
#include "checker/lint/script_linter.h"

#define SOME_ADDRESS "0x0000000000000000000000000000000000000000"
#define SOME_WORD SOME_ADDRESS "000000000000000000000000"

typedef struct ScriptVariable {
    const char *text;
    UT_hash_handle hh;
} ScriptVariable;

void script_report(ScriptLinter *linter, LintKind kind, Position at, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    collector_add(&linter->collector, kind, at, format, arguments);
    va_end(arguments);
}

Lexer script_lexer_at(const ScriptLinter *linter, Position at) {
    const Source *source = linter->collector.source;
    Lexer lexer = {.source = source, .arena = linter->collector.arena, .is_solidity = true};
    lexer_start(&lexer, at, (Position)source->length);
    return lexer;
}

bool is_plain_decimal(const char *text) {
    return *text && !text[strspn(text, "0123456789")];
}

static const char *text_of_lexeme(const Lexer *lexer) {
    Position quote = lexer->next.kind == LEXEME_STRING;
    return arena_text(lexer->arena, lexer->source->text + lexer->next.at + quote,
                      lexer->next.end - lexer->next.at - 2 * quote);
}

static const ScriptVariable *variable_named(const ScriptLinter *linter, const char *name) {
    const ScriptVariable *variable = NULL;
    HASH_FIND_STR(linter->variables, name, variable);
    return variable;
}

const char *text_of_value(const ScriptLinter *linter, Position at) {
    Lexer lexer = script_lexer_at(linter, at);
    const char *text = text_of_lexeme(&lexer);
    if (lexer.next.kind != LEXEME_WORD) {
        return lexer.next.kind == LEXEME_MARK ? NULL : text;
    }
    const ScriptVariable *variable = variable_named(linter, text);
    if (variable) {
        return variable->text;
    }
    if (at_text(&lexer, "evmc") || at_text(&lexer, "address")) {
        return SOME_ADDRESS;
    }
    return at_text(&lexer, "uint256") ? SOME_WORD : strncmp(text, "bytes", 5) == 0 ? NULL : "1";
}

bool is_script_keyword(const char *word) {
    static const char *const words[] = {"chain", "stopwatch", "random", "all",     "intra",
                                        "cross", "uint16",    "uint32", "uint256", "address",
                                        "bool",  "bytes32",   "deploy", "viz",     "trace",
                                        "true",  "false"};
    return word_is_among(word, words, COUNT_OF(words));
}

bool starts_like_extension(const char *name) {
    return strncmp(name, "sol", 3) == 0 || strncmp(name, "xtl", 3) == 0 ||
           strncmp(name, "csv", 3) == 0;
}

static void lint_name(ScriptLinter *linter, Position at, const char *name) {
    if (is_script_keyword(name)) {
        script_report(linter, LINT_REJECTS, at,
                      "the toolchain's scripts reserve the word '%s': use another name", name);
    }
}

static void lint_function_name(ScriptLinter *linter, Position at, const char *name) {
    lint_name(linter, at, name);
    if (starts_like_extension(name) && linter->collector.source->text[at - 1] == '.') {
        script_report(linter, LINT_REJECTS, at,
                      "the simulator takes '.%.3s' for the end of a file's name: put a space after "
                      "the dot",
                      name);
    }
}

/* The lexer is at the value. */
static void define(ScriptLinter *linter, const char *name, const Lexer *value) {
    Lexer ahead = lexer_ahead(value);
    const char *text = text_of_value(linter, value->next.at);
    if (value->next.kind == LEXEME_WORD && !at_text(&ahead, ".") && !at_text(value, "evmc")) {
        script_report(linter, LINT_CHANGES, value->next.at,
                      "the simulator cannot keep true, false or another variable's value in a "
                      "variable: write the value where '%s' is used",
                      name);
        text = NULL;
    }
    if (!variable_named(linter, name)) {
        ScriptVariable *variable = arena_new(value->arena, ScriptVariable);
        variable->text = text;
        HASH_ADD_KEYPTR(hh, linter->variables, name, (unsigned)strlen(name), variable);
    }
}

/* A folder is made of names and hyphens, or is `.` or `..`. */
static bool is_simulators_path(const char *path) {
    for (;;) {
        size_t length = strcspn(path, "/");
        bool is_last = !path[length];
        size_t end = is_last ? length - strlen(".xtl") : length;
        bool is_dots = !is_last && length <= 2 && strspn(path, ".") == length;
        for (size_t i = 0; !is_dots && i < end; i++) {
            bool starts_name = i == 0 || path[i - 1] == '-';
            if (path[i] == '-' ? is_last
                               : (!is_word_character(path[i]) && path[i] != '$') ||
                                     (starts_name && is_digit(path[i]))) {
                return false;
            }
        }
        if (is_last) {
            return strcmp(path + end, ".xtl") == 0;
        }
        path += length + 1;
    }
}

/* The lexer is after `chain.deploy`, and is left after the constructor's arguments, which the
 * toolchain drops with the constructor. */
static void lint_deployed_path(ScriptLinter *linter, Lexer *lexer) {
    static const char *const extensions[] = {".xtl", ".sol", NULL};
    if (accept_text(lexer, "@")) {
        lexer_advance(lexer);
    }
    Lexeme first = lexer->next;
    const char *path = take_path(lexer, extensions);
    if (first.kind == LEXEME_STRING || !is_simulators_path(path)) {
        script_report(linter, LINT_REJECTS, first.at,
                      "the simulator takes a path only without quotes, to an .xtl file, with / "
                      "between names of letters, digits and underscores: rename or move the file");
        return;
    }
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    linter->deployed = arena_text(lexer->arena, name, strlen(name) - strlen(".xtl"));
    linter->deployed_at = first.at;
}

static void lint_bounds(ScriptLinter *linter, Lexer bounds) {
    while (!at_text(&bounds, ")") && bounds.next.kind != LEXEME_END) {
        const char *text = text_of_lexeme(&bounds);
        if (bounds.next.kind == LEXEME_WORD || bounds.next.kind == LEXEME_STRING) {
            script_report(linter, LINT_REJECTS, bounds.next.at,
                          "the simulator aborts on a bound that is not a number: write the number");
            return;
        }
        if (bounds.next.kind == LEXEME_NUMBER && !is_plain_decimal(text)) {
            script_report(linter, LINT_CHANGES, bounds.next.at,
                          "the simulator reads only the first digits of %.80s: write it in plain "
                          "decimal",
                          text);
        }
        lexer_advance(&bounds);
    }
}

/* The lexer is at `random`, after `source` and a dot. */
static void lint_random(ScriptLinter *linter, Lexeme source, const char *name, Lexer lexer) {
    if (variable_named(linter, name)) {
        return;
    }
    if (!is_script_keyword(name) || strcmp(name, "bytes32") == 0) {
        script_report(linter, LINT_REJECTS, source.at,
                      "the simulator draws only uint16, uint32, uint256, address and bool: write "
                      "uint16.random or uint32.random with bounds");
    }
    lexer_advance(&lexer);
    while (accept_text(&lexer, "[") || accept_text(&lexer, "]") ||
           lexer.next.kind == LEXEME_NUMBER) {
        if (lexer.next.kind == LEXEME_NUMBER) {
            lexer_advance(&lexer);
        }
    }
    if (accept_text(&lexer, "(")) {
        lint_bounds(linter, lexer);
    }
}

typedef struct {
    ScriptLinter *linter;
    Lexer lexer;
    bool is_initialised;
    bool in_deployment; /* no later statement has begun */
} Scan;

static void scan_chain(Scan *scan, Position at) {
    if (at_text(&scan->lexer, "init") && scan->is_initialised) {
        script_report(scan->linter, LINT_REJECTS, at,
                      "the simulator hangs after a second chain.init: delete this one");
    }
    scan->is_initialised |= at_text(&scan->lexer, "init");
    scan->linter->last_run = at_text(&scan->lexer, "run") ? at : scan->linter->last_run;
    if (!accept_text(&scan->lexer, "deploy")) {
        lexer_advance(&scan->lexer);
        return;
    }
    if (!scan->is_initialised) {
        script_report(scan->linter, LINT_REJECTS, at,
                      "the simulator crashes if it deploys before it has engines: write chain.init "
                      "above");
    }
    lint_deployed_path(scan->linter, &scan->lexer);
    scan->in_deployment = at_text(&scan->lexer, "(");
}

static void scan_member(Scan *scan, Lexeme first, const char *owner) {
    ScriptLinter *linter = scan->linter;
    Lexer *lexer = &scan->lexer;
    if (strcmp(owner, "chain") == 0) {
        scan_chain(scan, first.at);
        return;
    }
    if (strcmp(owner, "viz") == 0 && !at_text(lexer, "trace")) {
        script_report(linter, LINT_REJECTS, first.at,
                      "the simulator knows no viz command but viz.trace: delete this one");
    } else if (linter->deployed && strcmp(owner, linter->deployed) == 0) {
        lint_function_name(linter, lexer->next.at, text_of_lexeme(lexer));
    } else if (at_text(lexer, "intra") || at_text(lexer, "cross")) {
        script_report(linter, LINT_REJECTS, lexer->next.at,
                      "the simulator aborts on a pair of senders: write @%s.random, and pass the "
                      "other address as an argument",
                      owner);
    } else if (at_text(lexer, "random")) {
        lint_random(linter, first, owner, *lexer);
    }
    lexer_advance(lexer);
}

static void scan_word(Scan *scan) {
    Lexer *lexer = &scan->lexer;
    Lexeme first = lexer->next;
    const char *word = text_of_lexeme(lexer);
    lexer_advance(lexer);
    if (accept_text(lexer, ".")) {
        scan_member(scan, first, word);
        return;
    }
    if (strcmp(word, "evmc") == 0 && accept_text(lexer, "::") && accept_text(lexer, "address")) {
        Lexer count = lexer_ahead(lexer);
        uint64_t users = strtoull(text_of_lexeme(&count), NULL, 10);
        scan->linter->users = users > scan->linter->users ? users : scan->linter->users;
        return;
    }
    Lexer rest = *lexer;
    if ((!accept_text(&rest, "[") || accept_text(&rest, "]")) && accept_text(&rest, "=")) {
        lint_name(scan->linter, first.at, word);
        define(scan->linter, word, &rest);
        *lexer = rest;
    }
}

/* After `[` or `@` the simulator takes only a number, and reads its first digits. */
static void scan_index(Scan *scan, bool is_sender) {
    const Lexer *lexer = &scan->lexer;
    const char *text = text_of_lexeme(lexer);
    if (lexer->next.kind == LEXEME_NUMBER && !is_plain_decimal(text)) {
        script_report(scan->linter, LINT_CHANGES, lexer->next.at,
                      "the simulator reads only the first digits of %.80s: write it in plain "
                      "decimal",
                      text);
    } else if (!is_sender && lexer->next.kind != LEXEME_NUMBER && !at_text(lexer, "]")) {
        script_report(scan->linter, LINT_REJECTS, lexer->next.at,
                      "the simulator takes only a number between brackets: write the number");
    }
}

static void scan_mark(Scan *scan) {
    Lexer *lexer = &scan->lexer;
    Position at = lexer->next.at;
    if (accept_text(lexer, "-")) {
        script_report(scan->linter, LINT_REJECTS, at,
                      "the simulator's scripts have no negative number: let the function take the "
                      "size and the sign apart");
    } else if (accept_text(lexer, "::")) {
        if (!scan->in_deployment || !is_script_keyword(text_of_lexeme(lexer))) {
            script_report(scan->linter, LINT_REJECTS, at,
                          "the simulator takes a type after a value only in chain.deploy, and only "
                          "uint16, uint32, uint256, address, bool or bytes32: leave it out");
        }
    } else if (accept_text(lexer, "{")) {
        if (at_text(lexer, "}")) {
            script_report(scan->linter, LINT_REJECTS, at,
                          "the simulator's scripts have no empty list: give it an element");
        }
    } else if (at_text(lexer, "[") || at_text(lexer, "@")) {
        bool is_sender = at_text(lexer, "@");
        lexer_advance(lexer);
        scan_index(scan, is_sender);
    } else {
        scan->in_deployment &= !at_text(lexer, ")");
        lexer_advance(lexer);
    }
}

/* What our lexer passes over, apart from comments and plain spaces. */
static void lint_spacing(ScriptLinter *linter, Position from, Position to) {
    const char *text = linter->collector.source->text;
    for (Position at = from; at < to && text[at] != '/' && text[at] != '#'; at++) {
        if (text[at] == '\\' || (text[at] & 0x80)) {
            script_report(
                linter, LINT_REJECTS, to,
                "the simulator takes no backslash or unusual space before this: delete it");
            return;
        }
    }
}

static void scan_script(ScriptLinter *linter) {
    Diagnostic none; /* the script has loaded */
    Scan scan = {linter, script_lexer_at(linter, 0), false, false};
    scan.lexer.error = &none;
    while (scan.lexer.next.kind != LEXEME_END) {
        if (scan.lexer.next.kind == LEXEME_WORD) {
            scan_word(&scan);
        } else if (scan.lexer.next.kind == LEXEME_MARK) {
            scan_mark(&scan);
        } else {
            lexer_advance(&scan.lexer);
        }
    }
    for (Lexer lexer = script_lexer_at(linter, 0); lexer.next.kind != LEXEME_END;) {
        Position end = lexer.next.end;
        lexer_advance(&lexer);
        lint_spacing(linter, end, lexer.next.at);
    }
}

LintFindings lint_script(Arena *arena, const Source *script, const LoadOptions *options) {
    ScriptLinter linter = {.collector = {.arena = arena, .source = script}};
    scan_script(&linter);
    LoadOptions observed = *options;
    observed.observer = &(SendObserver){&linter, lint_script_call};
    Arena loading = {0};
    Diagnostic none;
    const Case *subject = xtlts_load(&loading, script, &observed, &none);
    if (subject && linter.deployed && strcmp(linter.deployed, subject->contract->name) != 0) {
        script_report(
            &linter, LINT_REJECTS, linter.deployed_at,
            "the simulator looks for the code under the file's name, and aborts: name the "
            "file %s.xtl",
            subject->contract->name);
    }
    if (script->was_not_utf8) {
        script_report(&linter, LINT_REJECTS, 0,
                      "the simulator aborts on a file that is not UTF-8: save it as UTF-8");
    }
    if (linter.contract.contract) {
        linter_close(&linter.contract);
    }
    arena_free(&loading);
    HASH_CLEAR(hh, linter.variables);
    return collector_finish(&linter.collector);
}
