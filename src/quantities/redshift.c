/* The quantity "redshift". */
#include <periastra/lorenz.h>
#include <periastra/redshift.h>

#include "core/floats.h"
#include "orbit/kerr/domain.h"
#include "quantities/frequencies.h"
#include "sum/lorenz/redshift.h"
#include "sum/redshift.h"

static peri_status compute(peri_result *result, const peri_request *request, peri_error *error)
{
    if (peri_orbit_needs_kerr(&request->orbit) && request->options.gauge == PERI_GAUGE_LORENZ)
        return peri_refuse_kerr("the Lorenz gauge", error);
    if (peri_orbit_needs_kerr(&request->orbit) && peri_request_has_frequencies(request))
        return peri_refuse_kerr("finding an orbit by its frequencies", error);
    if (peri_request_has_frequencies(request))
        return peri_compute_at_frequencies(result, request, error);
    if (peri_request_require_orbit(request, error) != PERI_OK)
        return PERI_ERR_INPUT;
    const peri_options *options = &request->options;
    const bool along_orbit = peri_request_has(request, "along_orbit");
    if (options->gauge != PERI_GAUGE_LORENZ)
        return along_orbit ? peri_fail(error, PERI_ERR_INPUT,
                                       "--along-orbit needs --gauge lorenz: only the average is "
                                       "gauge invariant")
                           : peri_sum_redshift(result, &request->orbit, options, error);
    if (!along_orbit)
        return peri_lorenz_redshift(result, &request->orbit, options, error);
    return peri_lorenz_redshift_along_orbit(
        result, &request->orbit, peri_request_integer(request, "along_orbit", 0), options, error);
}

static const peri_input INPUTS[] = {
    PERI_INPUT_SPIN,
    PERI_INPUT_P(false),
    PERI_INPUT_E(false),
    PERI_INPUT_INCLINATION,
    PERI_INPUTS_FREQUENCIES,
    {"along_orbit", "N", "in the Lorenz gauge: also h_uu^R at chi = 2 pi k/N", PERI_INPUT_INTEGER,
     false, NULL},
    {0},
};

static const peri_column COLUMNS[] = {
    {"U_gsf", PERI_ENTRY_REAL, "the term in q of the averaged redshift, at fixed frequencies"},
    {"U_0", PERI_ENTRY_REAL, "the averaged redshift of the geodesic"},
    {"z_1", PERI_ENTRY_REAL, "-U_gsf / U_0^2"},
    {"Omega_r", PERI_ENTRY_REAL, "radial frequency"},
    {"Omega_phi", PERI_ENTRY_REAL, "azimuthal frequency"},
    {"Omega_theta", PERI_ENTRY_REAL, "polar frequency" PERI_ONLY_KERR},
    {"U_tilt", PERI_ENTRY_REAL, "the part of U_gsf that stays as a -> 0" PERI_ONLY_KERR},
    {"l_max", PERI_ENTRY_INTEGER, "the last l summed"},
    {"modes", PERI_ENTRY_INTEGER, "the number of modes summed"},
    {0},
};

const peri_quantity peri_redshift_quantity = {
    .name = "redshift",
    .summary = "the self-force correction to the averaged redshift",
    .usage = "([-a A] -p P -e E [-x X] | --omega-r W --omega-phi W) [OPTION...]",
    .description =
        "The averaged redshift <U> = U_0 + q U_gsf at fixed frequencies, where q is the\n"
        "mass ratio, and z_1 = -U_gsf / U_0^2. The errors of U_gsf and z_1 are estimated;\n"
        "the others are proven. Both gauges give the same values, and rwz is far faster.\n"
        "On an inclined orbit U_gsf includes U_tilt, by which it misses Schwarzschild's\n"
        "value as a -> 0. At a resonance it is the average over the orbit's phases.",
    .example = "-p 10 -e 0.4 --digits 20",
    .inputs = INPUTS,
    .options = PERI_SUM_OPTIONS | PERI_OPTION_BIT(PERI_OPTION_GAUGE) |
               PERI_OPTION_BIT(PERI_OPTION_DETAILS) | PERI_OPTION_BIT(PERI_OPTION_TAIL),
    .columns = COLUMNS,
    .printed_columns = 3,
    .revision = 1,
    .compute = compute,
};

peri_status peri_redshift(peri_result *result, const fmpq_t p, const fmpq_t e,
                          const peri_options *options, peri_error *error)
{
    PERI_OWN_FLOATS();
    return peri_quantity_call_pe(result, &peri_redshift_quantity, p, e, NULL, options, 0, error);
}

peri_status peri_lorenz_huu(peri_result *result, const fmpq_t p, const fmpq_t e, slong intervals,
                            const peri_options *options, peri_error *error)
{
    PERI_OWN_FLOATS();
    peri_options lorenz = peri_options_resolve(options);
    lorenz.gauge = PERI_GAUGE_LORENZ;
    peri_inputs inputs = {0};
    peri_inputs_set_si(&inputs, "along_orbit", intervals);
    return peri_quantity_call_pe(result, &peri_redshift_quantity, p, e, &inputs, &lorenz, 0, error);
}
