/* The cells of a line as an orbit and its values. */
#include "table/parts.h"

#include <math.h>
#include <string.h>
#include <strings.h>

typedef struct {
    const peri_reader *reader;
    const peri_table_layout *layout;
    peri_cells cells;
    peri_table_row *row;
} line_job;

static fmpq *input_of(peri_orbit_params *orbit, slong input)
{
    fmpq *const inputs[] = {orbit->p, orbit->e, orbit->a, orbit->x};
    return inputs[input];
}

static bool is_gap(const char *cell)
{
    static const char *const GAPS[] = {"nan", "na", "n/a", "null", "none"};
    for (size_t i = 0; i < sizeof GAPS / sizeof *GAPS; i++)
        if (strcasecmp(cell, GAPS[i]) == 0)
            return true;
    return cell[strspn(cell, "-")] == '\0';
}

static bool all_whole_numbers(const peri_cells *cells)
{
    for (slong i = 0; i < cells->count; i++)
        if (cells->cells[i][strspn(cells->cells[i], "+-" PERI_DIGITS)] != '\0')
            return false;
    return true;
}

static peri_status check_width(const line_job *job, peri_error *error)
{
    static const char HINT[] = "; decimal commas need semicolons, tabs or quotes around them";
    const peri_cells *cells = &job->cells;
    const peri_table_layout *layout = job->layout;
    const bool has_commas = job->reader->separator == ',';
    /* Between blanks a missing cell shifts the rest; elsewhere it only leaves the last empty. */
    if (cells->count > layout->width ||
        (cells->count < layout->width && job->reader->separator == ' '))
        return peri_fail(error, PERI_ERR_INPUT, "'%.40s%s' has %ld cell%s where the %s %ld%s",
                         cells->cells[0], cells->count > 1 ? " ..." : "", cells->count,
                         cells->count == 1 ? "" : "s", layout->origin, layout->width,
                         has_commas ? HINT : "");
    if (has_commas && layout->is_assumed && cells->count > 2 && all_whole_numbers(cells))
        return peri_fail(error, PERI_ERR_INPUT, "the commas are ambiguous%s", HINT);
    return PERI_OK;
}

/* The sums at the foot of a spreadsheet may look like an orbit. */
static peri_status check_label(const peri_cells *cells, peri_error *error)
{
    static const char *const LABELS[] = {"total", "total:", "totals", "sum", "mean", "average"};
    for (size_t i = 0; i < sizeof LABELS / sizeof *LABELS && cells->count > 0; i++)
        if (strcasecmp(cells->cells[0], LABELS[i]) == 0)
            return peri_fail(error, PERI_ERR_INPUT, "a row labelled '%s' is not taken for an orbit",
                             cells->cells[0]);
    return PERI_OK;
}

static peri_status read_cell(fmpq_t value, const line_job *job, const peri_field *column,
                             peri_error *error)
{
    const char *cell = peri_field_cell(job->layout, &job->cells, column);
    return *cell ? peri_cell_exact(value, cell, job->reader->marks, error)
                 : peri_fail(error, PERI_ERR_INPUT, "the value is missing");
}

/* A column that adds to an input, or must leave it at its default. */
static peri_status check_companion(const line_job *job, const peri_field *column, peri_error *error)
{
    static const double SPREADSHEET_ROUNDING = 1e-6;
    if (column->role == PERI_ROLE_ZERO && is_gap(peri_field_cell(job->layout, &job->cells, column)))
        return PERI_OK;
    fmpq *input = input_of(&job->row->orbit, column->target);
    const char *name = peri_element_name((peri_element)column->target);
    fmpq_t value;
    fmpq_init(value);
    peri_status status = read_cell(value, job, column, error);
    if (column->role == PERI_ROLE_ZERO &&
        (status != PERI_OK || !peri_name_keeps_default(&column->name, fmpq_get_d(value))))
        status = peri_fail(error, PERI_ERR_INPUT,
                           "it seems to define the orbit, but only %s itself is read; give %s, or "
                           "pass this column over with --columns",
                           name, name);
    else if (status == PERI_OK && column->role == PERI_ROLE_EXACT &&
             !(fabs(fmpq_get_d(value) - fmpq_get_d(input)) <=
               SPREADSHEET_ROUNDING * fabs(fmpq_get_d(value))))
        status = peri_fail(error, PERI_ERR_INPUT, "it does not agree with %s", name);
    else if (status == PERI_OK && column->role == PERI_ROLE_EXACT)
        fmpq_set(input, value);
    if (status != PERI_OK)
        peri_error_prefix(error, "%.40s", column->text);
    fmpq_clear(value);
    return status;
}

