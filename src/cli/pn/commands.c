#include "cli/commands.h"

#include "cli/pn/pn.h"
#include "core/decode.h"
#include "math/series/read/syntax.h"
#include "pn/engine/engine.h"

#include <string.h>

const cli_command *const cli_pn_commands[] = {&cli_derive, &cli_expand, &cli_verify, &cli_average,
                                              &cli_calc,   &cli_eval,   NULL};

peri_status cli_pn_configure(peri_pn *pn, const cli_args *args, peri_error *error)
{
    static const char *const flags[] = {"--symbols", "--order", "--e-order",  "--threads",
                                        "--gauge",   "--time",  "--variables"};
    for (size_t i = 0; i < sizeof flags / sizeof *flags; i++) {
        const char *value = cli_value(args, flags[i]);
        const peri_status status = value ? peri_pn_set(pn, flags[i] + 2, value, error) : PERI_OK;
        if (status != PERI_OK) {
            peri_error_prefix(error, "%s", flags[i]);
            return status;
        }
    }
    peri_pn_set_progress(pn, cli_show_progress, NULL);
    if (cli_value(args, "--together"))
        peri_pn_set(pn, "together", "yes", NULL);
    const char *inputs = cli_value(args, "--inputs");
    return inputs ? peri_pn_read_inputs_file(pn, inputs, error) : PERI_OK;
}

void cli_pn_print_notes(const peri_pn *pn)
{
    char *notes = peri_pn_notes(pn);
    for (const char *line = notes; *line; line += strcspn(line, "\n") + 1)
        cli_message("note: %.*s", (int)strcspn(line, "\n"), line);
    peri_string_free(notes);
}

peri_status cli_run_pn(const cli_args *args, cli_pn_fn work, peri_error *error)
{
    peri_pn *pn = peri_pn_new();
    peri_status status = cli_pn_configure(pn, args, error);
    if (status == PERI_OK)
        status = work(pn, args, error);
    if (status == PERI_OK)
        cli_pn_print_notes(pn);
    peri_pn_free(pn);
    return status;
}

peri_status cli_pn_read(char **text, const char **source, const cli_args *args, const char *path,
                        peri_error *error)
{
    if (!path)
        return peri_fail(error, PERI_ERR_INPUT, "name a formula file, or - for standard input");
    const char *inputs = cli_value(args, "--inputs");
    if (!strcmp(path, "-") && inputs && !strcmp(inputs, "-"))
        return peri_fail(error, PERI_ERR_INPUT,
                         "standard input cannot hold both the inputs and the formulas");
    *source = strcmp(path, "-") ? path : "<stdin>";
    return peri_read_text_file(text, path, PERI_MAX_FORMULA_BYTES, error);
}

peri_status cli_run_on_file(peri_pn *pn, const cli_args *args, cli_text_fn work, peri_error *error)
{
    char *text = NULL, *output = NULL;
    const char *source = NULL;
    peri_status status = cli_pn_read(&text, &source, args, args->operands[0], error);
    if (status == PERI_OK)
        status = work(&output, pn, text, source, args, error);
    if (status == PERI_OK)
        status = cli_print(output, error);
    peri_string_free(text);
    peri_string_free(output);
    return status;
}

peri_status cli_pn_order(slong *order, const cli_args *args, peri_error *error)
{
    *order = PERI_PN_DEFAULT_ORDER;
    if (!cli_value(args, "--order"))
        return PERI_OK;
    return cli_integer(order, args, "--order", 0, 1000000, error);
}
