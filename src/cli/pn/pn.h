/* The commands of the exact half, and the flags that they share. */
#ifndef PERI_CLI_PN_H
#define PERI_CLI_PN_H

#include <periastra/pn.h>

#include "cli/command.h"

/* clang-format off */
#define CLI_FLAGS_PN_INPUTS                                                                        \
    {"--inputs", "FILE", "replace the built-in inputs that FILE defines"},                         \
    {"--symbols", "A,B", "free symbols that your files may hold"}
#define CLI_FLAGS_PN_ORDER                                                                         \
    {"--order", "N", "PN order (default 3); for NAME_4PN, the last power of e"},                   \
    {"--e-order", "K", "last power of e in a 4PN tail (default 20)"}
#define CLI_FLAG_PN_FORMAT                                                                         \
    {"--format", "F", "text (default), latex, latex-fragment, wolfram, toolkit, python, c, json"}
#define CLI_FLAG_PN_TOGETHER {"--together", NULL, "each order over one denominator, as in papers"}
#define CLI_FLAG_PN_THREADS {"--threads", "N", "threads; only self-force series use more than one"}
/* clang-format on */

extern const cli_command cli_derive, cli_expand, cli_verify, cli_average, cli_calc, cli_eval;

/* Calls work with the settings and inputs that the flags ask for, and then prints the notes. */
typedef peri_status (*cli_pn_fn)(peri_pn *pn, const cli_args *args, peri_error *error);
peri_status cli_run_pn(const cli_args *args, cli_pn_fn work, peri_error *error);

peri_status cli_pn_order(slong *order, const cli_args *args, peri_error *error);

/* Calls work with the text of the file that is the first operand, and prints its output. */
typedef peri_status (*cli_text_fn)(char **output, peri_pn *pn, const char *text, const char *source,
                                   const cli_args *args, peri_error *error);
peri_status cli_run_on_file(peri_pn *pn, const cli_args *args, cli_text_fn work, peri_error *error);

/* The two halves of cli_run_pn, and the reading of cli_run_on_file. */
peri_status cli_pn_configure(peri_pn *pn, const cli_args *args, peri_error *error);
void cli_pn_print_notes(const peri_pn *pn);
peri_status cli_pn_read(char **text, const char **source, const cli_args *args, const char *path,
                        peri_error *error);

#endif
