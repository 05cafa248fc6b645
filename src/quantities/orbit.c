/* The quantity "orbit". */
#include "orbit/orbit.h"
#include "core/floats.h"
#include "core/number.h"
#include "orbit/kerr/describe.h"
#include "orbit/kerr/domain.h"
#include "quantities/frequencies.h"

#include <string.h>
#include <strings.h>

/* Reads a number, or a multiple of pi such as pi/2, -pi, 3pi/2 or 0.5*Pi. */
static peri_status parse_phase(fmpq_t chi, peri_angle_unit *unit, const char *text,
                               peri_error *error)
{
    const char *pi = text + strcspn(text, "pP");
    *unit = strncasecmp(pi, "pi", 2) == 0 ? PERI_ANGLE_PI : PERI_ANGLE_RADIANS;
    peri_text number = {0};
    const size_t length = (size_t)(pi - text);
    /* 1/2pi could mean either of two things. */
    if (*unit == PERI_ANGLE_PI && (pi[2] == '\0' || pi[2] == '/') && !memchr(text, '/', length)) {
        const bool has_factor = strspn(text, "+-") < length;
        peri_text_append_bytes(&number, text, length - (has_factor && pi[-1] == '*'));
        peri_text_printf(&number, "%s%s", has_factor ? "" : "1", pi + 2);
    } else {
        peri_text_append(&number, text);
    }
    const peri_status status = peri_number_parse(chi, number.data, error);
    if (status == PERI_ERR_INPUT)
        peri_error_set(error, "'%.60s' is not a phase; write it like 1.25, pi or 3pi/2", text);
    if (status != PERI_OK)
        peri_error_prefix(error, "--chi");
    peri_text_clear(&number);
    return status;
}

static peri_status compute_position(peri_result *result, const peri_request *request,
                                    peri_error *error)
{
    peri_angle_unit unit = PERI_ANGLE_RADIANS;
    fmpq_t chi;
    fmpq_init(chi);
    peri_status status = parse_phase(chi, &unit, peri_request_text(request, "chi"), error);
    if (status == PERI_OK)
        status = peri_describe_orbit(result, &request->orbit, chi, unit, &request->options, error);
    fmpq_clear(chi);
    return status;
}

/* Reads M,N. */
static peri_status parse_harmonic(slong *m, slong *n, const char *text, peri_error *error)
{
    const slong most = PERI_MAX_RESONANT_HARMONIC;
    char *first = peri_string_copy(text), *second = strchr(first, ',');
    peri_status status = PERI_OK;
    if (!second)
        status =
            peri_fail(error, PERI_ERR_INPUT, "'%.60s' is not m and n; write them like 2,-3", text);
    else
        *second++ = '\0';
    if (status == PERI_OK)
        status = peri_integer_parse(m, first, -most, most, error);
    if (status == PERI_OK)
        status = peri_integer_parse(n, second, -most, most, error);
    if (status != PERI_OK)
        peri_error_prefix(error, "--resonance");
    peri_string_free(first);
    return status;
}

static peri_status compute_resonance(peri_result *result, const peri_request *request,
                                     peri_error *error)
{
    if (request->inputs.count != 2 || !peri_request_has(request, "e"))
        return peri_fail(error, PERI_ERR_INPUT, "--resonance finds p, and goes with -e alone");
    slong m = 0, n = 0;
    const peri_status status =
        parse_harmonic(&m, &n, peri_request_text(request, "resonance"), error);
    if (status != PERI_OK)
        return status;
    return peri_find_resonance(result, request->orbit.e, m, n, &request->options, error);
}

static peri_status compute_kerr(peri_result *result, const peri_request *request, peri_error *error)
{
    for (slong i = 0; i < request->inputs.count; i++) {
        const char *name = request->inputs.values[i].name;
        if (name[1] == '\0') /* a, p, e or x */
            continue;
        char *flag = peri_flag_of(name);
        const peri_status status = peri_refuse_kerr(flag, error);
        peri_string_free(flag);
        return status;
    }
    if (peri_request_require_orbit(request, error) != PERI_OK)
        return PERI_ERR_INPUT;
    return peri_describe_kerr_orbit(result, &request->orbit, &request->options, error);
}

static peri_status compute(peri_result *result, const peri_request *request, peri_error *error)
{
    if (peri_orbit_needs_kerr(&request->orbit))
        return compute_kerr(result, request, error);
    if (peri_request_has_frequencies(request))
        return peri_request_invert(result, request, request->options.digits, error);
    if (peri_request_has(request, "resonance"))
        return compute_resonance(result, request, error);
    if (peri_request_require_orbit(request, error) != PERI_OK)
        return PERI_ERR_INPUT;
    if (peri_request_has(request, "chi"))
        return compute_position(result, request, error);
    return peri_describe_orbit(result, &request->orbit, NULL, PERI_ANGLE_RADIANS, &request->options,
                               error);
}

