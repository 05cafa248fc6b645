/* The averages over the polar motion, which turn a spheroidal harmonic into the factors of the
 * radial source. On the equator there is one node. */
#ifndef PERI_TEUKOLSKY_FAST_POLAR_H
#define PERI_TEUKOLSKY_FAST_POLAR_H

#include "modes/teukolsky_fast/spheroidal.h"

/* Y_j and Y1_j, by node and j. */
typedef struct {
    const peri_kerr_grid *grid;
    slong revision; /* of the couplings from which it was made */
    peri_lane_vector numbers;
} peri_harmonic_table;

/* Start it from {0}. */
typedef struct {
    const peri_spheroidal_lanes *spheroidal;
    peri_harmonic_table tables[PERI_KERR_GRID_SIZES]; /* one for each grid so far */
    peri_harmonic_table *table;                       /* that of the present grid */
    peri_lane_vector nodes; /* what depends on the wave, and on the l being solved */
} peri_polar_average;

void peri_polar_average_clear(peri_polar_average *average, const peri_arith *ar);

/* For the wave of the spheroidal, which has been set. */
void peri_polar_average_set(peri_polar_average *average, const peri_spheroidal_lanes *spheroidal,
                            const peri_kerr_grid *grid, double bits);

/* Sets the source of the multipole whose harmonic was solved last. */
void peri_polar_average_apply(peri_polar_average *average, peri_kerr_multipole *multipole);

#endif
