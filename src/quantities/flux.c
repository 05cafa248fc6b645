/* The quantity "flux". */
#include <periastra/redshift.h>

#include "core/floats.h"
#include "quantities/request.h"
#include "sum/flux.h"

static peri_status compute(peri_result *result, const peri_request *request, peri_error *error)
{
    return peri_sum_flux(result, &request->orbit, &request->options, error);
}

static const peri_input INPUTS[] = {
    PERI_INPUT_SPIN, PERI_INPUT_P(true), PERI_INPUT_E(true), PERI_INPUT_INCLINATION, {0},
};

static const peri_column COLUMNS[] = {
    {"Edot_inf", PERI_ENTRY_REAL, "energy flux to infinity, over q^2"},
    {"Edot_hor", PERI_ENTRY_REAL, "energy flux into the horizon, over q^2"},
    {"Ldot_inf", PERI_ENTRY_REAL, "flux of angular momentum to infinity, over q^2"},
    {"Ldot_hor", PERI_ENTRY_REAL, "flux of angular momentum into the horizon, over q^2"},
    {"pdot", PERI_ENTRY_REAL, "the averaged dp/dt, over q"},
    {"edot", PERI_ENTRY_REAL, "the averaged de/dt, over q"},
    {"Qdot_inf", PERI_ENTRY_REAL, "flux of Carter's constant to infinity" PERI_ONLY_KERR},
    {"Qdot_hor", PERI_ENTRY_REAL, "flux of Carter's constant into the horizon" PERI_ONLY_KERR},
    {"xdot", PERI_ENTRY_REAL, "the averaged dx/dt, over q" PERI_ONLY_KERR},
    {"l_max", PERI_ENTRY_INTEGER, "the last l summed"},
    {"modes", PERI_ENTRY_INTEGER, "the number of modes summed"},
    {0},
};

const peri_quantity peri_flux_quantity = {
    .name = "flux",
    .summary = "the total fluxes of energy and angular momentum, and the drift",
    .usage = "[-a A] -p P -e E [-x X] [OPTION...]",
    .description =
        "The averaged fluxes of energy and angular momentum to infinity and into the\n"
        "horizon, summed over all modes and divided by the square of the mass ratio.\n"
        "With them come the rates at which p and e change, divided by the mass ratio.\n"
        "Spin or inclination adds the fluxes of Carter's constant and the rate of x. At a\n"
        "resonance all are averages over the orbit's phases. All errors are estimated.",
    .example = "-p 10 -e 0.4",
    .inputs = INPUTS,
    .options = PERI_SUM_OPTIONS,
    .columns = COLUMNS,
    .revision = 2,
    .compute = compute,
};

peri_status peri_flux(peri_result *result, const fmpq_t p, const fmpq_t e,
                      const peri_options *options, peri_error *error)
{
    PERI_OWN_FLOATS();
    return peri_quantity_call_pe(result, &peri_flux_quantity, p, e, NULL, options, 0, error);
}
