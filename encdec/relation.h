/* The correspondences between the two semantics. In a difference, the original is on the left.
 * Each also asks that both configurations be reachable, which the lockstep's are. */
#ifndef ENCDEC_RELATION_H
#define ENCDEC_RELATION_H

#include "encdec/encdec.h"

/* R_T(C°, C): both are well formed and at a boundary, and Enc_T(C°) = C. That image is left in
 * `image`. */
bool related_at_boundary(const OriginalConfig *original, const CompositionalConfig *config,
                         Encoded *image, Comparison *how);

/* R_l(i, gamma_i, C°): some C has Wrap_l(i, gamma_i, C) and R(C°, C). Since R asks that
 * C = Enc(C°), that is the only candidate, and it is left in `image`. */
bool related_locally(Component i, const Engine *engine, const OriginalConfig *original,
                     Encoded *image, Comparison *how);

/* R_g(gamma_G, C°), likewise with Wrap_g. The paper's Wrap_g also asks that every Prog_i be empty,
 * which would leave out each block that has local transactions; this does not. */
bool related_globally(const GlobalComponent *global, const OriginalConfig *original, Encoded *image,
                      Comparison *how);

#endif
