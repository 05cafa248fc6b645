/* The orbits of a survey, from lists of numbers. */
#include "core/decimal.h"
#include "core/floats.h"
#include "core/numeric.h"
#include "core/ranges.h"
#include "orbit/kerr/domain.h"
#include "survey/survey.h"

#include <periastra/number.h>

#include <math.h>
#include <string.h>

/* From the slowest to the fastest. */
typedef enum {
    AXIS_A,
    AXIS_X,
    AXIS_P,
    AXIS_E,
    AXIS_COUNT
} axis;

typedef struct {
    peri_number_list axes[AXIS_COUNT];
    bool follows_separatrix; /* the axis of p holds distances from it */
    slong count;
} grid;

static peri_status check_names(const peri_survey *survey, const peri_inputs *lists,
                               peri_error *error)
{
    for (slong i = 0; lists && i < lists->count; i++) {
        const char *name = lists->values[i].name;
        if (strcmp(name, "dp") != 0 && (strlen(name) != 1 || !strchr("apex", name[0])))
            return peri_fail(error, PERI_ERR_INPUT,
                             "there is no list '%.60s'; the lists are p, dp, e, a and x", name);
    }
    if (!peri_inputs_find(lists, "p") == !peri_inputs_find(lists, "dp"))
        return peri_fail(error, PERI_ERR_INPUT, "give a list of either p or dp");
    if (peri_plan_takes(&survey->plan, "e") && !peri_inputs_find(lists, "e"))
        return peri_fail(error, PERI_ERR_INPUT, "the list of e is missing");
    return PERI_OK;
}

static peri_status parse_axis(peri_number_list *list, const peri_inputs *lists, const char *name,
                              const char *otherwise, peri_error *error)
{
    const peri_given *given = peri_inputs_find(lists, name);
    char *text = given && !given->text ? peri_number_string(given->number)
                                       : peri_string_copy(given ? given->text : otherwise);
    const peri_status status = peri_number_list_parse(list, text, PERI_SURVEY_MAX_ORBITS, error);
    if (status != PERI_OK)
        peri_error_prefix(error, "%s", name);
    peri_string_free(text);
    return status;
}

static peri_status parse_grid(grid *g, const peri_inputs *lists, peri_error *error)
{
    g->follows_separatrix = peri_inputs_find(lists, "dp");
    const char *const names[AXIS_COUNT] = {"a", "x", g->follows_separatrix ? "dp" : "p", "e"};
    g->count = 1;
    for (axis i = 0; i < AXIS_COUNT; i++) {
        const peri_status status =
            parse_axis(&g->axes[i], lists, names[i], i == AXIS_X ? "1" : "0", error);
        if (status != PERI_OK)
            return status;
        g->count *= g->axes[i].count;
        if (g->count > PERI_SURVEY_MAX_ORBITS)
            return peri_fail(error, PERI_ERR_LIMIT,
                             "the lists are past the limit of %d orbits in a survey",
                             PERI_SURVEY_MAX_ORBITS);
    }
    return PERI_OK;
}

static void set_point(peri_orbit_params *orbit, const grid *g, slong index)
{
    fmpq *const values[AXIS_COUNT] = {orbit->a, orbit->x, orbit->p, orbit->e};
    for (int i = AXIS_COUNT - 1; i >= 0; i--) {
        fmpq_set(values[i], g->axes[i].values + index % g->axes[i].count);
        index /= g->axes[i].count;
    }
}

/* With spin the separatrix is irrational, so p is rounded: to more digits if dp is small. */
static void add_kerr_separatrix(peri_orbit_params *orbit)
{
    enum {
        DIGITS = 17,
        GUARD_DIGITS = 10
    };
    const slong zero_bits = -peri_fmpq_log2(orbit->p);
    const slong digits = DIGITS + (slong)((double)FLINT_MAX(zero_bits, 0) * log10(2.0));
    const slong prec = peri_digits_to_bits(digits + GUARD_DIGITS);
    arb_t p, distance;
    arb_init(p);
    arb_init(distance);
    arb_set_fmpq(distance, orbit->p, prec);
    peri_kerr_separatrix(p, orbit, prec);
    arb_add(p, p, distance, prec);
    peri_round_to_decimal(orbit->p, p, digits);
    arb_clear(p);
    arb_clear(distance);
}

/* orbit->p holds the distance from the separatrix, which without spin is p = 6 + 2e. */
static peri_status add_separatrix(peri_orbit_params *orbit, peri_error *error)
{
    if (fmpq_is_zero(orbit->a)) {
        fmpq_add_ui(orbit->p, orbit->p, 6);
        fmpq_add(orbit->p, orbit->p, orbit->e);
        fmpq_add(orbit->p, orbit->p, orbit->e);
        return PERI_OK;
    }
    if (fmpq_is_zero(orbit->p))
        return peri_fail(error, PERI_ERR_DOMAIN,
                         "with spin dp cannot be 0: no exact p lies on the separatrix");
    const peri_status status = peri_check_kerr_family(orbit, error);
    if (status == PERI_OK)
        add_kerr_separatrix(orbit);
    return status;
}

static peri_status append_grid(peri_survey *survey, const grid *g, peri_error *error)
{
    const slong count_before = survey->count;
    peri_orbit_params orbit;
    peri_orbit_params_init(&orbit);
    peri_status status = peri_survey_reserve(survey, g->count, error);
    for (slong i = 0; status == PERI_OK && i < g->count; i++) {
        set_point(&orbit, g, i);
        if (g->follows_separatrix)
            status = add_separatrix(&orbit, error);
        peri_survey_append(survey, &orbit, 0, NULL);
    }
    if (status != PERI_OK)
        peri_survey_truncate(survey, count_before);
    peri_orbit_params_clear(&orbit);
    return status;
}

peri_status peri_survey_add_lists(peri_survey *survey, const peri_inputs *lists, peri_error *error)
{
    PERI_OWN_FLOATS();
    grid g = {0};
    peri_status status = check_names(survey, lists, error);
    if (status == PERI_OK)
        status = parse_grid(&g, lists, error);
    if (status == PERI_OK) {
        survey->shows_spin |= peri_inputs_find(lists, "a") != NULL;
        survey->shows_inclination |= peri_inputs_find(lists, "x") != NULL;
        status = append_grid(survey, &g, error);
    }
    for (axis i = 0; i < AXIS_COUNT; i++)
        peri_number_list_clear(&g.axes[i]);
    return status;
}

peri_status peri_survey_add_grid(peri_survey *survey, const char *p_list, const char *e_list,
                                 peri_error *error)
{
    PERI_OWN_FLOATS();
    peri_inputs lists = {0};
    peri_inputs_set(&lists, "p", p_list);
    peri_inputs_set(&lists, "e", e_list);
    const peri_status status = peri_survey_add_lists(survey, &lists, error);
    peri_inputs_clear(&lists);
    return status;
}
