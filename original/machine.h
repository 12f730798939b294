/* What original_deploy() allocates: a configuration, and behind it the buffers that its
 * transactions reuse. The buffers mean nothing between transactions. */
#ifndef ORIGINAL_MACHINE_H
#define ORIGINAL_MACHINE_H

#include "lang/store/probe.h"
#include "original/configuration.h"

typedef struct {
    Words operands;          /* evaluated, and waiting for their siblings; last in, first out */
    VEC(Probe) probes;       /* likewise: one for each runner, for each open premise */
    VEC(const Type *) types; /* of the parts being concatenated */
    Packer arguments;        /* of the relay being sent */
} Scratch;

typedef struct {
    OriginalConfig config;
    Journal journal;
    Scratch scratch;
} Machine;

static inline Machine *machine_of(OriginalConfig *config) {
    return (Machine *)config;
}

#endif
