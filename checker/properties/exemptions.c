#include "checker/properties/exemptions.h"

#include "checker/input/functions.h"
#include "lang/compile.h"

static const char SUGGESTION[] = "\nif this is meant, write: //@ allow";

bool fault_is_allowed(const Properties *properties, BuiltIn built_in, const Function *own,
                      Position at) {
    const Property *property = &properties->items[built_in];
    bool allowed = property->allowed;
    for (size_t i = 0; i < property->functions.count; i++) {
        const Function *listed = property->functions.items[i];
        allowed |= listed == own || function_holds(listed, at);
    }
    return allowed;
}

bool variable_is_allowed(const Properties *properties, const Variable *variable) {
    const Property *property = &properties->items[BUILT_IN_ORDER_DEPENDENCE];
    bool allowed = property->allowed;
    for (size_t i = 0; i < property->variables.count; i++) {
        allowed |= property->variables.items[i] == variable;
    }
    return allowed;
}

bool function_is_excluded(const Properties *properties, const Function *function) {
    return function_is_among(properties->excluded_functions, function);
}

bool sender_is_excluded(const Properties *properties, Word sender) {
    for (size_t i = 0; i < properties->excluded_senders.count; i++) {
        if (word_equal(properties->excluded_senders.items[i], sender)) {
            return true;
        }
    }
    return false;
}

void suggest_allowing_fault(const Properties *properties, BuiltIn built_in, const Function *own,
                            Position at, Text *message) {
    const Function *function = contract_function_at(properties->contract, at);
    function = function ? function : own;
    if (!function) {
        return;
    }
    text_format(message, "%s %s in ", SUGGESTION, properties->items[built_in].name);
    if (function->kind == FUNCTION_LAMBDA) {
        text_format(message, "\"%s\"", function->name);
    } else if (function_is_overloaded(properties->contract, function)) {
        function_signature(function, message);
    } else {
        text_add(message, function->name);
    }
    text_add(message, ";");
}

void suggest_allowing_variable(const Variable *variable, Text *message) {
    text_format(message, "%s order-dependence in %s;", SUGGESTION, variable->name);
}