static peri_status read_orbit(const line_job *job, peri_error *error)
{
    const peri_table_layout *layout = job->layout;
    peri_status status = PERI_OK;
    for (peri_element input = PERI_ELEMENT_P; input < PERI_ELEMENT_COUNT && status == PERI_OK;
         input++) {
        const peri_field *column = peri_find_field(layout, PERI_ROLE_INPUT, input);
        fmpq *value = input_of(&job->row->orbit, input);
        if (column)
            status = read_cell(value, job, column, error);
        else if (layout->constants[input])
            status =
                peri_cell_exact(value, layout->constants[input], (peri_decimal_marks){0}, error);
        if (status != PERI_OK)
            peri_error_prefix(error, "%s", peri_element_name(input));
    }
    for (slong i = 0; i < layout->count && status == PERI_OK; i++)
        if (layout->columns[i].role == PERI_ROLE_EXACT || layout->columns[i].role == PERI_ROLE_ZERO)
            status = check_companion(job, &layout->columns[i], error);
    return status;
}

static peri_status read_error(fmpq_t bar, const line_job *job, const peri_field *column,
                              const fmpq_t value, peri_error *error)
{
    const peri_status status = read_cell(bar, job, column, error);
    fmpq_t scale;
    fmpq_init(scale);
    fmpq_set_si(scale, fmpq_sgn(value), column->scale == PERI_ERROR_PERCENT ? 100 : 1);
    fmpq_mul(scale, scale, value);
    if (column->scale != PERI_ERROR_ABSOLUTE)
        fmpq_mul(bar, bar, scale);
    fmpq_clear(scale);
    return status;
}

/* The error is the larger of that in the cell and that in its column, or else the last digit. */
static peri_status read_value(const line_job *job, const peri_field *column, slong key,
                              peri_error *error)
{
    const char *name = job->reader->request->keys[key];
    const peri_field *errors = peri_find_field(job->layout, PERI_ROLE_ERROR, key);
    peri_table_value *v = &job->row->values[key];
    fmpq_t last_digit, other;
    fmpq_init(last_digit);
    fmpq_init(other);
    peri_status status = peri_cell_measured(v->value, v->error, last_digit,
                                            peri_field_cell(job->layout, &job->cells, column),
                                            job->reader->marks, error);
    if (status != PERI_OK) {
        peri_error_prefix(error, "%s", name);
    } else if (errors &&
               (*peri_field_cell(job->layout, &job->cells, errors) || fmpq_is_zero(v->error))) {
        status = read_error(other, job, errors, v->value, error);
        if (status != PERI_OK)
            peri_error_prefix(error, "%s_error", name);
    }
    if (status == PERI_OK && (fmpq_sgn(other) < 0 || fmpq_sgn(v->error) < 0))
        status = peri_fail(error, PERI_ERR_INPUT, "the error of %s is negative", name);
    if (fmpq_cmp(other, v->error) > 0)
        fmpq_set(v->error, other);
    /* A zero has no last digit to speak of, so there an error of zero is meant. */
    v->lacks_error = fmpq_is_zero(v->error) && !(errors && fmpq_is_zero(v->value));
    if (v->lacks_error)
        fmpq_set(v->error, last_digit);
    v->is_present = status == PERI_OK;
    fmpq_clear(last_digit);
    fmpq_clear(other);
    return status;
}

