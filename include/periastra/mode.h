/* Single modes of Schwarzschild spacetime: the radial solutions, and the mode that a point mass on
 * the geodesic r = p / (1 + e cos chi) excites. docs/methods/modes.md has the formulas and the
 * proofs.
 *
 * Units: G = c = M = 1, with M the mass of the black hole and q the mass ratio. f = 1 - 2/r,
 * r* = r + 2 ln(r/2 - 1), and the time dependence is exp(-i omega t). The working precision rises
 * until both parts of every complex value have the digits asked for. A job that needs more
 * precision or more nodes than docs/reference/modes.md allows gives PERI_ERR_LIMIT, or
 * PERI_ERR_ACCURACY if this shows only after a first result. */
#ifndef PERI_MODE_H
#define PERI_MODE_H

#include <periastra/options.h>
#include <periastra/result.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    PERI_PARITY_ODD = 0, /* the Regge-Wheeler equation */
    PERI_PARITY_EVEN = 1 /* the Zerilli equation */
} peri_parity;

/* The In and Up solutions at r, with unit transmission. All values are complex and proven.
 *
 *     X_in, dX_in_dr     exp(-i omega r*) at the horizon, and at infinity
 *                        incidence exp(-i omega r*) + reflection_in exp(i omega r*)
 *     X_up, dX_up_dr     exp(i omega r*) at infinity, and at the horizon
 *                        incidence exp(i omega r*) + reflection_up exp(-i omega r*)
 *     Wronskian          f (X_in dX_up_dr - X_up dX_in_dr) = 2 i omega incidence
 *     incidence, reflection_in, reflection_up        only if omega != 0
 *
 * At omega = 0, X_in is 1 on the horizon and r^l X_up tends to 1 at infinity.
 * Returns PERI_ERR_DOMAIN unless l >= 2 and r > 2. Returns PERI_ERR_LIMIT unless l <= 1000,
 * 1e-1000 <= r - 2 <= 1e1000, and omega = 0 or 1e-1000 <= |omega| <= 1000. */
PERI_API peri_status peri_radial(peri_result *result, slong l, peri_parity parity,
                                 const fmpq_t omega, const fmpq_t r, const peri_options *options,
                                 peri_error *error);

/* The mode (l, m, n), without its partner (l, -m, -n), which has the same H and fluxes.
 *
 *     omega                 m Omega_phi + n Omega_r
 *     H                     its real contribution to the proper-time average of h_uu, divided by q
 *     Edot_inf, Edot_hor    averaged energy fluxes to infinity and into the horizon, divided by q^2
 *     Ldot_inf, Ldot_hor    the same for angular momentum
 *     C_inf, C_hor          the master function, divided by q, is C_inf X_up outside the orbit and
 *                           C_hor X_in inside it, with t = phi = 0 at periastron
 *     A                     far away, h+ - i hx = (q / r) A Y(-2, l, m) exp(-i omega (t - r*));
 *                           zero if the mode is static
 *
 * The master function is that of Zerilli and Moncrief if l + m is even, and otherwise that of
 * Cunningham, Price and Moncrief, both as in Martel and Poisson, arXiv:gr-qc/0502028. A circular
 * orbit has zeros for n != 0, and then no omega if it is unstable.
 *
 * In the Regge-Wheeler gauge, the default, l >= 2 and all values are proven, the quadrature
 * included. With the option gauge = lorenz, l >= 0 and the result is that of <periastra/lorenz.h>.
 *
 * Returns PERI_ERR_DOMAIN unless |m| <= l, and 0 < e < 1 with p > 6 + 2e or e = 0 with p > 3.
 * Returns PERI_ERR_LIMIT unless l <= 1000 and |n| <= 10000. */
PERI_API peri_status peri_mode(peri_result *result, const fmpq_t p, const fmpq_t e, slong l,
                               slong m, slong n, const peri_options *options, peri_error *error);

#ifdef __cplusplus
}
#endif

#endif
