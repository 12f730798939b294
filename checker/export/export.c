#include "checker/export/export.h"

#include <string.h>

#include "checker/export/calls.h"
#include "checker/export/comparison.h"
#include "checker/input/characters.h"
#include "checker/run/run.h"

/* The simulator finds a sender's engine from one byte. */
enum { MOST_ENGINES = 256, MOST_REGROUPED = 64 };

typedef struct {
    ScriptCall written;
    size_t block;    /* of the case */
    bool ends_round; /* a chain.run follows it */
} Line;

typedef struct {
    Arena *arena;
    const ExportRequest *request;
    Diagnostic *error;
    Linter linter; /* of the contract */
    Case replay;   /* the case as the script has it */
    VEC(Line) lines;
    size_t blocks;
    const char *departure; /* the first thing that a script cannot say */
    Position departure_at;
    uint64_t reverts;      /* in the replay */
    bool is_state_omitted; /* of the replay, for its size */
} Exporter;

static bool refuse(const Exporter *exporter, Position at, const char *reason) {
    return diagnose(exporter->error, exporter->request->subject->source, at,
                    "no script is written, because %s", reason);
}

static void depart(Exporter *exporter, Position at, const char *reason) {
    if (reason && !exporter->departure) {
        exporter->departure = reason;
        exporter->departure_at = at;
    }
}

static bool admit_contract(const Exporter *exporter, ExportedScript *out) {
    const Contract *contract = exporter->request->subject->contract;
    LintFindings findings = lint_contract(exporter->arena, contract);
    for (size_t i = 0; i < findings.count; i++) {
        const LintFinding *finding = &findings.items[i];
        bool is_undeployable =
            finding->stops_deployment || (finding->kind == LINT_CHANGES && finding->variable &&
                                          !word_is_zero(finding->variable->initial));
        if (finding->kind == LINT_REJECTS || is_undeployable) {
            return diagnose(exporter->error, contract->source, finding->at,
                            "no script is written, because the toolchain cannot %s this contract "
                            "(see xtlcheck lint): %s",
                            is_undeployable ? "deploy" : "build", finding->message);
        }
        if (finding->kind == LINT_CHANGES && !out->changed) {
            out->changed =
                arena_format(exporter->arena, "the script may run otherwise than the case: %s",
                             finding->message);
            out->changed_at = finding->at;
        }
    }
    return true;
}

static void describe_start(Exporter *exporter) {
    const Case *subject = exporter->request->subject;
    Contract *contract = arena_copy(exporter->arena, subject->contract, 1, sizeof *contract);
    if (subject->state.count) {
        depart(exporter, subject->state.items[0].at, "a script cannot set the state");
    }
    if (contract->constructor || contract->global_initialiser || contract->engine_initialiser) {
        depart(exporter, 0, "the toolchain drops constructors and initial values");
    }
    if (subject->reading != READING_REPAIRED) {
        depart(exporter, 0, "the simulator does not follow the literal reading");
    }
    unsigned engines = 1;
    while (engines < subject->engines && engines < MOST_ENGINES) {
        engines *= 2;
    }
    if (engines != subject->engines) {
        depart(exporter, 0, "the simulator's engines are a power of two, up to 256");
    }
    contract->constructor = contract->global_initialiser = contract->engine_initialiser = NULL;
    exporter->replay = (Case){.kind = subject->kind,
                              .source = subject->source,
                              .contract = contract,
                              .properties = {subject->properties.items, subject->properties.count},
                              .reading = READING_REPAIRED,
                              .engines = engines,
                              .addresses = subject->addresses};
}

static bool write_calls(Exporter *exporter) {
    const Case *subject = exporter->request->subject;
    for (size_t i = 0; i < subject->actions.count; i++) {
        const Action *action = &subject->actions.items[i];
        for (size_t k = 0; action->kind == ACTION_BLOCK && k < action->calls.count; k++) {
            const Call *call = &action->calls.items[k];
            ScriptCall written = script_call_for(&exporter->linter, call);
            if (!written.line) {
                return refuse(exporter, call->at, written.departure);
            }
            depart(exporter, call->at, written.departure);
            vec_push(&exporter->lines, (Line){written, exporter->blocks, false});
        }
        exporter->blocks += action->kind == ACTION_BLOCK && action->calls.count;
    }
    return true;
}

