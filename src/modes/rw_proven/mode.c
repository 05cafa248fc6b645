#include "modes/rw_proven/mode.h"

#include "core/refine.h"
#include "modes/rw_proven/quadrature.h"
#include "modes/rw_proven/solutions.h"
#include "orbit/domain.h"
#include "orbit/harmonics.h"

#include <math.h>

enum {
    MAX_N = 10000,
    MAX_LOG2 = PERI_RWZ_MAX_LOG10 * 3322 / 1000
};

typedef struct {
    const peri_orbit_params *orbit;
    slong l, m, n;
    bool is_static;
    slong cancelled_bits; /* between the two terms of omega */
} mode_job;

/* Only a circular orbit has a rational (Omega_r / Omega_phi)^2, namely 1 - 6/p. */
static bool has_zero_frequency(const mode_job *job)
{
    if (!fmpq_is_zero(job->orbit->e) || job->m * job->n >= 0)
        return job->m == 0 && job->n == 0;
    fmpq_t product;
    fmpq_init(product);
    fmpq_mul_si(product, job->orbit->p, job->n * job->n - job->m * job->m);
    const bool is_zero = fmpq_equal_si(product, 6 * job->n * job->n);
    fmpq_clear(product);
    return is_zero;
}

/* An unstable circular orbit has no Omega_r, and so gives no frequency to a mode with n != 0. */
static bool find_frequency(arb_t omega, const mode_job *job, const peri_geodesic *geodesic)
{
    arb_zero(omega);
    if (!geodesic->has_Omega_r && job->n != 0)
        return false;
    if (!job->is_static)
        peri_geodesic_frequency(omega, geodesic, job->m, job->n);
    return true;
}

/* Finds a rough omega, and sets cancelled_bits. */
static peri_status estimate_frequency(arb_t omega, mode_job *job, peri_error *error)
{
    for (slong prec = 64; prec < 4 * (slong)MAX_LOG2; prec *= 2) {
        peri_geodesic geodesic;
        peri_geodesic_init(&geodesic, job->orbit->p, job->orbit->e, prec);
        find_frequency(omega, job, &geodesic);
        peri_geodesic_clear(&geodesic);
        if (arb_is_zero(omega))
            return PERI_OK;
        if (arb_rel_accuracy_bits(omega) < 8)
            continue;
        job->cancelled_bits = FLINT_MAX(0, prec - arb_rel_accuracy_bits(omega));
        if (arf_cmpabs_2exp_si(arb_midref(omega), -MAX_LOG2) >= 0)
            return PERI_OK;
        break;
    }
    return peri_fail(error, PERI_ERR_LIMIT, "the frequency is below the limit of 1e-%d",
                     PERI_RWZ_MAX_LOG10);
}

/* With D = (l + 2)! / (l - 2)! = 4 mu, C_inf = -32 pi y Z_in / (D U_0 W), divided for even parity
 * by the Zerilli norm of In; and C_hor is the same with Up for In. Then
 *
 *     H = -Re(C_inf C_hor W) D U_0 / (32 pi).
 *
 * Turns the amplitudes Z / W into C_inf and C_hor. */
static void normalise(acb_ptr amplitudes, arb_t H, const acb_t wronskian,
                      const peri_rwz_source *source, slong prec)
{
    arb_t scale, y;
    acb_t factor;
    arb_init(scale);
    arb_init(y);
    acb_init(factor);
    arb_const_pi(scale, prec);
    arb_div(scale, scale, source->geodesic->U_0, prec);
    arb_div_si(scale, scale, -peri_rwz_mu(source->l), prec);
    arb_mul_2exp_si(scale, scale, 3);
    peri_equatorial_harmonic(y, source->l, source->m, prec);
    arb_mul(y, y, scale, prec);
    for (peri_rwz_kind kind = PERI_RWZ_IN; kind <= PERI_RWZ_UP; kind++) {
        acb_mul_arb(amplitudes + kind, amplitudes + kind, y, prec);
        if ((source->l + source->m) % 2 == 0) {
            peri_rwz_zerilli_norm(factor, kind, source->l, source->omega);
            acb_div(amplitudes + kind, amplitudes + kind, factor, prec);
        }
    }
    acb_mul(factor, amplitudes, amplitudes + 1, prec);
    acb_mul(factor, factor, wronskian, prec);
    arb_div(H, acb_realref(factor), scale, prec);
    arb_clear(scale);
    arb_clear(y);
    acb_clear(factor);
}

/* Edot = D omega^2 |C|^2 / (64 pi), and Ldot = m Edot / omega. */
static void add_fluxes(peri_result *result, acb_srcptr amplitudes, const peri_rwz_source *source,
                       slong prec)
{
    static const char *const keys[2][2] = {{"Edot_inf", "Edot_hor"}, {"Ldot_inf", "Ldot_hor"}};
    arb_t scale, flux;
    arb_init(scale);
    arb_init(flux);
    for (int is_momentum = 0; is_momentum < 2; is_momentum++) {
        arb_const_pi(scale, prec);
        arb_div(scale, source->omega, scale, prec);
        arb_mul_si(scale, scale, peri_rwz_mu(source->l), prec);
        arb_mul_2exp_si(scale, scale, -4);
        if (is_momentum)
            arb_mul_si(scale, scale, source->m, prec);
        else
            arb_mul(scale, scale, source->omega, prec);
        for (int side = 0; side < 2; side++) {
            acb_abs(flux, amplitudes + side, prec);
            arb_sqr(flux, flux, prec);
            arb_mul(flux, flux, scale, prec);
            peri_result_add_real(result, keys[is_momentum][side], flux, PERI_BOUND_PROVEN);
        }
    }
    arb_clear(scale);
    arb_clear(flux);
}

