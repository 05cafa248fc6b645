/* The quantity "modes". */
#include "orbit/domain.h"
#include "quantities/request.h"
#include "sum/harmonics.h"

#include <string.h>

enum {
    MAX_NMAX = 1000000,
    LEAST_LOG10_TOLERANCE = -1000
};

static peri_status check_tolerance(const peri_request *request, const fmpq_t tolerance,
                                   peri_error *error)
{
    if (request->options.lmax || peri_request_has(request, "nmax") ||
        peri_request_has(request, "kmax"))
        return peri_fail(error, PERI_ERR_INPUT,
                         "give either a tolerance or lmax and nmax, not both");
    if (fmpq_sgn(tolerance) <= 0 || fmpq_cmp_ui(tolerance, 1) > 0)
        return peri_fail(
            error, PERI_ERR_INPUT,
            "the tolerance is a share of the largest amplitude, above 0 and at most 1");
    if (peri_compare_with_power_of_ten(tolerance, LEAST_LOG10_TOLERANCE) < 0)
        return peri_fail(error, PERI_ERR_LIMIT, "the tolerance must be at least 1e%d",
                         LEAST_LOG10_TOLERANCE);
    return PERI_OK;
}

static peri_status check_range(const peri_request *request, slong nmax, slong kmax,
                               peri_error *error)
{
    if (!request->options.lmax ||
        (!peri_request_has(request, "nmax") && !fmpq_is_zero(request->orbit.e)))
        return peri_fail(error, PERI_ERR_INPUT,
                         "modes needs lmax and nmax, or a tolerance, as in: modes %s",
                         request->quantity->example);
    if (!peri_request_has(request, "kmax") && !fmpq_is_pm1(request->orbit.x))
        return peri_fail(
            error, PERI_ERR_INPUT,
            "an inclined orbit needs kmax too; the modes reach a little past k = -l - m and l - m");
    if (kmax < 0 || kmax > MAX_NMAX)
        return peri_fail(error, kmax < 0 ? PERI_ERR_INPUT : PERI_ERR_LIMIT,
                         "kmax must lie between 0 and %d", MAX_NMAX);
    if (nmax < 0 || nmax > MAX_NMAX)
        return peri_fail(error, nmax < 0 ? PERI_ERR_INPUT : PERI_ERR_LIMIT,
                         "nmax must lie between 0 and %d", MAX_NMAX);
    return PERI_OK;
}

static peri_status compute(peri_result *result, const peri_request *request, peri_error *error)
{
    const char *basis = peri_request_text(request, "basis");
    if (basis && strcmp(basis, "spherical") != 0)
        return peri_fail(error, PERI_ERR_INPUT, "--basis is spheroidal or spherical, not '%.60s'",
                         basis);
    const peri_harmonics_wanted wanted = {.is_spherical = basis != NULL,
                                          .kmax = peri_request_integer(request, "kmax", 0),
                                          .nmax = peri_request_integer(request, "nmax", 0),
                                          .tolerance = peri_request_number(request, "tolerance")};
    const peri_status status = wanted.tolerance
                                   ? check_tolerance(request, wanted.tolerance, error)
                                   : check_range(request, wanted.nmax, wanted.kmax, error);
    if (status != PERI_OK)
        return status;
    return peri_sum_harmonics(result, &request->orbit, &wanted, &request->options, error);
}

static const peri_input INPUTS[] = {
    PERI_INPUT_SPIN,
    PERI_INPUT_P(true),
    PERI_INPUT_E(true),
    PERI_INPUT_INCLINATION,
    {"nmax", "N", "with --lmax: the modes with |n| <= N", PERI_INPUT_INTEGER, false, NULL},
    {"kmax", "K", "and if the orbit is inclined, with |k| <= K", PERI_INPUT_INTEGER, false, NULL},
    {"basis", "B", "with spin: spheroidal (default), or spherical for the waves alone",
     PERI_INPUT_TEXT, false, "spheroidal"},
    {"tolerance", "T", "instead: all modes whose |A| is at least T times the largest",
     PERI_INPUT_NUMBER, false, NULL},
    {0},
};

static const peri_column COLUMNS[] = {
    {"l_max", PERI_ENTRY_INTEGER, "the last l in the table"},
    {"modes", PERI_ENTRY_INTEGER, "the number of its rows"},
    {0},
};

static const peri_column HARMONICS[] = {
    {"l", PERI_ENTRY_INTEGER, "degree of the harmonic, from 2"},
    {"m", PERI_ENTRY_INTEGER, "its order, from 0 to l"},
    {"k", PERI_ENTRY_INTEGER, "harmonic of the polar motion" PERI_ONLY_INCLINED},
    {"n", PERI_ENTRY_INTEGER, "harmonic of the radial motion"},
    {"omega", PERI_ENTRY_REAL, "frequency of the mode"},
    {"A", PERI_ENTRY_COMPLEX, "strain amplitude, over q M/distance"},
    {"Edot_inf", PERI_ENTRY_REAL, "energy flux to infinity, over q^2"},
    {"Edot_hor", PERI_ENTRY_REAL, "energy flux into the horizon, over q^2"},
    {"Ldot_inf", PERI_ENTRY_REAL, "flux of angular momentum to infinity, over q^2"},
    {"Ldot_hor", PERI_ENTRY_REAL, "flux of angular momentum into the horizon, over q^2"},
    {"Qdot_inf", PERI_ENTRY_REAL, "flux of Carter's constant to infinity" PERI_ONLY_INCLINED},
    {"Qdot_hor", PERI_ENTRY_REAL, "flux of Carter's constant into the horizon" PERI_ONLY_INCLINED},
    {"H", PERI_ENTRY_REAL, "the mode's part of the averaged h_uu, over q"},
    {0},
};

const peri_quantity peri_modes_quantity = {
    .name = "modes",
    .summary = "every harmonic of an orbit: strain amplitude, fluxes and H",
    .usage = "[-a A] -p P -e E [-x X] (--lmax L [--kmax K] --nmax N | --tolerance T) [OPTION...]",
    .description =
        "The table of modes with m >= 0. The strain h+ - i hx is q M/distance times the\n"
        "sum of A Y(-2,l,m) exp(-i omega t). A row with m > 0 has the partner\n"
        "(l, -m, -n), with the amplitude (-1)^l conj(A) and the same fluxes and H.\n"
        "Each number has its own estimated error. The digits asked for are relative to\n"
        "the largest entry of a column with the same l and m. With spin the harmonics are\n"
        "spheroidal, unless --basis spherical re-expands the waves at infinity.",
    .example = "-p 10 -e 0.4 --lmax 4 --nmax 10",
    .inputs = INPUTS,
    .options = PERI_SUM_OPTIONS,
    .columns = COLUMNS,
    .table = "harmonics",
    .table_columns = HARMONICS,
    .revision = 1,
    .compute = compute,
};
