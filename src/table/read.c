/* Walks a table twice: first to settle what all of it means, then to hand over its rows. */
#include "table/parts.h"

#include "core/decode.h"
#include "core/result.h"

#include <stdarg.h>
#include <string.h>

enum {
    MAX_NOTES = 40
};

void peri_reader_note(peri_reader *reader, const char *format, ...)
{
    peri_result *notes = reader->request->notes;
    if (!notes || reader->note_count > MAX_NOTES)
        return;
    char note[1000];
    const int start = snprintf(note, sizeof note, "%.300s%s", reader->source ? reader->source : "",
                               reader->source ? ": " : "");
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(note + start, sizeof note - (size_t)start, format, arguments);
    va_end(arguments);
    if (start + length >= (int)sizeof note)
        memcpy(note + sizeof note - sizeof "...", "...", sizeof "...");
    peri_utf8_repair(note);
    for (slong i = 0; i < notes->note_count; i++)
        if (strcmp(notes->notes[i], note) == 0)
            return;
    if (reader->note_count++ < MAX_NOTES)
        peri_result_add_note(notes, "%s", note);
    else
        peri_result_add_note(notes, "%.*sfurther notes on this table are left out", start, note);
}

/* Accounts for the lines that are not rows. */
static void note_remarks(peri_reader *reader)
{
    slong hidden = 0, first_hidden = 0;
    for (const peri_line *line = reader->lines; line < reader->lines + reader->line_count; line++) {
        if (line->kind != PERI_LINE_TITLE && line->kind != PERI_LINE_COMMENT)
            continue;
        const char *text = line->text + strspn(line->text, PERI_BLANKS);
        if (line->kind == PERI_LINE_TITLE)
            peri_reader_note(reader, "passed over line %d, '%.80s'", line->number, text);
        peri_cells cells = peri_cells_split(text, reader->separator);
        if (line->is_comment && cells.count > 1 && peri_cells_count_numeric(&cells) == cells.count)
            first_hidden = hidden++ ? first_hidden : line->number;
        peri_cells_clear(&cells);
    }
    if (hidden > 0)
        peri_reader_note(reader, "passed over %ld row%s in comments, from line %ld", hidden,
                         hidden == 1 ? "" : "s", first_hidden);
}

/* Moves to the next run of rows under one header; false if there is none. */
static bool next_section(peri_section *section, const peri_reader *reader)
{
    const peri_line *line = section->end, *end = reader->lines + reader->line_count;
    for (; line < end && line->kind != PERI_LINE_ROW; line++)
        section->header = line->kind == PERI_LINE_HEADER ? line : section->header;
    section->first = line;
    while (line < end && line->kind != PERI_LINE_HEADER)
        line++;
    section->end = line;
    return section->first < end;
}

static void observe_marks(peri_reader *reader, const peri_table_layout *layout,
                          const peri_line *line)
{
    peri_cells cells = peri_cells_split(line->text, reader->separator);
    for (const peri_field *c = layout->columns; c < layout->columns + layout->count; c++)
        if (c->role != PERI_ROLE_NONE)
            peri_decimal_marks_observe(&reader->marks, peri_field_cell(layout, &cells, c));
    peri_cells_clear(&cells);
}

/* Without a row to fill, it only checks the headers and looks at the decimal marks. */
static peri_status walk(peri_reader *reader, peri_table_row *row, peri_error *error)
{
    peri_section section = {.end = reader->lines};
    peri_status status = PERI_OK;
    bool has_rows = false, is_open[PERI_ELEMENT_COUNT] = {false};
    while (status == PERI_OK && reader->line_count > 0 && next_section(&section, reader)) {
        peri_table_layout layout;
        status = peri_table_layout_init(&layout, reader, section, error);
        has_rows = true;
        is_open[PERI_ELEMENT_E] |= layout.is_circular;
        is_open[PERI_ELEMENT_A] |= !layout.has_input[PERI_ELEMENT_A];
        is_open[PERI_ELEMENT_X] |=
            layout.has_input[PERI_ELEMENT_A] && !layout.has_input[PERI_ELEMENT_X];
        for (const peri_line *line = section.first; line < section.end && status == PERI_OK;
             line++) {
            if (line->kind == PERI_LINE_ROW && row)
                status = peri_take_line(row, reader, &layout, line, error);
            else if (line->kind == PERI_LINE_ROW)
                observe_marks(reader, &layout, line);
        }
        peri_table_layout_clear(&layout);
    }
    if (!has_rows)
        return peri_fail(error, PERI_ERR_INPUT, "the table has no rows; it needs the columns p%s%s",
                         reader->key_count ? ", e and " : " and e",
                         reader->key_count ? reader->request->keys[0] : "");
    return status == PERI_OK ? peri_check_statements(reader, is_open, error) : status;
}

static peri_status take_rows(peri_reader *reader, peri_error *error)
{
    peri_table_row row = {
        .values = flint_calloc((size_t)reader->key_count + 1, sizeof(peri_table_value))};
    peri_orbit_params_init(&row.orbit);
    for (slong i = 0; i < reader->key_count; i++) {
        fmpq_init(row.values[i].value);
        fmpq_init(row.values[i].error);
    }
    const peri_status status = walk(reader, &row, error);
    for (slong i = 0; i < reader->key_count; i++) {
        fmpq_clear(row.values[i].value);
        fmpq_clear(row.values[i].error);
    }
    peri_orbit_params_clear(&row.orbit);
    flint_free(row.values);
    return status;
}

static peri_status read_text(const peri_table_request *request, const char *text,
                             const char *source, peri_error *error)
{
    peri_reader reader = {.request = request, .source = source};
    while (request->keys && request->keys[reader.key_count])
        reader.key_count++;
    peri_status status = peri_split_lines(&reader, text, error);
    if (status == PERI_OK) {
        peri_classify_lines(&reader);
        status = walk(&reader, NULL, error);
    }
    if (status == PERI_OK)
        note_remarks(&reader);
    if (status == PERI_OK && reader.marks.comma)
        peri_reader_note(&reader, "read commas in numbers as decimal marks");
    if (status == PERI_OK)
        status = take_rows(&reader, error);
    flint_free(reader.lines);
    peri_string_free(reader.storage);
    return status;
}

peri_status peri_table_parse(const peri_table_request *request, const char *text, peri_error *error)
{
    return read_text(request, text, NULL, error);
}

peri_status peri_table_read(const peri_table_request *request, const char *path, peri_error *error)
{
    const char *source = strcmp(path, "-") == 0 ? "standard input" : path;
    char *text = NULL;
    peri_status status = peri_read_text_file(&text, path, PERI_TABLE_MAX_BYTES, error);
    if (status != PERI_OK)
        return status;
    status = read_text(request, text, source, error);
    if (status != PERI_OK)
        peri_error_prefix(error, "%s", source);
    peri_string_free(text);
    return status;
}
