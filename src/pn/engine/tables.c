/* Derived series as files. */
#include "core/files.h"
#include "core/floats.h"
#include "core/text.h"
#include "math/series/write/export.h"
#include "pn/engine/engine.h"

#include <string.h>

typedef struct {
    const char *file; /* without its ending */
    peri_named_series named;
} listed_series;

typedef struct {
    listed_series *items;
    slong count;
} series_list;

static peri_status append(series_list *list, peri_pn *pn, const char *file, const char *name,
                          slong order, peri_error *error)
{
    for (slong i = 0; i < list->count; i++)
        if (strcmp(list->items[i].named.name, name) == 0)
            return PERI_OK;
    series value;
    const peri_status status = peri_pn_derive_to(&value, pn, name, order, pn->e_order, error);
    if (status == PERI_OK) {
        list->items = flint_realloc(list->items, (size_t)(list->count + 1) * sizeof *list->items);
        list->items[list->count++] =
            (listed_series){file, {name, peri_pn_description(name), value}};
    }
    return status;
}

static peri_status append_tables(series_list *list, peri_pn *pn, slong order, peri_error *error)
{
    peri_status status = PERI_OK;
    for (const peri_pn_recipe *recipe = peri_pn_recipes; recipe->run; recipe++)
        for (const peri_pn_output *output = recipe->outputs; output->name; output++)
            if (status == PERI_OK && output->description && !output->in_parts)
                status = append(list, pn, recipe->table, output->name,
                                peri_pn_shared_order(output->name, order), error);
    return status;
}

static peri_status derive_list(series_list *list, peri_pn *pn, const char *const *names,
                               slong count, slong order, const char *format, peri_error *error)
{
    /* Mistakes are refused before any work. */
    if (!peri_series_file_ending(format))
        return peri_series_check_format(format, error);
    series unknown;
    for (slong i = 0; i < count; i++)
        if (!peri_pn_description(names[i]))
            return peri_pn_derive(&unknown, pn, names[i], order, error);

    peri_status status = count == 0 ? append_tables(list, pn, order, error) : PERI_OK;
    for (slong i = 0; i < count && status == PERI_OK; i++)
        status = append(list, pn, names[i], names[i], order, error);
    return status;
}

peri_status peri_pn_export_list(char **output, peri_pn *pn, peri_named_series *list, slong count,
                                const char *format, peri_error *error)
{
    const slong mark = peri_ring_mark(pn->ring);
    const char *symbol;
    for (slong i = 0; i < count; i++) {
        for (slong k = 0; (symbol = peri_series_symbol(list[i].value, k)); k++)
            peri_pn_add_word(&pn->written_symbols, symbol);
        if (pn->together && !list[i].value->is_together)
            list[i].value = peri_series_together(list[i].value);
    }
    peri_status status = peri_ring_status(pn->ring, error);
    if (status == PERI_OK)
        status = peri_series_export(output, list, count, format, error);
    peri_ring_keep(pn->ring, mark, NULL);
    if (status != PERI_OK || peri_watch_status(&pn->watch, error) == PERI_OK)
        return status;
    /* A writer whose products fail falls back on another form, which must not reach a file. */
    peri_string_free(*output);
    *output = NULL;
    return PERI_ERR_CANCELLED;
}

static peri_status export_items(char **output, peri_pn *pn, const listed_series *items, slong count,
                                const char *format, peri_error *error)
{
    peri_named_series *named = flint_malloc((size_t)(count + 1) * sizeof *named);
    for (slong i = 0; i < count; i++)
        named[i] = items[i].named;
    const peri_status status = peri_pn_export_list(output, pn, named, count, format, error);
    flint_free(named);
    return status;
}

peri_status peri_pn_export(char **output, peri_pn *pn, const char *const *names, slong count,
                           slong order, const char *format, peri_error *error)
{
    PERI_OWN_FLOATS();
    format = peri_or_empty(format);
    *output = NULL;
    series_list list = {0};
    peri_status status = derive_list(&list, pn, names, count, order, format, error);
    if (status == PERI_OK)
        status = export_items(output, pn, list.items, list.count, format, error);
    flint_free(list.items);
    return status;
}

static peri_status write_items(peri_pn *pn, const char *folder, const listed_series *items,
                               slong count, const char *format, peri_error *error)
{
    char *contents = NULL;
    peri_text path = {0};
    peri_text_printf(&path, "%s/%s.%s", folder, items[0].file, peri_series_file_ending(format));
    peri_status status = export_items(&contents, pn, items, count, format, error);
    if (status == PERI_OK)
        status = peri_write_file(path.data,
                                 &(peri_text){.data = contents, .length = strlen(contents)}, error);
    peri_text_clear(&path);
    peri_string_free(contents);
    return status;
}

peri_status peri_pn_write(peri_pn *pn, const char *folder, const char *const *names, slong count,
                          slong order, const char *format, peri_error *error)
{
    PERI_OWN_FLOATS();
    folder = peri_or_empty(folder);
    format = peri_or_empty(format);
    series_list list = {0};
    peri_status status = derive_list(&list, pn, names, count, order, format, error);
    if (status == PERI_OK)
        status = peri_make_folder(folder, error);
    for (slong first = 0, end = 0; status == PERI_OK && first < list.count; first = end) {
        while (end < list.count && strcmp(list.items[end].file, list.items[first].file) == 0)
            end++;
        status = write_items(pn, folder, list.items + first, end - first, format, error);
    }
    flint_free(list.items);
    return status;
}
