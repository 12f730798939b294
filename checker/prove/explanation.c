#include "checker/prove/explanation.h"

static unsigned line_of(const Prover *prover, Position at) {
    return source_locate(prover->problem.subject->contract->source, at).line;
}

static const char *name_at(const Clause *clause, size_t execution) {
    return clause->executions.items[execution].invoking.function->name;
}

static void name_step(const Clause *clause, Text *out) {
    switch (clause->kind) {
    case CLAUSE_DEPLOYMENT:
        text_add(out, "deployment");
        break;
    case CLAUSE_WAIT:
        text_add(out, "the passing of blocks");
        break;
    case CLAUSE_SWAP:
        text_format(out, "the order of a relay to %s and a relay to %s", name_at(clause, 0),
                    name_at(clause, 1));
        break;
    case CLAUSE_CALL:
    case CLAUSE_RELAY:
    case CLAUSE_VARIANT:
        text_format(out,
                    clause->executions.items[0].invoking.relay ? "a relay to %s" : "a call of %s",
                    name_at(clause, 0));
        break;
    }
}

static bool is_cut_loop(const SymbolicOutcome *outcome, Position at) {
    bool found = false;
    for (size_t i = 0; i < outcome->loops.count; i++) {
        found |= outcome->loops.items[i].statement->at == at;
    }
    return found;
}

/* The first construct of each kind at which the evaluation is not exact. */
static void add_inexact(const Prover *prover, const Clause *clause, bool stopping, Text *out) {
    bool has_loop = stopping;
    bool has_other = false;
    for (size_t i = 0; i < clause->executions.count; i++) {
        const SymbolicOutcome *outcome = &clause->executions.items[i].outcome;
        if (!has_loop && outcome->loops.count) {
            has_loop = true;
            text_format(
                out, "\nof the loop at line %u, only the invariants that were inferred are known",
                line_of(prover, outcome->loops.items[0].statement->at));
        }
        for (size_t j = 0; !has_other && j < outcome->approximations.count; j++) {
            const SymbolicApproximation *inexact = &outcome->approximations.items[j];
            has_other = (inexact->stops != NULL) == stopping &&
                        (stopping || !is_cut_loop(outcome, inexact->at));
            if (has_other) {
                text_format(out,
                            stopping ? ": %s, at line %u"
                                     : "\n%s, at line %u, is not modelled exactly",
                            inexact->construct, line_of(prover, inexact->at));
            }
        }
    }
}

void explain_blame(Prover *prover, const Property *property, const Blame *blame, Text *out) {
    const Clause *clause = blame->clause;
    if (blame->trouble) {
        text_format(out, "%s, on ", blame->trouble);
    }
    name_step(clause, out);
    if (blame->is_unmodelled) {
        text_add(out, " may reach what is not modelled");
        add_inexact(prover, clause, true, out);
        return;
    }
    if (blame->other) {
        text_format(out, " may relay to %s, in a cycle that no parameter is seen to count",
                    blame->other->name);
    } else if (clause->kind == CLAUSE_VARIANT) {
        text_add(out, " may carry a difference in the allowed variables into others");
    } else if (!blame->trouble) {
        text_add(out, clause->kind == CLAUSE_SWAP ? " may matter" : " may break it");
    }
    bool has_values = !blame->trouble && explain_values(prover, property, blame, out);
    add_inexact(prover, clause, false, out);
    if (has_values && clause->before) {
        text_add(out, "\nif that cannot happen, add an `always` property that rules it out");
    }
}
