#include "cli/analysis/analysis.h"

#include <periastra/report.h>

static const cli_flag flags[] = {
    {"--quick", NULL, "every file, but from few orbits and few digits"},
    CLI_FLAG_THREADS,
    {"--format", "F", "of the summary: text (default), json or csv"},
    {0},
};

static peri_status compute(peri_result *result, const cli_args *args, const peri_options *options,
                           peri_error *error)
{
    if (args->operand_count == 0)
        return peri_fail(error, PERI_ERR_INPUT, "name the folder to write, as in: reproduce paper");
    cli_catch_interrupts();
    return peri_reproduce(result, args->operands[0],
                          cli_value(args, "--quick") ? PERI_REPRODUCE_QUICK : PERI_REPRODUCE_FULL,
                          options, error);
}

static peri_status run(const cli_args *args, peri_error *error)
{
    return cli_run_numerical(args, compute, error);
}

const cli_command cli_reproduce_command = {
    .name = "reproduce",
    .summary = "the paper's series, tables and figures, with a report",
    .usage = "DIR [OPTION...]",
    .description = "Derives and verifies the PN series, recomputes Tables II to IV, fits the 4PN\n"
                   "coefficients and draws both figures. DIR/report.md links them all. Finished\n"
                   "orbits are kept in DIR, so the same command resumes an interrupted run.\n"
                   "The whole takes minutes of one core; --quick is far shorter.",
    .example = "paper",
    .flags = flags,
    .max_operands = 1,
    .run = run,
};
