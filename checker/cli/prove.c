/* `prove FILE`. */
#include "checker/prove/prove.h"

#include <string.h>

#include "checker/cli/terminal.h"
#include "checker/fuzz/contracts/campaign.h"
#include "checker/solver/solver.h"

static void show_found(void *self, const char *property, Place place) {
    note_found(self, property, place);
}

/* Fuzzes first: only a search can refute, and it is the quicker way to learn of a fault. */
static void search(Invoked *invoked, const Case *subject, CaseResult *result, bool *committed) {
    const Options *options = invoked->options;
    CampaignOptions how = {.seed = options->load.seed,
                           .jobs = options->jobs,
                           .freedom = options->freedom,
                           .senders = options->senders,
                           .fail_fast = options->fail_fast,
                           .cases = options->cases,
                           .stop = invoked->stop,
                           .found = show_found,
                           .self = invoked};
    progress(invoked, "searching for counterexamples");
    Campaign *campaign = campaign_run(subject, &how, result);
    if (campaign) {
        invoked->result.cases = campaign->totals.cases;
        for (size_t i = 0; i < subject->contract->functions.count; i++) {
            committed[i] = campaign->totals.functions[i].unaided_commits > 0;
        }
    }
    campaign_destroy(campaign);
    result_name_counterexamples(&invoked->result, false);
    /* What the search held fixed or left untested, a proof covers. */
    cJSON_Delete(result->held_fixed);
    result->held_fixed = NULL;
    if (result->verdict == VERDICT_INCONCLUSIVE) {
        result->verdict = VERDICT_PASS;
        result->reason = NULL;
    }
}

/* Without a search there are still rows for the properties, and the warnings that need no run. */
static void describe(const Properties *properties, CaseResult *result) {
    for (size_t i = 0; i < properties->warnings.count; i++) {
        vec_push(&result->warnings, properties->warnings.items[i]);
    }
    for (const Property *property = properties->items;
         property < properties->items + properties->count; property++) {
        if (!property->allowed) {
            PropertyCount row = {
                .name = arena_format(&result->arena, "%s", property->name),
                .kind = property_kind_name(property->kind),
                .statement = arena_format(&result->arena, "%s", property->statement),
                .place = proof_place(&(Proof){.property = property}, properties->contract, result)};
            vec_push(&result->properties, row);
        }
    }
}

static bool has_line(const Lines *lines, const char *line) {
    bool found = false;
    for (size_t i = 0; i < lines->count; i++) {
        found |= strcmp(lines->items[i], line) == 0;
    }
    return found;
}

/* Whether every proof by induction has this assumption. */
static bool is_common(const Proofs *proofs, const char *assumption) {
    bool common = true;
    for (const Proof *proof = proofs->list.items; proof < proofs->list.items + proofs->list.count;
         proof++) {
        common &= proof->status != PROOF_PROVED || proof->property->kind == PROPERTY_REACHABLE ||
                  has_line(&proof->assumes, assumption);
    }
    return common;
}

static void say_proof(Invoked *invoked, const Proofs *proofs, const Proof *proof, Place place) {
    static const Verdict colours[] = {[PROOF_UNKNOWN] = VERDICT_INCONCLUSIVE,
                                      [PROOF_PROVED] = VERDICT_PASS,
                                      [PROOF_REFUTED] = VERDICT_FAIL};
    const char *status = proof_status_name(proof->status);
    say_in_colour(invoked, colours[proof->status], status);
    say(invoked, "%*s%s", (int)(sizeof "unknown " - strlen(status)), "", proof->property->name);
    if (proof->site) {
        say(invoked, " at line %u, column %u", place.line, place.column);
    }
    say(invoked, "\n");
    for (const char *text = proof->status == PROOF_UNKNOWN ? proof->reason : ""; *text;) {
        int length = (int)strcspn(text, "\n");
        say(invoked, "           %.*s\n", length, text);
        text += length + (text[length] == '\n');
    }
    for (size_t i = 0; i < proof->assumes.count; i++) {
        if (!is_common(proofs, proof->assumes.items[i])) {
            say(invoked, "           assumes: %s\n", proof->assumes.items[i]);
        }
    }
}

