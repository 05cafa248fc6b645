#include "sum/lorenz/spectrum.h"

#include "core/error.h"
#include "core/numeric.h"
#include "modes/lorenz/solution.h"
#include "modes/lorenz/terms/terms.h"

#include <math.h>

enum {
    LEAST_QUICK_BITS = 20,
    SPARE_BITS = 5, /* the next mode of a scan may be that much more sensitive */
    MOST_ATTEMPTS = 6
};

typedef struct {
    peri_lorenz_spectrum *spectrum;
    peri_lorenz_sampling *sampling;
    const peri_options *options;
    slong count;
    acb_ptr terms;    /* of the latest mode */
    slong quick_bits; /* a forecast for the next mode, from the latest */
} scan;

/* The bits by which the widest term exceeds the tolerance; negative if all are within it. */
static slong excess_bits(const scan *state)
{
    mag_t widest;
    mag_init(widest);
    mag_set_ui_2exp_si(widest, 1, -state->spectrum->tolerance_bits - PERI_PAIR_BITS);
    for (slong i = 0; i < state->count; i++) {
        mag_max(widest, widest, arb_radref(acb_realref(state->terms + i)));
        if (!acb_is_finite(state->terms + i))
            mag_inf(widest);
    }
    const slong excess = mag_is_inf(widest)
                             ? PERI_PAIR_BITS
                             : fmpz_get_si(MAG_EXPREF(widest)) + state->spectrum->tolerance_bits;
    mag_clear(widest);
    return excess;
}

static bool find_quickly(scan *state, slong n)
{
    if (state->options->bits || state->options->arithmetic == PERI_ARITHMETIC_ARB)
        return false;
    for (;;) {
        const slong bits = FLINT_MIN(state->quick_bits, PERI_PAIR_BITS);
        const bool solved = peri_lorenz_quick_terms(
            state->terms, state->sampling, state->spectrum->l, state->spectrum->m, n, bits);
        if (!solved && (bits == PERI_PAIR_BITS || (n == 0 && state->spectrum->m == 0)))
            return false;
        const slong excess = solved ? excess_bits(state) : LEAST_QUICK_BITS;
        state->quick_bits = FLINT_MAX(bits + excess + SPARE_BITS, LEAST_QUICK_BITS);
        if (excess <= 0 || bits == PERI_PAIR_BITS)
            return excess <= 0;
    }
}

/* A mode that still falls short keeps its wide radii, which the sum then shows. */
static peri_status find_with_proof(scan *state, slong n)
{
    peri_lorenz_spectrum *spectrum = state->spectrum;
    const peri_lorenz_request request = {state->sampling->params, spectrum->l, spectrum->m, n,
                                         NULL};
    peri_lorenz_forecast forecast = {0};
    peri_status status = peri_lorenz_forecast_of(&forecast, &request, &spectrum->error);
    slong prec = state->options->bits;
    if (prec == 0)
        prec = forecast.loss + spectrum->tolerance_bits;
    for (int attempt = 0; status == PERI_OK && attempt < MOST_ATTEMPTS; attempt++) {
        status = peri_lorenz_proven_terms(state->terms, state->sampling, spectrum->l, spectrum->m,
                                          n, prec, &spectrum->error);
        const slong excess = excess_bits(state);
        if (excess <= 0 || state->options->bits)
            break;
        prec += excess + 2 * (slong)SPARE_BITS;
    }
    return status;
}

static peri_status add_mode(scan *state, slong n)
{
    peri_lorenz_spectrum *spectrum = state->spectrum;
    if (!peri_watch_tick(state->sampling->watch, 0))
        return peri_watch_status(state->sampling->watch, &spectrum->error);
    const peri_status status = find_quickly(state, n) ? PERI_OK : find_with_proof(state, n);
    if (status != PERI_OK)
        return status;
    const slong copies = spectrum->m == 0 && n == 0 ? 1 : 2, prec = state->sampling->orbit.prec;
    for (slong i = 0; i < state->count; i++)
        arb_addmul_si(spectrum->terms + i, acb_realref(state->terms + i), copies, prec);
    spectrum->lines =
        flint_realloc(spectrum->lines, (size_t)(spectrum->modes + 1) * sizeof *spectrum->lines);
    peri_lorenz_line *line = &spectrum->lines[spectrum->modes++];
    line->n = n;
    arb_init(&line->H);
    arb_mul_si(&line->H, acb_realref(state->terms), copies, prec);
    return PERI_OK;
}

/* Adds the size of the latest mode to remainder, and tells whether it is within the tolerance, or
 * lost in its own radius. */
static bool is_negligible(mag_t remainder, const scan *state)
{
    const slong bits =
        peri_ration(state->options->starvation, "spectrum", state->spectrum->tolerance_bits);
    bool negligible = true;
    mag_t size, largest;
    mag_init(size);
    mag_init(largest);
    for (slong i = 0; i < state->count; i++) {
        acb_get_mag_lower(size, state->terms + i);
        negligible = negligible && mag_cmp_2exp_si(size, -bits) <= 0;
        acb_get_mag(size, state->terms + i);
        mag_max(largest, largest, size);
    }
    mag_add(remainder, remainder, largest);
    mag_clear(size);
    mag_clear(largest);
    return negligible;
}

