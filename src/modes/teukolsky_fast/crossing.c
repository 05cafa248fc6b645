#include "modes/teukolsky_fast/crossing.h"

enum {
    INNER = PERI_HORIZON,
    OUTER = PERI_INFINITY,
    SIDES = PERI_BOUNDARIES,
    BASIS = PERI_SERIES_SOLUTIONS
};

/* The two solutions of a panel's series, which have (w, dw/dt) = (1, 0) and (0, 1) at its centre.
 */
typedef struct {
    peri_complex y[SIDES][BASIS], dy[SIDES][BASIS], Z[BASIS];
    double log2_wavenumbers[SIDES][PERI_LANES];
    double log2_sizes[SIDES][BASIS][PERI_LANES];
    double log2_error[PERI_LANES];            /* relative, of y and dy at either side */
    double log2_envelopes[SIDES][PERI_LANES]; /* of Z, for a solution of size 1 at that side */
} basis;

static void run_series(peri_wave_series *series, const peri_kerr_multipole *multipole)
{
    const peri_arith *ar = series->ar;
    double bits[PERI_LANES];
    PERI_FOR_LANES (lane)
        bits[lane] = multipole->bits;
    for (int k = 0; k < 2; k++)
        for (int i = 0; i < BASIS; i++)
            C_SUM(peri_series_term(series, k, i), C_PLUS(REAL(k == i ? ar->one : ar->zero)));
    peri_wave_series_run(series, multipole->lambda, bits,
                         peri_chart_most_terms(multipole->l, multipole->bits));
}

static void set_ends(basis *b, const peri_kerr_panel *panel, const peri_wave_series *series, int i)
{
    peri_arith *ar = series->ar;
    for (int side = 0; side < SIDES; side++) {
        b->y[side][i] = peri_complex_scratch(ar);
        b->dy[side][i] = peri_complex_scratch(ar);
    }
    const slong mark = ar->scratch_used;
    const peri_series_sums even = peri_wave_series_sum(series, i, 0, 2);
    const peri_series_sums odd = peri_wave_series_sum(series, i, 1, 2);
    for (int side = 0; side < SIDES; side++) {
        const double t = side == OUTER ? 1 : -1;
        peri_chart_end_apply(b->y[side][i], b->dy[side][i], ar, &panel->sides[side].end,
                             C_NEW(C_PLUS(even.value), C_SCALED(t, odd.value)),
                             C_NEW(C_PLUS(odd.slope), C_SCALED(t, even.slope)));
        peri_measure_pair(b->log2_sizes[side][i], ar, b->y[side][i], b->dy[side][i],
                          b->log2_wavenumbers[side]);
    }
    ar->scratch_used = mark;
}

/* The terms of the source are at most (r + 1)(degree (N + 1) + M wavenumber)^2 y, times the size of
 * the polar averages. */
static double log2_source_size(const peri_kerr_panel *panel, const peri_kerr_multipole *multipole,
                               int lane)
{
    const double degree = multipole->degree[lane] + 1;
    const double turning = panel->wave->source->largest_M *
                           peri_wavenumber(multipole, &panel->sides[INNER].place, lane);
    return peri_rough_log2(degree * degree * panel->fast_weight +
                           turning * turning * panel->weight) +
           multipole->log2_polar_size[lane];
}

/* A solution of size 1 at a side holds each of the basis at most as often as the other's size
 * there, times the wavenumber, over their Wronskian. */
