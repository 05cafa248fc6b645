#include "table/write.h"

#include "core/decimal.h"
#include "core/number.h"
#include "core/options.h"
#include "table/latex.h"

#include <string.h>

enum {
    MOST_CELLS = 4,              /* of one column: two parts, each with its error */
    SIGN_POINT_AND_EXPONENT = 7, /* what a value is wider than its digits */
    SPARE_DIGITS = 12            /* of the decimal that stands for a fraction */
};

typedef struct {
    char *key;
    peri_kind kind;
    bool has_fractions, was_measured;
    bool is_proven, is_estimated; /* in some row */
    int widths[MOST_CELLS];
} column;

struct peri_table_writer {
    peri_table_format format;
    slong digits, row_count;
    column *columns;
    slong count;
};

typedef struct {
    char *text[MOST_CELLS]; /* NULL where there is no value */
} cells;

static bool is_ball(peri_kind kind)
{
    return kind == PERI_ENTRY_REAL || kind == PERI_ENTRY_COMPLEX;
}

static int cell_count(const peri_table_writer *writer, const column *c)
{
    if (writer->format == PERI_TABLE_DAT && c->kind == PERI_ENTRY_TEXT)
        return 0;
    return c->kind == PERI_ENTRY_COMPLEX ? 4 : c->kind == PERI_ENTRY_REAL ? 2 : 1;
}

static cells names_of(const column *c)
{
    static const char *const REAL[] = {"", "_error", "", ""};
    static const char *const COMPLEX[] = {"_re", "_re_error", "_im", "_im_error"};
    cells names;
    for (int i = 0; i < MOST_CELLS; i++) {
        peri_text name = {0};
        peri_text_printf(&name, "%s%s", c->key,
                         (c->kind == PERI_ENTRY_COMPLEX ? COMPLEX : REAL)[i]);
        names.text[i] = name.data;
    }
    return names;
}

static bool is_fraction(const peri_entry *entry)
{
    return entry->kind == PERI_ENTRY_EXACT && strchr(entry->text, '/');
}

/* gnuplot reads 40/3 as 40, and numpy as NaN. */
static char *decimal_of_fraction(const char *text, slong digits)
{
    fmpq_t fraction;
    arb_t ball;
    fmpq_init(fraction);
    arb_init(ball);
    peri_number_parse(fraction, text, NULL);
    arb_set_fmpq(ball, fraction, peri_digits_to_bits(digits + 2 * (slong)SPARE_DIGITS));
    const peri_decimal decimal = peri_decimal_round(ball, digits + SPARE_DIGITS);
    peri_string_free(decimal.error);
    fmpq_clear(fraction);
    arb_clear(ball);
    return decimal.value;
}

static cells cells_of(const peri_table_writer *writer, const peri_entry *entry)
{
    const bool needs_decimal = writer->format == PERI_TABLE_CSV || writer->format == PERI_TABLE_DAT;
    if (!entry || entry->kind == PERI_ENTRY_TABLE)
        return (cells){{NULL}};
    if (needs_decimal && is_fraction(entry))
        return (cells){{decimal_of_fraction(entry->text, writer->digits)}};
    if (entry->text)
        return (cells){{peri_string_copy(entry->text)}};
    const peri_decimal re = peri_entry_round(entry, acb_realref(entry->value), writer->digits);
    if (entry->kind == PERI_ENTRY_REAL)
        return (cells){{re.value, re.error}};
    const peri_decimal im = peri_entry_round(entry, acb_imagref(entry->value), writer->digits);
    return (cells){{re.value, re.error, im.value, im.error}};
}

static void cells_clear(cells *found)
{
    for (int i = 0; i < MOST_CELLS; i++)
        peri_string_free(found->text[i]);
}

static void widen(column *c, cells found)
{
    for (int i = 0; i < MOST_CELLS && found.text[i]; i++)
        c->widths[i] = FLINT_MAX(c->widths[i], (int)strlen(found.text[i]));
    cells_clear(&found);
}

