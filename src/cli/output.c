/* Computing a result and printing it. */
#include "cli/command.h"

void cli_print_notes(const peri_result *result)
{
    for (slong i = 0; peri_result_note(result, i); i++)
        cli_message("note: %s", peri_result_note(result, i));
}

const char *cli_format(const cli_args *args)
{
    return cli_value(args, "--format") ? cli_value(args, "--format") : "text";
}

peri_status cli_print_result(const peri_result *result, const char *format, slong digits,
                             peri_error *error)
{
    char *text = NULL;
    peri_status status = peri_result_format(&text, result, format, digits, error);
    if (status == PERI_OK && peri_result_key(result, 0))
        status = cli_print(text, error);
    cli_print_notes(result);
    peri_string_free(text);
    return status;
}

peri_status cli_run_numerical(const cli_args *args, cli_compute_fn compute, peri_error *error)
{
    const char *format = cli_format(args);
    peri_options *options = peri_options_new();
    peri_result *result = peri_result_new();

    peri_status status = cli_options(options, args, error);
    /* The empty result prints nothing, but refuses an unknown format before any work. */
    if (status == PERI_OK)
        status = cli_print_result(result, format, options->digits, error);
    if (status == PERI_OK)
        status = compute(result, args, options, error);
    if (peri_status_has_result(status)) {
        const peri_status printed = cli_print_result(result, format, options->digits, error);
        status = printed == PERI_OK ? status : printed;
    }
    peri_result_free(result);
    peri_options_free(options);
    return status;
}
