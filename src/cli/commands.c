#include "cli/commands.h"

const cli_command *cli_command_at(int index)
{
    const cli_command *const *const groups[] = {
        cli_pn_commands,
        cli_survey_commands(),
        cli_surface_commands,
        cli_analysis_commands,
    };
    for (int i = 0; cli_quantity_command(i); i++)
        if (index-- == 0)
            return cli_quantity_command(i);
    for (size_t group = 0; group < sizeof groups / sizeof *groups; group++)
        for (const cli_command *const *command = groups[group]; *command; command++)
            if (index-- == 0)
                return *command;
    return NULL;
}
