/* Rung 0 is the edge of the orbit, and the rungs lead away from it. All the constants here cost
 * only time, since the errors are measured. */
#include "modes/teukolsky_fast/ladder.h"

#include "modes/teukolsky_fast/chart.h"
#include "modes/teukolsky_fast/starts.h"

/* A solution that needs no more bits than this is guessed, and no step takes fewer than that. */
static const double GUESSED_BITS = 2, LEAST_STEP_BITS = 10;
/* The part of the WKB estimate of a barrier that is counted on. */
static const double BARRIER_TRUST = 0.92;
/* The angle by which the waves may fall out of phase in a step: near the horizon, and far out for
 * each bit. Rounding errors start the other wave, whose series grows by exp of that angle. */
static const double INNER_BEATS = 12, OUTER_BEATS_PER_BIT = 0.45;
/* Steps of Up are bent only where the angle is below this. */
static const double BENT_BEATS = 12, OUTER_BEND = -0.25;
/* A lane that is far enough out still moves, by this part of a step. */
static const double IDLE_SHARE = 1.0 / 16;

typedef struct {
    slong start;                                    /* the rung, or -1 while it is sought */
    double gain[PERI_LANES], most_gain[PERI_LANES]; /* bits by which errors fall on the way in */
} climber;

typedef double lane_bits[PERI_LANES];

struct peri_kerr_ladder {
    const peri_wave *wave;
    peri_wave_series *series;
    const peri_kerr_multipoles *multipoles;
    peri_boundary boundary;
    climber *climbers;
    slong most_multipoles, rung_count, capacity;
    peri_place *rungs;
    lane_bits *bits; /* that each multipole needs at each rung */
};

peri_kerr_ladder *peri_kerr_ladder_new(const peri_wave *wave, peri_wave_series *series, slong lmax)
{
    peri_kerr_ladder *ladder = flint_calloc(1, sizeof *ladder);
    ladder->wave = wave;
    ladder->series = series;
    ladder->most_multipoles = lmax + 1;
    ladder->climbers = flint_malloc((size_t)(lmax + 1) * sizeof(climber));
    return ladder;
}

void peri_kerr_ladder_free(peri_kerr_ladder *ladder)
{
    flint_free(ladder->climbers);
    flint_free(ladder->rungs);
    flint_free(ladder->bits);
    flint_free(ladder);
}

static double *bits_at(const peri_kerr_ladder *ladder, slong rung, slong i)
{
    return ladder->bits[rung * ladder->most_multipoles + i];
}

static peri_place *add_rung(peri_kerr_ladder *ladder)
{
    if (ladder->rung_count == ladder->capacity) {
        const size_t capacity = 2 * (size_t)ladder->capacity + 8;
        ladder->capacity = (slong)capacity;
        ladder->rungs = flint_realloc(ladder->rungs, capacity * sizeof(peri_place));
        ladder->bits = flint_realloc(ladder->bits, capacity * (size_t)ladder->most_multipoles *
                                                       sizeof(lane_bits));
    }
    return &ladder->rungs[ladder->rung_count++];
}

static double next_inwards(const peri_wave *wave, double s)
{
    double ratio = 2;
    while (peri_wave_beats(wave, s / ratio, s) > INNER_BEATS && ratio > 1.001)
        ratio = 1 + (ratio - 1) * 0.8;
    return peri_short_number(s / ratio);
}

/* Jaffe's series converges as s/(s + d), and cancels beyond s = 1. A step costs as much as that
 * series does for each d. */
static bool is_near_horizon(const peri_wave *wave, double s)
{
    const double d = wave->source->d;
    return s <= d || (s <= 1 && s - next_inwards(wave, s) < d);
}

