/* Files of named series: the choice of format, and the formats text and JSON. */
#include "math/series/write/export.h"

#include "core/floats.h"
#include "core/text.h"
#include "math/series/read/syntax.h"
#include "math/series/scope.h"

#include <stdlib.h>
#include <string.h>

void peri_write_wrapped(peri_text *out, const char *prefix, const peri_notation *notation,
                        const peri_series *a, const char *suffix, const char *new_line)
{
    peri_text marked = {0};
    peri_text_append(&marked, prefix);
    peri_write_sum(&marked, notation, a);
    peri_text_append(&marked, suffix);
    peri_wrap(out, marked.data,
              &(peri_wrapping){.width = PERI_LINE_WIDTH,
                               .indent = (double)strlen(new_line) - 1,
                               .new_line = new_line});
    peri_text_clear(&marked);
}

void peri_write_comment(peri_text *out, const char *open, const char *text, const char *close)
{
    static const char *const delimiters[] = {"(*", "*)", "/*", "*/", "^^"};
    if (!text || !*text)
        return;
    peri_text_append(out, open);
    for (const char *c = text; *c; c++) {
        peri_text_append_bytes(out, (unsigned char)*c < ' ' ? " " : c, 1);
        for (size_t i = 0; i < sizeof delimiters / sizeof *delimiters; i++)
            if (!strncmp(c, delimiters[i], 2))
                peri_text_append(out, " ");
    }
    peri_text_append(out, close);
}

