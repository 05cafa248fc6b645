/* The fast solver's estimated errors, against itself with more bits. */
#include "support/interrupt.h"
#include "support/support.h"

#include "modes/teukolsky_fast/batch.h"
#include "modes/teukolsky_fast/solver.h"
#include "orbit/kerr/domain.h"
#include "sum/worker.h"

#include <stdio.h>

enum {
    ROOM_BITS = 196,
    MORE_BITS = 50,
    SEEDED_SAMPLES = 24,
    TEXT_LENGTH = 32
};

typedef struct {
    const char *a, *p, *e, *x;
    peri_sum_kind kind;
    slong l;
    peri_harmonics harmonics;
} sample;

/* Among them: static modes, the edge of superradiance, waves far beyond the barrier, a pole,
 * lanes that hold m or k, a window, polar averages that vanish, and an a omega so small that a
 * pivot of the eigenproblem rounds to zero.
 */
static const sample SAMPLES[] = {
    {"0.9", "6", "0.3", "1", PERI_SUM_MODES, 2, {0, 0, 0, 0, 0, 1, PERI_LANES}},
    {"0.9", "6", "0.3", "1", PERI_SUM_REDSHIFT, 20, {10, 0, -17, 0, 0, 1, PERI_LANES}},
    {"0.999", "2", "0.2", "1", PERI_SUM_MODES, 6, {5, 0, -4, 0, 0, 2, PERI_LANES}},
    {"-0.7", "12", "0.7", "1", PERI_SUM_FLUX, 3, {2, 0, 20, 0, 0, 3, PERI_LANES}},
    {"0.99", "1.6", "0", "1", PERI_SUM_MODES, 30, {4, 0, 0, 2, 0, 0, 14}},
    {"0.5", "1e6", "0.1", "1", PERI_SUM_FLUX, 3, {1, 0, -7, 0, 0, 1, PERI_LANES}},
    {"0.9", "8", "0.2", "0", PERI_SUM_REDSHIFT, 5, {2, 1, -7, 0, 0, 1, PERI_LANES}},
    {"0.99", "5", "0", "0.4", PERI_SUM_MODES, 2, {1, 0, 0, 0, 4, 0, PERI_LANES}},
    {"0.5", "40000", "0.563", "1", PERI_SUM_FLUX, 3, {3, 0, 26, 0, 0, 2, PERI_LANES}},
    {"0.9", "12", "0.95", "1", PERI_SUM_FLUX, 4, {3, 0, 900, 0, 0, 8, PERI_LANES}},
    {"0", "10", "0.2", "0.3", PERI_SUM_REDSHIFT, 4, {1, 6, -7, 0, 0, 1, PERI_LANES}},
    {"0", "10", "0.2", "0.3", PERI_SUM_FLUX, 4, {1, -1, -7, 0, 0, 1, PERI_LANES}},
};

typedef struct {
    peri_orbit_params orbit;
    peri_sum_plan plan;
    peri_sum_source source;
} fixture;

static void fixture_init(fixture *f, const sample *s, peri_arithmetic arithmetic, bool has_windows)
{
    peri_orbit_params_init(&f->orbit);
    set_number(f->orbit.a, s->a);
    set_number(f->orbit.p, s->p);
    set_number(f->orbit.e, s->e);
    set_number(f->orbit.x, s->x);
    f->plan = (peri_sum_plan){.kind = s->kind,
                              .solver = &peri_teukolsky_solver,
                              .orbit = &f->orbit,
                              .rates = 1,
                              .lmin = 2,
                              .lmax = s->l,
                              .skips_nothing = !has_windows};
    ck_assert_int_eq(peri_arithmetic_resolve(&arithmetic, arithmetic, NULL), PERI_OK);
    peri_sum_source_init(&f->source, &f->plan, arithmetic, ROOM_BITS);
}

static void fixture_clear(fixture *f)
{
    peri_sum_source_clear(&f->source);
    peri_orbit_params_clear(&f->orbit);
}

static peri_worker *new_solved(const fixture *f, const sample *s, double bits)
{
    peri_worker *worker = peri_worker_new(&f->source, NO_INTERRUPT);
    peri_worker_set(worker, &s->harmonics);
    worker->bits[s->l][0] = bits;
    ck_assert(peri_worker_solve(worker, &s->l, 1));
    return worker;
}

static double log2_distance(const peri_worker *first, const peri_lanes *x,
                            const peri_worker *second, const peri_lanes *y, int lane)
{
    arb_t u, v;
    arb_init(u);
    arb_init(v);
    peri_lanes_get_lane(&first->ar, u, x, lane);
    peri_lanes_get_lane(&second->ar, v, y, lane);
    arb_sub(u, u, v, ROOM_BITS);
    const double distance = peri_arb_log2(u);
    arb_clear(u);
    arb_clear(v);
    return distance;
}

