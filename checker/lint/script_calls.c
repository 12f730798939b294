/* The rules for a script's calls. The simulator puts the sender of a call with `@` before its
 * arguments and runs it on the sender's engine, whatever the function's scope. */
#include <inttypes.h>
#include <string.h>

#include "checker/input/functions.h"
#include "checker/lint/effects.h"
#include "checker/lint/script_linter.h"

enum { ADDRESS_LENGTH = 42 };

static bool is_plain_hex(const char *text) {
    return strncmp(text, "0x", 2) == 0 && strlen(text) % 2 == 0 && !strchr(text, '_');
}

static bool is_full_address(const char *text) {
    return is_plain_hex(text) && strlen(text) == ADDRESS_LENGTH;
}

static bool is_decimal_below(const char *text, uint64_t bound) {
    return is_plain_decimal(text) && strtoull(text, NULL, 10) < bound;
}

static const char *fault_of_string(const char *text) {
    if (!*text) {
        return "encodes nothing for an empty string: give it a character";
    }
    if (strchr(text, ',')) {
        return "cuts a string at its first comma: leave that out";
    }
    return strchr(text, '\\') ? "passes the backslash of an escape too: leave that out" : NULL;
}

/* What the simulator does wrong with this text, and the remedy; or NULL. */
static const char *fault_of_text(const char *text, const Type *type) {
    switch (type->kind) {
    case TYPE_INT:
    case TYPE_UINT:
    case TYPE_ENUM:
        return is_plain_decimal(text) ? NULL
                                      : "takes each character of this for a decimal digit, so that "
                                        "0xff is 7794: write "
                                        "a plain decimal number, or draw it with uint32.random";
    case TYPE_ADDRESS:
        return is_full_address(text) || is_decimal_below(text, UINT64_MAX)
                   ? NULL
                   : "misreads this address: write 0x and 40 digits, or a small decimal number";
    case TYPE_FIXED_BYTES:
    case TYPE_BYTES:
        return is_plain_hex(text) ? NULL : "misreads these bytes: write 0x and two digits for each";
    case TYPE_STRING:
        return fault_of_string(text);
    default:
        return NULL;
    }
}

static void lint_scalar(ScriptLinter *linter, const Term *term, const Type *type) {
    const char *text = text_of_value(linter, term->at);
    const char *fault = text && term->kind != TERM_CURRENT ? fault_of_text(text, type) : NULL;
    if (fault) {
        script_report(linter, LINT_CHANGES, term->at, "the simulator %s", fault);
    }
}

static void lint_struct(ScriptLinter *linter, const Term *list, const Type *type) {
    for (size_t i = 0; i < list->list.parts.count && i < type->fields.count; i++) {
        lint_scalar(linter, list->list.parts.items[i], type->fields.items[i].type);
    }
}

static void lint_argument(ScriptLinter *linter, const Term *term, const Type *type) {
    if (type_is_value(type) || type_is_text(type)) {
        lint_scalar(linter, term, type);
    } else if (term->kind == TERM_LIST && term->list.parts.count == 0) {
        return; /* its grammar refuses it */
    } else if (is_list_of_strings(type) && !term->is_repeated) {
        script_report(linter, LINT_CHANGES, term->at,
                      "the simulator keeps the quotes of each string in a list as part of it: pass "
                      "the strings one call at a time");
    } else if (!is_list_of_flat_structs(type)) {
        script_report(
            linter, LINT_CHANGES, term->at,
            "the simulator misreads a value of type %s; it encodes no struct, and no list "
            "but one of structs of numbers, addresses and bools: pass the parts one by one",
            type_label(linter->collector.arena, type));
    } else if (term->list.parts.items[0]->kind != TERM_LIST) {
        lint_struct(linter, term, type->array.element);
    } else {
        for (size_t i = 0; i < term->list.parts.count; i++) {
            lint_struct(linter, term->list.parts.items[i], type->array.element);
        }
    }
}

static void lint_named_sender(ScriptLinter *linter, const Senders *senders, Lexer lexer) {
    const char *text = text_of_value(linter, senders->at);
    Word first = numbers_at(senders->numbers, 0);
    lexer_advance(&lexer);
    if (accept_text(&lexer, "[")) {
        uint64_t index = strtoull(lexer.source->text + lexer.next.at, NULL, 10);
        if (!word_equal(first, word_of(index))) {
            script_report(linter, LINT_CHANGES, senders->at,
                          "the simulator ignores the list, and sends this from address %" PRIu64
                          ": make the list with evmc::address[n]",
                          index);
        }
    } else if (text && !is_full_address(text)) {
        script_report(linter, LINT_REJECTS, senders->at,
                      "the simulator aborts on a sender in a variable that is not a full address: "
                      "write the number, as in @%" PRIu64,
                      first.limb[0]);
    }
}

