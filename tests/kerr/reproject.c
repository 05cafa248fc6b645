/* The modes of <h_uu> of an equatorial Kerr orbit, with the field projected on spherical harmonics.
 * scripts/validate-reprojection runs it as `reproject A P E LMAX`, and reads a line "j H_j" for
 * each j.
 *
 * A mode is G = const Z[y_in] Z[y_up], where one factor is the source and the other the field on
 * the orbit. The latter is linear in the harmonic, so it splits into the shares of each b_j Y_j. */
#include "../support/interrupt.h"

#include <periastra/number.h>

#include "modes/teukolsky/harmonic.h"
#include "modes/teukolsky_fast/batch.h"
#include "modes/teukolsky_fast/crossing.h"
#include "modes/teukolsky_fast/separation.h"
#include "modes/teukolsky_fast/solver.h"
#include "modes/teukolsky_fast/spheroidal.h"
#include "orbit/kerr/domain.h"
#include "sum/worker.h"

#include <stdlib.h>

enum {
    MAX_L = 80,
    MAX_J = 2 * MAX_L,
    BITS = 3 * PERI_BITS_PER_WORD - 8,
    SPINS = 3 /* Y, and it raised once and twice */
};

static const double LOG2_SMALL = -75;

typedef struct {
    peri_worker *worker;
    peri_kerr_source *source;
    peri_wave wave;
    peri_wave_series series;
    peri_spheroidal_lanes spheroidal;
    peri_kerr_panel panel;
    peri_kerr_multipole *list[MAX_L];
    peri_kerr_multipoles chosen;
    peri_lane_vector harmonics; /* SPINS for each j */
    peri_lane_vector fields;    /* for each l: G, and Z[y_up] of each spin; all complex */
    peri_lane_vector sums;      /* for each j */
} projection;

static peri_complex field_of(const projection *p, slong l, slong which)
{
    return peri_complex_at(p->wave.ar, p->fields.data, 2 * ((SPINS + 1) * l + which));
}

static peri_lanes *harmonic_of(const projection *p, slong j, slong spin)
{
    return peri_lanes_at(p->wave.ar, p->harmonics.data, SPINS * j + spin);
}

static void set_harmonics(const projection *p, slong m)
{
    peri_calc calculator, *calc = &calculator;
    peri_calc_init(calc, BITS + 3L * MAX_J);
    for (slong j = FLINT_MAX(m, 2); j < MAX_J; j++) {
        peri_harmonic harmonic;
        peri_harmonic_init(&harmonic, j, m, NUM(0), BITS, calc->prec, (peri_starvation){NULL, 0});
        const peri_harmonic_values values = peri_harmonic_at(calc, &harmonic, NUM(0), NUM(1));
        const arb_srcptr spins[SPINS] = {values.S, values.S1, values.S2};
        for (int spin = 0; spin < SPINS; spin++)
            peri_lanes_set_arb(p->wave.ar, harmonic_of(p, j, spin), spins[spin]);
        peri_harmonic_clear(&harmonic);
    }
    peri_calc_clear(calc);
}

/* The source of a harmonic that has only the given spin. */
static void set_sources(const projection *p, int spin)
{
    peri_arith *ar = p->wave.ar;
    peri_kerr_geodesic *g = &p->source->geodesic;
    const slong mark = ar->scratch_used;
    peri_calc *calc = &g->calc;
    const peri_lanes *a = peri_wave_number(&p->wave, PERI_KERR_A), *c = p->wave.c;
    peri_lanes *M = peri_lanes_scratch(ar, 1);
    peri_lanes_set_arb(ar, M, SUB(g->constants.L, MUL(g->constants.a, g->constants.E)));
    const peri_lanes *S = spin == 0 ? ar->one : ar->zero;
    const peri_lanes *S1 = spin == 0 ? c : spin == 1 ? ar->one : ar->zero;
    const peri_lanes *S2 = spin == 0 ? NEW(TIMES(c, c)) : spin == 1 ? NEW(SCALED(2, c)) : ar->one;
    const peri_lanes *MS = NEW(TIMES(M, S)), *aS = NEW(TIMES(a, S));
    const peri_lanes *averages[PERI_POLAR_WEIGHTS] = {S2,
                                                      NEW(TIMES(M, S1)),
                                                      NEW(MINUS_TIMES(M, MS)),
                                                      NEW(TIMES(a, S1)),
                                                      NEW(TIMES(a, MS)),
                                                      NEW(TIMES(a, aS))};
    for (int i = PERI_PLAIN_WEIGHTS; i < PERI_POLAR_WEIGHTS; i++)
        averages[i] = ar->zero;
    const slong used = ar->scratch_used;
    for (slong i = 0; i < p->chosen.count; i++, ar->scratch_used = used)
        peri_separate_source(p->list[i], &p->wave, averages);
    ar->scratch_used = mark;
}