static void place_rung(peri_kerr_ladder *ladder, const bool *is_needy)
{
    const peri_wave *wave = ladder->wave;
    peri_place *rung = add_rung(ladder);
    const peri_place *last = rung - 1;
    if (ladder->boundary == PERI_HORIZON) {
        peri_place_set(rung, wave, next_inwards(wave, last->s[0]));
        return;
    }
    const double beats =
        OUTER_BEATS_PER_BIT * peri_max(ladder->multipoles->bits, PERI_BITS_PER_WORD);
    PERI_FOR_LANES (lane) {
        const double s = last->s[lane];
        const double rate = peri_max(last->beat[lane], 2 * fabs(wave->rough.omega[lane]));
        const double reach = peri_min(s, beats / rate) * (is_needy[lane] ? 1 : IDLE_SHARE);
        rung->s[lane] = -peri_short_number(-s - reach);
    }
    peri_place_complete(rung, wave);
}

/* Under a barrier, an error falls by twice the WKB exponent. Beyond it, one of Up grows as r^-4. */
static void add_gains(climber *own, const peri_kerr_ladder *ladder,
                      const peri_kerr_multipole *multipole)
{
    const peri_place *rung = &ladder->rungs[ladder->rung_count - 1], *last = rung - 1;
    const double wave_power = ladder->boundary == PERI_INFINITY ? 4 : 0;
    PERI_FOR_LANES (lane) {
        const double barrier =
            (multipole->rough_lambda[lane] + 2) * rung->inverse_root[lane] *
                last->inverse_root[lane] -
            (rung->beat[lane] + last->beat[lane]) * (rung->beat[lane] + last->beat[lane]) / 16;
        const double width = fabs(rung->s[lane] - last->s[lane]);
        own->gain[lane] += barrier > 0 ? 2 * BARRIER_TRUST / PERI_LN2 * sqrt(barrier) * width
                                       : -wave_power * width / last->s[lane];
        own->most_gain[lane] = peri_max(own->most_gain[lane], own->gain[lane]);
    }
}

/* A flux needs the normalisation, which no barrier protects. */
static bool needs_scale(const peri_kerr_ladder *ladder, int lane)
{
    return ladder->wave->source->plan->kind != PERI_SUM_REDSHIFT &&
           !(ladder->boundary == PERI_INFINITY && ladder->wave->is_static[lane]);
}

/* Notes the bits that multipole i needs at the newest rung, and the lanes that cannot start there.
 */
static void try_rung(peri_kerr_ladder *ladder, slong i, bool *is_needy, bool is_near)
{
    const slong rung = ladder->rung_count - 1;
    const peri_kerr_multipole *multipole = ladder->multipoles->list[i];
    climber *own = &ladder->climbers[i];
    double *bits = bits_at(ladder, rung, i);
    bool can_start = true;
    if (rung > 0)
        add_gains(own, ladder, multipole);
    PERI_FOR_LANES (lane) {
        bits[lane] = multipole->bits - own->gain[lane] +
                     (needs_scale(ladder, lane) ? own->most_gain[lane] : 0);
        bits[lane] = peri_min(bits[lane], (double)ladder->wave->ar->max_bits);
        const bool is_ready = bits[lane] <= GUESSED_BITS ||
                              (ladder->boundary == PERI_HORIZON
                                   ? is_near
                                   : ladder->rungs[rung].s[lane] >=
                                         peri_wave_zone(ladder->wave, multipole, lane, bits[lane]));
        is_needy[lane] |= !is_ready;
        can_start &= is_ready;
    }
    own->start = can_start ? rung : -1;
}

/* Adds rungs until each multipole has one to start from. */
static bool plan(peri_kerr_ladder *ladder, const peri_interrupt *interrupt)
{
    const peri_wave *wave = ladder->wave;
    ladder->rung_count = 0;
    peri_place_set(add_rung(ladder), wave, wave->edges[ladder->boundary]);
    for (slong i = 0; i < ladder->multipoles->count; i++)
        ladder->climbers[i] = (climber){.start = -1};
    for (;;) {
        const double s = ladder->rungs[ladder->rung_count - 1].s[0];
        const bool is_near = ladder->boundary == PERI_HORIZON && is_near_horizon(wave, s);
        bool is_needy[PERI_LANES] = {false}, is_done = true;
        for (slong i = 0; i < ladder->multipoles->count; i++) {
            if (ladder->climbers[i].start < 0)
                try_rung(ladder, i, is_needy, is_near);
            is_done &= ladder->climbers[i].start >= 0;
        }
        if (is_done || ladder->rung_count >= PERI_KERR_MOST_RUNGS || peri_is_interrupted(interrupt))
            return is_done;
        place_rung(ladder, is_needy);
    }
}

