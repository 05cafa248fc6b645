/* Total fluxes, and the drift of the orbit that they cause. Their terms fall geometrically in l, so
 * l is extended until the rest is small. Tolerances come from guessed sizes, and the sum starts
 * again if a total turns out smaller than that. */
#include "sum/flux.h"

#include "core/decimal.h"
#include "core/numeric.h"
#include "core/result.h"
#include "orbit/domain.h"
#include "orbit/kerr/domain.h"
#include "sum/limits.h"
#include "sum/margins.h"
#include "sum/mode_sum.h"

enum {
    MAX_ROUNDS = 12,
    MAX_RESTARTS = 3,
    LEAST_LMAX = 4,
    RESOLVED_BITS = 5,
    LEAST_LOG10_E = -250, /* of the orbit that is summed, whose sizes are planned in doubles */
    BOTH = PERI_BOUNDARIES
};
/* Shares of the error: of all modes together, and of the l left out. */
static const double MODE_SHARE = 0.5, TAIL_SHARE = 0.5;
/* The drift is one number for both boundaries. Since the modes use little of their share, it can
 * give infinity more than the whole. */
static const double DRIFT_SHARES[PERI_BOUNDARIES] = {[PERI_HORIZON] = 0.25, [PERI_INFINITY] = 2};
/* A stand-in for a tiny eccentricity errs by this many bits less than the tolerance. */
static const double STAND_IN_BITS = 20;

typedef struct {
    const char *key;
    peri_rate rate;
    int boundary; /* or BOTH */
} output;

static const output OUTPUTS[] = {{"Edot_inf", PERI_RATE_E, PERI_INFINITY},
                                 {"Edot_hor", PERI_RATE_E, PERI_HORIZON},
                                 {"Ldot_inf", PERI_RATE_L, PERI_INFINITY},
                                 {"Ldot_hor", PERI_RATE_L, PERI_HORIZON},
                                 {"Qdot_inf", PERI_RATE_Q, PERI_INFINITY},
                                 {"Qdot_hor", PERI_RATE_Q, PERI_HORIZON},
                                 {"pdot", PERI_RATE_P, BOTH},
                                 {"edot", PERI_RATE_ECCENTRICITY, BOTH},
                                 {"xdot", PERI_RATE_X, BOTH}};
enum {
    OUTPUT_COUNT = sizeof OUTPUTS / sizeof *OUTPUTS
};

typedef struct {
    const peri_orbit_params *asked;
    peri_orbit_params orbit; /* the same, or with a stand-in for its e */
    const peri_options *options;
    peri_sum_plan plan;
    peri_flux_guess guess;
    double log2_sizes[OUTPUT_COUNT];
    double log2_tolerance; /* relative */
    slong prec;
    int ranges; /* of l, summed so far */
    peri_totals totals;
} flux_sum;

/* By symmetry, circles stay circles, and a plane stays if it is the equator or there is no spin. */
static bool vanishes(const flux_sum *s, const output *out)
{
    const bool has_spin = !fmpq_is_zero(s->orbit.a), is_equatorial = fmpq_is_pm1(s->orbit.x);
    return out->rate == PERI_RATE_ECCENTRICITY ? fmpq_is_zero(s->orbit.e)
           : out->rate == PERI_RATE_Q          ? is_equatorial
           : out->rate == PERI_RATE_X
               ? is_equatorial || !has_spin
               : out->rate == PERI_RATE_L && !has_spin && fmpq_is_zero(s->orbit.x);
}

static bool is_summed(const flux_sum *s, const output *out)
{
    return (int)out->rate < s->plan.rates && !vanishes(s, out);
}

static bool covers(const output *out, int boundary)
{
    return out->boundary == BOTH || out->boundary == boundary;
}

static void set_tolerances(slong *log2_tolerances, const flux_sum *s, double log2_share)
{
    for (int i = 0; i < OUTPUT_COUNT; i++) {
        const output *out = &OUTPUTS[i];
        for (int boundary = 0; boundary < PERI_BOUNDARIES; boundary++) {
            if (!is_summed(s, out) || !covers(out, boundary))
                continue;
            const double log2_own = out->boundary == BOTH ? log2(DRIFT_SHARES[boundary]) : 0;
            log2_tolerances[peri_flux_total(out->rate, boundary)] =
                (slong)floor(s->log2_sizes[i] + s->log2_tolerance + log2_share + log2_own);
        }
    }
}

