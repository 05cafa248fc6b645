/* The quantity "mode". */
#include <periastra/lorenz.h>
#include <periastra/mode.h>

#include "core/floats.h"
#include "modes/lorenz/mode.h"
#include "modes/rw_proven/mode.h"
#include "modes/teukolsky/mode.h"
#include "orbit/kerr/domain.h"
#include "orbit/radii.h"
#include "quantities/request.h"

static peri_status compute_kerr(peri_result *result, const peri_request *request,
                                peri_mode_indices indices, peri_error *error)
{
    if (request->options.gauge == PERI_GAUGE_LORENZ)
        return peri_refuse_kerr("the Lorenz gauge", error);
    if (peri_request_has(request, "r"))
        return peri_refuse_kerr("-r", error);
    return peri_teukolsky_mode(result, &request->orbit, indices, &request->options, error);
}

static peri_status compute(peri_result *result, const peri_request *request, peri_error *error)
{
    const peri_orbit_params *orbit = &request->orbit;
    const peri_options *options = &request->options;
    if (!fmpq_is_zero(orbit->e) && peri_request_require(request, "n", error) != PERI_OK)
        return PERI_ERR_INPUT;
    const slong l = peri_request_integer(request, "l", 0);
    const slong m = peri_request_integer(request, "m", 0);
    const slong n = peri_request_integer(request, "n", 0);
    const slong k = peri_request_integer(request, "k", 0);
    const char *r = peri_request_text(request, "r");
    if (peri_orbit_needs_kerr(orbit))
        return compute_kerr(result, request, (peri_mode_indices){l, m, k, n}, error);
    if (k != 0)
        return peri_fail(error, PERI_ERR_INPUT,
                         "an equatorial orbit excites only the modes with k = 0; -x inclines it");
    if (options->gauge != PERI_GAUGE_LORENZ) {
        if (r)
            return peri_fail(
                error, PERI_ERR_INPUT,
                "-r needs --gauge lorenz; `periastra radial` gives the Regge-Wheeler and "
                "Zerilli solutions at a radius");
        return peri_rwz_mode(result, orbit, l, m, n, options, error);
    }
    peri_number_list radii;
    peri_status status = peri_radii_parse(&radii, r, error);
    if (status == PERI_OK)
        status = peri_lorenz_mode(result, orbit, l, m, n, &radii, options, error);
    peri_number_list_clear(&radii);
    return status;
}

static const peri_input INPUTS[] = {
    PERI_INPUT_SPIN,
    PERI_INPUT_P(true),
    PERI_INPUT_E(true),
    PERI_INPUT_INCLINATION,
    {"l", "L", "multipole: from 2, or from 0 in the Lorenz gauge", PERI_INPUT_INTEGER, true, NULL},
    {"m", "M", "azimuthal number, from -l to l", PERI_INPUT_INTEGER, true, NULL},
    {"k", "K", "polar harmonic of an inclined orbit (default 0)", PERI_INPUT_INTEGER, false, "0"},
    {"n", "N", "radial harmonic; may be left out if e = 0", PERI_INPUT_INTEGER, false, NULL},
    {"r", "R", "Lorenz gauge: add the fields at a radius, or a list such as 3,5:20:5",
     PERI_INPUT_TEXT, false, NULL},
    {0},
};

