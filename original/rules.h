/* The rules of the original semantics. docs/paper/original.md gives each one's twin and origin.
 *
 * In a name, the first letter after the family is the scope of the running code and the second is
 * the scope of the variable or function: a for address (or key), s for engine, g for global, and
 * l for either of the first two. */
#ifndef ORIGINAL_RULES_H
#define ORIGINAL_RULES_H

typedef enum {
    /* The twins of the printed compositional rules. */
    RULE_SD_A,
    RULE_SD_S,
    RULE_SD_G,
    RULE_TD_L,
    RULE_TD_G,
    RULE_TA_L,
    RULE_TA_G,
    RULE_SA_AA,
    RULE_SA_AS,
    RULE_SA_SS,
    RULE_SA_GG,
    RULE_IF_AA,
    RULE_IF_AS,
    RULE_IF_SS,
    RULE_IF_GG,
    RULE_REL_A,
    RULE_REL_AG,
    RULE_REL_S,
    RULE_REL_SG,
    RULE_REL_G1,
    RULE_REL_G2,
    RULE_SEQ_L,
    RULE_SEQ_G,
    RULE_ET_L,
    RULE_ET_G,
    RULE_ES_AA,
    RULE_ES_AS,
    RULE_ES_AG,
    RULE_ES_SS,
    RULE_ES_SG,
    RULE_ES_GG,
    RULE_EF_AA,
    RULE_EF_AS,
    RULE_EF_SS,
    RULE_EF_GG,
    RULE_IFUN_TA,
    RULE_IFUN_TS,
    RULE_IFUN_TG,
    RULE_EFUN_TA,
    RULE_EFUN_TS,
    RULE_EFUN_TG,
    RULE_SEQ_TL,
    RULE_SEQ_TG,

    /* The paper uses these constructs and prints no rule for them. */
    RULE_SKIP,
    RULE_COND_TRUE,
    RULE_COND_FALSE,
    RULE_WHILE_TRUE,
    RULE_WHILE_FALSE,
    RULE_RETURN,
    RULE_CONST,
    RULE_OP,

    /* Added for failure, the repaired reading and Solidity. */
    RULE_ABORT,
    RULE_REL_GG,
    RULE_BREAK,
    RULE_CONTINUE,
    RULE_BODY,
    RULE_CHECK,
    RULE_EMIT,
    RULE_DROP,
    RULE_UNPACK,
    RULE_TUPLE,
    RULE_CHOOSE,
    RULE_BUILTIN,
    RULE_NEW,
    RULE_COPY,
    RULE_LENGTH,
    RULE_READ_PART,
    RULE_WRITE_PART,
    RULE_UPDATE,
    RULE_DELETE,
    RULE_PUSH,
    RULE_POP,
    RULE_ENCODE,
    RULE_HASH,
    RULE_DECODE,

    RULE_COUNT,
} Rule;

#endif
