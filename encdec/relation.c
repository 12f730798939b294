#include "encdec/relation.h"

#include "encdec/equality.h"
#include "encdec/invariant.h"

bool related_at_boundary(const OriginalConfig *original, const CompositionalConfig *config,
                         Encoded *image, Comparison *how) {
    /* An image of Enc_T is well formed and at a boundary, so whatever equals it is too. */
    return enc_t(original, image, how) && compositional_configs_equal(&image->config, config, how);
}

/* Wrap_l(i, gamma_i, C): the i-th component of C is gamma_i, and Prog_G is empty. */
static bool wraps_locally(Component i, const Engine *engine, const CompositionalConfig *config,
                          Comparison *how) {
    static const Program empty;
    return programs_equal(&config->global.program, &empty, (Owners){GLOBAL, GLOBAL}, how) &&
           engines_equal(&config->engines[i - 1], engine, i, how);
}

bool related_locally(Component i, const Engine *engine, const OriginalConfig *original,
                     Encoded *image, Comparison *how) {
    return enc(original, image, how) && wraps_locally(i, engine, &image->config, how);
}

/* Wrap_g(gamma_G, C): the global component of C is gamma_G. While a global transaction runs it is
 * still in Prog_G; were it not, Enc would leave M_G empty, and the stacks would differ. */
bool related_globally(const GlobalComponent *global, const OriginalConfig *original, Encoded *image,
                      Comparison *how) {
    return enc(original, image, how) && global_components_equal(&image->config.global, global, how);
}
