/* A peri_pn's life, and running each step once. */
#include "pn/engine/engine.h"

#include "math/series/private.h"
#include "math/series/read/syntax.h"
#include "math/series/scope.h"

#include <math.h>
#include <string.h>

typedef struct peri_pn_run {
    const peri_pn_recipe *recipe;
    slong pn_order, e_order;
    peri_status status;
    peri_error error;
    struct peri_pn_run *next;
    series values[];
} peri_pn_run;

/* The 4PN tail is a series in e^2, which stands for 1 - j, 1 - iota or 1 - lambda there. */
static const peri_tie ECCENTRICITIES[] = {{"e", "je", NULL, false},
                                          {"e", "j", "eps", false},
                                          {"e", "iota", "x", false},
                                          {"e", "lambda", "y", true},
                                          {0}};

void peri_pn_forget_runs(peri_pn *pn)
{
    while (pn->runs) {
        peri_pn_run *run = pn->runs;
        pn->runs = run->next;
        flint_free(run);
    }
}

static void for_each_list(peri_pn *pn, void (*work)(peri_text *))
{
    peri_text *lists[] = {&pn->changed_inputs, &pn->read_inputs,     &pn->symbols,
                          &pn->input_symbols,  &pn->written_symbols, &pn->averaged_away};
    for (size_t i = 0; i < sizeof lists / sizeof(peri_text *); i++)
        work(lists[i]);
}

static void start_list(peri_text *list)
{
    peri_text_append(list, "");
}

peri_pn *peri_pn_new(void)
{
    peri_pn *pn = flint_calloc(1, sizeof *pn);
    pn->ring = peri_ring_new();
    peri_ring_declare(pn->ring, "Delta", "1 - 4*nu", NULL);
    peri_ring_declare(pn->ring, "rdot", NULL, NULL);
    peri_ring_tie(pn->ring, ECCENTRICITIES);
    pn->inputs = peri_pn_published_inputs();
    pn->order = pn->e_order = PERI_PN_DEFAULT_ORDER;
    pn->options = peri_options_new();
    for_each_list(pn, start_list);
    return pn;
}

void peri_pn_free(peri_pn *pn)
{
    if (!pn)
        return;
    peri_pn_forget_runs(pn);
    for (slong i = 0; i < pn->replacement_count; i++) {
        peri_string_free(pn->replacements[i].text);
        peri_string_free(pn->replacements[i].source);
    }
    flint_free(pn->replacements);
    for_each_list(pn, peri_text_clear);
    peri_options_free(pn->options);
    peri_formulas_free(pn->inputs);
    peri_ring_free(pn->ring);
    flint_free(pn);
}

void peri_pn_set_progress(peri_pn *pn, peri_progress_fn progress, void *data)
{
    peri_options_set_progress(pn->options, progress, data);
    peri_watch_start(&pn->watch, pn->options, "deriving", 0);
    pn->ring->watch = &pn->watch;
}

peri_ring *peri_pn_ring(peri_pn *pn)
{
    return pn->ring;
}

void peri_pn_add_word(peri_text *list, const char *word)
{
    if (!peri_lists_word(list->data, word))
        peri_text_printf(list, " %s", word);
}

peri_pn_step peri_pn_caller(peri_pn *pn, const char *gauge)
{
    return (peri_pn_step){pn, pn->ring, gauge, PERI_PN_ORDER, PERI_PN_E_ORDER, NULL};
}

static peri_pn_label in_gauge(const peri_pn_step *step, const char *name)
{
    const char *at = strchr(name, '@');
    if (!at)
        return peri_pn_label_of("%s", name);
    return peri_pn_label_of("%.*s%s%s", (int)(at - name), name, step->gauge, at + 1);
}

