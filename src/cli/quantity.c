/* A command for each entry of the table of quantities. */
#include "cli/commands.h"

#include "quantities/request.h"

#include <string.h>

enum {
    MAX_QUANTITIES = 32,
    MAX_FLAGS = 64,
    MAX_FLAG_LENGTH = 24,
    MAX_HELP_LENGTH = 160
};

typedef struct {
    cli_command command;
    cli_flag flags[MAX_FLAGS + 1];
    char names[MAX_FLAGS][MAX_FLAG_LENGTH];
    int flag_count;
} quantity_command;

/* The table of orbits is too wide for a terminal, so text shows one orbit under the other. Leaves
 * nothing in result to print. */
static peri_status print_each_orbit(peri_result *result, slong digits, peri_error *error)
{
    peri_status status = PERI_OK;
    for (slong i = 0; status == PERI_OK && peri_result_row(result, "orbits", i); i++) {
        char *text = NULL;
        status =
            peri_result_format(&text, peri_result_row(result, "orbits", i), "text", digits, error);
        if (status == PERI_OK && i > 0)
            status = cli_print("\n", error);
        if (status == PERI_OK)
            status = cli_print(text, error);
        peri_string_free(text);
    }
    cli_print_notes(result);
    peri_result_empty(result);
    return status;
}

/* Numbers are read here too, so that a message names the flag. */
static peri_status read_inputs(peri_inputs *inputs, const cli_args *args,
                               const peri_quantity *quantity, peri_error *error)
{
    peri_status status = PERI_OK;
    fmpq_t number;
    fmpq_init(number);
    for (const peri_input *input = quantity->inputs; status == PERI_OK && input->name; input++) {
        char *flag = peri_flag_of(input->name);
        const char *text = cli_value(args, flag);
        slong integer = 0;
        peri_inputs_set(inputs, input->name, text);
        if (text && input->kind == PERI_INPUT_NUMBER)
            status = cli_number(number, args, flag, error);
        else if (text && input->kind == PERI_INPUT_INTEGER)
            status = cli_integer(&integer, args, flag, -WORD_MAX, WORD_MAX, error);
        peri_string_free(flag);
    }
    fmpq_clear(number);
    return status;
}

static peri_status compute(peri_result *result, const cli_args *args, const peri_options *options,
                           peri_error *error)
{
    const peri_quantity *quantity = args->command->quantity;
    peri_inputs inputs = {0};
    peri_store *store = NULL;
    peri_inputs_set(&inputs, "a", cli_value(args, "-a"));
    peri_inputs_set(&inputs, "x", cli_value(args, "-x"));
    peri_status status = read_inputs(&inputs, args, quantity, error);
    if (status == PERI_OK)
        status = cli_open_store(&store, args, error);
    if (status == PERI_OK)
        status = peri_compute(result, quantity->name, &inputs, store, options, error);
    if (peri_status_has_result(status) && peri_result_row(result, "orbits", 0) &&
        strcmp(cli_format(args), "text") == 0) {
        const peri_status printed = print_each_orbit(result, options->digits, error);
        status = printed == PERI_OK ? status : printed;
    }
    peri_store_close(store);
    peri_inputs_clear(&inputs);
    return status;
}

static peri_status run(const cli_args *args, peri_error *error)
{
    return cli_run_numerical(args, compute, error);
}

/* A flag without help is read, so that its default passes and another value is refused by name, but
 * it is not listed. */
static void add_flag(quantity_command *built, const char *name, const char *value, const char *help)
{
    char *flag = peri_flag_of(name);
    bool is_new = built->flag_count < MAX_FLAGS;
    for (int i = 0; i < built->flag_count; i++)
        is_new = is_new && strcmp(built->flags[i].name, flag) != 0;
    if (is_new) {
        char *kept = built->names[built->flag_count];
        snprintf(kept, MAX_FLAG_LENGTH, "%s", flag);
        built->flags[built->flag_count++] = (cli_flag){kept, value, help};
    }
    peri_string_free(flag);
}

static void add_option_flags(quantity_command *built, peri_option_set options, bool listed)
{
    for (peri_option option = 0; option < PERI_OPTION_COUNT; option++) {
        const peri_option_entry *entry = &peri_option_table[option];
        if (options & PERI_OPTION_BIT(option))
            add_flag(built, entry->name, entry->value, listed ? entry->help : NULL);
    }
}

static void build_command(quantity_command *built, const peri_quantity *quantity)
{
    built->command = (cli_command){.name = quantity->name,
                                   .summary = quantity->summary,
                                   .usage = quantity->usage,
                                   .description = quantity->description,
                                   .example = quantity->example,
                                   .flags = built->flags,
                                   .quantity = quantity,
                                   .run = run};
    for (const peri_input *input = quantity->inputs; input->name; input++)
        add_flag(built, input->name, input->value, input->help);
    add_option_flags(built, PERI_COMMON_OPTIONS, true);
    add_flag(built, "format", "F", "text (default), json or csv");
    add_flag(built, "store", "DB", "keep the result and finished parts in this SQLite file");
    add_option_flags(built, quantity->options, true);
    add_option_flags(built, PERI_ALL_OPTIONS, false);
    add_flag(built, "a", "A", NULL);
    add_flag(built, "x", "X", NULL);
}

/* A scan gives each orbit by p and e, so it has no use for the other ways to name one. */
static bool is_passed_on(const peri_quantity *quantity, const char *name)
{
    return peri_quantity_input(quantity, "p") && peri_quantity_input(quantity, name) &&
           strcmp(name, "omega_r") != 0 && strcmp(name, "omega_phi") != 0 &&
           strcmp(name, "resonance") != 0;
}

/* The input's help, after the names of the quantities that take it. NULL if there is none. */
static const char *help_in_scan(char *help, const peri_input *input)
{
    peri_text takers = {0};
    for (slong i = 0; peri_quantity_at(i); i++)
        if (is_passed_on(peri_quantity_at(i), input->name))
            peri_text_printf(&takers, "%s%s", takers.length ? ", " : "", peri_quantity_name(i));
    if (takers.length == 0)
        return NULL;
    snprintf(help, MAX_HELP_LENGTH, "(%s) %s", takers.data, input->help);
    peri_text_clear(&takers);
    return help;
}

const cli_flag *cli_flags_of_any_quantity(const cli_flag *listed)
{
    static quantity_command built;
    static char helps[MAX_FLAGS + 1][MAX_HELP_LENGTH];
    if (built.flag_count > 0)
        return built.flags;
    for (const cli_flag *flag = listed; flag->name; flag++)
        built.flags[built.flag_count++] = *flag;
    add_option_flags(&built, PERI_ALL_OPTIONS, true);
    for (slong i = 0; peri_quantity_at(i); i++)
        for (const peri_input *input = peri_quantity_at(i)->inputs; input->name; input++)
            add_flag(&built, input->name, input->value,
                     help_in_scan(helps[built.flag_count], input));
    return built.flags;
}

const cli_command *cli_quantity_command(int index)
{
    static quantity_command commands[MAX_QUANTITIES];
    const peri_quantity *quantity = index < MAX_QUANTITIES ? peri_quantity_at(index) : NULL;
    if (!quantity)
        return NULL;
    if (!commands[index].command.name)
        build_command(&commands[index], quantity);
    return &commands[index].command;
}
