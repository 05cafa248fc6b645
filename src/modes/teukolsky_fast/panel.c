#include "modes/teukolsky_fast/panel.h"

enum {
    WEIGHT_NUMBERS = 2 * PERI_RADIAL_WEIGHTS,
    SOURCE_FACTORS = 2 * PERI_RADIAL_WEIGHTS - 1,
    RUN = 12
};

/* A panel spans at most this ratio of s, and this angle between the two waves. They cost only time
 * and bits. */
static const double WIDEST_RATIO = 4, MOST_BEATS = 14;

void peri_kerr_panel_clear(peri_kerr_panel *panel, const peri_arith *ar)
{
    peri_lane_vector_clear(ar, &panel->weights);
    peri_lane_vector_clear(ar, &panel->powers);
    peri_lane_vector_clear(ar, &panel->moments);
    peri_lane_vector_clear(ar, &panel->sources);
    flint_free(panel->moment_bits);
}

static double width_in_panels(const peri_wave *wave, double inner, double outer)
{
    return peri_max(log(outer / inner) / log(WIDEST_RATIO),
                    peri_wave_beats(wave, inner, outer) / MOST_BEATS);
}

/* The last few panels share what is left evenly. */
double peri_kerr_panel_end(const peri_wave *wave, double inner)
{
    const double edge = wave->edges[PERI_INFINITY], left = width_in_panels(wave, inner, edge);
    if (left <= 1)
        return edge;
    const double wanted = left / ceil(left);
    double outer = inner * pow(edge / inner, 1 / ceil(left));
    for (int i = 0; i < 3; i++)
        outer =
            inner * pow(outer / inner, peri_min(wanted / width_in_panels(wave, inner, outer), 2));
    return peri_min(-peri_short_number(-peri_min(outer, WIDEST_RATIO * inner)), edge);
}

static peri_lanes *new_double(peri_arith *ar, double value)
{
    return NEW(SCALED(value, ar->one));
}

/* exp(2 i (omega first - m second)) */
static peri_complex new_double_turn(const peri_wave *wave, const arb_t first, const arb_t second)
{
    peri_arith *ar = wave->ar;
    peri_lanes *parts = peri_lanes_scratch(ar, 1), *angle = peri_lanes_scratch(ar, 1);
    peri_lanes_set_lane(ar, parts, 0, first);
    peri_lanes_set_lane(ar, parts, 1, second);
    ar->kernels.weighted_sum(ar, angle, parts, 0, wave->indices[PERI_RADIAL], 2);
    return peri_complex_new_turn(ar, &wave->source->turns, NEW(SCALED(2, angle)));
}

peri_complex peri_wave_double_turn(const peri_wave *wave, double s)
{
    peri_calc calculator, *calc = &calculator;
    arb_srcptr parts[2];
    peri_calc_init(calc, wave->source->geodesic.calc.prec);
    peri_kerr_tortoise(parts, calc, &wave->source->geodesic.constants, NUM(s));
    const peri_complex turn = new_double_turn(wave, parts[0], parts[1]);
    peri_calc_clear(calc);
    return turn;
}

/* The Wronskian is Delta exp(-2 i Psi) times a constant, and 1/reach at the centre. Taken from the
 * solutions, it would cancel under a barrier. */
