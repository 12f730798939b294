#include "checker/derivation/twins.h"

#include <pthread.h>
#include <string.h>

#include "checker/lockstep/theorem.h"
#include "compositional/compositional.h"
#include "original/original.h"

enum { ROW_LENGTH = 5 };

/* An original rule, and then its twins. */
static const char *const EXACT[][ROW_LENGTH] = {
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

/* One side also has these where the other has no rule: rule_match.c says where. */
static const char *const INEXACT[][ROW_LENGTH] = {
    {"TAl", "TASSIGNl"},
    {"TAg", "TASSIGNg"},
    {"ETl", "ETIDl"},
    {"ETg", "ETIDg"},
    {"ESaa", "ESIDaa"},
    {"ESas", "ESIDas"},
    {"ESss", "ESIDss"},
    {"ESgg", "ESIDgg"},
    {"SKIP", "SKIP"},
    {"DROP", "DISCARD"},
    {"EPART", "EMEMBER", "EINDEX"},
    {"APART", "MASSIGN", "CASSIGN"},
};

static pthread_once_t indexed = PTHREAD_ONCE_INIT;
static bool are_twins[MAX_RULES][MAX_RULES];
static bool is_exact[MAX_RULES];

static void index_row(const char *const row[ROW_LENGTH], bool exact) {
    size_t own = 0;
    while (strcmp(original_rule_name(own), row[0]) != 0) {
        own++;
    }
    is_exact[own] = exact;
    for (size_t k = 1; k < ROW_LENGTH && row[k]; k++) {
        for (size_t twin = 0; twin < compositional_rule_count(); twin++) {
            are_twins[own][twin] |= strcmp(compositional_rule_name(twin), row[k]) == 0;
        }
    }
}

static void index_rows(void) {
    for (size_t i = 0; i < COUNT_OF(EXACT); i++) {
        index_row(EXACT[i], true);
    }
    for (size_t i = 0; i < COUNT_OF(INEXACT); i++) {
        index_row(INEXACT[i], false);
    }
}

bool rules_are_twins(size_t original, size_t compositional) {
    pthread_once(&indexed, index_rows);
    return are_twins[original][compositional];
}

bool rule_has_exact_twins(size_t original) {
    pthread_once(&indexed, index_rows);
    return is_exact[original];
}
