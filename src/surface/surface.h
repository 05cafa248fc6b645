/* The inside of peri_surface. */
#ifndef PERI_SURFACE_SURFACE_H
#define PERI_SURFACE_SURFACE_H

#include <periastra/surface.h>

#include "core/result.h"
#include "core/text.h"
#include "surface/model.h"

enum {
    PERI_MAX_FITS = 4,
    PERI_MAX_VELOCITY_TERMS = 14,
    PERI_MAX_RADIAL_TERMS = 36,
    PERI_MAX_LOG_TERMS = 4,
    PERI_MAX_COEFFICIENTS = PERI_MAX_VELOCITY_TERMS * (PERI_MAX_RADIAL_TERMS + PERI_MAX_LOG_TERMS)
};

/* The error that a surface states is this many times the largest that was measured. */
#define PERI_SURFACE_MARGIN 3

/* What can be fitted. */
typedef struct {
    const char *key, *quantity;
    peri_form without_spin, with_spin;
    /* With spin a value may pass through 0. Its error is then relative to the greater of itself and
     * floor p^-floor_power (1 - e^2)^(3/2), about its size without spin. */
    double floor, floor_power;
} peri_surface_kind;

/* NULL once index is past the last, or for an unknown key. */
const peri_surface_kind *peri_surface_kind_at(int index);
const peri_surface_kind *peri_surface_kind_of(const char *key);

typedef struct {
    const peri_surface_kind *kind;
    peri_kernel kernel; /* points to the coefficients below */
    double coefficients[PERI_MAX_COEFFICIENTS];
    int taper; /* where the next search for the best terms starts */
    int fitted_orbits, test_orbits;
    double measured_error; /* the largest relative one on the test orbits */
} peri_surface_fit;

struct peri_surface {
    double tolerance;
    int count;
    peri_surface_fit fits[PERI_MAX_FITS]; /* their kernels have the same a, e_max, u_max, x_max */
};

/* What the error of a value is relative to. */
double peri_surface_scale(const peri_surface_fit *fit, double value, double p, double e);

/* Adds the orbit, its spin unless that is 0, and each value, with its estimated error. */
peri_status peri_surface_add_values(peri_result *result, const peri_surface *surface,
                                    const fmpq_t p, const fmpq_t e, peri_error *error);

/* data_file.c */

/* The shortest decimal that gives value back, in any locale, and never like an integer. */
void peri_surface_append_double(peri_text *text, double value);

/* Rounded to nearest. */
double peri_surface_double(const fmpq_t value);

void peri_surface_write_data(peri_text *text, const peri_surface *surface);
peri_status peri_surface_read_data(peri_surface **surface, const char *text, peri_error *error);

/* source.c */

void peri_surface_write_c(peri_text *text, const peri_surface *surface);
void peri_surface_write_python(peri_text *text, const peri_surface *surface);

#endif
