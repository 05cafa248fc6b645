#include "modes/teukolsky_fast/starts.h"

/* The constants of both series. */
enum {
    VALUE_SCALE, /* y = VALUE_SCALE sum(T_k) */
    SLOPE_BY_VALUE,
    SLOPE_BY_INDEX, /* dy/dr = SLOPE_BY_VALUE y + SLOPE_BY_INDEX sum(k T_k) */
    OWN
};

enum {
    U = OWN,
    KAPPA,
    KAPPA_SQUARED,
    INNER_KAPPA,
    LINEAR,
    CONSTANT
};

/*
 * In is Jaffe's series: y exp(2 i Psi)/Delta^2 = (1 - u)^5 sum(T_k), with u = s/(s + d) and T_0
 * = 1. With kappa = 2 K_plus/d and j = k - 1,
 *
 *     k (k + 2 - i kappa) T_k = u (lambda + 2 j^2 + 10 j + 11 - i (j linear + constant)) T_(k-1)
 *                               - u^2 (k + 3)(k + 1 - i (kappa - 4 omega)) T_(k-2)
 *     linear = 2 kappa - 4 omega - 2 omega d        constant = 5 kappa - 10 omega r_plus
 */
static void set_horizon_row(const peri_series_row *row, peri_wave_series *series, slong k)
{
    peri_arith *ar = series->ar;
    const slong j = k - 1;
    const peri_lanes *u = peri_series_constant(series, U);
    const peri_lanes *norm = NEW(SCALED(k * (k + 2) * (k + 2), ar->one),
                                 SCALED(k, peri_series_constant(series, KAPPA_SQUARED)));
    const peri_lanes *ratio = NEW(TIMES(u, peri_lanes_new_inverse(ar, norm)));
    PERI_SUM(ar, row->by_lambda.re, SCALED(k + 2, ratio));
    PERI_SUM(ar, row->by_lambda.im, TIMES(peri_series_constant(series, KAPPA), ratio));
    const peri_complex first = {NEW(SCALED(2 * j * j + 10 * j + 11, ar->one)),
                                NEW(SCALED(-j, peri_series_constant(series, LINEAR)),
                                    MINUS(peri_series_constant(series, CONSTANT)))};
    const peri_complex second = {NEW(SCALED(-(k + 3) * (k + 1), u)),
                                 NEW(SCALED(k + 3, peri_series_constant(series, INNER_KAPPA)))};
    C_SUM(row->factors[0], C_TIMES(row->by_lambda, first));
    C_SUM(row->factors[1], C_TIMES(row->by_lambda, second));
}

static void prepare_horizon(const peri_wave_series *series, const peri_wave *wave,
                            const peri_lanes *s)
{
    peri_arith *ar = series->ar;
    const peri_lanes *d = peri_wave_number(wave, PERI_KERR_D), *omega = wave->omega;
    const peri_lanes *inverse = peri_lanes_new_inverse(ar, NEW(PLUS(s), PLUS(d)));
    const peri_lanes *rest = NEW(TIMES(d, inverse)), *rest2 = NEW(TIMES(rest, rest));
    peri_lanes *scale = peri_series_constant(series, VALUE_SCALE);
    PERI_SUM(ar, scale, TIMES(rest, NEW(TIMES(rest2, rest2))));
    PERI_SUM(ar, peri_series_constant(series, SLOPE_BY_VALUE), SCALED(-5, inverse));
    PERI_SUM(ar, peri_series_constant(series, SLOPE_BY_INDEX),
             TIMES(NEW(TIMES(scale, rest)), peri_lanes_new_inverse(ar, s)));

    peri_lanes *u = peri_series_constant(series, U), *kappa = peri_series_constant(series, KAPPA);
    PERI_SUM(ar, u, TIMES(s, inverse));
    PERI_SUM(ar, kappa, TIMES(NEW(SCALED(2, wave->K_plus)), peri_lanes_new_inverse(ar, d)));
    const peri_lanes *inner = NEW(PLUS(kappa), SCALED(-4, omega));
    PERI_SUM(ar, peri_series_constant(series, KAPPA_SQUARED), TIMES(kappa, kappa));
    PERI_SUM(ar, peri_series_constant(series, INNER_KAPPA), TIMES(u, inner));
    PERI_SUM(ar, peri_series_constant(series, LINEAR), PLUS(kappa), PLUS(inner),
             SCALED(-2, NEW(TIMES(omega, d))));
    PERI_SUM(ar, peri_series_constant(series, CONSTANT), SCALED(5, kappa),
             SCALED(-10, NEW(TIMES(omega, peri_wave_number(wave, PERI_KERR_R_PLUS)))));
}