static void measure_basis(basis *b, const peri_kerr_panel *panel, const peri_wave_series *series,
                          const peri_kerr_multipole *multipole)
{
    PERI_FOR_LANES (lane) {
        double log2_largest[BASIS], log2_error = -INFINITY;
        for (int i = 0; i < BASIS; i++) {
            log2_largest[i] =
                peri_max(b->log2_sizes[INNER][i][lane], b->log2_sizes[OUTER][i][lane]);
            for (int side = 0; side < SIDES; side++)
                log2_error = peri_max(
                    log2_error, series->log2_error[i][lane] - b->log2_sizes[side][i][lane] +
                                    peri_chart_end_log2_gain(&panel->sides[side].end, lane,
                                                             b->log2_wavenumbers[side][lane]));
        }
        b->log2_error[lane] = log2_error;
        const double log2_source = log2_source_size(panel, multipole, lane);
        for (int side = 0; side < SIDES; side++)
            b->log2_envelopes[side][lane] =
                log2_source + b->log2_wavenumbers[side][lane] +
                panel->sides[side].log2_inverse_wronskian +
                peri_max(b->log2_sizes[side][1][lane] + log2_largest[0],
                         b->log2_sizes[side][0][lane] + log2_largest[1]);
    }
}

static void set_basis(basis *b, peri_kerr_panel *panel, peri_wave_series *series,
                      const peri_kerr_multipole *multipole)
{
    for (int side = 0; side < SIDES; side++)
        PERI_FOR_LANES (lane)
            b->log2_wavenumbers[side][lane] =
                peri_rough_log2(peri_wavenumber(multipole, &panel->sides[side].place, lane));
    run_series(series, multipole);
    for (int i = 0; i < BASIS; i++) {
        b->Z[i] = peri_complex_scratch(series->ar);
        set_ends(b, panel, series, i);
    }
    peri_kerr_panel_amplitudes(b->Z, panel, series, multipole);
    measure_basis(b, panel, series, multipole);
}

/* (first second - third fourth) over the Wronskian of the basis at a side. */
static peri_complex over_wronskian(peri_complex out, peri_arith *ar, const peri_panel_side *side,
                                   peri_complex first, peri_complex second, peri_complex third,
                                   peri_complex fourth)
{
    const peri_complex difference = C_NEW(C_TIMES(first, second), C_MINUS_TIMES(third, fourth));
    C_SUM(out, C_TIMES(difference, side->inverse_wronskian));
    ar->scratch_used -= 2;
    return out;
}

static void carry_in(peri_kerr_multipole *multipole, peri_arith *ar, const basis *b,
                     const peri_panel_side *side)
{
    const peri_solution *in = &multipole->solutions[PERI_HORIZON];
    const peri_complex *y = b->y[INNER], *dy = b->dy[INNER];
    const peri_complex first = peri_complex_scratch(ar), second = peri_complex_scratch(ar);
    over_wronskian(first, ar, side, in->y, dy[1], in->dy, y[1]);
    over_wronskian(second, ar, side, in->dy, y[0], in->y, dy[0]);
    C_SUM(multipole->Z_in, C_PLUS(multipole->Z_in), C_TIMES(first, b->Z[0]),
          C_TIMES(second, b->Z[1]));
    C_SUM(in->y, C_TIMES(first, b->y[OUTER][0]), C_TIMES(second, b->y[OUTER][1]));
    C_SUM(in->dy, C_TIMES(first, b->dy[OUTER][0]), C_TIMES(second, b->dy[OUTER][1]));
}

static void carry_function(peri_kerr_multipole *multipole, peri_arith *ar, const basis *b,
                           const peri_panel_side *side)
{
    peri_complex Z[BASIS];
    for (int i = 0; i < BASIS; i++)
        Z[i] = C_NEW(C_PLUS(b->Z[i]), C_TIMES(multipole->Z_by_value, b->y[INNER][i]),
                     C_TIMES(multipole->Z_by_slope, b->dy[INNER][i]));
    over_wronskian(multipole->Z_by_value, ar, side, Z[0], b->dy[OUTER][1], Z[1], b->dy[OUTER][0]);
    over_wronskian(multipole->Z_by_slope, ar, side, Z[1], b->y[OUTER][0], Z[0], b->y[OUTER][1]);
}

/* In is the solution that grows fastest outwards. By the Wronskian, the one that grows fastest
 * inwards does so by the growth of In's strength over that of its size. */
