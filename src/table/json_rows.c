/* JSON with an object for each orbit, as our commands write it, or a member for each column. */
#include "table/parts.h"

#include <string.h>

enum {
    MAX_DEPTH = 16
};

static const char SPACE[] = " \t\n";
static const char SHAPES[] =
    "in JSON each orbit must be an object, as in {\"p\": 10, \"e\": 0.1}, or "
    "every member a column, as in {\"p\": [10], \"e\": [0.1]}";

typedef struct {
    peri_reader *reader;
    peri_text *out;
    peri_text header;     /* the last that was written */
    const char *c, *seen; /* the line ends before seen have been copied */
    long line;
    peri_error *error;
} parser;

/* An object's members as cells, with {"U": {"value": 1, "error": 2}} as U and U_error. */
typedef struct {
    peri_text names, cells;
    bool has_p, has_input, has_list;
    bool is_written; /* with each of its harmonics */
} record;

/* A comment, or a fence of Markdown. */
static bool is_foreign_line(const char *text)
{
    return *text == '#' || strncmp(text, "//", 2) == 0 || strncmp(text, "```", 3) == 0;
}

bool peri_is_json(const char *text)
{
    for (text += strspn(text, SPACE); is_foreign_line(text); text += strspn(text, SPACE))
        text += strcspn(text, "\n");
    const char *brace = text + strspn(text, " \t\n[");
    if (*brace != '{')
        return false;
    const char *quote = brace + 1 + strspn(brace + 1, SPACE);
    const char *close = *quote == '"' ? strchr(quote + 1, '"') : NULL;
    return close && close[1 + strspn(close + 1, SPACE)] == ':';
}

static void copy_line_ends(parser *j, const char *end)
{
    for (; j->seen < end; j->seen++) {
        j->line += *j->seen == '\n';
        peri_text_append(j->out, *j->seen == '\n' ? "\n" : "");
    }
}

static peri_status refuse(parser *j, const char *why)
{
    copy_line_ends(j, j->c);
    return peri_fail(j->error, PERI_ERR_INPUT, "line %ld: %s", j->line, why);
}

static peri_status malformed(parser *j)
{
    j->c += strspn(j->c, SPACE);
    if (is_foreign_line(j->c))
        return refuse(j, "JSON can hold no comments or fences; remove this one");
    return refuse(j, "the JSON is malformed, cut short or nested more than 16 deep");
}

static bool accept(parser *j, char token)
{
    j->c += strspn(j->c, SPACE);
    const bool found = *j->c == token;
    j->c += found;
    return found;
}

/* Appends a string, number or word, less what would end a cell; false if there is none. */
static bool read_scalar(parser *j, peri_text *cell)
{
    const bool is_string = accept(j, '"');
    const char *start = j->c;
    for (; *j->c && !strchr(is_string ? "\"" : ",:{}[] \t\n", *j->c); j->c++) {
        peri_text_append_bytes(cell, strchr("\\&#%\n", *j->c) ? "?" : j->c, 1);
        j->c += j->c[0] == '\\' && j->c[1];
    }
    return is_string ? accept(j, '"') : j->c > start;
}

/* Just after a brace: whether the object is a number with its error, as we write it. */
static bool opens_ball(const parser *j)
{
    static const char *const KEYS[] = {"\"value\"", "\"error\"", "\"bound\"", "\"re\"", "\"im\""};
    for (size_t i = 0; i < sizeof KEYS / sizeof *KEYS; i++)
        if (strncmp(j->c + strspn(j->c, SPACE), KEYS[i], strlen(KEYS[i])) == 0)
            return true;
    return false;
}

static peri_status read_list(parser *j, bool holds_orbits, int depth);
static peri_status read_members(parser *j, record *r, const char *prefix, int depth);

static void write_record(parser *j, const record *r);