enum {
    V = OWN,
    V_OMEGA_R,
    V_K,
    V_D
};

/*
 * Up is the asymptotic series y = s^3 sum(T_k), with T_0 = 1. With v = 1/(2 omega s) and j = 4 - k,
 *
 *     k T_k = v (omega r_plus (4 j - 6) + i (lambda - j (j - 3))) T_(k-1)
 *             + v (j + 1)(2 K_plus - i d (j - 1)) T_(k-2)/s
 */
static void set_infinity_row(const peri_series_row *row, peri_wave_series *series, slong k)
{
    peri_arith *ar = series->ar;
    const slong j = 4 - k;
    const peri_lanes *scale = peri_lanes_reciprocal(ar, k);
    PERI_SUM(ar, row->by_lambda.re, PLUS(ar->zero));
    PERI_SUM(ar, row->by_lambda.im, TIMES(peri_series_constant(series, V), scale));
    PERI_SUM(ar, row->factors[0].im, SCALED(-j * (j - 3), row->by_lambda.im));
    PERI_SUM(ar, row->factors[0].re,
             TIMES(NEW(SCALED(4 * j - 6, peri_series_constant(series, V_OMEGA_R))), scale));
    PERI_SUM(ar, row->factors[1].re,
             TIMES(NEW(SCALED(2 * (j + 1), peri_series_constant(series, V_K))), scale));
    PERI_SUM(ar, row->factors[1].im,
             TIMES(NEW(SCALED(1 - j * j, peri_series_constant(series, V_D))), scale));
}

static void prepare_infinity(const peri_wave_series *series, const peri_wave *wave,
                             const peri_lanes *s, const peri_place *place)
{
    peri_arith *ar = series->ar;
    const peri_lanes *inverse = peri_lanes_new_inverse(ar, s), *square = NEW(TIMES(s, s));
    PERI_SUM(ar, peri_series_constant(series, VALUE_SCALE), TIMES(square, s));
    PERI_SUM(ar, peri_series_constant(series, SLOPE_BY_VALUE), SCALED(3, inverse));
    PERI_SUM(ar, peri_series_constant(series, SLOPE_BY_INDEX), MINUS(square));

    double stand_ins[PERI_LANES]; /* they keep v finite in lanes that cannot use the series */
    PERI_FOR_LANES (lane)
        stand_ins[lane] = fabs(wave->rough.omega[lane]) * place->s[lane] < 1 ? 4 : 0;
    peri_lanes *v = peri_series_constant(series, V);
    PERI_SUM(ar, v, TIMES(wave->omega, s), TIMES(wave->omega, s),
             PLUS(peri_lanes_new_doubles(ar, stand_ins)));
    peri_lanes_invert(ar, v, v);
    const peri_lanes *v_over_s = NEW(TIMES(v, inverse));
    PERI_SUM(ar, peri_series_constant(series, V_OMEGA_R),
             TIMES(NEW(TIMES(v, wave->omega)), peri_wave_number(wave, PERI_KERR_R_PLUS)));
    PERI_SUM(ar, peri_series_constant(series, V_K), TIMES(v_over_s, wave->K_plus));
    PERI_SUM(ar, peri_series_constant(series, V_D),
             TIMES(v_over_s, peri_wave_number(wave, PERI_KERR_D)));
}

void peri_start_prepare(peri_wave_series *series, const peri_wave *wave, peri_boundary boundary,
                        const peri_place *place, double bits)
{
    peri_arith *ar = series->ar;
    const slong mark = ar->scratch_used;
    const peri_recurrence_form form = {.given = 1,
                                       .depth = 2,
                                       .set_row = boundary == PERI_HORIZON ? set_horizon_row
                                                                           : set_infinity_row};
    peri_wave_series_start(series, &form, 1, bits);
    const peri_lanes *s = peri_lanes_new_doubles(ar, place->s);
    if (boundary == PERI_HORIZON)
        prepare_horizon(series, wave, s);
    else
        prepare_infinity(series, wave, s, place);
    ar->scratch_used = mark;
}

/* With x = |omega| s, the terms rise to about exp(degree^2/(2 x)), and then fall by exp(-2 x). The
 * logarithm in Psi slows that. */
double peri_wave_zone(const peri_wave *wave, const peri_kerr_multipole *multipole, int lane,
                      double bits)
{
    const double folds = bits * PERI_LN2, degree = multipole->degree[lane];
    const double x = (folds + sqrt(folds * folds + 4 * degree * degree)) / 4;
    return x / fabs(wave->rough.omega[lane]) + 3 * wave->source->r_plus;
}

