/* The commands, in groups that each end with NULL. */
#ifndef PERI_CLI_COMMANDS_H
#define PERI_CLI_COMMANDS_H

#include "cli/command.h"

extern const cli_command *const cli_pn_commands[];
extern const cli_command *const cli_analysis_commands[];
extern const cli_command *const cli_surface_commands[];

const cli_command *const *cli_survey_commands(void);

/* The given flags, and after them those that a scan passes on to its quantities. */
const cli_flag *cli_flags_of_any_quantity(const cli_flag *listed);

/* Those of the table of quantities: NULL once index is past the last. */
const cli_command *cli_quantity_command(int index);

/* All of them in the order of the help: NULL once index is past the last. */
const cli_command *cli_command_at(int index);

/* What both the help and the man page say. */
#define CLI_PURPOSE                                                                                \
    "Exact post-Newtonian series of black-hole binaries, and their self-force\n"                   \
    "redshift, fluxes and modes to any digits. Units: G = c = M = 1."
#define CLI_EXIT_STATUS                                                                            \
    "0 done; 1 the accuracy was not reached, a check failed, or the work\n"                        \
    "was cut short; 2 bad input or usage."

#endif
