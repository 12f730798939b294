#include "checker/prove/inference/hull.h"

#include <stdlib.h>

#include "lang/base/alloc.h"

static mpz_t *new_numbers(size_t count) {
    mpz_t *numbers = allocate(count, sizeof *numbers);
    for (size_t i = 0; i < count; i++) {
        mpz_init(numbers[i]);
    }
    return numbers;
}

static void free_numbers(mpz_t *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        mpz_clear(numbers[i]);
    }
    free(numbers);
}

Hull hull_of_point(size_t dimensions, const mpz_srcptr *point) {
    Hull hull = {dimensions, dimensions, new_numbers(dimensions * (dimensions + 1))};
    for (size_t i = 0; i < dimensions; i++) {
        mpz_set_ui(hull_row(&hull, i)[i], 1);
        mpz_neg(hull_row(&hull, i)[dimensions], point[i]);
    }
    return hull;
}

void hull_free(Hull *hull) {
    free_numbers(hull->cells, hull->dimensions * (hull->dimensions + 1));
}

size_t hull_pivot(const Hull *hull, size_t row) {
    size_t column = 0;
    while (mpz_sgn(hull_row(hull, row)[column]) == 0) {
        column++;
    }
    return column;
}

/* row = a * row - b * other, in lowest terms. The factors may lie in the rows. */
static void combine(mpz_t *row, mpz_srcptr a, mpz_t *other, mpz_srcptr b, size_t width) {
    mpz_t factors[2];
    mpz_t divisor;
    mpz_init_set(factors[0], a);
    mpz_init_set(factors[1], b);
    mpz_init(divisor);
    for (size_t i = 0; i < width; i++) {
        mpz_mul(row[i], row[i], factors[0]);
        mpz_submul(row[i], other[i], factors[1]);
        mpz_gcd(divisor, divisor, row[i]);
    }
    for (size_t i = 0; i < width && mpz_sgn(divisor); i++) {
        mpz_divexact(row[i], row[i], divisor);
    }
    mpz_clears(factors[0], factors[1], divisor, NULL);
}

/* The last row that the point breaks is given up, and mends the earlier ones. That keeps the form.
 */
void hull_add_point(Hull *hull, const mpz_srcptr *point) {
    size_t width = hull->dimensions + 1;
    size_t count = hull->count;
    mpz_t *residues = new_numbers(count);
    size_t lost = count;
    for (size_t row = 0; row < count; row++) {
        mpz_set(residues[row], hull_row(hull, row)[hull->dimensions]);
        for (size_t i = 0; i < hull->dimensions; i++) {
            mpz_addmul(residues[row], hull_row(hull, row)[i], point[i]);
        }
        lost = mpz_sgn(residues[row]) ? row : lost;
    }
    for (size_t row = 0; lost < count && row < lost; row++) {
        if (mpz_sgn(residues[row])) {
            combine(hull_row(hull, row), residues[lost], hull_row(hull, lost), residues[row],
                    width);
        }
    }
    for (size_t i = lost * width; i + width < count * width; i++) {
        mpz_swap(hull->cells[i], hull->cells[i + width]);
    }
    hull->count -= lost < count;
    free_numbers(residues, count);
}

bool hull_implies(const Hull *hull, const Hull *other, size_t row) {
    size_t width = hull->dimensions + 1;
    mpz_t *rest = new_numbers(width);
    for (size_t i = 0; i < width; i++) {
        mpz_set(rest[i], hull_row(other, row)[i]);
    }
    for (size_t own = 0; own < hull->count; own++) {
        size_t pivot = hull_pivot(hull, own);
        if (mpz_sgn(rest[pivot])) {
            combine(rest, hull_row(hull, own)[pivot], hull_row(hull, own), rest[pivot], width);
        }
    }
    bool vanished = true;
    for (size_t i = 0; i < width; i++) {
        vanished &= mpz_sgn(rest[i]) == 0;
    }
    free_numbers(rest, width);
    return vanished;
}
