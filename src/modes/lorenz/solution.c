#include "modes/lorenz/solution.h"

#include "core/error.h"
#include "core/numeric.h"
#include "modes/lorenz/monopole.h"
#include "modes/lorenz/quadrature.h"

#include <math.h>

enum {
    COEFFICIENT_GUARD = 64, /* see ode.h */
    LEAST_LOG10_OMEGA_R = -100,
    MOST_OMEGA_R = 1000
};

/* Initialises the orbit precisely enough for omega to have prec bits, however its terms cancel,
 * unless it is below the limit. */
static void orbit_init(peri_geodesic *orbit, arb_t omega, const peri_lorenz_request *request,
                       slong prec)
{
    const slong most_cancellation = 64 - 8 * LEAST_LOG10_OMEGA_R;
    for (slong extra = 16;; extra *= 3) {
        peri_geodesic_init(orbit, request->orbit->p, request->orbit->e, prec + extra);
        peri_geodesic_frequency(omega, orbit, request->m, request->n);
        if (arb_rel_accuracy_bits(omega) >= prec || extra > most_cancellation)
            return;
        peri_geodesic_clear(orbit);
    }
}

/* Where omega r is small the columns of a basis become parallel, as the steepest of the powers
 * r^(l-2) .. r^(l+2) takes over. Odd parity has half that spread. The coefficients are fitted
 * to the measured radii, which also hold the slack of the proofs; a miss costs a second try. */
peri_status peri_lorenz_forecast_of(peri_lorenz_forecast *forecast,
                                    const peri_lorenz_request *request, peri_error *error)
{
    peri_geodesic orbit;
    arb_t omega;
    arb_init(omega);
    orbit_init(&orbit, omega, request, 16);
    const double log2_r_max = peri_arb_log2(orbit.r_max);
    const bool is_static = request->m == 0 && request->n == 0;
    const double log2_slowness = is_static ? 0 : -peri_arb_log2(omega) - peri_arb_log2(orbit.r_min);
    const bool too_fast = peri_arb_log2(omega) + log2_r_max > log2(MOST_OMEGA_R);
    peri_geodesic_clear(&orbit);
    arb_clear(omega);

    if (log2_slowness > -LEAST_LOG10_OMEGA_R * log2(10))
        return peri_fail(error, PERI_ERR_LIMIT,
                         "the mode (%ld, %ld, %ld) is too near a resonance for the Lorenz gauge, "
                         "which needs |omega| r_min >= 1e%d",
                         request->l, request->m, request->n, LEAST_LOG10_OMEGA_R);
    if (too_fast)
        return peri_fail(error, PERI_ERR_LIMIT,
                         "the mode (%ld, %ld, %ld) oscillates too fast for the Lorenz gauge, which "
                         "needs |omega| r_max <= %d",
                         request->l, request->m, request->n, MOST_OMEGA_R);
    const double slowness = fmax(log2_slowness, -2), root_l = sqrt((double)request->l);
    const double loss = (request->l + request->m) % 2
                            ? 3 * slowness + 2.5 * log2_r_max + 16 * root_l
                            : 6.3 * slowness + 5.5 * log2_r_max + 18 * root_l + 1;
    const double width = 2 * (double)request->l + 1; /* of the barrier that waves tunnel through */
    const double faintness = 6 + width * fmax(log2(width / exp(1)) + log2_slowness, 0);
    forecast->loss = (slong)(is_static ? loss / 2 : loss);
    forecast->faintness = is_static ? 0 : (slong)faintness;
    return PERI_OK;
}

void peri_lorenz_radius(arb_t ball, const fmpq_t r, slong prec)
{
    arb_set_fmpq(ball, r, prec + (slong)fmpz_bits(fmpq_denref(r)));
}

/* A little wider than the orbit, so that the range holds the whole ball of every node, and out to
 * the farthest radius on that side. */
static void set_range(arb_t low, arb_t high, const peri_geodesic *orbit, peri_lorenz_side side,
                      const peri_number_list *radii)
{
    const fmpq *farthest = peri_extreme_radius(radii, side == PERI_LORENZ_INNER ? -1 : 1);
    arb_t r;
    arb_init(r);
    arb_mul_2exp_si(r, orbit->r_min, -12);
    arb_sub(low, orbit->r_min, r, orbit->prec);
    arb_add(high, orbit->r_max, r, orbit->prec);
    if (farthest) {
        peri_lorenz_radius(r, farthest, orbit->prec);
        if (side == PERI_LORENZ_INNER && !arb_gt(r, low))
            arb_set(low, r);
        if (side == PERI_LORENZ_OUTER && !arb_lt(r, high))
            arb_set(high, r);
    }
    arb_clear(r);
}

