#include "cli/command.h"

#include "core/number.h"

#include <ctype.h>
#include <string.h>

static int find_flag(const cli_command *command, const char *name, size_t length)
{
    for (int i = 0; command->flags[i].name; i++)
        if (strncmp(command->flags[i].name, name, length) == 0 && !command->flags[i].name[length])
            return i;
    return -1;
}

/* "-" is standard input and "-1" a number. */
static bool is_flag(const char *word)
{
    return word[0] == '-' && word[1] && word[1] != '.' && !isdigit((unsigned char)word[1]);
}

static peri_status refuse_flag(const cli_command *command, const char *word, size_t length,
                               peri_error *error)
{
    if (length == 2 && (word[1] == 'a' || word[1] == 'x'))
        return peri_fail(error, PERI_ERR_INPUT,
                         "there is no option %.2s: %s has no version for Kerr orbits", word,
                         command->name);
    return peri_fail(error, PERI_ERR_INPUT,
                     "there is no option %.*s; `periastra %s --help` lists them",
                     (int)FLINT_MIN(length, 60), word, command->name);
}

/* Reads the flag at words[*position], and its value: `--name value`, `--name=value` or `-p10`. */
static peri_status read_flag(cli_args *args, int *position, int count, char **words,
                             peri_error *error)
{
    const cli_command *command = args->command;
    const char *word = words[*position];
    size_t length = strcspn(word, "=");
    if (word[1] != '-' && !isalpha((unsigned char)word[2]))
        length = 2;
    const int index = find_flag(command, word, length);
    if (index < 0)
        return refuse_flag(command, word, length, error);

    const cli_flag *flag = &command->flags[index];
    const char *attached = word[length] ? word + length + (word[length] == '=') : NULL;
    if (args->values[index])
        return peri_fail(error, PERI_ERR_INPUT, "%s is given twice", flag->name);
    if (!flag->value) {
        args->values[index] = "";
        return attached ? peri_fail(error, PERI_ERR_INPUT, "%s takes no value", flag->name)
                        : PERI_OK;
    }
    if (!attached && (*position + 1 == count ||
                      find_flag(command, words[*position + 1], strlen(words[*position + 1])) >= 0))
        return peri_fail(error, PERI_ERR_INPUT, "%s needs a value: %s", flag->name,
                         flag->help ? flag->help : flag->value);
    args->values[index] = attached ? attached : words[++*position];
    return PERI_OK;
}

peri_status cli_parse(cli_args *args, const cli_command *command, int count, char **words,
                      peri_error *error)
{
    size_t flag_count = 0;
    while (command->flags[flag_count].name)
        flag_count++;
    *args = (cli_args){.command = command,
                       .values = flint_calloc(flag_count + 1, sizeof(char *)),
                       .operands = flint_calloc((size_t)count + 1, sizeof(char *))};

    peri_status status = PERI_OK;
    bool flags_ended = false;
    for (int i = 0; i < count && status == PERI_OK; i++) {
        if (!flags_ended && strcmp(words[i], "--") == 0)
            flags_ended = true;
        else if (!flags_ended && is_flag(words[i]))
            status = read_flag(args, &i, count, words, error);
        else if (args->operand_count < command->max_operands)
            args->operands[args->operand_count++] = words[i];
        else
            status = peri_fail(error, PERI_ERR_INPUT, "unexpected '%.60s'; usage: periastra %s %s",
                               words[i], command->name, command->usage);
    }
    return status;
}

void cli_args_clear(cli_args *args)
{
    flint_free(args->values);
    flint_free(args->operands);
}

const char *cli_value(const cli_args *args, const char *flag)
{
    const int index = find_flag(args->command, flag, strlen(flag));
    return index < 0 ? NULL : args->values[index];
}

static peri_status fail_missing(const cli_args *args, const char *flag, peri_error *error)
{
    return peri_fail(error, PERI_ERR_INPUT, "%s is missing; for example: periastra %s %s", flag,
                     args->command->name, args->command->example);
}

peri_status cli_number(fmpq_t value, const cli_args *args, const char *flag, peri_error *error)
{
    const char *text = cli_value(args, flag);
    if (!text)
        return fail_missing(args, flag, error);
    const peri_status status = peri_number_parse(value, text, error);
    if (status != PERI_OK)
        peri_error_prefix(error, "%s", flag);
    return status;
}

peri_status cli_integer(slong *value, const cli_args *args, const char *flag, slong least,
                        slong most, peri_error *error)
{
    const char *text = cli_value(args, flag);
    if (!text)
        return fail_missing(args, flag, error);
    const peri_status status = peri_integer_parse(value, text, least, most, error);
    if (status != PERI_OK)
        peri_error_prefix(error, "%s", flag);
    return status;
}

peri_status cli_orbit_init(peri_orbit_params *orbit, const cli_args *args, peri_error *error)
{
    peri_orbit_params_init(orbit);
    peri_status status = cli_number(orbit->p, args, "-p", error);
    if (status == PERI_OK)
        status = cli_number(orbit->e, args, "-e", error);
    if (status == PERI_OK && cli_value(args, "-a"))
        status = cli_number(orbit->a, args, "-a", error);
    if (status == PERI_OK && cli_value(args, "-x"))
        status = cli_number(orbit->x, args, "-x", error);
    return status;
}

/* The number is spelled anew, so that no part of it can pass for another column. */
static peri_status add_constant_column(peri_text *columns, const cli_args *args, const char *flag,
                                       peri_error *error)
{
    if (!cli_value(args, flag))
        return PERI_OK;
    fmpq_t value;
    fmpq_init(value);
    const peri_status status = cli_number(value, args, flag, error);
    char *spelled = peri_number_string(value);
    peri_text_printf(columns, "%s%s=%s", columns->length ? "," : "", flag + 1, spelled);
    peri_string_free(spelled);
    fmpq_clear(value);
    return status;
}

peri_status cli_columns(char **columns, const cli_args *args, peri_error *error)
{
    peri_text list = {0};
    if (cli_value(args, "--columns"))
        peri_text_append(&list, cli_value(args, "--columns"));
    peri_status status = add_constant_column(&list, args, "-a", error);
    if (status == PERI_OK)
        status = add_constant_column(&list, args, "-x", error);
    *columns = list.data;
    return status;
}

void cli_note_unheeded(const cli_args *args, const char *flag)
{
    for (const cli_flag *other = args->command->flags; other->name; other++)
        if (cli_value(args, other->name) && strcmp(other->name, flag) != 0)
            cli_message("note: %s has no effect with %s", other->name, flag);
}

peri_status cli_options(peri_options *options, const cli_args *args, peri_error *error)
{
    const peri_quantity *quantity = args->command->quantity;
    peri_status status = PERI_OK;
    for (peri_option option = 0; option < PERI_OPTION_COUNT && status == PERI_OK; option++) {
        const peri_option_entry *entry = &peri_option_table[option];
        char *flag = peri_flag_of(entry->name);
        const char *value = cli_value(args, flag);
        if (value && !(quantity && peri_quantity_input(quantity, entry->name)))
            status = peri_options_set(options, entry->name, entry->value ? value : "yes", error);
        peri_string_free(flag);
    }
    peri_options_set_progress(options, cli_show_progress, NULL);
    return status;
}
