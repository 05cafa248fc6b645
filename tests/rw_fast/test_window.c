/* A window against what it promises, for solutions that grow as r^l all the way to apastron. The
 * modes themselves cannot show this: their errors have some ten bits to spare. */
#include "support/support.h"

#include "core/numeric.h"
#include "modes/quadrature/window.h"
#include "modes/rw_fast/margins.h"
#include "modes/rw_fast/strip.h"

enum {
    PREC = 64
};

typedef struct {
    peri_strip strip;
    peri_strip_batch batch;
    peri_window window;
} plan;

static void plan_init(plan *made, slong l, slong n)
{
    peri_geodesic geodesic;
    peri_anomaly anomaly;
    fmpq_t p, e;
    fmpq_init(p);
    fmpq_init(e);
    set_number(p, "1e4");
    set_number(e, "0.95");
    peri_geodesic_init(&geodesic, p, e, PREC);
    peri_anomaly_init(&anomaly, &geodesic, PREC, PREC);
    peri_rw_strip_init(&made->strip, &anomaly, true);
    const double omega = (double)n * peri_arb_double(geodesic.Omega_r);
    ck_assert(omega * peri_arb_double(geodesic.r_max) < (double)l);
    made->batch = peri_strip_batch_of(&(peri_harmonics){.n = n, .count = 1}, omega, omega, l, 46);
    made->window = peri_window_plan(&made->strip, &made->batch);
    ck_assert(isfinite(made->window.end));
    peri_anomaly_clear(&anomaly);
    peri_geodesic_clear(&geodesic);
    fmpq_clear(p);
    fmpq_clear(e);
}

static double step_of(const peri_strip_line *line)
{
    return PERI_PI / (double)(line->count - 1);
}

/* Sizes are natural logarithms, over what may be dropped. */
static double integrand(const plan *made, const peri_strip_line *line, slong i)
{
    const slong middle = (slong)(made->window.middle / step_of(line));
    const double log_ratio = line->points[i].log_r - line->points[middle].log_r;
    return ((double)made->batch.l + PERI_ENVELOPE_GROWTH) * log_ratio + made->batch.bits * PERI_LN2;
}

/* Of the integrand times one minus the window, at its largest on a line off the real axis. */
static double largest_dropped(const plan *made, const peri_strip_line *line)
{
    const peri_window *window = &made->window;
    double largest = -INFINITY;
    for (slong i = 0; i < line->count; i++) {
        const peri_strip_point *at = &line->points[i];
        const double ahead = peri_max(window->middle - (double)i * step_of(line), 0);
        const double complement =
            (line->height * line->height - ahead * ahead) / (2 * window->width * window->width);
        const double phase = -peri_strip_phase(&made->batch, at, 0);
        largest = peri_max(largest, integrand(made, line, i) + peri_strip_growth(&made->batch, at) +
                                        phase + complement);
    }
    return largest;
}

/* l and n */
static const slong HARMONICS[][2] = {{40, 500}, {260, 1010}};

START_TEST(what_a_window_drops_is_negligible_on_some_line)
{
    plan made;
    plan_init(&made, HARMONICS[_i][0], HARMONICS[_i][1]);
    double least = INFINITY;
    for (int k = 0; k < PERI_STRIP_LINES; k++)
        least = peri_min(least, largest_dropped(&made, &made.strip.lines[k]));
    ck_assert_double_lt(least, 0);
    peri_strip_clear(&made.strip);
}
END_TEST

START_TEST(what_lies_past_the_end_of_a_window_is_negligible)
{
    plan made;
    plan_init(&made, HARMONICS[_i][0], HARMONICS[_i][1]);
    const peri_strip_line *line = made.strip.lines;
    for (slong i = (slong)ceil(made.window.end / step_of(line)); i < line->count; i++) {
        const double past = ((double)i * step_of(line) - made.window.middle) / made.window.width;
        ck_assert_double_lt(integrand(&made, line, i) + log(erfc(past / sqrt(2)) / 2), 0);
    }
    peri_strip_clear(&made.strip);
}
END_TEST

void add_tests(TCase *tests)
{
    const int count = sizeof HARMONICS / sizeof *HARMONICS;
    tcase_add_loop_test(tests, what_a_window_drops_is_negligible_on_some_line, 0, count);
    tcase_add_loop_test(tests, what_lies_past_the_end_of_a_window_is_negligible, 0, count);
}
