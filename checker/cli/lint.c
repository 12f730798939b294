/* `lint`, and the note with which other commands point to it. */
#include "checker/lint/lint.h"

#include <string.h>

#include "checker/cli/discover.h"
#include "checker/cli/terminal.h"
#include "checker/input/files.h"
#include "checker/result/json.h"
#include "lang/base/table.h"

void look_for_toolchain_changes(const Case *subject, CaseResult *result) {
    Arena arena = {0};
    Diagnostic refused; /* the command itself reports it */
    LintFindings findings = lint_contract_changes(&arena, subject->contract);
    const Properties *properties = NULL;
    for (size_t i = 0; i < findings.count && !result->toolchain_note; i++) {
        const LintFinding *finding = &findings.items[i];
        if (finding->kind != LINT_CHANGES) {
            continue;
        }
        properties = properties ? properties : properties_compile(&arena, subject, &refused);
        if (!properties) {
            break;
        }
        if (!lint_is_allowed(properties, finding)) {
            const Source *source = finding->source;
            result->toolchain_note = arena_format(
                &result->arena,
                "note: the toolchain gives %s:%u another meaning; to see how, run: xtlcheck lint "
                "%s\n",
                single_line(&arena, source->path), source_locate(source, finding->at).line,
                single_line(&arena, source->host_line ? subject->source->path : source->path));
        }
    }
    arena_free(&arena);
}

typedef struct {
    UT_hash_handle hh;
} LintedContract;

typedef struct {
    Invoked *invoked;
    Arena arena;
    LintedContract *contracts; /* by real path */
} Linting;

/* Many scenarios and scripts may share one contract, whose findings are given once. */
static bool is_new_contract(Linting *linting, const Source *source) {
    char *real = source->host_line ? NULL : realpath(source->path, NULL);
    LintedContract *entry = NULL;
    if (real) {
        HASH_FIND_STR(linting->contracts, real, entry);
    }
    if (real && !entry) {
        const char *key = arena_format(&linting->arena, "%s", real);
        LintedContract *added = arena_new(&linting->arena, LintedContract);
        HASH_ADD_KEYPTR(hh, linting->contracts, key, (unsigned)strlen(key), added);
    }
    free(real);
    return !entry;
}

/* Its rows of properties are by LintKind. */
static void begin_rows(CaseResult *result) {
    vec_push(&result->properties,
             (PropertyCount){.name = TOOLCHAIN_REJECTS,
                             .kind = "built-in",
                             .statement = "The Crystality toolchain can build every construct."});
    vec_push(&result->properties,
             (PropertyCount){.name = TOOLCHAIN_CHANGES,
                             .kind = "built-in",
                             .statement =
                                 "Every construct means on the Crystality toolchain what it "
                                 "means here."});
}

static void record(const Properties *properties, LintFindings findings, CaseResult *result) {
    result->properties.items[LINT_REJECTS].checks++;
    result->properties.items[LINT_CHANGES].checks++;
    for (const LintFinding *found = findings.items; found < findings.items + findings.count;
         found++) {
        if (lint_is_allowed(properties, found)) {
            continue;
        }
        if (found->kind == LINT_WARNING) {
            Diagnostic warning;
            diagnose(&warning, found->source, found->at, "%s", found->message);
            vec_push(&result->warnings, warning);
            continue;
        }
        PropertyCount *row = &result->properties.items[found->kind];
        row->violations++;
        row->checks = row->violations > row->checks ? row->violations : row->checks;
        Finding *finding = case_result_fail(result, row->name, found->message,
                                            case_result_place(result, found->source, found->at), 0);
        finding->site = found->at;
        finding->function =
            found->function ? arena_format(&result->arena, "%s", found->function->name) : NULL;
        finding->variable =
            found->variable ? arena_format(&result->arena, "%s", found->variable->name) : NULL;
    }
}