/* Up stays as the batch left it. In only sets the sizes of errors, which are not read. */
static void solve_spin(projection *p, int spin)
{
    peri_arith *ar = p->wave.ar;
    const slong lmax = p->list[p->chosen.count - 1]->l;
    const peri_strip_batch batch = peri_wave_extremes(&p->wave, lmax, BITS);
    const peri_kerr_grid *grid = peri_kerr_source_grid(
        p->source, PERI_RADIAL,
        peri_kerr_source_nodes(p->source, PERI_RADIAL, &batch, &PERI_NO_WINDOW));
    peri_arith_set_bits(ar, BITS);
    set_sources(p, spin);
    peri_cross_kerr_orbit(&p->chosen, &p->panel, &p->series, &p->wave, grid, &NO_INTERRUPT);
    for (slong i = 0; i < p->chosen.count; i++) {
        const peri_kerr_multipole *own = p->list[i];
        const peri_solution *up = &own->solutions[PERI_INFINITY];
        C_SUM(field_of(p, own->l, 1 + spin), C_TIMES(own->Z_by_value, up->y),
              C_TIMES(own->Z_by_slope, up->dy));
    }
}

static peri_complex share_of(peri_complex out, const projection *p, slong l, slong j)
{
    peri_arith *ar = p->wave.ar;
    const peri_complex sum = C_NEW(C_TIMES(REAL(harmonic_of(p, j, 0)), field_of(p, l, 1)),
                                   C_TIMES(REAL(harmonic_of(p, j, 1)), field_of(p, l, 2)),
                                   C_TIMES(REAL(harmonic_of(p, j, 2)), field_of(p, l, 3)));
    C_SUM(out, C_TIMES(REAL(peri_spheroidal_b(&p->spheroidal, j)), sum));
    ar->scratch_used -= 2;
    return out;
}

static void add_shares(projection *p, peri_kerr_multipole *multipole, const peri_lanes *partners)
{
    peri_arith *ar = p->wave.ar;
    const slong mark = ar->scratch_used, l = multipole->l;
    peri_spheroidal_lanes_solve(&p->spheroidal, multipole);
    const slong first = p->spheroidal.first, last = FLINT_MIN(p->spheroidal.last, MAX_J - 1);
    const peri_complex whole = C_NEW(C_PLUS(REAL(ar->zero))), share = peri_complex_scratch(ar);
    for (slong j = first; j <= last; j++)
        C_SUM(whole, C_PLUS(whole), C_PLUS(share_of(share, p, l, j)));
    peri_complex_invert(ar, whole, whole);
    const peri_complex scale =
        C_NEW(C_TIMES(C_NEW(C_TIMES(field_of(p, l, 0), whole)), REAL(partners)));
    for (slong j = first; j <= last; j++) {
        peri_lanes *sum = peri_lanes_at(ar, p->sums.data, j);
        share_of(share, p, l, j);
        PERI_SUM(ar, sum, PLUS(sum), RE_TIMES(scale, share));
    }
    ar->scratch_used = mark;
}

/* Keeps G = H + 2 i U_0 (J_hor + J_inf) of each l, and returns the first l that is not small. */
static slong solve_batch(projection *p, const peri_harmonics *harmonics, slong lmin, slong lmax)
{
    peri_arith *ar = p->wave.ar;
    slong degrees[MAX_L], first = lmax + 1;
    p->chosen = (peri_kerr_multipoles){p->list, lmax - lmin + 1, BITS};
    for (slong l = lmin; l <= lmax; l++) {
        degrees[l - lmin] = l;
        p->worker->bits[l][0] = BITS;
    }
    peri_worker_set(p->worker, harmonics);
    peri_worker_solve(p->worker, degrees, p->chosen.count);
    const peri_lanes *two_U_0 = NEW(SCALED(2, peri_wave_number(&p->wave, PERI_KERR_U_0)));
    for (slong l = lmax; l >= lmin; l--) {
        p->list[l - lmin] = (peri_kerr_multipole *)peri_kerr_batch_multipole(p->worker->batch, l);
        const peri_product *products = p->list[l - lmin]->products;
        PERI_SUM(ar, field_of(p, l, 0).re, PLUS(products[PERI_PRODUCT_H].value));
        PERI_SUM(ar, field_of(p, l, 0).im, TIMES(two_U_0, products[PERI_HORIZON].value),
                 TIMES(two_U_0, products[PERI_INFINITY].value));
        first =
            peri_largest(products[PERI_PRODUCT_H].log2_size, PERI_LANES) > LOG2_SMALL ? l : first;
    }
    ar->scratch_used--;
    return first;
}