static void init_bases(peri_lorenz_solution *solution, const peri_number_list *radii,
                       slong intervals)
{
    peri_lorenz_harmonic *harmonic = &solution->harmonic;
    arb_ptr low = _arb_vec_init(PERI_LORENZ_SIDES), high = _arb_vec_init(PERI_LORENZ_SIDES);
    const slong evaluations = PERI_LORENZ_SIDES * (intervals + 1 + (radii ? radii->count : 0));
    double work = PERI_LORENZ_EVALUATION_WORK * (double)evaluations;
    for (peri_lorenz_side side = 0; side < PERI_LORENZ_SIDES; side++) {
        set_range(low + side, high + side, &solution->orbit, side, radii);
        work += peri_lorenz_basis_work(harmonic, side, low + side, high + side);
    }
    if (harmonic->watch && harmonic->watch->total == 0) {
        harmonic->watch->total = work;
        harmonic->step_work = 1;
    }
    for (peri_lorenz_side side = 0; side < PERI_LORENZ_SIDES; side++)
        peri_lorenz_basis_init(&solution->bases[side], harmonic, side, low + side, high + side);
    _arb_vec_clear(low, PERI_LORENZ_SIDES);
    _arb_vec_clear(high, PERI_LORENZ_SIDES);
}

bool peri_lorenz_tick_radius(const peri_lorenz_harmonic *harmonic)
{
    return peri_watch_tick(harmonic->watch,
                           harmonic->step_work * PERI_LORENZ_SIDES * PERI_LORENZ_EVALUATION_WORK);
}

static void add_node(peri_lorenz_projection *projection, const peri_lorenz_overlaps *overlaps,
                     acb_srcptr profiles, const acb_mat_t G, slong prec)
{
    for (slong k = 0; k < overlaps->count; k++)
        for (slong column = 0; column < acb_mat_ncols(G); column++)
            acb_addmul(acb_mat_entry(projection->overlaps, k, column),
                       profiles + overlaps->profile[k], acb_mat_entry(G, overlaps->row[k], column),
                       prec);
}

static void project(peri_lorenz_solution *solution, slong intervals, slong bits)
{
    const peri_lorenz_harmonic *harmonic = &solution->harmonic;
    const peri_lorenz_overlaps overlaps = peri_lorenz_overlaps_of(&harmonic->system);
    peri_lorenz_projection *projections = solution->projections;
    acb_ptr profiles = _acb_vec_init(PERI_LORENZ_PROFILES);
    peri_orbit_samples samples;
    peri_orbit_samples_init(&samples, &solution->orbit, intervals, harmonic->watch);
    for (slong node = 0; node <= intervals && peri_lorenz_tick_radius(harmonic); node++) {
        peri_lorenz_profiles(profiles, harmonic, &samples, node);
        for (peri_lorenz_side side = 0; side < PERI_LORENZ_SIDES; side++) {
            peri_lorenz_jet *G = &projections[side].centre;
            peri_lorenz_basis_at(G, &solution->bases[side], samples.r + node, false);
            add_node(&projections[side], &overlaps, profiles, G->value, harmonic->prec);
        }
    }
    for (peri_lorenz_side side = 0; side < PERI_LORENZ_SIDES; side++) {
        peri_lorenz_basis_at(&projections[side].centre, &solution->bases[side],
                             solution->orbit.shape.p, true);
        if (!solution->orbit.circular)
            peri_lorenz_add_quadrature_error(&projections[side], harmonic, bits);
    }
    peri_orbit_samples_clear(&samples);
    _acb_vec_clear(profiles, PERI_LORENZ_PROFILES);
}

/* A static mode is real. */
static void drop_imaginary_parts(acb_mat_t column)
{
    for (slong i = 0; i < acb_mat_nrows(column); i++)
        arb_zero(acb_imagref(acb_mat_entry(column, i, 0)));
}

