/* With p = power, b = bend and h = reach, the equation of wave.h becomes A w'' + B w' + C w = 0:
 *
 *     A = g^2 D
 *     B = g (2 (p - 1) b D + slope E) + 2 i sense (k_0 g^2 + k_1 t g + k_2 t^2)
 *     C = p (p - 1) b^2 D + slope p b E - (lambda + shift) a_2
 *         + i sense p (2 b (k_0 g + k_1 t) - 2 k_2 t - k_1)
 *
 * Here D = g^2 + a_1 t g + a_2 t^2 and E = a_1 g + 2 a_2 t, and at the centre
 *
 *     a_1 = h Delta'/Delta     a_2 = h^2/Delta
 *     k_0 = h K/Delta          k_1 = 2 omega r a_2       k_2 = omega h a_2. */
#include "modes/teukolsky_fast/chart.h"

enum {
    DEGREES = 5,
    BASIS = 3
};

/* The factor of term j = k - 1 - i is -(j (j - 1) A_(i+1) + j B_i + C_(i-1))/(k (k - 1)). The
 * series' constants hold those three for each i, and then the imaginary parts of the last two. */
enum {
    A_REAL,
    B_REAL,
    C_REAL,
    B_IMAGINARY,
    C_IMAGINARY,
    PARTS,
    BY_LAMBDA = PARTS * PERI_SERIES_DEPTH
};

/* For each i, the shares of A, B and C in that; and then 1/(k (k - 1)). */
enum {
    SHARES = 3,
    LAMBDA_SHARE = SHARES * PERI_SERIES_DEPTH
};

/* Exact, since the bend is short. */
typedef struct {
    double at[DEGREES];
} polynomial;

static polynomial times_g(polynomial f, double bend)
{
    for (int i = DEGREES - 1; i > 0; i--)
        f.at[i] -= bend * f.at[i - 1];
    return f;
}

static polynomial mix(double u, polynomial f, double v, polynomial g)
{
    for (int i = 0; i < DEGREES; i++)
        f.at[i] = u * f.at[i] + v * g.at[i];
    return f;
}

/* One part of each i becomes a coefficient, from the first on, of the sum of parts[j] basis[j]. */
static void set_polynomial(const peri_wave_series *series, int part, int first,
                           const polynomial *parts, const peri_lanes *const *basis)
{
    for (int i = FLINT_MAX(first, 0); i < first + series->form.depth; i++)
        PERI_SUM(series->ar, peri_series_constant(series, (slong)(i - first) * PARTS + part),
                 SCALED(parts[0].at[i], basis[0]), SCALED(parts[1].at[i], basis[1]),
                 SCALED(parts[2].at[i], basis[2]));
}

/* a holds 1, a_1 and a_2. */
static void set_constants(const peri_wave_series *series, const peri_chart *chart,
                          const peri_lanes *const *a, const peri_lanes *const *k)
{
    const double b = chart->bend, p = chart->equation->power, slope = chart->equation->slope;
    const double sense = chart->equation->sense;
    const polynomial none = {{0}}, D[BASIS] = {{{1, -2 * b, b * b}}, {{0, 1, -b}}, {{0, 0, 1}}};
    const polynomial E[BASIS] = {none, {{1, -b}}, {{0, 2}}};
    const polynomial turning[BASIS] = {{{2 * b, -2 * b * b}}, {{-1, 2 * b}}, {{0, -2}}};
    polynomial A[BASIS], B_real[BASIS], B_imaginary[BASIS], C_real[BASIS], C_imaginary[BASIS];
    for (int j = 0; j < BASIS; j++) {
        A[j] = times_g(times_g(D[j], b), b);
        B_real[j] = times_g(mix(2 * (p - 1) * b, D[j], slope, E[j]), b);
        B_imaginary[j] = mix(2 * sense, D[j], 0, none);
        C_real[j] = mix(p * (p - 1) * b * b, D[j], slope * p * b, E[j]);
        C_imaginary[j] = mix(sense * p, turning[j], 0, none);
    }
    C_real[2].at[0] -= chart->equation->shift;
    set_polynomial(series, A_REAL, 1, A, a);
    set_polynomial(series, B_REAL, 0, B_real, a);
    set_polynomial(series, B_IMAGINARY, 0, B_imaginary, k);
    set_polynomial(series, C_REAL, -1, C_real, a);
    set_polynomial(series, C_IMAGINARY, -1, C_imaginary, k);
    PERI_SUM(series->ar, peri_series_constant(series, BY_LAMBDA), PLUS(a[2]));
}

