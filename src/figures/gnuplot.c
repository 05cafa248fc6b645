/* A figure as a script of gnuplot, and running it. */
#include "core/files.h"
#include "core/floats.h"
#include "figures/figure.h"

#include <errno.h>
#include <spawn.h>
#include <string.h>
#include <strings.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

/* Sizes are in hundredths of an inch: two panels fill the width of a journal's page. */
enum {
    PANEL_WIDTH = 360,
    PANEL_HEIGHT = 290,
    TITLE_HEIGHT = 25,
    ENDING_LENGTH = 4
};

typedef struct {
    const char *ending, *terminal;
    const char *size_unit; /* follows each of width and height */
    const char *options;
    const char *point_scale;
} picture_format;

static const picture_format FORMATS[] = {
    {".svg", "svg", "*1.2", "font 'serif,13' background 'white'", "0.7"},
    {".pdf", "pdfcairo", "*0.01", "font 'serif,13'", "0.6"},
    {".png", "pngcairo", "*3", "font 'serif,13' fontscale 2.1 linewidth 2.6 dashlength 2", "2.8"},
};

/* Told apart by colour-blind readers, after Okabe and Ito, and by their dashes in grey. */
static const char STYLES[] =
    "set encoding utf8\n"
    "set style line 1 lc rgb '#0072B2' lw 1.5 dt (2, 4) pt 9 ps 0.8 * points\n"
    "set style line 2 lc rgb '#009E73' lw 1.5 dt (8, 5) pt 5 ps 0.6 * points\n"
    "set style line 3 lc rgb '#D55E00' lw 1.5 dt solid pt 13 ps 0.8 * points\n"
    "set style line 4 lc rgb '#CC79A7' lw 1.5 dt (8, 4, 2, 4) pt 11 ps 0.8 * points\n"
    "set style line 5 lc rgb '#000000' lw 1.5 dt solid pt 7 ps 0.65 * points\n"
    "set style line 6 lc rgb '#666666' lw 1 dt (4, 4) pt 6 ps 0.7 * points\n"
    "set border lw 0.8\n"
    "set tics scale 0.7, 0.35\n"
    "set minussign\n";

static const char LAST_WORD[] = "the figure is complete";

static const picture_format *format_of(const char *path)
{
    const size_t length = strlen(path);
    for (size_t i = 0; i < sizeof FORMATS / sizeof *FORMATS && length >= ENDING_LENGTH; i++)
        if (strcasecmp(path + length - ENDING_LENGTH, FORMATS[i].ending) == 0)
            return &FORMATS[i];
    return NULL;
}

peri_status peri_figure_check_path(const char *path, peri_error *error)
{
    if (!format_of(path))
        return peri_fail(error, PERI_ERR_INPUT, "'%.200s' must end in .svg, .pdf or .png", path);
    return PERI_OK;
}

static peri_status check_request(const peri_figure *figure, const char *path, peri_error *error)
{
    return figure && path
               ? peri_figure_check_path(path, error)
               : peri_fail(error, PERI_ERR_INPUT, "there is no figure, or no path for it");
}

/* Single quotes switch off gnuplot's escapes, macros and backquotes. They cannot hold a quote or a
 * control character, so those are joined on as codes. */
static void append_string(peri_text *script, const char *prefix, const char *text)
{
    peri_text_printf(script, "'%s", prefix);
    for (; *text; text++) {
        if (*text == '\'' || (unsigned char)*text < ' ')
            peri_text_printf(script, "'.sprintf('%%c', %d).'", *text);
        else
            peri_text_append_bytes(script, text, 1);
    }
    peri_text_append(script, "'");
}

/* Without the ./ a name that starts with | or < would be a command. */
static void append_file_name(peri_text *script, const char *command, const char *path)
{
    const char *slash = strrchr(path, '/');
    peri_text_append(script, command);
    append_string(script, "./", slash ? slash + 1 : path);
    peri_text_append(script, "\n");
}

static void append_terminal(peri_text *script, const peri_figure *figure,
                            const picture_format *format)
{
    const slong panels = PANEL_HEIGHT * figure->rows;
    const slong height = panels + (figure->title ? TITLE_HEIGHT : 0);
    peri_text_printf(script, "set terminal %s enhanced size %ld%s, %ld%s %s\n", format->terminal,
                     PANEL_WIDTH * figure->columns, format->size_unit, height, format->size_unit,
                     format->options);
    peri_text_printf(script, "points = %s\ntop = %ld.0 / %ld\n", format->point_scale, panels,
                     height);
}

static void append_drawing(peri_text *script, const peri_figure *figure)
{
    peri_text_append(script, STYLES);
    peri_text_append(script, "set multiplot");
    if (figure->title) {
        peri_text_append(script, " title ");
        append_string(script, "", figure->title);
        peri_text_append(script, " noenhanced");
    }
    peri_text_printf(script, "\n%s\nunset multiplot\nunset output\n", figure->commands.data);
}

