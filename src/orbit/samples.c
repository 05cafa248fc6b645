#include "orbit/samples.h"

#include "core/numeric.h"

#include <math.h>

/* Carlson's integrals at one node cost about as much as this many terms of a dot product. */
static const double TERMS_PER_CARLSON_NODE = 3000;

/* Rates of change with chi. */
enum {
    RATE_T,
    RATE_PHI,
    RATE_TAU,
    RATE_COUNT
};

/* sin(chi_k / 2) for k = 0..intervals; read backwards, these are the cosines. */
static arb_ptr half_sines(slong intervals, slong prec)
{
    arb_ptr sines = _arb_vec_init(intervals + 1);
    fmpq_t angle;
    fmpq_init(angle);
    for (slong k = 0; 2 * k <= intervals; k++) {
        fmpq_set_si(angle, k, 2 * intervals);
        arb_sin_cos_pi_fmpq(sines + k, sines + intervals - k, angle, prec);
    }
    fmpq_clear(angle);
    return sines;
}

static void rates_from_factors(arb_ptr rates, const peri_orbit_shape *shape, const arb_t w,
                               const arb_t x, const arb_t S2)
{
    const slong prec = shape->prec;
    arb_div(rates + RATE_PHI, shape->p, S2, prec);
    arb_sqrt(rates + RATE_PHI, rates + RATE_PHI, prec);
    arb_div(rates + RATE_TAU, shape->p, w, prec);
    arb_sqr(rates + RATE_TAU, rates + RATE_TAU, prec);
    arb_mul(rates + RATE_TAU, rates + RATE_TAU, rates + RATE_PHI, prec);
    arb_div(rates + RATE_TAU, rates + RATE_TAU, shape->L, prec);
    arb_mul(rates + RATE_T, shape->E, shape->p, prec);
    arb_mul(rates + RATE_T, rates + RATE_T, rates + RATE_TAU, prec);
    arb_div(rates + RATE_T, rates + RATE_T, x, prec);
}

static void rates_at(arb_ptr rates, const peri_orbit_shape *shape, const arb_t half_sin,
                     const arb_t half_cos)
{
    arb_ptr factors = _arb_vec_init(3);
    peri_linear_at(factors, &shape->w, half_sin, half_cos, shape->prec);
    peri_linear_at(factors + 1, &shape->x, half_sin, half_cos, shape->prec);
    peri_linear_at(factors + 2, &shape->S2, half_sin, half_cos, shape->prec);
    rates_from_factors(rates, shape, factors, factors + 1, factors + 2);
    _arb_vec_clear(factors, 3);
}

void peri_orbit_radial_motion(arb_t r, arb_t ur, const peri_orbit_shape *shape,
                              const arb_t half_sin, const arb_t half_cos)
{
    const slong prec = shape->prec;
    if (arb_is_zero(shape->e)) {
        arb_set(r, shape->p);
        arb_zero(ur);
        return;
    }
    peri_linear_at(r, &shape->w, half_sin, half_cos, prec);
    arb_div(r, shape->p, r, prec);
    peri_linear_at(ur, &shape->S2, half_sin, half_cos, prec);
    arb_mul(ur, ur, shape->k, prec);
    arb_div(ur, ur, shape->p, prec);
    arb_sqrt(ur, ur, prec);
    arb_mul(ur, ur, shape->e, prec);
    arb_mul(ur, ur, half_sin, prec);
    arb_mul(ur, ur, half_cos, prec);
    arb_mul_2exp_si(ur, ur, 1);
}

/* The rates are analytic in a strip of chi in which |e cos chi| <= e + reach, for any reach below
 * both 1 - e and (p - 6 - 2e)/2. There each is at most the rate F formed from the least |w|, |x|
 * and |S^2|, so its Fourier coefficients are below F q^j, where (q + 1/q)/2 = 1 + reach/e, and its
 * interpolant of degree M errs by at most 4 F q^(M+1) / (1 - q). Sets errors to pi times that for
 * M = 0, which bounds the error of an integral. */
static void bound_interpolation(arb_ptr errors, arb_t q, const peri_orbit_shape *shape)
{
    const slong prec = shape->prec;
    arb_t reach, w, x, S2;
    arb_init(reach);
    arb_init(w);
    arb_init(x);
    arb_init(S2);
    arb_mul_2exp_si(reach, shape->S2.peri, -1);
    arb_min(reach, reach, shape->w.apo, prec);
    arb_mul_ui(reach, reach, 15, prec);
    arb_mul_2exp_si(reach, reach, -4);
    arb_sub(w, shape->w.apo, reach, prec);
    arb_set(x, shape->x.peri);
    arb_submul_ui(x, reach, 2, prec);
    arb_set(S2, shape->S2.peri);
    arb_submul_ui(S2, reach, 2, prec);
    rates_from_factors(errors, shape, w, x, S2);

    arb_mul_2exp_si(q, shape->e, 1);
    arb_add(q, q, reach, prec);
    arb_mul(q, q, reach, prec);
    arb_sqrt(q, q, prec);
    arb_add(q, q, reach, prec);
    arb_div(w, shape->e, q, prec); /* q / (1 - q) */
    arb_add(q, q, shape->e, prec);
    arb_div(q, shape->e, q, prec);
    arb_mul_ui(w, w, 13, prec); /* 13 > 4 pi */
    _arb_vec_scalar_mul(errors, errors, RATE_COUNT, w, prec);
    arb_clear(reach);
    arb_clear(w);
    arb_clear(x);
    arb_clear(S2);
}

