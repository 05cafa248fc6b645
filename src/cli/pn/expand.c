#include <periastra/expand.h>
#include <periastra/number.h>

#include "cli/pn/pn.h"
#include "core/text.h"
#include "survey/store/store.h"

#include <string.h>

enum {
    LARGE = 1000000 /* the library states the real limits */
};

typedef struct {
    const char *name;
    slong half_orders, e_order;
    slong indices[3];
    const slong *mode;
} request;

/* With or without "PN" after it. */
static peri_status parse_order(fmpq_t order, const cli_args *args, peri_error *error)
{
    char *text = peri_string_copy(peri_or_empty(cli_value(args, "--order")));
    char *unit = strstr(text, "PN");
    if (unit && !unit[2])
        *unit = '\0';
    const peri_status status = peri_number_parse(order, text, NULL);
    peri_string_free(text);
    return status == PERI_OK ? status : cli_number(order, args, "--order", error);
}

static peri_status read_order(slong *half_orders, const cli_args *args, peri_error *error)
{
    fmpq_t order;
    fmpq_init(order);
    peri_status status = parse_order(order, args, error);
    fmpq_mul_2exp(order, order, 1);
    if (status == PERI_OK && (!fmpz_is_one(fmpq_denref(order)) || fmpq_sgn(order) < 0))
        status = peri_fail(error, PERI_ERR_INPUT, "--order must be 0, 0.5, 1, 1.5, ...");
    else if (status == PERI_OK)
        *half_orders = fmpq_cmp_ui(order, LARGE) > 0 ? LARGE : fmpz_get_si(fmpq_numref(order));
    fmpq_clear(order);
    return status;
}

static peri_status read_request(request *asked, const cli_args *args, peri_error *error)
{
    static const char *const MODE_FLAGS[] = {"-l", "-m", "-n"};
    if (args->operand_count == 0)
        return peri_fail(error, PERI_ERR_INPUT, "name a series; --list shows them");
    *asked = (request){.name = args->operands[0]};
    peri_status status = read_order(&asked->half_orders, args, error);
    if (status == PERI_OK && cli_value(args, "--e-order"))
        status = cli_integer(&asked->e_order, args, "--e-order", 0, LARGE, error);
    if (cli_value(args, "-l") || cli_value(args, "-m") || cli_value(args, "-n"))
        asked->mode = asked->indices;
    for (int i = 0; status == PERI_OK && asked->mode && i < 3; i++)
        status = cli_integer(&asked->indices[i], args, MODE_FLAGS[i], -LARGE, LARGE, error);
    return status;
}

/* Before the work, and not after it. */
static peri_status check_format(const cli_args *args, peri_error *error)
{
    char *nothing = NULL;
    const peri_status status = peri_series_export(&nothing, NULL, 0, cli_format(args), error);
    peri_string_free(nothing);
    return status;
}

static peri_status export(char **output, const request *asked, const peri_series *value,
                          const cli_args *args, peri_error *error)
{
    peri_text description = {0};
    peri_text_append(&description, peri_expand_description(asked->name));
    if (asked->mode)
        peri_text_printf(&description, "; the mode l = %ld, m = %ld, n = %ld alone",
                         (long)asked->mode[0], (long)asked->mode[1], (long)asked->mode[2]);
    const peri_named_series statement = {asked->name, description.data, value};
    const peri_status status = peri_series_export(output, &statement, 1, cli_format(args), error);
    peri_text_clear(&description);
    return status;
}

static peri_status expand(peri_ring *ring, const request *asked, const cli_args *args,
                          peri_options *options, peri_error *error)
{
    const peri_series *value = NULL;
    char *output = NULL;
    peri_status status = peri_expand_series(&value, ring, asked->name, asked->half_orders,
                                            asked->e_order, asked->mode, options, error);
    if (status == PERI_OK)
        status = export(&output, asked, value, args, error);
    if (status == PERI_OK)
        status = cli_print(output, error);
    peri_string_free(output);
    return status;
}

static peri_status expand_with_store(peri_ring *ring, const request *asked, const cli_args *args,
                                     peri_options *options, peri_error *error)
{
    peri_store *store = NULL;
    peri_status status = cli_open_store(&store, args, error);
    if (status != PERI_OK)
        return status;
    /* The keys of the parts name the job, so that series with the same z_1 share them. */
    peri_checkpoints *checkpoints = peri_store_checkpoints_new(store, "expand", "primes", 1);
    options->checkpoints = checkpoints;
    status = expand(ring, asked, args, options, error);
    peri_store_checkpoints_free(checkpoints);
    peri_store_close(store);
    return status;
}

static peri_status list_names(const cli_args *args, peri_error *error)
{
    if (args->operand_count > 0)
        return peri_fail(error, PERI_ERR_INPUT, "--list takes no name");
    cli_note_unheeded(args, "--list");
    peri_text list = {0};
    const char *name;
    for (slong i = 0; (name = peri_expand_name(i)); i++)
        peri_text_printf(&list, "%-9s %s\n", name, peri_expand_description(name));
    const peri_status status = cli_print(list.data, error);
    peri_text_clear(&list);
    return status;
}

static peri_status run(const cli_args *args, peri_error *error)
{
    if (cli_value(args, "--list"))
        return list_names(args, error);
    request asked;
    peri_options *options = peri_options_new();
    peri_ring *ring = peri_ring_new();
    peri_status status = read_request(&asked, args, error);
    if (status == PERI_OK)
        status = check_format(args, error);
    if (status == PERI_OK)
        status = cli_options(options, args, error);
    if (status == PERI_OK)
        status = (cli_value(args, "--store") ? expand_with_store : expand)(ring, &asked, args,
                                                                           options, error);
    peri_ring_free(ring);
    peri_options_free(options);
    return status;
}

const cli_command cli_expand = {
    .name = "expand",
    .summary = "exact self-force series of the redshift and the fluxes, to any order",
    .usage = "NAME --order N [--e-order K] [OPTION...]",
    .description = "Derives a series in 1/p and e from the Regge-Wheeler equation, exactly, with "
                   "its\nlogarithms and zeta values. With --store, Ctrl-C loses only the primes "
                   "under way,\nand the same command resumes.",
    .example = "U_gsf --order 6.5 --e-order 4",
    .flags = (const cli_flag[]){{"--order", "N", "PN orders past the first term, whole or half"},
                                {"--e-order", "K", "last power of e (default 0)"},
                                {"-l", "L", "with -m and -n: one mode alone"},
                                {"-m", "M", "its azimuthal number"},
                                {"-n", "N", "its radial harmonic"},
                                {"--list", NULL, "list the names, and what each is"},
                                CLI_FLAG_PN_FORMAT,
                                {"--store", "DB", "keep the finished primes in this SQLite file"},
                                CLI_FLAG_THREADS,
                                {"--arithmetic", "A", "for experts: auto (default) or portable"},
                                {0}},
    .max_operands = 1,
    .run = run,
};
