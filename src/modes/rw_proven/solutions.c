#include "modes/rw_proven/solutions.h"

#include "core/error.h"
#include "core/numeric.h"

#include <math.h>
#include <stdbool.h>

/* Each solution is a known factor times an envelope G that is 1 at its own end. With nu = omega for
 * In and -omega for Up, X = exp(-i nu r*) G and
 *
 *     r^2 (r - 2) G'' + 2 r (1 - i nu r^2) G' + (6 - l (l + 1) r) G = 0.
 *
 * The static Up solution is instead X = r^-l G, with
 *
 *     r^2 (r - 2) G'' + (2 (2l + 1) r - 2 l r^2) G' - 2 (l - 1) (l + 3) G = 0. */

void peri_rwz_value_init(peri_rwz_value *value)
{
    acb_init(value->X);
    acb_init(value->Y);
}

void peri_rwz_value_clear(peri_rwz_value *value)
{
    acb_clear(value->X);
    acb_clear(value->Y);
}

static bool falls_as_power(const peri_rwz_solution *solution)
{
    return solution->kind == PERI_RWZ_UP && arb_is_zero(solution->omega);
}

/* factor = -i nu */
static void set_phase_rate(acb_t factor, const peri_rwz_solution *solution)
{
    acb_set_arb(factor, solution->omega);
    if (solution->kind == PERI_RWZ_IN)
        acb_neg(factor, factor);
    acb_mul_onei(factor, factor);
}

static peri_ode *envelope_equation(const peri_rwz_solution *solution)
{
    const slong l = solution->l;
    acb_poly_t a, b, c;
    acb_t rate;
    acb_poly_init(a);
    acb_poly_init(b);
    acb_poly_init(c);
    acb_init(rate);
    acb_poly_set_coeff_si(a, 3, 1);
    acb_poly_set_coeff_si(a, 2, -2);
    if (falls_as_power(solution)) {
        acb_poly_set_coeff_si(b, 2, -2 * l);
        acb_poly_set_coeff_si(b, 1, 2 * (2 * l + 1));
        acb_poly_set_si(c, -2 * (l - 1) * (l + 3));
    } else {
        set_phase_rate(rate, solution);
        acb_mul_2exp_si(rate, rate, 1);
        acb_poly_set_coeff_acb(b, 3, rate);
        acb_poly_set_coeff_si(b, 1, 2);
        acb_poly_set_coeff_si(c, 1, -l * (l + 1));
        acb_poly_set_coeff_si(c, 0, 6);
    }
    peri_ode *ode = peri_ode_new(1, 2);
    peri_ode_set_a(ode, a);
    peri_ode_set_b(ode, 0, b);
    peri_ode_set_c(ode, 0, 0, c);
    acb_poly_clear(a);
    acb_poly_clear(b);
    acb_poly_clear(c);
    acb_clear(rate);
    return ode;
}

double peri_rwz_solution_work(peri_rwz_kind kind, const arb_t omega, const arb_t r, slong prec)
{
    arb_t height;
    arb_init(height);
    arb_sub_ui(height, r, 2, MAG_BITS);
    const double log2_height = peri_arb_log2(height);
    arb_clear(height);
    return peri_ode_expected_steps(kind == PERI_RWZ_IN ? 1 : -1, log2_height, omega, prec);
}

void peri_rwz_solution_init(peri_rwz_solution *solution, peri_rwz_kind kind, slong l,
                            const arb_t omega, const arb_t low, const arb_t high, slong prec,
                            peri_watch *watch)
{
    solution->kind = kind;
    solution->l = l;
    solution->prec = prec;
    arb_init(solution->omega);
    arb_set(solution->omega, omega);
    peri_ode *ode = envelope_equation(solution);
    peri_ode_set_watch(ode, watch,
                       peri_rwz_solution_work(kind, omega, kind == PERI_RWZ_IN ? high : low, prec));
    solution->envelope = kind == PERI_RWZ_IN ? peri_ode_solve_regular(ode, low, high, prec)
                                             : peri_ode_solve_at_infinity(ode, low, high, prec);
    peri_ode_free(ode);
}

void peri_rwz_solution_clear(peri_rwz_solution *solution)
{
    arb_clear(solution->omega);
    peri_ode_solution_free(solution->envelope);
}

/* The known factor, and its logarithmic derivative in r*. */
static void known_factor(acb_t factor, acb_t rate, const peri_rwz_solution *solution, const arb_t r,
                         const arb_t f, slong prec)
{
    if (falls_as_power(solution)) {
        acb_set_arb(factor, r);
        acb_pow_si(factor, factor, -solution->l, prec);
        acb_set_si(rate, -solution->l);
        acb_mul_arb(rate, rate, f, prec);
        acb_div_arb(rate, rate, r, prec);
        return;
    }
    /* A large phase needs its leading bits too. */
    const slong phase_prec = prec + FLINT_MAX(0, arf_abs_bound_lt_2exp_si(arb_midref(r)));
    arb_t tortoise;
    arb_init(tortoise);
    arb_mul(tortoise, f, r, prec);
    arb_mul_2exp_si(tortoise, tortoise, -1);
    arb_log(tortoise, tortoise, prec);
    arb_mul_2exp_si(tortoise, tortoise, 1);
    arb_add(tortoise, tortoise, r, phase_prec);
    set_phase_rate(rate, solution);
    acb_mul_arb(factor, rate, tortoise, phase_prec);
    acb_exp(factor, factor, prec);
    arb_clear(tortoise);
}