peri_status peri_table_format_parse(peri_table_format *format, const char *name, slong digits,
                                    peri_error *error)
{
    static const char *const NAMES[] = {"csv", "json", "dat", "latex", "text"};
    if (digits < 1 || digits > PERI_MAX_DIGITS)
        return peri_fail(error, PERI_ERR_INPUT, "digits must be from 1 to %d, not %ld",
                         PERI_MAX_DIGITS, digits);
    for (peri_table_format f = PERI_TABLE_CSV; f <= PERI_TABLE_TEXT; f++) {
        if (strcmp(name, NAMES[f]) == 0) {
            *format = f == PERI_TABLE_TEXT ? PERI_TABLE_DAT : f;
            return PERI_OK;
        }
    }
    return peri_fail(error, PERI_ERR_INPUT,
                     "format: '%.60s' is not one of csv, json, dat, text, latex", name);
}

peri_table_writer *peri_table_writer_new(peri_table_format format, slong digits)
{
    peri_table_writer *writer = flint_malloc(sizeof *writer);
    *writer = (peri_table_writer){.format = format, .digits = digits};
    return writer;
}

void peri_table_writer_free(peri_table_writer *writer)
{
    if (!writer)
        return;
    for (slong i = 0; i < writer->count; i++)
        peri_string_free(writer->columns[i].key);
    flint_free(writer->columns);
    flint_free(writer);
}

static column *declare(peri_table_writer *writer, const char *key, peri_kind kind)
{
    for (slong i = 0; i < writer->count; i++)
        if (writer->columns[i].key[0] == key[0] && strcmp(writer->columns[i].key, key) == 0)
            return &writer->columns[i];
    writer->columns = flint_realloc(writer->columns, (size_t)(writer->count + 1) * sizeof(column));
    column *c = &writer->columns[writer->count++];
    *c = (column){.key = peri_string_copy(key), .kind = kind};
    widen(c, names_of(c));
    return c;
}

void peri_table_add_column(peri_table_writer *writer, const char *key, peri_kind kind)
{
    if (kind != PERI_ENTRY_TABLE)
        declare(writer, key, kind);
}

static void note_bound(column *c, const peri_entry *entry)
{
    c->is_proven |= is_ball(entry->kind) && entry->bound == PERI_BOUND_PROVEN;
    c->is_estimated |= is_ball(entry->kind) && entry->bound == PERI_BOUND_ESTIMATED;
}

void peri_table_expect_row(peri_table_writer *writer, const peri_result *row)
{
    for (slong i = 0; i < row->count; i++) {
        const peri_entry *entry = &row->entries[i];
        if (entry->kind == PERI_ENTRY_TABLE)
            continue;
        column *c = declare(writer, entry->key, entry->kind);
        c->has_fractions |= is_fraction(entry);
        c->was_measured = true;
        note_bound(c, entry);
        if (writer->format == PERI_TABLE_DAT || writer->format == PERI_TABLE_TEXT)
            widen(c, cells_of(writer, entry));
    }
}

/* Such as "The errors of U_gsf and z_1 are estimated, the others proven.", of the rows seen so far.
 * Release it with peri_string_free. */
static char *bounds_remark(const peri_table_writer *writer)
{
    slong estimated = 0, proven = 0, named = 0;
    for (slong i = 0; i < writer->count; i++) {
        estimated += writer->columns[i].is_estimated;
        proven += writer->columns[i].is_proven && !writer->columns[i].is_estimated;
    }
    if (!estimated || !proven)
        return peri_string_copy(estimated ? "The errors are estimated."
                                : proven  ? "The errors are proven."
                                          : "There are no computed values.");
    peri_text remark = {0};
    for (slong i = 0; i < writer->count; i++) {
        if (!writer->columns[i].is_estimated)
            continue;
        const char *before = ++named == 1 ? "The errors of " : named == estimated ? " and " : ", ";
        peri_text_printf(&remark, "%s%s", before, writer->columns[i].key);
    }
    peri_text_append(&remark, " are estimated, the others proven.");
    return remark.data;
}

