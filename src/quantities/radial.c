/* The quantity "radial". */
#include <periastra/mode.h>

#include "core/floats.h"
#include "modes/rw_proven/mode.h"
#include "modes/teukolsky/mode.h"
#include "orbit/kerr/domain.h"
#include "orbit/radii.h"
#include "quantities/request.h"

#include <string.h>

static peri_status compute_kerr(peri_result *result, const peri_request *request,
                                const peri_number_list *radii, peri_error *error)
{
    if (peri_request_has(request, "parity"))
        return peri_refuse_kerr("--parity", error);
    if (!peri_request_has(request, "m"))
        return peri_fail(error, PERI_ERR_INPUT,
                         "-m is missing: with spin the solutions depend on it");
    return peri_teukolsky_radial(result, request->orbit.a, peri_request_integer(request, "l", 0),
                                 peri_request_integer(request, "m", 0),
                                 peri_request_number(request, "omega"), radii, &request->options,
                                 error);
}

static peri_status compute(peri_result *result, const peri_request *request, peri_error *error)
{
    const char *parity = peri_request_text(request, "parity");
    if (parity && strcmp(parity, "even") != 0)
        return peri_fail(error, PERI_ERR_INPUT, "--parity is odd or even, not '%.60s'", parity);
    peri_number_list radii;
    peri_status status = peri_radii_parse(&radii, peri_request_text(request, "r"), error);
    if (status == PERI_OK && peri_orbit_needs_kerr(&request->orbit))
        status = compute_kerr(result, request, &radii, error);
    else if (status == PERI_OK)
        status = peri_rwz_radial(result, peri_request_integer(request, "l", 0),
                                 parity ? PERI_PARITY_EVEN : PERI_PARITY_ODD,
                                 peri_request_number(request, "omega"), &radii, &request->options,
                                 error);
    if (peri_status_has_result(status) && peri_request_has(request, "m") &&
        !peri_orbit_needs_kerr(&request->orbit))
        peri_result_add_note(result, "without spin the solutions do not depend on m");
    peri_number_list_clear(&radii);
    return status;
}

static const peri_input INPUTS[] = {
    PERI_INPUT_SPIN,
    {"l", "L", "multipole, from 2", PERI_INPUT_INTEGER, true, NULL},
    {"m", "M", "with spin: azimuthal number, from -l to l", PERI_INPUT_INTEGER, false, NULL},
    {"omega", "W", "frequency: positive, negative or zero", PERI_INPUT_NUMBER, true, NULL},
    {"r", "R", "radius outside the horizon, or a list such as 3,5:20:5", PERI_INPUT_TEXT, true,
     NULL},
    {"parity", "P", "odd (default): Regge-Wheeler; even: Zerilli", PERI_INPUT_TEXT, false, "odd"},
    {0},
};

static const peri_column COLUMNS[] = {
    {"X_in", PERI_ENTRY_COMPLEX, "the solution that tends to exp(-i omega r*) at the horizon"},
    {"dX_in_dr", PERI_ENTRY_COMPLEX, "its derivative"},
    {"X_up", PERI_ENTRY_COMPLEX, "the solution that tends to exp(i omega r*) at infinity"},
    {"dX_up_dr", PERI_ENTRY_COMPLEX, "its derivative"},
    {"Wronskian", PERI_ENTRY_COMPLEX, "f (X_in dX_up_dr - X_up dX_in_dr)"},
    {"incidence", PERI_ENTRY_COMPLEX, "amplitude of the incident wave of either solution"},
    {"reflection_in", PERI_ENTRY_COMPLEX, "amplitude of the reflected wave of X_in"},
    {"reflection_up", PERI_ENTRY_COMPLEX, "amplitude of the reflected wave of X_up"},
    {"lambda", PERI_ENTRY_REAL, "spheroidal eigenvalue" PERI_ONLY_KERR},
    {"R_in", PERI_ENTRY_COMPLEX,
     "Teukolsky's solution that is ingoing at the horizon" PERI_ONLY_KERR},
    {"dR_in_dr", PERI_ENTRY_COMPLEX, "its derivative" PERI_ONLY_KERR},
    {"R_up", PERI_ENTRY_COMPLEX,
     "Teukolsky's solution that tends to r^3 exp(i omega r*)" PERI_ONLY_KERR},
    {"dR_up_dr", PERI_ENTRY_COMPLEX, "its derivative" PERI_ONLY_KERR},
    {0},
};

const peri_quantity peri_radial_quantity = {
    .name = "radial",
    .summary = "the In and Up solutions of Regge-Wheeler, Zerilli or Teukolsky",
    .usage = "[-a A -m M] -l L --omega W -r R [OPTION...]",
    .description =
        "X_in -> exp(-i omega r*) at the horizon and X_up -> exp(i omega r*) at infinity,\n"
        "with r* = r + 2 ln(r/2 - 1): their values and derivatives in r, their\n"
        "Wronskian, and incidence and reflection amplitudes, all with proven errors.\n"
        "At omega = 0, X_in is 1 on the horizon and X_up falls as r^-l. Several radii\n"
        "give a table, for little more than the cost of one. With spin they are\n"
        "Teukolsky's R_in and R_up of spin weight -2, with the spheroidal eigenvalue.",
    .example = "-l 2 --omega 0.1 -r 10",
    .inputs = INPUTS,
    .options = PERI_OPTION_BIT(PERI_OPTION_BITS),
    .columns = COLUMNS,
    .revision = 1,
    .compute = compute,
};

peri_status peri_radial(peri_result *result, slong l, peri_parity parity, const fmpq_t omega,
                        const fmpq_t r, const peri_options *options, peri_error *error)
{
    PERI_OWN_FLOATS();
    peri_inputs inputs = {0};
    peri_inputs_set_si(&inputs, "l", l);
    peri_inputs_set_fmpq(&inputs, "omega", omega);
    peri_inputs_set_fmpq(&inputs, "r", r);
    if (parity != PERI_PARITY_ODD)
        peri_inputs_set(&inputs, "parity", parity == PERI_PARITY_EVEN ? "even" : "neither");
    const peri_status status = peri_quantity_call(result, &peri_radial_quantity, &inputs, options,
                                                  ~peri_radial_quantity.options, error);
    peri_inputs_clear(&inputs);
    return status;
}