static void set_sides(peri_kerr_panel *panel, const double ends[2], double centre)
{
    const peri_wave *wave = panel->wave;
    const peri_kerr_constants *c = &wave->source->geodesic.constants;
    peri_arith *ar = wave->ar;
    const peri_lanes *scale =
        NEW(TIMES(panel->chart.reach, peri_wave_Delta(wave, panel->chart.centre)));
    peri_calc calculator, *calc = &calculator;
    arb_srcptr middle[2], parts[2];
    peri_calc_init(calc, wave->source->geodesic.calc.prec);
    peri_kerr_tortoise(middle, calc, c, NUM(centre));
    for (int i = 0; i < PERI_BOUNDARIES; i++) {
        peri_panel_side *side = &panel->sides[i];
        peri_place_set(&side->place, wave, ends[i]);
        peri_chart_end_set(&side->end, ar, &panel->chart, i == PERI_HORIZON ? -1 : 1);
        peri_kerr_tortoise(parts, calc, c, NUM(ends[i]));
        const peri_lanes *size = NEW(TIMES(
            scale, peri_lanes_new_inverse(ar, peri_wave_Delta(wave, new_double(ar, ends[i])))));
        const peri_complex turn =
            new_double_turn(wave, SUB(parts[0], middle[0]), SUB(parts[1], middle[1]));
        side->inverse_wronskian = C_NEW(C_TIMES(REAL(size), turn));
        side->log2_inverse_wronskian = peri_lanes_log2(ar, size);
    }
    peri_calc_clear(calc);
}

static peri_lanes *weights_of(const peri_kerr_panel *panel, slong number)
{
    return peri_lanes_at(panel->wave->ar, panel->weights.data, number * panel->node_count);
}

/* With the phase theta of the way out, a node and its mirror image together have
 * exp(i Psi) (even cos(theta) + i odd sin(theta)). Returns the larger angle's logarithm. */
static double set_weights(const peri_kerr_panel *panel, slong own)
{
    const peri_wave *wave = panel->wave;
    peri_arith *ar = wave->ar;
    const slong mark = ar->scratch_used, node = panel->first_node + own;
    const peri_lanes *indices = wave->indices[PERI_RADIAL];
    const peri_lanes *theta =
        peri_node_sum(peri_lanes_scratch(ar, 1), ar, panel->grid, node, 0, indices, PERI_PHASES);
    const peri_lanes *Psi = peri_node_sum(peri_lanes_scratch(ar, 1), ar, panel->grid, node,
                                          PERI_FIELD_TORTOISE, indices, 2);
    const peri_complex motion = peri_complex_new_turn(ar, &wave->source->turns, theta);
    if (panel->grid->window) {
        ar->kernels.weighted_sum(ar, motion.re, panel->grid->window, node, motion.re, 1);
        ar->kernels.weighted_sum(ar, motion.im, panel->grid->window, node, motion.im, 1);
    }
    const peri_complex turn = peri_complex_new_turn(ar, &wave->source->turns, Psi);
    peri_lanes *pairs =
        peri_lanes_scratch(ar, 4); /* even and odd, of the real part and the other */
    PERI_SUM(ar, pairs, TIMES(turn.re, motion.re));
    PERI_SUM(ar, peri_lanes_at(ar, pairs, 1), MINUS_TIMES(turn.im, motion.im));
    PERI_SUM(ar, peri_lanes_at(ar, pairs, 2), TIMES(turn.im, motion.re));
    PERI_SUM(ar, peri_lanes_at(ar, pairs, 3), TIMES(turn.re, motion.im));
    for (slong i = 0; i < WEIGHT_NUMBERS; i++)
        peri_node_sum(peri_lanes_at(ar, weights_of(panel, i), own), ar, panel->grid, node,
                      PERI_FIELD_RADIAL_WEIGHTS + i / 2 * 2, peri_lanes_at(ar, pairs, i % 2 * 2),
                      2);
    const double log2_angle = peri_max(peri_lanes_log2(ar, theta), peri_lanes_log2(ar, Psi));
    ar->scratch_used = mark;
    return log2_angle;
}

static slong block_count(const peri_kerr_panel *panel)
{
    return (panel->first_node % PERI_LANES + panel->node_count + PERI_LANES - 1) / PERI_LANES;
}

/* The powers are t^k/g^4 of the nodes, 16 to a number, and then their t. A node's
 * 1/g = 1 + bend (s - centre)/reach. Lanes of other panels' nodes get t = 0. */
