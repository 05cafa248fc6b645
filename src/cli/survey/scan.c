#include "cli/command.h"
#include "cli/survey/launcher.h"
#include "core/number.h"
#include "survey/cluster.h"
#include "survey/format.h"
#include "survey/run.h"

#include <string.h>

static const char *const LIST_NAMES[] = {"p", "dp", "e", "a", "x", NULL};

static const char *value_of(const cli_args *args, const char *name)
{
    char *flag = peri_flag_of(name);
    const char *value = cli_value(args, flag);
    peri_string_free(flag);
    return value;
}

/* A flag that is both an option and an input, as --lmax, is an input only of those that take it. */
static peri_status choose_quantities(peri_survey *survey, const cli_args *args, peri_error *error)
{
    const char *names = cli_value(args, "--quantity") ? cli_value(args, "--quantity") : "redshift";
    peri_status status = peri_survey_set_quantities(survey, names, NULL, error);
    peri_inputs inputs = {0};
    for (slong i = 0; peri_quantity_at(i); i++)
        for (const peri_input *input = peri_quantity_at(i)->inputs; input->name; input++)
            peri_inputs_set(&inputs, input->name, value_of(args, input->name));
    for (const char *const *name = LIST_NAMES; *name; name++)
        peri_inputs_set(&inputs, *name, NULL);
    for (peri_option option = 0; option < PERI_OPTION_COUNT; option++)
        if (!peri_plan_takes(&survey->plan, peri_option_table[option].name))
            peri_inputs_set(&inputs, peri_option_table[option].name, NULL);
    if (status == PERI_OK)
        status = peri_survey_set_quantities(survey, names, &inputs, error);
    peri_inputs_clear(&inputs);
    return status;
}

static peri_status keep_shard(peri_survey *survey, const char *text, peri_error *error)
{
    slong index = 0, count = 0;
    char *copy = peri_string_copy(text), *slash = strchr(copy, '/');
    if (slash)
        *slash = '\0';
    const bool is_read = slash && peri_integer_parse(&index, copy, 0, WORD_MAX, NULL) == PERI_OK &&
                         peri_integer_parse(&count, slash + 1, 0, WORD_MAX, NULL) == PERI_OK;
    peri_string_free(copy);
    if (!is_read)
        return peri_fail(error, PERI_ERR_INPUT,
                         "--shard: '%.60s' is not of the form I/N, as in 3/8", text);
    return peri_survey_keep_shard(survey, index, count, error);
}

static peri_status read_file(peri_survey *survey, const cli_args *args, peri_error *error)
{
    peri_result notes = {0};
    char *columns = NULL;
    peri_status status = cli_columns(&columns, args, error);
    if (status == PERI_OK)
        status = peri_survey_read_file(survey, args->operands[0], columns, &notes, error);
    cli_print_notes(&notes);
    peri_string_free(columns);
    peri_result_empty(&notes);
    return status;
}

static peri_status check_source(const peri_survey *survey, const peri_inputs *lists,
                                const cli_args *args, peri_error *error)
{
    const bool has_file = args->operand_count > 0;
    const bool has_p = peri_inputs_find(lists, "p") || peri_inputs_find(lists, "dp");
    const bool has_e = peri_inputs_find(lists, "e");
    if (has_file ? has_p || has_e : !has_p || (!has_e && peri_plan_takes(&survey->plan, "e")))
        return peri_fail(error, PERI_ERR_INPUT,
                         "give either a file of orbits or lists such as -p and -e, with no spaces "
                         "in a list; for example: periastra scan %s",
                         args->command->example);
    if (!has_file && cli_value(args, "--columns"))
        return peri_fail(error, PERI_ERR_INPUT, "--columns needs a file of orbits");
    return PERI_OK;
}

static peri_status read_orbits(peri_survey *survey, const cli_args *args, peri_error *error)
{
    peri_inputs lists = {0};
    for (const char *const *name = LIST_NAMES; *name; name++)
        peri_inputs_set(&lists, *name, value_of(args, *name));
    peri_status status = check_source(survey, &lists, args, error);
    if (status == PERI_OK)
        status = args->operand_count > 0 ? read_file(survey, args, error)
                                         : peri_survey_add_lists(survey, &lists, error);
    if (status == PERI_OK && cli_value(args, "--shard"))
        status = keep_shard(survey, cli_value(args, "--shard"), error);
    peri_inputs_clear(&lists);
    return status;
}

