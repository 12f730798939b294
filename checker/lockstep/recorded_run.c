#include "checker/lockstep/recorded_run.h"

#include <inttypes.h>
#include <string.h>

#include "checker/derivation/divergence.h"
#include "checker/derivation/failed_check.h"
#include "checker/derivation/rule_match.h"
#include "checker/derivation/step_rules.h"
#include "checker/lockstep/violation.h"
#include "checker/lockstep/workings.h"

/* Of one transaction, in one semantics. Past it, only the counts of rules are checked. */
enum { MAX_CHECKED_RECORDS = 1 << 16 };

static Theorem code_theorem(const Lockstep *lockstep) {
    return lockstep->step.component == GLOBAL ? THEOREM_CODE_GLOBAL : THEOREM_CODE_LOCAL;
}

static RecordedSide *side_of(RecordedRun *run, Semantics side) {
    return side == SEMANTICS_ORIGINAL ? &run->original : &run->compositional;
}

/* A faulty interpreter may have left phrases open. */
static Environment recording(RecordedSide *side, const Environment *ordinary) {
    if (side->recorder->open.count || side->recorder->skipped) {
        recorder_free(side->recorder);
        *side->recorder = (Recorder){.limit = MAX_CHECKED_RECORDS};
    }
    recorder_clear(side->recorder);
    memset(side->fired, 0, sizeof side->fired);
    memcpy(side->tallied, ordinary->fired, sizeof side->tallied);
    Environment environment = *ordinary;
    environment.fired = side->fired;
    environment.recorder = side->recorder;
    environment.observer = NULL;
    return environment;
}

static bool counts_equal(Lockstep *lockstep, Semantics side, const uint64_t *recorded,
                         const uint64_t *counted) {
    for (size_t rule = 0; rule < MAX_RULES; rule++) {
        if (recorded[rule] != counted[rule]) {
            return violate(lockstep, code_theorem(lockstep),
                           "the %s semantics counts %s %" PRIu64
                           " times, and its derivation has it %" PRIu64 " times",
                           semantics_name(side), semantics_rule_name(side, rule), counted[rule],
                           recorded[rule]);
        }
    }
    return true;
}

static bool is_whole(RecordedRun *run, Lockstep *lockstep, Semantics side) {
    const Recorder *recorder = side_of(run, side)->recorder;
    if (recorder->open.count || recorder->skipped) {
        return violate(lockstep, code_theorem(lockstep),
                       "the %s derivation leaves a judgement unconcluded", semantics_name(side));
    }
    uint64_t recorded[MAX_RULES] = {0};
    for (size_t rule = 0; rule < recorder->omitted.count; rule++) {
        recorded[rule] = recorder->omitted.items[rule];
    }
    for (size_t i = 0; i < recorder->records.count; i++) {
        if (recorder->records.items[i].kind == RECORD_RULE) {
            recorded[recorder->records.items[i].rule]++;
        }
    }
    return counts_equal(lockstep, side, recorded, side_of(run, side)->fired);
}

static bool have_twin_rules(RecordedRun *run, Lockstep *lockstep) {
    text_clear(&run->found);
    return rules_match(&run->recorders, lockstep->options.addresses, &run->found) ||
           violate(lockstep, code_theorem(lockstep), "the two derivations' rules are not twins: %s",
                   text_string(&run->found));
}

RecordedRun *recorded_run_create(Lockstep *lockstep) {
    RecordedRun *run = allocate(1, sizeof *run);
    run->recorders = recorders_for(MAX_CHECKED_RECORDS);
    run->original.recorder = &run->recorders.original;
    run->original.outcome = &run->outcome;
    run->compositional.recorder = &run->recorders.compositional;
    run->compositional.outcome = &run->transition.outcome;
    Environment original = recording(&run->original, &lockstep->workings->original);
    Environment compositional = recording(&run->compositional, &lockstep->workings->compositional);
    original_destroy(original_deploy(&original));
    compositional_destroy(compositional_deploy(&compositional));
    if (is_whole(run, lockstep, SEMANTICS_ORIGINAL) &&
        is_whole(run, lockstep, SEMANTICS_COMPOSITIONAL)) {
        have_twin_rules(run, lockstep);
    }
    return run;
}

void recorded_run_destroy(RecordedRun *run) {
    if (run) {
        recorders_free(&run->recorders);
        outcome_free(&run->outcome);
        outcome_free(&run->transition.outcome);
        vec_free(&run->transition.label);
        vec_free(&run->effect);
        text_free(&run->found);
        text_free(&run->due);
        free(run);
    }
}