static peri_status extend(flux_sum *s, slong lmax, peri_error *error)
{
    peri_sum_plan *plan = &s->plan;
    plan->lmin = plan->lmax + 1;
    plan->lmax = lmax;
    plan->log2_tolerances = flint_calloc((size_t)lmax + 1, sizeof *plan->log2_tolerances);
    /* The first range of l takes half of the modes' share, and each later one half of the rest. */
    const double log2_share = log2(MODE_SHARE / (double)(lmax - plan->lmin + 1)) - ++s->ranges;
    for (slong l = plan->lmin; l <= lmax; l++)
        set_tolerances(plan->log2_tolerances[l], s, log2_share);
    const peri_status status = peri_mode_sum(&s->totals, plan, s->options, error);
    flint_free(plan->log2_tolerances);
    return status;
}

static void term_of_l(arb_t term, const flux_sum *s, const output *out, slong l)
{
    arb_zero(term);
    for (int boundary = 0; boundary < PERI_BOUNDARIES; boundary++)
        if (covers(out, boundary))
            arb_add(term, term, peri_total(&s->totals, l, peri_flux_total(out->rate, boundary)),
                    s->prec);
}

/* The last ratio of two terms of Edot that stand out of their errors, or the guess if that is
 * larger.  */
static double ratio_of_terms(const flux_sum *s, int boundary)
{
    const int total = peri_flux_total(PERI_RATE_E, boundary);
    for (slong l = s->plan.lmax; l > 2; l--) {
        arb_srcptr term = peri_total(&s->totals, l, total);
        arb_srcptr before = peri_total(&s->totals, l - 1, total);
        if (arb_rel_accuracy_bits(term) >= RESOLVED_BITS &&
            arb_rel_accuracy_bits(before) >= RESOLVED_BITS)
            return peri_max(s->guess.ratio, exp2(peri_arb_log2(term) - peri_arb_log2(before)));
    }
    return s->guess.ratio;
}

static double log2_upper_bound(const arb_t x)
{
    mag_t size;
    mag_init(size);
    arb_get_mag(size, x);
    const double log2_size = peri_mag_log2(size);
    mag_clear(size);
    return log2_size;
}

/* The modes add this much to edot for each unit of pdot, even where their sum vanishes. */
static double log2_edot_per_pdot(const flux_sum *s)
{
    return log2(fmpq_get_d(s->orbit.e) / s->guess.eccentricity_scale / fmpq_get_d(s->orbit.p));
}

static double log2_guessed_size(const flux_sum *s, const output *out)
{
    const int boundary = out->boundary == BOTH ? PERI_INFINITY : out->boundary;
    return s->guess.log2_sizes[peri_flux_total(out->rate, boundary)];
}

/* The sum of the terms beyond the last, t[L]. They are taken to be ratio^l times a linear function
 * of l, which may pass through zero:
 *
 *     (|t[L]| + |t[L] - ratio t[L - 1]| / (1 - ratio)) ratio / (1 - ratio). */
static double log2_rest(const flux_sum *s, const output *out, double ratio)
{
    if (!(ratio < 1))
        return INFINITY;
    arb_t last, before, factor;
    arb_init(last);
    arb_init(before);
    arb_init(factor);
    term_of_l(last, s, out, s->plan.lmax);
    term_of_l(before, s, out, s->plan.lmax - 1);
    double log2_last = log2_upper_bound(last);
    arb_set_d(factor, ratio);
    arb_submul(last, before, factor, s->prec);
    log2_last = peri_log2_sum(log2_last, peri_arb_log2(last) - log2(1 - ratio));
    /* One term shows no slope. */
    if (s->plan.lmax == 2 && out->rate == PERI_RATE_ECCENTRICITY) {
        term_of_l(last, s, &(output){NULL, PERI_RATE_P, BOTH}, 2);
        log2_last = peri_max(log2_last, log2_upper_bound(last) + log2_edot_per_pdot(s));
    }
    /* With spin, the one term of any rate may be near a zero that the later ones do not share. */
    if (s->plan.lmax == 2 && !fmpq_is_zero(s->orbit.a))
        log2_last = peri_max(log2_last, log2_guessed_size(s, out));
    arb_clear(last);
    arb_clear(before);
    arb_clear(factor);
    return log2_last + log2(PERI_FLUX_TAIL_SAFETY * ratio / (1 - ratio));
}

static void add_log2_error(arb_t x, double log2_error)
{
    mag_t error;
    mag_init(error);
    peri_mag_set_log2(error, log2_error);
    arb_add_error_mag(x, error);
    mag_clear(error);
}

/* What would give an output its digits. */
typedef struct {
    double more_l;
    double log2_size; /* to sum again with, or INFINITY */
} remedy;

