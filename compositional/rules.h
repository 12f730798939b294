/* The rule table: the order of the counts in Environment.fired. */
#ifndef COMPOSITIONAL_RULES_H
#define COMPOSITIONAL_RULES_H

// clang-format off
/* In the order of the paper's appendix, less the four TAU rules, which are notation. */
#define PRINTED_RULES(X) \
    X(SVDa) X(SVDs) X(SVDg) X(TVDl) X(TVDg) X(TASSIGNl) X(TASSIGNg) \
    X(SASSIGNaa) X(SASSIGNas) X(SASSIGNss) X(SASSIGNgg) \
    X(IFUNaa) X(IFUNas) X(IFUNss) X(IFUNgg) \
    X(RELAYal) X(RELAYag) X(RELAYsl) X(RELAYsg) X(RELAYgl1) X(RELAYgl2) X(RELAYo) \
    X(SEQl) X(SEQg) X(ETIDl) X(ETIDg) \
    X(ESIDaa) X(ESIDas) X(ESIDag) X(ESIDss) X(ESIDsg) X(ESIDgg) \
    X(EFUNaa) X(EFUNas) X(EFUNss) X(EFUNgg) \
    X(IFUNta) X(IFUNts) X(IFUNtg) X(EFUNta) X(EFUNts) X(EFUNtg) X(SEQtl) X(SEQtg) \
    X(G) X(G1) X(L) X(L1) X(Ga) X(Gs) X(La) X(Ls) X(Para) X(GL)

/* For what the paper's grammar or its example has, and its rules leave out. */
#define OMITTED_RULES(X) \
    X(SKIP) X(CONDt) X(CONDf) X(WHILEt) X(WHILEf) X(RETURN) X(ECONST) X(EUNARY) X(EBINARY)

/* For failure, for the repaired reading, and for Solidity. */
#define ADDED_RULES(X) \
    X(ABORTl) X(ABORTg) X(RELAYgg) X(DISCARD) \
    X(BREAK) X(CONTINUE) X(MODIFIER) X(CHECKt) X(CHECKf) X(EMIT) \
    X(MASSIGN) X(CASSIGN) X(UNPACK) X(UPDATE) X(DELETE) X(PUSH) X(POP) \
    X(EMEMBER) X(EINDEX) X(ELENGTH) X(EBUILTIN) X(EMODULAR) X(ELOGICAL) X(ECHOICE) X(ECONVERT) \
    X(ETUPLE) X(ETEXT) X(ECOPY) X(ECOMPOSE) X(ECONCAT) X(ENEW) \
    X(EENCODE) X(EHASH) X(EDECODE)

#define ALL_RULES(X) PRINTED_RULES(X) OMITTED_RULES(X) ADDED_RULES(X)

#define RULE_CONSTANT(name) RULE_##name,
typedef enum { ALL_RULES(RULE_CONSTANT) RULE_COUNT } Rule;
#undef RULE_CONSTANT
// clang-format on

#endif
