#include "cli/analysis/analysis.h"

#include <periastra/report.h>

#include "figures/figure.h"

#include <limits.h>
#include <string.h>

static const cli_flag flags[] = {
    {"--out", "FILE", "the picture: FILE ends in .svg, .pdf or .png"},
    {"-o", "FILE", "the same"},
    {"--figure", "KIND", "comparison (default), noise or convergence"},
    CLI_FLAGS_DATA,
    {"-e", "LIST", "the eccentricity of each panel, or of the orbit"},
    {"-p", "P", "semi-latus rectum of the orbit whose convergence is drawn"},
    {"-a", "A", "its black hole's spin (default 0)"},
    {"-x", "X", "the cosine of its inclination (default 1)"},
    {"--order", "N", "in the comparison, also the curve of a PN order from 4 to 20"},
    {"--title", "TEXT", "plain text above the figure"},
    {"--sources", NULL, "also write the data and the gnuplot script beside it"},
    CLI_FLAGS_ACCURACY,
    CLI_FLAG_GAUGE,
    {0},
};

static peri_status make_convergence(peri_figure **figure, const cli_args *args, peri_error *error)
{
    if (args->operand_count > 0 || cli_value(args, "--paper") || cli_value(args, "--columns"))
        return peri_fail(error, PERI_ERR_INPUT,
                         "the convergence figure takes an orbit, -p and -e, and no table");
    peri_options *options = peri_options_new();
    peri_orbit_params orbit;
    peri_status status = cli_orbit_init(&orbit, args, error);
    if (status == PERI_OK)
        status = cli_options(options, args, error);
    if (status == PERI_OK)
        status = peri_figure_convergence_of(figure, &orbit, options, error);
    peri_orbit_params_clear(&orbit);
    peri_options_free(options);
    return status;
}

static peri_status make_figure(peri_figure **figure, const cli_args *args, peri_error *error)
{
    const char *kind = cli_value(args, "--figure");
    if (!kind)
        kind = cli_value(args, "-p") ? "convergence" : "comparison";
    if (cli_value(args, "--order") && strcmp(kind, "comparison") != 0)
        return peri_fail(error, PERI_ERR_INPUT, "--order belongs to the comparison figure");
    if (strcmp(kind, "convergence") == 0)
        return make_convergence(figure, args, error);
    const bool is_noise = strcmp(kind, "noise") == 0;
    if (!is_noise && strcmp(kind, "comparison") != 0)
        return peri_fail(error, PERI_ERR_INPUT,
                         "figure: '%.60s' is not one of comparison, noise, convergence", kind);
    for (const char *const *flag = (const char *[]){"-p", "-a", "-x", NULL}; *flag; flag++)
        if (cli_value(args, *flag))
            return peri_fail(error, PERI_ERR_INPUT, "%s belongs to the convergence figure", *flag);
    if (cli_value(args, "--digits") || cli_value(args, "--gauge"))
        cli_message("note: --digits and --gauge do not change a figure of a table");
    peri_data *data = peri_data_new();
    peri_status status = cli_read_data(data, args, error);
    const char *list = cli_value(args, "-e"), *order = cli_value(args, "--order");
    if (status == PERI_OK)
        status = is_noise ? peri_figure_noise(figure, data, list, error)
                          : peri_figure_comparison_to_order(figure, data, list, order, error);
    peri_data_free(data);
    return status;
}

static peri_status run(const cli_args *args, peri_error *error)
{
    const char *path = cli_value(args, "--out") ? cli_value(args, "--out") : cli_value(args, "-o");
    if (!path || (cli_value(args, "--out") && cli_value(args, "-o")))
        return peri_fail(error, PERI_ERR_INPUT,
                         "name one picture to write, as in --out figure.pdf");
    peri_figure *figure = NULL;
    peri_status status = peri_figure_check_path(path, error);
    if (status == PERI_OK)
        status = make_figure(&figure, args, error);
    if (status == PERI_OK)
        peri_figure_set_title(figure, cli_value(args, "--title"));
    if (status == PERI_OK && cli_value(args, "--sources"))
        status = peri_figure_write_sources(figure, path, error);
    if (status == PERI_OK)
        status = peri_figure_draw(figure, path, error);
    peri_figure_free(figure);
    return status;
}

const cli_command cli_plot_command = {
    .name = "plot",
    .summary = "the paper's figures from a table, or the convergence of an orbit",
    .usage = "(FILE... | --paper | -p P -e E) --out FILE [OPTION...]",
    .description = "Draws through gnuplot:\n"
                   "  comparison   a table against the 1PN to 3PN curves (the paper's Fig. 1)\n"
                   "  noise        PN terms against the errors of a table (its Fig. 2)\n"
                   "  convergence  the modes of one orbit in l and n",
    .example = "--paper --out figure1.pdf --sources",
    .flags = flags,
    .max_operands = INT_MAX,
    .run = run,
};
