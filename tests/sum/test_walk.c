/* The walks in n, k and l, on spectra that are made to deceive them. Each sum must hold the one
 * that adds every term. */
#include "mock_solver.h"
#include "support/interrupt.h"
#include "support/support.h"

#include "sum/margins.h"

#include "sum/part_sum.h"
#include "sum/parts.h"

enum {
    LOG2_TOLERANCE = -24,
    FARTHEST_N = 12000,
    FARTHEST_K = 40
};
static const double TOLERANCE = 0x1p-24 / 3; /* of one part of l = 2 */

typedef struct {
    const char *name;
    mock_spectrum spectrum;
    peri_sum_kind kind;
    bool strides, inclined, circular;
    slong lmax;
} walk_case;

static double bump(double x, double width)
{
    return exp(-x * x / (width * width));
}

/* Batches end at n = 8, 24, 40, ... */
static double short_gap(double l, double k, double n)
{
    return l == 2 && k == 0 && n >= 0 && n < 30 && (n < 22 || n > 24);
}

static double long_gap(double l, double k, double n)
{
    return l == 2 && k == 0 && n >= 0 && n < 70 && (n < 10 || n > 60);
}

/* Just small from the start, and falling only half as fast as promised. */
static double slow_tail(double l, double k, double n)
{
    return l == 2 && k == 0 && n >= 0 ? TOLERANCE / 20 * exp(-0.5 * fmax(n - 24, 0)) : 0;
}

static double slower_tail(double l, double k, double n)
{
    return l == 2 && k == 0 && n >= 0 ? TOLERANCE / 20 * exp(-0.05 * fmax(n - 40, 0)) : 0;
}

static double second_hump(double l, double k, double n)
{
    return l == 2 && k == 0 ? bump(n, 1) + 1e-3 * bump(n + 40, 2) : 0;
}

static double smooth(double l, double k, double n)
{
    return l == 2 && k == 0 && n > 0 ? 1e-3 * exp(-n / 200 - 30 / n) : 0;
}

static double rippled(double l, double k, double n)
{
    return smooth(l, k, n) * (1 + 0.01 * cos(PERI_PI / 2 * n));
}

/* A resonance at omega = 2, after a long smooth stretch that is itself negligible. */
static double ringing(double l, double k, double n)
{
    const double x = (0.001 * n - 2) / MOCK_DAMPING;
    return l == 2 && k == 0 && n > 0 ? (1e-9 + 3e-3 / (1 + x * x)) * bump(n - 2000, 800) : 0;
}

/* Smooth up to a peak at the end of the band. */
static double whirl(double l, double k, double n)
{
    return l == 2 && k == 0 ? 1e-3 * bump(n, 100) + 1e-3 * bump(n - 151, 0.5) : 0;
}

/* The peak comes after the stride could have grown past its width. */
static double late_peak(double l, double k, double n)
{
    return smooth(l, k, n) + (l == 2 && k == 0 ? 1e-3 * bump(n - 1001, 6) : 0);
}

/* The resonance is struck twice, a twentieth of a period apart. */
static double ringing_twice(double l, double k, double n)
{
    const double x = (0.001 * n - 2) / MOCK_DAMPING;
    const double struck = 3e-3 * (1 + cos(2 * PERI_PI * n / 20)) * bump(n - 2000, 150);
    return l == 2 && k == 0 && n > 0 ? 1e-9 * bump(n - 2000, 800) + struck / (1 + x * x) : 0;
}

static double rows_with_gaps(double l, double k, double n)
{
    return l == 2 && (k == 0 || k == -6 || k == 9 || k == -10) ? bump(n, 2) : 0;
}

static double spherical(double l, double k, double n)
{
    return l == 2 && n == 0 ? bump(k, 2) + bump(k - 30, 1) + bump(k + 28, 1) : 0;
}

/* The odd l are negligible long before the even ones. */
static double one_parity(double l, double k, double n)
{
    return k == 0 && n == 0 && fmod(l, 2) == 0 ? pow(0.2, l) : 0;
}

