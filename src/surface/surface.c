/* Using a surface: its values, its description and its files. */
#include "surface/surface.h"

#include "core/decode.h"
#include "core/files.h"
#include "core/floats.h"
#include "core/number.h"

#include <string.h>

#include "surface/means.h"

enum {
    MAX_FILE_BYTES = 1 << 20
};

/* The powers are those of the first PN term, of the first logarithm, and of the growth towards the
 * light ring. Without spin, z_1 and the horizon's fluxes have only whole powers of u until 5.5PN.
 */
static const peri_surface_kind KINDS[] = {
    {"z_1", "redshift", {1, 0, 4, 3, 0, 3}, {1, 0, 4, 3, 1, 6}, 1, 1},
    {"Edot_inf", "flux", {0, 0, 10, 2, 1, 6}, {0, 0, 10, 2, 1, 6}, 0, 0},
    {"Edot_hor", "flux", {0, 0, 18, 2, 0, 3}, {0, 1, 16, 2, 1, 6}, 6.4, 9},
    {"Ldot_inf", "flux", {0, 1, 8, 2, 1, 6}, {0, 1, 8, 2, 1, 6}, 0, 0},
    {"Ldot_hor", "flux", {0, 1, 16, 2, 0, 3}, {0, 0, 12, 2, 1, 6}, 6.4, 7.5},
};

const peri_surface_kind *peri_surface_kind_at(int index)
{
    return index < (int)(sizeof KINDS / sizeof *KINDS) ? &KINDS[index] : NULL;
}

const peri_surface_kind *peri_surface_kind_of(const char *key)
{
    for (int i = 0; peri_surface_kind_at(i); i++)
        if (strcmp(KINDS[i].key, key) == 0)
            return &KINDS[i];
    return NULL;
}

double peri_surface_scale(const peri_surface_fit *fit, double value, double p, double e)
{
    const double least = fit->kind->floor * pow(p, -fit->kind->floor_power) * pow(1 - e * e, 1.5);
    return fit->kernel.a == 0 ? fabs(value) : fmax(fabs(value), least);
}

void peri_surface_free(peri_surface *surface)
{
    flint_free(surface);
}

static peri_status refuse_null(peri_error *error)
{
    return peri_fail(error, PERI_ERR_INPUT, "there is no surface");
}

static peri_status find_fit(const peri_surface_fit **fit, const peri_surface *surface,
                            const char *key, peri_error *error)
{
    for (int i = 0; i < surface->count; i++) {
        *fit = &surface->fits[i];
        if (key ? strcmp(key, (*fit)->kind->key) == 0 : surface->count == 1)
            return PERI_OK;
    }
    peri_text keys = {0};
    for (int i = 0; i < surface->count; i++)
        peri_text_printf(&keys, "%s%s", i ? ", " : "", surface->fits[i].kind->key);
    peri_error_set(error, "the surface has no value '%.40s'; it has %s", peri_or_empty(key),
                   keys.data);
    peri_text_clear(&keys);
    return PERI_ERR_INPUT;
}

static peri_status refuse_orbit(const peri_kernel *kernel, double p, double e, peri_error *error)
{
    if (!(e >= 0 && e <= kernel->e_max))
        return peri_fail(error, PERI_ERR_DOMAIN,
                         "e = %.16g is outside the surface, which was built for 0 <= e <= %g", e,
                         kernel->e_max);
    return peri_fail(error, PERI_ERR_DOMAIN,
                     "p = %.16g is outside the surface: at e = %.16g it must be finite and above "
                     "the separatrix%s",
                     p, e, kernel->a == 0 ? ", 6 + 2e" : "");
}

peri_status peri_surface_value(double *value, double *gradient, const peri_surface *surface,
                               const char *key, double p, double e, peri_error *error)
{
    PERI_OWN_FLOATS();
    const peri_surface_fit *fit = NULL;
    *value = NAN;
    if (gradient)
        gradient[0] = gradient[1] = NAN;
    const peri_status status = surface ? find_fit(&fit, surface, key, error) : refuse_null(error);
    if (status != PERI_OK)
        return status;
    return evaluate_kernel(&fit->kernel, p, e, value, gradient) == 0
               ? PERI_OK
               : refuse_orbit(&fit->kernel, p, e, error);
}