typedef struct {
    peri_survey_table table;
    peri_text unprinted;
    bool has_noted_omission, has_failed;
} printer;

static peri_status flush(void *data, peri_error *error)
{
    printer *out = data;
    const peri_status status =
        out->unprinted.length ? cli_print(out->unprinted.data, error) : PERI_OK;
    out->has_failed |= status != PERI_OK;
    peri_text_clear(&out->unprinted);
    return status;
}

static void report_notes(printer *out, const peri_survey_orbit *orbit, const peri_result *result)
{
    for (slong i = 0; peri_result_note(result, i); i++) {
        peri_text place = {0};
        peri_survey_append_place(&place, out->table.survey, orbit);
        cli_message("note: %s: %s", place.data, peri_result_note(result, i));
        peri_text_clear(&place);
    }
    const char *omitted = peri_survey_table_omits(&out->table, result);
    if (omitted && !out->has_noted_omission)
        cli_message("note: only --format json shows the table %s", omitted);
    out->has_noted_omission |= omitted != NULL;
}

static peri_status print_orbit(void *data, peri_survey_orbit *orbit, peri_result *result,
                               peri_error *error)
{
    enum {
        MAX_UNPRINTED_BYTES = 1 << 16
    };
    printer *out = data;
    if (orbit->is_valid && orbit->problem)
        cli_message("%s", orbit->problem);
    report_notes(out, orbit, result);
    if (result->count > 0)
        peri_survey_table_add(&out->unprinted, &out->table, orbit, result);
    return out->unprinted.length > MAX_UNPRINTED_BYTES ? flush(out, error) : PERI_OK;
}

static peri_status compute_and_print(printer *out, peri_survey *survey, peri_store *store,
                                     const peri_options *options, const peri_transport *transport,
                                     peri_error *error)
{
    for (slong i = 0; i < survey->count; i++)
        if (survey->orbits[i].problem)
            cli_message("%s", survey->orbits[i].problem);
    cli_catch_interrupts();
    const peri_survey_sink sink = {print_orbit, flush, out};
    const peri_status status = peri_survey_stream(survey, store, options, transport, &sink, error);
    if (out->has_failed || (status != PERI_OK && out->table.orbit_count == 0))
        return status;
    peri_survey_table_end(&out->unprinted, &out->table);
    return flush(out, error) == PERI_OK ? status : PERI_ERR_SYSTEM;
}

/* transport may be NULL. Whatever can be refused is refused before the store is made. */
static peri_status scan(peri_survey *survey, const cli_args *args, const peri_options *options,
                        const peri_transport *transport, peri_error *error)
{
    const char *format = cli_value(args, "--format") ? cli_value(args, "--format") : "csv";
    printer out = {0};
    peri_store *store = NULL;
    peri_status status = peri_survey_table_init(&out.table, survey, format, options->digits, error);
    if (status == PERI_OK)
        status = read_orbits(survey, args, error);
    /* Only now, so that the notes explain why a column such as l did not serve. */
    if (status == PERI_OK)
        status = peri_plan_check(&survey->plan, options, error);
    if (status == PERI_OK)
        status = cli_open_store(&store, args, error);
    if (status == PERI_OK)
        status = compute_and_print(&out, survey, store, options, transport, error);
    peri_store_close(store);
    peri_survey_table_clear(&out.table);
    peri_text_clear(&out.unprinted);
    return status;
}

/* All that must be the same on every rank. */
static peri_text list_settings(const cli_args *args)
{
    peri_text settings = {0};
    peri_text_printf(&settings, "release %s", peri_version());
    peri_list_append(&settings, "");
    for (const cli_flag *flag = args->command->flags; flag->name; flag++) {
        const char *value = cli_value(args, flag->name);
        if (strcmp(flag->name, "--threads") == 0)
            continue;
        peri_text_printf(&settings, "%s %s", value ? flag->name : "no", value ? value : flag->name);
        peri_list_append(&settings, "");
    }
    peri_list_append(&settings, args->operand_count > 0 ? args->operands[0] : "no file");
    return settings;
}