/* As "%-*s  " would, which is slow for a table of millions of cells. */
static void append_padded(peri_text *out, const char *text, int width)
{
    static const char SPACES[] = "                ";
    const slong length = (slong)strlen(text), run = (slong)strlen(SPACES);
    peri_text_append_bytes(out, text, (size_t)length);
    for (slong left = FLINT_MAX(width - length, 0) + 2; left > 0; left -= run)
        peri_text_append_bytes(out, SPACES, (size_t)FLINT_MIN(left, run));
}

/* Every cell is followed by a separator; end_line takes the last one off. */
static void append_cells(peri_text *out, const peri_table_writer *writer, const column *c,
                         cells found)
{
    const char *missing = writer->format == PERI_TABLE_DAT ? "nan" : "-";
    for (int i = 0; i < cell_count(writer, c); i++) {
        if (writer->format == PERI_TABLE_CSV) {
            peri_text_append_csv(out, found.text[i] ? found.text[i] : "");
            peri_text_append(out, ",");
        } else {
            append_padded(out, found.text[i] ? found.text[i] : missing, c->widths[i]);
        }
    }
    cells_clear(&found);
}

static void end_line(peri_text *out, const peri_table_writer *writer)
{
    if (writer->format == PERI_TABLE_LATEX && writer->count > 0) {
        out->length -= strlen("& ");
        peri_text_append(out, "\\\\");
    }
    if (writer->format == PERI_TABLE_CSV && writer->count > 0)
        out->length--;
    while (writer->format != PERI_TABLE_CSV && out->length > 0 && out->data[out->length - 1] == ' ')
        out->length--;
    peri_text_append(out, "\n");
}

static void write_latex_header(peri_text *out, const peri_table_writer *writer)
{
    peri_text_append(out, "\\begin{tabular}{");
    for (slong i = 0; i < writer->count; i++)
        peri_text_append(out, writer->columns[i].kind == PERI_ENTRY_COMPLEX ? "ll" : "l");
    peri_text_append(out, "}\n\\hline\n");
    for (slong i = 0; i < writer->count; i++) {
        const bool is_complex = writer->columns[i].kind == PERI_ENTRY_COMPLEX;
        for (int part = 0; part <= is_complex; part++) {
            peri_text_append(out, !is_complex ? "" : part ? "Im " : "Re ");
            peri_latex_append_heading(out, writer->columns[i].key);
            peri_text_append(out, " & ");
        }
    }
    end_line(out, writer);
    peri_text_append(out, "\\hline\n");
}

static void write_flat_header(peri_text *out, peri_table_writer *writer)
{
    peri_text_append(out, writer->format == PERI_TABLE_DAT ? "# " : "");
    for (slong i = 0; i < writer->count; i++) {
        column *c = &writer->columns[i];
        for (int k = 0; !c->was_measured && is_ball(c->kind) && k < MOST_CELLS; k += 2)
            c->widths[k] = FLINT_MAX(c->widths[k], (int)writer->digits + SIGN_POINT_AND_EXPONENT);
        append_cells(out, writer, c, names_of(c));
    }
    for (slong i = 0; writer->format == PERI_TABLE_CSV && i < writer->count; i++)
        if (is_ball(writer->columns[i].kind))
            peri_text_printf(out, "%s_bound,", writer->columns[i].key);
    for (slong i = 0; writer->format == PERI_TABLE_CSV && i < writer->count; i++)
        if (writer->columns[i].has_fractions)
            peri_text_printf(out, "%s_exact,", writer->columns[i].key);
    end_line(out, writer);
}

