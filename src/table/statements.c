/* Words that set a part of the orbit outside any column, as in "# Fluxes for a = 0.9". They are
 * sought in all the text, since captions and comments after a row never become lines. */
#include "table/parts.h"

#include "core/decode.h"
#include "core/error.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    LONGEST_WORD = 15
};

static const char LINE_START[] = PERI_BLANKS "#%!/"; /* what may stand before the first word */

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
    const double whole = number_of(text, ",/+-.eE" PERI_DIGITS);
    return isnan(whole) ? number_of(text, "+-.eE" PERI_DIGITS) : whole;
}

/* What stands between a word and its number. */
typedef enum {
    JOINT_NONE,
    JOINT_BLANK,
    JOINT_SEPARATOR,
    JOINT_COLON,
    JOINT_EQUALS
} joint;

/* Moves *text to where the number would start. */
static joint pass_joint(const char **text)
{
    static const struct {
        const char *sign;
        joint kind;
    } SIGNS[] = {{"==", JOINT_EQUALS}, {":=", JOINT_EQUALS},     {"=", JOINT_EQUALS},
                 {"->", JOINT_EQUALS}, {"\u2248", JOINT_EQUALS}, {"\\approx", JOINT_EQUALS},
                 {":", JOINT_COLON},   {",", JOINT_SEPARATOR},   {";", JOINT_SEPARATOR}};
    const char *c = *text + strspn(*text, PERI_BLANKS);
    joint found = c > *text ? JOINT_BLANK : JOINT_NONE;
    for (size_t i = 0; i < sizeof SIGNS / sizeof *SIGNS && found <= JOINT_BLANK; i++) {
        if (*c == *SIGNS[i].sign && strncmp(c, SIGNS[i].sign, strlen(SIGNS[i].sign)) == 0) {
            found = SIGNS[i].kind;
            c += strlen(SIGNS[i].sign);
        }
    }
    *text = c + strspn(c, PERI_BLANKS "\"'");
    return found;
}

/* A brace that the word does not close, as in \caption{a=0.9}, is no part of it. */
static const char *start_of_word(const char *line, const char *end)
{
    const char *start = end;
    for (int closed = 0; start > line && end - start < LONGEST_WORD; start--) {
        closed += (start[-1] == '}') - (start[-1] == '{');
        if (closed < 0 || strchr(" \t,;(=:#%", start[-1]))
            break;
    }
    return start;
}

/* Without an equals sign, "a1 10.5" may be a labelled row, and "Panel a: 2" or "a 0.5" English. */
static bool is_statement(const char *word, joint kind, double number, bool fills_line)
{
    if (kind == JOINT_EQUALS || (kind == JOINT_COLON && word[1]))
        return true;
    if (number == floor(number))
        return false;
    return kind == JOINT_COLON || (fills_line && fabs(number) < 1) ||
           (kind == JOINT_BLANK && word[1] && !strpbrk(word, PERI_DIGITS));
}

/* NULL, or the input whose name ends at end and is set to other than its default. */
static const peri_element_alias *stated_at(const char *line, const char *end)
{
    const char *value = end;
    const joint kind = pass_joint(&value);
    const char *start = kind == JOINT_NONE ? end : start_of_word(line, end);
    if (start == end || strchr("+-." PERI_DIGITS, *start))
        return NULL;
    char word[LONGEST_WORD + 1];
    snprintf(word, sizeof word, "%.*s", (int)(end - start), start);
    const peri_name name = peri_name_of(word);
    const peri_element_alias *alias = peri_name_as_input(&name);
    const double number = alias && !(name.is_capital && !word[1]) ? leading_number(value) : NAN;
    if (isnan(number) || peri_name_keeps_default(&name, number))
        return NULL;
    const char *rest = value + strspn(value, "+-." PERI_DIGITS);
    rest += strspn(rest, PERI_BLANKS ",;\"");
    const bool fills_line = start <= line + strspn(line, LINE_START) && (!*rest || *rest == '\n');
    return is_statement(word, kind, number, fills_line) ? alias : NULL;
}

static void record(peri_statement_of_input *statement, const char *line, int number)
{
    line += strspn(line, LINE_START);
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
    for (const char *c = text; (c = strpbrk(c, "=:,;-\\\xE2\n" PERI_BLANKS)); c++) {
        if (*c == '\n') {
            line = c + 1;
            number++;
        } else if (c > line && !strchr(PERI_BLANKS, c[-1])) {
            const peri_element_alias *alias = stated_at(line, c);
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