/* The degree that brings errors down to the geodesic's precision; infinite if none will do. */
static double fourier_degree(arb_srcptr errors, const arb_t q, const peri_geodesic *geodesic)
{
    if (geodesic->circular)
        return 1;
    const double excess = fmax(peri_arb_log2(errors + RATE_T) - peri_arb_log2(geodesic->T_r),
                               peri_arb_log2(errors + RATE_PHI) - peri_arb_log2(geodesic->Phi));
    const double gain = -peri_arb_log2(q);
    return gain > 0 ? fmax(ceil((excess + (double)geodesic->prec + 8) / gain), 1) : INFINITY;
}

/* cos(pi i / intervals), or the sine, for i = 0..2 intervals - 1. */
static arb_ptr circle_table(arb_srcptr sines, slong intervals, bool sine, slong prec)
{
    arb_ptr table = _arb_vec_init(2 * intervals);
    for (slong i = 0; i < intervals; i++) {
        arb_mul(table + i, sines + i, sines + (sine ? intervals - i : i), prec);
        arb_mul_si(table + i, table + i, sine ? 2 : -2, prec);
        arb_add_ui(table + i, table + i, !sine, prec);
        arb_neg(table + intervals + i, table + i);
    }
    return table;
}

/* Sets sums[clock][row] to the sum over j of terms[clock][j] table[j row], for t and phi. The
 * table repeats after period >= rows entries. */
static void transform(arb_ptr const *sums, slong rows, arb_ptr const *terms, slong length,
                      arb_srcptr table, slong period, slong prec, peri_watch *watch)
{
    arb_ptr borrowed = flint_malloc((size_t)length * sizeof(arb_struct));
    for (slong row = 0; row < rows && peri_watch_tick(watch, 0); row++) {
        for (slong j = 0, angle = 0; j < length; j++) {
            borrowed[j] = table[angle];
            angle += angle + row < period ? row : row - period;
        }
        for (int clock = RATE_T; clock <= RATE_PHI; clock++)
            arb_dot(sums[clock] + row, NULL, 0, terms[clock], 1, borrowed, 1, length, prec);
    }
    flint_free(borrowed);
}

/* The integrals of the interpolants of dt/dchi and dphi/dchi, as c_0 chi + sum c_j sin(j chi). */
static void integrate_interpolants(arb_ptr const *series, slong degree,
                                   const peri_orbit_shape *shape, peri_watch *watch)
{
    const slong prec = shape->prec;
    arb_ptr sines = half_sines(degree, prec);
    arb_ptr cosines = circle_table(sines, degree, false, prec);
    arb_ptr rates = _arb_vec_init(RATE_COUNT);
    arb_ptr values[] = {_arb_vec_init(degree + 1), _arb_vec_init(degree + 1)};
    for (slong k = 0; k <= degree; k++) {
        rates_at(rates, shape, sines + k, sines + degree - k);
        for (int clock = RATE_T; clock <= RATE_PHI; clock++)
            arb_mul_2exp_si(values[clock] + k, rates + clock, k % degree != 0);
    }
    transform(series, degree + 1, values, degree + 1, cosines, 2 * degree, prec, watch);
    for (int clock = RATE_T; clock <= RATE_PHI; clock++) {
        for (slong j = 0; j <= degree; j++)
            arb_div_si(series[clock] + j, series[clock] + j,
                       degree * FLINT_MAX(j, 1) * (j % degree ? 1 : 2), prec);
        _arb_vec_clear(values[clock], degree + 1);
    }
    _arb_vec_clear(sines, degree + 1);
    _arb_vec_clear(cosines, 2 * degree);
    _arb_vec_clear(rates, RATE_COUNT);
}

