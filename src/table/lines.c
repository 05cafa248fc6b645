/* Text to lines, each of which is one row or one comment. */
#include "table/parts.h"

#include <string.h>

/* What word processors, web pages and LaTeX put in place of plain characters. */
static const struct {
    const char *fancy, *plain;
} PLAIN_FORMS[] = {
    {"\u00A0", " "},
    {"\u2009", " "},
    {"\u202F", " "},
    {"\u3000", " "},
    {"\u200B", ""},
    {"\u2212", "-"},
    {"\u2013", "-"},
    {"\u2011", "-"},
    {"\u2014", "-"},
    {"\u201C", "\""},
    {"\u201D", "\""},
    {"\u00B1", "+/-"},
    {"\\pm", "+/-"},
    {"+-", "+/-"},
    {"\u00D7", "*"},
    {"\u00B7", "*"},
    {"\\times", "*"},
    {"\\cdot", "*"},
    {"$", ""},
    {"\\,", ""},
    {"\\!", ""},
    {"\\;", " "},
    {"\\phantom{-}", ""},
    {"\\hline", ""},
    {"\\toprule", ""},
    {"\\midrule", ""},
    {"\\bottomrule", ""},
    {"\\tabularnewline", "\\\\"},
};

/* The length of a command of LaTeX that lays out a table, with its arguments, or 0. */
static size_t command_length(const char *text)
{
    static const char *const COMMANDS[] = {"\\begin{", "\\end{", "\\cline{", "\\noalign{"};
    bool is_command = false;
    for (size_t i = 0; i < sizeof COMMANDS / sizeof *COMMANDS; i++)
        is_command |= strncmp(text, COMMANDS[i], strlen(COMMANDS[i])) == 0;
    if (!is_command)
        return 0;
    const char *c = strchr(text, '{');
    for (int depth = 0; *c && *c != '\n' && (depth > 0 || *c == '{' || *c == '['); c++)
        depth += (*c == '{' || *c == '[') - (*c == '}' || *c == ']');
    return (size_t)(c - text);
}

static void append_plain(peri_text *plain, const char *text)
{
    const size_t forms = sizeof PLAIN_FORMS / sizeof *PLAIN_FORMS;
    while (*text) {
        const size_t run = strcspn(text, "\\+$\xC2\xC3\xE2\xE3");
        peri_text_append_bytes(plain, text, run);
        text += run;
        size_t i = 0;
        while (i < forms && strncmp(text, PLAIN_FORMS[i].fancy, strlen(PLAIN_FORMS[i].fancy)) != 0)
            i++;
        if (i < forms) {
            peri_text_append(plain, PLAIN_FORMS[i].plain);
            text += strlen(PLAIN_FORMS[i].fancy);
        } else if (command_length(text) > 0) {
            text += command_length(text);
        } else if (*text) {
            peri_text_append_bytes(plain, text++, 1);
        }
    }
}

static void rewrite_lists(peri_text *out, const char *text)
{
    while (*text) {
        const char *end = peri_rewrite_list(out, text);
        if (!end) {
            end = text + strcspn(text, "\n");
            end += *end == '\n';
            /* A list may follow Mathematica's comment. */
            for (const char *c = text; strncmp(text, "(*", 2) == 0 && c + 1 < end; c++)
                end = strncmp(c, "*)", 2) == 0 ? c + 2 : end;
            peri_text_append_bytes(out, text, (size_t)(end - text));
        }
        text = end;
    }
}

