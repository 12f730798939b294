/* Builds a case from a script's statements. */
#include "checker/input/script/script.h"

#include <string.h>

#include "checker/input/files.h"
#include "checker/input/script/annotations.h"
#include "lang/base/limits.h"
#include "lang/base/suggest.h"
#include "lang/compile.h"
#include "lang/syntax/lexer.h"

enum { DEFAULT_ENGINES = 4, MAX_NOTES = 20 };

void script_note(Script *script, Position at, const char *format, ...) {
    if (script->notes.count < MAX_NOTES) {
        Diagnostic note;
        va_list arguments;
        va_start(arguments, format);
        vdiagnose(&note, script->lexer.source, at, format, arguments);
        va_end(arguments);
        vec_push(&script->notes, note);
    }
}

bool script_has_room(Script *script, Position at, uint64_t more) {
    size_t used = script->arena->total - script->arena_start + script->scratch.total +
                  script->pending.count * sizeof(Call) + script->actions.count * sizeof(Action) +
                  script->state.count * sizeof(StateItem);
    return used + more <= MAX_CASE_BYTES ||
           lexer_fail(&script->lexer, at, "the case is larger than the limit of %d MiB",
                      MAX_CASE_BYTES >> 20);
}

bool script_nest(Script *script) {
    Position at = script->lexer.next.at;
    if (++script->nesting > MAX_NESTING) {
        return lexer_fail(&script->lexer, at, "nesting is deeper than the limit of %d",
                          MAX_NESTING);
    }
    return script_has_room(script, at, 0);
}

const Binding *script_find(const Script *script, const char *name) {
    Binding *found = NULL;
    HASH_FIND_STR(script->bindings, name, found);
    return found;
}

void script_bind(Script *script, Position at, Binding binding) {
    if (script_find(script, binding.name)) {
        script_note(script, at, "'%.80s' keeps its first value, as it does in the toolchain",
                    binding.name);
        return;
    }
    Binding *kept = arena_copy(&script->scratch, &binding, 1, sizeof binding);
    HASH_ADD_KEYPTR(hh, script->bindings, kept->name, (unsigned)strlen(kept->name), kept);
}

void script_bind_constant(Script *script, Position at, const char *name, const Term *constant) {
    Binding binding = {name, constant, .is_bool = constant->is_bool};
    mpz_t number;
    mpz_init(number);
    Word *word = arena_new(&script->scratch, Word);
    if (term_evaluate(&script->drawer, constant, number) &&
        word_from_mpz(type_uint(256), number, word)) {
        binding.numbers = (Numbers){word, 1};
    }
    mpz_clear(number);
    script_bind(script, at, binding);
}

const Binding *script_lookup(Script *script, Position at, const char *name) {
    const Binding *found = script_find(script, name);
    if (found) {
        return found;
    }
    Suggestion suggestion = suggestion_for(name);
    for (const Binding *known = script->bindings; known; known = known->hh.next) {
        suggestion_offer(&suggestion, known->name);
    }
    static const char *const words[] = {"true", "false", "evmc"};
    suggestion_offer_all(&suggestion, words, script->lexer.is_solidity ? COUNT_OF(words) : 2);
    if (script->lexer.is_solidity) {
        suggest_types(&suggestion);
    }
    lexer_fail(&script->lexer, at, "unknown name '%.80s'%s", name, suggestion_hint(&suggestion));
    return NULL;
}

static const char *stem_of(Arena *arena, const char *path) {
    const char *name = path;
    for (; *path; path++) {
        name = *path == '/' || *path == '\\' ? path + 1 : name;
    }
    const char *dot = strrchr(name, '.');
    return arena_text(arena, name, dot ? (size_t)(dot - name) : strlen(name));
}

