/* Guesses of sizes, bits and time. They cost only time, but for the ratio of the fluxes, for
 * their sizes in a sum that ends at l = 2, and for the height of the largest mode, which sets the
 * k that a flux always counts. */
#ifndef PERI_TEUKOLSKY_FAST_FORECAST_H
#define PERI_TEUKOLSKY_FAST_FORECAST_H

#include "modes/solver/solver.h"

/* These are members of peri_mode_solver. */
void peri_kerr_guess_flux(peri_flux_guess *guess, const peri_orbit_params *orbit);
double peri_kerr_guess_bits(double *bits, const peri_sum_plan *plan, slong l);
void peri_kerr_batch_cost(peri_batch_cost *cost, const void *data, const peri_harmonics *harmonics,
                          slong lmin, slong lmax);

#endif
