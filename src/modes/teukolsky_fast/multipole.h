/* One l of a batch, as the stages of the solver fill it. Errors are estimates. */
#ifndef PERI_TEUKOLSKY_FAST_MULTIPOLE_H
#define PERI_TEUKOLSKY_FAST_MULTIPOLE_H

#include "core/numeric.h"
#include "modes/teukolsky_fast/wave.h"

/* log2(2^a + 2^b), to within 0.15. */
static inline double peri_rough_log2_sum(double a, double b)
{
    const double gap = 1 + peri_min(fabs(a - b), 1e3) / 2;
    return peri_max(a, b) + 1 / (gap * gap);
}

/* A radial solution and its derivative in r at one place, both divided by 2^shift.
 *
 * An error mixes in another solution. Their Wronskian stays as it is, so the relative size of that
 * one falls as fast as the strength |y|^2 wavenumber Delta^slope rises. */
typedef struct {
    peri_complex y, dy;
    double shift[PERI_LANES];
    double log2_wavenumber[PERI_LANES];
    double log2_size[PERI_LANES];     /* of y and of dy/wavenumber, without the shift */
    double log2_strength[PERI_LANES]; /* with it */
    double log2_mixing[PERI_LANES];   /* the relative error of dy/y, in units of the wavenumber */
    double log2_scale_error[PERI_LANES]; /* relative; about 0 if the solution began as a guess */
} peri_solution;

/* The source acts on y and on dy/dr, with each radial weight times a linear function of r. */
enum {
    PERI_ON_VALUE,
    PERI_ON_SLOPE,
    PERI_SOURCE_ORDERS
};

typedef struct {
    peri_complex constant, by_r;
} peri_source_factor;

typedef struct {
    slong l;
    double bits; /* those asked for, until the polar averages show what the rest needs */

    peri_lanes *lambda;
    double rough_lambda[PERI_LANES], degree[PERI_LANES]; /* the latter is sqrt|lambda| + 1 */
    peri_source_factor source[PERI_SOURCE_ORDERS][PERI_RADIAL_WEIGHTS]; /* N^2 has no slope */
    double log2_harmonic_error;                                         /* of its vector */
    /* Of the polar averages, in the units of a harmonic of height 1; the error is absolute. */
    double log2_polar_size[PERI_LANES], log2_polar_error[PERI_LANES];

    /* In, which the crossing takes from the inner edge to the outer one, and Up at the outer edge.
     */
    peri_solution solutions[PERI_BOUNDARIES];
    double step_bits[PERI_LANES];

    /* [Sigma] Z[y], so far: of In, and of any solution as a function of its y and dy at the edge.
     */
    peri_complex Z_in, Z_by_value, Z_by_slope;
    double log2_Z_in_error[PERI_LANES];
    double log2_Z_envelope[PERI_LANES]; /* of the latter, for a solution of size 1 */
    double log2_Z_noise[PERI_LANES];    /* relative to that */

    peri_product products[PERI_MAX_PRODUCTS];
    double log2_imbalance[PERI_LANES]; /* the defect of the identity for Im G, over its error */
} peri_kerr_multipole;

/* The l that are being solved, in increasing order. */
typedef struct {
    peri_kerr_multipole **list;
    slong count;
    double bits; /* the most of any */
} peri_kerr_multipoles;

static inline double peri_wavenumber(const peri_kerr_multipole *multipole, const peri_place *place,
                                     int lane)
{
    return multipole->degree[lane] * place->inverse_root[lane] + place->beat[lane];
}

/* Sets sizes to those of y and of dy/wavenumber together. */
void peri_measure_pair(double *log2_sizes, const peri_arith *ar, peri_complex y, peri_complex dy,
                       const double *log2_wavenumbers);

/* Measures a solution that has come to a new place, and carries its errors there. */
void peri_solution_arrive(peri_solution *solution, const peri_arith *ar,
                          const peri_kerr_multipole *multipole, const peri_place *place,
                          const peri_wave_equation *equation);

/* Adds a relative error that was made at the solution's place. */
static inline void peri_solution_add_error(peri_solution *solution, int lane, double log2_error)
{
    solution->log2_mixing[lane] = peri_rough_log2_sum(solution->log2_mixing[lane], log2_error);
    solution->log2_scale_error[lane] =
        peri_max(peri_rough_log2_sum(solution->log2_scale_error[lane], log2_error),
                 solution->log2_mixing[lane]);
}

/* Brings y and dy near 1. also is NULL, or is divided alike. */
void peri_solution_normalize(peri_solution *solution, const peri_arith *ar,
                             const peri_complex *also);

#endif