static void solve_monopole(peri_lorenz_solution *solution)
{
    for (peri_lorenz_side side = 0; side < PERI_LORENZ_SIDES; side++) {
        peri_lorenz_response *response = &solution->responses[side];
        peri_lorenz_response_init(response, 1); /* H vanishes identically */
        peri_lorenz_monopole_amplitude(acb_mat_entry(response->amplitudes, 0, 0),
                                       &solution->harmonic, side);
    }
}

static peri_status solve_with_bases(peri_lorenz_solution *solution, const peri_number_list *radii,
                                    peri_error *error)
{
    const peri_lorenz_harmonic *harmonic = &solution->harmonic;
    slong intervals;
    const slong bits = peri_watch_ration(harmonic->watch, "quadrature", harmonic->prec);
    const peri_status status = peri_lorenz_intervals(&intervals, harmonic, bits, error);
    if (status != PERI_OK)
        return status;
    init_bases(solution, radii, intervals);
    for (peri_lorenz_side side = 0; side < PERI_LORENZ_SIDES; side++) {
        const slong columns = solution->bases[side].unknowns.size;
        peri_lorenz_projection_init(&solution->projections[side], &harmonic->system, columns);
        peri_lorenz_response_init(&solution->responses[side], columns);
    }
    project(solution, intervals, bits);
    peri_lorenz_match(solution->responses, solution->projections, harmonic);
    return PERI_OK;
}

peri_status peri_lorenz_solve(peri_lorenz_solution *solution, const peri_lorenz_request *request,
                              slong prec, peri_watch *watch, peri_error *error)
{
    arb_t omega;
    arb_init(omega);
    orbit_init(&solution->orbit, omega, request, prec + COEFFICIENT_GUARD);
    arb_clear(omega);
    peri_lorenz_harmonic *harmonic = &solution->harmonic;
    peri_lorenz_harmonic_init(harmonic, &solution->orbit, request->l, request->m, request->n, prec);
    harmonic->watch = watch;
    solution->is_monopole = harmonic->is_static && request->l == 0;

    peri_status status = PERI_OK;
    if (solution->is_monopole)
        solve_monopole(solution);
    else
        status = solve_with_bases(solution, request->radii, error);
    if (status != PERI_OK) {
        peri_lorenz_harmonic_clear(harmonic);
        peri_geodesic_clear(&solution->orbit);
        return status;
    }
    for (peri_lorenz_side side = 0; harmonic->is_static && side < PERI_LORENZ_SIDES; side++)
        drop_imaginary_parts(solution->responses[side].amplitudes);
    status = peri_watch_status(watch, error);
    if (status != PERI_OK)
        peri_lorenz_solution_clear(solution);
    return status;
}

void peri_lorenz_solution_clear(peri_lorenz_solution *solution)
{
    for (peri_lorenz_side side = 0; side < PERI_LORENZ_SIDES; side++) {
        peri_lorenz_response_clear(&solution->responses[side]);
        if (!solution->is_monopole) {
            peri_lorenz_basis_clear(&solution->bases[side]);
            peri_lorenz_projection_clear(&solution->projections[side]);
        }
    }
    peri_lorenz_harmonic_clear(&solution->harmonic);
    peri_geodesic_clear(&solution->orbit);
}

void peri_lorenz_solution_at(peri_lorenz_jet *F, const peri_lorenz_solution *solution,
                             peri_lorenz_side side, const arb_t r)
{
    const peri_lorenz_harmonic *harmonic = &solution->harmonic;
    const acb_mat_struct *amplitudes = solution->responses[side].amplitudes;
    if (solution->is_monopole) {
        peri_lorenz_monopole_fields(F, harmonic, side, acb_realref(acb_mat_entry(amplitudes, 0, 0)),
                                    r);
        return;
    }
    peri_lorenz_jet basis;
    peri_lorenz_jet_init(&basis, harmonic->system.size, acb_mat_nrows(amplitudes));
    peri_lorenz_basis_at(&basis, &solution->bases[side], r, true);
    peri_lorenz_fields_from(&basis, &harmonic->system, side, harmonic->omega, r, harmonic->prec);
    acb_mat_mul(F->value, basis.value, amplitudes, harmonic->prec);
    acb_mat_mul(F->slope, basis.slope, amplitudes, harmonic->prec);
    peri_lorenz_jet_clear(&basis);
    if (harmonic->is_static) {
        drop_imaginary_parts(F->value);
        drop_imaginary_parts(F->slope);
    }
}