static void carry_errors(peri_kerr_multipole *multipole, const peri_solution *before,
                         const basis *b, const peri_kerr_panel *panel)
{
    peri_solution *in = &multipole->solutions[PERI_HORIZON];
    PERI_FOR_LANES (lane) {
        const double log2_source_noise =
            peri_max(multipole->log2_polar_error[lane] - multipole->log2_polar_size[lane],
                     panel->log2_noise);
        const double log2_noise = peri_rough_log2_sum(b->log2_error[lane], log2_source_noise);
        const double log2_in_error =
            before->log2_size[lane] + b->log2_envelopes[INNER][lane] +
            peri_rough_log2_sum(log2_noise,
                                peri_max(before->log2_mixing[lane], in->log2_mixing[lane]));
        multipole->log2_Z_in_error[lane] =
            peri_rough_log2_sum(multipole->log2_Z_in_error[lane], log2_in_error);
        peri_solution_add_error(in, lane, b->log2_error[lane]);

        const double log2_growth = in->log2_strength[lane] - before->log2_strength[lane] -
                                   (in->log2_size[lane] - before->log2_size[lane]);
        multipole->log2_Z_envelope[lane] = peri_rough_log2_sum(
            multipole->log2_Z_envelope[lane] + log2_growth, b->log2_envelopes[OUTER][lane]);
        multipole->log2_Z_noise[lane] =
            peri_rough_log2_sum(multipole->log2_Z_noise[lane], log2_noise);
    }
}

static void cross_panel(peri_kerr_multipole *multipole, peri_kerr_panel *panel,
                        peri_wave_series *series)
{
    peri_arith *ar = series->ar;
    const slong mark = ar->scratch_used;
    peri_solution *in = &multipole->solutions[PERI_HORIZON];
    const peri_solution before = *in;
    basis b;
    set_basis(&b, panel, series, multipole);
    carry_in(multipole, ar, &b, &panel->sides[INNER]);
    carry_function(multipole, ar, &b, &panel->sides[OUTER]);
    peri_solution_arrive(in, ar, multipole, &panel->sides[OUTER].place, &peri_outgoing_equation);
    carry_errors(multipole, &before, &b, panel);
    ar->scratch_used = mark;
}

static void start_crossing(peri_kerr_multipole *multipole, const peri_arith *ar)
{
    const double log2_none = -1e6;
    C_SUM(multipole->Z_in, C_PLUS(REAL(ar->zero)));
    C_SUM(multipole->Z_by_value, C_PLUS(REAL(ar->zero)));
    C_SUM(multipole->Z_by_slope, C_PLUS(REAL(ar->zero)));
    PERI_FOR_LANES (lane)
        multipole->log2_Z_in_error[lane] = multipole->log2_Z_envelope[lane] =
            multipole->log2_Z_noise[lane] = log2_none;
}

bool peri_cross_kerr_orbit(const peri_kerr_multipoles *multipoles, peri_kerr_panel *panel,
                           peri_wave_series *series, const peri_wave *wave,
                           const peri_kerr_grid *grid, const peri_interrupt *interrupt)
{
    peri_arith *ar = wave->ar;
    const slong mark = ar->scratch_used;
    double ends[SIDES] = {0, wave->edges[PERI_HORIZON]};
    for (slong i = 0; i < multipoles->count; i++)
        start_crossing(multipoles->list[i], ar);
    for (slong node = 0; ends[OUTER] < wave->edges[PERI_INFINITY]; node += panel->node_count) {
        if (peri_is_interrupted(interrupt))
            return false;
        ends[INNER] = ends[OUTER];
        ends[OUTER] = peri_kerr_panel_end(wave, ends[INNER]);
        peri_kerr_panel_set(panel, series, wave, grid, ends, node, multipoles->bits);
        for (slong i = multipoles->count - 1; i >= 0; i--)
            cross_panel(multipoles->list[i], panel, series);
        ar->scratch_used = mark;
    }
    return true;
}
