#include "cli/pn/pn.h"
#include "pn/engine/engine.h"

#include <periastra/number.h>

#include <string.h>
#include <unistd.h>

enum {
    MAX_ASSIGNMENTS = 32
};

typedef struct {
    peri_assignment list[MAX_ASSIGNMENTS];
    char names[MAX_ASSIGNMENTS][72];
    fmpq values[MAX_ASSIGNMENTS];
    slong count;
    const char *statements[MAX_ASSIGNMENTS]; /* the operands without a value */
    slong statement_count;
} assignments;

static peri_status read_assignment(assignments *given, const char *word, peri_error *error)
{
    const slong i = given->count;
    const size_t length = strcspn(word, "=");
    if (!length || !word[length] || length >= sizeof given->names[i])
        return peri_fail(error, PERI_ERR_INPUT,
                         "'%.60s' is not of the form VAR=VALUE, as in p=10, without spaces", word);
    memcpy(given->names[i], word, length);
    given->list[given->count++] = (peri_assignment){given->names[i], &given->values[i]};
    fmpq_init(&given->values[i]);
    const peri_status status = peri_number_parse(&given->values[i], word + length + 1, error);
    if (status != PERI_OK)
        peri_error_prefix(error, "%s", given->names[i]);
    return status;
}

/* U_gsf and U_0 are series in y and lambda, though other commands print those names for a p. */
static peri_status check_variables(const char *name, const assignments *given, peri_error *error)
{
    char twin[80];
    snprintf(twin, sizeof twin, "%.60s_pe", name);
    for (slong i = 0; i < given->count; i++)
        if (strcmp(given->list[i].name, "p") == 0 && peri_pn_description(twin))
            return peri_fail(error, PERI_ERR_INPUT,
                             "%s is a series in y and lambda; in terms of p and e it is %s", name,
                             twin);
    return PERI_OK;
}

/* The name of a series goes before a file of that name. */
static bool is_file(const char *word)
{
    return !peri_pn_description(word) &&
           (!strcmp(word, "-") || strpbrk(word, "./") || access(word, F_OK) == 0);
}

static peri_status read_operands(assignments *given, const cli_args *args, peri_error *error)
{
    peri_status status = PERI_OK;
    for (int i = 1; i < args->operand_count && status == PERI_OK; i++) {
        if (is_file(args->operands[0]) && !strchr(args->operands[i], '='))
            given->statements[given->statement_count++] = args->operands[i];
        else
            status = read_assignment(given, args->operands[i], error);
    }
    return status;
}

static peri_status evaluate_file(peri_result *result, peri_pn *pn, const cli_args *args,
                                 const assignments *given, int body, const peri_options *options,
                                 peri_error *error)
{
    char *text = NULL;
    const char *source = NULL;
    peri_status status = cli_pn_read(&text, &source, args, args->operands[0], error);
    if (status == PERI_OK)
        status =
            peri_pn_eval_text(result, pn, text, source, given->statements, given->statement_count,
                              given->list, given->count, body, options, error);
    peri_string_free(text);
    return status;
}

static peri_status evaluate_name(peri_result *result, peri_pn *pn, const cli_args *args,
                                 const assignments *given, int body, const peri_options *options,
                                 peri_error *error)
{
    const char *name = args->operands[0];
    series value = NULL;
    peri_status status = check_variables(name, given, error);
    if (status == PERI_OK)
        status = peri_pn_derive_to(&value, pn, name, pn->order, pn->e_order, error);
    if (status == PERI_OK)
        status = peri_pn_eval(result, name, value, given->list, given->count, body, options, error);
    return status;
}

static peri_status compute(peri_result *result, const cli_args *args, const peri_options *options,
                           peri_error *error)
{
    if (!args->operand_count ||
        (strchr(args->operands[0], '=') && access(args->operands[0], F_OK) != 0))
        return peri_fail(error, PERI_ERR_INPUT,
                         "the name of a series is missing; `periastra derive --list` has them");
    slong body = 1;
    assignments given = {0};
    peri_pn *pn = peri_pn_new();
    peri_status status = read_operands(&given, args, error);
    if (status == PERI_OK && cli_value(args, "--body"))
        status = cli_integer(&body, args, "--body", 1, 2, error);
    if (status == PERI_OK)
        status = cli_pn_configure(pn, args, error);
    if (status == PERI_OK)
        status = (is_file(args->operands[0]) ? evaluate_file : evaluate_name)(
            result, pn, args, &given, (int)body, options, error);
    if (status == PERI_OK)
        cli_pn_print_notes(pn);
    peri_pn_free(pn);
    for (slong i = 0; i < given.count; i++)
        fmpq_clear(&given.values[i]);
    return status;
}

static peri_status run(const cli_args *args, peri_error *error)
{
    return cli_run_numerical(args, compute, error);
}

static const cli_flag flags[] = {
    {"--body", "B", "whose redshift: 1 (default) or 2"},
    CLI_FLAGS_PN_ORDER,
    CLI_FLAGS_PN_INPUTS,
    CLI_FLAGS_NUMERICAL,
    {0},
};

const cli_command cli_eval = {
    .name = "eval",
    .summary = "a derived series, or a file of your own, at a point",
    .usage = "(NAME | FILE [STATEMENT...]) VAR=VALUE... [OPTION...]",
    .description =
        "Evaluates a series of `periastra derive --list` at exact arguments, or the\n"
        "statements of a file for `periastra calc` that no other uses. Give the\n"
        "masses as nu, q = m1/m2, X1, X2 or Delta; with nu, body 1 is the lighter one.\n"
        "e may stand for je = 1 - e^2. The error is proven for the terms that are known,\n"
        "and does not include the remainder of the series. The self-force redshift in\n"
        "terms of p and e is U_gsf_pe, which reaches --order 4.",
    .example = "U_x_iota x=0.05 iota=0.8 q=1/4",
    .flags = flags,
    .max_operands = 1 + MAX_ASSIGNMENTS,
    .run = run,
};
