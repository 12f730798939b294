/* The statements that both script formats have. */
#include <inttypes.h>

#include "checker/input/script/script.h"
#include "lang/base/suggest.h"

/* Neither grammar cares about lines, so another statement may follow on the same one. */
static bool at_statement(const Lexer *lexer) {
    Lexer ahead = lexer_ahead(lexer);
    Lexer further = lexer_ahead(&ahead);
    return lexer->next.kind == LEXEME_UNCLOSED ||
           (lexer->next.kind == LEXEME_WORD &&
            (at_text(lexer, "log") || at_text(&ahead, ".") || at_text(&ahead, "=") ||
             at_text(&ahead, "<<") || (at_text(&ahead, "[") && at_text(&further, "]"))));
}

void script_skip(Script *script, Position at) {
    while (at_same_line(&script->lexer) && !at_statement(&script->lexer)) {
        if (!accept_text(&script->lexer, "@") || at_same_line(&script->lexer)) {
            lexer_advance(&script->lexer); /* after an @, also what starts like a statement */
        }
    }
    if (!script->has_skipped) {
        script_note(script, at, "viz commands and gas limits are skipped");
    }
    script->has_skipped = true;
}

bool script_skip_viz(Script *script, Position at) {
    static const char *const commands[] = {"block",   "addr",      "shard",      "txn", "trace",
                                           "section", "profiling", "uint_scope", NULL};
    size_t command = 0;
    if (!take_choice(&script->lexer, commands, "viz command", &command)) {
        return false;
    }
    script_skip(script, at);
    return true;
}

bool script_stopwatch(Script *script, Position at) {
    enum { RESTART, REPORT, SLEEP };
    static const char *const commands[] = {"restart", "report", "sleep", NULL};
    size_t command = 0;
    if (!take_choice(&script->lexer, commands, "stopwatch command", &command)) {
        return false;
    }
    ActionKind kind = command == RESTART ? ACTION_STOPWATCH_RESTART : ACTION_STOPWATCH_REPORT;
    return command == SLEEP || script_add(script, at, (Action){.kind = kind});
}

bool script_refuse_arithmetic(Script *script, uint64_t most, const char *what) {
    const Lexer *lexer = &script->lexer;
    return !at_text(lexer, "*") ||
           lexer_fail(
               lexer, lexer->next.at,
               "arithmetic is not supported here: %s is one number, up to the limit of %" PRIu64,
               what, most);
}

bool script_at_contract(const Script *script) {
    const Contract *contract = script->made->contract;
    return contract &&
           (at_text(&script->lexer, contract->name) || at_text(&script->lexer, script->file_stem));
}

bool script_dispatch(Script *script, const ScriptCommand *commands, StatementParser *parse_call) {
    Lexer *lexer = &script->lexer;
    Lexeme first = lexer->next;
    const char *name =
        arena_text(lexer->arena, lexer->source->text + first.at, first.end - first.at);
    Suggestion suggestion = suggestion_for(name);
    for (; commands->name; commands++) {
        if (accept_text(lexer, commands->name)) {
            return expect_text(lexer, ".") && commands->parse(script, first.at);
        }
        suggestion_offer(&suggestion, commands->name);
    }
    if (suggestion.best && !script_at_contract(script)) {
        return lexer_fail(lexer, first.at, "unknown name '%s'%s", name,
                          suggestion_hint(&suggestion));
    }
    return parse_call(script);
}
