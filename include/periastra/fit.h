/* Post-Newtonian coefficients from a table of redshifts. The method is in docs/methods/fits.md.
 *
 *     U_gsf = sum of coefficient * p^-p_power * log(p)^log_power * e^e_power
 *
 * Units: G = c = M = 1. A term in p^-(N + 1) is of PN order N. */
#ifndef PERI_FIT_H
#define PERI_FIT_H

#include <periastra/options.h>
#include <periastra/result.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Values of U_gsf, to fit or to draw. A function that fails adds nothing. ---- */

typedef struct peri_data peri_data;

PERI_API peri_data *peri_data_new(void);
PERI_API void peri_data_free(peri_data *data);

/* The radius of U_gsf is its error. Returns PERI_ERR_DOMAIN for an orbit that peri_redshift would
 * refuse, and PERI_ERR_INPUT unless the error is positive and smaller than the value. */
PERI_API peri_status peri_data_add(peri_data *data, const fmpq_t p, const fmpq_t e,
                                   const arb_t U_gsf, peri_error *error);

/* Adds a table in any form that docs/reference/tables.md lists; "-" is standard input. The message
 * names the first line that cannot be used. */
PERI_API peri_status peri_data_add_file(peri_data *data, const char *path, peri_error *error);

/* The same with the columns named as by --columns, such as "r0,z_1,error"; columns may be NULL. */
PERI_API peri_status peri_data_add_columns(peri_data *data, const char *path, const char *columns,
                                           peri_error *error);

/* What was guessed or passed over in reading the tables: NULL once index is past the last. */
PERI_API const char *peri_data_note(const peri_data *data, slong index);

/* Adds the 128 entries of Table II of Akcay et al., arXiv:1503.01374, as printed. */
PERI_API peri_status peri_data_add_paper(peri_data *data, peri_error *error);

/* Computes and adds the circular orbit at each p that has none, two digits better than the best
 * value at that p. Of the options, digits is ignored. */
PERI_API peri_status peri_data_add_circular(peri_data *data, const peri_options *options,
                                            peri_error *error);

/* ---- Fits ---- */

typedef struct peri_fit_settings peri_fit_settings;

PERI_API peri_fit_settings *peri_fit_settings_new(void);
PERI_API void peri_fit_settings_free(peri_fit_settings *settings);

/* Sets one setting, named and spelled as on the command line without the dashes:
 *
 *     method       joint (the default), or two-stage: first in e at each p, then in p
 *     known        none (the default); 0 to 20, the last PN order fixed at its derived value; or
 *                  lower: each order is fitted with those below it fixed, as far as 3PN
 *     order        the last PN order to report, up to 30
 *     e-order      the last power of e to report, up to 20. With neither this nor order, the report
 *                  has those terms through 5.5PN and e^6 that the data determine
 *     logs-from    the first PN order with log(p): 4 by default, or none
 *     halves-from  the first half-integer PN order: 5.5 by default, or none
 *     exact        yes or no (the default): seek closed forms
 *     basis        up to 12 constants for them, between commas; implies exact. By default
 *                  1, Pi^2, EulerGamma, log(2), log(3), log(5), log(7), Pi
 *
 * Returns PERI_ERR_INPUT for an unknown name or value, and then changes nothing. */
PERI_API peri_status peri_fit_settings_set(peri_fit_settings *settings, const char *name,
                                           const char *value, peri_error *error);

/* Fills result with method, known, points, error_scale (by which the data's errors were enlarged)
 * and the table "coefficients", whose rows have
 *
 *     name                            b_4, b_4_log, ...: a, b, c, d stand for e^0, e^2, e^4, e^6
 *     p_power, log_power, e_power     the exponents
 *     brief                           as in a paper, -14.31(12), with at most ten digits
 *     value                           its radius is an estimate, the sum of the next two
 *     data_error, truncation_error
 *     derived                         through 4PN, the value that theory gives
 *     closed_form                     if one was sought, and spare digits confirm it
 *
 * settings may be NULL; of the options only the progress callback is used. Points with p < 8 are
 * left out, with a note. Returns PERI_ERR_CHECK if the model cannot describe the data,
 * PERI_ERR_INPUT if they determine no coefficient, and PERI_ERR_LIMIT for more than 2000 points or
 * 1000 digits. */
PERI_API peri_status peri_fit(peri_result *result, const peri_data *data,
                              const peri_fit_settings *settings, const peri_options *options,
                              peri_error *error);

#ifdef __cplusplus
}
#endif

#endif