/* A place in one of a step's own formulas, "expression:1:10: ", would mean nothing to the user. */
static void drop_place(peri_error *error)
{
    int length = 0;
    if (sscanf(error->message, "expression:%*[0-9]:%*[0-9]: %n", &length) != EOF && length > 0)
        memmove(error->message, error->message + length, strlen(error->message + length) + 1);
}

/* The step that runs the recipe for a caller. An order that does not matter to it is the default,
 * so that one run serves every such caller. */
static peri_pn_step step_for(const peri_pn_recipe *recipe, const peri_pn_step *caller)
{
    peri_pn_step step = peri_pn_caller(caller->pn, recipe->gauge);
    const bool has_tail = recipe->reach == PERI_PN_TO_4PN && caller->pn_order == PERI_PN_LAST_ORDER;
    if (has_tail || recipe->reach == PERI_PN_BY_PN_ORDER)
        step.pn_order = caller->pn_order;
    if (has_tail || recipe->reach == PERI_PN_BY_E_ORDER)
        step.e_order = caller->e_order;
    return step;
}

/* The limit on the work of a user's formula is not for the steps that it sets off. */
static void run_unlimited(const peri_pn_recipe *recipe, const peri_pn_step *step)
{
    const double work = step->ring->work, limit = step->ring->work_limit;
    step->ring->work_limit = HUGE_VAL;
    recipe->run(step);
    step->ring->work = work;
    step->ring->work_limit = limit;
}

static peri_pn_run *run_step(const peri_pn_recipe *recipe, peri_pn_step step)
{
    peri_pn *pn = step.pn;
    slong count = 0;
    while (recipe->outputs[count].name)
        count++;
    peri_pn_run *run = flint_calloc(1, sizeof *run + (size_t)count * sizeof(series));
    run->recipe = recipe;
    run->pn_order = step.pn_order;
    run->e_order = step.e_order;
    step.run = run;

    /* A failure of the caller's is set aside, so that it is not taken for this step's. */
    peri_error earlier;
    const peri_status earlier_status = peri_ring_status(pn->ring, &earlier);
    const slong mark = peri_ring_mark(pn->ring);
    run_unlimited(recipe, &step);
    run->status = peri_ring_status(pn->ring, &run->error);
    if (run->status != PERI_OK)
        drop_place(&run->error);
    run->next = pn->runs;
    pn->runs = run;
    peri_ring_pin(pn->ring, mark, run->values, count);
    if (earlier_status != PERI_OK)
        peri_ring_fail(pn->ring, earlier_status, "%s", earlier.message);
    return run;
}

series peri_pn_get(const peri_pn_step *step, const char *name)
{
    const peri_pn_label label = in_gauge(step, name);
    slong index;
    const peri_pn_recipe *recipe = peri_pn_find_recipe(&index, label.text);
    if (!recipe)
        return peri_ring_fail(step->ring, PERI_ERR_INPUT, "no step gives '%s'", label.text);
    const peri_pn_step wanted = step_for(recipe, step);
    const peri_pn_run *run = step->pn->runs;
    while (run && (run->recipe != recipe || run->pn_order != wanted.pn_order ||
                   run->e_order != wanted.e_order))
        run = run->next;
    if (!run)
        run = run_step(recipe, wanted);
    if (run->status != PERI_OK)
        return peri_ring_fail(step->ring, run->status, "%s", run->error.message);
    return run->values[index];
}

void peri_pn_put(const peri_pn_step *step, const char *name, series value)
{
    const peri_pn_label label = in_gauge(step, name);
    slong index;
    if (peri_pn_find_recipe(&index, label.text) == step->run->recipe)
        step->run->values[index] = value;
    else
        peri_ring_fail(step->ring, PERI_ERR_INPUT, "'%s' belongs to another step", label.text);
}

series peri_pn_input(const peri_pn_step *step, const char *name)
{
    const peri_pn_label label = in_gauge(step, name);
    peri_pn_add_word(&step->pn->read_inputs, label.text);
    return peri_pn_input_value(step->pn, step->pn->inputs, label.text);
}
