#include "checker/derivation/judgement.h"

#include <inttypes.h>
#include <string.h>

#include "checker/derivation/phrase.h"
#include "checker/state/print.h"
#include "compositional/compositional.h"
#include "lang/base/utf8.h"
#include "original/original.h"

enum { LONGEST_CODE = 72, MOST_EFFECTS = 4 };

/* The same symbol in each Notation. */
typedef const char *const Symbol[2];

static Symbol SIGMA = {"σ", "\\sigma"}, PRIME = {"′", "'"}, OLD = {"C°", "{C^{\\mathsf{o}}}"},
              ARROW = {" →", " \\rightarrow"}, NO_ARROW = {" ↛", " \\nrightarrow"},
              STEP = {" ⇒", " \\Rightarrow"}, SILENT = {" τ", "^{\\tau}"},
              SENDS = {" ?ω", "^{?\\omega}"}, STAR = {"*", "^{*}"}, DONE = {"·", "\\cdot"},
              RECEIVES = {"Ω → !ω Ω′", "\\Omega \\rightarrow^{!\\omega} \\Omega'"},
              EVALUATE = {"E[[", "\\mathcal{E}[\\!["}, LOCATE = {"L[[", "\\mathcal{L}[\\!["},
              END = {"]]", "]\\!]"}, PLACE = {"ℓ", "\\ell"}, DOTS = {"…", "\\cdots"};

typedef struct {
    const Derived *derived;
    const Inference *inference;
    Notation notation;
    Text *out;
} Printer;

const char *semantics_name(Semantics semantics) {
    return semantics == SEMANTICS_ORIGINAL ? "original" : "compositional";
}

const char *semantics_rule_name(Semantics semantics, size_t rule) {
    return semantics == SEMANTICS_ORIGINAL ? original_rule_name(rule)
                                           : compositional_rule_name(rule);
}

void latex_escape(const char *text, Text *out) {
    for (size_t size = 1, left = strlen(text); left; text += size, left -= size) {
        uint32_t code = 0;
        size = utf8_decode(text, left, &code);
        if (size == 0 || code < ' ' || code > '~') {
            text_format(out, "<U+%04" PRIX32 ">", size ? code : 0xfffd);
            size += size == 0;
        } else if (strchr("\\{}$&#^_%~`", *text)) {
            text_format(out, "{\\char%d}", *text);
        } else {
            text_append(out, text, 1);
        }
    }
}

static void put(const Printer *printer, Symbol symbol) {
    text_add(printer->out, symbol[printer->notation]);
}

static void put_index(const Printer *printer, const char *index) {
    text_format(printer->out, printer->notation == NOTATION_LATEX ? "_{%s}" : "%s", index);
}

static void put_number(const Printer *printer, uint64_t number) {
    text_format(printer->out, printer->notation == NOTATION_LATEX ? "_{%" PRIu64 "}" : "%" PRIu64,
                number);
}

void shorten_code(Text *code) {
    size_t length = LONGEST_CODE;
    if (code->count > length + strlen("...")) {
        while ((code->items[length] & 0xc0) == 0x80) {
            length--;
        }
        code->count = length;
        text_add(code, "...");
    }
}

/* Frees the code. */
static void put_code(const Printer *printer, Text *code) {
    shorten_code(code);
    if (printer->notation == NOTATION_LATEX) {
        text_add(printer->out, "\\texttt{");
        latex_escape(text_string(code), printer->out);
        text_add(printer->out, "}");
    } else {
        text_add(printer->out, text_string(code));
    }
    text_free(code);
}

static bool is_original(const Printer *printer) {
    return printer->derived->semantics == SEMANTICS_ORIGINAL;
}

static Component component_of(const Printer *printer) {
    Phrase phrase = printer->inference->phrase;
    return phrase.kind == PHRASE_VARIABLE ? phrase.component : printer->derived->component;
}

/* An original rule sees the whole configuration, and a compositional one its component. */
static void put_state(const Printer *printer, bool changed) {
    put(printer, is_original(printer) ? OLD : SIGMA);
    if (!is_original(printer) && component_of(printer) == GLOBAL) {
        put_index(printer, "G");
    } else if (!is_original(printer)) {
        put_number(printer, component_of(printer));
    }
    if (changed) {
        put(printer, PRIME);
    }
}

static bool is_of_transaction(const Inference *inference) {
    PhraseKind kind = inference->phrase.kind;
    return kind == PHRASE_TRANSACTION || kind == PHRASE_ATTEMPT || kind == PHRASE_PROGRAM;
}

/* Then the state is restored and the label dropped. */
static bool is_after_abort(const Printer *printer) {
    PhraseKind kind = printer->inference->phrase.kind;
    return (kind == PHRASE_ATTEMPT || kind == PHRASE_PROGRAM) &&
           printer->derived->outcome->fault != FAULT_NONE;
}

