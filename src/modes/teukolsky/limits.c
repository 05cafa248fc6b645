#include "modes/teukolsky/mode.h"

#include "core/numeric.h"
#include "orbit/domain.h"

enum {
    MAX_OMEGA = 1000
};

peri_status peri_teukolsky_check(slong l, slong m, const fmpq_t a, const arb_t omega,
                                 peri_error *error)
{
    if (l < 2)
        return peri_fail(error, PERI_ERR_DOMAIN,
                         "there is no Teukolsky mode with l = %ld: l starts at 2", l);
    if (l > PERI_TEUKOLSKY_MAX_L)
        return peri_fail(error, PERI_ERR_LIMIT, "l = %ld is past the limit of %d", l,
                         PERI_TEUKOLSKY_MAX_L);
    if (peri_check_azimuthal_number(l, m, error) != PERI_OK)
        return PERI_ERR_DOMAIN;
    const double size = fabs(peri_arb_double(omega));
    if (!arb_is_zero(omega) &&
        !(size > 0.999 * pow(10, -PERI_TEUKOLSKY_MAX_LOG10) && size <= MAX_OMEGA))
        return peri_fail(error, PERI_ERR_LIMIT,
                         "the frequency is past the limits: it is 0, or from 1e-%d to %d in size",
                         PERI_TEUKOLSKY_MAX_LOG10, MAX_OMEGA);
    if (size * fabs(fmpq_get_d(a)) > PERI_TEUKOLSKY_MAX_C)
        return peri_fail(error, PERI_ERR_LIMIT, "|a omega| is past the limit of %d",
                         PERI_TEUKOLSKY_MAX_C);
    return PERI_OK;
}

/* The bounds ignore that waves do not grow, which costs in proportion to l; and at low frequency
 * one part of each complex value is omega times the other. */
slong peri_teukolsky_guard_bits(slong l, const arb_t omega)
{
    return 48 + 4 * l + (arb_is_zero(omega) ? 0 : (slong)peri_max(-peri_arb_log2(omega), 0));
}
