/* Puts items and transactions into words, and says why a property has no value. */
#include "checker/properties/evaluation.h"
#include "checker/state/print.h"

void describe_text(const Evaluator *evaluator, const Type *type, Packed text, Text *out) {
    Packer packer = {0};
    pack_word(&packer, word_of(text.size));
    pack_bytes(&packer, text.bytes, text.size);
    Packed packed = packer_view(&packer);
    print_value(evaluator->book, type, &packed, out);
    vec_free(&packer);
}

void describe_item(const Evaluator *evaluator, const Aggregate *aggregate, Item item, Text *out) {
    const Type *type = aggregate_key_type(aggregate);
    const Term *collection = aggregate->collection;
    if (item.relay) {
        text_add(out, "relay ");
        print_tx(evaluator->book, item.relay, out);
        return;
    }
    if (aggregate->key_name) {
        text_format(out, "%s = ", aggregate->key_name);
    } else {
        text_add(out, collection && collection->type->kind != TYPE_MAPPING ? "index "
                      : aggregate->scope.kind == SCOPE_ADDRESS             ? "address "
                      : aggregate->scope.kind == SCOPE_ENGINE              ? "engine "
                                                                           : "key ");
    }
    if (type_is_text(type)) {
        describe_text(evaluator, type, pool_step_text(evaluator->view.pool, item.key), out);
    } else {
        print_word(evaluator->book, type, item.key, out);
    }
}

void describe_occasion(const Evaluator *evaluator, const Property *property, Text *out) {
    if (property->kind == PROPERTY_SETTLED) {
        text_add(out, ", with no relay pending");
    }
    if (!property_is_of_steps(property) || !evaluator->step) {
        return;
    }
    const Tx *tx = evaluator->step->tx;
    text_add(out, evaluator->relayed ? ", over the relay " : ", over the call ");
    print_call(evaluator->book, tx, out);
    Scope scope = tx->function->scope;
    if (!evaluator->relayed && scope.kind != SCOPE_KEY) {
        text_add(out, " from ");
        print_word(evaluator->book, type_address(), tx_sender(tx), out);
    }
    if (scope_is_keyed(scope) && (evaluator->relayed || !word_equal(tx_sender(tx), tx_who(tx)))) {
        text_add(out, " at ");
        print_word(evaluator->book, scope_key_type(scope), tx_who(tx), out);
    }
}

void evaluator_diagnose(Evaluator *evaluator, const Property *property, Outstanding relays,
                        Diagnostic *error) {
    evaluator->failure = (Failure){property->condition, WHY_TOO_COSTLY};
    evaluator_judge(evaluator, property, relays);
    const Term *term = evaluator->failure.term;
    Text where = {0};
    term_print(term, &where);
    text_add(&where, "'");
    for (size_t i = evaluator->failed_at.count; i-- > 0;) {
        const BoundItem *bound = &evaluator->failed_at.items[i];
        text_add(&where, i + 1 == evaluator->failed_at.count ? ", for " : " and ");
        describe_item(evaluator, bound->aggregate, bound->item, &where);
    }
    if (property_is_of_steps(property)) {
        describe_occasion(evaluator, property, &where);
    }
    if (term->kind == TERM_INDEX && type_is_dynamic(term->operands[0]->type)) {
        text_add(&where, "; guard it, as in '");
        term_print(term->operands[1], &where);
        text_add(&where, term->old ? " < old(" : " < ");
        term_print(term->operands[0], &where);
        text_add(&where, term->old ? ".length) ==> ...'" : ".length ==> ...'");
    }
    /* An aggregate that two properties share was translated for the first of them. */
    bool own = term->source == property->source && term->at >= property->condition->start &&
               term->at < property->condition->end;
    diagnose(error, property->source, own ? term->at : property->at,
             "property '%s' cannot be evaluated: %s in '%s", property->name, evaluator->failure.why,
             text_string(&where));
    text_free(&where);
}
