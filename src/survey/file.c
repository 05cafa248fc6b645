/* The orbits of a survey, from a table. */
#include "core/floats.h"
#include "core/text.h"
#include "survey/survey.h"
#include "table/read.h"

static peri_status take_row(void *data, const peri_table_row *row, peri_error *error)
{
    peri_survey *survey = data;
    const peri_status status = peri_survey_reserve(survey, 1, error);
    if (status == PERI_OK) {
        survey->shows_spin |= row->has_a;
        survey->shows_inclination |= row->has_x;
        peri_survey_append(survey, &row->orbit, row->line, row->problem);
    }
    return status;
}

peri_status peri_survey_read_file(peri_survey *survey, const char *path, const char *columns,
                                  peri_result *notes, peri_error *error)
{
    PERI_OWN_FLOATS();
    const slong count_before = survey->count;
    const peri_table_request request = {.columns = columns,
                                        .e_is_optional = !peri_plan_takes(&survey->plan, "e"),
                                        .is_our_key = peri_is_survey_key,
                                        .notes = notes,
                                        .take_row = take_row,
                                        .data = survey};
    const peri_status status = peri_table_read(&request, path ? path : "", error);
    if (status != PERI_OK)
        peri_survey_truncate(survey, count_before);
    return status;
}

peri_status peri_survey_add_file(peri_survey *survey, const char *path, peri_error *error)
{
    PERI_OWN_FLOATS();
    path = peri_or_empty(path);
    return peri_survey_read_file(survey, path, NULL, NULL, error);
}