/* Starts the multipoles whose rung this is. */
static void start_at(peri_kerr_ladder *ladder, slong rung)
{
    const peri_place *place = &ladder->rungs[rung];
    double most = 0;
    for (slong i = 0; i < ladder->multipoles->count; i++) {
        peri_kerr_multipole *multipole = ladder->multipoles->list[i];
        if (ladder->climbers[i].start != rung)
            continue;
        PERI_FOR_LANES (lane) {
            double bits = bits_at(ladder, rung, i)[lane];
            bits = bits <= GUESSED_BITS
                       ? 0
                       : bits + peri_start_extra_bits(ladder->wave, multipole, ladder->boundary,
                                                      place, lane);
            multipole->step_bits[lane] = peri_min(bits, (double)ladder->wave->ar->max_bits);
            most = peri_max(most, bits);
        }
    }
    if (most > 0)
        peri_start_prepare(ladder->series, ladder->wave, ladder->boundary, place, most);
    for (slong i = ladder->multipoles->count - 1; i >= 0; i--)
        if (ladder->climbers[i].start == rung)
            peri_start_solution(ladder->multipoles->list[i], ladder->series, ladder->wave,
                                ladder->boundary, place);
}

static double bend_of_step(const peri_kerr_ladder *ladder, const peri_place *from,
                           const peri_place *to)
{
    if (ladder->boundary == PERI_HORIZON)
        return peri_short_bend((to->s[0] - from->s[0]) / (to->s[0] + from->s[0]));
    double beats = 0;
    PERI_FOR_LANES (lane)
        beats = peri_max(beats, to->beat[lane] * (from->s[lane] - to->s[lane]));
    return beats < BENT_BEATS ? OUTER_BEND : 0;
}

/* At the centre, w = y and dw/dt = reach dy/dr - power bend y. */
static void step(peri_kerr_ladder *ladder, peri_kerr_multipole *multipole, const peri_chart *chart,
                 const peri_chart_end *end, const peri_place *to)
{
    peri_wave_series *series = ladder->series;
    peri_arith *ar = series->ar;
    peri_solution *solution = &multipole->solutions[ladder->boundary];
    const double bits = peri_largest(multipole->step_bits, PERI_LANES);
    peri_arith_set_bits(ar, bits);
    C_SUM(peri_series_term(series, 0, 0), C_PLUS(solution->y));
    C_SUM(peri_series_term(series, 1, 0), C_TIMES(REAL(chart->reach), solution->dy),
          C_SCALED(-chart->equation->power * chart->bend, solution->y));
    peri_wave_series_run(series, multipole->lambda, multipole->step_bits,
                         peri_chart_most_terms(multipole->l, bits));

    const peri_series_sums w = peri_wave_series_sum(series, 0, 0, 1);
    peri_chart_end_apply(solution->y, solution->dy, ar, end, w.value, w.slope);
    ar->scratch_used -= 4;
    peri_solution_arrive(solution, ar, multipole, to, chart->equation);
    PERI_FOR_LANES (lane)
        peri_solution_add_error(
            solution, lane,
            series->log2_error[0][lane] - solution->log2_size[lane] +
                peri_chart_end_log2_gain(end, lane, solution->log2_wavenumber[lane]));
    peri_solution_normalize(solution, ar, NULL);
}