static remedy sum_over_l(arb_t sum, const flux_sum *s, const output *out)
{
    const double ratio = ratio_of_terms(s, out->boundary == BOTH ? PERI_INFINITY : out->boundary);
    arb_t term;
    arb_init(term);
    arb_zero(sum);
    for (slong l = 2; l <= s->plan.lmax; l++) {
        term_of_l(term, s, out, l);
        arb_add(sum, sum, term, s->prec);
    }
    arb_clear(term);

    const double log2_noise = peri_mag_log2(arb_radref(sum)), log2_tail = log2_rest(s, out, ratio);
    const double log2_size =
        arb_contains_zero(sum) ? log2_noise + s->log2_tolerance : peri_arb_log2(sum);
    const double log2_allowed = log2_size + s->log2_tolerance;
    add_log2_error(sum, log2_tail);
    if (peri_arb_has_digits(sum, s->options->digits))
        return (remedy){0, INFINITY};
    const double excess = log2_tail - log2_allowed - log2(TAIL_SHARE);
    return (remedy){.more_l = ratio < 1 ? ceil(excess / -log2(ratio)) : (double)s->plan.lmax,
                    .log2_size =
                        log2_noise > log2_allowed + log2(MODE_SHARE) ? log2_size - 1 : INFINITY};
}

/* Below some eccentricity the fluxes no longer depend on it, and edot is proportional to it. A
 * smaller one would only cost bits. */
static void choose_stand_in(flux_sum *s)
{
    const slong bits =
        peri_ration(s->options->starvation, "stand-in",
                    (slong)(STAND_IN_BITS + PERI_STAND_IN_MARGIN_BITS - s->log2_tolerance));
    const double log2_e = log2(s->guess.eccentricity_scale) - (double)bits / 2;
    if (!isfinite(log2_e) || fmpq_is_zero(s->asked->e))
        return;
    fmpq_one(s->orbit.e);
    fmpq_div_2exp(s->orbit.e, s->orbit.e, (ulong)ceil(-log2_e));
    if (fmpq_cmp(s->orbit.e, s->asked->e) < 0)
        fmpq_set(s->orbit.e, s->asked->e);
}

static void undo_stand_in(arb_t value, const flux_sum *s, const output *out, double log2_pdot)
{
    const double log2_small = log2(fmpq_get_d(s->orbit.e) / s->guess.eccentricity_scale);
    double log2_size = peri_arb_log2(value);
    if (out->rate == PERI_RATE_ECCENTRICITY)
        log2_size = peri_max(log2_size, log2_pdot + log2_edot_per_pdot(s));
    add_log2_error(value, log2_size + 2 * log2_small + PERI_STAND_IN_MARGIN_BITS);
    if (out->rate != PERI_RATE_ECCENTRICITY)
        return;
    arb_mul_fmpz(value, value, fmpq_numref(s->asked->e), s->prec);
    arb_mul_fmpz(value, value, fmpq_denref(s->orbit.e), s->prec);
    arb_div_fmpz(value, value, fmpq_denref(s->asked->e), s->prec);
}

static void set_result(peri_result *result, remedy *remedies, const flux_sum *s)
{
    double log2_pdot = -INFINITY;
    arb_t sum;
    arb_init(sum);
    peri_result_empty(result);
    peri_result_add_any_orbit(result, s->asked);
    for (const output *out = OUTPUTS; out < OUTPUTS + OUTPUT_COUNT; out++) {
        remedies[out - OUTPUTS] = (remedy){0, INFINITY};
        arb_zero(sum);
        if (is_summed(s, out)) {
            remedies[out - OUTPUTS] = sum_over_l(sum, s, out);
            log2_pdot = out->rate == PERI_RATE_P ? peri_arb_log2(sum) : log2_pdot;
            if (!fmpq_equal(s->orbit.e, s->asked->e))
                undo_stand_in(sum, s, out, log2_pdot);
            peri_result_add_real(result, out->key, sum, PERI_BOUND_ESTIMATED);
        } else if (vanishes(s, out) &&
                   (out->rate < PERI_RATE_Q || peri_orbit_needs_kerr(s->asked))) {
            peri_result_add_real(result, out->key, sum, PERI_BOUND_PROVEN);
        }
    }
    peri_result_add_resonance_note(result, s->asked);
    if (s->guess.is_marginal)
        peri_result_add_note(result,
                             "pdot is infinite on a marginally stable orbit, and is left out");
    peri_result_add_integer(result, "l_max", s->plan.lmax);
    peri_result_add_integer(result, "modes", s->totals.modes);
    arb_clear(sum);
}

