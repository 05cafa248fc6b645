/* What the sums of src/sum need of a fast solver of modes.
 *
 * A solver answers one question: for 16 harmonics (m, k, n), one to a vector lane, and a list of l,
 * what are the modes at these precisions, and how large are their errors? The sums choose the
 * harmonics and the bits, add the partners (-m, -k, -n), and own the threads, the checkpoints, the
 * error budgets and the ends of every range. All errors are estimates. */
#ifndef PERI_SOLVER_SOLVER_H
#define PERI_SOLVER_SOLVER_H

#include "math/multiword/lanes.h"
#include "modes/solver/plan.h"

/* Lane i < count has m + i m_step, k + i k_step and n + i n_step; further lanes repeat the last.
 * Only one step is not zero: n_step if the orbit is eccentric, else k_step if it is inclined, else
 * m_step = 2. Only in that last case can m exceed l, and such a lane must give zero. */
typedef struct {
    slong m, k, n, m_step, k_step, n_step;
    int count;
} peri_harmonics;

static inline slong peri_lane_m(const peri_harmonics *harmonics, int lane)
{
    return harmonics->m + FLINT_MIN(lane, harmonics->count - 1) * harmonics->m_step;
}

static inline slong peri_lane_k(const peri_harmonics *harmonics, int lane)
{
    return harmonics->k + FLINT_MIN(lane, harmonics->count - 1) * harmonics->k_step;
}

static inline slong peri_lane_n(const peri_harmonics *harmonics, int lane)
{
    return harmonics->n + FLINT_MIN(lane, harmonics->count - 1) * harmonics->n_step;
}

/* omega = m Omega_phi + k Omega_theta + n Omega_r */
typedef struct {
    peri_lanes *number;
    double value[PERI_LANES];
    double largest; /* of |value| */
} peri_frequencies;

/* A solver may split its work into stages, each with its own precision and its own error. */
enum {
    PERI_MAX_STAGES = 5
};

/* H, J or A of one l in each lane. The sums raise the bits of a stage by as many as its error is
 * too large, so that error should halve with each bit. An overflow is an error of INFINITY. J and A
 * of a static mode are not read by a list. */
typedef struct {
    peri_lanes *value, *imaginary; /* only A has the latter */
    double log2_size[PERI_LANES];  /* without the phase, which can make a value small by chance */
    /* Only of J at infinity: its size if the potential barrier let everything through. It bounds
     * the hump that follows omega = 0. INFINITY is safe, and makes the sum cross that hump. */
    double log2_envelope[PERI_LANES];
    double log2_error[PERI_MAX_STAGES][PERI_LANES];
} peri_product;

typedef enum {
    PERI_INDEX_M,
    PERI_INDEX_K,
    PERI_INDEX_N,
    PERI_INDICES
} peri_index;

/* What the sums must know of the orbit. It starts as zeros. */
typedef struct {
    /* The factors of m, k and n in the weight of each of the plan's rates, to max_bits. Those of
     * PERI_RATE_E are the three frequencies, and are always wanted. */
    arb_struct weights[PERI_MAX_RATES][PERI_INDICES];
    double decay; /* far out, log |mode| falls by this from one n to the next; INFINITY if e = 0 */
    double periastron_rate; /* the largest angular velocity */
    double r_max;
    /* The least damped quasinormal mode of l lies at or below omega = (l + 1/2) ringing_frequency,
     * and at least ringing_damping below the real axis. */
    double ringing_frequency, ringing_damping;
} peri_spectrum_shape;

/* A solver asks at least every few tenths of a second, and gives up if the answer is true. */
typedef struct {
    bool (*is_raised)(void *data);
    void *data;
} peri_interrupt;

static inline bool peri_is_interrupted(const peri_interrupt *interrupt)
{
    return interrupt->is_raised(interrupt->data);
}

typedef struct {
    const peri_harmonics *harmonics;
    const peri_frequencies *omega;
    const slong *degrees; /* the l, increasing */
    slong count;
    double (*bits)[PERI_MAX_STAGES]; /* by l; the solver may raise them to what it used */
    const peri_interrupt *interrupt;
} peri_batch_request;

/* Of one batch: products of 16 lanes, their typical bits, and the numbers that are held at once. */
typedef struct {
    double products, bits, numbers;
} peri_batch_cost;

/* Before a flux is summed. It starts as zeros. */
typedef struct {
    /* From below; a poor guess only costs time, unless a sum with spin ends at l = 2. The rates of
     * p, e and x have one size for both boundaries, under PERI_INFINITY. */
    double log2_sizes[PERI_MAX_TOTALS];
    double extra_bits; /* by which their terms of high l outweigh those of Edot; only costs time */
    double ratio;      /* that the terms of two neighbouring l tend to */
    /* The fluxes are series in the square of e over this, which is at most 1. With 0, no larger e
     * ever stands in for a tiny one. */
    double eccentricity_scale;
    bool is_marginal; /* the orbit is marginally stable, and has no finite pdot */
} peri_flux_guess;

struct peri_mode_solver {
    const char *name; /* in the keys of checkpoints: change it when the numbers change */
    int stages;

    void (*guess_flux)(peri_flux_guess *guess, const peri_orbit_params *orbit);
    /* Sets the bits with which to try the first batch of l; a stage that gets 0 is not used.
     * Returns about how many bits the largest mode of l lies above its tolerance. */
    double (*guess_bits)(double *bits, const peri_sum_plan *plan, slong l);

    /* May be NULL. Refines those bits for the modes of one m, if the orbit is eccentric. */
    void (*refine_bits)(double *bits, const peri_sum_plan *plan, slong l, slong m);

    /* The source is what the threads share, and the plan outlives it. Opening is quick, since the
     * job may yet be refused. arithmetic and max_bits suit peri_arith_init. */
    void *(*open)(peri_spectrum_shape *shape, const peri_sum_plan *plan, peri_arithmetic arithmetic,
                  slong max_bits);
    void (*close)(void *source);
    /* The least and the greatest omega at which the phase of a mode is stationary on the orbit. */
    void (*band)(double omega[2], const void *source, slong m, slong k);
    /* The least and the greatest k at which the square of the harmonic, averaged over the polar
     * motion, may be within these bits of its full height. NULL without inclined orbits. */
    void (*polar_band)(slong k[2], const void *source, slong l, slong m, double bits);
    /* May be NULL. Whether a symmetry makes the modes with this l, m and k vanish exactly. */
    bool (*is_silent)(const void *source, slong l, slong m, slong k);
    void (*cost)(peri_batch_cost *cost, const void *source, const peri_harmonics *harmonics,
                 slong lmin, slong lmax);

    /* A batch is one thread's work space, for the plan's l, and ar is that thread's. No result may
     * depend on what a batch was asked before. */
    void *(*new_batch)(void *source, peri_arith *ar);
    void (*free_batch)(void *batch);
    /* ar->count is that of the harmonics. Returns false if interrupted or short of nodes. */
    bool (*solve)(void *batch, const peri_batch_request *request);
    /* The peri_product_count products of a solved l. They hold until the next call. */
    const peri_product *(*products)(void *batch, slong l);
};

static inline bool peri_plan_is_circular(const peri_sum_plan *plan)
{
    return fmpq_is_zero(plan->orbit->e);
}

static inline bool peri_plan_is_inclined(const peri_sum_plan *plan)
{
    return plan->solver->polar_band && !fmpq_is_pm1(plan->orbit->x);
}

#endif