/* The identity for Im G must hold too, without its help to the errors. */
static void assert_covers(peri_worker *rough, peri_worker *fine, const sample *s)
{
    const peri_product *own = peri_worker_products(rough, s->l),
                       *truth = peri_worker_products(fine, s->l);
    for (int lane = 0; lane < s->harmonics.count; lane++) {
        ck_assert_double_le(peri_kerr_batch_multipole(rough->batch, s->l)->log2_imbalance[lane], 0);
        for (int j = 0; j < peri_product_count(rough->source->plan); j++) {
            const double distance = log2_distance(rough, own[j].value, fine, truth[j].value, lane);
            ck_assert_msg(distance <= own[j].log2_error[0][lane],
                          "product %d, lane %d: 2^%g > 2^%g", j, lane, distance,
                          own[j].log2_error[0][lane]);
        }
    }
}

/* With 49 and 98 bits the words have nothing to spare, so rounding shows as well as truncation. */
START_TEST(errors_cover_the_truth)
{
    const sample *s = &SAMPLES[_i];
    fixture f;
    fixture_init(&f, s, PERI_ARITHMETIC_AUTO, true);
    peri_worker *fine = new_solved(&f, s, 2 * PERI_BITS_PER_WORD + MORE_BITS);
    static const double BITS[] = {24, 36, PERI_BITS_PER_WORD, 70, 2 * PERI_BITS_PER_WORD};
    for (size_t i = 0; i < sizeof BITS / sizeof *BITS; i++) {
        peri_worker *rough = new_solved(&f, s, BITS[i]);
        assert_covers(rough, fine, s);
        peri_worker_free(rough);
    }
    peri_worker_free(fine);
    fixture_clear(&f);
}
END_TEST

/* A redshift has no use for the normalisations, and loses them under a barrier. Its fluxes only
 * serve the identity for Im G, but their errors must hold for that. */
START_TEST(errors_cover_the_fluxes_that_check_a_redshift)
{
    sample s = SAMPLES[1];
    s.l = _i ? 20 : 10;
    fixture redshift, list;
    fixture_init(&redshift, &s, PERI_ARITHMETIC_AUTO, true);
    s.kind = PERI_SUM_MODES;
    fixture_init(&list, &s, PERI_ARITHMETIC_AUTO, true);
    peri_worker *rough = new_solved(&redshift, &s, 70), *fine = new_solved(&list, &s, 140);
    const peri_product *own = peri_kerr_batch_multipole(rough->batch, s.l)->products;
    const peri_product *truth = peri_worker_products(fine, s.l);
    for (int side = 0; side < PERI_BOUNDARIES; side++)
        PERI_FOR_LANES (lane)
            ck_assert_double_le(
                log2_distance(rough, own[side].value, fine, truth[side].value, lane),
                own[side].log2_error[0][lane]);
    peri_worker_free(rough);
    peri_worker_free(fine);
    fixture_clear(&redshift);
    fixture_clear(&list);
}
END_TEST

/* Two versions of one solution have a Wronskian only through their errors. Windows would end
 * them at different radii. */
START_TEST(errors_cover_the_radial_solutions)
{
    const sample *s = &SAMPLES[_i];
    fixture f;
    fixture_init(&f, s, PERI_ARITHMETIC_AUTO, false);
    peri_worker *rough = new_solved(&f, s, 36), *fine = new_solved(&f, s, 110);
    peri_arith *ar = &fine->ar;
    peri_arith_set_bits(ar, INFINITY);
    for (int side = 0; side < PERI_BOUNDARIES; side++) {
        const peri_solution *own = &peri_kerr_batch_multipole(rough->batch, s->l)->solutions[side];
        const peri_solution *truth = &peri_kerr_batch_multipole(fine->batch, s->l)->solutions[side];
        double log2_wronskians[PERI_LANES];
        peri_complex_log2_each(ar, log2_wronskians,
                               C_NEW(C_TIMES(own->y, truth->dy), C_MINUS_TIMES(own->dy, truth->y)));
        for (int lane = 0; lane < s->harmonics.count; lane++)
            ck_assert_double_le(log2_wronskians[lane] - own->log2_size[lane] -
                                    truth->log2_size[lane] - own->log2_wavenumber[lane],
                                own->log2_mixing[lane]);
    }
    peri_worker_free(rough);
    peri_worker_free(fine);
    fixture_clear(&f);
}
END_TEST

static double random_real(flint_rand_t state, double least, double most)
{
    return least + (most - least) * (double)random_between(state, 0, 1000) / 1000;
}

