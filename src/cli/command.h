/* What a command is, and what it may use to read its arguments and print. */
#ifndef PERI_CLI_COMMAND_H
#define PERI_CLI_COMMAND_H

#include <periastra/compute.h>

#include "orbit/params.h"
#include "quantities/quantity.h"

#include <stdbool.h>

typedef struct {
    const char *name;  /* "-p" or "--digits" */
    const char *value; /* what the help calls its value; NULL if it takes none */
    const char *help;  /* one line; NULL for a flag that is not listed */
} cli_flag;

/* Flags that several commands list. cli_options reads all but -p, -e and --format. */
/* clang-format off */
#define CLI_FLAGS_ORBIT                                                                            \
    {"-p", "P", "semi-latus rectum, in units of the black hole's mass"},                           \
    {"-e", "E", "eccentricity, 0 <= e < 1"}
#define CLI_FLAG_THREADS {"--threads", "N", "threads (default: the cores that the process may use)"}
#define CLI_FLAGS_ACCURACY {"--digits", "D", "significant digits (default 12)"}, CLI_FLAG_THREADS
#define CLI_FLAGS_NUMERICAL                                                                        \
    CLI_FLAGS_ACCURACY, {"--format", "F", "text (default), json or csv"}
#define CLI_FLAG_GAUGE {"--gauge", "G", "rwz (default) or lorenz"}
#define CLI_FLAG_ARITHMETIC                                                                        \
    {"--arithmetic", "A", "for experts: auto (default), arb, portable, avx2, avx512 or ifma"}
/* clang-format on */

typedef struct cli_args cli_args;

typedef struct {
    const char *name;
    const char *summary;     /* one line for the list of commands */
    const char *usage;       /* what follows the name */
    const char *description; /* lines of at most 80 columns, without a final newline */
    const char *example;     /* what follows the name */
    const cli_flag *flags;   /* ends with {0} */
    int max_operands;
    const peri_quantity *quantity; /* that the command was made from, or NULL */
    /* main prints the message of a failure and turns the status into the exit code. */
    peri_status (*run)(const cli_args *args, peri_error *error);
} cli_command;

struct cli_args {
    const cli_command *command;
    const char **values; /* one for each flag, NULL if absent */
    const char **operands;
    int operand_count;
};

/* arguments.c */

peri_status cli_parse(cli_args *args, const cli_command *command, int count, char **words,
                      peri_error *error);
void cli_args_clear(cli_args *args);

/* The value of a flag, "" if it takes none, or NULL if it was not given. */
const char *cli_value(const cli_args *args, const char *flag);

/* These fail if the flag was not given. */
peri_status cli_number(fmpq_t value, const cli_args *args, const char *flag, peri_error *error);
peri_status cli_integer(slong *value, const cli_args *args, const char *flag, slong least,
                        slong most, peri_error *error);

/* Starts an orbit from -p and -e, and -a and -x if given. Clear it whatever the status. */
peri_status cli_orbit_init(peri_orbit_params *orbit, const cli_args *args, peri_error *error);

/* Sets *columns to --columns, to which -a and -x add a spin and an inclination for every row; NULL
 * without any of the three. Release it with peri_string_free. */
peri_status cli_columns(char **columns, const cli_args *args, peri_error *error);

/* Notes each flag that was given beside this one, which leaves it without effect. */
void cli_note_unheeded(const cli_args *args, const char *flag);

/* Sets the options that were given, and a callback that shows progress and notices Ctrl-C. */
peri_status cli_options(peri_options *options, const cli_args *args, peri_error *error);

/* terminal.c. The Python package links its own functions in place of this file and progress.c. */

/* Writes to standard output. A failed write is PERI_ERR_SYSTEM. */
peri_status cli_print(const char *text, peri_error *error);

/* Whether standard output is a pipe that nobody reads any more. */
bool cli_output_was_closed(void);

/* A line on standard error. */
void cli_message(const char *format, ...) PERI_PRINTF(1);

/* output.c */

/* The notes of a result, on standard error. */
void cli_print_notes(const peri_result *result);

/* --format, or else "text". */
const char *cli_format(const cli_args *args);

/* Prints a result, and its notes on standard error. */
peri_status cli_print_result(const peri_result *result, const char *format, slong digits,
                             peri_error *error);

/* Reads the options, checks --format, calls compute, and prints the result and its notes. A result
 * that fell short of its digits or failed a check is printed too. */
typedef peri_status (*cli_compute_fn)(peri_result *result, const cli_args *args,
                                      const peri_options *options, peri_error *error);
peri_status cli_run_numerical(const cli_args *args, cli_compute_fn compute, peri_error *error);

/* progress.c */

int cli_show_progress(void *data, const char *stage, double done, double seconds_left);
void cli_erase_progress(void);

/* From now on the first Ctrl-C or SIGTERM cancels through the progress callback, so that work can
 * be saved; a second one ends the program. */
void cli_catch_interrupts(void);
bool cli_was_interrupted(void);

/* survey/store.c */

/* Opens the store that --store names, and catches interrupts; without that flag *store is NULL. */
peri_status cli_open_store(peri_store **store, const cli_args *args, peri_error *error);

#endif
