/* A property's call of a pure or view function. */
#include "checker/prove/encoding/encoder.h"
#include "checker/prove/encoding/subterms.h"
#include "checker/symbolic/symbolic.h"

/* One owner's variables, its engine's and the global ones. The function reads no others. */
static const SmtTerm *state_seen(Encoder *encoder, Scope scope, SmtTerm owner, Time time) {
    const Vocabulary *vocabulary = encoder->vocabulary;
    SmtTerm *state = layout_zeros(encoder->smt, vocabulary->layout);
    SmtTerm engine =
        scope_is_keyed(scope) ? smt_select(encoder->smt, vocabulary->engine_of, owner) : owner;
    for (size_t i = 0; i < vocabulary->contract->variables.count; i++) {
        const Variable *variable = vocabulary->contract->variables.items[i];
        ScopeKind kind = variable->scope.kind;
        SmtTerm its_owner = kind == SCOPE_GLOBAL                  ? NULL
                            : kind == SCOPE_ENGINE                ? engine
                            : scope_equal(variable->scope, scope) ? owner
                                                                  : NULL;
        EncodedPlace place = its_owner || kind == SCOPE_GLOBAL
                                 ? place_of_variable(encoder, variable, its_owner, time)
                                 : (EncodedPlace){0};
        for (unsigned leaf = 0; place.part && leaf < place.part->end - place.part->leaf; leaf++) {
            state[place.part->leaf + leaf] = place.leaves[leaf];
        }
    }
    return state;
}

/* False if the argument is not modelled. */
static bool pass_argument(Encoder *encoder, const Term *argument, const LayoutPart *parameter,
                          SmtTerm *leaves, SmtTerm *defined) {
    Smt *smt = encoder->smt;
    if (type_is_value(parameter->type)) {
        Encoded value = encode_value(encoder, argument);
        SmtTerm fits = type_admits(smt, parameter->type, symbolic_index(smt, value.term));
        *defined = smt_and(smt, *defined, smt_and(smt, value.defined, fits));
        leaves[parameter->leaf] = value.term;
        return true;
    }
    EncodedPlace place = encode_place(encoder, argument);
    if (!place.part || place.part->end - place.part->leaf != parameter->end - parameter->leaf ||
        !(type_equal(place.part->type, parameter->type) || type_is_text(parameter->type))) {
        return false;
    }
    *defined = smt_and(smt, *defined, place.defined);
    for (unsigned i = parameter->leaf; i < parameter->end; i++) {
        leaves[i] = place.leaves[i - parameter->leaf];
    }
    return true;
}

/* A new variable would have to be another for each state and item, so there must be none. */
static bool is_exact(const SymbolicOutcome *outcome, const Layout *results, size_t first_new_term) {
    TermSet inside = {0};
    TermSet bound = {0};
    add_subterms(&inside, outcome->commits);
    for (size_t i = 0; i < results->leaves.count; i++) {
        add_subterms(&inside, outcome->results[i]);
    }
    for (size_t i = 0; i < inside.terms.count; i++) {
        if (inside.terms.items[i]->kind == SMT_LAMBDA) {
            term_set_add(&bound, inside.terms.items[i]->operands[0]);
        }
    }
    bool exact = smt_is_false(outcome->unmodelled) && outcome->loops.count == 0;
    for (size_t i = 0; i < inside.terms.count; i++) {
        SmtTerm term = inside.terms.items[i];
        exact &=
            term->kind != SMT_VARIABLE || term->id < first_new_term || term_set_has(&bound, term);
    }
    term_set_free(&inside);
    term_set_free(&bound);
    return exact;
}

EncodedPlace place_of_call(Encoder *encoder, const Term *term) {
    Smt *smt = encoder->smt;
    const Vocabulary *vocabulary = encoder->vocabulary;
    const FunctionCall *call = term->call;
    const Signature *signature = &vocabulary->signatures[call->function->index];
    EncodedPlace result = {.defined = smt_bool(smt, true)};
    Encoded owner = {.defined = result.defined};
    if (term->operands[0]) {
        owner = encode_owner(encoder, term->operands[0], call->owner);
    }
    result.defined = owner.defined;
    SmtTerm *arguments = layout_zeros(smt, signature->parameters);
    bool modelled = true;
    for (size_t i = 0; modelled && i < call->arguments.count; i++) {
        modelled =
            pass_argument(encoder, call->arguments.items[i], &signature->parameters->roots.items[i],
                          arguments, &result.defined);
    }
    if (!modelled || encoder->formula.unmodelled) {
        encoder_refuse(encoder, term, "a call with such arguments");
        return result;
    }
    Time time = time_marked(term->initial, term->old);
    SymbolicCall inputs = {
        .function = call->function,
        .layout = vocabulary->layout,
        .state = state_seen(encoder, call->owner, owner.term, time),
        .arguments = arguments,
        .sender = call->reads_sender ? vocabulary->sender : smt_int(smt, 0),
        .scope = scope_is_keyed(call->owner) ? owner.term : smt_int(smt, 0),
        .height = term->initial ? smt_int(smt, 0) : slot_now(vocabulary, vocabulary->height),
        .shard_order = vocabulary->shard_order,
        .value = smt_int(smt, 0),
    };
    size_t first_new_term = smt_size(smt);
    SymbolicOutcome outcome = symbolic_evaluate(smt, &inputs);
    if (!is_exact(&outcome, signature->results, first_new_term) ||
        signature->results->roots.items[0].omitted) {
        encoder_refuse(encoder, term, "a call of a function with a loop or an inexact operator");
        return result;
    }
    return (EncodedPlace){&signature->results->roots.items[0], outcome.results,
                          smt_and(smt, result.defined, outcome.commits)};
}