/* The shares of row k lie across the lanes of one number, which all charts use. */
static const peri_lanes *shares_of(peri_wave_series *series, slong k)
{
    const peri_arith *ar = series->ar;
    if (k < series->share_count)
        return peri_lanes_at(ar, series->shares.data, k);
    arb_t share;
    arb_init(share);
    peri_lane_vector_reserve(ar, &series->shares, k + 1);
    for (slong row = FLINT_MAX(series->share_count, 2); row <= k; row++) {
        for (int lane = 0; lane <= LAMBDA_SHARE; lane++) {
            const slong j = row - 1 - lane / SHARES, above[SHARES] = {-j * (j - 1), -j, -1};
            arb_set_si(share, lane == LAMBDA_SHARE ? 1 : above[lane % SHARES]);
            arb_div_si(share, share, row * (row - 1), ar->max_bits + FLINT_BITS);
            peri_lanes_set_lane(ar, peri_lanes_at(ar, series->shares.data, row), lane, share);
        }
    }
    arb_clear(share);
    series->share_count = k + 1;
    return peri_lanes_at(ar, series->shares.data, k);
}

/* C_(-1) is zero. */
static void set_row(const peri_series_row *row, peri_wave_series *series, slong k)
{
    const peri_arith *ar = series->ar;
    const peri_lanes *shares = shares_of(series, k);
    for (slong i = 0; i < series->form.depth; i++) {
        ar->kernels.weighted_sum(ar, row->factors[i].re, shares, SHARES * i + A_REAL,
                                 peri_series_constant(series, PARTS * i + A_REAL), i ? 3 : 2);
        ar->kernels.weighted_sum(ar, row->factors[i].im, shares, SHARES * i + B_REAL,
                                 peri_series_constant(series, PARTS * i + B_IMAGINARY), i ? 2 : 1);
    }
    ar->kernels.weighted_sum(ar, row->by_lambda.re, shares, LAMBDA_SHARE,
                             peri_series_constant(series, BY_LAMBDA), 1);
}

void peri_chart_start(peri_wave_series *series, const peri_wave *wave, const peri_chart *chart,
                      int solutions, double bits)
{
    peri_arith *ar = series->ar;
    const slong mark = ar->scratch_used;
    const peri_recurrence_form form = {.given = 2,
                                       .depth = PERI_SERIES_DEPTH - (chart->bend == 0),
                                       .lambda_place = 1,
                                       .is_lambda_real = true,
                                       .set_row = set_row};
    peri_wave_series_start(series, &form, solutions, bits);
    const peri_lanes *s = chart->centre, *h = chart->reach;
    const peri_lanes *ratio = NEW(TIMES(h, peri_lanes_new_inverse(ar, peri_wave_Delta(wave, s))));
    const peri_lanes *rise = NEW(SCALED(2, s), PLUS(peri_wave_number(wave, PERI_KERR_D)));
    const peri_lanes *two_r = NEW(PLUS(rise), SCALED(2, ar->one));
    const peri_lanes *const a[BASIS] = {ar->one, NEW(TIMES(ratio, rise)), NEW(TIMES(ratio, h))};
    const peri_lanes *turn = NEW(TIMES(wave->omega, a[2]));
    const peri_lanes *const k[BASIS] = {NEW(TIMES(ratio, peri_wave_K(wave, s))),
                                        NEW(TIMES(turn, two_r)), NEW(TIMES(turn, h))};
    set_constants(series, chart, a, k);
    ar->scratch_used = mark;
}

/* y = w/g^p and dy/dr = (g^2 dw/dt + p b g w)/(h g^p) */
void peri_chart_end_set(peri_chart_end *end, peri_arith *ar, const peri_chart *chart, double t)
{
    const double g = 1 - chart->bend * t, p = chart->equation->power;
    double power = 1;
    for (int i = 0; i < fabs(p); i++)
        power *= g;
    end->y_by_w = NEW(SCALED(power, ar->one));
    if (p > 0)
        end->y_by_w = peri_lanes_new_inverse(ar, end->y_by_w);
    const peri_lanes *ratio = NEW(TIMES(end->y_by_w, peri_lanes_new_inverse(ar, chart->reach)));
    end->dy_by_slope = NEW(SCALED(g * g, ratio));
    end->dy_by_w = NEW(SCALED(p * chart->bend * g, ratio));
    end->log2_y_by_w = peri_lanes_log2(ar, end->y_by_w);
    peri_lanes_log2_each(ar, end->log2_dy_by_slope, end->dy_by_slope);
}

void peri_chart_end_apply(peri_complex y, peri_complex dy, const peri_arith *ar,
                          const peri_chart_end *end, peri_complex w, peri_complex slope)
{
    PERI_SUM(ar, dy.re, TIMES(end->dy_by_slope, slope.re), TIMES(end->dy_by_w, w.re));
    PERI_SUM(ar, dy.im, TIMES(end->dy_by_slope, slope.im), TIMES(end->dy_by_w, w.im));
    PERI_SUM(ar, y.re, TIMES(end->y_by_w, w.re));
    PERI_SUM(ar, y.im, TIMES(end->y_by_w, w.im));
}