static void put_arrow(const Printer *printer) {
    const Inference *inference = printer->inference;
    bool global = component_of(printer) == GLOBAL;
    bool failed = inference->kind == INFERENCE_FAILED;
    put(printer, failed ? NO_ARROW : ARROW);
    if (is_original(printer) && global) {
        put_index(printer, "1..n");
    } else if (is_original(printer)) {
        put_number(printer, component_of(printer));
    } else {
        put_index(printer,
                  is_of_transaction(inference) ? (global ? "g,t" : "l,t") : (global ? "g" : "l"));
    }
    /* Past a cut, the label is not known. */
    bool dropped = is_after_abort(printer);
    bool sends = inference->sends && !dropped;
    if (!is_original(printer) && !failed && (sends || dropped || !inference->is_cut)) {
        put(printer, sends ? SENDS : SILENT);
    }
}

static void add_statement(const AddressBook *book, const Inference *inference, Text *code) {
    const Stmt *statement = inference->phrase.statement;
    if (statement->kind == STMT_BLOCK && statement->block.count) {
        bool is_start = inference->kind == INFERENCE_PART && inference->ordinal;
        phrase_sequence(book, statement, is_start ? inference->ordinal : statement->block.count,
                        code);
        return;
    }
    if (inference->kind == INFERENCE_PART && statement->kind == STMT_LOOP) {
        text_format(code, "pass %zu of ", inference->ordinal);
    } else if (inference->kind == INFERENCE_PART) {
        text_add(code, "part of ");
    }
    phrase_statement(book, statement, code);
}

static void add_values(const Derived *derived, const Inference *inference, Text *code) {
    size_t count = inference->values.count;
    text_add(code, count == 1 ? "" : "(");
    for (size_t i = 0; i < count; i++) {
        text_add(code, i ? ", " : "");
        Shape shape = inference->phrase.kind == PHRASE_BINDING
                          ? inference->phrase.local->shape
                          : yielded_shape(inference->phrase.expression, i);
        phrase_word(derived->book, derived->pool, shape, inference->values.items[i].value, code);
    }
    text_add(code, count == 1 ? "" : ")");
}

static void put_subject(const Printer *printer) {
    const Inference *inference = printer->inference;
    const AddressBook *book = printer->derived->book;
    Phrase phrase = inference->phrase;
    Text code = {0};
    if (phrase.kind == PHRASE_VARIABLE) {
        phrase_variable(phrase.variable, &code);
    } else if (is_of_transaction(inference)) {
        print_call(book, phrase.tx, &code);
        text_add(&code, inference->phrase.kind == PHRASE_PROGRAM ? "; ..." : "");
    } else if (phrase.kind == PHRASE_STATEMENT) {
        add_statement(book, inference, &code);
    } else if (phrase.kind == PHRASE_DECLARATION) {
        phrase_declaration(phrase.local, &code);
    } else if (phrase.kind == PHRASE_BINDING) {
        text_format(&code, "%s := ", phrase_name(phrase.local));
        if (inference->values.count) {
            add_values(printer->derived, inference, &code);
        } else {
            text_add(&code, "...");
        }
    } else {
        text_add(&code, inference->kind == INFERENCE_PART ? "part of " : "");
        phrase_expression(book, phrase.expression, &code);
    }
    text_add(printer->out, "(");
    put_state(printer, false);
    text_add(printer->out, ", ");
    put_code(printer, &code);
    text_add(printer->out, ")");
}

static bool is_evaluation(const Inference *inference) {
    Phrase phrase = inference->phrase;
    if (phrase.kind == PHRASE_TRANSACTION) {
        return phrase.tx->function->results.count > 0;
    }
    return phrase.kind == PHRASE_EXPRESSION && inference->kind != INFERENCE_PART &&
           !inference->as_statement;
}

static void put_result(const Printer *printer) {
    const Derived *derived = printer->derived;
    const Inference *inference = printer->inference;
    Text code = {0};
    if (inference->phrase.kind == PHRASE_PLACE) {
        put(printer, PLACE);
    } else if (!is_evaluation(inference)) {
        put(printer, inference->phrase.kind == PHRASE_PROGRAM ? DOTS : DONE);
    } else if (inference->phrase.kind == PHRASE_EXPRESSION) {
        add_values(derived, inference, &code);
        put_code(printer, &code);
    } else if (derived->outcome->fault == FAULT_NONE) {
        print_values(derived->book, inference->phrase.tx->function->results,
                     packer_view(&derived->outcome->returned), &code);
        put_code(printer, &code);
    } else {
        put(printer, DOTS);
    }
}

/* (sigma, code) -> (sigma', .), or E[[(sigma, exp)]] -> (sigma', v) */
static void put_code_judgement(const Printer *printer) {
    const Inference *inference = printer->inference;
    bool is_place = inference->phrase.kind == PHRASE_PLACE;
    bool bracketed = is_place || is_evaluation(inference);
    if (bracketed) {
        put(printer, is_place ? LOCATE : EVALUATE);
    }
    put_subject(printer);
    if (bracketed) {
        put(printer, END);
    }
    put_arrow(printer);
    if (inference->kind != INFERENCE_FAILED) {
        bool changes =
            inference->changes || inference->is_cut || (is_original(printer) && inference->sends);
        text_add(printer->out, " (");
        put_state(printer, changes && !is_after_abort(printer));
        text_add(printer->out, ", ");
        put_result(printer);
        text_add(printer->out, ")");
    }
}