static void say_early(Invoked *invoked, const Proofs *proofs) {
    size_t proved = 0;
    const Proof *exception = NULL;
    for (size_t i = 0; i < proofs->list.count; i++) {
        const Proof *proof = &proofs->list.items[i];
        proved += proof->status == PROOF_PROVED;
        exception = proof->status == PROOF_PROVED && !proof->early ? proof : exception;
    }
    if (exception) {
        say(invoked,
            "only the proof of %s does not cover relays that run in the block that sent them "
            "(--early)\n",
            exception->property->name);
    } else if (proved) {
        say(invoked,
            "every proof also covers relays that run in the block that sent them (--early)\n");
    }
}

static void say_proofs(Invoked *invoked, const Proofs *proofs, const Contract *contract,
                       CaseResult *result) {
    for (size_t i = 0; i < result->findings.count; i++) {
        say_finding(invoked, &result->findings.items[i]);
    }
    const Lines *assumes = NULL;
    for (const Proof *proof = proofs->list.items; proof < proofs->list.items + proofs->list.count;
         proof++) {
        say_proof(invoked, proofs, proof, proof_place(proof, contract, result));
        assumes = proof->assumes.count ? &proof->assumes : assumes;
    }
    const char *heading = "\nevery proof assumes:\n";
    for (size_t i = 0; assumes && i < assumes->count; i++) {
        if (is_common(proofs, assumes->items[i])) {
            say(invoked, "%s  %s\n", heading, assumes->items[i]);
            heading = "";
        }
    }
    say(invoked, "\n");
    say_early(invoked, proofs);
}

static void judge(const Invoked *invoked, const Proofs *proofs, CaseResult *result) {
    size_t unknown = 0;
    for (size_t i = 0; i < proofs->list.count; i++) {
        unknown += proofs->list.items[i].status == PROOF_UNKNOWN;
    }
    if (result->verdict == VERDICT_FAIL) {
        return;
    }
    if (*invoked->stop && unknown) {
        case_result_inconclusive(result, "interrupted");
    } else if (proofs->list.count == 0) {
        case_result_inconclusive(result, "there is nothing to prove");
    } else if (unknown) {
        case_result_inconclusive(
            result, arena_format(&result->arena, "%zu of %zu proofs %s unknown", unknown,
                                 proofs->list.count, unknown == 1 ? "is" : "are"));
    }
}

static void prove_case(Invoked *invoked, Arena *arena, const Case *subject, CaseResult *result) {
    const Options *options = invoked->options;
    Diagnostic error;
    const Properties *properties = properties_compile(arena, subject, &error);
    if (properties && !solver_installed()) {
        diagnose_file(&error, PROGRAM_NAME, SOLVER_MISSING);
        properties = NULL;
    }
    if (!properties) {
        case_result_error(result, &error);
        return;
    }
    bool *committed = arena_allocate(arena, subject->contract->functions.count, sizeof(bool));
    if (options->cases) {
        search(invoked, subject, result, committed);
    } else {
        describe(properties, result);
    }
    if (result->verdict == VERDICT_ERROR) {
        return;
    }
    progress(invoked, "proving");
    Proofs proofs = {0};
    prove(subject, properties, result,
          &(ProveOptions){.senders = options->senders,
                          .committed = committed,

                          .budget = options->budget,
                          .stop = invoked->stop,
                          .queries = options->queries ? &invoked->result : NULL},
          &proofs);
    progress_end(invoked);
    judge(invoked, &proofs, result);
    result_add_member(&invoked->result, "proofs", proofs_json(&proofs, subject->contract, result));
    say_proofs(invoked, &proofs, subject->contract, result);
    say_verdict(invoked);
    proofs_free(&proofs);
}

void command_prove(Invoked *invoked) {
    vec_push(&invoked->result.results, case_result_for(invoked->options->paths.items[0]));
    CaseResult *result = &invoked->result.results.items[0];
    Arena arena = {0};
    const Case *subject = command_load(invoked->options, &arena, result->name, result);
    if (subject) {
        prove_case(invoked, &arena, subject, result);
    }
    arena_free(&arena);
}