void peri_rwz_evaluate(peri_rwz_value *value, const peri_rwz_solution *solution, const arb_t r)
{
    const slong prec = solution->prec + PERI_RWZ_INPUT_BITS / 2;
    acb_mat_t envelope, slope;
    acb_t factor, rate;
    arb_t f;
    acb_mat_init(envelope, 1, 1);
    acb_mat_init(slope, 1, 1);
    acb_init(factor);
    acb_init(rate);
    arb_init(f);
    peri_ode_evaluate(envelope, slope, solution->envelope, r);
    arb_sub_ui(f, r, 2, prec);
    arb_div(f, f, r, prec);
    known_factor(factor, rate, solution, r, f, prec);

    acb_mul(value->X, factor, acb_mat_entry(envelope, 0, 0), prec);
    acb_mul_arb(value->Y, acb_mat_entry(slope, 0, 0), f, prec);
    acb_mul(value->Y, value->Y, factor, prec);
    acb_addmul(value->Y, rate, value->X, prec);
    if (arb_is_zero(solution->omega)) {
        arb_zero(acb_imagref(value->X));
        arb_zero(acb_imagref(value->Y));
    }
    acb_mat_clear(envelope);
    acb_mat_clear(slope);
    acb_clear(factor);
    acb_clear(rate);
    arb_clear(f);
}

void peri_rwz_wronskian(acb_t wronskian, const peri_rwz_value *first, const peri_rwz_value *second,
                        slong prec)
{
    acb_mul(wronskian, first->X, second->Y, prec);
    acb_submul(wronskian, second->X, first->Y, prec);
}

slong peri_rwz_mu(slong l)
{
    return (l - 1) * l * (l + 1) * (l + 2) / 4;
}

void peri_rwz_zerilli_norm(acb_t norm, peri_rwz_kind kind, slong l, const arb_t omega)
{
    arb_set_si(acb_realref(norm), peri_rwz_mu(l));
    arb_mul_si(acb_imagref(norm), omega, kind == PERI_RWZ_IN ? -3 : 3, ARF_PREC_EXACT);
}

slong peri_rwz_guard_bits(slong l, const arb_t omega)
{
    if (arb_is_zero(omega))
        return 24 + l / 2;
    /* The bounds ignore that waves do not grow, which costs in proportion to l; and at low
     * frequency one part of each complex value is omega times the other. */
    return 32 + 13 * l / 4 + FLINT_MAX(0, -arf_abs_bound_lt_2exp_si(arb_midref(omega)));
}

slong peri_rwz_log2_height(const fmpq_t r)
{
    fmpq_t height;
    fmpq_init(height);
    fmpq_sub_ui(height, r, 2);
    const slong size = peri_fmpq_log2(height);
    fmpq_clear(height);
    return size;
}

/* About how many factors of two in r - 2 the two solutions at r are continued over. */
static slong count_octaves(const arb_t omega, const fmpq_t r)
{
    const slong size = peri_rwz_log2_height(r);
    /* Steps end where the waves begin. */
    const slong outer = arb_is_zero(omega) ? size : -arf_abs_bound_lt_2exp_si(arb_midref(omega));
    return FLINT_MAX(0, outer) + FLINT_MAX(0, -size);
}

slong peri_rwz_max_prec(const arb_t omega, const fmpq_t r)
{
    /* At MAX_PREC the terms of a Taylor step fill a gigabyte. The solutions cost about octaves
     * times bits^3, and MAX_WORK of that takes hours. */
    static const double MAX_PREC = 40000, MAX_WORK = 2e15;
    const slong octaves = count_octaves(omega, r);
    return (slong)fmin(MAX_PREC, cbrt(MAX_WORK / (double)FLINT_MAX(1, octaves)));
}

peri_status peri_rwz_check_l(slong l, peri_error *error)
{
    if (l < 0)
        return peri_fail(error, PERI_ERR_DOMAIN, "l = %ld is negative", l);
    if (l < 2)
        return peri_fail(error, PERI_ERR_DOMAIN,
                         "l = %ld does not radiate and has no master function; l = 0 and 1 exist "
                         "as modes in the Lorenz gauge (mode --gauge lorenz)",
                         l);
    if (l > PERI_RWZ_MAX_L)
        return peri_fail(error, PERI_ERR_LIMIT, "l = %ld is past the limit of %d", l,
                         PERI_RWZ_MAX_L);
    return PERI_OK;
}