/* In the band, a harmonic and its neighbour of the other parity vanish together. */
static double zero_of_harmonic(double l, double k, double n)
{
    return n == 0 && k >= 0 && k <= 3 && l != 4 && l != 5 && (k > 1 || l < 4) ? pow(0.2, l) : 0;
}

/* Row 2 lies outside the band of the low l, and rises with l. */
static double rising_harmonic(double l, double k, double n)
{
    return n == 0 && ((k == 0 && l == 2) || (k == 2 && l == 12));
}

/* Each l that is left out is just small. */
static double faint_degrees(double l, double k, double n)
{
    return k != 0 && fabs(k) < 30 && fabs(n) < 4 ? TOLERANCE / 4000 / (l + 1) : 0;
}

#define NARROW .omega_phi = 0.05, .omega_r = 0.04, .band = {0.09, 0.11}
#define WIDE .omega_phi = 0.001, .omega_r = 0.001, .band = {0.001, 0.003}, .periastron_rate = 10

static const walk_case CASES[] = {
    {"a zero of the spectrum", .spectrum = {short_gap, NARROW, .decay = 4}},
    {"a long zero of a slow one", .spectrum = {long_gap, NARROW, .decay = 0.07}},
    {"a gap in the band", .spectrum = {long_gap, 0.05, 0.04, 4, .band = {0, 2.6}}},
    {"the modes past the end", .spectrum = {slow_tail, NARROW, .decay = 1}},
    {"a slow decay", .spectrum = {slower_tail, NARROW, .decay = 0.1}},
    {"noise", .spectrum = {long_gap, 0.05, 0.04, 4, .band = {0, 99}, .noise = 0x1p-30}},
    {"a second hump", .spectrum = {second_hump, NARROW, .decay = 2, .periastron_rate = 2},
     .kind = PERI_SUM_FLUX},
    {"strides", .spectrum = {smooth, WIDE, .decay = 0.005}, .strides = true},
    {"a ripple", .spectrum = {rippled, WIDE, .decay = 0.005}, .strides = true},
    {"ringing",
     .spectrum = {ringing, 0.001, 0.001, 0.005, .band = {0, 2}, .periastron_rate = 10,
                  .ringing_frequency = 1},
     .strides = true},
    {"ringing after a long emission",
     .spectrum = {ringing_twice, 0.03, 0.001, 0.005, .band = {0, 2}, .periastron_rate = 0.6,
                  .ringing_frequency = 1},
     .strides = true},
    {"a whirl", .spectrum = {whirl, 0.08, 0.001, 0.02, .band = {0.1, 0.32}, .periastron_rate = 10},
     .strides = true},
    {"a late peak in the band",
     .spectrum = {late_peak, 0.1, 0.001, 0.005, .band = {0.1, 1.25}, .periastron_rate = 10},
     .strides = true},
    {"a late peak past the band",
     .spectrum = {late_peak, 0.1, 0.001, 0.005, .band = {0.1, 0.3}, .periastron_rate = 0.6},
     .strides = true},
    {"gaps in k", .spectrum = {rows_with_gaps, NARROW, .decay = 2, .polar_band = {-8, 7}},
     .inclined = true},
    {"k in the lanes", .spectrum = {spherical, NARROW, .polar_band = {-28, 30}}, .inclined = true,
     .circular = true},
    {"one parity of l", .spectrum = {one_parity, NARROW, .decay = 2}, .kind = PERI_SUM_FLUX,
     .lmax = 30},
    {"a zero in l", .spectrum = {zero_of_harmonic, NARROW, .decay = 2, .polar_band = {-4, 4}},
     .kind = PERI_SUM_FLUX, .inclined = true, .lmax = 9},
    {"a harmonic that rises with l",
     .spectrum = {rising_harmonic, NARROW, .decay = 2, .polar_band = {-1, 1}, .widens_at = 12},
     .kind = PERI_SUM_FLUX, .inclined = true, .lmax = 12},
    {"the l left out of a row",
     .spectrum = {faint_degrees, NARROW, .decay = 2, .polar_band = {-30, 30}},
     .kind = PERI_SUM_FLUX, .inclined = true, .lmax = 9},
};

