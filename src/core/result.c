#include "core/result.h"

#include <periastra/number.h>

#include "core/decimal.h"
#include "core/floats.h"
#include "core/options.h"
#include "core/text.h"

#include <stdarg.h>
#include <string.h>

peri_result *peri_result_new(void)
{
    return flint_calloc(1, sizeof(peri_result));
}

void peri_result_empty(peri_result *result)
{
    for (slong i = 0; i < result->count; i++) {
        peri_entry *entry = &result->entries[i];
        for (slong row = 0; row < entry->row_count; row++)
            peri_result_free(entry->rows[row]);
        flint_free(entry->rows);
        peri_string_free(entry->key);
        peri_string_free(entry->text);
        acb_clear(entry->value);
    }
    for (slong i = 0; i < result->note_count; i++)
        peri_string_free(result->notes[i]);
    flint_free(result->entries);
    flint_free(result->notes);
    *result = (peri_result){0};
}

void peri_result_free(peri_result *result)
{
    if (!result)
        return;
    peri_result_empty(result);
    flint_free(result);
}

void peri_result_swap(peri_result *first, peri_result *second)
{
    const peri_result kept = *first;
    *first = *second;
    *second = kept;
}

static peri_entry *find_entry(const peri_result *result, const char *key)
{
    for (slong i = 0; result && key && i < result->count; i++)
        if (result->entries[i].key[0] == key[0] && strcmp(result->entries[i].key, key) == 0)
            return &result->entries[i];
    return NULL;
}

const peri_entry *peri_result_find(const peri_result *result, const char *key)
{
    return find_entry(result, key);
}

static peri_entry *add_entry(peri_result *result, const char *key, peri_kind kind)
{
    result->entries =
        flint_realloc(result->entries, (size_t)(result->count + 1) * sizeof(peri_entry));
    peri_entry *entry = &result->entries[result->count++];
    *entry = (peri_entry){.key = peri_string_copy(key), .kind = kind};
    acb_init(entry->value);
    return entry;
}

void peri_result_add_exact(peri_result *result, const char *key, const fmpq_t value)
{
    peri_entry *entry = add_entry(result, key, PERI_ENTRY_EXACT);
    entry->text = peri_number_string(value);
}

void peri_result_add_integer(peri_result *result, const char *key, slong value)
{
    peri_text text = {0};
    peri_text_printf(&text, "%ld", value);
    add_entry(result, key, PERI_ENTRY_INTEGER)->text = peri_text_release(&text);
}

void peri_result_add_text(peri_result *result, const char *key, const char *text)
{
    add_entry(result, key, PERI_ENTRY_TEXT)->text = peri_string_copy(text);
}

void peri_result_add_real(peri_result *result, const char *key, const arb_t value, peri_bound bound)
{
    peri_entry *entry = add_entry(result, key, PERI_ENTRY_REAL);
    acb_set_arb(entry->value, value);
    entry->bound = bound;
}

void peri_result_add_measurement(peri_result *result, const char *key, const arb_t value,
                                 peri_bound bound)
{
    peri_result_add_real(result, key, value, bound);
    result->entries[result->count - 1].shows_uncertain_digits = true;
}

void peri_result_add_complex(peri_result *result, const char *key, const acb_t value,
                             peri_bound bound)
{
    peri_entry *entry = add_entry(result, key, PERI_ENTRY_COMPLEX);
    acb_set(entry->value, value);
    entry->bound = bound;
}

peri_entry *peri_result_add_copy(peri_result *result, const peri_entry *entry)
{
    peri_entry *copy = add_entry(result, entry->key, entry->kind);
    copy->text = entry->text ? peri_string_copy(entry->text) : NULL;
    acb_set(copy->value, entry->value);
    copy->bound = entry->bound;
    copy->shows_uncertain_digits = entry->shows_uncertain_digits;
    return copy;
}

peri_result *peri_result_add_row(peri_result *result, const char *key)
{
    peri_entry *table = find_entry(result, key);
    if (!table)
        table = add_entry(result, key, PERI_ENTRY_TABLE);
    table->rows =
        flint_realloc(table->rows, (size_t)(table->row_count + 1) * sizeof(peri_result *));
    table->rows[table->row_count] = peri_result_new();
    return table->rows[table->row_count++];
}

void peri_result_add_note(peri_result *result, const char *format, ...)
{
    char note[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note, sizeof note, format, arguments);
    va_end(arguments);
    result->notes = flint_realloc(result->notes, (size_t)(result->note_count + 1) * sizeof(char *));
    result->notes[result->note_count++] = peri_string_copy(note);
}

peri_status peri_result_check_digits(const peri_result *result, slong digits, peri_error *error)
{
    for (slong i = 0; i < result->count; i++)
        if (!peri_acb_has_digits(result->entries[i].value, digits))
            return peri_fail(error, PERI_ERR_ACCURACY, "%s did not reach the %ld digits asked for",
                             result->entries[i].key, digits);
    return PERI_OK;
}

const char *peri_result_key(const peri_result *result, slong index)
{
    return result && index >= 0 && index < result->count ? result->entries[index].key : NULL;
}

peri_status peri_result_get_acb(acb_t value, peri_bound *bound, const peri_result *result,
                                const char *key, peri_error *error)
{
    PERI_OWN_FLOATS();
    key = peri_or_empty(key);
    const peri_entry *entry = find_entry(result, key);
    if (!entry || entry->kind == PERI_ENTRY_TEXT || entry->kind == PERI_ENTRY_TABLE) {
        acb_indeterminate(value);
        return peri_fail(error, PERI_ERR_INPUT, "the result has no number '%.60s'", key);
    }
    if (bound)
        *bound = entry->bound;
    if (!entry->text) {
        acb_set(value, entry->value);
        return PERI_OK;
    }
    fmpq_t exact;
    fmpq_init(exact);
    const peri_status status = peri_number_parse(exact, entry->text, error);
    acb_set_fmpq(value, exact, peri_digits_to_bits(PERI_MAX_DIGITS + 10));
    fmpq_clear(exact);
    return status;
}

peri_status peri_result_get_arb(arb_t value, peri_bound *bound, const peri_result *result,
                                const char *key, peri_error *error)
{
    PERI_OWN_FLOATS();
    const peri_entry *entry = find_entry(result, key);
    if (entry && entry->kind == PERI_ENTRY_COMPLEX) {
        arb_indeterminate(value);
        return peri_fail(error, PERI_ERR_INPUT, "'%.60s' is complex", key);
    }
    acb_t number;
    acb_init(number);
    const peri_status status = peri_result_get_acb(number, bound, result, key, error);
    arb_swap(value, acb_realref(number));
    acb_clear(number);
    return status;
}

peri_kind peri_result_kind(const peri_result *result, const char *key)
{
    const peri_entry *entry = find_entry(result, key);
    return entry ? entry->kind : PERI_ENTRY_ABSENT;
}

const char *peri_result_text(const peri_result *result, const char *key)
{
    const peri_entry *entry = find_entry(result, key);
    return entry ? entry->text : NULL;
}

const peri_result *peri_result_row(const peri_result *result, const char *key, slong index)
{
    const peri_entry *entry = find_entry(result, key);
    return entry && index >= 0 && index < entry->row_count ? entry->rows[index] : NULL;
}

const char *peri_result_note(const peri_result *result, slong index)
{
    return result && index >= 0 && index < result->note_count ? result->notes[index] : NULL;
}
