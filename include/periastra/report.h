/* The self-force redshift beside post-Newtonian theory: at one orbit, in figures, and as the whole
 * of the paper's results in one call (docs/reference/paper.md). */
#ifndef PERI_REPORT_H
#define PERI_REPORT_H

#include <periastra/fit.h>
#include <periastra/survey.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The result of peri_redshift, which fails in the same way, and the PN series for U_gsf at fixed
 * (p, e), derived on the spot and cut after each order: U_gsf_1PN to U_gsf_4PN. Their errors do not
 * include the orders left out. They are proven through 3PN; past it, each order is a series in e,
 * whose rest is estimated, and a note says if that costs digits. The table "residuals" has
 * PN_order, difference = U_gsf - U_gsf_nPN, and relative = difference / U_gsf. */
PERI_API peri_status peri_compare(peri_result *result, const fmpq_t p, const fmpq_t e,
                                  const peri_options *options, peri_error *error);

/* The same through a whole or half PN order up to 20, such as "10" or "5.5". A lack of digits is
 * PERI_ERR_ACCURACY. */
PERI_API peri_status peri_compare_to_order(peri_result *result, const fmpq_t p, const fmpq_t e,
                                           const char *order, const peri_options *options,
                                           peri_error *error);

/* Sets the values in a user's table (docs/reference/tables.md) beside ours, as `periastra compare
 * FILE` does. Each is computed to three digits past its stated error, but to at most most_digits
 * unless that is 0; the digits of the options are ignored. columns and store may be NULL. The
 * result has
 *
 *     values               how many were compared
 *     within_1, beyond_3   how many lie so many of their errors from ours
 *     digits               the most that any was computed to
 *     comparisons          a table of line, the inputs, key, theirs, theirs_error, ours,
 *                          difference = theirs - ours, and bars = difference / theirs_error
 *
 * A row that cannot be read or computed gets a note, and the status is then PERI_ERR_CHECK, or
 * PERI_ERR_INPUT if no row is left. Values that disagree are no failure. The notes stay in the
 * result whatever the status. */
PERI_API peri_status peri_compare_file(peri_result *result, const char *path, const char *columns,
                                       slong most_digits, peri_store *store,
                                       const peri_options *options, peri_error *error);

/* A figure's numbers and its gnuplot commands. The functions that make one set *figure to
 * NULL on failure. */
typedef struct peri_figure peri_figure;

PERI_API void peri_figure_free(peri_figure *figure);

/* Fig. 1 of arXiv:1503.01374: the data against the 1PN to 3PN curves, with the relative differences
 * in insets. eccentricities lists one e for each of up to 12 panels, between commas; NULL chooses
 * up to four. Returns PERI_ERR_INPUT for one that the data do not have at two or more p. */
PERI_API peri_status peri_figure_comparison(peri_figure **figure, const peri_data *data,
                                            const char *eccentricities, peri_error *error);

/* The same with a fourth curve, for a whole or half PN order from 4 to 20; "3" or NULL for none. */
PERI_API peri_status peri_figure_comparison_to_order(peri_figure **figure, const peri_data *data,
                                                     const char *eccentricities, const char *order,
                                                     peri_error *error);

/* Its Fig. 2: the sizes of PN terms against the data's errors. The same, but with e > 0, and NULL
 * chooses up to two. */
PERI_API peri_status peri_figure_noise(peri_figure **figure, const peri_data *data,
                                       const char *eccentricities, peri_error *error);

/* How the redshift of one orbit converges in l and n. Fails as peri_redshift does. */
PERI_API peri_status peri_figure_convergence(peri_figure **figure, const fmpq_t p, const fmpq_t e,
                                             const peri_options *options, peri_error *error);

/* Plain UTF-8 text above the figure; it is never read as markup or commands. */
PERI_API void peri_figure_set_title(peri_figure *figure, const char *title);

/* Draws the figure by running gnuplot, found through PATH, without a shell. path ends in .svg, .pdf
 * or .png; any other gives PERI_ERR_INPUT. Returns PERI_ERR_SYSTEM if gnuplot is missing or fails,
 * or the file cannot be written, and then leaves an existing file as it was. */
PERI_API peri_status peri_figure_draw(const peri_figure *figure, const char *path,
                                      peri_error *error);

/* For path NAME.svg, writes the data to NAME.plot.dat and to NAME.gp a script that draws path when
 * gnuplot runs it in that folder. Needs no gnuplot itself. */
PERI_API peri_status peri_figure_write_sources(const peri_figure *figure, const char *path,
                                               peri_error *error);

typedef enum {
    PERI_REPRODUCE_FULL = 0,
    PERI_REPRODUCE_QUICK = 1 /* every file, from few orbits and few digits */
} peri_reproduce_scope;

/* Writes the paper's series, tables and figures into folder, which it makes if need be, with
 * report.md to link them. Finished orbits are kept there, so that a second call resumes. The result
 * has the text "report", that file's path. Of the options, threads and the progress callback are
 * used. Without gnuplot, writes all but the pictures and returns PERI_ERR_SYSTEM. */
PERI_API peri_status peri_reproduce(peri_result *result, const char *folder,
                                    peri_reproduce_scope scope, const peri_options *options,
                                    peri_error *error);

#ifdef __cplusplus
}
#endif

#endif