/* Ends a round after each of the first blocks, or after each call, and runs the rest together. */
static void group_rounds(Exporter *exporter, size_t blocks_apart, bool calls_apart) {
    size_t total = exporter->lines.count;
    Call *calls = arena_allocate(exporter->arena, total, sizeof *calls);
    Action *actions = arena_allocate(exporter->arena, 2 * (calls_apart ? total : exporter->blocks),
                                     sizeof *actions);
    size_t count = 0;
    for (size_t i = 0, first = 0; i < total; i++) {
        Line *line = &exporter->lines.items[i];
        calls[i] = line->written.call;
        line->ends_round = calls_apart || i + 1 == total ||
                           (line[1].block != line->block && line->block < blocks_apart);
        if (line->ends_round) {
            actions[count++] = (Action){ACTION_BLOCK, .calls = {calls + first, i + 1 - first}};
            actions[count++] = (Action){.kind = ACTION_SETTLE};
            first = i + 1;
        }
    }
    exporter->replay.actions.items = actions;
    exporter->replay.actions.count = count;
}

/* Whether it is about the contract, and not about what a scenario expects. */
static bool is_violation(const Finding *finding) {
    return strcmp(finding->property, EXPECTATION) != 0;
}

/* With NULL, any property. */
static bool violates(const CaseResult *result, const char *property) {
    for (size_t k = 0; k < result->findings.count; k++) {
        const Finding *finding = &result->findings.items[k];
        if (property ? strcmp(finding->property, property) == 0 : is_violation(finding)) {
            return true;
        }
    }
    return false;
}

static bool has_finding(const CaseResult *result, const Finding *wanted) {
    for (size_t k = 0; k < result->findings.count; k++) {
        const Finding *finding = &result->findings.items[k];
        if (strcmp(finding->property, wanted->property) == 0 && finding->site == wanted->site) {
            return true;
        }
    }
    return false;
}

/* By their text, since cJSON_Compare() is quadratic in the owners. */
static bool is_same_state(const cJSON *a, const cJSON *b) {
    char *left = a ? cJSON_PrintUnformatted(a) : NULL;
    char *right = b ? cJSON_PrintUnformatted(b) : NULL;
    bool same = left && right && strcmp(left, right) == 0;
    cJSON_free(left);
    cJSON_free(right);
    return same;
}

static bool reproduces(Exporter *exporter) {
    const ExportRequest *request = exporter->request;
    CaseResult replayed = case_result_for("");
    cJSON *state = NULL;
    run_case(&exporter->replay, &(RunOptions){.stop = request->stop, .state = &state}, &replayed);
    exporter->reverts = replayed.tally.transactions[COUNT_REVERTED];
    bool same = violates(request->result, NULL) ||
                (exporter->reverts == request->result->tally.transactions[COUNT_REVERTED] &&
                 is_same_state(state, request->state));
    for (size_t k = 0; k < request->result->findings.count; k++) {
        const Finding *finding = &request->result->findings.items[k];
        same &= !is_violation(finding) || has_finding(&replayed, finding);
    }
    exporter->is_state_omitted = !state || cJSON_HasObjectItem(state, "omitted");
    cJSON_Delete(state);
    case_result_free(&replayed);
    return same;
}

static bool find_rounds(Exporter *exporter) {
    bool is_small = exporter->lines.count <= MOST_REGROUPED;
    for (size_t apart = exporter->blocks ? exporter->blocks : 1; apart-- > 0;) {
        group_rounds(exporter, apart, false);
        if (reproduces(exporter)) {
            return true;
        }
        apart = is_small ? apart : 0;
    }
    if (is_small) {
        group_rounds(exporter, 0, true);
        if (reproduces(exporter)) {
            return true;
        }
    }
    depart(exporter, 0,
           exporter->request->subject->schedule.count
               ? "a script cannot order, delay or hasten relays"
               : "a script cannot wait, or step one block: chain.run goes on until no relay is "
                 "pending");
    return refuse(exporter, exporter->departure_at,
                  arena_format(exporter->arena, "%s, and without that the case %s",
                               exporter->departure,
                               violates(exporter->request->result, NULL) ? "loses its violation"
                                                                         : "ends otherwise"));
}

static bool shows_without_state(const CaseResult *result) {
    static const char *const visible[] = {"assertion", "relay-reverts", "panic"};
    size_t violations = 0;
    size_t seen = 0;
    for (size_t k = 0; k < result->findings.count; k++) {
        const Finding *finding = &result->findings.items[k];
        violations += is_violation(finding);
        for (size_t i = 0; i < COUNT_OF(visible); i++) {
            seen += strcmp(finding->property, visible[i]) == 0;
        }
    }
    return violates(result, "relays-settle") || (violations && seen == violations);
}