/* status is that of reading the arguments. Only rank 0 prints and fails: the others have read the
 * same ones, or it says so. */
static peri_status scan_on_ranks(peri_survey *survey, const cli_args *args,
                                 const peri_options *options, peri_transport *transport,
                                 peri_status status, peri_error *error)
{
    const peri_status joined = cli_join_ranks(transport, error);
    /* A rank that cannot load MPI must fail, or the others would wait for it. */
    if (joined != PERI_OK)
        return transport->rank > 0 && joined != PERI_ERR_SYSTEM ? PERI_OK : joined;
    peri_text settings = list_settings(args);
    if (peri_cluster_agree(transport, &settings, error) != PERI_OK)
        status = PERI_ERR_INPUT;
    peri_text_clear(&settings);
    if (transport->rank > 0) {
        cli_catch_interrupts();
        peri_cluster_work(transport, &survey->plan, options);
    } else {
        if (status == PERI_OK)
            status = scan(survey, args, options, transport, error);
        peri_cluster_dismiss(transport);
    }
    transport->finish();
    return transport->rank > 0 ? PERI_OK : status;
}

static peri_status run(const cli_args *args, peri_error *error)
{
    peri_transport transport;
    cli_read_launcher(&transport);
    peri_survey *survey = peri_survey_new();
    peri_options *options = peri_options_new();
    if (transport.size > 1)
        peri_options_set_si(options, "threads", 1, NULL);
    peri_status status = cli_options(options, args, error);
    if (status == PERI_OK)
        status = choose_quantities(survey, args, error);

    const bool has_shard = cli_value(args, "--shard");
    if (transport.size > 1 && has_shard && transport.rank == 0)
        cli_message("note: with --shard, each of the %d ranks does its own share alone",
                    transport.size);
    if (transport.size > 1 && !has_shard)
        status = scan_on_ranks(survey, args, options, &transport, status, error);
    else if (status == PERI_OK)
        status = scan(survey, args, options, NULL, error);
    peri_options_free(options);
    peri_survey_free(survey);
    return status;
}

static const cli_flag flags[] = {
    {"--quantity", "NAMES", "redshift (default), flux, orbit, ...; several with commas"},
    {"-p", "LIST", "semi-latus recta, in units of the black hole's mass"},
    {"--dp", "LIST", "instead of -p: distances in p from the separatrix"},
    {"-e", "LIST", "eccentricities; each is taken with each p"},
    {"-a", "LIST", "spins of the black hole (default 0); with FILE, one for all rows"},
    {"-x", "LIST", "cosines of the inclination (default 1); likewise"},
    {"--columns", "NAMES", "the columns of FILE, as in p,-,e"},
    {"--store", "DB", "keep the work in this SQLite file, and reuse what it has"},
    {"--shard", "I/N", "do only share I of N, as one task of a job array"},
    {"--format", "F", "csv (default), json, dat (or text) or latex"},
    {0},
};

const cli_command cli_scan_command = {
    .name = "scan",
    .summary = "any quantity for many orbits, as a table",
    .usage = "(FILE | -p LIST -e LIST) [--quantity NAMES] [OPTION...]",
    .description =
        "Runs the commands that --quantity names for each orbit; their own flags apply to\n"
        "all orbits. FILE is a table with the columns p and e, or - for standard input.\n"
        "A LIST has commas between numbers or ranges:\n"
        "\n"
        "  10:50:5        from 10 to 50 in steps of 5\n"
        "  0:0.4:lin5     5 evenly spaced points\n"
        "  10:1e4:log7    7 points, evenly spaced in the logarithm\n"
        "  0:0.8:cheb9    9 Chebyshev points, the ends among them\n"
        "\n"
        "An orbit that fails is reported and left out, and the exit status is 1. With\n"
        "--store, a run that was cut short resumes when the command is given again.\n"
        "Under mpirun the ranks share the orbits, each on one thread by default.",
    .example = "-p 10:50:10 -e 0.1,0.2 --store orbits.db",
    .flags = flags,
    .max_operands = 1,
    .run = run,
};
