/* The solvers take an exact orbit, and the one with given frequencies is irrational. So they get a
 * rational neighbour, and the error of each value grows by what the step to it can change. */
#include "quantities/frequencies.h"

#include "core/decimal.h"
#include "orbit/orbit.h"

enum {
    /* Cost only: the neighbour is this much closer than the digits need. */
    SPARE_DIGITS = 12,
    /* Enters the error: no value changes more than 2^this times as fast as e and p - 6 - 2e do,
     * each relative to its size. The steepest is 1 - e^2, with 2 e^2 / (1 - e^2) < 2^13 for e <=
     * 0.9998. */
    LOG2_SENSITIVITY = 16
};

bool peri_request_has_frequencies(const peri_request *request)
{
    return peri_request_has(request, "omega_r") || peri_request_has(request, "omega_phi");
}

peri_status peri_request_require_orbit(const peri_request *request, peri_error *error)
{
    const peri_status status = peri_request_require(request, "p", error);
    return status == PERI_OK ? peri_request_require(request, "e", error) : status;
}

peri_status peri_request_invert(peri_result *orbits, const peri_request *request, slong digits,
                                peri_error *error)
{
    const fmpq *Omega_r = peri_request_number(request, "omega_r");
    const fmpq *Omega_phi = peri_request_number(request, "omega_phi");
    if (request->inputs.count > !!Omega_r + !!Omega_phi)
        return peri_fail(
            error, PERI_ERR_INPUT,
            "give either -p, -e and what goes with them, or --omega-r and --omega-phi");
    if (!Omega_r || !Omega_phi)
        return peri_fail(error, PERI_ERR_INPUT, "--omega-r and --omega-phi are needed together");
    peri_options options = request->options;
    peri_options_reset(&options, PERI_ALL_OPTIONS);
    options.digits = digits;
    return peri_invert_frequencies(orbits, Omega_r, Omega_phi, &options, error);
}

static arb_srcptr ball_of(const peri_result *result, const char *key)
{
    return acb_realref(peri_result_find(result, key)->value);
}

/* Rounds x to a rational of the given bits, and adds to step their relative distance. */
static void round_to_rational(fmpq_t rounded, mag_t step, const arb_t x, slong bits)
{
    if (arb_is_zero(x)) {
        fmpq_zero(rounded);
        return;
    }
    arb_t near;
    mag_t size;
    arb_init(near);
    mag_init(size);
    arb_set_round(near, x, bits);
    arf_get_fmpq(rounded, arb_midref(near));
    arb_get_mag_lower(size, x);
    mag_div(size, arb_radref(near), size);
    mag_add(step, step, size);
    arb_clear(near);
    mag_clear(size);
}

static void set_neighbour(peri_inputs *inputs, mag_t step, const peri_result *found,
                          const peri_options *options)
{
    const slong bits = peri_ration(options->starvation, "rational neighbour",
                                   peri_digits_to_bits(options->digits + SPARE_DIGITS));
    peri_orbit_params orbit;
    peri_orbit_params_init(&orbit);
    round_to_rational(orbit.e, step, ball_of(found, "e"), bits);
    round_to_rational(orbit.p, step, ball_of(found, "separatrix_distance"), bits);
    fmpq_add_ui(orbit.p, orbit.p, 6);
    fmpq_add(orbit.p, orbit.p, orbit.e);
    fmpq_add(orbit.p, orbit.p, orbit.e);
    peri_inputs_set_orbit(inputs, &orbit);
    peri_orbit_params_clear(&orbit);
}

/* What the geodesic found has too, such as p, e and U_0, is taken from there. */
static void add_corrected(peri_result *row, const peri_result *computed, const peri_result *found,
                          const mag_t step)
{
    mag_t shift;
    mag_init(shift);
    for (slong i = 0; i < computed->count; i++) {
        const peri_entry *proven = peri_result_find(found, computed->entries[i].key);
        peri_entry *entry = peri_result_add_copy(row, proven ? proven : &computed->entries[i]);
        if (proven || entry->kind != PERI_ENTRY_REAL)
            continue;
        acb_get_mag(shift, entry->value);
        mag_mul(shift, shift, step);
        mag_mul_2exp_si(shift, shift, LOG2_SENSITIVITY);
        arb_add_error_mag(acb_realref(entry->value), shift);
    }
    mag_clear(shift);
}

/* After a failure the row still says which orbit it was. */
static peri_status compute_row(peri_result *row, const peri_result *found,
                               const peri_request *request, peri_error *error)
{
    peri_inputs inputs = {0};
    peri_result *computed = peri_result_new();
    mag_t step;
    mag_init(step);
    set_neighbour(&inputs, step, found, &request->options);
    peri_status status =
        peri_quantity_call(computed, request->quantity, &inputs, &request->options, 0, error);
    if (peri_status_has_result(status)) {
        add_corrected(row, computed, found, step);
    } else {
        peri_result_add_copy(row, peri_result_find(found, "p"));
        peri_result_add_copy(row, peri_result_find(found, "e"));
    }
    peri_result_add_copy(row, peri_result_find(found, "separatrix_distance"));
    if (status == PERI_OK)
        status = peri_result_check_digits(row, request->options.digits, error);
    mag_clear(step);
    peri_result_free(computed);
    peri_inputs_clear(&inputs);
    return status;
}

static void add_row_copy(peri_result *target, const peri_result *row)
{
    for (slong i = 0; i < row->count; i++)
        peri_result_add_copy(target, &row->entries[i]);
}

/* The second orbit of a pair can lie past the limits where the first does not. */
static peri_status add_orbits(peri_result *result, const peri_result *orbits,
                              const peri_request *request, peri_error *error)
{
    peri_status overall = PERI_OK;
    const peri_result *found = NULL;
    for (slong i = 0;
         peri_status_has_result(overall) && (found = peri_result_row(orbits, "orbits", i)); i++) {
        peri_result *row = peri_result_new();
        peri_status status = compute_row(row, found, request, error);
        if (i == 0)
            add_row_copy(result, row);
        add_row_copy(peri_result_add_row(result, "orbits"), row);
        peri_result_free(row);
        if (i > 0 && status == PERI_ERR_LIMIT) {
            peri_error_prefix(error, "the second orbit has no %s", request->quantity->name);
            status = PERI_ERR_CHECK;
        }
        overall = status == PERI_OK ? overall : status;
    }
    return overall;
}

peri_status peri_compute_at_frequencies(peri_result *result, const peri_request *request,
                                        peri_error *error)
{
    if (request->options.details)
        return peri_fail(error, PERI_ERR_INPUT,
                         "--details needs -p and -e; `periastra orbit` finds them from the "
                         "frequencies");
    peri_result *orbits = peri_result_new();
    peri_status status =
        peri_request_invert(orbits, request, request->options.digits + SPARE_DIGITS, error);
    if (status == PERI_OK)
        status = add_orbits(result, orbits, request, error);
    for (slong i = 0; peri_result_note(orbits, i); i++)
        peri_result_add_note(result, "%s", peri_result_note(orbits, i));
    peri_result_free(orbits);
    return status;
}
