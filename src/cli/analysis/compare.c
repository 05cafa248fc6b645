#include "cli/analysis/analysis.h"

#include <periastra/report.h>

#include "core/options.h"
#include "core/result.h"

#include <stdlib.h>

static peri_status compare_orbit(peri_result *result, const cli_args *args,
                                 const peri_options *options, peri_error *error)
{
    if (cli_value(args, "--columns") || cli_value(args, "--store"))
        return peri_fail(error, PERI_ERR_INPUT, "--columns and --store need a table: compare FILE");
    const char *order = cli_value(args, "--order");
    peri_orbit_params orbit;
    peri_status status = cli_orbit_init(&orbit, args, error);
    if (status == PERI_OK && peri_orbit_needs_kerr(&orbit))
        status = peri_fail(error, PERI_ERR_INPUT,
                           "the PN series have no version for Kerr orbits; `periastra redshift` "
                           "takes -a and -x, and so does `periastra compare FILE`");
    if (status == PERI_OK)
        status = order ? peri_compare_to_order(result, orbit.p, orbit.e, order, options, error)
                       : peri_compare(result, orbit.p, orbit.e, options, error);
    peri_orbit_params_clear(&orbit);
    return status;
}

static peri_status compare_file(peri_result *result, const cli_args *args,
                                const peri_options *options, peri_error *error)
{
    if (cli_value(args, "-p") || cli_value(args, "-e"))
        return peri_fail(error, PERI_ERR_INPUT,
                         "give a table or an orbit, not both; --columns e=0.1 sets e for a table");
    if (cli_value(args, "--order"))
        return peri_fail(error, PERI_ERR_INPUT, "--order goes with an orbit, -p and -e");
    peri_store *store = NULL;
    char *columns = NULL;
    peri_status status = cli_columns(&columns, args, error);
    if (status == PERI_OK)
        status = cli_open_store(&store, args, error);
    if (status == PERI_OK)
        status = peri_compare_file(result, args->operands[0], columns,
                                   cli_value(args, "--digits") ? options->digits : 0, store,
                                   options, error);
    peri_store_close(store);
    peri_string_free(columns);
    return status;
}

/* A table decides the digits itself, so they are known only afterwards. */
static peri_status run(const cli_args *args, peri_error *error)
{
    if (args->operand_count == 0)
        return cli_run_numerical(args, compare_orbit, error);
    const char *format = cli_format(args);
    peri_options *options = peri_options_new();
    peri_result *result = peri_result_new();
    peri_status status = cli_options(options, args, error);
    if (status == PERI_OK)
        status = cli_print_result(result, format, 1, error);
    if (status == PERI_OK) {
        status = compare_file(result, args, options, error);
        const char *digits = peri_result_text(result, "digits");
        const peri_status printed =
            cli_print_result(result, format, digits ? strtol(digits, NULL, 10) : 1, error);
        status = printed == PERI_OK ? status : printed;
    }
    peri_result_free(result);
    peri_options_free(options);
    return status;
}

static const cli_flag flags[] = {
    CLI_FLAGS_ORBIT,
    CLI_FLAGS_NUMERICAL,
    {"--order", "N", "last PN order, whole or half, up to 20 (default 4)"},
    {"--columns", "LIST", "names for the table's columns, as in r0,Edot_inf,-,a=0.9"},
    {"-a", "A", "the spin of every row, for a table without that column"},
    {"-x", "X", "likewise the cosine of the inclination"},
    {"--store", "DB", "keep what is computed for a table in this SQLite file"},
    CLI_FLAG_GAUGE,
    {"--lmax", "L", "for experts: a fixed last l"},
    {"--bits", "B", "for experts: a fixed working precision"},
    CLI_FLAG_ARITHMETIC,
    {0},
};

const cli_command cli_compare_command = {
    .name = "compare",
    .summary = "the redshift beside its PN values, or your table beside ours",
    .usage = "(-p P -e E | FILE) [OPTION...]",
    .description =
        "The output of `redshift`, and U_gsf from the post-Newtonian series in 1/p, which\n"
        "is derived on the spot. The errors of the PN values are those of rounding and,\n"
        "past 3PN, of the series in e; the residuals show what the higher orders add.\n\n"
        "With a table, each value under the name of one of our keys, such as U_gsf, z_1 or\n"
        "Edot_inf, is set beside ours in units of its own error. Ours have three digits\n"
        "more than that error needs, and --digits only limits them.",
    .example = "-p 10 -e 0.4",
    .flags = flags,
    .max_operands = 1,
    .run = run,
};
