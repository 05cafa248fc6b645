/* The whole paper in one call: the order of the steps, the series and the figures. */
#include "paper/reproduction.h"

#include <periastra/pn.h>

#include "core/files.h"
#include "core/floats.h"
#include "core/result.h"
#include "core/text.h"
#include "figures/figure.h"
#include "fit/notation.h"

#include <string.h>

/* Wide orbits and tiny e separate the orders. */
static const peri_reproduction_plan PLANS[] = {
    [PERI_REPRODUCE_FULL] = {NULL, 12, {100000, 16, 100000, 4, 64}},
    [PERI_REPRODUCE_QUICK] = {"0.1", 10, {100000, 4, 1000, 2, 40}},
};

static peri_text path_of(const peri_reproduction *r, const char *name)
{
    peri_text path = {0};
    const bool has_slash = r->folder[strlen(r->folder) - 1] == '/';
    peri_text_printf(&path, "%s%s%s", r->folder, has_slash ? "" : "/", name);
    return path;
}

/* Releases contents. */
static peri_status write_file(const peri_reproduction *r, const char *name, char *contents,
                              peri_error *error)
{
    peri_text path = path_of(r, name), text = {.data = contents, .length = strlen(contents)};
    const peri_status status = peri_write_file(path.data, &text, error);
    peri_text_clear(&path);
    peri_text_clear(&text);
    return status;
}

peri_status peri_reproduction_write_csv(const peri_reproduction *r, const char *name,
                                        const peri_result *table, slong digits, peri_error *error)
{
    char *text = NULL;
    const peri_status status = peri_result_format(&text, table, "csv", digits, error);
    return status == PERI_OK ? write_file(r, name, text, error) : status;
}

peri_status peri_reproduction_compute(peri_data *data, const peri_reproduction *r,
                                      peri_survey *survey, slong digits, const char *name,
                                      peri_error *error)
{
    peri_options options = r->options;
    options.digits = digits;
    peri_status status = peri_survey_run(survey, r->store, &options, error);
    for (slong i = peri_survey_count(survey) - 1; status == PERI_ERR_CHECK && i >= 0; i--)
        if (peri_survey_problem(survey, i))
            peri_error_set(error, "%s", peri_survey_problem(survey, i));
    /* Fits read the printed table, so that `periastra fit` on the file repeats them. */
    char *table = NULL;
    if (status == PERI_OK)
        status = peri_survey_format(&table, survey, "csv", digits, error);
    if (status == PERI_OK)
        status = peri_data_parse(data, table, error);
    if (status == PERI_OK)
        return write_file(r, name, table, error);
    peri_string_free(table);
    return status;
}

void peri_reproduction_add_cell(peri_reproduction *r, const arb_t x, slong digits)
{
    char *cell = peri_with_parentheses(x, digits);
    peri_text_printf(&r->report, " %s |", cell);
    peri_string_free(cell);
}

static peri_status reproduce_series(peri_reproduction *r, peri_error *error)
{
    peri_pn *pn = peri_pn_new();
    peri_result *checks = peri_result_new();
    peri_text folder = path_of(r, "series");
    peri_status status = peri_pn_verify(checks, pn, error);
    if (status == PERI_OK || status == PERI_ERR_CHECK) {
        const peri_status written =
            write_file(r, "verification.txt", peri_pn_report(checks), error);
        status = written == PERI_OK ? status : written;
    }
    if (status == PERI_OK)
        status = peri_pn_write(pn, folder.data, NULL, 0, PERI_PN_DEFAULT_ORDER, "text", error);
    if (status == PERI_OK)
        status = peri_pn_write(pn, folder.data, NULL, 0, PERI_PN_DEFAULT_ORDER, "latex", error);
    if (status == PERI_OK)
        peri_text_printf(
            &r->report,
            "\n## The post-Newtonian series\n\n"
            "[series/](series/) holds the derived series, as text and as LaTeX. Of the "
            "symbolic checks in\n[verification.txt](verification.txt), %s passed and "
            "%s found a misprint in the paper; none failed.\n",
            peri_result_text(checks, "passed"), peri_result_text(checks, "misprints"));
    peri_text_clear(&folder);
    peri_result_free(checks);
    peri_pn_free(pn);
    return status;
}

static peri_status save_figure(const peri_reproduction *r, const peri_figure *figure,
                               const char *stem, bool draws, peri_error *error)
{
    static const char *const ENDINGS[] = {".pdf", ".svg", ".png"};
    peri_status status = PERI_OK;
    for (int i = 0; i < (draws ? 3 : 1) && status == PERI_OK; i++) {
        peri_text path = path_of(r, stem);
        peri_text_append(&path, ENDINGS[i]);
        status = (draws ? peri_figure_draw : peri_figure_write_sources)(figure, path.data, error);
        peri_text_clear(&path);
    }
    return status;
}