static void add_spectrum(projection *p, slong m, slong step, slong lmax)
{
    peri_arith *ar = p->wave.ar;
    peri_harmonics harmonics = {
        .m = m, .n = step > 0 ? 0 : -1, .n_step = step, .count = PERI_LANES};
    for (slong lmin = FLINT_MAX(m, 2); lmin <= lmax; harmonics.n += step * PERI_LANES) {
        double partners[PERI_LANES];
        PERI_FOR_LANES (lane)
            partners[lane] = m == 0 && peri_lane_n(&harmonics, lane) == 0 ? 1 : 2;
        lmin = solve_batch(p, &harmonics, lmin, lmax);
        peri_wave_set(&p->wave, &harmonics, &p->worker->omega);
        for (int spin = 0; spin < SPINS; spin++)
            solve_spin(p, spin);
        peri_spheroidal_lanes_set(&p->spheroidal, &p->wave, &p->chosen);
        for (slong i = 0; i < p->chosen.count; i++, ar->scratch_used--)
            add_shares(p, p->list[i], peri_lanes_new_doubles(ar, partners));
    }
}

static void print_sums(const projection *p, slong lmax)
{
    peri_calc calculator, *calc = &calculator;
    peri_calc_init(calc, BITS);
    for (slong j = 2; j <= lmax; j++) {
        arb_ptr sum = NUM(0), term = NUM(0);
        PERI_FOR_LANES (lane) {
            peri_lanes_get_lane(p->wave.ar, term, peri_lanes_at(p->wave.ar, p->sums.data, j), lane);
            arb_add(sum, sum, term, BITS);
        }
        char *digits = arb_get_str(sum, 30, ARB_STR_NO_RADIUS);
        printf("%ld %s\n", (long)j, digits);
        flint_free(digits);
    }
    peri_calc_clear(calc);
}

static void project(const peri_sum_source *source)
{
    const slong lmax = source->plan->lmax;
    projection p = {.worker = peri_worker_new(source, NO_INTERRUPT), .source = source->data};
    peri_arith *ar = &p.worker->ar;
    peri_wave_init(&p.wave, ar, p.source);
    peri_wave_series_init(&p.series, ar);
    peri_lane_vector_reserve(ar, &p.harmonics, (slong)SPINS * MAX_J);
    peri_lane_vector_reserve(ar, &p.fields, 2L * (SPINS + 1) * (lmax + 1));
    peri_lane_vector_reserve(ar, &p.sums, MAX_J);
    for (slong m = 0; m <= lmax; m++) {
        set_harmonics(&p, m);
        add_spectrum(&p, m, 1, lmax);
        if (m > 0)
            add_spectrum(&p, m, -1, lmax);
    }
    print_sums(&p, lmax);
    peri_lane_vector_clear(ar, &p.harmonics);
    peri_lane_vector_clear(ar, &p.fields);
    peri_lane_vector_clear(ar, &p.sums);
    peri_kerr_panel_clear(&p.panel, ar);
    peri_spheroidal_lanes_clear(&p.spheroidal, ar);
    peri_wave_series_clear(&p.series);
    peri_wave_clear(&p.wave);
    peri_worker_free(p.worker);
}

int main(int count, char **words)
{
    peri_orbit_params orbit;
    peri_orbit_params_init(&orbit);
    fmpq *const values[] = {orbit.a, orbit.p, orbit.e};
    const slong lmax = count == 5 ? strtol(words[4], NULL, 10) : 0;
    bool is_valid = lmax >= 2 && lmax <= MAX_L;
    for (int i = 0; i < 3 && is_valid; i++)
        is_valid = peri_number_parse(values[i], words[i + 1], NULL) == PERI_OK;
    if (is_valid && peri_check_kerr_orbit(&orbit, NULL) == PERI_OK && !fmpq_is_zero(orbit.e)) {
        const peri_sum_plan plan = {.kind = PERI_SUM_MODES,
                                    .solver = &peri_teukolsky_solver,
                                    .orbit = &orbit,
                                    .rates = 1,
                                    .lmin = 2,
                                    .lmax = lmax,
                                    .skips_nothing = true};
        peri_sum_source source;
        peri_sum_source_init(&source, &plan,
                             peri_arithmetic_choose(PERI_ARITHMETIC_AUTO, BITS, LOG2_SMALL), BITS);
        project(&source);
        peri_sum_source_clear(&source);
    } else {
        is_valid = false;
        fputs("usage: reproject A P E LMAX, for a bound orbit with e > 0\n", stderr);
    }
    peri_orbit_params_clear(&orbit);
    return is_valid ? 0 : 2;
}
