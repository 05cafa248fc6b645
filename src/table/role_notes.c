/* A note for each role that is not plain from its column's name, and for unused columns. */
#include "table/parts.h"

#include <stdio.h>
#include <string.h>

static void describe_role(peri_text *out, const peri_reader *reader, const peri_field *column)
{
    static const char *const SCALES[] = {"the error of ", "the relative error of ",
                                         "the error in percent of "};
    const char *name = peri_field_target(reader, column);
    const bool is_error_column = column->role == PERI_ROLE_ERROR;
    const bool is_own = strncmp(column->text, name, strlen(name)) == 0 &&
                        strcmp(column->text + strlen(name), is_error_column ? "_error" : "") == 0;
    if (!is_own)
        peri_text_printf(out, "%s'%.40s' as %s%s", out->length ? ", " : "", column->text,
                         is_error_column ? SCALES[column->scale] : "", name);
}

static bool drop_suffix(char *key, const char *suffix)
{
    char *last = strrchr(key, '_');
    const bool found = last && strcmp(last, suffix) == 0;
    if (found)
        *last = '\0';
    return found;
}

/* Whether we write a column of this name. If so, *is_companion tells an error or a bound. */
static bool is_our_column(bool *is_companion, const peri_reader *reader, const peri_field *column)
{
    char key[sizeof column->name.stem];
    snprintf(key, sizeof key, "%s", column->text);
    *is_companion = drop_suffix(key, "_error") || drop_suffix(key, "_bound");
    if (!drop_suffix(key, "_re"))
        drop_suffix(key, "_im");
    return reader->request->is_our_key && reader->request->is_our_key(key);
}

/* Users' tables may have our keys too, but hardly with unused errors in our spelling. */
static bool is_our_table(const peri_table_layout *layout, const peri_reader *reader)
{
    bool is_companion = false;
    for (const peri_field *c = layout->columns; c < layout->columns + layout->count; c++)
        if (c->role == PERI_ROLE_NONE && is_our_column(&is_companion, reader, c) && is_companion)
            return true;
    return false;
}

static void note_unused(const peri_table_layout *layout, peri_reader *reader)
{
    const bool is_ours = is_our_table(layout, reader);
    bool is_companion = false;
    peri_text passed = {0};
    for (const peri_field *c = layout->columns; c < layout->columns + layout->count; c++) {
        if (c->role != PERI_ROLE_NONE || (is_ours && is_our_column(&is_companion, reader, c)))
            continue;
        if (*c->text && strcmp(c->text, "-") != 0)
            peri_text_printf(&passed, "%s'%.40s'", passed.length ? ", " : "", c->text);
        else if (!*c->text && reader->separator != '|')
            peri_text_printf(&passed, "%snumber %ld", passed.length ? ", " : "",
                             (long)(c - layout->columns) + 1);
    }
    if (passed.length)
        peri_reader_note(reader, "passed over the column%s %s",
                         strstr(passed.data, ", ") ? "s" : "", passed.data);
    peri_text_clear(&passed);
}

void peri_note_roles(const peri_table_layout *layout, peri_reader *reader)
{
    peri_text guessed = {0};
    for (const peri_field *c = layout->columns; c < layout->columns + layout->count; c++) {
        if (c->role == PERI_ROLE_INPUT || c->role == PERI_ROLE_VALUE || c->role == PERI_ROLE_ERROR)
            describe_role(&guessed, reader, c);
        else if (c->role == PERI_ROLE_ZERO)
            peri_text_printf(&guessed, "%s'%.40s' only as a check on %s",
                             guessed.length ? ", " : "", c->text, peri_field_target(reader, c));
    }
    if (guessed.length)
        peri_reader_note(reader, "read %s", guessed.data);
    if (layout->is_matrix && reader->key_count > 0)
        peri_reader_note(reader, "read each cell of the matrix as %s", reader->request->keys[0]);
    if (layout->is_circular)
        peri_reader_note(reader, "took the orbits to be circular");
    note_unused(layout, reader);
    peri_text_clear(&guessed);
}