bool script_deploy(Script *script, Position at, const char *path) {
    Lexer *lexer = &script->lexer;
    Case *made = script->made;
    if (made->contract) {
        return lexer_fail(lexer, at, "deploying several contracts is not supported");
    }
    if (path_has_extension(path, ".prd")) {
        return lexer_fail(lexer, at, "a contract in the PREDA language is not supported");
    }
    const char *instead = script->options->contract;
    const Source *source =
        instead ? source_read_named(script->arena, instead, lexer->error)
                : source_read_beside(script->arena, lexer->source, at, path, lexer->error);
    made->contract = source ? compile(script->arena, source, lexer->error) : NULL;
    script->file_stem = stem_of(&script->scratch, path);
    script->arena_start = script->arena->total;
    return made->contract &&
           contract_admits(made->contract, made->reading, made->engines, lexer->error);
}

bool script_names_contract(Script *script, Position at, const char *name) {
    const Contract *contract = script->made->contract;
    if (!contract) {
        return lexer_fail(&script->lexer, at, "unknown name '%.80s': no contract is deployed yet",
                          name);
    }
    if (strcmp(name, contract->name) == 0 || strcmp(name, script->file_stem) == 0) {
        return true;
    }
    return lexer_fail(&script->lexer, at, "unknown contract '%.80s'; did you mean '%s'?", name,
                      contract->name);
}

bool script_add(Script *script, Position at, Action action) {
    vec_push(&script->actions, action);
    return script_has_room(script, at, 0);
}

bool script_step(Script *script, Position at) {
    if (!script->made->contract) {
        return true;
    }
    size_t count = script->pending.count;
    Action block = {
        ACTION_BLOCK,
        .calls = {arena_copy(script->arena, script->pending.items, count, sizeof(Call)), count}};
    script->pending.count = 0;
    script->has_run = true;
    return script_add(script, at, block);
}

bool script_run(Script *script, Position at) {
    return (script->pending.count == 0 || script_step(script, at)) &&
           (!script->has_run || script_add(script, at, (Action){.kind = ACTION_SETTLE}));
}

static bool finish(Script *script) {
    Case *made = script->made;
    if (!made->contract) {
        return lexer_fail(&script->lexer, 0,
                          "the script deploys no contract: it needs a chain.deploy");
    }
    if (script->pending.count) {
        script_note(script, script->pending.items[0].at,
                    "no chain.run follows, so the transactions from here on are not run");
    }
    Arena *arena = script->arena;
    made->actions.count = script->actions.count;
    made->actions.items =
        arena_copy(arena, script->actions.items, made->actions.count, sizeof(Action));
    made->state.count = script->state.count;
    made->state.items =
        arena_copy(arena, script->state.items, made->state.count, sizeof(StateItem));
    made->notes.count = script->notes.count;
    made->notes.items =
        arena_copy(arena, script->notes.items, made->notes.count, sizeof(Diagnostic));
    return annotations_take(arena, &script->comments, made, script->lexer.error);
}

static void release(Script *script) {
    HASH_CLEAR(hh, script->bindings);
    arena_free(&script->scratch);
    vec_free(&script->drawer.packed);
    vec_free(&script->pending);
    vec_free(&script->actions);
    vec_free(&script->state);
    vec_free(&script->notes);
    vec_free(&script->comments);
}

Case *script_load(Arena *arena, const Source *source, const LoadOptions *options, bool is_solidity,
                  StatementParser *parse_statement, Diagnostic *error) {
    Case *made = arena_new(arena, Case);
    made->kind = CASE_SCRIPT;
    made->source = source;
    made->reading = options->has_reading ? options->reading : READING_REPAIRED;
    made->engines = options->engines ? options->engines : DEFAULT_ENGINES;
    Script script = {.arena = arena, .arena_start = arena->total, .options = options, .made = made};
    script.lexer = (Lexer){source, error, &script.scratch, .is_solidity = is_solidity,
                           .comments = &script.comments};
    script.drawer = (Drawer){
        .lexer = &script.lexer, .script = &script, .random = random_stream(options->seed, 0)};
    lexer_start(&script.lexer, 0, (Position)source->length);
    bool valid = true;
    while (valid && script.lexer.next.kind != LEXEME_END) {
        script.drawer.call_start = script.drawer.drawn;
        valid = script_has_room(&script, script.lexer.next.at, 0) && parse_statement(&script);
    }
    valid = valid && finish(&script);
    release(&script);
    return valid ? made : NULL;
}