static void add_double(peri_result *result, const char *key, double value, double radius)
{
    arb_t ball;
    arb_init(ball);
    arb_set_d(ball, value);
    mag_set_d(arb_radref(ball), radius);
    peri_result_add_real(result, key, ball, PERI_BOUND_ESTIMATED);
    arb_clear(ball);
}

static void add_decimal(peri_result *result, const char *key, double value)
{
    fmpq_t decimal;
    fmpq_init(decimal);
    peri_number_set_d(decimal, value);
    peri_result_add_exact(result, key, decimal);
    fmpq_clear(decimal);
}

/* The error covers what rounding p and e to doubles changes, which counts near the separatrix. */
peri_status peri_surface_add_values(peri_result *result, const peri_surface *surface,
                                    const fmpq_t p, const fmpq_t e, peri_error *error)
{
    const double p_d = peri_surface_double(p), e_d = peri_surface_double(e), ulps = 0x1p-50;
    if (surface->fits[0].kernel.a != 0)
        add_decimal(result, "a", surface->fits[0].kernel.a);
    peri_result_add_exact(result, "p", p);
    peri_result_add_exact(result, "e", e);
    for (int i = 0; i < surface->count; i++) {
        const peri_surface_fit *fit = &surface->fits[i];
        double value = 0, gradient[2];
        if (evaluate_kernel(&fit->kernel, p_d, e_d, &value, gradient) != 0)
            return refuse_orbit(&fit->kernel, p_d, e_d, error);
        const double scale = peri_surface_scale(fit, value, p_d, e_d);
        const double rounding = ulps * (fabs(p_d * gradient[0]) + fabs(e_d * gradient[1])) + 1e-300;
        add_double(result, fit->kind->key, value,
                   PERI_SURFACE_MARGIN * fit->measured_error * scale + rounding);
    }
    return PERI_OK;
}

peri_status peri_surface_describe(peri_result *result, const peri_surface *surface,
                                  peri_error *error)
{
    PERI_OWN_FLOATS();
    peri_result_empty(result);
    if (!surface)
        return refuse_null(error);
    add_decimal(result, "a", surface->fits[0].kernel.a);
    add_decimal(result, "e_max", surface->fits[0].kernel.e_max);
    add_decimal(result, "tolerance", surface->tolerance);
    for (int i = 0; i < surface->count; i++) {
        const peri_surface_fit *fit = &surface->fits[i];
        peri_result *row = peri_result_add_row(result, "fits");
        fmpq_t measured;
        fmpq_init(measured);
        peri_number_set_d(measured, fit->measured_error);
        peri_result_add_text(row, "key", fit->kind->key);
        fmpq_mul_ui(measured, measured, PERI_SURFACE_MARGIN);
        peri_result_add_exact(row, "relative_error", measured);
        fmpq_clear(measured);
        add_decimal(row, "measured_error", fit->measured_error);
        peri_result_add_integer(row, "test_orbits", fit->test_orbits);
        peri_result_add_integer(row, "fitted_orbits", fit->fitted_orbits);
        slong terms = 0;
        for (int k = 0; k < PERI_MAX_COEFFICIENTS; k++)
            terms += fit->coefficients[k] != 0;
        peri_result_add_integer(row, "terms", terms);
    }
    return PERI_OK;
}

static bool ends_with(const char *text, const char *ending)
{
    const size_t length = strlen(text), tail = strlen(ending);
    return length >= tail && strcmp(text + length - tail, ending) == 0;
}

peri_status peri_surface_save(const peri_surface *surface, const char *path, peri_error *error)
{
    PERI_OWN_FLOATS();
    path = peri_or_empty(path);
    if (!surface)
        return refuse_null(error);
    peri_text text = {0};
    if (ends_with(path, ".c"))
        peri_surface_write_c(&text, surface);
    else if (ends_with(path, ".py"))
        peri_surface_write_python(&text, surface);
    else
        peri_surface_write_data(&text, surface);
    const peri_status status = peri_write_file(path, &text, error);
    peri_text_clear(&text);
    return status;
}

peri_status peri_surface_load(peri_surface **surface, const char *path, peri_error *error)
{
    PERI_OWN_FLOATS();
    char *text = NULL;
    *surface = NULL;
    path = peri_or_empty(path);
    peri_status status = peri_read_text_file(&text, path, MAX_FILE_BYTES, error);
    if (status == PERI_OK) {
        status = peri_surface_read_data(surface, text, error);
        if (status != PERI_OK)
            peri_error_prefix(error, "%.200s", path);
    }
    peri_string_free(text);
    return status;
}
