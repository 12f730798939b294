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
    const OriginalEngine *first = &config->engines[0];
    Program global_program = gprefix(&first->program);
    bool global_phase = program_length(&global_program) > 0;
    if (!wf_original(config, how) || !mempools_agree(config, how) ||
        (global_phase && !stacks_agree(config, how))) {
        return false;
    }
    CompositionalConfig *out = &image->config;
    const OriginalEngine *from = config->engines;
    Engine *to = out->engines;
    for (Component i = 1, n = config->n; i <= n; i++, from++, to++) {
        to->store = from->store;
        to->stack = global_phase ? &image->empty : from->stack;
        to->globals = config->globals;
        to->program = lsuffix(&from->program);
        out->mempools[i] = ltx(&from->mempool);
    }
    out->mempools[GLOBAL] = gtx(&first->mempool);
    out->global.globals = config->globals;
    out->global.stack = global_phase ? first->stack : &image->empty;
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
    for (Component i = 1, n = config->n; i <= n; i++, from++, to++) {
        to->store = from->store;
        to->stack = global_phase ? global->stack : from->stack;
        to->mempool.local = config->mempools[i];
        to->mempool.global = config->mempools[GLOBAL];
        if (!program_join(&global->program, &from->program, &to->program)) {
            return differ_by_misplacing(program_head(&from->program), i, how);
        }
    }
    image->config.globals = global->globals;
    image->config.journal = config->journal;
    return true;
}

bool enc_t(const OriginalConfig *config, Encoded *image, Comparison *how) {
    return at_boundary_original(config, how) && enc(config, image, how);
}

bool dec_t(const CompositionalConfig *config, Decoded *image, Comparison *how) {
    return at_boundary_compositional(config, how) && dec(config, image, how);
}