/* There omega = m dphi/dt, which is extreme at the turning points. */
slong peri_lorenz_resonant_range(const peri_geodesic *orbit, slong m, int direction)
{
    const double r = peri_arb_double(direction > 0 ? orbit->r_min : orbit->r_max);
    const double rate = peri_geodesic_angular_velocity(orbit, r);
    return (slong)((double)m * fabs(rate - peri_arb_double(orbit->Omega_phi)) /
                   peri_arb_double(orbit->Omega_r));
}

/* Spectra have zeros and several humps, so only a run of small modes past the resonant range ends
 * one. The run is longer than the modes take to fall by half, so it outweighs what follows. */
static peri_status add_wing(scan *state, int direction)
{
    const peri_geodesic *orbit = &state->sampling->orbit;
    const double e = peri_arb_double(orbit->shape.e);
    const double slowness = peri_arb_double(orbit->Omega_phi) / peri_arb_double(orbit->Omega_r);
    const slong run = 3 + (slong)(e * slowness / pow(1 - e, 1.5));
    const slong range = peri_lorenz_resonant_range(orbit, state->spectrum->m, direction);
    peri_status status = PERI_OK;
    mag_ptr remainder = state->spectrum->beyond[direction > 0];
    for (slong k = 1, small = 0; status == PERI_OK && (small < run || k <= range); k++) {
        status = add_mode(state, direction * k);
        state->spectrum->ends[direction > 0] = direction * k;
        small = is_negligible(remainder, state) ? small + 1 : 0;
        if (small == 0)
            mag_zero(remainder);
    }
    mag_mul_2exp_si(remainder, remainder, 1); /* the partners */
    for (slong i = 0; i < state->count; i++)
        arb_add_error_mag(state->spectrum->terms + i, remainder);
    return status;
}

static peri_status add_modes(scan *state)
{
    const peri_lorenz_spectrum *spectrum = state->spectrum;
    /* Below l = 2, only static modes have an average. */
    const bool static_only = spectrum->l < 2 && !state->sampling->grid;
    if (static_only && spectrum->m != 0)
        return PERI_OK;
    peri_status status = add_mode(state, 0);
    if (static_only || state->sampling->orbit.circular)
        return status;
    const slong central_bits = state->quick_bits;
    if (status == PERI_OK)
        status = add_wing(state, 1);
    state->quick_bits = central_bits;
    if (status == PERI_OK && spectrum->m != 0)
        status = add_wing(state, -1);
    return status;
}

static scan start_scan(peri_lorenz_spectrum *spectrum, peri_lorenz_sampling *sampling,
                       const peri_options *options)
{
    const slong count = peri_lorenz_term_count(sampling->points);
    const slong usual_loss = 16 - (slong)log2(peri_arb_double(sampling->orbit.r_min));
    scan state = {.spectrum = spectrum,
                  .sampling = sampling,
                  .options = options,
                  .count = count,
                  .terms = _acb_vec_init(count),
                  .quick_bits = FLINT_MAX(spectrum->tolerance_bits + usual_loss, LEAST_QUICK_BITS)};
    spectrum->terms = _arb_vec_init(count);
    mag_init(spectrum->beyond[0]);
    mag_init(spectrum->beyond[1]);
    return state;
}

void peri_lorenz_spectrum_sum(peri_lorenz_spectrum *spectrum, peri_lorenz_sampling *sampling,
                              const peri_options *options)
{
    scan state = start_scan(spectrum, sampling, options);
    spectrum->status = add_modes(&state);
    peri_watch_tick(sampling->watch, spectrum->work);
    _acb_vec_clear(state.terms, state.count);
}

void peri_lorenz_spectrum_try_mode(const peri_lorenz_spectrum *spectrum, slong n,
                                   peri_lorenz_sampling *sampling, const peri_options *options)
{
    peri_lorenz_spectrum trial = *spectrum;
    scan state = start_scan(&trial, sampling, options);
    add_mode(&state, n);
    _acb_vec_clear(state.terms, state.count);
    peri_lorenz_spectrum_clear(&trial, sampling->points);
}

void peri_lorenz_spectrum_clear(peri_lorenz_spectrum *spectrum, slong points)
{
    if (spectrum->terms) {
        _arb_vec_clear(spectrum->terms, peri_lorenz_term_count(points));
        mag_clear(spectrum->beyond[0]);
        mag_clear(spectrum->beyond[1]);
    }
    for (slong i = 0; i < spectrum->modes; i++)
        arb_clear(&spectrum->lines[i].H);
    flint_free(spectrum->lines);
    *spectrum = (peri_lorenz_spectrum){0};
}
