/* What the parts of formula_of() share. They follow term.h, and so the monitor. */
#ifndef CHECKER_PROVE_ENCODING_ENCODER_H
#define CHECKER_PROVE_ENCODING_ENCODER_H

#include "checker/properties/term.h"
#include "checker/prove/encoding/formula.h"

typedef struct {
    SmtTerm term; /* a Boolean for a bool, and otherwise an integer */
    SmtTerm defined;
    unsigned bits; /* a bound on its size */
} Encoded;

/* A value of any type. */
typedef struct {
    const LayoutPart *part; /* NULL if it is not modelled */
    const SmtTerm *leaves;  /* from part->leaf on */
    SmtTerm defined;
} EncodedPlace;

/* An aggregate whose body is being encoded. */
typedef struct Binding {
    const Aggregate *aggregate;
    SmtTerm item;
    Time own_time;
    /* The item is taken to hold nothing: as an owner, nor in these mappings. */
    bool vacant;
    VEC(EncodedPlace) mappings;
    struct Binding *outer;
} Binding;

typedef struct {
    Vocabulary *vocabulary;
    Smt *smt;
    const Function *function;
    Binding *binding; /* the innermost, or NULL */
    size_t steps;
    Formula formula;
} Encoder;

Encoded encode_value(Encoder *encoder, const Term *term);
Encoded encode_binary(Encoder *encoder, const Term *term);
Encoded encode_conversion(Encoder *encoder, const Term *term);
Encoded encode_byte(Encoder *encoder, const Term *term);
Encoded encode_hash(Encoder *encoder, const Term *term);
Encoded encode_aggregate(Encoder *encoder, const Term *term);
Encoded encode_owner(Encoder *encoder, const Term *who, Scope scope);
EncodedPlace encode_place(Encoder *encoder, const Term *term);
Encoded encode_text(Encoder *encoder, const Term *term); /* as its smt_digits() */

/* Notes the first construct that is not modelled, and gives a stand-in of the term's type. */
Encoded encoder_refuse(Encoder *encoder, const Term *term, const char *construct);

Binding *binding_of(const Encoder *encoder, const Aggregate *aggregate);

static inline Time time_marked(bool initial, bool old) {
    return initial ? TIME_INITIAL : old ? TIME_OLD : TIME_NOW;
}

/* A ghost is stated as if its own state were the present one. */
static inline Time encoder_time(const Encoder *encoder, Time time) {
    return encoder->binding && encoder->binding->own_time == time ? TIME_NOW : time;
}

static inline SmtTerm encoder_slot(const Encoder *encoder, size_t slot, Time time) {
    return encoder->vocabulary->slots.items[slot].at[encoder_time(encoder, time)];
}

/* Whether the aggregate ranges over the owners that hold something at this time. */
static inline bool binding_covers(const Binding *binding, Time time) {
    return time == binding->own_time || (time == TIME_OLD && binding->aggregate->recalls) ||
           (time == TIME_INITIAL && binding->aggregate->remembers);
}

SmtTerm place_length(Encoder *encoder, EncodedPlace sequence);
EncodedPlace place_element(Encoder *encoder, EncodedPlace whole, SmtTerm index);
EncodedPlace place_of_variable(Encoder *encoder, const Variable *variable, SmtTerm owner,
                               Time time);
EncodedPlace place_of_call(Encoder *encoder, const Term *term);

#endif
