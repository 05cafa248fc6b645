#include "cli/pn/pn.h"
#include "core/text.h"

#include <limits.h>
#include <string.h>

static peri_status list_names(peri_error *error)
{
    peri_text list = {0};
    const char *name;
    for (slong i = 0; (name = peri_pn_name(i)); i++)
        peri_text_printf(&list, "%-17s %-12s %s\n", name, peri_pn_topic(name),
                         peri_pn_description(name));
    const peri_status status = cli_print(list.data, error);
    peri_text_clear(&list);
    return status;
}

static peri_status derive(peri_pn *pn, const cli_args *args, peri_error *error)
{
    const char *folder = cli_value(args, "--out"), *format = cli_format(args);
    slong order;
    peri_status status = cli_pn_order(&order, args, error);
    if (status != PERI_OK)
        return status;
    if (folder)
        return peri_pn_write(pn, folder, args->operands, args->operand_count, order, format, error);

    char *output = NULL;
    status = peri_pn_export(&output, pn, args->operands, args->operand_count, order, format, error);
    if (status == PERI_OK)
        status = cli_print(output, error);
    peri_string_free(output);
    return status;
}

static peri_status show_inputs(const cli_args *args, peri_error *error)
{
    char *output = NULL;
    peri_status status = peri_pn_show_inputs(&output, args->operands, args->operand_count, error);
    if (status == PERI_OK)
        status = cli_print(output, error);
    peri_string_free(output);
    return status;
}

static peri_status run(const cli_args *args, peri_error *error)
{
    if (cli_value(args, "--show-inputs")) {
        for (const cli_flag *flag = args->command->flags; flag->name; flag++)
            if (cli_value(args, flag->name) && strcmp(flag->name, "--show-inputs") != 0 &&
                strcmp(flag->name, "--threads") != 0)
                return peri_fail(error, PERI_ERR_INPUT, "--show-inputs does not go with %s",
                                 flag->name);
        return show_inputs(args, error);
    }
    if (!cli_value(args, "--list"))
        return cli_run_pn(args, derive, error);
    if (args->operand_count > 0)
        return peri_fail(error, PERI_ERR_INPUT, "--list takes no names");
    cli_note_unheeded(args, "--list");
    return list_names(error);
}

const cli_command cli_derive = {
    .name = "derive",
    .summary = "exact post-Newtonian series, derived from the published inputs",
    .usage = "[NAME...] [OPTION...]",
    .description =
        "Derives the named series in exact arithmetic; without a name, all the tables.\n"
        "With --order, the gauge invariants go to 4PN, with the tail up to e^200, and the\n"
        "geodesic series of Appendix B to 60PN (30PN in y and lambda).",
    .example = "U_gsf_pe U_gsf_4PN --format latex",
    .flags = (const cli_flag[]){{"--list", NULL, "list the names by topic, and what each is"},
                                {"--show-inputs", NULL,
                                 "print the inputs, or those of each NAME, ready to be edited"},
                                CLI_FLAGS_PN_ORDER,
                                CLI_FLAG_PN_FORMAT,
                                CLI_FLAG_PN_TOGETHER,
                                CLI_FLAGS_PN_INPUTS,
                                CLI_FLAG_PN_THREADS,
                                {"--out", "DIR", "write a file for each name or table into DIR"},
                                {0}},
    .max_operands = INT_MAX,
    .run = run,
};