/* The table of `modes`: each of its rows follows the members of its orbit. */
static peri_status read_harmonics(parser *j, record *orbit, int depth)
{
    peri_status status = PERI_OK;
    for (bool first = true; status == PERI_OK && !accept(j, ']'); first = false) {
        if ((!first && !accept(j, ',')) || !accept(j, '{'))
            return malformed(j);
        record row = {.has_p = true};
        peri_text_append(&row.names, orbit->names.data);
        peri_text_append(&row.cells, orbit->cells.data);
        copy_line_ends(j, j->c);
        status = read_members(j, &row, "", depth + 1);
        if (status == PERI_OK)
            write_record(j, &row);
        peri_text_clear(&row.names);
        peri_text_clear(&row.cells);
        orbit->is_written = true;
    }
    return status;
}

/* Any other list beside p is a column that is passed over. Before any p, it is where the orbits
 * are. */
static peri_status read_member(parser *j, record *r, const char *name, int depth)
{
    const peri_name simple = peri_name_of(name);
    const peri_element_alias *input = peri_name_as_input(&simple);
    if (accept(j, '{'))
        return input && !opens_ball(j) ? refuse(j, SHAPES) : read_members(j, r, name, depth + 1);
    if (accept(j, '[')) {
        const bool is_ours = strcmp(name, "failures") == 0 || strcmp(name, "notes") == 0;
        const bool holds_orbits = !r->has_p && !is_ours;
        if (input)
            return refuse(j, SHAPES);
        if (r->has_p && strcmp(name, "harmonics") == 0)
            return read_harmonics(j, r, depth + 1);
        if (!holds_orbits && *(j->c + strspn(j->c, SPACE)) != ']')
            peri_reader_note(j->reader, "passed over the list '%.60s'", name);
        r->has_list |= holds_orbits;
        return read_list(j, holds_orbits, depth + 1);
    }
    if (r->is_written && input)
        return refuse(j, "p, e, a and x must stand before the orbit's harmonics");
    if (r->is_written)
        peri_reader_note(j->reader, "passed over the members that follow the harmonics");
    r->has_input |= input != NULL;
    r->has_p |= input && input->input == PERI_ELEMENT_P;
    peri_text_printf(&r->names, "%s & ", name);
    const bool found = read_scalar(j, &r->cells);
    peri_text_append(&r->cells, " & ");
    return found ? PERI_OK : malformed(j);
}

static peri_status read_members(parser *j, record *r, const char *prefix, int depth)
{
    peri_status status = depth > MAX_DEPTH ? malformed(j) : PERI_OK;
    for (bool first = true; status == PERI_OK && !accept(j, '}'); first = false) {
        peri_text name = {0};
        peri_text_printf(&name, "%.100s_", prefix);
        const size_t stem = name.length;
        if ((!first && !accept(j, ',')) || !read_scalar(j, &name) || !accept(j, ':'))
            status = malformed(j);
        if (*prefix && strcmp(name.data + stem, "value") == 0)
            name.data[stem - 1] = '\0';
        if (status == PERI_OK)
            status = read_member(j, r, name.data + !*prefix, depth);
        peri_text_clear(&name);
    }
    return status;
}

static void write_record(parser *j, const record *r)
{
    if (!j->header.data || strcmp(j->header.data, r->names.data) != 0) {
        j->header.length = 0;
        peri_text_append(&j->header, r->names.data);
        peri_text_printf(j->out, "%s\\\\ ", r->names.data);
    }
    peri_text_printf(j->out, "%s\\\\ ", r->cells.data);
}

static peri_status read_object(parser *j, bool holds_orbits, int depth)
{
    record r = {.has_p = !holds_orbits};
    copy_line_ends(j, j->c);
    peri_status status = read_members(j, &r, "", depth);
    if (status != PERI_OK || !holds_orbits || r.is_written) {
        /* nothing to write */
    } else if (r.has_list && r.has_input) {
        status = refuse(j, "p, e, a and x must stand in each orbit's own object, before any list");
    } else if (r.has_p) {
        write_record(j, &r);
    } else if (!r.has_list) {
        status = refuse(j, "this object has no p");
    } else if (r.names.data) {
        r.names.data[r.names.length - strlen(" & ")] = '\0';
        peri_reader_note(j->reader, "passed over the members %.200s", r.names.data);
    }
    peri_text_clear(&r.names);
    peri_text_clear(&r.cells);
    return status;
}