/* Sets the step_bits of the multipoles that have started, and returns the most of them. */
static double set_step_bits(const peri_kerr_ladder *ladder, slong rung)
{
    double most = 0;
    for (slong i = 0; i < ladder->multipoles->count; i++) {
        double *bits = ladder->multipoles->list[i]->step_bits;
        if (ladder->climbers[i].start < rung)
            continue;
        const double *from = bits_at(ladder, rung, i), *to = bits_at(ladder, rung - 1, i);
        PERI_FOR_LANES (lane)
            bits[lane] = peri_max(peri_max(from[lane], to[lane]), LEAST_STEP_BITS);
        most = peri_max(most, peri_largest(bits, PERI_LANES));
    }
    return most;
}

static void step_down_from(peri_kerr_ladder *ladder, slong rung)
{
    peri_arith *ar = ladder->wave->ar;
    const slong mark = ar->scratch_used;
    const peri_place *from = &ladder->rungs[rung], *to = from - 1;
    peri_chart chart = {.equation = peri_equation_of(ladder->boundary),
                        .bend = bend_of_step(ladder, from, to)};
    double reaches[PERI_LANES];
    PERI_FOR_LANES (lane)
        reaches[lane] = (to->s[lane] - from->s[lane]) * (1 - chart.bend);
    chart.centre = peri_lanes_new_doubles(ar, from->s);
    chart.reach = peri_lanes_new_doubles(ar, reaches);
    peri_chart_start(ladder->series, ladder->wave, &chart, 1, set_step_bits(ladder, rung));
    peri_chart_end end;
    peri_chart_end_set(&end, ar, &chart, 1);
    for (slong i = ladder->multipoles->count - 1; i >= 0; i--)
        if (ladder->climbers[i].start >= rung)
            step(ladder, ladder->multipoles->list[i], &chart, &end, to);
    ar->scratch_used = mark;
}

/* The ingoing equation's solution times Delta^2 exp(-2 i Psi), without the constant phase. */
static void turn_outgoing(const peri_kerr_ladder *ladder)
{
    const peri_wave *wave = ladder->wave;
    peri_arith *ar = wave->ar;
    const slong mark = ar->scratch_used;
    peri_arith_set_bits(ar, ladder->multipoles->bits);
    const peri_lanes *s = peri_lanes_new_doubles(ar, ladder->rungs->s);
    const peri_lanes *Delta = peri_wave_Delta(wave, s), *square = NEW(TIMES(Delta, Delta));
    const peri_complex rate = {NEW(SCALED(4, s), SCALED(2, peri_wave_number(wave, PERI_KERR_D))),
                               NEW(SCALED(-2, peri_wave_K(wave, s)))};
    const peri_complex rise = C_NEW(C_TIMES(REAL(Delta), rate));
    const peri_complex y = peri_complex_scratch(ar), dy = peri_complex_scratch(ar);
    for (slong i = 0; i < ladder->multipoles->count; i++) {
        peri_kerr_multipole *multipole = ladder->multipoles->list[i];
        peri_solution *in = &multipole->solutions[PERI_HORIZON];
        C_SUM(y, C_PLUS(in->y));
        C_SUM(dy, C_PLUS(in->dy));
        C_SUM(in->y, C_TIMES(REAL(square), y));
        C_SUM(in->dy, C_TIMES(REAL(square), dy), C_TIMES(rise, y));
        peri_solution_arrive(in, ar, multipole, ladder->rungs, &peri_outgoing_equation);
        peri_solution_normalize(in, ar, NULL);
    }
    ar->scratch_used = mark;
}

bool peri_kerr_ladder_descend(peri_kerr_ladder *ladder, const peri_kerr_multipoles *multipoles,
                              peri_boundary boundary, const peri_interrupt *interrupt)
{
    ladder->multipoles = multipoles;
    ladder->boundary = boundary;
    if (!plan(ladder, interrupt))
        return false;
    for (slong rung = ladder->rung_count - 1; rung >= 0; rung--) {
        if (peri_is_interrupted(interrupt))
            return false;
        start_at(ladder, rung);
        if (rung > 0)
            step_down_from(ladder, rung);
    }
    if (boundary == PERI_HORIZON)
        turn_outgoing(ladder);
    return true;
}
