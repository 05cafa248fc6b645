#include "modes/rw_fast/strip.h"

#include "core/numeric.h"
#include "modes/rw_fast/margins.h"

#include <complex.h>

static double complex x_at(const peri_anomaly *anomaly, double complex v)
{
    const double complex s = peri_landen_ascend_complex(-ccos(v), &anomaly->landen);
    const double complex z = peri_arb_double(anomaly->zeta) * s;
    return peri_arb_double(anomaly->centre) * (1 + z) / (1 - z);
}

static void set_point(peri_strip_point *point, const void *anomaly, double complex v)
{
    const double complex x = x_at(anomaly, v);
    const double below = creal(x_at(anomaly, creal(v)));
    point->phases[PERI_INDEX_N] = cimag(v);
    point->tortoise[0] = cimag(x) + 2 * carg(x);
    point->growth_in_l = peri_static_growth(x, below, 2);
    point->log_r = log(below + 2);
}

static void get_factors(double *factors, const void *data, slong j)
{
    const peri_anomaly *anomaly = data;
    factors[PERI_INDEX_M] = peri_arb_double(anomaly->lag_series + j - 1);
    factors[PERI_INDEX_N] = peri_arb_double(anomaly->time_series + j - 1);
}

void peri_rw_strip_init(peri_strip *strip, const peri_anomaly *anomaly, bool serves_windows)
{
    peri_strip_init(strip, &(peri_strip_motion){anomaly, anomaly->strip, set_point, get_factors,
                                                anomaly->terms,
                                                serves_windows ? PERI_ENVELOPE_GROWTH : 0});
}
