/* The sum over l: takes the singular field from each l-mode, and fits the tail. */
#ifndef PERI_SUM_LORENZ_REGULARIZED_H
#define PERI_SUM_LORENZ_REGULARIZED_H

#include "sum/lorenz/multipoles.h"

typedef struct {
    peri_lorenz_multipoles multipoles;
    slong lmax;
    arb_ptr B; /* the regularization parameter: its average, then its value at each point */
} peri_lorenz_sum;

/* No mode is computed yet. lmax is at most PERI_LORENZ_MAX_LMAX. */
void peri_lorenz_sum_init(peri_lorenz_sum *sum, const peri_orbit_params *orbit, slong points,
                          slong lmax, slong digits, const peri_options *options);
void peri_lorenz_sum_clear(peri_lorenz_sum *sum);

/* Adds l-modes until the redshift and h_uu at the points have the digits, or up to the lmax of the
 * options. Falling short is no error here. */
peri_status peri_lorenz_sum_converge(peri_lorenz_sum *sum, slong digits, peri_error *error);

/* <h_uu^R> from the modes up to lmax, and the redshift that it gives. */
void peri_lorenz_sum_average(arb_t huu, arb_t U_gsf, const peri_lorenz_sum *sum, slong lmax);

/* h_uu^R at a point. Its radius also covers the limits from either side. */
void peri_lorenz_sum_point(arb_t huu, const peri_lorenz_sum *sum, slong point);

#endif