static void set_powers(peri_kerr_panel *panel)
{
    peri_arith *ar = panel->wave->ar;
    const slong mark = ar->scratch_used, blocks = block_count(panel);
    peri_lane_vector_reserve(ar, &panel->powers, 2 * blocks);
    for (slong block = 0; block < blocks; block++) {
        const slong own_block = panel->first_node / PERI_LANES + block;
        double is_own[PERI_LANES];
        PERI_FOR_LANES (lane) {
            const slong own = own_block * PERI_LANES + lane - panel->first_node;
            is_own[lane] = own >= 0 && own < panel->node_count ? 1 : 0;
        }
        const peri_lanes *s = peri_lanes_at(ar, panel->grid->heights.data, own_block);
        const peri_lanes *scale =
            NEW(TIMES(peri_lanes_new_doubles(ar, is_own), panel->inverse_reach));
        const peri_lanes *offset = NEW(TIMES(NEW(PLUS(s), MINUS(panel->chart.centre)), scale));
        const peri_lanes *inverse_g = NEW(PLUS(ar->one), SCALED(panel->chart.bend, offset));
        const peri_lanes *square = NEW(TIMES(inverse_g, inverse_g));
        PERI_SUM(ar, peri_lanes_at(ar, panel->powers.data, block), TIMES(square, square));
        PERI_SUM(ar, peri_lanes_at(ar, panel->powers.data, blocks + block),
                 TIMES(offset, peri_lanes_new_inverse(ar, inverse_g)));
        ar->scratch_used = mark;
    }
}

static void take_nodes(peri_kerr_panel *panel, double outer)
{
    const peri_kerr_grid *grid = panel->grid;
    peri_arith *ar = panel->wave->ar;
    const bool is_last = outer >= panel->wave->edges[PERI_INFINITY];
    panel->node_count = panel->moment_count = 0;
    panel->weight = panel->fast_weight = 0;
    for (const peri_rough_node *node = grid->rough + panel->first_node;
         node < grid->rough + grid->nodes && (is_last || node->s <= outer); node++) {
        panel->node_count++;
        panel->weight += node->weight;
        panel->fast_weight += node->fast_weight;
    }
    peri_lane_vector_reserve(ar, &panel->weights, WEIGHT_NUMBERS * panel->node_count);
    double log2_angle = 0;
    for (slong own = 0; own < panel->node_count; own++)
        log2_angle = peri_max(log2_angle, set_weights(panel, own));
    panel->log2_noise = log2_angle - (double)ar->bits;
    set_powers(panel);
}

void peri_kerr_panel_set(peri_kerr_panel *panel, peri_wave_series *series, const peri_wave *wave,
                         const peri_kerr_grid *grid, const double ends[2], slong first_node,
                         double bits)
{
    peri_arith *ar = wave->ar;
    const double root = sqrt(ends[1] / ends[0]), half = (ends[1] - ends[0]) / 2;
    const double bend = peri_short_bend((root - 1) / (root + 1));
    const double centre = ends[0] + half * (1 - bend);
    panel->wave = wave;
    panel->grid = grid;
    panel->bits = bits;
    panel->first_node = first_node;
    peri_arith_set_bits(ar, bits);
    panel->chart = (peri_chart){&peri_outgoing_equation, bend, new_double(ar, centre),
                                new_double(ar, half * (1 - bend * bend))};
    panel->r_centre =
        NEW(PLUS(panel->chart.centre), PLUS(peri_wave_number(wave, PERI_KERR_R_PLUS)));
    panel->inverse_reach = peri_lanes_new_inverse(ar, panel->chart.reach);
    peri_chart_start(series, wave, &panel->chart, PERI_SERIES_SOLUTIONS, bits);
    set_sides(panel, ends, centre);
    take_nodes(panel, ends[1]);
}

static peri_complex moment_at(const peri_kerr_panel *panel, slong k, slong weight)
{
    return peri_complex_at(panel->wave->ar, panel->moments.data, k * WEIGHT_NUMBERS + 2 * weight);
}

/* Moment k serves the terms from k - 2 on. */
static double bits_of_moment(const peri_wave_series *series, slong k)
{
    const slong first = FLINT_MAX(k - 2, 0);
    return peri_largest(series->term_bits + first, (int)FLINT_MIN(series->count - first, 4));
}

