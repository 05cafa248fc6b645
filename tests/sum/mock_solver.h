/* A solver whose modes are a formula, so that a test can shape a spectrum and knows its sum. */
#ifndef PERI_TESTS_MOCK_SOLVER_H
#define PERI_TESTS_MOCK_SOLVER_H

#include "core/numeric.h"
#include "modes/solver/solver.h"

typedef struct {
    double (*term)(double l, double k, double n); /* H, or J at infinity, of m = MOCK_M */
    double omega_phi, omega_r, decay;
    double band[2];
    slong polar_band[2], widens_at; /* from this l on, the band is five times as wide */
    double periastron_rate, ringing_frequency;
    double noise; /* that each term has, and reports */
} mock_spectrum;

enum {
    MOCK_M = 2
};
static const double MOCK_OMEGA_THETA = 0.03, MOCK_DAMPING = 0.088;

/* Set by the test before each sum. */
static const mock_spectrum *mock;

typedef struct {
    peri_arith *ar;
    peri_harmonics harmonics;
    peri_lane_vector numbers;
    peri_product products[PERI_MAX_PRODUCTS];
} mock_batch;

static double mock_bits(double *bits, const peri_sum_plan *plan, slong l)
{
    bits[0] = 90;
    return -(double)plan->log2_tolerances[l][0];
}

static void *mock_open(peri_spectrum_shape *shape, const peri_sum_plan *plan,
                       peri_arithmetic arithmetic, slong max_bits)
{
    (void)arithmetic;
    (void)max_bits;
    arb_set_d(&shape->weights[PERI_RATE_E][PERI_INDEX_M], mock->omega_phi);
    arb_set_d(&shape->weights[PERI_RATE_E][PERI_INDEX_K], MOCK_OMEGA_THETA);
    arb_set_d(&shape->weights[PERI_RATE_E][PERI_INDEX_N], mock->omega_r);
    arb_one(&shape->weights[PERI_RATE_L][PERI_INDEX_M]);
    shape->decay = peri_plan_is_circular(plan) ? INFINITY : mock->decay;
    shape->periastron_rate = mock->periastron_rate;
    shape->r_max = 1e6;
    shape->ringing_frequency = mock->ringing_frequency;
    shape->ringing_damping = MOCK_DAMPING;
    return NULL;
}

static void mock_close(void *source)
{
    (void)source;
}

static void mock_band(double omega[2], const void *source, slong m, slong k)
{
    (void)source;
    (void)m;
    for (int i = 0; i < 2; i++)
        omega[i] = mock->band[i] + (double)k * MOCK_OMEGA_THETA;
}

static void mock_polar_band(slong k[2], const void *source, slong l, slong m, double bits)
{
    (void)source;
    (void)bits;
    (void)m;
    for (int i = 0; i < 2; i++)
        k[i] = mock->polar_band[i] * (mock->widens_at && l >= mock->widens_at ? 5 : 1);
}

static void *mock_new_batch(void *source, peri_arith *ar)
{
    (void)source;
    mock_batch *batch = flint_calloc(1, sizeof *batch);
    batch->ar = ar;
    peri_lane_vector_reserve(ar, &batch->numbers, 1);
    return batch;
}

static void mock_free_batch(void *data)
{
    mock_batch *batch = data;
    peri_lane_vector_clear(batch->ar, &batch->numbers);
    flint_free(batch);
}

static bool mock_solve(void *data, const peri_batch_request *request)
{
    ((mock_batch *)data)->harmonics = *request->harmonics;
    return true;
}

/* Both boundaries get the same J. Its envelope is the largest term of the next 40 below. */
static const peri_product *mock_products(void *data, slong l)
{
    mock_batch *batch = data;
    peri_product *product = batch->products;
    double values[PERI_LANES];
    for (int lane = 0; lane < PERI_LANES; lane++) {
        const double k = (double)peri_lane_k(&batch->harmonics, lane);
        const double n = (double)peri_lane_n(&batch->harmonics, lane);
        double envelope = 0;
        for (int i = 0; i < 40 && mock->periastron_rate > 0; i++)
            envelope = peri_max(envelope, fabs(mock->term((double)l, k, n - i)));
        values[lane] = mock->term((double)l, k, n) + mock->noise;
        product->log2_size[lane] = log2(fabs(values[lane]));
        product->log2_envelope[lane] = log2(envelope);
        product->log2_error[0][lane] = log2(mock->noise);
    }
    product->value = batch->numbers.data;
    peri_lanes_set_doubles(batch->ar, product->value, values);
    batch->products[PERI_INFINITY] = *product;
    return batch->products;
}

static const peri_mode_solver MOCK_SOLVER = {.name = "mock",
                                             .stages = 1,
                                             .guess_bits = mock_bits,
                                             .open = mock_open,
                                             .close = mock_close,
                                             .band = mock_band,
                                             .polar_band = mock_polar_band,
                                             .new_batch = mock_new_batch,
                                             .free_batch = mock_free_batch,
                                             .solve = mock_solve,
                                             .products = mock_products};

#endif