peri_status peri_figure_write_sources(const peri_figure *figure, const char *path,
                                      peri_error *error)
{
    PERI_OWN_FLOATS();
    peri_status status = check_request(figure, path, error);
    if (status != PERI_OK)
        return status;
    const int stem = (int)strlen(path) - ENDING_LENGTH;
    peri_text data_path = {0}, script_path = {0}, script = {0};
    /* NAME.dat could be the very table that is being drawn. */
    peri_text_printf(&data_path, "%.*s.plot.dat", stem, path);
    peri_text_printf(&script_path, "%.*s.gp", stem, path);
    peri_text_append(&script, "# Written by periastra. Run gnuplot on it in this folder.\n");
    append_terminal(&script, figure, format_of(path));
    append_file_name(&script, "set output ", path);
    append_file_name(&script, "data = ", data_path.data);
    append_drawing(&script, figure);
    status = peri_write_file(data_path.data, &figure->data, error);
    if (status == PERI_OK)
        status = peri_write_file(script_path.data, &script, error);
    peri_text_clear(&data_path);
    peri_text_clear(&script_path);
    peri_text_clear(&script);
    return status;
}

static void read_back(peri_text *text, FILE *file)
{
    char block[16384];
    rewind(file);
    for (size_t count = 0; (count = fread(block, 1, sizeof block, file)) > 0;)
        peri_text_append_bytes(text, block, count);
}

/* streams are gnuplot's standard input, output and error. -d leaves out the user's own settings. */
static peri_status run_gnuplot(FILE *const *streams, peri_error *error)
{
    char program[] = "gnuplot", defaults[] = "-d";
    char *const arguments[] = {program, defaults, NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int i = 0; i < 3; i++)
        posix_spawn_file_actions_adddup2(&actions, fileno(streams[i]), i);
    pid_t child = 0;
    const int failure = posix_spawnp(&child, program, &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (failure)
        return peri_fail(error, PERI_ERR_SYSTEM,
                         "drawing needs gnuplot, which %s; on Debian, install gnuplot-nox",
                         failure == ENOENT ? "was not found in PATH" : "could not be started");
    int outcome = 0;
    pid_t ended = 0;
    while ((ended = waitpid(child, &outcome, 0)) < 0 && errno == EINTR)
        continue;
    peri_text messages = {0};
    read_back(&messages, streams[2]);
    /* A host that ignores SIGCHLD leaves no status, and then only the script's last word tells. */
    if (ended < 0 ? messages.data && strstr(messages.data, LAST_WORD)
                  : WIFEXITED(outcome) && WEXITSTATUS(outcome) == 0) {
        peri_text_clear(&messages);
        return PERI_OK;
    }
    while (messages.data && messages.length > 0 && messages.data[messages.length - 1] == '\n')
        messages.data[--messages.length] = '\0';
    const char *last =
        messages.data && messages.length ? strrchr(messages.data, '\n') : "it gave no reason";
    last = last ? last : messages.data;
    peri_error_set(error, "gnuplot failed: %.300s", last + strspn(last, "\n \t"));
    peri_text_clear(&messages);
    return PERI_ERR_SYSTEM;
}

/* Unnamed files, not pipes: nothing can block, and a gnuplot that ends early raises no signal. */
static peri_status render(peri_text *picture, const peri_text *script, peri_error *error)
{
    FILE *streams[] = {tmpfile(), tmpfile(), tmpfile()};
    const bool ready = streams[0] && streams[1] && streams[2] &&
                       fputs(script->data, streams[0]) != EOF && fflush(streams[0]) == 0 &&
                       lseek(fileno(streams[0]), 0, SEEK_SET) == 0;
    peri_status status =
        ready ? run_gnuplot(streams, error)
              : peri_fail(error, PERI_ERR_SYSTEM, "cannot write a temporary file for gnuplot");
    if (status == PERI_OK)
        read_back(picture, streams[1]);
    if (status == PERI_OK && picture->length == 0)
        status = peri_fail(error, PERI_ERR_SYSTEM, "gnuplot drew nothing");
    for (int i = 0; i < 3; i++)
        if (streams[i])
            fclose(streams[i]);
    return status;
}

peri_status peri_figure_draw(const peri_figure *figure, const char *path, peri_error *error)
{
    PERI_OWN_FLOATS();
    peri_status status = check_request(figure, path, error);
    if (status != PERI_OK)
        return status;
    peri_text script = {0}, picture = {0};
    append_terminal(&script, figure, format_of(path));
    peri_text_printf(&script, "$data << END\n%sEND\ndata = '$data'\n", figure->data.data);
    append_drawing(&script, figure);
    peri_text_printf(&script, "print '%s'\n", LAST_WORD);
    status = render(&picture, &script, error);
    if (status == PERI_OK)
        status = peri_write_file(path, &picture, error);
    peri_text_clear(&script);
    peri_text_clear(&picture);
    return status;
}