static void add_moment(peri_kerr_panel *panel, double bits)
{
    peri_arith *ar = panel->wave->ar;
    const slong blocks = block_count(panel), k = panel->moment_count++;
    peri_lanes *powers = panel->powers.data, *moments = moment_at(panel, k, 0).re;
    peri_arith_set_bits(ar, bits);
    panel->moment_bits[k] = (double)ar->bits;
    for (slong i = 0; i < WEIGHT_NUMBERS; i++)
        ar->kernels.weighted_sum(ar, peri_lanes_at(ar, moments, i), powers,
                                 panel->first_node % PERI_LANES, weights_of(panel, i),
                                 panel->node_count);
    peri_arith_set_bits(ar, panel->bits);
    for (slong block = 0; block < blocks; block++) {
        peri_lanes *power = peri_lanes_at(ar, powers, block);
        PERI_SUM(ar, power, TIMES(power, peri_lanes_at(ar, powers, blocks + block)));
    }
}

/* The first l to ask is the last, which mostly needs the most bits, and so moments taper as its
 * terms do. If a later l needs more, they are made again in full. */
static void provide_moments(peri_kerr_panel *panel, const peri_wave_series *series)
{
    peri_arith *ar = panel->wave->ar;
    const slong count = series->count + 2;
    double spare = panel->bits - series->term_bits[0];
    for (slong k = 0; k < FLINT_MIN(count, panel->moment_count); k++) {
        if (panel->moment_bits[k] < bits_of_moment(series, k)) {
            peri_arith_set_bits(ar, panel->bits);
            set_powers(panel);
            panel->moment_count = 0;
            spare = panel->bits;
        }
    }
    if (count * WEIGHT_NUMBERS > panel->moments.capacity) {
        peri_lane_vector_reserve(ar, &panel->moments, count * WEIGHT_NUMBERS);
        panel->moment_bits =
            flint_realloc(panel->moment_bits, (size_t)panel->moments.capacity * sizeof(double));
    }
    while (panel->moment_count < count)
        add_moment(panel,
                   peri_min(bits_of_moment(series, panel->moment_count) + spare, panel->bits));
}

/* A factor of the source as a polynomial in t, for moments with one more 1/g. */
typedef struct {
    peri_complex at[2];
    int weight;
} linear_factor;

/* g (constant + by_r r) = middle + (by_r reach - bend middle) t, times the scale. */
static linear_factor new_linear_factor(const peri_kerr_panel *panel,
                                       const peri_source_factor *factor, int weight,
                                       const peri_lanes *scale)
{
    peri_arith *ar = panel->wave->ar;
    peri_complex middle =
        C_NEW(C_PLUS(factor->constant), C_TIMES(REAL(panel->r_centre), factor->by_r));
    if (scale)
        middle = C_NEW(C_TIMES(REAL(scale), middle));
    const peri_complex rise =
        C_NEW(scale ? C_PLUS(factor->by_r) : C_TIMES(REAL(panel->chart.reach), factor->by_r),
              C_SCALED(-panel->chart.bend, middle));
    return (linear_factor){{middle, rise}, weight};
}

/* The factors' average of t^k. */
static void apply_factors(peri_complex out, const peri_kerr_panel *panel,
                          const linear_factor *factors, int count, slong k)
{
    const peri_lanes *coefficients[2 * PERI_RADIAL_WEIGHTS], *moments[2 * PERI_RADIAL_WEIGHTS];
    for (int i = 0; i < 2 * count; i++) {
        coefficients[i] = factors[i / 2].at[i % 2].re;
        moments[i] = moment_at(panel, k + i % 2, factors[i / 2].weight).re;
    }
    peri_complex_dot(panel->wave->ar, out.re, coefficients, moments, 2 * count);
}

static peri_complex source_at(const peri_kerr_panel *panel, slong k)
{
    return peri_complex_at(panel->wave->ar, panel->sources.data, 2 * k);
}

