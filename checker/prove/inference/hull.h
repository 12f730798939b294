/* The affine hull of some points: all the linear equalities that they satisfy (Karr's domain). */
#ifndef CHECKER_PROVE_INFERENCE_HULL_H
#define CHECKER_PROVE_INFERENCE_HULL_H

#include <gmp.h>
#include <stdbool.h>
#include <stddef.h>

/* A row has a coefficient for each coordinate and then a constant, which add up to zero. The rows
 * are in reduced echelon form, so one that has only later coordinates stands alone. */
typedef struct {
    size_t dimensions, count;
    mpz_t *cells;
} Hull;

Hull hull_of_point(size_t dimensions, const mpz_srcptr *point);
void hull_add_point(Hull *hull, const mpz_srcptr *point);
void hull_free(Hull *hull);

static inline mpz_t *hull_row(const Hull *hull, size_t row) {
    return hull->cells + row * (hull->dimensions + 1);
}

size_t hull_pivot(const Hull *hull, size_t row); /* its first coordinate */

/* Whether a row of another hull of as many dimensions follows from this one's. */
bool hull_implies(const Hull *hull, const Hull *other, size_t row);

#endif