static peri_status read_values(const line_job *job, peri_error *error)
{
    const peri_table_layout *layout = job->layout;
    const char *missing = NULL;
    bool has_value = false;
    peri_status status = PERI_OK;
    for (const peri_field *c = layout->columns; c < layout->columns + layout->count; c++) {
        if (c->role != PERI_ROLE_VALUE || status != PERI_OK)
            continue;
        if (is_gap(peri_field_cell(layout, &job->cells, c))) {
            missing = job->reader->request->keys[c->target];
            continue;
        }
        has_value = true;
        status = read_value(job, c, c->target, error);
    }
    if (missing && !has_value)
        return peri_fail(error, PERI_ERR_INPUT, "%s: the value is missing", missing);
    return status;
}

/* The heading a=0.9M gives the input, and the cell the value. */
static peri_status read_matrix_cell(const line_job *job, const peri_field *column,
                                    peri_error *error)
{
    char *number = peri_string_copy(column->name.fixed);
    if (*number && number[strlen(number) - 1] == 'M')
        number[strlen(number) - 1] = '\0';
    const peri_status status = peri_cell_exact(input_of(&job->row->orbit, column->target), number,
                                               job->reader->marks, error);
    peri_string_free(number);
    if (status != PERI_OK)
        peri_error_prefix(error, "the heading '%.40s'", column->text);
    return status == PERI_OK && job->reader->key_count ? read_value(job, column, 0, error) : status;
}

static peri_status check_radius(const line_job *job, peri_error *error)
{
    if (!job->layout->radius || fmpq_is_zero(job->row->orbit.e))
        return PERI_OK;
    return peri_fail(error, PERI_ERR_INPUT,
                     "'%.40s' is the radius of a circular orbit, but e is not 0; if it is p, say "
                     "so with --columns",
                     job->layout->radius->text);
}

static peri_status hand_over(const line_job *job, peri_status read, peri_error *problem,
                             peri_error *error)
{
    const peri_table_request *request = job->reader->request;
    if (read == PERI_OK)
        read = check_radius(job, problem);
    job->row->problem = read == PERI_OK ? NULL : problem->message;
    const peri_status status = request->take_row(request->data, job->row, error);
    job->row->problem = NULL;
    if (status != PERI_OK)
        peri_error_prefix(error, "line %ld", job->row->line);
    return status;
}

static void reset_row(const line_job *job, const peri_line *line)
{
    peri_table_row *row = job->row;
    row->line = line->number;
    row->has_e = job->layout->has_input[PERI_ELEMENT_E];
    row->has_a = job->layout->has_input[PERI_ELEMENT_A];
    row->has_x = job->layout->has_input[PERI_ELEMENT_X];
    for (peri_element input = PERI_ELEMENT_P; input < PERI_ELEMENT_COUNT; input++)
        fmpq_set_si(input_of(&row->orbit, input), input == PERI_ELEMENT_X, 1);
    for (slong key = 0; key < job->reader->key_count; key++)
        row->values[key].is_present = false;
}

peri_status peri_take_line(peri_table_row *row, const peri_reader *reader,
                           const peri_table_layout *layout, const peri_line *line,
                           peri_error *error)
{
    line_job job = {reader, layout, peri_cells_split(line->text, reader->separator), row};
    peri_error problem;
    reset_row(&job, line);
    peri_status read = check_width(&job, &problem), status = PERI_OK;
    if (read == PERI_OK)
        read = check_label(&job.cells, &problem);
    if (read == PERI_OK)
        read = read_orbit(&job, &problem);
    if (read == PERI_OK)
        read = read_values(&job, &problem);
    if (read != PERI_OK || !layout->is_matrix)
        status = hand_over(&job, read, &problem, error);
    for (slong i = 0; i < layout->count && read == PERI_OK && status == PERI_OK; i++) {
        const peri_field *column = &layout->columns[i];
        if (column->role == PERI_ROLE_MATRIX &&
            !is_gap(peri_field_cell(layout, &job.cells, column)))
            status = hand_over(&job, read_matrix_cell(&job, column, &problem), &problem, error);
    }
    peri_cells_clear(&job.cells);
    return status;
}