void recorded_run_take(RecordedRun *run, Lockstep *lockstep) {
    Workings *workings = lockstep->workings;
    Component component = lockstep->step.component;
    Environment original = recording(&run->original, &workings->original);
    Environment compositional = recording(&run->compositional, &workings->compositional);
    original_step(lockstep->original, &original, component, &run->outcome);
    compositional_step(lockstep->compositional, &compositional, component, &run->transition);
    effect_capture(&run->effect, lockstep->compositional->journal, workings->before.compositional);
    journal_rollback(lockstep->original->journal, workings->before.original);
    journal_rollback(lockstep->compositional->journal, workings->before.compositional);
    lockstep_empty_stacks(lockstep);
    workings->undone = lockstep->original->journal->undone;
}

static bool outcomes_equal(const Outcome *a, const Outcome *b) {
    return a->fault == b->fault && (a->fault == FAULT_NONE || a->at == b->at) &&
           a->effort == b->effort &&
           packed_equal(packer_view(&a->returned), packer_view(&b->returned)) &&
           packed_equal(packer_view(&a->events), packer_view(&b->events));
}

static bool is_of_the_step(RecordedRun *run, Lockstep *lockstep, Semantics side) {
    const RecordedSide *recorded = side_of(run, side);
    const Step *step = &lockstep->step;
    const Tally *tally = lockstep->options.tally;
    bool is_original = side == SEMANTICS_ORIGINAL;
    if (!outcomes_equal(recorded->outcome, is_original ? step->original_outcome : step->outcome)) {
        return violate(lockstep, code_theorem(lockstep),
                       "the %s semantics ends the transaction otherwise when it records it",
                       semantics_name(side));
    }
    uint64_t counted[MAX_RULES];
    for (size_t rule = 0; rule < MAX_RULES; rule++) {
        counted[rule] =
            (is_original ? tally->original : tally->compositional)[rule] - recorded->tallied[rule];
    }
    return counts_equal(lockstep, side, recorded->fired, counted);
}

static bool has_due_step_rules(RecordedRun *run, Lockstep *lockstep, Semantics side) {
    const Step *step = &lockstep->step;
    const Program *rest = program_of_component(lockstep->compositional, step->component);
    StepFacts facts = {.global = step->component == GLOBAL,
                       .fails = step->outcome->fault != FAULT_NONE,
                       .sends = step->label->count > 0,
                       .has_successor = program_head(rest) != NULL};
    text_clear(&run->found);
    text_clear(&run->due);
    step_rules_recorded(side, side_of(run, side)->recorder, &run->found);
    step_rules_due(side, facts, &run->due);
    return strcmp(text_string(&run->found), text_string(&run->due)) == 0 ||
           violate(lockstep, code_theorem(lockstep), "the %s derivation is %s, where %s is due",
                   semantics_name(side), text_string(&run->found), text_string(&run->due));
}

static bool is_among(const Record *relay, const Label *label, size_t first, size_t end) {
    for (size_t i = first; i < end; i++) {
        if (label->items[i].tx == relay->relay.tx && label->items[i].to == relay->relay.to) {
            return true;
        }
    }
    return false;
}

/* The label lists the relays of the original's derivation, but for those that merge. */
static bool label_is_derived(const Recorder *recorder, const Label *label, bool merges) {
    size_t listed = 0;
    for (size_t i = 0; i < recorder->records.count; i++) {
        const Record *record = &recorder->records.items[i];
        if (record->kind == RECORD_CUT) {
            return true;
        }
        if (record->kind == RECORD_RELAY && !(merges && is_among(record, label, 0, listed))) {
            if (listed == label->count || !is_among(record, label, listed, listed + 1)) {
                return false;
            }
            listed++;
        }
    }
    return listed == label->count;
}

static bool reports_what_is_derived(const RecordedRun *run, Lockstep *lockstep) {
    const Step *step = &lockstep->step;
    const Recorder *recorder = &run->recorders.original;
    if (step->outcome->fault != FAULT_NONE) {
        return check_values_are_derived(&step->outcome->seen, recorder) ||
               violate(lockstep, code_theorem(lockstep),
                       "the values that the failed check reports are not those of the original "
                       "derivation");
    }
    return label_is_derived(recorder, step->label, reading_merges(lockstep->options.reading)) ||
           violate(lockstep, code_theorem(lockstep),
                   "the label is not the relays of the original derivation");
}

bool recorded_run_judge(RecordedRun *run, Lockstep *lockstep) {
    for (Semantics side = 0; side < SEMANTICS_COUNT; side++) {
        if (!is_whole(run, lockstep, side) || !is_of_the_step(run, lockstep, side) ||
            !has_due_step_rules(run, lockstep, side)) {
            return false;
        }
    }
    Comparison how;
    if (!effect_recurs(&run->effect, lockstep->compositional, lockstep->step.before, &how)) {
        return violate_by(lockstep, code_theorem(lockstep), "recording changes the step", &how,
                          (Sides){"when it is recorded", "when it is not"});
    }
    if (derivations_part(&run->recorders, lockstep)) {
        return violate(lockstep, code_theorem(lockstep),
                       "the two semantics reach the same configuration by different derivations");
    }
    return have_twin_rules(run, lockstep) && reports_what_is_derived(run, lockstep);
}