static void write_heading(const Exporter *exporter, bool compares, Text *out) {
    const ExportRequest *request = exporter->request;
    unsigned engines = exporter->replay.engines;
    const char *before = "// Written by xtlcheck. It violates ";
    for (size_t k = 0; k < request->result->findings.count; k++) {
        const Finding *finding = &request->result->findings.items[k];
        if (is_violation(finding)) {
            text_format(out, "%s%s", before, finding->property);
            before = ", ";
        }
    }
    text_add(out, out->count ? ".\n" : "// Written by xtlcheck.\n");
    text_format(out, "// In the simulator's folder:  ./crystality PATH/%s -order:%d\n",
                request->name, __builtin_ctz(engines));
    text_format(out, "// With xtlcheck:              xtlcheck run %s --engines %u\n", request->name,
                engines);
    if (violates(request->result, "relays-settle")) {
        text_add(out, "// The simulator does not end, because the relays go on.\n");
        return;
    }
    text_format(out,
                "// Each revert prints \"EVM execution failure: 2\". The calls lead to %llu.\n",
                (unsigned long long)exporter->reverts);
    if (compares && exporter->reverts) {
        text_add(out, "// The simulator keeps what a transaction wrote before it reverted.\n");
    }
    if (compares) {
        text_add(out,
                 "// One more follows the Shard lines exactly if the simulator ends in the same "
                 "state as xtlcheck.\n");
    }
}

/* A file of properties may leave out the mark. */
static void write_properties(const Source *source, Text *out) {
    for (const char *line = source->text; *line;) {
        line += strspn(line, " \t\n");
        int length = (int)strcspn(line, "\n");
        bool is_marked = strncmp(line, "//@", 3) == 0;
        if (is_marked || (length && strncmp(line, "//", 2) != 0 && *line != '#')) {
            text_format(out, "%s%.*s\n", is_marked ? "" : "//@ ", length, line);
        }
        line += length;
    }
}

static void write_script(const Exporter *exporter, bool compares, ExportedScript *out) {
    const Case *replay = &exporter->replay;
    Text text = {0};
    write_heading(exporter, compares, &text);
    for (size_t i = 0; i < replay->properties.count; i++) {
        write_properties(replay->properties.items[i], &text);
    }
    uint64_t users = 1;
    for (size_t i = 0; i < exporter->lines.count; i++) {
        uint64_t sender = exporter->lines.items[i].written.call.from.limb[0];
        users = sender >= users ? sender + 1 : users;
    }
    text_format(&text, "\nchain.init\nchain.deploy %s\nusers[] = evmc::address[%llu]\n\n",
                out->contract_path, (unsigned long long)users);
    for (size_t i = 0; i < exporter->lines.count; i++) {
        const Line *line = &exporter->lines.items[i];
        text_format(&text, "%s\n%s", line->written.line, line->ends_round ? "chain.run\n" : "");
    }
    if (compares) {
        text_format(&text,
                    "\n%s." COMPARE_FUNCTION " ()\nchain.run\nchain.info\n%s." SIGNAL_FUNCTION
                    " ()\nchain.run\n",
                    replay->contract->name, replay->contract->name);
    }
    out->script = arena_text(exporter->arena, text.items, text.count);
    text_free(&text);
}

/* Of only the characters that the simulator takes in a folder's name. */
static const char *contract_path(Arena *arena, const char *script, const char *contract) {
    const char *dot = strrchr(script, '.');
    char *stem = arena_text(arena, script, dot ? (size_t)(dot - script) : strlen(script));
    for (char *next = stem; *next; next++) {
        if (!is_word_character(*next)) {
            *next = '_';
        }
    }
    return arena_format(arena, "contract_of_%s/%s.xtl", stem, contract);
}

static bool finish(const Exporter *exporter, ExportedScript *out) {
    const ExportRequest *request = exporter->request;
    const Contract *contract = request->subject->contract;
    bool compares = !shows_without_state(request->result);
    out->contract_path = contract_path(exporter->arena, request->name, contract->name);
    out->contract =
        compares && !exporter->is_state_omitted && !strstr(contract->source->text, COMPARE_FUNCTION)
            ? contract_with_comparison(exporter->arena, &exporter->replay)
            : NULL;
    if (compares && !out->contract && violates(request->result, NULL)) {
        return refuse(exporter, 0,
                      "only the state shows this violation, and that is too large to compare, or "
                      "is compared already");
    }
    write_script(exporter, out->contract != NULL, out);
    out->contract = out->contract ? out->contract : contract->source->text;
    return true;
}

bool export_script(Arena *arena, const ExportRequest *request, ExportedScript *out,
                   Diagnostic *error) {
    Exporter exporter = {.arena = arena, .request = request, .error = error};
    *out = (ExportedScript){0};
    if (request->subject->other_schedule) {
        return refuse(&exporter, 0,
                      "this case compares two orders of relays, and a script cannot "
                      "order them");
    }
    describe_start(&exporter);
    exporter.linter = linter_open(arena, request->subject->contract);
    bool exported = admit_contract(&exporter, out) && write_calls(&exporter) &&
                    find_rounds(&exporter) && finish(&exporter, out);
    linter_close(&exporter.linter);
    vec_free(&exporter.lines);
    return exported;
}