static void lint_sender(ScriptLinter *linter, const Senders *senders) {
    Lexer lexer = script_lexer_at(linter, senders->at);
    const char *text = text_of_value(linter, senders->at);
    if (lexer.next.kind != LEXEME_NUMBER) {
        lint_named_sender(linter, senders, lexer);
    } else if (is_plain_decimal(text) && !is_decimal_below(text, INT32_MAX)) {
        script_report(linter, LINT_REJECTS, senders->at,
                      "the simulator aborts on a sender of 2^31 or more: use a smaller address");
    } else if (is_plain_decimal(text) && !is_decimal_below(text, linter->users)) {
        script_report(linter, LINT_CHANGES, senders->at,
                      "the simulator has no key to sign for this sender, and drops most of its "
                      "calls: make it first, as with "
                      "users[] = evmc::address[%llu]",
                      strtoull(text, NULL, 10) + 1);
    }
}

/* NULL if the sender becomes the parameter that it is meant for. */
static const char *fault_of_scope(const MatchedSend *call) {
    switch (call->function->scope.kind) {
    case SCOPE_ADDRESS:
        return call->has_sender
                   ? "passes the sender only as the scope, and then lacks an argument: "
                     "write the sender among the arguments"
                   : NULL;
    case SCOPE_KEY:
        return "misreads the key after @, so the call reverts: relay to the key from an @address "
               "function";
    case SCOPE_ENGINE:
        return call->has_sender
                   ? NULL
                   : "passes the sender as a first argument, which this @local "
                     "function lacks: give it an address parameter, or make it @address";
    case SCOPE_GLOBAL:
    case SCOPE_CALLER:
        break;
    }
    return call->has_sender
               ? NULL
               : "passes the sender as a first argument, which this global function "
                 "lacks: leave out the @, and it comes from the script's first address";
}

static void lint_scope(ScriptLinter *linter, const MatchedSend *call) {
    const Send *send = call->send;
    const char *fault = fault_of_scope(call);
    if (send->senders.kind == SENDERS_NONE) {
        if (call->script->users.count == 0) {
            script_report(linter, LINT_REJECTS, send->at,
                          "the simulator crashes on a call without @ before any address is made: "
                          "write users[] = evmc::address[1] above");
        }
    } else if (fault) {
        script_report(linter, LINT_REJECTS, send->at, "the simulator %s", fault);
    } else if (function_is_global_transaction(call->function) &&
               effects_write_state(&linter->contract.effects[call->function->index])) {
        script_report(
            linter, LINT_CHANGES, send->at,
            "the simulator runs a call with @ on the sender's engine, so only that engine "
            "sees what '%s' writes: leave out the @, and pass the sender",
            call->function->name);
    }
    if (send->senders.kind != SENDERS_NONE && !fault) {
        lint_sender(linter, &send->senders);
    }
}

bool is_hidden_overload(const Linter *linter, const Function *function) {
    const Contract *contract = linter->contract;
    if (!function_is_overloaded(contract, function)) {
        return false;
    }
    Arena arena = {0};
    const char *own = signature_there(&arena, function);
    bool is_hidden = false;
    for (size_t i = 0; !is_hidden && i < contract->functions.count; i++) {
        const Function *other = contract->functions.items[i];
        is_hidden = strcmp(other->name, function->name) == 0 && is_public_there(linter, other) &&
                    strcmp(signature_there(&arena, other), own) > 0;
    }
    arena_free(&arena);
    return is_hidden;
}

static void lint_count(ScriptLinter *linter, const Send *send) {
    Lexer lexer = script_lexer_at(linter, send->at);
    lexer_advance(&lexer);
    const char *text = accept_text(&lexer, "*") ? text_of_value(linter, lexer.next.at) : NULL;
    if (text && !is_plain_decimal(text)) {
        script_report(linter, LINT_CHANGES, lexer.next.at,
                      "the simulator reads only the first digits of this count: write it in plain "
                      "decimal");
    }
}

void lint_script_call(void *self, const MatchedSend *call) {
    ScriptLinter *linter = self;
    if (!linter->contract.contract) {
        linter->contract = linter_open(linter->collector.arena, call->script->made->contract);
    }
    lint_scope(linter, call);
    if (is_hidden_overload(&linter->contract, call->function)) {
        script_report(linter, LINT_CHANGES, call->send->at,
                      "the simulator calls another overload of '%s', the last by signature: give "
                      "this one a name of its own",
                      call->function->name);
    }
    if (call->send->at > linter->last_run) {
        script_report(linter, LINT_CHANGES, call->send->at,
                      "no chain.run follows, so this call is not run here, but the simulator runs "
                      "one more block as it ends: add chain.run, or delete the call");
    }
    lint_count(linter, call->send);
    for (size_t i = 0; i < call->function->parameters.count; i++) {
        lint_argument(linter, call->arguments[i], call->function->parameters.items[i]->shape.type);
    }
}

bool is_list_of_strings(const Type *type) {
    return type->kind == TYPE_DYNAMIC_ARRAY && type->array.element->kind == TYPE_STRING;
}

bool is_list_of_flat_structs(const Type *type) {
    if (type->kind != TYPE_DYNAMIC_ARRAY || type->array.element->kind != TYPE_STRUCT) {
        return false;
    }
    for (size_t i = 0; i < type->array.element->fields.count; i++) {
        const Type *field = type->array.element->fields.items[i].type;
        if (!type_is_value(field) || field->kind == TYPE_FIXED_BYTES) {
            return false;
        }
    }
    return true;
}