static int compare_names(const void *left, const void *right)
{
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

/* In alphabetical order, ending with NULL. Release the list with flint_free. */
static const char **sorted_symbols(const peri_series *a)
{
    const char **names = flint_calloc((size_t)a->ring->generator_count + 1, sizeof(char *));
    size_t count = 0;
    while ((names[count] = peri_series_symbol(a, (slong)count)))
        count++;
    qsort(names, count, sizeof(char *), compare_names);
    return names;
}

char *peri_series_summary(const peri_named_series *series)
{
    peri_text text = {0}, rest = {0};
    peri_text_append(&text, series->description ? series->description : "");
    peri_write_remainders(&rest, series->value);
    if (rest.length)
        peri_text_printf(&text, "%s out %s", text.length ? "; leaves" : "Leaves",
                         rest.data + strlen(" + "));
    peri_text_clear(&rest);
    return peri_text_release(&text);
}

void peri_write_arguments(peri_text *out, const peri_notation *notation, const peri_series *a,
                          const char *before, const char *between, const char *after)
{
    const char **symbols = sorted_symbols(a);
    for (int i = 0; symbols[i]; i++) {
        peri_text_printf(out, "%s%s", i ? between : "", before);
        notation->symbol(out, symbols[i]);
        peri_text_append(out, after);
    }
    flint_free(symbols);
}

const peri_series *peri_independent_terms(const peri_series *a, const char **dropped)
{
    const peri_series *untied = peri_series_untied(a, dropped);
    if (!untied)
        *dropped = NULL;
    return *dropped ? untied : a;
}

static void write_text(peri_text *out, const peri_named_series *series)
{
    peri_write_comment(out, "# ", series->description, "\n");
    peri_text prefix = {0}, suffix = {0};
    peri_text_printf(&prefix, "%s = ", series->name);
    peri_text_append(&suffix, series->value->rest.count ? ";" PERI_MAY_BREAK " #" : ";");
    peri_write_remainders(&suffix, series->value);
    peri_write_wrapped(out, prefix.data, &PERI_TEXT_NOTATION, series->value, suffix.data, "\n    ");
    peri_text_append(out, "\n");
    peri_text_clear(&prefix);
    peri_text_clear(&suffix);
}

static void write_json_exponent(peri_text *out, slong exponent)
{
    peri_text_append(out, "\"");
    peri_write_exponent(out, exponent);
    peri_text_append(out, "\"");
}

static void write_json_generator(peri_text *out, const peri_generator *generator)
{
    const bool is_its_base = generator->kind == PERI_ROOT || generator->kind == PERI_BRACKET;
    peri_text_append(out, "\"");
    peri_write_line(out, &PERI_TEXT_NOTATION, is_its_base ? generator->base : generator->self);
    peri_text_append(out, "\": ");
}

static void write_json_term(peri_text *out, const peri_layout *layout, slong row)
{
    const peri_series *a = layout->series;
    fmpq_t coefficient;
    fmpq_init(coefficient);
    peri_term_coefficient(coefficient, a, row);
    peri_text_append(out, "\n      {\"coefficient\": \"");
    peri_write_fraction(out, coefficient);
    fmpq_clear(coefficient);
    peri_text_append(out, "\", \"powers\": {");
    const char *comma = "";
    for (int i = 0; i < a->width; i++) {
        const slong exponent = peri_term_exponent(a, row, layout->columns[i]);
        if (!exponent)
            continue;
        peri_text_append(out, comma);
        write_json_generator(out, peri_generator_at(a, layout->columns[i]));
        write_json_exponent(out, exponent);
        comma = ", ";
    }
    peri_text_append(out, "}}");
}

static void write_json(peri_text *out, const peri_named_series *series)
{
    const peri_series *a = series->value;
    peri_text_printf(out, "  \"%s\": {\n    \"description\": ", series->name);
    peri_text_append_json(out, series->description ? series->description : "");
    peri_text_append(out, ",\n    \"symbols\": [");
    const char **symbols = sorted_symbols(a);
    for (int i = 0; symbols[i]; i++)
        peri_text_printf(out, "%s\"%s\"", i ? ", " : "", symbols[i]);
    flint_free(symbols);

    const peri_tie *tie = peri_tie_of(a);
    if (tie && peri_series_mentions(a, tie->root) && peri_series_mentions(a, tie->complement))
        peri_text_printf(out, "],\n    \"relations\": [\"%s = 1 - %s^2\"", tie->complement,
                         tie->root);
    peri_text_append(out, "],\n    \"expression\": \"");
    peri_write_line(out, &PERI_TEXT_NOTATION, a);
    peri_text_append(out, "\",\n    \"remainders\": [");
    for (int i = 0; i < a->rest.count; i++) {
        const peri_remainder r = a->rest.item[i];
        peri_text_printf(out, "%s{\"parameter\": \"%s%s\", \"order\": ", i ? ", " : "",
                         r.sign < 0 ? "1/" : "", a->ring->generators[r.generator].name);
        write_json_exponent(out, r.order);
        peri_text_append(out, "}");
    }

    peri_text_append(out, "],\n    \"terms\": [");
    peri_layout layout;
    peri_layout_init(&layout, a);
    for (slong t = 0; t < peri_series_length(a); t++) {
        peri_text_append(out, t ? "," : "");
        write_json_term(out, &layout, layout.rows[t]);
    }
    peri_layout_clear(&layout);
    peri_text_append(out, "\n    ]\n  }");
}

static const peri_exporter TEXT = {"text",           "txt",     "", "\n", "", NULL, NULL,
                                   peri_text_append, write_text};
static const peri_exporter JSON = {"json", "json",           "{\n",     ",\n", "\n}\n", NULL,
                                   NULL,   peri_text_append, write_json};

static const peri_exporter *find_exporter(const char *format)
{
    static const peri_exporter *const exporters[] = {&TEXT,
                                                     &PERI_EXPORT_LATEX,
                                                     &PERI_EXPORT_LATEX_FRAGMENT,
                                                     &PERI_EXPORT_WOLFRAM,
                                                     &PERI_EXPORT_TOOLKIT,
                                                     &PERI_EXPORT_PYTHON,
                                                     &PERI_EXPORT_C,
                                                     &JSON};
    for (size_t i = 0; format && i < sizeof exporters / sizeof(peri_exporter *); i++)
        if (!strcmp(exporters[i]->format, format))
            return exporters[i];
    return NULL;
}

const char *peri_series_file_ending(const char *format)
{
    const peri_exporter *exporter = find_exporter(format);
    return exporter ? exporter->ending : NULL;
}

peri_status peri_series_check_format(const char *format, peri_error *error)
{
    if (find_exporter(format))
        return PERI_OK;
    return peri_fail(error, PERI_ERR_INPUT,
                     "there is no format '%.60s'; series are written as text, latex, "
                     "latex-fragment, wolfram, toolkit, python, c or json",
                     format ? format : "");
}

/* Refuses two different names that the format would spell alike. */
static peri_status check_spellings(const peri_exporter *exporter, const char *const *names,
                                   peri_error *error)
{
    peri_status status = PERI_OK;
    peri_text first = {0}, second = {0};
    for (slong i = 0; names[i] && status == PERI_OK; i++) {
        first.length = 0;
        exporter->name(&first, names[i]);
        for (slong k = 0; k < i && status == PERI_OK; k++) {
            second.length = 0;
            exporter->name(&second, names[k]);
            if (!strcmp(first.data, second.data))
                status = peri_fail(error, PERI_ERR_INPUT, "%s and %s would both be called %s",
                                   names[k], names[i], first.data);
        }
    }
    peri_text_clear(&first);
    peri_text_clear(&second);
    return status;
}

/* A series that is listed twice is written once. */
static bool repeats(const peri_named_series *list, slong index)
{
    for (slong i = 0; i < index; i++)
        if (list[i].value == list[index].value && !strcmp(list[i].name, list[index].name))
            return true;
    return false;
}

static peri_status check_list(const peri_exporter *exporter, const peri_named_series *list,
                              slong count, peri_error *error)
{
    const char **names = flint_calloc((size_t)FLINT_MAX(count, 0) + 1, sizeof(char *));
    peri_status status = PERI_OK;
    for (slong i = 0, kept = 0; i < count && status == PERI_OK; i++) {
        const char *name = list[i].name ? list[i].name : "";
        if (!list[i].name || !peri_is_name(name) || peri_is_constant_name(name)) {
            status =
                peri_fail(error, PERI_ERR_INPUT, "'%.80s' cannot be the name of a series", name);
        } else if (!list[i].value) {
            status = peri_fail(error, PERI_ERR_INPUT, "%s has no value", name);
        } else if (!repeats(list, i)) {
            names[kept++] = name;
            const char **symbols = sorted_symbols(list[i].value);
            status = check_spellings(exporter, symbols, error);
            flint_free(symbols);
        }
    }
    if (status == PERI_OK)
        status = check_spellings(exporter, names, error);
    flint_free(names);
    return status;
}

peri_status peri_series_export(char **output, const peri_named_series *list, slong count,
                               const char *format, peri_error *error)
{
    PERI_OWN_FLOATS();
    format = peri_or_empty(format);
    *output = NULL;
    const peri_exporter *exporter = find_exporter(format);
    if (!exporter)
        return peri_series_check_format(format, error);
    const peri_status status = check_list(exporter, list, count, error);
    if (status != PERI_OK)
        return status;
    const bool enclosed = exporter->list_head && count != 1;
    peri_text text = {0};
    peri_text_append(&text, exporter->head);
    peri_text_append(&text, enclosed ? exporter->list_head : "");
    for (slong i = 0; i < count; i++) {
        if (repeats(list, i))
            continue;
        peri_text_append(&text, i ? exporter->between : "");
        const peri_scope scope = peri_scope_open(list[i].value);
        exporter->write(&text, &list[i]);
        peri_scope_close(&scope);
    }
    peri_text_append(&text, enclosed ? exporter->list_foot : "");
    peri_text_append(&text, exporter->foot);
    *output = peri_text_release(&text);
    return PERI_OK;
}
