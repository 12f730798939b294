#include "encdec/encdec.h"

#include "encdec/invariant.h"
#include "encdec/projection.h"

Encoded encoded_for(unsigned n) {
    return (Encoded){.config = {.n = n,
                                .engines = allocate(n, sizeof(Engine)),
                                .mempools = allocate(n + 1, sizeof(Bag *))}};
}

Decoded decoded_for(unsigned n) {
    return (Decoded){.config = {.n = n, .engines = allocate(n, sizeof(OriginalEngine))}};
}

void encoded_free(Encoded *image) {
    free(image->config.engines);
    free((void *)image->config.mempools);
}

void decoded_free(Decoded *image) {
    free(image->config.engines);
}

/* Enc:  Prog_G = gprefix(Prog_i°)    Prog_i = lsuffix(Prog_i°)
 *       Omega_i = LTx(Omega_i°)      Omega_G = GTx(Omega_i°)
 *       M_G = M_i° and M_i is empty if Prog_G is not empty, and otherwise the reverse
 *       gamma_i = ((Psi_i°, M_i, G°), Prog_i)    gamma_G = ((G°, M_G), Prog_G) */
bool enc(const OriginalConfig *config, Encoded *image, Comparison *how) {
    const OriginalEngine *from = config->engines;
    Program global_program = gprefix(&from->program);
    bool global_phase = program_length(&global_program) > 0;
    if (!wf_original(config, how) || !mempools_agree(config, how) ||
        (global_phase && !stacks_agree(config, how))) {
        return false;
    }
    CompositionalConfig *out = &image->config;
    Engine *to = out->engines;
    Parts parts = how->parts;
    unsigned n = config->n;
    for (Component i = next_engine(parts.programs, GLOBAL); i <= n;
         i = next_engine(parts.programs, i)) {
        to[i - 1].program = lsuffix(&from[i - 1].program);
    }
    for (Component i = next_engine(parts.mempools, GLOBAL); i <= n;
         i = next_engine(parts.mempools, i)) {
        out->mempools[i] = ltx(&from[i - 1].mempool);
    }
    for (Component i = next_engine(parts.stores, GLOBAL); i <= n;
         i = next_engine(parts.stores, i)) {
        to[i - 1].store = from[i - 1].store;
    }
    for (Component i = 1; !parts.skips_stacks && i <= n; i++) {
        to[i - 1].stack = global_phase ? &image->empty : from[i - 1].stack;
    }
    for (Component i = 1; !parts.skips_globals && i <= n; i++) {
        to[i - 1].globals = config->globals;
    }
    out->mempools[GLOBAL] = gtx(&from->mempool);
    out->global.globals = config->globals;
    out->global.stack = global_phase ? from->stack : &image->empty;
    out->global.program = global_program;
    out->journal = config->journal;
    return true;
}

/* Dec:  M_i° = M_G if Prog_G is not empty, and otherwise M_i
 *       sigma_i° = (Psi_i, M_i°)    Omega_i° = Omega_i + Omega_G
 *       Prog_i° = Prog_G ; Prog_i   G° = G */
bool dec(const CompositionalConfig *config, Decoded *image, Comparison *how) {
    if (!wf_compositional(config, how)) {
        return false;
    }
    const GlobalComponent *global = &config->global;
    bool global_phase = program_length(&global->program) > 0;
    const Engine *from = config->engines;
    OriginalEngine *to = image->config.engines;
    Parts parts = how->parts;
    unsigned n = config->n;
    to->program = global->program; /* engine 1 has the global parts, listed or not */
    to->mempool.global = config->mempools[GLOBAL];
    for (Component i = next_engine(parts.programs, GLOBAL); i <= n;
         i = next_engine(parts.programs, i)) {
        if (!program_join(&global->program, &from[i - 1].program, &to[i - 1].program)) {
            return differ_by_misplacing(program_head(&from[i - 1].program), i, how);
        }
    }
    for (Component i = next_engine(parts.mempools, GLOBAL); i <= n;
         i = next_engine(parts.mempools, i)) {
        to[i - 1].mempool = (OriginalMempool){config->mempools[i], config->mempools[GLOBAL]};
    }
    for (Component i = next_engine(parts.stores, GLOBAL); i <= n;
         i = next_engine(parts.stores, i)) {
        to[i - 1].store = from[i - 1].store;
    }
    for (Component i = 1; !parts.skips_stacks && i <= n; i++) {
        to[i - 1].stack = global_phase ? global->stack : from[i - 1].stack;
    }
    image->config.globals = global->globals;
    image->config.journal = config->journal;
    return true;
}
