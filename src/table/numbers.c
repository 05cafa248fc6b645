/* The number in a cell: decimal commas, and errors written into the value. */
#include "table/parts.h"

#include "core/number.h"
#include "core/numeric.h"
#include "core/text.h"

#include <string.h>

bool peri_cell_is_numeric(const char *cell)
{
    const char *start = cell + strspn(cell, "+-.");
    const size_t length = strlen(cell);
    return strspn(start, PERI_DIGITS) > 0 && strspn(cell, "0123456789+-.,/eEdD*^`()") == length &&
           !strchr(",eEdD", cell[length - 1]);
}

slong peri_cells_count_numeric(const peri_cells *cells)
{
    slong count = 0;
    for (slong i = 0; i < cells->count; i++)
        count += peri_cell_is_numeric(cells->cells[i]);
    return count;
}

/* Whether the cell is like 1,250 or 1.250, where mark may set off thousands. */
static bool may_be_grouped(const char *cell, char mark)
{
    cell += strspn(cell, "+-");
    const size_t lead = strspn(cell, PERI_DIGITS);
    return lead >= 1 && lead <= 3 && cell[0] != '0' && cell[lead] == mark &&
           strspn(cell + lead + 1, PERI_DIGITS) == 3 && cell[lead + 4] == '\0';
}

void peri_decimal_marks_observe(peri_decimal_marks *marks, const char *cell)
{
    const char *mark = strpbrk(cell, ".,");
    if (!mark || strpbrk(mark + 1, ".,") || may_be_grouped(cell, *mark))
        return;
    marks->point |= *mark == '.';
    marks->comma |= *mark == ',';
}

peri_status peri_cell_exact(fmpq_t value, const char *cell, peri_decimal_marks marks,
                            peri_error *error)
{
    if ((may_be_grouped(cell, ',') && (marks.point || !marks.comma)) ||
        (may_be_grouped(cell, '.') && marks.comma))
        return peri_fail(error, PERI_ERR_INPUT,
                         "'%s' is ambiguous: its mark may set off thousands or decimals; use one "
                         "decimal mark throughout, and none for thousands",
                         cell);
    char *text = peri_string_copy(cell);
    char *comma = strchr(text, ',');
    if (comma && !strchr(text, '.') && !strchr(comma + 1, ',') &&
        strspn(comma + 1, PERI_DIGITS) > 0)
        *comma = '.';
    const peri_status status = peri_number_parse(value, text, error);
    peri_string_free(text);
    return status;
}

/* The number with its digits all 0 but the last, which is 1. */
static void unit_of_last_digit(fmpq_t unit, const char *number, peri_decimal_marks marks)
{
    char *text = peri_string_copy(number + strspn(number, "+- "));
    char *last = text;
    for (char *c = text; *c && strchr("0123456789.,", *c); c++) {
        if (strchr(PERI_DIGITS, *c)) {
            *c = '0';
            last = c;
        }
    }
    *last = '1';
    if (strchr(text, '/') || peri_cell_exact(unit, text, marks, NULL) != PERI_OK)
        fmpq_zero(unit);
    peri_string_free(text);
}

/* Mathematica's x`20 has 20 significant digits, and x``20 has 20 decimals. */
static void error_of_precision_mark(fmpq_t stated, const fmpq_t value, const char *mark)
{
    enum {
        MOST_DIGITS = 100000
    };
    const size_t ticks = strspn(mark, "`");
    const size_t count = strspn(mark + ticks, PERI_DIGITS);
    slong digits = 0;
    for (size_t i = 0; i < count && digits < MOST_DIGITS; i++)
        digits = 10 * digits + (mark[ticks + i] - '0');
    if (count == 0)
        return;
    fmpq_set_si(stated, 10, 1);
    fmpq_pow_si(stated, stated, -digits);
    if (ticks == 1)
        fmpq_mul(stated, stated, value);
    fmpq_abs(stated, stated);
}

/* Moves the digits of a well-formed (12) out of number; otherwise leaves count zero. */
static void take_parentheses(fmpz_t count, char *number)
{
    char *open = strchr(number, '(');
    const size_t length = open ? strspn(open + 1, PERI_DIGITS) : 0;
    if (length == 0 || open[length + 1] != ')' || strspn(open + length + 2, "0123456789.,") > 0)
        return;
    open[length + 1] = '\0';
    fmpz_set_str(count, open + 1, 10);
    memmove(open, open + length + 2, strlen(open + length + 2) + 1);
}

/* A copy of the cell, in which (1.02+/-0.03)e-2 has become 1.02e-2+/-0.03e-2. */
static char *share_exponent(const char *cell)
{
    const char *sign = strstr(cell, "+/-"), *close = sign ? strchr(sign, ')') : NULL;
    if (*cell != '(' || !close)
        return peri_string_copy(cell);
    int length = (int)(sign - cell) - 1;
    while (length > 0 && cell[length] == ' ')
        length--;
    peri_text shared = {0};
    peri_text_printf(&shared, "%.*s%s%.*s%s", length, cell + 1, close + 1, (int)(close - sign),
                     sign, close + 1);
    return peri_text_release(&shared);
}

peri_status peri_cell_measured(fmpq_t value, fmpq_t stated, fmpq_t last_digit, const char *cell,
                               peri_decimal_marks marks, peri_error *error)
{
    char *number = share_exponent(cell);
    char *plus_minus = strstr(number, "+/-");
    fmpz_t count;
    fmpz_init(count);
    if (plus_minus)
        *plus_minus = '\0';
    else
        take_parentheses(count, number);

    peri_status status = peri_cell_exact(value, number, marks, error);
    if (status == PERI_OK) {
        unit_of_last_digit(last_digit, number, marks);
        fmpq_mul_fmpz(stated, last_digit, count);
        if (plus_minus)
            status = peri_cell_exact(stated, plus_minus + 3, marks, error);
        else if (fmpz_is_zero(count) && strchr(number, '`'))
            error_of_precision_mark(stated, value, strchr(number, '`'));
    }
    fmpz_clear(count);
    peri_string_free(number);
    return status;
}

void peri_table_value_get_arb(arb_t ball, const peri_table_value *value)
{
    enum {
        GUARD_BITS = 64
    };
    const slong bits = peri_fmpq_log2(value->value) - peri_fmpq_log2(value->error);
    arb_t bar;
    arb_init(bar);
    arb_set_fmpq(ball, value->value, FLINT_MAX(bits, 0) + GUARD_BITS);
    arb_set_fmpq(bar, value->error, GUARD_BITS);
    arb_add_error(ball, bar);
    arb_clear(bar);
}
