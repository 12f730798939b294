#include "checker/fuzz/programs/rule_counts.h"

#include <inttypes.h>
#include <string.h>

#include "compositional/compositional.h"
#include "original/original.h"

/* An original rule, and then the compositional ones that share its work. The two sides count reads,
 * assignments to temporaries and parts, and `skip` at different places, so those are not here. */
static const char *const TWINS[][5] = {
    {"SDa", "SVDa"},
    {"SDs", "SVDs"},
    {"SDg", "SVDg"},
    {"TDl", "TVDl"},
    {"TDg", "TVDg"},
    {"SAaa", "SASSIGNaa"},
    {"IFaa", "IFUNaa"},
    {"EFaa", "EFUNaa"},
    {"SAas", "SASSIGNas"},
    {"IFas", "IFUNas"},
    {"EFas", "EFUNas"},
    {"SAss", "SASSIGNss"},
    {"IFss", "IFUNss"},
    {"EFss", "EFUNss"},
    {"SAgg", "SASSIGNgg"},
    {"IFgg", "IFUNgg"},
    {"EFgg", "EFUNgg"},
    {"RELa", "RELAYal"},
    {"RELag", "RELAYag"},
    {"RELs", "RELAYsl"},
    {"RELsg", "RELAYsg"},
    {"RELg1", "RELAYgl1"},
    {"RELg2", "RELAYgl2"},
    {"RELgg", "RELAYgg"},
    {"ESag", "ESIDag"},
    {"ESsg", "ESIDsg"},
    {"SEQl", "SEQl"},
    {"SEQg", "SEQg"},
    {"IFUNta", "IFUNta"},
    {"IFUNts", "IFUNts"},
    {"IFUNtg", "IFUNtg"},
    {"EFUNta", "EFUNta"},
    {"EFUNts", "EFUNts"},
    {"EFUNtg", "EFUNtg"},
    {"CONDt", "CONDt"},
    {"CONDf", "CONDf"},
    {"WHILEt", "WHILEt"},
    {"WHILEf", "WHILEf"},
    {"RETURN", "RETURN"},
    {"BREAK", "BREAK"},
    {"CONTINUE", "CONTINUE"},
    {"EMIT", "EMIT"},
    {"UNPACK", "UNPACK"},
    {"UPDATE", "UPDATE"},
    {"DELETE", "DELETE"},
    {"PUSH", "PUSH"},
    {"POP", "POP"},
    {"CONST", "ECONST"},
    {"TUPLE", "ETUPLE"},
    {"BUILTIN", "EBUILTIN"},
    {"COPY", "ECOPY"},
    {"LENGTH", "ELENGTH"},
    {"ENCODE", "EENCODE"},
    {"HASH", "EHASH"},
    {"DECODE", "EDECODE"},
    {"BODY", "MODIFIER"},
    {"CHECK", "CHECKt"},
    {"ABORT", "ABORTl", "ABORTg"},
    {"CHOOSE", "ELOGICAL", "ECHOICE"},
    {"OP", "EUNARY", "EBINARY", "EMODULAR", "ECONVERT"},
    {"NEW", "ETEXT", "ECOMPOSE", "ECONCAT", "ENEW"},
};

typedef struct {
    const char *name;
    const uint64_t *fired;
    size_t rule_count;
    const char *(*rule_name)(size_t);
} Side;

static Side original_side(const Tally *tally) {
    return (Side){"original", tally->original, original_rule_count(), original_rule_name};
}

static Side compositional_side(const Tally *tally) {
    return (Side){"compositional", tally->compositional, compositional_rule_count(),
                  compositional_rule_name};
}

static void warn(CaseResult *result, const char *complaint, Text *list) {
    if (list->count) {
        Diagnostic warning;
        diagnose_file(&warning, result->name, "%s: %s", complaint, text_string(list));
        vec_push(&result->warnings, warning);
    }
    text_free(list);
}

void warn_of_unfired_rules(CaseResult *result) {
    const Side sides[] = {original_side(&result->tally), compositional_side(&result->tally)};
    Text list = {0};
    for (const Side *side = sides; side < sides + COUNT_OF(sides); side++) {
        for (size_t rule = 0; rule < side->rule_count; rule++) {
            if (!side->fired[rule]) {
                text_format(&list, "%s%s (%s)", list.count ? ", " : "", side->rule_name(rule),
                            side->name);
            }
        }
    }
    warn(result, "these rules never fired, so they are untested", &list);
}

static uint64_t times_fired(Side side, const char *name) {
    for (size_t rule = 0; name && rule < side.rule_count; rule++) {
        if (strcmp(side.rule_name(rule), name) == 0) {
            return side.fired[rule];
        }
    }
    return 0;
}

void warn_of_unequal_twins(CaseResult *result) {
    Text list = {0};
    for (size_t i = 0; i < COUNT_OF(TWINS); i++) {
        uint64_t own = times_fired(original_side(&result->tally), TWINS[i][0]);
        uint64_t twins = 0;
        for (size_t k = 1; k < COUNT_OF(TWINS[i]); k++) {
            twins += times_fired(compositional_side(&result->tally), TWINS[i][k]);
        }
        if (own != twins) {
            text_format(&list, "%s%s %" PRIu64 " times against %" PRIu64, list.count ? ", " : "",
                        TWINS[i][0], own, twins);
        }
    }
    warn(result, "these original rules did not fire as often as their compositional twins", &list);
}
