#include "cli/commands.h"

#include "surface/surface.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const cli_flag flags[] = {
    {"--tolerance", "T", "the relative error, from 1e-12 to 0.01"},
    {"--out", "FILE", "the data file; or source, if FILE ends in .c or .py"},
    {"--e-max", "E", "the greatest eccentricity, up to 0.9 (default 0.5)"},
    {"-a", "A", "spin of the black hole; negative is retrograde (default 0)"},
    {"--store", "DB", "keep the orbits in this SQLite file, to resume or refine"},
    {"--from", "FILE", "read this data file, and build nothing"},
    {"-p", "P", "with -e: give the surface's values on this orbit"},
    {"-e", "E", "its eccentricity"},
    CLI_FLAG_THREADS,
    {"--format", "F", "text (default), json or csv"},
    CLI_FLAG_ARITHMETIC,
    {"-x", "X", NULL},
    {0},
};

/* A build may take long, so a file that cannot be written is refused before it. */
static peri_status check_out(const char *path, const char *store, peri_error *error)
{
    struct stat out, kept;
    const bool exists = stat(path, &out) == 0;
    if (!*path || (exists && S_ISDIR(out.st_mode)))
        return peri_fail(error, PERI_ERR_INPUT, "--out: '%.200s' is not the name of a file", path);
    if (store &&
        (strcmp(path, store) == 0 || (exists && stat(store, &kept) == 0 &&
                                      out.st_dev == kept.st_dev && out.st_ino == kept.st_ino)))
        return peri_fail(error, PERI_ERR_INPUT, "--out would replace the store");
    const char *slash = strrchr(path, '/');
    peri_text folder = {0};
    peri_text_printf(&folder, "%.*s.", slash ? (int)(slash + 1 - path) : 0, path);
    const bool is_open = access(folder.data, W_OK) == 0;
    peri_text_clear(&folder);
    return is_open ? PERI_OK
                   : peri_fail(error, PERI_ERR_INPUT,
                               "%.200s: its folder does not exist or cannot be written", path);
}

static peri_status build(peri_surface **surface, const cli_args *args, const peri_options *options,
                         peri_error *error)
{
    if (args->operand_count == 0 || !cli_value(args, "--out"))
        return peri_fail(error, PERI_ERR_INPUT,
                         "name a surface and a file for it; for example: periastra surface %s",
                         args->command->example);
    if (cli_value(args, "-p") || cli_value(args, "-e"))
        return peri_fail(error, PERI_ERR_INPUT,
                         "-p and -e evaluate a surface, and need --from; --e-max bounds a new one");
    peri_store *store = NULL;
    peri_inputs *inputs = peri_inputs_new();
    peri_inputs_set(inputs, "tolerance", cli_value(args, "--tolerance"));
    peri_inputs_set(inputs, "e_max", cli_value(args, "--e-max"));
    peri_inputs_set(inputs, "a", cli_value(args, "-a"));
    peri_inputs_set(inputs, "x", cli_value(args, "-x"));
    peri_status status = check_out(cli_value(args, "--out"), cli_value(args, "--store"), error);
    if (status == PERI_OK)
        status = cli_open_store(&store, args, error);
    if (status == PERI_OK)
        status = peri_surface_build(surface, args->operands[0], inputs, store, options, error);
    peri_store_close(store);
    peri_inputs_free(inputs);
    return status;
}

static peri_status load(peri_surface **surface, const cli_args *args, peri_error *error)
{
    static const char *const for_building[] = {"--tolerance", "--e-max", "-a",
                                               "-x",          "--store", "--arithmetic"};
    const char *extra = args->operand_count ? args->operands[0] : NULL;
    for (size_t i = 0; i < sizeof for_building / sizeof *for_building; i++)
        extra = cli_value(args, for_building[i]) ? for_building[i] : extra;
    if (extra)
        return peri_fail(error, PERI_ERR_INPUT, "--from reads a finished surface, without %.60s",
                         extra);
    return peri_surface_load(surface, cli_value(args, "--from"), error);
}

static peri_status report(peri_result *result, const peri_surface *surface, const cli_args *args,
                          peri_error *error)
{
    if (!cli_value(args, "-p") && !cli_value(args, "-e"))
        return peri_surface_describe(result, surface, error);
    peri_orbit_params orbit;
    peri_status status = cli_orbit_init(&orbit, args, error);
    if (status == PERI_OK)
        status = peri_surface_add_values(result, surface, orbit.p, orbit.e, error);
    peri_orbit_params_clear(&orbit);
    return status;
}

/* A surface that fell short of its tolerance is still written, with its true error. */
static peri_status compute(peri_result *result, const cli_args *args, const peri_options *options,
                           peri_error *error)
{
    peri_surface *surface = NULL;
    const peri_status made = cli_value(args, "--from") ? load(&surface, args, error)
                                                       : build(&surface, args, options, error);
    peri_status status = surface ? report(result, surface, args, error) : made;
    if (status == PERI_OK && cli_value(args, "--out"))
        status = peri_surface_save(surface, cli_value(args, "--out"), error);
    peri_surface_free(surface);
    return status == PERI_OK ? made : status;
}

static peri_status run(const cli_args *args, peri_error *error)
{
    return cli_run_numerical(args, compute, error);
}

static const cli_command command = {
    .name = "surface",
    .summary = "a fast fit of z_1 or the fluxes over the bound orbits",
    .usage = "(NAME --tolerance T --out FILE | --from FILE) [OPTION...]",
    .description = "Fits z_1, Edot_inf, Edot_hor, Ldot_inf, Ldot_hor, or with NAME = flux those\n"
                   "four, from the separatrix to infinity. The error is measured on orbits that\n"
                   "were not fitted. With --from it describes, evaluates or converts a data file.",
    .example = "z_1 --tolerance 1e-6 --out z_1.surface",
    .flags = flags,
    .max_operands = 1,
    .run = run,
};

const cli_command *const cli_surface_commands[] = {&command, NULL};