/* Far away h+ - i hx = (q / r) A Y(-2, l, m) exp(-i omega (t - r*)), with A = -sqrt(D) C_inf / 2
 * for even parity and i sqrt(D) C_inf / 2 for odd (Martel and Poisson, arXiv:gr-qc/0502028). A
 * static mode has no such wave. */
static void add_strain(peri_result *result, const acb_t C_inf, const peri_rwz_source *source,
                       slong prec)
{
    acb_t A;
    acb_init(A);
    if (!arb_is_zero(source->omega))
        arb_sqrt_ui(acb_realref(A), (ulong)peri_rwz_mu(source->l), prec);
    if ((source->l + source->m) % 2 == 0)
        acb_neg(A, A);
    else
        acb_mul_onei(A, A);
    acb_mul(A, A, C_inf, prec);
    peri_result_add_complex(result, "A", A, PERI_BOUND_PROVEN);
    acb_clear(A);
}

static peri_status add_mode(peri_result *result, const peri_rwz_source *source,
                            const peri_options *options, peri_error *error)
{
    const slong prec = source->prec + PERI_RWZ_INPUT_BITS;
    acb_ptr amplitudes = _acb_vec_init(2);
    acb_t wronskian;
    arb_t H;
    acb_init(wronskian);
    arb_init(H);
    peri_status status = PERI_OK;
    if (source->geodesic->circular && source->n != 0) {
        peri_result_add_note(result, "a circular orbit excites only the modes with n = 0");
    } else {
        status = peri_rwz_amplitudes(amplitudes, wronskian, source, options, error);
        normalise(amplitudes, H, wronskian, source, prec);
        if (arb_is_zero(source->omega))
            peri_result_add_note(result,
                                 "the mode is static: C_hor multiplies the solution that is "
                                 "1 on the horizon, and C_inf the one that falls as r^-l");
    }
    peri_result_add_real(result, "H", H, PERI_BOUND_PROVEN);
    add_fluxes(result, amplitudes, source, prec);
    peri_result_add_complex(result, "C_inf", amplitudes, PERI_BOUND_PROVEN);
    peri_result_add_complex(result, "C_hor", amplitudes + 1, PERI_BOUND_PROVEN);
    add_strain(result, amplitudes, source, prec);
    _acb_vec_clear(amplitudes, 2);
    acb_clear(wronskian);
    arb_clear(H);
    return status;
}

static peri_status solve_once(peri_result *result, const void *data, peri_attempt *attempt,
                              peri_error *error)
{
    const peri_options *options = attempt->options;
    const slong prec = attempt->prec;
    const mode_job *job = data;
    const slong guarded = prec + PERI_RWZ_INPUT_BITS;
    peri_geodesic geodesic;
    arb_t omega;
    peri_geodesic_init(&geodesic, job->orbit->p, job->orbit->e, guarded + job->cancelled_bits);
    arb_init(omega);
    peri_result_add_orbit(result, job->orbit->p, job->orbit->e);
    peri_result_add_integer(result, "l", job->l);
    peri_result_add_integer(result, "m", job->m);
    peri_result_add_integer(result, "n", job->n);
    if (find_frequency(omega, job, &geodesic))
        peri_result_add_real(result, "omega", omega, PERI_BOUND_PROVEN);

    const peri_rwz_source source = {
        .geodesic = &geodesic, .l = job->l, .m = job->m, .n = job->n, .omega = omega, .prec = prec};
    const peri_status status = add_mode(result, &source, options, error);
    peri_geodesic_clear(&geodesic);
    arb_clear(omega);
    return status == PERI_OK ? peri_result_check_digits(result, options->digits, error) : status;
}

static peri_status check_job(const mode_job *job, peri_error *error)
{
    peri_status status = peri_check_source_orbit(job->orbit->p, job->orbit->e, error);
    if (status == PERI_OK)
        status = peri_rwz_check_l(job->l, error);
    if (status == PERI_OK)
        status = peri_check_azimuthal_number(job->l, job->m, error);
    if (status != PERI_OK)
        return status;
    if (job->n < -MAX_N || job->n > MAX_N)
        return peri_fail(error, PERI_ERR_LIMIT, "n = %ld is past the limit of +-%d", job->n, MAX_N);
    return PERI_OK;
}

/* Harmonic n is smaller than its integrand. A strong field adds up to a quarter to the rate of a
 * Kepler orbit, unless the separatrix is near. */
static slong harmonic_bits(const mode_job *job)
{
    if (fmpq_is_zero(job->orbit->e))
        return 0;
    const double rate = peri_kepler_bits_per_harmonic(job->orbit->e);
    return (slong)((double)FLINT_ABS(job->n) * (rate + fmin(rate / 4, 1)));
}

peri_status peri_rwz_mode(peri_result *result, const peri_orbit_params *orbit, slong l, slong m,
                          slong n, const peri_options *options, peri_error *error)
{
    mode_job job = {.orbit = orbit, .l = l, .m = m, .n = n};
    peri_status status = check_job(&job, error);
    if (status != PERI_OK)
        return status;
    job.is_static = has_zero_frequency(&job);
    arb_t omega;
    arb_init(omega);
    status = estimate_frequency(omega, &job, error);
    if (status == PERI_OK) {
        const peri_refinement refinement = {
            .attempt = solve_once,
            .job = &job,
            .guard_bits = peri_rwz_guard_bits(l, omega) + harmonic_bits(&job),
            .max_prec = peri_rwz_max_prec(omega, orbit->p),
        };
        status = peri_refine(result, &refinement, options, error);
    }
    arb_clear(omega);
    return status;
}
