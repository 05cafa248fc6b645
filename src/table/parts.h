/* The steps of the table reader: text to lines, lines to cells, a header to the roles of the
 * columns, and cells to a row. */
#ifndef PERI_TABLE_PARTS_H
#define PERI_TABLE_PARTS_H

#include "core/text.h"
#include "table/names.h"
#include "table/read.h"

#include <stdbool.h>

#define PERI_BLANKS " \t\f\v"
#define PERI_DIGITS "0123456789"

typedef enum {
    PERI_LINE_COMMENT,
    PERI_LINE_TITLE, /* words above or below the table */
    PERI_LINE_HEADER,
    PERI_LINE_ROW
} peri_line_kind;

typedef struct {
    const char *text; /* without a comment's leading mark */
    int number;
    bool is_comment;
    unsigned char kind; /* a peri_line_kind, once peri_classify_lines has run */
} peri_line;

/* The decimal marks that a table is seen to use in cells that cannot be grouped thousands. */
typedef struct {
    bool point, comma;
} peri_decimal_marks;

/* The first line whose words set an input to other than its default. */
typedef struct {
    int line; /* 0 if there is none */
    char text[81];
} peri_statement_of_input;

typedef struct {
    const peri_table_request *request;
    const char *source; /* NULL, or what notes start with */
    slong key_count, note_count;
    peri_line *lines; /* those that hold anything: empty rows and rules are left out */
    slong line_count;
    char *storage;
    char separator; /* ' ' stands for any run of blanks */
    peri_decimal_marks marks;
    peri_statement_of_input statements[PERI_ELEMENT_COUNT];
} peri_reader;

/* read.c */

/* Says a thing once, however often it is found. */
void peri_reader_note(peri_reader *reader, const char *format, ...) PERI_PRINTF(2);

/* lists.c and json_rows.c rewrite rows to end in \\ as in LaTeX, and keep the numbers of lines. */

/* If a nested list starts at line, appends its rows and returns its end; otherwise NULL. */
const char *peri_rewrite_list(peri_text *out, const char *line);

bool peri_is_json(const char *text);
peri_status peri_rewrite_json(peri_text *out, peri_reader *reader, const char *text,
                              peri_error *error);

/* lines.c */

/* Sets the lines and their storage, which the caller frees even on failure. */
peri_status peri_split_lines(peri_reader *reader, const char *text, peri_error *error);

/* statements.c */

void peri_find_statements(peri_reader *reader, const char *text);

/* is_open says which inputs some row takes at their default, where another value would matter. */
peri_status peri_check_statements(const peri_reader *reader, const bool *is_open,
                                  peri_error *error);

/* cells.c */

typedef struct {
    char **cells; /* trimmed and unquoted */
    slong count;  /* without empty cells at the end; at most PERI_TABLE_MAX_COLUMNS + 1 */
    char *storage;
} peri_cells;

/* A separator for headers whose names hold single spaces: a tab, or two blanks or more. */
#define PERI_WIDE_GAP '\v'

peri_cells peri_cells_split(const char *line, char separator);
void peri_cells_clear(peri_cells *cells);

/* The quote that ends the cell opened at quote, or NULL if that was a stray one. */
const char *peri_closing_quote(const char *quote);

/* numbers.c */

/* Judged by its characters alone, so a cell may pass and still not be read. */
bool peri_cell_is_numeric(const char *cell);
slong peri_cells_count_numeric(const peri_cells *cells);

void peri_decimal_marks_observe(peri_decimal_marks *marks, const char *cell);

peri_status peri_cell_exact(fmpq_t value, const char *cell, peri_decimal_marks marks,
                            peri_error *error);

/* A value that may carry an error: -0.1277540(3), -0.127754 +/- 3e-7 or -0.127754`6. Sets stated to
 * that error or zero, and last_digit to a unit of the last digit, or zero for a fraction. */
peri_status peri_cell_measured(fmpq_t value, fmpq_t stated, fmpq_t last_digit, const char *cell,
                               peri_decimal_marks marks, peri_error *error);

/* header.c */

/* Sets the separator, and the kind of each line. */
void peri_classify_lines(peri_reader *reader);

/* The names in a header, split so as to match rows of the given width if that can be done. */
peri_cells peri_split_header(const peri_reader *reader, const peri_line *line, slong width);

/* layout.c */

typedef enum {
    PERI_ROLE_NONE, /* passed over */
    PERI_ROLE_INPUT,
    PERI_ROLE_EXACT,  /* p_exact: the fraction of which p is the decimal */
    PERI_ROLE_ZERO,   /* an input in a form that is not read, such as e^2, so it must be 0 */
    PERI_ROLE_MATRIX, /* headed a=0.9: the first key, at that value of an input */
    PERI_ROLE_VALUE,
    PERI_ROLE_ERROR
} peri_role;

typedef struct {
    const char *text;
    peri_name name;
    peri_role role;
    slong target; /* the peri_element, or the index of the key */
    int rank;     /* of several names for one thing, the lowest wins; 0 is our own */
    peri_error_scale scale;
} peri_field;

/* What the cells mean in the rows under one header. */
typedef struct {
    peri_field *columns;
    slong count;
    slong width;  /* of a row, which may have labels before the columns, or unnamed ones after */
    slong offset; /* of the first column */
    const char *origin;                        /* of the width, for messages */
    const char *constants[PERI_ELEMENT_COUNT]; /* NULL, or what --columns gives for all rows */
    bool has_input[PERI_ELEMENT_COUNT];
    const peri_field *radius; /* NULL, or the column of p if that is named as a radius */
    bool is_matrix, is_assumed;
    bool is_circular; /* for want of a column e */
    peri_cells names, given;
} peri_table_layout;

/* The rows from first to before end, and their header or NULL. */
typedef struct {
    const peri_line *header, *first, *end;
} peri_section;

/* Clear the layout even on failure. */
peri_status peri_table_layout_init(peri_table_layout *layout, peri_reader *reader,
                                   peri_section section, peri_error *error);
void peri_table_layout_clear(peri_table_layout *layout);

/* roles.c */

/* Gives each column its role from its name; sample is a row. */
peri_status peri_assign_roles(peri_table_layout *layout, peri_reader *reader,
                              const peri_cells *sample, peri_error *error);

/* The first column with that role and target, or NULL. */
peri_field *peri_find_field(const peri_table_layout *layout, peri_role role, slong target);

/* The cell of a row in that column, "" if the row ends before it. */
const char *peri_field_cell(const peri_table_layout *layout, const peri_cells *cells,
                            const peri_field *column);

/* The name of the input or key that a column with a role belongs to. */
const char *peri_field_target(const peri_reader *reader, const peri_field *column);

/* role_notes.c */

void peri_note_roles(const peri_table_layout *layout, peri_reader *reader);

/* rows.c */

/* Reads a line into row, whose numbers are initialised, and hands it over: once, or once for each
 * value of a matrix. */
peri_status peri_take_line(peri_table_row *row, const peri_reader *reader,
                           const peri_table_layout *layout, const peri_line *line,
                           peri_error *error);

#endif
