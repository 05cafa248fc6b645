/* The role of each column, from its name. */
#include "table/parts.h"

#include <string.h>

enum {
    RANK_CAPITAL = 50, /* E is more likely the energy than any other name of e is */
    RANK_UNNAMED = 2   /* of an error that does not say whose it is */
};

static const char ADVICE[] = "rename it, or name the columns with --columns";

peri_field *peri_find_field(const peri_table_layout *layout, peri_role role, slong target)
{
    for (slong i = 0; i < layout->count; i++)
        if (layout->columns[i].role == role && layout->columns[i].target == target)
            return &layout->columns[i];
    return NULL;
}

const char *peri_field_cell(const peri_table_layout *layout, const peri_cells *cells,
                            const peri_field *column)
{
    const slong index = layout->offset + (column - layout->columns);
    return index < cells->count ? cells->cells[index] : "";
}

const char *peri_field_target(const peri_reader *reader, const peri_field *column)
{
    const bool is_key = column->role == PERI_ROLE_VALUE || column->role == PERI_ROLE_ERROR;
    return is_key ? reader->request->keys[column->target]
                  : peri_element_name((peri_element)column->target);
}

static void give_role(peri_field *column, peri_role role, slong target, int rank)
{
    column->role = role;
    column->target = target;
    column->rank = rank;
}

static bool has_stem(const peri_table_layout *layout, const char *stem)
{
    for (slong i = 0; i < layout->count; i++)
        if (strcmp(layout->columns[i].name.stem, stem) == 0)
            return true;
    return false;
}

/* Whether the name of longer is that of column, and then the suffix. */
static bool extends(const peri_field *longer, const peri_field *column, const char *suffix)
{
    const size_t length = strlen(column->text);
    return strncmp(longer->text, column->text, length) == 0 &&
           strcmp(longer->text + length, suffix) == 0;
}

/* Our own tables have KEY_bound beside a computed value, which is never an input. */
static bool is_computed(const peri_table_layout *layout, const peri_field *column)
{
    for (slong i = 0; i < layout->count; i++)
        if (extends(&layout->columns[i], column, "_bound"))
            return true;
    return false;
}

static bool has_capital_p(const peri_table_layout *layout)
{
    for (slong i = 0; i < layout->count; i++) {
        const peri_element_alias *alias = peri_name_as_input(&layout->columns[i].name);
        if (alias && alias->input == PERI_ELEMENT_P && alias->form == PERI_FORM_PLAIN)
            return layout->columns[i].name.is_capital;
    }
    return false;
}

/* E is the eccentricity only in a header of capitals that has no angular momentum. */
static bool is_energy(const peri_table_layout *layout)
{
    return !has_capital_p(layout) || has_stem(layout, "l") || has_stem(layout, "lz");
}

static void name_input(peri_table_layout *layout, peri_field *column)
{
    const peri_name *name = &column->name;
    const peri_element_alias *alias = peri_name_as_input(name);
    if (!alias || is_computed(layout, column))
        return;
    const bool is_capital_e = name->is_capital && alias->input == PERI_ELEMENT_E &&
                              (strcmp(name->stem, "e") == 0 || strcmp(name->stem, "e0") == 0);
    /* Beside a position on the orbit, chi is its phase. */
    const bool is_phase = strcmp(name->stem, "chi") == 0 && has_stem(layout, "ur");
    if (is_phase || (is_capital_e && is_energy(layout)))
        return;
    const bool may_be_amplitude = strcmp(column->text, "A") == 0 && !has_capital_p(layout);
    const peri_role role = alias->form == PERI_FORM_OTHER || may_be_amplitude ? PERI_ROLE_ZERO
                           : alias->form == PERI_FORM_EXACT                   ? PERI_ROLE_EXACT
                           : name->fixed                                      ? PERI_ROLE_MATRIX
                                                                              : PERI_ROLE_INPUT;
    give_role(column, role, alias->input,
              is_capital_e ? RANK_CAPITAL : 2 * alias->rank + name->is_capital);
    layout->is_matrix |= role == PERI_ROLE_MATRIX;
}

/* Beside a whole redshift U > 1, Delta U is U_gsf. Beside a negative U, it is the error of that. */
static bool is_error_of_u(const peri_table_layout *layout, const peri_cells *sample,
                          const peri_field *column)
{
    for (const peri_field *c = layout->columns; c < layout->columns + layout->count; c++)
        if (strcmp(column->name.stem, "deltau") == 0 && strcmp(c->name.stem, "u") == 0)
            return *peri_field_cell(layout, sample, c) == '-';
    return false;
}

static void name_value(const peri_reader *reader, peri_field *column)
{
    for (slong key = 0; key < reader->key_count && !column->name.fixed; key++) {
        const int rank = peri_name_rank_as_key(&column->name, reader->request->keys[key]);
        if (rank >= 0 && (column->role == PERI_ROLE_NONE || rank < column->rank))
            give_role(column, PERI_ROLE_VALUE, key, rank);
    }
}