double peri_start_extra_bits(const peri_wave *wave, const peri_kerr_multipole *multipole,
                             peri_boundary boundary, const peri_place *place, int lane)
{
    if (boundary == PERI_HORIZON)
        return 0;
    const double x = fabs(wave->rough.omega[lane]) * place->s[lane],
                 degree = multipole->degree[lane];
    return peri_max(degree * degree / (2 * x * PERI_LN2) - 2, 0);
}

/* Where the asymptotic terms are smallest, or by when Jaffe's must have fallen. */
static slong most_terms(const peri_kerr_multipole *multipole, const peri_wave *wave,
                        peri_boundary boundary, const peri_place *place)
{
    double most = 1e7;
    PERI_FOR_LANES (lane) {
        const double s = place->s[lane], x = fabs(wave->rough.omega[lane]) * s;
        const double degree = multipole->degree[lane], bits = multipole->step_bits[lane];
        const double own = boundary == PERI_HORIZON
                               ? 20 * (1 + s / wave->source->d) * (bits + degree + x + 10)
                               : x + sqrt(x * x + degree * degree);
        most = bits > 0 ? peri_min(most, own) : most;
    }
    return (slong)most;
}

/* Lanes that are guessed come out as zero. */
static void sum_series(peri_solution *solution, double *log2_errors, peri_kerr_multipole *multipole,
                       peri_wave_series *series, slong most)
{
    peri_arith *ar = series->ar;
    double first[PERI_LANES];
    PERI_FOR_LANES (lane)
        first[lane] = multipole->step_bits[lane] > 0 ? 1 : 0;
    peri_lanes_set_doubles(ar, peri_series_term(series, 0, 0).re, first);
    PERI_SUM(ar, peri_series_term(series, 0, 0).im, PLUS(ar->zero));
    peri_wave_series_run(series, multipole->lambda, multipole->step_bits, most);

    const peri_series_sums sums = peri_wave_series_sum(series, 0, 0, 1);
    const peri_lanes *scale = peri_series_constant(series, VALUE_SCALE);
    C_SUM(solution->y, C_TIMES(REAL(scale), sums.value));
    C_SUM(solution->dy, C_TIMES(REAL(peri_series_constant(series, SLOPE_BY_VALUE)), solution->y),
          C_TIMES(REAL(peri_series_constant(series, SLOPE_BY_INDEX)), sums.slope));
    peri_lanes_log2_each(ar, log2_errors, scale);
    PERI_FOR_LANES (lane)
        log2_errors[lane] += series->log2_error[0][lane];
}

/* A guess grows towards the orbit. */
static void add_guesses(peri_solution *solution, peri_arith *ar,
                        const peri_kerr_multipole *multipole, peri_boundary boundary,
                        const peri_place *place)
{
    double values[PERI_LANES], slopes[PERI_LANES];
    PERI_FOR_LANES (lane) {
        values[lane] = multipole->step_bits[lane] > 0 ? 0 : 1;
        slopes[lane] = (boundary == PERI_HORIZON ? 1 : -1) * values[lane] *
                       multipole->degree[lane] * place->inverse_root[lane];
    }
    PERI_SUM(ar, solution->y.re, PLUS(solution->y.re), PLUS(peri_lanes_new_doubles(ar, values)));
    PERI_SUM(ar, solution->dy.re, PLUS(solution->dy.re), PLUS(peri_lanes_new_doubles(ar, slopes)));
}

void peri_start_solution(peri_kerr_multipole *multipole, peri_wave_series *series,
                         const peri_wave *wave, peri_boundary boundary, const peri_place *place)
{
    peri_arith *ar = series->ar;
    const slong mark = ar->scratch_used;
    peri_solution *solution = &multipole->solutions[boundary];
    double log2_errors[PERI_LANES] = {0};
    *solution = (peri_solution){.y = solution->y, .dy = solution->dy};
    if (peri_largest(multipole->step_bits, PERI_LANES) > 0) {
        sum_series(solution, log2_errors, multipole, series,
                   most_terms(multipole, wave, boundary, place));
    } else {
        C_SUM(solution->y, C_PLUS(REAL(ar->zero)));
        C_SUM(solution->dy, C_PLUS(REAL(ar->zero)));
    }
    add_guesses(solution, ar, multipole, boundary, place);
    peri_solution_arrive(solution, ar, multipole, place, peri_equation_of(boundary));
    PERI_FOR_LANES (lane)
        solution->log2_scale_error[lane] = solution->log2_mixing[lane] =
            multipole->step_bits[lane] > 0 ? log2_errors[lane] - solution->log2_size[lane] : 1;
    peri_solution_normalize(solution, ar, NULL);
    ar->scratch_used = mark;
}
