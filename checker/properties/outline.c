/* An aggregate must know whether its argument is an array or a mapping before it translates that.
 */
#include "checker/properties/translator.h"
#include "checker/state/path.h"

static Outline outline_of_call(const Translator *translator, const SynExpr *call) {
    const Contract *contract = translator->subject->contract;
    const SynExpr *callee = call->call.callee;
    SynExprs values = call->call.arguments.values;
    if (values.count == 1 && (syntax_is_name(callee, "old") || syntax_is_name(callee, "initial"))) {
        return outline_of(translator, values.items[0]);
    }
    if (values.count == 2 && syntax_is_name(callee, "at")) {
        return (Outline){outline_of(translator, values.items[1]).type, false};
    }
    for (size_t i = 0; i < contract->functions.count; i++) {
        const Function *function = contract->functions.items[i];
        if (syntax_is_name(callee, function->name) && function->results.count == 1 &&
            function->parameters.count == values.count && !syntax_is_name(callee, "sum")) {
            return (Outline){function->results.items[0]->shape.type, false};
        }
    }
    return (Outline){0};
}

static const Type *type_of_field(const Type *whole, const char *name) {
    for (size_t i = 0; whole && whole->kind == TYPE_STRUCT && i < whole->fields.count; i++) {
        if (strcmp(whole->fields.items[i].name, name) == 0) {
            return whole->fields.items[i].type;
        }
    }
    return NULL;
}

Outline outline_of(const Translator *translator, const SynExpr *syntax) {
    Outline outline = {0};
    switch (syntax->kind) {
    case SYN_NAME: {
        const Variable *variable = variable_meant(translator, syntax);
        return (Outline){type_of_name(translator, syntax->name->text),
                         variable && variable->scope.kind != SCOPE_GLOBAL};
    }
    case SYN_MEMBER:
        outline = outline_of(translator, syntax->member.base);
        outline.type = type_of_field(outline.type, syntax->member.name->text);
        return outline;
    case SYN_INDEX:
        outline = outline_of(translator, syntax->index.base);
        outline.type =
            type_is_collection(outline.type) ? path_part_type(outline.type, word_of(0)) : NULL;
        return outline;
    case SYN_CONDITIONAL:
        return outline_of(translator, syntax->conditional.then);
    case SYN_CALL:
        return outline_of_call(translator, syntax);
    default:
        return outline;
    }
}