static void clocks_by_fourier(peri_orbit_samples *samples, const peri_orbit_shape *shape,
                              arb_srcptr sines, slong degree, arb_srcptr errors, peri_watch *watch)
{
    const slong prec = shape->prec, intervals = samples->intervals;
    arb_ptr clocks[] = {samples->t, samples->phi};
    arb_ptr series[] = {_arb_vec_init(degree + 1), _arb_vec_init(degree + 1)};
    arb_ptr table = circle_table(sines, intervals, true, prec);
    arb_t step;
    arb_init(step);
    integrate_interpolants(series, degree, shape, watch);
    transform(clocks, intervals + 1, series, degree + 1, table, 2 * intervals, prec, watch);
    for (int clock = RATE_T; clock <= RATE_PHI; clock++) {
        arb_const_pi(step, prec);
        arb_mul(step, step, series[clock], prec);
        arb_div_si(step, step, intervals, prec);
        for (slong k = 1; k <= intervals; k++) {
            arb_addmul_si(clocks[clock] + k, step, k, prec);
            arb_add_error(clocks[clock] + k, errors + clock);
        }
        _arb_vec_clear(series[clock], degree + 1);
    }
    _arb_vec_clear(table, 2 * intervals);
    arb_clear(step);
}

static void clocks_by_carlson(peri_orbit_samples *samples, const peri_orbit_shape *shape,
                              arb_srcptr sines, peri_watch *watch)
{
    peri_orbit_integrals integrals;
    arb_t tau;
    peri_orbit_integrals_init(&integrals);
    arb_init(tau);
    for (slong k = 1; k <= samples->intervals && peri_watch_tick(watch, 0); k++) {
        peri_orbit_integrals_partial(&integrals, shape, sines + k, sines + samples->intervals - k);
        peri_orbit_elapsed(samples->t + k, tau, samples->phi + k, &integrals, shape);
    }
    peri_orbit_integrals_clear(&integrals);
    arb_clear(tau);
}

/* The Fourier series is far cheaper, except very near the separatrix or e = 1. */
static void set_clocks(peri_orbit_samples *samples, const peri_geodesic *geodesic, arb_srcptr sines,
                       peri_watch *watch)
{
    const peri_orbit_shape *shape = &geodesic->shape;
    const double nodes = (double)samples->intervals;
    arb_ptr errors = _arb_vec_init(RATE_COUNT);
    arb_t q;
    arb_init(q);
    bound_interpolation(errors, q, shape);
    const double degree = fourier_degree(errors, q, geodesic);
    if (degree * (degree + nodes) < TERMS_PER_CARLSON_NODE * nodes) {
        arb_pow_ui(q, q, (ulong)degree, shape->prec);
        _arb_vec_scalar_mul(errors, errors, RATE_COUNT, q, shape->prec);
        clocks_by_fourier(samples, shape, sines, (slong)degree, errors, watch);
    } else {
        clocks_by_carlson(samples, shape, sines, watch);
    }
    _arb_vec_clear(errors, RATE_COUNT);
    arb_clear(q);
}

static void set_weights(peri_orbit_samples *samples, const peri_geodesic *geodesic,
                        arb_srcptr sines)
{
    const slong prec = geodesic->shape.prec, intervals = samples->intervals;
    arb_ptr rates = _arb_vec_init(RATE_COUNT);
    arb_t scale;
    arb_init(scale);
    arb_one(scale);
    arb_one(rates + RATE_TAU);
    if (!geodesic->circular)
        arb_mul(scale, geodesic->Omega_r, geodesic->U_0, prec); /* 2 pi / Tau_r */
    arb_div_si(scale, scale, intervals, prec);
    for (slong k = 0; k <= intervals; k++) {
        if (!geodesic->circular)
            rates_at(rates, &geodesic->shape, sines + k, sines + intervals - k);
        arb_mul(samples->weight + k, scale, rates + RATE_TAU, prec);
        if (k % intervals == 0)
            arb_mul_2exp_si(samples->weight + k, samples->weight + k, -1);
    }
    _arb_vec_clear(rates, RATE_COUNT);
    arb_clear(scale);
}

void peri_orbit_samples_init(peri_orbit_samples *samples, const peri_geodesic *geodesic,
                             slong intervals, peri_watch *watch)
{
    const slong count = intervals + 1;
    *samples = (peri_orbit_samples){.intervals = intervals,
                                    .r = _arb_vec_init(count),
                                    .ur = _arb_vec_init(count),
                                    .t = _arb_vec_init(count),
                                    .phi = _arb_vec_init(count),
                                    .weight = _arb_vec_init(count)};
    arb_ptr sines = half_sines(intervals, geodesic->shape.prec);
    for (slong k = 0; k < count; k++)
        peri_orbit_radial_motion(samples->r + k, samples->ur + k, &geodesic->shape, sines + k,
                                 sines + intervals - k);
    set_weights(samples, geodesic, sines);
    if (geodesic->stable)
        set_clocks(samples, geodesic, sines, watch);
    _arb_vec_clear(sines, count);
}

void peri_orbit_samples_clear(peri_orbit_samples *samples)
{
    const slong count = samples->intervals + 1;
    _arb_vec_clear(samples->r, count);
    _arb_vec_clear(samples->ur, count);
    _arb_vec_clear(samples->t, count);
    _arb_vec_clear(samples->phi, count);
    _arb_vec_clear(samples->weight, count);
}
