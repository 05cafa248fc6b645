#include "cli/pn/pn.h"

#include <limits.h>

static peri_status calc_text(char **output, peri_pn *pn, const char *text, const char *source,
                             const cli_args *args, peri_error *error)
{
    return peri_pn_calc(output, pn, text, source, args->operands + 1, args->operand_count - 1,
                        cli_format(args), error);
}

static peri_status calc(peri_pn *pn, const cli_args *args, peri_error *error)
{
    return cli_run_on_file(pn, args, calc_text, error);
}

static peri_status run(const cli_args *args, peri_error *error)
{
    return cli_run_pn(args, calc, error);
}

static const cli_flag flags[] = {
    CLI_FLAGS_PN_INPUTS,
    {"--order", "N", "PN order of the derived series that FILE names (default 3)"},
    {"--e-order", "K", "last power of e in a 4PN tail (default 20)"},
    CLI_FLAG_PN_FORMAT,
    CLI_FLAG_PN_TOGETHER,
    CLI_FLAG_PN_THREADS,
    {0},
};

const cli_command cli_calc = {
    .name = "calc",
    .summary = "series algebra on your own formulas and the derived series",
    .usage = "FILE [NAME...] [OPTION...]",
    .description = "Prints the value of each statement of FILE, or of those named; - is standard\n"
                   "input. Every series of `periastra derive --list` is known by its name, and\n"
                   "remainders are carried along. Besides sqrt, log, exp, zeta and O there are:\n"
                   "  subs(f, x = a, ...)      expand(f, x, n)         coefficient(f, x, n)\n"
                   "  diff(f, x)               revert(y = f)           known(f)\n"
                   "  average(f, adm, x, et)   derive(NAME, order)     selfforce(NAME, order, K)",
    .example = "tidal.txt --symbols kappa --together",
    .flags = flags,
    .max_operands = INT_MAX,
    .run = run,
};
