/* The grids of a batch. At high e, a window cuts the radial one short of apastron. */
#ifndef PERI_TEUKOLSKY_FAST_NODES_H
#define PERI_TEUKOLSKY_FAST_NODES_H

#include "modes/quadrature/window.h"
#include "modes/teukolsky_fast/multipole.h"

/* Start it from {0}. */
typedef struct {
    peri_window_factors factors;
    peri_kerr_grid grid; /* borrows all but its rough nodes from the whole one */
} peri_kerr_window;

void peri_kerr_window_clear(peri_kerr_window *window, const peri_arith *ar);

/* Roughly the radius at which the radial grid will end. */
double peri_kerr_last_radius(const peri_wave *wave, slong l, double bits);

/* These are NULL if they would have too many nodes. The radial one sets the wave's outer edge. */
const peri_kerr_grid *peri_kerr_polar_grid(const peri_wave *wave,
                                           const peri_kerr_multipoles *multipoles);
const peri_kerr_grid *peri_kerr_radial_grid(peri_kerr_window *cut, peri_wave *wave,
                                            const peri_kerr_multipoles *multipoles);

#endif