static void start_sum(flux_sum *s)
{
    peri_totals_clear(&s->totals);
    peri_totals_init(&s->totals, 1);
    s->plan.lmax = 1;
    s->ranges = 0;
}

/* Lowers the sizes that were guessed too high, and returns whether there were any. */
static bool lower_sizes(flux_sum *s, const remedy *remedies)
{
    double most = 0;
    for (int i = 0; i < OUTPUT_COUNT; i++) {
        if (isinf(remedies[i].log2_size))
            continue;
        const double fall = peri_max(s->log2_sizes[i] - remedies[i].log2_size, 2);
        s->log2_sizes[i] -= fall;
        most = peri_max(most, fall);
    }
    s->plan.digits += ceil(most / PERI_BITS_PER_DIGIT);
    s->prec += (slong)most;
    return most > 0;
}

static peri_status sum_until_accurate(peri_result *result, flux_sum *s, slong lmax,
                                      peri_error *error)
{
    peri_status status = PERI_OK;
    int restarts = 0;
    start_sum(s);
    for (int round = 0; round < MAX_ROUNDS && lmax > s->plan.lmax; round++) {
        remedy remedies[OUTPUT_COUNT];
        status = extend(s, lmax, error);
        if (status != PERI_OK) {
            peri_result_empty(result);
            return status;
        }
        set_result(result, remedies, s);
        status = peri_result_check_digits(result, s->options->digits, error);
        double more_l = 0;
        for (int i = 0; i < OUTPUT_COUNT; i++)
            more_l = peri_max(more_l, remedies[i].more_l);
        if (status == PERI_OK || s->options->bits || (s->options->lmax && more_l > 0))
            break;
        lmax = (slong)peri_min((double)lmax + more_l, PERI_SUM_MAX_L);
        if (restarts < MAX_RESTARTS && lower_sizes(s, remedies)) {
            restarts++;
            start_sum(s);
        }
    }
    return status;
}

static void guess(flux_sum *s)
{
    s->plan.solver->guess_flux(&s->guess, s->asked);
    choose_stand_in(s);
    if (!fmpq_equal(s->orbit.e, s->asked->e))
        s->plan.solver->guess_flux(&s->guess, &s->orbit);
    s->plan.rates = peri_plan_is_inclined(&s->plan) ? PERI_MAX_RATES
                    : s->guess.is_marginal          ? PERI_RATE_P
                                                    : PERI_RATE_Q;
    for (int i = 0; i < OUTPUT_COUNT; i++)
        s->log2_sizes[i] = log2_guessed_size(s, &OUTPUTS[i]);
}

/* An eccentric orbit spends only part of its time at periastron. */
static double forecast_lmax(const flux_sum *s)
{
    const double log2_fall =
        s->log2_tolerance - 2 + 6 * fmpq_get_d(s->orbit.e) - s->guess.extra_bits;
    return peri_max(ceil(1 + log2_fall / log2(s->guess.ratio)), LEAST_LMAX);
}

peri_status peri_sum_flux(peri_result *result, const peri_orbit_params *orbit,
                          const peri_options *options, peri_error *error)
{
    peri_status status = peri_check_sum(orbit, options, error);
    if (status != PERI_OK)
        return status;
    const double digits = (double)options->digits;
    flux_sum s = {.asked = orbit,
                  .options = options,
                  .log2_tolerance = log2(PERI_DIGIT_TOLERANCE) - digits * PERI_BITS_PER_DIGIT,
                  .prec = peri_digits_to_bits(options->digits) + 2L * FLINT_BITS};
    s.plan = (peri_sum_plan){.kind = PERI_SUM_FLUX,
                             .solver = peri_solver_for(orbit),
                             .orbit = &s.orbit,
                             .digits = digits};
    peri_orbit_params_init(&s.orbit);
    peri_orbit_params_set(&s.orbit, orbit);
    guess(&s);
    const double lmax = options->lmax ? (double)options->lmax : forecast_lmax(&s);
    status = peri_check_sum_lmax(lmax, options, error);
    if (status == PERI_OK && !fmpq_is_zero(s.orbit.e) &&
        peri_compare_with_power_of_ten(s.orbit.e, LEAST_LOG10_E) < 0)
        status =
            peri_fail(error, PERI_ERR_LIMIT, "with 0 < e < 1e%d, a flux cannot have %ld digits",
                      LEAST_LOG10_E, (long)options->digits);
    if (status == PERI_OK)
        status = sum_until_accurate(result, &s, (slong)lmax, error);
    peri_totals_clear(&s.totals);
    peri_orbit_params_clear(&s.orbit);
    return status;
}
