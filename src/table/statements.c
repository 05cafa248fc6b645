/* Words that set a part of the orbit outside any column, as in "# Fluxes for a = 0.9". They are
 * sought in all the text, since captions and comments after a row never become lines. */
#include "table/parts.h"

#include "core/decode.h"
#include "core/error.h"

#include <math.h>
#include <string.h>

enum {
    LONGEST_WORD = 15
};

/* The number that text starts with, if it is made of these characters; otherwise NaN. */
static double number_of(const char *text, const char *characters)
{
    char digits[32];
    size_t length = 0;
    while (length + 1 < sizeof digits && text[length] && strchr(characters, text[length]))
        length++;
    while (length > 0 && !strchr(PERI_DIGITS, text[length - 1])) /* a full stop or a comma */
        length--;
    memcpy(digits, text, length);
    digits[length] = '\0';
    fmpq_t value;
    fmpq_init(value);
    const peri_decimal_marks marks = {.comma = strchr(digits, ',') != NULL};
    const double number =
        peri_cell_exact(value, digits, marks, NULL) == PERI_OK ? fmpq_get_d(value) : NAN;
    fmpq_clear(value);
    return number;
}

/* 0,9 and 1/2 are read whole, lest they pass for the defaults 0 and 1. */
static double leading_number(const char *text)
{
    text += strspn(text, " ");
    const double whole = number_of(text, ",/+-.eE" PERI_DIGITS);
    return isnan(whole) ? number_of(text, "+-.eE" PERI_DIGITS) : whole;
}

/* A brace that the word does not close, as in \caption{a=0.9}, is no part of it. */
static void copy_word_before(char *word, const char *line, const char *sign)
{
    const char *end = sign;
    while (end > line && end[-1] == ' ')
        end--;
    const char *start = end;
    for (int closed = 0; start > line && end - start < LONGEST_WORD; start--) {
        closed += (start[-1] == '}') - (start[-1] == '{');
        if (closed < 0 || strchr(" \t,;(=:", start[-1]))
            break;
    }
    memcpy(word, start, (size_t)(end - start));
    word[end - start] = '\0';
}

/* The input that is set to other than its default at sign, which is =, : or a space; or NULL. */
static const peri_element_alias *stated_at(const char *line, const char *sign)
{
    char word[LONGEST_WORD + 1];
    copy_word_before(word, line, sign);
    /* Without a sign, "a1 10.5" is the label of a row, and "a 0.5" may be English. */
    if (!*word || (*sign != '=' && !word[1]) || (*sign == ' ' && strpbrk(word, PERI_DIGITS)))
        return NULL;
    const peri_name name = peri_name_of(word);
    const peri_element_alias *alias = peri_name_as_input(&name);
    if (!alias || (name.is_capital && !word[1]))
        return NULL;
    const double number = leading_number(sign + 1);
    if (isnan(number) || (*sign == ' ' && number == floor(number)))
        return NULL;
    return peri_name_keeps_default(&name, number) ? NULL : alias;
}

static void record(peri_statement_of_input *statement, const char *line, int number)
{
    line += strspn(line, PERI_BLANKS "#%!/");
    const size_t length = FLINT_MIN(strcspn(line, "\n"), sizeof statement->text - 1);
    statement->line = number;
    memcpy(statement->text, line, length);
    statement->text[length] = '\0';
    peri_utf8_repair(statement->text);
}

void peri_find_statements(peri_reader *reader, const char *text)
{
    const char *line = text;
    int number = 1;
    for (const char *sign = text; (sign = strpbrk(sign, "=: \n")); sign++) {
        if (*sign == '\n') {
            line = sign + 1;
            number++;
        } else if (sign > line && (*sign != ' ' || sign[-1] != ' ')) {
            const peri_element_alias *alias = stated_at(line, sign);
            if (alias && !reader->statements[alias->input].line)
                record(&reader->statements[alias->input], line, number);
        }
    }
}

peri_status peri_check_statements(const peri_reader *reader, const bool *is_open, peri_error *error)
{
    static const char *const NOUNS[] = {[PERI_ELEMENT_E] = "an eccentricity",
                                        [PERI_ELEMENT_A] = "a spin",
                                        [PERI_ELEMENT_X] = "an inclination"};
    for (peri_element input = PERI_ELEMENT_E; input < PERI_ELEMENT_COUNT; input++) {
        const peri_statement_of_input *statement = &reader->statements[input];
        if (is_open[input] && statement->line)
            return peri_fail(error, PERI_ERR_INPUT,
                             "line %d: '%s' seems to state %s, which no column gives; set it for "
                             "all rows, as in --columns %s=0.9",
                             statement->line, statement->text, NOUNS[input],
                             peri_element_name(input));
    }
    return PERI_OK;
}