/* Of the columns with this role and one target, the best named keeps it. */
static peri_status settle_rivals(peri_table_layout *layout, const peri_reader *reader,
                                 peri_role role, peri_error *error)
{
    peri_field *end = layout->columns + layout->count;
    for (peri_field *column = layout->columns; column < end; column++)
        for (peri_field *rival = layout->columns; rival < end && column->role == role; rival++)
            if (rival->role == role && rival->target == column->target &&
                rival->rank < column->rank)
                column->role = PERI_ROLE_NONE;
    for (peri_field *column = layout->columns; column < end; column++) {
        const peri_field *first = peri_find_field(layout, role, column->target);
        if (column->role == role && first != column)
            return peri_fail(
                error, PERI_ERR_INPUT,
                "columns %ld and %ld could both be %s%s; rename one, or name the "
                "columns with --columns",
                (long)(first - layout->columns) + 1, (long)(column - layout->columns) + 1,
                role == PERI_ROLE_ERROR ? "the error of " : "", peri_field_target(reader, column));
    }
    return PERI_OK;
}

static void keep_first_alternative(peri_table_layout *layout, const peri_reader *reader)
{
    bool found = false;
    for (slong key = 0; key < reader->key_count; key++) {
        peri_field *column = peri_find_field(layout, PERI_ROLE_VALUE, key);
        if (column && found)
            column->role = PERI_ROLE_NONE;
        found |= column != NULL;
    }
}

static bool is_error(const peri_field *column)
{
    peri_name owner;
    peri_error_scale scale;
    return peri_name_as_error(&owner, &scale, &column->name);
}

/* Whether an error could belong to it: a value, or an unknown column that is not a count. */
static bool is_measured(const peri_table_layout *layout, const peri_cells *sample,
                        const peri_field *column)
{
    const char *cell = peri_field_cell(layout, sample, column);
    return column->role == PERI_ROLE_VALUE ||
           (column->role == PERI_ROLE_NONE && !is_error(column) && peri_cell_is_numeric(cell) &&
            cell[strspn(cell, "+-" PERI_DIGITS)]);
}

/* An error without a name is that of the only measured column, or of the one just before it. */
static const peri_field *unnamed_owner(const peri_table_layout *layout, const peri_cells *sample,
                                       const peri_field *column)
{
    const peri_field *only = NULL;
    slong count = 0;
    for (slong i = 0; i < layout->count; i++) {
        if (is_measured(layout, sample, &layout->columns[i])) {
            only = &layout->columns[i];
            count++;
        }
    }
    if (count == 1)
        return only;
    return column > layout->columns && is_measured(layout, sample, column - 1) ? column - 1 : NULL;
}

static const peri_field *named_owner(const peri_table_layout *layout, const peri_reader *reader,
                                     const peri_name *owner)
{
    const peri_field *found = NULL;
    for (const peri_field *c = layout->columns; c < layout->columns + layout->count; c++)
        if (strcmp(c->name.stem, owner->stem) == 0 &&
            (!found || c->name.is_capital == owner->is_capital))
            found = c;
    for (const peri_field *c = layout->columns; !found && c < layout->columns + layout->count; c++)
        if (c->role == PERI_ROLE_VALUE &&
            peri_name_rank_as_key(owner, peri_field_target(reader, c)) >= 0)
            found = c;
    return found;
}

/* Returns whether the column is an error that is not read, yet may be that of a value that is. */
static bool name_error(peri_table_layout *layout, const peri_reader *reader,
                       const peri_cells *sample, peri_field *column)
{
    /* Our own spelling needs no guess, which could find "rel" in dTr_EL_error. */
    for (const peri_field *c = layout->columns; c < layout->columns + layout->count; c++) {
        if (*c->text && extends(column, c, "_error")) {
            if (c->role == PERI_ROLE_VALUE)
                give_role(column, PERI_ROLE_ERROR, c->target, 0);
            return false;
        }
    }
    peri_name name;
    const bool has_word = peri_name_as_error(&name, &column->scale, &column->name);
    if (!has_word && !peri_name_as_difference(&name, &column->scale, &column->name))
        return false;
    const peri_field *owner =
        *name.stem ? named_owner(layout, reader, &name) : unnamed_owner(layout, sample, column);
    if (owner && owner->role == PERI_ROLE_VALUE)
        give_role(column, PERI_ROLE_ERROR, owner->target, *name.stem ? !has_word : RANK_UNNAMED);
    return has_word && column->role == PERI_ROLE_NONE && (!owner || !*name.stem);
}