/* Without lines and branches, since nothing has run. */
static cJSON *contract_json(const Contract *contract) {
    cJSON *object = cJSON_CreateObject();
    json_add_path(object, "file", contract->source->path);
    json_add_text(object, "name", contract->name);
    json_add_text(object, "source", contract->source->text);
    cJSON_AddArrayToObject(object, "lines");
    cJSON_AddArrayToObject(object, "branches");
    return object;
}

/* False if it has nothing of its own: a scenario of a contract that is linted already. */
static bool lint_case(Linting *linting, Arena *arena, const Case *subject, CaseResult *result) {
    Diagnostic error;
    const Properties *properties = properties_compile(arena, subject, &error);
    if (!properties) {
        case_result_error(result, &error);
        return true;
    }
    bool is_new = is_new_contract(linting, subject->contract->source);
    bool is_script = path_has_extension(result->name, ".xtlts");
    begin_rows(result);
    if (is_new) {
        record(properties, lint_contract(arena, subject->contract), result);
        result->contract = contract_json(subject->contract);
    }
    if (is_script) {
        record(properties, lint_script(arena, subject->source, &linting->invoked->options->load),
               result);
    }
    return is_new || is_script;
}

static bool lint_path(Linting *linting, const Found *found, CaseResult *result) {
    *result = case_result_for(found->path);
    if (found->problem) {
        Diagnostic error;
        diagnose_file(&error, found->path, "%s", found->problem);
        case_result_error(result, &error);
        return true;
    }
    if (*linting->invoked->stop) {
        case_result_inconclusive(result, "interrupted");
        return true;
    }
    Arena arena = {0};
    const Case *subject = command_load(linting->invoked->options, &arena, found->path, result);
    bool is_wanted = !subject || lint_case(linting, &arena, subject, result);
    arena_free(&arena);
    return is_wanted;
}

/* Contracts go first, so that each one's findings stand under its own name. */
static void lint_paths(Invoked *invoked) {
    Linting linting = {.invoked = invoked};
    Founds found = {0};
    discover_cases(invoked->options, &linting.arena, &found);
    for (int contracts = 1; contracts >= 0; contracts--) {
        for (size_t i = 0; i < found.count; i++) {
            CaseResult result;
            if (path_has_extension(found.items[i].path, ".xtl") != contracts) {
                continue;
            }
            if (lint_path(&linting, &found.items[i], &result)) {
                vec_push(&invoked->result.results, result);
            } else {
                case_result_free(&result);
            }
        }
    }
    invoked->result.cases = invoked->result.results.count;
    HASH_CLEAR(hh, linting.contracts);
    vec_free(&found);
    arena_free(&linting.arena);
}

void command_lint(Invoked *invoked) {
    lint_paths(invoked);
    apply_strict(invoked);
    note_diagnostics(invoked);
    size_t counts[LINT_WARNING + 1] = {0};
    const Result *whole = &invoked->result;
    for (size_t i = 0; i < whole->results.count; i++) {
        CaseResult *result = &whole->results.items[i];
        for (size_t k = 0; k < result->findings.count; k++) {
            const Finding *finding = &result->findings.items[k];
            say(invoked, "%s:%u:%u: ", single_line(&result->arena, finding->place.file),
                finding->place.line, finding->place.column);
            say_in_colour(invoked, VERDICT_FAIL, finding->property);
            say(invoked, ": %s\n", finding->message);
            counts[strcmp(finding->property, TOOLCHAIN_REJECTS) == 0 ? LINT_REJECTS
                                                                     : LINT_CHANGES]++;
        }
        counts[LINT_WARNING] += result->warnings.count;
    }
    say(invoked,
        "%zu file%s: %zu " TOOLCHAIN_REJECTS ", %zu " TOOLCHAIN_CHANGES ", %zu warning%s\n",
        whole->results.count, whole->results.count == 1 ? "" : "s", counts[LINT_REJECTS],
        counts[LINT_CHANGES], counts[LINT_WARNING], counts[LINT_WARNING] == 1 ? "" : "s");
    say_verdict(invoked);
}