/* Sets a sample whose strings lie in texts. Its modes are near the band, in k and in n. */
static void draw_sample(sample *s, char (*texts)[TEXT_LENGTH], flint_rand_t state)
{
    const bool is_flat = random_between(state, 0, 2) == 0;
    const double spin = 1 - pow(10, random_real(state, -3, 0));
    const double e = random_real(state, 0.01, 0.97), x = is_flat ? 1 : random_real(state, 0, 0.99);
    snprintf(texts[0], TEXT_LENGTH, "%.4f", random_between(state, 0, 2) ? spin : -spin);
    snprintf(texts[2], TEXT_LENGTH, "%.3f", e);
    snprintf(texts[3], TEXT_LENGTH, "%.3f", x);
    peri_orbit_params orbit;
    peri_orbit_params_init(&orbit);
    set_number(orbit.a, texts[0]);
    set_number(orbit.p, "20");
    set_number(orbit.e, texts[2]);
    set_number(orbit.x, texts[3]);
    const double gap = pow(10, random_real(state, -2, random_between(state, 0, 3) ? 2 : 7));
    snprintf(texts[1], TEXT_LENGTH, "%.4f", 20 - peri_kerr_separatrix_distance(&orbit) + gap);
    peri_orbit_params_clear(&orbit);

    const slong l = random_between(state, 2, 20), m = random_between(state, 0, l);
    const slong k = is_flat ? 0 : random_between(state, -l - 4, l + 4) - m;
    const double width = pow(1 - e, -1.5);
    const slong n = (slong)(width * (random_real(state, -10, 10) + e * (double)(m + k))) - 8;
    const peri_sum_kind kind = (peri_sum_kind)random_between(state, 0, PERI_SUM_MODES);
    *s = (sample){texts[0], texts[1], texts[2], texts[3], kind, l, {m, k, n, 0, 0, 1, PERI_LANES}};
}

START_TEST(errors_cover_the_truth_on_seeded_orbits)
{
    flint_rand_t state;
    peri_rand_init(state);
    for (int i = 0; i < SEEDED_SAMPLES; i++) {
        char texts[4][TEXT_LENGTH];
        sample s;
        fixture f;
        draw_sample(&s, texts, state);
        fixture_init(&f, &s, PERI_ARITHMETIC_AUTO, true);
        const double bits =
            i % 2 ? random_real(state, 20, 98) : PERI_BITS_PER_WORD * (1 + i / 2 % 2);
        peri_worker *rough = new_solved(&f, &s, bits), *fine = new_solved(&f, &s, bits + 70);
        assert_covers(rough, fine, &s);
        peri_worker_free(rough);
        peri_worker_free(fine);
        fixture_clear(&f);
    }
    peri_rand_clear(state);
}
END_TEST

START_TEST(arb_lanes_agree_with_words)
{
    const sample *s = &SAMPLES[_i ? 4 : 0];
    fixture words, arb;
    fixture_init(&words, s, PERI_ARITHMETIC_PORTABLE, true);
    fixture_init(&arb, s, PERI_ARITHMETIC_ARB, true);
    peri_worker *fine = new_solved(&words, s, 90), *rough = new_solved(&arb, s, 50);
    assert_covers(rough, fine, s);
    peri_worker_free(rough);
    peri_worker_free(fine);
    fixture_clear(&words);
    fixture_clear(&arb);
}
END_TEST

/* A wrong constant stands for any fault that the estimates do not know of. */
START_TEST(a_failing_identity_raises_the_errors)
{
    const sample *s = &SAMPLES[0];
    fixture f;
    fixture_init(&f, s, PERI_ARITHMETIC_AUTO, true);
    peri_worker *sound = new_solved(&f, s, 90);
    const peri_kerr_source *source = f.source.data;
    peri_lanes *energy = peri_kerr_source_number(source, PERI_KERR_ENERGY);
    PERI_SUM(&source->ar, energy, SCALED(1 + 0x1p-20, energy));
    peri_worker *faulty = new_solved(&f, s, 90);
    const int lane = 1;
    ck_assert_double_lt(peri_worker_products(sound, s->l)[PERI_PRODUCT_H].log2_error[0][lane], -65);
    ck_assert_double_gt(peri_worker_products(faulty, s->l)[PERI_PRODUCT_H].log2_error[0][lane],
                        -45);
    peri_worker_free(sound);
    peri_worker_free(faulty);
    fixture_clear(&f);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, errors_cover_the_truth, 0, sizeof SAMPLES / sizeof *SAMPLES);
    tcase_add_test(tests, errors_cover_the_truth_on_seeded_orbits);
    tcase_add_loop_test(tests, errors_cover_the_radial_solutions, 0,
                        sizeof SAMPLES / sizeof *SAMPLES);
    tcase_add_loop_test(tests, errors_cover_the_fluxes_that_check_a_redshift, 0, 2);
    tcase_add_loop_test(tests, arb_lanes_agree_with_words, 0, 2);
    tcase_add_test(tests, a_failing_identity_raises_the_errors);
}