/* A value is never left without an error while a column that could be its error is at hand. */
static peri_status name_errors(peri_table_layout *layout, const peri_reader *reader,
                               const peri_cells *sample, peri_error *error)
{
    peri_field *end = layout->columns + layout->count;
    const peri_field *last_loose = NULL;
    for (peri_field *column = layout->columns; column < end; column++)
        if (column->role == PERI_ROLE_NONE && name_error(layout, reader, sample, column))
            last_loose = column;
    for (const peri_field *column = layout->columns; last_loose && column < end; column++) {
        const bool is_taken = last_loose < column && last_loose > layout->columns &&
                              is_measured(layout, sample, last_loose - 1);
        const char *cell = peri_field_cell(layout, sample, column);
        if (column->role == PERI_ROLE_VALUE && !is_taken && strpbrk(cell, ".,eE") &&
            !peri_find_field(layout, PERI_ROLE_ERROR, column->target))
            return peri_fail(error, PERI_ERR_INPUT,
                             "column '%.40s' may or may not be the error of %s, which would be "
                             "%s_error; %s",
                             last_loose->text, peri_field_target(reader, column),
                             peri_field_target(reader, column), ADVICE);
    }
    return settle_rivals(layout, reader, PERI_ROLE_ERROR, error);
}

static peri_status find_inputs(peri_table_layout *layout, const peri_reader *reader,
                               peri_error *error)
{
    for (peri_element input = PERI_ELEMENT_P; input < PERI_ELEMENT_COUNT; input++) {
        const int sources = (layout->constants[input] != NULL) +
                            (peri_find_field(layout, PERI_ROLE_INPUT, input) != NULL) +
                            (peri_find_field(layout, PERI_ROLE_MATRIX, input) != NULL);
        if (sources > 1)
            return peri_fail(error, PERI_ERR_INPUT, "%s is given twice", peri_element_name(input));
        layout->has_input[input] = sources > 0;
        for (peri_field *other;
             sources && (other = peri_find_field(layout, PERI_ROLE_ZERO, input));)
            other->role = PERI_ROLE_NONE;
    }
    const peri_field *p = peri_find_field(layout, PERI_ROLE_INPUT, PERI_ELEMENT_P);
    const bool is_radius = p && peri_name_as_input(&p->name)->form == PERI_FORM_RADIUS;
    layout->radius = is_radius ? p : NULL;
    layout->is_circular = is_radius && !layout->has_input[PERI_ELEMENT_E];
    layout->has_input[PERI_ELEMENT_E] |= is_radius;
    if (!layout->has_input[PERI_ELEMENT_P] ||
        (!layout->has_input[PERI_ELEMENT_E] && !reader->request->e_is_optional))
        return peri_fail(error, PERI_ERR_INPUT,
                         "must name the columns p and e, or r0 for circular orbits; or give "
                         "--columns, as in --columns p,e");
    if (is_radius && layout->has_input[PERI_ELEMENT_A] && strcmp(p->name.stem, "romega") == 0)
        return peri_fail(error, PERI_ERR_INPUT, "with spin, '%.40s' is not the orbit's radius",
                         p->text);
    return PERI_OK;
}

static peri_status check_values(const peri_table_layout *layout, const peri_reader *reader,
                                peri_error *error)
{
    slong values = 0;
    for (slong i = 0; i < layout->count; i++)
        values += layout->columns[i].role == PERI_ROLE_VALUE;
    if (layout->is_matrix && values > 0)
        return peri_fail(error, PERI_ERR_INPUT, "a matrix cannot have other columns of values");
    if (reader->key_count == 0 || values > 0 || layout->is_matrix)
        return PERI_OK;
    return peri_fail(error, PERI_ERR_INPUT, "names no column %s%s; --columns names the columns",
                     reader->request->keys[0],
                     reader->key_count > 1 ? ", nor any other value that can be used" : "");
}

peri_status peri_assign_roles(peri_table_layout *layout, peri_reader *reader,
                              const peri_cells *sample, peri_error *error)
{
    for (peri_field *c = layout->columns; c < layout->columns + layout->count; c++)
        c->name = peri_name_of(c->text);
    for (peri_field *c = layout->columns; c < layout->columns + layout->count; c++)
        name_input(layout, c);
    peri_status status = settle_rivals(layout, reader, PERI_ROLE_INPUT, error);
    if (status == PERI_OK)
        status = find_inputs(layout, reader, error);
    for (peri_field *c = layout->columns; c < layout->columns + layout->count; c++)
        if (c->role == PERI_ROLE_NONE && !is_error_of_u(layout, sample, c))
            name_value(reader, c);
    if (status == PERI_OK)
        status = settle_rivals(layout, reader, PERI_ROLE_VALUE, error);
    if (reader->request->keys_are_alternatives)
        keep_first_alternative(layout, reader);
    if (status == PERI_OK)
        status = check_values(layout, reader, error);
    if (status == PERI_OK)
        status = name_errors(layout, reader, sample, error);
    if (status == PERI_OK)
        peri_note_roles(layout, reader);
    return status;
}