static void put_configuration(const Printer *printer, uint64_t number, bool after) {
    text_add(printer->out, after ? " " : "");
    text_add(printer->out, is_original(printer) ? OLD[printer->notation] : "C");
    if (number != UNNUMBERED) {
        put_number(printer, number);
    } else if (after) {
        put(printer, PRIME);
    }
}

/* C => C', and its closures. */
static void put_system_judgement(const Printer *printer, const char *index, bool is_chain) {
    put_configuration(printer, printer->inference->from, false);
    put(printer, is_original(printer) ? ARROW : STEP);
    if (!is_original(printer)) {
        put_index(printer, index);
    }
    if (is_chain) {
        put(printer, STAR);
    }
    put_configuration(printer, printer->inference->to, true);
}

void judgement_print(const Derived *derived, const Inference *inference, Notation notation,
                     Text *out) {
    const Printer printer = {derived, inference, notation, out};
    if (inference->kind == INFERENCE_CUT) {
        put(&printer, DOTS);
        return;
    }
    switch (inference->phrase.kind) {
    case PHRASE_STEP:
        put_system_judgement(&printer, inference->phrase.component == GLOBAL ? "g" : "l", false);
        break;
    case PHRASE_GLOBAL_CHAIN:
    case PHRASE_GLOBAL_END:
        put_system_judgement(&printer, "g", true);
        break;
    case PHRASE_PAIR:
    case PHRASE_LOCAL_CHAIN:
    case PHRASE_LOCAL_END:
        put_system_judgement(&printer, "l", true);
        break;
    case PHRASE_BLOCK:
        put_system_judgement(&printer, "gl", true);
        break;
    case PHRASE_RECEPTION:
        put(&printer, RECEIVES);
        break;
    default:
        put_code_judgement(&printer);
    }
}

void derived_print_effect(const Derived *derived, const Record *effect, Text *out) {
    if (effect->kind == RECORD_WRITE) {
        const Type *type = print_cell(derived->book, derived->pool, effect->write.cell, out);
        text_add(out, " = ");
        print_word(derived->book, type, effect->write.value, out);
        return;
    }
    print_tx(derived->book, effect->relay.tx, out);
    bool to_all = derived->semantics == SEMANTICS_ORIGINAL && effect->relay.to == GLOBAL;
    text_add(out, to_all ? " to every engine" : " to ");
    if (!to_all) {
        print_component(effect->relay.to, out);
    }
}

static bool has_failed_premise(const Inference *inference) {
    const Inference *premise = inference->premises;
    while (premise && premise->kind != INFERENCE_FAILED) {
        premise = premise->next;
    }
    return premise != NULL;
}

void derived_print_fault(const Derived *derived, Text *out) {
    const Outcome *outcome = derived->outcome;
    if (outcome->fault == FAULT_STUCK && outcome->rule) {
        text_format(out, "%s does not apply", outcome->rule);
    } else {
        text_add(out, fault_describe(outcome->fault));
    }
    text_format(out, "%s%s", outcome->message ? ": " : "",
                outcome->message ? outcome->message : "");
}

void judgement_print_effects(const Derived *derived, const Inference *inference, Text *out) {
    size_t count = inference->effects.count;
    for (size_t i = 0; i < count && i < MOST_EFFECTS; i++) {
        Text effect = {0};
        derived_print_effect(derived, inference->effects.items[i], &effect);
        shorten_code(&effect);
        text_format(out, "%s%s", i ? "; " : "", text_string(&effect));
        text_free(&effect);
    }
    if (count > MOST_EFFECTS) {
        text_format(out, "; and %zu more", count - MOST_EFFECTS);
    }
    if (inference->kind == INFERENCE_FAILED && !has_failed_premise(inference)) {
        text_add(out, count ? "; " : "");
        derived_print_fault(derived, out);
    }
    if (inference->phrase.kind == PHRASE_PAIR && inference->kind != INFERENCE_CUT) {
        text_format(out, "engines %u and %u step at once, in the check of commutativity",
                    inference->phrase.component, inference->phrase.other);
    }
}

void derived_print_omitted(const Derived *derived, Text *out) {
    uint64_t total = 0;
    for (size_t rule = 0; rule < derived->omitted.count; rule++) {
        total += derived->omitted.items[rule];
    }
    const char *before = " ";
    if (total) {
        text_format(out, "cut, with %" PRIu64 " more rule%s:", total, total == 1 ? "" : "s");
    }
    for (size_t rule = 0; rule < derived->omitted.count; rule++) {
        if (derived->omitted.items[rule]) {
            text_format(out, "%s%s %" PRIu64, before, semantics_rule_name(derived->semantics, rule),
                        derived->omitted.items[rule]);
            before = ", ";
        }
    }
}