static const peri_input INPUTS[] = {
    PERI_INPUT_SPIN,
    PERI_INPUT_P(false),
    PERI_INPUT_E(false),
    PERI_INPUT_INCLINATION,
    {"chi", "X", "also the position at this phase: radians, or like 3pi/2", PERI_INPUT_TEXT, false,
     NULL},
    PERI_INPUTS_FREQUENCIES,
    {"resonance", "M,N", "instead of p: the orbit with M Omega_phi + N Omega_r = 0",
     PERI_INPUT_TEXT, false, NULL},
    {0},
};

static const peri_column COLUMNS[] = {
    {"E", PERI_ENTRY_REAL, "energy per unit rest mass"},
    {"L", PERI_ENTRY_REAL, "angular momentum per unit rest mass"},
    {"J_r", PERI_ENTRY_REAL, "radial action per unit rest mass"},
    {"T_r", PERI_ENTRY_REAL, "radial period"},
    {"Tau_r", PERI_ENTRY_REAL, "radial period in proper time"},
    {"Phi", PERI_ENTRY_REAL, "azimuth gained in a radial period"},
    {"Omega_r", PERI_ENTRY_REAL, "radial frequency"},
    {"Omega_phi", PERI_ENTRY_REAL, "azimuthal frequency"},
    {"U_0", PERI_ENTRY_REAL, "the averaged redshift, T_r / Tau_r"},
    {"alpha", PERI_ENTRY_REAL,
     "-h_tt / 2 at infinity in the Lorenz gauge, over q" PERI_ONLY_SCHWARZSCHILD},
    {"r_min", PERI_ENTRY_REAL, "periastron"},
    {"r_max", PERI_ENTRY_REAL, "apastron"},
    {"Q", PERI_ENTRY_REAL, "Carter's constant" PERI_ONLY_KERR},
    {"Omega_theta", PERI_ENTRY_REAL, "polar frequency" PERI_ONLY_KERR},
    {"separatrix", PERI_ENTRY_REAL, "the p below which orbits plunge" PERI_ONLY_KERR},
    {0},
};

const peri_quantity peri_orbit_quantity = {
    .name = "orbit",
    .summary = "a geodesic: constants, periods and frequencies, or p and e from these",
    .usage = "([-a A] -p P -e E [-x X] [--chi X] | --omega-r W --omega-phi W | -e E --resonance "
             "M,N) [OPTION...]",
    .description =
        "The geodesic r = p / (1 + e cos chi): its energy E, angular momentum L, radial\n"
        "action J_r, periods T_r, Tau_r and Phi, frequencies, redshift U_0 and Lorenz-\n"
        "gauge parameter alpha, all with proven errors. Given two frequencies, it finds\n"
        "the orbit that has them, or both orbits of an isofrequency pair. With\n"
        "--resonance it finds the p at which the modes (l, M, N) are static. With spin\n"
        "or inclination it adds Carter's constant Q, Omega_theta and the separatrix.",
    .example = "-p 10 -e 0.4",
    .inputs = INPUTS,
    .columns = COLUMNS,
    .revision = 1,
    .compute = compute,
};

peri_status peri_orbit(peri_result *result, const fmpq_t p, const fmpq_t e,
                       const peri_options *options, peri_error *error)
{
    PERI_OWN_FLOATS();
    return peri_quantity_call_pe(result, &peri_orbit_quantity, p, e, NULL, options,
                                 PERI_ALL_OPTIONS, error);
}

peri_status peri_orbit_position(peri_result *result, const fmpq_t p, const fmpq_t e,
                                const fmpq_t chi, peri_angle_unit unit, const peri_options *options,
                                peri_error *error)
{
    PERI_OWN_FLOATS();
    peri_result_empty(result);
    peri_options plain = peri_options_resolve(options);
    peri_options_reset(&plain, PERI_ALL_OPTIONS);
    peri_orbit_params orbit;
    peri_orbit_params_init_pe(&orbit, p, e);
    const peri_status status = peri_describe_orbit(result, &orbit, chi, unit, &plain, error);
    peri_orbit_params_clear(&orbit);
    return status;
}

peri_status peri_orbit_from_frequencies(peri_result *result, const fmpq_t Omega_r,
                                        const fmpq_t Omega_phi, const peri_options *options,
                                        peri_error *error)
{
    PERI_OWN_FLOATS();
    peri_inputs inputs = {0};
    peri_inputs_set_fmpq(&inputs, "omega_r", Omega_r);
    peri_inputs_set_fmpq(&inputs, "omega_phi", Omega_phi);
    const peri_status status =
        peri_quantity_call(result, &peri_orbit_quantity, &inputs, options, PERI_ALL_OPTIONS, error);
    peri_inputs_clear(&inputs);
    return status;
}
