/* Enc and Dec. An image is a configuration of the other type that borrows its containers and
 * its journal from the argument, and has the parts that the Comparison lists. It must not
 * be run, and is good until the argument changes. */
#ifndef ENCDEC_ENCDEC_H
#define ENCDEC_ENCDEC_H

#include "compositional/configuration.h"
#include "encdec/invariant.h"
#include "original/configuration.h"

typedef struct {
    CompositionalConfig config;
    Stack empty;
} Encoded;

typedef struct {
    OriginalConfig config;
} Decoded;

/* Room for the images of configurations with n engines. */
Encoded encoded_for(unsigned n);
Decoded decoded_for(unsigned n);
void encoded_free(Encoded *image);
void decoded_free(Decoded *image);

/* Enc refuses a configuration whose engines disagree: on gprefix (wf°), on GTx, or in the global
 * phase on their stacks. Dec refuses one that is not wf. */
bool enc(const OriginalConfig *config, Encoded *image, Comparison *how);
bool dec(const CompositionalConfig *config, Decoded *image, Comparison *how);

/* Enc_T and Dec_T, which also refuse a configuration that is not at a transaction boundary. */
static inline bool enc_t(const OriginalConfig *config, Encoded *image, Comparison *how) {
    return at_boundary_original(config, how) && enc(config, image, how);
}

static inline bool dec_t(const CompositionalConfig *config, Decoded *image, Comparison *how) {
    return at_boundary_compositional(config, how) && dec(config, image, how);
}

#endif