static const peri_column COLUMNS[] = {
    {"omega", PERI_ENTRY_REAL, "m Omega_phi + n Omega_r"},
    {"H", PERI_ENTRY_REAL, "contribution to the proper-time average of h_uu, over q"},
    {"Edot_inf", PERI_ENTRY_REAL, "energy flux to infinity, over q^2"},
    {"Edot_hor", PERI_ENTRY_REAL, "energy flux into the horizon, over q^2"},
    {"Ldot_inf", PERI_ENTRY_REAL, "flux of angular momentum to infinity, over q^2"},
    {"Ldot_hor", PERI_ENTRY_REAL, "flux of angular momentum into the horizon, over q^2"},
    {"C_inf", PERI_ENTRY_COMPLEX,
     "master amplitude outside the orbit, over q" PERI_ONLY_SCHWARZSCHILD},
    {"C_hor", PERI_ENTRY_COMPLEX,
     "master amplitude inside the orbit, over q" PERI_ONLY_SCHWARZSCHILD},
    {"A", PERI_ENTRY_COMPLEX, "amplitude of the strain h+ - I hx, times distance over q"},
    {"lambda", PERI_ENTRY_REAL, "spheroidal eigenvalue" PERI_ONLY_KERR},
    {"Qdot_inf", PERI_ENTRY_REAL, "flux of Carter's constant to infinity, over q^2" PERI_ONLY_KERR},
    {"Qdot_hor", PERI_ENTRY_REAL,
     "flux of Carter's constant into the horizon, over q^2" PERI_ONLY_KERR},
    {"Z_inf", PERI_ENTRY_COMPLEX, "Teukolsky amplitude outside the orbit, over q" PERI_ONLY_KERR},
    {"Z_hor", PERI_ENTRY_COMPLEX, "Teukolsky amplitude inside the orbit, over q" PERI_ONLY_KERR},
    {"S", PERI_ENTRY_REAL, "spheroidal harmonic at the equator" PERI_ONLY_EQUATORIAL_KERR},
    {"dS_dtheta", PERI_ENTRY_REAL, "its derivative" PERI_ONLY_EQUATORIAL_KERR},
    {0},
};

const peri_quantity peri_mode_quantity = {
    .name = "mode",
    .summary = "one mode (l, m, n) of an orbit: frequency, h_uu, fluxes, amplitudes",
    .usage = "[-a A] -p P -e E [-x X] -l L -m M [-k K] -n N [OPTION...]",
    .description = "The mode of frequency omega = m Omega_phi + n Omega_r, without its partner\n"
                   "(l, -m, -n): its contribution H to <h_uu>, its fluxes of energy and angular\n"
                   "momentum to infinity and into the horizon, and its amplitudes. Their errors\n"
                   "are proven, that of the quadrature included. The Lorenz gauge adds the\n"
                   "condition number, the bits used and the residual of the gauge conditions.\n"
                   "With -a or -x it is the Teukolsky mode, l is spheroidal, omega gains\n"
                   "k Omega_theta, and the amplitudes are Z_inf and Z_hor.",
    .example = "-p 10 -e 0.1 -l 2 -m 2 -n 1 --digits 30",
    .inputs = INPUTS,
    .options = PERI_OPTION_BIT(PERI_OPTION_GAUGE) | PERI_OPTION_BIT(PERI_OPTION_BITS),
    .columns = COLUMNS,
    .revision = 1,
    .compute = compute,
};

static peri_status call(peri_result *result, const fmpq_t p, const fmpq_t e, slong l, slong m,
                        slong n, const fmpq *r, const peri_options *options, peri_error *error)
{
    peri_inputs inputs = {0};
    peri_inputs_set_si(&inputs, "l", l);
    peri_inputs_set_si(&inputs, "m", m);
    peri_inputs_set_si(&inputs, "n", n);
    if (r)
        peri_inputs_set_fmpq(&inputs, "r", r);
    return peri_quantity_call_pe(result, &peri_mode_quantity, p, e, &inputs, options,
                                 ~peri_mode_quantity.options, error);
}

peri_status peri_mode(peri_result *result, const fmpq_t p, const fmpq_t e, slong l, slong m,
                      slong n, const peri_options *options, peri_error *error)
{
    PERI_OWN_FLOATS();
    return call(result, p, e, l, m, n, NULL, options, error);
}

peri_status peri_lorenz_fields(peri_result *result, const fmpq_t p, const fmpq_t e, slong l,
                               slong m, slong n, const fmpq_t r, const peri_options *options,
                               peri_error *error)
{
    PERI_OWN_FLOATS();
    peri_options lorenz = peri_options_resolve(options);
    lorenz.gauge = PERI_GAUGE_LORENZ;
    return call(result, p, e, l, m, n, r, &lorenz, error);
}
