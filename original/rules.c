/* The names under which the rules are counted and reported. */
#include "original/rules.h"

#include "original/original.h"

static const char *const NAMES[RULE_COUNT] = {
    [RULE_SD_A] = "SDa",          [RULE_SD_S] = "SDs",          [RULE_SD_G] = "SDg",
    [RULE_TD_L] = "TDl",          [RULE_TD_G] = "TDg",          [RULE_TA_L] = "TAl",
    [RULE_TA_G] = "TAg",          [RULE_SA_AA] = "SAaa",        [RULE_SA_AS] = "SAas",
    [RULE_SA_SS] = "SAss",        [RULE_SA_GG] = "SAgg",        [RULE_IF_AA] = "IFaa",
    [RULE_IF_AS] = "IFas",        [RULE_IF_SS] = "IFss",        [RULE_IF_GG] = "IFgg",
    [RULE_REL_A] = "RELa",        [RULE_REL_AG] = "RELag",      [RULE_REL_S] = "RELs",
    [RULE_REL_SG] = "RELsg",      [RULE_REL_G1] = "RELg1",      [RULE_REL_G2] = "RELg2",
    [RULE_SEQ_L] = "SEQl",        [RULE_SEQ_G] = "SEQg",        [RULE_ET_L] = "ETl",
    [RULE_ET_G] = "ETg",          [RULE_ES_AA] = "ESaa",        [RULE_ES_AS] = "ESas",
    [RULE_ES_AG] = "ESag",        [RULE_ES_SS] = "ESss",        [RULE_ES_SG] = "ESsg",
    [RULE_ES_GG] = "ESgg",        [RULE_EF_AA] = "EFaa",        [RULE_EF_AS] = "EFas",
    [RULE_EF_SS] = "EFss",        [RULE_EF_GG] = "EFgg",        [RULE_IFUN_TA] = "IFUNta",
    [RULE_IFUN_TS] = "IFUNts",    [RULE_IFUN_TG] = "IFUNtg",    [RULE_EFUN_TA] = "EFUNta",
    [RULE_EFUN_TS] = "EFUNts",    [RULE_EFUN_TG] = "EFUNtg",    [RULE_SEQ_TL] = "SEQtl",
    [RULE_SEQ_TG] = "SEQtg",      [RULE_SKIP] = "SKIP",         [RULE_COND_TRUE] = "CONDt",
    [RULE_COND_FALSE] = "CONDf",  [RULE_WHILE_TRUE] = "WHILEt", [RULE_WHILE_FALSE] = "WHILEf",
    [RULE_RETURN] = "RETURN",     [RULE_CONST] = "CONST",       [RULE_OP] = "OP",
    [RULE_ABORT] = "ABORT",       [RULE_REL_GG] = "RELgg",      [RULE_BREAK] = "BREAK",
    [RULE_CONTINUE] = "CONTINUE", [RULE_BODY] = "BODY",         [RULE_CHECK] = "CHECK",
    [RULE_EMIT] = "EMIT",         [RULE_DROP] = "DROP",         [RULE_UNPACK] = "UNPACK",
    [RULE_TUPLE] = "TUPLE",       [RULE_CHOOSE] = "CHOOSE",     [RULE_BUILTIN] = "BUILTIN",
    [RULE_NEW] = "NEW",           [RULE_COPY] = "COPY",         [RULE_LENGTH] = "LENGTH",
    [RULE_READ_PART] = "EPART",   [RULE_WRITE_PART] = "APART",  [RULE_UPDATE] = "UPDATE",
    [RULE_DELETE] = "DELETE",     [RULE_PUSH] = "PUSH",         [RULE_POP] = "POP",
    [RULE_ENCODE] = "ENCODE",     [RULE_HASH] = "HASH",         [RULE_DECODE] = "DECODE",
};

size_t original_rule_count(void) {
    return RULE_COUNT;
}

const char *original_rule_name(size_t rule) {
    return NAMES[rule];
}
