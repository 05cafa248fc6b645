/* The spheroidal harmonic of spin weight -2, as a sum of b_j Y_j over spherical ones.
 *
 * In that basis cos(theta) is the tridiagonal matrix C, with G_j on its diagonal and F_j between
 * j - 1 and j, and b is an eigenvector of diag(j (j + 1) - 2) - 4 c C - c^2 C^2. */
#ifndef PERI_TEUKOLSKY_FAST_SPHEROIDAL_H
#define PERI_TEUKOLSKY_FAST_SPHEROIDAL_H

#include "modes/teukolsky_fast/eigen.h"
#include "modes/teukolsky_fast/multipole.h"

/* Each is zero in the lanes whose m is too large for it. */
typedef enum {
    PERI_COUPLING_F,
    PERI_COUPLING_INVERSE_F,
    PERI_COUPLING_G,
    PERI_COUPLING_SQUARE, /* PERI_BAND numbers: a row of C^2 */
    PERI_COUPLINGS = PERI_COUPLING_SQUARE + PERI_BAND
} peri_coupling;

/* Start it from {0}. */
typedef struct {
    const peri_wave *wave;
    peri_harmonics orders;          /* whose m the couplings are for */
    slong lowest, coupled, highest; /* j: the couplings reach coupled, and the matrix highest */
    slong revision;                 /* of the couplings */
    peri_lane_vector couplings, matrix, vector;
    peri_band_row *rough_matrix;
    peri_band_eigen eigen;
    slong first, last; /* the j of the vector that was solved last */
} peri_spheroidal_lanes;

void peri_spheroidal_lanes_clear(peri_spheroidal_lanes *spheroidal, const peri_arith *ar);

/* The last j from l, in steps of +-1, at which |b_j| may exceed 2^-bits. */
slong peri_farthest_degree(const peri_wave *wave, slong l, slong step, double bits);

/* Sets the matrix of the wave, as far as the multipoles need it. */
void peri_spheroidal_lanes_set(peri_spheroidal_lanes *spheroidal, const peri_wave *wave,
                               const peri_kerr_multipoles *multipoles);

/* Sets the vector, and the multipole's lambda, its degree and the error of its harmonic. */
void peri_spheroidal_lanes_solve(peri_spheroidal_lanes *spheroidal, peri_kerr_multipole *multipole);

static inline peri_lanes *peri_coupling_at(const peri_spheroidal_lanes *spheroidal, slong j,
                                           int coupling)
{
    return peri_lanes_at(spheroidal->wave->ar, spheroidal->couplings.data,
                         j * PERI_COUPLINGS + coupling);
}

static inline peri_lanes *peri_spheroidal_b(const peri_spheroidal_lanes *spheroidal, slong j)
{
    return peri_lanes_at(spheroidal->wave->ar, spheroidal->vector.data, j);
}

#endif
