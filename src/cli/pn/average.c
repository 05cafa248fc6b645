#include "cli/pn/pn.h"

static peri_status average_text(char **output, peri_pn *pn, const char *text, const char *source,
                                const cli_args *args, peri_error *error)
{
    return peri_pn_average_text(output, pn, text, source, cli_format(args), error);
}

static peri_status average(peri_pn *pn, const cli_args *args, peri_error *error)
{
    return cli_run_on_file(pn, args, average_text, error);
}

static peri_status run(const cli_args *args, peri_error *error)
{
    return cli_run_pn(args, average, error);
}

const cli_command cli_average = {
    .name = "average",
    .summary = "the average of your own expression over the 3PN orbit",
    .usage = "FILE [OPTION...]",
    .description =
        "FILE, or - for standard input, holds one expression or statements such as\n"
        "`flux = 8/15*nu^2*(12*vv - 11*rdot^2)/r^4 + O(ic2);`, in r, rdot, vv, phidot,\n"
        "log(r), ic2 = 1/c^2, nu and Delta, with G = m = 1. It may also use c, G, m, m1,\n"
        "m2 and v^2. Each statement that no other uses is averaged. Without a remainder\n"
        "O(ic2^n), an expression counts as exact.",
    .example = "flux.txt --gauge adm --variables eps,et",
    .flags =
        (const cli_flag[]){{"--gauge", "G", "mh (modified harmonic, default) or adm"},
                           {"--time", "T", "coordinate (default) or proper, that of body 1"},
                           {"--variables", "V", "eps,j (default), eps,et, x,iota, x,et or p,e"},
                           CLI_FLAG_PN_FORMAT,
                           CLI_FLAG_PN_TOGETHER,
                           CLI_FLAGS_PN_INPUTS,
                           CLI_FLAG_PN_THREADS,
                           {0}},
    .max_operands = 1,
    .run = run,
};