static peri_status read_list(parser *j, bool holds_orbits, int depth)
{
    peri_status status = depth > MAX_DEPTH ? malformed(j) : PERI_OK;
    peri_text unused = {0};
    for (bool first = true; status == PERI_OK && !accept(j, ']'); first = false) {
        if (!first && !accept(j, ','))
            status = malformed(j);
        else if (accept(j, '{'))
            status = read_object(j, holds_orbits, depth + 1);
        else if (accept(j, '['))
            status = read_list(j, holds_orbits, depth + 1);
        else if (holds_orbits && *j->c != ']' && !is_foreign_line(j->c))
            status = refuse(j, SHAPES);
        else
            status = !holds_orbits && read_scalar(j, &unused) ? PERI_OK : malformed(j);
    }
    peri_text_clear(&unused);
    return status;
}

/* A list, or an object whose keys label the rows, as pandas writes by default. */
typedef struct {
    parser at;
    char close;
    slong taken;
} column;

/* False at the end of the column, and at anything that is no cell. */
static bool take_cell(column *from, peri_text *labels, peri_text *cell)
{
    parser *j = &from->at;
    if (from->taken++ > 0 && !accept(j, ','))
        return false;
    if (from->close == '}' && !(read_scalar(j, labels) && accept(j, ':')))
        return false;
    peri_text_append(labels, ";");
    return read_scalar(j, cell);
}

/* Passes over a member, and returns whether it is a column with the labels of those before it. */
static bool find_column(column *found, parser *j, peri_text *names, peri_text *labels)
{
    if (!read_scalar(j, names) || !accept(j, ':'))
        return false;
    peri_text_append(names, " & ");
    const bool is_list = accept(j, '[');
    if (!is_list && (!accept(j, '{') || opens_ball(j)))
        return false;
    const char close = (char)(is_list ? ']' : '}');
    column scout = *found = (column){*j, close, 0};
    peri_text own = {0}, cells = {0};
    while (take_cell(&scout, &own, &cells))
        cells.length = 0;
    j->c = scout.at.c;
    const bool fits =
        own.data && accept(j, close) && (!labels->data || strcmp(labels->data, own.data) == 0);
    peri_text_clear(labels);
    peri_text_clear(&cells);
    *labels = own;
    return fits;
}

static void write_columns(peri_text *out, column *columns, slong count)
{
    peri_text labels = {0};
    while (take_cell(columns, &labels, out)) {
        for (slong i = 1; i < count; i++) {
            peri_text_append(out, " & ");
            take_cell(columns + i, &labels, out);
        }
        peri_text_append(out, " \\\\ ");
        labels.length = 0;
    }
    peri_text_clear(&labels);
}

/* Returns false, and writes nothing, unless the text is one object of columns. */
static bool rewrite_columns(parser j)
{
    column *columns = flint_malloc(PERI_TABLE_MAX_COLUMNS * sizeof *columns);
    peri_text names = {0}, labels = {0};
    slong count = 0;
    bool fits = accept(&j, '{');
    while (fits && (count == 0 || accept(&j, ',')))
        fits =
            count < PERI_TABLE_MAX_COLUMNS && find_column(&columns[count++], &j, &names, &labels);
    fits = fits && accept(&j, '}') && !j.c[strspn(j.c, SPACE)];
    if (fits) {
        peri_text_printf(j.out, "%s\\\\ ", names.data);
        write_columns(j.out, columns, count);
    }
    peri_text_clear(&names);
    peri_text_clear(&labels);
    flint_free(columns);
    return fits;
}

peri_status peri_rewrite_json(peri_text *out, peri_reader *reader, const char *text,
                              peri_error *error)
{
    parser j = {.reader = reader, .out = out, .c = text, .seen = text, .line = 1, .error = error};
    if (rewrite_columns(j))
        return PERI_OK;
    peri_status status = PERI_OK;
    while (status == PERI_OK && j.c[strspn(j.c, SPACE)]) {
        if (accept(&j, '{'))
            status = read_object(&j, true, 0);
        else
            status = accept(&j, '[') ? read_list(&j, true, 0) : malformed(&j);
    }
    peri_text_clear(&j.header);
    return status;
}