void peri_table_write_header(peri_text *out, peri_table_writer *writer)
{
    if (writer->format == PERI_TABLE_JSON)
        peri_text_append(out, "[");
    else if (writer->format == PERI_TABLE_LATEX)
        write_latex_header(out, writer);
    else
        write_flat_header(out, writer);
}

static const peri_entry *entry_of(const column *c, const peri_result *row,
                                  const peri_result *shared)
{
    const peri_entry *entry = peri_result_find(row, c->key);
    return entry || !shared ? entry : peri_result_find(shared, c->key);
}

static void append_latex_cells(peri_text *out, const peri_table_writer *writer, const column *c,
                               cells found)
{
    for (int i = 0; i < cell_count(writer, c); i += 2) {
        if (found.text[i] && c->kind != PERI_ENTRY_TEXT)
            peri_latex_append_number(out, found.text[i], found.text[i + 1]);
        else
            peri_latex_append_text(out, found.text[i] ? found.text[i] : "--");
        peri_text_append(out, " & ");
    }
    cells_clear(&found);
}

static void append_csv_extras(peri_text *out, const peri_table_writer *writer,
                              const peri_result *row, const peri_result *shared)
{
    for (slong i = 0; i < writer->count; i++) {
        const peri_entry *entry = entry_of(&writer->columns[i], row, shared);
        if (is_ball(writer->columns[i].kind)) {
            peri_text_append(out,
                             entry && is_ball(entry->kind) ? peri_bound_name(entry->bound) : "");
            peri_text_append(out, ",");
        }
    }
    for (slong i = 0; i < writer->count; i++) {
        const peri_entry *entry = entry_of(&writer->columns[i], row, shared);
        if (writer->columns[i].has_fractions)
            peri_text_printf(out, "%s,", entry && entry->text ? entry->text : "");
    }
}

static void write_json_row(peri_text *out, const peri_table_writer *writer, const peri_result *row,
                           const peri_result *shared)
{
    const char *separator = "";
    peri_text_append(out, writer->row_count ? ",\n  {" : "\n  {");
    for (slong i = 0; i < writer->count; i++) {
        const peri_entry *entry = entry_of(&writer->columns[i], row, shared);
        if (!entry)
            continue;
        peri_text_append(out, separator);
        peri_entry_append_json(out, entry, writer->digits);
        separator = ", ";
    }
    peri_text_append(out, "}");
}

static void write_line(peri_text *out, peri_table_writer *writer, const peri_result *row,
                       const peri_result *shared)
{
    peri_text_append(out, writer->format == PERI_TABLE_DAT ? "  " : "");
    for (slong i = 0; i < writer->count; i++) {
        column *c = &writer->columns[i];
        const peri_entry *entry = entry_of(c, row, shared);
        if (entry)
            note_bound(c, entry);
        if (writer->format == PERI_TABLE_LATEX)
            append_latex_cells(out, writer, c, cells_of(writer, entry));
        else
            append_cells(out, writer, c, cells_of(writer, entry));
    }
    if (writer->format == PERI_TABLE_CSV)
        append_csv_extras(out, writer, row, shared);
    end_line(out, writer);
}

void peri_table_write_row(peri_text *out, peri_table_writer *writer, const peri_result *row,
                          const peri_result *shared)
{
    if (writer->format == PERI_TABLE_JSON)
        write_json_row(out, writer, row, shared);
    else
        write_line(out, writer, row, shared);
    writer->row_count++;
}

void peri_table_write_end(peri_text *out, peri_table_writer *writer)
{
    char *remark = bounds_remark(writer);
    if (writer->format == PERI_TABLE_JSON)
        peri_text_append(out, writer->row_count ? "\n]\n" : "]\n");
    else if (writer->format == PERI_TABLE_LATEX)
        peri_text_printf(out, "\\hline\n\\end{tabular}\n%% %s\n", remark);
    else if (writer->format == PERI_TABLE_DAT)
        peri_text_printf(out, "# %s\n", remark);
    peri_string_free(remark);
}