/* The source's average of each w = t^k. With b = bend, g^3 y = t^k and
 * g^3 reach dy/dr = k t^(k-1) + b (3 - 2 k) t^k + b^2 (k - 3) t^(k+1). */
static void set_sources(peri_kerr_panel *panel, const peri_wave_series *series,
                        const linear_factor *factors)
{
    peri_arith *ar = panel->wave->ar;
    const double b = panel->chart.bend;
    const linear_factor *on_slope = factors + PERI_RADIAL_WEIGHTS;
    const peri_complex slopes[3] = {peri_complex_scratch(ar), peri_complex_scratch(ar),
                                    C_NEW(C_PLUS(REAL(ar->zero)))};
    peri_lane_vector_reserve(ar, &panel->sources, 2 * series->count);
    apply_factors(slopes[0], panel, on_slope, PERI_RADIAL_WEIGHTS - 1, 0);
    for (slong k = 0; k < series->count; k++) {
        const peri_complex source = source_at(panel, k), own = slopes[k % 3];
        const peri_complex before = slopes[(k + 2) % 3], after = slopes[(k + 1) % 3];
        const double middle = b * (double)(3 - 2 * k), last = b * b * (double)(k - 3);
        peri_arith_set_bits(ar, series->term_bits[k]);
        apply_factors(after, panel, on_slope, PERI_RADIAL_WEIGHTS - 1, k + 1);
        apply_factors(source, panel, factors, PERI_RADIAL_WEIGHTS, k);
        PERI_SUM(ar, source.re, SCALED(k, before.re), SCALED(middle, own.re),
                 SCALED(last, after.re), PLUS(source.re));
        PERI_SUM(ar, source.im, SCALED(k, before.im), SCALED(middle, own.im),
                 SCALED(last, after.im), PLUS(source.im));
    }
}

/* In runs, from the smallest terms to the largest, each with the bits of its first. */
static void sum_sources(peri_complex Z, const peri_kerr_panel *panel,
                        const peri_wave_series *series, int solution)
{
    peri_arith *ar = panel->wave->ar;
    const peri_complex run = peri_complex_scratch(ar);
    for (slong end = series->count; end > 0; end -= RUN) {
        const peri_lanes *sources[RUN], *terms[RUN];
        const int count = (int)FLINT_MIN(end, RUN);
        for (int i = 0; i < count; i++) {
            sources[i] = source_at(panel, end - 1 - i).re;
            terms[i] = peri_series_term(series, end - 1 - i, solution).re;
        }
        peri_arith_set_bits(ar, peri_largest(series->term_bits + end - count, count));
        peri_complex_dot(ar, run.re, sources, terms, count);
        peri_arith_set_bits(ar, series->term_bits[0]);
        C_SUM(Z, C_PLUS(Z), C_PLUS(run));
    }
}

void peri_kerr_panel_amplitudes(const peri_complex Z[2], peri_kerr_panel *panel,
                                const peri_wave_series *series,
                                const peri_kerr_multipole *multipole)
{
    peri_arith *ar = panel->wave->ar;
    const slong mark = ar->scratch_used;
    for (int solution = 0; solution < PERI_SERIES_SOLUTIONS; solution++)
        C_SUM(Z[solution], C_PLUS(REAL(ar->zero)));
    if (panel->node_count == 0)
        return;
    provide_moments(panel, series);
    peri_arith_set_bits(ar, multipole->bits);
    linear_factor factors[SOURCE_FACTORS];
    for (int i = 0; i < SOURCE_FACTORS; i++) {
        const int order = i / PERI_RADIAL_WEIGHTS, weight = i % PERI_RADIAL_WEIGHTS + order;
        factors[i] = new_linear_factor(panel, &multipole->source[order][weight], weight,
                                       order == PERI_ON_SLOPE ? panel->inverse_reach : NULL);
    }
    set_sources(panel, series, factors);
    for (int solution = 0; solution < PERI_SERIES_SOLUTIONS; solution++)
        sum_sources(Z[solution], panel, series, solution);
    ar->scratch_used = mark;
}
