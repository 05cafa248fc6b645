#include "cli/pn/pn.h"

#include <string.h>

static peri_status compare(peri_result *result, peri_pn *pn, const cli_args *args,
                           peri_error *error)
{
    char *text = NULL;
    const char *source = NULL;
    peri_status status = cli_pn_read(&text, &source, args, cli_value(args, "--against"), error);
    if (status == PERI_OK)
        status = peri_pn_verify_text(result, pn, text, source, error);
    peri_string_free(text);
    return status;
}

static peri_status render(char **report, const peri_result *result, const char *format,
                          peri_error *error)
{
    if (strcmp(format, "text") != 0)
        return peri_result_format(report, result, format, 1, error);
    *report = peri_pn_report(result);
    return PERI_OK;
}

static peri_status print(const peri_result *result, const char *format, peri_error *error)
{
    char *report = NULL;
    peri_status status = render(&report, result, format, error);
    if (status == PERI_OK)
        status = cli_print(report, error);
    peri_string_free(report);
    return status;
}

static peri_status verify(peri_pn *pn, const cli_args *args, peri_error *error)
{
    const bool against = cli_value(args, "--against") != NULL;
    if (!against && (cli_value(args, "--order") || cli_value(args, "--e-order")))
        return peri_fail(error, PERI_ERR_INPUT, "--order and --e-order go with --against");
    peri_result *result = peri_result_new();
    peri_status status =
        against ? compare(result, pn, args, error) : peri_pn_verify(result, pn, error);
    if (status == PERI_OK || status == PERI_ERR_CHECK) {
        const peri_status printed = print(result, cli_format(args), error);
        status = printed == PERI_OK ? status : printed;
    }
    peri_result_free(result);
    return status;
}

static peri_status run(const cli_args *args, peri_error *error)
{
    return cli_run_pn(args, verify, error);
}

const cli_command cli_verify = {
    .name = "verify",
    .summary = "the symbolic checks of the derivation, or of your own formulas",
    .usage = "[OPTION...]",
    .description = "Runs each check exactly and prints a line for it, with the residual if it\n"
                   "fails. The paper's known misprints are shown but are no failures.",
    .example = "--against my-formulas.txt",
    .flags = (const cli_flag[]){CLI_FLAGS_PN_INPUTS,
                                {"--against", "FILE",
                                 "only compare the formulas in FILE with the derived ones"},
                                CLI_FLAGS_PN_ORDER,
                                CLI_FLAG_PN_THREADS,
                                {"--format", "F", "text (default), json or csv"},
                                {0}},
    .run = run,
};
