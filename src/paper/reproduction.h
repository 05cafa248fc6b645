/* The steps of peri_reproduce. Each writes its files and its section of the report. */
#ifndef PERI_PAPER_REPRODUCTION_H
#define PERI_PAPER_REPRODUCTION_H

#include <periastra/series.h>
#include <periastra/survey.h>

#include "core/options.h"
#include "core/text.h"
#include "fit/data.h"

/* The orbits from which 4PN and beyond are fitted: p = least_p * 2^i and e = j / e_denominator. */
typedef struct {
    slong least_p, p_count;
    ulong e_denominator;
    slong e_count, digits;
} peri_wide_plan;

typedef struct {
    const char *only_e; /* the one eccentricity of Table II to compute, or NULL for all */
    slong digits;
    peri_wide_plan wide;
} peri_reproduction_plan;

typedef struct {
    const char *folder;
    const peri_reproduction_plan *plan;
    peri_options options;
    peri_store *store;
    peri_data *printed;  /* Table II as the paper has it */
    peri_data *computed; /* the same orbits from here */
    peri_data *circular; /* at the same p */
    peri_ring *ring;
    const peri_series *exact; /* U_gsf, from the self-force expansion */
    peri_text report;
} peri_reproduction;

/* reproduce.c */

peri_status peri_reproduction_write_csv(const peri_reproduction *r, const char *name,
                                        const peri_result *table, slong digits, peri_error *error);

/* Computes a survey through the store, adds it to data, and writes it to a file. */
peri_status peri_reproduction_compute(peri_data *data, const peri_reproduction *r,
                                      peri_survey *survey, slong digits, const char *name,
                                      peri_error *error);

/* Appends " x |" to the report, with x's error in parentheses. */
void peri_reproduction_add_cell(peri_reproduction *r, const arb_t x, slong digits);

/* redshift_tables.c */

peri_status peri_reproduce_table2(peri_reproduction *r, peri_error *error);
peri_status peri_reproduce_table3(peri_reproduction *r, peri_error *error);

/* wide_orbits.c */

/* Adds the orbits of the plan to data, and writes their modes to a file. */
peri_status peri_reproduce_wide_orbits(peri_data *data, const peri_reproduction *r,
                                       peri_error *error);

/* exact.c */

peri_status peri_reproduction_expand(peri_reproduction *r, peri_error *error);

/* The exact value of a row of a fit. */
const peri_series *peri_reproduction_exact(const peri_reproduction *r, const peri_result *fitted);

/* Writes each coefficient of a fit beside its exact value. PERI_ERR_CHECK if one misses it. */
peri_status peri_reproduction_compare_exact(const peri_reproduction *r, const peri_result *fit,
                                            const char *name, slong digits, peri_error *error);

/* fitted_tables.c */

peri_status peri_reproduce_table4(peri_reproduction *r, peri_error *error);
peri_status peri_reproduce_4pn(peri_reproduction *r, peri_error *error);

#endif