static size_t comment_mark_length(const char *line)
{
    const size_t quote = line[0] == '"';
    const char *mark = line + quote;
    if (strncmp(mark, "//", 2) == 0 || strncmp(mark, "(*", 2) == 0)
        return quote + 2;
    /* A spreadsheet's #N/A or #REF! is a broken row, not a comment. */
    const size_t word = strspn(mark, "#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    if (strncmp(mark, "#N/A", 4) == 0 || (word > 3 && mark[word] && strchr("!?", mark[word])))
        return 0;
    const size_t count = strspn(mark, "#%!");
    return count ? quote + count : 0;
}

/* Ends the line at stop, and returns the start of the next. */
static char *end_line(char *stop, int *number)
{
    char *end = stop + strcspn(stop, "\n");
    char *next = *end ? end + 1 : end;
    *stop = '\0';
    ++*number;
    return next;
}

/* Ends the row that starts at line, less any trailing comment, and returns the next. Adds the
 * line ends that it passes to *number: several in a quoted cell, and none at LaTeX's \\. */
static char *end_row(char *line, int *number)
{
    char *c = line;
    for (; *c && *c != '\n'; c++) {
        if (c[0] == '\\' && c[1] == '\\') {
            *c = '\0';
            const size_t spacing = c[2] == '[' ? strcspn(c + 2, "]\n") : 0;
            return c + 2 + (spacing && c[2 + spacing] == ']' ? spacing + 1 : 0);
        }
        if (*c != '"' && *c != '#')
            continue;
        const bool starts_cell = c == line || strchr(",;\t", c[-1]);
        const bool opens = *c == '"' && (starts_cell || c[-1] == ' ');
        for (const char *close = opens ? peri_closing_quote(c) : NULL; close && c < close; c++) {
            *number += *c == '\n';
            if (*c == '\n')
                *c = ' ';
        }
        if (*c == '#' && c > line && strchr(PERI_BLANKS, c[-1]) && (c[1] == ' ' || !starts_cell) &&
            comment_mark_length(c))
            break;
    }
    return end_line(c, number);
}

/* Data may follow Mathematica's (* ... *) on its line. */
static char *end_comment(char *mark, int *number)
{
    char *c = mark;
    while (*c && *c != '\n' && !(*mark == '(' && c > mark + 1 && strncmp(c, "*)", 2) == 0))
        c++;
    if (*c != '*')
        return end_line(c, number);
    *c = '\0';
    return c + 2;
}

/* Separators alone, a rule or fence of Markdown, or a command of LaTeX. */
static bool is_decoration(const peri_line *line)
{
    const char *text = line->text + strspn(line->text, PERI_BLANKS);
    const char *outside = strrchr(text, '}') ? strrchr(text, '}') : text;
    return text[strspn(text, PERI_BLANKS ",;|&\"-=+/:_{}[]*")] == '\0' ||
           strncmp(text, "```", 3) == 0 ||
           (!line->is_comment && text[0] == '\\' && !strchr(text, '&') &&
            !strpbrk(outside, PERI_DIGITS));
}

static peri_status list_lines(peri_reader *reader, peri_error *error)
{
    slong capacity = 0;
    int number = 1;
    for (char *next = reader->storage; *next;) {
        char *start = next + strspn(next, PERI_BLANKS);
        const size_t mark = comment_mark_length(start);
        const peri_line line = {mark ? start + mark : next, number, mark > 0, PERI_LINE_COMMENT};
        next = mark ? end_comment(start, &number) : end_row(next, &number);
        if (is_decoration(&line))
            continue;
        if (reader->line_count == PERI_TABLE_MAX_LINES)
            return peri_fail(error, PERI_ERR_LIMIT, "a table may have at most %d lines",
                             PERI_TABLE_MAX_LINES);
        if (reader->line_count == capacity) {
            capacity = 2 * capacity + 64;
            reader->lines = flint_realloc(reader->lines, (size_t)capacity * sizeof(peri_line));
        }
        reader->lines[reader->line_count++] = line;
    }
    return PERI_OK;
}

peri_status peri_split_lines(peri_reader *reader, const char *text, peri_error *error)
{
    peri_text plain = {0}, rows = {0};
    peri_status status = PERI_OK;
    peri_text_append(&plain, "");
    append_plain(&plain, text);
    if (peri_is_json(plain.data)) {
        status = peri_rewrite_json(&rows, reader, plain.data, error);
    } else {
        peri_find_statements(reader, plain.data);
        rewrite_lists(&rows, plain.data);
    }
    peri_text_clear(&plain);
    reader->storage = peri_text_release(&rows);
    return status == PERI_OK ? list_lines(reader, error) : status;
}