static void link_figure(peri_reproduction *r, const char *stem, const char *caption, bool is_drawn)
{
    peri_text_printf(&r->report, "\n%s\n([script](%s.gp), [data](%s.plot.dat)", caption, stem,
                     stem);
    if (is_drawn)
        peri_text_printf(&r->report, ", [PDF](%s.pdf), [PNG](%s.png))\n\n![%s](%s.svg)\n", stem,
                         stem, stem, stem);
    else
        peri_text_append(&r->report, "; not drawn, since gnuplot failed or is missing)\n");
}

/* Writes the report too, which is worth having even if the pictures cannot be drawn. */
static peri_status reproduce_figures(peri_reproduction *r, peri_error *error)
{
    static const char *const STEMS[] = {"figure1", "figure2"};
    static const char *const CAPTIONS[] = {
        "Fig. 1: the values computed here against the 1PN, 2PN and 3PN series.",
        "Fig. 2: PN terms (curves) against the errors of both tables (points), with the derived "
        "b_4 and b_4^log."};
    peri_figure *figures[] = {NULL, NULL};
    peri_status status = peri_figure_comparison(&figures[0], r->computed, NULL, error);
    if (status == PERI_OK)
        status = peri_figure_noise_beside(&figures[1], r->computed, r->printed, NULL, error);
    peri_status drawn = PERI_OK;
    peri_text_append(&r->report, "\n## Figures\n");
    for (int i = 0; i < 2 && status == PERI_OK; i++) {
        status = save_figure(r, figures[i], STEMS[i], false, error);
        if (status == PERI_OK && drawn == PERI_OK)
            drawn = save_figure(r, figures[i], STEMS[i], true, error);
        link_figure(r, STEMS[i], CAPTIONS[i], drawn == PERI_OK);
    }
    if (status == PERI_OK)
        status = write_file(r, "report.md", peri_text_release(&r->report), error);
    if (status == PERI_OK && drawn != PERI_OK)
        peri_error_prefix(error, "all but the pictures was written");
    peri_figure_free(figures[0]);
    peri_figure_free(figures[1]);
    return status == PERI_OK ? drawn : status;
}

static peri_status run_steps(peri_reproduction *r, peri_error *error)
{
    static peri_status (*const STEPS[])(peri_reproduction *, peri_error *) = {
        reproduce_series,      peri_reproduction_expand, peri_reproduce_table2,
        peri_reproduce_table3, peri_reproduce_table4,    peri_reproduce_4pn,
        reproduce_figures};
    peri_text_printf(&r->report,
                     "# Akcay et al. (2015), recomputed\n\n"
                     "The results of S. Akcay, A. Le Tiec, L. Barack, N. Sago and N. Warburton, "
                     "Phys. Rev. D 91,\n"
                     "124014, arXiv:1503.01374, from periastra %s. Figures in parentheses are "
                     "errors in the last\n"
                     "digits. Those of redshifts and fits are estimates; the series are exact.\n%s",
                     peri_version(),
                     r->plan->only_e ? "\nThis is the quick form, with few orbits and few digits.\n"
                                     : "");
    peri_status status = peri_data_add_paper(r->printed, error);
    for (size_t i = 0; i < sizeof STEPS / sizeof *STEPS && status == PERI_OK; i++)
        status = STEPS[i](r, error);
    return status;
}

peri_status peri_reproduce(peri_result *result, const char *folder, peri_reproduce_scope scope,
                           const peri_options *options, peri_error *error)
{
    PERI_OWN_FLOATS();
    folder = peri_or_empty(folder);
    peri_result_empty(result);
    if (!*folder)
        return peri_fail(error, PERI_ERR_INPUT, "the folder needs a name");
    if (scope != PERI_REPRODUCE_FULL && scope != PERI_REPRODUCE_QUICK)
        return peri_fail(error, PERI_ERR_INPUT, "there is no scope %d", (int)scope);
    const peri_options given = peri_options_resolve(options);
    peri_reproduction r = {.folder = folder,
                           .plan = &PLANS[scope],
                           .options = peri_options_resolve(NULL),
                           .printed = peri_data_new(),
                           .computed = peri_data_new(),
                           .circular = peri_data_new(),
                           .ring = peri_ring_new()};
    r.options.threads = given.threads;
    peri_options_set_progress(&r.options, given.progress, given.progress_data);
    peri_text store = path_of(&r, "orbits.db"), report = path_of(&r, "report.md");

    peri_status status = peri_make_folder(folder, error);
    if (status == PERI_OK)
        status = peri_store_open(&r.store, store.data, error);
    if (status == PERI_OK)
        status = run_steps(&r, error);
    if (status == PERI_OK)
        peri_result_add_text(result, "report", report.data);

    peri_store_close(r.store);
    peri_data_free(r.printed);
    peri_data_free(r.computed);
    peri_data_free(r.circular);
    peri_ring_free(r.ring);
    peri_text_clear(&r.report);
    peri_text_clear(&store);
    peri_text_clear(&report);
    return status;
}