static void walk(peri_totals *totals, const walk_case *c)
{
    peri_orbit_params orbit;
    peri_orbit_params_init(&orbit);
    set_number(orbit.p, "1");
    set_number(orbit.e, c->circular ? "0" : "0.5");
    set_number(orbit.x, c->inclined ? "0.5" : "1");
    peri_sum_plan plan = {.kind = c->kind,
                          .solver = &MOCK_SOLVER,
                          .orbit = &orbit,
                          .rates = c->kind == PERI_SUM_FLUX ? PERI_RATE_P : 0,
                          .lmin = 2,
                          .lmax = FLINT_MAX(c->lmax, 2),
                          .skips_nothing = !c->strides};
    plan.log2_tolerances = flint_calloc((size_t)plan.lmax + 1, sizeof *plan.log2_tolerances);
    for (slong i = 0; i < (plan.lmax + 1) * PERI_MAX_TOTALS; i++)
        plan.log2_tolerances[i / PERI_MAX_TOTALS][i % PERI_MAX_TOTALS] = LOG2_TOLERANCE;
    mock = &c->spectrum;
    peri_sum_source source;
    peri_sum_source_init(&source, &plan, PERI_ARITHMETIC_PORTABLE, 2L * PERI_BITS_PER_WORD);
    source.fixed_bits = true;
    peri_worker *worker = peri_worker_new(&source, NO_INTERRUPT);
    double wanted_bits = 0;
    peri_totals_init(totals, plan.lmax);
    ck_assert_int_eq(peri_part_sum(totals, &wanted_bits, worker, MOCK_M), PERI_WALK_DONE);
    peri_worker_free(worker);
    peri_sum_source_clear(&source);
    flint_free(plan.log2_tolerances);
    peri_orbit_params_clear(&orbit);
}

/* With the partners; of a flux, it is Ldot. */
static double whole_sum(const walk_case *c, slong l)
{
    const int most_k = c->inclined ? FARTHEST_K : 0, most_n = c->strides ? FARTHEST_N : 600;
    double sum = 0;
    for (int k = -most_k; k <= most_k; k++)
        for (int n = -most_n; n <= most_n; n++)
            sum += c->spectrum.term((double)l, k, n);
    return 2 * sum * (c->kind == PERI_SUM_FLUX ? MOCK_M : 1);
}

START_TEST(a_walk_holds_the_sum_of_every_term)
{
    const walk_case *c = &CASES[_i];
    const int total = c->kind == PERI_SUM_FLUX ? peri_flux_total(PERI_RATE_L, PERI_INFINITY) : 0;
    peri_totals totals;
    walk(&totals, c);
    for (slong l = 2; l <= totals.lmax; l++) {
        arb_srcptr sum = peri_total(&totals, l, total);
        const double miss = fabs(peri_arb_double(sum) - whole_sum(c, l));
        const double radius = mag_get_d(arb_radref(sum));
        ck_assert_msg(miss <= radius, "%s: l = %ld is off by %.2g errors", c->name, (long)l,
                      miss / radius);
        ck_assert_msg(radius < TOLERANCE || c->spectrum.noise > 0, "%s: too wide", c->name);
    }
    peri_totals_clear(&totals);
}
END_TEST

START_TEST(strides_skip_most_terms_and_each_doubling_is_charged)
{
    walk_case c = {"strides", .spectrum = {smooth, WIDE, .decay = 0.005}};
    peri_totals every, strided;
    walk(&every, &c);
    c.strides = true;
    walk(&strided, &c);
    ck_assert_int_lt(3 * strided.modes, every.modes);
    const double charged = mag_get_d(arb_radref(peri_total(&strided, 2, 0))) -
                           mag_get_d(arb_radref(peri_total(&every, 2, 0)));
    ck_assert_double_gt(charged, 3 * PERI_STRIDE_SHARE * TOLERANCE);
    peri_totals_clear(&every);
    peri_totals_clear(&strided);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_walk_holds_the_sum_of_every_term, 0, sizeof CASES / sizeof *CASES);
    tcase_add_test(tests, strides_skip_most_terms_and_each_doubling_is_charged);
}
